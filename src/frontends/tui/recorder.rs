//! Keeping a session's log in a file as it grows.

use crate::presentation::session::{Command, Log, SessionFile, header};
use crate::support::disk::{FileState, Journal, Unwritten, WriteFailure};
use crate::support::source::Source;
use std::path::Path;

pub struct Recorder {
    journal: Journal,
    /// How many commands of the log are in the file.
    written: usize,
}

/// The commands that decide where a session leads, as text. Captions and pauses are left out, so that they can be
/// edited in the file during a recording.
fn steps<'a>(commands: impl Iterator<Item = &'a Command>) -> impl Iterator<Item = String> {
    commands.filter(|command| !command.is_remark()).map(Command::to_string)
}

impl Recorder {
    /// A recorder for a new file. A file that exists is replaced only if `may_replace` is set, and only once there is
    /// something to record.
    pub fn create(path: &Path, may_replace: bool) -> Result<Recorder, Unwritten> {
        if !may_replace && path.symlink_metadata().is_ok_and(|found| !found.is_dir()) {
            return Err(WriteFailure::Exists.of(path));
        }
        Ok(Recorder { journal: Journal::open(path).map_err(|cause| cause.of(path))?, written: 0 })
    }

    /// Goes on with a file that holds this log already.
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

    /// Takes over a file that someone else has written, and prepares it for appending. The file must still have the
    /// same steps as the log.
    fn adopt(&mut self, log: &Log) -> Result<(), WriteFailure> {
        let stored = crate::support::source::Stored::open(self.path()).map_err(|_| WriteFailure::Changed)?;
        let file: Source = stored.source("");
        let script =
            SessionFile::read(&file).ok().filter(|script| script.warning.is_none()).ok_or(WriteFailure::Changed)?;
        let first = Command::Source(script.opening.clone());
        let is_ours =
            |commands: &mut dyn Iterator<Item = &Command>| steps(commands).eq(steps(log.iter().take(self.written)));
        // The log has the redex where the file may have only a bare `step`, so the file is also compared after playing
        // it.
        let plays_the_same = || script.play(usize::MAX).is_ok_and(|played| is_ours(&mut played.log.iter()));
        if !is_ours(&mut [&first].into_iter().chain(&script.commands)) && !plays_the_same() {
            return Err(WriteFailure::Changed);
        }
        self.journal.take()?;
        let mut text = file.edited(&script.upgrade).text;
        text += if text.ends_with('\n') { "" } else { "\n" };
        if text.as_bytes() == stored.bytes() { Ok(()) } else { self.journal.start(text.as_bytes()) }
    }

    /// Writes the commands that are not yet in the file. A file that has been deleted is written anew. After a failure,
    /// the next call tries again.
    pub fn keep_up(&mut self, log: &Log) -> Result<(), Unwritten> {
        if self.written == log.len() {
            return Ok(());
        }
        let lines = |first: usize| (first..log.len()).map(|i| format!("{}\n", log[i])).collect::<String>();
        let written = match self.journal.found() {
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
