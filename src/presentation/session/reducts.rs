//! Chooses what the stepper shows of the *graph of reducts*, whose nodes are the terms that a term reduces to and whose
//! edges are steps.
//!
//! [`Graph::explore`] finds the reducts. This file chooses the root of the graph and the nodes to show, one on each
//! row, and finds the steps to a node that the user picks. A *state* is a term in the session's history.

use super::history::{History, StateId};
use crate::logic::rewrite::{Edge, Graph, NodeId, Rules};
use crate::logic::syntax::Expr;
use std::sync::Arc;

/// How many reducts are explored and numbered. Session files refer to nodes by those numbers, so a change here could
/// break old recordings.
const MOST_EXPLORED: usize = 400;
/// A graph with at most this many nodes is shown whole.
const LARGEST_SHOWN_WHOLE: usize = 14;
/// Reducts that are several steps away are added only while the list has at most this many rows. With more rows, the
/// edges that are drawn beside them are too hard to follow.
const MOST_NEIGHBOURS: usize = 9;
/// At most this many of a node's one-step reducts are shown.
const MOST_SUCCESSORS: usize = 9;
/// At most this many of the terms that reduce to the current one in one step are shown.
const MOST_PREDECESSORS: usize = 2;

/// A term near the current one.
#[derive(Clone)]
pub struct Neighbour {
    /// The number of the node. Exploring may have stopped before it reached some reduct of the current term. Such a
    /// reduct is numbered by the graph's node count plus the number of the redex whose contraction gives it.
    pub node: NodeId,
    pub term: Expr,
    pub edges: Vec<Edge>,
}

/// A graph of reducts, with the part of it that is on the screen.
#[derive(Clone)]
pub struct ReductList {
    /// The state whose term is node 0.
    pub root: StateId,
    pub graph: Arc<Graph>,
    /// The rows on the screen, from the top down. Every edge leads to a lower row, unless the graph has a cycle.
    pub shown: Vec<Neighbour>,
}

impl ReductList {
    /// Explores a graph that contains the term of state `id`. The root is the first term of that state's reduction,
    /// unless exploring from there stops before it reaches the state's term. In that case the state's term is the root.
    pub(super) fn covering(history: &History, id: StateId, rules: Rules) -> Option<ReductList> {
        let explored = |root: StateId| {
            let graph = Graph::explore(rules, history[root].term().clone(), MOST_EXPLORED);
            ReductList { root, graph: Arc::new(graph), shown: Vec::new() }
        };
        let has_term = |reducts: &ReductList| reducts.graph.find(history[id].term()).is_some();
        [history.start_of(id), id].into_iter().map(explored).find(has_term)
    }

    /// Whether this graph belongs to a state's reduction, and has that state's term in it.
    pub(super) fn covers(&self, history: &History, id: StateId) -> bool {
        history.start_of(self.root) == history.start_of(id) && self.graph.find(history[id].term()).is_some()
    }

    /// Finds a reduction to a node: the state to start from, and the number of the redex to take at each step. The
    /// reduction is one step if the current term has a step to the node, empty if the node is the current term, and
    /// otherwise a shortest reduction from the root. `term` is the term of the state `current`.
    pub(super) fn route(
        &self,
        rules: Rules,
        current: StateId,
        term: &Expr,
        node: NodeId,
    ) -> Option<(StateId, Vec<usize>)> {
        let graph = &self.graph;
        let here = graph.find(term)?;
        // These are the numbers of the redexes whose reducts are shown although exploring did not reach them.
        let unexplored = graph.edges(here).len()..rules.redex_count(term).min(MOST_SUCCESSORS);
        Some(match graph.edges(here).iter().position(|edge| edge.to == node) {
            Some(redex_number) => (current, vec![redex_number]),
            None if here == node => (current, Vec::new()),
            None if node < graph.nodes.len() => (self.root, graph.reduction_to(node)),
            None if unexplored.contains(&(node - graph.nodes.len())) => (current, vec![node - graph.nodes.len()]),
            None => return None,
        })
    }

    /// Lists all the nodes, ordered by the length of the longest path from the root to each. In a graph with a cycle
    /// they stay in the order of their numbers.
    pub(super) fn nodes_by_depth(&self) -> Vec<NodeId> {
        let mut nodes = Vec::from_iter(0..self.graph.nodes.len());
        if let Some(distances) = self.graph.longest_distances() {
            nodes.sort_by_key(|&node| distances[node]);
        }
        nodes
    }

    /// Chooses the nodes to show. A small graph is shown whole. Otherwise it chooses a few predecessors of `here`,
    /// `here` itself, and its nearest reducts.
    fn nodes_to_show(&self, here: NodeId) -> Vec<NodeId> {
        let graph = &self.graph;
        if graph.nodes.len() <= LARGEST_SHOWN_WHOLE {
            return self.nodes_by_depth();
        }
        let leads_here = |node: &NodeId| *node != here && graph.edges(*node).iter().any(|edge| edge.to == here);
        let mut near: Vec<NodeId> = (0..graph.nodes.len()).filter(leads_here).take(MOST_PREDECESSORS).collect();
        let mut next_index = near.len();
        near.push(here);
        // The reducts are added breadth first, from `here` on.
        while let Some(&node) = near.get(next_index) {
            let successors = graph.edges(node).iter().take(MOST_SUCCESSORS).map(|edge| edge.to);
            let mut new: Vec<NodeId> = successors.filter(|to| !near.contains(to)).collect();
            new.sort_unstable();
            new.dedup();
            if node != here && near.len() + new.len() > MOST_NEIGHBOURS {
                break;
            }
            near.extend(new);
            next_index += 1;
        }
        self.nodes_by_depth().into_iter().filter(|node| near.contains(node)).collect()
    }

    /// Shows the neighbourhood of a term, and returns the row of that term.
    pub(super) fn centre_on(&mut self, term: &Expr) -> usize {
        let graph = &self.graph;
        let Some(here) = graph.find(term) else { return 0 };
        let neighbour =
            |node: NodeId| Neighbour { node, term: graph.nodes[node].clone(), edges: graph.edges(node).to_vec() };
        let mut shown: Vec<Neighbour> = self.nodes_to_show(here).into_iter().map(neighbour).collect();
        let row = shown.iter().position(|neighbour| neighbour.node == here).unwrap_or(0);
        // If exploring stopped at this node, its remaining reducts get rows too.
        let redexes = graph.rules.redexes(&graph.nodes[here]).enumerate().take(MOST_SUCCESSORS);
        for (number, redex) in redexes.skip(graph.edges(here).len()) {
            let node = graph.nodes.len() + number;
            shown[row].edges.push(Edge { rule: redex.rule, to: node });
            shown.push(Neighbour { node, term: redex.contract(&graph.nodes[here]), edges: Vec::new() });
        }
        self.shown = shown;
        row
    }
}
