//! Warnings about text that reads, but hardly as it was meant.

use super::Sorter;
use super::scope::Meaning;
use crate::notation::layout::KEYWORDS;
use crate::notation::parse::letters_of;
use crate::notation::prelude;
use crate::notation::surface::{Id, Syn, Variable};
use crate::source::text::near_miss;
use crate::source::{Diagnostic, Span};
use crate::syntax::{Name, Sort};

/// Only the nearest binders are looked at, so that a deep term costs no more for each of its names.
const NEAREST: usize = 16;

fn letters(name: &Name) -> Vec<&'static str> {
    letters_of(name.as_str()).map(|(_, letter)| letter).collect()
}

impl Sorter<'_> {
    /// `Assume f : A` and `calculs jmse` read as applications, which is hardly what was meant.
    pub fn misspelt_keyword(&self, id: Id) -> Option<Diagnostic> {
        let inner = if let Syn::Ascribed(inner, _) = self.surface[id] { inner } else { id };
        let Syn::Row(row) = &self.surface[inner] else { return None };
        let (Syn::Name(word), Syn::Name(_)) = (&self.surface[row[0]], &self.surface[row[1]]) else { return None };
        let meant =
            near_miss(word, KEYWORDS).filter(|meant| meant.len() > 4 && self.meaning(*word, Sort::Term).is_none())?;
        Some(self.error(row[0], format!("`{word}` is no declaration; did you mean `{meant}`?")))
    }

    pub fn warn_if_late(&mut self, variable: &Variable, sort: Sort) {
        let name = variable.name;
        if self.meaning(name, sort).is_some() {
            self.warn(
                variable.span.clone(),
                format!("`{name}` is declared again; this hides the earlier `{name}` from here on"),
            );
        } else if self.was_used_free(name, sort) {
            self.warn(
                variable.span.clone(),
                format!("`{name}` is used before this declaration, and is a free name there"),
            );
        }
    }

    /// A name with no binder and no declaration. `is_first` says that it has not been used before.
    pub fn warn_of_free_name(&mut self, name: Name, span: &Span, sort: Sort, is_first: bool) {
        if is_first || !self.scope.long_binders.is_empty() {
            self.warn_of_letters(name, span, sort, is_first);
        }
        let is_digits = || name.bytes().all(|byte| byte.is_ascii_digit());
        if is_first
            && sort == Sort::Term
            && !self.scope.has_hinted
            && (is_digits() || prelude::names().any(|known| name == known))
        {
            self.scope.has_hinted = true;
            let meaning = if is_digits() { "reads it as a numeral" } else { "defines it" };
            self.warn(
                span.clone(),
                format!("`{name}` is a free name here; the prelude {meaning}: add --prelude, or `import \"prelude\"`"),
            );
        }
        if is_first && name == "as" {
            let message = "`as` is read as a name here, since the text has a reading in which it is one; to give a type, write `(t : T)`";
            self.warn(span.clone(), message.to_owned());
        }
    }

    /// `λpq.qp` and `λf x.fx` are how a textbook writes `λp q. q p` and `λf x. f x`.
    fn warn_of_letters(&mut self, name: Name, span: &Span, sort: Sort, is_first: bool) {
        let own = letters(&name);
        let is_bound = |letter: &&str| matches!(self.meaning((*letter).into(), sort), Some((_, Meaning::Bound { .. })));
        let spells = |(binder, of): &(Variable, Sort)| {
            let theirs = letters(&binder.name);
            let shared = own.iter().filter(|letter| theirs.contains(letter)).count();
            let others = own.iter().filter(|letter| !theirs.contains(letter) && !is_bound(letter)).count();
            // In `λxy.xyz`, one letter is free.
            *of == sort && shared > 0 && others <= usize::from(shared == theirs.len())
        };
        let binders = &self.scope.long_binders;
        if let Some((binder, _)) = binders.iter().rev().take(NEAREST).find(|binder| spells(binder)).cloned() {
            let (bound, apart) = (binder.name, letters(&binder.name).join(" "));
            if self.document.warnings.iter().all(|warning| warning.span.as_ref() != Some(&binder.span)) {
                let message = format!(
                    "this binds the one name `{bound}`, so `{name}` is free; for several, write `λ{apart}.` or use --letters"
                );
                self.warn(binder.span, message);
            }
        } else if is_first && own.len() > 1 && own.iter().all(is_bound) {
            let message =
                format!("`{name}` is one free name; for an application, write `{}` or use --letters", own.join(" "));
            self.warn(span.clone(), message);
        }
    }
}
