//! Matching atoms that stand side by side, as in `f a (g b)`. Applications group to the left, so the outermost
//! application is matched from the right end.
//!
//! An *atom* is a name or a bracketed group. A *spelling* is a way to write a form, such as `t(u, l)`. Its *holes* are
//! the places of its children and bound variables, and a *phrase* is the slice of the input that fills a hole.

use super::phrase::KnownShape;
use super::{FormMatcher, Phrase, TokenTree, TokenTreeKind};
use crate::logic::signature::{FormSpelling, Hole};
use smallvec::SmallVec;

/// A spelling, and the phrase in each of its holes.
pub(super) struct FilledSpelling<'a> {
    pub form_spelling: FormSpelling,
    pub holes: SmallVec<[(Hole, Phrase<'a>); 3]>,
}

/// The atoms that remain, while atoms are taken from the right.
#[derive(Clone, Copy)]
pub(super) struct Atoms<'a> {
    pub trees: &'a [TokenTree],
    /// The index of a binder's start, such as `\x.`, if there is one. That token tree and all that follows it count as
    /// one atom.
    pub opener: Option<usize>,
}

impl<'a> FormMatcher<'a, '_> {
    /// Removes the last atom and returns it. An atom has several token trees if it starts with a binder, or if the
    /// matcher's caller joins the trees. For example, the parser of theory files joins a function's name with its
    /// arguments.
    pub(super) fn take_last_atom(&self, atoms: &mut Atoms<'a>) -> Option<Phrase<'a>> {
        let trees = atoms.trees;
        // The last atom starts at `last`, or further left if the trees before `last` are joined to it.
        let last = atoms.opener.take().or(trees.len().checked_sub(1))?;
        let first =
            (1..=last).rev().find(|index| !self.vocabulary.joins(&trees[index - 1], &trees[*index])).unwrap_or(0);
        atoms.trees = &trees[..first];
        Some(Phrase::with_known_shape(&trees[first..], KnownShape::NoOperator))
    }

    /// The index at which the second atom starts, if the token trees make several atoms.
    pub(super) fn second_atom_start(&self, trees: &[TokenTree]) -> Option<usize> {
        (1..trees.len()).find(|index| !self.vocabulary.joins(&trees[index - 1], &trees[*index]))
    }

    /// Fills the holes from the left. Each hole gets one atom, except that the last hole gets all the rest. Returns
    /// `None` if the atoms do not fit the holes.
    pub(super) fn fill_from_left(
        &self,
        holes: &[Hole],
        phrase: Phrase<'a>,
        filled: &mut FilledSpelling<'a>,
    ) -> Option<()> {
        let Some((last, others)) = holes.split_last() else { return phrase.trees.is_empty().then_some(()) };
        let mut rest = phrase;
        for hole in others {
            let trees = rest.trees;
            let length = self.second_atom_start(trees)?;
            filled.holes.push((*hole, Phrase::with_known_shape(&trees[..length], KnownShape::NoOperator)));
            rest.trees = &trees[length..];
        }
        filled.holes.push((*last, rest));
        (!rest.trees.is_empty()).then_some(())
    }

    /// Fills the holes from the right. Each hole gets one atom, except that the first hole gets all the rest, and
    /// `known` says what that rest is known to lack, such as operators. Returns `None` if the atoms do not fit.
    pub(super) fn fill_from_right(
        &self,
        holes: &[Hole],
        mut atoms: Atoms<'a>,
        known: KnownShape,
        filled: &mut FilledSpelling<'a>,
    ) -> Option<()> {
        let Some((first, others)) = holes.split_first() else { return atoms.trees.is_empty().then_some(()) };
        for hole in others.iter().rev() {
            filled.holes.push((*hole, self.take_last_atom(&mut atoms)?));
        }
        filled.holes.push((*first, Phrase::with_known_shape(atoms.trees, known)));
        (!atoms.trees.is_empty()).then_some(())
    }

    /// Fills the holes that lie between the signs (fixed symbols) of the spelling, such as the `u` and `l` of
    /// `t(u, l)`.
    pub(super) fn fill_slots(&self, tree: &TokenTree, filled: &mut FilledSpelling<'a>) -> Option<()> {
        let mut slots = filled.form_spelling.spelling.slots.iter().zip(self.forest.slots(tree));
        slots.try_for_each(|(holes, row)| self.fill_from_left(holes, Phrase::new(row), filled))
    }

    /// Matches the atoms as an application in this spelling, if they have that shape. The spelling is matched from the
    /// right: first the holes after its signs, then the signs, and then the holes before them.
    pub(super) fn as_application(
        &self,
        mut atoms: Atoms<'a>,
        form_spelling: FormSpelling,
    ) -> Option<FilledSpelling<'a>> {
        let mut filled = FilledSpelling { form_spelling, holes: SmallVec::new() };
        for hole in form_spelling.spelling.holes_after.iter().rev() {
            filled.holes.push((*hole, self.take_last_atom(&mut atoms)?));
        }
        // The outline is the signs with a `_` for each slot between them, as in `if _ then _ else`. `t u` has none.
        if let Some(outline) = form_spelling.spelling.outline {
            let tree =
                self.take_last_atom(&mut atoms)?.only_tree().filter(|tree| tree.kind == TokenTreeKind::Outline)?;
            // The caller claims a tree that it will parse itself, as the parser of theory files does with `[[t]]`.
            if tree.text != outline || self.vocabulary.claims(tree) {
                return None;
            }
            self.fill_slots(tree, &mut filled)?;
        }
        self.fill_from_right(&form_spelling.spelling.holes_before, atoms, KnownShape::OnlyAtoms, &mut filled)?;
        Some(filled)
    }
}
