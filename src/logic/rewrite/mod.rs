//! This module finds and contracts redexes, for any calculus.
//!
//! It sees a reduction rule only as data. The left side is a *pattern*, which an expression may match. The right side
//! is a *template*, which builds the contractum from the matched parts. The module `theory` makes both from a line of
//! text such as `rule beta: (\x. t) u => [u/x]t`.

mod automaton;
mod calls;
mod freezer;
mod graph;
mod instances;
mod left;
mod machine;
mod matching;
mod moving;
mod pattern;
mod place;
mod reduction;
mod rule;
mod rules;
pub mod search;
mod steps;
mod strategy;
mod template;
mod trace;
mod unfolding;
mod zipper;

#[cfg(test)]
mod tests;

pub use automaton::HolePathSegment;
pub use calls::NoResult;
pub use freezer::FREEZING_THRESHOLD;
pub use graph::{Edge, Graph, MAX_NODES, NodeId};
pub use instances::{Instances, instances_of};
pub use left::{EqualityCondition, FreshnessCondition, LeftSide, MetavariableAddress};
pub use machine::normalise_within;
pub use moving::{BinderGroup, Reindexing};
pub use pattern::{Class, Context, DefinedClass, Holes, Pattern};
pub use place::RedexName;
pub use reduction::{MAX_STEPS, Outcome, Reduction, Shortcut, reduce};
pub use rule::{Redex, Rule, SentencePiece};
pub use rules::Rules;
pub use strategy::Strategy;
pub use template::{Function, FunctionClause, Template};
pub use trace::Trace;
