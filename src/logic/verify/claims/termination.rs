//! This file tries to decide whether every reduction of a term is finite.

use crate::logic::rewrite::{Graph, Outcome, Redex, Reduction, Rules, Strategy};
use crate::logic::syntax::Expr;

const MAX_REDUCTS: usize = 2_000;
/// A term with too many reducts to see them all is reduced by each strategy for at most this many steps.
const MOST_STEPS: u64 = 5_000;
const MOST_NODES_MADE: u64 = 2_000_000;
/// This many reducts, nearest first, are searched for a copy of the original term.
const SEARCHED_REDUCTS: usize = 100;

pub enum Termination {
    /// The graph of reducts is finite and has no cycle.
    Stops,
    /// Some reduction comes back to an earlier term.
    Cycles,
    /// This reduct contains a copy of the original term, or of the redex that was contracted. The same steps can be
    /// taken in that copy, and so on for ever.
    Regrows(Expr),
    /// The outermost or the innermost strategy reached its limit on steps or on nodes.
    RunsAway,
    /// Both strategies reach a normal form, but there are too many other reductions to try them all.
    Unknown,
}

impl Termination {
    pub fn decision(&self) -> Option<bool> {
        match self {
            Termination::Stops => Some(true),
            Termination::Cycles | Termination::Regrows(_) => Some(false),
            Termination::RunsAway | Termination::Unknown => None,
        }
    }
}

pub fn has_part(whole: &Expr, wanted: &Expr) -> bool {
    !whole.find(|part, depth| (part.size() >= wanted.size()).then(|| *part == wanted.shift(depth))).is_empty()
}

/// Tries to decide whether every reduction of `term` is finite. It also returns the part of the reduction graph that it
/// has explored.
pub fn termination(rules: Rules, term: &Expr) -> (Termination, Graph) {
    let graph = Graph::explore(rules, term.clone(), MAX_REDUCTS);
    let contains_term = |reduct: &&Expr| has_part(reduct, term);
    let regrown_redex = || {
        let regrows = |redex: &Redex| term.at(&redex.path).is_some_and(|part| has_part(&redex.contractum(part), part));
        rules.redexes(term).find(regrows).map(|redex| redex.contract(term))
    };
    let runs_away = |strategy: Strategy| {
        Reduction::new(rules, term.clone(), strategy, MOST_STEPS).with_work_limit(MOST_NODES_MADE).finish()
            != Outcome::Normal
    };
    let found = match graph.nodes.iter().skip(1).take(SEARCHED_REDUCTS) {
        _ if graph.ranks().is_none() => Termination::Cycles,
        _ if graph.is_complete => Termination::Stops,
        nearest if let Some(reduct) = nearest.clone().find(contains_term) => Termination::Regrows(reduct.clone()),
        _ if let Some(reduct) = regrown_redex() => Termination::Regrows(reduct),
        _ if [Strategy::Outermost, Strategy::Innermost].into_iter().any(runs_away) => Termination::RunsAway,
        _ => Termination::Unknown,
    };
    (found, graph)
}
