//! The mistakes that grading can find in a student's reduction or proof. `docs/exercises.md` explains each kind under
//! its id.

use crate::logic::rewrite::Redex;
use crate::logic::syntax::{Expr, Path};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MistakeKind {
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

impl MistakeKind {
    pub fn id(self) -> &'static str {
        match self {
            MistakeKind::Captured => "captured",
            MistakeKind::WrongRule => "wrong-rule",
            MistakeKind::SeveralSteps => "several-steps",
            MistakeKind::SideCondition => "side-condition",
            MistakeKind::Miscopied => "miscopied",
            MistakeKind::NoChange => "no-change",
            MistakeKind::Backwards => "backwards",
            MistakeKind::NoRedex => "no-redex",
            MistakeKind::WrongOrder => "wrong-order",
            MistakeKind::Renamed => "renamed",
            MistakeKind::Unreachable => "unreachable",
            MistakeKind::NotNormal => "not-normal",
            MistakeKind::Operator => "operator",
            MistakeKind::Unanswered => "unanswered",
            MistakeKind::Untyped => "untyped",
            MistakeKind::FreeName => "free-name",
            MistakeKind::Changed => "changed",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Mistake {
    pub kind: MistakeKind,
    /// The words for the student, which do not give the answer away.
    pub message: String,
    /// A term that the student wrote, and the path of the subexpression to highlight in it.
    pub marked: Option<Box<(Expr, Path)>>,
    /// The right step that is most like the student's, and its result.
    pub nearest: Option<(Redex, Expr)>,
}

impl Mistake {
    pub fn new(kind: MistakeKind, message: impl Into<String>) -> Mistake {
        Mistake { kind, message: message.into(), marked: None, nearest: None }
    }

    /// Adds the place to highlight.
    pub fn highlighting(self, term: &Expr, path: &Path) -> Mistake {
        Mistake { marked: Some(Box::new((term.clone(), path.clone()))), ..self }
    }
}
