//! Sorting the surface tree into the forms of one calculus.

mod advice;
mod coterms;
mod declarations;
mod definitions;
mod items;
mod scope;
mod sheet;
mod slips;
mod terms;
mod types;

use super::document::{Definition, Document, Fit};
use super::imported::Imports;
use super::read::Marking;
use super::surface::{Id, Surface};
use crate::calculus::{ALL, Calculus};
use crate::source::text::shorten;
use crate::source::{Diagnostic, Span};
use crate::syntax::{Assumptions, Expr, Name, Sort};
use scope::Scope;

pub use items::sort;

type Sorted = Result<Expr, Diagnostic>;

/// A text that has been parsed, with what it imports.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub surface: &'a Surface,
    pub source: &'a str,
    pub imports: &'a Imports,
    /// An item that does not read becomes one of the document's faults.
    pub keeps_going: bool,
    pub marking: Marking<'a>,
}

struct Sorter<'a> {
    calculus: &'static Calculus,
    /// Of the text, or of the imported one that is being sorted.
    surface: &'a Surface,
    source: &'a str,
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
    fn new(calculus: &'static Calculus, Input { surface, source, imports, marking, .. }: Input<'a>) -> Sorter<'a> {
        Sorter {
            calculus,
            surface,
            source,
            scope: Scope::new(imports.has_prelude.then(|| super::prelude::definitions(calculus))),
            marking,
            given: &[],
            assumptions: Assumptions::default(),
            assumed: Vec::new(),
            numeral_nodes: 0,
            document: Document::empty(calculus),
        }
    }

    /// Notes that the text uses something that no stored file can, and how well that speaks for this calculus.
    fn note_new(&mut self, fit: Fit) {
        self.document.has_new_spelling = true;
        self.document.fit = self.document.fit.max(fit);
    }

    /// The user's own text, short enough for a message.
    fn quote(&self, span: Span) -> String {
        let words: Vec<&str> = self.source.get(span).unwrap_or_default().split_whitespace().take(40).collect();
        shorten(&words.join(" "), 40)
    }

    fn text(&self, id: Id) -> String {
        self.quote(self.surface.span(id))
    }

    fn error(&self, id: Id, message: String) -> Diagnostic {
        Diagnostic::at(self.surface.span(id), message)
    }

    fn warn(&mut self, span: Span, message: String) {
        if self.document.warnings.len() < MOST_WARNINGS {
            self.document.warnings.push(Diagnostic::warning(span, message));
        }
    }

    /// Refuses a form that this calculus lacks, and names its smallest extension that has it.
    fn require(&self, span: Span, form: &str, has: impl Fn(&Calculus) -> bool) -> Result<(), Diagnostic> {
        let this = self.calculus;
        if has(this) {
            return Ok(());
        }
        let distance =
            |other: &&Calculus| (other.shape < this.shape || other.level < this.level, other.level, other.shape);
        let other = ALL.into_iter().filter(|other| has(other)).min_by_key(distance).map_or("", |other| other.id);
        let message = format!("{} has no {form}; {other} has, so try `-c {other}`", this.id);
        Err(Diagnostic { is_foreign: true, ..Diagnostic::at(span, message) })
    }
}
