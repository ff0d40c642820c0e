//! The history of a session, which is a tree of states. A *state* is a term that the user has visited. Undoing a step
//! and taking another makes a branch.
//!
//! A *reduction* is a part of the tree that is joined by steps. A new reduction starts where the user opens, edits or
//! converts a term. A reduct shares its unchanged subterms with its parent, so a state takes little memory.

use super::source_to_open::ParsedSource;
use crate::logic::calculus::Calculus;
use crate::logic::notation::{Abbreviations, LazyBinderNamer};
use crate::logic::proving::PartialProof;
use crate::logic::rewrite::Redex;
use crate::logic::syntax::{Expr, Path, TypingProblem};
use rpds::{HashTrieMapSync, VectorSync};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub type StateId = usize;

/// Identifies a state within the whole process. A [`StateId`] does not, because two clones of a history may give the
/// same id to different states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GlobalStateId(u64);

/// How a state came from its parent.
#[derive(Clone, Debug)]
pub enum Arrival {
    /// A new reduction starts here. The label says why, such as "opened" or "converted".
    Start(&'static str),
    Step(Redex),
    /// This number of steps were taken at once, and the terms between them were not kept.
    Leap(u64),
}

#[derive(Clone)]
pub struct State {
    pub calculus: &'static Calculus,
    /// The term and its assumptions. A typed term has the annotations that carry its types through each step.
    pub problem: TypingProblem,
    pub is_typed: bool,
    /// Whether the reduction began with a term outside the intuitionistic fragment.
    pub is_classical: bool,
    /// The parsed source text that the term came from.
    pub input: Arc<ParsedSource>,
    /// Whether the reduction began with a term of the input, and not with a conversion or a translation of one.
    pub starts_from_input_term: bool,
    /// Whether the user has filled goals (`?`s) of the input's term, so that the source text no longer has this term.
    pub has_filled_goals: bool,
    /// The term with its derivation, if the term is typed and has goals.
    pub unfinished: Option<Arc<PartialProof>>,
    /// The definitions, numerals and lists that can abbreviate the terms of this reduction.
    pub abbreviations: Arc<Abbreviations>,
    /// Chooses the names of binders in terms that are too large for the usual renaming.
    pub naming: Arc<LazyBinderNamer>,
    pub arrival: Arrival,
    /// The number of steps since the start of the reduction.
    pub step: u64,
    /// The paths of the subterms that the user has collapsed on the screen.
    pub folds: Vec<Path>,
}

impl State {
    pub fn term(&self) -> &Expr {
        &self.problem.expr
    }

    pub fn library(&self) -> &'static crate::logic::library::Library {
        self.input.to_open.library
    }

    /// The path of the redex whose step led to this state.
    pub fn last_path(&self) -> Option<&Path> {
        if let Arrival::Step(redex) = &self.arrival { Some(&redex.path) } else { None }
    }

    /// Returns the pre-order positions of the collapsed subterms.
    pub fn folded_positions(&self) -> Vec<usize> {
        self.folds.iter().map(|fold| self.problem.expr.position(fold)).collect()
    }
}

/// The place of a state in the tree.
#[derive(Clone)]
struct Links {
    global_id: GlobalStateId,
    parent: Option<StateId>,
    children: Vec<StateId>,
    /// The child that was visited last.
    redo: Option<StateId>,
    /// The state at which this state's reduction starts.
    start: StateId,
    /// The earliest state of that reduction that has the same term.
    first_with_term: StateId,
}

/// The tree of states. A clone shares all its data with the original, so cloning is cheap.
#[derive(Clone)]
pub struct History {
    states: VectorSync<(State, Links)>,
    /// Finds repeated terms. The key is the first state of a reduction and a term. The value is the earliest state of
    /// that reduction that has the term.
    earliest_with_term: HashTrieMapSync<(StateId, Expr), StateId>,
}

impl History {
    pub fn new(root: State) -> History {
        let mut history = History { states: VectorSync::new_sync(), earliest_with_term: HashTrieMapSync::new_sync() };
        history.add(None, root);
        history
    }

    /// Adds a state as the last child of `parent`, and returns its id.
    pub fn add(&mut self, parent: Option<StateId>, state: State) -> StateId {
        if parent.is_none() || matches!(state.arrival, Arrival::Start(_)) {
            // The memory budget is raised for a large term that the user has opened.
            crate::support::memory::allow_for_opened_term(state.problem.expr.size());
        }
        let id = self.states.len();
        let start = match parent {
            Some(parent) if !matches!(state.arrival, Arrival::Start(_)) => self.start_of(parent),
            _ => id,
        };
        let key = (start, state.problem.expr.clone());
        let first_with_term = self.earliest_with_term.get(&key).copied().unwrap_or(id);
        self.earliest_with_term.insert_mut(key, first_with_term);
        static NEXT_GLOBAL_ID: AtomicU64 = AtomicU64::new(0);
        let global_id = GlobalStateId(NEXT_GLOBAL_ID.fetch_add(1, Relaxed));
        self.states.push_back_mut((
            state,
            Links { global_id, parent, children: Vec::new(), redo: None, start, first_with_term },
        ));
        if let Some(parent) = parent {
            self.states[parent].1.children.push(id);
        }
        id
    }

    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub fn global_id(&self, id: StateId) -> GlobalStateId {
        self.states[id].1.global_id
    }

    /// Whether `earlier` is the state `id` itself or one of its ancestors, which undoing leads back to.
    pub fn comes_from(&self, id: StateId, earlier: StateId) -> bool {
        std::iter::successors(Some(id), |&id| self.parent(id)).any(|id| id == earlier)
    }

    pub fn parent(&self, id: StateId) -> Option<StateId> {
        self.states[id].1.parent
    }

    /// The first state of the reduction that a state belongs to.
    pub(super) fn start_of(&self, id: StateId) -> StateId {
        self.states[id].1.start
    }

    pub fn children(&self, id: StateId) -> &[StateId] {
        &self.states[id].1.children
    }

    /// Remembers a state as the child that `redo` goes to from its parent.
    pub fn visit(&mut self, id: StateId) {
        if let Some(parent) = self.parent(id) {
            self.states[parent].1.redo = Some(id);
        }
    }

    /// The child of a state that was visited last.
    pub fn redo(&self, id: StateId) -> Option<StateId> {
        self.states[id].1.redo
    }

    /// Lists a state and its ancestors in the same reduction, latest first.
    pub fn lineage(&self, id: StateId) -> impl Iterator<Item = StateId> {
        std::iter::successors(Some(id), |&id| if self.start_of(id) == id { None } else { self.parent(id) })
    }

    /// Lists a state and its ancestors in the same reduction from step number `first_step` on, earliest first.
    pub fn since(&self, first_step: u64, id: StateId) -> Vec<StateId> {
        let mut states: Vec<StateId> = self.lineage(id).take_while(|id| self[*id].step >= first_step).collect();
        states.reverse();
        states
    }

    /// Finds an earlier state of the same reduction, on any branch, whose term is α-equal to this state's.
    pub fn earlier_with_same_term(&self, id: StateId) -> Option<StateId> {
        Some(self.states[id].1.first_with_term).filter(|first| *first != id)
    }

    /// An ancestor in the same reduction that has the same term, which means that the reduction has a cycle.
    pub fn ancestor_with_same_term(&self, id: StateId) -> Option<StateId> {
        let first = self.earlier_with_same_term(id)?;
        self.lineage(id).skip(1).find(|&earlier| self.states[earlier].1.first_with_term == first)
    }

    /// Lists every state with its indentation, for drawing the tree. A state's later children come first, indented by
    /// one. Its first child follows them at the state's own indentation, so a history without branches is a straight
    /// column.
    pub fn rows(&self) -> Vec<(StateId, usize)> {
        let mut rows = Vec::new();
        let mut pending = vec![(0, 0)];
        while let Some((id, indent)) = pending.pop() {
            rows.push((id, indent));
            pending.extend(
                self.children(id).iter().enumerate().map(|(index, &child)| (child, indent + usize::from(index > 0))),
            );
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
