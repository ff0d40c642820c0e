//! The entry points for parsing a whole file.
//!
//! cutstep accepts the spellings of other tools, such as LaTeX. Some of these foreign spellings also have a meaning in
//! cutstep's own notation, where `\mu a. t` binds the two names `mu` and `a`. A file written for an earlier release
//! must keep its meaning, so a text is first parsed as it stands. Only then is it parsed with the foreign spellings
//! translated.
//!
//! An *item* is one declaration, exercise or expression. A *sheet* is the teacher's file of exercises. elsa is another
//! checker of exercises, whose `.lc` files have a parser of their own.

use super::brackets::{announced_calculus, bracket_table_of};
use super::builder::{BuildInput, Goals, build_expression};
use super::detect::{detect, read_in, start_of};
use super::elsa;
use super::foreign::{tokens_for_second_attempt, tokens_with_block_comments};
use super::heading::{ExerciseHeading, find_headings, mark_headings};
use super::imported::{Imports, without_imports};
use super::layout::LayoutInput;
use super::letters::surface_of;
use super::look_up::find_calculus_among;
use super::parsed_file::ParsedFile;
use super::read_options::{GradingOptions, ReadOptions};
use super::recovery::skip_dependents;
use super::retyped::retyped;
use super::surface::{ItemStart, Surface};
use crate::logic::calculus::{Calculus, EXTENSIONS, LAMBDA};
use crate::logic::matcher::TokenGrouper;
use crate::logic::syntax::{Expr, Sort};
use crate::logic::tokens::{BraceDashes, Token, TokenKind, tokens};
use crate::support::limit::{INPUT_BYTES, Limit};
use crate::support::source::{Diagnostic, Source, Span};
use std::borrow::Cow;

/// Parses a file of declarations, expressions and exercises, when it is not to be graded.
pub fn read(source: &Source, options: ReadOptions) -> Result<ParsedFile, Diagnostic> {
    let source = &*prepared(source)?;
    // A file that parses with only the syntax of earlier releases keeps that meaning, even if it looks like elsa's.
    let file = match read_in_our_notation(source, options, None) {
        Ok(file) if !file.has_new_syntax => file,
        our_result if elsa::is_elsa_file(source) => read_as_elsa(source, GradingOptions::default(), || our_result)?,
        our_result => our_result?,
    };
    if file.items.is_empty() && file.parse_errors.is_empty() && !options.may_be_empty {
        return Err(Diagnostic::without_place(
            "the input has no term or command to work on; write one after the declarations",
        ));
    }
    Ok(file)
}

/// Parses a file of exercises. If the file answers a sheet, an item that does not parse is skipped, and its error is
/// kept.
pub fn read_for_grading(
    source: &Source,
    mut options: ReadOptions,
    grading: GradingOptions,
) -> Result<ParsedFile, Diagnostic> {
    let source = &*prepared(source)?;
    if let Some(sheet) = grading.sheet {
        options.calculus = Some(sheet.calculus);
        options.prelude |= sheet.has_prelude;
        options.keeps_going = true;
    }
    let read_as_ours = || read_in_our_notation(source, options, Some(grading));
    let is_elsa_file = grading.sheet.map_or_else(|| elsa::is_elsa_file(source), |sheet| sheet.is_elsa_file);
    if is_elsa_file { read_as_elsa(source, grading, read_as_ours) } else { read_as_ours() }
}

/// Reads one expression of a known sort, which may be a type.
pub fn read_expression(calculus: &'static Calculus, text: &str, sort: Sort) -> Result<Expr, Diagnostic> {
    let source = &Source::new("", text);
    let brackets = bracket_table_of(Some(calculus));
    let (forest, row) = TokenGrouper::whole(brackets, &tokens(text, BraceDashes::BraceAndLineComment))?;
    let surface = &Surface { forest, ..Surface::default() };
    build_expression(calculus, BuildInput::new(surface, source, &Imports::none(brackets)), row, sort)
}

/// Checks the size of the input, and restores the dashes and quotes that a word processor has changed.
fn prepared(source: &Source) -> Result<Cow<'_, Source>, Diagnostic> {
    if source.text.len() > INPUT_BYTES {
        return Err(Diagnostic::without_place(Limit::Input.to_string()));
    }
    Ok(retyped(source))
}

/// Parses a file in elsa's notation. If elsa's grammar rejects a file that has a `{--`, the file is parsed by
/// `read_as_ours` instead. In cutstep's notation `{--` is a brace and a line comment, so the file may be an old one
/// that only looked like elsa's.
fn read_as_elsa(
    source: &Source,
    grading: GradingOptions,
    read_as_ours: impl FnOnce() -> Result<ParsedFile, Diagnostic>,
) -> Result<ParsedFile, Diagnostic> {
    elsa::read(source, grading).or_else(|error| {
        let may_be_ours = error.is_other_calculus_syntax && source.text.contains("{--");
        if may_be_ours { read_as_ours().or(Err(error)) } else { Err(error) }
    })
}

/// Tries the extended calculi, such as those with sums, on a text that parses in none of the basic calculi, such as λ
/// and λJmse. Each extension has keywords of its own, so the text is parsed afresh for each.
///
/// `closest` is the best error so far. An extension's error replaces it only if that error comes later in the text, and
/// the text has one of the extension's keywords.
fn read_in_an_extension(
    source: &Source,
    options: ReadOptions,
    grading: Option<GradingOptions>,
    tokens: &[Token],
    mut closest: Diagnostic,
) -> Result<ParsedFile, Diagnostic> {
    for calculus in EXTENSIONS {
        let has_its_keyword =
            || tokens.iter().any(|token| token.kind == TokenKind::Word && calculus.signature().is_keyword(token.text));
        match read_in_our_notation(
            source,
            ReadOptions { calculus: Some(calculus), keeps_going: false, ..options },
            grading,
        ) {
            Ok(file) => return Ok(file),
            Err(error) if start_of(&error) > start_of(&closest) && has_its_keyword() => closest = error,
            Err(_) => {}
        }
    }
    Err(closest)
}

/// Parses a text in cutstep's notation, as opposed to elsa's. `grading` is given if the text is to be graded.
fn read_in_our_notation(
    source: &Source,
    options: ReadOptions,
    grading: Option<GradingOptions>,
) -> Result<ParsedFile, Diagnostic> {
    let text = without_imports(source);
    let mut first_tokens = tokens(&text, BraceDashes::BraceAndLineComment);
    let announced =
        || announced_calculus(&text, &first_tokens, |id| find_calculus_among(options.loaded_calculi, id).ok());
    let calculus = options.calculus.or_else(|| text.contains("calculus").then(announced).flatten());
    let imports = Imports::of(source, options, bracket_table_of(calculus))?;
    // For grading, the start of each exercise, such as `eval e :`, is found first. An error in one exercise then cannot
    // hide the next.
    let headings = grading
        .map(|_| find_headings(&tokens_with_block_comments(&text, &first_tokens), text.len()))
        .unwrap_or_default();
    let is_grading = grading.is_some();
    if is_grading {
        mark_headings(&mut first_tokens, is_grading);
    }
    let goals = match grading {
        Some(_) => Goals::OnlyInProofs,
        None if options.treats_goals_as_terms => Goals::InAnyTermOrWholeProof,
        None => Goals::InAnyTerm,
    };
    let reader =
        SourceReader { source, text: &text, options, imports: &imports, grading: grading.unwrap_or_default(), goals };
    // A `.lam` file is always in the λ-calculus.
    let is_calculus_unknown = calculus.is_none() && !source.has_extension("lam");
    let without_skipping =
        reader.read_with_retry(&first_tokens).or_else(|error| match is_calculus_unknown && !error.is_past_limit {
            true => read_in_an_extension(source, options, grading, &first_tokens, error),
            false => Err(error),
        });
    let file = without_skipping.or_else(|error| match options.keeps_going && error.span.is_some() {
        true => reader.read_skipping_errors(&first_tokens, &headings),
        false => Err(error),
    });
    // LaTeX is rewritten byte by byte, so the span of an error may end inside a character of the original text.
    let to_whole_characters =
        |span: Span| source.text.floor_char_boundary(span.start)..source.text.ceil_char_boundary(span.end);
    let file = file.map_err(|error| error.with_span(to_whole_characters))?;
    let parse_errors = file.parse_errors.into_iter().map(|error| error.with_span(to_whole_characters)).collect();
    Ok(ParsedFile { headings, parse_errors, ..file })
}

/// One text, with everything that stays the same between the attempts to parse it.
struct SourceReader<'a> {
    source: &'a Source,
    /// The source without its imports.
    text: &'a str,
    options: ReadOptions,
    imports: &'a Imports,
    grading: GradingOptions<'a>,
    /// Where a `?` may stand for a part that is yet to be found.
    goals: Goals,
}

impl SourceReader<'_> {
    /// The tokens with the foreign spellings translated, or `None` if that changes nothing.
    fn tokens_for_second_attempt(&self, first: &[Token]) -> Option<Vec<Token>> {
        tokens_for_second_attempt(self.text, first, self.imports.brackets, self.source.has_extension("lam"))
    }

    /// Parses the tokens as they stand, and then with the foreign spellings translated. The second attempt is skipped
    /// if the first succeeds with only the syntax of earlier releases, or fails at a size limit.
    fn read_with_retry(&self, tokens: &[Token]) -> Result<ParsedFile, Diagnostic> {
        let first = self.read_tokens(tokens, None);
        let is_settled = first.as_ref().map_or_else(|error| error.is_past_limit, |file| !file.has_new_syntax);
        if is_settled {
            return first;
        }
        let Some(translated) = self.tokens_for_second_attempt(tokens) else { return first };
        let is_at_latex = |error: &Diagnostic| {
            self.text.get(start_of(error)..).is_some_and(|rest| rest.starts_with(['\\', '$', '^', '&', '{', '}', '~']))
        };
        match (self.read_tokens(&translated, None), first) {
            (Ok(file), _) | (_, Ok(file)) => Ok(file),
            // Translating can itself cause an error. In `(\_. a) b %`, the second attempt takes `\_` for LaTeX's
            // underscore and fails there, but the real mistake is the `%`. So the first attempt's error wins if it
            // comes later, unless that error is at a character that LaTeX uses.
            (Err(second), Err(first)) if start_of(&first) > start_of(&second) && !is_at_latex(&first) => Err(first),
            // Otherwise the first attempt has probably failed at a foreign spelling, so the second error says more.
            (second, _) => second,
        }
    }

    /// Parses the text, skipping the items that have errors. The text is tried both as it stands and with the foreign
    /// spellings translated, and the result with fewer errors is returned.
    fn read_skipping_errors(&self, first: &[Token], headings: &[ExerciseHeading]) -> Result<ParsedFile, Diagnostic> {
        let read = |tokens: &[Token]| {
            let mut file = self.read_tokens(tokens, Some(headings))?;
            skip_dependents(tokens, &mut file, self.grading);
            file.parse_errors.sort_by_key(start_of);
            Ok(file)
        };
        match (read(first), self.tokens_for_second_attempt(first).map(|second| read(&second))) {
            (Ok(first), Some(Ok(second))) if second.parse_errors.len() < first.parse_errors.len() => Ok(second),
            (first, _) => first,
        }
    }

    /// Splits the tokens into items, and builds the tree of each. If `recovery` is given, items with errors are
    /// skipped. `recovery` holds the headings of the exercises, at which parsing can resume.
    fn read_tokens(&self, tokens: &[Token], recovery: Option<&[ExerciseHeading]>) -> Result<ParsedFile, Diagnostic> {
        let source = self.source;
        let keeps_going = recovery.is_some();
        let mut declared_elsewhere = self.imports.names();
        declared_elsewhere
            .extend(self.grading.sheet.iter().flat_map(|sheet| &sheet.definitions).map(|given| given.name));
        let layout_input = LayoutInput { source: &source.text, brackets: self.imports.brackets, recovery };
        let surface = surface_of(layout_input, tokens, self.options.single_letter_names, &declared_elsewhere)?;
        let SourceReader { imports, grading, options: ReadOptions { is_from_old_session, .. }, .. } = *self;
        let input = BuildInput {
            surface: &surface,
            source,
            imports,
            keeps_going,
            is_from_old_session,
            grading,
            goals: self.goals,
        };
        let by_file_extension = source.has_extension("lam").then_some(&LAMBDA);
        let named_calculus = match declared_calculus(input, self.options) {
            // The sheet decides the calculus, so a student's misspelt `calculus` line is ignored.
            Err(_) if self.grading.sheet.is_some() => None,
            named => named?,
        };
        match self.options.calculus.or(named_calculus).or(by_file_extension) {
            Some(calculus) => read_in(calculus, input).map(|file| ParsedFile { named_calculus, ..file }),
            None => detect(input),
        }
    }
}

/// The calculus that the `calculus` lines of the text name, if it has any.
fn declared_calculus(input: BuildInput, options: ReadOptions) -> Result<Option<&'static Calculus>, Diagnostic> {
    let mut declared: Option<&'static Calculus> = None;
    for item in &input.surface.items {
        let ItemStart::Calculus(span) = &item.start_kind else { continue };
        let calculus =
            find_calculus_among(options.loaded_calculi, input.source.text.get(span.clone()).unwrap_or_default())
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
