//! This file defines a translation, and lists the built-in ones.
//!
//! A translation is written in a theory file as *clauses*, which are equations such as `(x : G, K) = x s(G) K`. It may
//! have clauses for several source calculi. A *loaded* translation comes from a user's theory file. A *map* is a
//! built-in translation that carries terms between the calculi, such as the embedding of λ in λJ.

use super::unknown_name::UnknownName;
use crate::logic::calculus::{Calculus, JMSE, LAMBDA, LAMBDA_W, LMMT, signatures};
use crate::logic::notation::{LookUpError, find_calculus};
use crate::logic::signature::Signature;
use crate::logic::syntax::Expr;
use crate::logic::theory::{Clauses, Section, SpannedName, TranslationPart, sections};
use crate::support::source::Diagnostic;
use std::sync::OnceLock;

#[derive(Debug)]
pub struct Translation {
    pub id: &'static str,
    /// The name that the screen shows.
    pub name: &'static str,
    /// Whether the translation passes garbage, a dummy argument `G`, beside the continuation `K`.
    pub has_garbage: bool,
    /// The text of a built-in translation's theory, which is parsed when it is first needed. It is empty for a loaded
    /// translation.
    pub text: &'static str,
    theory: OnceLock<Theory>,
}

/// What a translation's section of a theory file says.
#[derive(Debug)]
struct Theory {
    /// The groups of clauses that the translation's own section of the theory file has, followed by the inherited
    /// groups.
    parts: Vec<TranslationPart>,
    /// The calculi that have clauses, each with its clauses once they are parsed. The calculus that the translation was
    /// written for comes first.
    sources: Vec<(&'static Calculus, OnceLock<Clauses>)>,
    /// The target calculus. `None` stands for the λ-calculus, with the same quantifiers as the source calculus.
    target: Option<&'static Calculus>,
    /// The translation whose clauses this one inherits, if there is one.
    extended: Option<&'static Translation>,
}

impl PartialEq for Translation {
    fn eq(&self, other: &Translation) -> bool {
        self.id == other.id
    }
}

/// Defines a static for each built-in translation, from its id and its name, and lists them all in `BUILT_IN`.
macro_rules! built_in {
    ($($constant:ident = $id:literal, $name:literal, garbage: $has_garbage:literal;)*) => {
        $(pub static $constant: Translation = Translation {
            id: $id,
            name: $name,
            has_garbage: $has_garbage,
            text: include_str!(concat!("../../theories/", $id, ".theory")),
            theory: OnceLock::new(),
        };)*
        static BUILT_IN: &[&Translation] = &[$(&$constant),*];
    };
}

built_in! {
    CGPS = "cgps", "CGPS", garbage: true;
    CPS = "cps", "CPS", garbage: false;
    CGPS_LEAN = "cgps-lean", "CGPS-lean", garbage: true;
    CPS_SIMPLE = "cps-simple", "CPS-simple", garbage: false;
    CPS_SWAPPED = "cps-swapped", "CPS-swapped", garbage: false;
    CGPS_SIMPLE = "cgps-simple", "CGPS-simple", garbage: true;
    CLASSICAL = "classical", "classical", garbage: false;
    NO_VARIABLE = "cgps-no-variable", "cgps-no-variable", garbage: true;
    NO_BRACES = "cgps-no-braces", "cgps-no-braces", garbage: true;
    PLOTKIN_NAME = "plotkin-name", "plotkin-name", garbage: false;
    PLOTKIN_VALUE = "plotkin-value", "plotkin-value", garbage: false;
    EMBED_J = "embed-j", "J", garbage: false;
    EMBED_M = "embed-m", "m", garbage: false;
    EMBED_S = "embed-s", "s", garbage: false;
    EMBED_E = "embed-e", "e", garbage: false;
    CIRCLE = "circle", "°", garbage: false;
    DAGGER = "dagger", "†", garbage: false;
    MU_NORMAL = "mu-normal", "μ-normal", garbage: false;
    EMBED_SUMS = "embed-sums", "embed-sums", garbage: false;
}

/// The maps between calculi. A loaded translation may reuse the id of a map and hide it, because theories in older
/// session files were written before these ids were taken.
static MAPS: [&Translation; 8] = [&EMBED_J, &EMBED_M, &EMBED_S, &EMBED_E, &CIRCLE, &DAGGER, &MU_NORMAL, &EMBED_SUMS];

/// The six translations of the paper that defines λJmse.
pub static PAPER_TRANSLATIONS: [&Translation; 6] = [&CGPS, &CPS, &CGPS_LEAN, &CPS_SIMPLE, &CPS_SWAPPED, &CGPS_SIMPLE];

/// A function that looks up an id that a theory mentions. If the look-up fails, the error is reported where the id is
/// written.
pub type Finder<'a, T, E> = &'a dyn Fn(&str) -> Result<&'static T, E>;

impl Theory {
    /// Reads a section that starts with a heading such as `translation mine from jmse`. It finds the source calculi,
    /// the target and the inherited clauses, and leaves the clauses unparsed.
    fn read(
        section: &Section,
        calculi: Finder<Calculus, LookUpError>,
        translations: Finder<Translation, UnknownName>,
    ) -> Result<Theory, Diagnostic> {
        let heading = &section.heading;
        let id = &section.heading.id;
        // The base is the source calculus or, for an extension, the translation that is extended.
        let base = heading.base.as_ref().ok_or_else(|| {
            Diagnostic::at(
                id.span.clone(),
                format!("say what it translates, as in `translation {} from jmse`", id.name),
            )
        })?;
        let look_up_source = |id: &SpannedName| match id.look_up(calculi)? {
            target if target.is_lambda_with_quantifiers() => {
                Err(Diagnostic::at(id.span.clone(), format!("{} is only a target of translations", target.id)))
            }
            source => Ok(source),
        };
        let extended = heading.is_extension.then(|| base.look_up(translations)).transpose()?;
        let named_target = heading.target.as_ref().map(|id| id.look_up(calculi)).transpose()?;
        // A heading with `to lambda` is treated as one without a target. An extension inherits its target.
        let target =
            named_target.filter(|target| !std::ptr::eq(*target, &LAMBDA)).or(extended.and_then(Translation::target));
        let (mut sources, inherited): (Vec<&'static Calculus>, &[TranslationPart]) = match extended {
            // An extension of a built-in translation does not inherit the calculi that were added in later versions,
            // which are those that `may_be_shadowed`. An older session file may hold such an extension, and its clauses
            // need not parse in those calculi.
            Some(base) if !base.text.is_empty() && !base.is_built_in_map() => {
                (base.sources().filter(|source| !source.may_be_shadowed()).collect(), &base.theory().parts)
            }
            Some(base) => (base.sources().collect(), &base.theory().parts),
            // If the heading names a target, any calculus may be the source, even one that is usually only a target.
            None if target.is_some() => (vec![base.look_up(calculi)?], &[]),
            None => (vec![look_up_source(base)?], &[]),
        };
        // If the section lists its source calculi in an `only` line, that list replaces the sources found above.
        let listed_sources: Vec<&Calculus> = section.only().map(look_up_source).collect::<Result<_, _>>()?;
        if !listed_sources.is_empty() {
            sources = listed_sources;
        }
        // A calculus that has its own group of clauses in the section is a source too. Its name table says which sort
        // each metavariable has.
        let mut name_tables = vec![&sources[0].definition().name_table];
        for id in section.sources() {
            let source = look_up_source(id)?;
            name_tables.push(&source.definition().name_table);
            if sources.iter().all(|known| known.signature() != source.signature()) {
                sources.push(source);
            }
        }
        let mut parts = section.parts(&name_tables);
        let first_inherited_index = parts.len();
        parts.extend_from_slice(inherited);
        // An error in an inherited clause is reported at the id of the inheriting translation.
        parts[first_inherited_index..].iter_mut().for_each(|part| part.inheriting_heading = Some(id.span.clone()));
        let sources = sources.into_iter().map(|source| (source, OnceLock::new())).collect();
        Ok(Theory { parts, sources, target, extended })
    }

    /// Parses the clauses for one source calculus. If a clause uses a form that this calculus lacks, the signatures in
    /// `others` let the error message name that form.
    fn clauses_for(&self, source: &Calculus, others: &[&'static Signature]) -> Result<Clauses, Diagnostic> {
        // Clauses into the λ-calculus are parsed with the syntax of λω, which includes quantifiers and type operators.
        let target = self.target.unwrap_or(&LAMBDA_W).signature();
        Clauses::of(&self.parts, &source.definition().name_table, target, self.target.is_some(), others)
    }
}

impl Translation {
    /// The built-in translations, starting with the six of the paper.
    pub fn built_in() -> impl Iterator<Item = &'static Translation> {
        BUILT_IN.iter().copied()
    }

    pub fn maps() -> impl Iterator<Item = &'static Translation> {
        MAPS.into_iter()
    }

    pub fn is_built_in_map(&self) -> bool {
        MAPS.iter().any(|map| std::ptr::eq(*map, self))
    }

    /// The target calculus, or `None` if the target is the λ-calculus.
    pub fn target(&self) -> Option<&'static Calculus> {
        self.theory().target
    }

    pub fn named(name: &str) -> Result<&'static Translation, UnknownName> {
        Translation::among(&[], name)
    }

    /// Finds a translation by its id among the built-in and the loaded ones. A loaded translation hides a built-in
    /// translation with the same id.
    pub fn among(loaded: &[&'static Translation], name: &str) -> Result<&'static Translation, UnknownName> {
        let all = || Translation::built_in().chain(loaded.iter().copied());
        all().filter(|translation| translation.id.eq_ignore_ascii_case(name)).last().ok_or_else(|| {
            UnknownName::Translation { name: name.to_owned(), known: all().map(|translation| translation.id).collect() }
        })
    }

    /// Parses a user's translation. The clauses for all source calculi are parsed now, so that an error is reported
    /// when the file is loaded.
    pub fn read(
        section: &Section,
        calculi: Finder<Calculus, LookUpError>,
        translations: Finder<Translation, UnknownName>,
    ) -> Result<Translation, Diagnostic> {
        let theory = Theory::read(section, calculi, translations)?;
        let mut has_garbage = false;
        for (source, parsed_clauses) in &theory.sources {
            let clauses = theory.clauses_for(source, &signatures())?;
            // A unit is an application `s(G)` that adds to the garbage.
            has_garbage |= parsed_clauses.get_or_init(|| clauses).has_units;
        }
        let id = section.heading.id.name.as_str();
        Ok(Translation { id, name: id, has_garbage, text: "", theory: theory.into() })
    }

    fn theory(&self) -> &Theory {
        let read = || Theory::read(&sections(self.text)?[0], &find_calculus, &Translation::named);
        self.theory.get_or_init(|| read().expect("a test reads each built-in theory"))
    }

    /// Returns this translation if it is built in, and otherwise the nearest built-in translation that it extends.
    pub fn built_in_ancestor(&self) -> Option<&Translation> {
        if self.text.is_empty() { self.theory().extended?.built_in_ancestor() } else { Some(self) }
    }

    /// Whether this is CGPS or CPS, the two translations for which §4.2 of the paper proves simulation.
    pub fn has_proof(&self) -> bool {
        [&CGPS, &CPS].contains(&self)
    }

    /// Whether this is one of the six translations of the paper.
    pub fn is_from_paper(&self) -> bool {
        PAPER_TRANSLATIONS.contains(&self)
    }

    /// The calculi that the translation has clauses for, starting with the one that it was written for.
    pub fn sources(&self) -> impl Iterator<Item = &'static Calculus> {
        self.theory().sources.iter().map(|(source, _)| *source)
    }

    /// The clauses for a calculus. Two calculi with the same syntax have the same clauses.
    pub fn clauses(&self, calculus: &Calculus) -> Option<&Clauses> {
        let theory = self.theory();
        let (source, clauses) = theory.sources.iter().find(|(source, _)| source.signature() == calculus.signature())?;
        Some(clauses.get_or_init(|| theory.clauses_for(source, &[]).expect("a test reads each built-in theory")))
    }

    pub(super) fn has_clauses(&self, calculus: &Calculus) -> bool {
        self.sources().any(|source| source.signature() == calculus.signature())
    }

    /// Whether the translation applies to a calculus. A translation of λJmse that is not a map also applies to λ̄μμ̃,
    /// whose intuitionistic terms can be converted to λJmse.
    pub fn covers(&self, calculus: &Calculus) -> bool {
        let applies_through_jmse =
            || calculus.has_forms_of(&LMMT) && self.has_clauses(&JMSE) && !self.is_built_in_map();
        self.has_clauses(calculus) || applies_through_jmse()
    }

    /// Returns the clauses for the source calculus that has the richest language of types.
    fn clauses_with_most_types(&self) -> Option<&Clauses> {
        self.clauses(self.sources().reduce(|one, other| if other.level() > one.level() { other } else { one })?)
    }

    /// Returns `Ā`, the type of the translation of a term of type `A`, or `A` itself if no clause matches.
    pub fn bar(&self, a: &Expr) -> Expr {
        self.clauses_with_most_types().and_then(|clauses| clauses.types.bar(a).ok()).unwrap_or_else(|| a.clone())
    }

    /// Returns `A*`, the type of the value that a continuation for `A` takes, or `A` itself if no clause matches.
    pub fn star(&self, a: &Expr) -> Expr {
        self.clauses_with_most_types().and_then(|clauses| clauses.types.star(a).ok()).unwrap_or_else(|| a.clone())
    }
}
