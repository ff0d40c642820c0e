//! Errors and warnings, as they are printed on standard error.

use super::exit_status::ExitStatus;
use crate::logic::library::LibraryError;
use crate::logic::proving::GoalText;
use crate::support::source::{Diagnostic, Source};
use std::fmt;
use std::io::{IsTerminal, Write};

/// An input that fails to parse is tried again as a formula, but only if it has at most this many bytes.
const MAX_FORMULA_BYTES: usize = 2_000;

/// An error whose text already quotes the faulty line of the input, and so needs no more formatting.
#[derive(Debug)]
struct RenderedError(String);

impl fmt::Display for RenderedError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Writes a line to standard error. A failure to write is ignored, since there is nowhere left to report it.
pub fn print_to_stderr(text: &str) {
    writeln!(std::io::stderr(), "{text}").unwrap_or(());
}

/// Prints an error, and returns the exit status. A closed pipe is not reported, since it only means that a program such
/// as `head` has read enough.
pub fn report(error: &anyhow::Error) -> ExitStatus {
    if is_closed_pipe(error) {
        // `Yes` is the status of success.
        return ExitStatus::Yes;
    }
    if let Some(RenderedError(text)) = error.downcast_ref() {
        print_to_stderr(text);
    } else if let Some(LibraryError::Invalid(diagnostic, theory_file)) = error.downcast_ref() {
        show(diagnostic, theory_file);
    } else {
        print_to_stderr(&format!("error: {}", crate::support::source::text::safe_to_print(&format!("{error:#}"))));
    }
    ExitStatus::BadInput
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<std::io::Error>().is_some_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe)
}

fn render(diagnostic: &Diagnostic, source: &Source) -> String {
    diagnostic.render(source, std::io::stderr().is_terminal() && super::colour::is_wanted())
}

/// Prints an error or a warning, with the place in `source` that it is about.
pub fn show(diagnostic: &Diagnostic, source: &Source) {
    print_to_stderr(&render(diagnostic, source));
}

/// Makes an error that quotes the faulty line of `source`.
pub fn error_in(source: &Source, error: Diagnostic) -> anyhow::Error {
    anyhow::Error::msg(RenderedError(render(&error, source)))
}

/// Makes the error for an input that fails to parse. If the input is a formula, the error adds how to prove it.
pub fn parse_error_in(source: &Source, error: Diagnostic) -> anyhow::Error {
    let mut text = render(&error, source);
    if source.text.len() <= MAX_FORMULA_BYTES && GoalText::is_formula_or_sequent(source.text.trim()) {
        text += "\nnote: this is a formula; `cutstep --goal FORMULA` builds a proof of it, \
                 and `cutstep prove --goal FORMULA` finds one";
    }
    anyhow::Error::msg(RenderedError(text))
}
