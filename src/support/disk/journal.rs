//! A journal is a file that one process appends to, a little at a time, while others may edit, replace or delete it.

use super::whole::{Access, beside, in_place};
use super::{Version, WriteFailure, check_writable, resolved, system};
use crate::support::limit::{Limit, SESSION_BYTES};
use std::fs::File;
use std::io::{ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

pub struct Journal {
    pub path: PathBuf,
    /// The open file, which is locked. A file that does not exist is made only when there is something to put in it.
    file: Option<File>,
    /// The version of the file that this process last left.
    left: Option<Version>,
}

/// The state in which the file is found, compared with how this process left it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileState {
    AsLeft,
    Missing,
    /// Another program has written the file.
    Other,
}

/// Locks a file, unless another process has the lock. On a file system without locks, this succeeds without one.
fn lock(file: &File) -> Result<(), WriteFailure> {
    if system::try_lock(file) { Ok(()) } else { Err(WriteFailure::InUse) }
}

impl Journal {
    /// Opens and locks the file if it exists, or else checks that it could be made. Nothing is changed yet.
    pub fn open(path: &Path) -> Result<Journal, WriteFailure> {
        let mut journal = Journal { path: path.to_owned(), file: None, left: None };
        journal.take()?;
        if journal.file.is_none() {
            beside(&resolved(path), b"", Access::Usual)?;
        }
        Ok(journal)
    }

    /// Opens and locks the file that is at the path, whatever it holds.
    pub fn take(&mut self) -> Result<(), WriteFailure> {
        check_writable(&self.path).map_err(|unwritten| unwritten.cause)?;
        // This process's own lock would be in the way.
        self.close();
        match File::options().read(true).write(true).open(&self.path) {
            Ok(file) => {
                if file.metadata()?.is_file() {
                    lock(&file)?;
                }
                self.keep(file)
            }
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            Err(error) => Err(error.into()),
        }
    }

    pub fn close(&mut self) {
        self.file = None;
        self.left = None;
    }

    fn keep(&mut self, file: File) -> Result<(), WriteFailure> {
        self.left = Some(file.metadata()?).filter(|metadata| metadata.is_file()).map(|metadata| Version::of(&metadata));
        self.file = Some(file);
        Ok(())
    }

    fn is_device(&self) -> bool {
        self.file.is_some() && self.left.is_none()
    }

    pub fn found(&self) -> FileState {
        match Version::at(&self.path) {
            _ if self.is_device() => FileState::AsLeft,
            None => FileState::Missing,
            version if version == self.left => FileState::AsLeft,
            Some(_) => FileState::Other,
        }
    }

    /// Replaces the whole content of the file, and makes the file if it is missing.
    pub fn start(&mut self, bytes: &[u8]) -> Result<(), WriteFailure> {
        admit(bytes.len() as u64)?;
        crate::support::work::commit();
        match (self.found(), &self.file) {
            _ if self.is_device() => self.append(bytes),
            (FileState::AsLeft, Some(file)) => {
                let written = in_place(file, bytes);
                self.left = Some(Version::of(&file.metadata()?));
                Ok(written?)
            }
            _ => {
                let path = resolved(&self.path);
                let new = beside(&path, bytes, Access::Usual)?;
                lock(new.as_file())?;
                self.keep(new.persist_noclobber(&path).map_err(|failure| failure.error)?)
            }
        }
    }

    /// Appends without a buffer, so that killing the process loses nothing. After a failure the file is as it was.
    pub fn append(&mut self, bytes: &[u8]) -> Result<(), WriteFailure> {
        crate::support::work::commit();
        let Some(mut file) = self.file.as_ref() else { return Err(WriteFailure::Changed) };
        if self.is_device() {
            return Ok(file.write_all(bytes)?);
        }
        let length = file.seek(SeekFrom::End(0))?;
        admit(length + bytes.len() as u64)?;
        let written = file.write_all(bytes).inspect_err(|_| file.set_len(length).unwrap_or(()));
        self.left = Some(Version::of(&file.metadata()?));
        Ok(written?)
    }
}

/// Refuses a size past the limit for a session, because so large a file could not be read again.
fn admit(bytes: u64) -> Result<(), WriteFailure> {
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
        assert!(journal.found() == FileState::Other);
        journal.close();
        assert!(Journal::open(&path).is_ok());
    }
}
