//! This file renumbers the de Bruijn indices of a part that a rule moves from its left side to its right side.
//!
//! In `rule eta: \x. t x => t if x not in t`, the part `t` moves out from under `x`, so each of its free indices falls
//! by one. A left side may also have a *context*, which is an expression with a hole, such as `D` in `D[t]`. The number
//! of variables that a context binds around its hole is known only once the rule has matched.

use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{DeBruijnIndex, Depth, Expr, Name};

/// One entry in the list of the binders around a part, on either side of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinderGroup {
    /// The variable that has this name in the rule.
    One(Name),
    /// All the variables that a context binds around its hole. The number is the context's index among those of the
    /// left side.
    OfContext(usize),
}

impl BinderGroup {
    /// Counts the variables. `context_depths` says how many variables each context binds in this match.
    pub(super) fn count(self, context_depths: &[Depth]) -> Depth {
        match self {
            BinderGroup::One(_) => 1,
            BinderGroup::OfContext(context) => context_depths.get(context).copied().unwrap_or(0),
        }
    }
}

/// The table that gives the new de Bruijn index of each variable of a moved part.
#[derive(Clone, Debug, PartialEq)]
struct Renumbering {
    /// The new index of each variable that the left side binds around the part, innermost first. The entry is `None` if
    /// the right side does not bind that variable around the part.
    inner: Vec<Option<DeBruijnIndex>>,
    /// How many variables the right side binds around the part.
    depth: Depth,
    changes_nothing: bool,
}

/// Renumbers a part that lies under the binders `from` on a left side, and under the binders `to` on a right side.
#[derive(Clone, Debug)]
pub struct Reindexing {
    /// Both lists have the outermost binder first.
    from: Vec<BinderGroup>,
    to: Vec<BinderGroup>,
    /// The renumbering is computed in advance, unless it depends on how many variables a context binds.
    fixed: Option<Renumbering>,
}

impl Renumbering {
    fn between(from: &[BinderGroup], to: &[BinderGroup], context_depths: &[Depth]) -> Renumbering {
        let count = |binders: &[BinderGroup]| binders.iter().map(|group| group.count(context_depths)).sum::<Depth>();
        // Lists the new indices of the variables of one entry of `from`. They are `None` if `to` lacks that entry.
        let indexes = |group: &BinderGroup| {
            let first = to.iter().rposition(|other| other == group).map(|place| count(&to[place + 1..]));
            (0..group.count(context_depths)).map(move |index| Some(first? + index))
        };
        let inner: Vec<Option<DeBruijnIndex>> = from.iter().rev().flat_map(indexes).collect();
        let depth = count(to);
        Renumbering { changes_nothing: inner.iter().copied().eq((0..depth).map(Some)), inner, depth }
    }

    #[inline]
    fn apply(&self, part: &Expr) -> Expr {
        if self.changes_nothing || part.needed_binder_count() == 0 {
            return part.clone();
        }
        // `index` is the variable's index as seen from the root of the part, and `under` counts the part's own binders
        // above the occurrence.
        part.map_loose(&mut |index, under| match self.inner.get(index as usize) {
            // The variable is bound outside the redex.
            None => bound(index - self.inner.len() as DeBruijnIndex + self.depth + under),
            Some(Some(new_index)) => bound(new_index + under),
            // The right side does not bind this variable. The rule's conditions ensure that the variable is absent from
            // the term, but it may still occur in a type annotation, where it becomes a free type variable.
            Some(None) => free("X"),
        })
    }
}

impl Reindexing {
    pub fn new(from: &[BinderGroup], to: &[BinderGroup]) -> Reindexing {
        let is_fixed = from.iter().chain(to).all(|binders| matches!(binders, BinderGroup::One(_)));
        Reindexing {
            from: from.to_vec(),
            to: to.to_vec(),
            fixed: is_fixed.then(|| Renumbering::between(from, to, &[])),
        }
    }

    pub(super) fn changes_nothing(&self) -> bool {
        self.from == self.to
    }

    /// Returns `n` if the reindexing only adds `n` to every free index.
    pub(super) fn as_shift(&self) -> Option<Depth> {
        self.fixed.as_ref().filter(|fixed| fixed.inner.is_empty()).map(|fixed| fixed.depth)
    }

    #[inline]
    pub(super) fn apply(&self, part: &Expr, context_depths: &[Depth]) -> Expr {
        match &self.fixed {
            Some(fixed) => fixed.apply(part),
            None => Renumbering::between(&self.from, &self.to, context_depths).apply(part),
        }
    }
}

/// Two reindexings are equal if they renumber alike, whatever their variables are called.
impl PartialEq for Reindexing {
    fn eq(&self, other: &Reindexing) -> bool {
        self.fixed == other.fixed && (self.fixed.is_some() || self.from == other.from && self.to == other.to)
    }
}
