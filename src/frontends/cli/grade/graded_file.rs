//! Reads a student's file, and keeps it together with its *marks*, which are the results for its exercises.

use crate::frontends::cli::input::read_file_or_stdin;
use crate::logic::exercise::{ExerciseMark, FileMarks};
use crate::support::source::Source;
use crate::support::source::text::safe_to_print;
use anyhow::{Result, bail};
use std::path::Path;

/// A file with more bytes than this is not read, so that it cannot hold up the grading of the others.
const MAX_FILE_BYTES: u64 = 1 << 20;

pub struct GradedFile {
    pub source: Source,
    pub file_marks: FileMarks,
}

impl GradedFile {
    /// Returns the warnings about the file. Each is one line that starts with the file's name and a position.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let name = safe_to_print(&self.source.name);
        self.file_marks.warnings.iter().map(move |warning| format!("{name}:{}", warning.one_line_message(&self.source)))
    }
}

/// Lists the marks of all the files, each with its file.
pub fn all_marks(submissions: &[GradedFile]) -> impl Iterator<Item = (&Source, &ExerciseMark)> {
    submissions
        .iter()
        .flat_map(|GradedFile { source, file_marks }| file_marks.marks.iter().map(move |mark| (source, mark)))
}

/// Returns the number of the line on which the answer goes wrong, if there is such a line.
pub fn line_of(source: &Source, mark: &ExerciseMark) -> Option<usize> {
    let offset = mark.feedback.as_ref()?.at?;
    let (line, _column) = source.place(offset);
    Some(line)
}

/// Writes the name of the file, followed by the line on which the answer goes wrong, as in `ada.cut:7`.
pub fn place_of(source: &Source, mark: &ExerciseMark) -> String {
    line_of(source, mark).map_or_else(|| source.name.clone(), |line| format!("{}:{line}", source.name))
}

/// Reads a student's file, or standard input for `-`.
pub fn read_submission(file: &Path) -> Result<Source> {
    match file.metadata().ok().filter(|_| file.as_os_str() != "-") {
        // A named pipe or a device is refused, because reading it might never end.
        Some(metadata) if !metadata.is_file() && !metadata.is_dir() => bail!("it is no ordinary file"),
        Some(metadata) if metadata.len() > MAX_FILE_BYTES => bail!("it is past the limit of 1 MB for a file to mark"),
        _ => Ok(read_file_or_stdin(file)?),
    }
}
