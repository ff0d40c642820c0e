//! A part that moves from under the binders of a left side to under those of a right side must have its de Bruijn
//! indices renumbered.

use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{Depth, Expr, Index, Name};

/// The variables that a pattern or a template binds at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binders {
    /// The variable with this letter.
    One(Name),
    /// All the variables that a context binds around its hole. The number counts the contexts of the left side.
    OfContext(usize),
}

impl Binders {
    /// `widths` says how many variables each context of the left side binds in this match.
    pub(super) fn count(self, widths: &[Depth]) -> Depth {
        match self {
            Binders::One(_) => 1,
            Binders::OfContext(context) => widths.get(context).copied().unwrap_or(0),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
struct Renumbering {
    /// The new index for each old index, innermost first. A variable that the new place does not bind has `None`.
    inner: Vec<Option<Index>>,
    /// How many binders are around the new place.
    depth: Depth,
    changes_nothing: bool,
}

#[derive(Clone, Debug)]
pub struct Move {
    /// The binders around the old place, outermost first. `to` lists those around the new place.
    from: Vec<Binders>,
    to: Vec<Binders>,
    /// The renumbering is computed in advance, unless it depends on how many variables a context binds.
    fixed: Option<Renumbering>,
}

impl Renumbering {
    fn between(from: &[Binders], to: &[Binders], widths: &[Depth]) -> Renumbering {
        let count = |binders: &[Binders]| binders.iter().map(|group| group.count(widths)).sum::<Depth>();
        let indexes = |group: &Binders| {
            let first = to.iter().rposition(|other| other == group).map(|place| count(&to[place + 1..]));
            (0..group.count(widths)).map(move |index| Some(first? + index))
        };
        let inner: Vec<Option<Index>> = from.iter().rev().flat_map(indexes).collect();
        let depth = count(to);
        Renumbering { changes_nothing: inner.iter().copied().eq((0..depth).map(Some)), inner, depth }
    }

    #[inline]
    fn of(&self, part: &Expr) -> Expr {
        if self.changes_nothing || part.loose() == 0 {
            return part.clone();
        }
        part.map_loose(&mut |index, under| match self.inner.get(index as usize) {
            None => bound(index - self.inner.len() as Index + self.depth + under),
            Some(Some(index)) => bound(index + under),
            // A rule's conditions leave such a variable only in annotations, which are no part of the term.
            Some(None) => free("X"),
        })
    }
}

impl Move {
    pub fn new(from: &[Binders], to: &[Binders]) -> Move {
        let is_fixed = from.iter().chain(to).all(|binders| matches!(binders, Binders::One(_)));
        Move { from: from.to_vec(), to: to.to_vec(), fixed: is_fixed.then(|| Renumbering::between(from, to, &[])) }
    }

    pub(super) fn changes_nothing(&self) -> bool {
        self.from == self.to
    }

    /// The amount by which the move shifts a part, if a shift is all that it does.
    pub(super) fn as_shift(&self) -> Option<Depth> {
        self.fixed.as_ref().filter(|fixed| fixed.inner.is_empty()).map(|fixed| fixed.depth)
    }

    #[inline]
    pub(super) fn of(&self, part: &Expr, widths: &[Depth]) -> Expr {
        match &self.fixed {
            Some(fixed) => fixed.of(part),
            None => Renumbering::between(&self.from, &self.to, widths).of(part),
        }
    }
}

/// Two moves are equal if they renumber alike, whatever their letters are.
impl PartialEq for Move {
    fn eq(&self, other: &Move) -> bool {
        self.fixed == other.fixed && (self.fixed.is_some() || self.from == other.from && self.to == other.to)
    }
}
