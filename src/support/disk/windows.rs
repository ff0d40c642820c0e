//! Locks and seals of files on Windows.

use crate::support::limit::SESSION_BYTES;
use std::fs::{File, Metadata, OpenOptions};
use std::io;
use std::os::windows::io::AsRawHandle;
use std::path::{Path, PathBuf};
use windows_sys::Win32::Foundation::ERROR_LOCK_VIOLATION;
use windows_sys::Win32::Storage::FileSystem::LockFile;

/// Windows lets no other handle read or write the bytes that are locked. So the lock is on one byte that lies far past
/// the end of the longest session, where not even a reader's last request reaches.
const LOCKED_BYTE: u64 = 1024 * SESSION_BYTES as u64;

pub fn identity(_: &Metadata) -> Option<(u64, u64)> {
    None
}

pub fn is_pipe(_: &Metadata) -> bool {
    false
}

/// Returns false if another process has the lock. The lock keeps nobody from reading or writing.
pub fn try_lock(file: &File) -> bool {
    // SAFETY: The handle is open while `file` is borrowed, and the other arguments are plain numbers.
    let is_locked =
        unsafe { LockFile(file.as_raw_handle(), LOCKED_BYTE as u32, (LOCKED_BYTE >> 32) as u32, 1, 0) } != 0;
    is_locked || io::Error::last_os_error().raw_os_error() != Some(ERROR_LOCK_VIOLATION as i32)
}

/// Does nothing, because a new file on Windows always has the ACL that its folder hands down.
pub fn make_private(_: &mut OpenOptions) {}

/// Always fails, because the standard library can neither read nor set an owner or an ACL on Windows.
pub fn copy_access(_: &File, _: &File) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Hard links cannot be seen on Windows, so a file is always written in place, which also keeps its ACL and its
/// streams.
pub fn is_replaceable(_: &Metadata) -> bool {
    false
}

/// The alternate data stream of a file that holds its seal.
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
