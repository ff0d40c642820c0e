//! A use of a rule for `∀` is kept as data, because it may have to wait until more of its types are known.

use super::site::Position;
use crate::logic::syntax::{Depth, Expr, Name};

#[derive(Clone)]
pub struct WaitingRule {
    pub position: Position,
    /// This type must turn out to be `∀X:D.A`.
    pub quantified: Expr,
    pub domain: Expr,
    /// This type must turn out to be `[B/X]A`.
    pub instance: Expr,
    pub rule: QuantifierRule,
}

#[derive(Clone)]
pub enum QuantifierRule {
    /// `B` is the eigenvariable bound at `depth`, and unknowns outside it have the scope `outer`.
    Introduce {
        x: Name,
        depth: Depth,
        outer: Depth,
    },
    Eliminate {
        b: Expr,
    },
}
