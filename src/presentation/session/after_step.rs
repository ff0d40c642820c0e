//! The state that a step leads to: its term, the names of its binders, its types and its folds.

use super::history::History;
use super::{Refused, State, StateId, Via};
use crate::logic::rewrite::Redex;
use crate::logic::syntax::{Expr, Mark, Path, Problem, Role};
use crate::logic::typing;
use crate::logic::verify::erased;
use crate::presentation::document::LARGEST_RENAMED;
use crate::support::limit::Limit;
use std::sync::Arc;

/// In a calculus that the user has loaded, the type of a reduct is checked if the reduct has at most this many nodes.
const LARGEST_CHECKED: usize = 5_000;

impl History {
    /// Finds the child that a step leads to from `parent`, or else adds it. For a large term the reduct comes from
    /// `large_reduct`, so that a caller who has it already need not contract the redex again.
    pub(super) fn child_for(
        &mut self,
        parent: StateId,
        redex: &Redex,
        large_reduct: impl FnOnce(&Expr) -> Expr,
    ) -> Result<StateId, Refused> {
        let state = &self[parent];
        let is_same = |child: &StateId| match &self[*child].via {
            Via::Step(taken) => std::ptr::eq(taken.rule, redex.rule) && taken.path == redex.path,
            Via::Start(_) | Via::Leap(_) => false,
        };
        let folds = folds_after(&state.folds, state.term(), redex);
        if let Some(child) = self.children(parent).iter().copied().find(is_same) {
            self[child].folds = folds;
            return Ok(child);
        }
        let problem = state.problem.with(match state.term() {
            term if term.size() <= LARGEST_RENAMED => with_lasting_names(state, &redex.contract(term)),
            term => large_reduct(term),
        });
        Limit::Expression.admit(problem.expr.size()).map_err(Refused::StepPastLimit)?;
        let (is_typed, problem) = match state.is_lost_by(&problem) {
            true => typed_afresh(state, &problem),
            false => (state.is_typed, problem),
        };
        let child =
            State { problem, is_typed, via: Via::Step(redex.clone()), step: state.step + 1, folds, ..state.clone() };
        Ok(self.add(Some(parent), child))
    }
}

impl State {
    /// Whether a reduct lacks the type of this state's term. That can happen only in a loaded calculus.
    pub fn is_lost_by(&self, reduct: &Problem) -> bool {
        let is_checked = self.is_typed && !self.calculus.is_built_in() && reduct.expr.size() <= LARGEST_CHECKED;
        is_checked && typing::is_untypable(self.calculus, reduct)
    }
}

/// A binder that a step has renamed keeps its new name, as it does on paper.
fn with_lasting_names(state: &State, reduct: &Expr) -> Expr {
    if reduct.size() <= LARGEST_RENAMED { state.as_shown(reduct) } else { reduct.clone() }
}

/// Finds where the folded parts are after a step. Each fold inside the redex is labelled, and the label goes wherever
/// the step moves or copies that part.
fn folds_after(folds: &[Path], term: &Expr, redex: &Redex) -> Vec<Path> {
    let (within, mut carried): (Vec<Path>, Vec<Path>) =
        folds.iter().cloned().partition(|fold| fold.starts_with(&redex.path) && *fold != redex.path);
    for fold in within {
        let Some(part) = term.at(&fold) else { continue };
        let reduct = redex.contract(&term.replace(&fold, part.with_mark(Mark::new(Role::Plain, 1))));
        let contractum = reduct.at(&redex.path).filter(|contractum| contractum.size() < 1_000_000);
        let copies = contractum.map(|contractum| contractum.find(|part, _| Some(part.mark().origin() == 1)));
        carried.extend(copies.into_iter().flatten().take(100).map(|copy| redex.path.join(&copy)));
    }
    carried.truncate(1000);
    carried
}

/// Erases the annotations that a reduct has inherited, and infers its type anew. The flag says whether it has a type.
fn typed_afresh(state: &State, reduct: &Problem) -> (bool, Problem) {
    let declared = &state.input.item().problem.assumptions;
    let bare = Problem { expr: erased(&reduct.expr, &mut || true), assumptions: Arc::clone(declared) };
    let elaborated = typing::derive(state.calculus, &bare).ok().and_then(|typing| typing.elaborated());
    (elaborated.is_some(), elaborated.unwrap_or(bare))
}
