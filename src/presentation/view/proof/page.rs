//! Lays out a whole derivation for an exported page, as several trees that each fit the page's width. Where a tree is
//! cut off, a name such as `𝒟₁` stands for the missing subderivation, and a later tree shows that subderivation. A
//! legend explains the letters that abbreviate long formulas and contexts.

use super::legend::flow_into_lines;
use super::tree::TreeStyle;
use crate::logic::typing::InferenceId;
use crate::presentation::document::proof::{Brevity, Legend, ProofWriter, VisibleInferences};
use crate::presentation::document::{Block, DisplayedMath, Line};
use std::collections::VecDeque;

/// The maximum number of sequents on a branch. A taller tree is hard to follow, and may not fit a page.
const TALLEST_TREE: usize = 10;
/// If the term has more nodes than this, a tree grows only by a whole level of premises at a time. That is quicker than
/// trying each inference separately.
const LARGEST_TERM_FOR_FINE_GROWTH: usize = 400;

/// Produces the trees of one derivation, one after the other. They share one legend.
struct PageTrees<'a> {
    writer: ProofWriter<'a>,
    columns: usize,
    legend: Legend,
    /// The subderivations that still need a tree, each with the number in its name: 1 for `𝒟₁`, and 0 for the whole
    /// derivation.
    pending: VecDeque<(InferenceId, usize)>,
    /// How many derivations have been given a name such as `𝒟₁`. The next name has the number `named_count + 1`.
    named_count: usize,
}

impl PageTrees<'_> {
    /// Whether the tree of the `visible` inferences fits the page. The tree is drawn to measure it, and any letters
    /// that this adds to the legend are removed again.
    fn fits(&mut self, writer: ProofWriter, visible: &VisibleInferences) -> bool {
        let earlier_entry_count = self.legend.len();
        let proof = writer.figure(visible, self.named_count + 1, &mut self.legend);
        self.legend.truncate(earlier_entry_count);
        let rows = TreeStyle::new(writer.formatter.pen).draw(&proof);
        proof.height() <= TALLEST_TREE && Line::widest(&rows) <= self.columns
    }

    /// Makes more premises visible for as long as the tree fits the page. An inference is *closed* while its premises
    /// are hidden.
    fn grown(&mut self, writer: ProofWriter, mut visible: VisibleInferences) -> VisibleInferences {
        let derivation = &writer.typing.derivation;
        let is_small = writer.typing.problem.expr.size() <= LARGEST_TERM_FOR_FINE_GROWTH;
        let mut too_large: Vec<InferenceId> = Vec::new();
        loop {
            let mut closed = visible.closed(derivation);
            closed.retain(|id| !too_large.contains(id));
            if closed.is_empty() {
                return visible;
            }
            let with_whole_level = visible.with_open(closed.iter().copied());
            if self.fits(writer, &with_whole_level) {
                visible = with_whole_level;
                continue;
            }
            closed.sort_by_key(|id| derivation[*id].expr.size());
            for id in closed {
                let larger = visible.with_open([id]);
                if is_small && self.fits(writer, &larger) { visible = larger } else { too_large.push(id) }
            }
        }
    }

    /// Returns the next tree, followed by the entries of the legend that it is the first to use.
    fn next(&mut self) -> Option<Vec<Block>> {
        let (root, number) = self.pending.pop_front()?;
        let lowest = VisibleInferences::at(root).with_open([root]);
        // The tree uses the fewest abbreviations with which its lowest inference fits.
        let writers = Brevity::ALL.map(|brevity| ProofWriter { brevity, ..self.writer });
        let writer =
            writers.into_iter().find(|writer| self.fits(*writer, &lowest)).unwrap_or(writers[writers.len() - 1]);
        let visible = self.grown(writer, lowest);
        let earlier_entry_count = self.legend.len();
        let proof = writer.figure(&visible, self.named_count + 1, &mut self.legend);
        for id in visible.closed(&writer.typing.derivation) {
            self.named_count += 1;
            self.pending.push_back((id, self.named_count));
        }
        let name = if number > 0 { writer.derivation_name(number) } else { Line::default() };
        let entries = self.legend.lines(writer.formatter, earlier_entry_count);
        let entry = |entry: Line| Block::Row(DisplayedMath::of(flow_into_lines(vec![entry], self.columns)));
        Some([Block::Tree { name, proof }].into_iter().chain(entries.into_iter().map(entry)).collect())
    }
}

/// Yields the trees and legends of a whole derivation, with no inference left out.
pub fn blocks(writer: ProofWriter, columns: usize) -> impl Iterator<Item = Block> {
    // The root of the derivation types the node at position 0, which is the whole term.
    let pending = writer.typing.derivation.at(0).map(|root| (root, 0)).into_iter().collect();
    let mut trees = PageTrees { writer, columns, legend: Legend::default(), pending, named_count: 0 };
    std::iter::from_fn(move || trees.next()).flatten()
}
