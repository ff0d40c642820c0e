//! Whether one term reduces to another, or two to a third, under any rules. The answer is no only when every reduct
//! has been seen.

use super::Rules;
use crate::logic::syntax::Expr;
use crate::support::limit::deep;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The sizes of the reducts that one search may make, added up.
pub const FUEL: usize = 1_000_000;
/// The same for following one strategy.
const STRATEGY_FUEL: usize = 100_000;

/// What a search came to.
#[derive(Clone, Debug, PartialEq)]
pub enum Found<T> {
    Yes(T),
    No,
    /// The fuel ran out.
    Unknown,
}

impl<T> Found<T> {
    pub fn decision(&self) -> Option<bool> {
        match self {
            Found::Yes(_) => Some(true),
            Found::No => Some(false),
            Found::Unknown => None,
        }
    }

    pub fn id(&self) -> &'static str {
        self.decision().map_or("unknown", |is_found| if is_found { "yes" } else { "no" })
    }

    pub fn map<U>(self, f: impl FnOnce(T) -> U) -> Found<U> {
        match self {
            Found::Yes(found) => Found::Yes(f(found)),
            Found::No => Found::No,
            Found::Unknown => Found::Unknown,
        }
    }

    /// The answer of another search, if this one has none.
    pub fn or_else(self, other: impl FnOnce() -> Found<T>) -> Found<T> {
        if let Found::Unknown = self { other() } else { self }
    }
}

/// A reduction, as the number of the redex that each step takes.
pub type Way = Vec<usize>;

struct Reduct {
    term: Expr,
    steps: usize,
    /// The reduct that first led to it, and the number of that redex.
    from: Option<(usize, usize)>,
}

/// The reducts of a term, explored in the order of a cost.
struct Reducts {
    rules: Rules,
    /// The place of each in `found`.
    seen: FxHashMap<Expr, usize>,
    found: Vec<Reduct>,
    /// The cost of each that is yet to be explored, and its place in `found`.
    pending: BinaryHeap<Reverse<(usize, usize)>>,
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

    /// Takes each step of the cheapest term, up to one that gives a reduct that is wanted. Gives that reduct's place.
    fn advance(&mut self, is_wanted: impl Fn(&Expr) -> bool, cost: impl Fn(&Expr, usize) -> usize) -> Option<usize> {
        crate::support::work::check();
        let Reverse((_, place)) = self.pending.pop()?;
        let term = self.found[place].term.clone();
        let steps = self.found[place].steps + 1;
        let mut wanted = None;
        let mut numbers = 0..;
        self.rules.each_step(&term, |reduct| {
            let from = numbers.next().map(|number| (place, number));
            self.fuel = self.fuel.and_then(|fuel| fuel.checked_sub(reduct.size()));
            if self.fuel.is_none() {
                return false;
            }
            wanted = is_wanted(&reduct).then_some(self.found.len());
            if wanted.is_some() || !self.seen.contains_key(&reduct) {
                self.seen.entry(reduct.clone()).or_insert(self.found.len());
                self.pending.push(Reverse((cost(&reduct, steps), self.found.len())));
                self.found.push(Reduct { term: reduct, steps, from });
            }
            wanted.is_none()
        });
        wanted
    }

    fn way_to(&self, place: usize) -> Way {
        let back = std::iter::successors(self.found[place].from, |(from, _)| self.found[*from].from);
        let mut way: Way = back.map(|(_, number)| number).collect();
        way.reverse();
        way
    }

    fn search(mut self, to: &Expr, cost: impl Fn(&Expr, usize) -> usize) -> Found<Way> {
        while !self.pending.is_empty() && self.fuel.is_some() {
            if let Some(place) = self.advance(|reduct| reduct == to, &cost) {
                return Found::Yes(self.way_to(place));
            }
        }
        if self.fuel.is_some() { Found::No } else { Found::Unknown }
    }
}

/// The nodes of the outermost parts in which two expressions differ.
pub fn distance(a: &Expr, b: &Expr) -> usize {
    if a.fingerprint() == b.fingerprint() {
        0
    } else if a.form().matches(b.form()) {
        deep(|| a.children().iter().zip(b.children()).map(|(a, b)| distance(a, b)).sum())
    } else {
        a.size() + b.size()
    }
}

/// `from →⁺ to`, breadth first.
pub fn shortest_way(rules: Rules, from: &Expr, to: &Expr, fuel: usize) -> Found<Way> {
    Reducts::of(rules, from, fuel).search(to, |_, steps| steps)
}

/// `from →⁺ to`. Heading for the goal finds long ways, and breadth first finds short ones that start by leading away.
pub fn way(rules: Rules, from: &Expr, to: &Expr, fuel: usize) -> Found<Way> {
    let heading = Reducts::of(rules, from, fuel).search(to, |reduct, steps| distance(reduct, to) + 4 * steps);
    heading.or_else(|| shortest_way(rules, from, to, fuel))
}

/// `from →⁺ to`
pub fn reaches(rules: Rules, from: &Expr, to: &Expr) -> Option<bool> {
    way(rules, from, to, FUEL).decision()
}

/// `from →* to`
pub fn reaches_or_is(rules: Rules, from: &Expr, to: &Expr) -> Option<bool> {
    if from == to { Some(true) } else { reaches(rules, from, to) }
}

/// By the outermost strategy. `None` if the fuel runs out.
pub fn normal_form(rules: Rules, term: &Expr) -> Option<Expr> {
    let mut term = term.clone();
    let mut fuel = STRATEGY_FUEL;
    while let Some(redex) = rules.nth(&term, 0) {
        term = redex.contract(&term);
        fuel = fuel.checked_sub(term.size() + 50)?;
    }
    Some(term)
}

/// The ways from each of two terms to a common reduct, breadth first.
pub fn meeting(rules: Rules, a: &Expr, b: &Expr, fuel: usize) -> Found<[Way; 2]> {
    if a == b {
        return Found::Yes([Way::new(), Way::new()]);
    }
    let [mut one, mut other] = [a, b].map(|term| Reducts::of(rules, term, fuel));
    let mut is_swapped = false;
    while !(one.pending.is_empty() && other.pending.is_empty()) {
        if let Some(place) = one.advance(|reduct| other.seen.contains_key(reduct), |_, steps| steps) {
            let own = one.way_to(place);
            let theirs = other.way_to(other.seen[&one.found[place].term]);
            return Found::Yes(if is_swapped { [theirs, own] } else { [own, theirs] });
        }
        if one.fuel.is_none() {
            return Found::Unknown;
        }
        (one, other, is_swapped) = (other, one, !is_swapped);
    }
    Found::No
}

/// Whether the two have a common reduct.
pub fn joins(rules: Rules, a: &Expr, b: &Expr) -> Option<bool> {
    if a == b || normal_form(rules, a).is_some_and(|normal| Some(normal) == normal_form(rules, b)) {
        return Some(true);
    }
    meeting(rules, a, b, FUEL).decision()
}
