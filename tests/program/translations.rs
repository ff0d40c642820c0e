//! What scripts rely on in `convert`, `translate` and `simulate`.

use crate::support::{assert_same, column, json_of, list, run, text};
use serde_json::{Value, json};

const COPYING: &str = "{{f (a :: [])} (x) g (x :: x :: x :: [])}";

#[test]
fn convert_goes_up_the_spectrum_and_down_to_jm() {
    let spectrum = [
        ("lambda", "f a"),
        ("j", "f(a, x. x)"),
        ("jm", "f(a, (x) x)"),
        ("jms", "f (a :: (x) x)"),
        ("jmse", "{f (a :: (x) x [])}"),
        ("lmmt", "mu *. <f | a :: mu~ x. <x | *>>"),
    ];
    for (to, expected) in spectrum {
        assert_eq!(json_of(&["convert", "--to", to], "f a")["result"], expected);
    }
    for (to, expected) in [("jmse", "{f (a :: [])}"), ("jms", "f (a :: (x) x)"), ("jm", "f(a, (x) x)")] {
        assert_eq!(json_of(&["convert", "--to", to], "mu b. <f | a :: b>")["result"], expected);
    }
}

#[test]
fn a_term_outside_the_fragment_is_a_no_that_names_the_co_variable() {
    for command in [&["convert", "--to", "jmse"][..], &["translate"], &["simulate"]] {
        let output = run(&[command, &["--json", "-e", "mu out. <mu b. <x | out> | out>"]].concat());
        assert_eq!((output.code, &output.json()["error"]["covariable"]), (1, &json!("out")));
        assert!(output.err.contains("`out`"));
    }
}

#[test]
fn translate_writes_the_successor_out() {
    let images = [
        (&[][..], r"\g. \k. y ((\x. x) g) k", "(Bot -> Bot) -> (A -> Bot) -> Bot", 1),
        (&["--garbage", "unit"], r"\g. \k. y ((\x. (\d. x) (\z. z)) g) k", "(Bot -> Bot) -> (A -> Bot) -> Bot", 1),
        (&["--with", "cgps-lean"], r"\g. \k. y g k", "(Bot -> Bot) -> (A -> Bot) -> Bot", 0),
        (&["--with", "cps"], r"\k. y k", "(A -> Bot) -> Bot", 0),
    ];
    for (options, image, ty, units) in images {
        let answer = json_of(&[&["translate"], options].concat(), "y");
        assert_eq!((text(&answer["image"]), text(&answer["type"]), &answer["units"]), (image, ty, &json!(units)));
        assert_eq!((text(&answer["target"]), &answer["context"]), ("lambda", &json!({"y": ty})));
    }
}

#[test]
fn the_names_of_a_translation_do_not_capture_the_user_s() {
    let image = json_of(&["translate", "--with", "cps"], "{k (m :: w :: [])}");
    let expected = r"\k1. k (\m1. m1 (\w1. w1 (\m. m (\w. w k1) (\k. w k))) (\k. m k))";
    assert_eq!(image["image"], expected);
}

#[test]
fn an_untypable_term_has_an_image_but_no_type() {
    let output = run(&["translate", "--json", "-e", r"\x. x x"]);
    assert_eq!((output.code, output.json()["image"].is_string(), output.json().get("type")), (0, true, None));
}

#[test]
fn an_annotated_image_passes_check_in_its_target() {
    for (calculus, target) in [("2jmse", "lambda2"), ("wjmse", "lambdaw"), ("hjmse", "lambdah")] {
        let input = r"assume i : forall X. X -> X; {i ((forall X. X -> X) :: i :: [])}";
        let answer = json_of(&["translate", "--annotated", "-c", calculus], input);
        assert_eq!(answer["target"], target);
        let checked = json_of(&["check", "-c", target], text(&answer["image"]));
        assert_eq!((&checked["type"], &checked["context"]), (&answer["type"], &answer["context"]));
    }
}

/// One field of `translate` for a term and for each reduct on the way to its normal form.
fn along_the_reduction(input: &str, field: &str) -> Value {
    let reducts = column(&json_of(&["reduce", "--trace"], input)["trace"], "result");
    let terms = [input].into_iter().chain(list(&reducts).iter().map(text));
    terms.map(|term| json_of(&["translate", "--bound", "-c", "jmse"], term)[field].clone()).collect()
}

#[test]
fn the_count_may_fall_stay_or_rise() {
    for (input, units) in [
        ("{y []}", json!([2, 1])),
        ("{{f (a :: [])} (b :: [])}", json!([8, 6])),
        (r"{{(\x. x) (f :: [])} (a :: [])}", json!([8, 6, 5, 4])),
        (COPYING, json!([12, 17])),
    ] {
        assert_eq!(along_the_reduction(input, "units"), units);
    }
    let level = &json_of(&["simulate"], "{{x (m :: [])} (x) x []}")["redexes"];
    assert_eq!((column(level, "rule"), column(level, "units")), (json!(["sigma", "mu"]), json!([[6, 6], [6, 6]])));
    let rising = &json_of(&["simulate"], COPYING)["redexes"][0];
    assert_eq!(rising["ledger"], json!({"copied": 11, "dropped": 0, "spent": 6}));
}

#[test]
fn the_bound_falls_even_where_the_count_rises() {
    assert_eq!(along_the_reduction(r"{{(\x. x) (f :: [])} (a :: [])}", "bound"), json!([17, 15, 8, 4]));
    assert_eq!(along_the_reduction(COPYING, "bound"), json!([30, 17]));
}

#[test]
fn a_witness_has_the_steps_of_the_proof() {
    let witnesses = [
        ("{y []}", "root", "garbage"),
        ("{{f (a :: [])} (b :: [])}", "0", "garbage garbage"),
        (r"{(\x. x) (a :: (y) f [])}", "0", "drop admin key"),
        (r"{(\x. x) (a :: [])}", "0", "drop admin key admin admin admin"),
        (r"{(/\X. x) (A :: [])}", "0", "drop admin key admin admin admin"),
        ("{a (x) x []}", "0", "key admin admin garbage"),
        ("{f (a :: (x) x [])}", "0.1.1", "garbage"),
        ("{a (x) x []}", "0.1", "garbage admin admin admin"),
        (r"{f (((\X. X) A) :: [])}", "0.1.0", "key"),
    ];
    for (input, path, expected) in witnesses {
        let calculus = if input.contains('X') { "wjmse" } else { "jmse" };
        let answer = json_of(&["simulate", "-c", calculus, "--at", path], input);
        let [redex] = list(&answer["redexes"]) else { panic!("--at names one redex") };
        let kinds = column(&redex["steps"], "kind");
        assert_eq!(list(&kinds).iter().map(text).collect::<Vec<_>>().join(" "), expected, "{input} at {path}");
    }
    let doubled = json_of(&["simulate", "--garbage", "unit"], "{y []}");
    assert_eq!(column(&doubled["redexes"][0]["steps"], "kind"), json!(["garbage", "garbage"]));
}

#[test]
fn a_witness_replays_with_reduce() {
    let step = &json_of(&["simulate"], COPYING)["redexes"][0];
    let paths: Vec<String> = list(&step["steps"]).iter().map(|step| format!("--at={}", step["path"])).collect();
    let args: Vec<&str> = ["reduce", "-c", "lambda"].into_iter().chain(paths.iter().map(String::as_str)).collect();
    let replayed = json_of(&args, text(&json_of(&["translate"], COPYING)["image"]));
    let reduct = json_of(&["translate"], text(&json_of(&["reduce"], COPYING)["result"]));
    assert_same("lambda", &replayed["result"], &reduct["image"]);
}

#[test]
fn only_a_step_that_is_not_followed_is_a_no() {
    let beta = r"{(\x. y) (y :: [])}";
    for (translation, input, verdict, code) in [
        ("cgps", beta, "strict", 0),
        ("cps", "{y []}", "collapsed", 0),
        ("cps-simple", beta, "fails", 1),
        ("cps-simple", r"(\x. y) (y :: (z) z)", "fails", 1),
        ("cps-simple", r"(\x. y)(y, (z) z)", "strict", 0),
        ("cps-swapped", beta, "fails", 1),
        ("cgps-simple", beta, "fails", 1),
        // The step changes nothing, and its image still moves.
        ("cgps-lean", r"\y. (\x. x x) (\x. x x)", "strict", 0),
    ] {
        let output = run(&["simulate", "--json", "--with", translation, "-e", input]);
        assert_eq!(
            (text(&output.json()["redexes"][0]["verdict"]), output.code),
            (verdict, code),
            "{translation}: {input}"
        );
    }
}
