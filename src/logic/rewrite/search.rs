//! These searches decide whether one term reduces to another, or two terms to a common third, under any set of rules.
//!
//! Each search has *fuel*, which is a limit on the total size of the reducts that it makes. A search answers `No` only
//! if it has seen every reduct. If the fuel runs out first, the answer is `Unknown`.

use super::{Outcome, Reduction, Rules, Strategy};
use crate::logic::syntax::Expr;
use crate::support::limit::with_stack_guard;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The usual fuel of one search, in nodes.
pub const FUEL: usize = 1_000_000;
/// The limits of [`normal_form`]. They allow few steps, so that a term which keeps growing is given up soon.
const QUICK_LIMITS: Limits = Limits { steps: 2_000, size: 100_000, work: 1_000_000 };
/// In the first search of [`find_reduction`], each step that led to a reduct adds this much to the reduct's cost.
const COST_PER_STEP: usize = 4;

/// The answer of a search.
#[derive(Clone, Debug, PartialEq)]
pub enum SearchOutcome<T> {
    Yes(T),
    No,
    /// The fuel ran out.
    Unknown,
}

impl<T> SearchOutcome<T> {
    /// Returns whether the search succeeded, or `None` if that is unknown.
    pub fn decision(&self) -> Option<bool> {
        match self {
            SearchOutcome::Yes(_) => Some(true),
            SearchOutcome::No => Some(false),
            SearchOutcome::Unknown => None,
        }
    }

    /// The answer as a word, for output.
    pub fn id(&self) -> &'static str {
        self.decision().map_or("unknown", |is_found| if is_found { "yes" } else { "no" })
    }

    pub fn map<U>(self, f: impl FnOnce(T) -> U) -> SearchOutcome<U> {
        match self {
            SearchOutcome::Yes(found) => SearchOutcome::Yes(f(found)),
            SearchOutcome::No => SearchOutcome::No,
            SearchOutcome::Unknown => SearchOutcome::Unknown,
        }
    }

    /// Runs another search if this one ran out of fuel.
    pub fn or_else(self, other: impl FnOnce() -> SearchOutcome<T>) -> SearchOutcome<T> {
        if let SearchOutcome::Unknown = self { other() } else { self }
    }
}

/// A reduction sequence. Each entry is the index of the redex that one step contracts, in the order of
/// [`Rules::nth_redex`].
pub type RedexChoices = Vec<usize>;

/// Returns the reduction that led to the term with the index `end`. `found_by` gives the term from which a term was
/// first reached, and the index of the redex that was contracted there.
pub(super) fn choices_from_start(end: usize, found_by: impl Fn(usize) -> Option<(usize, usize)>) -> RedexChoices {
    let back = std::iter::successors(found_by(end), |(from, _)| found_by(*from));
    let mut choices: RedexChoices = back.map(|(_, redex_index)| redex_index).collect();
    choices.reverse();
    choices
}

struct Reduct {
    term: Expr,
    /// How many steps led from the start to this reduct.
    steps: usize,
    /// The index of the reduct that first led to this one, and the index of the redex that was contracted in it.
    from: Option<(usize, usize)>,
}

/// The state of a best-first search through the reducts of a term.
struct Reducts {
    rules: Rules,
    /// The index of each reduct in `found`.
    seen: FxHashMap<Expr, usize>,
    found: Vec<Reduct>,
    /// The cost and the index in `found` of each reduct that is yet to be explored.
    pending: BinaryHeap<Reverse<(usize, usize)>>,
    /// The fuel that is left, or `None` once it has run out.
    fuel: Option<usize>,
}

impl Reducts {
    fn of(rules: Rules, term: &Expr, fuel: usize) -> Reducts {
        Reducts {
            rules,
            seen: FxHashMap::from_iter([(term.clone(), 0)]),
            found: vec![Reduct { term: term.clone(), steps: 0, from: None }],
            pending: BinaryHeap::from([Reverse((0, 0))]),
            fuel: Some(fuel),
        }
    }

    /// Makes each one-step reduct of the cheapest pending term. Stops at the first reduct that `is_wanted` accepts, and
    /// returns that reduct's index in `found`. `cost` is given a reduct and the number of steps that led to it.
    fn explore_cheapest(
        &mut self,
        is_wanted: impl Fn(&Expr) -> bool,
        cost: impl Fn(&Expr, usize) -> usize,
    ) -> Option<usize> {
        crate::support::work::unwind_if_stopped();
        let Reverse((_, index)) = self.pending.pop()?;
        let term = self.found[index].term.clone();
        let steps = self.found[index].steps + 1;
        let mut wanted_index = None;
        let mut redex_indexes = 0..;
        // The closure returns whether to go on to the next reduct.
        self.rules.for_each_reduct(&term, |reduct| {
            let from = redex_indexes.next().map(|redex_index| (index, redex_index));
            self.fuel = self.fuel.and_then(|fuel| fuel.checked_sub(reduct.size()));
            if self.fuel.is_none() {
                return false;
            }
            wanted_index = is_wanted(&reduct).then_some(self.found.len());
            // A wanted reduct is recorded even if it has been seen, because `t →⁺ t` must end at the starting term.
            if wanted_index.is_some() || !self.seen.contains_key(&reduct) {
                self.seen.entry(reduct.clone()).or_insert(self.found.len());
                self.pending.push(Reverse((cost(&reduct, steps), self.found.len())));
                self.found.push(Reduct { term: reduct, steps, from });
            }
            wanted_index.is_none()
        });
        wanted_index
    }

    /// Returns the reduction that led to the reduct at this index of `found`.
    fn reduction_to(&self, index: usize) -> RedexChoices {
        choices_from_start(index, |index| self.found[index].from)
    }

    /// Explores the reducts, cheapest first, until one of them is `to`.
    fn search(mut self, to: &Expr, cost: impl Fn(&Expr, usize) -> usize) -> SearchOutcome<RedexChoices> {
        while !self.pending.is_empty() && self.fuel.is_some() {
            if let Some(index) = self.explore_cheapest(|reduct| reduct == to, &cost) {
                return SearchOutcome::Yes(self.reduction_to(index));
            }
        }
        if self.fuel.is_some() { SearchOutcome::No } else { SearchOutcome::Unknown }
    }
}

/// The total size of the outermost parts in which two expressions differ.
pub fn distance(a: &Expr, b: &Expr) -> usize {
    if a.fingerprint() == b.fingerprint() {
        0
    } else if a.form().eq_ignoring_names(b.form()) {
        with_stack_guard(|| a.children().iter().zip(b.children()).map(|(a, b)| distance(a, b)).sum())
    } else {
        a.size() + b.size()
    }
}

/// Searches breadth first for a reduction `from →⁺ to`.
pub fn shortest_reduction(rules: Rules, from: &Expr, to: &Expr, fuel: usize) -> SearchOutcome<RedexChoices> {
    Reducts::of(rules, from, fuel).search(to, |_, steps| steps)
}

/// Searches for a reduction `from →⁺ to`. The first search prefers the reducts that differ least from `to`, and so can
/// find long reductions. If it runs out of fuel, a breadth-first search follows. The second search finds the short
/// reductions whose first steps make the term less like `to`.
pub fn find_reduction(rules: Rules, from: &Expr, to: &Expr, fuel: usize) -> SearchOutcome<RedexChoices> {
    let guided =
        Reducts::of(rules, from, fuel).search(to, |reduct, steps| distance(reduct, to) + COST_PER_STEP * steps);
    guided.or_else(|| shortest_reduction(rules, from, to, fuel))
}

/// Whether `from →⁺ to`. Returns `None` if the fuel runs out.
pub fn reaches(rules: Rules, from: &Expr, to: &Expr) -> Option<bool> {
    find_reduction(rules, from, to, FUEL).decision()
}

/// Whether `from →* to`. Returns `None` if the fuel runs out.
pub fn reaches_or_is(rules: Rules, from: &Expr, to: &Expr) -> Option<bool> {
    if from == to { Some(true) } else { reaches(rules, from, to) }
}

/// The limits on a reduction to a normal form.
pub struct Limits {
    pub steps: u64,
    /// The most nodes that a reduct may have.
    pub size: usize,
    /// The most nodes that the steps may make or visit in all.
    pub work: u64,
}

/// Reduces a term by the outermost strategy, and returns its normal form and the number of steps. Returns `None` if the
/// reduction has a cycle or passes a limit.
pub fn normal_form_within(rules: Rules, term: &Expr, Limits { steps, size, work }: Limits) -> Option<(Expr, u64)> {
    let mut reduction =
        Reduction::new(rules, term.clone(), Strategy::Outermost, steps).within(size).with_work_limit(work);
    (reduction.finish() == Outcome::Normal).then(|| (reduction.term(), reduction.steps()))
}

/// Returns the normal form of a term, if a short reduction leads to it.
pub fn normal_form(rules: Rules, term: &Expr) -> Option<Expr> {
    // Many of the terms that `verify` tries are normal, and starting a reduction would cost more than this test.
    if rules.redex_count(term) == 0 {
        return Some(term.clone());
    }
    normal_form_within(rules, term, QUICK_LIMITS).map(|(normal, _)| normal)
}

/// Searches breadth first for a reduction from each of two terms to a common reduct.
pub fn common_reduct(rules: Rules, a: &Expr, b: &Expr, fuel: usize) -> SearchOutcome<[RedexChoices; 2]> {
    if a == b {
        return SearchOutcome::Yes([RedexChoices::new(), RedexChoices::new()]);
    }
    // The two searches take turns. `one` is the search whose turn it is.
    let [mut one, mut other] = [a, b].map(|term| Reducts::of(rules, term, fuel));
    let mut is_swapped = false;
    while !(one.pending.is_empty() && other.pending.is_empty()) {
        if let Some(index) = one.explore_cheapest(|reduct| other.seen.contains_key(reduct), |_, steps| steps) {
            let choices = one.reduction_to(index);
            let other_choices = other.reduction_to(other.seen[&one.found[index].term]);
            return SearchOutcome::Yes(if is_swapped { [other_choices, choices] } else { [choices, other_choices] });
        }
        if one.fuel.is_none() {
            return SearchOutcome::Unknown;
        }
        (one, other, is_swapped) = (other, one, !is_swapped);
    }
    SearchOutcome::No
}

/// Whether two terms have a common reduct. Returns `None` if the fuel runs out. Terms with different normal forms are
/// still searched for a common reduct, so this function can test confluence.
pub fn are_joinable(rules: Rules, a: &Expr, b: &Expr) -> Option<bool> {
    if a == b || normal_form(rules, a).is_some_and(|normal| Some(normal) == normal_form(rules, b)) {
        return Some(true);
    }
    common_reduct(rules, a, b, FUEL).decision()
}
