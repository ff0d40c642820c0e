//! Finding and contracting redexes. It knows rules only as functions, and names no calculus.

mod reduction;
mod rules;
mod zipper;

pub use reduction::{MAX_STEPS, Outcome, Reduction, Strategy};
pub use rules::{Contractum, Redex, Rule, Rules, later};
