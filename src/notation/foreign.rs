//! Spellings of other tools that could also be read as names of ours: `All X.`, `ΠX.`, `t as T`, `{--`, `\x body` in a
//! `.lam` file, and an exercise that has no answer yet. They are written over for a second reading.

use super::heading::has_header;
use super::lexer::{Lexeme, Lexer, Token};
use super::marks;
use crate::source::haskell_comment;

/// Whether the text could have one of them, which spares most texts a pass.
fn may_have_any(text: &str, is_lam_file: bool) -> bool {
    is_lam_file || ["All", "Π", " as ", "{--", "eval", "conf", "prove"].iter().any(|sign| text.contains(sign))
}

/// The first token after a run of names, and how many names there are.
fn after_names(lexer: Lexer) -> (usize, Option<Token>) {
    // A row of a million names would be passed once for each, and no binder has so many.
    let mut ahead = lexer.take(100).map(|next| next.token).enumerate();
    ahead.find(|(_, token)| *token != Token::Word).map_or((0, None), |(names, token)| (names, Some(token)))
}

/// Whether a type could start with this.
fn starts_type(text: &str, next: Option<Lexeme>) -> bool {
    next.is_some_and(|Lexeme { token, span, .. }| match token {
        Token::Word => text[span].starts_with(|c: char| c.is_uppercase() || !c.is_ascii()),
        _ => token == Token::Open(')') || matches!(&text[span], "forall" | "∀"),
    })
}

/// `None` if it has none of them.
pub fn respelt(text: &str, is_lam_file: bool) -> Option<String> {
    let mut out = may_have_any(text, is_lam_file).then(|| text.as_bytes().to_vec())?;
    let (mut lexer, mut last) = (Lexer::new(text), None);
    // One use of `as` that is no ascription shows that it is a name.
    let (mut ascriptions, mut is_as_a_name) = (Vec::new(), false);
    while let Some(Lexeme { token, span, line_end, .. }) = lexer.next() {
        let word = &text[span.clone()];
        let starts_item = line_end.is_some() || matches!(last, None | Some(Token::Semicolon));
        let is_heading = || starts_item && has_header(lexer);
        let binds = |least: usize| matches!(after_names(lexer), (names, Some(Token::Dot | Token::Colon | Token::Cons)) if names >= least && last != Some(Token::Binder));
        match word {
            "{" if text[span.end..].starts_with("--")
                && let Ok(length) = haskell_comment(text, span.start) =>
            {
                lexer.at = span.start + length;
                out[span.start..lexer.at].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
                continue;
            }
            "All" | "Π" if binds(1) => out[span].fill(marks::FORALL),
            _ if word.starts_with('Π') && binds(0) => out[span.start..][..'Π'.len_utf8()].fill(marks::FORALL),
            "as" if matches!(last, Some(Token::Word | Token::Close(_))) && starts_type(text, { lexer }.next()) => {
                ascriptions.push(span)
            }
            "as" => is_as_a_name = true,
            "eval" | "conf" if is_heading() => out[span].fill(marks::CHAIN),
            "prove" if is_heading() => out[span].fill(marks::PROOF),
            "\\" | "λ"
                if is_lam_file
                    && !matches!(after_names(lexer), (_, Some(Token::Dot | Token::Colon | Token::Arrow))) =>
            {
                out[span].fill(marks::DOTLESS);
            }
            _ => {}
        }
        last = Some(token);
    }
    ascriptions.into_iter().filter(|_| !is_as_a_name).for_each(|span| out[span].fill(marks::AS));
    String::from_utf8(out).ok().filter(|out| out != text)
}
