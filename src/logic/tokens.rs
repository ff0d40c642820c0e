//! Splitting a text into the tokens that `grammar.pest` defines. This is the first step in parsing both files of terms
//! and theory files.

use crate::logic::syntax::Name;
use crate::support::source::{Diagnostic, Grammar, Rule, Span, comment_at, haskell_comment};
use pest::Parser;
use unicode_normalization::UnicodeNormalization;

/// pest keeps all that it has parsed in memory, so the text is given to it in chunks of about this many bytes.
const CHUNK_BYTES: usize = 1 << 13;
/// If a chunk ends inside a line, this many of its last tokens may be incomplete, so the next chunk reads them again.
const MOST_CUT_TOKENS: usize = 2;
/// Each comment that never ends costs a scan to the end of the text, so tokenising stops after this many of them.
const MOST_OPEN_COMMENTS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A name or a keyword.
    Word,
    /// A symbol such as `(`, `::` or `λ`.
    Sign,
    /// `⌜4⌝` or `'4`
    Numeral,
    /// A text in quotation marks.
    Quoted,
    /// The start of a comment that never ends.
    OpenComment,
    /// The keyword `eval`, `conf` or `prove` at the start of an exercise. The tokeniser makes it a `Word`, and a later
    /// pass changes its kind.
    Heading,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub text: Name,
    /// The byte offsets of the token's start and end. They fit in 32 bits, because an input is far shorter than 4 GiB.
    pub start: u32,
    pub end: u32,
    /// The indentation of the token's line, if the token is the first on that line.
    pub indent: Option<u16>,
}

impl Token {
    pub fn span(&self) -> Span {
        self.start as usize..self.end as usize
    }

    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn is_among(&self, texts: &[&str]) -> bool {
        texts.contains(&self.text.as_str())
    }

    /// Whether `next` follows with no space between.
    pub fn touches(&self, next: &Token) -> bool {
        self.end == next.start
    }

    /// Makes a sign with this text, which has the span and the indentation of this token.
    pub fn as_sign(self, text: &str) -> Token {
        Token { kind: TokenKind::Sign, text: text.into(), ..self }
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.span(), message)
    }

    /// Fails if this token starts a comment that never ends.
    pub fn refuse_open_comment(&self) -> Result<(), Diagnostic> {
        let closer = if self.is("/*") { "*/" } else { "-}" };
        match self.kind {
            TokenKind::OpenComment => Err(self.error(format!("this comment never ends; close it with `{closer}`"))),
            _ => Ok(()),
        }
    }
}

/// The span from the start of the first token to the end of the last. `tokens` must not be empty.
pub fn span_of(tokens: &[Token]) -> Span {
    tokens[0].start as usize..tokens[tokens.len() - 1].end as usize
}

/// The name that a word spells. Every kind of prime becomes `'`, and an accent is composed with its letter.
pub fn name(word: &str) -> Name {
    if word.is_ascii() { word.into() } else { word.replace(['′', '’'], "'").nfc().collect::<String>().into() }
}

/// Whether a text has the shape of a name, as the keyword `inl` does.
pub fn is_word(sign: &str) -> bool {
    Grammar::parse(Rule::word, sign).is_ok()
}

/// How the tokeniser reads `{--`, which in files written for Haskell tools often starts a comment such as
/// `{---- Booleans ----}`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BraceDashes {
    /// `{--` is the `{` of a term `{c}`, followed by a line comment.
    BraceAndLineComment,
    /// `{--` starts a block comment, as in Haskell.
    BlockComment,
}

struct Tokeniser<'a> {
    text: &'a str,
    /// The offset of the first byte that has not been tokenised.
    at: usize,
    tokens: Vec<Token>,
    /// The indentation of the current line, until the first token of the line has been pushed.
    indent: Option<u16>,
    /// How many comments that never end have been met.
    open_comment_count: usize,
}

fn indentation(spaces: &str) -> u16 {
    u16::try_from(spaces.chars().filter(|c| c.is_whitespace() && *c != '\n').count()).unwrap_or(u16::MAX)
}

/// Splits a text into tokens, and leaves out its comments. This never fails: an unknown character becomes a sign, which
/// the parser refuses later.
pub fn tokens(text: &str, brace_dashes: BraceDashes) -> Vec<Token> {
    let first_line = text.split('\n').next().unwrap_or_default();
    let indent = Some(indentation(&first_line[..first_line.len() - first_line.trim_start().len()]));
    let mut tokeniser = Tokeniser { text, at: 0, tokens: Vec::new(), indent, open_comment_count: 0 };
    let mut length = CHUNK_BYTES;
    while tokeniser.at < text.len() && tokeniser.open_comment_count < MOST_OPEN_COMMENTS {
        let before = tokeniser.at;
        tokeniser.read_chunk(length);
        tokeniser.skip_comment(brace_dashes);
        // If there was no progress, the next token is longer than the chunk, so a longer chunk is tried.
        length = if tokeniser.at == before { 2 * length } else { CHUNK_BYTES };
    }
    tokeniser.tokens
}

impl Tokeniser<'_> {
    fn push(&mut self, kind: TokenKind, span: Span) {
        let text = &self.text[span.clone()];
        let text = if kind == TokenKind::Word { name(text) } else { text.into() };
        let indent = self.indent.take();
        self.tokens.push(Token { kind, text, start: span.start as u32, end: span.end as u32, indent });
    }

    /// Tokenises about `length` more bytes, but stops at a comment. If the next token is longer than `length`, the
    /// tokeniser does not advance.
    fn read_chunk(&mut self, length: usize) {
        let start = self.at;
        let rest = &self.text[start..];
        let longest = &rest[..rest.floor_char_boundary(length)];
        // A chunk that does not reach the end of the text stops at a line end if it can, since no token spans one.
        let line_end = longest.rfind('\n').filter(|end| *end > 0 && longest.len() < rest.len());
        let is_cut_in_line = line_end.is_none() && longest.len() < rest.len();
        let chunk = &longest[..line_end.unwrap_or(longest.len())];
        let Some(all) = Grammar::parse(Rule::tokens, chunk).ok().and_then(|mut pairs| pairs.next()) else { return };
        let end = all.as_span().end();
        let pairs = all.into_inner();
        // If the grammar stopped before the end of the chunk, as it does at a comment, no token has been cut.
        let maybe_cut_count = if is_cut_in_line && end == chunk.len() { MOST_CUT_TOKENS } else { 0 };
        let complete_count = pairs.len().saturating_sub(maybe_cut_count);
        self.at = start + end;
        for (token_index, pair) in pairs.enumerate() {
            let span = start + pair.as_span().start()..start + pair.as_span().end();
            match pair.as_rule() {
                // The next chunk starts at the first token that may be incomplete.
                _ if token_index == complete_count => {
                    self.at = span.start;
                    return;
                }
                Rule::word => self.push(TokenKind::Word, span),
                Rule::common_sign | Rule::sign => self.push(TokenKind::Sign, span),
                Rule::numeral => self.push(TokenKind::Numeral, span),
                Rule::quoted => self.push(TokenKind::Quoted, span),
                // The only other rule is a line end, together with the indentation of the next line.
                _ => self.indent = Some(indentation(pair.as_str())),
            }
        }
    }

    /// Skips the comment that starts here, if one does.
    fn skip_comment(&mut self, brace_dashes: BraceDashes) {
        let at = self.at;
        let is_brace_dashes = self.text[at..].starts_with("{--");
        let block_comment_length =
            (is_brace_dashes && brace_dashes == BraceDashes::BlockComment).then(|| haskell_comment(self.text, at));
        let comment_length = match block_comment_length {
            Some(Ok(length)) => Ok(Some(length)),
            // A `{--` comment that never ends is read as a brace and a line comment after all.
            Some(Err(_)) => {
                self.open_comment_count += 1;
                comment_at(self.text, at)
            }
            None => comment_at(self.text, at),
        };
        self.at += match comment_length {
            Ok(Some(length)) => length,
            // Only the `{` of `{--` is taken here. The line comment is skipped in the next round.
            Ok(None) if is_brace_dashes => {
                self.push(TokenKind::Sign, at..at + 1);
                1
            }
            Ok(None) => 0,
            // The comment never ends, so its first two bytes, `/*` or `{-`, become a token.
            Err(_) => {
                self.open_comment_count += 1;
                self.push(TokenKind::OpenComment, at..at + 2);
                2
            }
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_token_is_the_same_wherever_a_chunk_ends() {
        let line = "foo_bar'::⌜12⌝->'34 μ̃x./* c */{y}";
        let alone: Vec<Name> = tokens(line, BraceDashes::BlockComment).iter().map(|token| token.text).collect();
        assert_eq!(alone.len(), 11);
        for before in CHUNK_BYTES - line.len()..=CHUNK_BYTES {
            let all = tokens(&format!("{}{line}", "(".repeat(before)), BraceDashes::BlockComment);
            assert_eq!(Vec::from_iter(all[before..].iter().map(|token| token.text)), alone, "{before}");
        }
        assert_eq!(tokens(&"x".repeat(5 * CHUNK_BYTES), BraceDashes::BlockComment).len(), 1);
    }
}
