//! This file handles the locks and seals of files on Windows.
//!
//! A file's *seal* is a hash of the content that this program wrote to it. It is kept in an alternate data stream.
//! A file that still matches its seal has not been edited by anyone else, so it needs no backup when it is overwritten.

use crate::support::limit::SESSION_BYTES;
use std::fs::{File, Metadata, OpenOptions};
use std::io;
use std::os::windows::io::AsRawHandle;
use std::path::{Path, PathBuf};
use windows_sys::Win32::Foundation::ERROR_LOCK_VIOLATION;
use windows_sys::Win32::Storage::FileSystem::LockFile;

/// Windows lets no other handle read or write a locked byte, and other programs must still be able to read the file. So
/// the lock is on one byte far past the largest allowed file size, which even a read past the end does not touch.
const LOCKED_BYTE: u64 = 1024 * SESSION_BYTES as u64;

/// Always returns `None`, because the stable standard library gives no number that identifies a file on Windows.
pub fn identity(_: &Metadata) -> Option<(u64, u64)> {
    None
}

pub fn is_pipe(_: &Metadata) -> bool {
    false
}

/// Tries to lock the file, and returns false only if another process has the lock. The lock does not prevent reading or
/// writing.
pub fn try_lock(file: &File) -> bool {
    let (offset_low, offset_high) = (LOCKED_BYTE as u32, (LOCKED_BYTE >> 32) as u32);
    let (length_low, length_high) = (1, 0);
    // SAFETY: The handle is open while `file` is borrowed, and the other arguments are plain numbers.
    let is_locked = unsafe { LockFile(file.as_raw_handle(), offset_low, offset_high, length_low, length_high) } != 0;
    is_locked || io::Error::last_os_error().raw_os_error() != Some(ERROR_LOCK_VIOLATION as i32)
}

/// Does nothing, because a new file on Windows always inherits the ACL of its folder.
pub fn make_private(_: &mut OpenOptions) {}

/// Always fails, because the standard library can neither read nor set an owner or an ACL on Windows.
pub fn copy_access(_: &File, _: &File) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Always returns false, so that a file is overwritten in place. Renaming a new file over it would lose its ACL, its
/// alternate streams and its hard links, which the standard library cannot count on Windows.
pub fn is_replaceable(_: &Metadata) -> bool {
    false
}

/// Returns the path of the alternate data stream that holds a file's seal.
fn seal_stream(path: &Path) -> io::Result<PathBuf> {
    let mut stream = std::path::absolute(path)?.into_os_string();
    stream.push(":cutstep.seal");
    Ok(stream.into())
}

pub fn seal_of(path: &Path) -> Option<Vec<u8>> {
    seal_stream(path).and_then(std::fs::read).ok()
}

pub fn set_seal(path: &Path, seal: &[u8]) -> io::Result<()> {
    std::fs::write(seal_stream(path)?, seal)
}
