//! The error messages for brackets and keywords that do not pair up, such as a `(` without `)` or an `if` without
//! `then`.
//!
//! A *sign* is a symbol or a keyword. An *outline* is the signs of one form, such as `if _ then _ else`, and each `_`
//! is a *slot*.

use super::{OpenOutline, TokenGrouper};
use crate::logic::matcher::bracket_table::follow;
use crate::logic::syntax::Name;
use crate::logic::tokens::Token;
use crate::support::source::text::{is_unsafe_to_print, shorten};
use crate::support::source::{Diagnostic, Span};

const CLOSING_BRACKETS: [&str; 5] = [")", "]", "}", ">", "⟧"];

/// The error for a sign that cannot stand where it does.
pub fn stray(sign: Name, span: Span) -> Diagnostic {
    let first = sign.chars().next().unwrap_or(' ');
    let message = match sign.as_str() {
        _ if let Some(control) = sign.chars().find(|c| is_unsafe_to_print(*c)) => {
            format!("the control character U+{:04X} cannot stand in an expression", u32::from(control))
        }
        "." | "=>" => format!("this `{sign}` follows no binder; an abstraction is written `\\x. t`"),
        "," => "no form takes a `,` here; one can stand only between the parts of a form, and in a list".to_owned(),
        "|" => "a `|` can stand only between the parts of a form, as in a command `<t | e>`".to_owned(),
        "⌜" | "⌝" => "a numeral is digits between corners, as in `⌜4⌝`, or in ASCII `'4`".to_owned(),
        "?" => "a `?` stands alone for the answer to an exercise; put a remark after `--`".to_owned(),
        "in" => "this `in` has no `let`".to_owned(),
        _ if CLOSING_BRACKETS.contains(&sign.as_str()) => {
            format!("this `{sign}` closes nothing; remove it, or open the bracket earlier")
        }
        _ if first.is_ascii() => format!("`{}` cannot stand here", shorten(&sign, 30)),
        _ => format!("`{sign}` (U+{:04X}) is not a sign of this calculus", u32::from(first)),
    };
    Diagnostic::at(span, message)
}

impl TokenGrouper<'_> {
    /// The bracket that would end an open (begun but unfinished) outline, or `None` if the outline ends with some other
    /// sign.
    fn missing_bracket(&self, open: &OpenOutline) -> Option<Name> {
        let states = &self.bracket_table.states;
        // The outlines are stored as a trie. The first edge of each state is followed until an outline ends.
        let mut state = &states[open.state];
        loop {
            // `after_slot` has the signs that may follow a slot, and `next` has those that may follow at once.
            let (sign, next) = state.after_slot.first().or(state.next.first())?;
            state = &states[*next];
            if state.end.is_some() {
                return CLOSING_BRACKETS.contains(&sign.as_str()).then_some(*sign);
            }
        }
    }

    /// The error for an outline that lacks its next sign.
    pub(super) fn unclosed(&self, open: &OpenOutline) -> Diagnostic {
        let state = &self.bracket_table.states[open.state];
        let first = open.first.text;
        let is_bracket = !first.starts_with(char::is_alphabetic);
        // `state.example` is one form of the calculus whose outline starts with the signs read so far.
        open.first.error(match (self.missing_bracket(open), state.example) {
            _ if state.takes_names => {
                format!("`{first}` takes a name, a `.` and a body, as in `{first} x. …`; the `.` is missing")
            }
            (Some(closer), _) if is_bracket => format!("this `{first}` is never closed; a `{closer}` is missing"),
            (_, Some(form_spelling)) => {
                let missing =
                    state.after_slot.first().or(state.next.first()).map(|(sign, _)| *sign).unwrap_or_default();
                format!(
                    "this `{first}` lacks its `{missing}`; it is written `{}`",
                    form_spelling.production.written_with_metavariables(form_spelling.spelling)
                )
            }
            // This outline belongs to no form of the calculus and is not a bracket, so it is the built-in `let _ in`.
            (_, None) => "this `let` has no `in`; without one, a `let` must start its item".to_owned(),
        })
    }

    /// The error for a closing sign, such as `)` or `then`, that is not the one which the innermost outline expects.
    pub(super) fn stray_closer(&self, sign: Name, token: Token) -> Diagnostic {
        let states = &self.bracket_table.states;
        let Some(innermost) = self.open.last() else { return stray(sign, token.span()) };
        // In `(if a)`, an outer outline awaits the `)`, so the error is that the `if` is unfinished.
        let is_awaited = |open: &OpenOutline| follow(&states[open.state].after_slot, sign).is_some();
        match (self.missing_bracket(innermost), states[innermost.state].example) {
            // The right bracket has come too early, as in `<t>` for `<t | e>`.
            (Some(closer), Some(form_spelling)) if closer == sign => token.error(format!(
                "a part is missing before this `{sign}`; the form is `{}`",
                form_spelling.production.written_with_metavariables(form_spelling.spelling)
            )),
            _ if self.open.iter().any(is_awaited) => self.unclosed(innermost),
            _ if !CLOSING_BRACKETS.contains(&sign.as_str()) => stray(sign, token.span()),
            (Some(closer), _) => {
                let found = token.text;
                let opener = innermost.first.text;
                token.error(format!("`{found}` does not match the `{opener}` that is open here; that takes `{closer}`"))
            }
            (None, _) => self.unclosed(innermost),
        }
    }
}
