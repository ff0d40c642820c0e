//! One row of the output of `verify`, and what both the table and the JSON say about its counterexample.
//!
//! A row reports a *trial*, which is a test of one property on many terms. The trial's `SystemUnderTest` is the calculus, rules
//! and translation that are tested.

use crate::logic::rewrite::Redex;
use crate::logic::syntax::TypingProblem;
use crate::logic::translate::Successor;
use crate::logic::verify::{Counterexample, LabelledExpr, SystemUnderTest, Trial, counterexample_text};
use std::path::PathBuf;

/// A trial, with what the paper says about it.
pub struct TrialRow {
    pub trial: Trial,
    /// The section of the paper that makes the claim, if there is one.
    pub section: Option<&'static str>,
    /// Whether the property is expected to hold.
    pub expected: bool,
    /// The theory files that must be loaded to open a counterexample.
    pub theories: Vec<PathBuf>,
}

/// Returns the ids of a subject's calculus and translation, and whether it has the rules of `--lazy-pi`.
pub fn subject_ids(subject: &SystemUnderTest) -> (&'static str, Option<&'static str>, bool) {
    (subject.calculus.id, subject.translator.map(|translator| translator.translation.id), subject.is_lazy)
}

/// Writes the shell command that opens a counterexample in the stepper.
pub fn stepper_command(TrialRow { trial, theories, .. }: &TrialRow, problem: &TypingProblem) -> String {
    let subject = &trial.subject;
    let quoted = |text: &str| format!("'{}'", text.replace('\'', r"'\''"));
    let loads: String =
        theories.iter().map(|file| format!(" --load {}", quoted(&file.display().to_string()))).collect();
    let mut command = format!("cutstep{loads} -c {}", subject.calculus.id);
    if let Some(translator) = subject.translator {
        command += &format!(" --with {}", translator.translation.id);
        if translator.successor != Successor::default() {
            command += &format!(" --garbage {}", translator.successor.id());
        }
    }
    if subject.is_lazy {
        command += " --lazy-pi";
    }
    format!("{command} -e {}", quoted(&counterexample_text(subject.calculus, problem)))
}

/// Lists the labelled expressions to show besides a counterexample's term. The first is the result of the step that
/// breaks the property, if there is such a step. The others are those that the explanation mentions.
pub fn exhibits(subject: &SystemUnderTest, Counterexample { problem, flaw, .. }: &Counterexample) -> Vec<LabelledExpr> {
    let is_flawed_step = |redex: &Redex| Some(redex.rule.id) == flaw.rule && redex.path == flaw.path;
    // A flaw with `letters` gives values for the metavariables of a claim, and so has no term whose step could be
    // shown.
    let step = subject.rules.redexes(&problem.expr).find(is_flawed_step).filter(|_| flaw.letters.is_empty());
    let reduct = step.map(|redex| LabelledExpr::new("reduct", subject.calculus, &redex.contract(&problem.expr)));
    reduct.into_iter().chain(flaw.exhibits.iter().cloned()).collect()
}
