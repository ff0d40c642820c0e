//! Recognising the operators that stand between the terms of a written reduction, such as `=beta>`, `<*=` and `→π`. The
//! tokeniser does not know them, so each operator is several tokens with no space between them.

use crate::logic::tokens::Token;

/// No operator has more tokens than this.
const MOST_OPERATOR_TOKENS: usize = 12;

/// The length in bytes of the operator that starts a text, if one does. An operator is an opening symbol, an id such as
/// `beta`, and perhaps a closing symbol.
fn operator_length(text: &str) -> Option<usize> {
    // A λ starts the next term, so it ends the id. U+0303 is the combining tilde of `μ̃`.
    let is_in_id = |c: char| (c.is_alphanumeric() && !"λ𝜆Λ".contains(c)) || "_'-*~:\u{303}".contains(c);
    let (opener, closer) =
        [("=", ">"), ("<", "="), ("→", ""), ("←", "")].into_iter().find(|(opener, _)| text.starts_with(opener))?;
    let rest = &text[opener.len()..];
    let id = &rest[..rest.find(|c| !is_in_id(c)).unwrap_or(rest.len())];
    // The `→B` of `A →B` is not an operator, because a capital after an arrow starts a type.
    let is_arrow_of_type = closer.is_empty() && id.starts_with(char::is_uppercase);
    let is_operator = !id.is_empty() && rest[id.len()..].starts_with(closer) && !is_arrow_of_type;
    is_operator.then_some(opener.len() + id.len() + closer.len())
}

/// Joins the tokens up to the first space into one text, and returns the number of tokens in a prefix of that text.
/// `prefix_length` gives the length of the prefix in bytes.
fn prefix_token_count(tokens: &[Token], prefix_length: impl Fn(&str) -> Option<usize>) -> Option<usize> {
    // Every operator, and every symbol that is mistaken for one, starts with one of these characters.
    if !tokens.first()?.text.starts_with(['=', '<', '→', '←', '⇒', '-', '⟶']) {
        return None;
    }
    let touching_count =
        1 + tokens.windows(2).take(MOST_OPERATOR_TOKENS).take_while(|pair| pair[0].touches(&pair[1])).count();
    let joined: String = tokens[..touching_count].iter().map(|token| token.text.as_str()).collect();
    let mut remaining_bytes = prefix_length(&joined)?;
    let is_last = |token: &Token| {
        remaining_bytes = remaining_bytes.saturating_sub(token.text.len());
        remaining_bytes == 0
    };
    tokens.iter().position(is_last).map(|last| last + 1)
}

/// The number of tokens of the operator that `tokens` starts with, if it starts with one.
pub fn operator(tokens: &[Token]) -> Option<usize> {
    prefix_token_count(tokens, operator_length)
}

/// The number of tokens of a symbol such as `=>` that was written in place of an operator. Such a symbol is parsed as a
/// step, so that grading can tell the student which operator to write. `is_in_type` says that the tokens follow a `:`,
/// where an arrow belongs to the type.
pub fn mistaken_operator(tokens: &[Token], is_in_type: bool) -> Option<usize> {
    let signs: &[&str] = if is_in_type { &["==", "="] } else { &["==>", "=>", "==", "=", "⇒", "->", "→", "⟶"] };
    prefix_token_count(tokens, |text| {
        let is_arrow_between_kinds = is_in_type && text.starts_with("=>");
        signs.iter().find(|sign| text.starts_with(**sign) && !is_arrow_between_kinds).map(|sign| sign.len())
    })
}
