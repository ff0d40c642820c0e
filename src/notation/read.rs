//! Reading a whole input, and choosing its calculus.
//!
//! A stored file must keep its meaning, and some spellings of other tools could be names of ours: `\mu a. t` has two
//! binders. So a text is first read as it stands, and only then with those spellings written over.

use super::document::{Document, Fit};
use super::elsa;
use super::foreign::respelt;
use super::imported::{Imports, without_imports};
use super::latex::without_latex;
use super::look_up::find_calculus_among;
use super::parse::parse;
use super::recovery::{pass_over_dependents, without_faults};
use super::sort::{Input, sort};
use super::surface::Entry;
use crate::calculus::{ALL, Calculus, LAMBDA, Shape};
use crate::limit::{INPUT_BYTES, Limit};
use crate::source::text::shorten;
use crate::source::{Diagnostic, Source, Span};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ReadOptions {
    pub calculus: Option<&'static Calculus>,
    /// Each letter is a name.
    pub letters: bool,
    /// As if it began with `import "prelude"`.
    pub prelude: bool,
    /// An item that does not read is passed over.
    pub keeps_going: bool,
    /// It need not have a term.
    pub may_be_empty: bool,
    /// The calculi of the theories that have been loaded.
    pub loaded: &'static [&'static Calculus],
    /// The files that have been loaded, among which are those that it imports.
    pub files: &'static [Source],
    /// A text whose declarations come first, as if it were imported.
    pub sheet: Option<&'static Source>,
}

pub fn read(source: &Source, options: ReadOptions) -> Result<Document, Diagnostic> {
    if source.text.len() > INPUT_BYTES {
        return Err(Diagnostic::nowhere(Limit::Input.to_string()));
    }
    let document = match read_as_ours(source, options) {
        Ok(document) if !document.has_new_spelling => document,
        _ if elsa::is_elsas(source) => elsa::read(source)?,
        ours => ours?,
    };
    if document.items.is_empty() && document.faults.is_empty() && !options.may_be_empty {
        return Err(Diagnostic::nowhere(
            "the input has no term or command to work on; write one after the declarations",
        ));
    }
    Ok(document)
}

fn read_as_ours(source: &Source, options: ReadOptions) -> Result<Document, Diagnostic> {
    let (imports, text) = (Imports::of(source, options)?, without_imports(source));
    let reader = Reader { source, options, imports: &imports };
    let document = reader.in_either_spelling(&text).or_else(|error| {
        if !options.keeps_going || error.span.is_none() {
            return Err(error);
        }
        let (rest, faults) = without_faults(&text, |item| second_spelling(item, source));
        let mut document = reader.sorted(&rest, true)?;
        document.faults.extend(faults);
        pass_over_dependents(&text, &mut document);
        document.faults.sort_by_key(|fault| fault.span.as_ref().map(|span| span.start));
        Ok(document)
    });
    // A span in a spelling that was written over may end inside a character of the source.
    let whole = |span: Span| source.text.floor_char_boundary(span.start)..source.text.ceil_char_boundary(span.end);
    document.map_err(|error| error.with_span(whole))
}

/// The text with the spellings of other tools written over. `None` if it has none.
pub(super) fn second_spelling(text: &str, source: &Source) -> Option<String> {
    let latex = without_latex(text).filter(|_| !source.has_ending("lam"));
    respelt(latex.as_deref().unwrap_or(text), source.has_ending("lam")).or(latex)
}

struct Reader<'a> {
    source: &'a Source,
    options: ReadOptions,
    imports: &'a Imports,
}

fn start_of(error: &Diagnostic) -> usize {
    error.span.as_ref().map_or(usize::MAX, |span| span.start)
}

impl Reader<'_> {
    fn in_either_spelling(&self, text: &str) -> Result<Document, Diagnostic> {
        let first = self.sorted(text, false);
        let is_settled = first.as_ref().map_or_else(|error| error.is_past_limit, |document| !document.has_new_spelling);
        let Some(second) = (!is_settled).then(|| second_spelling(text, self.source)).flatten() else { return first };
        match (self.sorted(&second, false), first) {
            (Ok(document), _) | (_, Ok(document)) => Ok(document),
            // The first reading stops at the first foreign spelling, and its error would only be about that.
            (second, _) => second,
        }
    }

    fn sorted(&self, text: &str, keeps_going: bool) -> Result<Document, Diagnostic> {
        let source = self.source.text.as_str();
        let surface = parse(source, text, self.options.letters, &self.imports.names())?;
        let input = Input { surface: &surface, source, imports: self.imports, keeps_going };
        let by_ending = self.source.has_ending("lam").then_some(&LAMBDA);
        let named_calculus = declared(input, self.options)?;
        match self.options.calculus.or(named_calculus).or(by_ending) {
            Some(calculus) => sort(calculus, input).map(|document| Document { named_calculus, ..document }),
            None => detect(input),
        }
    }
}

fn declared(input: Input, options: ReadOptions) -> Result<Option<&'static Calculus>, Diagnostic> {
    let mut declared: Option<&'static Calculus> = None;
    for entry in &input.surface.entries {
        let Entry::Calculus(span) = entry else { continue };
        let calculus = find_calculus_among(options.loaded, input.source.get(span.clone()).unwrap_or_default())
            .map_err(|message| Diagnostic::at(span.clone(), message))?;
        if let Some(first) = declared.replace(calculus).filter(|first| *first != calculus) {
            return Err(Diagnostic::at(
                span.clone(),
                format!("a file has one calculus, and this one is {} already", first.id),
            ));
        }
    }
    Ok(declared)
}

/// The first calculus in which the whole input reads. Failing that, the error of the one that
/// comes closest: one that has the forms, and of those the first that reads furthest.
fn detect(input: Input) -> Result<Document, Diagnostic> {
    let closeness = |error: &Diagnostic| (!error.is_foreign, start_of(error));
    let (mut closest, mut flawed): (Option<Diagnostic>, Vec<Document>) = (None, Vec::new());
    for calculus in ALL {
        match sort(calculus, input) {
            Ok(document) if document.fit == Fit::Unlikely => {}
            Ok(document) if document.fit == Fit::Fallback || !document.faults.is_empty() => flawed.push(document),
            Ok(mut document) => {
                document.warnings.extend(lone_argument(calculus, input));
                return Ok(document);
            }
            Err(error) if error.is_past_limit => return Err(error),
            Err(error) => closest = closest.filter(|closest| closeness(closest) >= closeness(&error)).or(Some(error)),
        }
    }
    let best = flawed.into_iter().min_by_key(|document| document.faults.len());
    best.ok_or_else(|| closest.unwrap_or_else(|| Diagnostic::nowhere("the input reads in no calculus")))
}

/// `f (x) x` is an application in λ and a substitution in λJms.
fn lone_argument(chosen: &Calculus, input: Input) -> Option<Diagnostic> {
    let span = input.surface.span(input.surface.first_lone_argument().filter(|_| chosen.shape == Shape::Plain)?);
    let reads = |other: &&'static Calculus| {
        sort(other, Input { keeps_going: false, ..input }).is_ok_and(|document| document.fit == Fit::Good)
    };
    let other = ALL.into_iter().filter(|other| other.shape != Shape::Plain).find(reads)?;
    let lone = shorten(input.source.get(span.clone())?, 30);
    let message = format!("`{lone}` is read as an argument in {}; for a selection, use `-c {}`", chosen.id, other.id);
    Some(Diagnostic::warning(span, message))
}
