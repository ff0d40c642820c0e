//! Bad input gets its cause, its place and its likely fix, and never a panic.

use crate::support::{json_of, run, run_on, text};

#[track_caller]
pub fn assert_refused(args: &[&str], mentions: &[&str]) {
    let output = run(args);
    assert_eq!((output.code, output.out.as_str()), (2, ""), "{args:?}");
    for words in mentions {
        assert!(output.err.contains(words), "{args:?} does not mention {words}: {}", output.err);
    }
}

#[test]
fn a_syntax_error_shows_its_file_line_and_column() {
    let output = run_on(&["check", "-"], "calculus jmse\n\n{f a}\n");
    let lines: Vec<&str> = output.err.lines().map(str::trim_end).collect();
    let message = "error: `a` is a term, but a co-term must follow `f`; write `{f (a :: [])}`";
    assert_eq!((output.code, lines), (2, vec![message, " --> stdin:3:4", "  |", "3 | {f a}", "  |    ^"]));
}

#[test]
fn missing_input_gets_one_sentence() {
    for (args, words) in [
        (&["check", "absent.cut"][..], "there is no file `absent.cut`"),
        (&["check", "samples"], "is a folder"),
        (&["check"], "there is no input"),
        (&["check", "-e", "assume a : A"], "no term or command"),
    ] {
        assert_refused(args, &[words]);
        assert_eq!(run(args).err.lines().count(), 1);
    }
}

#[test]
fn what_a_calculus_lacks_is_refused_with_those_that_have_it() {
    assert_refused(&["check", "-c", "lambda", "-e", "{f []}"], &["lambda has no term `{c}`", "jmse has"]);
    assert_refused(&["check", "-c", "jmse", "-e", r"/\X. x"], &["2jmse has"]);
    assert_refused(&["check", "-c", "2jmse", "-e", "x : F A"], &["wjmse has"]);
    assert_refused(&["check", "-c", "wjmse", "-e", "domain Nat; x"], &["hjmse has"]);
    assert_refused(
        &["reduce", "--rules", "sigma", "-c", "j", "-e", "x"],
        &["j has no rule `sigma`", "jms, jmse, lmmt"],
    );
    assert_refused(&["reduce", "--lazy-pi", "-e", "{y []}"], &["jmse has no lazy π", "j, jm"]);
    assert_refused(&["convert", "--to", "j", "-e", "{y []}"], &["jmse converts to jm, jms, jmse, lmmt"]);
    assert_refused(&["translate", "--with", "cgps-lean", "-e", "{y []}"], &["have it: lambda, j\n"]);
    assert_refused(&["simulate", "--with", "cps", "-c", "2jmse", "-e", "x"], &["2jmse has no translation cps"]);
    assert_refused(&["translate", "-c", "lambda2", "-e", "x"], &["lambda2 has no translation cgps"]);
}

#[test]
fn a_near_miss_gets_the_word_that_was_meant() {
    assert_refused(&["check", "-c", "jsme", "-e", "x"], &["did you mean `jmse`"]);
    assert_refused(&["translate", "--with", "cpgs", "-e", "x"], &["did you mean `c"]);
    assert_refused(&["reduce", "--rules", "sigam", "-e", "{y []}"], &["did you mean `sigma`"]);
    assert_refused(&["translate", "--garbage", "none", "-e", "x"], &["identity and unit"]);
}

#[test]
fn a_wrong_path_gets_the_right_ones() {
    for command in ["reduce", "simulate"] {
        assert_refused(&[command, "--at", "0.7", "-e", "{y []}"], &["no redex at 0.7", "at root"]);
        assert_refused(&[command, "--at", "root", "-e", "y"], &["normal form"]);
        assert_refused(&[command, "--at", "left", "-e", "y"], &["as in `0.1`"]);
    }
}

#[test]
fn a_name_at_the_wrong_level_is_marked() {
    assert_refused(&["check", "-c", "2jmse", "-e", r"/\X. X"], &["`X` is a type, but a term must come", "-e:1:6"]);
    assert_refused(
        &["check", "-c", "2jmse", "-e", r"\x. (x : x)"],
        &["`x` is a term, but a type must come", "-e:1:10"],
    );
    assert_refused(&["check", "-e", "mu a. <a | a>"], &["never both", "-e:1:8"]);
}

#[test]
fn a_clash_with_quantifiers_names_its_cause_and_marks_its_place() {
    for (input, cause) in [
        ("{i (a :: [])}", "a term is passed where a type must come"),
        ("{i (A :: A :: [])}", "a type is passed where a term must come"),
        (r"\x. /\X. (x : X)", "an eigenvariable would escape"),
        (r"{i ((\X. X) :: [])}", "ill-domained"),
        (r"{i (((\X. X X) (\X. X X)) :: [])}", "ill-domained"),
    ] {
        let source = format!("calculus wjmse; assume i : forall X. X -> X; assume a : A; {input}");
        let answer = json_of(&["check"], &source);
        assert_eq!(answer["verdict"], "untypable");
        assert!(text(&answer["error"]["message"]).contains(cause), "{answer}");
        let page = run(&["check", "-e", &source]);
        assert!(page.code == 1 && page.out.contains('^'), "{}", page.out);
    }
}
