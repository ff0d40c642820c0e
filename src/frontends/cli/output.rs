//! Standard output for a command whose exit status is its answer.

use crate::support::limit::{Limit, OUTPUT_BYTES};
use std::io::{self, ErrorKind, Write};

/// Standard output that ignores a closed pipe, so that the command can go on to find its exit status.
#[derive(Default)]
pub struct Output {
    pub is_closed: bool,
}

impl Output {
    fn attempt(&mut self, write: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        let written = if self.is_closed { Ok(()) } else { write() };
        self.is_closed |= written.as_ref().is_err_and(|error| error.kind() == ErrorKind::BrokenPipe);
        if self.is_closed { Ok(()) } else { written }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|| io::stdout().write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|| io::stdout().flush())
    }
}

/// Refuses this many bytes if they are past the limit on output.
pub fn admit_output(bytes: usize) -> Result<(), Limit> {
    if bytes <= OUTPUT_BYTES { Ok(()) } else { Err(Limit::Output) }
}
