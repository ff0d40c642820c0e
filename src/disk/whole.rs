//! Giving a file a whole new content.

use super::{Cause, Unwritten, folder_of, resolved, system};
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::Path;
use tempfile::NamedTempFile;

/// The content in a hidden file beside `path`, safely on the disk.
pub(super) fn beside(path: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let create = |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
    let mut new = tempfile::Builder::new().prefix(".cutstep").make_in(folder_of(path), create)?;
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

/// If that fails, the old content goes back into the room that it had.
pub(super) fn in_place(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    let mut old = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut old)?;
    overwrite(file, bytes).inspect_err(|_| overwrite(file, &old).unwrap_or(()))
}

fn write(path: &Path, bytes: &[u8]) -> Result<(), Cause> {
    let old = match path.metadata() {
        // A device or a pipe cannot be replaced, and a folder gives its own error.
        Ok(old) if !old.is_file() => return Ok(std::fs::write(path, bytes)?),
        Ok(old) if old.permissions().readonly() => return Err(Cause::ReadOnly),
        Ok(old) => Some((File::options().read(true).write(true).open(path)?, old)),
        Err(_) => None,
    };
    let path = resolved(path);
    let new = beside(&path, bytes);
    crate::work::commit();
    match (new, old) {
        (Ok(new), None) => drop(new.persist(&path).map_err(|failure| failure.error)?),
        (Ok(new), Some((_, old))) if system::take_over(new.as_file(), &old) => {
            new.as_file().set_permissions(old.permissions())?;
            new.persist(&path).map_err(|failure| failure.error)?;
        }
        // The copy beside it stays until the file is whole again, in case the process is killed.
        (Ok(_copy), Some((file, _))) => in_place(&file, bytes)?,
        (Err(error), Some((file, _))) if error.kind() == ErrorKind::PermissionDenied => in_place(&file, bytes)?,
        (Err(error), _) => return Err(error.into()),
    }
    Ok(())
}

/// The new content takes the file's place only once it is all written. The file keeps its links, owner and mode.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), Unwritten> {
    write(path, bytes).map_err(|cause| cause.of(path))
}
