//! Finding where a phrase splits at its outermost level, by precedence. From loose to tight, the levels are `:`,
//! binders, operators in the order of their numbers, `¬`, and application.
//!
//! A *phrase* is a slice of the input that has yet to be parsed. It consists of *pieces*, each a token or a bracketed
//! group. An *opener* is a piece such as `\x.`, which takes all that follows it. A *spelling* is one way to write a
//! form of the calculus, and its *signs* are its fixed symbols and keywords.

use super::phrase::KnownShape;
use super::{DefaultFixity, FormMatcher, Phrase, TokenTree, TokenTreeKind};
use crate::logic::signature::{Fixity, FormSpelling, Hole, Precedence};
use crate::logic::syntax::Sort;

/// The precedence of an operator that is no form of the calculus, such as the append operator `@` of theory files.
const LOOSEST_PRECEDENCE: Precedence = Precedence { number: 1, groups_left: false };

/// The outer shape of a phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    /// The phrase is an ascription, and its last `:` is at this index.
    Colon(usize),
    /// The phrase has operators, and the one at this index binds most loosely.
    Operator(usize, Precedence),
    /// The first piece of the phrase takes all the rest, as a binder does.
    Opener,
    /// The phrase is one atom, or several side by side. If an index is given, an opener stands there, and makes one
    /// atom with all that follows it, as in `f \x. x`.
    Juxtaposition(Option<usize>),
}

/// The role that a piece plays at its place in a row.
enum PieceRole {
    Atom,
    Opener,
    Negation,
    Operator(Precedence),
}

impl<'a> FormMatcher<'a, '_> {
    /// Lists the spellings of forms that are written with the signs of this piece. One sign may serve both for a type
    /// and for a term. In that case only the types are listed if `sort` is `Type`, and only the other forms if it is
    /// not.
    pub(super) fn spellings(
        &self,
        piece: &TokenTree,
        sort: Option<Sort>,
    ) -> impl Iterator<Item = FormSpelling> + Clone + use<> {
        let is_form = piece.kind == TokenTreeKind::Outline && !self.vocabulary.claims(piece);
        let all = if is_form { self.signature.with_outline(piece.text) } else { &[] };
        let agrees_on_being_type =
            move |spelt: &FormSpelling| (spelt.production.sort() == Sort::Type) == (sort == Some(Sort::Type));
        let has_agreeing = all.len() > 1 && all.iter().any(agrees_on_being_type);
        all.iter().copied().filter(move |spelt| !has_agreeing || agrees_on_being_type(spelt))
    }

    /// Finds the outer shape of a phrase. `sort` is `None` where the sort is yet to be guessed.
    pub fn split(&self, phrase: Phrase<'a>, sort: Option<Sort>) -> Split {
        let pieces = phrase.trees;
        match phrase.known {
            KnownShape::OnlyAtoms | KnownShape::Elements | KnownShape::Bottom => return Split::Juxtaposition(None),
            KnownShape::Nothing
                if let Some(colon) =
                    pieces.iter().rposition(|piece| piece.kind == TokenTreeKind::Punctuation && piece.text == ":") =>
            {
                return self.split_at_leading_binder(pieces, sort).unwrap_or(Split::Colon(colon));
            }
            // In the `a + b` of `a + b + c`, the last operator of the chain is the loosest, so the search starts from
            // the right.
            KnownShape::StartOfChain(precedence) => {
                let is_chain_operator = |index: &usize| match self.role(pieces, *index, sort) {
                    PieceRole::Operator(found) => found == precedence,
                    _ => false,
                };
                if let Some(index) = (0..pieces.len()).rev().find(is_chain_operator) {
                    return Split::Operator(index, precedence);
                }
            }
            _ => {}
        }
        let mut loosest: Option<(usize, Precedence)> = None;
        let mut opener: Option<usize> = None;
        for index in (0..pieces.len()).filter(|index| pieces[*index].kind == TokenTreeKind::Outline) {
            match self.role(pieces, index, sort) {
                PieceRole::Atom => {}
                // In the `b :: c :: l` of `a :: b :: c :: l`, the first operator of the chain is the loosest.
                PieceRole::Operator(found) if phrase.known == KnownShape::RestOfChain(found) => {
                    return Split::Operator(index, found);
                }
                PieceRole::Operator(found) => {
                    // Of two equal operators, the later one wins if they group to the left.
                    if loosest.is_none_or(|(_, loosest_so_far)| {
                        found < loosest_so_far || found == loosest_so_far && found.groups_left
                    }) {
                        loosest = Some((index, found));
                    }
                }
                // `¬A -> B` splits at the arrow, so the scan goes on after a `¬`. It stops at a binder, whose body
                // takes all the later operators.
                PieceRole::Negation if phrase.known != KnownShape::NoOperator => opener = opener.or(Some(index)),
                PieceRole::Negation | PieceRole::Opener => {
                    opener = opener.or(Some(index));
                    break;
                }
            }
        }
        match (loosest, opener) {
            (Some((index, precedence)), _) => Split::Operator(index, precedence),
            (None, Some(0)) => Split::Opener,
            (None, opener) => Split::Juxtaposition(opener),
        }
    }

    /// Splits a phrase such as `x : A. v` at its `.`, because the `:` there belongs to the binder.
    fn split_at_leading_binder(&self, pieces: &[TokenTree], sort: Option<Sort>) -> Option<Split> {
        let is_wanted =
            |spelt: &FormSpelling| spelt.spelling.begins_with_binder() && Some(spelt.production.sort()) == sort;
        let spelt = self.signature.spellings().iter().find(|spelt| is_wanted(spelt))?;
        let index = pieces
            .iter()
            .position(|piece| piece.kind == TokenTreeKind::Outline && Some(piece.text) == spelt.spelling.outline)?;
        Phrase::new(&pieces[..index]).variable().map(|_| Split::Operator(index, LOOSEST_PRECEDENCE))
    }

    /// Decides what the piece at this index does. Its signs may belong to several forms, and then its neighbours
    /// decide.
    fn role(&self, pieces: &[TokenTree], index: usize, sort: Option<Sort>) -> PieceRole {
        let piece = &pieces[index];
        let mut operator: Option<Precedence> = None;
        let mut binder: Option<FormSpelling> = None;
        let mut has_other_fixity = false;
        for spelt in self.spellings(piece, sort) {
            match spelt.spelling.fixity {
                Fixity::Operator(precedence) => operator = Some(precedence),
                Fixity::Binder => binder = Some(spelt),
                Fixity::Atom | Fixity::Prefix | Fixity::Application => has_other_fixity = true,
            }
        }
        match (operator, binder, piece.default_fixity) {
            // A sign that has other uses too is an operator only after an operand. In `a - -b`, only the first `-` is
            // one.
            (Some(precedence), ..)
                if binder.is_none() && !has_other_fixity || self.operand_sort_at(pieces, index, sort).is_none() =>
            {
                PieceRole::Operator(precedence)
            }
            // A piece such as `(x)` is either the binder of `(x) c` or a name in parentheses.
            (_, Some(binder), DefaultFixity::Atom) if !self.begins_binder(pieces, index, binder, sort) => {
                PieceRole::Atom
            }
            (_, Some(_), _) => PieceRole::Opener,
            // If no form of the calculus decides, the piece keeps the stance that it got when its brackets were paired.
            (.., DefaultFixity::Opener) if !has_other_fixity => PieceRole::Opener,
            (.., DefaultFixity::Negation) if !has_other_fixity => PieceRole::Negation,
            (.., DefaultFixity::Operator) if !has_other_fixity => PieceRole::Operator(LOOSEST_PRECEDENCE),
            _ => PieceRole::Atom,
        }
    }

    /// Says whether an operand starts at this index, which it does at the start of the phrase and after an operator.
    /// Returns `None` if no operand starts, `Some(Some(sort))` for an operand of a known sort, and `Some(None)` for one
    /// of an unknown sort.
    fn operand_sort_at(&self, pieces: &[TokenTree], index: usize, sort: Option<Sort>) -> Option<Option<Sort>> {
        let Some(previous) = pieces[..index].last() else { return Some(sort) };
        let mut spellings = self.spellings(previous, sort);
        match spellings.clone().find(|spelt| matches!(spelt.spelling.fixity, Fixity::Operator(_))) {
            Some(operator) => operator.last_sort().map(Some),
            None => (previous.default_fixity == DefaultFixity::Operator && spellings.next().is_none()).then_some(sort),
        }
    }

    /// Whether the first piece, such as `(x)`, has the shape of this binder, and is followed by something that could be
    /// its body.
    pub(super) fn could_begin_binder(&self, pieces: &[TokenTree], binder: FormSpelling) -> bool {
        let [piece, next, ..] = pieces else { return false };
        let mut slots = binder.spelling.slots.iter().zip(self.nest.slots(piece));
        let fits = |(holes, row): (&Vec<Hole>, &[TokenTree])| match holes[..] {
            [hole] if binder.production.takes_name(hole) => Phrase::new(row).variable().is_some(),
            _ => true,
        };
        binder.spelling.outline == Some(piece.text)
            && piece.kind == TokenTreeKind::Outline
            && next.default_fixity != DefaultFixity::Operator
            && next.kind != TokenTreeKind::Punctuation
            && slots.all(fits)
            && !self.vocabulary.claims(piece)
    }

    /// Whether a piece such as `(x)`, which could also be an atom, begins a binder here.
    fn begins_binder(&self, pieces: &[TokenTree], index: usize, binder: FormSpelling, sort: Option<Sort>) -> bool {
        let binder_sort = binder.production.sort();
        if !self.could_begin_binder(&pieces[index..], binder)
            || index > 0 && self.vocabulary.joins(&pieces[index - 1], &pieces[index])
        {
            return false;
        }
        match self.operand_sort_at(pieces, index, sort) {
            Some(Some(needed)) => needed == binder_sort,
            Some(None) => self.looks_like_binder(&pieces[index..], binder),
            // The piece follows an atom, as in `t (x) c`. It begins a binder if some application can end with such a
            // binder, unless a prefix form still needs the piece as its argument, as in `inl (x)`.
            None => {
                let needs_piece_as_argument = |(distance, earlier): (usize, &TokenTree)| {
                    let mut spellings = self.spellings(earlier, sort);
                    spellings.any(|spelt| {
                        spelt.spelling.fixity == Fixity::Prefix && distance < spelt.spelling.holes_after.len()
                    })
                };
                let applications = self.signature.applications();
                let largest_argument_count =
                    applications.iter().map(|spelt| spelt.spelling.holes_after.len()).max().unwrap_or(0);
                applications.iter().any(|spelt| spelt.last_sort() == Some(binder_sort))
                    && !pieces[..index]
                        .iter()
                        .rev()
                        .take(largest_argument_count)
                        .enumerate()
                        .any(needs_piece_as_argument)
            }
        }
    }
}
