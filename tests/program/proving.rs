//! `prove`, goals in `check`, `enumerate --type`, and goals on a sheet.

use crate::support::{json_of, list, program, run, run_on, text};
use serde_json::{Value, json};

fn proved(args: &[&str]) -> Value {
    run(&[&["prove", "--json"], args].concat()).json()
}

#[track_caller]
fn assert_checks(calculus: &str, declarations: &str, goal: &str, answer: &Value) {
    let exercise = format!("calculus {calculus}\n{declarations}prove p : {goal} = {}\n", text(&answer["term"]));
    let output = run_on(&["check", "--json", "-"], exercise);
    assert_eq!((text(&output.json()["verdict"]), output.code), ("typed", 0));
    assert!(output.json().get("goals").is_none());
}

#[test]
fn each_goal_of_the_cases_has_its_verdict() {
    let cases: Vec<Value> = include_str!("../cases/goals.jsonl").lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(cases.len(), 108);
    for case in cases {
        let (calculus, goal) = (text(&case["calculus"]), text(&case["goal"]));
        let output = run(&["prove", "--json", "-c", calculus, "--goal", goal]);
        let answer = output.json();
        assert_eq!(
            (&answer["verdict"], output.code),
            (&case["verdict"], i32::from(case["verdict"] != "proved")),
            "{case}"
        );
        match text(&answer["verdict"]) {
            "proved" => assert_checks(calculus, "", goal, &answer),
            _ => assert!(!list(&answer["model"]).is_empty()),
        }
    }
}

#[test]
fn a_model_has_its_worlds_and_a_file_its_assumptions() {
    let model = &proved(&["--goal", "((A -> B) -> A) -> A"])["model"];
    assert_eq!(*model, json!([{"atoms": [], "above": [1]}, {"atoms": ["A"], "above": []}]));
    let file = "prove early : B = ?\nassume f : A -> B\nassume a : A\nprove late : B = ?\nprove done : A = a\n";
    let output = run(&["prove", "--json", "-e", file]);
    let verdicts: Vec<Value> =
        output.lines().iter().map(|line| json!([line["name"], line["verdict"], line["term"]])).collect();
    assert_eq!((json!(verdicts), output.code), (json!([["early", "refuted", null], ["late", "proved", "f a"]]), 1));
    assert_eq!(proved(&["-c", "lambda", "--goal", "f : A -> B, A |- B"])["term"], "f h1");
}

#[test]
fn any_other_calculus_proves_or_says_unknown() {
    let second_order = proved(&["-c", "2jmse", "--goal", "(forall X. X) -> forall Y. Y -> Y"]);
    assert_checks("2jmse", "", "(forall X. X) -> forall Y. Y -> Y", &second_order);
    assert_eq!(proved(&["-c", "lambda2", "--goal", "(forall X. X) -> A"])["verdict"], "proved");
    assert_eq!(proved(&["-c", "lambda2", "--goal", "A"])["verdict"], "unknown");
    let folder = tempfile::tempdir().unwrap();
    let theory = folder.path().join("unit.theory");
    let lines =
        "calculus unit extends lambda\nform one: A ::= One\nform star: t ::= star\ntyping OneI: |- star : One\n";
    std::fs::write(&theory, lines).unwrap();
    assert_eq!(
        proved(&["--load", theory.to_str().unwrap(), "-c", "unit", "--goal", "(One -> A) -> A"])["term"],
        r"\f. f star"
    );
}

/// `type En = E(n-1) ↔ An`, which doubles at each level.
fn equivalences(name: &str, atoms: impl Iterator<Item = usize>) -> String {
    let mut atoms = atoms.map(|number| format!("A{number}"));
    let first = format!("type {name}0 = {}\n", atoms.next().unwrap());
    let line = |(level, atom): (usize, String)| {
        format!("type {name}{} = ({name}{level} -> {atom}) & ({atom} -> {name}{level})\n", level + 1)
    };
    first + &atoms.enumerate().map(line).collect::<String>()
}

#[test]
fn a_formula_that_doubles_at_each_level_is_not_written_out() {
    let types = equivalences("E", 0..19);
    let output =
        run(&["prove", "-e", &format!("calculus lambda-sums\n{types}prove p : E18 -> E18 = ?\nprove q : E18 = ?")]);
    assert!(
        output.out.contains("proved") && output.out.contains("refuted") && output.out.len() < 2000,
        "{}",
        output.err
    );
    let refused =
        run(&["prove", "-e", &format!("calculus lambda-sums\n{}prove p : E59 = ?", equivalences("E", 0..60))]);
    assert!(refused.code == 2 && refused.err.contains("past the size limit"), "{}", refused.err);
}

fn pigeons(holes: usize) -> String {
    let somewhere = |pigeon| Vec::from_iter((0..holes).map(|hole| format!("P{pigeon}H{hole}"))).join(" + ");
    let pairs =
        (0..holes).flat_map(|hole| (0..=holes).flat_map(move |one| (0..one).map(move |other| (hole, one, other))));
    let shared = Vec::from_iter(pairs.map(|(hole, one, other)| format!("P{one}H{hole} & P{other}H{hole}"))).join(" + ");
    (0..=holes).map(|pigeon| format!("{} -> ", somewhere(pigeon))).collect::<String>() + &shared
}

#[test]
fn a_proof_whose_normal_form_is_too_large_keeps_its_lemmas() {
    let goal = pigeons(6);
    assert_checks("lambda-sums", "", &goal, &proved(&["-c", "lambda-sums", "--goal", &goal]));
}

#[cfg(unix)]
#[test]
fn a_search_that_is_stopped_says_unknown() {
    use std::io::{BufRead, BufReader};
    let file = format!("calculus lambda-sums\nprove quick : A -> A = ?\nprove slow : {} = ?", pigeons(13));
    let args = ["prove", "--json", "--fuel", "100", "-e", &file];
    let mut child = program().args(args).stdout(std::process::Stdio::piped()).spawn().unwrap();
    let mut lines =
        BufReader::new(child.stdout.take().unwrap()).lines().map(|line| line.unwrap().parse::<Value>().unwrap());
    assert_eq!(lines.next().unwrap()["verdict"], "proved");
    assert!(std::process::Command::new("kill").args(["-INT", &child.id().to_string()]).status().unwrap().success());
    assert_eq!(lines.next().unwrap()["verdict"], "unknown");
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn check_lists_the_goals_and_other_commands_pass_over_an_open_exercise() {
    let file = "assume h : C\nprove p : (A -> B) -> A -> B = \\f x. {f (? :: ?)}\nprove q : A = ?\n";
    let lines = run(&["check", "--json", "-e", file]).lines();
    let context = json!({"h": "C", "f": "A -> B", "x": "A"});
    assert_eq!(
        list(&lines[0]["goals"])[0],
        json!({"path": [0, 0, 0, 1, 0], "sort": "term", "context": context, "input": null, "type": "A"})
    );
    assert_eq!((&lines[0]["goals"][1]["input"], &lines[1]["goals"][0]["type"]), (&json!("B"), &json!("A")));
    assert_eq!(json_of(&["reduce"], "prove q : A = ?\n(\\x. x) ?")["result"], "?");
    assert!(run(&["translate", "-e", r"\x. ?"]).err.contains("has a goal"));
    assert!(run(&["check", "-e", "(A -> B) -> A"]).err.contains("`cutstep --goal FORMULA`"));
}

#[test]
fn bad_goals_get_an_error() {
    for (goal, error) in [
        ("", "write the formula"),
        ("A ->", "must come after"),
        ("A & B -> (B", "is never closed"),
        ("A & (B | C) -> A", "a `|` can stand only"),
        ("A |-", "write the formula"),
        ("A; x", "error"),
        ("?", "cannot stand for a type"),
    ] {
        let output = run(&["prove", "--goal", goal]);
        assert!(output.code == 2 && output.err.contains(error), "{goal}: {}", output.err);
    }
    assert!(run(&["prove", "-e", "x"]).err.contains("has no goal"));
}

#[test]
fn enumerate_lists_the_proofs_of_a_formula() {
    let proofs =
        |more: &[&str]| run(&[&["enumerate", "-c", "lambda", "--type", "(A -> A) -> A -> A"], more].concat()).out;
    assert!(proofs(&["--normal"]).starts_with("\\f. f\n\\f. \\x. x\n\\f. \\x. f x\n"));
    assert_eq!(proofs(&["--normal", "--size", "7"]), "\\f. \\x. f (f x)\n");
    assert_eq!([proofs(&["--size", "5", "--count"]), proofs(&["--size", "5", "--count", "--normal"])], ["4\n", "1\n"]);
}

#[test]
fn a_sheet_may_have_drawn_goals_and_one_without_a_proof_is_warned_of() {
    let folder = tempfile::tempdir().unwrap();
    let [sheet, solutions] = ["sheet.cut", "solutions.cut"].map(|name| folder.path().join(name).display().to_string());
    assert_eq!(run(&["worksheet", "-c", "jmse-sums", "--goals", "3", "-o", &sheet, "--solutions", &solutions]).code, 0);
    let marked = run(&["grade", "--csv", "--against", &sheet, &solutions]);
    assert_eq!((marked.out.matches(",ok,").count(), marked.err.as_str()), (3, ""));
    std::fs::write(&sheet, "prove fine : A -> A = ?\nprove peirce : ((A -> B) -> A) -> A = ?\n").unwrap();
    let answers = "prove fine : A -> A = \\x. ?\nprove peirce : ((A -> B) -> A) -> A = ? ?\n";
    let marked = run(&["grade", "--csv", "--against", &sheet, "-e", answers]);
    assert_eq!(marked.out.matches(",unfinished,").count(), 2, "{}", marked.out);
    assert!(marked.err.contains("`peirce` has no proof in minimal logic") && !marked.err.contains("`fine`"));
    let cheat = run(&["grade", "--csv", "-e", "def f : A -> B = ?\ndef f = \\x. ?\nprove p : A -> B = f"]);
    assert!(cheat.code != 0 && !cheat.out.contains(",ok,"));
}
