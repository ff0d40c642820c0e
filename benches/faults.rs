//! How long `verify` takes to find a fault that has been planted in a typed λ-calculus with lists. The first six faults
//! are of the kinds that the `stlc` model of PLT Redex's testing benchmark has.

use std::process::Command;
use std::time::Instant;

const THEORY: &str = include_str!("workloads/lists.theory");

/// What each fault is, the text that it replaces, and the text that it puts there.
const FAULTS: [[&str; 3]; 9] = [
    ["an argument has the type of the result", "|- u : A  =>", "|- u : B  =>"],
    ["a pair is no value", "| push V V |", "|"],
    ["a function's type is read backwards", "|- t : A -> B ;", "|- t : B -> A ;"],
    ["push gives a number", "Int -> List -> List", "Int -> List -> Int"],
    ["tail gives the head", "=> V'", "=> V"],
    ["head takes half a pair", "head (push V V') =>", "head (push V) =>"],
    ["an error is not passed on from an argument", "rule fail-right: V error          => error", ""],
    ["one cannot be added", "rule add-one:    plus one N       => one", ""],
    ["head takes a number", "head : List -> Int", "head : Int -> Int"],
];

/// The first claim that fails, with its counterexample.
fn refutation(theory: &str) -> Option<(&'static str, String)> {
    let file = tempfile::Builder::new().suffix(".theory").tempfile().unwrap();
    std::fs::write(file.path(), theory).unwrap();
    ["preservation", "progress"].into_iter().find_map(|claim| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cutstep"));
        let output = command.args(["verify", claim, "--json", "--load"]).arg(file.path()).output().unwrap();
        let report: serde_json::Value = serde_json::from_slice(&output.stdout)
            .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)));
        Some((claim, report["counterexample"]["term"].as_str()?.to_owned()))
    })
}

fn main() {
    assert_eq!(refutation(THEORY), None);
    let mut missed = Vec::new();
    for [fault, right, wrong] in FAULTS {
        assert_eq!(THEORY.matches(right).count(), 1, "{fault}");
        let start = Instant::now();
        let found = refutation(&THEORY.replace(right, wrong));
        let seconds = start.elapsed().as_secs_f64();
        match found {
            Some((claim, term)) => println!("{fault:44} {seconds:5.2} s  {claim:13} {term}"),
            None => missed.push(fault),
        }
    }
    assert_eq!(missed, [""; 0]);
}
