//! A short cut for large terms without quantifiers. The occurs check makes `i i i …` quadratic, but one search for
//! cycles at the end is linear. A test checks that the two give the same result.

use super::checker::Checker;
use super::clash::CheckError;
use super::outcome::Typing;
use super::unify::OccursCheck;
use crate::logic::calculus::Calculus;
use crate::logic::syntax::Problem;
use crate::support::limit::Limit;

pub fn with_late_occurs_check(
    calculus: &'static Calculus,
    problem: &Problem,
    recording: bool,
) -> Result<Typing, Limit> {
    let attempt = |trusted: usize, recording: bool| -> (Checker, Result<(), CheckError>) {
        let mut checker = Checker::new(calculus, problem, recording);
        checker.unifier.occurs_check = OccursCheck::FailsAfter(trusted);
        let result = checker.run();
        (checker, result)
    };
    let (checker, result) = attempt(usize::MAX, recording);
    if checker.unifier.is_acyclic() {
        return checker.conclude(result);
    }
    // A cycle stays once it is there, so a binary search finds the solution that closed the first cycle.
    let mut sound = 0;
    let mut cyclic = checker.unifier.solved;
    drop(checker);
    while sound + 1 < cyclic {
        let middle = sound.midpoint(cyclic);
        (sound, cyclic) =
            if attempt(middle, false).0.unifier.is_acyclic() { (middle, cyclic) } else { (sound, middle) };
    }
    let (checker, result) = attempt(sound, recording);
    checker.conclude(result)
}
