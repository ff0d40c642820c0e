//! Reading a whole input, and choosing its calculus.
//!
//! A stored file must keep its meaning, and some spellings of other tools could be names of ours: `\mu a. t` has two
//! binders. So a text is first read as it stands, and only then with those spellings written over.

use super::document::{Document, Fit};
use super::elsa;
use super::foreign::respelt;
use super::heading::find_headings;
use super::imported::{Imports, without_imports};
use super::latex::without_latex;
use super::look_up::find_calculus_among;
use super::parse::parse;
use super::recovery::{pass_over_dependents, without_faults};
use super::retyped::retyped;
use super::sort::{Input, sort};
use super::surface::Entry;
use crate::calculus::{ALL, Calculus, LAMBDA, Shape};
use crate::limit::{INPUT_BYTES, Limit};
use crate::source::text::shorten;
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::Name;
use std::borrow::Cow;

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
}

/// How a file of exercises is read when it is to be marked.
#[derive(Clone, Copy, Default)]
pub struct Marking<'a> {
    /// The sheet that the file answers. It gives the meaning of each name that the file does not declare.
    pub sheet: Option<&'a Document>,
    /// Names whose definitions count as `?`, whatever the file has for them.
    pub free: &'a [Name],
}

impl Marking<'_> {
    pub(super) fn is_asked_by_sheet(self, name: Name) -> bool {
        self.sheet.is_some_and(|sheet| sheet.asked.contains_key(&name))
    }
}

pub fn read(source: &Source, options: ReadOptions) -> Result<Document, Diagnostic> {
    let source = &*admitted(source)?;
    let document = match read_as_ours(source, options, None) {
        Ok(document) if !document.has_new_spelling => document,
        ours if elsa::is_elsas(source) => as_elsas(source, Marking::default(), || ours)?,
        ours => ours?,
    };
    if document.items.is_empty() && document.faults.is_empty() && !options.may_be_empty {
        return Err(Diagnostic::nowhere(
            "the input has no term or command to work on; write one after the declarations",
        ));
    }
    Ok(document)
}

/// Reads a file of exercises. In the answers to a sheet, an item that does not read becomes one of the faults.
pub fn read_for_marking(source: &Source, mut options: ReadOptions, marking: Marking) -> Result<Document, Diagnostic> {
    let source = &*admitted(source)?;
    if let Some(sheet) = marking.sheet {
        options.calculus = Some(sheet.calculus);
        options.prelude |= sheet.has_prelude;
        options.keeps_going = true;
    }
    let ours = || read_as_ours(source, options, Some(marking));
    let is_elsas = marking.sheet.map_or_else(|| elsa::is_elsas(source), |sheet| sheet.is_elsas);
    if is_elsas { as_elsas(source, marking, ours) } else { ours() }
}

fn admitted(source: &Source) -> Result<Cow<'_, Source>, Diagnostic> {
    if source.text.len() > INPUT_BYTES {
        return Err(Diagnostic::nowhere(Limit::Input.to_string()));
    }
    Ok(retyped(source))
}

/// A stored `.lc` file with a `{--` banner may be written in our own notation, and must still open.
fn as_elsas(
    source: &Source,
    marking: Marking,
    ours: impl FnOnce() -> Result<Document, Diagnostic>,
) -> Result<Document, Diagnostic> {
    elsa::read(source, marking).or_else(|error| {
        let may_be_ours = error.is_foreign && source.text.contains("{--");
        may_be_ours.then(ours).and_then(Result::ok).ok_or(error)
    })
}

fn read_as_ours(source: &Source, options: ReadOptions, marking: Option<Marking>) -> Result<Document, Diagnostic> {
    let imports = Imports::of(source, options)?;
    let text = without_imports(source);
    let headed = marking.map(|_| find_headings(&text));
    let text = headed.as_ref().map_or(&*text, |headed| &headed.marked);
    let reader = Reader { source, options, imports: &imports, marking: marking.unwrap_or_default() };
    let headings = headed.as_ref().map_or(&[][..], |headed| &headed.headings);
    let document = reader.in_either_spelling(text).or_else(|error| {
        if !options.keeps_going || error.span.is_none() {
            return Err(error);
        }
        let text = headed.as_ref().map_or(text, |headed| &headed.without_comments);
        let (rest, faults) = without_faults(source, text, headings);
        let mut document = reader.sorted(&rest, true)?;
        document.faults.extend(faults);
        pass_over_dependents(text, &mut document, reader.marking);
        document.faults.sort_by_key(|fault| fault.span.as_ref().map(|span| span.start));
        Ok(document)
    });
    // A span in a spelling that was written over may end inside a character of the source.
    let whole = |span: Span| source.text.floor_char_boundary(span.start)..source.text.ceil_char_boundary(span.end);
    let document = document.map_err(|error| error.with_span(whole))?;
    let faults = document.faults.into_iter().map(|fault| fault.with_span(whole)).collect();
    Ok(Document { headings: headings.to_vec(), faults, ..document })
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
    marking: Marking<'a>,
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
        let mut declared_elsewhere = self.imports.names();
        declared_elsewhere
            .extend(self.marking.sheet.iter().flat_map(|sheet| &sheet.definitions).map(|given| given.name));
        let surface = parse(source, text, self.options.letters, &declared_elsewhere)?;
        let input = Input { surface: &surface, source, imports: self.imports, keeps_going, marking: self.marking };
        let by_ending = self.source.has_ending("lam").then_some(&LAMBDA);
        let named_calculus = match declared(input, self.options) {
            // The sheet says which calculus is meant, so a misspelt `calculus` line costs nothing.
            Err(_) if self.marking.sheet.is_some() => None,
            named => named?,
        };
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
