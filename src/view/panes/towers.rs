//! The current term with its towers, folded until it fits.

use super::term::{excerpt, marking};
use crate::document::{Line, Pen, Size, Skyline};
use crate::session::Session;
use crate::translate::Tower;
use crate::view::towers::{fitted, gauge};

/// The towers in each frame of the chosen step, and which frame is the present one.
fn frames(session: &Session) -> (Vec<&[Tower]>, usize) {
    match session.film() {
        Some(film) => (film.frames.iter().map(|frame| &frame.towers[..]).collect(), session.played()),
        None => (vec![session.towers()], 0),
    }
}

/// All the units as one row.
pub fn units(session: &Session, pen: Pen) -> Line {
    let now = session.units().unwrap_or(0);
    let (frames, frame) = frames(session);
    let all = frames[frame].iter().fold(Tower::default(), |all, tower| all.and(*tower));
    gauge(pen, if all.height == now { all } else { Tower::standing(0, now) })
}

/// `None` inside a step that is too long to follow unit by unit.
pub fn towers(session: &Session, pen: Pen, size @ [columns, rows]: Size) -> Option<Vec<Line>> {
    let (frames, frame) = frames(session);
    if frame != session.played() {
        return None;
    }
    let (notation, step) = (session.notation(pen), session.chosen_step(pen));
    let marking = marking(session, step.as_ref());
    let attempt = |budget: usize| {
        let skyline = Skyline::new(notation, session.term(), &excerpt(session, pen, budget), &frames, &marking);
        fitted(pen, &skyline, frame, size)
    };
    let most = session.term().size().min(2 * columns * (rows / 2).clamp(1, 12));
    std::iter::successors(Some(most), |budget| (*budget > 0).then(|| budget * 5 / 6)).find_map(attempt)
}
