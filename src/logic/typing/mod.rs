//! Typing for every calculus: principal simple types, and bidirectional checking with quantifiers.
//!
//! A rule is directed by the form of its conclusion, so one checker runs the `typing` lines of every calculus. Only the
//! rules for quantifiers, conversion and domains are its own.

mod conversions;
mod cycles;
mod derivation;
mod domains;
mod elaborate;
mod outcome;
mod quantifiers;
mod rules;
mod unify;

pub use cycles::with_late_occurs_check;
pub use derivation::{Binding, Derivation, Inference, InferenceId};
pub use domains::first_without_domain;
pub use outcome::{Cause, Failure, Typing, Verdict};

use crate::logic::calculus::Calculus;
use crate::logic::syntax::Problem;
use crate::support::limit::Limit;
use outcome::Stop;
use rules::Checker;

const LARGEST_CHECKED_AS_IT_GOES: usize = 500;

/// The verdict and the type, without a derivation.
pub fn check(calculus: &'static Calculus, problem: &Problem) -> Result<Typing, Limit> {
    run(calculus, problem, false)
}

/// Whether the checker finds a clash. A term that is too large, or that needs an annotation, is not known to have one.
pub fn is_untypable(calculus: &'static Calculus, problem: &Problem) -> bool {
    check(calculus, problem).is_ok_and(|typing| typing.verdict() == Verdict::Untypable)
}

/// The same as [`check`] within an allowance of work, which is counted in parts of types. It also gives the work that was done.
pub fn check_within(calculus: &'static Calculus, problem: &Problem, allowance: u64) -> (Result<Typing, Limit>, u64) {
    let mut checker = Checker::new(calculus, problem, false);
    checker.unifier.allowance = Some(allowance);
    let result = checker.run();
    let work = if let Err(Stop::Limit(_)) = result { allowance } else { checker.unifier.work };
    (checker.conclude(result), work)
}

/// The same as [`check`], and it knows whether `LConv` is needed.
pub fn check_conversions(calculus: &'static Calculus, problem: &Problem) -> Result<Typing, Limit> {
    run(calculus, problem, calculus.has_operators() && calculus.has_commands())
}

/// The same with the derivation, up to the clash if there is one.
pub fn derive(calculus: &'static Calculus, problem: &Problem) -> Result<Typing, Limit> {
    run(calculus, problem, true)
}

fn run(calculus: &'static Calculus, problem: &Problem, recording: bool) -> Result<Typing, Limit> {
    if !calculus.has_quantifiers() && problem.expr.size() > LARGEST_CHECKED_AS_IT_GOES {
        return with_late_occurs_check(calculus, problem, recording);
    }
    let mut checker = Checker::new(calculus, problem, recording);
    let result = checker.run();
    checker.conclude(result)
}
