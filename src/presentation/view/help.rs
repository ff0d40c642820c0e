//! The help screen, which lists the commands, and the "What this means" pane, which explains the symbols on the screen.

use super::panes::{PaneContent, beside};
use crate::presentation::document::glossary::{BoundStatus, Circumstances};
use crate::presentation::document::{Line, Pen, Size, TextKind, glossary};
use crate::presentation::session::table::{CommandGroup, Entry, GROUPS};
use crate::presentation::session::{Bound, Pane, Scene};

/// Collects the facts about the scene that decide which glossary entries are shown.
fn circumstances(scene: &Scene) -> Circumstances {
    let is_typed = scene.state().is_typed;
    let bound = match scene.bound(scene.current) {
        _ if !scene.has_bound() => BoundStatus::Absent,
        _ if is_typed => BoundStatus::OfTypedTerm,
        // The bound is the length of the longest β-reduction of the term's translation.
        Bound::Found(_) => BoundStatus::FoundWithoutType,
        Bound::Working | Bound::OutOfReach => BoundStatus::InDoubt,
    };
    let translation = scene.translator().ok().map(|translator| translator.translation);
    Circumstances {
        calculus: scene.state().calculus,
        translation,
        has_units: scene.has_garbage(),
        bound,
        has_goals: scene.display.is_building,
        is_inside_step: scene.played_beta_step_count() > 0,
    }
}

/// Writes the glossary entries for a pane. Each entry is a symbol and its meaning, wrapped into lines.
fn glossary_entries(pen: Pen, circumstances: Circumstances, pane: Pane, columns: usize) -> Vec<Vec<Line>> {
    let entries = match pane {
        // While a proof has goals (`?`), `of_redexes` returns the entries about goals instead of those about redexes.
        Pane::Term if circumstances.has_goals => {
            [glossary::of_redexes(circumstances), glossary::of_terms(circumstances.calculus)].concat()
        }
        Pane::Term => glossary::of_terms(circumstances.calculus),
        Pane::Redexes => glossary::of_redexes(circumstances),
        Pane::Derivation => glossary::of_derivations(circumstances.calculus),
        Pane::Image => glossary::of_images(circumstances),
    };
    let symbol_columns =
        entries.iter().map(|(symbol, _)| pen.text(symbol, TextKind::Strong).width() + 2).max().unwrap_or(0);
    let lines = |(symbol, meaning): glossary::Entry| {
        let meaning = pen.plain(meaning).wrapped(columns.saturating_sub(symbol_columns).max(10));
        pen.text(symbol, TextKind::Strong).padded(symbol_columns).hanging_before(meaning).collect()
    };
    entries.into_iter().map(lines).collect()
}

/// Explains the symbols of a pane. An entry that does not fit whole is left out.
pub fn explanation(pen: Pen, scene: &Scene, pane: Pane, [columns, rows]: Size) -> PaneContent {
    let mut content = PaneContent::with_heading(pen, "What this means");
    content.corner = pen.keys(&[("Tab", "next pane"), ("x", "close")], columns);
    for entry in glossary_entries(pen, circumstances(scene), pane, columns) {
        if content.lines.len() + entry.len() <= rows {
            content.lines.extend(entry);
        } else {
            content.corner = pen.keys(&[("?", "has the rest"), ("Tab", "next pane"), ("x", "close")], columns);
        }
    }
    content
}

/// Writes a command's row of the help screen: its keys, its usage and what it does.
fn command_row(pen: Pen, entry: &Entry) -> Line {
    let keys: Vec<String> = entry.keys.iter().map(|(key, _)| key.to_string()).collect();
    let usage = pen.truncated(pen.plain(format!(":{}", entry.usage())), 22);
    pen.text(keys.join(" "), TextKind::Strong).padded(10) + usage.padded(23) + pen.plain(entry.help)
}

/// Writes the help screen, which has all commands and then the glossary of each pane. A wide screen gets two columns.
pub fn help(pen: Pen, scene: &Scene, columns: usize) -> Vec<Line> {
    let group_lines = |(title, entries): &CommandGroup| {
        [pen.text(title, TextKind::Rule)]
            .into_iter()
            .chain(entries.iter().map(|entry| command_row(pen, entry)))
            .chain([Line::default()])
            .collect::<Vec<Line>>()
    };
    let mut lines: Vec<Line> = GROUPS.iter().flat_map(group_lines).collect();
    lines.push(pen.text("On the screen", TextKind::Rule));
    let is_split_in_two = columns >= 156;
    let text_columns = if is_split_in_two { columns / 2 } else { columns };
    for pane in Pane::ALL {
        lines.extend(glossary_entries(pen, circumstances(scene), pane, text_columns.saturating_sub(1)).concat());
        lines.push(Line::default());
    }
    if !is_split_in_two {
        return lines;
    }
    // The second column starts after the first empty line past the middle, so that no group is split.
    let middle = (lines.len() / 2..lines.len()).find(|&row| lines[row - 1].width() == 0).unwrap_or(lines.len());
    let right = lines.split_off(middle);
    beside(lines, text_columns, right)
}
