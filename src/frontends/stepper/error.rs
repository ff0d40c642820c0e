//! The reasons for which an action in the stepper can fail, and their messages.

use crate::logic::library::LibraryError;
use crate::presentation::export::{ExportError, UnknownFormat};
use crate::presentation::session::{CommandError, Unsavable};
#[cfg(not(target_family = "wasm"))]
use crate::support::disk::WriteError;
use crate::support::source::Unreadable;
use std::fmt;

#[derive(Debug)]
pub enum StepperError {
    /// The session, which is the term with its history and settings, has refused a command.
    Session(CommandError),
    Export(ExportError),
    /// The extension of a file names no format that can be exported.
    Format(UnknownFormat),
    Read(Unreadable),
    /// A theory file, which defines calculi or translations, has failed to load.
    Load(LibraryError),
    #[cfg(not(target_family = "wasm"))]
    Write(WriteError),
    NoFileOrSample(String),
    /// `:open` was given a recorded session, which it cannot open.
    IsSession(String),
    /// A save was refused. `instead` is an unused file name to suggest.
    NotSaved {
        file: String,
        why: NotSaved,
        instead: String,
    },
    /// The file to be written is an input or a theory file that is open.
    IsOpenSource(String),
    /// The file to be written is the one that is being recorded to.
    IsRecording(String),
    /// The user has asked to stop recording, but nothing is being recorded.
    NotRecording,
    /// A course and a recording cannot run at the same time.
    CourseIsNotRecorded,
    /// The file with the student's progress in a course cannot be read or written.
    ProgressNotKept {
        file: std::path::PathBuf,
        why: String,
    },
    /// The action needs a recording that is being replayed, or that was being replayed earlier.
    NoTalk,
    /// A replay cannot be started or resumed while the user's commands are being recorded.
    ResumeWhileRecording,
    /// The recording cannot be edited, because it did not come from a file.
    NoFileToEdit,
    /// The recording cannot be edited, because its file has changed on the disk.
    ChangedMeanwhile,
    /// A recording or a lesson fails to parse or to replay. The text is the reason.
    Unplayable(String),
    /// A browser's URL names a lesson, or a part of a lesson, that the course does not have.
    NoSuchStop,
    TooLargeToQuiz,
    TooLargeToEdit,
    /// The text is a noun for what was to be copied, such as "redex".
    TooLargeToCopy(&'static str),
}

/// Why a save was refused.
#[derive(Debug)]
pub enum NotSaved {
    /// The current term cannot be written back into the file.
    Term(Unsavable),
    /// The file has changed on the disk since it was last read.
    Changed,
}

impl From<CommandError> for StepperError {
    fn from(error: CommandError) -> StepperError {
        StepperError::Session(error)
    }
}

#[cfg(not(target_family = "wasm"))]
impl From<WriteError> for StepperError {
    fn from(error: WriteError) -> StepperError {
        StepperError::Write(error)
    }
}

impl fmt::Display for StepperError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            StepperError::Session(error) => error.fmt(f),
            StepperError::Export(error) => error.fmt(f),
            StepperError::Format(error) => error.fmt(f),
            StepperError::Read(error) => error.fmt(f),
            StepperError::Load(error) => error.fmt(f),
            #[cfg(not(target_family = "wasm"))]
            StepperError::Write(error) => error.fmt(f),
            StepperError::NoFileOrSample(name) => write!(f, "there is no file or sample `{name}`"),
            StepperError::IsSession(name) => {
                write!(f, "`{name}` is a session; `cutstep {name}` carries it on, and `cutstep replay {name}` plays it")
            }
            StepperError::NotSaved { file, why, instead } => {
                f.write_str("not saved: ")?;
                match why {
                    NotSaved::Term(unsavable) => unsavable.fmt(f)?,
                    NotSaved::Changed => write!(f, "`{file}` has changed since it was read")?,
                }
                write!(f, "; `:save {instead}` writes another file")
            }
            StepperError::IsOpenSource(file) => write!(f, "`{file}` is the open source; choose another name"),
            StepperError::IsRecording(file) => write!(f, "`{file}` is the recording; choose another name"),
            StepperError::CourseIsNotRecorded => {
                f.write_str("a course cannot be recorded, since each stop starts afresh")
            }
            StepperError::ProgressNotKept { file, why } => {
                write!(f, "your progress is not kept in `{}`: {why}", file.display())
            }
            StepperError::NoTalk => f.write_str("no recording was being played; `cutstep replay FILE` plays one"),
            StepperError::ResumeWhileRecording => {
                f.write_str("this is being recorded; `:record` alone stops that first")
            }
            StepperError::NoFileToEdit => f.write_str("only a recording that is played from its file can be mended"),
            StepperError::ChangedMeanwhile => f.write_str("not mended: the file has changed since it was read"),
            StepperError::Unplayable(why) => f.write_str(why),
            StepperError::NoSuchStop => f.write_str("the course has no such chapter or stop"),
            StepperError::TooLargeToQuiz => f.write_str("a quiz is on a term of at most 150 nodes"),
            StepperError::NotRecording => f.write_str("nothing is being recorded; write `record FILE` to start"),
            StepperError::TooLargeToEdit => {
                f.write_str("this is too large to edit here; edit its file, and it is reloaded")
            }
            StepperError::TooLargeToCopy(what) => {
                write!(f, "the {what} is too large for the clipboard; `:save` writes the term to a file")
            }
        }
    }
}
