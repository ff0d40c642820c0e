//! The events that the stepper handles, in a form that is the same for a terminal and a browser.

use crate::presentation::session::Key;
use serde::{Deserialize, Serialize};

/// How long the stepper has been running. The stepper reads no clock, and is told the time with each event.
pub type Time = std::time::Duration;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Event {
    Key(Key),
    Paste(String),
    Click {
        column: u16,
        row: u16,
    },
    /// The wheel has turned by `rows`, which is positive for downwards.
    Wheel {
        column: u16,
        row: u16,
        rows: isize,
    },
    /// The window has been resized. The event has no size, since each frame is told its size when it is drawn.
    Resize,
    /// A timer has fired. The next step of automatic reduction, or the next screen of a replay, may be due.
    Beat,
}
