//! A *draft* is a source text in which one term can be replaced and parsed again, with the declarations around it still
//! in force. The stepper's editor works on a draft.

use super::SourceToOpen;
use crate::logic::calculus::Calculus;
use crate::logic::library::Library;
use crate::logic::notation::{ParsedFile, ReadOptions, read};
use crate::support::source::{Diagnostic, Source};
use std::ops::Range;

/// A source text with the current term in it.
#[derive(Clone, Debug)]
pub struct Draft {
    pub(super) source: Source,
    /// The byte range of the term in the text.
    pub(super) span: Range<usize>,
    /// The number of the term among the terms of the text, counted from 1.
    pub(super) term: usize,
    pub(super) options: ReadOptions,
    /// The calculi and files that the user has loaded.
    pub(super) library: &'static Library,
}

impl Draft {
    /// The text of the term alone.
    pub fn text(&self) -> &str {
        &self.source.text[self.span.clone()]
    }

    /// Replaces the text of the term, and keeps the text around it.
    pub fn with_text(&self, text: &str) -> Draft {
        let source = self.source.edited(&[(self.span.clone(), text.to_owned())]);
        Draft { source, span: self.span.start..self.span.start + text.len(), ..*self }
    }

    /// Returns the draft's text and options, ready to be opened. If `calculus` is `None`, the parser detects the
    /// calculus from the text.
    pub fn to_open(&self, calculus: Option<&'static Calculus>) -> SourceToOpen {
        let options = ReadOptions { calculus, ..self.options };
        SourceToOpen { term: self.term, ..SourceToOpen::new(self.source.clone(), options, self.library) }
    }

    pub fn with_prelude(self, prelude: bool) -> Draft {
        Draft { options: ReadOptions { prelude, ..self.options }, ..self }
    }

    /// An empty draft with the prelude of built-in definitions, for a term that the user types from scratch.
    pub fn blank(library: &'static Library) -> Draft {
        let options = ReadOptions { prelude: true, treats_goals_as_terms: true, ..ReadOptions::default() };
        // The source is named `-e`, like a term that is given on the command line.
        Draft { source: Source::new("-e", ""), span: 0..0, term: 1, options, library }
    }

    /// Parses the draft in a calculus. If the term uses the syntax of another calculus, it is parsed in that calculus
    /// instead. The span of an error is relative to the term.
    pub fn read(&self, calculus: Option<&'static Calculus>) -> Result<(SourceToOpen, ParsedFile), Diagnostic> {
        if self.text().trim().is_empty() {
            return Err(Diagnostic::without_place("type a term"));
        }
        let relative_to_term = |offset: usize| offset.saturating_sub(self.span.start).min(self.span.len());
        let error = match parse_source(self.to_open(calculus)) {
            Ok(parsed) => return Ok(parsed),
            Err(error) => error.with_span(|span| relative_to_term(span.start)..relative_to_term(span.end)),
        };
        // A misspelt term may happen to parse in some other calculus. So another calculus is tried only if the parser
        // has recognised that the syntax belongs to another calculus.
        if !error.is_other_calculus_syntax {
            return Err(error);
        }
        self.read_in_detected_calculus().ok_or(error)
    }

    /// Parses the draft in the calculus that is detected from the whole text. If that fails, it parses the term without
    /// the text around it.
    pub fn read_in_detected_calculus(&self) -> Option<(SourceToOpen, ParsedFile)> {
        let alone = SourceToOpen { source: Source::new(&self.source.name, self.text()), term: 1, ..self.to_open(None) };
        parse_source(self.to_open(None)).or_else(|_| parse_source(alone)).ok()
    }
}

pub(super) fn parse_source(to_open: SourceToOpen) -> Result<(SourceToOpen, ParsedFile), Diagnostic> {
    read(&to_open.source, to_open.options).map(|parsed_file| (to_open, parsed_file))
}
