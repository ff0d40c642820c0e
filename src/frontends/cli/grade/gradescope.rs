//! The marks of one submission as the `results.json` that a Gradescope autograder hands back.

use super::marked_file::MarkedFile;
use crate::logic::exercise::{ExerciseMark, ExerciseVerdict, Sheet};
use crate::logic::notation::{Exercise, Points, Printer, Script};
use crate::support::source::Source;
use crate::support::source::text::inert;
use anyhow::Result;
use serde::Serialize;

/// Gradescope could take a student's words for HTML, so every format is stated.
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

/// The verdict, with its place and its reason.
fn explanation(source: &Source, mark: &ExerciseMark, has_hints: bool) -> String {
    let Some(finding) = &mark.finding else { return ExerciseVerdict::Ok.id().to_owned() };
    let line = finding.at.map(|at| format!(":{}", source.place(at).0)).unwrap_or_default();
    let mut text = format!("{}{line}: {}: {}", source.name, finding.verdict.id(), finding.message);
    let nearest = finding.mistake.as_ref().and_then(|mistake| mistake.nearest.as_ref());
    if let Some(((redex, result), calculus)) = nearest.zip(mark.calculus).filter(|_| has_hints) {
        text += &format!("\ntry ={}> {}", redex.rule.id, Printer::new(calculus, Script::Canonical).text(result));
    }
    inert(&text).into_owned()
}

pub fn results(sheet: Option<&Sheet>, submissions: &[MarkedFile], has_hints: bool) -> Result<Vec<u8>> {
    let marks = || {
        submissions.iter().flat_map(|submission| submission.marked.marks.iter().map(|mark| (&submission.source, mark)))
    };
    let test = |name: &str, worth: Points, (source, mark): (&Source, &ExerciseMark)| Test {
        name: name.to_owned(),
        name_format: PLAIN_TEXT,
        score: mark.points(),
        max_score: worth,
        status: if mark.finding.is_none() { "passed" } else { "failed" },
        output: explanation(source, mark, has_hints),
        output_format: PLAIN_TEXT,
    };
    // A submission may have several files. An exercise counts once, from the first file that answers it.
    let answer = |exercise: &Exercise| {
        let candidates = marks().filter(|(_, mark)| mark.name.is_none_or(|name| name == exercise.name));
        let first =
            candidates.min_by_key(|(_, mark)| (mark.name.is_none(), mark.verdict() == ExerciseVerdict::Missing))?;
        Some(test(&exercise.name, exercise.options.points(), first))
    };
    let tests: Vec<Test> = match sheet {
        Some(sheet) => sheet.exercises().iter().filter_map(answer).collect(),
        None => marks().filter_map(|(source, mark)| Some(test(&mark.name?, mark.worth, (source, mark)))).collect(),
    };
    let unread = marks().filter(|(_, mark)| mark.name.is_none()).map(|(source, mark)| explanation(source, mark, false));
    let remarks: Vec<String> = unread.chain(submissions.iter().flat_map(MarkedFile::notes)).collect();
    let score = tests.iter().map(|test| test.score).sum();
    let mut bytes =
        serde_json::to_vec(&Results { score, output: remarks.join("\n"), output_format: PLAIN_TEXT, tests })?;
    bytes.push(b'\n');
    Ok(bytes)
}
