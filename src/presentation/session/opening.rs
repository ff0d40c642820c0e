//! What a session opens: a source text with the options for reading it. This file also writes it to a session file.

use crate::logic::library::Library;
use crate::logic::notation::{Document, Item, ReadOptions};
use crate::support::source::Source;
use crate::support::source::text::{inert, is_active};
use std::fmt;
use std::sync::Arc;

pub(super) const COMMENT_SIGNS: [&str; 3] = ["--", "#", "//"];

/// A source text, and how to read it.
#[derive(Clone, Debug, PartialEq)]
pub struct Opening {
    pub source: Source,
    pub options: ReadOptions,
    /// The number of the term to open, counted from 1.
    pub term: usize,
    pub library: &'static Library,
}

impl Opening {
    /// Opens a source at its first term.
    pub fn new(source: Source, options: ReadOptions, library: &'static Library) -> Opening {
        Opening {
            source,
            options: ReadOptions { loaded: &library.calculi, files: &library.texts, ..options },
            term: 1,
            library,
        }
    }

    /// Makes each `prove NAME : A = ?` of the source count as one of its terms.
    pub fn with_goals(self) -> Opening {
        Opening { options: ReadOptions { opens_goals: true, ..self.options }, ..self }
    }
}

/// A source text that has been read.
pub struct ParsedSource {
    pub opening: Opening,
    pub document: Arc<Document>,
}

/// A comment line with this prefix speaks of the stepper's keys, which do nothing in an export or a replay.
pub(super) const HINT_ABOUT_KEYS: &str = "Keys:";

impl ParsedSource {
    /// The item of the document that holds the opened term.
    pub(super) fn item(&self) -> &Item {
        &self.document.items[self.opening.term - 1]
    }

    /// What the file says about a term, without its hints about keys.
    pub fn comment(&self, item: usize) -> String {
        let mut lines = self.comment_lines(item);
        lines.retain(|line| !line.starts_with(HINT_ABOUT_KEYS));
        lines.join(" ")
    }

    /// The lines of the comment just above a term, without a title line. If the first term has no such comment, it gets
    /// the comment at the top of the file.
    pub(super) fn comment_lines(&self, item: usize) -> Vec<String> {
        let text = &self.opening.source.text;
        let span = &self.document.items[item].span;
        let comment = |line: &str| {
            COMMENT_SIGNS
                .into_iter()
                .find_map(|sign| line.trim().strip_prefix(sign))
                .map(|words| words.trim().to_owned())
        };
        let before = &text[..text[..span.start].rfind('\n').map_or(0, |end| end + 1)];
        let mut lines: Vec<String> = before.lines().rev().take(6).map_while(comment).collect();
        lines.reverse();
        if lines.is_empty() && item == 0 {
            lines = text.lines().take(6).map_while(comment).collect();
        }
        let has_title = lines.len() > 1 && lines[0].contains(" · ");
        lines.split_off(usize::from(has_title))
    }
}

/// Writes the name of a text, its lines with a `|` before each, and the closing `end`.
fn write_text(f: &mut fmt::Formatter<'_>, source: &Source) -> fmt::Result {
    writeln!(f, " name={}", inert(&source.name).replace('\n', " "))?;
    // Only a comment can hold a control character, so making it inert changes no term.
    let spaced = |c: char| if c != '\n' && c.is_whitespace() && is_active(c) { ' ' } else { c };
    for line in inert(&source.text.chars().map(spaced).collect::<String>()).lines() {
        writeln!(f, "|{}{line}", if line.is_empty() { "" } else { " " })?;
    }
    f.write_str("end")
}

/// Writes a `source` block, after a block for each theory and each file of definitions that it is read with.
pub(super) fn write_source(
    f: &mut fmt::Formatter<'_>,
    Opening { source, options, term, library }: &Opening,
) -> fmt::Result {
    for theory in &library.texts {
        f.write_str(if theory.is_definitions() { "import" } else { "theory" })?;
        write_text(f, theory)?;
        writeln!(f)?;
    }
    f.write_str("source")?;
    options.calculus.map_or(Ok(()), |calculus| write!(f, " calculus={}", calculus.id))?;
    f.write_str(if options.letters { " letters" } else { "" })?;
    f.write_str(if options.prelude { " prelude" } else { "" })?;
    f.write_str(if options.is_uncorrected { " uncorrected" } else { "" })?;
    f.write_str(if options.opens_goals && source.text.contains('?') { " goals" } else { "" })?;
    if *term > 1 {
        write!(f, " term={term}")?;
    }
    write_text(f, source)
}
