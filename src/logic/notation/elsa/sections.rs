//! Prepares a file for parsing if it is in the format of elsa, another checker of λ-calculus exercises. The comments
//! are blanked, and the text is cut into *sections*, each of which holds one `let`, `eval` or `conf`.

use crate::support::limit::{Limit, OPEN_BRACKETS};
use crate::support::source::{Diagnostic, Span, haskell_comment};

const ELSA_KEYWORDS: [&str; 3] = ["let", "eval", "conf"];

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || "_#'’".contains(c)
}

/// The text with its white space and its comments replaced by spaces. A comment that never ends is left as it is.
fn blanked(text: &str, comments_nest: bool) -> String {
    let mut out = String::with_capacity(text.len());
    let mut has_open_comment = false;
    while let Some(c) = text[out.len()..].chars().next() {
        let rest = &text[out.len()..];
        let blank_count = match c {
            '-' if rest.starts_with("--") => rest.find('\n').unwrap_or(rest.len()),
            '{' if rest.starts_with("{-") && !has_open_comment => {
                let unnested_length = || rest[2..].find("-}").map(|inner_length| inner_length + "{--}".len());
                let length = if comments_nest { haskell_comment(rest, 0).ok() } else { unnested_length() };
                has_open_comment = length.is_none();
                length.unwrap_or(0)
            }
            _ if c.is_whitespace() => c.len_utf8(),
            _ => 0,
        };
        if blank_count > 0 {
            // There is one space for each byte, so all offsets stay the same.
            out.extend(std::iter::repeat_n(' ', blank_count));
        } else {
            out.push(c);
        }
    }
    out
}

/// Blanks the comments of a file. elsa's block comments do not nest, but a file written for an earlier release of
/// cutstep may have nested ones. So if a `-}` is left over, the file is tried again with nesting.
pub fn without_comments(text: &str) -> String {
    let flat = blanked(text, false);
    if !flat.contains("-}") {
        return flat;
    }
    let nested = blanked(text, true);
    if nested.contains("-}") || nested.contains("{-") { flat } else { nested }
}

pub fn first_word(text: &str) -> &str {
    let text = text.trim_start();
    &text[..text.find(|c| !is_name_part(c)).unwrap_or(text.len())]
}

pub fn starts_with_keyword(text: &str) -> bool {
    ELSA_KEYWORDS.contains(&first_word(text))
}

/// The sections of a text. Each keyword starts a section, and any text before the first keyword is a section too.
pub fn sections(text: &str) -> Vec<Span> {
    let word_starts = text.char_indices().filter(|(at, c)| *c != ' ' && !text[..*at].ends_with(is_name_part));
    let mut starts: Vec<usize> = Vec::new();
    for (at, _) in word_starts {
        if starts.is_empty() || starts_with_keyword(&text[at..]) {
            starts.push(at);
        }
    }
    let ends = starts.iter().skip(1).copied().chain([text.len()]);
    starts.iter().zip(ends).map(|(start, end)| *start..end).collect()
}

/// How deep the brackets of a section nest. Fails if the brackets do not match.
pub fn bracket_depth(text: &str, section: Span) -> Result<usize, Diagnostic> {
    let mut open_offsets: Vec<usize> = Vec::new();
    let mut depth = 0;
    for at in section {
        let error = |message: &str| Diagnostic::at(at..at + 1, message);
        match text.as_bytes()[at..] {
            // Every comment that ends has already been blanked.
            [b'{', b'-', ..] => return Err(error("this comment never ends; close it with `-}`")),
            [b'(', ..] if open_offsets.len() == OPEN_BRACKETS => return Err(error(&Limit::Brackets.to_string())),
            [b'(', ..] => {
                open_offsets.push(at);
                depth = depth.max(open_offsets.len());
            }
            [b')', ..] => {
                open_offsets.pop().ok_or_else(|| error("this `)` closes nothing"))?;
            }
            _ => {}
        }
    }
    match open_offsets.pop() {
        Some(at) => Err(Diagnostic::at(at..at + 1, "this `(` is never closed; a `)` is missing")),
        None => Ok(depth),
    }
}
