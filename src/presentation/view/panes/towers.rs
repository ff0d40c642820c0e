//! The current term with its towers, folded until it fits.

use super::term::{excerpt, marking};
use crate::logic::translate::Tower;
use crate::presentation::document::{Line, Pen, Size, Skyline};
use crate::presentation::session::Scene;
use crate::presentation::view::towers::{fitted, gauge};

/// The towers in each frame of the chosen step, and which frame is the present one.
fn frames<'a>(scene: &'a Scene) -> (Vec<&'a [Tower]>, usize) {
    match scene.film() {
        Some(film) => (film.frames.iter().map(|frame| &frame.towers[..]).collect(), scene.played()),
        None => (vec![scene.towers()], 0),
    }
}

/// Draws all the units of the term in one row.
pub fn units(scene: &Scene, pen: Pen) -> Line {
    let now = scene.units().unwrap_or(0);
    let (frames, frame) = frames(scene);
    let all = frames[frame].iter().fold(Tower::default(), |all, tower| all.and(*tower));
    gauge(pen, if all.height == now { all } else { Tower::standing(0, now) })
}

/// Draws the term with its towers. The result is `None` if they do not fit, or inside a step that is too long to follow
/// unit by unit.
pub fn towers(scene: &Scene, pen: Pen, size: Size) -> Option<Vec<Line>> {
    let (frames, frame) = frames(scene);
    (frame == scene.played()).then(|| drawn(scene, pen, &frames, frame, size))?
}

/// The towers with no sign of which units the chosen step takes.
pub fn standing_towers(scene: &Scene, pen: Pen, size: Size) -> Option<Vec<Line>> {
    drawn(scene, pen, &[scene.towers()], 0, size)
}

fn drawn(scene: &Scene, pen: Pen, frames: &[&[Tower]], frame: usize, size: Size) -> Option<Vec<Line>> {
    let [columns, rows] = size;
    let notation = scene.notation(pen);
    let step = scene.chosen_step(pen);
    let marking = marking(scene, step.as_ref());
    let attempt = |budget: usize| {
        let skyline = Skyline::new(notation, scene.term(), &excerpt(scene, pen, budget), frames, &marking);
        fitted(pen, &skyline, frame, size)
    };
    let most = scene.term().size().min(2 * columns * (rows / 2).clamp(1, 12));
    std::iter::successors(Some(most), |budget| (*budget > 0).then(|| budget * 5 / 6)).find_map(attempt)
}
