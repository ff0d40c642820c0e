//! Forks join, on typable and untypable terms alike (§2, §3.3).

use crate::logic::rewrite::search::joins;
use crate::logic::rewrite::{Graph, NodeId, Redex};
use crate::logic::syntax::{Expr, Problem};
use crate::logic::verify::cases::Case;
use crate::logic::verify::evidence::{CheckResult, Evidence, Flaw};
use crate::logic::verify::subject::Subject;
use std::collections::BTreeSet;

const MAX_REDUCTS: usize = 2_000;
/// The forks that are tried where a term has more reducts than that.
const SAMPLED_FORKS: usize = 8;

/// Any two reducts of a term have a common one.
pub fn global(subject: &Subject, problem: &Problem, evidence: &mut Evidence) -> CheckResult {
    let graph = Graph::explore(subject.chosen(), problem.expr.clone(), MAX_REDUCTS);
    let count = graph.nodes.len();
    let flaw = |a: NodeId, b: NodeId| {
        let [near, far] = [a, b].map(|node| graph.way_to(node).len());
        Flaw::in_term(format!("two reducts, {near} and {far} steps away, have no common one"))
            .showing("reduct", subject.calculus, &graph.nodes[a])
            .showing("and", subject.calculus, &graph.nodes[b])
    };
    if !graph.is_complete {
        for a in (1..=SAMPLED_FORKS).map(|fork| (count - 1) * fork / SAMPLED_FORKS) {
            evidence.check([], joins(subject.chosen(), &graph.nodes[a], &graph.nodes[a / 2]), || flaw(a, a / 2))?;
        }
        // The forks that were not sampled count as one undecided check.
        return evidence.give_up();
    }
    if (0..count).all(|node| graph.edges(node).len() < 2) {
        return Ok(());
    }
    // In a finite graph, every fork joins exactly when every node reaches the one that `last_node` finds.
    let mut sources = vec![Vec::new(); count];
    (0..count).for_each(|from| graph.edges(from).iter().for_each(|edge| sources[edge.to].push(from)));
    let last = last_node(&sources);
    let mut reaches_last = vec![false; count];
    mark_backwards(&sources, last, &mut reaches_last);
    let check =
        |node: NodeId| evidence.check(forks_at(subject, &graph.nodes[node]), reaches_last[node], || flaw(node, last));
    (0..count).filter(|node| *node != last).try_for_each(check)
}

/// The cases of the forks that start at a term, each once.
fn forks_at(subject: &Subject, term: &Expr) -> BTreeSet<Case> {
    let redexes: Vec<Redex> = subject.chosen().redexes(term).collect();
    let pairs =
        redexes.iter().enumerate().flat_map(|(i, first)| redexes[i + 1..].iter().map(move |second| (first, second)));
    pairs.flat_map(|(first, second)| subject.cases_of_fork(term, first, second)).collect()
}

/// A node that each of its reducts leads back to, such as a normal form. `sources` has the predecessors of each node.
fn last_node(sources: &[Vec<NodeId>]) -> NodeId {
    let mut marked = vec![false; sources.len()];
    let mut last = 0;
    // A node that is still unmarked reaches none of those that were taken before it.
    for node in 0..sources.len() {
        if !marked[node] {
            mark_backwards(sources, node, &mut marked);
            last = node;
        }
    }
    last
}

/// Marks the nodes that reach `node`.
fn mark_backwards(sources: &[Vec<NodeId>], node: NodeId, marked: &mut [bool]) {
    let mut pending = vec![node];
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut marked[node], true) {
            pending.extend(&sources[node]);
        }
    }
}
