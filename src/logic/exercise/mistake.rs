//! The mistakes that grading can find in a student's reduction or proof. `docs/exercises.md` explains each kind under
//! its id.

use crate::logic::rewrite::Redex;
use crate::logic::syntax::{Expr, Path};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MistakeKind {
    /// A variable has come under another binder of its name.
    Captured,
    /// The step is right, but the student has named another rule.
    WrongRule,
    /// Two or more steps are written as one.
    SeveralSteps,
    /// The rule was applied although its side condition fails.
    SideCondition,
    /// The term differs from the nearest right term, and no other kind explains why.
    Miscopied,
    /// A step is claimed, but the term is the same as the one before.
    NoChange,
    /// The step is reversed: the student's new term reduces to the term before it.
    Backwards,
    /// The term has no redex of the claimed rules.
    NoRedex,
    /// The step is right, but the strategy does not take it.
    WrongOrder,
    /// A bound variable has changed its name, but the operator between the two terms does not allow renaming.
    Renamed,
    /// No steps of the claimed kind lead to the term.
    Unreachable,
    /// The term should be normal, but has a step left.
    NotNormal,
    /// The operator between two terms is unknown or not allowed. An operator is a claim such as `=*>`, "reduces to".
    Operator,
    /// A `?` is left, or a part of the question has no answer.
    Unanswered,
    /// The term does not have the type that was asked for.
    Untyped,
    /// A proof or a definition has a free name that was not assumed.
    FreeName,
    /// The student has changed the question.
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
    /// The message for the student, which does not give the answer away.
    pub message: String,
    /// A term that the student wrote, and the path of the subexpression to highlight in it.
    pub highlighted: Option<Box<(Expr, Path)>>,
    /// The right step that is most like the student's, and its result.
    pub nearest: Option<(Redex, Expr)>,
}

impl Mistake {
    pub fn new(kind: MistakeKind, message: impl Into<String>) -> Mistake {
        Mistake { kind, message: message.into(), highlighted: None, nearest: None }
    }

    /// Adds the place to highlight.
    pub fn highlighting(self, term: &Expr, path: &Path) -> Mistake {
        Mistake { highlighted: Some(Box::new((term.clone(), path.clone()))), ..self }
    }

    /// Highlights a redex of a term, and records its step as the nearest right step.
    pub fn at_redex(self, term: &Expr, redex: &Redex) -> Mistake {
        Mistake { nearest: Some((redex.clone(), redex.contract(term))), ..self }.highlighting(term, &redex.path)
    }
}
