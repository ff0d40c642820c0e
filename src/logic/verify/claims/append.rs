//! This file checks `l @ l′`, the function that appends two co-terms, against its lazy version from a footnote in §2 of
//! the paper.
//!
//! The two differ at a *selection* `(x) c`. The usual, *eager*, `@` goes on inside `c`, and the lazy one gives
//! `(x) {c} l′`. `E` stands for a co-term that is not a selection. A *case* names one equation in the definition of
//! `@`, so that a test can tell whether it has used them all.

use crate::logic::syntax::build::cut;
use crate::logic::syntax::{Expr, Form, Path, Sort, TypingProblem};
use crate::logic::verify::cases::{CoveredCase, LAZY_PI, cases_for_coterms};
use crate::logic::verify::parts::{DistinctParts, Subexpression};
use crate::logic::verify::system_under_test::SystemUnderTest;
use crate::logic::verify::tally::{CheckResult, CheckTally, Violation};

/// The case in which `@` goes on inside the body of a selection.
const INSIDE_SELECTION: CoveredCase = CoveredCase::Other("inside-selection");

/// Lists the equations of `@` that computing `l @ l′` uses, each once.
pub fn cases_of_appending_to(l: &Expr) -> Vec<CoveredCase> {
    let mut cases = Vec::new();
    let mut next = Some(l);
    while let Some(l) = next {
        let applied_body = l.as_selection().filter(|body| matches!(body.form(), Form::Cut | Form::GeneralisedApp));
        cases.push(CoveredCase::of_form(l.form()));
        if applied_body.is_some() {
            cases.push(INSIDE_SELECTION);
        }
        // `@` goes on in the last co-term of an application under a selection, as in `(x) t l`, and in the tail of
        // `u :: l`. It stops at `[]` and at any other selection.
        let enclosing_node = if l.as_selection().is_some() { applied_body } else { Some(l) };
        next = enclosing_node.and_then(|node| node.children().last());
    }
    cases.sort_unstable();
    cases.dedup();
    cases
}

/// Lists the cases for a claim that must be tested on every equation of `@`.
pub fn cases_for_clauses(system: &SystemUnderTest) -> Vec<CoveredCase> {
    [cases_for_coterms(system), vec![INSIDE_SELECTION]].concat()
}

/// Whether `from` equals `to`, or reduces to it by one π-step in which `append` plays the part of `@`.
fn within_one_pi(from: &Expr, to: &Expr, append: impl Fn(&Expr, &Expr) -> Expr) -> bool {
    // This turns `{t l} E` into `t (l @ E)`. An `E` is also called an evaluation context.
    let contractum = |redex: &Expr| {
        let (inner, e) = redex.as_cut().filter(|(_, e)| e.is_evaluation_context())?;
        inner.as_braces()?.as_cut().map(|(t, l)| cut(t.clone(), append(l, e)))
    };
    let mut paths = (0..from.size()).filter_map(|position| from.path_to(position));
    from == to
        || paths.any(|path| from.at(&path).and_then(contractum).is_some_and(|part| from.replace(&path, part) == *to))
}

/// Checks two claims. First, the lazy `l @ E` reduces to the eager one in at most one π-step. Second, if `@` is lazy
/// throughout, `(l @ l′) @ E` reduces to `l @ (l′ @ E)` in at most one π-step. The last co-term must be an `E`, because
/// the rule π is `{t l} E → t (l @ E)`.
pub fn lazy(system: &SystemUnderTest, problem: &TypingProblem, tally: &mut CheckTally) -> CheckResult {
    let distinct_parts = DistinctParts::of(system.calculus, &problem.expr);
    // `few` takes an evenly spaced sample if the term has many co-terms.
    let operands = distinct_parts.few(|part| part.sort == Sort::CoTerm);
    let append_with =
        |is_lazy: bool| move |l: &Expr, other: &Expr| (system.definitions.append)(system.calculus, l, other, is_lazy);
    let lazy = append_with(true);
    let eager = append_with(false);
    // `is_lazy` says which `@` the π-step uses: the eager one for the first claim, and the lazy one for the second.
    let mut check = |path: &Path, from: Expr, to: Expr, is_lazy: bool, reason: &str| {
        let cases = [CoveredCase::Other(if is_lazy { "associativity" } else { "eager" })];
        let is_reached = within_one_pi(&from, &to, append_with(is_lazy));
        // If `from` and `to` differ, the check also covers the case `LAZY_PI`, in which laziness makes a difference.
        tally
            .check(cases.into_iter().chain((from != to).then_some(LAZY_PI)), is_reached, || Violation::at(path, reason))
    };
    for Subexpression { path, expr: l, .. } in &operands {
        for e in operands.iter().map(|part| &part.expr).filter(|e| e.is_evaluation_context()) {
            check(path, lazy(l, e), eager(l, e), false, "no π-step leads from the lazy l @ E to the eager one")?;
            for Subexpression { expr: l1, .. } in &operands {
                let reason = "no π-step leads from (l @ l′) @ E to l @ (l′ @ E)";
                check(path, lazy(&lazy(l, l1), e), lazy(l, &lazy(l1, e)), true, reason)?;
            }
        }
    }
    Ok(())
}
