//! Draws the current term with its towers, and abridges the term until they fit. A *tower* is the units of garbage that
//! one node of the term contributes to the term's translation. *Garbage* is a dummy argument such as `s(s(g))`, in
//! which each `s` is one *unit*.
//!
//! The translation simulates a step by several β-steps, and frame `n` is the state after `n` of them.

use super::term::{excerpt, highlighter};
use crate::logic::translate::Tower;
use crate::presentation::document::{Line, Pen, Size, TermWithTowers};
use crate::presentation::session::Scene;
use crate::presentation::view::towers::{fitted, gauge};

/// Returns the towers in each frame of the chosen step, and the index of the frame that is on the screen.
fn frames<'a>(scene: &'a Scene) -> (Vec<&'a [Tower]>, usize) {
    match scene.animation() {
        Some(animation) => {
            (animation.frames.iter().map(|frame| &frame.towers[..]).collect(), scene.played_beta_step_count())
        }
        None => (vec![scene.towers()], 0),
    }
}

/// Draws all the units of the term in one row.
pub fn units(scene: &Scene, pen: Pen) -> Line {
    let unit_count = scene.units().unwrap_or(0);
    let (frames, frame_index) = frames(scene);
    let sum = frames[frame_index].iter().fold(Tower::default(), |sum, tower| sum.and(*tower));
    // The sum of the towers also says which units the step removes, but is used only if it agrees with `unit_count`.
    // A standing tower is one that no step is changing.
    let root_position = 0;
    gauge(pen, if sum.height == unit_count { sum } else { Tower::standing(root_position, unit_count) })
}

/// Draws the term with its towers. The result is `None` if they do not fit. It is also `None` partway through a step
/// that has too many β-steps for its frames to be computed.
pub fn towers(scene: &Scene, pen: Pen, size: Size) -> Option<Vec<Line>> {
    let (frames, frame_index) = frames(scene);
    if frame_index != scene.played_beta_step_count() {
        return None;
    }
    draw_fitting(scene, pen, &frames, frame_index, size)
}

/// Draws the term with its towers, without showing which units the chosen step removes.
pub fn standing_towers(scene: &Scene, pen: Pen, size: Size) -> Option<Vec<Line>> {
    draw_fitting(scene, pen, &[scene.towers()], 0, size)
}

/// Draws the term with the towers of one frame. It shows fewer and fewer nodes of the term until the drawing fits.
fn draw_fitting(scene: &Scene, pen: Pen, frames: &[&[Tower]], frame_index: usize, size: Size) -> Option<Vec<Line>> {
    let [columns, rows] = size;
    let formatter = scene.formatter(pen);
    let step = scene.chosen_step(pen);
    let highlight = highlighter(scene, step.as_ref());
    let attempt = |node_budget: usize| {
        let term_with_towers =
            TermWithTowers::new(formatter, scene.term(), &excerpt(scene, pen, node_budget), frames, &highlight);
        fitted(pen, &term_with_towers, frame_index, size)
    };
    let first_budget = scene.term().size().min(2 * columns * (rows / 2).clamp(1, 12));
    std::iter::successors(Some(first_budget), |node_budget| (*node_budget > 0).then(|| node_budget * 5 / 6))
        .find_map(attempt)
}
