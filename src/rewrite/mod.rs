//! Finding and contracting redexes. It knows rules only as patterns and templates, and names no calculus.

mod append;
mod freezer;
mod graph;
mod machine;
mod pattern;
mod reduction;
mod rule;
mod rules;
pub mod search;
mod steps;
mod strategy;
mod template;
mod trace;
mod zipper;

pub use append::Append;
pub use graph::{Edge, Graph, MAX_NODES, NodeId};
pub use machine::normalise_within;
pub use pattern::{Class, Pattern};
pub use reduction::{MAX_STEPS, Outcome, Reduction, Shortcut, reduce};
pub use rule::{Absence, Place, Redex, Rule};
pub use rules::Rules;
pub use strategy::Strategy;
pub use template::{Move, Template};
pub use trace::Trace;
