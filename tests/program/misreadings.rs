//! Texts that are easy to misread, and errors that are easy to lay at the wrong place.

use crate::support::{Output, run, text};

/// Runs a command on a file with this name.
fn on_file(args: &[&str], name: &str, content: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, content).unwrap();
    run(&[args, &[path.to_str().unwrap()]].concat())
}

const SHADOWING_LET: &str = r"let go = a; go = \n. n go in go (\self. self (\again. done))";

#[test]
fn a_let_of_a_lam_file_recurses_whatever_its_name_meant_before() {
    let output = on_file(&["reduce", "--json"], "go.lam", SHADOWING_LET);
    assert_eq!((text(&output.json()["result"]), output.err.as_str()), ("done", ""));
}

#[test]
fn a_let_of_a_cut_file_keeps_the_earlier_meaning_and_gets_a_warning() {
    let output = on_file(&["reduce", "--json"], "go.cut", SHADOWING_LET);
    assert_eq!(output.json()["result"], r"a (\again. done)");
    assert!(output.err.contains("this `let` does not recurse"), "{}", output.err);
}

#[test]
fn a_line_of_a_lam_file_that_may_continue_the_one_before_gets_a_warning() {
    let output = on_file(&["reduce", "--json"], "two.lam", "\\x. f\n(g x)\n");
    assert_eq!(output.lines().len(), 2);
    assert!(output.err.contains("warning") && output.err.contains("two.lam:2:1"), "{}", output.err);
    assert_eq!(on_file(&["reduce"], "two.lam", "\\x. f\n  (g x)\n").err, "");
}

#[test]
fn the_prelude_has_then_and_else() {
    for (term, result) in [
        ("if true then a else b", "a"),
        ("if false then a else b c", "b c"),
        ("if true a b", "a"),
        ("if if true then false else true then a else b", "b"),
        ("if true then if false then a else b else c", "b"),
        ("if false then a else if true then b else c", "b"),
        (r"(\then. if true then a) b", "b"),
    ] {
        assert_eq!(run(&["reduce", "--prelude", "--json", "-e", term]).json()["result"], result, "{term}");
    }
    assert!(run(&["reduce", "--prelude", "-e", "if true then a"]).err.contains("write `if t then u else v`"));
}

#[test]
fn a_name_that_is_nearly_the_preludes_gets_a_hint() {
    let output = run(&["reduce", "--prelude", "-e", "mult 2 3"]);
    assert!(output.err.contains("`mul`"), "{}", output.err);
}

#[test]
fn recursion_by_value_ends_with_z_and_says_so_with_y() {
    let countdown = |combinator| format!(r"{combinator} (\f n. iszero n (\d. done) (\d. f (pred n)) I) 2");
    let by_value = |term: &str| run(&["reduce", "--prelude", "--strategy", "value", "--max-steps", "500", "-e", term]);
    assert!(by_value(&countdown("Z")).out.contains("result    done"));
    let output = by_value(&countdown("Y"));
    assert!(output.out.contains("the prelude's Z waits"), "{}", output.out);
    assert_eq!(run(&["reduce", "--prelude", "--json", "-e", "2 s Z"]).json()["result"], "s (s Z)");
}

#[test]
fn an_error_is_laid_at_the_sign_that_is_wrong() {
    let stray = run(&["reduce", "-e", r"(\_. a) b %"]).err;
    assert!(stray.contains("-e:1:11") && stray.contains("`%`"), "{stray}");
    let pair = on_file(&["reduce"], "pair.cut", "(\\x. x) a\n\\x. \\y. (x, y)\n").err;
    assert!(pair.contains("pair.cut:2:"), "{pair}");
}

#[test]
fn a_sign_that_a_word_processor_has_changed_can_be_pointed_at() {
    for term in ["’x", "f ‘", "x –> –>", "–>", "’2 –>"] {
        let output = run(&["check", "-e", term]);
        assert!(output.code == 2 && output.err.contains("-e:1:"), "{}", output.err);
    }
    assert_eq!(run(&["reduce", "--json", "-e", "’1"]).json()["result"], r"\s. \z. s z");
}

#[test]
fn two_type_variables_with_one_name_are_told_apart() {
    let output = run(&["check", "-e", r"/\X. \p : X. /\X. \f : X -> X. f p"]);
    assert!(output.out.contains("X′") || output.out.contains("X'"), "{}", output.out);
    assert!(!output.out.contains("has type `X`, but `X` is needed"), "{}", output.out);
}
