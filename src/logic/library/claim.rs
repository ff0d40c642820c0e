//! This file ties each claim of a theory file to the calculus and the translation that it is about.
//!
//! A *claim* is a statement that `cutstep verify` tests, such as `claim simulation: t =1> u => [[t]] =+> [[u]]`. There
//! `[[t]]` is the *image* of `t` under the claim's own translation. A claim may also name another translation, as in
//! `cps[[t]]`. The *target* is the calculus that the images belong to.

use super::Library;
use crate::logic::calculus::{Calculus, LAMBDA};
use crate::logic::syntax::Name;
use crate::logic::theory::claim::{Formula, Language};
use crate::logic::theory::{LineTokens, Section, SectionKind, SpannedName};
use crate::logic::translate::{Successor, Translation, Translator};
use crate::support::source::Diagnostic;

/// A claim as its file has it. The claim is kept as tokens, because it can be parsed for several calculi.
#[derive(Clone, Debug)]
pub struct WrittenClaim {
    pub name: SpannedName,
    /// The name of the file that has the claim.
    pub file: String,
    /// The calculus that the claim is about. For a claim about a translation, this is the translation's source
    /// calculus.
    pub calculus: &'static Calculus,
    pub translation: Option<&'static Translation>,
    body: LineTokens,
}

/// A claim that has been parsed for one calculus.
pub struct ReadClaim {
    pub name: Name,
    pub formula: Formula,
    /// The claim's own translation, if the claim speaks of it.
    pub translator: Option<Translator>,
    /// The other translations that the claim names.
    pub others: Vec<(SpannedName, Translator)>,
    /// The calculus that all the images in the claim belong to.
    pub target: &'static Calculus,
}

fn language(calculus: &'static Calculus) -> Language {
    Language { name_table: &calculus.definition().name_table, rules: calculus.rules() }
}

impl WrittenClaim {
    /// Parses the claim for a calculus and a translation. These two may differ from those that the claim was written
    /// for. `successor` says which λ-term the translation uses for the `s` in its clauses.
    pub fn read(
        &self,
        library: &Library,
        calculus: &'static Calculus,
        translation: Option<&'static Translation>,
        successor: Successor,
    ) -> Result<ReadClaim, Diagnostic> {
        let translation = translation.or(self.translation).unwrap_or(library.usual_translation(calculus));
        let main_translator = Translator::new(translation, successor, calculus);
        let parse_with_target =
            |target: &'static Calculus| Formula::read(&self.body, language(calculus), language(target));
        // The translation may not apply to this calculus. That error is reported below, if the claim needs it.
        let mut target = main_translator.as_ref().map_or(&LAMBDA, |translator| translator.target());
        let mut formula = parse_with_target(target)?;
        let named_translator = |id: &SpannedName| {
            let translation = id.look_up(|id| library.translation(id))?;
            let translator = Translator::new(translation, successor, calculus);
            Ok((id.clone(), translator.map_err(|error| id.error(error.to_string()))?))
        };
        let others: Vec<(SpannedName, Translator)> =
            formula.translations.iter().map(named_translator).collect::<Result<_, _>>()?;
        // `needs_translation` says that the claim uses the translation under test, as `[[t]]` does. Otherwise the first
        // translation that the claim names decides the target.
        if !formula.needs_translation
            && let Some((_, first)) = others.first()
        {
            target = first.target();
            formula = parse_with_target(target)?;
        }
        if let Some((id, other)) = others.iter().find(|(_, other)| !other.target().has_forms_of(target)) {
            let why = format!(
                "`{}` goes to {}, and the other images of this claim are of {}",
                id.name,
                other.target().id,
                target.id
            );
            return Err(id.error(why));
        }
        let translator = if formula.needs_translation {
            Some(main_translator.map_err(|error| self.name.error(format!("this claim needs an image: {error}")))?)
        } else {
            None
        };
        Ok(ReadClaim { name: self.name.name, formula, translator, others, target })
    }
}

impl Library {
    pub fn claim(&self, name: &str) -> Option<&WrittenClaim> {
        self.claims.iter().find(|claim| claim.name.name == name)
    }

    /// Adds the claims of a section. Each is parsed once here, so that its errors are reported when the file is loaded.
    pub(super) fn add_claims(&mut self, section: &Section, file: &str) -> Result<(), Diagnostic> {
        let id = &section.heading.id;
        // The id may name both a calculus and a translation. The calculus is meant unless the section defines the
        // translation.
        let is_translation = section.heading.kind == SectionKind::Translation || self.calculus(&id.name).is_err();
        let (calculus, translation) = match (self.calculus(&id.name), self.translation(&id.name)) {
            (_, Ok(translation)) if is_translation && let Some(source) = translation.sources().next() => {
                (source, Some(translation))
            }
            (Ok(calculus), _) => (calculus, None),
            _ => return Err(id.error(format!("there is no calculus and no translation `{}`", id.name))),
        };
        for (name, body) in &section.claims {
            if self.claim(&name.name).is_some() {
                return Err(name.error(format!("there is a claim `{}` already; choose another name", name.name)));
            }
            let claim =
                WrittenClaim { name: name.clone(), file: file.to_owned(), calculus, translation, body: body.clone() };
            claim.read(self, calculus, None, Successor::default())?;
            self.claims.push(claim);
        }
        Ok(())
    }
}
