//! The headings of the exercises in a text that is to be marked, found before the text is parsed.

use super::lexer::{Lexeme, Lexer, Token};
use super::marks;
use super::parse::name;
use crate::source::{Span, haskell_comment};
use crate::syntax::Name;

/// Each comment that never ends is followed to the end of the text, so only this many are passed over.
const MOST_OPEN_COMMENTS: usize = 20;
const MOST_TOKENS_OF_OPTIONS: usize = 40;

/// `eval NAME`, `conf NAME` or `prove NAME`, at the start of an item.
#[derive(Clone, Debug)]
pub struct Heading {
    pub name: Name,
    /// The text from the keyword up to the next heading.
    pub section: Span,
}

/// Whether a name, perhaps some options, and a `:` come next, as they do after the keyword of an exercise.
pub fn has_header(mut lexer: Lexer) -> bool {
    let is_named = lexer.next().is_some_and(|name| name.token == Token::Word);
    let mut is_in_options = false;
    let after_options = lexer.take(MOST_TOKENS_OF_OPTIONS).map(|next| next.token).find(|token| {
        let is_option = is_in_options || *token == Token::Open(']');
        is_in_options = is_option && *token != Token::Close(']');
        !is_option
    });
    is_named && after_options == Some(Token::Colon)
}

/// A text that is known to hold exercises.
pub struct Headed {
    /// The text with a mark over the keyword of each exercise, so that one with no answer is still an exercise.
    pub marked: String,
    /// The same with spaces for its comments.
    pub without_comments: String,
    pub headings: Vec<Heading>,
}

pub fn find_headings(text: &str) -> Headed {
    let mut bare: Vec<u8> = text.bytes().map(|byte| if byte == b'\n' { byte } else { b' ' }).collect();
    let mut marked = text.as_bytes().to_vec();
    let mut headings: Vec<Heading> = Vec::new();
    let mut lexer = Lexer::new(text);
    let mut last = Token::Semicolon;
    let mut open_comments = 0;
    loop {
        let Lexeme { token, span, line_end, indent } = match lexer.lexeme() {
            Ok(Some(lexeme)) => lexeme,
            Ok(None) => break,
            Err(_) => {
                open_comments += 1;
                let kept = lexer.at..if open_comments < MOST_OPEN_COMMENTS { lexer.at + 2 } else { text.len() };
                lexer.at = kept.end;
                bare[kept.clone()].copy_from_slice(text[kept].as_bytes());
                continue;
            }
        };
        if text[span.start..].starts_with("{--") && open_comments < MOST_OPEN_COMMENTS {
            match haskell_comment(text, span.start) {
                Ok(length) => {
                    lexer.at = span.start + length;
                    continue;
                }
                Err(_) => open_comments += 1,
            }
        }
        bare[span.clone()].copy_from_slice(text[span.clone()].as_bytes());
        let follows_semicolon = std::mem::replace(&mut last, token) == Token::Semicolon;
        // A word processor gives the first word of a line a capital.
        let mark = match &text[span.clone()] {
            _ if line_end.is_none() && !follows_semicolon => continue,
            "eval" | "conf" | "Eval" | "Conf" => marks::CHAIN,
            "prove" | "Prove" => marks::PROOF,
            _ => continue,
        };
        let Some(word) = { lexer }.next().filter(|next| next.token == Token::Word) else { continue };
        if has_header(lexer) {
            marked[span.clone()].fill(mark);
            bare[span.clone()].fill(mark);
        } else if indent > 0 {
            continue;
        }
        if let Some(before) = headings.last_mut() {
            before.section.end = span.start;
        }
        headings.push(Heading { name: name(&text[word.span]), section: span.start..text.len() });
    }
    let [marked, without_comments] = [marked, bare].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Headed { marked, without_comments, headings }
}
