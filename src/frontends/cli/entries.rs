//! The objects inside the commands' JSON. Other programs rely on their fields, so none is ever renamed or dropped.
//!
//! A `path` gives the place of a subexpression as the child indexes that lead to it from the root. The *image* of a
//! term is its translation into the λ-calculus. That translation passes along a dummy argument, the *garbage*, and a
//! *unit* is one application `s(…)` in the garbage.

use super::ast::Tree;
use super::json::Object;
use crate::logic::notation::Printer;
use crate::logic::rewrite::Redex;
use crate::logic::syntax::{ChildIndex, Expr};
use crate::logic::translate::{Ledger, UnitCount};
use crate::support::limit::Limit;
use serde::Serialize;

/// Why a term is not typed, and where.
#[derive(Serialize)]
pub struct TypeError<'a> {
    pub message: String,
    pub path: &'a [ChildIndex],
}

/// Why a term is outside the fragment that a translation or a conversion covers.
#[derive(Serialize)]
pub struct OutsideFragment<'a> {
    pub message: &'a str,
    /// The co-variable that puts the term outside the fragment.
    pub covariable: &'static str,
}

/// One use of a typing rule in a derivation.
#[derive(Serialize)]
pub struct Inference<'a> {
    pub rule: Option<&'static str>,
    pub path: &'a [ChildIndex],
    #[serde(rename = "type")]
    pub output: Option<String>,
    /// The type that a co-term takes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<String>,
    /// The type as the typing rule gives it, if that type is not in normal form, as `(λX. X) A` is not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unreduced_type: Option<String>,
    /// The type that a co-term takes, as the typing rule gives it, if that type is not in normal form.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unreduced_input: Option<String>,
}

/// One reduction step, with the whole term that it gives.
#[derive(Serialize)]
pub struct Step<'a> {
    pub rule: &'static str,
    pub path: &'a [ChildIndex],
    pub result: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result_ast: Option<Tree>,
}

impl<'a> Step<'a> {
    /// Describes a step. `json` is the object that will hold the step, and decides whether the result gets a syntax
    /// tree.
    pub fn new(json: &Object, printer: Printer, redex: &'a Redex, result: &Expr) -> Result<Step<'a>, Limit> {
        Ok(Step {
            rule: redex.rule.id,
            path: &redex.path,
            result: printer.text(result),
            result_ast: json.tree(printer, result)?,
        })
    }
}

/// Why a term of the input has no answer, and where in the input the error is.
#[derive(Serialize)]
pub struct InputError<'a> {
    pub message: &'a str,
    pub line: usize,
    pub column: usize,
}

/// A step of `reduce --trace`, with the number of units in the image of its result.
#[derive(Serialize)]
pub struct TracedStep<'a> {
    #[serde(flatten)]
    pub step: Step<'a>,
    pub units: Option<UnitCount>,
}

/// One nest `s(…s(g))` of `height` units in the image. `path` leads to the node of the term that gave rise to it.
#[derive(Serialize)]
pub struct Tower<'a> {
    pub path: &'a [ChildIndex],
    pub height: UnitCount,
}

/// One reduction step of an image.
#[derive(Serialize)]
pub struct BetaStep<'a> {
    pub kind: &'static str,
    pub path: &'a [ChildIndex],
    /// The rule of the step. It is given only if the translation's target calculus is not the λ-calculus.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<&'static str>,
}

/// A step of a term, with the β-steps that lead from the image before the step to the image after it.
#[derive(Serialize)]
pub struct Witness<'a> {
    pub rule: &'static str,
    pub path: &'a [ChildIndex],
    /// One of `strict` (at least one β-step leads from one image to the other), `collapsed` (the two images are equal),
    /// `fails` and `unknown`.
    pub verdict: &'static str,
    /// The number of units before the step, and after it.
    pub units: [UnitCount; 2],
    pub steps: Vec<BetaStep<'a>>,
    /// How many units the β-steps copy, drop and use up.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ledger: Option<Ledger>,
    /// Whether the two images are β-equal. It is given only for a step that is not simulated, and is null if unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub beta_equal: Option<Option<bool>>,
}

/// A term on which `verify` has found that a property fails. `rule` and `path` name the failing step, if there is one.
#[derive(Serialize)]
pub struct Counterexample<'a> {
    pub term: String,
    pub rule: Option<&'static str>,
    pub path: &'a [ChildIndex],
    pub reason: &'a str,
    /// The shell command that opens the term in the stepper.
    pub command: String,
    /// For a claim that a theory file states, the value of each of its metavariables.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub letters: Option<serde_json::Map<String, serde_json::Value>>,
    /// The expressions that `reason` mentions, by their labels.
    pub evidence: serde_json::Map<String, serde_json::Value>,
}
