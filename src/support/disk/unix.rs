//! Locks, owners and extended attributes of files on Unix.

use std::ffi::OsString;
use std::fs::{File, Metadata, OpenOptions, TryLockError};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt, fchown};
use std::path::Path;
use xattr::FileExt;

const SEAL: &str = "user.cutstep.seal";

pub fn identity(metadata: &Metadata) -> Option<(u64, u64)> {
    Some((metadata.dev(), metadata.ino()))
}

pub fn is_pipe(metadata: &Metadata) -> bool {
    metadata.file_type().is_fifo() || metadata.file_type().is_socket()
}

/// Returns false if another process has the lock. The lock keeps nobody from reading or writing.
pub fn try_lock(file: &File) -> bool {
    !matches!(file.try_lock(), Err(TryLockError::WouldBlock))
}

/// Makes the options create a file that only its owner can open.
pub fn make_private(options: &mut OpenOptions) {
    options.mode(0o600);
}

/// The names of a file's extended attributes. Some file systems have no such thing.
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
    // The new file may have inherited an ACL from its folder, which the old one does not have.
    for name in attributes(old)?.into_iter().chain(attributes(new)?) {
        match old.get_xattr(&name)? {
            value if value == new.get_xattr(&name)? => {}
            Some(value) => new.set_xattr(&name, &value)?,
            None => new.remove_xattr(&name)?,
        }
    }
    // With an ACL, the mode's bits for the group are only a mask. So they must not be set unless the ACL has been.
    new.set_permissions(metadata.permissions())
}

/// Whether a new file can take this one's place after `copy_access`. It cannot if this one has other hard links, nor
/// outside Linux, where it would lack the ACL.
pub fn is_replaceable(metadata: &Metadata) -> bool {
    cfg!(target_os = "linux") && metadata.nlink() == 1
}

pub fn seal_of(path: &Path) -> Option<Vec<u8>> {
    xattr::get_deref(path, SEAL).ok().flatten()
}

pub fn set_seal(path: &Path, seal: &[u8]) -> io::Result<()> {
    xattr::set_deref(path, SEAL, seal)
}
