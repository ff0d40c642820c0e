//! What a key or a line at the prompt asks for.

use super::Command;
use crate::presentation::document::{Palette, Pen, What};

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// It changes the session, and so has a place in a session file.
    Session(Command),
    Play,
    NextTerm,
    PreviousTerm,
    Edit,
    /// Reads the current text again, with the prelude or without it.
    Prelude(bool),
    Quiz,
    /// Back to the recording that was taken over.
    Resume,
    Gallery,
    /// The built-in course.
    Learn,
    /// A file, or failing that a sample of this name.
    Open(String),
    /// A theory file.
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

#[derive(Clone, Debug, PartialEq)]
pub struct Writing {
    /// As it was typed.
    pub file: String,
    pub content: Content,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    Source,
    Recording,
    Export(Option<What>),
}

impl From<Command> for Action {
    fn from(command: Command) -> Action {
        Action::Session(command)
    }
}
