//! Builds the proof of a formula, either one inference at a time or by a search.
//!
//! A *goal* is a `?` in a term, and stands for a part that is yet to be found. A *move* replaces one goal by an
//! expression that may have new goals: for the formula `A → A`, a move turns `?` into `λx. ?`. The type checker then
//! says whether the result is typed. The moves are derived from the typing rules alone, so they also work in a calculus
//! that the user has defined.

mod apply;
mod deciding;
mod goal;
mod goal_text;
mod inference;
mod inhabitants;
mod logic;
mod naming;
mod offers;
mod prover;
mod spine;
mod tactic_error;
#[cfg(test)]
mod tests;

pub use apply::RuleArgument;
pub use deciding::{Decision, Effort, decide_formula};
pub use goal::{Goal, PartialProof, numbered_goals};
pub use goal_text::{GoalText, formula_text};
pub use inference::rule_names;
pub use inhabitants::Inhabitants;
pub use logic::Logic;
pub use offers::{ApplicableMove, Move};
pub use prover::{KripkeModel, World};
pub use tactic_error::TacticError;
