//! Rules that never stop making a term larger come to an end in every command.

use crate::support::{json_of, run};

const THEORY: &str = "tests/theories/runaway.theory";
const GROWING_ROW: [&str; 6] = ["--load", THEORY, "-c", "g", "-e", "f a"];

#[test]
fn a_row_that_grows_for_ever_is_reduced_up_to_the_limit() {
    let output = run(&[&["reduce", "--max-steps", "2000000"], &GROWING_ROW[..]].concat());
    assert!(output.code == 1 && output.out.contains("no normal form after 2000000 steps"), "{}", output.out);
}

#[test]
fn a_search_from_a_row_that_grows_for_ever_runs_out_of_fuel() {
    for question in ["--strict", "--join"] {
        let answer = json_of(&["reaches", question, "--to", "b", "--load", THEORY, "-c", "g"], "f a");
        assert_eq!(answer["verdict"], "unknown");
    }
}

#[test]
fn an_export_of_a_row_that_grows_for_ever_has_its_first_steps() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("trace.txt").display().to_string();
    let output = run(&[&["export", "-o", &file], &GROWING_ROW[..]].concat());
    assert!(output.code == 0 && output.err.contains("the export stops at step 20"), "{}", output.err);
    assert!(std::fs::read_to_string(&file).unwrap().contains(&format!("f{}", " a".repeat(21))));
}

#[cfg(target_os = "linux")]
mod stepper {
    use super::THEORY;
    use crate::terminal::Terminal;

    const GIGABYTE: u64 = 1_000_000_000;

    /// Presses `n`, waits until the run has ended with this notice and every pane is done, and then takes a step back.
    #[track_caller]
    fn runs_in_a_gigabyte(args: &[&str], notice: &str) {
        let mut terminal = Terminal::start(args);
        terminal.shows("step 0").keys("n").shows(notice).no_longer_shows("working …");
        let peak = terminal.peak_memory();
        assert!(peak < GIGABYTE, "{peak} bytes");
        terminal.keys("u").no_longer_shows(notice).keys("q").ends_well();
    }

    #[test]
    #[ignore = "heavy; .ci/run runs it"]
    fn a_rule_that_copies_the_term_at_each_step_runs_in_a_gigabyte() {
        runs_in_a_gigabyte(&["--load", THEORY, "-c", "d", "-e", r"\x. x"], "limit: no normal form");
    }

    #[test]
    #[ignore = "heavy; .ci/run runs it"]
    fn a_rule_that_copies_a_large_term_at_each_step_runs_in_a_gigabyte() {
        let term = format!(r"\x. x{}", " x".repeat(10_000));
        runs_in_a_gigabyte(&["--load", THEORY, "-c", "d", "-e", &term], "limit: no normal form");
    }

    #[test]
    #[ignore = "heavy; .ci/run runs it"]
    fn the_fixed_point_of_k_runs_in_a_gigabyte() {
        runs_in_a_gigabyte(&["--prelude", "-c", "lambda", "-e", "Y K"], "the term keeps growing");
    }
}
