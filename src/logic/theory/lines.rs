//! This file splits the tokens of a theory file into logical lines, such as one rule or one clause.
//!
//! A logical line usually ends with the line of the file. It goes on if a bracket is still open, or if the break comes
//! beside a token such as `=>`. A `;` also ends it, except in a `form`, `typing` or `claim` line, where `;` is a
//! separator. Below, a *line* is a logical line.

use crate::logic::tokens::{BraceDashes, Token, span_of, tokens};
use crate::support::source::Diagnostic;

/// The maximum length of a line, without its white space. Parsing and matching recurse over the expressions of a line,
/// and this limit and `MOST_OPEN_BRACKETS` keep that recursion shallow.
const MOST_CHARACTERS: usize = 600;
const MOST_OPEN_BRACKETS: usize = 40;
/// The maximum size of a theory file.
const MOST_BYTES: usize = 1 << 18;

/// A line goes on past a break in the file if the break follows a token of `UNFINISHED`, or precedes a token of
/// `CONTINUING`.
const UNFINISHED: [&str; 12] = ["=", ":=", "=>", "⇒", ",", ".", ":", "::", "->", "→", "@", "if"];
const CONTINUING: [&str; 4] = ["=", "=>", "⇒", "if"];

/// In a `calculus` section, one of these keywords at the start of a line of the file starts a new logical line.
pub const CALCULUS_KEYWORDS: [&str; 15] = [
    "calculus",
    "translation",
    "form",
    "domains",
    "class",
    "context",
    "typing",
    "function",
    "homomorphic",
    "rule",
    "lazy",
    "say",
    "without",
    "rename",
    "take",
];

#[derive(Default)]
struct Splitter {
    lines: Vec<Vec<Token>>,
    /// The brackets that are open in the last line.
    open: Vec<Token>,
    /// Whether a `;` has ended the last line.
    has_ended: bool,
    /// Whether the last heading was `calculus`, and not `translation` or `about`.
    is_in_calculus: bool,
}

/// Whether a `<` opens a bracket, given the tokens after it. `<` can also mean "less than", so it is a bracket only if
/// a `>` comes before the next `=>`, `=`, `:` or `;`.
fn opens_angle_bracket(rest: &[Token]) -> bool {
    let mut before_separator =
        rest.iter().take(MOST_CHARACTERS).take_while(|token| !token.is_among(&["=>", "⇒", "=", ":", ";"]));
    before_separator.any(|token| token.is_among(&[">", "⟩"]))
}

impl Splitter {
    /// Whether the last line belongs to a calculus and starts with one of these keywords.
    fn is_in_calculus_line(&self, keywords: &[&str]) -> bool {
        self.is_in_calculus && self.lines.last().is_some_and(|line| line[0].is_among(keywords))
    }

    /// Whether the last line is a claim. A line that starts `claim(` is instead a clause of a function of that name.
    fn is_in_claim(&self) -> bool {
        self.lines.last().is_some_and(|line| line[0].is("claim") && line.get(1).is_some_and(|next| !next.is("(")))
    }

    /// Whether this token starts a new line, or else continues the last one.
    fn starts_line(&self, token: &Token) -> bool {
        let Some(last) = self.lines.last().and_then(|line| line.last()) else { return true };
        // A separator stands between two pieces of one line, so the line goes on both before and after it.
        let is_separator = |token: &Token| {
            token.is_among(&[";", "or"]) && self.is_in_claim()
                || token.is(";") && self.is_in_calculus_line(&["form", "typing"])
                || token.is("|") && self.is_in_calculus_line(&["class", "context"])
        };
        // A token has an indent only if it is the first on its line of the file.
        match token.indent {
            _ if token.is_among(&CONTINUING) || is_separator(token) => false,
            _ if self.has_ended => true,
            None => false,
            Some(_) if self.is_in_calculus && token.is_among(&CALCULUS_KEYWORDS) => true,
            Some(_) => self.open.is_empty() && !last.is_among(&UNFINISHED) && !is_separator(last),
        }
    }

    fn refuse_open_bracket(&self) -> Result<(), Diagnostic> {
        self.open.first().map_or(Ok(()), |bracket| Err(bracket.error("this bracket is never closed")))
    }

    /// Adds a token to the last line or to a new one. `rest` has the tokens that follow it.
    fn add(&mut self, token: Token, rest: &[Token]) -> Result<(), Diagnostic> {
        token.refuse_open_comment()?;
        let is_separator = || self.is_in_calculus_line(&["form", "typing"]) || self.is_in_claim();
        if token.is(";") && self.open.is_empty() && !is_separator() {
            self.has_ended = true;
            return Ok(());
        }
        if self.starts_line(&token) {
            self.refuse_open_bracket()?;
            self.lines.push(Vec::new());
            // Before a `(`, the word is the name of a function and not a heading.
            let is_function_name = rest.first().is_some_and(|next| next.is("("));
            if token.is_among(&["calculus", "translation", "about"]) && !is_function_name {
                self.is_in_calculus = token.is("calculus");
            }
        }
        self.has_ended = false;
        if let Some(line) = self.lines.last_mut() {
            line.push(token);
        }
        // A `form` line declares new syntax, whose brackets need not come in pairs. So they are not counted.
        if self.is_in_calculus_line(&["form"]) { Ok(()) } else { self.count_bracket(token, rest) }
    }

    /// Updates the list of open brackets, if this token opens or closes one.
    fn count_bracket(&mut self, token: Token, rest: &[Token]) -> Result<(), Diagnostic> {
        match token.text.as_str() {
            "(" | "[" | "{" | "\\{" | "⟦" | "⟨" => self.open.push(token),
            "<" if opens_angle_bracket(rest) => self.open.push(token),
            ">" | "⟩" => drop(self.open.pop_if(|open| open.is_among(&["<", "⟨"]))),
            // Any `<` that is still open inside the bracket was not a bracket after all, and is popped too.
            ")" | "]" | "}" | "\\}" | "⟧" => while self.open.pop().is_some_and(|open| open.is("<")) {},
            _ => {}
        }
        match self.open.len() > MOST_OPEN_BRACKETS {
            true => Err(token.error("this is past the limit of 40 brackets open in a line of a theory")),
            false => Ok(()),
        }
    }
}

/// Returns the tokens of each line. No line is empty.
pub fn lines(text: &str) -> Result<Vec<Vec<Token>>, Diagnostic> {
    if text.len() > MOST_BYTES {
        return Err(Diagnostic::at(0..0, "this is past the limit of 256 KiB for a theory"));
    }
    // In a theory, `{--` is a brace followed by a line comment, and does not open a block comment.
    let tokens = tokens(text, BraceDashes::BraceAndLineComment);
    let mut splitter = Splitter::default();
    (0..tokens.len()).try_for_each(|index| splitter.add(tokens[index], &tokens[index + 1..]))?;
    splitter.refuse_open_bracket()?;
    let length = |line: &[Token]| line.iter().map(|token| token.text.chars().count()).sum::<usize>();
    match splitter.lines.iter().find(|line| length(line) > MOST_CHARACTERS) {
        Some(line) => {
            Err(Diagnostic::at(span_of(line), "this is past the limit of 600 characters for a line of a theory"))
        }
        None => Ok(splitter.lines),
    }
}

/// Writes tokens as text, with one space wherever the file has white space between them.
pub fn text_of(tokens: &[Token]) -> String {
    let spaced = |(index, token): (usize, &Token)| {
        let space = if index == 0 || tokens[index - 1].touches(token) { "" } else { " " };
        format!("{space}{}", token.text)
    };
    tokens.iter().enumerate().map(spaced).collect()
}
