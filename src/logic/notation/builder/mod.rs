//! Building the syntax trees of a text in one calculus. This is the last stage of parsing.
//!
//! The text has been split into items (declarations, exercises and expressions), and its brackets have been paired. The
//! [`TreeBuilder`] gives each [`Phrase`], a slice of an item, its sort (term, co-term, command or type), finds the
//! phrase's constructor, and resolves its names.

mod advice;
mod agenda;
mod applications;
mod binders;
mod declarations;
mod definitions;
mod expressions;
mod form_errors;
mod items;
mod resolve;
mod scope;
mod sheet;
mod types;
mod warnings;

use super::imported::Imports;
use super::parsed_file::{Definition, ParsedFile, Plausibility};
use super::parsed_item::ItemParser;
use super::read_options::GradingOptions;
use super::surface::{MOST_WARNINGS, Surface};
use crate::logic::calculus::{Calculus, PAPER_CALCULI};
use crate::logic::matcher::{FormMatcher, Phrase, TokenForest};
use crate::logic::syntax::{Assumptions, Expr, Name, Sort};
use crate::support::source::text::shorten;
use crate::support::source::{Diagnostic, Source, Span};
use scope::Scope;

pub use items::{build_expression, build_parsed_file};

type ExprResult = Result<Expr, Diagnostic>;

/// The places in which a `?` is parsed as a goal, which is a part of a term that is yet to be found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goals {
    /// A `?` is a goal only in a proof. This is for a text that is to be graded, where a `?` in a reduction or a
    /// definition means that the answer is missing.
    OnlyInProofs,
    /// A `?` is a goal in any term. A `?` that is a whole proof still means that the answer is missing.
    InAnyTerm,
    /// A `?` is a goal in any term, and also where it is the whole proof, as in `prove NAME : A = ?`.
    InAnyTermOrWholeProof,
}

/// A text that has been split into items, with what it imports.
#[derive(Clone, Copy)]
pub struct BuildInput<'a> {
    /// The items of the text, with their brackets paired.
    pub surface: &'a Surface,
    pub source: &'a Source,
    pub imports: &'a Imports,
    /// An item that does not parse is skipped, and its error is kept in [`ParsedFile::parse_errors`].
    pub keeps_going: bool,
    /// The text comes from an old recorded session, and is parsed by the rules of that time. See
    /// [`ReadOptions`](super::ReadOptions).
    pub is_from_old_session: bool,
    pub grading: GradingOptions<'a>,
    pub goals: Goals,
}

impl<'a> BuildInput<'a> {
    /// The input for a text that is not to be graded, and whose first error ends the parsing.
    pub fn new(surface: &'a Surface, source: &'a Source, imports: &'a Imports) -> BuildInput<'a> {
        let grading = GradingOptions::default();
        BuildInput {
            surface,
            source,
            imports,
            keeps_going: false,
            is_from_old_session: false,
            grading,
            goals: Goals::InAnyTerm,
        }
    }
}

/// The state of building the trees of one text in one calculus.
struct TreeBuilder<'a> {
    calculus: &'static Calculus,
    /// The parser of the current text, which is the main text or an imported one.
    parser: ItemParser<'a>,
    /// The current text is a `.lam` file, the format of some other λ-calculus tools.
    is_lam_file: bool,
    is_from_old_session: bool,
    goals: Goals,
    /// The term that is being parsed is the proof of a `prove` exercise.
    is_in_proof: bool,
    /// Some goal has been read. Until then, no item needs to be searched for goals.
    has_goals: bool,
    scope: Scope,
    grading: GradingOptions<'a>,
    /// The declarations of the sheet (the teacher's file of exercises) that the current item may use.
    sheet_definitions: &'a [Definition],
    /// All the assumptions that have been read so far.
    assumptions: Assumptions,
    /// Each `assume` in order, with whether its name is a term or a type.
    assumed: Vec<(Name, Sort, Expr)>,
    /// The number of nodes in all the numerals that have been read.
    numeral_node_count: usize,
    /// The result so far.
    parsed_file: ParsedFile,
}

impl<'a> TreeBuilder<'a> {
    fn new(
        calculus: &'static Calculus,
        prelude: Option<&'static [Definition]>,
        input: BuildInput<'a>,
    ) -> TreeBuilder<'a> {
        let BuildInput { surface, source, is_from_old_session, grading, goals, .. } = input;
        TreeBuilder {
            calculus,
            parser: ItemParser { surface, source: &source.text },
            is_lam_file: false,
            is_from_old_session,
            goals,
            is_in_proof: false,
            has_goals: false,
            scope: Scope::new(prelude),
            grading,
            sheet_definitions: &[],
            assumptions: Assumptions::default(),
            assumed: Vec::new(),
            numeral_node_count: 0,
            parsed_file: ParsedFile::empty(calculus),
        }
    }

    /// Makes the builder read from another text, which is the main text or an imported one.
    fn switch_to_text(&mut self, surface: &'a Surface, source: &'a Source) {
        self.parser = ItemParser { surface, source: &source.text };
        self.is_lam_file = source.has_extension("lam");
    }

    fn forest(&self) -> &'a TokenForest {
        &self.parser.surface.forest
    }

    #[inline]
    fn matcher(&self) -> FormMatcher<'a, '_> {
        FormMatcher { signature: self.calculus.signature(), forest: self.forest(), vocabulary: self }
    }

    /// Records that the text uses syntax that earlier releases of cutstep lacked. `plausibility` says how likely it is
    /// that a text with that syntax was meant for this calculus.
    fn note_new_syntax(&mut self, plausibility: Plausibility) {
        self.parsed_file.has_new_syntax = true;
        // A greater `Plausibility` is a less likely one, so `max` keeps the worst.
        self.parsed_file.plausibility = self.parsed_file.plausibility.max(plausibility);
    }

    /// The user's text at a span, shortened for a message.
    fn quote(&self, span: Span) -> String {
        let words: Vec<&str> = self.parser.source.get(span).unwrap_or_default().split_whitespace().take(40).collect();
        shorten(&words.join(" "), 40)
    }

    /// The user's text of a phrase, shortened for a message.
    fn text(&self, phrase: Phrase) -> String {
        self.quote(phrase.span())
    }

    fn warn(&mut self, span: Span, message: String) {
        if self.parsed_file.warnings.len() < MOST_WARNINGS {
            self.parsed_file.warnings.push(Diagnostic::warning(span, message));
        }
    }

    /// Lists the calculi of the paper. The extensions of this calculus come first, in order of increasing size.
    fn calculi_by_nearness(&self) -> Vec<&'static Calculus> {
        // The spectrum is the paper's sequence of calculi, each of which extends the one before. The level
        // says whether the types are simple, or have quantifiers, or have operators too.
        let (level, spectrum_index) = self.calculus.rank();
        let mut others = PAPER_CALCULI.to_vec();
        let is_weaker = |other: &Calculus| other.place_in_spectrum() < spectrum_index || other.level() < level;
        others.sort_by_key(|other| (is_weaker(other), other.rank()));
        others
    }

    /// The error for something that this calculus lacks and another has.
    fn missing_feature_error(&self, span: Span, feature_name: &str, other: &Calculus) -> Diagnostic {
        let message = format!("{} has no {feature_name}; {1} has, so try `-c {1}`", self.calculus.id, other.id);
        Diagnostic { is_other_calculus_syntax: true, ..Diagnostic::at(span, message) }
    }

    /// Fails if this calculus lacks a feature that another calculus of the paper has. The error suggests the nearest
    /// calculus that has the feature.
    fn require(
        &self,
        span: Span,
        feature_name: &str,
        has_feature: impl Fn(&Calculus) -> bool,
    ) -> Result<(), Diagnostic> {
        if has_feature(self.calculus) {
            return Ok(());
        }
        match self.calculi_by_nearness().into_iter().find(|other| has_feature(other)) {
            Some(other) => Err(self.missing_feature_error(span, feature_name, other)),
            None => Ok(()),
        }
    }
}
