//! Parses a file of exercises that answers no other file, such as the teacher's own. Also limits the number of
//! exercises in any file.

use crate::logic::notation::{Exercise, GradingOptions, ParsedFile, ReadOptions, read_for_grading};
use crate::logic::syntax::{Name, NameSet};
use crate::support::source::{Diagnostic, Source};

const MOST_EXERCISES: usize = 2_000;

/// Parses a file without a *sheet*, which is the teacher's file that a student's file answers. The whole file must
/// parse, and must have an exercise. Each name in `blanked_names` is read as if its definition were `?`, the blank that
/// a student is to fill in.
pub fn read_alone(source: &Source, options: ReadOptions, blanked_names: &[Name]) -> Result<ParsedFile, Diagnostic> {
    let parsed_file = read_for_grading(source, options, GradingOptions { sheet: None, blanked_names })?;
    if parsed_file.exercises.is_empty() {
        let message = "there is no exercise in it; one starts with `eval NAME :`, `conf NAME :` or `prove NAME :`";
        return Err(Diagnostic::without_place(message));
    }
    check_exercise_count(&parsed_file)?;
    let mut seen = NameSet::default();
    match parsed_file.exercises.iter().find(|exercise| !seen.insert(exercise.name)) {
        Some(Exercise { name, span, .. }) => {
            Err(Diagnostic::at(span.clone(), format!("two exercises are named `{name}`")))
        }
        None => Ok(parsed_file),
    }
}

/// Refuses a file with too many exercises. It counts headings such as `eval NAME :`, so an exercise that does not parse
/// counts too.
pub fn check_exercise_count(parsed_file: &ParsedFile) -> Result<(), Diagnostic> {
    let Some(heading) = parsed_file.headings.get(MOST_EXERCISES) else { return Ok(()) };
    Err(Diagnostic::at(heading.section.clone(), "this is past the limit of 2,000 exercises in a file"))
}
