//! Records a session: it appends each new command of the session's *log* to a file, one command to a line.
//!
//! The user may edit the file meanwhile. Recording goes on if they have changed only *remarks*, such as captions and
//! pauses.

use crate::presentation::session::{Command, Log, SessionFile, header};
use crate::support::disk::{FileState, Journal, Unwritten, WriteFailure};
use crate::support::source::Source;
use std::path::Path;

pub struct Recorder {
    journal: Journal,
    /// How many commands of the log are in the file.
    written: usize,
}

/// Returns the text of each command that is not a remark.
fn without_remarks<'a>(commands: impl Iterator<Item = &'a Command>) -> impl Iterator<Item = String> {
    commands.filter(|command| !command.is_remark()).map(Command::to_string)
}

impl Recorder {
    /// Makes a recorder for a new file. A file that exists is replaced only if `may_replace` is set, and only once
    /// there is something to record.
    pub fn create(path: &Path, may_replace: bool) -> Result<Recorder, Unwritten> {
        if !may_replace && path.symlink_metadata().is_ok_and(|found| !found.is_dir()) {
            return Err(WriteFailure::Exists.of(path));
        }
        Ok(Recorder { journal: Journal::open(path).map_err(|cause| cause.of(path))?, written: 0 })
    }

    /// Makes a recorder that appends to a file that already holds `log`.
    pub fn resume(path: &Path, log: &Log) -> Result<Recorder, Unwritten> {
        let mut recorder = Recorder { written: log.len(), ..Recorder::create(path, true)? };
        recorder.adopt(log).map_err(|cause| cause.of(path))?;
        Ok(recorder)
    }

    /// Lets another recorder have the file.
    pub fn close(&mut self) {
        self.journal.close();
    }

    pub fn path(&self) -> &Path {
        &self.journal.path
    }

    /// Prepares to append to a file that someone else has written or edited. Apart from remarks, the file must have the
    /// commands that have been recorded so far.
    fn adopt(&mut self, log: &Log) -> Result<(), WriteFailure> {
        let stored = crate::support::source::Stored::open(self.path()).map_err(|_| WriteFailure::Changed)?;
        let file: Source = stored.source("");
        let session_file = SessionFile::read(&file)
            .ok()
            .filter(|session_file| session_file.warning.is_none())
            .ok_or(WriteFailure::Changed)?;
        let first = Command::Source(session_file.opening.clone());
        let matches_log = |commands: &mut dyn Iterator<Item = &Command>| {
            without_remarks(commands).eq(without_remarks(log.iter().take(self.written)))
        };
        // A file written by hand may say just `step`, where the log also names the redex. Playing the file gives a log
        // with the redexes filled in, so that log is compared too.
        let plays_the_same = || session_file.play(usize::MAX).is_ok_and(|played| matches_log(&mut played.log.iter()));
        if !matches_log(&mut [&first].into_iter().chain(&session_file.commands)) && !plays_the_same() {
            return Err(WriteFailure::Changed);
        }
        self.journal.take()?;
        let mut text = file.edited(&session_file.upgrade).text;
        text += if text.ends_with('\n') { "" } else { "\n" };
        if text.as_bytes() == stored.bytes() { Ok(()) } else { self.journal.start(text.as_bytes()) }
    }

    /// Writes the commands that are not yet in the file. A file that has been deleted is written anew. After a failure,
    /// the next call tries again.
    pub fn write_new_commands(&mut self, log: &Log) -> Result<(), Unwritten> {
        if self.written == log.len() {
            return Ok(());
        }
        let lines = |first: usize| (first..log.len()).map(|i| format!("{}\n", log[i])).collect::<String>();
        let written = match self.journal.current_state() {
            found if found == FileState::Missing || self.written == 0 => {
                self.journal.start(format!("{}\n{}", header(), lines(0)).as_bytes())
            }
            FileState::Other => self.adopt(log).and_then(|()| self.journal.append(lines(self.written).as_bytes())),
            FileState::AsLeft | FileState::Missing => self.journal.append(lines(self.written).as_bytes()),
        };
        written.map_err(|cause| cause.of(self.path()))?;
        self.written = log.len();
        Ok(())
    }
}
