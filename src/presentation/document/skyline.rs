//! A term in one row, with the towers that stand under each of its pieces.

use super::excerpt::Excerpt;
use super::line::{Line, Marking, Run, Tone};
use super::notation::Notation;
use crate::logic::notation::{PrintedPiece, Symbol, Tag};
use crate::logic::syntax::{Expr, Sort};
use crate::logic::translate::{Tower, Units};
use std::collections::BTreeMap;

pub struct Column {
    pub text: Run,
    /// The tower under this text in each frame of a step. The list is empty if no frame has a tower here.
    pub towers: Vec<Tower>,
}

impl Column {
    /// The most units that the column has in any frame, including the units that have just gone.
    pub fn most_units(&self) -> Units {
        self.towers.iter().map(|tower| tower.height.max(tower.earlier)).max().unwrap_or(0)
    }
}

pub struct Skyline(pub Vec<Column>);

/// Splits a leading space off a piece, as a piece of its own.
fn split(piece: PrintedPiece) -> Vec<PrintedPiece> {
    match piece.text.strip_prefix(' ').filter(|rest| !rest.is_empty()) {
        Some(rest) => {
            vec![PrintedPiece { text: " ".into(), ..piece }, PrintedPiece { text: rest.to_owned().into(), ..piece }]
        }
        None => vec![piece],
    }
}

/// Maps the position of each node that is shown to the piece that its tower stands under, which is the node's first
/// sign or name. An application has neither, and uses the space before its argument.
fn anchors(pieces: &[PrintedPiece]) -> BTreeMap<usize, usize> {
    let mut anchors: BTreeMap<usize, (bool, usize)> = BTreeMap::new();
    for (column, piece) in pieces.iter().enumerate() {
        let Some((tag, position)) = piece.tag.and_then(|tag| Some((tag, tag.source()?))) else { continue };
        if tag.symbol != Symbol::Parenthesis {
            let candidate = (piece.text == " ", column);
            anchors.entry(position).and_modify(|best| *best = candidate.min(*best)).or_insert(candidate);
        }
    }
    anchors.into_iter().map(|(position, (_, column))| (position, column)).collect()
}

impl Skyline {
    /// A name or a hole gets the sum of the towers that it hides. A final `…` gets the sum of all the towers outside
    /// the excerpt.
    pub fn new(
        notation: Notation,
        term: &Expr,
        shown: &Excerpt,
        frames: &[&[Tower]],
        marking: &impl Fn(&Tag) -> Marking,
    ) -> Skyline {
        let pen = notation.pen;
        let printer = notation.printer();
        let row = printer.row(&printer.named(&shown.expr), Sort::Term);
        let pieces: Vec<PrintedPiece> = row.into_iter().flat_map(split).collect();
        let anchors = anchors(&pieces);
        let outside = pieces.len() + 1;
        let mut runs: Vec<Run> = pieces.into_iter().map(|piece| pen.run(piece, marking)).collect();
        if !shown.starts_at_root() {
            runs.extend((Line::blank(1) + pen.say("…", Tone::Math(Symbol::Ellipsis))).0);
        }
        let mut columns: Vec<Column> = runs.into_iter().map(|text| Column { text, towers: Vec::new() }).collect();
        let extent = term.extent(&shown.root);
        for (frame, towers) in frames.iter().enumerate() {
            for tower in *towers {
                let anchor = anchors.range(..=tower.position).next_back().filter(|_| extent.contains(&tower.position));
                let Some(column) = columns.get_mut(anchor.map_or(outside, |(_, column)| *column)) else { continue };
                column.towers.resize(frames.len(), Tower::default());
                column.towers[frame] = column.towers[frame].and(*tower);
            }
        }
        Skyline(columns)
    }
}
