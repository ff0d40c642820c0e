//! A trace is a reduction as a list of steps. Each step is a rule and the path of the part that the rule contracts, and
//! is checked as it is added.

use super::{Redex, RedexName, Rules};
use crate::logic::syntax::{Expr, Path};

pub struct Trace {
    rules: Rules,
    steps: Vec<Redex>,
    /// The term after the last step.
    end: Expr,
}

impl Trace {
    pub fn new(rules: Rules, start: Expr) -> Trace {
        Trace { rules, steps: Vec::new(), end: start }
    }

    /// Contracts the redex that `name` picks out by its path and, optionally, its rule. Returns that subexpression as
    /// it was before the step. If the term has no such redex, this returns `None` and changes nothing.
    pub fn take(&mut self, name: &RedexName) -> Option<Expr> {
        let redex = self.rules.find(&self.end, name)?;
        let part = self.end.at(&redex.path)?.clone();
        self.end = redex.contract(&self.end);
        self.steps.push(redex);
        Some(part)
    }

    /// Replays a reduction from `start`. `choices` has the index of the redex to contract at each step, in the order of
    /// [`Rules::nth_redex`]. The trace ends early at an index that has no redex.
    pub fn along(rules: Rules, start: &Expr, choices: &[usize]) -> Trace {
        let mut trace = Trace::new(rules, start.clone());
        for redex_index in choices {
            let Some(redex) = rules.nth_redex(&trace.end, *redex_index) else { break };
            trace.end = redex.contract(&trace.end);
            trace.steps.push(redex);
        }
        trace
    }

    /// Contracts the redex at each path in turn. Returns `None` unless each path has a redex and the steps lead from
    /// `start` to `goal`.
    pub fn between(rules: Rules, start: &Expr, goal: &Expr, paths: Vec<Path>) -> Option<Trace> {
        let mut trace = Trace::new(rules, start.clone());
        let is_replayed = paths.into_iter().all(|path| trace.take(&path.into()).is_some());
        (is_replayed && trace.end == *goal).then_some(trace)
    }

    pub fn steps(&self) -> &[Redex] {
        &self.steps
    }

    pub fn end(&self) -> &Expr {
        &self.end
    }

    /// Returns the steps if they lead to `goal`.
    pub fn ending_at(self, goal: &Expr) -> Option<Vec<Redex>> {
        (self.end == *goal).then_some(self.steps)
    }
}
