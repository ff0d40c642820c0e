//! Finding the calculus of a text that names none.

use super::document::{Document, Fit};
use super::prelude;
use super::sort::{SortInput, sort};
use crate::logic::calculus::{ALL, Calculus, LAMBDA};
use crate::support::source::Diagnostic;
use crate::support::source::text::shorten;

/// The offset at which an error starts. An error with no span counts as later than all others.
pub fn start_of(error: &Diagnostic) -> usize {
    error.span.as_ref().map_or(usize::MAX, |span| span.start)
}

/// Reads the input in one calculus, with the prelude of that calculus if the text uses the prelude.
pub fn read_in(calculus: &'static Calculus, input: SortInput) -> Result<Document, Diagnostic> {
    sort(calculus, input.imports.has_prelude.then(|| prelude::definitions(calculus)), input)
}

/// Reads the input in the first calculus in which all of it reads. Failing that, returns the error of the calculus that
/// comes closest. Closeness is judged by the number of items read, then by whether the calculus has the forms, and then
/// by how far it reads.
pub fn detect(input: SortInput) -> Result<Document, Diagnostic> {
    let closeness =
        |error: &Diagnostic| (input.surface.items_up_to(start_of(error)), !error.is_foreign, start_of(error));
    let mut closest: Option<Diagnostic> = None;
    let mut flawed: Vec<Document> = Vec::new();
    for calculus in ALL {
        match read_in(calculus, input) {
            Ok(document) if document.fit == Fit::Unlikely => {}
            Ok(document) if document.fit == Fit::Fallback || document.faults.len() > input.surface.faults.len() => {
                flawed.push(document)
            }
            Ok(mut document) => {
                document.warnings.extend(lone_argument_warning(&document, input));
                return Ok(document);
            }
            Err(error) if error.is_past_limit => return Err(error),
            Err(error) => closest = closest.filter(|closest| closeness(closest) >= closeness(&error)).or(Some(error)),
        }
    }
    let best = flawed.into_iter().min_by_key(|document| document.faults.len());
    best.ok_or_else(|| closest.unwrap_or_else(|| Diagnostic::nowhere("the input reads in no calculus")))
}

/// The warning for a text such as `f (x) x`, which is an application in λ but a substitution in λJms.
fn lone_argument_warning(document: &Document, input: SortInput) -> Option<Diagnostic> {
    let chosen = document.calculus;
    let span = document.lone_argument.clone()?;
    let reads = |other: &&'static Calculus| {
        read_in(other, SortInput { keeps_going: false, ..input }).is_ok_and(|document| document.fit == Fit::Good)
    };
    let other = ALL.into_iter().filter(|other| !other.is_kin_of(&LAMBDA)).find(reads)?;
    let lone = shorten(input.source.text.get(span.clone())?, 30);
    let message = format!("`{lone}` is read as an argument in {}; for a selection, use `-c {}`", chosen.id, other.id);
    Some(Diagnostic::warning(span, message))
}
