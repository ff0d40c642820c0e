//! The one way in which a command writes a file that the user has named, as with `-o`.

use super::args::Look;
use super::errors::complain;
use crate::presentation::document::{Block, Pen};
use crate::presentation::export::{Export, Format, Unexportable};
use crate::support::disk::{is_same_file, write_output};
use crate::support::source::text::inert;
use anyhow::{Result, bail};
use std::path::{Path, PathBuf};

/// A file to write, which has been checked not to be one of the command's inputs.
pub struct Destination<'a>(&'a Path);

impl<'a> Destination<'a> {
    /// `inputs` are all the files that the command reads, with its theories and imports.
    pub fn new(file: &'a Path, inputs: &[PathBuf]) -> Result<Destination<'a>> {
        if inputs.iter().any(|input| is_same_file(input, file)) {
            bail!("`{}` is the input, or a file that it loads; write to another file", file.display());
        }
        Ok(Destination(file))
    }

    /// Writes the file. If it exists and is not an earlier result, it is first kept under another name, with a warning.
    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        if let Some(backup) = write_output(self.0, bytes)? {
            complain(&inert(&format!(
                "warning: `{}` was not written by cutstep, or has been edited since; it is kept as `{}`",
                self.0.display(),
                backup.display()
            )));
        }
        Ok(())
    }
}

/// Renders blocks in the format that the ending of a file names, and warns of characters that the format lacks.
pub fn typeset(
    file: &Path,
    look: Look,
    fragment: bool,
    blocks: impl Fn(Pen) -> Result<Vec<Block>, Unexportable>,
) -> anyhow::Result<Vec<u8>> {
    let export = Export { fragment, ..Export::plain(Format::of(file)?, look.pen(), look.theme.unwrap_or_default()) };
    let exported = export.page(blocks)?;
    exported.warning().iter().for_each(|warning| complain(&format!("warning: {warning}")));
    Ok(exported.bytes)
}
