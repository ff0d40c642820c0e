//! Moves through a session's history, which is the tree of the terms that the user has visited, and through the graph
//! of all the reducts of a term.
//!
//! The user can name rules to *skip*, whose steps are then taken without stopping. `undo` and `redo` pass over those
//! steps too.

use super::{Arrival, CommandError, List, ReductList, Session, StateId};
use crate::logic::rewrite::NodeId;

impl Session {
    /// Goes to the parent state, and chooses the redex whose step has just been undone.
    pub fn go_to_parent_state(&mut self) -> Result<(), CommandError> {
        let parent = self.history.parent(self.current).ok_or(CommandError::NothingToUndo)?;
        let arrival = self.state().arrival.clone();
        self.arrive_at(parent);
        match arrival {
            Arrival::Step(redex) => self.set_chosen(self.same_redex(&redex)),
            // The state that was left had started a new reduction, so the parent's comment and warning are shown again.
            Arrival::Start(_) => self.show_comment_and_warning(),
            // A leap is several steps taken at once, so it has no single redex to choose.
            Arrival::Leap(_) => {}
        }
        Ok(())
    }

    /// Takes back the last step, with the skipped steps that followed it. If some of the β-steps that simulate the
    /// chosen step have been played, this takes back only those β-steps.
    pub(super) fn undo(&mut self) -> Result<(), CommandError> {
        if self.witness_playback.is_some() {
            return self.play_to(0);
        }
        // The loop takes back the skipped steps. It stops short of the reduction's first step, so that the call after
        // the loop still has a step to take back.
        while self.settings.skips_step_to(self.state())
            && self.history.parent(self.current).is_some_and(|parent| self.history[parent].step > 0)
        {
            self.go_to_parent_state()?;
        }
        self.go_to_parent_state()
    }

    pub(super) fn redo(&mut self) -> Result<(), CommandError> {
        self.goto(self.history.redo(self.current).ok_or(CommandError::NothingToRedo)?)?;
        while let Some(next) =
            self.history.redo(self.current).filter(|&next| self.settings.skips_step_to(&self.history[next]))
        {
            self.arrive_at(next);
        }
        Ok(())
    }

    pub(super) fn goto(&mut self, id: StateId) -> Result<(), CommandError> {
        if id >= self.history.len() {
            return Err(CommandError::NoState { last: self.history.len() - 1 });
        }
        let has_other_source = !std::sync::Arc::ptr_eq(&self.history[id].input, &self.state().input);
        self.arrive_at(id);
        if has_other_source {
            self.show_comment_and_warning();
        }
        Ok(())
    }

    /// Makes sure that the graph of reducts has the current term in it.
    pub(super) fn update_reducts(&mut self) {
        if !self.reducts.as_ref().is_some_and(|reducts| reducts.covers(&self.history, self.current)) {
            // If no new graph can be made, the old one is kept.
            self.reducts = ReductList::covering(&self.history, self.current, self.rules()).or(self.reducts.take());
        }
    }

    /// Goes to a node of the graph of reducts, and adds the steps on the way to the history.
    pub(super) fn walk_to_node(&mut self, node: NodeId) -> Result<(), CommandError> {
        self.update_reducts();
        let route =
            self.reducts.as_ref().and_then(|reducts| reducts.route(self.rules(), self.current, self.term(), node));
        let (from, redex_numbers) = route.ok_or(CommandError::NoNode)?;
        self.arrive_at(from);
        for number in redex_numbers {
            let Some(redex) = self.rules().nth_redex(self.term(), number) else { break };
            self.take_step(&redex)?;
        }
        self.show(Some(List::Graph));
        Ok(())
    }
}
