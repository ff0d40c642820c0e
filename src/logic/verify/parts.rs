//! This file lists the subexpressions of a term, each with its sort (term, co-term, command or type).
//!
//! Only whole terms are generated. So a claim about co-terms, such as `l @ [] = l`, is tested on the parts of those
//! terms.

use crate::logic::calculus::Calculus;
use crate::logic::syntax::{ChildIndex, Expr, Name, Path, Sort};

/// In a claim with several metavariables, each of them ranges over at most this many parts.
const MAX_PARTS_PER_METAVARIABLE: usize = 6;

#[derive(Clone)]
pub struct Subexpression {
    /// The path from the root of the whole term to this part.
    pub path: Path,
    pub sort: Sort,
    pub expr: Expr,
    /// The sort of each variable that is bound above this part, outermost first.
    pub scope: Vec<Sort>,
}

/// Lists the parts of an expression in pre-order, starting with the whole.
pub fn parts(calculus: &Calculus, whole: &Expr) -> Vec<Subexpression> {
    let root =
        Subexpression { path: Path::default(), sort: calculus.sort_of(whole), expr: whole.clone(), scope: Vec::new() };
    let mut pending = vec![root];
    let mut all = Vec::new();
    while let Some(part) = pending.pop() {
        let form = part.expr.form();
        pending.extend(part.expr.children().iter().enumerate().rev().map(|(i, child)| Subexpression {
            path: part.path.join(&[i as ChildIndex]),
            sort: calculus.sort_of_child(form, i),
            expr: child.clone(),
            scope: part.scope.iter().copied().chain(form.sorts_over(i)).collect(),
        }));
        all.push(part);
    }
    all
}

/// Takes all the items if there are at most `max_count`, and otherwise that many at even distances.
pub fn evenly_spaced<T>(items: &[T], max_count: usize) -> impl Iterator<Item = &T> {
    let taken_count = items.len().min(max_count);
    (0..taken_count).map(move |i| &items[i * items.len() / taken_count])
}

/// The parts of a term, without duplicates. A variable whose binder lies outside its part is replaced by a free name,
/// so that any two parts can be combined in a new expression.
pub struct DistinctParts(Vec<Subexpression>);

impl DistinctParts {
    pub fn of(calculus: &Calculus, whole: &Expr) -> DistinctParts {
        let mut distinct_parts: Vec<Subexpression> = Vec::new();
        for part in parts(calculus, whole) {
            // The parser accepts no `#` in a name, so these names cannot clash with those of the term.
            let free_name = |(depth, sort): (usize, &Sort)| match sort {
                Sort::Type => Name::from(format!("X#{depth}")),
                _ => Name::from(format!("x#{depth}")),
            };
            let expr =
                part.expr.with_loose_variables_named(&part.scope.iter().enumerate().map(free_name).collect::<Vec<_>>());
            if !distinct_parts.iter().any(|seen| seen.sort == part.sort && seen.expr == expr) {
                distinct_parts.push(Subexpression { expr, ..part });
            }
        }
        DistinctParts(distinct_parts)
    }

    pub fn all(&self, wanted: impl Fn(&Subexpression) -> bool) -> Vec<&Subexpression> {
        self.0.iter().filter(|part| wanted(part)).collect()
    }

    /// Returns the wanted parts if they are few, and otherwise an evenly spaced selection of them.
    pub fn few(&self, wanted: impl Fn(&Subexpression) -> bool) -> Vec<&Subexpression> {
        evenly_spaced(&self.all(wanted), MAX_PARTS_PER_METAVARIABLE).copied().collect()
    }

    /// Returns a seed for choosing parts at random. It depends on the term, so different terms get different choices.
    pub fn seed(&self) -> u64 {
        self.0.iter().fold(0, |seed: u64, part| seed.wrapping_mul(31).wrapping_add(part.expr.size() as u64))
    }
}
