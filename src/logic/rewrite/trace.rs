//! A trace is a reduction as a list of steps, each a rule and a path. Every step is checked as it is added.

use super::{Redex, RedexName, Rules};
use crate::logic::syntax::Expr;

pub struct Trace {
    rules: Rules,
    steps: Vec<Redex>,
    end: Expr,
}

impl Trace {
    pub fn new(rules: Rules, start: Expr) -> Trace {
        Trace { rules, steps: Vec::new(), end: start }
    }

    /// Takes the step at a place, and returns the part that it contracted. If no rule matches there, this returns
    /// `None` and changes nothing.
    pub fn take(&mut self, place: &RedexName) -> Option<Expr> {
        let redex = self.rules.find(&self.end, place)?;
        let part = self.end.at(&redex.path)?.clone();
        self.end = redex.contract(&self.end);
        self.steps.push(redex);
        Some(part)
    }

    /// Follows a reduction that a search has found, as far as its steps can be taken.
    pub fn along(rules: Rules, start: &Expr, way: &[usize]) -> Trace {
        let mut trace = Trace::new(rules, start.clone());
        for number in way {
            let Some(redex) = rules.nth(&trace.end, *number) else { break };
            trace.end = redex.contract(&trace.end);
            trace.steps.push(redex);
        }
        trace
    }

    pub fn steps(&self) -> &[Redex] {
        &self.steps
    }

    pub fn end(&self) -> &Expr {
        &self.end
    }

    /// The steps, if they lead to `goal`.
    pub fn ending_at(self, goal: &Expr) -> Option<Vec<Redex>> {
        (self.end == *goal).then_some(self.steps)
    }
}
