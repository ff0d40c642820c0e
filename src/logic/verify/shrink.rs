//! This file shrinks a random counterexample, by simplifying it for as long as it still refutes the claim.

use super::names::conventional_binder_name;
use super::parts::{Subexpression, parts};
use super::random::without_annotations;
use super::system_under_test::SystemUnderTest;
use crate::logic::syntax::build::{bot, bound, free, selection};
use crate::logic::syntax::{Depth, Expr, Form, Sort, TypingProblem};
use crate::support::limit::with_stack_guard;

/// Simplifies a problem, which is a term with its declarations, for as long as `fails` stays true of it.
pub fn shrink(
    system: &SystemUnderTest,
    mut problem: TypingProblem,
    fails: impl Fn(&TypingProblem) -> bool,
) -> TypingProblem {
    loop {
        let unannotated = TypingProblem::from(without_annotations(&problem.expr));
        if fails(&unannotated) {
            problem = unannotated;
        }
        let mut smaller =
            simplifications(system, &problem.expr).into_iter().map(|expr| TypingProblem { expr, ..problem.clone() });
        match smaller.find(&fails) {
            Some(found) => problem = found,
            None => return TypingProblem { expr: with_conventional_names(&problem.expr, &mut Vec::new()), ..problem },
        }
    }
}

/// Lists the smaller terms that come from taking a step, or from replacing a part by a leaf or by one of its own parts.
/// The smallest comes first.
fn simplifications(system: &SystemUnderTest, term: &Expr) -> Vec<Expr> {
    let all_parts = parts(system.calculus, term);
    let mut candidates: Vec<Expr> = system.steps(term).map(|(_, reduct)| reduct).collect();
    for (i, part) in all_parts.iter().enumerate() {
        // The parts are listed in pre-order, so a part's descendants follow it directly.
        let descendants = all_parts[i + 1..i + part.expr.size()].iter().filter(|inner| inner.sort == part.sort);
        let replacements = descendants.map(|inner| lifted(inner, part)).chain(smallest_of_sort(system, part.sort));
        candidates.extend(replacements.map(|replacement| term.replace(&part.path, replacement)));
    }
    candidates.retain(|candidate| candidate.size() < term.size());
    candidates.sort_by_key(Expr::size);
    candidates.dedup();
    candidates
}

/// Returns the one free variable of this sort that shrinking uses.
fn variable(sort: Sort) -> Expr {
    free(match sort {
        Sort::Type => "B",
        Sort::CoTerm => "*",
        Sort::Term | Sort::Command => "t",
    })
}

/// Returns the leaf that may replace a part of this sort, such as `t`, `[]` or `⊥`. A command has none.
fn smallest_of_sort(system: &SystemUnderTest, sort: Sort) -> Option<Expr> {
    let signature = system.calculus.signature();
    match signature.smallest_expression(sort).filter(|_| sort != Sort::Command)? {
        _ if sort == Sort::Type && signature.has(Form::Bot) => Some(bot()),
        smallest if smallest.is_variable() => Some(variable(sort)),
        // A calculus without `[]` has a *selection* `(x) c`, which binds `x` in `c`, as its smallest co-term. If `c` is
        // a variable, the identity `(x) x` is used.
        smallest if smallest.as_selection().is_some_and(Expr::is_variable) => Some(selection("x", bound(0))),
        smallest => Some(smallest.clone()),
    }
}

/// Adjusts the variables of `inner` so that it can replace its ancestor `outer`. A variable whose binder lies between
/// the two becomes a free name.
fn lifted(inner: &Subexpression, outer: &Subexpression) -> Expr {
    let binders_between_count = (inner.scope.len() - outer.scope.len()) as Depth;
    // `index` is a loose variable's de Bruijn index as seen from the root of `inner`. `depth` is the number of binders
    // inside `inner` that lie above the variable.
    inner.expr.map_loose(&mut |index, depth| match index.checked_sub(binders_between_count) {
        Some(index) => bound(index + depth),
        None => variable(inner.scope[inner.scope.len() - 1 - index as usize]),
    })
}

/// Renames the bound variables to `x`, `y`, `z` and so on. `scope` has the sorts of the binders above `expr`.
fn with_conventional_names(expr: &Expr, scope: &mut Vec<Sort>) -> Expr {
    let outer_scope_length = scope.len();
    let form = expr.form().map_binder_names(|_, sort| {
        scope.push(sort);
        conventional_binder_name(sort, scope.iter().filter(|other| **other == sort).count() - 1)
    });
    let named = with_stack_guard(|| {
        expr.rebuilt(form, expr.annotations().cloned(), expr.provenance(), |_, child| {
            with_conventional_names(child, scope)
        })
    });
    scope.truncate(outer_scope_length);
    named
}
