//! Opening a student's file, and keeping it together with its marks.

use crate::frontends::cli::input::read_file_or_stdin;
use crate::logic::exercise::Marked;
use crate::support::source::text::inert;
use crate::support::source::{Source, Unreadable};
use std::fmt;
use std::path::Path;

/// A file with more bytes than this is not read, so that it cannot hold up the marking of the others.
const LARGEST_FILE: u64 = 1 << 20;

/// A student's file with its marks.
pub struct MarkedFile {
    pub source: Source,
    pub marked: Marked,
}

impl MarkedFile {
    /// The notes on the file, each as one line that starts with the file's name and the place.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        let name = inert(&self.source.name);
        self.marked.notes.iter().map(move |note| format!("{name}:{}", note.brief(&self.source)))
    }
}

/// Why a student's file was not read.
pub enum Unmarkable {
    NotOrdinary,
    TooLarge,
    Unreadable(Unreadable),
}

impl fmt::Display for Unmarkable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unmarkable::NotOrdinary => f.write_str("it is no ordinary file"),
            Unmarkable::TooLarge => f.write_str("it is past the limit of 1 MB for a file to mark"),
            Unmarkable::Unreadable(unreadable) => unreadable.fmt(f),
        }
    }
}

pub fn read_submission(file: &Path) -> Result<Source, Unmarkable> {
    match file.metadata().ok().filter(|_| file.as_os_str() != "-") {
        // A named pipe is refused, because it might never end.
        Some(found) if !found.is_file() && !found.is_dir() => Err(Unmarkable::NotOrdinary),
        Some(found) if found.len() > LARGEST_FILE => Err(Unmarkable::TooLarge),
        _ => read_file_or_stdin(file).map_err(Unmarkable::Unreadable),
    }
}
