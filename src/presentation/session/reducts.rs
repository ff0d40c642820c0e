//! The graph of reducts as the stepper shows it, and walking in it.

use super::{List, Refused, Session, StateId};
use crate::logic::rewrite::{Edge, Graph, NodeId};
use crate::logic::syntax::Expr;
use std::sync::Arc;

/// How many reducts are explored and numbered. Sessions name nodes by those numbers.
const MOST_EXPLORED: usize = 400;
const LARGEST_SHOWN_WHOLE: usize = 14;
/// The reducts of the current term's reducts are added up to this many rows. With more, the lanes cannot be followed.
const MOST_NEAR: usize = 9;
const MOST_SUCCESSORS: usize = 9;
const MOST_PREDECESSORS: usize = 2;

/// A term near the current one.
#[derive(Clone)]
pub struct Neighbour {
    /// A reduct of the current term that the graph lacks is numbered after the graph's nodes, by its redex.
    pub node: NodeId,
    pub term: Expr,
    pub edges: Vec<Edge>,
}

#[derive(Clone)]
pub struct Reducts {
    /// The state whose term is node 0.
    pub root: StateId,
    pub graph: Arc<Graph>,
    /// The neighbourhood of the current term, from the top down. Every edge goes down, unless it closes a cycle.
    pub shown: Vec<Neighbour>,
}

impl Reducts {
    /// All the nodes, by the longest way to each.
    pub(super) fn ranked(&self) -> Vec<NodeId> {
        let mut nodes = Vec::from_iter(0..self.graph.nodes.len());
        if let Some(ranks) = self.graph.ranks() {
            nodes.sort_by_key(|&node| ranks[node]);
        }
        nodes
    }

    /// A small graph whole. Of a larger one: what leads to `here` in one step, and the nearest of its reducts.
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
            if node != here && near.len() + new.len() > MOST_NEAR {
                break;
            }
            near.extend(new);
            next += 1;
        }
        self.ranked().into_iter().filter(|node| near.contains(node)).collect()
    }

    /// Makes the neighbourhood that of `here`, and gives its row.
    fn centre(&mut self, here: NodeId) -> usize {
        let graph = &self.graph;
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

impl Session {
    /// A graph with the current term in it, if the one at hand will not do: that of the whole reduction if it reaches
    /// so far.
    fn other_graph(&self) -> Option<Reducts> {
        let start = self.history.lineage(self.current).last().unwrap_or(self.current);
        let has_term = |reducts: &Reducts| reducts.graph.find(self.term()).is_some();
        let is_in_this_reduction = |reducts: &Reducts| self.history.lineage(reducts.root).last() == Some(start);
        if self.reducts.as_ref().is_some_and(|reducts| is_in_this_reduction(reducts) && has_term(reducts)) {
            return None;
        }
        let explored = |root: StateId| {
            let graph = Graph::explore(self.rules(), self.history[root].problem.expr.clone(), MOST_EXPLORED);
            Reducts { root, graph: Arc::new(graph), shown: Vec::new() }
        };
        [start, self.current].into_iter().map(explored).find(has_term)
    }

    /// Makes sure that the graph has the current term in it, and gives that term's row.
    pub(super) fn explore(&mut self) -> usize {
        self.reducts = self.other_graph().or(self.reducts.take());
        let here = self.reducts.as_ref().and_then(|reducts| reducts.graph.find(self.term()));
        self.reducts.as_mut().zip(here).map_or(0, |(reducts, here)| reducts.centre(here))
    }

    /// Goes to a node: by one step if the current term has one to it, and else by a shortest way from the top.
    pub(super) fn walk(&mut self, node: NodeId) -> Result<(), Refused> {
        self.reducts = self.other_graph().or(self.reducts.take());
        let Reducts { root, graph, .. } = self.reducts.as_ref().ok_or(Refused::NoNode)?;
        let here = graph.find(self.term()).ok_or(Refused::NoNode)?;
        let unexplored = graph.edges(here).len()..self.rules().count(self.term()).min(MOST_SUCCESSORS);
        let (from, way) = match graph.edges(here).iter().position(|edge| edge.to == node) {
            Some(edge) => (self.current, vec![edge]),
            None if here == node => (self.current, Vec::new()),
            None if node < graph.nodes.len() => (*root, graph.way_to(node)),
            None if unexplored.contains(&(node - graph.nodes.len())) => (self.current, vec![node - graph.nodes.len()]),
            None => return Err(Refused::NoNode),
        };
        self.arrive(from);
        for edge in way {
            let Some(redex) = self.rules().nth(self.term(), edge) else { break };
            let child = self.child_for(&redex, |term| redex.contract(term))?;
            self.arrive(child);
        }
        self.show(Some(List::Graph));
        Ok(())
    }
}
