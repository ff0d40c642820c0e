//! This file counts the terms of a calculus by size, and builds the term with any given number without building the
//! others.
//!
//! A term's size is its number of nodes, and a *form* is one constructor of the syntax. The counts depend on how many
//! variables of each sort are in scope, so there is one *table* for each such scope. A table has one *row* for each
//! sort, and one for each child of each form. A row holds one count for each size.

use super::error::{OptionError, TrialError};
use super::names::readable;
use crate::logic::calculus::Calculus;
use crate::logic::signature::Production;
use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{Expr, Index, Name, Sort};
use rustc_hash::FxHashMap;

/// A count of terms, or the index of one term.
pub type Count = u128;

const MAX_SIZE: usize = 64;
/// An enumeration may be asked for at most this many free variables.
pub const MOST_FREE: usize = 9;
/// The tables together may hold at most this many counts.
const MOST_TABLE_ENTRIES: usize = 20_000_000;

pub fn read_size(text: &str) -> Result<usize, OptionError> {
    text.parse().ok().filter(|size| *size <= MAX_SIZE).ok_or(OptionError::Size { largest: MAX_SIZE })
}

/// How many variables of each sort are bound around a place.
type Variables = [usize; 4];

/// A form, and the index of its first row in every table. Row `row + n` counts the ways to choose child `n` and all
/// later children.
#[derive(Clone, Copy)]
struct FormRows {
    production: &'static Production,
    row: usize,
}

/// The counts of expressions in one scope of bound variables. A count that overflows stays at the maximum.
struct CountTable {
    variables: Variables,
    /// The largest size that an expression in this scope can have.
    largest_size: usize,
    /// For the row of each child of a form, the index of the table for the scope inside that child.
    inner: Vec<usize>,
    /// The counts, by size and then by row. The first rows count the expressions of each sort.
    counts: Vec<Count>,
}

/// A numbering of the expressions of a calculus, up to the size `largest`.
pub struct Terms {
    largest: usize,
    /// The free variables that an expression may use, by sort.
    free: [Vec<Name>; 4],
    /// The forms of each sort. The paper's forms come first, in a fixed order. A theory's own forms follow in the order
    /// of their declarations.
    grammar: [Vec<FormRows>; 4],
    rows: usize,
    /// One table for each scope. The first table is for the root, where no variable is bound.
    tables: Vec<CountTable>,
}

impl Terms {
    /// Numbers the closed terms of the sizes up to `largest`. It fails if there are too many to number.
    pub fn new(calculus: &Calculus, largest: usize) -> Result<Terms, TrialError> {
        Terms::with_free_variables(calculus, largest, 0)
    }

    /// Numbers the terms that may use the free variables `x1` to `x{free}`.
    pub fn with_free_variables(calculus: &Calculus, largest: usize, free: usize) -> Result<Terms, TrialError> {
        let mut names: [Vec<Name>; 4] = Default::default();
        names[Sort::Term as usize].extend((1..=free).map(|number| Name::from(format!("x{number}"))));
        Terms::over(calculus, largest, names)
    }

    /// Numbers the expressions that may use these free variables of each sort.
    pub fn over(calculus: &Calculus, largest: usize, free: [Vec<Name>; 4]) -> Result<Terms, TrialError> {
        let mut productions: Vec<&'static Production> = calculus.signature().productions().collect();
        productions.sort_by_key(
            |production| if production.form.is_built_in_form() { production.form.number() } else { usize::MAX },
        );
        let mut all = Terms { largest, free, grammar: Default::default(), rows: Sort::ALL.len(), tables: Vec::new() };
        for production in productions {
            all.grammar[production.sort() as usize].push(FormRows { production, row: all.rows });
            all.rows += production.form.arity();
        }
        let too_many = || TrialError::TooManyToNumber { calculus: calculus.id, size: largest };
        all.lay_out_tables().ok_or_else(too_many)?;
        for size in 1..=largest {
            (0..all.tables.len()).for_each(|table| all.fill_sorts(table, size));
            (0..all.tables.len()).for_each(|table| all.fill_forms(table, size));
        }
        if all.up_to(largest) == Count::MAX { Err(too_many()) } else { Ok(all) }
    }

    /// Makes an empty table for each scope that can occur, in breadth-first order from the root. Returns `None` if the
    /// tables would be too large.
    fn lay_out_tables(&mut self) -> Option<()> {
        let mut places: FxHashMap<Variables, usize> = FxHashMap::from_iter([(Variables::default(), 0)]);
        let mut reached: Vec<(Variables, usize)> = vec![(Variables::default(), self.largest)];
        let mut counts = 0;
        while let Some(&(variables, largest_size)) = reached.get(self.tables.len()) {
            let mut inner = vec![0; self.rows];
            for FormRows { production, row } in self.grammar.iter().flatten().filter(|_| largest_size > 1) {
                for child in 0..production.form.arity() {
                    let mut in_scope = variables;
                    production.form.sorts_over(child).for_each(|sort| in_scope[sort as usize] += 1);
                    inner[row + child] = *places.entry(in_scope).or_insert_with(|| {
                        reached.push((in_scope, largest_size - 1));
                        reached.len() - 1
                    });
                }
            }
            counts = Some(counts + (largest_size + 1) * self.rows).filter(|counts| *counts <= MOST_TABLE_ENTRIES)?;
            self.tables.push(CountTable {
                variables,
                largest_size,
                inner,
                counts: vec![0; (largest_size + 1) * self.rows],
            });
        }
        Some(())
    }

    fn fill_sorts(&mut self, table: usize, size: usize) {
        for sort in
            Sort::ALL.into_iter().take(if size <= self.tables[table].largest_size { Sort::ALL.len() } else { 0 })
        {
            let by_form = self.grammar[sort as usize]
                .iter()
                .map(|form_rows| self.ways_for_children(table, *form_rows, 0, size - 1));
            let count = by_form.fold(self.variables(table, sort, size), Count::saturating_add);
            self.tables[table].counts[size * self.rows + sort as usize] = count;
        }
    }

    fn fill_forms(&mut self, table: usize, size: usize) {
        for sort in (0..Sort::ALL.len()).take(if size < self.tables[table].largest_size { Sort::ALL.len() } else { 0 })
        {
            for place in 0..self.grammar[sort].len() {
                let form_rows = self.grammar[sort][place];
                for child in 0..form_rows.production.form.arity() {
                    let count = (1..=size)
                        .map(|first| self.ways_with_child_size(table, form_rows, child, first, size))
                        .fold(0, Count::saturating_add);
                    self.tables[table].counts[size * self.rows + form_rows.row + child] = count;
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

    /// Builds the term with this index among those of this size. The index counts from 0, and must be in range.
    pub fn nth(&self, size: usize, number: Count) -> Expr {
        self.nth_of_sort(Sort::Term, size, number)
    }

    pub fn nth_of_sort(&self, sort: Sort, size: usize, number: Count) -> Expr {
        self.make(0, sort, size, &mut Vec::with_capacity(size), number)
    }

    /// Builds the term with this index among the terms of all sizes, where smaller terms come first.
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

    /// Counts the ways to choose `child` and the later children of a form, with `size` nodes in all.
    #[inline]
    fn ways_for_children(&self, table: usize, form_rows: FormRows, child: usize, size: usize) -> Count {
        match child == form_rows.production.structure.parts.len() {
            true => Count::from(size == 0),
            false => self.count(table, form_rows.row + child, size),
        }
    }

    /// Counts those ways of `ways_for_children` in which `child` has exactly `first` nodes.
    #[inline]
    fn ways_with_child_size(
        &self,
        table: usize,
        form_rows: FormRows,
        child: usize,
        first: usize,
        size: usize,
    ) -> Count {
        let part = &form_rows.production.structure.parts[child];
        let inner = self.tables[table].inner[form_rows.row + child];
        let first_ways = if part.is_variable {
            self.variables(inner, part.sort, first)
        } else {
            self.count(inner, part.sort as usize, first)
        };
        first_ways.saturating_mul(self.ways_for_children(table, form_rows, child + 1, size - first))
    }

    /// Builds the expression with this index among those of a sort and a size. `binders` has the sort of each variable
    /// in scope, outermost first.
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
        let &form_rows = choose(
            self.grammar[sort as usize].iter(),
            |form_rows| self.ways_for_children(table, **form_rows, 0, size - 1),
            &mut number,
        );
        let form = form_rows.production.form.renamed_by(|_, sort| {
            in_scope[sort as usize] += 1;
            readable(sort, in_scope[sort as usize] - 1)
        });
        let mut left = size - 1;
        let outer = binders.len();
        Expr::built(form, |child| {
            let mut size = left;
            let mut child_number = number;
            if child + 1 < form.arity() {
                size = choose(
                    1..left,
                    |first| self.ways_with_child_size(table, form_rows, child, *first, left),
                    &mut number,
                );
                left -= size;
                let ways_for_later_children = self.ways_for_children(table, form_rows, child + 1, left);
                child_number = number / ways_for_later_children;
                number -= child_number * ways_for_later_children;
            }
            binders.extend(form.sorts_over(child));
            let made = self.make(
                self.tables[table].inner[form_rows.row + child],
                form_rows.production.sort_of_part(child),
                size,
                binders,
                child_number,
            );
            binders.truncate(outer);
            made
        })
    }
}

/// Treats the groups as consecutive ranges of indexes, and returns the group that holds the index `number`. It also
/// changes `number` to the index within that group. With groups of 3 and 5 members, 4 gives the second group and
/// becomes 1.
pub fn choose<T>(mut groups: impl Iterator<Item = T>, count: impl Fn(&T) -> Count, number: &mut Count) -> T {
    let found = groups.find(|group| number.checked_sub(count(group)).map(|rest| *number = rest).is_none());
    found.expect("a term's number is less than the count of its groups")
}
