//! Sorting the surface tree into the forms of one calculus.

mod coterms;
mod declarations;
mod scope;
mod terms;
mod types;

use super::read::{Definition, Item};
use super::surface::{Id, Surface};
use crate::calculus::{ALL, Calculus};
use crate::source::text::shorten;
use crate::source::{Diagnostic, Span};
use crate::syntax::{Assumptions, Expr, Name, Sort};
use scope::Scope;

pub use declarations::sort;

type Sorted = Result<Expr, Diagnostic>;

struct Sorter<'a> {
    calculus: &'static Calculus,
    surface: &'a Surface,
    source: &'a str,
    scope: Scope,
    /// All that has been assumed so far.
    assumptions: Assumptions,
    warnings: Vec<Diagnostic>,
    /// The size of the numerals that have been read.
    numeral_nodes: usize,
    /// Each `assume` in order, with whether its name is a term or a type.
    assumed: Vec<(Name, Sort, Expr)>,
    definitions: Vec<Definition>,
    items: Vec<Item>,
    is_fallback: bool,
}

const MOST_WARNINGS: usize = 20;

impl<'a> Sorter<'a> {
    fn new(calculus: &'static Calculus, surface: &'a Surface, source: &'a str) -> Sorter<'a> {
        Sorter {
            calculus,
            surface,
            source,
            scope: Scope::default(),
            assumptions: Assumptions::default(),
            warnings: Vec::new(),
            numeral_nodes: 0,
            assumed: Vec::new(),
            definitions: Vec::new(),
            items: Vec::new(),
            is_fallback: false,
        }
    }

    /// The user's own text, short enough for a message.
    fn quote(&self, span: Span) -> String {
        let words: Vec<&str> = self.source[span].split_whitespace().take(40).collect();
        shorten(&words.join(" "), 40)
    }

    fn text(&self, id: Id) -> String {
        self.quote(self.surface.span(id))
    }

    fn error(&self, id: Id, message: String) -> Diagnostic {
        Diagnostic::at(self.surface.span(id), message)
    }

    fn warn(&mut self, span: Span, message: String) {
        if self.warnings.len() < MOST_WARNINGS {
            self.warnings.push(Diagnostic::warning(span, message));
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
