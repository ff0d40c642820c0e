//! This file builds the finite automaton of a context.
//!
//! A *context* is a set of expressions with one hole `_`. A theory file defines one by a line such as
//! `context D ::= _ | D t`. The automaton accepts the paths that lead from the root of an expression to a possible
//! hole. For this `D`, those are the paths that only ever enter the function of an application.

use super::pattern::{AutomatonState, Context, Pattern};
use crate::logic::syntax::{Name, NameMap};

/// A context that needs more states than this is taken to have no finite automaton. `D ::= D[F]` is an example, since
/// each unfolding of `D` adds one more `F` to the path segments that remain.
const MOST_STATES: usize = 2000;

/// One segment of the path from the root of a context's pattern to its hole.
#[derive(Clone, Debug)]
pub enum HolePathSegment {
    /// The path enters this child of a node that matches the pattern.
    Into(Pattern, usize),
    /// The path goes down to the hole of the context with this name.
    Through(Name),
}

/// The segments that remain on the path to the hole, with the next one last. Each state of the automaton stands for one
/// such list.
type RemainingSegments<'a> = Vec<&'a HolePathSegment>;

/// Returns the index of `remaining` in `known`, and adds it first if it is new. Returns `None` if `known` then has more
/// than `MOST_STATES` entries.
fn find_or_add<'a>(known: &mut Vec<RemainingSegments<'a>>, remaining: RemainingSegments<'a>) -> Option<usize> {
    let is_same = |other: &RemainingSegments| {
        other.len() == remaining.len() && other.iter().zip(&remaining).all(|(a, b)| std::ptr::eq(*a, *b))
    };
    if let Some(index) = known.iter().position(is_same) {
        return Some(index);
    }
    known.push(remaining);
    (known.len() <= MOST_STATES).then(|| known.len() - 1)
}

impl Context {
    /// Builds the automaton and stores it in `self.states`. `all` maps the name of each context of the calculus to its
    /// patterns, each given as a list of segments. Returns `None` if this context has no finite automaton.
    pub fn define(&self, all: &NameMap<Vec<Vec<HolePathSegment>>>) -> Option<()> {
        let start = HolePathSegment::Through(self.name);
        let mut remaining_by_state: Vec<RemainingSegments> = vec![vec![&start]];
        let mut states: Vec<AutomatonState> = Vec::new();
        // The lists may grow for ever, so the total length of those that are handled is limited too.
        let mut fuel = 50 * MOST_STATES;
        while let Some(remaining) = remaining_by_state.get(states.len()).cloned() {
            let mut state = AutomatonState::default();
            // A segment through a context is replaced by each pattern of that context in turn, until the list is empty
            // or its next segment enters a child. `unfolded` is the queue of the lists that arise.
            let mut unfolded: Vec<RemainingSegments> = vec![remaining];
            let mut next_index = 0;
            while let Some(mut remaining) = unfolded.get(next_index).cloned() {
                next_index += 1;
                fuel = fuel.checked_sub(1 + remaining.len())?;
                match remaining.pop() {
                    None => state.is_hole = true,
                    Some(HolePathSegment::Into(pattern, child)) => {
                        let next_state = find_or_add(&mut remaining_by_state, remaining)?;
                        state.edges.push((pattern.clone(), *child, next_state));
                    }
                    Some(HolePathSegment::Through(name)) => {
                        for segments in all.get(name)? {
                            find_or_add(
                                &mut unfolded,
                                remaining.iter().copied().chain(segments.iter().rev()).collect(),
                            )?;
                        }
                    }
                }
            }
            states.push(state);
        }
        self.states.set(states).ok()
    }
}
