//! From a formula to its proof: the goals of an unfinished term, the moves that fill one, and the searches.
//!
//! A goal is a `?` in a term. Each move puts something in its place, and the type checker says whether that fits. So the
//! moves come from the `typing` lines alone, and work in a loaded calculus.

mod apply;
mod deciding;
mod goal;
mod inference;
mod inhabitants;
mod logic;
mod misfit;
mod naming;
mod offers;
mod prover;
mod spine;
mod statement;
#[cfg(test)]
mod tests;

pub use apply::RuleArgument;
pub use deciding::{Decision, Effort};
pub use goal::{Goal, PartialProof, numbered_goals};
pub use inference::rule_names;
pub use inhabitants::Inhabitants;
pub use logic::Logic;
pub use misfit::Misfit;
pub use offers::{Move, Offer};
pub use prover::{KripkeModel, World};
pub use statement::{Statement, formula_text};
