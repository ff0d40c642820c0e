//! This file handles the locks, owners and extended attributes of files on Unix.
//!
//! A file's *seal* is a hash of the content that this program wrote to it. It is kept in an extended attribute.

use std::ffi::OsString;
use std::fs::{File, Metadata, OpenOptions, TryLockError};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt, fchown};
use std::path::Path;
use xattr::FileExt;

const SEAL_ATTRIBUTE: &str = "user.cutstep.seal";

/// Returns the file's device and inode number.
pub fn identity(metadata: &Metadata) -> Option<(u64, u64)> {
    Some((metadata.dev(), metadata.ino()))
}

/// Whether the file is a named pipe or a socket.
pub fn is_pipe(metadata: &Metadata) -> bool {
    metadata.file_type().is_fifo() || metadata.file_type().is_socket()
}

/// Tries to lock the file, and returns false only if another process has the lock. The lock does not prevent reading or
/// writing.
pub fn try_lock(file: &File) -> bool {
    !matches!(file.try_lock(), Err(TryLockError::WouldBlock))
}

/// Makes the options create a file that only its owner can open.
pub fn make_private(options: &mut OpenOptions) {
    options.mode(0o600);
}

/// Lists the names of a file's extended attributes. The list is empty on a file system that does not support them.
fn attributes(file: &File) -> io::Result<Vec<OsString>> {
    match file.list_xattr() {
        Err(error) if error.kind() == ErrorKind::Unsupported => Ok(Vec::new()),
        names => names.map(Vec::from_iter),
    }
}

/// Gives a new file the owner, the extended attributes and the mode of an old one. On Linux the ACL is an attribute.
pub fn copy_access(old: &File, new: &File) -> io::Result<()> {
    let metadata = old.metadata()?;
    fchown(new, Some(metadata.uid()), Some(metadata.gid()))?;
    // The new file's attributes are visited too, in order to remove an ACL that it has inherited from its folder.
    for name in attributes(old)?.into_iter().chain(attributes(new)?) {
        match old.get_xattr(&name)? {
            value if value == new.get_xattr(&name)? => {}
            Some(value) => new.set_xattr(&name, &value)?,
            None => new.remove_xattr(&name)?,
        }
    }
    // The mode is set last. In a file with an ACL, the mode's group bits are the ACL's mask, and without that ACL the
    // same bits would grant access to the whole group.
    new.set_permissions(metadata.permissions())
}

/// Whether a new file may be renamed over this one after `copy_access`. Renaming would cut this file off from its other
/// hard links. Outside Linux it would also lose the ACL, which `copy_access` cannot copy there.
pub fn is_replaceable(metadata: &Metadata) -> bool {
    cfg!(target_os = "linux") && metadata.nlink() == 1
}

pub fn seal_of(path: &Path) -> Option<Vec<u8>> {
    xattr::get_deref(path, SEAL_ATTRIBUTE).ok().flatten()
}

pub fn set_seal(path: &Path, seal: &[u8]) -> io::Result<()> {
    xattr::set_deref(path, SEAL_ATTRIBUTE, seal)
}
