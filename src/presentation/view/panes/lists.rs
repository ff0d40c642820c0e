//! The lists that take the place of the panes: the history, which is the tree of all visited states, and the terms of
//! the input file.

use super::{PaneContent, selection_marker, visible_row_range};
use crate::logic::syntax::Sort;
use crate::presentation::document::{ClickTarget, Line, Pen, Size, TextKind};
use crate::presentation::session::{Arrival, List, Scene, StateId};
use crate::support::source::text::count_with_noun;

/// Fills the pane of a list. `picked` is the index of the selected row.
pub fn list(scene: &Scene, pen: Pen, size: Size, list: List, picked: usize) -> PaneContent {
    match list {
        List::History => history(scene, pen, size, picked),
        List::Graph => super::graph::graph(scene, pen, size, picked),
        List::Terms => terms(scene, pen, size, picked),
    }
}

fn history(scene: &Scene, pen: Pen, [columns, rows]: Size, picked: usize) -> PaneContent {
    let mut content = PaneContent::with_heading(pen, "History");
    let states = scene.history.rows();
    content.add_subtitle(pen, pen.plain(count_with_noun(states.len(), "state")));
    let shown = visible_row_range(states.len(), picked, rows);
    // The visible rows move to the left together, until the shallowest has at most one level of indentation.
    let least_indent = states[shown.clone()].iter().map(|(_, indent)| *indent).min().unwrap_or(0).saturating_sub(1);
    let row_starts: Vec<Line> = shown
        .clone()
        .map(|row| selection_marker(pen, row == picked) + row_start(scene, pen, states[row], least_indent))
        .collect();
    let start_width = Line::widest(&row_starts);
    for (row, start) in shown.zip(row_starts) {
        let id = states[row].0;
        // A unit is one application `s(…)` in the garbage, the dummy argument that the term's translation passes along.
        let units = scene
            .units_if_quick(id)
            .filter(|_| scene.shows_units())
            .map(|units| count_with_noun(units, "unit"))
            .unwrap_or_default();
        let same_ancestor = scene.history.ancestor_with_same_term(id);
        let same_term_note = match (same_ancestor, scene.history.earlier_with_same_term(id)) {
            (Some(earlier), _) => pen.text(format!(" cycle: same as #{earlier}"), TextKind::Bad),
            (_, Some(earlier)) => pen.text(format!(" meets #{earlier}"), TextKind::Good),
            _ => Line::default(),
        };
        let left = start.padded(start_width) + pen.text(format!(" {units:>9}  "), TextKind::Garbage);
        let term_columns = columns.saturating_sub(left.width() + same_term_note.width());
        let term = scene.formatter_of(id, pen).one_line_within(scene.history[id].term(), Sort::Term, term_columns);
        content.lines.push((left + term + same_term_note).with_click_target(ClickTarget::Row(row)));
    }
    content
}

/// Writes the start of a row of the history, such as `├─○ #3 π`. The current state has a filled circle. `least_indent`
/// is subtracted from the row's indentation.
fn row_start(scene: &Scene, pen: Pen, (id, indent): (StateId, usize), least_indent: usize) -> Line {
    // A state's first child is drawn straight under that state. Any later child starts a branch.
    let is_branch = scene.history.parent(id).is_some_and(|parent| scene.history.children(parent)[0] != id);
    let levels = (indent - least_indent).min(12);
    let tree_line = |level: usize| {
        if is_branch && level + 1 == levels {
            pen.unicode_or_ascii("├─", "+-")
        } else {
            pen.unicode_or_ascii("│ ", "| ")
        }
    };
    let dot = if id == scene.current {
        Line::of(pen.unicode_or_ascii("●", "@"), TextKind::Strong)
    } else {
        Line::of(pen.unicode_or_ascii("○", "o"), TextKind::Plain)
    };
    // The arrival is how the state was reached. A start has a label such as "opened".
    let arrival = match &scene.history[id].arrival {
        Arrival::Start(why) => pen.plain(why),
        Arrival::Step(redex) => pen.text(redex.rule.symbol, TextKind::Rule),
        Arrival::Leap(steps) => pen.text(count_with_noun(steps, "step"), TextKind::Rule),
    };
    Line::of((0..levels).map(tree_line).collect::<String>(), TextKind::Dim)
        + dot
        + pen.dim(format!(" #{id} "))
        + arrival
}

/// Lists the terms of the input file. Each takes two rows: its source text, and its comment.
fn terms(scene: &Scene, pen: Pen, [columns, rows]: Size, picked: usize) -> PaneContent {
    let mut content = PaneContent::with_heading(pen, "Terms");
    let input = &scene.state().input;
    content.add_subtitle(pen, pen.verbatim(&input.to_open.source.name, TextKind::Plain));
    for row in visible_row_range(input.parsed_file.items.len(), picked, (rows / 2).max(1)) {
        let number = selection_marker(pen, row == picked) + pen.dim(format!("{:>2}  ", row + 1));
        let source_words: Vec<&str> = input.to_open.source.text[input.parsed_file.items[row].span.clone()]
            .split_whitespace()
            .take(columns)
            .collect();
        let comment = Line::blank(number.width()) + pen.plain(input.comment(row)).with_kind(TextKind::Dim);
        content.lines.extend(
            [number + pen.verbatim(&source_words.join(" "), TextKind::Strong), comment]
                .map(|line| line.with_click_target(ClickTarget::Row(row))),
        );
    }
    content
}
