//! A text as tokens, as far as the passes before the grammar need to tell them apart.

use super::marks;
use crate::source::{Diagnostic, Span, comment_at};
use unicode_normalization::char::is_combining_mark;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token {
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
    Comma,
    Equals,
    /// `|`, or an operator of a chain
    Infix,
    Other,
}

#[derive(Clone)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
    /// The first line end between the last token and this one.
    pub line_end: Option<usize>,
    /// The indentation of its line.
    pub indent: usize,
}

/// A copy looks ahead.
#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    text: &'a str,
    pub at: usize,
    indent: usize,
}

#[inline(always)]
pub fn is_name_part(c: char) -> bool {
    match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '\'' => true,
        _ if c.is_ascii() => c == char::from(marks::FILLER),
        _ => is_name_part_beyond_ascii(c),
    }
}

fn is_name_part_beyond_ascii(c: char) -> bool {
    matches!(c, '′' | '’') || (c.is_alphanumeric() || is_combining_mark(c)) && !matches!(c, 'λ' | '𝜆' | 'Λ' | 'μ' | 'µ')
}

/// The token at the start of `rest`, with its length.
#[inline(always)]
fn token(rest: &str, first: char) -> (Token, usize) {
    if is_name_part(first) {
        let letters = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
        let others: usize = rest[letters..].chars().take_while(|c| is_name_part(*c)).map(char::len_utf8).sum();
        let word = &rest[..letters + others];
        let token = match word {
            "lambda" | "fun" | "forall" => Token::Binder,
            "let" => Token::Let,
            "in" => Token::In,
            _ => Token::Word,
        };
        return (token, word.len());
    }
    if (marks::DOTLESS..=marks::PROOF).contains(&rest.as_bytes()[0]) {
        let token = if first == char::from(marks::FORALL) { Token::Binder } else { Token::Other };
        return (token, rest.len() - rest.trim_start_matches(first).len());
    }
    let pair = match rest.as_bytes() {
        [b'\\', b'{', ..] => Some(Token::Open('}')),
        [b'\\', b'}', ..] => Some(Token::Close('}')),
        [b'/', b'\\', ..] => Some(Token::Binder),
        [b'-', b'>', ..] => Some(Token::Arrow),
        [b'=', b'>', ..] => Some(Token::Dot),
        [b':', b':', ..] => Some(Token::Cons),
        [b':', b'=', ..] => Some(Token::Equals),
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
        '∷' | '·' | '⋅' => Token::Cons,
        ';' => Token::Semicolon,
        ',' => Token::Comma,
        '=' | '≡' | '≜' | '≔' => Token::Equals,
        '|' | '∣' => Token::Infix,
        '*' | '⊥' | '⊤' | '⌝' | '?' => Token::Word,
        _ => Token::Other,
    };
    pair.map_or((single, first.len_utf8()), |token| (token, 2))
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Lexer<'a> {
        Lexer { text, at: 0, indent: 0 }
    }

    /// The next token, past blanks and comments.
    #[inline(always)]
    pub fn lexeme(&mut self) -> Result<Option<Lexeme>, Diagnostic> {
        let (mut line_end, mut is_leading) = (None, self.at == 0);
        while let Some(c) = self.text[self.at..].chars().next() {
            if c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}') {
                self.indent += usize::from(is_leading && c.is_whitespace());
                if c == '\n' {
                    (line_end, self.indent, is_leading) = (line_end.or(Some(self.at)), 0, true);
                }
                self.at += c.len_utf8();
            } else if let Some(length) = comment_at(self.text, self.at)? {
                is_leading = false;
                self.at += length;
            } else {
                let (token, length) = token(&self.text[self.at..], c);
                self.at += length;
                return Ok(Some(Lexeme { token, span: self.at - length..self.at, line_end, indent: self.indent }));
            }
        }
        Ok(None)
    }
}

/// It ends at a comment that does not, which the layout pass reports.
impl Iterator for Lexer<'_> {
    type Item = Lexeme;

    fn next(&mut self) -> Option<Lexeme> {
        self.lexeme().ok().flatten()
    }
}

/// The length of the operator of a chain that starts a text, if one does: `=beta>`, `<*=` or `→π`.
pub fn operator_length(text: &str) -> Option<usize> {
    let is_in_id = |c: char| is_name_part(c) || "-*~:μµ".contains(c);
    let (opener, closer) =
        [("=", ">"), ("<", "="), ("→", ""), ("←", "")].into_iter().find(|(opener, _)| text.starts_with(opener))?;
    let rest = &text[opener.len()..];
    let id = &rest[..rest.find(|c| !is_in_id(c)).unwrap_or(rest.len())];
    // After an arrow, a capital starts a type.
    let is_operator = !id.is_empty()
        && rest[id.len()..].starts_with(closer)
        && !(closer.is_empty() && id.starts_with(char::is_uppercase));
    is_operator.then_some(opener.len() + id.len() + closer.len())
}

/// The length of a sign that starts a text and that people write for a step, though it is no operator.
pub fn mistaken_operator_length(text: &str, is_in_type: bool) -> Option<usize> {
    let signs: &[&str] = if is_in_type { &["==", "="] } else { &["==>", "=>", "==", "=", "⇒", "->", "→", "⟶"] };
    let is_arrow_of_domains = is_in_type && text.starts_with("=>");
    signs.iter().find(|sign| text.starts_with(**sign) && !is_arrow_of_domains).map(|sign| sign.len())
}
