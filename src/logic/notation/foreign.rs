//! Rewriting the spellings of other tools into cutstep's own tokens. The foreign spellings are LaTeX, `All X.` and
//! `ΠX.` for `∀X.`, `t as T` for `(t : T)`, `{--` as the start of a block comment, and `\x body` without a dot in a
//! `.lam` file.
//!
//! Most of these spellings also have a meaning in cutstep's notation, where `All` and `as` are names. So a text is
//! first parsed as it stands, and this module supplies the tokens for a second attempt. That attempt also recognises
//! the keywords `eval`, `conf` and `prove`, which start a student's exercise, where the exercise has no answer yet.

use super::heading::mark_headings;
use super::latex::tokens_of_latex;
use crate::logic::matcher::BracketTable;
use crate::logic::tokens::{BraceDashes, Token, TokenKind, tokens};

/// The search for the dot of a binder gives up after this many names. Otherwise an application of a million names would
/// be scanned once for each name.
const MOST_NAMES: usize = 100;

/// Whether the text could have a foreign spelling other than LaTeX. This test spares most texts a second pass.
fn may_have_foreign_spelling(text: &str) -> bool {
    ["All", "Π", " as ", "{--", "eval", "conf", "prove"].iter().any(|sign| text.contains(sign))
}

/// Whether the tokens start with at least `least_count` names, followed by one of these signs.
fn has_names_before(rest: &[Token], least_count: usize, signs: &[&str]) -> bool {
    let name_count = rest.iter().take(MOST_NAMES).take_while(|token| token.kind == TokenKind::Word).count();
    name_count >= least_count && rest.get(name_count).is_some_and(|sign| sign.is_among(signs))
}

/// Whether a type probably starts with this token. A name counts if it starts with a capital, or with a letter such as
/// `α`.
fn starts_type(token: &Token) -> bool {
    let is_capital =
        token.kind == TokenKind::Word && token.text.starts_with(|c: char| c.is_uppercase() || !c.is_ascii());
    is_capital || token.is_among(&["(", "forall", "∀", "⊥", "⊤"])
}

/// Rewrites each foreign binder as cutstep's own. If the calculus has a keyword such as `All` itself, that word is left
/// alone.
fn with_our_binders(tokens: &[Token], brackets: &BracketTable, is_lam_file: bool) -> Vec<Token> {
    let mut respelt: Vec<Token> = Vec::with_capacity(tokens.len());
    for (index, token) in tokens.iter().enumerate() {
        let rest = &tokens[index + 1..];
        let follows_sign = |signs: &[&str]| index > 0 && tokens[index - 1].is_among(signs);
        // The token is a binder if names and then a `.` or the like follow it. The exceptions are a keyword of the
        // calculus, and a bound name such as the `All` of `\All x. t`.
        let binds = |least_name_count: usize| {
            has_names_before(rest, least_name_count, &[".", "=>", "⇒", ":", "::"])
                // The table of brackets also knows the keywords of the calculus.
                && brackets.sign(token.text).is_none()
                && !follows_sign(&["\\", "λ", "/\\", "Λ", "∀", "forall", "fun", "lambda", "μ"])
        };
        let lacks_dot = || !has_names_before(&tokens[index..], 0, &[".", "=>", "⇒", ":", "->", "→"]);
        match token.text.as_str() {
            "All" | "Π" if binds(1) => respelt.push(token.as_sign("forall")),
            // `Π` is a letter, so `ΠX` has been tokenised as one word.
            word if let Some(name) = word.strip_prefix('Π').filter(|name| !name.is_empty() && binds(0)) => {
                let middle = token.start + 'Π'.len_utf8() as u32;
                respelt.push(Token { end: middle, ..token.as_sign("forall") });
                respelt.push(Token { text: name.into(), start: middle, indent: None, ..*token });
            }
            // `\x body` gets a `.` after its name.
            _ if is_lam_file && token.kind == TokenKind::Word && follows_sign(&["\\", "λ"]) && lacks_dot() => {
                respelt.extend([*token, Token { start: token.end, indent: None, ..token.as_sign(".") }]);
            }
            _ => respelt.push(*token),
        }
    }
    respelt
}

/// Makes each `as` the symbol of an ascription, provided that every `as` stands between an atom and a type. Otherwise
/// `as` is a name throughout the text.
fn mark_ascriptions(tokens: &mut [Token]) {
    let indexes: Vec<usize> = (0..tokens.len()).filter(|index| tokens[*index].is("as")).collect();
    let ends_atom = |token: &Token| token.kind != TokenKind::Sign || token.is_among(&[")", "]", "}", ">", "⟩"]);
    let is_ascription =
        |index: &usize| *index > 0 && ends_atom(&tokens[index - 1]) && tokens.get(index + 1).is_some_and(starts_type);
    if indexes.iter().all(is_ascription) {
        indexes.into_iter().for_each(|index| tokens[index].kind = TokenKind::Sign);
    }
}

/// Tokenises a text so that `{--` starts a block comment, and the keywords of exercises are plain words. `first` holds
/// the tokens of the first attempt, which are reused if the text has no `{--`.
pub fn tokens_with_block_comments(text: &str, first: &[Token]) -> Vec<Token> {
    if text.contains("{--") {
        return tokens(text, BraceDashes::BlockComment);
    }
    let unmarked = |token: &Token| {
        if token.kind == TokenKind::Heading { Token { kind: TokenKind::Word, ..*token } } else { *token }
    };
    first.iter().map(unmarked).collect()
}

/// Returns the tokens for the second attempt, or `None` if they are the same as `first`, the tokens of the first
/// attempt.
pub fn tokens_for_second_attempt(
    text: &str,
    first: &[Token],
    brackets: &BracketTable,
    is_lam_file: bool,
) -> Option<Vec<Token>> {
    let latex_tokens = if is_lam_file { None } else { tokens_of_latex(text) };
    let foreign_tokens = match latex_tokens {
        Some(latex_tokens) => latex_tokens,
        None if is_lam_file || may_have_foreign_spelling(text) => tokens_with_block_comments(text, first),
        None => return None,
    };
    let mut second = with_our_binders(&foreign_tokens, brackets, is_lam_file);
    mark_ascriptions(&mut second);
    // A heading such as `eval NAME :` starts an exercise. If the first attempt had marked headings, a capitalised
    // keyword such as `Eval` counts too.
    mark_headings(&mut second, first.iter().any(|token| token.kind == TokenKind::Heading));
    let identity = |token: &Token| (token.kind, token.text, token.start);
    second.iter().map(identity).ne(first.iter().map(identity)).then_some(second)
}
