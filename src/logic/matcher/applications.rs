//! Matching atoms that stand side by side. Applications group to the left, so their forms are matched from the right.

use super::phrase::KnownShape;
use super::{Matcher, Phrase, Piece, PieceKind};
use crate::logic::signature::{Hole, SpeltForm};
use smallvec::SmallVec;

/// A spelling, and the phrase in each of its holes.
pub(super) struct FilledSpelling<'a> {
    pub spelt: SpeltForm,
    pub holes: SmallVec<[(Hole, Phrase<'a>); 3]>,
}

/// What is left of a row while its atoms are taken from the right.
#[derive(Clone, Copy)]
pub(super) struct Atoms<'a> {
    pub pieces: &'a [Piece],
    /// The place of an opener such as `\x.`. The opener and all that follows it count as one atom.
    pub opener: Option<usize>,
}

impl<'a> Matcher<'a, '_> {
    pub(super) fn take_last(&self, atoms: &mut Atoms<'a>) -> Option<Phrase<'a>> {
        let pieces = atoms.pieces;
        let last = atoms.opener.take().or(pieces.len().checked_sub(1))?;
        let first =
            (1..=last).rev().find(|place| !self.vocabulary.joins(&pieces[place - 1], &pieces[*place])).unwrap_or(0);
        atoms.pieces = &pieces[..first];
        Some(Phrase::knowing(&pieces[first..], KnownShape::NoOperator))
    }

    /// The place at which the second atom of a row starts, if the row has several atoms.
    pub(super) fn second_atom_start(&self, pieces: &[Piece]) -> Option<usize> {
        (1..pieces.len()).find(|place| !self.vocabulary.joins(&pieces[place - 1], &pieces[*place]))
    }

    /// Gives each hole but the last one atom from the left, and the last hole the rest.
    pub(super) fn spread(&self, holes: &[Hole], phrase: Phrase<'a>, filled: &mut FilledSpelling<'a>) -> Option<()> {
        let Some((last, others)) = holes.split_last() else { return phrase.pieces.is_empty().then_some(()) };
        let mut rest = phrase;
        for hole in others {
            let pieces = rest.pieces;
            let length = self.second_atom_start(pieces)?;
            filled.holes.push((*hole, Phrase::knowing(&pieces[..length], KnownShape::NoOperator)));
            rest.pieces = &pieces[length..];
        }
        filled.holes.push((*last, rest));
        (!rest.pieces.is_empty()).then_some(())
    }

    /// Gives each hole but the first one atom from the right, and the first hole the rest.
    pub(super) fn spread_before(
        &self,
        holes: &[Hole],
        mut atoms: Atoms<'a>,
        known: KnownShape,
        filled: &mut FilledSpelling<'a>,
    ) -> Option<()> {
        let Some((first, others)) = holes.split_first() else { return atoms.pieces.is_empty().then_some(()) };
        for hole in others.iter().rev() {
            filled.holes.push((*hole, self.take_last(&mut atoms)?));
        }
        filled.holes.push((*first, Phrase::knowing(atoms.pieces, known)));
        (!atoms.pieces.is_empty()).then_some(())
    }

    pub(super) fn fill_slots(&self, piece: &Piece, filled: &mut FilledSpelling<'a>) -> Option<()> {
        let mut slots = filled.spelt.spelling.slots.iter().zip(self.nest.slots(piece));
        slots.try_for_each(|(holes, row)| self.spread(holes, Phrase::new(row), filled))
    }

    /// Matches the row as an application in this spelling, if the row has that shape.
    pub(super) fn as_application(&self, mut atoms: Atoms<'a>, spelt: SpeltForm) -> Option<FilledSpelling<'a>> {
        let mut filled = FilledSpelling { spelt, holes: SmallVec::new() };
        for hole in spelt.spelling.after.iter().rev() {
            filled.holes.push((*hole, self.take_last(&mut atoms)?));
        }
        if let Some(outline) = spelt.spelling.outline {
            let piece = self.take_last(&mut atoms)?.only().filter(|piece| piece.kind == PieceKind::Outline)?;
            if piece.text != outline || self.vocabulary.claims(piece) {
                return None;
            }
            self.fill_slots(piece, &mut filled)?;
        }
        self.spread_before(&spelt.spelling.before, atoms, KnownShape::OnlyAtoms, &mut filled)?;
        Some(filled)
    }
}
