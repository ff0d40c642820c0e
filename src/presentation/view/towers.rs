//! Draws a term with a pile of dots under each token that has a tower. A *tower* is the units of garbage that one node
//! of the term contributes to the term's translation, and each dot is one unit. The *garbage* is a dummy argument
//! `s(…s(g))` in the translation, and a *unit* is one `s` of it.
//!
//! The translation simulates a step by several β-steps, and frame `n` is the state after `n` of them. A pile keeps the
//! same cells in every frame, so nothing shifts when a unit disappears.

use crate::logic::translate::{Tower, UnitCount};
use crate::presentation::document::{Emphasis, Line, Pen, Size, TermWithTowers, TextKind, TokenWithTowers};
use crate::support::source::text::width;

/// A pile that would be taller than this grows wider instead, if the text above it is wide enough.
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
enum UnitState {
    /// The unit was there before the last β-step, and no later β-step removes it.
    Staying,
    JustAdded,
    /// A later β-step will remove the unit.
    Leaving,
    JustRemoved,
}

impl UnitState {
    fn drawn(self, pen: Pen) -> Line {
        match self {
            UnitState::Staying => pen.text("●", TextKind::Garbage),
            UnitState::JustAdded => pen.text("●", TextKind::Garbage).emphasised(Emphasis::JustAdded),
            UnitState::Leaving => pen.text("○", TextKind::Garbage),
            UnitState::JustRemoved => pen.text("×", TextKind::Bad),
        }
    }
}

/// Counts the units of a tower in each state, in the order in which they are drawn from the top.
fn counts_by_state(tower: Tower) -> [(UnitState, UnitCount); 4] {
    let staying = tower.height - tower.leaving;
    let arrived = tower.height.saturating_sub(tower.previous_height).min(staying);
    [
        (UnitState::Staying, staying - arrived),
        (UnitState::JustAdded, arrived),
        (UnitState::Leaving, tower.leaving),
        (UnitState::JustRemoved, tower.previous_height.saturating_sub(tower.height)),
    ]
}

fn drawn_units(pen: Pen, tower: Tower) -> impl Iterator<Item = Line> {
    counts_by_state(tower).into_iter().flat_map(move |(unit, count)| (0..count).map(move |_| unit.drawn(pen)))
}

/// Writes the height of a tower whose dots do not fit: `7`, or `7−2` if the step removes two units. No `●` is put
/// beside the number, because it could be mistaken for one more unit.
fn as_number(pen: Pen, tower: Tower) -> Line {
    let emphasis = if tower.height > tower.previous_height { Emphasis::JustAdded } else { Emphasis::None };
    let leaving = if tower.leaving > 0 { format!("−{}", tower.leaving) } else { String::new() };
    match tower.height {
        0 if tower.previous_height > 0 => UnitState::JustRemoved.drawn(pen),
        0 => Line::default(),
        height => {
            pen.text(height.to_string(), TextKind::Garbage).emphasised(emphasis) + pen.text(leaving, TextKind::Garbage)
        }
    }
}

/// Returns the width of a token's pile, or `None` if the token has no tower or its tower is too large to draw as dots.
fn pile_width(token: &TokenWithTowers, rows: usize) -> Option<usize> {
    if token.towers.is_empty() {
        return None;
    }
    let unit_count = token.most_units();
    let text_width = width(&token.text.text) as UnitCount;
    let widest = match rows {
        1 => WIDEST_ROW,
        FEWEST_ROWS_FOR_WIDE_PILES.. => WIDEST_PILE,
        _ => text_width.clamp(2, WIDEST_PILE),
    };
    // A pile of at most `TALLEST_SLIM_PILE` rows is preferred, if it is no wider than its text. Otherwise the pile uses
    // all the rows.
    let low_pile_width = unit_count.div_ceil(TALLEST_SLIM_PILE.min(rows as UnitCount));
    let tall_pile_width = unit_count.div_ceil(rows as UnitCount);
    if low_pile_width <= text_width.min(widest) {
        Some(low_pile_width as usize)
    } else if tall_pile_width <= widest {
        Some(tall_pile_width as usize)
    } else {
        None
    }
}

/// Draws a token's tower in one frame: as a pile of at most `rows` rows, or else as a number.
fn tower_rows(pen: Pen, token: &TokenWithTowers, frame: usize, rows: usize) -> Vec<Line> {
    let Some(&tower) = token.towers.get(frame) else { return Vec::new() };
    match pile_width(token, rows) {
        Some(pile_columns) => {
            let dots: Vec<Line> = drawn_units(pen, tower).collect();
            // A pile fills its first column before it starts another, so a low tower stands upright.
            let pile_rows = (token.most_units() as usize).div_ceil(pile_columns.max(1)).max(1);
            let row = |row: usize| Line::joined(dots.iter().skip(row).step_by(pile_rows).cloned(), &Line::default());
            (0..pile_rows.min(dots.len())).map(row).collect()
        }
        None => vec![as_number(pen, tower)],
    }
}

/// Returns the number of columns that a tower takes in its widest frame.
fn tower_width(pen: Pen, token: &TokenWithTowers, rows: usize) -> usize {
    let widest = |frame: usize| Line::widest(&tower_rows(pen, token, frame, rows));
    pile_width(token, rows).unwrap_or_else(|| (0..token.towers.len()).map(widest).max().unwrap_or(0))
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
fn bands(pen: Pen, term_with_towers: &TermWithTowers, frame: usize, [columns, rows]: Size) -> Vec<Band> {
    let mut bands = Vec::new();
    let mut band = Band::default();
    for token in &term_with_towers.0 {
        let tower_columns = tower_width(pen, token, rows);
        let is_slim = pile_width(token, rows).is_some_and(|pile_columns| pile_columns <= 1);
        let earliest_tower_start =
            |band: &Band| band.first_free_column + usize::from(band.ends_in_slim_tower && !is_slim);
        // A token with a tower moves right if its tower would run into the previous one.
        let start = |band: &Band| {
            if tower_columns > 0 { band.text.width().max(earliest_tower_start(band)) } else { band.text.width() }
        };
        if start(&band) + tower_columns.max(width(&token.text.text)) > columns && !band.text.is_empty() {
            bands.push(std::mem::take(&mut band));
        }
        let start = start(&band);
        band.text = band.text.padded(start) + Line(vec![token.text.clone()]);
        if tower_columns > 0 {
            // A wide pile needs a gap after it, or it would merge with the next pile. Piles that are one dot wide may
            // touch.
            band.first_free_column = start + tower_columns + usize::from(!is_slim);
            band.ends_in_slim_tower = is_slim;
            // The band gets the rows of the tallest frame, so that it keeps its height during the step.
            let tallest = (0..token.towers.len()).map(|frame| tower_rows(pen, token, frame, rows).len()).max();
            band.rows.resize(band.rows.len().max(tallest.unwrap_or(0)), Line::default());
            for (row, units) in band.rows.iter_mut().zip(tower_rows(pen, token, frame, rows)) {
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

/// Draws a term with its towers in as few bands as possible, with towers as tall as the rows then allow. The result is
/// `None` if the term is too long for the size.
pub fn fitted(pen: Pen, term_with_towers: &TermWithTowers, frame: usize, [columns, rows]: Size) -> Option<Vec<Line>> {
    let draw_in_bands = |band_count: usize| {
        // One row of each band holds the text, and the other rows hold the dots.
        let bands = bands(pen, term_with_towers, frame, [columns, rows / band_count - 1]);
        (bands.len() <= band_count).then(|| lines(bands))
    };
    // A band needs at least two rows.
    let most_bands = (rows / 2).min(12);
    (1..=most_bands).find_map(draw_in_bands)
}

/// Draws a term with its towers for a page, which has as many rows as it needs.
pub fn draw_for_page(pen: Pen, term_with_towers: &TermWithTowers, frame: usize, columns: usize) -> Vec<Line> {
    lines(bands(pen, term_with_towers, frame, [columns, 2 * TALLEST_SLIM_PILE as usize]))
}

/// Draws all the units of a term in one row, as `●●●○○`. The row is empty if there are too many units.
pub fn gauge(pen: Pen, tower: Tower) -> Line {
    let dots = drawn_units(pen, tower);
    let is_short = tower.height.max(tower.previous_height) <= LONGEST_GAUGE;
    if is_short { Line::joined(dots, &Line::default()) } else { Line::default() }
}
