//! Where each line of a theory starts and ends. One may go on over several lines of the file.

use crate::source::{Diagnostic, Span, comment_at};

/// These bound the depth to which the grammar, the patterns and the templates recurse.
const MOST_SIGNS: usize = 600;
const MOST_OPEN: usize = 40;
const LARGEST: usize = 1 << 18;

/// The text with its comments and line ends blanked, and the span of each line that has something in it.
pub fn lines(text: &str) -> Result<(String, Vec<Span>), Diagnostic> {
    if text.len() > LARGEST {
        return Err(Diagnostic::at(0..0, "this is past the limit of 256 KiB for a theory"));
    }
    let mut blanked = String::with_capacity(text.len());
    let mut spans: Vec<Span> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    let mut has_ended = true;
    while let Some(c) = text[blanked.len()..].chars().next() {
        let at = blanked.len();
        let is_separator = c == ';' && open.is_empty();
        let blank = comment_at(text, at)?.or((c.is_whitespace() || is_separator).then_some(c.len_utf8()));
        if let Some(length) = blank {
            let last = spans.last().map_or("", |span| &blanked[span.clone()]);
            let goes_on = ["=", "=>", "⇒", ",", ".", ":", "->", "→", "@", " if"].iter().any(|end| last.ends_with(end));
            has_ended |= is_separator || c == '\n' && open.is_empty() && !goes_on;
            blanked.extend(std::iter::repeat_n(' ', length));
            continue;
        }
        let continues = ["=", "⇒", "if "].iter().any(|start| text[at..].starts_with(start));
        match spans.last_mut().filter(|_| !has_ended || continues) {
            Some(span) => span.end = at + c.len_utf8(),
            None => spans.push(at..at + c.len_utf8()),
        }
        has_ended = false;
        match c {
            '(' | '[' | '{' | '⟦' | '<' | '⟨' => open.push(at),
            '>' if blanked.ends_with(['=', '-']) => {}
            ')' | ']' | '}' | '⟧' | '>' | '⟩' => drop(open.pop()),
            _ => {}
        }
        if open.len() > MOST_OPEN {
            return Err(Diagnostic::at(at..at + 1, "this is past the limit of 40 brackets open in a line of a theory"));
        }
        blanked.push(c);
    }
    if let Some(&bracket) = open.first() {
        let length = text[bracket..].chars().next().map_or(1, char::len_utf8);
        return Err(Diagnostic::at(bracket..bracket + length, "this bracket is never closed"));
    }
    match spans.iter().find(|span| blanked[(*span).clone()].chars().filter(|c| *c != ' ').count() > MOST_SIGNS) {
        Some(span) => {
            Err(Diagnostic::at(span.clone(), "this is past the limit of 600 characters for a line of a theory"))
        }
        None => Ok((blanked, spans)),
    }
}
