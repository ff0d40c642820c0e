//! This module is the only code that changes a file. If a write fails, the file keeps its old content.

mod journal;
mod output;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;
mod whole;

pub use journal::{FileState, Journal};
pub use output::write_output;
pub use whole::write_atomically;

use crate::support::limit::Limit;
use std::fmt;
use std::fs::Metadata;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

#[derive(Debug)]
pub enum WriteFailure {
    System(io::Error),
    ReadOnly,
    /// The file was to be created, but one of that name exists.
    Exists,
    /// The path is a pipe, so writing would wait for a reader.
    Pipe,
    /// Another process has locked the file, in order to record the user's session in it, as `--record` does.
    InUse,
    /// Another program has changed the file since this process last recorded a command to it.
    Changed,
    /// The file that would be overwritten is not an earlier output of this program, and it could not be backed up.
    NoBackup(io::Error),
    /// The content is past a size limit.
    Limit(Limit),
}

impl From<io::Error> for WriteFailure {
    fn from(error: io::Error) -> WriteFailure {
        if error.kind() == ErrorKind::AlreadyExists { WriteFailure::Exists } else { WriteFailure::System(error) }
    }
}

/// The path of a file that could not be written, and the reason.
#[derive(Debug)]
pub struct WriteError {
    pub path: PathBuf,
    pub cause: WriteFailure,
}

impl WriteFailure {
    /// Attaches the path of the file to this reason.
    pub fn of(self, path: &Path) -> WriteError {
        WriteError { path: path.to_owned(), cause: self }
    }
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot write `{}`: ", self.path.display())?;
        match &self.cause {
            WriteFailure::System(error) => match error.kind() {
                ErrorKind::NotFound => f.write_str("its folder does not exist"),
                ErrorKind::StorageFull => f.write_str("the disk is full"),
                ErrorKind::IsADirectory => f.write_str("it is a folder"),
                ErrorKind::PermissionDenied => f.write_str("permission is denied"),
                _ => error.fmt(f),
            },
            WriteFailure::ReadOnly => f.write_str("it is read-only"),
            WriteFailure::Exists => f.write_str("it exists"),
            WriteFailure::Pipe => f.write_str("it is a pipe, not a file"),
            WriteFailure::InUse => f.write_str("another cutstep is recording to it"),
            WriteFailure::Changed => f.write_str("another program has changed its steps"),
            WriteFailure::NoBackup(error) => {
                write!(f, "it is not as cutstep wrote it, and no copy can be kept: {error}")
            }
            WriteFailure::Limit(limit) => limit.fmt(f),
        }
    }
}

impl std::error::Error for WriteError {}

/// The metadata that tell one version of a file from the next, without reading the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version {
    /// The file's device and inode number, on systems that have them.
    identity: Option<(u64, u64)>,
    length: u64,
    modified: Option<SystemTime>,
}

impl Version {
    fn of(metadata: &Metadata) -> Version {
        Version { identity: system::identity(metadata), length: metadata.len(), modified: metadata.modified().ok() }
    }

    /// The version of the file at a path. Returns `None` unless a regular file is there.
    pub fn at(path: &Path) -> Option<Version> {
        path.metadata().ok().filter(Metadata::is_file).map(|metadata| Version::of(&metadata))
    }
}

/// Follows the symbolic links of a path. The file that the path finally names need not exist.
fn resolved(path: &Path) -> PathBuf {
    let link_target = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
    // The chain is cut short, because links may form a cycle.
    let path = std::iter::successors(Some(path.to_owned()), link_target).take(40).last().unwrap_or_default();
    // A missing file has no canonical path, but its folder may have one.
    let in_folder = || Some(folder_of(&path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or(path)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether two paths name one file, even through a symbolic or a hard link, or where the file does not exist yet.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let identity = |path: &Path| Version::at(path)?.identity;
    let have_same_inode = || identity(one).is_some_and(|inode| identity(other) == Some(inode));
    resolved(one) == resolved(other) || have_same_inode()
}

/// Refuses a folder, a read-only file, and a pipe, on which a write would block until something reads.
pub fn check_writable(path: &Path) -> Result<(), WriteError> {
    match path.metadata() {
        Ok(metadata) if metadata.is_dir() => Err(WriteFailure::System(ErrorKind::IsADirectory.into())),
        Ok(metadata) if system::is_pipe(&metadata) => Err(WriteFailure::Pipe),
        Ok(metadata) if metadata.permissions().readonly() => Err(WriteFailure::ReadOnly),
        _ => Ok(()),
    }
    .map_err(|cause| cause.of(path))
}
