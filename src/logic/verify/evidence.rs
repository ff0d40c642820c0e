//! This file counts the checks that are made while a claim is tested, and describes a check that fails.
//!
//! A *check* is one instance of the claim, such as one step of one term. A *case* is a kind of check, such as a step by
//! the rule π. *Fuel* is the limit on the work of one check.

use super::cases::Case;
use crate::logic::calculus::Calculus;
use crate::logic::rewrite::Redex;
use crate::logic::syntax::{Expr, Path, Sort};
use std::collections::BTreeMap;

/// The answer of one check. `None` means undecided: the fuel ran out, or the type checker needed an annotation.
pub type Decision = Option<bool>;

/// Where and how a term refutes a claim.
#[derive(Clone, Debug)]
pub struct Flaw {
    /// The rule of the step that refutes the claim, or `None` if the flaw is not about a step.
    pub rule: Option<&'static str>,
    /// The path of the part of the term at which the claim fails.
    pub path: Path,
    pub reason: String,
    /// The expressions that the reason mentions, such as a reduct.
    pub exhibits: Vec<Exhibit>,
    /// For a claim in a theory file, the value of each of its metavariables.
    pub letters: Vec<Exhibit>,
}

/// An expression that a counterexample shows.
#[derive(Clone, Debug)]
pub struct Exhibit {
    /// The word or the formula that is printed before the expression, such as `reduct`.
    pub label: String,
    pub calculus: &'static Calculus,
    pub expr: Expr,
    pub sort: Sort,
}

impl Exhibit {
    pub fn new(label: impl Into<String>, calculus: &'static Calculus, expr: &Expr) -> Exhibit {
        Exhibit { label: label.into(), calculus, expr: expr.clone(), sort: calculus.sort_of(expr) }
    }
}

impl Flaw {
    /// Makes a flaw in the step at this redex.
    pub fn in_step(redex: &Redex, reason: impl Into<String>) -> Flaw {
        Flaw { rule: Some(redex.rule.id), ..Flaw::at(&redex.path, reason) }
    }

    /// Makes a flaw in the part of the term at this path.
    pub fn at(path: &Path, reason: impl Into<String>) -> Flaw {
        Flaw { rule: None, path: path.clone(), reason: reason.into(), exhibits: Vec::new(), letters: Vec::new() }
    }

    /// Adds an expression to be shown with the flaw.
    pub fn showing(mut self, label: &str, calculus: &'static Calculus, expr: &Expr) -> Flaw {
        self.exhibits.push(Exhibit::new(label, calculus, expr));
        self
    }

    /// Makes a flaw in the term as a whole.
    pub fn in_term(reason: impl Into<String>) -> Flaw {
        Flaw::at(&Path::default(), reason)
    }
}

/// The result of trying a claim. The checks stop at the first flaw.
pub type CheckResult = Result<(), Flaw>;

/// The counts of the checks that have been made, and of the terms that were skipped.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Evidence {
    /// How many checks were decided.
    pub checks: u64,
    /// How many checks could not be decided.
    pub undecided: u64,
    /// How many of the undecided checks had a reduction that went on until its fuel ran out.
    pub runaways: u64,
    /// How many of the decided checks met each case.
    pub cases: BTreeMap<Case, u64>,
    /// How many terms of λ̄μμ̃ were skipped because they are not intuitionistic.
    pub classical: u64,
    /// How many terms were skipped because they have no type.
    pub untypable: u64,
}

impl Evidence {
    /// Counts one check and the cases that it meets. If the check fails, the result is the flaw.
    pub fn check(
        &mut self,
        cases: impl IntoIterator<Item = Case>,
        decision: impl Into<Decision>,
        flaw: impl FnOnce() -> Flaw,
    ) -> CheckResult {
        let Some(holds) = decision.into() else { return self.give_up() };
        self.checks += 1;
        cases.into_iter().for_each(|case| *self.cases.entry(case).or_default() += 1);
        if holds { Ok(()) } else { Err(flaw()) }
    }

    /// How many of the decided checks met this case.
    pub fn count(&self, case: Case) -> u64 {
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

    pub fn add(&mut self, other: &Evidence) {
        self.checks += other.checks;
        self.undecided += other.undecided;
        self.runaways += other.runaways;
        self.classical += other.classical;
        self.untypable += other.untypable;
        other.cases.iter().for_each(|(case, count)| *self.cases.entry(*case).or_default() += count);
    }

    /// Counts a check that could not be decided. That is no flaw, so the result is always `Ok`.
    pub fn give_up(&mut self) -> CheckResult {
        self.undecided += 1;
        Ok(())
    }
}
