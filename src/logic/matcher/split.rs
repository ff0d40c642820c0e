//! Finding where a phrase splits at its outermost level, by precedence. From loose to tight, the levels are `:`,
//! binders, operators in the order of their numbers, `¬`, and application.
//!
//! A *phrase* is a slice of the input that has yet to be parsed. It consists of *pieces*, each a token or a bracketed
//! group. An *opener* is a piece such as `\x.`, which takes all that follows it.

use super::phrase::KnownShape;
use super::{Matcher, Phrase, Piece, PieceKind, Stance};
use crate::logic::signature::{Fixity, Hole, Precedence, SpeltForm};
use crate::logic::syntax::Sort;

/// The precedence of an operator that is no form of the calculus, such as the append operator `@` of theory files.
const LOOSEST_PRECEDENCE: Precedence = Precedence { number: 1, groups_left: false };

/// The outer shape of a phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    /// The phrase is an ascription, and its last `:` is at this place.
    Colon(usize),
    /// The phrase has operators, and the loosest of them is at this place.
    Operator(usize, Precedence),
    /// The first piece of the phrase takes all the rest, as a binder does.
    Opener,
    /// The phrase is one atom, or several side by side. If a place is given, an opener stands there, and makes one atom
    /// with all that follows it.
    Atoms(Option<usize>),
}

/// The role that a piece plays at its place in a row.
enum PieceRole {
    Atom,
    Opener,
    Negation,
    Operator(Precedence),
}

impl<'a> Matcher<'a, '_> {
    /// Lists the spellings of forms that are written with the signs of this piece. One sign may serve both for a type
    /// and for a term. In that case only the types are listed if `sort` is `Type`, and only the other forms if it is
    /// not.
    pub(super) fn spellings(
        &self,
        piece: &Piece,
        sort: Option<Sort>,
    ) -> impl Iterator<Item = SpeltForm> + Clone + use<> {
        let is_form = piece.kind == PieceKind::Outline && !self.vocabulary.claims(piece);
        let all = if is_form { self.signature.with_outline(piece.text) } else { &[] };
        let agrees_on_being_type =
            move |spelt: &SpeltForm| (spelt.production.sort() == Sort::Type) == (sort == Some(Sort::Type));
        let has_agreeing = all.len() > 1 && all.iter().any(agrees_on_being_type);
        all.iter().copied().filter(move |spelt| !has_agreeing || agrees_on_being_type(spelt))
    }

    /// Finds the outer shape of a phrase. `sort` is `None` where the sort is yet to be guessed.
    pub fn split(&self, phrase: Phrase<'a>, sort: Option<Sort>) -> Split {
        let pieces = phrase.pieces;
        match phrase.known {
            KnownShape::OnlyAtoms | KnownShape::Elements | KnownShape::Bottom => return Split::Atoms(None),
            KnownShape::Nothing
                if let Some(colon) =
                    pieces.iter().rposition(|piece| piece.kind == PieceKind::Punctuation && piece.text == ":") =>
            {
                return self.split_at_leading_binder(pieces, sort).unwrap_or(Split::Colon(colon));
            }
            KnownShape::StartOfChain(precedence) => {
                let is_next = |place: &usize| matches!(self.role(pieces, *place, sort), PieceRole::Operator(found) if found == precedence);
                if let Some(place) = (0..pieces.len()).rev().find(is_next) {
                    return Split::Operator(place, precedence);
                }
            }
            _ => {}
        }
        let mut loosest: Option<(usize, Precedence)> = None;
        let mut opener: Option<usize> = None;
        for place in (0..pieces.len()).filter(|place| pieces[*place].kind == PieceKind::Outline) {
            match self.role(pieces, place, sort) {
                PieceRole::Atom => {}
                PieceRole::Operator(found) if phrase.known == KnownShape::RestOfChain(found) => {
                    return Split::Operator(place, found);
                }
                PieceRole::Operator(found) => {
                    if loosest.is_none_or(|(_, known)| found < known || found == known && found.groups_left) {
                        loosest = Some((place, found));
                    }
                }
                PieceRole::Negation if phrase.known != KnownShape::NoOperator => opener = opener.or(Some(place)),
                PieceRole::Negation | PieceRole::Opener => {
                    opener = opener.or(Some(place));
                    break;
                }
            }
        }
        match (loosest, opener) {
            (Some((place, precedence)), _) => Split::Operator(place, precedence),
            (None, Some(0)) => Split::Opener,
            (None, opener) => Split::Atoms(opener),
        }
    }

    /// Splits a phrase such as `x : A. v` at its `.`, because the `:` there belongs to the binder.
    fn split_at_leading_binder(&self, pieces: &[Piece], sort: Option<Sort>) -> Option<Split> {
        let is_wanted =
            |spelt: &SpeltForm| spelt.spelling.begins_with_binder() && Some(spelt.production.sort()) == sort;
        let spelt = self.signature.spellings().iter().find(|spelt| is_wanted(spelt))?;
        let place = pieces
            .iter()
            .position(|piece| piece.kind == PieceKind::Outline && Some(piece.text) == spelt.spelling.outline)?;
        Phrase::new(&pieces[..place]).variable().map(|_| Split::Operator(place, LOOSEST_PRECEDENCE))
    }

    fn role(&self, pieces: &[Piece], place: usize, sort: Option<Sort>) -> PieceRole {
        let piece = &pieces[place];
        let mut operator: Option<Precedence> = None;
        let mut binder: Option<SpeltForm> = None;
        let mut has_other_fixity = false;
        for spelt in self.spellings(piece, sort) {
            match spelt.spelling.fixity {
                Fixity::Operator(precedence) => operator = Some(precedence),
                Fixity::Binder => binder = Some(spelt),
                Fixity::Atom | Fixity::Prefix | Fixity::Application => has_other_fixity = true,
            }
        }
        match (operator, binder, piece.stance) {
            // A sign that has other uses too is an operator only after an operand. In `a - -b`, only the first `-` is
            // one.
            (Some(precedence), ..)
                if binder.is_none() && !has_other_fixity || self.operand_sort_at(pieces, place, sort).is_none() =>
            {
                PieceRole::Operator(precedence)
            }
            (_, Some(binder), Stance::Atom) if !self.begins_binder(pieces, place, binder, sort) => PieceRole::Atom,
            (_, Some(_), _) => PieceRole::Opener,
            (.., Stance::Opener) if !has_other_fixity => PieceRole::Opener,
            (.., Stance::Negation) if !has_other_fixity => PieceRole::Negation,
            (.., Stance::Operator) if !has_other_fixity => PieceRole::Operator(LOOSEST_PRECEDENCE),
            _ => PieceRole::Atom,
        }
    }

    /// Says whether an operand starts at this place, which it does at the start of the phrase and after an operator.
    /// Returns `None` if no operand starts, `Some(Some(sort))` for an operand of a known sort, and `Some(None)` for one
    /// of an unknown sort.
    fn operand_sort_at(&self, pieces: &[Piece], place: usize, sort: Option<Sort>) -> Option<Option<Sort>> {
        let Some(before) = pieces[..place].last() else { return Some(sort) };
        let mut spellings = self.spellings(before, sort);
        match spellings.clone().find(|spelt| matches!(spelt.spelling.fixity, Fixity::Operator(_))) {
            Some(operator) => operator.last_sort().map(Some),
            None => (before.stance == Stance::Operator && spellings.next().is_none()).then_some(sort),
        }
    }

    /// Whether the first piece, such as `(x)`, has the shape of this binder, and is followed by something that could be
    /// its body.
    pub(super) fn could_begin_binder(&self, pieces: &[Piece], binder: SpeltForm) -> bool {
        let [piece, next, ..] = pieces else { return false };
        let mut slots = binder.spelling.slots.iter().zip(self.nest.slots(piece));
        let fits = |(holes, row): (&Vec<Hole>, &[Piece])| match holes[..] {
            [hole] if binder.production.takes_name(hole) => Phrase::new(row).variable().is_some(),
            _ => true,
        };
        binder.spelling.outline == Some(piece.text)
            && piece.kind == PieceKind::Outline
            && next.stance != Stance::Operator
            && next.kind != PieceKind::Punctuation
            && slots.all(fits)
            && !self.vocabulary.claims(piece)
    }

    /// Whether a piece that could also be an atom begins a binder here.
    fn begins_binder(&self, pieces: &[Piece], place: usize, binder: SpeltForm, sort: Option<Sort>) -> bool {
        let binder_sort = binder.production.sort();
        if !self.could_begin_binder(&pieces[place..], binder)
            || place > 0 && self.vocabulary.joins(&pieces[place - 1], &pieces[place])
        {
            return false;
        }
        match self.operand_sort_at(pieces, place, sort) {
            Some(Some(needed)) => needed == binder_sort,
            Some(None) => self.looks_like_binder(&pieces[place..], binder),
            None => {
                let is_argument_of = |(distance, before): (usize, &Piece)| {
                    let mut spellings = self.spellings(before, sort);
                    spellings
                        .any(|spelt| spelt.spelling.fixity == Fixity::Prefix && distance < spelt.spelling.after.len())
                };
                let applications = self.signature.applications();
                let most_arguments = applications.iter().map(|spelt| spelt.spelling.after.len()).max().unwrap_or(0);
                applications.iter().any(|spelt| spelt.last_sort() == Some(binder_sort))
                    && !pieces[..place].iter().rev().take(most_arguments).enumerate().any(is_argument_of)
            }
        }
    }
}
