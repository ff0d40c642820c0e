//! The *chrome* of the screen: what a front end, such as the recorder or a lesson, adds around the panes.

use super::lesson_overlay::LessonOverlay;
use crate::presentation::document::Line;

#[derive(Default)]
pub struct Chrome {
    /// A word for the top line, such as `recording`.
    pub status: Line,
    /// Lines for the bottom of the screen. If there are any, they replace the session's message and the list of keys.
    pub footer: Vec<Line>,
    /// The lesson's title and text, if a lesson is running.
    pub lesson: Option<LessonOverlay>,
    /// Whether to leave out the sentence that describes the step, because the front end shows it elsewhere.
    pub omits_sentence: bool,
}
