//! The table that `verify` prints for people.

use super::{Row, name_of, opening_command};
use crate::cli::page::Page;
use crate::document::{Line, Tone};
use crate::source::text::counted;
use crate::verify::{Report, Sample};

fn columns([section, property, calculus, with, size, terms, tested, checks, undecided]: [&str; 9]) -> String {
    format!(
        "{section:<5} {property:<17} {calculus:<13} {with:<16} {size:>6} {terms:>7} {tested:>7} {checks:>7} {undecided:>9}  "
    )
}

pub fn heading(mut page: Page) -> Vec<u8> {
    let names = ["paper", "property", "calculus", "with", "size", "terms", "tested", "checks", "undecided"];
    page.line(page.pen.dim(columns(names) + "result"));
    page.into_bytes()
}

pub fn row(mut page: Page, Row { trial, section, expected, .. }: &Row, report: &Report) -> Vec<u8> {
    let (pen, (calculus, with, is_lazy)) = (page.pen, name_of(&trial.subject));
    let section = section.map_or_else(String::new, |section| format!("{}{section}", pen.pick("§", "")));
    let with = with.into_iter().chain(is_lazy.then_some("lazy-pi")).collect::<Vec<_>>().join(",");
    let size = if let Sample::UpTo(size) = trial.sample { size.to_string() } else { "random".to_owned() };
    let [terms, tested, checks, undecided] =
        [report.terms, report.tested, report.evidence.checks, report.evidence.undecided].map(|count| count.to_string());
    let result = match report.holds() {
        None if report.is_interrupted => "interrupted",
        None => "undecided",
        Some(false) if *expected => "fails",
        Some(false) => "fails, as it should",
        Some(true) if !expected => "should fail",
        Some(true) if report.tested == 0 => "not tested",
        Some(true) if report.evidence.undecided > 0 => "holds where decided",
        Some(true) => "holds",
    };
    let tone = if report.holds() == Some(*expected) { Tone::Good } else { Tone::Bad };
    let cells = columns([&section, trial.property.id, calculus, &with, &size, &terms, &tested, &checks, &undecided]);
    page.line(pen.plain(cells) + pen.say(result, tone));
    page.into_bytes()
}

/// The counterexamples, and for the paper's table a last word.
pub fn ending(mut page: Page, rows: &[Row], reports: &[Report], is_table: bool) -> Vec<u8> {
    let pen = page.pen;
    for (row @ Row { trial, .. }, report) in rows.iter().zip(reports) {
        let Some(found) = &report.counterexample else { continue };
        let (term, flaw, calculus) = (&found.problem.expr, &found.flaw, trial.subject.calculus);
        page.line(Line::default());
        page.line(
            pen.say(format!("{} fails in {} at size {}", trial.property.id, calculus.id, term.size()), Tone::Strong),
        );
        page.expr(pen.dim("term"), pen.printer(calculus), term, Some(&flaw.path).filter(|path| !path.is_empty()));
        flaw.rule.inspect(|rule| page.entry("step", pen.plain(format!("{rule} at {}", flaw.path))));
        page.entry("because", pen.plain(&flaw.reason));
        // On one line whatever the width, so that it can be copied.
        page.line(pen.dim("open it").padded(10) + pen.quote(&opening_command(row, found), Tone::Plain));
    }
    if is_table {
        let agreeing = rows.iter().zip(reports).filter(|(row, report)| report.holds() == Some(row.expected));
        let (agreeing, untested): (Vec<_>, Vec<_>) = agreeing.partition(|(_, report)| report.tested > 0);
        let terms: u64 = reports.iter().map(|report| report.terms).sum();
        let undecided: u64 = reports.iter().map(|report| report.evidence.undecided).sum();
        let untested =
            if untested.is_empty() { String::new() } else { format!(", and no term tested {}", untested.len()) };
        page.line(Line::default());
        page.line(pen.plain(format!(
            "{} of {} came out as expected{untested}: {}, {} undecided.",
            agreeing.len(),
            counted(rows.len(), "claim"),
            counted(terms, "term"),
            counted(undecided, "check"),
        )));
    }
    page.into_bytes()
}
