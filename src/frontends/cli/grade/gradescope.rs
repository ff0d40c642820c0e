//! Writes the grades of one student as the `results.json` that an autograder hands to the service Gradescope.
//!
//! Each exercise is one of Gradescope's tests. The *sheet* is the teacher's file of exercises, and a *mark* is the
//! result for one exercise.

use super::graded_file::{GradedFile, all_marks, place_of};
use crate::logic::exercise::{ExerciseMark, ExerciseVerdict, Sheet};
use crate::logic::notation::{Exercise, OutputSyntax, Points, Printer};
use crate::support::source::Source;
use crate::support::source::text::safe_to_print;
use anyhow::Result;
use serde::Serialize;

/// The format that is declared for every text. Without it, Gradescope could render a student's words as HTML.
const PLAIN_TEXT: &str = "text";

#[derive(Serialize)]
struct Results {
    score: Points,
    output: String,
    output_format: &'static str,
    tests: Vec<Test>,
}

#[derive(Serialize)]
struct Test {
    name: String,
    name_format: &'static str,
    score: Points,
    max_score: Points,
    status: &'static str,
    output: String,
    output_format: &'static str,
}

/// Puts a mark into words: the file and line, the verdict, and the reason. With `has_hints`, it adds the correct step
/// that is most like the student's.
fn explanation(source: &Source, mark: &ExerciseMark, has_hints: bool) -> String {
    let Some(feedback) = &mark.feedback else { return ExerciseVerdict::Ok.id().to_owned() };
    let mut text = format!("{}: {}: {}", place_of(source, mark), feedback.verdict.id(), feedback.message);
    let nearest = feedback.mistake.as_ref().and_then(|mistake| mistake.nearest.as_ref());
    if has_hints
        && let Some((redex, result)) = nearest
        && let Some(calculus) = mark.calculus
    {
        text += &format!("\ntry ={}> {}", redex.rule.id, Printer::new(calculus, OutputSyntax::Canonical).text(result));
    }
    safe_to_print(&text).into_owned()
}

/// Writes `results.json`. All the `submissions` are files of the same student.
pub fn results(sheet: Option<&Sheet>, submissions: &[GradedFile], has_hints: bool) -> Result<Vec<u8>> {
    let marks = || all_marks(submissions);
    let make_test = |name: &str, max_score: Points, (source, mark): (&Source, &ExerciseMark)| Test {
        name: name.to_owned(),
        name_format: PLAIN_TEXT,
        score: mark.points(),
        max_score,
        status: if mark.feedback.is_none() { "passed" } else { "failed" },
        output: explanation(source, mark, has_hints),
        output_format: PLAIN_TEXT,
    };
    // A student may hand in several files. An exercise counts once, from the first file that answers it.
    let test_of_exercise = |exercise: &Exercise| {
        // The mark of an unreadable file has no name, and is a candidate for every exercise.
        let candidates = marks().filter(|(_, mark)| mark.name.is_none_or(|name| name == exercise.name));
        // An answer is best, a missing answer is next, and an unreadable file is last.
        let best =
            candidates.min_by_key(|(_, mark)| (mark.name.is_none(), mark.verdict() == ExerciseVerdict::Missing))?;
        Some(make_test(&exercise.name, exercise.options.points(), best))
    };
    let tests: Vec<Test> = match sheet {
        Some(sheet) => sheet.exercises().iter().filter_map(test_of_exercise).collect(),
        // Without a sheet, each mark that names an exercise becomes a test.
        None => marks().filter_map(|(source, mark)| Some(make_test(&mark.name?, mark.worth, (source, mark)))).collect(),
    };
    // A mark without the name of an exercise stands for a whole file that could not be read or parsed.
    let file_errors =
        marks().filter(|(_, mark)| mark.name.is_none()).map(|(source, mark)| explanation(source, mark, false));
    let remarks: Vec<String> = file_errors.chain(submissions.iter().flat_map(GradedFile::warnings)).collect();
    let score = tests.iter().map(|test| test.score).sum();
    let mut bytes =
        serde_json::to_vec(&Results { score, output: remarks.join("\n"), output_format: PLAIN_TEXT, tests })?;
    bytes.push(b'\n');
    Ok(bytes)
}
