//! Arranges a drawn proof tree and its legend in a pane. The legend explains abbreviations, in entries such as
//! `P = Nat → Nat`. The legend goes above the tree if it fits there, and otherwise in the pane's title or beside the
//! tree.

use crate::presentation::document::{Line, Pen, Size, TextKind};

/// The number of columns between two entries, and between a legend and the proof beside it.
const GAP: usize = 3;
/// The number of columns of the `│ ` in front of a legend that stands beside the proof.
const DIVIDER_WIDTH: usize = 2;
/// A legend beside the proof needs at least this many columns.
const NARROWEST_LEGEND: usize = 12;

/// A drawn proof tree with its legend.
#[derive(Default)]
pub struct Figure {
    /// The entries of the legend that go in the title.
    pub in_title: Vec<Line>,
    pub lines: Vec<Line>,
}

/// Puts entries side by side in lines of at most `columns`. An entry that is longer than a line is broken.
pub fn flow_into_lines(entries: Vec<Line>, columns: usize) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    for entry in entries {
        match lines.last_mut() {
            Some(last) if last.width() + GAP + entry.width() <= columns => *last += Line::blank(GAP) + entry,
            _ => lines.extend(entry.wrapped(columns)),
        }
    }
    lines
}

/// Puts the legend at the top, and centres the proof in the space under it.
fn centred(legend: Vec<Line>, proof: Vec<Line>, [columns, rows]: Size) -> Vec<Line> {
    let margin = (columns - Line::widest(&proof)) / 2;
    let spare = rows - legend.len() - proof.len();
    let above = std::iter::repeat_n(Line::default(), spare.div_ceil(2));
    legend.into_iter().chain(above).chain(proof.into_iter().map(|line| Line::blank(margin) + line)).collect()
}

/// Puts the legend on the right of the proof, behind a vertical line. The legend stands beside the proof's lowest rows,
/// which are the narrowest.
fn beside(pen: Pen, legend: Vec<Line>, mut proof: Vec<Line>, [columns, rows]: Size) -> Option<Vec<Line>> {
    // Blank rows above the proof push it to the bottom of the pane.
    proof.splice(0..0, std::iter::repeat_n(Line::default(), rows - proof.len()));
    // The lower the legend starts, the fewer rows it has, but the wider it can be.
    let attempt = |first_row: usize| {
        let legend_column = Line::widest(&proof[first_row..]) + GAP;
        let legend_width =
            columns.checked_sub(legend_column + DIVIDER_WIDTH).filter(|width| *width >= NARROWEST_LEGEND)?;
        let lines = flow_into_lines(legend.clone(), legend_width);
        (lines.len() <= rows - first_row).then_some((legend_column, lines))
    };
    let (legend_column, legend) = (0..rows).find_map(attempt)?;
    let first_row = rows - legend.len();
    for (row, entry) in proof[first_row..].iter_mut().zip(legend) {
        *row = std::mem::take(row).padded(legend_column)
            + Line::of(pen.unicode_or_ascii("│ ", "| "), TextKind::Dim)
            + entry;
    }
    Some(proof)
}

impl Figure {
    /// Arranges a proof and its legend, or returns `None` if they do not fit. Entries of the legend may go in the
    /// pane's title, which has `title_columns` free.
    pub fn new(
        pen: Pen,
        proof: Vec<Line>,
        legend: Vec<Line>,
        size @ [columns, rows]: Size,
        title_columns: usize,
    ) -> Option<Figure> {
        if proof.len() > rows || Line::widest(&proof) > columns {
            return None;
        }
        let with_legend_above = |legend: &[Line]| {
            let legend = flow_into_lines(legend.to_vec(), columns);
            (legend.len() + proof.len() <= rows).then(|| centred(legend, proof.clone(), size))
        };
        if let Some(lines) = with_legend_above(&legend) {
            return Some(Figure { in_title: Vec::new(), lines });
        }
        let mut columns_left = title_columns;
        let (in_title, rest): (Vec<Line>, Vec<Line>) = legend.into_iter().partition(|entry| {
            let needed_columns = entry.width() + GAP;
            let fits_in_title = needed_columns <= columns_left;
            if fits_in_title {
                columns_left -= needed_columns;
            }
            fits_in_title
        });
        let lines = with_legend_above(&rest).or_else(|| beside(pen, rest, proof.clone(), size))?;
        Some(Figure { in_title, lines })
    }
}
