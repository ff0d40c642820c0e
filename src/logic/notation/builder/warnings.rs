//! Warnings about text that parses, but probably not as it was meant. For example, `λxy. x` binds the one name `xy`.

use super::TreeBuilder;
use super::scope::Meaning;
use crate::logic::matcher::{Phrase, TokenTree};
use crate::logic::notation::letters::letters_of;
use crate::logic::notation::parsed_item::misspelt_keyword_error;
use crate::logic::notation::prelude_names::{self, Z_COMBINATOR};
use crate::logic::notation::surface::MOST_WARNINGS;
use crate::logic::print::DECLARATION_KEYWORDS;
use crate::logic::syntax::{Name, Sort};
use crate::support::source::text::near_miss;
use crate::support::source::{Diagnostic, Span};

/// A free name is compared with only this many of the nearest binders. Otherwise the check would take quadratic time in
/// a deep term.
const MOST_BINDERS_EXAMINED: usize = 16;

fn letters(name: &Name) -> Vec<&'static str> {
    letters_of(name.as_str()).map(|(_, letter)| letter).collect()
}

impl TreeBuilder<'_> {
    /// The diagnostic for a line such as `Assume f : A` or `calculs jmse`, which parses as an application but was
    /// probably meant as a declaration.
    pub fn misspelt_keyword(&self, phrase: Phrase) -> Option<Diagnostic> {
        let [first, second, ..] = phrase.trees else { return None };
        let (word, _) = first.name().zip(second.name())?;
        // The short keywords `def` and `type` are too close to many ordinary names.
        let meant = near_miss(&word, DECLARATION_KEYWORDS)
            .filter(|meant| meant.len() > 4 && self.meaning(word, Sort::Term).is_none())?;
        Some(misspelt_keyword_error(first, meant))
    }

    /// Warns once that a line of a `.lam` file is parsed as a separate term. The tools that use such files disagree:
    /// John Tromp's take the whole file as one term, and others take a term from each line.
    pub fn warn_of_continuation(&mut self, line: Phrase) {
        if self.is_lam_file && !std::mem::replace(&mut self.scope.has_warned_of_continuation, true) {
            let message = "this line is read as a term of its own; if it goes on with the line before, indent it";
            self.warn(Phrase::new(&line.trees[..1]).span(), message.to_owned());
        }
    }

    /// Warns of a free name such as `mult`, which is probably a misspelling of the prelude's `mul`.
    fn warn_of_near_miss(&mut self, name: Name, span: &Span) {
        let known = self.scope.prelude.into_iter().flatten().map(|definition| definition.name.as_str());
        if let Some(meant) = near_miss(&name, known.filter(|known| known.len() > 2)).filter(|_| name.len() > 3) {
            self.warn(span.clone(), format!("`{name}` is a free name here; the prelude has `{meant}`"));
        }
    }

    /// Warns if a declaration comes after another declaration of its name, or after a use of the name.
    pub fn warn_if_late(&mut self, variable: &TokenTree, sort: Sort) {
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

    /// Warns of the likely mistakes in a name that has no binder and no declaration.
    pub fn warn_of_free_name(&mut self, name: Name, span: &Span, sort: Sort, is_first_use: bool) {
        // `long_binders` lists the binders in scope whose names have several letters, such as the `xy` of `λxy. x`.
        if is_first_use || !self.scope.long_binders.is_empty() {
            self.warn_of_joined_names(name, span, sort, is_first_use);
        }
        let is_digits = || name.bytes().all(|byte| byte.is_ascii_digit());
        // A free `Z` may well be meant as a variable, as in `n S Z`, so the prelude's `Z` is not suggested.
        let is_in_prelude = || prelude_names::names().any(|known| name == known && known != Z_COMBINATOR);
        // The prelude of built-in definitions exists only for a calculus with a spectrum base, that is, one that has
        // or extends the syntax of λ, λJ, λJm, λJms, λJmse or λ̄μμ̃.
        let may_suggest_prelude = || !self.scope.has_suggested_prelude && self.calculus.spectrum_base().is_some();
        if is_first_use && sort == Sort::Term && may_suggest_prelude() && (is_digits() || is_in_prelude()) {
            self.scope.has_suggested_prelude = true;
            let meaning = if is_digits() { "reads it as a numeral" } else { "defines it" };
            self.warn(
                span.clone(),
                format!("`{name}` is a free name here; the prelude {meaning}: add --prelude, or `import \"prelude\"`"),
            );
        }
        if is_first_use
            && sort == Sort::Term
            && self.scope.prelude.is_some()
            && self.parsed_file.warnings.len() < MOST_WARNINGS
        {
            self.warn_of_near_miss(name, span);
        }
        // `t as T` is accepted for `(t : T)`, but only if the text does not parse with `as` as a name.
        if is_first_use && name == "as" {
            let message = "`as` is read as a name here, since the text has a reading in which it is one; to give a type, write `(t : T)`";
            self.warn(span.clone(), message.to_owned());
        }
    }

    /// Warns of a name that was probably meant as several one-letter names. A textbook writes `λp q. q p` as `λpq.qp`,
    /// and `λf x. f x` as `λf x.fx`.
    fn warn_of_joined_names(&mut self, name: Name, span: &Span, sort: Sort, is_first_use: bool) {
        let name_letters = letters(&name);
        let is_bound = |letter: &&str| matches!(self.meaning((*letter).into(), sort), Some((_, Meaning::Bound { .. })));
        let shares_letters = |(binder, _, binder_sort): &(Name, Span, Sort)| {
            let binder_letters = letters(binder);
            let shared_count = name_letters.iter().filter(|letter| binder_letters.contains(letter)).count();
            let free_letter_count =
                name_letters.iter().filter(|letter| !binder_letters.contains(letter) && !is_bound(letter)).count();
            // If the name has all the letters of the binder, one more letter may be free, as `z` is in `λxy.xyz`.
            let most_free_letters = if shared_count == binder_letters.len() { 1 } else { 0 };
            *binder_sort == sort && shared_count > 0 && free_letter_count <= most_free_letters
        };
        let binders = &self.scope.long_binders;
        if let Some((bound, binder_span, _)) =
            binders.iter().rev().take(MOST_BINDERS_EXAMINED).find(|binder| shares_letters(binder)).cloned()
        {
            let spaced_letters = letters(&bound).join(" ");
            if self.parsed_file.warnings.iter().all(|warning| warning.span.as_ref() != Some(&binder_span)) {
                let message = format!(
                    "this binds the one name `{bound}`, so `{name}` is free; for several, write `λ{spaced_letters}.` or use --letters"
                );
                self.warn(binder_span, message);
            }
        } else if is_first_use && name_letters.len() > 1 && name_letters.iter().all(is_bound) {
            let message = format!(
                "`{name}` is one free name; for an application, write `{}` or use --letters",
                name_letters.join(" ")
            );
            self.warn(span.clone(), message);
        }
    }
}
