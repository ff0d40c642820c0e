//! What can be wrong with an answer.

use crate::logic::rewrite::Redex;
use crate::logic::syntax::{Expr, Path};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Captured,
    WrongRule,
    SeveralSteps,
    SideCondition,
    Miscopied,
    NoChange,
    Backwards,
    NoRedex,
    WrongOrder,
    Renamed,
    Unreachable,
    NotNormal,
    Operator,
    Unanswered,
    Untyped,
    FreeName,
    Changed,
}

impl Kind {
    pub fn id(self) -> &'static str {
        match self {
            Kind::Captured => "captured",
            Kind::WrongRule => "wrong-rule",
            Kind::SeveralSteps => "several-steps",
            Kind::SideCondition => "side-condition",
            Kind::Miscopied => "miscopied",
            Kind::NoChange => "no-change",
            Kind::Backwards => "backwards",
            Kind::NoRedex => "no-redex",
            Kind::WrongOrder => "wrong-order",
            Kind::Renamed => "renamed",
            Kind::Unreachable => "unreachable",
            Kind::NotNormal => "not-normal",
            Kind::Operator => "operator",
            Kind::Unanswered => "unanswered",
            Kind::Untyped => "untyped",
            Kind::FreeName => "free-name",
            Kind::Changed => "changed",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Mistake {
    pub kind: Kind,
    /// The words for the student, which do not give the answer away.
    pub message: String,
    /// A term that the student wrote, and the place of the mistake in it.
    pub marked: Option<Box<(Expr, Path)>>,
    /// The right step that is most like the student's, and its result.
    pub nearest: Option<(Redex, Expr)>,
}

impl Mistake {
    pub fn new(kind: Kind, message: impl Into<String>) -> Mistake {
        Mistake { kind, message: message.into(), marked: None, nearest: None }
    }

    pub fn marking(self, term: &Expr, path: &Path) -> Mistake {
        Mistake { marked: Some(Box::new((term.clone(), path.clone()))), ..self }
    }
}
