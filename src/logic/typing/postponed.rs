//! A use of a typing rule for `∀` is kept as data, because it may have to wait until unification has found more of its
//! types.
//!
//! Both rules relate a quantified type `∀X:D.A` to an instance `[B/X]A`. The *domain* `D` is the kind of `X`.

use super::site::Position;
use crate::logic::syntax::{Depth, Expr, Name};

#[derive(Clone)]
pub struct PostponedRule {
    /// The index, in pre-order, of the node that the rule types.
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
    /// The rule for `ΛX.t`. Here `B` is the eigenvariable that stands for `x`, whose binder is at `depth`. If the
    /// checker has to guess `A`, its unknown parts may mention only the type variables that are bound at depths below
    /// `outer`.
    Introduce { x: Name, depth: Depth, outer: Depth },
    /// The rule for passing the type argument `b`, as in `t B`.
    Eliminate { b: Expr },
}
