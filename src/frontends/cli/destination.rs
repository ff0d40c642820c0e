//! Writes a file that the user has named, as with `-o`. Every command writes through `Destination`, so no command
//! overwrites its own input.

use super::args::AppearanceArgs;
use super::errors::print_to_stderr;
use crate::presentation::document::{Block, Pen};
use crate::presentation::export::{Export, ExportError, Format};
use crate::support::disk::{is_same_file, write_output};
use crate::support::source::text::safe_to_print;
use anyhow::{Result, bail};
use std::path::{Path, PathBuf};

/// A file to write, which has been checked not to be one of the command's inputs.
pub struct Destination<'a>(&'a Path);

impl<'a> Destination<'a> {
    /// Returns an error if `file` is among `inputs`, which must list every file that the command reads or loads.
    pub fn new(file: &'a Path, inputs: &[PathBuf]) -> Result<Destination<'a>> {
        if inputs.iter().any(|input| is_same_file(input, file)) {
            bail!("`{}` is the input, or a file that it loads; write to another file", file.display());
        }
        Ok(Destination(file))
    }

    /// Writes the file. If a file of that name exists and is not an unedited output of cutstep, the old file is first
    /// given a backup name, and a warning says so.
    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        if let Some(backup) = write_output(self.0, bytes)? {
            print_to_stderr(&safe_to_print(&format!(
                "warning: `{}` was not written by cutstep, or has been edited since; it is kept as `{}`",
                self.0.display(),
                backup.display()
            )));
        }
        Ok(())
    }
}

/// Renders a document in the format that the extension of `file` names, and warns of characters that the format lacks.
/// `blocks` makes the paragraphs and figures for a `Pen`, which chooses between Unicode and ASCII. A `fragment` has no
/// preamble, so it can be pasted into another LaTeX or Typst document.
pub fn typeset(
    file: &Path,
    appearance: AppearanceArgs,
    fragment: bool,
    blocks: impl Fn(Pen) -> Result<Vec<Block>, ExportError>,
) -> anyhow::Result<Vec<u8>> {
    let export = Export {
        fragment,
        ..Export::with_defaults(Format::of(file)?, appearance.pen(), appearance.theme.unwrap_or_default())
    };
    let exported = export.page(blocks)?;
    exported.warning().iter().for_each(|warning| print_to_stderr(&format!("warning: {warning}")));
    Ok(exported.bytes)
}
