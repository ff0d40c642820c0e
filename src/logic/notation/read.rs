//! Reading a whole input, and choosing its calculus.
//!
//! A stored file must keep its meaning, and some spellings of other tools could be names of ours: `\mu a. t` has two
//! binders. So a text is first read as it stands, and only then with those spellings taken as ours.

use super::document::{Document, Fit};
use super::elsa;
use super::foreign::second_spelling;
use super::heading::{Heading, find_headings, mark_headings};
use super::imported::{Imports, without_imports};
use super::layout::Text;
use super::letters::surface_of;
use super::look_up::find_calculus_among;
use super::recovery::pass_over_dependents;
use super::retyped::retyped;
use super::sort::{Goals, Input, sort, sort_one};
use super::surface::{Opening, Surface};
use super::tables::{announced, outlines_of};
use crate::logic::calculus::{ALL, Calculus, EXTENSIONS, LAMBDA};
use crate::logic::matcher::Nester;
use crate::logic::syntax::{Expr, Name, Sort};
use crate::logic::tokens::{Banner, Kind, Token, tokens};
use crate::support::limit::{INPUT_BYTES, Limit};
use crate::support::source::text::shorten;
use crate::support::source::{Diagnostic, Source, Span};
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
    /// Each `prove NAME : A = ?` is an item too, whose term is that goal.
    pub opens_goals: bool,
    /// It need not have a term.
    pub may_be_empty: bool,
    /// It is read as a session of format 1 or 2 read it: without the prelude's `Z`, `then` and `else`, and with no `let`
    /// that recurses on a name which has a meaning already. The steps of such a session are on that term.
    pub is_uncorrected: bool,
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

/// One expression of a known sort, which may be a type.
pub fn read_expression(calculus: &'static Calculus, text: &str, sort: Sort) -> Result<Expr, Diagnostic> {
    let source = &Source::new("", text);
    let outlines = outlines_of(Some(calculus));
    let (nest, row) = Nester::whole(outlines, &tokens(text, Banner::BraceAndLineComment))?;
    let surface = &Surface { nest, ..Surface::default() };
    let imports = &Imports { outlines, has_prelude: false, files: Vec::new() };
    let marking = Marking::default();
    sort_one(
        calculus,
        Input { surface, source, imports, keeps_going: false, is_uncorrected: false, marking, goals: Goals::InAnyTerm },
        row,
        sort,
    )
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

/// A text that reads in none of the paper's calculi may be of one with more forms. Each of those nests it differently,
/// so it is read afresh. The error is of such a calculus only if the text has one of its words, and reads further there.
fn in_an_extension(
    source: &Source,
    options: ReadOptions,
    marking: Option<Marking>,
    tokens: &[Token],
    mut closest: Diagnostic,
) -> Result<Document, Diagnostic> {
    for calculus in EXTENSIONS {
        let has_own_word =
            || tokens.iter().any(|token| token.kind == Kind::Word && calculus.signature().is_keyword(token.text));
        match read_as_ours(source, ReadOptions { calculus: Some(calculus), keeps_going: false, ..options }, marking) {
            Ok(document) => return Ok(document),
            Err(error) if start_of(&error) > start_of(&closest) && has_own_word() => closest = error,
            Err(_) => {}
        }
    }
    Err(closest)
}

fn read_as_ours(source: &Source, options: ReadOptions, marking: Option<Marking>) -> Result<Document, Diagnostic> {
    let text = without_imports(source);
    let mut first = tokens(&text, Banner::BraceAndLineComment);
    let named = || announced(&text, &first, |id| find_calculus_among(options.loaded, id).ok());
    let calculus = options.calculus.or_else(|| text.contains("calculus").then(named).flatten());
    let imports = Imports::of(source, options, outlines_of(calculus))?;
    let headings = marking.map(|_| find_headings(&tokens(&text, Banner::BlockComment), text.len())).unwrap_or_default();
    if marking.is_some() {
        mark_headings(&mut first, true);
    }
    let goals = match marking {
        Some(_) => Goals::OnlyInProofs,
        None if options.opens_goals => Goals::AlsoForAnswers,
        None => Goals::InAnyTerm,
    };
    let reader =
        Reader { source, text: &text, options, imports: &imports, marking: marking.unwrap_or_default(), goals };
    let is_open = calculus.is_none() && !source.has_ending("lam");
    let whole_text = reader.in_either_spelling(&first).or_else(|error| match is_open && !error.is_past_limit {
        true => in_an_extension(source, options, marking, &first, error),
        false => Err(error),
    });
    let document = whole_text.or_else(|error| match options.keeps_going && error.span.is_some() {
        true => reader.without_faults(&first, &headings),
        false => Err(error),
    });
    // A span in LaTeX may end inside a character of the source.
    let whole = |span: Span| source.text.floor_char_boundary(span.start)..source.text.ceil_char_boundary(span.end);
    let document = document.map_err(|error| error.with_span(whole))?;
    let faults = document.faults.into_iter().map(|fault| fault.with_span(whole)).collect();
    Ok(Document { headings, faults, ..document })
}

struct Reader<'a> {
    source: &'a Source,
    /// The source without its imports.
    text: &'a str,
    options: ReadOptions,
    imports: &'a Imports,
    marking: Marking<'a>,
    goals: Goals,
}

fn start_of(error: &Diagnostic) -> usize {
    error.span.as_ref().map_or(usize::MAX, |span| span.start)
}

impl Reader<'_> {
    fn second_spelling(&self, first: &[Token]) -> Option<Vec<Token>> {
        second_spelling(self.text, first, self.imports.outlines, self.source.has_ending("lam"))
    }

    fn in_either_spelling(&self, tokens: &[Token]) -> Result<Document, Diagnostic> {
        let first = self.sorted(tokens, None);
        let is_settled = first.as_ref().map_or_else(|error| error.is_past_limit, |document| !document.has_new_spelling);
        let Some(second) = (!is_settled).then(|| self.second_spelling(tokens)).flatten() else { return first };
        let is_at_latex = |error: &Diagnostic| {
            self.text.get(start_of(error)..).is_some_and(|rest| rest.starts_with(['\\', '$', '^', '&', '{', '}', '~']))
        };
        match (self.sorted(&second, None), first) {
            (Ok(document), _) | (_, Ok(document)) => Ok(document),
            // In `(\_. a) b %`, only the second reading stumbles over the binder.
            (Err(second), Err(first)) if start_of(&first) > start_of(&second) && !is_at_latex(&first) => Err(first),
            // The first reading stops at the first foreign spelling, and its error would only be about that.
            (second, _) => second,
        }
    }

    /// Passes over the items that do not read, in the spelling that has the fewest.
    fn without_faults(&self, first: &[Token], headings: &[Heading]) -> Result<Document, Diagnostic> {
        let read = |tokens: &[Token]| {
            let mut document = self.sorted(tokens, Some(headings))?;
            pass_over_dependents(tokens, &mut document, self.marking);
            document.faults.sort_by_key(start_of);
            Ok(document)
        };
        match (read(first), self.second_spelling(first).map(|second| read(&second))) {
            (Ok(first), Some(Ok(second))) if second.faults.len() < first.faults.len() => Ok(second),
            (first, _) => first,
        }
    }

    fn sorted(&self, tokens: &[Token], recovery: Option<&[Heading]>) -> Result<Document, Diagnostic> {
        let source = self.source;
        let keeps_going = recovery.is_some();
        let mut declared_elsewhere = self.imports.names();
        declared_elsewhere
            .extend(self.marking.sheet.iter().flat_map(|sheet| &sheet.definitions).map(|given| given.name));
        let text = Text { source: &source.text, outlines: self.imports.outlines, recovery };
        let surface = surface_of(text, tokens, self.options.letters, &declared_elsewhere)?;
        let Reader { imports, marking, options: ReadOptions { is_uncorrected, .. }, .. } = *self;
        let input =
            Input { surface: &surface, source, imports, keeps_going, is_uncorrected, marking, goals: self.goals };
        let by_ending = source.has_ending("lam").then_some(&LAMBDA);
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
    for item in &input.surface.items {
        let Opening::Calculus(span) = &item.opening else { continue };
        let calculus = find_calculus_among(options.loaded, input.source.text.get(span.clone()).unwrap_or_default())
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
/// comes closest: it reads the most items, then it has the forms, and then it reads furthest.
fn detect(input: Input) -> Result<Document, Diagnostic> {
    let closeness =
        |error: &Diagnostic| (input.surface.items_up_to(start_of(error)), !error.is_foreign, start_of(error));
    let mut closest: Option<Diagnostic> = None;
    let mut flawed: Vec<Document> = Vec::new();
    for calculus in ALL {
        match sort(calculus, input) {
            Ok(document) if document.fit == Fit::Unlikely => {}
            Ok(document) if document.fit == Fit::Fallback || document.faults.len() > input.surface.faults.len() => {
                flawed.push(document)
            }
            Ok(mut document) => {
                document.warnings.extend(lone_argument(&document, input));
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
fn lone_argument(document: &Document, input: Input) -> Option<Diagnostic> {
    let chosen = document.calculus;
    let span = document.lone_argument.clone()?;
    let reads = |other: &&'static Calculus| {
        sort(other, Input { keeps_going: false, ..input }).is_ok_and(|document| document.fit == Fit::Good)
    };
    let other = ALL.into_iter().filter(|other| !other.is_kin_of(&LAMBDA)).find(reads)?;
    let lone = shorten(input.source.text.get(span.clone())?, 30);
    let message = format!("`{lone}` is read as an argument in {}; for a selection, use `-c {}`", chosen.id, other.id);
    Some(Diagnostic::warning(span, message))
}
