//! This file counts the checks that are made while a claim is tested, and describes a check that fails.
//!
//! A *check* is one instance of the claim, such as one step of one term. A *case* is a kind of check, such as a step by
//! the rule π. A check *meets* each case that it is an example of.

use super::cases::CoveredCase;
use crate::logic::calculus::Calculus;
use crate::logic::rewrite::Redex;
use crate::logic::syntax::{Expr, Path, Sort};
use std::collections::BTreeMap;

/// The answer of one check. `None` means undecided: the check ran out of fuel (its allowance of work), or the type
/// checker needed an annotation.
pub type Decision = Option<bool>;

/// Where and how a term refutes a claim.
#[derive(Clone, Debug)]
pub struct Violation {
    /// The rule of the step that refutes the claim, or `None` if the violation is not about a step.
    pub rule: Option<&'static str>,
    /// The path of the part of the term at which the claim fails.
    pub path: Path,
    pub reason: String,
    /// The expressions that the reason mentions, such as a reduct.
    pub labelled_exprs: Vec<LabelledExpr>,
    /// For a claim in a theory file, the value of each of its metavariables.
    pub metavariables: Vec<LabelledExpr>,
}

/// An expression that a counterexample shows.
#[derive(Clone, Debug)]
pub struct LabelledExpr {
    /// The word or the formula that is printed before the expression, such as `reduct`.
    pub label: String,
    pub calculus: &'static Calculus,
    pub expr: Expr,
    pub sort: Sort,
}

impl LabelledExpr {
    pub fn new(label: impl Into<String>, calculus: &'static Calculus, expr: &Expr) -> LabelledExpr {
        LabelledExpr { label: label.into(), calculus, expr: expr.clone(), sort: calculus.sort_of(expr) }
    }
}

impl Violation {
    /// Makes a violation in the step at this redex.
    pub fn in_step(redex: &Redex, reason: impl Into<String>) -> Violation {
        Violation { rule: Some(redex.rule.id), ..Violation::at(&redex.path, reason) }
    }

    /// Makes a violation in the part of the term at this path.
    pub fn at(path: &Path, reason: impl Into<String>) -> Violation {
        Violation {
            rule: None,
            path: path.clone(),
            reason: reason.into(),
            labelled_exprs: Vec::new(),
            metavariables: Vec::new(),
        }
    }

    /// Adds an expression to be shown with the violation.
    pub fn showing(mut self, label: &str, calculus: &'static Calculus, expr: &Expr) -> Violation {
        self.labelled_exprs.push(LabelledExpr::new(label, calculus, expr));
        self
    }

    /// Makes a violation in the term as a whole.
    pub fn in_term(reason: impl Into<String>) -> Violation {
        Violation::at(&Path::default(), reason)
    }
}

/// The result of trying a claim. The checks stop at the first violation.
pub type CheckResult = Result<(), Violation>;

/// The counts of the checks that have been made, and of the terms that were skipped.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CheckTally {
    /// How many checks were decided.
    pub checks: u64,
    /// How many checks could not be decided.
    pub undecided: u64,
    /// How many of the undecided checks had a reduction that went on until its fuel ran out.
    pub out_of_fuel_count: u64,
    /// How many of the decided checks met each case.
    pub cases: BTreeMap<CoveredCase, u64>,
    /// How many terms of λ̄μμ̃ were skipped because they are not intuitionistic.
    pub classical: u64,
    /// How many terms were skipped because they have no type.
    pub untypable: u64,
}

impl CheckTally {
    /// Counts one check and the cases that it meets. If the check fails, the result is the violation.
    pub fn check(
        &mut self,
        cases: impl IntoIterator<Item = CoveredCase>,
        decision: impl Into<Decision>,
        violation: impl FnOnce() -> Violation,
    ) -> CheckResult {
        let Some(holds) = decision.into() else { return self.give_up() };
        self.checks += 1;
        cases.into_iter().for_each(|case| *self.cases.entry(case).or_default() += 1);
        if holds { Ok(()) } else { Err(violation()) }
    }

    /// How many of the decided checks met this case.
    pub fn count(&self, case: CoveredCase) -> u64 {
        self.cases.get(&case).copied().unwrap_or(0)
    }

    /// How many terms were skipped, for either reason.
    pub fn skipped(&self) -> u64 {
        self.classical + self.untypable
    }

    /// Counts a term of λ̄μμ̃ that is outside the intuitionistic fragment.
    pub fn skip_classical(&mut self) -> CheckResult {
        self.classical += 1;
        Ok(())
    }

    /// Describes the terms that were actually tested, such as "typable terms". Returns `None` if no term was skipped.
    pub fn describe_tested_terms(&self) -> Option<&'static str> {
        match (self.classical > 0, self.untypable > 0) {
            (true, true) => Some("typable terms of the intuitionistic fragment"),
            (true, false) => Some("the intuitionistic fragment"),
            (false, true) => Some("typable terms"),
            (false, false) => None,
        }
    }

    pub fn add(&mut self, other: &CheckTally) {
        self.checks += other.checks;
        self.undecided += other.undecided;
        self.out_of_fuel_count += other.out_of_fuel_count;
        self.classical += other.classical;
        self.untypable += other.untypable;
        other.cases.iter().for_each(|(case, count)| *self.cases.entry(*case).or_default() += count);
    }

    /// Counts a check that could not be decided. Such a check does not refute the claim, so the result is always `Ok`.
    pub fn give_up(&mut self) -> CheckResult {
        self.undecided += 1;
        Ok(())
    }
}
