//! The line of JSON that `verify --json` writes for a *trial*, which is a test of one property on many terms.

use super::row::{TrialRow, labelled_exprs, stepper_command, system_ids};
use crate::frontends::cli::entries;
use crate::frontends::cli::json::Object;
use crate::logic::notation::{OutputSyntax, Printer};
use crate::logic::syntax::TypingProblem;
use crate::logic::verify::{Counterexample, CoveredCase, LabelledExpr, Report, Sample};

/// Writes the outcome of a trial. `is_paper_table` says that all the paper's claims are being tested. The paper refutes
/// some of its claims, so the line then also says which outcome is expected.
pub fn json_line(
    row @ TrialRow { trial, section, expected, .. }: &TrialRow,
    report: &Report,
    is_paper_table: bool,
) -> Vec<u8> {
    let mut json = Object::default();
    let (calculus, translation_id, is_lazy) = system_ids(&trial.system);
    json.put("property", trial.property.id)
        .put("calculus", calculus)
        .put("with", &translation_id)
        .put("lazy_pi", &is_lazy);
    json.put("section", section);
    if let Some(rules) = trial.system.selected_rules {
        json.put("rules", &Vec::from_iter(rules.iter().map(|rule| rule.id)));
    }
    match &trial.sample {
        Sample::UpTo(size) => json.put("size", size),
        Sample::Random { seed, .. } => json.put("seed", seed),
        // The terms were given one by one, so the size is `null`, which is how `()` is written.
        Sample::Given(_) => json.put("size", &()),
    };
    let tally = &report.tally;
    // A case is a situation that the terms should exercise, such as a step by a certain rule.
    let case_names = |cases: &[CoveredCase]| Vec::from_iter(cases.iter().map(CoveredCase::to_string));
    let case_counts = tally.cases.iter().map(|(case, count)| (case.to_string(), (*count).into()));
    // The shard is the share of the sample that this run tries. Of the `terms` that were tried, `added` were made after
    // the sample in order to meet a case, and `tested` had at least one check that was decided.
    json.put("shard", &[trial.shard.index, trial.shard.count])
        .put("terms", &report.terms)
        .put("added", &report.added)
        .put("tested", &report.tested)
        .put("skipped", &tally.skipped())
        .put("scope", &tally.describe_tested_terms())
        .put("checks", &tally.checks)
        .put("undecided", &tally.undecided)
        .put("cases", &case_counts.collect::<serde_json::Map<String, serde_json::Value>>())
        .put("needs", &case_names(&trial.required_cases))
        .put("unmet", &case_names(&report.unmet))
        .put("interrupted", &report.is_interrupted)
        .put("holds", &report.holds());
    if is_paper_table {
        json.put("expected", expected);
    }
    let text =
        |problem: &TypingProblem| Printer::new(trial.system.calculus, OutputSyntax::Canonical).text(&problem.expr);
    if let Some(problem) = &report.undecided_term {
        json.put("undecided_term", &text(problem));
    }
    if let Some(counterexample @ Counterexample { problem, violation, .. }) = &report.counterexample {
        let entry = |LabelledExpr { label, calculus, expr, sort }: &LabelledExpr| {
            (label.clone(), Printer::new(calculus, OutputSyntax::Canonical).text_of(expr, *sort).into())
        };
        let counterexample_entry = entries::Counterexample {
            term: text(problem),
            rule: violation.rule,
            path: &violation.path,
            reason: &violation.reason,
            command: stepper_command(row, problem),
            // Only a claim from a theory file has letters, which are its metavariables with their values.
            letters: trial.property.stated_claim.map(|_| violation.metavariables.iter().map(entry).collect()),
            evidence: labelled_exprs(&trial.system, counterexample).iter().map(entry).collect(),
        };
        json.put("counterexample", &counterexample_entry);
    }
    json.into_line()
}
