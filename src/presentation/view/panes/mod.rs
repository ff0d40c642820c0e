//! Computes the content of each pane for a given size. This file has the helpers that the panes share.

mod chart;
mod derivation;
mod goals;
mod graph;
mod image;
mod lists;
mod redexes;
mod strategies;
mod term;
mod towers;
mod trace;

pub use chart::bar_cell;
pub use derivation::{derivation, derivation_writer, outline_rows};
pub use goals::{goal_in_words, refutation, rules};
pub use image::{image, image_printer};
pub use lists::list;
pub use redexes::redexes;
pub use strategies::{StrategyRun, heading, run_strategy, strategies};
pub use term::term;
pub use towers::standing_towers;
pub use trace::trace;

use crate::presentation::document::{Emphasis, Line, Pen, TextKind};
use crate::presentation::session::{Arrival, Scene};
use std::ops::Range;

#[derive(Default)]
pub struct PaneContent {
    pub title: Line,
    /// A remark for the right end of the title line. It is shown only if there is room.
    pub corner: Line,
    pub lines: Vec<Line>,
    /// The least and the greatest useful `scroll`, in rows, for `add_scrolled_lines`. A negative number scrolls up.
    pub scroll_room: (isize, isize),
}

impl PaneContent {
    pub fn with_heading(pen: Pen, name: &str) -> PaneContent {
        PaneContent { title: pen.text(name, TextKind::Strong), ..PaneContent::default() }
    }

    /// Adds ` · more` to the title.
    pub fn add_subtitle(&mut self, pen: Pen, more: Line) {
        self.title += pen.dim(" · ") + more;
    }

    /// Adds at most `rows` of the `lines`. The lines are divided into pages of `rows` lines, so that the text stays
    /// still while a highlight moves within a page. The added lines start `scroll` rows from the top of the page that
    /// has the highlighted text. `scroll_targets` lists the highlights to look for, in order of priority.
    pub fn add_scrolled_lines(
        &mut self,
        pen: Pen,
        mut lines: Vec<Line>,
        rows: usize,
        scroll_targets: &[Emphasis],
        scroll: isize,
    ) {
        let highlighted_row = scroll_targets
            .iter()
            .find_map(|target| lines.iter().position(|line| line.0.iter().any(|span| span.emphasis == *target)));
        let max_first_row = lines.len().saturating_sub(rows);
        let page_start = highlighted_row.map_or(0, |row| row - row % rows.max(1)).min(max_first_row);
        let first_row = page_start.saturating_add_signed(scroll).min(max_first_row);
        self.scroll_room = (-(page_start as isize), (max_first_row - page_start) as isize);
        if max_first_row > 0 {
            self.corner = pen.dim(format!("↑{first_row} ↓{}", max_first_row - first_row));
        }
        self.lines.extend(lines.drain(first_row..lines.len().min(first_row + rows)));
    }
}

/// Chooses at most `rows` rows to show from a list of `count` rows, so that the row `picked` is near the middle.
pub fn visible_row_range(count: usize, picked: usize, rows: usize) -> Range<usize> {
    let first = picked.saturating_sub(rows / 2).min(count.saturating_sub(rows));
    first..count.min(first + rows)
}

/// Puts two blocks side by side, with the second starting at `column`.
pub fn beside(left: Vec<Line>, column: usize, right: Vec<Line>) -> Vec<Line> {
    let rows = left.len().max(right.len());
    let mut left = left.into_iter();
    let mut right = right.into_iter();
    (0..rows)
        .map(|_| {
            left.next().unwrap_or_default().truncated(column.saturating_sub(1), "").padded(column)
                + right.next().unwrap_or_default()
        })
        .collect()
}

/// Writes `▸` for the picked row of a list, and blanks for any other row.
pub fn selection_marker(pen: Pen, is_picked: bool) -> Line {
    pen.text(if is_picked { "▸ " } else { "  " }, TextKind::Strong)
}

/// Writes the placeholder for a result that is still being computed.
fn pending_placeholder(pen: Pen) -> Line {
    pen.dim("working …")
}

/// Writes the arrow of the step that led to a state, such as `→β`. A *leap*, which is many steps at once, gets `→*`.
pub fn arrow_of_step(pen: Pen, arrival: &Arrival) -> Line {
    match arrival {
        Arrival::Start(_) => Line::default(),
        Arrival::Step(redex) => pen.arrow(redex.rule.symbol),
        Arrival::Leap(_) => pen.arrow("*"),
    }
}

/// Returns the width of a margin that can hold any rule's arrow, such as `→β`, and a space.
fn arrow_margin(scene: &Scene, pen: Pen) -> usize {
    scene.rules().iter().map(|rule| pen.arrow(rule.symbol).width() + 1).max().unwrap_or(0)
}
