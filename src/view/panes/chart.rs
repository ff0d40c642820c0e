//! The count of units and the bound over the steps so far.

use crate::session::{Bound, Session, StateId};
use crate::view::{Line, Pen, Tone};

/// The last `count` states of this reduction, earliest first; none before the first step.
fn recent(session: &Session, count: usize) -> Vec<StateId> {
    let mut states: Vec<StateId> = session.history.lineage(session.current).take(count).collect();
    states.reverse();
    if states.len() > 1 && session.settings.translation.has_garbage { states } else { Vec::new() }
}

/// The units and the bounds of these states, each with its name and tone.
fn series(session: &Session, states: &[StateId]) -> [(&'static str, Tone, Vec<Option<u64>>); 2] {
    let bound = |&id: &StateId| if let Bound::Found(bound) = session.bound(id) { Some(bound) } else { None };
    [
        ("units", Tone::Garbage, states.iter().map(|&id| session.units_if_quick(id)).collect()),
        ("bound", Tone::Type, states.iter().map(bound).collect()),
    ]
}

/// One bar to a value, from the smallest to the largest. The tallest leaves a gap to the row above.
fn bars(pen: Pen, values: &[Option<u64>]) -> String {
    let heights: Vec<char> = pen.pick("▁▂▃▄▅▆▇", "_.,-=+#").chars().collect();
    let known = || values.iter().flatten().copied();
    let (least, most) = (known().min().unwrap_or(0), known().max().unwrap_or(0));
    let height = |value: u64| ((value - least) * (heights.len() as u64 - 1)).div_ceil((most - least).max(1));
    values.iter().map(|value| value.map_or('?', |value| heights[height(value) as usize])).collect()
}

/// `units █▆▅ bound █▅▃`
pub fn small(session: &Session, pen: Pen, columns: usize) -> Line {
    let states = recent(session, (columns.saturating_sub(14) / 2).min(16));
    let known = series(session, &states).into_iter().filter(|(.., values)| values.iter().any(Option::is_some));
    known
        .map(|(name, tone, values)| pen.dim(format!("{name} ")) + Line::of(bars(pen, &values), tone))
        .reduce(|all, next| all + Line::blank(1) + next)
        .unwrap_or_default()
}

/// A row for each series, with its last figures.
pub fn tall(session: &Session, pen: Pen, columns: usize) -> Vec<Line> {
    let states = recent(session, (columns / 3).min(32));
    let row = |(name, tone, values): (&str, Tone, Vec<Option<u64>>)| {
        let figure = |value: &Option<u64>| value.map_or_else(|| "?".to_owned(), |value| value.to_string());
        let figures: Vec<String> = values[values.len().saturating_sub(8)..].iter().map(figure).collect();
        let earlier = if figures.len() < values.len() { "… " } else { "" };
        pen.dim(format!("{name} "))
            + Line::of(bars(pen, &values), tone)
            + pen.plain(format!("  {earlier}{}", figures.join(" → ")))
    };
    series(session, &states).into_iter().filter(|(.., values)| values.iter().any(Option::is_some)).map(row).collect()
}
