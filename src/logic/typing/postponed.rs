//! A use of a typing rule for `∀` is kept as data, because it may have to wait until unification has found more of its
//! types.
//!
//! The introduction and the elimination rule both relate a quantified type `∀X:D.A` to an instance `[B/X]A`. The
//! *domain* `D` is the kind of `X`.

use super::position::Position;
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
    /// The rule for `ΛX.t`, where `x` is the name `X` and `depth` is the depth of its binder. Here `B` is the
    /// eigenvariable for `X`. If the checker has to guess `A`, the unsolved parts of `A` may mention only the type
    /// variables that are bound at depths below `guess_scope`.
    Introduce { x: Name, depth: Depth, guess_scope: Depth },
    /// The rule for passing a type argument, the `B` of `t B` or `B :: l`.
    Eliminate { argument: Expr },
}
