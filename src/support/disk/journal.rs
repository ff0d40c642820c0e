//! A journal is a file that one process appends to, a little at a time, while others may edit, replace or delete it.

use super::whole::{Access, overwrite_or_restore, write_temporary_beside};
use super::{Version, WriteFailure, check_writable, resolved, system};
use crate::support::limit::{Limit, SESSION_BYTES};
use std::fs::File;
use std::io::{ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

pub struct Journal {
    pub path: PathBuf,
    /// The open and locked file. It is `None` while the file does not exist, since the file is not created until there
    /// is something to write.
    file: Option<File>,
    /// The version that the file had when this process last opened it or wrote to it. It is `None` for a device.
    last_version: Option<Version>,
}

/// The state of the file now, compared with its state when this process last opened it or wrote to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileState {
    /// The file is as this process left it.
    AsLeft,
    Missing,
    /// Another program has written the file.
    Other,
}

/// Locks a file, and fails if another process has the lock. On a file system without locks, it does nothing and
/// succeeds.
fn lock(file: &File) -> Result<(), WriteFailure> {
    if system::try_lock(file) { Ok(()) } else { Err(WriteFailure::InUse) }
}

impl Journal {
    /// Opens and locks the file if it exists, or else checks that it could be created. Nothing is written yet.
    pub fn open(path: &Path) -> Result<Journal, WriteFailure> {
        let mut journal = Journal { path: path.to_owned(), file: None, last_version: None };
        journal.lock()?;
        if journal.file.is_none() {
            // Making a temporary file, which is deleted at once, shows that the folder can be written.
            write_temporary_beside(&resolved(path), b"", Access::Usual)?;
        }
        Ok(journal)
    }

    /// Opens and locks the file that is at the path, whatever it holds.
    pub fn lock(&mut self) -> Result<(), WriteFailure> {
        check_writable(&self.path).map_err(|error| error.cause)?;
        // If this journal still held its old lock on the file, the new lock would be refused.
        self.close();
        match File::options().read(true).write(true).open(&self.path) {
            Ok(file) => {
                if file.metadata()?.is_file() {
                    lock(&file)?;
                }
                self.hold_open(file)
            }
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            Err(error) => Err(error.into()),
        }
    }

    pub fn close(&mut self) {
        self.file = None;
        self.last_version = None;
    }

    /// Keeps the file open, and records its current version.
    fn hold_open(&mut self, file: File) -> Result<(), WriteFailure> {
        self.last_version =
            Some(file.metadata()?).filter(|metadata| metadata.is_file()).map(|metadata| Version::of(&metadata));
        self.file = Some(file);
        Ok(())
    }

    /// Whether the open file is something like `/dev/null`, and not a regular file.
    fn is_device(&self) -> bool {
        self.file.is_some() && self.last_version.is_none()
    }

    pub fn current_state(&self) -> FileState {
        match Version::at(&self.path) {
            _ if self.is_device() => FileState::AsLeft,
            None => FileState::Missing,
            version if version == self.last_version => FileState::AsLeft,
            Some(_) => FileState::Other,
        }
    }

    /// Replaces the whole content of the file, and makes the file if it is missing. It fails if another program has
    /// written the file since this process last opened it or wrote to it.
    pub fn start(&mut self, bytes: &[u8]) -> Result<(), WriteFailure> {
        check_size(bytes.len() as u64)?;
        // From here on, the user cannot interrupt this work and leave the file half written.
        crate::support::work::become_unstoppable();
        match (self.current_state(), &self.file) {
            // A device has no content to replace.
            _ if self.is_device() => self.append(bytes),
            (FileState::AsLeft, Some(file)) => {
                let written = overwrite_or_restore(file, bytes);
                self.last_version = Some(Version::of(&file.metadata()?));
                Ok(written?)
            }
            _ => {
                // The new file is locked before it is renamed to `path`. The renaming fails if `path` exists by now.
                let path = resolved(&self.path);
                let new = write_temporary_beside(&path, bytes, Access::Usual)?;
                lock(new.as_file())?;
                self.hold_open(new.persist_noclobber(&path).map_err(|error| error.error)?)
            }
        }
    }

    /// Appends without a buffer, so that killing the process loses nothing. A write that fails halfway is undone.
    pub fn append(&mut self, bytes: &[u8]) -> Result<(), WriteFailure> {
        crate::support::work::become_unstoppable();
        let Some(mut file) = self.file.as_ref() else { return Err(WriteFailure::Changed) };
        if self.is_device() {
            return Ok(file.write_all(bytes)?);
        }
        let old_length = file.seek(SeekFrom::End(0))?;
        check_size(old_length + bytes.len() as u64)?;
        let written = file.write_all(bytes).inspect_err(|_| file.set_len(old_length).unwrap_or(()));
        self.last_version = Some(Version::of(&file.metadata()?));
        Ok(written?)
    }
}

/// Refuses a size past the limit for a session file (a recording of commands), because so large a file could not be
/// read again.
fn check_size(bytes: u64) -> Result<(), WriteFailure> {
    if bytes <= SESSION_BYTES as u64 { Ok(()) } else { Err(WriteFailure::Limit(Limit::Session)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lock_keeps_out_another_journal_but_no_reader_and_no_editor() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("talk.session");
        let mut journal = Journal::open(&path).unwrap();
        journal.start(b"first").unwrap();
        assert!(matches!(Journal::open(&path), Err(WriteFailure::InUse)));
        assert_eq!(std::fs::read(&path).unwrap(), b"first");
        std::fs::write(&path, "edited").unwrap();
        assert!(journal.current_state() == FileState::Other);
        journal.close();
        assert!(Journal::open(&path).is_ok());
    }
}
