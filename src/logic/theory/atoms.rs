//! What a theory has besides the forms of a calculus: contexts, substitutions and calls.

use super::reader::Reader;
use super::schema::Callee;
use crate::logic::matcher::{BRACKETS, Nest, Phrase, Piece, PieceKind};
use crate::logic::syntax::Name;

/// The word that the `*` of `A*` is turned into, so that a form may have `*` as a sign.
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
    /// It has at least one argument.
    Call(Callee, Vec<Phrase<'a>>),
}

/// The stretches of a row between the pieces that are this sign.
pub fn separated<'a>(pieces: &'a [Piece], sign: &str) -> Vec<Phrase<'a>> {
    pieces.split(|piece| piece.is(sign)).map(Phrase::new).collect()
}

/// What comes before and after the first piece that is this sign.
pub fn sides<'a>(pieces: &'a [Piece], sign: &str) -> Option<[Phrase<'a>; 2]> {
    let place = pieces.iter().position(|piece| piece.is(sign))?;
    Some([Phrase::new(&pieces[..place]), Phrase::new(&pieces[place + 1..])])
}

/// What lies between the commas of a pair of parentheses. A form such as `t(u, l)` may have made slots of some of them.
pub fn arguments<'a>(nest: &'a Nest, piece: &Piece) -> Option<Vec<Phrase<'a>>> {
    let inside = piece.text.strip_prefix("( _")?.strip_suffix(" )").filter(|_| piece.kind == PieceKind::Outline)?;
    inside.split(" , _").all(str::is_empty).then(|| nest.slots(piece).flat_map(|slot| separated(slot, ",")).collect())
}

impl<'a> Reader<'a> {
    /// The value and the variable of `[t/x]`.
    pub(super) fn substitution(&self, piece: &Piece) -> Option<(Phrase<'a>, &'a Piece)> {
        match self.nest.inside(piece).pieces {
            [value @ .., slash, x] if piece.is(BRACKETS) && slash.is("/") && x.name().is_some() => {
                Some((Phrase::new(value), x))
            }
            _ => None,
        }
    }

    /// A piece that is an atom of a theory by itself.
    pub(super) fn claimed(&self, piece: &Piece) -> Option<Atom<'a>> {
        let inside = self.nest.inside(piece);
        if piece.is(BRACKETS) {
            return match (self.substitution(piece), inside.only()) {
                (Some((value, variable)), _) => Some(Atom::Substitution { value, variable, body: Phrase::new(&[]) }),
                (_, Some(inner)) if inner.is(BRACKETS) => Some(Atom::Call(Callee::Bar, vec![self.nest.inside(inner)])),
                _ => sides(inside.pieces, ";").map(|sides| Atom::Call(Callee::Drop, sides.to_vec())),
            };
        }
        if piece.is("⟦ _ ⟧") && self.alphabet.signature.with_outline(piece.text).is_empty() {
            return Some(Atom::Call(Callee::Bar, vec![inside]));
        }
        let mut parts = self.translating.and_then(|_| arguments(self.nest, piece))?;
        let [subject, first] = sides(parts[0].pieces, ":")?;
        parts.splice(..1, [subject].into_iter().chain((!first.pieces.is_empty()).then_some(first)));
        Some(Atom::Call(Callee::Colon, parts))
    }

    /// A name and the piece after it, if they are a call or a filled context.
    pub(super) fn prefix(&self, first: &Piece, second: &Piece) -> Option<Atom<'a>> {
        let name = first.name()?;
        let callee = match self.translating.filter(|_| self.is_target) {
            Some(_) if self.scope.contains(&name) => return None,
            Some(translating) if translating.abbreviations.contains(&name) => Callee::Abbreviation(name),
            Some(translating) if translating.functions.contains(&name) => Callee::Named(name),
            None if self.alphabet.functions.contains_key(&name) => Callee::Function(name),
            None if self.alphabet.context(name).is_some() && second.is(BRACKETS) => {
                return Some(Atom::Filled(name, self.nest.inside(second)));
            }
            _ => return None,
        };
        let parts = arguments(self.nest, second).filter(|_| self.claimed(second).is_none())?;
        Some(Atom::Call(callee, parts))
    }

    /// The atom that a whole phrase is, or the call of `@` that it is.
    pub(super) fn atom(&self, phrase: Phrase<'a>) -> Option<Atom<'a>> {
        let pieces = phrase.pieces;
        if let Some(place) = self.append_in(phrase) {
            let name = if pieces[place].is(LAZY_APPEND) { "@lazy" } else { "@" };
            let right = Phrase::new(&pieces[place + 1..]);
            let is_form =
                |piece: &&Piece| self.signature().with_outline(piece.text).iter().any(|spelt| spelt.spelling.is_atom());
            let several = right.only().filter(|piece| !is_form(piece)).and_then(|piece| arguments(self.nest, piece));
            let parts = [Phrase::new(&pieces[..place])].into_iter().chain(several.unwrap_or(vec![right]));
            return Some(Atom::Call(Callee::Function(name.into()), parts.collect()));
        }
        match pieces {
            [] => None,
            [_] => phrase.only().and_then(|piece| piece.name().map(Atom::Name).or_else(|| self.claimed(piece))),
            [first, body @ ..] if let Some((value, variable)) = self.substitution(first) => {
                self.is_one_thing(body).then_some(Atom::Substitution { value, variable, body: Phrase::new(body) })
            }
            [starred @ .., star] if star.is_word(STAR) => {
                self.is_one_thing(starred).then(|| Atom::Call(Callee::Star, vec![Phrase::new(starred)]))
            }
            [first, second] => self.prefix(first, second),
            _ => None,
        }
    }
}
