//! Finding and contracting redexes. It knows rules only as functions, and names no calculus.

mod graph;
mod machine;
mod reduction;
mod rules;
mod steps;
mod zipper;

pub use graph::{Edge, Graph, MAX_NODES, NodeId};
pub use reduction::{MAX_STEPS, Outcome, Reduction, Shortcut, Strategy, reduce};
pub use rules::{Contractum, Redex, Rule, Rules, later};
