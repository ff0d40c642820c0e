//! This module types the expressions of every calculus. It infers principal simple types, and checks types with
//! quantifiers bidirectionally.
//!
//! Each constructor of the syntax has one typing rule, so one checker can run the `typing` lines of any theory file.
//! Three things are built into the checker instead: the rules for `∀`, the conversion between β-equal types, and the
//! kinds of Fω, which the paper calls domains. A *clash* is a pair of types that must be equal and do not unify.

mod checker;
mod clash;
mod conversions;
mod cycles;
mod derivation;
mod domains;
mod elaborate;
mod outcome;
mod position;
mod postponed;
mod quantifiers;
mod resolve;
mod rules;
mod unify;

#[cfg(test)]
mod tests;

pub use clash::Cause;
pub use cycles::with_late_occurs_check;
pub use derivation::{Binding, Derivation, Inference, InferenceId};
pub use domains::first_ill_kinded;
pub use outcome::{Typing, TypingFailure, TypingVerdict};

use crate::logic::calculus::Calculus;
use crate::logic::syntax::TypingProblem;
use crate::support::limit::Limit;
use checker::Checker;
use clash::CheckError;

/// In a calculus without quantifiers, a term with more nodes than this gets a single occurs check at the end. That is
/// faster than a check each time that a unification variable is solved.
const LARGEST_WITH_EARLY_OCCURS_CHECK: usize = 500;

/// Decides whether the expression has a type, and finds that type. No derivation is recorded.
pub fn check(calculus: &'static Calculus, problem: &TypingProblem) -> Result<Typing, Limit> {
    run(calculus, problem, false)
}

/// Whether the checker finds a clash. A term that is too large, or that needs an annotation, gives false.
pub fn is_untypable(calculus: &'static Calculus, problem: &TypingProblem) -> bool {
    check(calculus, problem).is_ok_and(|typing| typing.verdict() == TypingVerdict::Untypable)
}

/// Works as [`check`] does, but stops once the work exceeds `allowance`. Work is roughly the number of nodes of types
/// that are visited. Also returns the work done.
pub fn check_within(
    calculus: &'static Calculus,
    problem: &TypingProblem,
    allowance: u64,
) -> (Result<Typing, Limit>, u64) {
    let mut checker = Checker::new(calculus, problem, false);
    checker.unifier.allowance = Some(allowance);
    let result = checker.run();
    let work = if let Err(CheckError::Limit(_)) = result { allowance } else { checker.unifier.work };
    (checker.conclude(result), work)
}

/// Works as [`check`] does, but records a derivation if the calculus has type operators and commands. Only in such a
/// calculus can a term need `LConv`, the rule that converts a co-term's type. [`Typing::needs_lconv`] looks for that
/// rule in the derivation.
pub fn check_conversions(calculus: &'static Calculus, problem: &TypingProblem) -> Result<Typing, Limit> {
    run(calculus, problem, calculus.has_type_operators() && calculus.has_commands())
}

/// Works as [`check`] does, and also records the derivation, up to the clash if there is one.
pub fn derive(calculus: &'static Calculus, problem: &TypingProblem) -> Result<Typing, Limit> {
    run(calculus, problem, true)
}

fn run(calculus: &'static Calculus, problem: &TypingProblem, records_derivation: bool) -> Result<Typing, Limit> {
    if !calculus.has_quantifiers() && problem.expr.size() > LARGEST_WITH_EARLY_OCCURS_CHECK {
        return with_late_occurs_check(calculus, problem, records_derivation);
    }
    let mut checker = Checker::new(calculus, problem, records_derivation);
    let result = checker.run();
    checker.conclude(result)
}
