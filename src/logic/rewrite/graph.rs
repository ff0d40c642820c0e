//! This file builds the reduction graph of a term. The graph has a node for each reduct, up to α-equivalence, and an
//! edge for each step.

use super::search::choices_from_start;
use super::steps::StepCache;
use super::{Rule, Rules};
use crate::logic::syntax::Expr;
use rustc_hash::FxHashMap;

/// Nodes are numbered as they are found, breadth first, so the term itself is 0.
pub type NodeId = usize;

/// The usual limit on the number of terms in a graph.
pub const MAX_NODES: usize = 100_000;
/// For each term that the graph may hold, this many new nodes of syntax trees may be built. If the terms keep growing,
/// this limit stops the exploration before the limit on the number of terms does.
const SYNTAX_NODES_PER_TERM: u64 = 150;

/// The n-th edge of a node is the step at its n-th redex.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub rule: &'static Rule,
    pub to: NodeId,
}

pub struct Graph {
    pub rules: Rules,
    pub nodes: Vec<Expr>,
    /// The outgoing edges of each node that has been explored.
    edges: Vec<Vec<Edge>>,
    ids: FxHashMap<Expr, NodeId>,
    /// Entry `n` is the node from which node `n` was first reached, with the index of the edge that was followed. The
    /// root's entry is `None`.
    found_by: Vec<Option<(NodeId, usize)>>,
    /// Whether every reduct was explored before a limit was reached.
    pub is_complete: bool,
}

impl Graph {
    /// Builds the graph of `root`, breadth first. The graph is left incomplete if it would need more than `max_nodes`
    /// terms, or if its terms grow too large.
    pub fn explore(rules: Rules, root: Expr, max_nodes: usize) -> Graph {
        let mut graph = Graph {
            rules,
            ids: FxHashMap::from_iter([(root.clone(), 0)]),
            nodes: vec![root],
            edges: Vec::new(),
            found_by: vec![None],
            is_complete: false,
        };
        let mut cache = StepCache::new(rules, SYNTAX_NODES_PER_TERM.saturating_mul(max_nodes.max(1000) as u64));
        // Nodes are explored in order, and each gets one entry in `edges`. So `edges.len()` is the next node.
        while let Some(node) = graph.nodes.get(graph.edges.len()).cloned() {
            let from = graph.edges.len();
            // `steps_of` gives `None` once too many syntax nodes have been built, or if one reduct is too large.
            let Some(reducts) = cache.steps_of(&node) else { return graph };
            graph.edges.push(Vec::with_capacity(reducts.len()));
            for (rule, reduct) in reducts {
                let Some(to) = graph.add(reduct, from, max_nodes) else { return graph };
                graph.edges[from].push(Edge { rule, to });
            }
        }
        Graph { is_complete: true, ..graph }
    }

    /// Returns the node of a term, and adds one if the term is new. Returns `None` if that would exceed `max_nodes`.
    fn add(&mut self, term: Expr, from: NodeId, max_nodes: usize) -> Option<NodeId> {
        match self.ids.entry(term) {
            std::collections::hash_map::Entry::Occupied(known) => Some(*known.get()),
            std::collections::hash_map::Entry::Vacant(_) if self.nodes.len() >= max_nodes => None,
            std::collections::hash_map::Entry::Vacant(new) => {
                self.nodes.push(new.key().clone());
                self.found_by.push(Some((from, self.edges[from].len())));
                Some(*new.insert(self.nodes.len() - 1))
            }
        }
    }

    pub fn find(&self, term: &Expr) -> Option<NodeId> {
        self.ids.get(term).copied()
    }

    pub fn edges(&self, node: NodeId) -> &[Edge] {
        self.edges.get(node).map_or(&[], Vec::as_slice)
    }

    pub fn edge_count(&self) -> usize {
        self.edges.iter().map(Vec::len).sum()
    }

    pub fn normal_forms(&self) -> impl Iterator<Item = NodeId> {
        // In an incomplete graph, a node may lack edges only because it was not explored.
        (0..self.nodes.len())
            .filter(|&node| self.edges(node).is_empty() && self.rules.redex_count(&self.nodes[node]) == 0)
    }

    /// Returns a shortest reduction from the root to a node, as the index of the redex to contract at each step.
    pub fn reduction_to(&self, node: NodeId) -> Vec<usize> {
        choices_from_start(node, |node| self.found_by[node])
    }

    /// Returns the length of the shortest reduction to a normal form, if the graph has one.
    pub fn shortest(&self) -> Option<usize> {
        self.normal_forms().next().map(|node| self.reduction_to(node).len())
    }

    /// The length of the longest reduction from the root to each node. Returns `None` if the graph has a cycle.
    pub fn longest_distances(&self) -> Option<Vec<usize>> {
        // This is Kahn's topological sort. A node is ready once all its incoming edges have been followed.
        let mut incoming = vec![0_usize; self.nodes.len()];
        self.edges.iter().flatten().for_each(|edge| incoming[edge.to] += 1);
        let mut distances = vec![0; self.nodes.len()];
        let mut ready = Vec::from_iter((incoming[0] == 0).then_some(0));
        let mut visited_count = 0;
        while let Some(node) = ready.pop() {
            visited_count += 1;
            for edge in self.edges(node) {
                distances[edge.to] = distances[edge.to].max(distances[node] + 1);
                incoming[edge.to] -= 1;
                ready.extend((incoming[edge.to] == 0).then_some(edge.to));
            }
        }
        (visited_count == self.nodes.len()).then_some(distances)
    }

    /// The length of the longest reduction to a normal form. Returns `None` if the graph is incomplete or has a cycle.
    pub fn longest(&self) -> Option<usize> {
        self.longest_distances().filter(|_| self.is_complete)?.into_iter().max()
    }
}
