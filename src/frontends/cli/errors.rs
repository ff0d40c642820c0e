//! Errors and warnings, as they are printed on standard error.

use super::answer::Answer;
use crate::logic::library::LibraryError;
use crate::logic::proving::Statement;
use crate::support::source::{Diagnostic, Source};
use std::io::{IsTerminal, Write};

/// An input that fails to parse is tried again as a formula, but only if it has at most this many bytes.
const MAX_FORMULA_BYTES: usize = 2_000;

/// Writes a line to standard error. A failure to write is ignored, since there is nowhere left to report it.
pub fn complain(text: &str) {
    writeln!(std::io::stderr(), "{text}").unwrap_or(());
}

/// Prints an error, and returns the answer to exit with. A closed pipe is not reported, since it only means that a
/// program such as `head` has read enough.
pub fn report(error: &anyhow::Error) -> Answer {
    if is_closed_pipe(error) {
        return Answer::Yes;
    }
    // A mistake in a theory file, which defines calculi or translations, is shown with the line that has it.
    if let Some(LibraryError::Refused(diagnostic, text)) = error.downcast_ref() {
        show(diagnostic, text);
        return Answer::Refused;
    }
    complain(&format!("error: {}", crate::support::source::text::inert(&format!("{error:#}"))));
    Answer::Refused
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<std::io::Error>().is_some_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe)
}

/// Prints an error or a warning, with the place in `source` that it is about.
pub fn show(diagnostic: &Diagnostic, source: &Source) {
    complain(&diagnostic.render(source, std::io::stderr().is_terminal() && super::colour::is_wanted()));
}

/// Prints the error of an input that fails to parse. If the input is a formula, a note says how to prove it.
pub fn show_parse_error(error: &Diagnostic, source: &Source) {
    show(error, source);
    if source.text.len() <= MAX_FORMULA_BYTES && Statement::is_formula_or_sequent(source.text.trim()) {
        complain(
            "note: this is a formula; `cutstep --goal FORMULA` builds a proof of it, and `cutstep prove --goal FORMULA` finds one",
        );
    }
}

/// Returns the value of a result, or prints its error and returns `None`.
pub fn ok_or_print_error<T>(result: Result<T, Diagnostic>, source: &Source) -> Option<T> {
    result.map_err(|error| show(&error, source)).ok()
}
