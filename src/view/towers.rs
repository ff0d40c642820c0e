//! Towers on a grid: each hangs under its piece of the term.
//!
//! A tower has the same cells in every frame of a step, so a unit that goes moves nothing else.

use crate::document::{Column, Emphasis, Line, Pen, Size, Skyline, Tone};
use crate::source::text::width;
use crate::translate::{Tower, Units};

/// A pile grows wider rather than taller than this, where it may.
const TALLEST_SLIM: Units = 8;
/// With fewer rows than this, a pile may not push the term apart by much.
const ROOMY: usize = 4;
const WIDEST_PILE: Units = 12;
const LONGEST_GAUGE: Units = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Standing,
    Arrived,
    Leaving,
    /// The last β-step has taken it.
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

/// `●7○`: a sign for each kind, with its number if there are several.
fn counted(pen: Pen, tower: Tower) -> Vec<Line> {
    let [(_, standing), (_, arrived), leaving, gone] = units(tower);
    let staying = (if arrived > 0 { Unit::Arrived } else { Unit::Standing }, standing + arrived);
    let cell = |(unit, count): (Unit, Units)| {
        let tone = if unit == Unit::Gone { Tone::Bad } else { Tone::Garbage };
        unit.drawn(pen) + Line::of(if count > 1 { count.to_string() } else { String::new() }, tone)
    };
    [staying, leaving, gone].into_iter().filter(|(_, count)| *count > 0).map(cell).collect()
}

/// How wide a column's pile is, unless it is too large to be drawn unit by unit.
fn pile_width(column: &Column, rows: usize) -> Option<usize> {
    let most = column.towers.iter().map(|tower| tower.height.max(tower.earlier)).max()?;
    let own = width(&column.text.text) as Units;
    let widest = match rows {
        1 => 1,
        ROOMY.. => WIDEST_PILE,
        _ => own.clamp(2, WIDEST_PILE),
    };
    let slim = most.div_ceil(TALLEST_SLIM.min(rows as Units));
    let tall = most.div_ceil(rows as Units);
    [(slim, own.min(widest)), (tall, widest)]
        .into_iter()
        .find(|(wide, widest)| wide <= widest)
        .map(|(wide, _)| wide as usize)
}

fn tower_rows(pen: Pen, column: &Column, frame: usize, rows: usize) -> Vec<Line> {
    let Some(&tower) = column.towers.get(frame) else { return Vec::new() };
    match pile_width(column, rows) {
        Some(wide) => {
            let each = units(tower).into_iter().flat_map(|(unit, count)| (0..count).map(move |_| unit.drawn(pen)));
            let each: Vec<Line> = each.collect();
            each.chunks(wide.max(1)).map(|row| Line::joined(row.to_vec(), &Line::default())).collect()
        }
        None if column.towers.iter().all(|tower| counted(pen, *tower).len() <= rows) => counted(pen, tower),
        None => vec![Line::joined(counted(pen, tower), &Line::default())],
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
    /// Where the next tower may start.
    free: usize,
}

/// The term in bands of at most `columns`, with at most `rows` of units under each.
fn bands(pen: Pen, skyline: &Skyline, frame: usize, [columns, rows]: Size) -> Vec<Band> {
    let mut bands = Vec::new();
    let mut band = Band::default();
    for column in &skyline.0 {
        let room = room(pen, column, rows);
        let start = |band: &Band| if room > 0 { band.text.width().max(band.free) } else { band.text.width() };
        if start(&band) + room.max(width(&column.text.text)) > columns && !band.text.is_empty() {
            bands.push(std::mem::take(&mut band));
        }
        let start = start(&band);
        band.text = band.text.padded(start) + Line(vec![column.text.clone()]);
        if room > 0 {
            // One unit with its number can be told from the next tower. Anything wider needs a gap.
            let most_without_gap = if pile_width(column, rows).is_some() { 1 } else { 2 };
            band.free = start + room + usize::from(room > most_without_gap);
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

/// In as few bands as it takes, with towers as tall as the rows then allow. `None` if the term is too long.
pub fn fitted(pen: Pen, skyline: &Skyline, frame: usize, [columns, rows]: Size) -> Option<Vec<Line>> {
    let attempt = |count: usize| {
        let bands = bands(pen, skyline, frame, [columns, rows / count - 1]);
        (bands.len() <= count).then(|| lines(bands))
    };
    (1..=(rows / 2).min(12)).find_map(attempt)
}

/// For a page, which has as many rows as it needs.
pub fn whole(pen: Pen, skyline: &Skyline, frame: usize, columns: usize) -> Vec<Line> {
    lines(bands(pen, skyline, frame, [columns, 2 * TALLEST_SLIM as usize]))
}

/// All the units of a term in one row: `●●●○○`, or `●26○2` if they are many.
pub fn gauge(pen: Pen, tower: Tower) -> Line {
    let each = || units(tower).into_iter().flat_map(|(unit, count)| (0..count).map(move |_| unit.drawn(pen))).collect();
    let is_short = tower.height.max(tower.earlier) <= LONGEST_GAUGE;
    Line::joined(if is_short { each() } else { counted(pen, tower) }, &Line::default())
}
