//! The objects inside the commands' JSON. Their fields are promised to programs, so none is ever renamed or dropped.

use super::ast::Tree;
use super::json::Object;
use crate::logic::notation::Printer;
use crate::logic::rewrite::Redex;
use crate::logic::syntax::{Child, Expr};
use crate::logic::translate::{Ledger, Units};
use crate::support::limit::Limit;
use serde::Serialize;

/// Why a term is not typed, and where.
#[derive(Serialize)]
pub struct Clash<'a> {
    pub message: String,
    pub path: &'a [Child],
}

/// Why a term is outside the fragment that a translation or a conversion covers.
#[derive(Serialize)]
pub struct Outside {
    pub message: String,
    pub covariable: &'static str,
}

#[derive(Serialize)]
pub struct Inference<'a> {
    pub rule: Option<&'static str>,
    pub path: &'a [Child],
    #[serde(rename = "type")]
    pub output: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unreduced_type: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unreduced_input: Option<String>,
}

#[derive(Serialize)]
pub struct Step<'a> {
    pub rule: &'static str,
    pub path: &'a [Child],
    pub result: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result_ast: Option<Tree>,
}

impl<'a> Step<'a> {
    /// `json` is the object that the step will be put into, which decides whether the result comes with a tree.
    pub fn new(json: &Object, printer: Printer, redex: &'a Redex, result: &Expr) -> Result<Step<'a>, Limit> {
        Ok(Step {
            rule: redex.rule.id,
            path: &redex.path,
            result: printer.text(result),
            result_ast: json.tree(printer, result)?,
        })
    }
}

/// Why an item has no answer.
#[derive(Serialize)]
pub struct Fault<'a> {
    pub message: &'a str,
    pub line: usize,
    pub column: usize,
}

#[derive(Serialize)]
pub struct TracedStep<'a> {
    #[serde(flatten)]
    pub step: Step<'a>,
    pub units: Option<Units>,
}

#[derive(Serialize)]
pub struct Tower<'a> {
    pub path: &'a [Child],
    pub height: Units,
}

#[derive(Serialize)]
pub struct BetaStep<'a> {
    pub kind: &'static str,
    pub path: &'a [Child],
    /// The rule of the step. It is given only if the target is not the λ-calculus.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<&'static str>,
}

#[derive(Serialize)]
pub struct Witness<'a> {
    pub rule: &'static str,
    pub path: &'a [Child],
    pub verdict: &'static str,
    pub units: [Units; 2],
    pub steps: Vec<BetaStep<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ledger: Option<Ledger>,
    /// Whether the two images are β-equal. It is given only for a step that is not simulated, and is null if unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub beta_equal: Option<Option<bool>>,
}

#[derive(Serialize)]
pub struct Counterexample<'a> {
    pub term: String,
    pub rule: Option<&'static str>,
    pub path: &'a [Child],
    pub reason: &'a str,
    pub command: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub letters: Option<serde_json::Map<String, serde_json::Value>>,
    pub evidence: serde_json::Map<String, serde_json::Value>,
}
