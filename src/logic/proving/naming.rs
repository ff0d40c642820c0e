//! Gives readable names to the binders of a generated proof. The name follows from what is bound: `f` for a function,
//! `x` for any other term, `a` for a co-variable and `X` for a type.

use super::PartialProof;
use crate::logic::syntax::{Expr, Form, Name, NameSet, Path, Sort, TypingProblem};
use crate::logic::typing::Derivation;
use crate::support::limit::with_stack_guard;

/// A subexpression with more nodes than this is not renamed. The printer still avoids capture there, by adding numbers
/// to names.
const LARGEST_NAMED: usize = 5_000;

fn initials_for(sort: Sort, ty: Option<&Expr>) -> &'static [&'static str] {
    match sort {
        Sort::Type => &["X", "Y", "Z"],
        Sort::CoTerm => &["a", "b", "d"],
        Sort::Term | Sort::Command if ty.is_some_and(|ty| ty.form() == Form::Arrow) => &["f", "g", "h"],
        Sort::Term | Sort::Command => &["x", "y", "z", "w"],
    }
}

struct BinderNamer<'a> {
    derivation: &'a Derivation,
    /// Whether a name is unavailable because it is a keyword, is assumed, or is free in the term.
    is_taken: &'a dyn Fn(Name) -> bool,
    /// The names of the binders around the node that is being renamed.
    scope: Vec<Name>,
}

impl BinderNamer<'_> {
    /// Returns the first unused name of a series such as `f`, `g`, `h`, `f1`, `g1`, …
    fn fresh_name(&self, initials: &[&str]) -> Name {
        let numbers = std::iter::once(String::new()).chain((1..).map(|number: usize| number.to_string()));
        let mut names =
            numbers.flat_map(|number| initials.iter().map(move |initial| Name::from(format!("{initial}{number}"))));
        names.find(|name| !self.scope.contains(name) && !(self.is_taken)(*name)).unwrap_or_default()
    }

    /// Renames the binders of `expr`, whose pre-order position in the whole term is `position`. A subexpression that
    /// equals `kept` is left as it is.
    fn renamed(&mut self, expr: &Expr, position: usize, kept: &Option<Expr>) -> Expr {
        if kept.as_ref() == Some(expr) {
            return expr.clone();
        }
        let outer_binder_count = self.scope.len();
        let mut binder_types = self.derivation.binders_at(position).iter();
        let form = expr.form().map_binder_names(|_, sort| {
            self.scope.push(self.fresh_name(initials_for(sort, binder_types.next())));
            self.scope[self.scope.len() - 1]
        });
        let rename_child = |index: usize, child: &Expr| {
            let child_position = position + expr.position(&[index as _]);
            self.renamed(child, child_position, kept)
        };
        let renamed =
            with_stack_guard(|| expr.rebuilt(form, expr.annotations().cloned(), expr.provenance(), rename_child));
        self.scope.truncate(outer_binder_count);
        renamed
    }
}

impl PartialProof {
    /// Returns the whole term with all its binders renamed.
    pub fn with_names_by_type(&self) -> Expr {
        self.clone().with_binders_renamed_at(&Path::default(), None).problem().expr.clone()
    }

    /// Renames the binders in the subexpression at `path`. `kept` is the value of a user's definition that occurs
    /// there. The binders inside `kept` are not renamed.
    pub(super) fn with_binders_renamed_at(self, path: &Path, kept: Option<&Expr>) -> PartialProof {
        let whole = &self.problem().expr;
        let Some(part) = whole.at(path).filter(|part| part.size() <= LARGEST_NAMED) else { return self };
        let assumed_names = self.typing.context.iter().map(|(name, _)| *name);
        let taken: NameSet = assumed_names.chain(whole.free_names()).collect();
        let is_taken = |name: Name| taken.contains(&name) || self.calculus.signature().is_keyword(name);
        let mut namer =
            BinderNamer { derivation: &self.typing.derivation, is_taken: &is_taken, scope: whole.scope_at(path) };
        let renamed = whole.replace(path, namer.renamed(part, whole.position(path), &kept.cloned()));
        let problem = TypingProblem { expr: renamed, ..self.problem().clone() };
        // The renamed term is type-checked again. If that fails, the proof keeps its old names.
        PartialProof::checked_without_renaming(self.calculus, &problem).unwrap_or(self)
    }
}
