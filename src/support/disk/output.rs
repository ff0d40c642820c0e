//! A command's result is written over whatever file has that name, but without losing anyone's work.
//!
//! Each result gets a seal: a hash of its content, which is stored with the file but outside that content. A file that
//! matches its seal is an earlier result, and may be overwritten. Any other file, even an edited result, is someone's
//! work and is backed up first.

use super::whole::{Access, beside, open_to_replace, write_whole};
use super::{Unwritten, WriteFailure, system};
use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

fn seal_for(content: &[u8]) -> Vec<u8> {
    let mut hasher = DefaultHasher::new();
    hasher.write(content);
    format!("{:016x}", hasher.finish()).into_bytes()
}

/// The backups of a file are named `FILE~`, then `FILE.~2~`, and so on.
fn backup_name(path: &Path, number: u64) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(if number == 1 { "~".to_owned() } else { format!(".~{number}~") });
    name.into()
}

/// Copies the file to the first name that is free, if writing `bytes` over it would lose something.
fn back_up(path: &Path, bytes: &[u8]) -> io::Result<Option<PathBuf>> {
    let content = std::fs::read(path)?;
    if content.is_empty() || content == bytes || system::seal_of(path) == Some(seal_for(&content)) {
        return Ok(None);
    }
    let mut copy = beside(path, &content, Access::Private)?;
    // A copy that cannot be opened to the same people stays private.
    system::copy_access(&File::open(path)?, copy.as_file()).unwrap_or(());
    let mut number = 1;
    loop {
        let name = backup_name(path, number);
        match copy.persist_noclobber(&name) {
            Ok(_) => return Ok(Some(name)),
            Err(failure) if failure.error.kind() == ErrorKind::AlreadyExists => copy = failure.file,
            Err(failure) => return Err(failure.error),
        }
        number += 1;
    }
}

/// Writes a result, and returns the name of the backup if the old file needed one.
pub fn write_output(path: &Path, bytes: &[u8]) -> Result<Option<PathBuf>, Unwritten> {
    let mut backup = None;
    if path.is_file() {
        open_to_replace(path).map_err(|cause| cause.of(path))?;
        backup = back_up(path, bytes).map_err(|error| WriteFailure::NoBackup(error).of(path))?;
    }
    write_whole(path, bytes)?;
    // If the file cannot take a seal, the only harm is a needless backup the next time.
    system::set_seal(path, &seal_for(bytes)).unwrap_or(());
    Ok(backup)
}
