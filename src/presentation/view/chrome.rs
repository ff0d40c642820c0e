//! What a front end adds to the screen of a session.

use super::teaching::Teaching;
use crate::presentation::document::Line;

/// What the program around the session adds to the screen.
#[derive(Default)]
pub struct Chrome {
    /// A word for the top line, such as `recording`.
    pub status: Line,
    /// Lines that take the place of the session's notice and of the hints about keys.
    pub footer: Vec<Line>,
    pub teaching: Option<Teaching>,
    /// Whether the step in words is left out, because it is shown outside the screen.
    pub omits_sentence: bool,
}
