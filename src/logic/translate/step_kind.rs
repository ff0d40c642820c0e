//! The kinds of β-step in a witness, which are told apart by the marks that the translation leaves in an image.

use crate::logic::syntax::{Expr, Form, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepKind {
    /// A step of `s(G) →⁺ G`, which spends a unit.
    Garbage,
    /// The step `[t; G] → t`, which drops garbage.
    Drop,
    /// A step that does the work of the source's rule.
    Key,
    /// An administrative step, which passes a continuation or garbage on.
    Admin,
}

impl StepKind {
    pub const ALL: [StepKind; 4] = [StepKind::Garbage, StepKind::Drop, StepKind::Key, StepKind::Admin];

    pub fn id(self) -> &'static str {
        match self {
            StepKind::Garbage => "garbage",
            StepKind::Drop => "drop",
            StepKind::Key => "key",
            StepKind::Admin => "admin",
        }
    }

    pub(super) fn of(redex: &Expr) -> StepKind {
        match (redex.mark().role(), redex.body().mark().role()) {
            (Role::Unit | Role::UnitRest, _) => StepKind::Garbage,
            (Role::Drop, _) => StepKind::Drop,
            (_, Role::Key) => StepKind::Key,
            _ if redex.form() == Form::OpApp => StepKind::Key,
            _ => StepKind::Admin,
        }
    }
}
