//! The requests that the browser's page sends to the stepper, and the stepper's replies. Both travel as JSON.
//!
//! Each reply has a *checkpoint*, which is the stepper's state packed into a string. The page puts the checkpoint after
//! the `#` of its URL, and restores the stepper from it if the web worker has to be restarted.

use super::buttons::Button;
use super::screen::BrowserScreen;
use crate::frontends::stepper::{CourseProgress, Event};
use serde::{Deserialize, Serialize};

/// A file that the user has given to the page, or that the page is to download.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

#[derive(Deserialize)]
pub struct Request {
    /// The columns and the rows that the window has room for.
    pub size: (u16, u16),
    /// The time since the worker started.
    pub milliseconds: u64,
    /// What the page asks for.
    pub wish: RequestKind,
}

#[derive(Deserialize)]
pub enum RequestKind {
    /// Open `address`, which is the part of a URL after its `#`. `progress` is the student's progress in the course of
    /// lessons, if the browser has stored any.
    Open { address: String, progress: Option<String> },
    /// Go back to the checkpoint of an earlier reply, since the worker has been stopped or has failed. `files` are
    /// those that the user had given to the old worker.
    Restore { checkpoint: String, progress: Option<String>, files: Vec<File> },
    /// Handle an event, such as a key press or a beat of the timer.
    Event(Event),
    /// Open the files that the user has chosen or dropped.
    Files(Vec<File>),
}

#[derive(Serialize)]
pub struct Reply {
    pub screen: BrowserScreen,
    /// The main keys, as buttons for a device without a keyboard.
    pub buttons: Vec<Button>,
    pub checkpoint: String,
    /// Whether the checkpoint is small enough to go into a URL.
    pub is_address: bool,
    /// After this many milliseconds, the page is to send the timer event `Event::Beat`.
    pub beat: Option<u64>,
    #[serde(flatten)]
    pub page_tasks: PageTasks,
}

/// The jobs for the page besides showing the screen. Each is sent in only one reply.
#[derive(Default, Serialize)]
pub struct PageTasks {
    /// Why an address or a file did not open.
    pub problem: Option<String>,
    pub download: Option<File>,
    pub clipboard: Option<String>,
    /// The progress in the course, if it has changed.
    pub progress: Option<CourseProgress>,
}
