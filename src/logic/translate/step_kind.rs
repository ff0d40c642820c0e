//! The kinds of β-step in a witness, which are told apart by the marks that the translation leaves in an image.

use crate::logic::syntax::{Expr, Form, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A step of `s(G) →⁺ G`, which spends a unit.
    Garbage,
    /// The step `[t; G] → t`, which drops garbage.
    Drop,
    /// A step that does the work of the source's rule.
    Key,
    /// An administrative step, which passes a continuation or garbage on.
    Admin,
}

impl Kind {
    pub const ALL: [Kind; 4] = [Kind::Garbage, Kind::Drop, Kind::Key, Kind::Admin];

    pub fn id(self) -> &'static str {
        match self {
            Kind::Garbage => "garbage",
            Kind::Drop => "drop",
            Kind::Key => "key",
            Kind::Admin => "admin",
        }
    }

    pub(super) fn of(redex: &Expr) -> Kind {
        match (redex.mark().role(), redex.body().mark().role()) {
            (Role::Unit | Role::UnitRest, _) => Kind::Garbage,
            (Role::Drop, _) => Kind::Drop,
            (_, Role::Key) => Kind::Key,
            _ if redex.form() == Form::OpApp => Kind::Key,
            _ => Kind::Admin,
        }
    }
}
