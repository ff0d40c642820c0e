//! The built-ins with ∧, ∨ and ⊥, λμ, and translations to other calculi than λ.

use crate::bad_input::assert_refused;
use crate::support::{column, json_of, list, run, text};
use crate::theories::theory;
use serde_json::{Value, json};

fn on_sample(name: &str, args: &[&str]) -> Vec<Value> {
    run(&[args, &["--json", &format!("samples/{name}.cut")]].concat()).lines()
}

#[test]
fn a_text_that_no_older_calculus_reads_is_detected_in_these() {
    for (term, calculus) in [
        (r"\p. <snd p, fst p>", "lambda-sums"),
        ("case s of inl x -> x | inr y -> y", "lambda-sums"),
        (r"\x : A & B. x", "lambda-sums"),
        ("{<a, b> [snd]}", "jmse-sums"),
        ("mu a. [a] x", "lambda-mu"),
        (r"\x. inl (fst x)", "lambda"),
        ("{p [fst]}", "jmse"),
    ] {
        assert_eq!(json_of(&["check"], term)["calculus"], calculus, "{term}");
    }
    assert_eq!(json_of(&["check"], r"\p. <snd p, fst p>")["type"], "A & B -> B & A");
    assert_refused(&["check", "-e", "fst <a, b> %"], &["`%` cannot stand here"]);
}

#[test]
fn garbage_keeps_the_steps_that_cps_loses() {
    let verdicts = |name, with| column(&on_sample(name, &["simulate", "--with", with])[0]["redexes"], "verdict");
    assert_eq!(verdicts("commuting-conversion", "cps"), json!(["collapsed"]));
    assert_eq!(verdicts("commuting-conversion", "cgps"), json!(["strict"]));
    assert_eq!(verdicts("vacuous-mu", "cps"), json!(["collapsed", "collapsed"]));
    assert_eq!(verdicts("vacuous-mu", "cgps"), json!(["strict", "strict"]));
    assert!(!run(&["reduce", "--trace", "samples/vacuous-mu.cut"]).out.contains("unit"));
    assert!(run(&["simulate", "samples/vacuous-mu.cut"]).out.contains("dropped from the garbage"));
}

#[test]
fn the_samples_end_as_their_comments_say() {
    let result = |name| on_sample(name, &["reduce"])[0]["result"].clone();
    assert_eq!(result("distributivity"), "inl <a, b>");
    assert_eq!(result("de-morgan"), r"\d. case(d, x. n (inl x), y. n (inr y))");
    assert_eq!(result("peirce-mu"), "v");
}

#[test]
fn verify_finds_a_beta_step_that_cps_loses_in_lambda_mu() {
    let found = run(&["verify", "simulation", "-c", "lambda-mu", "--with", "cps", "--rules", "beta", "--json"]).json();
    assert_eq!((&found["holds"], &found["counterexample"]["rule"]), (&json!(false), &json!("beta")));
}

#[test]
fn a_free_covariable_has_its_garbage_and_its_continuation_in_the_image() {
    let image = json_of(&["translate"], "mu a. [b] x");
    assert_eq!((&image["context"]["g_b"], &image["context"]["k_b"]), (&json!("Bot -> Bot"), &json!("A -> Bot")));
    let file = run(&["translate", "--as-file", "-e", "mu a. [b] x"]).out;
    assert_eq!(json_of(&["check"], &file)["verdict"], "typed");
}

#[test]
fn natural_deduction_converts_to_the_sequent_calculus_with_its_type() {
    for term in run(&["enumerate", "-c", "lambda-sums", "--size", "12", "--random", "40"]).out.lines() {
        let converted = json_of(&["convert", "-c", "lambda-sums", "--to", "jmse-sums"], term);
        let ty = |calculus, term| json_of(&["check", "-c", calculus], term)["type"].clone();
        assert_eq!(ty("jmse-sums", text(&converted["result"])), ty("lambda-sums", term), "{term}");
    }
}

#[test]
fn a_witness_in_another_target_names_its_rules() {
    let args = ["simulate", "--with", "embed-e", "-c", "jms"];
    let witness = &json_of(&args, r"(\x. x) (a :: (y) y)")["redexes"][0];
    assert_eq!((&witness["verdict"], &list(&witness["steps"])[0]["rule"]), (&json!("strict"), &json!("beta")));
    assert_refused(&["translate", "--bound", "--with", "embed-j", "-e", "x"], &["the bound counts β-steps"]);
    assert_eq!(json_of(&["translate", "--with", "mu-normal"], "{f (x) x [a]}")["image"], "{f (a :: [])}");
}

#[test]
fn a_faulty_translation_to_another_calculus_is_refused() {
    for (clauses, message) in [
        ("[[t u]] = [[t]] ([[u]] :: [])\nhomomorphic [[t]]", "the form `cut` where jmse takes a term"),
        ("homomorphic [[t]]", "no clause matches"),
        ("[[t]] = s([[t]])", "can pass garbage"),
        ("homomorphic pass", "write `homomorphic [[t]]`"),
    ] {
        let file = theory(&format!("translation own from lambda to jmse\n{clauses}"));
        assert_refused(&["reduce", "--load", &file.path, "-e", "x"], &[message]);
    }
}

#[test]
fn a_stored_theory_keeps_its_ids_and_what_it_covers() {
    let stored = "calculus lambda-mu extends lmmt\ntranslation dagger extends cgps\nfrom jmse\n({c} : G, K) = case(c, G, K)\ncase(c, G, K) = (c : G, K)";
    let file = theory(stored);
    assert_eq!(json_of(&["reduce", "--load", &file.path, "-c", "lambda-mu"], "mu a. <x | a>")["result"], "x");
    assert_eq!(json_of(&["translate", "--load", &file.path, "--with", "dagger"], "{y []}")["units"], 1);
}
