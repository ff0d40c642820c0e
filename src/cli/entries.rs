//! The objects inside the commands' JSON. Their fields are promised to programs, so none is ever renamed or dropped.

use crate::syntax::Child;
use crate::translate::{Ledger, Units};
use serde::Serialize;

#[derive(Serialize)]
pub struct Clash<'a> {
    pub message: String,
    pub path: &'a [Child],
}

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
}

#[derive(Serialize)]
pub struct Step<'a> {
    pub rule: &'static str,
    pub path: &'a [Child],
    pub result: String,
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
}

#[derive(Serialize)]
pub struct Counterexample<'a> {
    pub term: String,
    pub rule: Option<&'static str>,
    pub path: &'a [Child],
    pub reason: &'a str,
    pub command: String,
}
