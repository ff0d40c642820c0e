//! Reading a whole input.
//!
//! A stored file must keep its meaning, and some spellings of other tools could be names in our notation, where
//! `\mu a. t` has two binders. So a text is first read as it stands, and only then with the foreign spellings
//! translated.

use super::detect::{detect, read_in, start_of};
use super::document::Document;
use super::elsa;
use super::foreign::{second_spelling, tokens_without_banners};
use super::heading::{ExerciseHeading, find_headings, mark_headings};
use super::imported::{Imports, without_imports};
use super::layout::LayoutInput;
use super::letters::surface_of;
use super::look_up::find_calculus_among;
use super::outlines::{announced_calculus, outlines_of};
use super::read_options::{MarkingOptions, ReadOptions};
use super::recovery::pass_over_dependents;
use super::retyped::retyped;
use super::sort::{Goals, SortInput, sort_one};
use super::surface::{Opening, Surface};
use crate::logic::calculus::{Calculus, EXTENSIONS, LAMBDA};
use crate::logic::matcher::Nester;
use crate::logic::syntax::{Expr, Sort};
use crate::logic::tokens::{Banner, Token, TokenKind, tokens};
use crate::support::limit::{INPUT_BYTES, Limit};
use crate::support::source::{Diagnostic, Source, Span};
use std::borrow::Cow;

pub fn read(source: &Source, options: ReadOptions) -> Result<Document, Diagnostic> {
    let source = &*prepared(source)?;
    let document = match read_as_ours(source, options, None) {
        Ok(document) if !document.has_new_spelling => document,
        ours if elsa::is_elsas(source) => read_as_elsa(source, MarkingOptions::default(), || ours)?,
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
pub fn read_for_marking(
    source: &Source,
    mut options: ReadOptions,
    marking: MarkingOptions,
) -> Result<Document, Diagnostic> {
    let source = &*prepared(source)?;
    if let Some(sheet) = marking.sheet {
        options.calculus = Some(sheet.calculus);
        options.prelude |= sheet.has_prelude;
        options.keeps_going = true;
    }
    let ours = || read_as_ours(source, options, Some(marking));
    let is_elsas = marking.sheet.map_or_else(|| elsa::is_elsas(source), |sheet| sheet.is_elsas);
    if is_elsas { read_as_elsa(source, marking, ours) } else { ours() }
}

/// Reads one expression of a known sort, which may be a type.
pub fn read_expression(calculus: &'static Calculus, text: &str, sort: Sort) -> Result<Expr, Diagnostic> {
    let source = &Source::new("", text);
    let outlines = outlines_of(Some(calculus));
    let (nest, row) = Nester::whole(outlines, &tokens(text, Banner::BraceAndLineComment))?;
    let surface = &Surface { nest, ..Surface::default() };
    sort_one(calculus, SortInput::new(surface, source, &Imports::none(outlines)), row, sort)
}

/// Checks the size of a source, and undoes the changes of a word processor.
fn prepared(source: &Source) -> Result<Cow<'_, Source>, Diagnostic> {
    if source.text.len() > INPUT_BYTES {
        return Err(Diagnostic::nowhere(Limit::Input.to_string()));
    }
    Ok(retyped(source))
}

/// Reads a file in elsa's notation, and falls back on `ours` if it has a `{--` banner. A stored `.lc` file with such a
/// banner may be written in our own notation, and must still open.
fn read_as_elsa(
    source: &Source,
    marking: MarkingOptions,
    ours: impl FnOnce() -> Result<Document, Diagnostic>,
) -> Result<Document, Diagnostic> {
    elsa::read(source, marking).or_else(|error| {
        let may_be_ours = error.is_foreign && source.text.contains("{--");
        may_be_ours.then(ours).and_then(Result::ok).ok_or(error)
    })
}

/// Tries the calculi with more forms on a text that reads in none of the paper's calculi. Each extension nests the text
/// differently, so the text is read afresh. An extension's error replaces `closest` only if the text has one of the
/// extension's keywords, and reads further in the extension.
fn in_an_extension(
    source: &Source,
    options: ReadOptions,
    marking: Option<MarkingOptions>,
    tokens: &[Token],
    mut closest: Diagnostic,
) -> Result<Document, Diagnostic> {
    for calculus in EXTENSIONS {
        let has_its_keyword =
            || tokens.iter().any(|token| token.kind == TokenKind::Word && calculus.signature().is_keyword(token.text));
        match read_as_ours(source, ReadOptions { calculus: Some(calculus), keeps_going: false, ..options }, marking) {
            Ok(document) => return Ok(document),
            Err(error) if start_of(&error) > start_of(&closest) && has_its_keyword() => closest = error,
            Err(_) => {}
        }
    }
    Err(closest)
}

/// Reads a text in cutstep's notation, as opposed to elsa's. `marking` is given if the text is to be marked.
fn read_as_ours(
    source: &Source,
    options: ReadOptions,
    marking: Option<MarkingOptions>,
) -> Result<Document, Diagnostic> {
    let text = without_imports(source);
    let mut first = tokens(&text, Banner::BraceAndLineComment);
    let named = || announced_calculus(&text, &first, |id| find_calculus_among(options.loaded, id).ok());
    let calculus = options.calculus.or_else(|| text.contains("calculus").then(named).flatten());
    let imports = Imports::of(source, options, outlines_of(calculus))?;
    let headings =
        marking.map(|_| find_headings(&tokens_without_banners(&text, &first), text.len())).unwrap_or_default();
    if marking.is_some() {
        mark_headings(&mut first, true);
    }
    let goals = match marking {
        Some(_) => Goals::OnlyInProofs,
        None if options.opens_goals => Goals::AlsoForAnswers,
        None => Goals::InAnyTerm,
    };
    let reader =
        SourceReader { source, text: &text, options, imports: &imports, marking: marking.unwrap_or_default(), goals };
    let is_calculus_unknown = calculus.is_none() && !source.has_ending("lam");
    let whole_text =
        reader.in_either_spelling(&first).or_else(|error| match is_calculus_unknown && !error.is_past_limit {
            true => in_an_extension(source, options, marking, &first, error),
            false => Err(error),
        });
    let document = whole_text.or_else(|error| match options.keeps_going && error.span.is_some() {
        true => reader.without_faults(&first, &headings),
        false => Err(error),
    });
    // A span in LaTeX may end inside a character of the source.
    let to_whole_characters =
        |span: Span| source.text.floor_char_boundary(span.start)..source.text.ceil_char_boundary(span.end);
    let document = document.map_err(|error| error.with_span(to_whole_characters))?;
    let faults = document.faults.into_iter().map(|fault| fault.with_span(to_whole_characters)).collect();
    Ok(Document { headings, faults, ..document })
}

struct SourceReader<'a> {
    source: &'a Source,
    /// The source without its imports.
    text: &'a str,
    options: ReadOptions,
    imports: &'a Imports,
    marking: MarkingOptions<'a>,
    goals: Goals,
}

impl SourceReader<'_> {
    fn second_spelling(&self, first: &[Token]) -> Option<Vec<Token>> {
        second_spelling(self.text, first, self.imports.outlines, self.source.has_ending("lam"))
    }

    /// Reads the tokens as they stand, and tries the foreign spellings if that fails or if the text cannot be a stored
    /// file.
    fn in_either_spelling(&self, tokens: &[Token]) -> Result<Document, Diagnostic> {
        let first = self.read_tokens(tokens, None);
        let is_settled = first.as_ref().map_or_else(|error| error.is_past_limit, |document| !document.has_new_spelling);
        let Some(second) = (!is_settled).then(|| self.second_spelling(tokens)).flatten() else { return first };
        let is_at_latex = |error: &Diagnostic| {
            self.text.get(start_of(error)..).is_some_and(|rest| rest.starts_with(['\\', '$', '^', '&', '{', '}', '~']))
        };
        match (self.read_tokens(&second, None), first) {
            (Ok(document), _) | (_, Ok(document)) => Ok(document),
            // In `(\_. a) b %`, only the second reading stumbles over the binder.
            (Err(second), Err(first)) if start_of(&first) > start_of(&second) && !is_at_latex(&first) => Err(first),
            // The first reading stops at the first foreign spelling, and its error would only be about that.
            (second, _) => second,
        }
    }

    /// Reads the text and passes over its faulty items, in whichever of the two spellings has fewer faults.
    fn without_faults(&self, first: &[Token], headings: &[ExerciseHeading]) -> Result<Document, Diagnostic> {
        let read = |tokens: &[Token]| {
            let mut document = self.read_tokens(tokens, Some(headings))?;
            pass_over_dependents(tokens, &mut document, self.marking);
            document.faults.sort_by_key(start_of);
            Ok(document)
        };
        match (read(first), self.second_spelling(first).map(|second| read(&second))) {
            (Ok(first), Some(Ok(second))) if second.faults.len() < first.faults.len() => Ok(second),
            (first, _) => first,
        }
    }

    /// Lays the tokens out as items, and sorts the items. If `recovery` is given, faulty items are passed over.
    fn read_tokens(&self, tokens: &[Token], recovery: Option<&[ExerciseHeading]>) -> Result<Document, Diagnostic> {
        let source = self.source;
        let keeps_going = recovery.is_some();
        let mut declared_elsewhere = self.imports.names();
        declared_elsewhere
            .extend(self.marking.sheet.iter().flat_map(|sheet| &sheet.definitions).map(|given| given.name));
        let text = LayoutInput { source: &source.text, outlines: self.imports.outlines, recovery };
        let surface = surface_of(text, tokens, self.options.letters, &declared_elsewhere)?;
        let SourceReader { imports, marking, options: ReadOptions { is_uncorrected, .. }, .. } = *self;
        let input =
            SortInput { surface: &surface, source, imports, keeps_going, is_uncorrected, marking, goals: self.goals };
        let by_ending = source.has_ending("lam").then_some(&LAMBDA);
        let named_calculus = match declared_calculus(input, self.options) {
            // The sheet says which calculus is meant, so a misspelt `calculus` line costs nothing.
            Err(_) if self.marking.sheet.is_some() => None,
            named => named?,
        };
        match self.options.calculus.or(named_calculus).or(by_ending) {
            Some(calculus) => read_in(calculus, input).map(|document| Document { named_calculus, ..document }),
            None => detect(input),
        }
    }
}

/// The calculus that the `calculus` lines of the text name, if it has any.
fn declared_calculus(input: SortInput, options: ReadOptions) -> Result<Option<&'static Calculus>, Diagnostic> {
    let mut declared: Option<&'static Calculus> = None;
    for item in &input.surface.items {
        let Opening::Calculus(span) = &item.opening else { continue };
        let calculus = find_calculus_among(options.loaded, input.source.text.get(span.clone()).unwrap_or_default())
            .map_err(|error| Diagnostic::at(span.clone(), error.to_string()))?;
        if let Some(first) = declared.replace(calculus).filter(|first| *first != calculus) {
            return Err(Diagnostic::at(
                span.clone(),
                format!("a file has one calculus, and this one is {} already", first.id),
            ));
        }
    }
    Ok(declared)
}
