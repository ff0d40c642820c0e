//! One row of the output of `verify`, and what both the table and the JSON say about its counterexample.
//!
//! A row reports a *trial*, which is a test of one property on many terms.

use crate::logic::rewrite::Redex;
use crate::logic::syntax::TypingProblem;
use crate::logic::translate::Successor;
use crate::logic::verify::{Counterexample, LabelledExpr, SystemUnderTest, Trial, counterexample_text};
use std::path::PathBuf;

/// A trial, with what the paper that defines λJmse says about its property.
pub struct TrialRow {
    pub trial: Trial,
    /// The section of the paper that makes the claim, if there is one.
    pub section: Option<&'static str>,
    /// Whether the property is expected to hold.
    pub expected: bool,
    /// The theory files that must be loaded to open a counterexample.
    pub theories: Vec<PathBuf>,
}

/// Returns the ids of a system's calculus and translation, and whether the system has the rules of `--lazy-pi`.
pub fn system_ids(system: &SystemUnderTest) -> (&'static str, Option<&'static str>, bool) {
    (system.calculus.id, system.translator.map(|translator| translator.translation.id), system.is_lazy)
}

/// Writes the shell command that opens a counterexample in the stepper.
pub fn stepper_command(TrialRow { trial, theories, .. }: &TrialRow, problem: &TypingProblem) -> String {
    let system = &trial.system;
    let quoted = |text: &str| format!("'{}'", text.replace('\'', r"'\''"));
    let loads: String =
        theories.iter().map(|file| format!(" --load {}", quoted(&file.display().to_string()))).collect();
    let mut command = format!("cutstep{loads} -c {}", system.calculus.id);
    if let Some(translator) = system.translator {
        command += &format!(" --with {}", translator.translation.id);
        // The successor is the term `s` that the translation wraps around its dummy argument, the garbage.
        if translator.successor != Successor::default() {
            command += &format!(" --garbage {}", translator.successor.id());
        }
    }
    if system.is_lazy {
        command += " --lazy-pi";
    }
    format!("{command} -e {}", quoted(&counterexample_text(system.calculus, problem)))
}

/// Lists the labelled expressions to show besides a counterexample's term. The first is the result of the step that
/// breaks the property, if there is such a step. The others are the expressions that the violation's reason mentions.
pub fn labelled_exprs(
    system: &SystemUnderTest,
    Counterexample { problem, violation, .. }: &Counterexample,
) -> Vec<LabelledExpr> {
    let is_failing_step = |redex: &Redex| Some(redex.rule.id) == violation.rule && redex.path == violation.path;
    // A violation that gives values for a claim's metavariables has no term whose step could be shown.
    let step = system.rules.redexes(&problem.expr).find(is_failing_step).filter(|_| violation.metavariables.is_empty());
    let reduct = step.map(|redex| LabelledExpr::new("reduct", system.calculus, &redex.contract(&problem.expr)));
    reduct.into_iter().chain(violation.labelled_exprs.iter().cloned()).collect()
}
