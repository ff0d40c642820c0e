//! A context: a class with one hole. The ways down to its hole are a regular language, and it is kept as an automaton.

use super::Pattern;
use super::class::Memory;
use crate::logic::syntax::{Child, Depth, Expr, Name, NameMap, Sort};
use smallvec::{SmallVec, smallvec};
use std::ops::ControlFlow;
use std::sync::OnceLock;

/// A context that needs more states has the hole of one of its own copies inside further frames, as `D ::= D[F]` does.
const MOST_STATES: usize = 2000;

/// One stretch of the way from the root of a context's pattern to its hole.
#[derive(Clone, Debug)]
pub enum Descent {
    /// Into this child of a node that matches the pattern.
    Into(Pattern, usize),
    /// Down to the hole of the context with this letter.
    Through(Name),
}

type StateId = usize;

#[derive(Default)]
struct State {
    is_hole: bool,
    edges: Vec<(Pattern, usize, StateId)>,
}

pub struct Context {
    pub letter: Name,
    pub sort: Sort,
    pub sort_of_hole: Sort,
    /// The first is the one at the root.
    states: OnceLock<Vec<State>>,
}

/// A place that can be the hole of a context.
pub(super) struct Hole<'a, 'p> {
    pub path: &'p [Child],
    pub part: &'a Expr,
    /// How many variables the context binds around it.
    pub binders: Depth,
}

/// What is still to be passed on the way to the hole, last first.
type Way<'a> = Vec<&'a Descent>;

/// The place of a way among those that have been met. It is added if it is new.
fn place_of<'a>(known: &mut Vec<Way<'a>>, way: Way<'a>) -> Option<usize> {
    let is_same = |other: &Way| other.len() == way.len() && other.iter().zip(&way).all(|(a, b)| std::ptr::eq(*a, *b));
    known.iter().position(is_same).or_else(|| {
        known.push(way);
        (known.len() <= MOST_STATES).then(|| known.len() - 1)
    })
}

impl Context {
    pub fn new(letter: Name, sort: Sort, sort_of_hole: Sort) -> &'static Context {
        Box::leak(Box::new(Context { letter, sort, sort_of_hole, states: OnceLock::new() }))
    }

    /// `all` has the patterns of each context of the calculus. `None` if this one has no finite automaton.
    pub fn define(&self, all: &NameMap<Vec<Vec<Descent>>>) -> Option<()> {
        let start = Descent::Through(self.letter);
        let mut ways: Vec<Way> = vec![vec![&start]];
        let mut states: Vec<State> = Vec::new();
        let mut fuel = 50 * MOST_STATES;
        while let Some(way) = ways.get(states.len()).cloned() {
            let mut state = State::default();
            let mut unfolded: Vec<Way> = vec![way];
            let mut passed = 0;
            while let Some(mut way) = unfolded.get(passed).cloned() {
                passed += 1;
                fuel = fuel.checked_sub(1 + way.len())?;
                match way.pop() {
                    None => state.is_hole = true,
                    Some(Descent::Into(pattern, child)) => {
                        state.edges.push((pattern.clone(), *child, place_of(&mut ways, way)?))
                    }
                    Some(Descent::Through(letter)) => {
                        for descents in all.get(letter)? {
                            place_of(&mut unfolded, way.iter().copied().chain(descents.iter().rev()).collect())?;
                        }
                    }
                }
            }
            states.push(state);
        }
        self.states.set(states).ok()
    }

    fn states(&self) -> &[State] {
        self.states.get().map_or(&[], Vec::as_slice)
    }

    /// Whether `_` is one of its members.
    pub fn may_be_empty(&self) -> bool {
        self.states().first().is_some_and(|state| state.is_hole)
    }

    /// Whether its hole may lie under a binder.
    pub fn may_bind(&self) -> bool {
        let binds = |(pattern, child, _): &(Pattern, usize, StateId)| matches!(pattern, Pattern::Node(form, _) if form.scope(*child) > 0);
        self.states().iter().flat_map(|state| &state.edges).any(binds)
    }

    /// Visits each place of an expression that can be its hole, outermost first and then left to right.
    pub(super) fn each_hole<'a>(
        &self,
        root: &'a Expr,
        memory: &mut Memory,
        mut visit: impl FnMut(Hole<'a, '_>, &mut Memory) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        type Pending<'a> = (&'a Expr, SmallVec<[StateId; 2]>, Depth, usize, Option<Child>);
        let states = self.states();
        let mut path: Vec<Child> = Vec::new();
        let mut pending: Vec<Pending> = vec![(root, smallvec![0], 0, 0, None)];
        while let Some((part, active, binders, above, child)) = pending.pop() {
            path.truncate(above);
            path.extend(child);
            if active.iter().any(|state| states[*state].is_hole) {
                visit(Hole { path: &path, part, binders }, memory)?;
            }
            for (i, (inner, scope)) in part.scoped_children().enumerate().rev() {
                let edges = active.iter().flat_map(|state| &states[*state].edges);
                let taken =
                    edges.filter(|(pattern, child, _)| *child == i && pattern.matches_remembering(part, memory));
                let mut next: SmallVec<[StateId; 2]> = taken.map(|(.., state)| *state).collect();
                next.sort_unstable();
                next.dedup();
                pending.extend((!next.is_empty()).then_some((
                    inner,
                    next,
                    binders + scope,
                    path.len(),
                    Some(i as Child),
                )));
            }
        }
        ControlFlow::Continue(())
    }

    /// Its members that are at most so many nodes deep, each around a pattern and with the path of its hole.
    pub(super) fn around(&self, inside: &Pattern, depth: usize) -> Vec<(Pattern, Vec<Child>)> {
        self.around_from(0, inside, depth, 0)
    }

    fn around_from(
        &self,
        state: StateId,
        inside: &Pattern,
        depth: usize,
        binders: Depth,
    ) -> Vec<(Pattern, Vec<Child>)> {
        let State { is_hole, edges } = &self.states()[state];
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

impl PartialEq for Context {
    fn eq(&self, other: &Context) -> bool {
        std::ptr::eq(self, other)
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.letter)
    }
}
