//! The table that `verify` prints for people.
//!
//! Each row reports a *trial*, which is a test of one property on many terms. A *case* is a situation that the terms
//! should exercise, such as a step by a certain rule.

use super::row::{TrialRow, labelled_exprs, stepper_command, system_ids};
use crate::frontends::cli::page::{LABEL_COLUMNS, Page};
use crate::logic::notation::Printer;
use crate::logic::verify::{Counterexample, CoveredCase, LabelledExpr, Report, Sample};
use crate::presentation::document::{Line, TextKind};
use crate::support::source::text::count_with_noun;

/// Pads the cells of a row to the widths of their columns. The last column, with the result, is added by the caller.
fn aligned_cells([section, property, calculus, with, size, terms, skipped, checks, undecided]: [&str; 9]) -> String {
    format!(
        "{section:<5} {property:<17} {calculus:<13} {with:<16} {size:>6} {terms:>7} {skipped:>7} {checks:>7} {undecided:>9}  "
    )
}

fn comma_separated(cases: &[CoveredCase]) -> String {
    cases.iter().map(CoveredCase::to_string).collect::<Vec<_>>().join(", ")
}

pub fn heading(mut page: Page) -> Vec<u8> {
    let names = ["paper", "property", "calculus", "with", "size", "terms", "skipped", "checks", "undecided"];
    page.line(page.pen.dim(aligned_cells(names) + "result"));
    page.into_bytes()
}

/// Writes the row of one trial.
pub fn row(mut page: Page, TrialRow { trial, section, expected, .. }: &TrialRow, report: &Report) -> Vec<u8> {
    let pen = page.pen;
    let (calculus, translation_id, is_lazy) = system_ids(&trial.system);
    let section = section.map_or_else(String::new, |section| format!("{}{section}", pen.unicode_or_ascii("§", "")));
    // The column `with` names the translation, and says whether the rule π is replaced by its lazy variant.
    let with = translation_id.into_iter().chain(is_lazy.then_some("lazy-pi")).collect::<Vec<_>>().join(",");
    let size = match &trial.sample {
        // A `+` says that further terms were added to the sample, in order to exercise a case.
        Sample::UpTo(size) => format!("{size}{}", if report.added > 0 { "+" } else { "" }),
        Sample::Random { .. } => "random".to_owned(),
        Sample::Given(_) => "given".to_owned(),
    };
    let tally = &report.tally;
    let [terms, skipped, checks, undecided] =
        [report.terms, tally.skipped(), tally.checks, tally.undecided].map(|count| count.to_string());
    let result = match report.holds() {
        None if report.is_interrupted => "interrupted".to_owned(),
        None if tally.out_of_fuel_count > 0 => "undecided: a term may not stop".to_owned(),
        None if report.has_missed_a_case() => format!("undecided: never met {}", comma_separated(&report.unmet)),
        None if report.is_untested() => "not tested".to_owned(),
        None => "undecided".to_owned(),
        Some(false) => if *expected { "fails" } else { "fails, as it should" }.to_owned(),
        Some(true) if !expected => "no counterexample, though there should be one".to_owned(),
        Some(true) => {
            let scope = tally.describe_tested_terms().map(|scope| format!(" on {scope}")).unwrap_or_default();
            let unmet = if report.unmet.is_empty() {
                String::new()
            } else {
                format!("; never met {}", comma_separated(&report.unmet))
            };
            format!("holds{scope}{}{unmet}", if tally.undecided > 0 { " where decided" } else { "" })
        }
    };
    let text_kind = if report.holds() == Some(*expected) { TextKind::Good } else { TextKind::Bad };
    let cells =
        aligned_cells([&section, trial.property.id, calculus, &with, &size, &terms, &skipped, &checks, &undecided]);
    page.line(pen.plain(cells) + pen.text(result, text_kind));
    page.into_bytes()
}

/// Writes an expression after its label. A label that is wider than the margin gets a line of its own.
fn write_labelled(page: &mut Page, LabelledExpr { label, calculus, expr, sort }: &LabelledExpr) {
    let pen = page.pen;
    let mut label = page.pen.verbatim(label, TextKind::Dim);
    if label.width() >= LABEL_COLUMNS {
        page.line(std::mem::take(&mut label));
    }
    // *Garbage* is the dummy argument that a translated term passes along. It is printed in short, as `s(G)`.
    let printer = Printer { abbreviates_garbage: true, ..pen.printer(calculus) };
    let (max_rows, max_nodes) = (3, 400);
    let size = [page.width - LABEL_COLUMNS, max_rows];
    page.lines(label, pen.expr_lines(printer, &expr.abridged(max_nodes), *sort, size, &|_| Default::default()));
}

/// Writes what follows the table: the counterexamples, and a summary if `is_paper_table` says that all the paper's
/// claims were tested.
pub fn counterexamples_and_summary(
    mut page: Page,
    rows: &[TrialRow],
    reports: &[Report],
    is_paper_table: bool,
) -> Vec<u8> {
    let pen = page.pen;
    for (row @ TrialRow { trial, .. }, report) in rows.iter().zip(reports) {
        let calculus = trial.system.calculus;
        let (problem, heading) = match (&report.counterexample, &report.undecided_term) {
            (Some(counterexample), _) => {
                let size: usize = counterexample.values.iter().map(|value| value.expr.size()).sum();
                (&counterexample.problem, format!("{} fails in {} at size {size}", trial.property.id, calculus.id))
            }
            (None, Some(problem)) if !is_paper_table => {
                (problem, format!("{} is undecided in {} on this term", trial.property.id, calculus.id))
            }
            _ => continue,
        };
        page.line(Line::default());
        page.line(pen.text(heading, TextKind::Strong));
        let violation = report.counterexample.as_ref().map(|counterexample| &counterexample.violation);
        let underlined = violation.map(|violation| &violation.path).filter(|path| !path.is_empty());
        // For a claim of a theory file, the values of its metavariables are shown in place of a term.
        match violation.map_or(&[][..], |violation| &violation.metavariables) {
            [] => page.expr(pen.dim("term"), pen.printer(calculus), &problem.expr, underlined),
            metavariables => metavariables.iter().for_each(|value| write_labelled(&mut page, value)),
        }
        if let Some(counterexample @ Counterexample { violation, .. }) = &report.counterexample {
            violation.rule.inspect(|rule| page.entry("step", pen.plain(format!("{rule} at {}", violation.path))));
            labelled_exprs(&trial.system, counterexample)
                .iter()
                .for_each(|labelled| write_labelled(&mut page, labelled));
            page.entry("because", pen.plain(&violation.reason));
        } else if report.tally.out_of_fuel_count > 0 {
            page.entry("because", pen.plain("a reduction of it went on until the fuel ran out"));
        }
        // The command stays on one line whatever the width, so that it can be copied.
        page.line(pen.dim("open it").padded(10) + pen.verbatim(&stepper_command(row, problem), TextKind::Plain));
    }
    // If the table has a single row and no counterexample, each case is listed with the number of times it was met.
    if let [report] = reports
        && !report.tally.cases.is_empty()
        && report.counterexample.is_none()
    {
        // A no-break space keeps each case on the same line as its count. It becomes a plain space after wrapping.
        let cases: Vec<String> =
            report.tally.cases.iter().map(|(case, count)| format!("{case}\u{a0}{count}")).collect();
        let lines = pen.plain(cases.join(", ")).wrapped(page.width - LABEL_COLUMNS).into_iter();
        page.lines(pen.dim("cases"), lines.map(|line| pen.plain(line.text().replace('\u{a0}', " "))));
    }
    if is_paper_table {
        let as_expected_count =
            rows.iter().zip(reports).filter(|(row, report)| report.holds() == Some(row.expected)).count();
        let untested = reports.iter().filter(|report| report.is_untested()).count();
        let term_count: u64 = reports.iter().map(|report| report.terms).sum();
        let undecided_count: u64 = reports.iter().map(|report| report.tally.undecided).sum();
        let untested = if untested == 0 { String::new() } else { format!(", and no term tested {untested}") };
        page.line(Line::default());
        page.line(pen.plain(format!(
            "{} of {} came out as expected{untested}: {}, {} undecided.",
            as_expected_count,
            count_with_noun(rows.len(), "claim"),
            count_with_noun(term_count, "term"),
            count_with_noun(undecided_count, "check"),
        )));
    }
    page.into_bytes()
}
