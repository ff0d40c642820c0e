//! This file gives types to the binders in a term's continuation-and-garbage-passing (CGPS) translation, by the typing
//! rules in §4.2 and §5 of the paper on λJmse. With quantifiers, the type checker of the target calculus cannot infer
//! these types.
//!
//! In the translation's clauses, `g` is the garbage and has the type `⊤`. For a source type `A`, a continuation `k` has
//! the type `¬A*`, the value `m` that it takes has the type `A*`, and a translated term has the type `Ā`.

use super::Machine;
use crate::logic::syntax::build::{not, top};
use crate::logic::syntax::{Depth, Expr, Form, Name};

impl Machine<'_> {
    /// Returns the type of the binder that a clause calls `name`. The binder is built for the source node `owner`,
    /// which lies under `depth` source binders. `binds_owners_variable` is true for the `x` in the translation of
    /// `λx.t`. The result is `None` if the binder gets no annotation.
    pub(super) fn annotation(
        &self,
        name: Name,
        binds_owners_variable: bool,
        owner: &Expr,
        depth: Depth,
    ) -> Option<Expr> {
        // The translation of `ΛX.t` always keeps the annotation that says what `X` ranges over.
        if binds_owners_variable && matches!(owner.form(), Form::TypeLam(_)) {
            return owner.binder_annotation().cloned();
        }
        if !self.is_annotating {
            return None;
        }
        if name == "g" {
            return Some(top());
        }
        // `types.star` computes `A*` from `A`, and `types.bar` computes `Ā`.
        let types = &self.clauses.types;
        // The source node carries its type as an ascription, `(t : A)`.
        let ty = owner.ascriptions().first()?;
        let annotation = match (name.as_str(), owner.form()) {
            ("k", _) => types.star(ty).map(not),
            ("m", _) => types.star(ty),
            // `λx.t` has a type `A → B`, and its translation contains `λw x. w t̄`. So `x` has the type `Ā`, and `w`
            // has `¬B̄`.
            (_, Form::Lam(_)) if binds_owners_variable => types.bar(ty.children().first()?),
            (_, Form::Lam(_)) => types.bar(ty.children().get(1)?).map(not),
            // The translation of a co-term `l : A ⊢ B` is a function that takes a term of the type `Ā`.
            _ => types.bar(ty),
        };
        // The type's de Bruijn indexes refer to source binders, and are renumbered for the binders of the translation.
        Some(self.moved_into_image(depth, &annotation.ok()?))
    }
}
