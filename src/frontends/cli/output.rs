//! Standard output that survives a closed pipe, and the limit on the size of the output.

use crate::support::limit::{Limit, OUTPUT_BYTES};
use std::io::{self, ErrorKind, Write};

/// Standard output that ignores a closed pipe. In `cutstep check FILE | head -1`, the command can thus go on to the
/// later terms, and its exit status still says whether all the terms are typed.
#[derive(Default)]
pub struct Output {
    /// Whether the reader has closed the pipe. All later output is then discarded.
    pub is_closed: bool,
}

impl Output {
    fn ignoring_closed_pipe(&mut self, write: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        let result = if self.is_closed { Ok(()) } else { write() };
        self.is_closed |= result.as_ref().is_err_and(|error| error.kind() == ErrorKind::BrokenPipe);
        if self.is_closed { Ok(()) } else { result }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.ignoring_closed_pipe(|| io::stdout().write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.ignoring_closed_pipe(|| io::stdout().flush())
    }
}

/// Returns an error if output of this many bytes would be past the limit.
pub fn check_output_size(bytes: usize) -> Result<(), Limit> {
    if bytes <= OUTPUT_BYTES { Ok(()) } else { Err(Limit::Output) }
}
