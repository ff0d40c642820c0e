//! A run of many steps.

use super::{Extent, Refused, Session, State, Via};
use crate::logic::notation::{find_rule, outcome_text};
use crate::logic::rewrite::{MAX_STEPS, Outcome, Reduction};
use crate::logic::syntax::Expr;
use crate::support::source::text::counted;
use crate::support::work::{self, Progress};

/// A run keeps each step in the history until it has this many, or until a redex lies this deep. The rest is one leap.
const MOST_KEPT: u64 = 2000;
const DEEPEST_KEPT: usize = 1000;
const LARGEST_GROWN: usize = 1_000_000;
/// The steps that a run keeps may make this many new nodes for each that its term may have.
const KEPT_PER_NODE: u64 = 3;

/// How many nodes a run lets a term grow to. One that is large already may double, so a second run goes on.
pub fn room_for(term: &Expr) -> usize {
    LARGEST_GROWN.max(2 * term.size())
}

/// Why a reduction ended at this step.
pub fn ending(reduction: &Reduction, outcome: Outcome, step: u64) -> String {
    match reduction.outgrown() {
        Some(nodes) => format!("limit: the term keeps growing, and would pass {nodes} nodes after step {step}"),
        None => outcome_text(outcome, step),
    }
}

struct Run {
    reduction: Reduction,
    /// Steps that have a state of their own.
    kept: u64,
    steps: Option<u64>,
    until: Option<&'static str>,
}

impl Run {
    /// Whether the run would go on, though its kept steps hold too many nodes. Each step may have copied the term.
    fn fills_the_history(&self, room: usize) -> bool {
        let goes_on = self.reduction.outcome().is_none() && self.steps != Some(self.kept);
        goes_on && self.kept == self.reduction.steps() && self.reduction.nodes_made() > KEPT_PER_NODE * room as u64
    }
}

impl Session {
    /// A run ends early if it is asked to, or to save memory. It then keeps its steps, and gives the extent that takes
    /// just those.
    pub(super) fn run(&mut self, extent: &Extent, room: usize) -> Result<Option<Extent>, Refused> {
        self.redex()?;
        let (steps, until) = match extent {
            Extent::ToNormalForm => (None, None),
            Extent::Steps(steps) => (Some(*steps), None),
            Extent::Until(rule) => (None, Some(find_rule(self.state().calculus, rule).map_err(Refused::Unknown)?.id)),
        };
        let reduction = Reduction::new(self.rules(), self.term().clone(), self.strategy(), MAX_STEPS).within(room);
        let mut run = Run { reduction, kept: 0, steps, until };
        let first = self.state().step;
        loop {
            if let Some(outcome) = self.advance(&mut run) {
                self.finish(&run, outcome);
                return Ok(None);
            }
            let is_history_full = run.fills_the_history(room) && !work::must_be_whole();
            if is_history_full || !work::report(Progress::Step(first + run.reduction.steps())) {
                self.finish(&run, run.reduction.outcome().unwrap_or(Outcome::Stopped));
                if is_history_full {
                    let step = self.state().step;
                    self.notice = Some(format!("limit: the steps up to {step} take much memory; run again to go on"));
                }
                return Ok(Some(Extent::Steps(run.reduction.steps())));
            }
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

    fn finish(&mut self, run: &Run, outcome: Outcome) {
        let leap = run.reduction.steps() - run.kept;
        if leap > 0 {
            let state = self.state();
            let after = State {
                problem: state.problem.with(run.reduction.term()),
                via: Via::Leap(leap),
                step: state.step + leap,
                folds: Vec::new(),
                ..state.clone()
            };
            self.current = self.history.add(Some(self.current), after);
        }
        self.arrive(self.current);
        // The count is the top line's: that of the whole reduction, and not of this run alone.
        let stop = self.stop().map(|_| format!("the strategy stops after {}", counted(self.state().step, "step")));
        self.notice = Some(stop.unwrap_or_else(|| ending(&run.reduction, outcome, self.state().step)));
    }
}
