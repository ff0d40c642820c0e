//! Towers on a grid: each hangs under its piece of the term.
//!
//! A tower has the same cells in every frame of a step, so a unit that goes moves nothing else.

use crate::logic::translate::{Tower, Units};
use crate::presentation::document::{Column, Emphasis, Line, Pen, Size, Skyline, Tone};
use crate::support::source::text::width;

/// A pile is the block of dots that draws one tower. Past this height, a pile grows wider if the text above it is wide
/// enough.
const TALLEST_SLIM_PILE: Units = 8;
/// With fewer rows than this, a pile may hardly be wider than the text above it.
const FEWEST_ROWS_FOR_WIDE_PILES: usize = 4;
const WIDEST_PILE: Units = 12;
/// In a single row, up to this many units are drawn side by side, since their number would be no narrower.
const WIDEST_ROW: Units = 3;
const LONGEST_GAUGE: Units = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Standing,
    Arrived,
    Leaving,
    /// The last β-step has taken the unit.
    Gone,
}

impl Unit {
    fn drawn(self, pen: Pen) -> Line {
        match self {
            Unit::Standing => pen.say("●", Tone::Garbage),
            Unit::Arrived => pen.say("●", Tone::Garbage).emphasised(Emphasis::Arrived),
            Unit::Leaving => pen.say("○", Tone::Garbage),
            Unit::Gone => pen.say("×", Tone::Bad),
        }
    }
}

/// How many units of each kind a tower has, from the term down.
fn units(tower: Tower) -> [(Unit, Units); 4] {
    let staying = tower.height - tower.leaving;
    let arrived = tower.height.saturating_sub(tower.earlier).min(staying);
    [
        (Unit::Standing, staying - arrived),
        (Unit::Arrived, arrived),
        (Unit::Leaving, tower.leaving),
        (Unit::Gone, tower.earlier.saturating_sub(tower.height)),
    ]
}

fn drawn_units(pen: Pen, tower: Tower) -> impl Iterator<Item = Line> {
    units(tower).into_iter().flat_map(move |(unit, count)| (0..count).map(move |_| unit.drawn(pen)))
}

/// Writes a tower that has no room for its units as its height: `7`, or `7−2` if the step takes two units. The number
/// has no dot, since the eye would count that as one more unit.
fn as_number(pen: Pen, tower: Tower) -> Line {
    let emphasis = if tower.height > tower.earlier { Emphasis::Arrived } else { Emphasis::None };
    let leaving = if tower.leaving > 0 { format!("−{}", tower.leaving) } else { String::new() };
    match tower.height {
        0 if tower.earlier > 0 => Unit::Gone.drawn(pen),
        0 => Line::default(),
        height => pen.say(height.to_string(), Tone::Garbage).emphasised(emphasis) + pen.say(leaving, Tone::Garbage),
    }
}

/// How wide a column's pile is, unless it is too large to be drawn unit by unit.
fn pile_width(column: &Column, rows: usize) -> Option<usize> {
    let most = Some(column.most_units()).filter(|_| !column.towers.is_empty())?;
    let text_width = width(&column.text.text) as Units;
    let widest = match rows {
        1 => WIDEST_ROW,
        FEWEST_ROWS_FOR_WIDE_PILES.. => WIDEST_PILE,
        _ => text_width.clamp(2, WIDEST_PILE),
    };
    let slim = most.div_ceil(TALLEST_SLIM_PILE.min(rows as Units));
    let tall = most.div_ceil(rows as Units);
    [(slim, text_width.min(widest)), (tall, widest)]
        .into_iter()
        .find(|(wide, widest)| wide <= widest)
        .map(|(wide, _)| wide as usize)
}

fn tower_rows(pen: Pen, column: &Column, frame: usize, rows: usize) -> Vec<Line> {
    let Some(&tower) = column.towers.get(frame) else { return Vec::new() };
    match pile_width(column, rows) {
        Some(wide) => {
            let each: Vec<Line> = drawn_units(pen, tower).collect();
            // A pile fills its first column before it starts another, so a low tower stands upright.
            let tall = (column.most_units() as usize).div_ceil(wide.max(1)).max(1);
            let row = |row: usize| Line::joined(each.iter().skip(row).step_by(tall).cloned(), &Line::default());
            (0..tall.min(each.len())).map(row).collect()
        }
        None => vec![as_number(pen, tower)],
    }
}

/// The columns that a tower takes in its widest frame.
fn room(pen: Pen, column: &Column, rows: usize) -> usize {
    let widest = |frame: usize| tower_rows(pen, column, frame, rows).iter().map(Line::width).max().unwrap_or(0);
    pile_width(column, rows).unwrap_or_else(|| (0..column.towers.len()).map(widest).max().unwrap_or(0))
}

/// A stretch of the term, and the rows under it.
#[derive(Default)]
struct Band {
    text: Line,
    rows: Vec<Line>,
    /// The first column at which the next tower may start.
    free: usize,
    /// Whether the last tower is one unit wide, so that no gap has been left after it.
    ends_in_slim_tower: bool,
}

/// The term in bands of at most `columns`, with at most `rows` of units under each.
fn bands(pen: Pen, skyline: &Skyline, frame: usize, [columns, rows]: Size) -> Vec<Band> {
    let mut bands = Vec::new();
    let mut band = Band::default();
    for column in &skyline.0 {
        let room = room(pen, column, rows);
        let is_slim = pile_width(column, rows).is_some_and(|wide| wide <= 1);
        let free = |band: &Band| band.free + usize::from(band.ends_in_slim_tower && !is_slim);
        let start = |band: &Band| if room > 0 { band.text.width().max(free(band)) } else { band.text.width() };
        if start(&band) + room.max(width(&column.text.text)) > columns && !band.text.is_empty() {
            bands.push(std::mem::take(&mut band));
        }
        let start = start(&band);
        band.text = band.text.padded(start) + Line(vec![column.text.clone()]);
        if room > 0 {
            // Only towers that are one unit wide can be told apart without a gap.
            band.free = start + room + usize::from(!is_slim);
            band.ends_in_slim_tower = is_slim;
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
pub fn fitted(pen: Pen, skyline: &Skyline, frame: usize, [columns, rows]: Size) -> Option<Vec<Line>> {
    let attempt = |count: usize| {
        let bands = bands(pen, skyline, frame, [columns, rows / count - 1]);
        (bands.len() <= count).then(|| lines(bands))
    };
    (1..=(rows / 2).min(12)).find_map(attempt)
}

/// Draws a skyline for a page, which has as many rows as it needs.
pub fn whole(pen: Pen, skyline: &Skyline, frame: usize, columns: usize) -> Vec<Line> {
    lines(bands(pen, skyline, frame, [columns, 2 * TALLEST_SLIM_PILE as usize]))
}

/// Draws all the units of a term in one row, as `●●●○○`. The row is empty if there are too many units.
pub fn gauge(pen: Pen, tower: Tower) -> Line {
    let each = drawn_units(pen, tower);
    let is_short = tower.height.max(tower.earlier) <= LONGEST_GAUGE;
    if is_short { Line::joined(each, &Line::default()) } else { Line::default() }
}
