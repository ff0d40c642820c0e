//! The actions that the user can ask the stepper for, by a key or by a line at its prompt.
//!
//! A [`Command`] changes the session and is recorded. The other actions concern files, the clipboard or the program
//! itself, and the front end carries them out.

use super::Command;
use crate::presentation::document::{ExportSubject, Palette, Pen};

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// A command that changes the session, and so has a place in a session file.
    Session(Command),
    /// Starts or pauses taking the steps automatically, one by one.
    Play,
    /// Opens the next term of the source text.
    NextTerm,
    PreviousTerm,
    /// Opens the editor on the current term.
    Edit,
    /// Parses the current text again, with or without the prelude of built-in definitions.
    Prelude(bool),
    /// Starts a quiz, in which the user finds and takes the steps.
    Quiz,
    /// Goes back to playing a recording, after the user has interrupted it to give commands of their own.
    Resume,
    /// Shows the list of built-in samples.
    Gallery,
    /// Starts the built-in course.
    Learn,
    /// Opens the file with this name, or else the built-in sample with this name.
    Open(String),
    /// Loads the theory file with this name. A theory file defines calculi or translations.
    Load(String),
    /// Chooses the colours of the screen.
    Theme(Palette),
    /// Chooses the symbols in which terms are printed, such as ASCII.
    Notation(Pen),
    /// Copies the focused expression to the clipboard.
    Copy,
    CopyLatex,
    Write(WriteRequest),
    StopRecording,
    /// Opens the line on which a command can be typed.
    Prompt,
    Help,
    Quit,
}

/// A request to write a file.
#[derive(Clone, Debug, PartialEq)]
pub struct WriteRequest {
    /// The name of the file, as the user typed it.
    pub file: String,
    pub kind: WriteKind,
}

/// What is written to a file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WriteKind {
    /// The source text, with the term as it is now.
    Source,
    /// The session's commands, so that they can be played again.
    Recording,
    /// A picture, a page or a written-out reduction. The subject says what to show, such as the screen or a chart. It
    /// is `None` if the user has named none.
    Export(Option<ExportSubject>),
}

impl From<Command> for Action {
    fn from(command: Command) -> Action {
        Action::Session(command)
    }
}
