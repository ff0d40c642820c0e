//! The *effects*, which are the I/O that the stepper asks the terminal or the browser to do for it.

use super::error::StepperError;
use crate::presentation::session::WriteRequest;
use crate::support::source::Source;

/// Work that an action needs from the terminal or the browser.
#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    /// Open the file of this name or, if there is no such file, the built-in sample of this name.
    Open(String),
    /// Load the theory file of this name, which defines calculi or translations.
    Load(String),
    /// Start the built-in course, with the progress that has been saved.
    Learn,
    /// Save the term, export the session, or start to record, as the request says.
    Write {
        request: WriteRequest,
        /// Whether the user has already agreed to replace a file that exists.
        may_replace: bool,
    },
    StopRecording,
    /// Write a change to the file of the recording that is being replayed.
    EditRecording(RecordingEdit),
    /// List the files of a folder for the prompt to offer. The folder's name is as the user typed it.
    List(String),
}

/// The result of handling an event: the effect that is still to be carried out, if there is one.
pub type UpdateResult = Result<Option<Effect>, StepperError>;

/// A change to the recording that is being replayed, such as a new caption or a dropped command.
#[derive(Clone, Debug, PartialEq)]
pub struct RecordingEdit {
    /// The name of the recording's file, and its whole text after the change.
    pub file: Source,
    /// The index of the command that is selected after the change.
    pub picked: usize,
    pub then: AfterRecordingEdit,
}

/// What happens once the changed file has been written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AfterRecordingEdit {
    /// The user goes on editing the recording.
    KeepEditing,
    /// The new text undoes the last change, so that change is removed from the undo list.
    Undo,
    /// The replay ends, and the user's further commands are recorded in the same file.
    Record,
}
