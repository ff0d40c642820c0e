//! A source text that is to be opened in the stepper, before and after it is parsed.
//!
//! This file also finds the comment that stands above a term in the text. And it writes the text as a `source` block of
//! a session file, which is a recording of the stepper's input and commands.

use crate::logic::library::Library;
use crate::logic::notation::{Item, ParsedFile, ReadOptions};
use crate::support::source::Source;
use crate::support::source::text::{is_unsafe_to_print, safe_to_print};
use std::fmt;
use std::sync::Arc;

pub(super) const COMMENT_PREFIXES: [&str; 3] = ["--", "#", "//"];
/// At most this many lines of a comment are shown with a term.
const MOST_COMMENT_LINES: usize = 6;

#[derive(Clone, Debug, PartialEq)]
pub struct SourceToOpen {
    pub source: Source,
    pub options: ReadOptions,
    /// The number of the term to open, counted from 1.
    pub term: usize,
    /// The calculi, translations and files of definitions that the user has loaded.
    pub library: &'static Library,
}

impl SourceToOpen {
    /// Selects the first term of the source.
    pub fn new(source: Source, options: ReadOptions, library: &'static Library) -> SourceToOpen {
        SourceToOpen {
            source,
            options: ReadOptions { loaded_calculi: &library.calculi, files: &library.loaded_files, ..options },
            term: 1,
            library,
        }
    }

    /// Makes each `prove NAME : A = ?` of the source count as one of its terms.
    pub fn with_goals(self) -> SourceToOpen {
        SourceToOpen { options: ReadOptions { treats_goals_as_terms: true, ..self.options }, ..self }
    }
}

/// A source text with the result of parsing it.
pub struct ParsedSource {
    pub to_open: SourceToOpen,
    pub parsed_file: Arc<ParsedFile>,
}

/// A comment line with this prefix tells the user which keys to press. It is kept apart from the rest of the comment,
/// because keys do nothing in an export or a replay.
pub(super) const KEYS_LINE_PREFIX: &str = "Keys:";

impl ParsedSource {
    /// The item of the parsed file that holds the opened term.
    pub(super) fn item(&self) -> &Item {
        &self.parsed_file.items[self.to_open.term - 1]
    }

    /// Returns the comment on the term at `item_index`, without its `Keys:` lines.
    pub fn comment(&self, item_index: usize) -> String {
        let mut lines = self.comment_lines(item_index);
        lines.retain(|line| !line.starts_with(KEYS_LINE_PREFIX));
        lines.join(" ")
    }

    /// Returns the lines of the comment just above a term. If the first term has no such comment, it gets the comment
    /// at the top of the file. A title line such as `§2 · Title` is left out.
    pub(super) fn comment_lines(&self, item_index: usize) -> Vec<String> {
        let text = &self.to_open.source.text;
        let span = &self.parsed_file.items[item_index].span;
        let comment = |line: &str| {
            COMMENT_PREFIXES
                .into_iter()
                .find_map(|prefix| line.trim().strip_prefix(prefix))
                .map(|words| words.trim().to_owned())
        };
        let start_of_line = text[..span.start].rfind('\n').map_or(0, |newline| newline + 1);
        let text_above_term = &text[..start_of_line];
        let mut lines: Vec<String> =
            text_above_term.lines().rev().take(MOST_COMMENT_LINES).map_while(comment).collect();
        lines.reverse();
        if lines.is_empty() && item_index == 0 {
            lines = text.lines().take(MOST_COMMENT_LINES).map_while(comment).collect();
        }
        let has_title = lines.len() > 1 && lines[0].contains(" · ");
        lines.split_off(usize::from(has_title))
    }
}

/// Writes the name of a text, its lines with a `|` before each, and the closing `end`.
fn write_text(f: &mut fmt::Formatter<'_>, source: &Source) -> fmt::Result {
    writeln!(f, " name={}", safe_to_print(&source.name).replace('\n', " "))?;
    // Control characters must not reach a terminal. White space among them becomes a space, and `safe_to_print`
    // replaces the rest. The replaced characters can occur only in comments, so no term changes.
    let spaced = |c: char| if c != '\n' && c.is_whitespace() && is_unsafe_to_print(c) { ' ' } else { c };
    for line in safe_to_print(&source.text.chars().map(spaced).collect::<String>()).lines() {
        writeln!(f, "|{}{line}", if line.is_empty() { "" } else { " " })?;
    }
    f.write_str("end")
}

/// Writes a `source` block. Before it comes a block for each loaded theory and each loaded file of definitions, so that
/// the session file needs no other file.
pub(super) fn write_source(
    f: &mut fmt::Formatter<'_>,
    SourceToOpen { source, options, term, library }: &SourceToOpen,
) -> fmt::Result {
    for file in &library.loaded_files {
        f.write_str(if file.is_definitions() { "import" } else { "theory" })?;
        write_text(f, file)?;
        writeln!(f)?;
    }
    f.write_str("source")?;
    options.calculus.map_or(Ok(()), |calculus| write!(f, " calculus={}", calculus.id))?;
    f.write_str(if options.single_letter_names { " letters" } else { "" })?;
    f.write_str(if options.prelude { " prelude" } else { "" })?;
    // `uncorrected` asks for the text to be parsed by the older rules under which the session was recorded.
    f.write_str(if options.is_from_old_session { " uncorrected" } else { "" })?;
    f.write_str(if options.treats_goals_as_terms && source.text.contains('?') { " goals" } else { "" })?;
    if *term > 1 {
        write!(f, " term={term}")?;
    }
    write_text(f, source)
}
