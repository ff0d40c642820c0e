//! Finding and contracting redexes. It knows rules only as patterns and templates, and names no calculus.

mod class;
mod context;
mod freezer;
mod function;
mod graph;
mod instances;
mod left;
mod machine;
mod moving;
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

pub use class::{Class, DefinedClass};
pub use context::{Context, Descent};
pub use function::{Function, FunctionClause, NoResult};
pub use graph::{Edge, Graph, MAX_NODES, NodeId};
pub use instances::{Instances, instances_of};
pub use left::{Absence, Address, Holes, LeftSide, Repeat};
pub use machine::normalise_within;
pub use moving::{Binders, Move};
pub use pattern::Pattern;
pub use reduction::{MAX_STEPS, Outcome, Reduction, Shortcut, reduce};
pub use rule::{Place, Redex, Rule, Saying};
pub use rules::Rules;
pub use strategy::Strategy;
pub use template::Template;
pub use trace::Trace;
