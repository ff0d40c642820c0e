//! The terms of a calculus, closed or over some free variables, counted by size and made from their numbers.

use super::names::readable;
use crate::logic::calculus::Calculus;
use crate::logic::signature::Production;
use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{Expr, Index, Name, Sort};
use rustc_hash::FxHashMap;

/// A number of terms, or the number of one among them.
pub type Count = u128;

const MAX_SIZE: usize = 64;
pub const MOST_FREE: usize = 9;
/// The table has at most so many counts.
const MOST_COUNTS: usize = 20_000_000;

pub fn read_size(text: &str) -> Result<usize, String> {
    text.parse().ok().filter(|size| *size <= MAX_SIZE).ok_or(format!("a size is a number of nodes, at most {MAX_SIZE}"))
}

/// How many variables of each sort are bound around a place.
type Variables = [usize; 4];

/// A form, with the first of the rows that the tables have for it. Each row is for its children from some child on.
#[derive(Clone, Copy)]
struct Entry {
    production: &'static Production,
    row: usize,
}

/// The counts under some variables. A count that overflows stays at the maximum.
struct Table {
    variables: Variables,
    /// The largest size that can lie under them.
    room: usize,
    /// For each row of a form, the table for the first child of that row.
    inner: Vec<usize>,
    /// By size and then by row. The first rows are those of the sorts.
    counts: Vec<Count>,
}

pub struct Terms {
    largest: usize,
    /// The free variables that an expression may use, by sort.
    free: [Vec<Name>; 4],
    /// By sort: the forms of the paper in their fixed order, and then the others in the order of their lines.
    grammar: [Vec<Entry>; 4],
    rows: usize,
    /// The first is for the root.
    tables: Vec<Table>,
}

impl Terms {
    /// For the sizes up to `largest`. The error says that there are too many to number.
    pub fn new(calculus: &Calculus, largest: usize) -> Result<Terms, String> {
        Terms::open(calculus, largest, 0)
    }

    /// The same, with the free variables `x1` to `x{free}` in scope.
    pub fn open(calculus: &Calculus, largest: usize, free: usize) -> Result<Terms, String> {
        let mut names: [Vec<Name>; 4] = Default::default();
        names[Sort::Term as usize].extend((1..=free).map(|number| Name::from(format!("x{number}"))));
        Terms::over(calculus, largest, names)
    }

    /// The same, with these free variables of each sort.
    pub fn over(calculus: &Calculus, largest: usize, free: [Vec<Name>; 4]) -> Result<Terms, String> {
        let mut productions: Vec<&'static Production> = calculus.signature().productions().collect();
        productions.sort_by_key(|own| if own.form.is_papers() { own.form.number() } else { usize::MAX });
        let mut all = Terms { largest, free, grammar: Default::default(), rows: Sort::ALL.len(), tables: Vec::new() };
        for production in productions {
            all.grammar[production.sort() as usize].push(Entry { production, row: all.rows });
            all.rows += production.form.arity();
        }
        let too_many = || format!("{} has too many terms at size {largest}: the limit is 2^128", calculus.id);
        all.lay_out_tables().ok_or_else(too_many)?;
        for size in 1..=largest {
            (0..all.tables.len()).for_each(|table| all.fill_sorts(table, size));
            (0..all.tables.len()).for_each(|table| all.fill_forms(table, size));
        }
        if all.up_to(largest) == Count::MAX { Err(too_many()) } else { Ok(all) }
    }

    /// Makes a table for each number of variables that can be in scope, those nearest to the root first.
    fn lay_out_tables(&mut self) -> Option<()> {
        let mut places: FxHashMap<Variables, usize> = FxHashMap::from_iter([(Variables::default(), 0)]);
        let mut reached: Vec<(Variables, usize)> = vec![(Variables::default(), self.largest)];
        let mut counts = 0;
        while let Some(&(variables, room)) = reached.get(self.tables.len()) {
            let mut inner = vec![0; self.rows];
            for Entry { production, row } in self.grammar.iter().flatten().filter(|_| room > 1) {
                for child in 0..production.form.arity() {
                    let mut own = variables;
                    production.form.sorts_over(child).for_each(|sort| own[sort as usize] += 1);
                    inner[row + child] = *places.entry(own).or_insert_with(|| {
                        reached.push((own, room - 1));
                        reached.len() - 1
                    });
                }
            }
            counts = Some(counts + (room + 1) * self.rows).filter(|counts| *counts <= MOST_COUNTS)?;
            self.tables.push(Table { variables, room, inner, counts: vec![0; (room + 1) * self.rows] });
        }
        Some(())
    }

    fn fill_sorts(&mut self, table: usize, size: usize) {
        for sort in Sort::ALL.into_iter().take(if size <= self.tables[table].room { Sort::ALL.len() } else { 0 }) {
            let by_form = self.grammar[sort as usize].iter().map(|entry| self.rows_of(table, *entry, 0, size - 1));
            let count = by_form.fold(self.variables(table, sort, size), Count::saturating_add);
            self.tables[table].counts[size * self.rows + sort as usize] = count;
        }
    }

    fn fill_forms(&mut self, table: usize, size: usize) {
        for sort in (0..Sort::ALL.len()).take(if size < self.tables[table].room { Sort::ALL.len() } else { 0 }) {
            for place in 0..self.grammar[sort].len() {
                let entry = self.grammar[sort][place];
                for child in 0..entry.production.form.arity() {
                    let count = (1..=size)
                        .map(|first| self.rows_with(table, entry, child, first, size))
                        .fold(0, Count::saturating_add);
                    self.tables[table].counts[size * self.rows + entry.row + child] = count;
                }
            }
        }
    }

    pub fn of_size(&self, size: usize) -> Count {
        self.of_sort(Sort::Term, size)
    }

    pub fn of_sort(&self, sort: Sort, size: usize) -> Count {
        self.count(0, sort as usize, size)
    }

    pub fn up_to(&self, size: usize) -> Count {
        (1..=size).map(|size| self.of_size(size)).fold(0, Count::saturating_add)
    }

    /// The term of this size that has `number` others before it. There must be one.
    pub fn nth(&self, size: usize, number: Count) -> Expr {
        self.nth_of_sort(Sort::Term, size, number)
    }

    pub fn nth_of_sort(&self, sort: Sort, size: usize, number: Count) -> Expr {
        self.make(0, sort, size, &mut Vec::with_capacity(size), number)
    }

    /// The same among the terms of all sizes, smallest first.
    pub fn nth_of_any_size(&self, mut number: Count) -> Expr {
        let size = choose(1..=self.largest, |size| self.of_size(*size), &mut number);
        self.nth(size, number)
    }

    #[inline]
    fn count(&self, table: usize, row: usize, size: usize) -> Count {
        self.tables[table].counts[size * self.rows + row]
    }

    fn variables(&self, table: usize, sort: Sort, size: usize) -> Count {
        let free = self.free[sort as usize].len();
        if size == 1 { (self.tables[table].variables[sort as usize] + free) as Count } else { 0 }
    }

    /// The ways to give a form its children from one on, with so many nodes in them.
    #[inline]
    fn rows_of(&self, table: usize, entry: Entry, child: usize, size: usize) -> Count {
        match child == entry.production.structure.parts.len() {
            true => Count::from(size == 0),
            false => self.count(table, entry.row + child, size),
        }
    }

    /// Those of them in which that child has the size `first`.
    #[inline]
    fn rows_with(&self, table: usize, entry: Entry, child: usize, first: usize, size: usize) -> Count {
        let part = &entry.production.structure.parts[child];
        let inner = self.tables[table].inner[entry.row + child];
        let own = if part.is_variable {
            self.variables(inner, part.sort, first)
        } else {
            self.count(inner, part.sort as usize, first)
        };
        own.saturating_mul(self.rows_of(table, entry, child + 1, size - first))
    }

    /// `binders` has the sort of each variable in scope, outermost first.
    fn make(&self, table: usize, sort: Sort, size: usize, binders: &mut Vec<Sort>, mut number: Count) -> Expr {
        let variables = self.variables(table, sort, size);
        let mut in_scope = self.tables[table].variables;
        if number < variables {
            if let Some(place) = number.checked_sub(in_scope[sort as usize] as Count) {
                return free(self.free[sort as usize][place as usize]);
            }
            let indexes = (0..).zip(binders.iter().rev()).filter(|(_, found)| **found == sort);
            return bound(choose(indexes, |_| 1, &mut number).0 as Index);
        }
        number -= variables;
        let &entry =
            choose(self.grammar[sort as usize].iter(), |entry| self.rows_of(table, **entry, 0, size - 1), &mut number);
        let form = entry.production.form.renamed_by(|_, sort| {
            in_scope[sort as usize] += 1;
            readable(sort, in_scope[sort as usize] - 1)
        });
        let mut left = size - 1;
        let outer = binders.len();
        Expr::built(form, |child| {
            let mut size = left;
            let mut own = number;
            if child + 1 < form.arity() {
                size = choose(1..left, |first| self.rows_with(table, entry, child, *first, left), &mut number);
                left -= size;
                let rests = self.rows_of(table, entry, child + 1, left);
                own = number / rests;
                number -= own * rests;
            }
            binders.extend(form.sorts_over(child));
            let made = self.make(
                self.tables[table].inner[entry.row + child],
                entry.production.sort_of_part(child),
                size,
                binders,
                own,
            );
            binders.truncate(outer);
            made
        })
    }
}

/// The group in which `number` falls. It becomes the number within that group.
pub fn choose<T>(mut groups: impl Iterator<Item = T>, count: impl Fn(&T) -> Count, number: &mut Count) -> T {
    let found = groups.find(|group| number.checked_sub(count(group)).map(|rest| *number = rest).is_none());
    found.expect("a term's number is less than the count of its groups")
}
