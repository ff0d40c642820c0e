//! Precedence. From loose to tight: `:`, binders, operators by their numbers, `¬`, and application.

use super::phrase::Known;
use super::{Matcher, Phrase, Piece, PieceKind, Stance};
use crate::logic::signature::{Fixity, Hole, Precedence, Spelt};
use crate::logic::syntax::Sort;

/// The precedence of an operator that the calculus lacks, and of `@`.
const LOOSEST: Precedence = Precedence { number: 1, groups_left: false };

/// The outer shape of a phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    /// With the place of its last `:`.
    Colon(usize),
    /// With the place of the loosest one.
    Operator(usize, Precedence),
    /// Its first piece takes all the rest.
    Opener,
    /// Things side by side, or one thing. From this place on it is one thing, which begins with an opener.
    Row(Option<usize>),
}

enum Role {
    Atom,
    Opener,
    Negation,
    Operator(Precedence),
}

impl<'a> Matcher<'a, '_> {
    /// The spellings with a piece's outline. Types and the other sorts may use one sign in different ways, so those of
    /// the family of `sort` hide the rest.
    pub(super) fn spellings(&self, piece: &Piece, sort: Option<Sort>) -> impl Iterator<Item = Spelt> + Clone + use<> {
        let is_form = piece.kind == PieceKind::Outline && !self.vocabulary.claims(piece);
        let all = if is_form { self.signature.with_outline(piece.text) } else { &[] };
        let is_of_family = move |spelt: &Spelt| (spelt.production.sort() == Sort::Type) == (sort == Some(Sort::Type));
        let has_family = all.len() > 1 && all.iter().any(is_of_family);
        all.iter().copied().filter(move |spelt| !has_family || is_of_family(spelt))
    }

    /// `sort` is `None` where it is yet to be guessed.
    pub fn split(&self, phrase: Phrase<'a>, sort: Option<Sort>) -> Split {
        let pieces = phrase.pieces;
        match phrase.known {
            Known::OnlyAtoms | Known::Elements | Known::Bottom => return Split::Row(None),
            Known::Nothing
                if let Some(colon) =
                    pieces.iter().rposition(|piece| piece.kind == PieceKind::Punctuation && piece.text == ":") =>
            {
                return self.leading_binder(pieces, sort).unwrap_or(Split::Colon(colon));
            }
            Known::StartOfChain(own) => {
                let is_next =
                    |place: &usize| matches!(self.role(pieces, *place, sort), Role::Operator(found) if found == own);
                if let Some(place) = (0..pieces.len()).rev().find(is_next) {
                    return Split::Operator(place, own);
                }
            }
            _ => {}
        }
        let mut loosest: Option<(usize, Precedence)> = None;
        let mut opener: Option<usize> = None;
        for place in (0..pieces.len()).filter(|place| pieces[*place].kind == PieceKind::Outline) {
            match self.role(pieces, place, sort) {
                Role::Atom => {}
                Role::Operator(found) if phrase.known == Known::RestOfChain(found) => {
                    return Split::Operator(place, found);
                }
                Role::Operator(found) => {
                    if loosest.is_none_or(|(_, known)| found < known || found == known && found.groups_left) {
                        loosest = Some((place, found));
                    }
                }
                Role::Negation if phrase.known != Known::NoOperator => opener = opener.or(Some(place)),
                Role::Negation | Role::Opener => {
                    opener = opener.or(Some(place));
                    break;
                }
            }
        }
        match (loosest, opener) {
            (Some((place, precedence)), _) => Split::Operator(place, precedence),
            (None, Some(0)) => Split::Opener,
            (None, opener) => Split::Row(opener),
        }
    }

    /// In `x : A. v`, the `:` belongs to the binder.
    fn leading_binder(&self, pieces: &[Piece], sort: Option<Sort>) -> Option<Split> {
        let is_wanted = |spelt: &Spelt| spelt.spelling.begins_with_binder() && Some(spelt.production.sort()) == sort;
        let spelt = self.signature.spellings().iter().find(|spelt| is_wanted(spelt))?;
        let place = pieces
            .iter()
            .position(|piece| piece.kind == PieceKind::Outline && Some(piece.text) == spelt.spelling.outline)?;
        Phrase::new(&pieces[..place]).variable().map(|_| Split::Operator(place, LOOSEST))
    }

    fn role(&self, pieces: &[Piece], place: usize, sort: Option<Sort>) -> Role {
        let piece = &pieces[place];
        let mut operator: Option<Precedence> = None;
        let mut binder: Option<Spelt> = None;
        let mut has_other = false;
        for spelt in self.spellings(piece, sort) {
            match spelt.spelling.fixity {
                Fixity::Operator(precedence) => operator = Some(precedence),
                Fixity::Binder => binder = Some(spelt),
                Fixity::Atom | Fixity::Prefix | Fixity::Application => has_other = true,
            }
        }
        match (operator, binder, piece.stance) {
            // As in `a - -b`, a sign may be an operator only after an operand.
            (Some(precedence), ..)
                if binder.is_none() && !has_other || self.sort_before(pieces, place, sort).is_none() =>
            {
                Role::Operator(precedence)
            }
            (_, Some(binder), Stance::Atom) if !self.opens(pieces, place, binder, sort) => Role::Atom,
            (_, Some(_), _) => Role::Opener,
            (.., Stance::Opener) if !has_other => Role::Opener,
            (.., Stance::Negation) if !has_other => Role::Negation,
            (.., Stance::Operator) if !has_other => Role::Operator(LOOSEST),
            _ => Role::Atom,
        }
    }

    /// If an operand starts at a place, the sort that it must have, as far as that is known.
    fn sort_before(&self, pieces: &[Piece], place: usize, sort: Option<Sort>) -> Option<Option<Sort>> {
        let Some(before) = pieces[..place].last() else { return Some(sort) };
        let mut spellings = self.spellings(before, sort);
        match spellings.clone().find(|spelt| matches!(spelt.spelling.fixity, Fixity::Operator(_))) {
            Some(operator) => operator.last_sort().map(Some),
            None => (before.stance == Stance::Operator && spellings.next().is_none()).then_some(sort),
        }
    }

    /// Whether a piece such as `(x)` is followed by something that it could take as a binder.
    pub(super) fn could_open(&self, pieces: &[Piece], binder: Spelt) -> bool {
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
    fn opens(&self, pieces: &[Piece], place: usize, binder: Spelt, sort: Option<Sort>) -> bool {
        let own = binder.production.sort();
        if !self.could_open(&pieces[place..], binder)
            || place > 0 && self.vocabulary.joins(&pieces[place - 1], &pieces[place])
        {
            return false;
        }
        match self.sort_before(pieces, place, sort) {
            Some(Some(needed)) => needed == own,
            Some(None) => self.looks_like_binder(&pieces[place..], binder),
            None => {
                let is_argument_of = |(distance, before): (usize, &Piece)| {
                    let mut spellings = self.spellings(before, sort);
                    spellings
                        .any(|spelt| spelt.spelling.fixity == Fixity::Prefix && distance < spelt.spelling.after.len())
                };
                let applications = self.signature.applications();
                let most_arguments = applications.iter().map(|spelt| spelt.spelling.after.len()).max().unwrap_or(0);
                applications.iter().any(|spelt| spelt.last_sort() == Some(own))
                    && !pieces[..place].iter().rev().take(most_arguments).enumerate().any(is_argument_of)
            }
        }
    }
}
