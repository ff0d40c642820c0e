//! The pass before the grammar. It blanks comments, matches brackets, measures the nesting and
//! finds where items end. Every byte stays at its offset, so spans point into the source.

use crate::limit::{Limit, NODES, OPEN_BRACKETS};
use crate::source::text::is_active;
use crate::source::{Diagnostic, Span, comment_at};
use unicode_normalization::char::is_combining_mark;

pub const KEYWORDS: [&str; 6] = ["calculus", "letters", "domain", "assume", "def", "type"];

pub struct Layout {
    pub text: String,
    /// How deep the grammar will recurse.
    pub depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token {
    Word,
    /// With the bracket that closes it.
    Open(char),
    Close(char),
    Binder,
    Dot,
    Arrow,
    Colon,
    Cons,
    Let,
    In,
    Semicolon,
    /// `=`, `,` or `|`
    Infix,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    Bracket(char),
    Binder { annotated: bool },
    Let,
}

struct Scanner<'a> {
    source: &'a str,
    out: Vec<u8>,
    open: Vec<(Open, Span)>,
    depth: usize,
    /// The last token of the current item.
    last: Option<Token>,
    /// The item is a declaration that ends with its line.
    is_one_line: bool,
    /// The indentation that still counts as none: that of a declaration on the first line.
    margin: Option<usize>,
    /// A lower bound on the current item's nodes.
    nodes: usize,
}

fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric()
        || matches!(c, '_' | '\'' | '′' | '’')
        || (!c.is_ascii() && (c.is_alphanumeric() || is_combining_mark(c)) && !matches!(c, 'λ' | '𝜆' | 'Λ' | 'μ' | 'µ'))
}

/// The token at the start of `rest`, with its length.
fn token(rest: &str, first: char) -> (Token, usize) {
    if is_name_part(first) {
        let word = &rest[..rest.find(|c| !is_name_part(c)).unwrap_or(rest.len())];
        let token = match word {
            "lambda" | "fun" | "forall" => Token::Binder,
            "let" => Token::Let,
            "in" => Token::In,
            _ => Token::Word,
        };
        return (token, word.len());
    }
    let pair = match rest.as_bytes() {
        [b'\\', b'{', ..] => Some(Token::Open('}')),
        [b'\\', b'}', ..] => Some(Token::Close('}')),
        [b'/', b'\\', ..] => Some(Token::Binder),
        [b'-', b'>', ..] => Some(Token::Arrow),
        [b'=', b'>', ..] => Some(Token::Dot),
        [b':', b':', ..] => Some(Token::Cons),
        _ => None,
    };
    let single = match first {
        '(' => Token::Open(')'),
        '[' => Token::Open(']'),
        '{' => Token::Open('}'),
        '<' | '⟨' => Token::Open('>'),
        ')' | ']' | '}' | '>' => Token::Close(first),
        '⟩' => Token::Close('>'),
        '\\' | 'λ' | '𝜆' | 'Λ' | '⋋' | '∀' | 'μ' | 'µ' => Token::Binder,
        '.' | '⇒' => Token::Dot,
        '→' | '⊃' => Token::Arrow,
        ':' => Token::Colon,
        '∷' => Token::Cons,
        ';' => Token::Semicolon,
        '=' | ',' | '|' => Token::Infix,
        '*' | '⊥' | '⊤' | '⌝' => Token::Word,
        _ => Token::Other,
    };
    pair.map_or((single, first.len_utf8()), |token| (token, 2))
}

pub fn lay_out(source: &str) -> Result<Layout, Diagnostic> {
    let out = source.as_bytes().to_vec();
    let mut scanner =
        Scanner { source, out, open: Vec::new(), depth: 0, last: None, is_one_line: false, margin: None, nodes: 0 };
    let (mut at, mut line_end, mut indent, mut is_leading) = (0, None, 0, true);
    while let Some(c) = source[at..].chars().next() {
        let rest = &source[at..];
        let blank = if c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}') {
            indent += usize::from(is_leading && c.is_whitespace());
            if c == '\n' {
                (line_end, indent, is_leading) = (line_end.or(Some(at)), 0, true);
            }
            Some(c.len_utf8())
        } else {
            is_leading = false;
            comment_at(source, at)?
        };
        if let Some(length) = blank {
            scanner.out[at..at + length].fill(b' ');
            at += length;
            continue;
        }
        if is_active(c) {
            let message = format!("the control character U+{:04X} cannot stand in an expression", u32::from(c));
            return Err(Diagnostic::at(at..at + c.len_utf8(), message));
        }
        let (token, length) = token(rest, c);
        if let Some(line_end) = line_end.take() {
            scanner.end_line(line_end, indent, token);
        }
        at = scanner.take(token, at..at + length, indent)?;
    }
    if let Some(unclosed) = scanner.open.last() {
        return Err(scanner.unclosed(unclosed));
    }
    Ok(Layout { text: String::from_utf8_lossy(&scanner.out).into_owned(), depth: scanner.depth })
}

impl Scanner<'_> {
    /// An item ends at a line end where it is complete, unless the next line is indented or starts with an operator.
    fn end_line(&mut self, line_end: usize, indent: usize, next: Token) {
        let is_complete = self.open.is_empty() && matches!(self.last, Some(Token::Word | Token::Close(_)));
        let goes_on = indent > self.margin.unwrap_or(0)
            || matches!(next, Token::Arrow | Token::Colon | Token::Cons | Token::Infix);
        if is_complete && (self.is_one_line || !goes_on) {
            self.out[line_end] = b';';
            self.last = None;
        }
    }

    /// Gives the offset after the token.
    fn take(&mut self, token: Token, mut span: Span, indent: usize) -> Result<usize, Diagnostic> {
        let word = &self.source[span.clone()];
        if self.last.is_none() {
            self.margin.get_or_insert(if KEYWORDS.contains(&word) { indent } else { 0 });
            (self.is_one_line, self.nodes) = (matches!(word, "calculus" | "letters" | "domain"), 0);
            if word == "calculus" {
                // The paper's names hold signs, which open nothing here.
                let id = self.source[span.end..].trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
                let start = self.source.len() - id.len();
                self.out[span.end..start].fill(b' ');
                span.end = start + id.find(|c: char| !is_name_part(c) && !"λ𝜆μµ~".contains(c)).unwrap_or(id.len());
            }
        }
        let top = self.open.last().map(|(open, _)| *open);
        match (token, top) {
            (Token::Word, Some(Open::Binder { .. } | Open::Let)) => {}
            (Token::Word, _) => {
                self.nodes += 1 + usize::from(matches!(self.last, Some(Token::Word | Token::Close(_) | Token::Cons)))
            }
            (Token::Open(closer), _) => self.open.push((Open::Bracket(closer), span.clone())),
            (Token::Binder, Some(Open::Binder { annotated: false })) => {}
            (Token::Binder, _) => self.open.push((Open::Binder { annotated: false }, span.clone())),
            (Token::Let, _) => self.open.push((Open::Let, span.clone())),
            (Token::Colon, Some(Open::Binder { .. })) => {
                let binder = self.open.len() - 1;
                self.open[binder].0 = Open::Binder { annotated: true };
            }
            (Token::Dot, Some(Open::Binder { .. }))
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
            return Err(Diagnostic::at(span, Limit::Brackets.to_string()));
        }
        if self.nodes > NODES {
            return Err(Diagnostic::at(span, Limit::Expression.to_string()));
        }
        self.last = (token != Token::Semicolon || !self.open.is_empty()).then_some(token);
        Ok(span.end)
    }

    fn stray_closer(&self, closer: char, span: Span) -> Diagnostic {
        let found = &self.source[span.clone()];
        match self.open.last() {
            Some((Open::Bracket(expected), opener))
                if !self.open.iter().any(|(open, _)| *open == Open::Bracket(closer)) =>
            {
                let opener = &self.source[opener.clone()];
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
        let sign = &self.source[span.clone()];
        let message = match open {
            Open::Bracket(closer) => format!("this `{sign}` is never closed; a `{closer}` is missing"),
            Open::Binder { .. } => {
                format!("`{sign}` takes a name, a `.` and a body, as in `{sign} x. …`; the `.` is missing")
            }
            Open::Let => "this `let` has no `in`; to name a term for the rest of the file, write `def`".to_owned(),
        };
        Diagnostic::at(span.clone(), message)
    }
}
