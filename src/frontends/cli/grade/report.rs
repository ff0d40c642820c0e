//! Writes the result of each exercise, as text for people or as JSON.
//!
//! A *mark* is the result for one exercise. The mark of a wrong answer has feedback, which says what is wrong and may
//! diagnose the student's mistake.

use super::graded_file::{GradedFile, all_marks, line_of, place_of};
use crate::frontends::cli::args::AppearanceArgs;
use crate::frontends::cli::entries::Step;
use crate::frontends::cli::json::Object;
use crate::frontends::cli::page::Page;
use crate::logic::exercise::{ExerciseMark, ExerciseVerdict, Feedback, Mistake};
use crate::logic::notation::{OutputSyntax, Points, Printer};
use crate::presentation::document::{Line, TextKind};
use crate::support::source::Source;

/// Sums up a file's marks, as in `3 of 4 ok`. The total of points follows, unless every exercise is worth one point.
fn score(marks: &[ExerciseMark]) -> String {
    // A mark without the name of an exercise stands for a whole file that could not be read or parsed.
    if marks.iter().any(|mark| mark.name.is_none()) {
        return "unreadable".to_owned();
    }
    let count = |verdict: ExerciseVerdict| marks.iter().filter(|mark| mark.verdict() == verdict).count();
    let mut score = format!("{} of {} ok", count(ExerciseVerdict::Ok), marks.len());
    if count(ExerciseVerdict::Unknown) > 0 {
        score += &format!(", and {} unknown", count(ExerciseVerdict::Unknown));
    }
    if marks.iter().any(|mark| mark.worth != Points::ONE) {
        let points: Points = marks.iter().map(ExerciseMark::points).sum();
        let worth: Points = marks.iter().map(|mark| mark.worth).sum();
        score += &format!("; {points} of {worth} points");
    }
    score
}

/// The settings for writing the results.
pub struct Report {
    pub appearance: AppearanceArgs,
    /// Whether a wrong step is shown with the correct step that is most like it.
    pub has_hints: bool,
}

impl Report {
    pub fn json_lines(&self, submissions: &[GradedFile]) -> Vec<u8> {
        all_marks(submissions).flat_map(|(source, mark)| self.json_line(source, mark)).collect()
    }

    /// Writes the text for people: every mark, and then the score of each file.
    pub fn page(&self, submissions: &[GradedFile]) -> Vec<u8> {
        let mut page = Page::new(self.appearance);
        let pen = self.appearance.pen();
        for submission in submissions {
            submission.file_marks.marks.iter().for_each(|mark| self.write_mark(&mut page, &submission.source, mark));
            submission
                .warnings()
                .for_each(|warning| page.line(pen.dim("note").padded(11) + pen.verbatim(&warning, TextKind::Plain)));
        }
        page.line(Line::default());
        for GradedFile { source, file_marks } in submissions {
            page.line(pen.verbatim(&format!("{}: {}", source.name, score(&file_marks.marks)), TextKind::Strong));
        }
        page.into_bytes()
    }

    fn json_line(&self, source: &Source, mark: &ExerciseMark) -> Vec<u8> {
        let mut json = Object::default();
        json.put("file", &source.name)
            .put("name", &mark.name.map(|name| name.as_str()))
            .put("verdict", mark.verdict().id());
        if let Some(Feedback { message, mistake, .. }) = &mark.feedback {
            json.put("line", &line_of(source, mark)).put("message", message);
            if let Some((mistake, calculus)) = mistake.as_ref().zip(mark.calculus) {
                json.put("mistake", mistake.kind.id());
                let printer = Printer::new(calculus, OutputSyntax::Canonical);
                if let Some((term, path)) = mistake.highlighted.as_deref() {
                    json.put("term", &printer.text(term)).put("path", &path.0);
                }
                // The hint is `nearest`, the correct step that is most like the student's.
                if let Some((redex, result)) = mistake.nearest.as_ref().filter(|_| self.has_hints) {
                    let result = printer.text(result);
                    json.put("nearest", &Step { rule: redex.rule.id, path: &redex.path, result, result_ast: None });
                }
            }
        }
        json.put("points", &mark.points()).put("of", &mark.worth);
        json.into_line()
    }

    /// Writes the verdict on one exercise. For a wrong answer, it adds why it is wrong, where, and what to try instead.
    fn write_mark(&self, page: &mut Page, source: &Source, mark: &ExerciseMark) {
        let pen = page.pen;
        let text_kind = if mark.verdict() == ExerciseVerdict::Ok { TextKind::Good } else { TextKind::Bad };
        let name = mark.name.map(|name| pen.verbatim(&name, TextKind::Strong) + Line::blank(2));
        let place = pen.verbatim(&place_of(source, mark), TextKind::Dim);
        page.line(pen.text(mark.verdict().id(), text_kind).padded(11) + name.unwrap_or_default() + place);
        let Some(feedback) = &mark.feedback else { return };
        page.entry("  why", pen.verbatim(&feedback.message, TextKind::Plain));
        let Some((Mistake { highlighted, nearest, .. }, calculus)) = feedback.mistake.as_deref().zip(mark.calculus)
        else {
            return;
        };
        if let Some((term, path)) = highlighted.as_deref() {
            page.expr(pen.dim("  where"), pen.printer(calculus), term, Some(path));
        }
        if let Some((redex, result)) = nearest.as_ref().filter(|_| self.has_hints) {
            page.expr(pen.dim("  try ") + pen.arrow(redex.rule.symbol), pen.printer(calculus), result, None);
        }
    }
}
