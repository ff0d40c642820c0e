//! This file checks confluence, on typable and untypable terms alike (§2 and §3.3 of the paper on λJmse by Espírito
//! Santo, Matthes and Pinto). A *fork* is a pair of reducts of one term, and it *joins* if they have a common reduct.

use crate::logic::rewrite::search::are_joinable;
use crate::logic::rewrite::{Graph, NodeId, Redex};
use crate::logic::syntax::{Expr, TypingProblem};
use crate::logic::verify::cases::CoveredCase;
use crate::logic::verify::system_under_test::SystemUnderTest;
use crate::logic::verify::tally::{CheckResult, CheckTally, Violation};
use std::collections::BTreeSet;

/// The graph of a term's reducts is explored up to this many terms.
const MAX_REDUCTS: usize = 2_000;
/// If a term has more than `MAX_REDUCTS` reducts, only this many forks are tried.
const SAMPLED_FORKS: usize = 8;

/// Checks that any two reducts of a term have a common reduct.
pub fn global(system: &SystemUnderTest, problem: &TypingProblem, tally: &mut CheckTally) -> CheckResult {
    let graph = Graph::explore(system.tested_rules(), problem.expr.clone(), MAX_REDUCTS);
    let node_count = graph.nodes.len();
    let violation = |a: NodeId, b: NodeId| {
        let [near, far] = [a, b].map(|node| graph.reduction_to(node).len());
        Violation::in_term(format!("two reducts, {near} and {far} steps away, have no common one"))
            .showing("reduct", system.calculus, &graph.nodes[a])
            .showing("and", system.calculus, &graph.nodes[b])
    };
    if !graph.is_complete {
        // The sampled reducts are evenly spaced in the graph's order. The reduct with the index `a` is paired with the
        // reduct with the index `a / 2`.
        for a in (1..=SAMPLED_FORKS).map(|fork_number| (node_count - 1) * fork_number / SAMPLED_FORKS) {
            let joins = are_joinable(system.tested_rules(), &graph.nodes[a], &graph.nodes[a / 2]);
            let covered_cases = [];
            tally.check(covered_cases, joins, || violation(a, a / 2))?;
        }
        // The forks that were not sampled count as one undecided check.
        return tally.give_up();
    }
    // If no term has a choice between two steps, there is no fork to check.
    if (0..node_count).all(|node| graph.edges(node).len() < 2) {
        return Ok(());
    }
    // In a finite graph, every fork joins exactly when every node reaches the node that `terminal_node` finds.
    let mut predecessors = vec![Vec::new(); node_count];
    (0..node_count).for_each(|from| graph.edges(from).iter().for_each(|edge| predecessors[edge.to].push(from)));
    let terminal = terminal_node(&predecessors);
    let mut reaches_terminal = vec![false; node_count];
    mark_backwards(&predecessors, terminal, &mut reaches_terminal);
    let check = |node: NodeId| {
        tally.check(forks_at(system, &graph.nodes[node]), reaches_terminal[node], || violation(node, terminal))
    };
    (0..node_count).filter(|node| *node != terminal).try_for_each(check)
}

/// Classifies each pair of redexes in a term by the rules that overlap in it, and returns each class once.
fn forks_at(system: &SystemUnderTest, term: &Expr) -> BTreeSet<CoveredCase> {
    let redexes: Vec<Redex> = system.tested_rules().redexes(term).collect();
    let pairs =
        redexes.iter().enumerate().flat_map(|(i, first)| redexes[i + 1..].iter().map(move |second| (first, second)));
    pairs.flat_map(|(first, second)| system.cases_of_fork(term, first, second)).collect()
}

/// Finds a node that can be reached again from each of its reducts. A normal form is such a node, since it has no
/// reducts.
fn terminal_node(predecessors: &[Vec<NodeId>]) -> NodeId {
    let mut marked = vec![false; predecessors.len()];
    let mut terminal = 0;
    // Each round marks every node that reaches `node`, so an unmarked node never reaches a marked one. Take the node of
    // the last round. Its reducts were unmarked before that round, and all nodes are marked after it. So each of its
    // reducts leads back to it.
    for node in 0..predecessors.len() {
        if !marked[node] {
            mark_backwards(predecessors, node, &mut marked);
            terminal = node;
        }
    }
    terminal
}

/// Marks the nodes that reach `node`.
fn mark_backwards(predecessors: &[Vec<NodeId>], node: NodeId, marked: &mut [bool]) {
    let mut pending = vec![node];
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut marked[node], true) {
            pending.extend(&predecessors[node]);
        }
    }
}
