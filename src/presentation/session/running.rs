//! Carries out a *run*, which is many steps of the current strategy taken by one command, such as `normalise` or
//! `run 50`.
//!
//! The first steps of a run are *kept*: each gets a state of its own in the history, so the user can undo it. To save
//! memory, the remaining steps are recorded as a single *leap* to the last term.
//!
//! A session file refers to states by number, so a replayed `normalise` must always keep the same steps and end on the
//! same term. A run that the user starts may differ in two ways: it stops keeping steps when they take much memory, and
//! its leap may use a faster method that notices a cycle at a later step. In either case the run is logged as
//! `keeping N …`, which replays exactly.

use super::{Arrival, CommandError, Run, RunLength, Session, State};
use crate::logic::notation::{find_rule, outcome_text};
use crate::logic::rewrite::{FREEZING_THRESHOLD, MAX_STEPS, Outcome, Reduction};
use crate::logic::syntax::Expr;
use crate::support::limit::NODES;
use crate::support::source::text::count_with_noun;
use crate::support::work::{self, Progress};

/// A run keeps at most this many steps in the history. The rest of the run becomes one leap.
const MOST_STEPS_KEPT: u64 = 2000;
/// A run also stops keeping its steps at the first redex that lies this deep.
const DEEPEST_REDEX_KEPT: usize = 1000;
/// A run lets any term grow to this many nodes.
const LARGEST_GROWN: usize = 1_000_000;
/// The kept steps of a run may together allocate this many times as many nodes as the run lets its term have.
const NEW_NODES_PER_ALLOWED_NODE: u64 = 3;

/// How many nodes a run lets a term grow to. A term that is large already may double, so that a second run can go on
/// where the first one stopped.
pub fn most_nodes_of_run(term: &Expr) -> usize {
    LARGEST_GROWN.max(2 * term.size())
}

/// Returns the message that says why a reduction ended at this step.
pub fn ending_message(reduction: &Reduction, outcome: Outcome, step: u64) -> String {
    match reduction.exceeded_size_limit() {
        Some(nodes) => format!("limit: the term keeps growing, and would pass {nodes} nodes after step {step}"),
        None => outcome_text(outcome, step),
    }
}

struct RunInProgress {
    reduction: Reduction,
    /// The number of steps that have a state of their own in the history.
    kept_count: u64,
    /// The history keeps at most this many steps.
    most_kept: u64,
    /// Whether the leap may use the faster method, *freezing*, which replaces bound variables by constants.
    may_freeze: bool,
    /// The run stops after this many steps.
    step_limit: Option<u64>,
    /// The run stops before the next step of the rule with this id.
    until_rule: Option<&'static str>,
}

impl RunInProgress {
    /// Whether every step so far has been kept.
    fn is_keeping(&self) -> bool {
        self.kept_count == self.reduction.steps()
    }

    /// Takes one step. If the run is over, this returns its outcome.
    fn advance(&mut self, session: &mut Session) -> Option<Outcome> {
        let taken_count = self.reduction.steps();
        let is_at_wanted_rule = taken_count > 0
            && self.until_rule.is_some()
            && self.reduction.next_rule().map(|rule| rule.id) == self.until_rule;
        if self.reduction.outcome().is_some() || self.step_limit == Some(taken_count) || is_at_wanted_rule {
            return self.reduction.outcome().or(Some(Outcome::Stopped));
        }
        let redex_to_keep = if self.is_keeping() && taken_count < self.most_kept {
            self.reduction.next_redex().filter(|redex| redex.path.len() < DEEPEST_REDEX_KEPT)
        } else {
            None
        };
        let starts_the_leap = self.is_keeping() && redex_to_keep.is_none();
        if starts_the_leap && self.may_freeze {
            self.reduction.start_freezing(FREEZING_THRESHOLD);
        }
        if self.reduction.step()
            && let Some(redex) = redex_to_keep
            && let Ok(child) = session.history.child_for(session.current, &redex, |_| self.reduction.term())
        {
            self.kept_count += 1;
            session.history.visit(child);
            session.current = child;
            // The history notices a repeated term at once. `Reduction` detects cycles too, but only some steps later.
            return session.history.ancestor_with_same_term(child).map(|_| Outcome::Cycle);
        }
        None
    }

    /// Records the steps that were not kept as one leap, and tells the user why the run ended.
    fn finish(&self, session: &mut Session, outcome: Outcome) {
        let leap_length = self.reduction.steps() - self.kept_count;
        if leap_length > 0 {
            let state = session.state();
            let after = State {
                problem: state.problem.with_reduct(self.reduction.term()),
                arrival: Arrival::Leap(leap_length),
                step: state.step + leap_length,
                folds: Vec::new(),
                ..state.clone()
            };
            session.current = session.history.add(Some(session.current), after);
        }
        session.arrive_at(session.current);
        // The message counts the steps since the reduction began, and not only those of this run, so that it agrees
        // with the count at the top of the screen.
        let stop = session
            .why_strategy_stops()
            .map(|_| format!("the strategy stops after {}", count_with_noun(session.state().step, "step")));
        session.notice = Some(stop.unwrap_or_else(|| ending_message(&self.reduction, outcome, session.state().step)));
    }
}

impl Session {
    /// Runs the strategy, and returns the run to log. If the user stops the run, the steps taken by then remain, and
    /// the returned run takes exactly those steps.
    pub(super) fn run(&mut self, run: &Run) -> Result<Run, CommandError> {
        // A run is refused if there is no step to take.
        self.redex()?;
        let calculus = self.state().calculus;
        let (step_limit, until_rule) = match &run.length {
            RunLength::ToNormalForm => (None, None),
            RunLength::Steps(steps) => (Some(*steps), None),
            RunLength::Until(rule) => (None, Some(find_rule(calculus, rule).map_err(CommandError::unknown)?.id)),
        };
        let most_nodes = if run.is_unbounded { NODES } else { most_nodes_of_run(self.term()) };
        let is_replayed = work::must_run_to_end();
        let mut progress = RunInProgress {
            reduction: Reduction::new(self.rules(), self.term().clone(), self.strategy(), MAX_STEPS).within(most_nodes),
            kept_count: 0,
            most_kept: run.keeping.unwrap_or(u64::MAX).min(MOST_STEPS_KEPT),
            may_freeze: run.keeping.is_some() || !is_replayed,
            step_limit,
            until_rule,
        };
        let first_step_number = self.state().step;
        let mut logged = run.clone();
        let outcome = loop {
            if let Some(outcome) = progress.advance(self) {
                break outcome;
            }
            // Each step may copy the term, so the history can grow large although no single term does.
            let is_history_full = progress.reduction.nodes_made() > NEW_NODES_PER_ALLOWED_NODE * most_nodes as u64;
            if is_history_full && progress.is_keeping() && !is_replayed {
                progress.most_kept = progress.kept_count;
                logged.keeping = Some(progress.kept_count);
            }
            // `report` shows the progress, and returns false if the user has asked to stop.
            if !work::report(Progress::Step(first_step_number + progress.reduction.steps())) {
                logged.length = RunLength::Steps(progress.reduction.steps());
                break progress.reduction.outcome().unwrap_or(Outcome::Stopped);
            }
        };
        if progress.reduction.has_frozen() {
            logged.keeping = Some(progress.kept_count);
        }
        progress.finish(self, outcome);
        Ok(logged)
    }
}
