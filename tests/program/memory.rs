//! The program under a cap on its memory, which only Linux enforces.
#![cfg(target_os = "linux")]

use crate::terminal::Terminal;
use std::process::{Command, Output};
use tempfile::NamedTempFile;

/// In KiB, as `ulimit -v` takes them.
const FOUR_GB: u32 = 3_906_250;
const TOO_LITTLE: u32 = 400_000;

fn file(text: &str) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

fn capped(cap: u32) -> String {
    format!(r#"ulimit -v {cap}; exec "$0" "$@""#)
}

fn run(cap: u32, args: &[&str], text: &str) -> Output {
    let (mut shell, input) = (Command::new("sh"), file(text));
    shell.args(["-c", &capped(cap), env!("CARGO_BIN_EXE_cutstep")]).args(args).arg(input.path()).output().unwrap()
}

fn wide(arguments: usize) -> String {
    format!("f{}", " a".repeat(arguments))
}

/// It has 2^(levels + 1) − 1 nodes.
fn balanced(levels: usize) -> String {
    (1..levels).fold("a a".to_owned(), |half, _| format!("{half} ({half})"))
}

#[test]
fn too_little_memory_is_an_error() {
    // The first runs out of heap, and the second of stack.
    for input in [wide(4_000_000), format!("\\{}. x", "x ".repeat(1_000_000))] {
        let output = run(TOO_LITTLE, &["check"], &input);
        let error = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && error.starts_with("error: out of memory"), "{error:.300}");
    }
}

/// Runs the program where each new thread asks for a stack that is larger than the cap.
fn without_threads() -> String {
    format!("export RUST_MIN_STACK=8000000000; {}", capped(FOUR_GB))
}

#[test]
fn a_thread_that_cannot_start_is_an_error() {
    let sheet = file("eval one : x");
    let commands: [&[&str]; 4] = [
        &["verify", "append", "--size", "3"],
        &["enumerate", "-c", "jmse", "--size", "3"],
        &["grade", sheet.path().to_str().unwrap()],
        &["-e", "x"],
    ];
    for command in commands {
        Terminal::shell(&without_threads(), command).shows("the system refuses another thread").ends_with(2);
    }
}

#[test]
fn threads_that_run_out_of_memory_together_end_with_an_error() {
    let hungry = file("eval large : '3000000 =*> x");
    let script = format!("export RAYON_NUM_THREADS=8; {}", capped(TOO_LITTLE));
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_cutstep"), "grade"]).args([hungry.path(); 8]);
    let output = shell.output().unwrap();
    let error = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && error.starts_with("error: out of memory"), "{error:.300}");
}

#[test]
fn the_stepper_gives_the_terminal_back_when_memory_runs_out() {
    let input = file(&wide(9_000_000));
    let mut terminal = Terminal::shell(&capped(2 * TOO_LITTLE), &["-e", "x"]);
    terminal.shows("step 0").keys(&format!(":open {}\r", input.path().display()));
    terminal.shows("error: out of memory").ends_with(2);
}

#[test]
#[ignore = "heavy; .ci/run runs it"]
fn the_largest_terms_are_read_and_reduced_in_four_gigabytes() {
    for term in [wide(9_000_000), balanced(23)] {
        for (input, steps) in [(term.clone(), 0), (format!("(\\a. {term}) a"), 1)] {
            let output = run(FOUR_GB, &["reduce", "--json"], &input);
            assert!(output.status.success(), "{:.300}", String::from_utf8_lossy(&output.stderr));
            let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
            assert!(answer["result"] == term && answer["steps"] == steps);
        }
    }
}

#[test]
#[ignore = "heavy; .ci/run runs it"]
fn the_largest_terms_open_in_the_stepper_in_four_gigabytes() {
    for (term, nodes) in [(wide(9_000_000), "18000001 nodes"), (balanced(23), "16777215 nodes")] {
        let (input, mut terminal) = (file(&term), Terminal::shell(&capped(FOUR_GB), &["-e", "x"]));
        terminal.shows("step 0").keys(&format!(":open {}\r", input.path().display()));
        terminal.shows(nodes).keys("q").ends_well();
    }
}
