//! This file splits a theory into its lines. One line of a theory may go on over several lines of the file.

use crate::logic::tokens::{Banner, Token, span_of, tokens};
use crate::support::source::Diagnostic;

/// This limit and the next bound the depth to which the reader, the patterns and the templates recurse.
const MOST_CHARACTERS: usize = 600;
const MOST_OPEN_BRACKETS: usize = 40;
const MOST_BYTES: usize = 1 << 18;

/// A line of a theory goes on after a token of `UNFINISHED`, and before a token of `CONTINUING`.
const UNFINISHED: [&str; 12] = ["=", ":=", "=>", "⇒", ",", ".", ":", "::", "->", "→", "@", "if"];
const CONTINUING: [&str; 4] = ["=", "=>", "⇒", "if"];

/// In a calculus, each of these keywords starts a new line of the theory wherever it is first on a line of the file.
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
    is_in_calculus: bool,
}

/// `<` is also a sign of comparison, so it counts as a bracket only if a `>` follows on the same side of the line.
fn is_closed_angle(rest: &[Token]) -> bool {
    let mut side = rest.iter().take(MOST_CHARACTERS).take_while(|token| !token.is_among(&["=>", "⇒", "=", ":", ";"]));
    side.any(|token| token.is_among(&[">", "⟩"]))
}

impl Splitter {
    fn is_in(&self, keywords: &[&str]) -> bool {
        self.is_in_calculus && self.lines.last().is_some_and(|line| line[0].is_among(keywords))
    }

    /// Whether the last line is a claim. A line that starts `claim(` is instead a clause of a function of that name.
    fn is_in_claim(&self) -> bool {
        self.lines.last().is_some_and(|line| line[0].is("claim") && line.get(1).is_some_and(|next| !next.is("(")))
    }

    fn starts_line(&self, token: &Token) -> bool {
        let Some(last) = self.lines.last().and_then(|line| line.last()) else { return true };
        let joins = |token: &Token| {
            token.is_among(&[";", "or"]) && self.is_in_claim()
                || token.is(";") && self.is_in(&["form", "typing"])
                || token.is("|") && self.is_in(&["class", "context"])
        };
        match token.indent {
            _ if token.is_among(&CONTINUING) || joins(token) => false,
            _ if self.has_ended => true,
            None => false,
            Some(_) if self.is_in_calculus && token.is_among(&CALCULUS_KEYWORDS) => true,
            Some(_) => self.open.is_empty() && !last.is_among(&UNFINISHED) && !joins(last),
        }
    }

    fn refuse_open_bracket(&self) -> Result<(), Diagnostic> {
        self.open.first().map_or(Ok(()), |bracket| Err(bracket.error("this bracket is never closed")))
    }

    fn add(&mut self, token: Token, rest: &[Token]) -> Result<(), Diagnostic> {
        token.refuse_open_comment()?;
        if token.is(";") && self.open.is_empty() && !self.is_in(&["form", "typing"]) && !self.is_in_claim() {
            self.has_ended = true;
            return Ok(());
        }
        if self.starts_line(&token) {
            self.refuse_open_bracket()?;
            self.lines.push(Vec::new());
            if token.is_among(&["calculus", "translation", "about"]) && rest.first().is_none_or(|next| !next.is("(")) {
                self.is_in_calculus = token.is("calculus");
            }
        }
        self.has_ended = false;
        self.lines.last_mut().into_iter().for_each(|line| line.push(token));
        // The row of a form may have any signs, paired or not.
        if self.is_in(&["form"]) { Ok(()) } else { self.count_bracket(token, rest) }
    }

    fn count_bracket(&mut self, token: Token, rest: &[Token]) -> Result<(), Diagnostic> {
        match token.text.as_str() {
            "(" | "[" | "{" | "\\{" | "⟦" | "⟨" => self.open.push(token),
            "<" if is_closed_angle(rest) => self.open.push(token),
            ">" | "⟩" => drop(self.open.pop_if(|open| open.is_among(&["<", "⟨"]))),
            ")" | "]" | "}" | "\\}" | "⟧" => while self.open.pop().is_some_and(|open| open.is("<")) {},
            _ => {}
        }
        match self.open.len() > MOST_OPEN_BRACKETS {
            true => Err(token.error("this is past the limit of 40 brackets open in a line of a theory")),
            false => Ok(()),
        }
    }
}

/// The tokens of each line. No line is empty.
pub fn lines(text: &str) -> Result<Vec<Vec<Token>>, Diagnostic> {
    if text.len() > MOST_BYTES {
        return Err(Diagnostic::at(0..0, "this is past the limit of 256 KiB for a theory"));
    }
    let tokens = tokens(text, Banner::BraceAndLineComment);
    let mut splitter = Splitter::default();
    (0..tokens.len()).try_for_each(|place| splitter.add(tokens[place], &tokens[place + 1..]))?;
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
    let spaced = |(place, token): (usize, &Token)| {
        let space = if place == 0 || tokens[place - 1].touches(token) { "" } else { " " };
        format!("{space}{}", token.text)
    };
    tokens.iter().enumerate().map(spaced).collect()
}
