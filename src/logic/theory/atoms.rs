//! An *atom* is an expression of a theory file that is not built by a constructor of the calculus. It is a
//! metavariable, a context `D[t]` with its hole filled, a substitution `[u/x]t`, or a call of a function.
//!
//! This file also has helpers that split a sequence of pieces. A *piece* is a token or a whole bracketed group, and a
//! *phrase* is a sequence of pieces.

use super::schema::Callee;
use crate::logic::matcher::{Phrase, TokenForest, TokenTree, TokenTreeKind};
use crate::logic::syntax::Name;

/// `A*` is a translation of the type `A`. Its `*` is replaced by this word before parsing, so that a calculus can still
/// use `*` as an operator.
pub const STAR: &str = "⋆";
/// The text of the piece for `@lazy`, the lazy variant of the append function `@`.
pub const LAZY_APPEND: &str = "@ lazy";

pub enum Atom<'a> {
    /// A metavariable or a variable.
    Name(Name),
    /// `D[t]`
    Filled(Name, Phrase<'a>),
    /// `[value/variable]body`
    Substitution { value: Phrase<'a>, variable: &'a TokenTree, body: Phrase<'a> },
    /// A call, which has at least one argument.
    Call(Callee, Vec<Phrase<'a>>),
}

/// Splits the pieces at each one that is `sign`.
pub fn separated<'a>(pieces: &'a [TokenTree], sign: &str) -> Vec<Phrase<'a>> {
    pieces.split(|piece| piece.is(sign)).map(Phrase::new).collect()
}

/// Splits the pieces in two at the first one that is `sign`.
pub fn split_at_sign<'a>(pieces: &'a [TokenTree], sign: &str) -> Option<[Phrase<'a>; 2]> {
    let index = pieces.iter().position(|piece| piece.is(sign))?;
    Some([Phrase::new(&pieces[..index]), Phrase::new(&pieces[index + 1..])])
}

/// If a piece is a pair of parentheses, returns the phrases between its commas. The piece's text is `( _ )`, where `_`
/// marks a slot for the content. In a calculus with the syntax `t(u, l)`, the commas have been matched already, and the
/// text is `( _ , _ )`.
pub fn arguments<'a>(nest: &'a TokenForest, piece: &TokenTree) -> Option<Vec<Phrase<'a>>> {
    let inside = piece.text.strip_prefix("( _")?.strip_suffix(" )").filter(|_| piece.kind == TokenTreeKind::Outline)?;
    // What is left of the text must be only further slots, each after a comma.
    inside.split(" , _").all(str::is_empty).then(|| nest.slots(piece).flat_map(|slot| separated(slot, ",")).collect())
}
