//! Theory files, through each command.

use crate::cases::{cases, on};
use crate::support::{assert_same, column, json_of, list, run, run_on, text};
use serde_json::{Value, json};
use std::fs;

pub struct Theory {
    folder: tempfile::TempDir,
    pub path: String,
}

pub fn theory(text: &str) -> Theory {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.theory").to_str().unwrap().to_owned();
    fs::write(&path, text).unwrap();
    Theory { folder, path }
}

#[test]
fn the_expected_values() {
    for case in cases("theories") {
        let file = format!("tests/theories/{}", text(&case["load"]));
        let (got, field) = match case["with"].as_str() {
            None => (on(&case, &["redexes", "--load", &file]).json(), "result"),
            Some(with) => {
                let image = on(&case, &["translate", "--load", &file, "--with", with]).json();
                assert_same("lambda", &image["image"], &case["image"]);
                assert_eq!(image["units"], case["units"], "{case}");
                (on(&case, &["simulate", "--load", &file, "--with", with]).json(), "verdict")
            }
        };
        for name in ["rule", "path"] {
            assert_eq!(column(&got["redexes"], name), column(&case["redexes"], name), "{case}");
        }
        for (got, expected) in list(&got["redexes"]).iter().zip(list(&case["redexes"])) {
            match field {
                "result" => assert_same(text(&case["shape"]), &got[field], &expected[field]),
                _ => assert_eq!(got[field], expected[field], "{case}"),
            }
        }
    }
}

#[test]
fn an_ablation_of_two_lines_gets_its_smallest_counterexample() {
    for (clause, size, rule) in [("(x : G, K) = x G K", "10", "mu"), ("({c} : G, K) = (c : G, K)", "5", "epsilon")] {
        let file = theory(&format!("translation mine extends cgps\n{clause}"));
        let args = ["verify", "simulation", "--load", &file.path, "--with", "mine"];
        let output = run(&args);
        assert!(output.code == 1 && output.out.contains(&format!("fails in jmse at size {size}\n")), "{}", output.out);
        let found = &run(&[&args[..], &["--json"]].concat()).json()["counterexample"];
        assert_eq!(found["rule"], rule);
        assert!(text(&found["command"]).contains(&file.path));
    }
}

#[test]
fn a_rule_may_look_three_levels_down() {
    let file = theory("calculus k extends lambda\nwithout beta\nrule k: (\\x. \\y. x) t u => t");
    for strategy in ["outermost", "innermost"] {
        let args = ["reduce", "--load", &file.path, "-c", "k", "--strategy", strategy];
        // The inner step makes the outer redex.
        let got = json_of(&args, r"(\x. \y. (\a. \b. a) x y) p q");
        assert_eq!((&got["result"], &got["steps"]), (&json!("p"), &json!(2)));
    }
}

#[test]
fn of_two_rules_at_one_place_at_picks_one() {
    let term = "mu r. <mu a. <y | r> | mu~ x. <z | r>>";
    for (place, result) in [("0", "mu r. <y | r>"), ("0:pi", "mu r. <y | r>"), ("0:sigma", "mu r. <z | r>")] {
        assert_eq!(json_of(&["reduce", "-c", "lmmt-free", "--at", place], term)["result"], result);
    }
    assert_eq!(run(&["reduce", "-c", "lmmt-free", "--at", "0:beta", "-e", term]).code, 2);
}

#[test]
fn garbage_may_hold_a_continuation() {
    let file = theory("translation mine extends cgps\n({c} : G, K) = (c : s([G; K]), K)");
    let args = ["translate", "--load", &file.path, "--with", "mine"];
    let image = json_of(&args, "{y []}");
    assert_same("lambda", &image["image"], &json!(r"\g. \k. y ((\x. x) ((\x. x) ((\d. g) k))) k"));
    assert_eq!(image["units"], 2);
}

#[test]
fn a_rule_that_loops_and_a_clause_that_blows_up_meet_the_limits() {
    let file = theory(concat!(
        "calculus swap extends lambda\nrule swap: t u => u t\n",
        "translation twice from lambda\n[[x]] = x\n[[\\x. t]] = \\x. [[t]] [[t]]\n[[t u]] = [[t]] [[u]]",
    ));
    assert_ne!(json_of(&["reduce", "--load", &file.path, "-c", "swap"], "f x")["outcome"], "normal");
    let output = run(&["translate", "--load", &file.path, "--with", "twice", "-e", &(r"\x. ".repeat(80) + "x")]);
    assert!(output.code != 0 && (output.out.clone() + &output.err).contains("limit"), "{}", output.err);
}

#[test]
fn a_refusal_names_the_file_the_line_and_the_column() {
    let file = theory("calculus mine extends lambda\nrule eta: \\x. t x => t");
    for command in [&["redexes", "-e", "x"][..], &["verify"], &["theory", "jmse"], &["critical-pairs", "-c", "j"]] {
        let output = run(&[command, &["--load", &file.path]].concat());
        assert!(output.code == 2 && output.err.contains("mine.theory:2:22"), "{}", output.err);
    }
}

#[test]
fn a_source_file_imports_from_its_own_folder() {
    let file = theory("calculus mine extends lambda\nrule eta: \\x. t x => t if x not in t");
    let source = file.folder.path().join("term.cut");
    fs::write(&source, "import \"mine.theory\"\ncalculus mine\n\\x. f x").unwrap();
    assert_eq!(run(&["reduce", "--json", source.to_str().unwrap()]).json()["result"], "f");
    // Without a file's name after it, the word is a variable.
    assert_eq!(json_of(&["reduce"], "import x")["result"], "import x");
}

#[test]
fn a_session_holds_its_theories() {
    let session = fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/sessions/version-2-theory.session")).unwrap();
    let ended = run_on(&["replay", "--json", "-"], session).json();
    assert_eq!((&ended["calculus"], &ended["term"]), (&json!("mine"), &json!("mu r. <z | r>")));
}

#[test]
fn what_theory_prints_loads_and_does_the_same() {
    let term = r"{{(\x. {x []}) (y :: (z) z [])} (y :: [])}";
    for (id, option, command) in [("jmse", "-c", "redexes"), ("cgps", "--with", "translate")] {
        let file = theory(&run(&["theory", id]).out);
        let [own, copy] =
            [id.to_owned(), format!("my-{id}")].map(|id| json_of(&[command, "--load", &file.path, option, &id], term));
        assert_eq!((&own["redexes"], &own["image"]), (&copy["redexes"], &copy["image"]));
        assert!(!own["redexes"].is_null() || !own["image"].is_null());
    }
    for id in ["j", "jm", "jms", "lmmt", "hjmse", "lambdaw", "cps-swapped", "classical", "plotkin-value"] {
        let file = theory(&run(&["theory", id]).out);
        assert_eq!(run(&["theory", &format!("my-{id}"), "--load", &file.path]).code, 0, "{id}");
    }
}

#[test]
fn the_critical_pairs_of_jmse_are_those_of_the_paper() {
    let output = run(&["critical-pairs", "-c", "jmse", "--json"]);
    let brief = |pair: &Value| json!([pair["outer"], pair["inner"], pair["trivial"], pair["joins"]]);
    let expected = json!([
        ["pi", "beta", false, true],
        ["pi", "pi", false, true],
        ["pi", "sigma", false, true],
        ["pi", "epsilon", true, true],
        ["sigma", "mu", true, true],
        ["mu", "sigma", true, true],
        ["epsilon", "pi", true, true],
    ]);
    assert_eq!((output.code, output.lines().iter().map(brief).collect::<Value>()), (0, expected));
}

#[test]
fn a_pair_that_does_not_join_comes_with_an_instance() {
    let output = run(&["critical-pairs", "-c", "lmmt-free", "--json"]);
    assert_eq!((output.code, &output.lines()[0]["reducts"]), (1, &json!(["<y1 | a1>", "<y2 | a2>"])));
    // η can turn a value into something else, which takes the redex around it away.
    let file = theory("calculus mine extends lambda-value\ntake eta from lambda-eta");
    let pairs = run(&["critical-pairs", "-c", "mine", "--load", &file.path, "--json"]).lines();
    assert!(pairs.iter().any(|pair| pair["path"] == json!([1]) && pair["joins"] == false), "{pairs:?}");
}
