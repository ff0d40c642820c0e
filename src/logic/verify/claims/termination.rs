//! This file tries to decide whether every reduction of a term is finite.

use crate::logic::rewrite::{Graph, Outcome, Redex, Reduction, Rules, Strategy};
use crate::logic::syntax::Expr;

/// The graph of a term's reducts is explored up to this many terms.
const MAX_REDUCTS: usize = 2_000;
/// A term with more than `MAX_REDUCTS` reducts is reduced by each strategy for at most this many steps.
const MAX_STEPS: u64 = 5_000;
/// Each of those reductions may also build at most this many nodes.
const MAX_NODES_MADE: u64 = 2_000_000;
/// This many reducts, nearest first, are searched for a copy of the original term.
const SEARCHED_REDUCTS: usize = 100;

pub enum Termination {
    /// The graph of reducts is finite and has no cycle.
    Stops,
    /// Some reduction comes back to an earlier term.
    Cycles,
    /// This reduct contains a copy of the original term, or of the redex that was contracted. The same steps can be
    /// taken in that copy, and so on for ever.
    SelfEmbeds(Expr),
    /// The outermost or the innermost strategy reached its limit on steps or on nodes.
    OutOfFuel,
    /// Both strategies reach a normal form, but there are too many other reductions to try them all.
    Unknown,
}

impl Termination {
    /// Whether every reduction is finite, or `None` if that is not known.
    pub fn decision(&self) -> Option<bool> {
        match self {
            Termination::Stops => Some(true),
            Termination::Cycles | Termination::SelfEmbeds(_) => Some(false),
            Termination::OutOfFuel | Termination::Unknown => None,
        }
    }
}

/// Whether `wanted` occurs in `whole`, under any binders.
pub fn has_part(whole: &Expr, wanted: &Expr) -> bool {
    // A part that is smaller than `wanted` gives `None`, so the search does not look inside it.
    let is_wanted = |part: &Expr, depth| (part.size() >= wanted.size()).then(|| *part == wanted.shift(depth));
    !whole.find_outermost(is_wanted).is_empty()
}

/// Tries to decide whether every reduction of `term` is finite. It also returns the part of the reduction graph that it
/// has explored.
pub fn termination(rules: Rules, term: &Expr) -> (Termination, Graph) {
    let graph = Graph::explore(rules, term.clone(), MAX_REDUCTS);
    let contains_term = |reduct: &&Expr| has_part(reduct, term);
    // This looks for a redex whose contractum contains that redex again, and returns the reduct of its step.
    let self_embedding_step = || {
        let embeds_itself =
            |redex: &Redex| term.at(&redex.path).is_some_and(|part| has_part(&redex.contractum(part), part));
        rules.redexes(term).find(embeds_itself).map(|redex| redex.contract(term))
    };
    let runs_out_of_fuel = |strategy: Strategy| {
        Reduction::new(rules, term.clone(), strategy, MAX_STEPS).with_work_limit(MAX_NODES_MADE).finish()
            != Outcome::Normal
    };
    let has_cycle = graph.longest_distances().is_none();
    let nearest_reducts = || graph.nodes.iter().skip(1).take(SEARCHED_REDUCTS);
    let found = match () {
        () if has_cycle => Termination::Cycles,
        () if graph.is_complete => Termination::Stops,
        () if let Some(reduct) = nearest_reducts().find(contains_term) => Termination::SelfEmbeds(reduct.clone()),
        () if let Some(reduct) = self_embedding_step() => Termination::SelfEmbeds(reduct),
        () if [Strategy::Outermost, Strategy::Innermost].into_iter().any(runs_out_of_fuel) => Termination::OutOfFuel,
        () => Termination::Unknown,
    };
    (found, graph)
}
