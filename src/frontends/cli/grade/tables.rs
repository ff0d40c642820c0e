//! Writes the grades as CSV tables for a spreadsheet.
//!
//! The *sheet* is the teacher's file of exercises, and a *mark* is one student's result for one exercise.

use super::graded_file::{GradedFile, all_marks, line_of};
use crate::logic::exercise::{ExerciseMark, ExerciseVerdict, Sheet};
use crate::logic::notation::Points;
use crate::logic::syntax::{Name, NameSet};
use crate::support::source::Source;
use crate::support::source::text::safe_to_print;
use anyhow::Result;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Escapes text that a spreadsheet would run as a formula, which is any cell that starts with `=`, `+`, `-` or `@`. In
/// many countries a spreadsheet also starts a new cell after each `;`, so the text after a `;` is escaped too.
fn escape_cell(text: &str) -> String {
    let escaped = |cell: &str| {
        let start = cell.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        if start.starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell.to_owned() }
    };
    safe_to_print(text).replace('\n', " ").split_inclusive(';').map(escaped).collect()
}

/// Writes rows as CSV. Excel recognises UTF-8 only after a byte order mark, but scripts prefer a file without it. So a
/// table starts with a byte order mark only if it has non-ASCII characters.
fn table(rows: impl IntoIterator<Item = Vec<String>>) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row.iter().map(|text| escape_cell(text)))?;
    }
    let bytes = writer.into_inner()?;
    Ok(if bytes.is_ascii() { bytes } else { [BYTE_ORDER_MARK.as_bytes(), &bytes].concat() })
}

fn verdict_row(source: &Source, mark: &ExerciseMark) -> Vec<String> {
    let feedback = mark.feedback.as_ref();
    let line = line_of(source, mark).map(|line| line.to_string()).unwrap_or_default();
    let name = mark.name.unwrap_or_default();
    let message = feedback.map_or("", |feedback| &feedback.message);
    let kind = feedback.and_then(|feedback| feedback.mistake.as_ref()).map_or("", |mistake| mistake.kind.id());
    [&source.name, name.as_str(), mark.verdict().id(), &line, message, kind].map(str::to_owned).into()
}

/// Writes the table of `--csv`, with a row for each file and exercise.
pub fn verdicts(submissions: &[GradedFile]) -> Result<Vec<u8>> {
    let heading = ["file", "name", "verdict", "line", "message", "mistake"].map(str::to_owned).into();
    let rows = all_marks(submissions).map(|(source, mark)| verdict_row(source, mark));
    table(std::iter::once(heading).chain(rows))
}

/// Writes the table of `--marks`, with a row of points for each file and a column for each exercise. The exercises are
/// those of the sheet, and any others that a file answers.
pub fn points(sheet: Option<&Sheet>, submissions: &[GradedFile]) -> Result<Vec<u8>> {
    let exercises = sheet.map_or(&[][..], Sheet::exercises);
    let answered = all_marks(submissions).filter_map(|(_, mark)| mark.name);
    let mut seen = NameSet::default();
    let names: Vec<Name> =
        exercises.iter().map(|exercise| exercise.name).chain(answered).filter(|name| seen.insert(*name)).collect();
    let row = |GradedFile { source, file_marks }: &GradedFile| {
        // An exercise without a mark earns 0 if there is a sheet. Otherwise its cell is left empty.
        let points = |name: &Name| match file_marks.marks.iter().find(|mark| mark.name == Some(*name)) {
            // The answer could not be judged, for example because the limit on work was reached.
            Some(mark) if mark.verdict() == ExerciseVerdict::Unknown => "?".to_owned(),
            Some(mark) => mark.points().to_string(),
            None if sheet.is_some() => Points::default().to_string(),
            None => String::new(),
        };
        let total: Points = file_marks.marks.iter().map(ExerciseMark::points).sum();
        // `worth` is the most that the file could have earned. It goes in the column `of`.
        let worth: Points = match sheet {
            Some(_) => exercises.iter().map(|exercise| exercise.options.points()).sum(),
            None => file_marks.marks.iter().map(|mark| mark.worth).sum(),
        };
        let cells = std::iter::once(source.name.clone()).chain(names.iter().map(points));
        cells.chain([total.to_string(), worth.to_string()]).collect()
    };
    let heading = std::iter::once("file").chain(names.iter().map(|name| name.as_str())).chain(["total", "of"]);
    table(std::iter::once(heading.map(str::to_owned).collect()).chain(submissions.iter().map(row)))
}
