//! The files that a bookmark holds, and why a bookmark may fail to open.
//!
//! A *bookmark* is the stepper's saved state, which the browser keeps in its URL.

use super::failure::Failure;
use crate::presentation::session::{Session, SessionFile};
use crate::support::source::{Diagnostic, Source};
use serde::{Deserialize, Serialize};
use std::fmt;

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

/// Why a bookmark does not open.
#[derive(Debug)]
pub enum BookmarkError {
    /// One of the bookmark's files fails to parse or to replay. The text is the reason.
    SavedFile(String),
    /// The bookmark names a lesson, or a part of a lesson, that the course does not have.
    NoSuchStop,
    Failure(Failure),
}

impl BookmarkError {
    /// Makes the error for a mistake in `file`, with the file's name and the place of the mistake.
    pub fn of(error: &Diagnostic, file: &Source) -> BookmarkError {
        BookmarkError::SavedFile(format!("{}:{}", file.name, error.brief(file)))
    }
}

impl From<Failure> for BookmarkError {
    fn from(failure: Failure) -> BookmarkError {
        BookmarkError::Failure(failure)
    }
}

impl fmt::Display for BookmarkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            BookmarkError::SavedFile(why) => f.write_str(why),
            BookmarkError::NoSuchStop => f.write_str("the course has no such chapter or stop"),
            BookmarkError::Failure(failure) => failure.fmt(f),
        }
    }
}

/// Parses the text of a recorded session, applies all its commands, and returns the resulting session.
pub fn play_to_end(text: &str) -> Result<Session, BookmarkError> {
    let file = Source::new("session", text);
    SessionFile::read(&file)
        .and_then(|script| script.play(usize::MAX))
        .map_err(|error| BookmarkError::of(&error, &file))
}
