//! Reading a file of exercises by itself, and the limit on how many exercises any file may have.

use crate::logic::notation::{Document, Exercise, MarkingOptions, ReadOptions, read_for_marking};
use crate::logic::syntax::{Name, NameSet};
use crate::support::source::{Diagnostic, Source};

const MOST_EXERCISES: usize = 2_000;

/// Reads a file of exercises without a sheet. The file must have an exercise, and all of it must read.
pub fn read_alone(source: &Source, options: ReadOptions, free: &[Name]) -> Result<Document, Diagnostic> {
    let document = read_for_marking(source, options, MarkingOptions { sheet: None, free })?;
    if document.exercises.is_empty() {
        let message = "there is no exercise in it; one starts with `eval NAME :`, `conf NAME :` or `prove NAME :`";
        return Err(Diagnostic::nowhere(message));
    }
    check_count(&document)?;
    let mut seen = NameSet::default();
    match document.exercises.iter().find(|exercise| !seen.insert(exercise.name)) {
        Some(Exercise { name, span, .. }) => {
            Err(Diagnostic::at(span.clone(), format!("two exercises are named `{name}`")))
        }
        None => Ok(document),
    }
}

pub fn check_count(document: &Document) -> Result<(), Diagnostic> {
    let Some(heading) = document.headings.get(MOST_EXERCISES) else { return Ok(()) };
    Err(Diagnostic::at(heading.section.clone(), "this is past the limit of 2,000 exercises in a file"))
}
