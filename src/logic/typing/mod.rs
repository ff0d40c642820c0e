//! Typing for every calculus: principal simple types, and bidirectional checking with quantifiers.
//!
//! A rule is directed by the form of its conclusion, so one checker runs the `typing` lines of every calculus. Only the
//! rules for quantifiers, conversion and domains are built into the checker.

mod checker;
mod clash;
mod conversions;
mod cycles;
mod derivation;
mod domains;
mod elaborate;
mod outcome;
mod quantifiers;
mod rules;
mod site;
mod unify;
mod waiting;

#[cfg(test)]
mod tests;

pub use clash::Cause;
pub use cycles::with_late_occurs_check;
pub use derivation::{Binding, Derivation, Inference, InferenceId};
pub use domains::first_without_domain;
pub use outcome::{Typing, TypingFailure, TypingVerdict};

use crate::logic::calculus::Calculus;
use crate::logic::syntax::Problem;
use crate::support::limit::Limit;
use checker::Checker;
use clash::CheckError;

const LARGEST_WITH_EARLY_OCCURS_CHECK: usize = 500;

/// Finds the verdict and the type, without a derivation.
pub fn check(calculus: &'static Calculus, problem: &Problem) -> Result<Typing, Limit> {
    run(calculus, problem, false)
}

/// Whether the checker finds a clash. A term that is too large, or that needs an annotation, gives false.
pub fn is_untypable(calculus: &'static Calculus, problem: &Problem) -> bool {
    check(calculus, problem).is_ok_and(|typing| typing.verdict() == TypingVerdict::Untypable)
}

/// Works as [`check`] does, within an allowance of work that is counted in parts of types. Also returns the work done.
pub fn check_within(calculus: &'static Calculus, problem: &Problem, allowance: u64) -> (Result<Typing, Limit>, u64) {
    let mut checker = Checker::new(calculus, problem, false);
    checker.unifier.allowance = Some(allowance);
    let result = checker.run();
    let work = if let Err(CheckError::Limit(_)) = result { allowance } else { checker.unifier.work };
    (checker.conclude(result), work)
}

/// Works as [`check`] does, but records a derivation where the term may need `LConv`, so that [`Typing::needs_lconv`]
/// can answer.
pub fn check_conversions(calculus: &'static Calculus, problem: &Problem) -> Result<Typing, Limit> {
    run(calculus, problem, calculus.has_operators() && calculus.has_commands())
}

/// Works as [`check`] does, and also records the derivation, up to the clash if there is one.
pub fn derive(calculus: &'static Calculus, problem: &Problem) -> Result<Typing, Limit> {
    run(calculus, problem, true)
}

fn run(calculus: &'static Calculus, problem: &Problem, recording: bool) -> Result<Typing, Limit> {
    if !calculus.has_quantifiers() && problem.expr.size() > LARGEST_WITH_EARLY_OCCURS_CHECK {
        return with_late_occurs_check(calculus, problem, recording);
    }
    let mut checker = Checker::new(calculus, problem, recording);
    let result = checker.run();
    checker.conclude(result)
}
