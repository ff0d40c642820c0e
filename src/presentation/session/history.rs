//! The history: a tree of terms. They share their parts, so a state costs only the path to its redex.

use super::input::Input;
use crate::logic::calculus::Calculus;
use crate::logic::notation::{Naming, Written};
use crate::logic::proving::Unfinished;
use crate::logic::rewrite::Redex;
use crate::logic::syntax::{Expr, Path, Problem};
use rpds::{HashTrieMapSync, VectorSync};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub type StateId = usize;

/// Tells a state from all others in the process, also from one with its id in a copy of the history.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stamp(u64);

/// How a state came from its parent.
#[derive(Clone, Debug)]
pub enum Via {
    /// A new reduction starts here; the word says why.
    Start(&'static str),
    Step(Redex),
    /// So many steps of a long run, which are not kept one by one.
    Leap(u64),
}

#[derive(Clone)]
pub struct State {
    pub calculus: &'static Calculus,
    /// If typed, with the annotations that carry its types through each step.
    pub problem: Problem,
    pub is_typed: bool,
    /// Its reduction began outside the intuitionistic fragment.
    pub is_classical: bool,
    pub input: Arc<Input>,
    /// It is a reduct of a term of the input, and not of a conversion or an image.
    pub is_of_input: bool,
    /// Moves have filled goals of that term since, so its text is no longer the term.
    pub is_built: bool,
    /// The term with its derivation, if it is typed and has goals.
    pub unfinished: Option<Arc<Unfinished>>,
    /// The short ways to write the terms of its reduction.
    pub written: Arc<Written>,
    /// The names of the binders of its reduction, while its terms are large.
    pub naming: Arc<Naming>,
    pub via: Via,
    /// Steps since the start of its reduction.
    pub step: u64,
    pub folds: Vec<Path>,
}

impl State {
    pub fn library(&self) -> &'static crate::logic::library::Library {
        self.input.opening.library
    }

    /// Where the step that led here was taken.
    pub fn last_path(&self) -> Option<&Path> {
        if let Via::Step(redex) = &self.via { Some(&redex.path) } else { None }
    }

    /// The pre-order positions of the folded parts.
    pub fn folded(&self) -> Vec<usize> {
        self.folds.iter().map(|fold| self.problem.expr.position(fold)).collect()
    }
}

#[derive(Clone)]
struct Links {
    stamp: Stamp,
    parent: Option<StateId>,
    children: Vec<StateId>,
    /// The child that was visited last.
    redo: Option<StateId>,
    /// Where its reduction starts.
    start: StateId,
    /// The first state of that reduction with the same term.
    first: StateId,
}

/// A copy shares everything with its original, so it costs nothing.
#[derive(Clone)]
pub struct History {
    states: VectorSync<(State, Links)>,
    firsts: HashTrieMapSync<(StateId, Expr), StateId>,
}

impl History {
    pub fn new(root: State) -> History {
        let mut history = History { states: VectorSync::new_sync(), firsts: HashTrieMapSync::new_sync() };
        history.add(None, root);
        history
    }

    pub fn add(&mut self, parent: Option<StateId>, state: State) -> StateId {
        if parent.is_none() || matches!(state.via, Via::Start(_)) {
            crate::support::memory::allow_for_opened_term(state.problem.expr.size());
        }
        let id = self.states.len();
        let start =
            parent.filter(|_| !matches!(state.via, Via::Start(_))).map_or(id, |parent| self.states[parent].1.start);
        let key = (start, state.problem.expr.clone());
        let first = self.firsts.get(&key).copied().unwrap_or(id);
        self.firsts.insert_mut(key, first);
        static STAMPS: AtomicU64 = AtomicU64::new(0);
        let stamp = Stamp(STAMPS.fetch_add(1, Relaxed));
        self.states.push_back_mut((state, Links { stamp, parent, children: Vec::new(), redo: None, start, first }));
        if let Some(parent) = parent {
            self.states[parent].1.children.push(id);
        }
        id
    }

    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub fn stamp(&self, id: StateId) -> Stamp {
        self.states[id].1.stamp
    }

    /// Whether `u` leads from a state to an earlier one, or they are the same.
    pub fn comes_from(&self, id: StateId, earlier: StateId) -> bool {
        std::iter::successors(Some(id), |&id| self.parent(id)).any(|id| id == earlier)
    }

    pub fn parent(&self, id: StateId) -> Option<StateId> {
        self.states[id].1.parent
    }

    pub fn children(&self, id: StateId) -> &[StateId] {
        &self.states[id].1.children
    }

    pub fn visit(&mut self, id: StateId) {
        if let Some(parent) = self.parent(id) {
            self.states[parent].1.redo = Some(id);
        }
    }

    pub fn redo(&self, id: StateId) -> Option<StateId> {
        self.states[id].1.redo
    }

    /// The state and those before it in its reduction, latest first.
    pub fn lineage(&self, id: StateId) -> impl Iterator<Item = StateId> {
        std::iter::successors(Some(id), |&id| self.parent(id).filter(|_| self.states[id].1.start != id))
    }

    /// The same from a step on, earliest first.
    pub fn since(&self, first_step: u64, id: StateId) -> Vec<StateId> {
        let mut states: Vec<StateId> = self.lineage(id).take_while(|id| self[*id].step >= first_step).collect();
        states.reverse();
        states
    }

    /// An earlier state, on any branch, with the same term up to α.
    pub fn twin(&self, id: StateId) -> Option<StateId> {
        Some(self.states[id].1.first).filter(|first| *first != id)
    }

    /// An earlier state on the way here with the same term: the reduction has come round.
    pub fn cycle(&self, id: StateId) -> Option<StateId> {
        let first = self.twin(id)?;
        self.lineage(id).skip(1).find(|&earlier| self.states[earlier].1.first == first)
    }

    /// Every state with its indentation. The first branch goes straight down, after the later ones.
    pub fn rows(&self) -> Vec<(StateId, usize)> {
        let mut rows = Vec::new();
        let mut pending = vec![(0, 0)];
        while let Some((id, indent)) = pending.pop() {
            rows.push((id, indent));
            pending
                .extend(self.children(id).iter().enumerate().map(|(i, &child)| (child, indent + usize::from(i > 0))));
        }
        rows
    }
}

impl std::ops::Index<StateId> for History {
    type Output = State;

    fn index(&self, id: StateId) -> &State {
        &self.states[id].0
    }
}

impl std::ops::IndexMut<StateId> for History {
    fn index_mut(&mut self, id: StateId) -> &mut State {
        &mut self.states[id].0
    }
}
