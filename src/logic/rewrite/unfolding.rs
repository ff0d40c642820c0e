//! Unfolding replaces each context of a pattern by its shallowest members, so that instances and overlaps of the
//! pattern can be listed.

use super::pattern::{AutomatonState, Context, ContextStateId, Holes, Pattern};
use crate::logic::syntax::{Child, Depth, Path};

/// A context is unfolded to the first of these depths at which it has a hole.
const UNFOLDED_DEPTHS: std::ops::RangeInclusive<usize> = 2..=4;
const MOST_UNFOLDED: usize = 200;

impl Pattern {
    /// Unfolds the contexts of the pattern. Each result has no context, and comes with the holes that were chosen. A
    /// recursive context has infinitely many members, so only the shallowest are taken.
    pub fn unfolded(&self) -> Vec<(Pattern, Holes)> {
        let mut all: Vec<(Pattern, Holes)> = match self {
            Pattern::Letter(_) | Pattern::Bound(_) => vec![(self.clone(), Holes::new())],
            Pattern::Node(form, parts) => {
                let mut rows: Vec<(Vec<Pattern>, Holes)> = vec![Default::default()];
                for unfolded in parts.iter().map(Pattern::unfolded) {
                    let longer = |(row, before): &(Vec<Pattern>, Holes), (part, holes): &(Pattern, Holes)| {
                        ([row, std::slice::from_ref(part)].concat(), [&before[..], holes].concat())
                    };
                    rows = rows
                        .iter()
                        .flat_map(|row| unfolded.iter().map(move |part| longer(row, part)))
                        .take(MOST_UNFOLDED)
                        .collect();
                }
                rows.into_iter().map(|(parts, holes)| (Pattern::Node(*form, parts), holes)).collect()
            }
            Pattern::Filled(context, inside) => {
                let around = |(inside, inner): (Pattern, Holes)| {
                    let mut members = UNFOLDED_DEPTHS.map(|depth| context.around(&inside, depth));
                    let members = members.find(|members| !members.is_empty()).unwrap_or_default().into_iter();
                    members.map(move |(whole, hole)| (whole, [Path(hole)].into_iter().chain(inner.clone()).collect()))
                };
                inside.unfolded().into_iter().flat_map(around).collect()
            }
        };
        all.sort_by_key(|(_, holes)| holes.iter().map(|hole| hole.len()).sum::<usize>());
        all.truncate(MOST_UNFOLDED);
        all
    }
}

impl Context {
    /// The members of the context whose hole is at most `depth` nodes deep. Each is filled with `inside`, and comes
    /// with the path of its hole.
    fn around(&self, inside: &Pattern, depth: usize) -> Vec<(Pattern, Vec<Child>)> {
        self.around_from(0, inside, depth, 0)
    }

    fn around_from(
        &self,
        state: ContextStateId,
        inside: &Pattern,
        depth: usize,
        binders: Depth,
    ) -> Vec<(Pattern, Vec<Child>)> {
        let AutomatonState { is_hole, edges } = &self.states()[state];
        let mut all = Vec::from_iter(is_hole.then(|| (inside.under(binders).into_owned(), Vec::new())));
        for (pattern, child, next) in edges.iter().filter(|_| depth > 0) {
            let Pattern::Node(form, parts) = pattern else { continue };
            for (inner, path) in self.around_from(*next, inside, depth - 1, binders + form.scope(*child)) {
                let mut parts = parts.clone();
                parts[*child] = inner;
                all.push((Pattern::Node(*form, parts), [&[*child as Child], &path[..]].concat()));
            }
        }
        all
    }
}
