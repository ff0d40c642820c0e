//! Standard output for a command whose exit status is its answer.

use std::io::{self, ErrorKind, Write};

/// Once the reader has had enough, what is written goes nowhere, and the command can still find its answer.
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
