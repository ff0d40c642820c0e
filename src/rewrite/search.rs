//! Whether one term reduces to another, or two to a third, under any rules. The answer is no only when every reduct
//! has been seen, and `None` if the fuel runs out first.

use super::Rules;
use crate::limit::deep;
use crate::syntax::Expr;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The sizes of the reducts that one search may make, added up.
const FUEL: usize = 1_000_000;
/// The same for following one strategy.
const STRATEGY_FUEL: usize = 100_000;

/// The reducts of a term, explored in the order of a cost.
struct Reducts {
    rules: Rules,
    seen: FxHashSet<Expr>,
    /// Each with the steps that led to it.
    found: Vec<(Expr, usize)>,
    /// The cost of each that is yet to be explored, and its place in `found`.
    pending: BinaryHeap<Reverse<(usize, usize)>>,
    work: usize,
}

impl Reducts {
    fn of(rules: Rules, term: &Expr) -> Reducts {
        let (seen, found) = (FxHashSet::from_iter([term.clone()]), vec![(term.clone(), 0)]);
        Reducts { rules, seen, found, pending: BinaryHeap::from([Reverse((0, 0))]), work: 0 }
    }

    /// Takes each step of the cheapest term. True if one gives a reduct that is wanted.
    fn advance(&mut self, is_wanted: impl Fn(&Expr) -> bool, cost: impl Fn(&Expr, usize) -> usize) -> bool {
        let Some(Reverse((_, place))) = self.pending.pop() else { return false };
        let ((term, steps), mut is_found) = (self.found[place].clone(), false);
        self.rules.each_step(&term, |reduct| {
            self.work = self.work.saturating_add(reduct.size());
            if self.is_out_of_fuel() {
                return false;
            }
            is_found = is_wanted(&reduct);
            if !is_found && self.seen.insert(reduct.clone()) {
                self.pending.push(Reverse((cost(&reduct, steps + 1), self.found.len())));
                self.found.push((reduct, steps + 1));
            }
            !is_found
        });
        is_found
    }

    fn is_out_of_fuel(&self) -> bool {
        self.work > FUEL
    }
}

/// The nodes of the outermost parts in which two expressions differ.
fn distance(a: &Expr, b: &Expr) -> usize {
    if a.fingerprint() == b.fingerprint() {
        0
    } else if a.form().matches(b.form()) {
        deep(|| a.children().iter().zip(b.children()).map(|(a, b)| distance(a, b)).sum())
    } else {
        a.size() + b.size()
    }
}

/// `from →⁺ to`
pub fn reaches(rules: Rules, from: &Expr, to: &Expr) -> Option<bool> {
    let search = |cost: &dyn Fn(&Expr, usize) -> usize| {
        let mut reducts = Reducts::of(rules, from);
        while !reducts.pending.is_empty() && !reducts.is_out_of_fuel() {
            if reducts.advance(|reduct| reduct == to, cost) {
                return Some(true);
            }
        }
        (!reducts.is_out_of_fuel()).then_some(false)
    };
    // Heading for the goal finds long paths, and breadth first finds short ones that start by leading away.
    search(&|reduct, steps| distance(reduct, to) + 4 * steps).or_else(|| search(&|_, steps| steps))
}

/// `from →* to`
pub fn reaches_or_is(rules: Rules, from: &Expr, to: &Expr) -> Option<bool> {
    if from == to { Some(true) } else { reaches(rules, from, to) }
}

/// By the outermost strategy. `None` if the fuel runs out.
pub fn normal_form(rules: Rules, term: &Expr) -> Option<Expr> {
    let (mut term, mut fuel) = (term.clone(), STRATEGY_FUEL);
    while let Some(redex) = rules.nth(&term, 0) {
        term = redex.contract(&term);
        fuel = fuel.checked_sub(term.size() + 50)?;
    }
    Some(term)
}

/// Whether the two have a common reduct.
pub fn joins(rules: Rules, a: &Expr, b: &Expr) -> Option<bool> {
    if a == b || normal_form(rules, a).is_some_and(|normal| Some(normal) == normal_form(rules, b)) {
        return Some(true);
    }
    let (mut one, mut other) = (Reducts::of(rules, a), Reducts::of(rules, b));
    while !(one.pending.is_empty() && other.pending.is_empty()) {
        if one.advance(|reduct| other.seen.contains(reduct), |_, steps| steps) {
            return Some(true);
        }
        if one.is_out_of_fuel() {
            return None;
        }
        std::mem::swap(&mut one, &mut other);
    }
    Some(false)
}
