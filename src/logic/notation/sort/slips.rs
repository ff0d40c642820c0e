//! Warnings about text that reads, but hardly as it was meant.

use super::Sorter;
use super::scope::Meaning;
use crate::logic::matcher::{Phrase, Piece};
use crate::logic::notation::letters::letters_of;
use crate::logic::notation::prelude;
use crate::logic::print::KEYWORDS;
use crate::logic::syntax::{Name, Sort};
use crate::support::source::text::near_miss;
use crate::support::source::{Diagnostic, Span};

/// Only the nearest binders are looked at, so that a deep term costs no more for each of its names.
const NEAREST: usize = 16;

fn letters(name: &Name) -> Vec<&'static str> {
    letters_of(name.as_str()).map(|(_, letter)| letter).collect()
}

impl Sorter<'_> {
    /// `Assume f : A` and `calculs jmse` read as applications, which is hardly what was meant.
    pub fn misspelt_keyword(&self, phrase: Phrase) -> Option<Diagnostic> {
        let [first, second, ..] = phrase.pieces else { return None };
        let (word, _) = first.name().zip(second.name())?;
        let meant =
            near_miss(&word, KEYWORDS).filter(|meant| meant.len() > 4 && self.meaning(word, Sort::Term).is_none())?;
        Some(Diagnostic::at(first.span(), format!("`{word}` is no declaration; did you mean `{meant}`?")))
    }

    /// Tromp's tools read a whole `.lam` file as one term, and others read a term from each line.
    pub fn warn_of_continuation(&mut self, line: Phrase) {
        if self.is_lam_file && !std::mem::replace(&mut self.scope.has_warned_of_continuation, true) {
            let message = "this line is read as a term of its own; if it goes on with the line before, indent it";
            self.warn(Phrase::new(&line.pieces[..1]).span(), message.to_owned());
        }
    }

    /// `mult` is hardly meant as a free name where the prelude has `mul`.
    fn warn_of_near_miss(&mut self, name: Name, span: &Span) {
        let known = self.scope.prelude.into_iter().flatten().map(|definition| definition.name.as_str());
        if let Some(meant) = near_miss(&name, known.filter(|known| known.len() > 2)).filter(|_| name.len() > 3) {
            self.warn(span.clone(), format!("`{name}` is a free name here; the prelude has `{meant}`"));
        }
    }

    pub fn warn_if_late(&mut self, variable: &Piece, sort: Sort) {
        let name = variable.text;
        if self.meaning(name, sort).is_some() {
            self.warn(
                variable.span(),
                format!("`{name}` is declared again; this hides the earlier `{name}` from here on"),
            );
        } else if self.was_used_free(name, sort) {
            self.warn(variable.span(), format!("`{name}` is used before this declaration, and is a free name there"));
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
            && self.calculus.kin().is_some()
            && (is_digits() || prelude::names().any(|known| name == known && known != prelude::NEWER_NAME))
        {
            self.scope.has_hinted = true;
            let meaning = if is_digits() { "reads it as a numeral" } else { "defines it" };
            self.warn(
                span.clone(),
                format!("`{name}` is a free name here; the prelude {meaning}: add --prelude, or `import \"prelude\"`"),
            );
        }
        if is_first
            && sort == Sort::Term
            && self.scope.prelude.is_some()
            && self.document.warnings.len() < super::MOST_WARNINGS
        {
            self.warn_of_near_miss(name, span);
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
        let spells = |(binder, _, of): &(Name, Span, Sort)| {
            let theirs = letters(binder);
            let shared = own.iter().filter(|letter| theirs.contains(letter)).count();
            let others = own.iter().filter(|letter| !theirs.contains(letter) && !is_bound(letter)).count();
            // In `λxy.xyz`, one letter is free.
            *of == sort && shared > 0 && others <= usize::from(shared == theirs.len())
        };
        let binders = &self.scope.long_binders;
        if let Some((bound, place, _)) = binders.iter().rev().take(NEAREST).find(|binder| spells(binder)).cloned() {
            let apart = letters(&bound).join(" ");
            if self.document.warnings.iter().all(|warning| warning.span.as_ref() != Some(&place)) {
                let message = format!(
                    "this binds the one name `{bound}`, so `{name}` is free; for several, write `λ{apart}.` or use --letters"
                );
                self.warn(place, message);
            }
        } else if is_first && own.len() > 1 && own.iter().all(is_bound) {
            let message =
                format!("`{name}` is one free name; for an application, write `{}` or use --letters", own.join(" "));
            self.warn(span.clone(), message);
        }
    }
}
