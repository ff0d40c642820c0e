//! Draws the towers of garbage as piles of dots, each hanging under its token of the term.
//!
//! The translation into the λ-calculus adds *units* of garbage, and a *tower* is the units that one node of the term
//! contributes. A *pile* is the block of dots that draws one tower. A *skyline* is the printed term together with its
//! towers. The translated term simulates a step by several β-steps, and a *frame* is its state after some number of
//! them.
//!
//! A pile keeps the same cells in every frame of a step, so nothing shifts when a unit disappears.

use crate::logic::translate::{Tower, UnitCount};
use crate::presentation::document::{Emphasis, Line, Pen, Size, TermWithTowers, TextKind, TokenWithTowers};
use crate::support::source::text::width;

/// Past this height, a pile grows wider if the text above it is wide enough.
const TALLEST_SLIM_PILE: UnitCount = 8;
/// With fewer rows than this, a pile may be only as wide as the text above it, or two columns if that is more.
const FEWEST_ROWS_FOR_WIDE_PILES: usize = 4;
/// A tower that would need a wider pile than this is written as a number.
const WIDEST_PILE: UnitCount = 12;
/// If there is only one row, up to this many units are drawn side by side, since a number would be no narrower.
const WIDEST_ROW: UnitCount = 3;
/// The maximum number of units that `gauge` draws.
const LONGEST_GAUGE: UnitCount = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    /// The unit was there before the last β-step, and will outlast the step.
    Standing,
    /// The last β-step has added the unit.
    Arrived,
    /// A later β-step will remove the unit.
    Leaving,
    /// The last β-step has taken the unit.
    Gone,
}

impl Unit {
    fn drawn(self, pen: Pen) -> Line {
        match self {
            Unit::Standing => pen.text("●", TextKind::Garbage),
            Unit::Arrived => pen.text("●", TextKind::Garbage).emphasised(Emphasis::JustAdded),
            Unit::Leaving => pen.text("○", TextKind::Garbage),
            Unit::Gone => pen.text("×", TextKind::Bad),
        }
    }
}

/// Counts the units of each kind in a tower, in the order in which they are drawn from the top.
fn counts_by_kind(tower: Tower) -> [(Unit, UnitCount); 4] {
    let staying = tower.height - tower.leaving;
    let arrived = tower.height.saturating_sub(tower.previous_height).min(staying);
    [
        (Unit::Standing, staying - arrived),
        (Unit::Arrived, arrived),
        (Unit::Leaving, tower.leaving),
        (Unit::Gone, tower.previous_height.saturating_sub(tower.height)),
    ]
}

fn drawn_units(pen: Pen, tower: Tower) -> impl Iterator<Item = Line> {
    counts_by_kind(tower).into_iter().flat_map(move |(unit, count)| (0..count).map(move |_| unit.drawn(pen)))
}

/// Writes the height of a tower whose dots do not fit: `7`, or `7−2` if the step removes two units. No `●` is put
/// beside the number, because it could be mistaken for one more unit.
fn as_number(pen: Pen, tower: Tower) -> Line {
    let emphasis = if tower.height > tower.previous_height { Emphasis::JustAdded } else { Emphasis::None };
    let leaving = if tower.leaving > 0 { format!("−{}", tower.leaving) } else { String::new() };
    match tower.height {
        0 if tower.previous_height > 0 => Unit::Gone.drawn(pen),
        0 => Line::default(),
        height => {
            pen.text(height.to_string(), TextKind::Garbage).emphasised(emphasis) + pen.text(leaving, TextKind::Garbage)
        }
    }
}

/// Returns the width of a column's pile, or `None` if the column has no tower or its tower is too large to draw as
/// dots.
fn pile_width(column: &TokenWithTowers, rows: usize) -> Option<usize> {
    let unit_count = Some(column.most_units()).filter(|_| !column.towers.is_empty())?;
    let text_width = width(&column.text.text) as UnitCount;
    let widest = match rows {
        1 => WIDEST_ROW,
        FEWEST_ROWS_FOR_WIDE_PILES.. => WIDEST_PILE,
        _ => text_width.clamp(2, WIDEST_PILE),
    };
    // A pile of at most `TALLEST_SLIM_PILE` rows is preferred, if it is no wider than its text. Otherwise the pile uses
    // all the rows.
    let low_pile_width = unit_count.div_ceil(TALLEST_SLIM_PILE.min(rows as UnitCount));
    let tall_pile_width = unit_count.div_ceil(rows as UnitCount);
    [(low_pile_width, text_width.min(widest)), (tall_pile_width, widest)]
        .into_iter()
        .find(|(needed, allowed)| needed <= allowed)
        .map(|(needed, _)| needed as usize)
}

/// Draws a column's tower in one frame: as a pile of at most `rows` rows, or else as a number.
fn tower_rows(pen: Pen, column: &TokenWithTowers, frame: usize, rows: usize) -> Vec<Line> {
    let Some(&tower) = column.towers.get(frame) else { return Vec::new() };
    match pile_width(column, rows) {
        Some(pile_columns) => {
            let dots: Vec<Line> = drawn_units(pen, tower).collect();
            // A pile fills its first column before it starts another, so a low tower stands upright.
            let pile_rows = (column.most_units() as usize).div_ceil(pile_columns.max(1)).max(1);
            let row = |row: usize| Line::joined(dots.iter().skip(row).step_by(pile_rows).cloned(), &Line::default());
            (0..pile_rows.min(dots.len())).map(row).collect()
        }
        None => vec![as_number(pen, tower)],
    }
}

/// Returns the number of columns that a tower takes in its widest frame.
fn tower_width(pen: Pen, column: &TokenWithTowers, rows: usize) -> usize {
    let widest = |frame: usize| Line::widest(&tower_rows(pen, column, frame, rows));
    pile_width(column, rows).unwrap_or_else(|| (0..column.towers.len()).map(widest).max().unwrap_or(0))
}

/// One line of the wrapped term, and the rows of dots under it.
#[derive(Default)]
struct Band {
    text: Line,
    rows: Vec<Line>,
    /// The first column at which the next tower may start.
    first_free_column: usize,
    /// Whether the last tower is one unit wide, so that no gap has been left after it.
    ends_in_slim_tower: bool,
}

/// Wraps the term into bands of at most `columns`, each with at most `rows` rows of dots.
fn bands(pen: Pen, skyline: &TermWithTowers, frame: usize, [columns, rows]: Size) -> Vec<Band> {
    let mut bands = Vec::new();
    let mut band = Band::default();
    for column in &skyline.0 {
        let tower_columns = tower_width(pen, column, rows);
        let is_slim = pile_width(column, rows).is_some_and(|wide| wide <= 1);
        let earliest_tower_start =
            |band: &Band| band.first_free_column + usize::from(band.ends_in_slim_tower && !is_slim);
        // A token with a tower moves right if its tower would run into the previous one.
        let start = |band: &Band| {
            if tower_columns > 0 { band.text.width().max(earliest_tower_start(band)) } else { band.text.width() }
        };
        if start(&band) + tower_columns.max(width(&column.text.text)) > columns && !band.text.is_empty() {
            bands.push(std::mem::take(&mut band));
        }
        let start = start(&band);
        band.text = band.text.padded(start) + Line(vec![column.text.clone()]);
        if tower_columns > 0 {
            // A wide pile needs a gap after it, or it would merge with the next pile. Piles that are one dot wide may
            // touch.
            band.first_free_column = start + tower_columns + usize::from(!is_slim);
            band.ends_in_slim_tower = is_slim;
            // The band gets the rows of the tallest frame, so that it keeps its height during the step.
            let tallest = (0..column.towers.len()).map(|frame| tower_rows(pen, column, frame, rows).len()).max();
            band.rows.resize(band.rows.len().max(tallest.unwrap_or(0)), Line::default());
            for (row, units) in band.rows.iter_mut().zip(tower_rows(pen, column, frame, rows)) {
                *row = std::mem::take(row).padded(start) + units;
            }
        }
    }
    bands.push(band);
    bands
}

fn lines(bands: Vec<Band>) -> Vec<Line> {
    bands.into_iter().flat_map(|band| [band.text].into_iter().chain(band.rows)).collect()
}

/// Draws a skyline in as few bands as possible, with towers as tall as the rows then allow. The result is `None` if the
/// term is too long for the size.
pub fn fitted(pen: Pen, skyline: &TermWithTowers, frame: usize, [columns, rows]: Size) -> Option<Vec<Line>> {
    let attempt = |band_count: usize| {
        let bands = bands(pen, skyline, frame, [columns, rows / band_count - 1]);
        (bands.len() <= band_count).then(|| lines(bands))
    };
    (1..=(rows / 2).min(12)).find_map(attempt)
}

/// Draws a skyline for a page, which has as many rows as it needs.
pub fn whole(pen: Pen, skyline: &TermWithTowers, frame: usize, columns: usize) -> Vec<Line> {
    lines(bands(pen, skyline, frame, [columns, 2 * TALLEST_SLIM_PILE as usize]))
}

/// Draws all the units of a term in one row, as `●●●○○`. The row is empty if there are too many units.
pub fn gauge(pen: Pen, tower: Tower) -> Line {
    let dots = drawn_units(pen, tower);
    let is_short = tower.height.max(tower.previous_height) <= LONGEST_GAUGE;
    if is_short { Line::joined(dots, &Line::default()) } else { Line::default() }
}
