//! What the stepper asks the terminal or the browser to do for it.

use super::failure::Failure;
use crate::presentation::session::Writing;
use crate::support::source::Source;

/// Work that an action needs from the terminal or the browser.
#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    /// Open the file of this name, or else the sample of this name.
    Open(String),
    /// Load the theory file of this name.
    Load(String),
    /// Start the built-in course, with the progress that has been saved.
    Learn,
    Write {
        writing: Writing,
        may_replace: bool,
    },
    StopRecording,
    Mend(Mend),
    /// List the files of a folder for the prompt to offer. The folder's name is as the user typed it.
    List(String),
}

/// The result of handling an event: the effect that is still to be carried out, if there is one.
pub type Updated = Result<Option<Effect>, Failure>;

/// A new text for the file that is being played.
#[derive(Clone, Debug, PartialEq)]
pub struct Mend {
    pub file: Source,
    /// The index of the command that the cursor is on afterwards.
    pub picked: usize,
    pub then: AfterMend,
}

/// What happens once a mended file has been written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AfterMend {
    KeepMending,
    /// The new text takes back the last change, so that change is removed from the list for undo.
    Undo,
    /// Mending ends, and the session is recorded from here on.
    Record,
}
