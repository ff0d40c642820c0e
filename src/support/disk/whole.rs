//! This file replaces the whole content of a file.
//!
//! The new content goes to a temporary file, which is then renamed over the old one. If renaming would lose the old
//! file's hard links or permissions, or the folder allows no new file, the old file is overwritten in place.

use super::{WriteError, WriteFailure, folder_of, resolved, system};
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::Path;
use tempfile::NamedTempFile;

/// Who may open a file that is being made.
#[derive(PartialEq, Eq)]
pub(super) enum Access {
    /// The file gets the default permissions of a new file in its folder.
    Usual,
    /// Only the owner may open the file, because it copies or replaces a file that may be secret.
    Private,
}

/// Writes the bytes to a hidden temporary file beside `path`, and waits until they are on the disk.
pub(super) fn write_temporary_beside(path: &Path, bytes: &[u8], access: Access) -> io::Result<NamedTempFile> {
    let mut options = File::options();
    options.read(true).write(true).create_new(true);
    if access == Access::Private {
        system::make_private(&mut options);
    }
    let mut new = tempfile::Builder::new().prefix(".cutstep").make_in(folder_of(path), |path| options.open(path))?;
    new.as_file_mut().write_all(bytes)?;
    new.as_file().sync_all()?;
    Ok(new)
}

fn overwrite(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

/// Overwrites a file in place. If that fails, the old content is written back. Even a full disk has room for the old
/// content, because the file is not shortened until the write has succeeded.
pub(super) fn overwrite_or_restore(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    let mut old = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut old)?;
    overwrite(file, bytes).inspect_err(|_| overwrite(file, &old).unwrap_or(()))
}

/// Opens a regular file for reading and writing, and refuses one that is read-only.
pub(super) fn open_to_replace(path: &Path) -> Result<File, WriteFailure> {
    if path.metadata()?.permissions().readonly() {
        return Err(WriteFailure::ReadOnly);
    }
    Ok(File::options().read(true).write(true).open(path)?)
}

fn write(path: &Path, bytes: &[u8]) -> Result<(), WriteFailure> {
    let old = match path.metadata() {
        // A device or a pipe cannot be replaced, so it is written directly. For a folder, this write gives the right
        // error.
        Ok(metadata) if !metadata.is_file() => return Ok(std::fs::write(path, bytes)?),
        Ok(metadata) => Some((open_to_replace(path)?, metadata)),
        Err(_) => None,
    };
    let path = resolved(path);
    let new = write_temporary_beside(&path, bytes, if old.is_some() { Access::Private } else { Access::Usual });
    // From here on the user can no longer stop the work, since the real file is about to change.
    crate::support::work::become_unstoppable();
    match (new, old) {
        (Ok(new), None) => drop(new.persist(&path).map_err(|error| error.error)?),
        // The new file is renamed over the old one if that loses no hard link and the permissions can be copied.
        (Ok(new), Some((file, metadata)))
            if system::is_replaceable(&metadata) && system::copy_access(&file, new.as_file()).is_ok() =>
        {
            new.persist(&path).map_err(|error| error.error)?;
        }
        // The temporary file is kept until the overwriting ends, so a complete copy exists if the process is killed.
        (Ok(_copy), Some((file, _))) => overwrite_or_restore(&file, bytes)?,
        // The folder allows no new file, but the old file can be written.
        (Err(error), Some((file, _))) if error.kind() == ErrorKind::PermissionDenied => {
            overwrite_or_restore(&file, bytes)?
        }
        (Err(error), _) => return Err(error.into()),
    }
    Ok(())
}

/// Replaces the content of a file, but only once the new content is all on the disk. The file keeps its links, owner,
/// mode, ACL and extended attributes.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), WriteError> {
    write(path, bytes).map_err(|cause| cause.of(path))
}
