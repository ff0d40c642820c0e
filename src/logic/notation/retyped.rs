//! Undoing what a word processor does to dashes and quotes, such as turning `--` into `–`. Characters are replaced only
//! where no valid expression can have them, so this pass cannot change the meaning of a text that parses without it.

use crate::support::source::{Source, comment_at, imports};
use std::borrow::Cow;

const DASHES: [char; 3] = ['–', '—', '−'];
const SINGLE_QUOTES: [char; 2] = ['‘', '’'];

/// Restores the text as it was typed. Each replacement has as many bytes as what it replaces, so the spans of errors
/// stay correct.
pub fn retyped(source: &Source) -> Cow<'_, Source> {
    let text = source.text.as_str();
    if text.is_ascii() || !DASHES.iter().chain(&SINGLE_QUOTES).any(|sign| text.contains(*sign)) {
        return Cow::Borrowed(source);
    }
    let mut imports = imports(text).into_iter().map(|(span, _)| span).peekable();
    let mut typed = String::with_capacity(text.len());
    while let Some(character) = text[typed.len()..].chars().next() {
        let at = typed.len();
        let rest = &text[at + character.len_utf8()..];
        // `λ` and `μ` are letters, but they are binders and never part of a name.
        let can_end_name = |c: char| (c.is_alphanumeric() && !"λμ".contains(c)) || "_'′’".contains(c);
        let follows_name = text[..at].ends_with(can_end_name);
        match character {
            // A file name may contain any character, so an `import` is copied unchanged.
            _ if let Some(import) = imports.next_if(|import| import.start <= at) => {
                typed.push_str(&text[at..import.end.max(at)]);
            }
            // A dash before `>` was an arrow. Each dash has three bytes, so spaces make up the length.
            _ if DASHES.contains(&character) && rest.starts_with('>') => typed.push_str("->  "),
            // Any other long dash was a `--`, so the rest of the line is a comment.
            '–' | '—' => {
                typed.push_str("-- ");
                typed.push_str(&rest[..rest.find('\n').unwrap_or(rest.len())]);
            }
            // An ASCII `'` has fewer bytes, so it cannot be put back. Instead, the tokeniser accepts `‘` as the start
            // of a numeral, as in `'4`, and `’` as a prime after a name.
            _ if SINGLE_QUOTES.contains(&character) && !follows_name => typed.push('‘'),
            '‘' => typed.push('’'),
            _ => {
                // A comment is copied whole. A comment that never ends takes the rest of the text.
                let length = match comment_at(text, at) {
                    Ok(Some(comment_length)) => comment_length,
                    Ok(None) => character.len_utf8(),
                    Err(_) => text.len() - at,
                };
                typed.push_str(&text[at..at + length]);
            }
        }
    }
    Cow::Owned(Source { name: source.name.clone(), text: typed })
}
