//! The spellings and the errors of `docs/language.md`.

use crate::support::{json_of, program, run, run_on, term};
use std::process::Stdio;

#[test]
fn every_spelling_reads_as_the_canonical_text() {
    let spellings: [(&str, &str, &[&str]); 16] = [
        (
            "lambda",
            r"\x. \y. x",
            &[
                "λx.λy.x",
                "𝜆x y.x",
                r"\x y. x",
                r"\x\y. x",
                r"\x -> \y -> x",
                "lambda x y. x",
                "fun x => fun y => x",
                r"\lambda x.\lambda y.x",
            ],
        ),
        (
            "lambda",
            r"\x. \y. x",
            &[
                r"\x : A. \y : B. x",
                r"\(x : A) (y : B). (x : A)",
                "λx₁′.λ値.x₁'",
                "λe\u{301}.λ_.é",
                "let k = λx y.x in k",
            ],
        ),
        (
            "lambda",
            "f a",
            &[
                "f\ta",
                "f\u{a0}a",
                "f -- b\n a",
                "f # b\n a",
                "f // b\n a",
                "f /* b\n*/ a",
                "f\r\n  a\r\n",
                "f\r a",
                "\u{feff}f a;",
            ],
        ),
        ("lambda2", r"/\X. f X", &["ΛX.f X", r"\Lambda X.f [X]"]),
        ("lambda2", "f (A -> B)", &["f (A → B)", "f [A ⊃ B]"]),
        ("lambda2", "f (forall X. forall Y. X)", &["f ∀X.∀Y.X", "f (forall X Y. X)", "f (∀X : PROP. ∀Y : *. X)"]),
        ("lambda2", "f ((A -> Bot) -> Bot -> Bot)", &["f (¬A → ⊤)", "f (~A -> Top)", "f ((A → ⊥) → ¬⊥)"]),
        ("lambdaw", r"f (\X. X)", &["f (⋋x.x)", r"f (\x : Prop. x)"]),
        (
            "jmse",
            "{f (a :: b :: [])}",
            &["{f(a∷b∷[ ])}", "{f [a, b]}", r"\{f [a, b]\}", "{f (a :: [b])}", "def l = [a, b]; {f l}"],
        ),
        ("jmse", "{t (x) x []}", &["{t(x)x[]}", "{t ((x) x [])}", "{t (x : A) x []}"]),
        ("j", "f(a, x. x)", &["f (a,x.x)", "f(a, x : A. x)"]),
        ("jm", "f(a, b :: (x) x)", &["f(a,b∷(x)x)"]),
        ("jms", "(f (a :: (x) x)) (y) y", &["f (a :: (x) x) (y) y"]),
        (
            "lmmt",
            "mu a. <y | mu~ x. <x | a>>",
            &["μa.⟨y|μ̃x.⟨x|a⟩⟩", "µa.<y || μ~x.<x || a>>", "mu *. <y | mu~ x. <x | *>>"],
        ),
        ("lambda", "(def) type mu", &["(def type mu)"]),
        ("lambda", r"\f. \x. f (f x)", &["letters\nλfx.f(fx)"]),
    ];
    for (calculus, canonical, others) in spellings {
        assert_eq!(term(calculus, canonical).to_string(), canonical);
        others.iter().for_each(|other| assert_eq!(term(calculus, other), term(calculus, canonical), "{other}"));
    }
}

/// The texts in backquotes in one cell of a table.
fn quoted(cell: &str) -> Vec<String> {
    cell.split('`').skip(1).step_by(2).map(|text| text.replace('¦', "|")).collect()
}

#[test]
fn each_row_of_the_table_in_the_manual_is_one_expression() {
    let page = include_str!("../../docs/language.md").replace("\\|", "¦");
    let rows: Vec<&str> = page
        .lines()
        .skip_while(|line| !line.starts_with("| in |"))
        .skip(2)
        .take_while(|line| !line.is_empty())
        .collect();
    assert!(rows.len() > 15);
    for row in rows {
        let cells: Vec<Vec<String>> = row.split('|').map(quoted).collect();
        let (calculus, canonical) = (&cells[1][0], &cells[2][0]);
        assert_eq!(term(calculus, canonical).to_string(), *canonical);
        cells[3].iter().for_each(|other| assert_eq!(term(calculus, other), term(calculus, canonical), "{other}"));
    }
}

#[test]
fn a_name_that_is_now_a_spelling_too_keeps_its_meaning() {
    let stored =
        ["import prelude", "All x", "f as", "f as T", "eval x", "prove p", r"\mu. \a. a", "Πx y", "x'4", "rec f"];
    for text in stored {
        assert_eq!(json_of(&["redexes"], text)["term"], text);
    }
    assert_eq!(json_of(&["reduce"], r"(\y. y) ((\limit of. a) :: (x) x)")["calculus"], "jms");
}

#[test]
fn a_type_with_no_capital_is_printed_in_brackets_unless_it_is_declared() {
    let printed = [
        ("lambda2", "f [β]", "f [β]"),
        ("2jmse", "type T = b; {f [T, x]}", "{f ([b] :: x :: [])}"),
        ("2jmse", "{f ([b] :: x :: [])}", "{f ([b] :: x :: [])}"),
        ("lambdah", "domain D; assume zero : D; f zero", "f zero"),
        ("hjmse", "domain D; assume zero : D; {f [zero]}", "{f (zero :: [])}"),
    ];
    for (calculus, text, canonical) in printed {
        assert_eq!(term(calculus, text).to_string(), canonical);
    }
}

#[test]
fn a_term_that_is_exported_as_latex_reads_back() {
    let terms = [
        ("lambda", r"(\x_1. \foo. x_1 foo) (\α. α')"),
        ("jmse", r"{(\x. {x [a, b]}) (u :: (y) y [])}"),
        ("jm", r"(\x. x)(a, b :: (y) y)"),
        ("lmmt", "mu a. <y | u :: mu~ x. <x | a>>"),
        ("2jmse", r"{(/\X. \x. x) [forall Y. Y -> Bot, y]}"),
        ("lambdaw", r"(/\F. x) (\X. X -> X)"),
    ];
    for (calculus, text) in terms {
        let file = tempfile::Builder::new().suffix(".tex").tempfile().unwrap().into_temp_path();
        run(&["export", "-o", file.to_str().unwrap(), "-c", calculus, "-e", text]);
        let page = std::fs::read_to_string(file).unwrap();
        let row = page.lines().find(|line| line.starts_with(r"\cutsteprow")).unwrap();
        assert_eq!(term(calculus, row), term(calculus, text), "{row}");
    }
}

#[test]
fn a_file_may_be_utf_16() {
    let units = || "\u{feff}{(λx.x)\r\n  [y]}".encode_utf16();
    for bytes in [units().flat_map(u16::to_le_bytes).collect::<Vec<u8>>(), units().flat_map(u16::to_be_bytes).collect()]
    {
        assert_eq!(run_on(&["reduce", "--json", "-"], bytes).json()["result"], "y");
    }
}

#[test]
fn an_error_gives_the_place_the_cause_and_the_fix() {
    let errors = [
        ("{f a}", "1:4", "write `{f (a :: [])}`"),
        ("{f a :: []}", "1:2", "needs parentheses"),
        (r"{\x. x []}", "1:2", "needs parentheses"),
        ("{f [a] [b]}", "1:4", "write `{f [a]}` first"),
        ("{x}", "1:2", "write `x []`"),
        ("(f a", "1:1", "`)` is missing"),
        ("f a)", "1:4", "closes nothing"),
        ("{f (a :: []}", "1:4", "`)` is missing"),
        (r"\x x", "1:1", "`.` is missing"),
        (r"\. x", "1:2", "name"),
        (r"\x.", "1:1", "must come after"),
        (r"\in. x", "1:2", "reserved"),
        (r"/\Bot. x", "1:3", "reserved"),
        ("f $", "1:3", "cannot stand here"),
        ("f /* a", "1:3", "`*/`"),
        ("Def a = x\na", "1:1", "did you mean `def`"),
        ("calculus jmse\n\\f. \\x. f (f x)", "2:11", "write `{f ({f (x :: [])} :: [])}`"),
        ("f = g f; f", "1:7", "for recursion, write `let f = … in`"),
        ("let a = x\n    b = y\nin b", "1:10", "`;` is missing"),
        ("assume f\nf", "1:9", "assume f : A -> B"),
        ("calculus jsme\nx", "1:10", "did you mean `jmse`"),
        ("calculus jmse\n<x | a>", "2:1", "lmmt"),
        ("calculus lambda\nf(a, x. x)", "2:2", "-c j`"),
        ("assume * : A\n* x", "2:1", "cannot be a term"),
        ("calculus hjmse\ndomain *\nx", "2:8", "domain of propositions"),
        ("mu a. <a | a>", "1:8", "variable or a co-variable"),
        ("値値 \u{1b}[2J", "1:4", "U+001B"),
    ];
    for (text, place, fix) in errors {
        let output = run(&["check", "-e", text]);
        let is_marked = output.err.lines().any(|line| line.trim_start().starts_with('|') && line.contains('^'));
        assert!(
            output.code == 2 && is_marked && output.err.contains(&format!("-e:{place}\n")) && output.err.contains(fix),
            "{text}\n{}",
            output.err
        );
        assert!(!output.err.contains('\x1b') && !output.err.contains("expr,"));
    }
    assert!(run_on(&["check", "-"], "x ".repeat(100_000) + "$").err.contains("stdin:1:200001"));
}

#[test]
fn a_likely_slip_gets_a_warning() {
    let slips = [
        ("λpq.p", "`λp q.`"),
        ("λf x.fx", "`f x`"),
        ("a; def a = x; a", "used before"),
        ("(λpq.qp) a b", "--letters"),
        ("f #4 g", "`⌜4⌝`"),
        ("f (x) x", "-c jms"),
        ("Assume f : A; f", "`assume`"),
    ];
    for (text, warning) in slips {
        let output = run(&["reduce", "-e", text]);
        assert!(
            output.code == 0 && output.err.starts_with("warning") && output.err.contains(warning),
            "{text}\n{}",
            output.err
        );
    }
}

#[test]
fn what_is_not_text_is_named() {
    assert!(run(&["check", "samples"]).err.contains("is a folder"));
    assert!(run(&["check", "docs/demo.gif"]).err.contains("is a binary file"));
    assert!(run_on(&["check", "-"], b"x\n\xe9").err.contains("is not UTF-8 text (see line 2)"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = program()
        .args(["reduce", "--trace", "benches/workloads/power-jmse.cut"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn help_completions_and_the_manual_page_know_the_commands() {
    assert!(run(&["--help"]).out.contains("Examples:"));
    for output in
        [run(&["completions", "bash"]), run(&["completions", "zsh"]), run(&["completions", "fish"]), run(&["man"])]
    {
        assert!(output.code == 0 && output.out.contains("derivation") && output.out.contains("shard"));
    }
}

#[test]
fn a_closed_pipe_leaves_the_answer_no() {
    let many = format!("{}\\x. x x", "a; ".repeat(5000));
    for args in [&["verify", "simulation", "--with", "cps", "-c", "jmse"][..], &["check", "-e", &many]] {
        let mut child = program().args(args).stdout(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        assert_eq!(child.wait().unwrap().code(), Some(1), "{}", args[0]);
    }
}

#[test]
fn completions_offer_the_names_and_the_manual_page_has_each_synopsis() {
    let bash = run(&["completions", "bash"]).out;
    assert!(bash.contains("-W \"lambda jmse j jm") && bash.contains("-W \"terminal contrast plain\""));
    assert!(run(&["check", "-c", "jsme", "-e", "x"]).err.contains("did you mean `jmse`"));
    assert!(run(&["man"]).out.contains(r"\fBcutstep reduce\fR ["));
}
