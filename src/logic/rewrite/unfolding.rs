//! This file unfolds the contexts of a pattern, so that the pattern's instances and its overlaps with other patterns
//! can be listed.
//!
//! A *context* is a set of expressions with one hole, and each of those is a *member*. With `context D ::= _ | D t`,
//! the pattern `D[u]` unfolds to `u`, `u t` and `u t t`.

use super::pattern::{AutomatonState, Context, ContextStateId, Holes, Pattern};
use crate::logic::syntax::{ChildIndex, Depth, Path};

/// Limits on the depth of the hole. They are tried in order, and the first limit that admits some member is used.
const UNFOLDED_DEPTHS: std::ops::RangeInclusive<usize> = 2..=4;
/// The maximum number of patterns that one pattern unfolds to.
const MOST_UNFOLDED: usize = 200;

impl Pattern {
    /// Unfolds the contexts of the pattern. Each result has no context, and comes with the path to the hole of each
    /// member that was chosen. A recursive context has infinitely many members, so only the shallowest are taken.
    pub fn unfolded(&self) -> Vec<(Pattern, Holes)> {
        let mut all: Vec<(Pattern, Holes)> = match self {
            Pattern::Metavariable(_) | Pattern::Bound(_) => vec![(self.clone(), Holes::new())],
            Pattern::Node(form, parts) => {
                // Each list chooses one unfolding for each of the parts so far.
                let mut part_lists: Vec<(Vec<Pattern>, Holes)> = vec![Default::default()];
                let extended = |(parts, holes): &(Vec<Pattern>, Holes), (next_part, next_holes): &(Pattern, Holes)| {
                    ([parts, std::slice::from_ref(next_part)].concat(), [&holes[..], next_holes].concat())
                };
                for unfoldings in parts.iter().map(Pattern::unfolded) {
                    part_lists = part_lists
                        .iter()
                        .flat_map(|list| unfoldings.iter().map(move |unfolding| extended(list, unfolding)))
                        .take(MOST_UNFOLDED)
                        .collect();
                }
                part_lists.into_iter().map(|(parts, holes)| (Pattern::Node(*form, parts), holes)).collect()
            }
            // In `D[u]`, the context is `D` and `inside` is `u`.
            Pattern::Filled(context, inside) => {
                let in_each_member = |(inside, inner_holes): (Pattern, Holes)| {
                    let mut members = UNFOLDED_DEPTHS.map(|depth| context.filled_members(&inside, depth));
                    let members = members.find(|members| !members.is_empty()).unwrap_or_default().into_iter();
                    members.map(move |(whole, hole)| {
                        (whole, [Path(hole)].into_iter().chain(inner_holes.clone()).collect())
                    })
                };
                inside.unfolded().into_iter().flat_map(in_each_member).collect()
            }
        };
        all.sort_by_key(|(_, holes)| holes.iter().map(|hole| hole.len()).sum::<usize>());
        all.truncate(MOST_UNFOLDED);
        all
    }
}

impl Context {
    /// Lists the members of the context whose hole is at most `depth` nodes deep. Each is filled with `inside`, and
    /// comes with the path of its hole.
    fn filled_members(&self, inside: &Pattern, depth: usize) -> Vec<(Pattern, Vec<ChildIndex>)> {
        let start_state = 0;
        let binders = 0;
        self.filled_members_from(start_state, inside, depth, binders)
    }

    /// Does the work of `filled_members` from one state of the context's automaton, under `binders` binders of the
    /// context. The automaton walks from a member's root to its hole: an edge goes down to one child of a node that
    /// matches the edge's pattern.
    fn filled_members_from(
        &self,
        state: ContextStateId,
        inside: &Pattern,
        depth: usize,
        binders: Depth,
    ) -> Vec<(Pattern, Vec<ChildIndex>)> {
        let AutomatonState { is_hole, edges } = &self.states()[state];
        // `under` shifts the de Bruijn indices of `inside` past the binders above the hole.
        let mut all = Vec::from_iter(is_hole.then(|| (inside.under(binders).into_owned(), Vec::new())));
        for (pattern, child, next) in edges.iter().filter(|_| depth > 0) {
            let Pattern::Node(form, parts) = pattern else { continue };
            for (inner, path) in
                self.filled_members_from(*next, inside, depth - 1, binders + form.binder_count_over(*child))
            {
                let mut parts = parts.clone();
                parts[*child] = inner;
                all.push((Pattern::Node(*form, parts), [&[*child as ChildIndex], &path[..]].concat()));
            }
        }
        all
    }
}
