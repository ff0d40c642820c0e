//! The checker stops early at a clash between two types, or at a limit.

use super::site::Position;
use crate::logic::syntax::{Expr, Name};
use crate::support::limit::Limit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Mismatch,
    /// A type would have to contain itself.
    Infinite,
    /// A type variable would leave the scope of its binder.
    Escape,
    /// A binder's annotation is not the type that its variable gets.
    Annotation,
    /// A type is passed to something whose type has no `∀`.
    NotQuantified,
    /// The two sides of the clash are domains.
    Domain,
    /// Two domains clash in the type that is assumed of this name.
    Assumption(Name),
    /// The checker guessed at this place, and the guess did not work.
    Guess,
    /// The calculus has no typing rule for the form at this place. The two sides of the clash then mean nothing.
    NoRule,
}

pub(super) struct Clash {
    pub position: Position,
    pub cause: Cause,
    pub has: Expr,
    pub needed: Expr,
}

pub(super) enum CheckError {
    Clash(Clash),
    Limit(Limit),
}

impl Clash {
    pub fn stop(position: Position, cause: Cause, has: &Expr, needed: &Expr) -> CheckError {
        CheckError::Clash(Clash { position, cause, has: has.clone(), needed: needed.clone() })
    }
}

impl CheckError {
    /// Gives a clash a more exact cause. An escaping variable stays the cause, since it says more than any other.
    pub fn because(self, cause: Cause) -> CheckError {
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
