//! Charts two numbers over the steps so far. Both are about the term's translation into the λ-calculus: the *units* of
//! garbage in it, and the *bound*, which is the length of its longest β-reduction.

use super::beside;
use crate::presentation::document::{Line, Pen, TextKind};
use crate::presentation::session::{Scene, StateId};
use crate::presentation::view::digits::large;

/// The height of the bar chart, in rows.
pub const TALL_ROWS: usize = 4;
/// A chart shows at most this many steps, since no screen is wide enough for more.
const MOST_STEPS: usize = 40;

/// The history of one of the two numbers.
struct Series {
    name: &'static str,
    text_kind: TextKind,
    /// The values at the latest steps, earliest first. If some step has no value, the list starts after the latest such
    /// step.
    values: Vec<u64>,
    /// The current value, which replaces the last of `values` in the large digits. The two values differ while the user
    /// plays the β-steps that simulate a step.
    current_value: Option<u64>,
}

/// Returns the series for the units and for the bound. A series is left out if it has no value for the current term.
/// Both are left out if the bound is not worth showing, as under plain CPS, where it does not limit the term's steps.
fn series(scene: &Scene) -> Vec<Series> {
    let recent_values = |value: &dyn Fn(StateId) -> Option<u64>| {
        let mut values: Vec<u64> = scene.history.lineage(scene.current).take(MOST_STEPS).map_while(value).collect();
        values.reverse();
        values
    };
    if !scene.has_bound() {
        return Vec::new();
    }
    let bounds = recent_values(&|id| scene.bound(id).found());
    let units = Series {
        name: "units",
        text_kind: TextKind::Garbage,
        // `units_if_quick` gives no value for a large term whose units have not been counted yet.
        values: recent_values(&|id| scene.units_if_quick(id).filter(|_| scene.has_garbage())),
        current_value: scene.units(),
    };
    let bound = Series { name: "bound", text_kind: TextKind::Bound, values: bounds, current_value: None };
    [units, bound].into_iter().filter(|series| !series.values.is_empty()).collect()
}

/// Returns the character that the bar for `value` has in a row, counted from the bottom. The bar for `largest_value` is
/// `full_height` eighths of a row tall.
pub fn bar_cell(pen: Pen, value: u64, largest_value: u64, full_height: u64, row: u64) -> String {
    let height = (u128::from(value) * u128::from(full_height)).div_ceil(largest_value.max(1).into()) as u64;
    let eighths = height.saturating_sub(8 * row).min(8) as usize;
    String::from_iter(pen.unicode_or_ascii(" ▁▂▃▄▅▆▇█", " ..::||##").chars().nth(eighths))
}

impl Series {
    fn last(&self, count: usize) -> &[u64] {
        &self.values[self.values.len().saturating_sub(count)..]
    }

    /// Counts the digits of the longest value.
    fn digits(&self) -> usize {
        self.values.iter().map(|value| value.to_string().len()).max().unwrap_or(1)
    }

    /// Writes as many of the last values as fit, as in `bound 95 → 88 → 80`.
    fn row(&self, pen: Pen, columns: usize) -> Line {
        let name = pen.dim(format!("{} ", self.name));
        let arrow = pen.dim(" → ");
        // Each value is charged for one arrow. The last value has none, so the width of one arrow is given back.
        let count = (columns.saturating_sub(name.width()) + arrow.width()) / (self.digits() + arrow.width());
        let number = |value: &u64| Line::of(value.to_string(), self.text_kind);
        if count < 2 { Line::default() } else { name + Line::joined(self.last(count).iter().map(number), &arrow) }
    }

    /// Draws the current value in large digits, and beside it a bar for each of the latest steps, with its value
    /// underneath.
    fn tall(&self, pen: Pen, columns: usize) -> Vec<Line> {
        let current_value = self.current_value.unwrap_or(self.values[self.values.len() - 1]);
        let mut left: Vec<Line> = large(pen, current_value, self.text_kind).into();
        left.push(pen.text(self.name, TextKind::Strong));
        // A large digit is four columns wide.
        let bars_start = (4 * self.digits()).max(self.name.len() + 1) + 1;
        let columns_per_bar = self.digits().max(2) + 1;
        let values = self.last(columns.saturating_sub(bars_start) / columns_per_bar);
        let largest_value = values.iter().copied().max().unwrap_or(0);
        let bars = |row: u64| {
            // The tallest bar stops one eighth short of three rows.
            let bar = |value: &u64| bar_cell(pen, *value, largest_value, 23, row).repeat(columns_per_bar - 1) + " ";
            Line::of(values.iter().map(bar).collect::<String>(), self.text_kind)
        };
        let numbers: String = values.iter().map(|value| format!("{value:>0$} ", columns_per_bar - 1)).collect();
        beside(left, bars_start, vec![bars(2), bars(1), bars(0), pen.plain(numbers)])
    }
}

/// Writes the chart in one line. It shows the bound, whose fall is the reason why the term terminates, or the units if
/// there is no bound. The line is empty before the first step.
pub fn small(scene: &Scene, pen: Pen, columns: usize) -> Line {
    // The bound comes after the units, so `pop` takes the bound if there is one.
    let series = series(scene).pop().filter(|series| series.values.len() > 1);
    series.map(|series| series.row(pen, columns)).unwrap_or_default()
}

/// Draws the bar charts side by side, in `TALL_ROWS` rows.
pub fn tall(scene: &Scene, pen: Pen, columns: usize) -> Vec<Line> {
    match &series(scene)[..] {
        [units, bound] => beside(units.tall(pen, columns / 2 - 2), columns / 2 + 1, bound.tall(pen, columns / 2 - 1)),
        [only] => only.tall(pen, columns),
        _ => Vec::new(),
    }
}
