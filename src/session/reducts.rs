//! The graph of reducts as the stepper shows it, and walking in it.

use super::{List, Refused, Session, StateId};
use crate::rewrite::{Graph, NodeId};

/// A larger graph cannot be followed on a screen.
const MOST_SHOWN: usize = 400;

pub struct Reducts {
    /// The state whose term is node 0.
    pub root: StateId,
    pub graph: Graph,
    /// The nodes from the top down. Every edge goes down, unless it closes a cycle.
    pub rows: Vec<NodeId>,
}

impl Session {
    /// Makes sure that there is a graph with the current term in it: that of the whole reduction if it reaches so far.
    /// Gives the current term's row.
    pub(super) fn explore(&mut self) -> usize {
        let start = self.history.lineage(self.current).last().unwrap_or(self.current);
        let is_in_this_reduction = |reducts: &Reducts| self.history.lineage(reducts.root).last() == Some(start);
        let row = |reducts: &Reducts| {
            reducts.graph.find(self.term()).and_then(|node| reducts.rows.iter().position(|&shown| shown == node))
        };
        let explored = [start, self.current].into_iter().map(|root| {
            let graph = Graph::explore(self.rules(), self.history[root].problem.expr.clone(), MOST_SHOWN);
            let (mut rows, ranks) = (Vec::from_iter(0..graph.nodes.len()), graph.ranks());
            rows.sort_by_key(|&node| ranks.as_ref().map_or(0, |ranks| ranks[node]));
            Reducts { root, graph, rows }
        });
        if let Some(row) = self.reducts.as_ref().filter(|reducts| is_in_this_reduction(reducts)).and_then(row) {
            return row;
        }
        let found = explored.into_iter().find_map(|reducts| Some((row(&reducts)?, reducts)));
        let (row, reducts) = found.unzip();
        self.reducts = reducts;
        row.unwrap_or(0)
    }

    /// Goes to a node: by one step if the current term has one to it, and else by a shortest way from the top.
    pub(super) fn walk(&mut self, node: NodeId) -> Result<(), Refused> {
        self.explore();
        let Reducts { root, graph, .. } = self
            .reducts
            .as_ref()
            .filter(|reducts| node < reducts.graph.nodes.len())
            .ok_or("the graph has no such node")?;
        let here = graph.find(self.term());
        let (from, way) = match here.and_then(|here| graph.edges(here).iter().position(|edge| edge.to == node)) {
            Some(edge) => (self.current, vec![edge]),
            None if here == Some(node) => (self.current, Vec::new()),
            None => (*root, graph.way_to(node)),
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
