//! Sorting the items of a text into the forms of one calculus.

mod advice;
mod applications;
mod binders;
mod declarations;
mod definitions;
mod expressions;
mod items;
mod misfits;
mod scope;
mod sheet;
mod slips;
mod types;

use super::document::{Definition, Document, Fit};
use super::entry::Entries;
use super::imported::Imports;
use super::read::Marking;
use super::surface::Surface;
use crate::logic::calculus::{ALL, Calculus};
use crate::logic::matcher::{Matcher, Nest, Phrase};
use crate::logic::syntax::{Assumptions, Expr, Name, Sort};
use crate::support::source::text::shorten;
use crate::support::source::{Diagnostic, Source, Span};
use scope::Scope;

pub use items::{sort, sort_one};

type Sorted = Result<Expr, Diagnostic>;

/// Where a `?` is a goal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goals {
    /// The text is to be marked, and a `?` in a chain or a definition must not pass for an answer.
    OnlyInProofs,
    InAnyTerm,
    /// The answer of `prove NAME : A = ?` is one too.
    AlsoForAnswers,
}

/// A text that has been laid out, with what it imports.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub surface: &'a Surface,
    pub source: &'a Source,
    pub imports: &'a Imports,
    /// An item that does not read becomes one of the document's faults.
    pub keeps_going: bool,
    /// As in [`ReadOptions`](super::ReadOptions).
    pub is_uncorrected: bool,
    pub marking: Marking<'a>,
    pub goals: Goals,
}

struct Sorter<'a> {
    calculus: &'static Calculus,
    /// Of the text, or of the imported one that is being sorted.
    entries: Entries<'a>,
    is_lam_file: bool,
    is_uncorrected: bool,
    goals: Goals,
    is_in_proof: bool,
    /// A goal has been read, so the items from here on may use all that is assumed.
    has_goals: bool,
    scope: Scope,
    marking: Marking<'a>,
    /// The sheet's declarations that the present item may use without declaring them itself.
    given: &'a [Definition],
    /// All that has been assumed so far.
    assumptions: Assumptions,
    /// Each `assume` in order, with whether its name is a term or a type.
    assumed: Vec<(Name, Sort, Expr)>,
    /// The size of the numerals that have been read.
    numeral_nodes: usize,
    document: Document,
}

const MOST_WARNINGS: usize = 20;

impl<'a> Sorter<'a> {
    fn new(calculus: &'static Calculus, input: Input<'a>) -> Sorter<'a> {
        let Input { surface, source, imports, is_uncorrected, marking, goals, .. } = input;
        Sorter {
            calculus,
            entries: Entries { surface, source: &source.text },
            is_lam_file: false,
            is_uncorrected,
            goals,
            is_in_proof: false,
            has_goals: false,
            scope: Scope::new(imports.has_prelude.then(|| super::prelude::definitions(calculus))),
            marking,
            given: &[],
            assumptions: Assumptions::default(),
            assumed: Vec::new(),
            numeral_nodes: 0,
            document: Document::empty(calculus),
        }
    }

    fn turn_to(&mut self, surface: &'a Surface, source: &'a Source) {
        self.entries = Entries { surface, source: &source.text };
        self.is_lam_file = source.has_ending("lam");
    }

    fn nest(&self) -> &'a Nest {
        &self.entries.surface.nest
    }

    #[inline]
    fn matcher(&self) -> Matcher<'a, '_> {
        Matcher { signature: self.calculus.signature(), nest: self.nest(), vocabulary: self }
    }

    /// Notes that the text uses something that no stored file can, and how well that speaks for this calculus.
    fn note_new(&mut self, fit: Fit) {
        self.document.has_new_spelling = true;
        self.document.fit = self.document.fit.max(fit);
    }

    /// The user's own text, short enough for a message.
    fn quote(&self, span: Span) -> String {
        let words: Vec<&str> = self.entries.source.get(span).unwrap_or_default().split_whitespace().take(40).collect();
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
    fn neighbours(&self) -> Vec<&'static Calculus> {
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
        let other = (!has(self.calculus)).then(|| self.neighbours().into_iter().find(|other| has(other))).flatten();
        other.map_or(Ok(()), |other| Err(self.lacks(span, what, other)))
    }
}
