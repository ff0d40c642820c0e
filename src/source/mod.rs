//! Text as it comes in: its bytes, its comments, its grammar, and errors that point into it.

mod diagnostic;
mod stored;
pub mod text;

pub use diagnostic::{Diagnostic, Span};
pub use stored::{Edit, SESSION_MAGIC, Source, Stored, Unreadable};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar.pest"]
pub struct Grammar;

/// The length of the comment that starts at an offset, if one does.
pub fn comment_at(text: &str, offset: usize) -> Result<Option<usize>, Diagnostic> {
    let rest = &text[offset..];
    match rest.as_bytes() {
        [b'#', ..] | [b'-', b'-', ..] | [b'/', b'/', ..] => Ok(Some(rest.find('\n').unwrap_or(rest.len()))),
        [b'/', b'*', ..] => match rest[2..].find("*/") {
            Some(end) => Ok(Some(end + 4)),
            None => Err(Diagnostic::at(offset..offset + 2, "this comment never ends; close it with `*/`")),
        },
        _ => Ok(None),
    }
}

/// Each `import "FILE"` that starts a line: where it is, and the file.
pub fn imports(text: &str) -> Vec<(Span, &str)> {
    let mut imports = Vec::new();
    // No source had a quotation mark outside its comments before this keyword, and most have none at all.
    let mut at = if text.contains("import") && text.contains('"') { 0 } else { text.len() };
    let mut starts_line = true;
    while let Some(c) = text[at..].chars().next() {
        let quoted =
            text[at..].strip_prefix("import").and_then(|rest| rest.trim_start_matches([' ', '\t']).strip_prefix('"'));
        let import = quoted.filter(|_| starts_line).and_then(|rest| {
            let (file, after) = rest.split_at(rest.find(['"', '\n'])?);
            let after = after.strip_prefix('"')?;
            Some((file, text.len() - after.strip_prefix(';').unwrap_or(after).len()))
        });
        if let Some((file, end)) = import {
            imports.push((at..end, file));
            at = end;
        } else {
            starts_line = c == '\n' || starts_line && c.is_whitespace();
            at += comment_at(text, at).map_or(text.len() - at, |comment| comment.unwrap_or(c.len_utf8()));
        }
    }
    imports
}
