//! The files that a bookmark holds.
//!
//! A *bookmark* is the stepper's saved state, which the browser keeps in its URL.

use super::error::StepperError;
use crate::presentation::session::{Session, SessionFile};
use crate::support::source::{Diagnostic, Source};
use serde::{Deserialize, Serialize};

/// A copy of a file inside a bookmark.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedFile {
    name: String,
    text: String,
}

impl SavedFile {
    pub fn of(source: &Source) -> SavedFile {
        SavedFile { name: source.name.clone(), text: source.text.clone() }
    }

    pub fn source(&self) -> Source {
        Source::new(&self.name, &self.text)
    }
}

/// Wraps an error in a bookmark's `file`, with the file's name and the place of the error.
pub fn unplayable(error: &Diagnostic, file: &Source) -> StepperError {
    StepperError::Unplayable(format!("{}:{}", file.name, error.one_line_message(file)))
}

/// Parses the text of a recorded session, applies all its commands, and returns the resulting session.
pub fn play_to_end(text: &str) -> Result<Session, StepperError> {
    let file = Source::new("session", text);
    SessionFile::read(&file)
        .and_then(|session_file| session_file.play(usize::MAX))
        .map_err(|error| unplayable(&error, &file))
}
