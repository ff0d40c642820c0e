//! This file counts the terms of a calculus by size, and builds the term with any given number without building the
//! others.
//!
//! A term's size is its number of nodes, and a *form* is one constructor of the syntax. The counts depend on how many
//! variables of each sort are in scope, so there is one *table* for each such scope. A table has one *row* for each
//! sort, and one for each child of each form. A row holds one count for each size.

use super::error::{OptionError, TrialError};
use super::names::{conventional_binder_name, indexes_of_sort};
use crate::logic::calculus::Calculus;
use crate::logic::signature::Production;
use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{Expr, Name, Sort};
use rustc_hash::FxHashMap;

/// A count of terms, or the index of one term.
pub type Count = u128;

/// The largest size of terms that can be asked for, in nodes.
const MAX_SIZE: usize = 64;
/// An enumeration may be asked for at most this many free variables.
pub const MAX_FREE_VARIABLES: usize = 9;
/// The tables together may hold at most this many counts.
const MAX_TABLE_ENTRIES: usize = 20_000_000;

/// Parses the value of `--size`.
pub fn read_size(text: &str) -> Result<usize, OptionError> {
    text.parse().ok().filter(|size| *size <= MAX_SIZE).ok_or(OptionError::Size { largest: MAX_SIZE })
}

/// How many variables of each sort are bound around a place.
type Variables = [usize; 4];

/// A form, and the index of its first row in every table. Row `first_row + n` counts the ways to choose child `n` and
/// all later children.
#[derive(Clone, Copy)]
struct FormRows {
    production: &'static Production,
    first_row: usize,
}

/// The counts of expressions in one scope of bound variables. A count that overflows stays at the maximum.
struct CountTable {
    variables: Variables,
    /// The largest size that an expression in this scope can have.
    largest_size: usize,
    /// For the row of each child of a form, the index of the table for the scope inside that child.
    child_tables: Vec<usize>,
    /// The counts, by size and then by row. The first rows count the expressions of each sort.
    counts: Vec<Count>,
}

/// A numbering of the expressions of a calculus, up to the size `largest`.
pub struct Terms {
    largest: usize,
    /// The free variables that an expression may use, by sort.
    free: [Vec<Name>; 4],
    /// The forms of each sort. The built-in forms come first, in a fixed order. The forms that a theory file declares
    /// follow in the order of their declarations.
    grammar: [Vec<FormRows>; 4],
    /// The number of rows in each table.
    row_count: usize,
    /// One table for each scope. The first table is for the root, where no variable is bound.
    tables: Vec<CountTable>,
}

impl Terms {
    /// Numbers the closed terms of the sizes up to `largest`. It fails if there are too many to number.
    pub fn new(calculus: &Calculus, largest: usize) -> Result<Terms, TrialError> {
        Terms::with_free_variables(calculus, largest, 0)
    }

    /// Numbers the terms that may use the free variables `x1` to `x{free_count}`.
    pub fn with_free_variables(calculus: &Calculus, largest: usize, free_count: usize) -> Result<Terms, TrialError> {
        let mut names: [Vec<Name>; 4] = Default::default();
        names[Sort::Term as usize].extend((1..=free_count).map(|number| Name::from(format!("x{number}"))));
        Terms::over(calculus, largest, names)
    }

    /// Numbers the expressions that may use these free variables of each sort.
    pub fn over(calculus: &Calculus, largest: usize, free: [Vec<Name>; 4]) -> Result<Terms, TrialError> {
        let mut productions: Vec<&'static Production> = calculus.signature().productions().collect();
        productions.sort_by_key(
            |production| if production.form.is_built_in_form() { production.form.number() } else { usize::MAX },
        );
        let mut terms =
            Terms { largest, free, grammar: Default::default(), row_count: Sort::ALL.len(), tables: Vec::new() };
        for production in productions {
            terms.grammar[production.sort() as usize].push(FormRows { production, first_row: terms.row_count });
            terms.row_count += production.form.arity();
        }
        let too_many = || TrialError::TooManyToNumber { calculus: calculus.id, size: largest };
        terms.allocate_tables().ok_or_else(too_many)?;
        for size in 1..=largest {
            // The rows of the sorts need the rows of the forms at `size - 1`. The rows of the forms need the rows of
            // the sorts at `size`, also from other tables. So the sorts are filled in first, in every table.
            (0..terms.tables.len()).for_each(|table| terms.fill_sorts(table, size));
            (0..terms.tables.len()).for_each(|table| terms.fill_forms(table, size));
        }
        if terms.up_to(largest) == Count::MAX { Err(too_many()) } else { Ok(terms) }
    }

    /// Makes an empty table for each scope that can occur, in breadth-first order from the root. Returns `None` if the
    /// tables would be too large.
    fn allocate_tables(&mut self) -> Option<()> {
        let mut table_indexes: FxHashMap<Variables, usize> = FxHashMap::from_iter([(Variables::default(), 0)]);
        // This lists each scope that has been reached, with the largest size of an expression in that scope. The scopes
        // that have no table yet form the queue of the search.
        let mut scopes: Vec<(Variables, usize)> = vec![(Variables::default(), self.largest)];
        let mut entry_count = 0;
        while let Some(&(variables, largest_size)) = scopes.get(self.tables.len()) {
            let mut child_tables = vec![0; self.row_count];
            // An expression of one node has no children, so a scope with no room for more leads to no other scope.
            for FormRows { production, first_row } in self.grammar.iter().flatten().filter(|_| largest_size > 1) {
                for child_index in 0..production.form.arity() {
                    let mut in_scope = variables;
                    production.form.sorts_over(child_index).for_each(|sort| in_scope[sort as usize] += 1);
                    child_tables[first_row + child_index] = *table_indexes.entry(in_scope).or_insert_with(|| {
                        scopes.push((in_scope, largest_size - 1));
                        scopes.len() - 1
                    });
                }
            }
            // Each row has a count for every size from 0 to `largest_size`.
            entry_count += (largest_size + 1) * self.row_count;
            if entry_count > MAX_TABLE_ENTRIES {
                return None;
            }
            self.tables.push(CountTable {
                variables,
                largest_size,
                child_tables,
                counts: vec![0; (largest_size + 1) * self.row_count],
            });
        }
        Some(())
    }

    /// Counts the expressions of each sort that have exactly `size` nodes, in one table.
    fn fill_sorts(&mut self, table: usize, size: usize) {
        if size > self.tables[table].largest_size {
            return;
        }
        for sort in Sort::ALL {
            let by_form = self.grammar[sort as usize]
                .iter()
                .map(|form_rows| self.ways_for_children(table, *form_rows, 0, size - 1));
            let count = by_form.fold(self.variable_count(table, sort, size), Count::saturating_add);
            self.tables[table].counts[size * self.row_count + sort as usize] = count;
        }
    }

    /// Counts, for each child of each form, the ways to share `size` nodes among that child and the later ones.
    fn fill_forms(&mut self, table: usize, size: usize) {
        if size >= self.tables[table].largest_size {
            return;
        }
        for sort in 0..Sort::ALL.len() {
            for form_index in 0..self.grammar[sort].len() {
                let form_rows = self.grammar[sort][form_index];
                for child_index in 0..form_rows.production.form.arity() {
                    let count = (1..=size)
                        .map(|child_size| self.ways_with_child_size(table, form_rows, child_index, child_size, size))
                        .fold(0, Count::saturating_add);
                    self.tables[table].counts[size * self.row_count + form_rows.first_row + child_index] = count;
                }
            }
        }
    }

    /// Counts the terms that have exactly `size` nodes.
    pub fn of_size(&self, size: usize) -> Count {
        self.of_sort(Sort::Term, size)
    }

    /// Counts the expressions of a sort that have exactly `size` nodes.
    pub fn of_sort(&self, sort: Sort, size: usize) -> Count {
        self.count(0, sort as usize, size)
    }

    /// Counts the terms that have at most `size` nodes.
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
        self.tables[table].counts[size * self.row_count + row]
    }

    /// Counts the expressions of this sort and size that are variables. There are none unless the size is 1.
    fn variable_count(&self, table: usize, sort: Sort, size: usize) -> Count {
        let free_count = self.free[sort as usize].len();
        if size == 1 { (self.tables[table].variables[sort as usize] + free_count) as Count } else { 0 }
    }

    /// Counts the ways to choose the children of a form from `child_index` on, with `size` nodes in all.
    #[inline]
    fn ways_for_children(&self, table: usize, form_rows: FormRows, child_index: usize, size: usize) -> Count {
        match child_index == form_rows.production.structure.parts.len() {
            // No child remains, so there is one way if no nodes remain either.
            true => Count::from(size == 0),
            false => self.count(table, form_rows.first_row + child_index, size),
        }
    }

    /// Counts the ways to choose the children of a form from `child_index` on, with `size` nodes in all, of which the
    /// child at `child_index` has exactly `child_size`.
    #[inline]
    fn ways_with_child_size(
        &self,
        table: usize,
        form_rows: FormRows,
        child_index: usize,
        child_size: usize,
        size: usize,
    ) -> Count {
        let part = &form_rows.production.structure.parts[child_index];
        let child_table = self.tables[table].child_tables[form_rows.first_row + child_index];
        let ways_for_child = if part.must_be_variable {
            self.variable_count(child_table, part.sort, child_size)
        } else {
            self.count(child_table, part.sort as usize, child_size)
        };
        ways_for_child.saturating_mul(self.ways_for_children(table, form_rows, child_index + 1, size - child_size))
    }

    /// Builds the expression with this index among those of a sort and a size. `binders` has the sort of each variable
    /// in scope, outermost first.
    fn make(&self, table: usize, sort: Sort, size: usize, binders: &mut Vec<Sort>, mut number: Count) -> Expr {
        let variable_count = self.variable_count(table, sort, size);
        let mut in_scope = self.tables[table].variables;
        // The numbering has the bound variables first, nearest first, then the free variables, and then each form.
        if number < variable_count {
            if let Some(free_index) = number.checked_sub(in_scope[sort as usize] as Count) {
                return free(self.free[sort as usize][free_index as usize]);
            }
            return bound(choose(indexes_of_sort(binders, sort), |_| 1, &mut number));
        }
        number -= variable_count;
        let &form_rows = choose(
            self.grammar[sort as usize].iter(),
            |form_rows| self.ways_for_children(table, **form_rows, 0, size - 1),
            &mut number,
        );
        // Each binder is named by its sort and by the number of binders of that sort around it.
        let form = form_rows.production.form.map_binder_names(|_, sort| {
            in_scope[sort as usize] += 1;
            conventional_binder_name(sort, in_scope[sort as usize] - 1)
        });
        let mut remaining_size = size - 1;
        let outer_binder_count = binders.len();
        Expr::from_child_fn(form, |child_index| {
            let mut size = remaining_size;
            let mut child_number = number;
            // The last child gets all the remaining nodes and all of `number`. For an earlier child, `number` first
            // picks the size. What remains of `number` is then split by division: the quotient is this child's index,
            // and the remainder is the index for the later children.
            if child_index + 1 < form.arity() {
                size = choose(
                    1..remaining_size,
                    |child_size| self.ways_with_child_size(table, form_rows, child_index, *child_size, remaining_size),
                    &mut number,
                );
                remaining_size -= size;
                let ways_for_later_children = self.ways_for_children(table, form_rows, child_index + 1, remaining_size);
                child_number = number / ways_for_later_children;
                number -= child_number * ways_for_later_children;
            }
            binders.extend(form.sorts_over(child_index));
            let child = self.make(
                self.tables[table].child_tables[form_rows.first_row + child_index],
                form_rows.production.sort_of_part(child_index),
                size,
                binders,
                child_number,
            );
            binders.truncate(outer_binder_count);
            child
        })
    }
}

/// Treats the groups as consecutive ranges of indexes, and returns the group that holds the index `number`. It also
/// changes `number` to the index within that group. With groups of 3 and 5 members, 4 gives the second group and
/// becomes 1.
pub fn choose<T>(mut groups: impl Iterator<Item = T>, count: impl Fn(&T) -> Count, number: &mut Count) -> T {
    let found = groups.find(|group| {
        let member_count = count(group);
        let is_in_group = *number < member_count;
        if !is_in_group {
            *number -= member_count;
        }
        is_in_group
    });
    found.expect("a term's number is less than the count of its groups")
}
