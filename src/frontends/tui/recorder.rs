//! Records a session: it appends each new command of the session's log to a file, one command to a line.
//!
//! The user may edit the file meanwhile. Recording goes on if the edits touch only *remarks*, which are commands such
//! as captions and pauses.

use crate::presentation::session::{Command, Log, SessionFile, header};
use crate::support::disk::{FileState, Journal, WriteError, WriteFailure};
use crate::support::source::{RawFileText, Source};
use std::path::Path;

pub struct Recorder {
    /// The file, which is locked against other recorders.
    journal: Journal,
    /// How many commands of the log are in the file.
    written_count: usize,
}

/// Returns the text of each command that is not a remark.
fn without_remarks<'a>(commands: impl Iterator<Item = &'a Command>) -> impl Iterator<Item = String> {
    commands.filter(|command| !command.is_remark()).map(Command::to_string)
}

impl Recorder {
    /// Makes a recorder for a new file. An existing file is an error unless `may_replace` is set, and even then is
    /// replaced only once there is something to record.
    pub fn create(path: &Path, may_replace: bool) -> Result<Recorder, WriteError> {
        if !may_replace && path.symlink_metadata().is_ok_and(|found| !found.is_dir()) {
            return Err(WriteFailure::Exists.of(path));
        }
        Ok(Recorder { journal: Journal::open(path).map_err(|cause| cause.of(path))?, written_count: 0 })
    }

    /// Makes a recorder that appends to a file that already holds `log`.
    pub fn resume(path: &Path, log: &Log) -> Result<Recorder, WriteError> {
        let mut recorder = Recorder { written_count: log.len(), ..Recorder::create(path, true)? };
        recorder.prepare_to_append(log).map_err(|cause| cause.of(path))?;
        Ok(recorder)
    }

    /// Closes and unlocks the file, so that another recorder can have it.
    pub fn close(&mut self) {
        self.journal.close();
    }

    pub fn path(&self) -> &Path {
        &self.journal.path
    }

    /// Prepares to append to a file that someone else has written or edited. Apart from remarks, the file must have the
    /// commands that have been recorded so far.
    fn prepare_to_append(&mut self, log: &Log) -> Result<(), WriteFailure> {
        let raw_text = RawFileText::open(self.path()).map_err(|_| WriteFailure::Changed)?;
        let file: Source = raw_text.source("");
        // A file has a warning if it was cut off in the middle of a command.
        let session_file = SessionFile::read(&file)
            .ok()
            .filter(|session_file| session_file.warning.is_none())
            .ok_or(WriteFailure::Changed)?;
        // A log starts with the `source` command that opened the term, but `session_file.commands` omits that command.
        let source_command = Command::Source(session_file.to_open.clone());
        let matches_log = |commands: &mut dyn Iterator<Item = &Command>| {
            without_remarks(commands).eq(without_remarks(log.iter().take(self.written_count)))
        };
        // A file written by hand may say just `step`, where the log also names the redex. Playing the file gives a log
        // with the redexes filled in, so that log is compared too.
        let plays_the_same = || session_file.play(usize::MAX).is_ok_and(|played| matches_log(&mut played.log.iter()));
        let is_written_the_same = matches_log(&mut [&source_command].into_iter().chain(&session_file.commands));
        if !is_written_the_same && !plays_the_same() {
            return Err(WriteFailure::Changed);
        }
        // The file is always locked, but it is rewritten only if it has an older format or lacks its final newline.
        self.journal.lock()?;
        let mut text = file.edited(&session_file.upgrade).text;
        text += if text.ends_with('\n') { "" } else { "\n" };
        if text.as_bytes() == raw_text.bytes() { Ok(()) } else { self.journal.start(text.as_bytes()) }
    }

    /// Writes the commands that are not yet in the file. A file that has been deleted is written anew. After an error,
    /// the next call tries again.
    pub fn write_new_commands(&mut self, log: &Log) -> Result<(), WriteError> {
        if self.written_count == log.len() {
            return Ok(());
        }
        let lines_from =
            |first_index: usize| (first_index..log.len()).map(|i| format!("{}\n", log[i])).collect::<String>();
        let result = match self.journal.current_state() {
            state if state == FileState::Missing || self.written_count == 0 => {
                self.journal.start(format!("{}\n{}", header(), lines_from(0)).as_bytes())
            }
            // Another program has written to the file since this recorder last did.
            FileState::Other => self
                .prepare_to_append(log)
                .and_then(|()| self.journal.append(lines_from(self.written_count).as_bytes())),
            FileState::AsLeft | FileState::Missing => self.journal.append(lines_from(self.written_count).as_bytes()),
        };
        result.map_err(|cause| cause.of(self.path()))?;
        self.written_count = log.len();
        Ok(())
    }
}
