//! This file shrinks a random counterexample, by simplifying it for as long as it still refutes the claim.

use super::names::readable;
use super::parts::{Subexpression, parts};
use super::random::without_annotations;
use super::subject::Subject;
use crate::logic::syntax::build::{bot, bound, free, sel};
use crate::logic::syntax::{Depth, Expr, Form, Problem, Sort};
use crate::support::limit::deep;

/// Simplifies a problem for which `fails` is true, until `fails` is false for every further simplification.
pub fn shrink(subject: &Subject, mut problem: Problem, fails: impl Fn(&Problem) -> bool) -> Problem {
    loop {
        let unannotated = Problem::from(without_annotations(&problem.expr));
        if fails(&unannotated) {
            problem = unannotated;
        }
        let mut smaller =
            simplifications(subject, &problem.expr).into_iter().map(|expr| Problem { expr, ..problem.clone() });
        match smaller.find(&fails) {
            Some(found) => problem = found,
            None => return Problem { expr: with_readable_names(&problem.expr, &mut Vec::new()), ..problem },
        }
    }
}

/// Lists the smaller terms that come from taking a step, or from replacing a part by a leaf or by one of its own parts.
/// The smallest comes first.
fn simplifications(subject: &Subject, term: &Expr) -> Vec<Expr> {
    let all = parts(subject.calculus, term);
    let mut found: Vec<Expr> = subject.steps(term).map(|(_, reduct)| reduct).collect();
    for (i, part) in all.iter().enumerate() {
        let inside = all[i + 1..i + part.expr.size()].iter().filter(|inner| inner.sort == part.sort);
        let replacements = inside.map(|inner| lifted(inner, part)).chain(smallest_of_sort(subject, part.sort));
        found.extend(replacements.map(|replacement| term.replace(&part.path, replacement)));
    }
    found.retain(|candidate| candidate.size() < term.size());
    found.sort_by_key(Expr::size);
    found.dedup();
    found
}

fn variable(sort: Sort) -> Expr {
    free(match sort {
        Sort::Type => "B",
        Sort::CoTerm => "*",
        Sort::Term | Sort::Command => "t",
    })
}

fn smallest_of_sort(subject: &Subject, sort: Sort) -> Option<Expr> {
    let signature = subject.calculus.signature();
    match signature.smallest_expression(sort).filter(|_| sort != Sort::Command)? {
        _ if sort == Sort::Type && signature.has(Form::Bot) => Some(bot()),
        smallest if smallest.is_variable() => Some(variable(sort)),
        smallest if smallest.as_sel().is_some_and(Expr::is_variable) => Some(sel("x", bound(0))),
        smallest => Some(smallest.clone()),
    }
}

/// Adjusts the variables of `inner` so that it can replace its ancestor `outer`. A variable whose binder lies between
/// the two becomes a free name.
fn lifted(inner: &Subexpression, outer: &Subexpression) -> Expr {
    let between = (inner.scope.len() - outer.scope.len()) as Depth;
    inner.expr.map_loose(&mut |index, depth| match index.checked_sub(between) {
        Some(index) => bound(index + depth),
        None => variable(inner.scope[inner.scope.len() - 1 - index as usize]),
    })
}

fn with_readable_names(expr: &Expr, scope: &mut Vec<Sort>) -> Expr {
    let outer = scope.len();
    let form = expr.form().renamed_by(|_, sort| {
        scope.push(sort);
        readable(sort, scope.iter().filter(|other| **other == sort).count() - 1)
    });
    let named =
        deep(|| expr.remake(form, expr.note().cloned(), expr.mark(), |_, child| with_readable_names(child, scope)));
    scope.truncate(outer);
    named
}
