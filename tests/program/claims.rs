//! Claims in theory files, and verdicts on what a loaded theory gives.

use crate::support::{Output, run, text};
use serde_json::{Value, json};

const CLAIMS: &str = "tests/theories/claims.theory";

fn loading(theory: &str, args: &[&str]) -> Output {
    let file = tempfile::Builder::new().suffix(".theory").tempfile().unwrap();
    std::fs::write(file.path(), theory).unwrap();
    run(&[args, &["--load", file.path().to_str().unwrap()]].concat())
}

fn rows(output: &Output) -> Vec<Value> {
    assert!(output.code < 2, "{}", output.err);
    output.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The row of one claim about a calculus or a translation.
fn tried(about: &str, claim: &str) -> Value {
    rows(&loading(&format!("about {about}\nclaim c: {claim}"), &["verify", "c", "--size", "8", "--json"])).remove(0)
}

#[test]
fn each_claim_of_the_file_comes_out_as_its_name_says() {
    let rows = rows(&run(&["verify", "--theory", CLAIMS, "--json"]));
    assert!(rows.len() > 15 && rows.iter().any(|row| row["property"] == "simulation" && row["with"] == "my-tlca"));
    for row in &rows[..15] {
        let is_wrong = text(&row["property"]).starts_with("wrong-");
        assert_eq!(row["holds"], !is_wrong, "{row}");
        assert_eq!(row["counterexample"]["letters"]["u"].is_string(), is_wrong, "{row}");
    }
}

#[test]
fn a_counterexample_is_a_smallest_one_with_its_letters_and_its_evidence() {
    let row = rows(&run(&["verify", "wrong-strict", "--load", CLAIMS, "--json"])).remove(0);
    let found = &row["counterexample"];
    assert_eq!(found["letters"], json!({"t": "{f []}", "u": "f"}));
    assert_eq!(found["evidence"], json!({"[[t]]": r"\k. f k", "[[u]]": r"\k. f k"}));
    assert!(found["rule"] == "epsilon" && text(&found["command"]).ends_with("--with cps -e '{f []}'"), "{found}");
}

#[test]
fn each_kind_of_statement_can_hold_and_can_fail() {
    for (about, holding, failing) in [
        ("lambda", r"(\x. t) u =beta> [u/x]t", r"(\x. t) u =beta> t"),
        ("lambda", "x not in t => [u/x]t = t", "[u/x]t = t"),
        ("lambda", r"x not in \x. t", "x not in t x"),
        ("lambda", "t =+> u => t =*> u", "t =*> u => t =+> u"),
        ("lambda", "t =1> u => u joins t", "t joins u"),
        ("lambda", "t is closed ; t =1> u => u is closed", "u is closed => u is normal"),
        ("lambda", "|- t : A -> B ; |- u : A => |- t u : B", "|- t : A -> B ; |- u : A => |- t u : A"),
        ("lambda", "size(t) <= size(t u)", "size(t) = 1"),
        ("jmse", "t is not V => t = t", "t is not V"),
        ("jmse", "l @ [] = l", "l @ l' = l' @ l"),
        ("cgps", "t =1> u ; |- t : A => bound(u) < bound(t)", "units(t) <= 2"),
        ("cgps", "[[t]] =1> u => [[t]] =+> u", "[[t]] = cps[[t]]"),
    ] {
        assert_eq!(tried(about, holding)["holds"], true, "{holding}");
        assert_eq!(tried(about, failing)["holds"], false, "{failing}");
    }
}

#[test]
fn the_lemma_holds_of_cgps_and_can_be_put_to_another_translation() {
    let harmless = "translation mine extends cgps\n(x : G, K) = x s(s(G)) K";
    let row = rows(&loading(harmless, &["verify", "lemma", "--with", "mine", "--size", "9", "--json"])).remove(0);
    assert_eq!((&row["holds"], &row["unmet"]), (&json!(true), &json!([])), "{row}");
    let wasteful = "translation mine extends cgps\n(x : G, K) = x s(\\z. z) K";
    let row = rows(&loading(wasteful, &["verify", "lemma", "--with", "mine", "--json"])).remove(0);
    assert!(row["counterexample"]["reason"].as_str().unwrap().starts_with("item-1 fails"), "{row}");
    let paper = "src/theories/paper.theory";
    let row = rows(&loading(wasteful, &["verify", "item-4", "--load", paper, "--with", "mine", "--json"])).remove(0);
    assert_eq!(row["counterexample"]["letters"], json!({"t": "f"}), "{row}");
}

#[test]
fn a_claim_that_does_not_read_is_refused_with_its_cause() {
    for (theory, cause) in [
        ("about nothing\nclaim c: t = t", "no calculus and no translation"),
        ("about jmse\nrule r: {t []} => t", "only `claim` lines"),
        ("about jmse\nclaim c: t", "this is no statement"),
        ("about jmse\nclaim c: t =zeta> u", "no rule `zeta`"),
        ("about jmse\nclaim c: t = u ; u = t", "only between premises"),
        ("about jmse\nclaim c: t = l", "is a co-term"),
        ("about jmse\nclaim c: t is W", "no such class"),
        ("about jmse\nclaim c: size() < 2", "is missing"),
        ("about jmse\nclaim c: t = t\nclaim c: u = u", "already"),
        ("about cgps\nclaim c: [[t]] = t", "translate it"),
        ("about cgps\nclaim c: [[t]] = cpz[[t]]", "cpz"),
        ("about cgps\nclaim c: [[[[t]]]] = [[t]]", "of the source must come here"),
    ] {
        let output = loading(theory, &["verify", "c"]);
        assert!(output.code == 2 && output.err.contains(cause), "{theory}: {}", output.err);
    }
}

#[test]
fn no_claim_that_has_lost_one_of_its_words_makes_it_panic() {
    let claims = [include_str!("../theories/claims.theory"), include_str!("../../src/theories/paper.theory")].concat();
    for line in claims.lines().filter(|line| line.starts_with("claim")).step_by(6) {
        let words: Vec<&str> = line.split_whitespace().collect();
        for lost in 2..words.len() {
            let claim = [&words[2..lost], &words[lost + 1..]].concat().join(" ");
            let output = loading(&format!("about cgps\nclaim c: {claim}"), &["verify", "c", "--size", "3"]);
            assert!(output.code <= 2 && !output.err.contains("panicked"), "{claim}: {}", output.err);
        }
    }
}

#[test]
fn termination_asks_only_whether_the_term_stops() {
    assert_eq!(
        rows(&run(&["verify", "termination", "-c", "jmse", "--with", "cps", "--size", "9", "--json"]))[0]["holds"],
        true
    );
    let verdict = |rule: &str| {
        let theory =
            format!("calculus c extends lambda\nform box: t ::= box t\ntyping Box: |- t : A => |- box t : A\n{rule}");
        rows(&loading(&theory, &["verify", "termination", "-c", "c", "--json"])).remove(0)
    };
    let regrowing = verdict("rule more: box t => box (box t)");
    assert!(
        regrowing["holds"] == false && regrowing["counterexample"]["evidence"]["reduct"].is_string(),
        "{regrowing}"
    );
    let running = verdict(
        r"without beta
rule more: box t => box ((\x. x) t)",
    );
    assert!(running["holds"].is_null() && text(&running["undecided_term"]).contains("box"), "{running}");
}

#[test]
fn a_counterexample_of_a_property_has_the_clash_or_the_two_reducts() {
    let row = rows(&run(&["verify", "local-confluence", "-c", "lmmt-free", "--json"])).remove(0);
    let evidence = &row["counterexample"]["evidence"];
    assert!(evidence["reduct"].is_string() && evidence["v"].is_string() && evidence["reduct"] != evidence["v"]);
    let row = rows(&loading(BREAKING, &["verify", "subject-reduction", "-c", "c", "--json"])).remove(0);
    assert!(text(&row["counterexample"]["reason"]).ends_with("`y` has type `A → B`, but `B` is needed"), "{row}");
}

#[test]
fn a_rule_that_substitution_can_disable_is_a_critical_pair() {
    let theory = "calculus c extends lambda\nclass V ::= x | \\x. t\nrule eta: \\x. V x => V if x not in V";
    let output = loading(theory, &["critical-pairs", "-c", "c", "--json"]);
    let last = rows(&output).pop().unwrap();
    assert!(output.code == 1 && last["by_substitution"] == true && last["inner"] == "eta" && last["joins"] == false);
}

const BREAKING: &str = "calculus c extends lambda\nrule first: t u => t";

#[test]
fn a_type_that_a_loaded_theory_gives_is_checked_before_it_is_stated() {
    let swapped = "translation mine extends cgps\n(x : G, K) = x K s(G)";
    let output = loading(swapped, &["translate", "--with", "mine", "-e", "y", "--json"]);
    assert!(rows(&output)[0]["type"].is_null() && output.err.contains("lacks the type"), "{}", output.out);
    let output = loading(BREAKING, &["reduce", "-c", "c", "--annotated", "-e", "(f a : B)", "--json"]);
    assert!(rows(&output)[0]["result"] == "f" && output.err.contains("lost the term's type"), "{}", output.out);
}
