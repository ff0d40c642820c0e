//! The prelude, imports, numerals and the strategies of a first course.

use crate::support::{json_of, list, run, text};
use serde_json::{Value, json};
use std::fs;

const SIMPLE: [&str; 6] = ["lambda", "j", "jm", "jms", "jmse", "lmmt"];
const POLYMORPHIC: [&str; 6] = ["lambda2", "2jmse", "lambdaw", "wjmse", "lambdah", "hjmse"];

/// A function with its arguments, as this calculus writes that.
fn applied(calculus: &str, function: &str, arguments: &[&str]) -> String {
    let one = |t: String, u: &&str| match calculus {
        "j" => format!("({t})({u}, v. v)"),
        "jm" => format!("({t})({u}, (v) v)"),
        "jms" => format!("({t}) (({u}) :: (v) v)"),
        "lmmt" => format!("mu k. <{t} | ({u}) :: k>"),
        _ if calculus.ends_with("jmse") => format!("{{({t}) [{u}]}}"),
        _ => format!("({t}) ({u})"),
    };
    arguments.iter().fold(function.to_owned(), one)
}

fn reduced(calculus: &str, function: &str, arguments: &[&str]) -> Value {
    json_of(&["reduce", "--prelude", "-c", calculus], &applied(calculus, function, arguments))
}

#[test]
fn arithmetic_and_logic_compute_in_every_calculus() {
    let sums: [(&str, &[&str], u64); 7] = [
        ("succ", &["2"], 3),
        ("add", &["2", "3"], 5),
        ("mul", &["2", "3"], 6),
        ("exp", &["2", "3"], 8),
        ("pred", &["3"], 2),
        ("sub", &["5", "2"], 3),
        ("sub", &["2", "5"], 0),
    ];
    let truths: [(&str, &[&str], &str); 5] = [
        ("iszero", &["0"], "true"),
        ("iszero", &["2"], "false"),
        ("not", &["true"], "false"),
        ("and", &["true", "false"], "false"),
        ("or", &["false", "true"], "true"),
    ];
    for calculus in SIMPLE.into_iter().chain(POLYMORPHIC) {
        for (function, arguments, value) in sums {
            let got = reduced(calculus, function, arguments);
            assert_eq!(got["numeral"], value, "{calculus}: {function} {arguments:?} is {}", got["result"]);
        }
        for (function, arguments, value) in truths {
            let got = reduced(calculus, function, arguments);
            assert!(
                list(&got["names"]).contains(&json!(value)),
                "{calculus}: {function} {arguments:?} is {}",
                got["result"]
            );
        }
    }
}

#[test]
fn combinators_pairs_and_lists_compute() {
    for calculus in SIMPLE {
        let on = |function: &str, arguments: &[&str]| applied(calculus, function, arguments);
        let (pair, two) = (on("pair", &["p", "q"]), on("cons", &["p", &on("cons", &["q", "nil"])]));
        let results: [(&str, &[&str], &str); 6] = [
            ("S", &["K", "K", "p"], "p"),
            ("if", &["false", "p", "q"], "q"),
            ("fst", &[&pair], "p"),
            ("snd", &[&pair], "q"),
            ("head", &[&two], "p"),
            ("head", &[&on("tail", &[&two])], "q"),
        ];
        for (function, arguments, result) in results {
            assert_eq!(reduced(calculus, function, arguments)["result"], result, "{calculus}: {function}");
        }
        assert_eq!(reduced(calculus, "length", &[&two])["numeral"], 2, "{calculus}");
    }
}

#[test]
fn the_polymorphic_preludes_are_typed_but_for_the_two_that_loop() {
    let names = "I K S B C W true false if and or not succ add mul exp pred sub iszero pair fst snd nil cons isnil head tail length";
    for calculus in POLYMORPHIC {
        let output = run(&["check", "--prelude", "--json", "-c", calculus, "-e", &names.replace(' ', ";")]);
        assert_eq!((output.code, output.lines().len()), (0, 28), "{calculus}\n{}{}", output.out, output.err);
    }
}

#[test]
fn an_own_name_hides_one_of_the_prelude_in_silence_and_a_free_one_gets_a_hint() {
    let output = run(&["reduce", "--prelude", "--json", "-e", "add = p; add"]);
    assert_eq!((text(&output.json()["result"]), output.err.as_str()), ("p", ""));
    assert!(run(&["reduce", "-e", "add 2 2"]).err.contains("--prelude"));
}

#[test]
fn a_numeral_reads_back_in_every_calculus() {
    for calculus in SIMPLE.into_iter().chain(POLYMORPHIC) {
        for numeral in ["⌜4⌝", "'4"] {
            assert_eq!(json_of(&["reduce", "-c", calculus], numeral)["numeral"], 4, "{calculus}");
        }
    }
    assert!(run(&["reduce", "-e", "'4000000000"]).err.contains("limit"));
}

#[test]
fn imports_nest_may_form_a_circle_and_name_the_file_of_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name).display().to_string()
    };
    fs::create_dir(folder.path().join("lib")).unwrap();
    write("lib/one.cut", "import \"two.cut\"\nfour = twice 2\nnot_worked_on");
    write("lib/two.cut", "import \"prelude\"\nimport \"one.cut\"\ntwice n = add n n");
    let main = write("main.cut", "import \"lib/one.cut\"\ntwice four");
    assert_eq!(run(&["reduce", "--json", &main]).json()["numeral"], 8);
    write("lib/two.cut", "twice n = (");
    assert!(run(&["reduce", &main]).err.contains("two.cut:1:11"));
    fs::create_dir(folder.path().join("folder.cut")).unwrap();
    for name in ["folder.cut", "absent.cut"] {
        let output = run(&["reduce", &write("main.cut", &format!("import \"{name}\"\nx"))]);
        assert!(output.code == 2 && output.err.contains(name), "{}", output.err);
    }
}

#[test]
fn a_lam_file_needs_no_dots_and_its_let_may_recur() {
    let folder = tempfile::tempdir().unwrap();
    let text = "let t = \\x\\y x; f = \\x\\y y;\n    last = \\l l (\\h\\r r (\\p\\q\\z last r) h) \nin last (\\c c a (\\c c b f))";
    for (name, code) in [("last.lam", 0), ("last.cut", 2)] {
        fs::write(folder.path().join(name), text).unwrap();
        let output = run(&["reduce", "--json", folder.path().join(name).to_str().unwrap()]);
        assert_eq!(output.code, code, "{}", output.err);
        assert!(code != 0 || output.json()["result"] == "b");
    }
    let factorial = r"let fact n = if (iszero n) 1 (mul n (fact (pred n))) in fact 3";
    assert_eq!(json_of(&["reduce", "--prelude"], factorial)["numeral"], 6);
}

#[test]
fn each_strategy_of_a_first_course_stops_where_it_should() {
    let input = r"(\x. \y. (\z. z) y x) ((\w. w) v)";
    let results = [
        ("name", r"\y. (\z. z) y ((\w. w) v)"),
        ("value", r"\y. (\z. z) y v"),
        ("head", r"\y. y ((\w. w) v)"),
        ("normal", r"\y. y v"),
        ("applicative", r"\y. y v"),
    ];
    for (strategy, result) in results {
        let got = json_of(&["reduce", "--strategy", strategy], input);
        assert_eq!((text(&got["result"]), text(&got["outcome"])), (result, "normal"), "{strategy}");
    }
    let lazy = |strategy| json_of(&["reduce", "--prelude", "--strategy", strategy], "K a omega")["outcome"].clone();
    assert_eq!((lazy("name"), lazy("value")), (json!("normal"), json!("cycle")));
    assert_eq!(run(&["reduce", "--strategy", "name", "-e", "{f [a]}"]).code, 2);
}
