//! The line that replaces the footer while the stepper is busy, such as `running, at step 5000 · 1.2 s`.

use crate::frontends::stepper::{Model, body_and_footer};
use crate::presentation::document::{Line, TextKind};
use crate::presentation::view::Canvas;
use crate::support::source::text::count_with_noun;
use crate::support::work::Progress;
use ratatui::buffer::Buffer;
use std::time::Duration;

/// The contents of the line that replaces the footer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Busy {
    pub activity: Activity,
    /// How long the work has taken, in tenths of a second.
    elapsed_tenths: u128,
    /// How many key presses are queued until the work ends.
    waiting_key_count: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Activity {
    /// A key or a command is being handled.
    Action(Progress),
    /// The user has interrupted a command that takes many steps, and the command is finishing with the steps so far.
    Ending,
    /// The next frame is being drawn.
    Frame,
}

impl Busy {
    pub fn new(activity: Activity, time: Duration, waiting_key_count: usize) -> Busy {
        Busy { activity, elapsed_tenths: time.as_millis() / 100, waiting_key_count }
    }

    pub fn draw(self, model: &Model, screen: &mut Buffer) {
        let pen = model.pen;
        let (description, keys): (String, &[(&str, &str)]) = match self.activity {
            Activity::Action(Progress::Step(step)) => (format!("running, at step {step}"), &[("Esc", "stop")]),
            // Only an animation has a `total`, which is its number of screens.
            Activity::Action(Progress::Exporting { total: 0, .. }) => ("exporting".to_owned(), &[("Esc", "stop")]),
            Activity::Action(Progress::Exporting { done, total }) => {
                (format!("exporting, {done} of {total}"), &[("Esc", "stop")])
            }
            Activity::Action(Progress::Unknown) => ("working".to_owned(), &[("Esc", "stop")]),
            Activity::Ending => ("stopping".to_owned(), &[("Esc", "drop its steps")]),
            Activity::Frame => (format!("drawing step {}", model.session.state().step), &[]),
        };
        let waiting = if self.waiting_key_count > 0 {
            format!(" · {} to come", count_with_noun(self.waiting_key_count, "key"))
        } else {
            String::new()
        };
        let line = pen.text(description, TextKind::Rule)
            + pen.plain(format!(" · {}.{} s{waiting}   ", self.elapsed_tenths / 10, self.elapsed_tenths % 10));
        let [_, footer] = body_and_footer(screen.area);
        let columns = usize::from(footer.width);
        let line: Line =
            line.clone() + pen.keys(&[keys, &[("Ctrl-C", "quit")]].concat(), columns.saturating_sub(line.width()));
        let mut row = Buffer::empty(footer.intersection(screen.area));
        Canvas::new(&mut row, pen, model.palette).lines(footer, [line]);
        screen.merge(&row);
    }
}
