//! What scripts rely on in `check`, `redexes` and `reduce`: the fields, the options and the exit status.

use crate::support::{assert_same, column, json_of, list, run, run_on, text};
use serde_json::{Value, json};

const OMEGA: &str = r"(\x. x x) (\x. x x)";
const THREE_BRACES: &str = "{{{h (p :: [])} (q :: [])} (r :: [])}";

fn keys(object: &Value) -> Vec<&str> {
    object.as_object().unwrap().keys().map(String::as_str).collect()
}

#[test]
fn each_command_has_its_fields() {
    let commands: [(&[&str], &[&str]); 9] = [
        (&["check"], &["verdict", "type", "context", "needs_lconv"]),
        (&["check", "--derivation"], &["verdict", "type", "context", "needs_lconv", "derivation"]),
        (&["redexes"], &["redexes"]),
        (&["reduce"], &["outcome", "steps", "result", "names"]),
        (&["reduce", "--trace"], &["outcome", "steps", "result", "names", "trace"]),
        (&["convert", "--to", "lmmt"], &["to", "result"]),
        (&["translate"], &["with", "target", "image", "units", "type", "context"]),
        (&["translate", "--bound"], &["with", "target", "image", "units", "type", "context", "bound"]),
        (&["simulate"], &["with", "redexes"]),
    ];
    for (args, fields) in commands {
        let answer = json_of(args, "def y = λx : A. x\n{y [ ]}");
        assert_eq!(keys(&answer), [&["calculus", "term"], fields].concat());
        assert_eq!((text(&answer["calculus"]), text(&answer["term"])), ("jmse", r"{(\x. x) []}"));
        let page = run(&[args, &["--ascii", "-e", r"{(\x. x) []}"]].concat());
        assert!(page.code == 0 && page.out.starts_with("jmse") && page.out.is_ascii(), "{}", page.out);
    }
}

#[test]
fn each_term_gets_a_line_and_one_no_is_enough_for_status_1() {
    let output = run_on(&["check", "--json", "-"], "\\x. x\n\\x. x x\ny");
    assert_eq!((output.code, output.err.as_str()), (1, ""));
    assert_eq!(column(&json!(output.lines()), "verdict"), json!(["typed", "untypable", "typed"]));
}

#[test]
fn the_calculus_is_chosen_by_option_then_line_then_extension_then_detection() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("term.lam");
    std::fs::write(&file, "{y []}").unwrap();
    assert_eq!(run(&["check", file.to_str().unwrap()]).code, 2);
    std::fs::write(&file, "calculus jmse\n{y []}").unwrap();
    assert_eq!(run(&["check", "--json", file.to_str().unwrap()]).json()["calculus"], "jmse");
    assert_eq!(json_of(&["check", "-c", "λ2Jmse"], "calculus jmse\n{y []}")["calculus"], "2jmse");
    assert_eq!(json_of(&["check"], "f(a, x. x)")["calculus"], "j");
    assert_eq!(json_of(&["check", "--letters"], "λxy.yx")["term"], r"\x. \y. y x");
}

#[test]
fn check_has_three_verdicts() {
    let typed = json_of(&["check"], "assume a : A; f a");
    assert_eq!((&typed["type"], &typed["context"]), (&json!("B"), &json!({"f": "A -> B", "a": "A"})));
    let command = json_of(&["check"], "<x | a>");
    assert_eq!((&command["type"], &command["context"]), (&Value::Null, &json!({"x": "A", "a": "A"})));
    for (input, verdict, path) in [
        (r"\x. {x (x :: [])}", "untypable", json!([0, 0, 1, 0])),
        (r"calculus 2jmse; \x. {x (A :: x :: [])}", "needs-annotation", json!([0, 0, 1])),
    ] {
        let output = run(&["check", "--json", "-e", input]);
        let answer = output.json();
        assert_eq!((output.code, text(&answer["verdict"]), &answer["error"]["path"]), (1, verdict, &path));
        assert_eq!(keys(&answer), ["calculus", "term", "verdict", "error"]);
    }
}

#[test]
fn a_derivation_is_in_pre_order_with_the_types_of_each_sequent() {
    let expected = json!([
        {"rule": "RSel", "path": [], "type": "B"},
        {"rule": "Cut", "path": [0], "type": "B"},
        {"rule": "RAx", "path": [0, 0], "type": "A -> B"},
        {"rule": "LIntro", "path": [0, 1], "type": "B", "input": "A -> B"},
        {"rule": "RAx", "path": [0, 1, 0], "type": "A"},
        {"rule": "LAx", "path": [0, 1, 1], "type": "B", "input": "B"},
    ]);
    assert_eq!(json_of(&["check", "--derivation"], "{f (a :: [])}")["derivation"], expected);
}

#[test]
fn a_derivation_uses_the_rule_names_of_its_figure() {
    let (sequent, natural) = (r"{(/\X. \x : X. x) (A :: a :: (y) y [])}", r"(/\X. \x : X. x) A a");
    let higher = "RSel Cut R∀ R⊃ RAx L∀ L⊃ RAx LSel Cut RAx LAx";
    let derivations = [
        ("lambda", r"(\x. x) a", "Elim Intro Ax Ax"),
        ("j", r"(\x. x)(a, y. y)", "GApp Intro Ax Ax Ax"),
        ("jm", r"(\x. x)(a, b :: (y) y)", "GMApp RIntro Ax Ax LIntro Ax Sel Ax"),
        ("jms", r"(\x. x) (a :: (y) y)", "Cut RIntro Ax LIntro Ax Sel Ax"),
        ("jmse", r"{(\x. x) (a :: (y) y [])}", "RSel Cut RIntro RAx LIntro RAx LSel Cut RAx LAx"),
        ("lmmt", r"mu b. <\x. x | a :: mu~ y. <y | b>>", "RSel Cut RIntro RAx LIntro RAx LSel Cut RAx LAx"),
        ("2jmse", sequent, "RSel Cut RIntro2 RIntro RAx LIntro2 LIntro RAx LSel Cut RAx LAx"),
        ("wjmse", sequent, higher),
        ("hjmse", sequent, higher),
        ("lambda2", natural, "Elim Elim2 RIntro2 Intro Ax Ax"),
        ("lambdaw", natural, "E⊃ E∀ I∀ I⊃ Ax Ax"),
        ("lambdah", r"assume t : forall F : Prop -> Prop. F A; t (\Y. Y)", "Conv E∀ Ax"),
    ];
    for (calculus, input, expected) in derivations {
        let rules = column(&json_of(&["check", "--derivation", "-c", calculus], input)["derivation"], "rule");
        assert_eq!(list(&rules).iter().map(text).collect::<Vec<_>>().join(" "), expected, "{calculus}");
        let tree = run(&["check", "--derivation", "-c", calculus, "-e", input]).out;
        assert!(expected.split(' ').all(|rule| tree.contains(&format!(" {rule}"))), "{tree}");
    }
}

#[test]
fn no_step_captures() {
    for (input, result) in [
        (r"{(\x. x) (u :: x :: [])}", "{u (x1) x1 (x :: [])}"),
        ("{{f (a :: (x) g (x :: []))} (x :: [])}", "{f (a :: (x1) g (x1 :: x :: []))}"),
        (r"(\x. \y. x) y", r"\y1. y"),
        (r"(/\X. /\Y. f X) Y", r"/\Y1. f Y"),
    ] {
        assert_eq!(json_of(&["redexes"], input)["redexes"][0]["result"], result);
    }
}

#[test]
fn reduce_has_four_outcomes() {
    let runs: [(&[&str], &str, &str, i32); 6] = [
        (&[], THREE_BRACES, "normal", 0),
        (&["--max-steps", "2"], THREE_BRACES, "normal", 0),
        (&["--max-steps", "1"], THREE_BRACES, "limit", 1),
        (&["--at", "0"], THREE_BRACES, "stopped", 0),
        (&[], OMEGA, "cycle", 1),
        (&["--max-steps", "50"], r"(\x. x x x) (\x. x x x)", "limit", 1),
    ];
    for (options, input, outcome, code) in runs {
        let output = run(&[&["reduce", "--json", "-e", input], options].concat());
        assert_eq!((text(&output.json()["outcome"]), output.code), (outcome, code), "{options:?}");
        if let ["--max-steps", steps] = options {
            assert_eq!(output.json()["steps"].to_string(), *steps);
        }
    }
}

#[test]
fn a_strategy_chooses_the_redex() {
    let erasing = format!(r"(\x. y) ({OMEGA})");
    assert_eq!(json_of(&["reduce"], &erasing)["result"], "y");
    assert_eq!(json_of(&["reduce", "--strategy", "innermost"], &erasing)["outcome"], "cycle");
    let paths = |seed: u8| {
        let args = ["reduce", "--trace", "--strategy", "random", "--seed", &seed.to_string()];
        column(&json_of(&args, THREE_BRACES)["trace"], "path").to_string()
    };
    let seen: std::collections::BTreeSet<String> = (0..10).map(paths).collect();
    assert_eq!(seen.len(), 2, "either π-step can come first");
    assert_eq!(paths(7), paths(7));
}

#[test]
fn at_takes_just_the_steps_named() {
    let answer = json_of(&["reduce", "--trace", "--at", "0.0.0", "--at", "0"], THREE_BRACES);
    let expected = json!([
        {"rule": "pi", "path": [0, 0, 0], "result": "{{h (p :: q :: [])} (r :: [])}", "units": 11},
        {"rule": "pi", "path": [0], "result": "{h (p :: q :: r :: [])}", "units": 8},
    ]);
    assert_eq!((&answer["trace"], text(&answer["outcome"])), (&expected, "normal"));
}

#[test]
fn a_trace_has_no_units_without_an_image() {
    for input in [r"(/\X. y) A", r"mu a. <\x. mu b. <x | a> | y :: a>"] {
        assert_eq!(json_of(&["reduce", "--trace"], input)["trace"][0]["units"], Value::Null);
    }
}

#[test]
fn rules_give_the_pi_and_mu_normal_forms() {
    let input = r"{{(\x. x) (a :: [])} (b :: (y) y [])}";
    for (rules, result) in [
        ("pi", r"{(\x. x) (a :: b :: (y) y [])}"),
        ("mu", r"{{(\x. x) (a :: [])} (b :: [])}"),
        ("pi,mu", r"{(\x. x) (a :: b :: [])}"),
    ] {
        let answer = json_of(&["reduce", "--rules", rules], input);
        assert_eq!((text(&answer["outcome"]), text(&answer["result"])), ("normal", result));
    }
}

#[test]
fn the_lazy_pi_stops_at_the_first_selection() {
    let input = "f(a, x. g(x, y. y))(b, z. z)";
    assert_eq!(json_of(&["redexes"], input)["redexes"][0]["result"], "f(a, x. g(x, y. y(b, z. z)))");
    assert_eq!(json_of(&["redexes", "--lazy-pi"], input)["redexes"][0]["result"], "f(a, x. g(x, y. y)(b, z. z))");
    assert_eq!(json_of(&["reduce", "--lazy-pi"], input)["steps"], 2);
    assert_eq!(json_of(&["simulate", "--lazy-pi"], input)["redexes"][0]["verdict"], "strict");
}

#[test]
fn each_annotated_result_passes_check() {
    let input = r"calculus 2jmse; {(\i : forall X. X -> X. {i ((forall X. X -> X) :: i :: [])}) ((/\X. \x. x) :: [])}";
    let (plain, annotated) =
        (json_of(&["reduce", "--trace"], input), json_of(&["reduce", "--trace", "--annotated"], input));
    assert!(list(&annotated["trace"]).len() > 5);
    for (plain, annotated) in list(&plain["trace"]).iter().zip(list(&annotated["trace"])) {
        assert_same("2jmse", &plain["result"], &annotated["result"]);
        assert_eq!(json_of(&["check", "-c", "2jmse"], text(&annotated["result"]))["type"], "forall X. X -> X");
    }
}

#[test]
fn names_are_for_people_and_json_stays_in_full() {
    let file = "tests/cases/lecture/arithmetic.cut";
    let named = run(&["reduce", "--trace", "--names", file]).out;
    assert!(named.contains("{add [two, two]}") && named.contains("result    ⌜4⌝") && !named.contains("::"), "{named}");
    assert!(run(&["check", "--names", file]).out.contains("type      Nat"));
    assert!(run(&["translate", "--names", file]).out.contains("⟦two⟧"));
    assert!(!run(&["reduce", file]).out.contains("two"));
    assert_eq!(run(&["reduce", "--json", "--names", file]).out, run(&["reduce", "--json", file]).out);
}

#[test]
fn a_numeral_reads_back_in_every_calculus() {
    for calculus in
        ["lambda", "j", "jm", "jms", "jmse", "lmmt", "lambda2", "2jmse", "lambdaw", "wjmse", "lambdah", "hjmse"]
    {
        for numeral in ["⌜0⌝", "⌜3⌝"] {
            let page = run(&["check", "--names", "-c", calculus, "-e", numeral]);
            assert!(page.code == 0 && page.out.lines().next().unwrap().ends_with(numeral), "{}{}", page.out, page.err);
        }
        assert_eq!(crate::support::term(calculus, "'3"), crate::support::term(calculus, "⌜3⌝"));
    }
    assert!(run(&["check", "-e", "'99999999999"]).err.contains("limit"));
}
