//! This file classifies the β-steps by which a translated term follows one step of the source term. The translation
//! gives a `NodeRole` to each node that it builds, and the roles in a redex determine the kind of the step.
//!
//! The *garbage* `G` is a dummy argument that the translation passes beside the continuation.

use crate::logic::syntax::{Expr, Form, NodeRole};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepKind {
    /// A step of `s(G) →⁺ G`, which removes one application of the successor `s` from the garbage.
    Garbage,
    /// The step `(λd. t) G → t`, which discards garbage. The paper writes its redex as `[t; G]`.
    Drop,
    /// A step that does the real work of the source term's step, such as substituting for one of its variables.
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

    /// Classifies a β-redex by the role of the application, and by the role of the abstraction that is applied.
    pub(super) fn of(redex: &Expr) -> StepKind {
        let abstraction = &redex.children()[0];
        match (redex.provenance().role(), abstraction.provenance().role()) {
            // The redex is `s(G)` itself, or the redex inside a successor such as `s = λx. [x; λz. z]`.
            (NodeRole::GarbageUnit | NodeRole::SuccessorBody, _) => StepKind::Garbage,
            (NodeRole::Drop, _) => StepKind::Drop,
            (_, NodeRole::KeyAbstraction) => StepKind::Key,
            // A redex of a type operator can only be the translation of such a redex in the source term.
            _ if redex.form() == Form::TypeOperatorApp => StepKind::Key,
            _ => StepKind::Admin,
        }
    }
}
