//! All the steps of many related terms. Reducts of one term are mostly the same parts in new company,
//! so equal parts are made one node, and the steps inside each are worked out once.

use super::{Rule, Rules};
use crate::logic::syntax::Expr;
use crate::support::limit::{NODES, shallow_or_deep};
use rustc_hash::{FxHashMap, FxHashSet};

/// A rule, and the whole part after its step.
type Step = (&'static Rule, Expr);

pub struct Steps {
    rules: Rules,
    parts: FxHashSet<Expr>,
    inside: FxHashMap<Expr, Vec<Step>>,
    /// How many new nodes have been made, and how many may be.
    work: u64,
    allowed: u64,
}

impl Steps {
    pub fn new(rules: Rules, allowed: u64) -> Steps {
        Steps { rules, parts: FxHashSet::default(), inside: FxHashMap::default(), work: 0, allowed }
    }

    /// In the order of the redexes. `None` past the allowance, or if a reduct is past the size limit.
    pub fn of(&mut self, expr: &Expr) -> Option<Vec<Step>> {
        let mut steps = Vec::with_capacity(self.rules.count_new(expr, &mut self.work).min(64));
        steps.extend(
            self.rules.matching(expr).take(self.rules.at_root(expr)).map(|redex| (redex.rule, redex.contractum(expr))),
        );
        // The contractum's own new nodes are work too.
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
