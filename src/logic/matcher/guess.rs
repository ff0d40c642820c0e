//! The sort of a phrase where several may come: at the top of an item, or where two forms are written alike.

use super::applications::{Atoms, Filled};
use super::phrase::Known;
use super::{BRACKETS, LET, Matcher, NEGATION, PARENTHESES, Phrase, Piece, PieceKind, Split, Variable};
use crate::logic::signature::{Fixity, Hole, Spelt};
use crate::logic::syntax::Sort;
use crate::support::limit::deep;

impl<'a> Matcher<'a, '_> {
    /// Whether the parts of one reading look more like the sorts that it needs than those of another do.
    pub(super) fn suits_better(&self, filled: &Filled<'a>, other: &Filled<'a>) -> bool {
        let sort_in = |filled: &Filled, hole: Hole| match hole {
            Hole::Part(child) => Some(filled.spelt.production.sort_of_part(child)),
            Hole::Binder(_) => None,
        };
        filled.holes.iter().zip(&other.holes).any(|(&(hole, phrase), &(theirs, _))| {
            match (sort_in(filled, hole), sort_in(other, theirs)) {
                (own, theirs) if own == theirs => false,
                (Some(Sort::Type), _) => self.is_type(phrase),
                (_, Some(Sort::Type)) => !self.is_type(phrase),
                (own, _) => own == Some(deep(|| self.sort_of(phrase))),
            }
        })
    }

    /// Whether a phrase is a type. Its outer form decides, or else the name at its head.
    pub fn is_type(&self, mut phrase: Phrase<'a>) -> bool {
        let mut binders: Vec<Variable> = Vec::new();
        loop {
            let pieces = phrase.pieces;
            let (piece, inner) = match self.split(phrase, None) {
                _ if pieces.is_empty() => return phrase.known == Known::Bottom,
                Split::Colon(_) => return false,
                Split::Operator(place, _) => (&pieces[place], Phrase::knowing(&pieces[..place], Known::NoColon)),
                Split::Opener => {
                    binders.extend(self.nest.inside(&pieces[0]).variable());
                    (&pieces[0], Phrase::knowing(&pieces[1..], Known::NoColon))
                }
                Split::Row(_) => {
                    let length =
                        (1..pieces.len()).find(|place| !self.vocabulary.joins(&pieces[place - 1], &pieces[*place]));
                    let head = Phrase::new(&pieces[..length.unwrap_or(pieces.len())]);
                    match head.only() {
                        Some(&Piece { kind: PieceKind::Name, text, .. }) => {
                            return self.vocabulary.is_type(text, binders.iter().rfind(|binder| binder.name == text));
                        }
                        Some(piece) if !self.vocabulary.claims(piece) => (piece, self.nest.inside(piece)),
                        _ => return self.vocabulary.sort_of_atom(head) == Sort::Type,
                    }
                }
            };
            let mut sorts = self.signature.with_outline(piece.text).iter().map(|spelt| spelt.production.sort());
            let is_of_types = sorts.clone().any(|sort| sort == Sort::Type);
            phrase = match sorts.any(|sort| sort != Sort::Type) {
                _ if piece.is(PARENTHESES) => inner,
                // `\X. A` is written as an abstraction is, even where the calculus has no operators.
                true if is_of_types || piece.is("\\ _ .") => inner,
                true => return false,
                false => return is_of_types || [NEGATION, "Top", "⋋ _ ."].iter().any(|sign| piece.is(sign)),
            };
        }
    }

    /// The sort that the outer form of a phrase suggests. One that could be a term or a type counts as a term.
    pub fn sort_of(&self, mut phrase: Phrase<'a>) -> Sort {
        loop {
            let pieces = phrase.pieces;
            let piece = match self.split(phrase, None) {
                _ if phrase.known == Known::Elements => return Sort::CoTerm,
                _ if pieces.is_empty() => return Sort::Type,
                Split::Colon(place) => {
                    phrase = Phrase::new(&pieces[..place]);
                    continue;
                }
                Split::Operator(place, _) => &pieces[place],
                Split::Opener => &pieces[0],
                Split::Row(opener) => {
                    let atoms = Atoms { pieces, opener };
                    let mut rest = atoms;
                    match self.take_last(&mut rest).filter(|_| rest.pieces.is_empty()).map(|last| last.only()) {
                        None => return self.sort_of_application(atoms),
                        Some(Some(piece)) if piece.kind == PieceKind::Outline && !self.vocabulary.claims(piece) => {
                            piece
                        }
                        Some(_) => return self.vocabulary.sort_of_atom(phrase),
                    }
                }
            };
            let is_atom = pieces.len() == 1;
            let mut spellings =
                self.spellings(piece, None).filter(|spelt| is_atom == (spelt.spelling.fixity == Fixity::Atom));
            phrase = match spellings.next() {
                Some(spelt) => return spelt.production.sort(),
                None if is_atom && piece.is(PARENTHESES) => self.nest.inside(piece),
                None if piece.is(LET) => Phrase::knowing(&pieces[1..], Known::NoColon),
                None if piece.is(BRACKETS) && self.signature.has_forms(Sort::CoTerm) => return Sort::CoTerm,
                None if piece.is(NEGATION) || piece.is("Top") => return Sort::Type,
                None if piece.is("@") || piece.is("@ lazy") => return self.vocabulary.sort_of_atom(phrase),
                None => return Sort::Term,
            };
        }
    }

    fn sort_of_application(&self, atoms: Atoms<'a>) -> Sort {
        let fits = self.signature.applications().iter().filter_map(|spelt| self.as_application(atoms, *spelt));
        let best = fits.reduce(|first, next| {
            let is_rival = first.spelt.spelling.outline == next.spelt.spelling.outline
                && next.spelt.production.sort() != Sort::Type;
            if is_rival && self.suits_better(&next, &first) { next } else { first }
        });
        best.map_or(Sort::Term, |filled| filled.spelt.production.sort())
    }

    /// Whether a row that begins as `(x) c` does is that binder. It is not if `(x)` is a term that an argument follows.
    pub(super) fn looks_like_binder(&self, pieces: &[Piece], binder: Spelt) -> bool {
        let own = binder.production.sort();
        let rest = &pieces[1..];
        let is_last_part = self.signature.applications().iter().any(|spelt| spelt.last_sort() == Some(own));
        let is_outline_of_application = |piece: &Piece| {
            self.spellings(piece, None).any(|spelt| spelt.spelling.fixity == Fixity::Application)
                && !piece.is(PARENTHESES)
        };
        if is_outline_of_application(&rest[0]) {
            return false;
        }
        let matcher = Matcher { signature: self.signature, nest: self.nest, vocabulary: self.vocabulary };
        let next = if rest[0].stance == super::Stance::Atom { &rest[..1] } else { rest };
        let next = matcher.nest.bare(Phrase::new(next));
        let is_own = || match matcher.could_open(next.pieces, binder) {
            true => true,
            false => deep(|| matcher.sort_of(next)) == own,
        };
        !is_last_part || !self.could_open(rest, binder) && !is_own()
    }
}
