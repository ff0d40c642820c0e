//! This file writes a command's output to a file. It first backs up any old content that a person may have written.
//!
//! Each output file gets a *seal*: a hash of its content, stored in the file's metadata. A file that matches its seal
//! is an unchanged earlier output, and may be overwritten. Any other file, even an edited output, is backed up first.

use super::whole::{Access, open_to_replace, write_atomically, write_temporary_beside};
use super::{WriteError, WriteFailure, system};
use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

fn seal_for(content: &[u8]) -> Vec<u8> {
    let mut hasher = DefaultHasher::new();
    hasher.write(content);
    format!("{:016x}", hasher.finish()).into_bytes()
}

/// Returns the name of the backup with this number: `FILE~`, then `FILE.~2~`, and so on.
fn backup_name(path: &Path, number: u64) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(if number == 1 { "~".to_owned() } else { format!(".~{number}~") });
    name.into()
}

/// Copies the file to its first unused backup name, and returns that name. No copy is made if the file is empty,
/// already holds `new_content`, or matches its seal.
fn back_up(path: &Path, new_content: &[u8]) -> io::Result<Option<PathBuf>> {
    let old_content = std::fs::read(path)?;
    if old_content.is_empty() || old_content == new_content || system::seal_of(path) == Some(seal_for(&old_content)) {
        return Ok(None);
    }
    let mut copy = write_temporary_beside(path, &old_content, Access::Private)?;
    // The backup starts as private. If it cannot be given the original's permissions, it stays private, which is safe.
    system::copy_access(&File::open(path)?, copy.as_file()).unwrap_or(());
    let mut number = 1;
    loop {
        let name = backup_name(path, number);
        match copy.persist_noclobber(&name) {
            Ok(_) => return Ok(Some(name)),
            Err(persist_error) if persist_error.error.kind() == ErrorKind::AlreadyExists => copy = persist_error.file,
            Err(persist_error) => return Err(persist_error.error),
        }
        number += 1;
    }
}

/// Writes an output file, and returns the name of the backup if the old file needed one.
pub fn write_output(path: &Path, bytes: &[u8]) -> Result<Option<PathBuf>, WriteError> {
    let mut backup = None;
    if path.is_file() {
        // A file that cannot be written is refused first, so that it gets no needless backup.
        open_to_replace(path).map_err(|cause| cause.of(path))?;
        backup = back_up(path, bytes).map_err(|error| WriteFailure::NoBackup(error).of(path))?;
    }
    write_atomically(path, bytes)?;
    // If the file cannot take a seal, the only harm is a needless backup the next time.
    system::set_seal(path, &seal_for(bytes)).unwrap_or(());
    Ok(backup)
}
