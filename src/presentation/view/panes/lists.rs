//! The lists that take the place of the panes: the history, which is the tree of all visited states, and the terms of
//! the input file.

use super::{PaneContent, pointer, window};
use crate::logic::syntax::Sort;
use crate::presentation::document::{ClickTarget, Line, Pen, Size, Tone};
use crate::presentation::session::{List, Scene, StateId, Via};
use crate::support::source::text::counted;

/// Fills the pane of a list. `picked` is the index of the row that has the pointer.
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
    content.add_subtitle(pen, pen.plain(counted(states.len(), "state")));
    let shown = window(states.len(), picked, rows);
    let least_indent = states[shown.clone()].iter().map(|(_, indent)| *indent).min().unwrap_or(0).saturating_sub(1);
    let row_starts: Vec<Line> = shown
        .clone()
        .map(|row| pointer(pen, row == picked) + row_start(scene, pen, states[row], least_indent))
        .collect();
    let start_width = Line::widest(&row_starts);
    for (row, start) in shown.zip(row_starts) {
        let id = states[row].0;
        let units = scene
            .units_if_quick(id)
            .filter(|_| scene.shows_units())
            .map(|units| counted(units, "unit"))
            .unwrap_or_default();
        let same_term_note = match (scene.history.cycle(id), scene.history.earlier_with_same_term(id)) {
            (Some(earlier), _) => pen.say(format!(" cycle: same as #{earlier}"), Tone::Bad),
            (_, Some(earlier)) => pen.say(format!(" meets #{earlier}"), Tone::Good),
            _ => Line::default(),
        };
        let left = start.padded(start_width) + pen.say(format!(" {units:>9}  "), Tone::Garbage);
        let room = columns.saturating_sub(left.width() + same_term_note.width());
        let term = scene.notation_of(id, pen).brief(scene.history[id].term(), Sort::Term, room);
        content.lines.push((left + term + same_term_note).with_click_target(ClickTarget::Row(row)));
    }
    content
}

/// Writes the start of a row of the history, such as `├─○ #3 π`. The current state has a filled circle. `least_indent`
/// is subtracted from the row's indentation.
fn row_start(scene: &Scene, pen: Pen, (id, indent): (StateId, usize), least_indent: usize) -> Line {
    // A state's first child continues its line. Any later child starts a branch.
    let is_branch = scene.history.parent(id).is_some_and(|parent| scene.history.children(parent)[0] != id);
    let levels = (indent - least_indent).min(12);
    let rail =
        |level: usize| if is_branch && level + 1 == levels { pen.pick("├─", "+-") } else { pen.pick("│ ", "| ") };
    let dot = if id == scene.current {
        Line::of(pen.pick("●", "@"), Tone::Strong)
    } else {
        Line::of(pen.pick("○", "o"), Tone::Plain)
    };
    let via = match &scene.history[id].via {
        Via::Start(why) => pen.plain(why),
        Via::Step(redex) => pen.say(redex.rule.symbol, Tone::Rule),
        Via::Leap(steps) => pen.say(counted(steps, "step"), Tone::Rule),
    };
    Line::of((0..levels).map(rail).collect::<String>(), Tone::Dim) + dot + pen.dim(format!(" #{id} ")) + via
}

/// Lists the terms of the input file. Each takes two rows: its source text, and its comment.
fn terms(scene: &Scene, pen: Pen, [columns, rows]: Size, picked: usize) -> PaneContent {
    let mut content = PaneContent::with_heading(pen, "Terms");
    let input = &scene.state().input;
    content.add_subtitle(pen, pen.quote(&input.opening.source.name, Tone::Plain));
    for row in window(input.document.items.len(), picked, (rows / 2).max(1)) {
        let number = pointer(pen, row == picked) + pen.dim(format!("{:>2}  ", row + 1));
        let source_words: Vec<&str> = input.opening.source.text[input.document.items[row].span.clone()]
            .split_whitespace()
            .take(columns)
            .collect();
        let comment = Line::blank(number.width()) + pen.plain(input.comment(row)).toned(Tone::Dim);
        content.lines.extend(
            [number + pen.quote(&source_words.join(" "), Tone::Strong), comment]
                .map(|line| line.with_click_target(ClickTarget::Row(row))),
        );
    }
    content
}
