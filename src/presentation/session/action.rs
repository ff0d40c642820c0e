//! What a key or a line at the prompt asks for.

use super::Command;
use crate::presentation::document::{ExportSubject, Palette, Pen};

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// A command that changes the session, and so has a place in a session file.
    Session(Command),
    Play,
    NextTerm,
    PreviousTerm,
    Edit,
    /// Reads the current text again, with the prelude or without it.
    Prelude(bool),
    Quiz,
    /// Returns to the recording that the user has taken over.
    Resume,
    Gallery,
    /// Starts the built-in course.
    Learn,
    /// Opens the file with this name, or failing that the sample.
    Open(String),
    /// Loads the theory file with this name.
    Load(String),
    Theme(Palette),
    Notation(Pen),
    Copy,
    CopyLatex,
    Write(Writing),
    StopRecording,
    Prompt,
    Help,
    Quit,
}

/// A request to write a file.
#[derive(Clone, Debug, PartialEq)]
pub struct Writing {
    /// The name of the file, as the user typed it.
    pub file: String,
    pub content: Content,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    Source,
    Recording,
    Export(Option<ExportSubject>),
}

impl From<Command> for Action {
    fn from(command: Command) -> Action {
        Action::Session(command)
    }
}
