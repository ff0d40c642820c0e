//! A user's question: does this term reduce to that one, and do the two meet? Each yes comes with its steps.
//!
//! A plain search says no only of a term with few reducts. So it is joined by what is known of a calculus: confluence,
//! and for the λ-calculi standardisation.

use super::standard::{self, Search};
use crate::logic::calculus::{Calculus, LAMBDA};
use crate::logic::rewrite::search::{self, Found, Way};
use crate::logic::rewrite::{Outcome, Reduction, Rules, Strategy, Trace};
use crate::logic::syntax::Expr;

/// The share of the fuel that goes first to a search for the shortest way.
const SHORT_SHARE: usize = 20;

#[derive(Clone, Copy)]
pub struct Question {
    pub calculus: &'static Calculus,
    /// Those of the calculus, or some of them.
    pub rules: Rules,
    /// About how many nodes each of its searches may make.
    pub fuel: usize,
}

impl Question {
    pub fn new(calculus: &'static Calculus, rules: Rules) -> Question {
        Question { calculus, rules, fuel: 5 * search::FUEL }
    }

    fn is_confluent(self) -> bool {
        self.calculus.is_confluent() && self.rules.is(self.calculus.rules())
    }

    /// The normal form by the outermost strategy, and the number of steps. `None` if that does not end within the fuel.
    pub fn normal_form(self, term: &Expr) -> Option<(Expr, u64)> {
        let reduction = Reduction::new(self.rules, term.clone(), Strategy::Outermost, self.fuel as u64);
        let mut reduction = reduction.within(self.fuel).spending(self.fuel as u64);
        (reduction.finish() == Outcome::Normal).then(|| (reduction.term(), reduction.steps()))
    }

    /// The way to a normal form, unless its terms together are too large to be taken one by one.
    fn outermost_way(self, start: &Expr, steps: u64) -> Option<Way> {
        let mut term = start.clone();
        let mut fuel = self.fuel;
        for _ in 0..steps {
            let redex = self.rules.nth(&term, 0)?;
            fuel = fuel.checked_sub(redex.path.len() + 1)?;
            term = redex.contract(&term);
        }
        Some(vec![0; steps as usize])
    }

    /// `from →* to`, or with `is_strict`, `from →⁺ to`.
    pub fn reaches(self, from: &Expr, to: &Expr, is_strict: bool) -> Found<Trace> {
        let along = |way: Way| Trace::along(self.rules, from, &way);
        if from == to && !is_strict {
            return Found::Yes(along(Way::new()));
        }
        let short = search::shortest_way(self.rules, from, to, self.fuel / SHORT_SHARE);
        let found = short.or_else(|| self.by_normal_forms(from, to)).map(along);
        found
            .or_else(|| self.by_standardisation(from, to))
            .or_else(|| search::way(self.rules, from, to, self.fuel).map(along))
    }

    fn by_normal_forms(self, from: &Expr, to: &Expr) -> Found<Way> {
        let Some((normal, steps)) = self.normal_form(from) else { return Found::Unknown };
        if normal == *to && steps > 0 {
            return self.outermost_way(from, steps).map_or(Found::Unknown, Found::Yes);
        }
        let is_apart = self.is_confluent() && self.normal_form(to).is_some_and(|(theirs, _)| theirs != normal);
        if is_apart { Found::No } else { Found::Unknown }
    }

    fn by_standardisation(self, from: &Expr, to: &Expr) -> Found<Trace> {
        if !self.is_confluent() || !self.calculus.is_kin_of(&LAMBDA) || from == to {
            return Found::Unknown;
        }
        match standard::search_within(from, to, self.fuel) {
            Search::Found(paths) => {
                let mut trace = Trace::new(self.rules, from.clone());
                let is_replayed = paths.into_iter().all(|path| trace.take(&path.into()).is_some()) && trace.end() == to;
                if is_replayed { Found::Yes(trace) } else { Found::Unknown }
            }
            Search::Exhausted => Found::No,
            Search::OutOfFuel => Found::Unknown,
        }
    }

    /// The steps from each of the two to a common reduct.
    pub fn joins(self, a: &Expr, b: &Expr) -> Found<[Trace; 2]> {
        let at_normal_forms = || match [a, b].map(|term| self.normal_form(term)) {
            [Some((one, own)), Some((other, theirs))] if one == other => {
                let ways = self.outermost_way(a, own).zip(self.outermost_way(b, theirs));
                ways.map_or(Found::Unknown, |ways| Found::Yes(ways.into()))
            }
            [Some(_), Some(_)] if self.is_confluent() => Found::No,
            _ => Found::Unknown,
        };
        let meeting = |fuel: usize| search::meeting(self.rules, a, b, fuel);
        let ways = meeting(self.fuel / SHORT_SHARE).or_else(at_normal_forms).or_else(|| meeting(self.fuel));
        ways.map(|[own, theirs]| [Trace::along(self.rules, a, &own), Trace::along(self.rules, b, &theirs)])
    }
}
