//! This file lists all the steps of a term, for the reduction graph.
//!
//! The terms of one graph have most of their parts in common. So equal parts share one allocation, and the steps inside
//! each part are computed once and cached.

use super::{Rule, Rules};
use crate::logic::syntax::Expr;
use crate::support::limit::{NODES, with_stack_guard_if_large};
use rustc_hash::{FxHashMap, FxHashSet};

/// The rule of a step, and the reduct of the whole expression in which the step was taken.
type Step = (&'static Rule, Expr);

pub struct StepCache {
    rules: Rules,
    /// The interned reducts of the parts.
    parts: FxHashSet<Expr>,
    /// The steps of each part that has been visited.
    steps_of_part: FxHashMap<Expr, Vec<Step>>,
    /// How many new nodes have been made. The count may not exceed `work_limit`.
    work: u64,
    work_limit: u64,
}

impl StepCache {
    pub fn new(rules: Rules, work_limit: u64) -> StepCache {
        StepCache { rules, parts: FxHashSet::default(), steps_of_part: FxHashMap::default(), work: 0, work_limit }
    }

    /// Lists the steps of an expression, in the order of its redexes. Returns `None` once `work` exceeds its limit, or
    /// if a reduct has more than [`NODES`] nodes.
    pub fn steps_of(&mut self, expr: &Expr) -> Option<Vec<Step>> {
        // Counting the redexes adds to `work` the nodes that are new, which are those that have no cached count.
        let redex_count = self.rules.count_charging_work(expr, &mut self.work);
        let mut steps = Vec::with_capacity(redex_count.min(64));
        // The `take` ends the search at the root as soon as all the redexes there have been found.
        steps.extend(
            self.rules
                .redexes_at_root(expr)
                .take(self.rules.count_at_root(expr))
                .map(|redex| (redex.rule, redex.contractum(expr))),
        );
        // Counting the redexes of a contractum adds its new nodes to `work`. The count itself is not needed here.
        for (_, contractum) in &steps {
            self.rules.count_charging_work(contractum, &mut self.work);
        }
        for (i, child) in expr.children().iter().enumerate() {
            if self.rules.redex_count(child) == 0 {
                continue;
            }
            let in_whole = |(rule, reduct): &Step| (*rule, expr.with_child(i, reduct));
            if let Some(inner) = self.steps_of_part.get(child) {
                steps.extend(inner.iter().map(in_whole));
                continue;
            }
            let mut inner = with_stack_guard_if_large(child.size(), || self.steps_of(child))?;
            inner.iter_mut().for_each(|(_, reduct)| self.intern(reduct));
            steps.extend(inner.iter().map(in_whole));
            self.steps_of_part.insert(child.clone(), inner);
        }
        self.work += steps.len() as u64;
        (self.work <= self.work_limit && steps.iter().all(|(_, reduct)| reduct.size() <= NODES)).then_some(steps)
    }

    /// Replaces a part by its interned copy. A part that is new becomes the interned copy.
    fn intern(&mut self, part: &mut Expr) {
        match self.parts.get(part) {
            Some(known) => *part = known.clone(),
            None => drop(self.parts.insert(part.clone())),
        }
    }
}
