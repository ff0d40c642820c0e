//! Makes the state of the history that a reduction step leads to.
//!
//! Besides contracting the redex, this carries three things over to the reduct: the names of the binders, the type, and
//! the *folds*, which are the subterms that the user has collapsed on the screen.

use super::history::History;
use super::{Arrival, CommandError, State, StateId};
use crate::logic::rewrite::Redex;
use crate::logic::syntax::{Expr, NodeRole, Path, Provenance, TypingProblem};
use crate::logic::typing;
use crate::presentation::document::LARGEST_RENAMED;
use crate::support::limit::Limit;
use std::sync::Arc;

/// In a calculus that the user has loaded, the type of a reduct is checked if the reduct has at most this many nodes.
const LARGEST_CHECKED: usize = 5_000;
/// The folds inside a redex are dropped if its contractum has this many nodes or more.
const LARGEST_SEARCHED_FOR_FOLDS: usize = 1_000_000;
/// If a step copies a folded subterm, at most this many of the copies are folded.
const MOST_COPIES_OF_FOLD: usize = 100;
/// At most this many folds are carried over to a reduct.
const MOST_FOLDS: usize = 1000;

impl History {
    /// Returns the state that a step leads to from `parent`, and adds it if the step is new. A large term is reduced by
    /// calling `large_reduct`, so that a caller who already has the reduct need not contract the redex again.
    pub(super) fn child_for(
        &mut self,
        parent: StateId,
        redex: &Redex,
        large_reduct: impl FnOnce(&Expr) -> Expr,
    ) -> Result<StateId, CommandError> {
        let state = &self[parent];
        let is_same_step = |child: &StateId| match &self[*child].arrival {
            Arrival::Step(taken) => std::ptr::eq(taken.rule, redex.rule) && taken.path == redex.path,
            // A *leap* is several steps that were taken at once.
            Arrival::Start(_) | Arrival::Leap(_) => false,
        };
        let folds = folds_after(&state.folds, state.term(), redex);
        if let Some(child) = self.children(parent).iter().copied().find(is_same_step) {
            self[child].folds = folds;
            return Ok(child);
        }
        let problem = state.problem.with_reduct(match state.term() {
            term if term.size() <= LARGEST_RENAMED => with_lasting_names(state, &redex.contract(term)),
            term => large_reduct(term),
        });
        Limit::Expression.check_node_count(problem.expr.size()).map_err(CommandError::StepPastLimit)?;
        let (is_typed, problem) = match state.loses_type_in(&problem) {
            true => typed_afresh(state, &problem),
            false => (state.is_typed, problem),
        };
        let child = State {
            problem,
            is_typed,
            arrival: Arrival::Step(redex.clone()),
            step: state.step + 1,
            folds,
            ..state.clone()
        };
        Ok(self.add(Some(parent), child))
    }
}

impl State {
    /// Whether this state's term is typed and its reduct is not. The built-in calculi preserve types, so only a
    /// calculus that the user has loaded is checked.
    pub fn loses_type_in(&self, reduct: &TypingProblem) -> bool {
        let is_checked = self.is_typed && !self.calculus.is_built_in() && reduct.expr.size() <= LARGEST_CHECKED;
        is_checked && typing::is_untypable(self.calculus, reduct)
    }
}

/// Stores in a reduct the names that the screen shows for its binders. So a binder that was renamed to avoid capture
/// keeps its new name in later steps.
fn with_lasting_names(state: &State, reduct: &Expr) -> Expr {
    if reduct.size() <= LARGEST_RENAMED { state.with_display_names(reduct) } else { reduct.clone() }
}

/// Finds where the folded subterms are after a step. For a fold inside the redex, this marks the subterm in its
/// *provenance* (a tag that each node carries), takes the step, and looks for the nodes with that mark.
fn folds_after(folds: &[Path], term: &Expr, redex: &Redex) -> Vec<Path> {
    let (inside_redex, mut new_folds): (Vec<Path>, Vec<Path>) =
        folds.iter().cloned().partition(|fold| fold.starts_with(&redex.path) && *fold != redex.path);
    for fold in inside_redex {
        let Some(part) = term.at(&fold) else { continue };
        // The subterm is marked with the origin 1, where 0 means no origin. A step keeps the mark on each copy.
        let reduct = redex.contract(&term.replace(&fold, part.with_provenance(Provenance::new(NodeRole::Plain, 1))));
        let contractum = reduct.at(&redex.path).filter(|contractum| contractum.size() < LARGEST_SEARCHED_FOR_FOLDS);
        let copies =
            contractum.map(|contractum| contractum.find_outermost(|part, _| Some(part.provenance().origin() == 1)));
        new_folds.extend(copies.into_iter().flatten().take(MOST_COPIES_OF_FOLD).map(|copy| redex.path.join(&copy)));
    }
    new_folds.truncate(MOST_FOLDS);
    new_folds
}

/// Erases the annotations that a reduct has inherited, and infers its type anew. The returned flag says whether the
/// reduct has a type.
fn typed_afresh(state: &State, reduct: &TypingProblem) -> (bool, TypingProblem) {
    let declared = &state.input.item().problem.assumptions;
    let unannotated = TypingProblem { expr: reduct.expr.without_annotations(), assumptions: Arc::clone(declared) };
    let elaborated = typing::derive(state.calculus, &unannotated).ok().and_then(|typing| typing.elaborated());
    (elaborated.is_some(), elaborated.unwrap_or(unannotated))
}
