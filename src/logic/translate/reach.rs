//! This file decides whether one term reduces to another, and whether two terms have a common reduct. Each positive
//! answer comes with its steps.
//!
//! The searches of `rewrite::search` know only the rules, so they can answer no only after visiting every reduct. A
//! `Reachability` runs those searches, and also uses what is known of the calculus: confluence, and for the λ-calculi
//! standardisation.

use super::standard;
use crate::logic::calculus::{Calculus, LAMBDA};
use crate::logic::rewrite::search::{self, Limits, RedexChoices, SearchOutcome};
use crate::logic::rewrite::{Rules, Trace};
use crate::logic::syntax::Expr;

/// The first search looks for the shortest reduction. It gets only the fuel divided by this number.
const SHORTEST_SEARCH_DIVISOR: usize = 20;

/// The settings for a search among the reducts of terms.
#[derive(Clone, Copy)]
pub struct Reachability {
    pub calculus: &'static Calculus,
    /// The rules whose steps count: all the rules of the calculus, or some of them.
    pub rules: Rules,
    /// Roughly how many nodes of syntax trees each search may make.
    pub fuel: usize,
}

/// Decides by a short search whether two terms have a common reduct under all the rules of a calculus.
pub fn have_common_reduct(calculus: &'static Calculus, a: &Expr, b: &Expr) -> Option<bool> {
    Reachability { calculus, rules: calculus.rules(), fuel: search::FUEL }.common_reduct(a, b).decision()
}

impl Reachability {
    pub fn new(calculus: &'static Calculus, rules: Rules) -> Reachability {
        Reachability { calculus, rules, fuel: 5 * search::FUEL }
    }

    /// Whether the rules are known to be confluent. That is never assumed of a subset of a calculus's rules.
    fn is_confluent(self) -> bool {
        self.calculus.is_confluent() && self.rules.is(self.calculus.rules())
    }

    /// Normalises by the outermost strategy. Returns the normal form and the number of steps, or `None` if the fuel
    /// runs out.
    pub fn normal_form(self, term: &Expr) -> Option<(Expr, u64)> {
        let limits = Limits { steps: self.fuel as u64, size: self.fuel, work: self.fuel as u64 };
        search::normal_form_within(self.rules, term, limits)
    }

    /// Returns the reduction that contracts the outermost redex `step_count` times, or `None` if replaying it would
    /// exceed the fuel.
    fn outermost_reduction(self, start: &Expr, step_count: u64) -> Option<RedexChoices> {
        let mut term = start.clone();
        let mut fuel = self.fuel;
        for _ in 0..step_count {
            let redex = self.rules.nth_redex(&term, 0)?;
            // A step costs one for each node above the redex, and one for the redex itself.
            fuel = fuel.checked_sub(redex.path.len() + 1)?;
            term = redex.contract(&term);
        }
        // A reduction lists the index of the redex that each step contracts. The outermost redex has the index 0.
        Some(vec![0; step_count as usize])
    }

    /// Searches for the steps of `from →* to`. With `is_strict` there must be at least one step.
    pub fn reaches(self, from: &Expr, to: &Expr, is_strict: bool) -> SearchOutcome<Trace> {
        let along = |choices: RedexChoices| Trace::along(self.rules, from, &choices);
        if from == to && !is_strict {
            return SearchOutcome::Yes(along(RedexChoices::new()));
        }
        let shortest = search::shortest_reduction(self.rules, from, to, self.fuel / SHORTEST_SEARCH_DIVISOR);
        // `or_else` runs the next search only if the outcome so far is `Unknown`. A `No` is final.
        let found = shortest.or_else(|| self.by_normal_forms(from, to)).map(along);
        found
            .or_else(|| self.by_standardisation(from, to))
            .or_else(|| search::find_reduction(self.rules, from, to, self.fuel).map(along))
    }

    /// Answers yes if `to` is the normal form of `from`, and no if the rules are confluent and the normal forms differ.
    fn by_normal_forms(self, from: &Expr, to: &Expr) -> SearchOutcome<RedexChoices> {
        let Some((normal, step_count)) = self.normal_form(from) else { return SearchOutcome::Unknown };
        if normal == *to && step_count > 0 {
            return self.outermost_reduction(from, step_count).map_or(SearchOutcome::Unknown, SearchOutcome::Yes);
        }
        let normal_forms_differ = self.is_confluent() && self.normal_form(to).is_some_and(|(other, _)| other != normal);
        if normal_forms_differ { SearchOutcome::No } else { SearchOutcome::Unknown }
    }

    /// Searches for a standard reduction. The result is `Unknown` unless `from` and `to` are different λ-terms and all
    /// the rules of the calculus are in use.
    fn by_standardisation(self, from: &Expr, to: &Expr) -> SearchOutcome<Trace> {
        if !self.is_confluent() || !self.calculus.is_based_on(&LAMBDA) || from == to {
            return SearchOutcome::Unknown;
        }
        match standard::search_within(from, to, self.fuel) {
            SearchOutcome::Yes(paths) => {
                Trace::between(self.rules, from, to, paths).map_or(SearchOutcome::Unknown, SearchOutcome::Yes)
            }
            SearchOutcome::No => SearchOutcome::No,
            SearchOutcome::Unknown => SearchOutcome::Unknown,
        }
    }

    /// Searches for the steps from each of two terms to a common reduct. Unlike `search::are_joinable`, this method
    /// returns the steps. In a confluent calculus, it answers no as soon as the terms have different normal forms.
    pub fn common_reduct(self, a: &Expr, b: &Expr) -> SearchOutcome<[Trace; 2]> {
        let at_normal_forms = || match [a, b].map(|term| self.normal_form(term)) {
            [Some((one, step_count_of_a)), Some((other, step_count_of_b))] if one == other => {
                let reductions =
                    self.outermost_reduction(a, step_count_of_a).zip(self.outermost_reduction(b, step_count_of_b));
                reductions.map_or(SearchOutcome::Unknown, |reductions| SearchOutcome::Yes(reductions.into()))
            }
            [Some(_), Some(_)] if self.is_confluent() => SearchOutcome::No,
            _ => SearchOutcome::Unknown,
        };
        let search_with_fuel = |fuel: usize| search::common_reduct(self.rules, a, b, fuel);
        let reductions = search_with_fuel(self.fuel / SHORTEST_SEARCH_DIVISOR)
            .or_else(at_normal_forms)
            .or_else(|| search_with_fuel(self.fuel));
        reductions.map(|[from_a, from_b]| [Trace::along(self.rules, a, &from_a), Trace::along(self.rules, b, &from_b)])
    }
}
