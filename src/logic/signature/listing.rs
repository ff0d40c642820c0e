//! Listing the small expressions of a calculus, by sort and by number of nodes. In the λ-calculus, the terms of size 3
//! are `λx. λx. y` and `y y`.

use super::{LARGEST_LISTED_SIZE, Production, Signature};
use crate::logic::syntax::build::free;
use crate::logic::syntax::{Expr, Name, Part, Sort};

/// [`Signature::expressions`] lists at most this many expressions of one sort and size.
const MOST_LISTED_EXPRESSIONS: usize = 20_000;

impl Signature {
    /// The name that the variables of a sort have in [`Signature::expressions`].
    pub fn variable_name(&self, sort: Sort) -> Name {
        match sort {
            Sort::CoTerm => "a".into(),
            Sort::Type => "X".into(),
            Sort::Term | Sort::Command => "y".into(),
        }
    }

    /// Lists the expressions of a sort and a size, which must be at most [`LARGEST_LISTED_SIZE`]. Every variable in
    /// them is free, and all variables of one sort have the same name.
    pub fn expressions(&self, sort: Sort, size: usize) -> &[Expr] {
        self.expressions[size][sort as usize].get_or_init(|| {
            let mut all = Vec::new();
            if size == 1 && self.has_variables(sort) {
                all.push(free(self.variable_name(sort)));
            }
            for production in self.productions().filter(|production| production.sort() == sort && size > 0) {
                self.add_completions(production, &mut Vec::new(), size - 1, &mut all);
            }
            all
        })
    }

    /// The first of the smallest expressions of a sort.
    pub fn smallest_expression(&self, sort: Sort) -> Option<&Expr> {
        (1..=LARGEST_LISTED_SIZE).find_map(|size| self.expressions(sort, size).first())
    }

    /// Adds to `all` every way to complete a node of the constructor `production`, given that its first children are
    /// `children`. The remaining children must have `size` nodes in total.
    fn add_completions(&self, production: &Production, children: &mut Vec<Expr>, size: usize, all: &mut Vec<Expr>) {
        let Some(part) = production.structure.parts.get(children.len()) else {
            // All the children are chosen. The node counts only if they have used up the size exactly.
            if size == 0 {
                all.push(Expr::from_child_fn(production.form, |child| children[child].clone()));
            }
            return;
        };
        let later_parts = &production.structure.parts[children.len() + 1..];
        for part_size in 1..=largest_size_of(part, size) {
            if !self.can_fill(later_parts, size - part_size) {
                continue;
            }
            for child in self
                .expressions(part.sort, part_size)
                .iter()
                .filter(|child| !part.must_be_variable || child.is_variable())
            {
                if all.len() >= MOST_LISTED_EXPRESSIONS {
                    return;
                }
                children.push(child.clone());
                self.add_completions(production, children, size - part_size, all);
                children.pop();
            }
        }
    }

    /// Whether these parts can be filled with expressions that have `size` nodes together.
    fn can_fill(&self, parts: &[Part], size: usize) -> bool {
        let Some((part, later)) = parts.split_first() else { return size == 0 };
        let fits = |part_size: usize| {
            !self.expressions(part.sort, part_size).is_empty() && self.can_fill(later, size - part_size)
        };
        (1..=largest_size_of(part, size)).any(fits)
    }
}

/// How many of the `available` nodes a child can have. A `Part` is the grammar's description of one child.
fn largest_size_of(part: &Part, available: usize) -> usize {
    if part.must_be_variable { available.min(1) } else { available }
}
