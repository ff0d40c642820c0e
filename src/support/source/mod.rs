//! This module handles input text: its encoding, its comments, its grammar, and the errors that point into it.

mod diagnostic;
pub mod given;
mod imports;
mod stored;
pub mod text;

pub use diagnostic::{Diagnostic, Span};
pub use imports::{PRELUDE, imports};
pub use stored::{Edit, RawFileText, SESSION_MAGIC, Source, Unreadable};

/// The parser that pest generates from `grammar.pest`.
#[derive(pest_derive::Parser)]
#[grammar = "../grammar.pest"]
pub struct Grammar;

/// Returns the length in bytes of the comment that starts at `offset`, if one starts there. A block comment that is
/// never closed is an error.
#[inline(always)]
pub fn comment_at(text: &str, offset: usize) -> Result<Option<usize>, Diagnostic> {
    // Most bytes cannot start a comment, so this cheap test comes first.
    let may_start = matches!(text.as_bytes().get(offset), Some(b'#' | b'-' | b'/' | b'{'));
    if may_start { comment_length(text, offset) } else { Ok(None) }
}

fn comment_length(text: &str, offset: usize) -> Result<Option<usize>, Diagnostic> {
    let rest = &text[offset..];
    match rest.as_bytes() {
        [b'#', ..] | [b'-', b'-', ..] | [b'/', b'/', ..] => Ok(Some(rest.find('\n').unwrap_or(rest.len()))),
        [b'/', b'*', ..] => match rest[2..].find("*/") {
            Some(inner_length) => Ok(Some("/*".len() + inner_length + "*/".len())),
            None => Err(Diagnostic::at(offset..offset + 2, "this comment never ends; close it with `*/`")),
        },
        // `{--` opens no block comment: it is the brace `{`, followed by a line comment `--`.
        [b'{', b'-', after @ ..] if !after.starts_with(b"-") => haskell_comment(text, offset).map(Some),
        _ => Ok(None),
    }
}

/// Returns the length in bytes of the comment `{- … -}` that starts at `offset`. Such comments nest.
pub fn haskell_comment(text: &str, offset: usize) -> Result<usize, Diagnostic> {
    let mut at = offset + 2;
    let mut open_count = 1;
    while open_count > 0 {
        (at, open_count) = match text.as_bytes()[at..] {
            [] => return Err(Diagnostic::at(offset..offset + 2, "this comment never ends; close it with `-}`")),
            [b'{', b'-', ..] => (at + 2, open_count + 1),
            [b'-', b'}', ..] => (at + 2, open_count - 1),
            _ => (at + 1, open_count),
        };
    }
    Ok(at - offset)
}
