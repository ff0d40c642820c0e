//! Draws the simulation of a step as a commuting square. The term and its reduct are the top corners, and their
//! *images* (their translations) are the bottom corners.
//!
//! The *witness* is the list of β-steps that lead from one image to the other. These β-steps are listed under the
//! square.

use super::status;
use super::whole::{WholeImage, frame_lines};
use crate::logic::syntax::Sort;
use crate::logic::translate::{Simulation, SimulationVerdict};
use crate::presentation::document::{DescribedStep, Emphasis, FoldedWitness, Line, Pen, Size, TextKind, words};
use crate::presentation::view::panes::{PaneContent, beside, selection_marker, visible_row_range};
use crate::support::source::text::count_with_noun;

/// The columns between the two sides, where the arrows are.
const ARROW_COLUMNS: usize = 17;

/// Draws an arrow such as `── label ──▸`, which fills the columns between the two sides.
fn arrow(pen: Pen, label: Line, verdict: SimulationVerdict) -> Line {
    let (glyph, tip) = match verdict {
        SimulationVerdict::Strict => ("─", "▸"),
        SimulationVerdict::Collapsed => ("═", "═"),
        SimulationVerdict::Fails | SimulationVerdict::Unknown => ("┄", "┄"),
    };
    let label = pen.truncated(label, ARROW_COLUMNS - 6);
    // The five other columns hold the tip, and a space on each side of the label and of the whole arrow.
    let shaft_length = ARROW_COLUMNS - 5 - label.width();
    let shaft = pen.plain(glyph.repeat(shaft_length.div_ceil(2)) + " ");
    shaft + label + pen.plain(format!(" {}{tip}", glyph.repeat(shaft_length / 2)))
}

/// Keeps the first `rows` lines, and ends them in `…` if others are left out.
fn clipped(pen: Pen, mut lines: Vec<Line>, [columns, rows]: Size) -> Vec<Line> {
    if lines.len() > rows {
        lines.truncate(rows);
        let last = lines.pop().unwrap_or_default();
        lines.push(last.truncated(columns.saturating_sub(4), "") + pen.dim(" …"));
    }
    lines
}

/// Writes the term and its reduct.
fn top_corners(whole: WholeImage, step: &DescribedStep, size: Size) -> [Vec<Line>; 2] {
    let term =
        step.formatter.whole_or_one_line(step.term, &[step.located_redex.position], size, &|tag| step.highlight(tag));
    let parts_after_step = step.parts_after_step();
    let reduct = whole.scene.reduct().unwrap_or(step.term);
    let reduct = step.formatter.whole_or_one_line(reduct, &[], size, &|tag| parts_after_step.highlight(tag));
    [term, reduct.into_iter().map(Line::without_click_targets).collect()]
}

/// Writes the two images, with the same abbreviations in both. If no β-steps lead from one to the other, the place
/// where they differ is highlighted.
fn bottom_corners(
    whole: WholeImage,
    simulation: &Simulation,
    witness: Option<&FoldedWitness>,
    size: Size,
) -> [Vec<Line>; 2] {
    let [columns, rows] = size;
    // A `FoldedWitness` shortens the images by naming their unchanged parts. If they are still too long, `narrowed`
    // also replaces everything between the β-redexes by `…`.
    let folded = |witness: &FoldedWitness| {
        let [first, last] = [0, simulation.steps.len()].map(|played| frame_lines(whole, witness, played, columns));
        Some([first?, last?])
    };
    let fits = |corners: &[Vec<Line>; 2]| corners.iter().all(|lines| lines.len() <= rows);
    let corners = witness.and_then(|witness| folded(witness).filter(fits).or_else(|| folded(&witness.narrowed())));
    let corners = corners.unwrap_or_else(|| {
        let difference_path = simulation.path_to_difference();
        let highlighted_paths =
            if simulation.verdict.is_simulated() { Vec::new() } else { vec![(&difference_path, Emphasis::Clash)] };
        simulation.images.each_ref().map(|image| whole.highlighted(image, &highlighted_paths, &[], [columns, 1]))
    });
    corners.map(|lines| clipped(whole.pen, lines, size))
}

/// Lists the β-steps near the one that is played next, one to a row. The next β-step is marked with `▸`.
fn beta_steps(whole: WholeImage, simulation: &Simulation, witness: Option<&FoldedWitness>, rows: usize) -> Vec<Line> {
    let WholeImage { scene, pen, translator, .. } = whole;
    let row = |step_index: usize| {
        let text_kind = if step_index < scene.played_beta_step_count() { TextKind::Dim } else { TextKind::Strong };
        selection_marker(pen, step_index == scene.played_beta_step_count())
            + pen.text(format!("{} {}/{} ", simulation.short_noun(), step_index + 1, simulation.steps.len()), text_kind)
            + words::describe_beta_step(pen, translator, simulation, witness, step_index)
    };
    visible_row_range(simulation.steps.len(), scene.played_beta_step_count(), rows).map(row).collect()
}

/// Fills the pane with the square and the list of β-steps. If no step is chosen or its simulation is not ready, only
/// the left side is drawn: the term and its image.
pub fn square(content: &mut PaneContent, whole: WholeImage, [columns, rows]: Size) {
    let WholeImage { scene, pen, translator, .. } = whole;
    let simulation = scene.simulation_if_ready();
    let side_columns = (columns.saturating_sub(ARROW_COLUMNS) / 2).max(8);
    let [shaft, tip] = [pen.unicode_or_ascii("│", "|"), pen.unicode_or_ascii("▾", "v")]
        .map(|glyph| Line::blank(3) + Line::of(glyph, TextKind::Plain));
    let down_arrow = vec![shaft + pen.dim(format!(" {}", translator.translation.name)), tip];
    let Some((step, simulation)) = scene.chosen_step(pen).zip(simulation) else {
        let term = vec![scene.formatter(pen).one_line_within(scene.term(), Sort::Term, columns)];
        let image = clipped(pen, whole.lines(None, [columns, 1]), [columns, rows.saturating_sub(4).max(1)]);
        content.lines = [term, down_arrow, image, vec![status::status(scene, pen, translator)]].concat();
        return;
    };
    let square_row = |[left, right]: [Vec<Line>; 2], middle: Vec<Line>| {
        beside(left, side_columns + 1, beside(middle, ARROW_COLUMNS - 1, right))
    };
    let witness = scene.animation().map(|animation| FoldedWitness::new(&step, simulation, animation));
    let rule = arrow(pen, pen.text(step.redex.rule.symbol, TextKind::Rule), SimulationVerdict::Strict);
    let mut lines = square_row(top_corners(whole, &step, [side_columns, (rows / 5).max(1)]), vec![rule]);
    lines.extend(square_row([down_arrow.clone(), down_arrow], Vec::new()));

    let label = match simulation.verdict {
        SimulationVerdict::Strict => {
            pen.text(count_with_noun(simulation.steps.len(), simulation.noun()), TextKind::Good)
        }
        SimulationVerdict::Collapsed => pen.text("equal", TextKind::Bad),
        SimulationVerdict::Fails => pen.text("no path", TextKind::Bad),
        SimulationVerdict::Unknown => pen.text("unknown", TextKind::Bad),
    };
    // The list of β-steps may take up to half of the remaining rows, and the images get the rest.
    let rows_left = rows.saturating_sub(lines.len() + usize::from(scene.has_garbage()));
    let image_rows = rows_left.saturating_sub(simulation.steps.len().min(rows_left / 2)).max(1);
    let images = bottom_corners(whole, simulation, witness.as_ref(), [side_columns, image_rows]);
    lines.extend(square_row(images, vec![arrow(pen, label, simulation.verdict)]));
    if scene.has_garbage() {
        // Garbage is a dummy argument such as `s(s(g))`, and each `s` is a unit. Each image gets its count of units.
        let units = simulation.units.map(|units| vec![pen.text(count_with_noun(units, "unit"), TextKind::Garbage)]);
        lines.extend(square_row(units, Vec::new()));
    }

    // Once the user has played some of the β-steps, a last line shows the image after them.
    let current_image = witness.as_ref().filter(|_| scene.played_beta_step_count() > 0);
    let current_image = current_image.and_then(|witness| {
        frame_lines(whole, &witness.narrowed(), scene.played_beta_step_count(), columns.saturating_sub(6))
    });
    let current_image: Vec<Line> =
        pen.dim("now   ").hanging_before(clipped(pen, current_image.unwrap_or_default(), [columns, 1])).collect();
    if lines.len() + current_image.len() + simulation.steps.len() < rows {
        lines.push(Line::default());
    }
    let listed =
        beta_steps(whole, simulation, witness.as_ref(), rows.saturating_sub(lines.len() + current_image.len()));
    content.lines = [lines, listed, current_image].concat();
    if !simulation.verdict.is_simulated() {
        content.lines.extend(status::status(scene, pen, translator).wrapped(columns));
    }
}
