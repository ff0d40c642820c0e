//! The graph of reducts as the stepper shows it. [`Graph::explore`] finds the reducts; this file chooses the root of
//! the graph and the nodes to show, and finds routes in it.

use super::history::{History, StateId};
use crate::logic::rewrite::{Edge, Graph, NodeId, Rules};
use crate::logic::syntax::Expr;
use std::sync::Arc;

/// How many reducts are explored and numbered. Session files name nodes by those numbers.
const MOST_EXPLORED: usize = 400;
const LARGEST_SHOWN_WHOLE: usize = 14;
/// Reducts that are several steps away are added up to this many rows. With more rows, the eye cannot follow the lanes.
const MOST_NEIGHBOURS: usize = 9;
const MOST_SUCCESSORS: usize = 9;
const MOST_PREDECESSORS: usize = 2;

/// A term near the current one.
#[derive(Clone)]
pub struct Neighbour {
    /// The number of the node. A reduct of the current term that the graph lacks is numbered after the graph's nodes,
    /// in the order of the redexes.
    pub node: NodeId,
    pub term: Expr,
    pub edges: Vec<Edge>,
}

#[derive(Clone)]
pub struct ReductList {
    /// The state whose term is node 0.
    pub root: StateId,
    pub graph: Arc<Graph>,
    /// The neighbourhood of the current term, from the top down. Every edge goes down, unless it closes a cycle.
    pub shown: Vec<Neighbour>,
}

impl ReductList {
    /// Explores a graph that has a state's term in it. The root is the start of the state's reduction if the graph
    /// from there reaches so far, and otherwise the state itself.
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

    /// Finds a way to a node: the state to start from, and the number of the redex to take at each step. The way is
    /// one step if the current term has a step to the node, and otherwise a shortest way from the root.
    pub(super) fn route(
        &self,
        rules: Rules,
        current: StateId,
        term: &Expr,
        node: NodeId,
    ) -> Option<(StateId, Vec<usize>)> {
        let graph = &self.graph;
        let here = graph.find(term)?;
        let unexplored = graph.edges(here).len()..rules.count(term).min(MOST_SUCCESSORS);
        Some(match graph.edges(here).iter().position(|edge| edge.to == node) {
            Some(edge) => (current, vec![edge]),
            None if here == node => (current, Vec::new()),
            None if node < graph.nodes.len() => (self.root, graph.way_to(node)),
            None if unexplored.contains(&(node - graph.nodes.len())) => (current, vec![node - graph.nodes.len()]),
            None => return None,
        })
    }

    /// All the nodes, sorted by the length of the longest way to each. In a graph with a cycle they stay in the order
    /// of their numbers.
    pub(super) fn ranked(&self) -> Vec<NodeId> {
        let mut nodes = Vec::from_iter(0..self.graph.nodes.len());
        if let Some(ranks) = self.graph.ranks() {
            nodes.sort_by_key(|&node| ranks[node]);
        }
        nodes
    }

    /// The nodes to show. A small graph is shown whole. Of a larger graph, these are some nodes that lead to `here` in
    /// one step, `here` itself, and its nearest reducts.
    fn near(&self, here: NodeId) -> Vec<NodeId> {
        let graph = &self.graph;
        if graph.nodes.len() <= LARGEST_SHOWN_WHOLE {
            return self.ranked();
        }
        let leads_here = |node: &NodeId| *node != here && graph.edges(*node).iter().any(|edge| edge.to == here);
        let mut near: Vec<NodeId> = (0..graph.nodes.len()).filter(leads_here).take(MOST_PREDECESSORS).collect();
        let mut next = near.len();
        near.push(here);
        while let Some(&node) = near.get(next) {
            let successors = graph.edges(node).iter().take(MOST_SUCCESSORS).map(|edge| edge.to);
            let mut new: Vec<NodeId> = successors.filter(|to| !near.contains(to)).collect();
            new.sort_unstable();
            new.dedup();
            if node != here && near.len() + new.len() > MOST_NEIGHBOURS {
                break;
            }
            near.extend(new);
            next += 1;
        }
        self.ranked().into_iter().filter(|node| near.contains(node)).collect()
    }

    /// Shows the neighbourhood of a term, and returns the row of that term.
    pub(super) fn centre_on(&mut self, term: &Expr) -> usize {
        let graph = &self.graph;
        let Some(here) = graph.find(term) else { return 0 };
        let neighbour =
            |node: NodeId| Neighbour { node, term: graph.nodes[node].clone(), edges: graph.edges(node).to_vec() };
        let mut shown: Vec<Neighbour> = self.near(here).into_iter().map(neighbour).collect();
        let row = shown.iter().position(|neighbour| neighbour.node == here).unwrap_or(0);
        let unexplored = graph.rules.redexes(&graph.nodes[here]).enumerate().take(MOST_SUCCESSORS);
        for (number, redex) in unexplored.skip(graph.edges(here).len()) {
            let node = graph.nodes.len() + number;
            shown[row].edges.push(Edge { rule: redex.rule, to: node });
            shown.push(Neighbour { node, term: redex.contract(&graph.nodes[here]), edges: Vec::new() });
        }
        self.shown = shown;
        row
    }
}
