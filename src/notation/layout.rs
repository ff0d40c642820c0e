//! The pass before the grammar. It blanks comments, matches brackets, measures the nesting and
//! finds where items end. Every byte stays at its offset, so spans point into the source.

use super::heading::has_header;
use super::lexer::{Lexeme, Lexer, Token, is_name_part, mistaken_operator_length, operator_length};
use super::marks;
use crate::limit::{Limit, NODES, OPEN_BRACKETS};
use crate::source::text::is_active;
use crate::source::{Diagnostic, Span};

pub const KEYWORDS: [&str; 6] = ["calculus", "letters", "domain", "assume", "def", "type"];
const MOST_WARNINGS: usize = 20;

pub struct Layout {
    pub text: String,
    /// How deep the grammar will recurse.
    pub depth: usize,
    pub tokens: usize,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    Bracket(char),
    Binder { annotated: bool },
    Let,
}

/// What is known of the item that is being passed.
#[derive(Default)]
struct Item {
    last: Option<Token>,
    tokens: usize,
    /// It is a declaration that ends with its line.
    is_one_line: bool,
    /// It starts as an exercise does. With its first word, and the mark for that if it turns out to be one.
    exercise: Option<(Span, u8)>,
    /// The `:` after the name of its exercise has been passed.
    is_past_header: bool,
    /// The present term of its chain has been followed by a `:`, so an arrow is part of a type.
    is_in_type: bool,
    /// A lower bound on its nodes.
    nodes: usize,
}

struct Scanner<'a> {
    source: &'a str,
    text: &'a str,
    lexer: Lexer<'a>,
    out: Vec<u8>,
    open: Vec<(Open, Span)>,
    depth: usize,
    item: Item,
    /// The indentation that still counts as none: that of a declaration on the first line.
    margin: Option<usize>,
    /// The offsets of the `let`s that no `in` answers, in order.
    declaring_lets: Vec<usize>,
    warnings: Vec<Diagnostic>,
}

fn lets_without_in(text: &str) -> Vec<usize> {
    let mut open = Vec::new();
    for Lexeme { token, span, .. } in Lexer::new(if text.contains("let") { text } else { "" }) {
        match token {
            Token::Let => open.push(span.start),
            Token::In => drop(open.pop()),
            _ => {}
        }
    }
    open
}

/// `text` is the source, or the source with some spellings written over.
pub fn lay_out(source: &str, text: &str) -> Result<Layout, Diagnostic> {
    let mut scanner = Scanner {
        source,
        text,
        lexer: Lexer::new(text),
        out: vec![b' '; text.len()],
        open: Vec::new(),
        depth: 0,
        item: Item::default(),
        margin: None,
        declaring_lets: lets_without_in(text),
        warnings: Vec::new(),
    };
    let mut tokens = 0;
    while let Some(lexeme) = scanner.lexer.lexeme()? {
        tokens += 1;
        scanner.pass(lexeme)?;
    }
    if let Some(unclosed) = scanner.open.last() {
        return Err(scanner.unclosed(unclosed));
    }
    let Scanner { out, depth, warnings, .. } = scanner;
    let text = String::from_utf8(out).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
    Ok(Layout { text, depth, tokens, warnings })
}

impl Scanner<'_> {
    fn pass(&mut self, Lexeme { mut token, mut span, line_end, indent }: Lexeme) -> Result<(), Diagnostic> {
        self.refuse_control(&span, token)?;
        let operator = self.in_exercise(token, &span);
        if let Some(length) = operator {
            (token, span.end) = (Token::Infix, span.start + length);
        }
        line_end.into_iter().for_each(|line_end| self.end_line(line_end, indent, token));
        if self.item.tokens == 0 {
            span = self.start_item(span, indent);
        }
        self.lexer.at = span.end;
        match self.text.as_bytes()[span.clone()] {
            // Most tokens are one byte, which is not worth a call.
            [byte] => self.out[span.start] = byte,
            ref bytes => self.out[span.clone()].copy_from_slice(bytes),
        }
        match token {
            _ if operator.is_some() => self.out[span.clone()].fill(marks::OPERATOR),
            Token::Let if self.item.tokens == 0 && self.declaring_lets.binary_search(&span.start).is_ok() => {
                self.out[span.clone()].copy_from_slice(b"def");
                token = Token::Other;
            }
            Token::Dot if self.joins_domains(&span) => {
                self.out[span.clone()].copy_from_slice(if span.len() == 2 { "->" } else { "→" }.as_bytes());
                token = Token::Arrow;
            }
            Token::Word | Token::Close(_) => self.warn_of_numeral(span.end),
            _ => {}
        }
        self.take(token, span)
    }

    /// The length of the operator of a chain that starts here. That, or the `=` of a proof, shows that the item is an
    /// exercise, whose first word is then marked.
    fn in_exercise(&mut self, token: Token, span: &Span) -> Option<usize> {
        let (keyword, mark) = self.item.exercise.as_ref().filter(|_| self.open.is_empty())?;
        if !self.item.is_past_header {
            self.item.is_past_header = token == Token::Colon;
            return None;
        }
        let is_chain = *mark == marks::CHAIN;
        let is_marked = self.out[keyword.start] == *mark;
        let rest = &self.text[span.start..];
        let mistaken = || mistaken_operator_length(rest, self.item.is_in_type).filter(|_| is_marked);
        let operator = operator_length(rest).or_else(mistaken).filter(|_| is_chain);
        if operator.is_some() || !is_chain && token == Token::Equals {
            self.out[keyword.clone()].fill(*mark);
        }
        self.item.is_in_type = operator.is_none() && (self.item.is_in_type || token == Token::Colon);
        operator
    }

    fn refuse_control(&self, span: &Span, token: Token) -> Result<(), Diagnostic> {
        if self.text.as_bytes()[span.clone()].iter().all(u8::is_ascii_graphic) {
            return Ok(());
        }
        // A mark stands where the source has another byte. Of the longer tokens, only a name can hold one.
        let chars = self.text[span.clone()].char_indices().take(if token == Token::Word { usize::MAX } else { 1 });
        let is_users = |at: usize| self.source.as_bytes()[span.start + at] == self.text.as_bytes()[span.start + at];
        let Some((at, c)) = chars.into_iter().find(|(at, c)| is_active(*c) && is_users(*at)) else { return Ok(()) };
        let message = format!("the control character U+{:04X} cannot stand in an expression", u32::from(c));
        Err(Diagnostic::at(span.start + at..span.start + at + c.len_utf8(), message))
    }

    /// An item ends at a line end where it is complete, unless the next line is indented or starts with an operator.
    fn end_line(&mut self, line_end: usize, indent: usize, next: Token) {
        let is_complete = self.open.is_empty() && matches!(self.item.last, Some(Token::Word | Token::Close(_)));
        let goes_on = indent > self.margin.unwrap_or(0)
            || matches!(next, Token::Arrow | Token::Colon | Token::Cons | Token::Comma | Token::Equals | Token::Infix);
        if is_complete && (self.item.is_one_line || !goes_on) {
            self.out[line_end] = b';';
            self.item = Item::default();
        }
    }

    /// Gives the span of the item's first token.
    fn start_item(&mut self, span: Span, indent: usize) -> Span {
        let word = &self.text[span.clone()];
        self.margin.get_or_insert(if KEYWORDS.contains(&word) { indent } else { 0 });
        self.item.is_one_line = matches!(word, "calculus" | "letters" | "domain");
        let mark = match word {
            "eval" | "conf" => Some(marks::CHAIN),
            "prove" => Some(marks::PROOF),
            _ => word.bytes().next().filter(|mark| [marks::CHAIN, marks::PROOF].contains(mark)),
        };
        self.item.exercise = mark.filter(|_| has_header(self.lexer)).map(|mark| (span.clone(), mark));
        if word != "calculus" {
            return span;
        }
        // The paper's names hold signs, which open nothing here.
        let id = self.text[span.end..].trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
        let start = self.text.len() - id.len();
        self.out[span].copy_from_slice(b"calculus");
        start..start + id.find(|c: char| !is_name_part(c) && !"λ𝜆μµ~".contains(c)).unwrap_or(id.len())
    }

    /// In `* => *` the sign is an arrow. It cannot end a binder there, since `*` is no term.
    fn joins_domains(&self, span: &Span) -> bool {
        let is_annotating =
            || self.open.iter().rev().take(8).any(|(open, _)| *open == Open::Binder { annotated: true });
        let next = || { self.lexer }.take(8).find(|next| next.token != Token::Open(')'));
        &self.text[span.clone()] != "."
            && (is_annotating() || self.open.is_empty())
            && next().is_some_and(|next| &self.text[next.span] == "*")
    }

    fn warn_of_numeral(&mut self, end: usize) {
        let blanks = self.text.as_bytes()[end..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let Some(comment) = self.text[end + blanks..].strip_prefix('#') else { return };
        let digits = &comment[..comment.find(|c: char| !c.is_ascii_digit()).unwrap_or(comment.len())];
        if (1..10).contains(&digits.len()) && self.warnings.len() < MOST_WARNINGS {
            let start = self.text.len() - comment.len();
            let message = format!(
                "`#` starts a comment, so the rest of this line is not read; a numeral is `⌜{digits}⌝` or `'{digits}`"
            );
            self.warnings.push(Diagnostic::warning(start - 1..start + digits.len(), message));
        }
    }

    fn take(&mut self, token: Token, span: Span) -> Result<(), Diagnostic> {
        let top = self.open.last().map(|(open, _)| *open);
        match (token, top) {
            (Token::Word, Some(Open::Binder { .. } | Open::Let)) => {}
            (Token::Word, _) => {
                self.item.nodes +=
                    1 + usize::from(matches!(self.item.last, Some(Token::Word | Token::Close(_) | Token::Cons)))
            }
            (Token::Open(closer), _) => self.open.push((Open::Bracket(closer), span.clone())),
            (Token::Binder, Some(Open::Binder { annotated: false })) => {}
            (Token::Binder, _) => self.open.push((Open::Binder { annotated: false }, span.clone())),
            (Token::Let, _) => self.open.push((Open::Let, span.clone())),
            (Token::Colon | Token::Cons, Some(Open::Binder { .. })) => {
                let binder = self.open.len() - 1;
                self.open[binder].0 = Open::Binder { annotated: true };
            }
            (Token::Dot | Token::Comma, Some(Open::Binder { .. }))
            | (Token::Arrow, Some(Open::Binder { annotated: false }))
            | (Token::In, Some(Open::Let)) => {
                self.open.pop();
            }
            (Token::Close(closer), Some(Open::Bracket(expected))) if closer == expected => drop(self.open.pop()),
            (Token::Close(closer), _) => return Err(self.stray_closer(closer, span)),
            (Token::Semicolon, Some(Open::Binder { .. } | Open::Bracket(_))) => {
                return Err(self.unclosed(&self.open[self.open.len() - 1]));
            }
            _ => {}
        }
        self.depth = self.depth.max(self.open.len());
        if self.depth > OPEN_BRACKETS + 2 || (self.depth > OPEN_BRACKETS && matches!(token, Token::Open(_))) {
            return Err(Diagnostic::at(span, Limit::Brackets.to_string()).past_limit());
        }
        if self.item.nodes > NODES {
            return Err(Diagnostic::at(span, Limit::Expression.to_string()).past_limit());
        }
        (self.item.last, self.item.tokens) = (Some(token), self.item.tokens + 1);
        if token == Token::Semicolon && self.open.is_empty() {
            self.item = Item::default();
        }
        Ok(())
    }

    fn stray_closer(&self, closer: char, span: Span) -> Diagnostic {
        let found = &self.text[span.clone()];
        match self.open.last() {
            Some((Open::Bracket(expected), opener))
                if !self.open.iter().any(|(open, _)| *open == Open::Bracket(closer)) =>
            {
                let opener = &self.text[opener.clone()];
                Diagnostic::at(
                    span,
                    format!("`{found}` does not match the `{opener}` that is open here; that takes `{expected}`"),
                )
            }
            Some(unclosed) => self.unclosed(unclosed),
            None => {
                Diagnostic::at(span, format!("this `{found}` closes nothing; remove it, or open the bracket earlier"))
            }
        }
    }

    fn unclosed(&self, (open, span): &(Open, Span)) -> Diagnostic {
        let sign = self
            .source
            .get(span.clone())
            .filter(|_| self.text.as_bytes()[span.start] == marks::FORALL)
            .unwrap_or(&self.text[span.clone()]);
        let message = match open {
            Open::Bracket(closer) => format!("this `{sign}` is never closed; a `{closer}` is missing"),
            Open::Binder { .. } => {
                format!("`{sign}` takes a name, a `.` and a body, as in `{sign} x. …`; the `.` is missing")
            }
            Open::Let => "this `let` has no `in`; without one, a `let` must start its item".to_owned(),
        };
        Diagnostic::at(span.clone(), message)
    }
}
