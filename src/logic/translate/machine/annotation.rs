//! The types of the binders of CGPS, from the admissible rules of §4.2 and §5. With quantifiers, the target's checker
//! cannot find them by itself.

use super::Machine;
use crate::logic::syntax::build::{not, top};
use crate::logic::syntax::{Depth, Expr, Form, Name};

impl Machine<'_> {
    /// The type of the binder that a clause calls `name`. `owner` is the source node that the binder is built for, and
    /// lies under `depth` source binders. `is_owners` says that the binder stands for the variable that `owner` binds.
    pub(super) fn annotation(&self, name: Name, is_owners: bool, owner: &Expr, depth: Depth) -> Option<Expr> {
        if is_owners && matches!(owner.form(), Form::TypeLam(_)) {
            return owner.annotation().cloned();
        }
        if !self.is_annotating || name == "g" {
            return self.is_annotating.then(top);
        }
        let types = &self.clauses.types;
        let ty = owner.ascriptions().first()?;
        let annotation = match (name.as_str(), owner.form()) {
            ("k", _) => types.star(ty).map(not),
            ("m", _) => types.star(ty),
            // λx.t has the type A → B, so x is of Ā and w of ¬B̄.
            (_, Form::Lam(_)) if is_owners => types.bar(ty.children().first()?),
            (_, Form::Lam(_)) => types.bar(ty.children().get(1)?).map(not),
            // The binder of a co-term's image takes a term of the co-term's active formula.
            _ => types.bar(ty),
        };
        Some(self.moved(depth, &annotation.ok()?))
    }
}
