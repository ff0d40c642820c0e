//! A run of many steps. It goes on in slices, so that it can be watched and stopped.

use super::{Command, Refused, Session, State, Via};
use crate::notation::{find_rule, outcome_text};
use crate::rewrite::{MAX_STEPS, Outcome, Reduction};

/// A run keeps each step in the history until it has this many, or until a redex lies this deep. The rest is one leap.
const MOST_KEPT: u64 = 2000;
const DEEPEST_KEPT: usize = 1000;

pub struct Run {
    reduction: Reduction,
    /// Steps that have a state of their own.
    kept: u64,
    steps: Option<u64>,
    until: Option<&'static str>,
}

impl Session {
    pub(super) fn start_run(&mut self, steps: Option<u64>, until: Option<&str>) -> Result<(), Refused> {
        self.redex()?;
        let until = until.map(|name| find_rule(self.state().calculus, name)).transpose()?.map(|rule| rule.id);
        let reduction = Reduction::new(self.rules(), self.term().clone(), self.strategy(), MAX_STEPS);
        self.run = Some(Run { reduction, kept: 0, steps, until });
        self.arrive(self.current);
        Ok(())
    }

    /// The step that the run has come to, if one is under way.
    pub fn running(&self) -> Option<u64> {
        self.run.as_ref().map(|run| self.state().step + run.reduction.steps() - run.kept)
    }

    /// Goes on with the run, if there is one, while there is time.
    pub fn work(&mut self, has_time: impl Fn() -> bool) {
        let Some(mut run) = self.run.take() else { return };
        loop {
            if let Some(outcome) = self.advance(&mut run) {
                let command = Command::Run { steps: run.steps, until: run.until.map(str::to_owned) };
                return self.finish(&run, outcome, command);
            }
            if !has_time() {
                self.arrive(self.current);
                self.run = Some(run);
                return;
            }
        }
    }

    /// Ends the run where it is. It is logged as a run of just so many steps.
    pub fn stop(&mut self) {
        if let Some(run) = self.run.take() {
            self.finish(&run, Outcome::Stopped, Command::Run { steps: Some(run.reduction.steps()), until: None });
        }
    }

    /// Takes one step, or says why not.
    fn advance(&mut self, run: &mut Run) -> Option<Outcome> {
        let taken = run.reduction.steps();
        let is_there = taken > 0 && run.until.is_some() && run.reduction.next_rule().map(|rule| rule.id) == run.until;
        if run.reduction.outcome().is_some() || run.steps == Some(taken) || is_there {
            return run.reduction.outcome().or(Some(Outcome::Stopped));
        }
        let is_keeping = run.kept == taken && taken < MOST_KEPT;
        let redex =
            is_keeping.then(|| run.reduction.next_redex()).flatten().filter(|redex| redex.path.len() < DEEPEST_KEPT);
        if run.reduction.step()
            && let Some(Ok(child)) = redex.map(|redex| self.child_for(&redex, |_| run.reduction.term()))
        {
            run.kept += 1;
            self.history.visit(child);
            self.current = child;
            // The history sees a cycle at once, where the engine may take some more steps.
            return self.history.cycle(child).map(|_| Outcome::Cycle);
        }
        None
    }

    fn finish(&mut self, run: &Run, outcome: Outcome, command: Command) {
        let leap = run.reduction.steps() - run.kept;
        if leap > 0 {
            let state = self.state();
            let (problem, step) = (state.problem.with(run.reduction.term()), state.step + leap);
            self.current = self.history.add(
                Some(self.current),
                State { problem, via: Via::Leap(leap), step, folds: Vec::new(), said: Vec::new(), ..state.clone() },
            );
        }
        self.arrive(self.current);
        // The count is the top line's: that of the whole reduction, and not of this run alone.
        self.notice = Some(outcome_text(outcome, self.state().step));
        self.log.push(command);
    }
}
