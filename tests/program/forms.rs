//! Calculi with forms of their own, through each command.

use crate::cases::{cases, on, renumbered};
use crate::support::{assert_same, column, json_of, list, run, text};
use crate::theories::theory;
use serde_json::{Value, json};

/// An expression as a tree with no names for its bound variables.
fn nameless(file: &str, calculus: &str, term: &str) -> Value {
    fn strip(tree: &mut Value) {
        let node = tree.as_object_mut().unwrap();
        if node["form"] != "variable" || node.contains_key("index") {
            node.retain(|key, _| !key.starts_with("name"));
        }
        node.get_mut("children").into_iter().flat_map(|children| children.as_array_mut().unwrap()).for_each(strip);
    }
    let mut tree = json_of(&["redexes", "--ast", "--load", file, "-c", calculus], term)["term_ast"].take();
    strip(&mut tree);
    tree
}

/// Each case as it is, and again through the built-in if there is one.
fn loaded_and_built_in() -> Vec<Value> {
    let built_in = |case: &Value| {
        let calculus =
            text(&case["calculus"]).strip_prefix("my-").filter(|id| id.ends_with("sums") || id.ends_with("mu"))?;
        let mut case = case.clone();
        case["with"] = case["with"].as_str().map(|with| with.split('-').nth(1)).into();
        case["calculus"] = calculus.into();
        Some(case)
    };
    cases("forms").into_iter().flat_map(|case| [built_in(&case), Some(case)]).flatten().collect()
}

#[test]
fn the_expected_images_and_verdicts() {
    for case in loaded_and_built_in().into_iter().filter(|case| case["with"].is_string()) {
        let file = format!("tests/theories/{}", text(&case["load"]));
        let answer = |command| on(&case, &[command, "--load", &file, "--with", text(&case["with"])]).json();
        let image = answer("translate");
        assert_eq!(image["target"], case["target"]);
        assert_same(text(&case["target"]), &image["image"], &case["image"]);
        assert!(case["units"].is_null() || case["units"] == image["units"], "{case}");
        let verdicts = |redexes: &Value| {
            let mut all: Vec<String> =
                list(redexes).iter().map(|redex| format!("{} {}", redex["rule"], redex["verdict"])).collect();
            all.sort();
            all
        };
        assert_eq!(verdicts(&answer("simulate")["redexes"]), verdicts(&case["redexes"]), "{case}");
    }
}

#[test]
fn the_expected_values() {
    for case in loaded_and_built_in().into_iter().filter(|case| case["with"].is_null()) {
        let (file, calculus) = (&format!("tests/theories/{}", text(&case["load"])), text(&case["calculus"]));
        let steps = |redexes: &Value| {
            let step =
                |redex: &Value| json!([redex["rule"], nameless(file, calculus, text(&redex["result"]))]).to_string();
            let mut steps: Vec<String> = list(redexes).iter().map(step).collect();
            steps.sort();
            steps
        };
        assert_eq!(
            steps(&on(&case, &["redexes", "--load", file]).json()["redexes"]),
            steps(&case["redexes"]),
            "{case}"
        );
        let typed = on(&case, &["check", "--load", file]).json();
        match case["type"].is_null() {
            true => assert_eq!(typed["verdict"], "untypable", "{case}"),
            false => assert_eq!(renumbered(&typed), renumbered(&case), "{case}"),
        }
    }
}

#[test]
fn the_closed_terms_are_as_many_as_the_reference_counts() {
    let sums: &[u32] = &[1, 6, 28, 127, 596, 2922, 14894, 78495];
    for (name, counts) in [("jmse-sums", sums), ("lambda-mu", &[1, 2, 4, 15, 48, 155, 577, 2191, 8610])] {
        let (file, calculus) = (format!("tests/theories/{name}.theory"), format!("my-{name}"));
        for (size, count) in (2..).zip(counts) {
            let args = ["enumerate", "--load", &file, "-c", &calculus, "--size", &format!("{size}")];
            assert_eq!(run(&[&args[..], &["--count"]].concat()).out.trim().replace(',', ""), count.to_string());
            if size < 7 {
                assert_eq!(run(&args).out.lines().collect::<std::collections::HashSet<_>>().len(), *count as usize);
            }
        }
    }
}

#[test]
fn each_built_in_prints_as_a_file_that_loads_and_does_the_same() {
    for id in [
        "lambda",
        "j",
        "jm",
        "jms",
        "jmse",
        "lmmt",
        "lambda2",
        "2jmse",
        "wjmse",
        "hjmse",
        "jm-lazy",
        "lambda-sums",
        "jmse-sums",
        "lambda-mu",
    ] {
        let copy = theory(&run(&["theory", id]).out);
        let terms = run(&["enumerate", "-c", id, "--size", "11", "--random", "20"]).out;
        for command in ["redexes", "check"] {
            let [own, theirs] = [&format!("my-{id}"), id]
                .map(|calculus| run(&[command, "--json", "--load", &copy.path, "-c", calculus, "-e", &terms]).out);
            assert_eq!(own.replace("my-", ""), theirs, "{command} in {id}");
        }
    }
}

#[test]
fn random_typed_terms_of_a_loaded_calculus_keep_their_types() {
    for (file, calculus) in [
        ("jmse-sums", "my-jmse-sums"),
        ("lambda-sums", "my-lambda-sums"),
        ("lambda-mu", "my-lambda-mu"),
        ("let", "my-abort"),
    ] {
        let file = format!("tests/theories/{file}.theory");
        let output = run(&["verify", "subject-reduction", "--load", &file, "-c", calculus, "--random", "300"]);
        assert_eq!(output.code, 0, "{}{}", output.out, output.err);
    }
}

#[test]
fn a_rule_that_breaks_types_gets_a_shrunk_counterexample() {
    let broken = theory("calculus broken extends my-lambda-sums\nrule fst: fst <t, u> => u");
    let load = ["--load", "tests/theories/lambda-sums.theory", "--load", &broken.path];
    let found =
        run(&[&["verify", "subject-reduction", "-c", "broken", "--random", "500", "--json"], &load[..]].concat())
            .json();
    assert_eq!(found["counterexample"]["rule"], "fst");
    assert!(text(&found["counterexample"]["term"]).len() < 40, "{found}");
}

const UNUSUAL: &str = r#"
calculus ski
form s: t ::= S
form k: t ::= K
form application: t ::= t u
rule k: K t u => t
rule s: S t u v => t v (u v)
say k: "keeps `t`, and throws `u` away"

calculus sums
form zero: t ::= 0
form next: t ::= t ! ; left 7
form plus: t ::= t + u ; left 2
form times: t ::= t * u ; left 3
form same: t ::= t == u ; right 1
rule zero: t + 0 => t
rule next: t + u ! => (t + u) !
rule same: t == t => 0

calculus pairs extends lambda
form pair: t ::= (t, u)
form split: t ::= split t as x, y in u ; binds x, y in u
form product: A ::= A * B ; right 3
typing Pair: |- t : A ; |- u : B => |- (t, u) : A * B
typing Split: |- t : A * B ; x : A, y : B |- u : C => |- split t as x, y in u : C
rule split: split (t, t') as x, y in u => [t/x][t'/y]u

calculus need extends lambda
form let: t ::= let x = t in u ; binds x in u
context D ::= _ | D t | let x = t in D
rule beta: (\x. t) u => let x = u in t
rule use: let x = V in D[x] => let x = V in D[V]
"#;

#[test]
fn forms_may_bind_nothing_or_twice_and_stand_anywhere() {
    let file = theory(UNUSUAL);
    for (calculus, term, result) in [
        ("ski", "S K K a", "a"),
        ("sums", "a * b + 0 ! !", "(a * b) ! !"),
        ("sums", "a + 0 == a", "0"),
        ("sums", "a == b", "a == b"),
        ("pairs", r"\y. split (y, b) as x, y in (y, x)", r"\y. (b, y)"),
        ("pairs", r"\z. z (split x as x, y in x)", r"\z. z (split x as x, y in x)"),
        ("need", r"\y. (\x. (\y. x) a) (\z. y)", r"\y. let x = \z. y in let y1 = a in \z. y"),
    ] {
        assert_eq!(json_of(&["reduce", "--load", &file.path, "-c", calculus], term)["result"], result, "{term}");
    }
    let check = |calculus, term| json_of(&["check", "--load", &file.path, "-c", calculus], term);
    assert_eq!(check("pairs", r"\p. split p as x, y in (y, x)")["type"], "A * B -> B * A");
    assert_eq!([&check("ski", "K")["verdict"], &check("need", "let x = y in x")["verdict"]], ["untyped"; 2]);
    assert!(run(&["check", "--load", &file.path, "-c", "ski", "-e", "K"]).out.contains("verdict   untyped"));
}

#[test]
fn each_way_in_which_a_context_matches_is_a_redex() {
    let file = theory(
        "calculus c extends lambda\nform stop: t ::= stop\nform go: t ::= go t\ncontext D ::= _ | D t | t D\nrule go: go D[stop] => D[go stop]",
    );
    let args = ["--load", &file.path, "-c", "c"];
    let found = json_of(&[&["redexes"], &args[..]].concat(), "go (stop stop)");
    assert_eq!(column(&found["redexes"], "result"), json!(["go stop stop", "stop (go stop)"]));
}

#[test]
fn a_drawn_sheet_of_a_loaded_calculus_is_marked_right() {
    let (unusual, folder) = (theory(UNUSUAL), tempfile::tempdir().unwrap());
    let [sheet, solutions] = ["sheet.cut", "solutions.cut"].map(|name| folder.path().join(name).display().to_string());
    for (file, calculus) in
        [(&*unusual.path, "ski"), (&unusual.path, "sums"), ("tests/theories/lambda-mu.theory", "my-lambda-mu")]
    {
        let args = ["worksheet", "--load", file, "-c", calculus, "--force", "-o", &sheet, "--solutions", &solutions];
        assert_eq!(run(&args).err, "");
        assert!(run(&["grade", "--load", file, &solutions]).out.contains("5 of 5 ok"), "{calculus}");
    }
}

#[test]
fn an_error_speaks_of_the_forms_of_the_calculus() {
    for (name, term, message) in [
        ("lambda-sums", "case(a, x. x)", "the form is `case(t, x. u, y. v)`"),
        ("lambda-sums", "<a, b, c>", "no form takes a `,` here"),
        ("lambda-sums", "{f [a]}", "a term is a name, or `\\x. t`, or `t u`, or `<t, u>`"),
        ("lambda-mu", "mu a. [f x] y", "this form is written `[a] t`"),
        ("jmse-sums", "{p (fst a)}", "this form is written `fst :: l`"),
        ("let", "if a then b", "this `if` lacks its `else`"),
    ] {
        let (file, calculus) = (format!("tests/theories/{name}.theory"), format!("my-{name}"));
        let error = run(&["reduce", "--load", &file, "-c", &calculus, "-e", term]).err;
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_calculus_that_cgps_does_not_cover_is_shown_with_its_own_translation() {
    let args = ["translate", "--load", "tests/theories/lambda-sums.theory", "-c", "my-lambda-sums"];
    assert_eq!(json_of(&args, "fst <a, b>")["units"], 3);
}

#[test]
fn the_words_of_a_form_are_keywords_only_in_its_calculus() {
    let reduce =
        |calculus, term| json_of(&["reduce", "--prelude", "--load", "tests/theories/let.theory", "-c", calculus], term);
    assert_eq!(
        column(
            &json_of(&["redexes", "--load", "tests/theories/let.theory", "-c", "my-let"], "let x = true in x")["redexes"],
            "rule"
        ),
        json!(["let"])
    );
    assert_eq!(reduce("my-let", "K true false")["result"], "true");
    assert_eq!(reduce("lambda", "let abort = a in abort")["steps"], 0);
}

#[test]
fn a_rule_may_carry_its_sentence() {
    let file = theory(UNUSUAL);
    let screen = run(&[
        "export",
        "--load",
        &file.path,
        "-c",
        "ski",
        "-e",
        "K a b",
        "--what",
        "screen",
        "--step",
        "0",
        "-o",
        &format!("{}.txt", file.path),
    ]);
    assert_eq!(screen.code, 0, "{}", screen.err);
    assert!(std::fs::read_to_string(format!("{}.txt", file.path)).unwrap().contains("k keeps a, and throws b away."));
}
