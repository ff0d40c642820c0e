//! This file speeds up the typing of a large term that has no quantifiers, by delaying the occurs check of unification.
//!
//! With an occurs check for each solved unknown, typing `(λx. x) (λx. x) (λx. x) …` takes quadratic time. One search
//! for cyclic solutions at the end takes linear time. A test checks that the two methods give the same result.

use super::checker::Checker;
use super::clash::CheckError;
use super::outcome::Typing;
use super::unify::OccursCheck;
use crate::logic::calculus::Calculus;
use crate::logic::syntax::TypingProblem;
use crate::support::limit::Limit;

/// Types the expression with a single occurs check at the end. A cyclic type is reported at the same node as with the
/// usual occurs check.
pub fn with_late_occurs_check(
    calculus: &'static Calculus,
    problem: &TypingProblem,
    records_derivation: bool,
) -> Result<Typing, Limit> {
    // An attempt solves up to `unchecked_solutions` unknowns with no occurs check, and fails if it must solve one more.
    let attempt = |unchecked_solutions: usize, records_derivation: bool| -> (Checker, Result<(), CheckError>) {
        let mut checker = Checker::new(calculus, problem, records_derivation);
        checker.unifier.occurs_check = OccursCheck::FailsAfter(unchecked_solutions);
        let result = checker.run();
        (checker, result)
    };
    let (checker, result) = attempt(usize::MAX, records_derivation);
    if checker.unifier.is_acyclic() {
        return checker.conclude(result);
    }
    // Later solutions never remove a cycle. So a binary search can find how many solutions come before the first cycle.
    // The last run fails at the next solution, which is where the occurs check would have failed.
    let mut acyclic_count = 0;
    let mut cyclic_count = checker.unifier.solved_count;
    drop(checker);
    while acyclic_count + 1 < cyclic_count {
        let middle = acyclic_count.midpoint(cyclic_count);
        if attempt(middle, false).0.unifier.is_acyclic() {
            acyclic_count = middle;
        } else {
            cyclic_count = middle;
        }
    }
    let (checker, result) = attempt(acyclic_count, records_derivation);
    checker.conclude(result)
}
