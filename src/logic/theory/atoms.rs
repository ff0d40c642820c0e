//! Atoms are the expressions of a theory that are no forms of its calculus: names, contexts, substitutions and calls.

use super::schema::Callee;
use crate::logic::matcher::{Nest, Phrase, Piece, PieceKind};
use crate::logic::syntax::Name;

/// The `*` of `A*` is turned into this word, so that a form may still have `*` as a sign.
pub const STAR: &str = "⋆";
pub const LAZY_APPEND: &str = "@ lazy";

pub enum Atom<'a> {
    Name(Name),
    /// `D[t]`
    Filled(Name, Phrase<'a>),
    Substitution {
        value: Phrase<'a>,
        variable: &'a Piece,
        body: Phrase<'a>,
    },
    /// A call, which has at least one argument.
    Call(Callee, Vec<Phrase<'a>>),
}

/// Splits a row at each piece that is this sign.
pub fn separated<'a>(pieces: &'a [Piece], sign: &str) -> Vec<Phrase<'a>> {
    pieces.split(|piece| piece.is(sign)).map(Phrase::new).collect()
}

/// Splits a row at the first piece that is this sign.
pub fn sides<'a>(pieces: &'a [Piece], sign: &str) -> Option<[Phrase<'a>; 2]> {
    let place = pieces.iter().position(|piece| piece.is(sign))?;
    Some([Phrase::new(&pieces[..place]), Phrase::new(&pieces[place + 1..])])
}

/// The phrases between the commas of a pair of parentheses. A form such as `t(u, l)` may already have split the inside
/// into slots.
pub fn arguments<'a>(nest: &'a Nest, piece: &Piece) -> Option<Vec<Phrase<'a>>> {
    let inside = piece.text.strip_prefix("( _")?.strip_suffix(" )").filter(|_| piece.kind == PieceKind::Outline)?;
    inside.split(" , _").all(str::is_empty).then(|| nest.slots(piece).flat_map(|slot| separated(slot, ",")).collect())
}
