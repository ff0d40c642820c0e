//! This file defines the left side of a reduction rule, or of a clause of a function. A left side consists of patterns,
//! and of the conditions that no pattern can state, such as `x not in l` in `rule mu: (x) x l => l if x not in l`.
//!
//! A *context* is a metavariable for an expression with one hole, such as `D` in the pattern `D[t]`.

use super::{BinderGroup, Pattern, Reindexing};
use crate::logic::syntax::build::leaf;
use crate::logic::syntax::{Depth, Expr, Form, Path};
use smallvec::SmallVec;
use std::borrow::Cow;

/// Says where to find the part that a metavariable has matched.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MetavariableAddress {
    /// The path starts in the expression that has this index in `Matched::roots`.
    pub root: usize,
    pub path: Path,
}

/// A side condition `x not in T`.
#[derive(Clone, Debug, PartialEq)]
pub struct FreshnessCondition {
    /// The node that binds `x`, and the index of `x` among that node's variables.
    pub binder: (MetavariableAddress, usize),
    /// The address of `T`.
    pub part: MetavariableAddress,
    /// The binders between the binder of `x` and `T`. A group is one variable, or all that a context binds.
    pub between: Vec<BinderGroup>,
    /// If `T` is a context, this is its index among the contexts of the left side. `x` may then still occur inside the
    /// hole.
    pub context: Option<usize>,
}

/// The condition that the two occurrences of a repeated metavariable match equal parts. The occurrences may lie under
/// different binders, so each has a `Reindexing` that renumbers its de Bruijn indices for a common list of binders.
#[derive(Clone, Debug, PartialEq)]
pub struct EqualityCondition(pub [(MetavariableAddress, Reindexing); 2]);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct LeftSide {
    /// A rule has one pattern, and a clause of a function has one for each argument.
    pub patterns: Vec<Pattern>,
    pub freshness_conditions: Vec<FreshnessCondition>,
    pub equality_conditions: Vec<EqualityCondition>,
    /// The address of each context in the patterns, from left to right.
    pub contexts: Vec<MetavariableAddress>,
}

/// An expression, and an amount that has yet to be added to its free de Bruijn indices. A recursive function may pass
/// an argument on under many binders. The delay lets that argument be shifted once, instead of once for each binder.
pub(super) type Unshifted<'a> = (Cow<'a, Expr>, Depth);

/// The expressions that a left side has matched, with the holes that the match has chosen.
#[derive(Clone, Copy)]
pub(super) struct Matched<'a> {
    /// First comes the redex, or the arguments of a function. Then comes the content of each context's hole.
    pub roots: &'a [Unshifted<'a>],
    /// The path from the root of each context to its hole.
    pub holes: &'a [Path],
    /// How many variables each context binds around its hole.
    pub context_depths: &'a [Depth],
}

impl MetavariableAddress {
    #[inline]
    fn in_roots<'a>(&self, roots: &'a [Unshifted]) -> &'a Expr {
        let root = &*roots[self.root].0;
        root.at(&self.path).unwrap_or(root)
    }
}

impl<'a> Matched<'a> {
    #[inline]
    pub fn at(&self, address: &MetavariableAddress) -> &'a Expr {
        address.in_roots(self.roots)
    }
}

impl FreshnessCondition {
    pub(super) fn holds(&self, matched: Matched) -> bool {
        // This is the de Bruijn index that `x` has at the root of `T`.
        let index = self.between.iter().map(|binders| binders.count(matched.context_depths)).sum();
        match self.context.and_then(|context| matched.holes.get(context)) {
            // The hole is filled with a dummy leaf, so that only the context itself is searched.
            Some(hole) => !matched.at(&self.part).replace(hole, leaf(Form::Bot)).has_loose_index(index),
            None => !matched.at(&self.part).has_loose_index(index),
        }
    }
}

impl EqualityCondition {
    pub(super) fn holds(&self, matched: Matched) -> bool {
        let [one, other] = self
            .0
            .each_ref()
            .map(|(address, reindexing)| reindexing.apply(matched.at(address), matched.context_depths));
        one == other
    }
}

impl LeftSide {
    /// Whether the left side has no conditions and no contexts, so that its patterns alone decide a match.
    #[inline]
    pub(super) fn is_decided_by_patterns(&self) -> bool {
        self.freshness_conditions.is_empty() && self.equality_conditions.is_empty() && self.contexts.is_empty()
    }

    /// Whether an expression matches. The left side must have one pattern and no context.
    #[inline]
    pub fn matches(&self, expr: &Expr) -> bool {
        self.patterns[0].matches(expr)
            && (self.is_decided_by_patterns() || self.with_match(expr, &[], |matched| self.conditions_hold(matched)))
    }

    pub(super) fn conditions_hold(&self, matched: Matched) -> bool {
        self.freshness_conditions.iter().all(|condition| condition.holds(matched))
            && self.equality_conditions.iter().all(|condition| condition.holds(matched))
    }

    /// Builds the `Matched` for a redex whose contexts have their holes at `holes`, and passes it to `work`.
    #[inline]
    pub(super) fn with_match<T>(&self, redex: &Expr, holes: &[Path], work: impl FnOnce(Matched) -> T) -> T {
        if holes.is_empty() {
            return work(Matched { roots: &[(Cow::Borrowed(redex), 0)], holes, context_depths: &[] });
        }
        let mut roots: SmallVec<[Unshifted; 3]> = SmallVec::from_iter([(Cow::Borrowed(redex), 0)]);
        let mut context_depths: SmallVec<[Depth; 2]> = SmallVec::new();
        for (address, hole) in self.contexts.iter().zip(holes) {
            let context = address.in_roots(&roots);
            let binders_around_hole = context.ancestors(hole).map(|(node, child)| node.form().binder_count_over(child));
            context_depths.push(binders_around_hole.sum());
            let inside = context.at(hole).unwrap_or(context).clone();
            roots.push((Cow::Owned(inside), 0));
        }
        work(Matched { roots: &roots, holes, context_depths: &context_depths })
    }

    /// Turns an address into a path that starts at the root of the redex.
    pub fn path_of(&self, address: &MetavariableAddress, holes: &[Path]) -> Path {
        // Root 0 is the redex itself, and root `n + 1` is the content of the hole of context `n`.
        if let Some(context_index) = address.root.checked_sub(1)
            && let Some(context) = self.contexts.get(context_index)
            && let Some(hole) = holes.get(context_index)
        {
            return self.path_of(context, holes).join(hole).join(&address.path);
        }
        address.path.clone()
    }
}
