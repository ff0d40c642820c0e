//! Abbreviations: `def`, `type`, `let`, and the prelude's.

use super::{Sorted, Sorter};
use crate::notation::document::{Definition, Fit};
use crate::notation::surface::{Id, Syn, Variable};
use crate::source::Diagnostic;
use crate::syntax::build::{bound, lam};
use crate::syntax::{Expr, Form, Name, Sort};

/// A definition whose value is being read.
pub struct Defining {
    /// What stands for its own name, if that may be used. No text can spell it.
    pub itself: Option<Name>,
    pub is_recursive: bool,
}

impl Sorter<'_> {
    pub fn declare(&mut self, variable: &Variable, value: Id, sort: Option<Sort>) -> Result<Sort, Diagnostic> {
        if sort.is_none() && self.is_asked(variable, value) {
            return self.declare_asked(variable, value);
        }
        self.warn_if_late(variable, sort.unwrap_or(Sort::Term));
        self.reserve([variable.name]);
        self.definition(variable, value, sort, false)
    }

    pub fn let_in(&mut self, variable: &Variable, value: Id, body: Id, sort: Sort) -> Sorted {
        let defined = self.definition(variable, value, None, true)?;
        let body = self.expr(body, sort);
        self.pop(variable.name, defined);
        body
    }

    /// Reads an abbreviation and puts it in scope.
    fn definition(
        &mut self,
        variable: &Variable,
        value: Id,
        sort: Option<Sort>,
        may_recur: bool,
    ) -> Result<Sort, Diagnostic> {
        let sort = sort.unwrap_or_else(|| if self.is_type(value) { Sort::Type } else { self.sort_of(value) });
        let value = self.value_of(variable, value, sort, may_recur)?;
        self.define(variable.name, sort, value);
        Ok(sort)
    }

    pub fn value_of(&mut self, variable: &Variable, value: Id, sort: Sort, may_recur: bool) -> Sorted {
        let name = variable.name;
        let open = self.scope.defining.entry(name).or_default();
        let itself = (may_recur && sort == Sort::Term).then(|| Name::from(&format!("#{}{name}", open.len())));
        open.push(Defining { itself, is_recursive: false });
        let expr = self.expr(value, sort);
        let is_recursive =
            self.scope.defining.entry(name).or_default().pop().is_some_and(|defining| defining.is_recursive);
        let mut expr = expr?;
        if let Some(itself) = itself.filter(|_| is_recursive) {
            self.note_new(Fit::Good);
            expr = self.through_y(name, itself, &expr);
        }
        if sort == Sort::CoTerm && matches!(self.surface[self.surface.bare(value)], Syn::Row(_)) {
            self.note_new(Fit::Fallback);
        }
        match variable.annotation {
            Some(domain) if sort == Sort::Type => {
                let message = "the domain of an abbreviation is inferred; to state it, annotate its binders, as in `\\X : Prop. A`";
                return Err(self.error(domain, message.to_owned()));
            }
            Some(ty) => expr = self.ascribe(expr, sort, ty)?,
            None => {}
        }
        Ok(expr)
    }

    /// `Y (λf. t)`, for `let f = t` where `t` uses `f`.
    fn through_y(&self, name: Name, itself: Name, value: &Expr) -> Expr {
        let body = value.shift(1).rewrite(|part, depth| (part.form() == Form::Free(itself)).then(|| bound(depth)));
        self.calculus.fixed_point(&lam(name, body))
    }

    /// The prelude's definition of a name, if it is on and has one.
    pub fn in_prelude(&self, name: Name) -> Option<&'static Definition> {
        self.scope.prelude?.iter().find(|definition| definition.name == name)
    }

    /// Lets terms be shown by the prelude's names, where the text uses some. `λx.x` is `I` only among combinators.
    pub fn put_prelude_first(&mut self) {
        let is_combinator = |name: &Name| name.len() == 1;
        let used = &self.scope.used_of_prelude;
        let is_shown =
            |definition: &&Definition| used.iter().any(|name| is_combinator(name) || !is_combinator(&definition.name));
        let shown: Vec<Definition> = self.scope.prelude.into_iter().flatten().filter(is_shown).cloned().collect();
        self.document.items.iter_mut().for_each(|item| item.declared += shown.len());
        self.document.exercises.iter_mut().for_each(|exercise| exercise.declared += shown.len());
        self.document.definitions.splice(0..0, shown);
    }
}
