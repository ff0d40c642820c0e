//! Finding the *heading* that starts each exercise, such as `eval two [3] :`. A heading has a keyword, a name, perhaps
//! options in brackets, and a colon. Headings are found among the tokens before anything is parsed, so an error in one
//! exercise cannot hide the next.

use crate::logic::syntax::Name;
use crate::logic::tokens::{Token, TokenKind};
use crate::support::source::Span;

/// The search for the end of a heading's options gives up after this many tokens.
const MOST_TOKENS_OF_OPTIONS: usize = 40;

pub const EXERCISE_KEYWORDS: [&str; 3] = ["eval", "conf", "prove"];
/// Grading accepts these spellings too, because a word processor capitalises the first word of a line.
const CAPITALISED_KEYWORDS: [&str; 3] = ["Eval", "Conf", "Prove"];

/// The name of an exercise, and where the exercise lies in the text.
#[derive(Clone, Debug)]
pub struct ExerciseHeading {
    pub name: Name,
    /// The text from the keyword up to the next heading.
    pub section: Span,
}

/// The index of the `:` of the heading that these tokens start with, if they start with one. The keyword itself is not
/// checked.
pub fn heading_colon(tokens: &[Token]) -> Option<usize> {
    let name = tokens.get(1)?;
    if name.kind != TokenKind::Word {
        return None;
    }
    let after_keyword_and_name = tokens.iter().enumerate().skip(2);
    let mut is_in_options = false;
    for (index, token) in after_keyword_and_name.take(MOST_TOKENS_OF_OPTIONS) {
        if is_in_options || token.is("[") {
            is_in_options = !token.is("]");
        } else {
            return token.is(":").then_some(index);
        }
    }
    None
}

/// Whether the token at this index is the first of its line, or follows a `;`.
pub fn may_start_item(tokens: &[Token], index: usize) -> bool {
    index == 0 || tokens[index].indent.is_some() || tokens[index - 1].is(";")
}

/// Whether the token at this index is the keyword of an exercise, and stands where an exercise can start.
fn is_keyword(tokens: &[Token], index: usize, is_grading: bool) -> bool {
    may_start_item(tokens, index)
        && (tokens[index].is_among(&EXERCISE_KEYWORDS) || is_grading && tokens[index].is_among(&CAPITALISED_KEYWORDS))
}

/// Gives the keyword of each heading the kind [`TokenKind::Heading`]. Without that, an exercise with no answer, such as
/// `eval x : A`, would be parsed as a term with a type.
pub fn mark_headings(tokens: &mut [Token], is_grading: bool) {
    for index in 0..tokens.len() {
        let is_unmarked_keyword = tokens[index].kind == TokenKind::Word && is_keyword(tokens, index, is_grading);
        if is_unmarked_keyword && heading_colon(&tokens[index..]).is_some() {
            tokens[index].kind = TokenKind::Heading;
        }
    }
}

/// Finds the headings of a text that is to be graded, and is `length` bytes long. A heading that is not indented may
/// lack its `:`.
pub fn find_headings(tokens: &[Token], length: usize) -> Vec<ExerciseHeading> {
    let mut headings: Vec<ExerciseHeading> = Vec::new();
    let mut indent = 0;
    for (index, keyword) in tokens.iter().enumerate() {
        // Only the first token of a line has the line's indentation, so `indent` keeps it for the other tokens.
        indent = keyword.indent.unwrap_or(indent);
        let Some(name) = tokens.get(index + 1).filter(|name| name.kind == TokenKind::Word) else { continue };
        if is_keyword(tokens, index, true) && (indent == 0 || heading_colon(&tokens[index..]).is_some()) {
            if let Some(previous) = headings.last_mut() {
                previous.section.end = keyword.span().start;
            }
            headings.push(ExerciseHeading { name: name.text, section: keyword.span().start..length });
        }
    }
    headings
}
