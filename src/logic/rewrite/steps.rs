//! A reduction graph needs all the steps of many related terms. The reducts of one term mostly consist of the same
//! parts, so equal parts are made one node, and the steps inside each part are worked out once.

use super::{Rule, Rules};
use crate::logic::syntax::Expr;
use crate::support::limit::{NODES, shallow_or_deep};
use rustc_hash::{FxHashMap, FxHashSet};

/// A rule, and the whole part after its step.
type Step = (&'static Rule, Expr);

pub struct StepCache {
    rules: Rules,
    parts: FxHashSet<Expr>,
    inside: FxHashMap<Expr, Vec<Step>>,
    /// How many new nodes have been made. The count may not exceed `allowed`.
    work: u64,
    allowed: u64,
}

impl StepCache {
    pub fn new(rules: Rules, allowed: u64) -> StepCache {
        StepCache { rules, parts: FxHashSet::default(), inside: FxHashMap::default(), work: 0, allowed }
    }

    /// The steps of an expression, in the order of its redexes. Returns `None` past the allowance of work, or if a
    /// reduct is past the size limit.
    pub fn of(&mut self, expr: &Expr) -> Option<Vec<Step>> {
        let mut steps = Vec::with_capacity(self.rules.count_new(expr, &mut self.work).min(64));
        steps.extend(
            self.rules.matching(expr).take(self.rules.at_root(expr)).map(|redex| (redex.rule, redex.contractum(expr))),
        );
        // The new nodes of each contractum count as work too.
        for (_, contractum) in &steps {
            self.rules.count_new(contractum, &mut self.work);
        }
        for (i, child) in expr.children().iter().enumerate() {
            if self.rules.count(child) == 0 {
                continue;
            }
            let outside = |(rule, reduct): &Step| (*rule, expr.with_child(i, reduct));
            if let Some(inner) = self.inside.get(child) {
                steps.extend(inner.iter().map(outside));
                continue;
            }
            let mut inner = shallow_or_deep(child.size(), || self.of(child))?;
            inner.iter_mut().for_each(|(_, reduct)| self.share(reduct));
            steps.extend(inner.iter().map(outside));
            self.inside.insert(child.clone(), inner);
        }
        self.work += steps.len() as u64;
        (self.work <= self.allowed && steps.iter().all(|(_, reduct)| reduct.size() <= NODES)).then_some(steps)
    }

    fn share(&mut self, part: &mut Expr) {
        match self.parts.get(part) {
            Some(known) => *part = known.clone(),
            None => drop(self.parts.insert(part.clone())),
        }
    }
}
