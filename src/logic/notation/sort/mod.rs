//! Sorting the items of a text into the forms of one calculus.

mod advice;
mod agenda;
mod applications;
mod binders;
mod declarations;
mod definitions;
mod expressions;
mod items;
mod misfits;
mod resolve;
mod scope;
mod sheet;
mod slips;
mod types;

use super::document::{Definition, Document, Fit};
use super::imported::Imports;
use super::parsed_item::ItemParser;
use super::read_options::MarkingOptions;
use super::surface::{MOST_WARNINGS, Surface};
use crate::logic::calculus::{ALL, Calculus};
use crate::logic::matcher::{Matcher, Nest, Phrase};
use crate::logic::syntax::{Assumptions, Expr, Name, Sort};
use crate::support::source::text::shorten;
use crate::support::source::{Diagnostic, Source, Span};
use scope::Scope;

pub use items::{sort, sort_one};

type ExprResult = Result<Expr, Diagnostic>;

/// The places in which a `?` is read as a goal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goals {
    /// A `?` is a goal only in a proof. The text is to be marked, and a `?` in a chain or a definition must not pass
    /// for an answer.
    OnlyInProofs,
    InAnyTerm,
    /// The `?` of `prove NAME : A = ?` is a goal too.
    AlsoForAnswers,
}

/// A text that has been laid out, with what it imports.
#[derive(Clone, Copy)]
pub struct SortInput<'a> {
    pub surface: &'a Surface,
    pub source: &'a Source,
    pub imports: &'a Imports,
    /// An item that does not read becomes one of the document's faults.
    pub keeps_going: bool,
    /// See [`ReadOptions::is_uncorrected`](super::ReadOptions::is_uncorrected).
    pub is_uncorrected: bool,
    pub marking: MarkingOptions<'a>,
    pub goals: Goals,
}

impl<'a> SortInput<'a> {
    /// The input for a text that is not to be marked, and whose first error ends the reading.
    pub fn new(surface: &'a Surface, source: &'a Source, imports: &'a Imports) -> SortInput<'a> {
        let marking = MarkingOptions::default();
        SortInput {
            surface,
            source,
            imports,
            keeps_going: false,
            is_uncorrected: false,
            marking,
            goals: Goals::InAnyTerm,
        }
    }
}

/// The state of sorting one text into the forms of one calculus.
struct Sorter<'a> {
    calculus: &'static Calculus,
    /// The parser of the text that is being sorted, which is the main text or an imported one.
    parser: ItemParser<'a>,
    is_lam_file: bool,
    is_uncorrected: bool,
    goals: Goals,
    is_in_proof: bool,
    /// A goal has been read, so the items from here on may use all that is assumed.
    has_goals: bool,
    scope: Scope,
    marking: MarkingOptions<'a>,
    /// The sheet's declarations that the present item may use without declaring them itself.
    sheet_definitions: &'a [Definition],
    /// All the assumptions that have been read so far.
    assumptions: Assumptions,
    /// Each `assume` in order, with whether its name is a term or a type.
    assumed: Vec<(Name, Sort, Expr)>,
    /// The number of nodes in all the numerals that have been read.
    numeral_nodes: usize,
    document: Document,
}

impl<'a> Sorter<'a> {
    fn new(calculus: &'static Calculus, prelude: Option<&'static [Definition]>, input: SortInput<'a>) -> Sorter<'a> {
        let SortInput { surface, source, is_uncorrected, marking, goals, .. } = input;
        Sorter {
            calculus,
            parser: ItemParser { surface, source: &source.text },
            is_lam_file: false,
            is_uncorrected,
            goals,
            is_in_proof: false,
            has_goals: false,
            scope: Scope::new(prelude),
            marking,
            sheet_definitions: &[],
            assumptions: Assumptions::default(),
            assumed: Vec::new(),
            numeral_nodes: 0,
            document: Document::empty(calculus),
        }
    }

    /// Makes the sorter read from another text, which is the main text or an imported one.
    fn switch_to_text(&mut self, surface: &'a Surface, source: &'a Source) {
        self.parser = ItemParser { surface, source: &source.text };
        self.is_lam_file = source.has_ending("lam");
    }

    fn nest(&self) -> &'a Nest {
        &self.parser.surface.nest
    }

    #[inline]
    fn matcher(&self) -> Matcher<'a, '_> {
        Matcher { signature: self.calculus.signature(), nest: self.nest(), vocabulary: self }
    }

    /// Notes that the text has a spelling that no stored file can have, and how well that spelling fits this calculus.
    fn note_new_spelling(&mut self, fit: Fit) {
        self.document.has_new_spelling = true;
        self.document.fit = self.document.fit.max(fit);
    }

    /// The user's text at a span, shortened for a message.
    fn quote(&self, span: Span) -> String {
        let words: Vec<&str> = self.parser.source.get(span).unwrap_or_default().split_whitespace().take(40).collect();
        shorten(&words.join(" "), 40)
    }

    fn text(&self, phrase: Phrase) -> String {
        self.quote(phrase.span())
    }

    fn warn(&mut self, span: Span, message: String) {
        if self.document.warnings.len() < MOST_WARNINGS {
            self.document.warnings.push(Diagnostic::warning(span, message));
        }
    }

    /// The calculi of the paper, the smallest extensions of this one first.
    fn calculi_by_nearness(&self) -> Vec<&'static Calculus> {
        let (level, place) = self.calculus.rank();
        let mut others = ALL.to_vec();
        others.sort_by_key(|other| (other.place_in_spectrum() < place || other.level() < level, other.rank()));
        others
    }

    /// The error for something that this calculus lacks and another has.
    fn lacks(&self, span: Span, what: &str, other: &Calculus) -> Diagnostic {
        let message = format!("{} has no {what}; {1} has, so try `-c {1}`", self.calculus.id, other.id);
        Diagnostic { is_foreign: true, ..Diagnostic::at(span, message) }
    }

    /// Refuses something that this calculus lacks, and names its smallest extension that has it.
    fn require(&self, span: Span, what: &str, has: impl Fn(&Calculus) -> bool) -> Result<(), Diagnostic> {
        let other =
            (!has(self.calculus)).then(|| self.calculi_by_nearness().into_iter().find(|other| has(other))).flatten();
        other.map_or(Ok(()), |other| Err(self.lacks(span, what, other)))
    }
}
