//! The headings of exercises, which are found among the tokens before any item is read.

use crate::logic::syntax::Name;
use crate::logic::tokens::{Token, TokenKind};
use crate::support::source::Span;

const MOST_TOKENS_OF_OPTIONS: usize = 40;

pub const EXERCISE_KEYWORDS: [&str; 3] = ["eval", "conf", "prove"];
/// A word processor gives the first word of a line a capital.
const CAPITALISED_KEYWORDS: [&str; 3] = ["Eval", "Conf", "Prove"];

/// `eval NAME`, `conf NAME` or `prove NAME`, at the start of an item.
#[derive(Clone, Debug)]
pub struct ExerciseHeading {
    pub name: Name,
    /// The text from the keyword up to the next heading.
    pub section: Span,
}

/// The place of the `:`, if these tokens are a keyword, a name, perhaps some options, and a `:`.
pub fn header_colon(tokens: &[Token]) -> Option<usize> {
    tokens.get(1).filter(|name| name.kind == TokenKind::Word)?;
    let mut is_in_options = false;
    let after_options = tokens[2..].iter().take(MOST_TOKENS_OF_OPTIONS).position(|token| {
        let is_option = is_in_options || token.is("[");
        is_in_options = is_option && !token.is("]");
        !is_option
    });
    after_options.map(|place| place + 2).filter(|place| tokens[*place].is(":"))
}

/// Whether the token at a place is the first of its line, or follows a `;`.
pub fn may_start_item(tokens: &[Token], place: usize) -> bool {
    place == 0 || tokens[place].indent.is_some() || tokens[place - 1].is(";")
}

fn is_keyword(tokens: &[Token], place: usize, is_marking: bool) -> bool {
    may_start_item(tokens, place)
        && (tokens[place].is_among(&EXERCISE_KEYWORDS) || is_marking && tokens[place].is_among(&CAPITALISED_KEYWORDS))
}

/// Marks the keyword of each header, so that an exercise with no answer is still an exercise. Returns whether any
/// keyword was marked.
pub fn mark_headings(tokens: &mut [Token], is_marking: bool) -> bool {
    let is_new = |place: &usize| tokens[*place].kind == TokenKind::Word && is_keyword(tokens, *place, is_marking);
    let places: Vec<usize> =
        (0..tokens.len()).filter(is_new).filter(|place| header_colon(&tokens[*place..]).is_some()).collect();
    places.iter().for_each(|place| tokens[*place].kind = TokenKind::Heading);
    !places.is_empty()
}

/// The headings of a text that is to be marked, and is `length` bytes long. A heading that is not indented may lack its
/// `:`.
pub fn find_headings(tokens: &[Token], length: usize) -> Vec<ExerciseHeading> {
    let mut headings: Vec<ExerciseHeading> = Vec::new();
    let mut indent = 0;
    for (place, keyword) in tokens.iter().enumerate() {
        indent = keyword.indent.unwrap_or(indent);
        let Some(name) = tokens.get(place + 1).filter(|name| name.kind == TokenKind::Word) else { continue };
        if is_keyword(tokens, place, true) && (indent == 0 || header_colon(&tokens[place..]).is_some()) {
            headings.last_mut().into_iter().for_each(|before| before.section.end = keyword.span().start);
            headings.push(ExerciseHeading { name: name.text, section: keyword.span().start..length });
        }
    }
    headings
}
