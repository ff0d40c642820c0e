//! The file that keeps a student's progress in a course.

use crate::frontends::stepper::{CourseProgress, StepperError};
use crate::support::disk::write_atomically;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

/// Returns the path of this user's progress file.
pub fn progress_file() -> Option<PathBuf> {
    Some(dirs::data_local_dir()?.join("cutstep").join("progress.json"))
}

fn progress_error(file: &Path, why: impl ToString) -> StepperError {
    StepperError::ProgressNotKept { file: file.to_owned(), why: why.to_string() }
}

/// Reads the saved progress. A file that does not exist counts as no progress.
pub fn read(file: &Path) -> Result<CourseProgress, StepperError> {
    match std::fs::read(file) {
        Ok(bytes) => serde_json::from_slice(&bytes).map_err(|error| progress_error(file, error)),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(CourseProgress::default()),
        Err(error) => Err(progress_error(file, error)),
    }
}

/// Merges `progress` into the file, since another running stepper may have written to it meanwhile. A file that cannot
/// be read or parsed is left as it is.
pub fn add_to_file(progress: &CourseProgress, file: &Path) -> Result<(), StepperError> {
    let mut merged = read(file)?;
    merged.merge(progress);
    file.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(|error| progress_error(file, error))?;
    let text = serde_json::to_string(&merged).map_err(|error| progress_error(file, error))? + "\n";
    write_atomically(file, text.as_bytes()).map_err(|error| progress_error(file, error))
}
