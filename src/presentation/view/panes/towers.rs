//! Draws the current term with its towers, and abridges the term until they fit.
//!
//! The translation into the λ-calculus adds *units* of garbage, and a *tower* is the units that one node of the term
//! contributes. The translated term simulates a step by several β-steps, and a *frame* is its state after some number
//! of them.

use super::term::{excerpt, marking};
use crate::logic::translate::Tower;
use crate::presentation::document::{Line, Pen, Size, TermWithTowers};
use crate::presentation::session::Scene;
use crate::presentation::view::towers::{fitted, gauge};

/// Returns the towers in each frame of the chosen step, and the index of the frame that is on the screen.
fn frames<'a>(scene: &'a Scene) -> (Vec<&'a [Tower]>, usize) {
    match scene.film() {
        Some(film) => (film.frames.iter().map(|frame| &frame.towers[..]).collect(), scene.played_beta_step_count()),
        None => (vec![scene.towers()], 0),
    }
}

/// Draws all the units of the term in one row.
pub fn units(scene: &Scene, pen: Pen) -> Line {
    let unit_count = scene.units().unwrap_or(0);
    let (frames, frame_index) = frames(scene);
    let all = frames[frame_index].iter().fold(Tower::default(), |all, tower| all.and(*tower));
    // The towers also know which units are leaving. They are used only if they add up to the current count.
    gauge(pen, if all.height == unit_count { all } else { Tower::standing(0, unit_count) })
}

/// Draws the term with its towers. The result is `None` if they do not fit. It is also `None` partway through a step
/// that has too many β-steps for its frames to be computed.
pub fn towers(scene: &Scene, pen: Pen, size: Size) -> Option<Vec<Line>> {
    let (frames, frame_index) = frames(scene);
    (frame_index == scene.played_beta_step_count()).then(|| draw_fitting(scene, pen, &frames, frame_index, size))?
}

/// Draws the term with its towers, without showing which units the chosen step removes.
pub fn standing_towers(scene: &Scene, pen: Pen, size: Size) -> Option<Vec<Line>> {
    draw_fitting(scene, pen, &[scene.towers()], 0, size)
}

/// Draws the term with the towers of one frame. It shows fewer and fewer nodes of the term until the drawing fits.
fn draw_fitting(scene: &Scene, pen: Pen, frames: &[&[Tower]], frame_index: usize, size: Size) -> Option<Vec<Line>> {
    let [columns, rows] = size;
    let notation = scene.notation(pen);
    let step = scene.chosen_step(pen);
    let marking = marking(scene, step.as_ref());
    let attempt = |budget: usize| {
        let skyline = TermWithTowers::new(notation, scene.term(), &excerpt(scene, pen, budget), frames, &marking);
        fitted(pen, &skyline, frame_index, size)
    };
    let first_budget = scene.term().size().min(2 * columns * (rows / 2).clamp(1, 12));
    std::iter::successors(Some(first_budget), |budget| (*budget > 0).then(|| budget * 5 / 6)).find_map(attempt)
}
