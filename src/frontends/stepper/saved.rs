//! The files that a bookmark holds, and why a bookmark may fail to open.

use super::failure::Failure;
use crate::presentation::session::{Session, SessionFile};
use crate::support::source::{Diagnostic, Source};
use serde::{Deserialize, Serialize};
use std::fmt;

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
pub enum Unopened {
    /// One of the bookmark's files does not read or play. The text is the reason.
    SavedFile(String),
    NoSuchStop,
    Failure(Failure),
}

impl Unopened {
    pub fn of(error: &Diagnostic, file: &Source) -> Unopened {
        Unopened::SavedFile(format!("{}:{}", file.name, error.brief(file)))
    }
}

impl From<Failure> for Unopened {
    fn from(failure: Failure) -> Unopened {
        Unopened::Failure(failure)
    }
}

impl fmt::Display for Unopened {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unopened::SavedFile(why) => f.write_str(why),
            Unopened::NoSuchStop => f.write_str("the course has no such chapter or stop"),
            Unopened::Failure(failure) => failure.fmt(f),
        }
    }
}

/// The session at the end of a session file's text.
pub fn play_to_end(text: &str) -> Result<Session, Unopened> {
    let file = Source::new("session", text);
    SessionFile::read(&file).and_then(|script| script.play(usize::MAX)).map_err(|error| Unopened::of(&error, &file))
}
