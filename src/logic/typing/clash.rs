//! The errors that stop the checker: a clash, or a limit on its work.
//!
//! A *clash* is a pair of types that must be equal and do not unify, or such a pair of domains (kinds).

use super::position::Position;
use crate::logic::syntax::{Expr, Name};
use crate::support::limit::Limit;

/// Why typing failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The two types have different constructors at some point.
    Mismatch,
    /// A type would have to contain itself.
    Infinite,
    /// A type variable would leave the scope of its binder.
    Escape,
    /// A binder's annotation is not the type that its variable gets.
    Annotation,
    /// A type is passed to something whose type has no `∀`.
    NotQuantified,
    /// The two sides of the clash are domains (kinds), such as `Prop` and `Prop → Prop`.
    Domain,
    /// The user has assumed a type for this name, and two domains clash inside that type.
    Assumption(Name),
    /// The checker had to guess a quantified type at this node, and a clash followed. An annotation might avoid it.
    Guess,
    /// The calculus has no typing rule for this node. The clash's two types are then only placeholders.
    NoRule,
}

pub(super) struct Clash {
    /// The index, in pre-order, of the node where the clash is reported.
    pub position: Position,
    pub cause: Cause,
    /// The type that the node has.
    pub has: Expr,
    /// The type that the enclosing rule needs the node to have.
    pub needed: Expr,
}

pub(super) enum CheckError {
    Clash(Clash),
    Limit(Limit),
}

impl Clash {
    pub fn error(position: Position, cause: Cause, has: &Expr, needed: &Expr) -> CheckError {
        CheckError::Clash(Clash { position, cause, has: has.clone(), needed: needed.clone() })
    }
}

impl CheckError {
    /// Replaces the cause of a clash by a more exact one. `Cause::Escape` is never replaced, since it tells the user
    /// more than any other.
    pub fn with_cause(self, cause: Cause) -> CheckError {
        match self {
            CheckError::Clash(clash) if clash.cause != Cause::Escape => CheckError::Clash(Clash { cause, ..clash }),
            other => other,
        }
    }
}

impl From<Limit> for CheckError {
    fn from(limit: Limit) -> CheckError {
        CheckError::Limit(limit)
    }
}
