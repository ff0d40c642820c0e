//! Reading a student's file, and keeping it together with its grades.

use crate::frontends::cli::input::read_file_or_stdin;
use crate::logic::exercise::FileMarks;
use crate::support::source::text::inert;
use crate::support::source::{Source, Unreadable};
use std::fmt;
use std::path::Path;

/// A file with more bytes than this is not read, so that it cannot hold up the grading of the others.
const MAX_FILE_BYTES: u64 = 1 << 20;

/// A student's file, with the result for each of its exercises.
pub struct GradedFile {
    pub source: Source,
    pub marked: FileMarks,
}

impl GradedFile {
    /// Returns the warnings about the file. Each is one line that starts with the file's name and the place in the
    /// file.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        let name = inert(&self.source.name);
        self.marked.notes.iter().map(move |note| format!("{name}:{}", note.brief(&self.source)))
    }
}

/// Why a student's file was not read.
pub enum Ungradable {
    NotARegularFile,
    TooLarge,
    Unreadable(Unreadable),
}

impl fmt::Display for Ungradable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ungradable::NotARegularFile => f.write_str("it is no ordinary file"),
            Ungradable::TooLarge => f.write_str("it is past the limit of 1 MB for a file to mark"),
            Ungradable::Unreadable(unreadable) => unreadable.fmt(f),
        }
    }
}

/// Reads a student's file, or standard input for `-`.
pub fn read_submission(file: &Path) -> Result<Source, Ungradable> {
    match file.metadata().ok().filter(|_| file.as_os_str() != "-") {
        // A named pipe or a device is refused, because reading it might never end.
        Some(metadata) if !metadata.is_file() && !metadata.is_dir() => Err(Ungradable::NotARegularFile),
        Some(metadata) if metadata.len() > MAX_FILE_BYTES => Err(Ungradable::TooLarge),
        _ => read_file_or_stdin(file).map_err(Ungradable::Unreadable),
    }
}
