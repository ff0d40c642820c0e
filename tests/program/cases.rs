//! The expected values in `tests/cases/`, each through the command that it is for.

use crate::support::{Output, assert_same, column, list, run, term, text};
use serde_json::{Value, json};

pub fn cases(name: &str) -> Vec<Value> {
    let file = std::fs::read_to_string(format!("{}/tests/cases/{name}.jsonl", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let cases: Vec<Value> = file.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(cases.len() > 5);
    cases
}

pub fn on(case: &Value, args: &[&str]) -> Output {
    run(&[args, &["--json", "-c", text(&case["calculus"]), "-e", text(&case["term"])]].concat())
}

#[test]
fn redexes() {
    for case in cases("redexes") {
        let got = on(&case, &["redexes"]).json();
        assert_eq!(got["term"], case["term"], "canonical text prints as it was read");
        for name in ["rule", "path"] {
            assert_eq!(column(&got["redexes"], name), column(&case["redexes"], name), "{case}");
        }
        for (got, expected) in list(&got["redexes"]).iter().zip(list(&case["redexes"])) {
            assert_same(text(&case["calculus"]), &got["result"], &expected["result"]);
        }
    }
}

#[test]
fn traces() {
    for case in cases("traces") {
        let (got, untraced) = (on(&case, &["reduce", "--trace"]).json(), on(&case, &["reduce"]).json());
        assert_eq!(column(&got["trace"], "rule"), case["rules"], "{case}");
        for got in [got, untraced] {
            assert_eq!((&got["outcome"], &got["steps"]), (&json!("normal"), &json!(list(&case["rules"]).len())));
            assert_same(text(&case["calculus"]), &got["result"], &case["result"]);
        }
    }
}

/// The context in the order of its names, and the type, with the type variables numbered as they come.
pub fn renumbered(sequent: &Value) -> String {
    let mut context: Vec<_> = sequent["context"].as_object().unwrap().iter().collect();
    context.sort_by_key(|(name, _)| *name);
    let all = format!("{} {}", json!(context), sequent["type"]);
    let mut seen = Vec::new();
    let words = all.split_inclusive(|c: char| !c.is_alphanumeric()).map(|word| {
        let (name, end) = word.split_at(word.len() - 1);
        if !name.starts_with(char::is_uppercase) {
            return word.to_owned();
        }
        if !seen.contains(&name) {
            seen.push(name);
        }
        format!("T{}{end}", seen.iter().position(|known| *known == name).unwrap())
    });
    words.collect()
}

#[test]
fn types() {
    for case in cases("types") {
        let output = on(&case, &["check"]);
        if case["type"].is_null() {
            assert_eq!((output.code, &output.json()["verdict"]), (1, &json!("untypable")), "{case}");
        } else {
            assert_eq!(renumbered(&output.json()), renumbered(&case), "{case}");
        }
    }
}

#[test]
fn conversions() {
    for case in cases("conversions") {
        assert_same(
            text(&case["to"]),
            &on(&case, &["convert", "--to", text(&case["to"])]).json()["result"],
            &case["result"],
        );
    }
}

#[test]
fn images() {
    for case in cases("images") {
        let got = on(&case, &["translate", "--with", text(&case["with"])]).json();
        assert_same(text(&got["target"]), &got["image"], &case["image"]);
        assert_eq!(got["units"], case["units"], "{case}");
    }
}

/// Each witness is replayed here too, through the library's plain β-steps.
#[test]
fn simulations() {
    for case in cases("simulations") {
        let (with, source) = (text(&case["with"]), term(text(&case["calculus"]), text(&case["term"])));
        let got = on(&case, &["simulate", "--with", with]).json();
        for name in ["rule", "path", "verdict"] {
            assert_eq!(column(&got["redexes"], name), column(&case["redexes"], name), "{case}");
        }
        for (redex, step) in
            list(&got["redexes"]).iter().zip(source.steps()).filter(|(redex, _)| redex["verdict"] == "strict")
        {
            let end = list(&redex["steps"]).iter().fold(source.translate(with).unwrap().term, |image, beta| {
                image
                    .steps()
                    .map(Result::unwrap)
                    .find(|step| json!(step.path) == beta["path"])
                    .expect("a β-redex")
                    .result
            });
            assert!(!list(&redex["steps"]).is_empty());
            assert_eq!(end, step.unwrap().result.translate(with).unwrap().term, "{case}");
        }
    }
}

/// Any witness that replays would do, but ours follow the same proof as the given ones.
#[test]
fn witnesses_have_the_kinds_of_the_proof() {
    for case in
        cases("simulations").iter().filter(|case| case["with"] == "cgps" && text(&case["calculus"]).ends_with("jmse"))
    {
        for (got, expected) in list(&on(case, &["simulate"]).json()["redexes"]).iter().zip(list(&case["redexes"])) {
            assert_eq!(column(&got["steps"], "kind"), column(&expected["steps"], "kind"), "{case}");
        }
    }
}

#[test]
fn bounds() {
    for case in cases("bounds") {
        assert_eq!(on(&case, &["translate", "--bound"]).json()["bound"], case["bound"], "{case}");
    }
}

#[test]
fn polymorphic() {
    let named = cases("polymorphic").into_iter().map(|case| (case, true));
    for (case, is_named) in named.chain(cases("spelt-typings").into_iter().map(|case| (case, false))) {
        let (calculus, source) = (text(&case["calculus"]), text(&case["source"]));
        let flags: &[&str] = if is_named { &["-c", calculus] } else { &[] };
        let output = run(&[&["check", "--json", "-e", source], flags].concat());
        if list(&case["verdicts"]).is_empty() {
            assert_eq!(output.code, 2, "{case}");
            continue;
        }
        let got = output.json();
        assert!(list(&case["verdicts"]).contains(&got["verdict"]), "{case}\n{got}");
        if let Some(ty) = case["type"].as_str() {
            // Types are compared up to α as the arguments of one instantiation.
            let declarations: Vec<&str> =
                source.lines().filter(|line| line.starts_with("domain") || line.starts_with("assume")).collect();
            let target = if calculus.starts_with('h') || calculus == "lambdah" { "lambdah" } else { "lambdaw" };
            let argument = |ty: &str| term(target, &format!("{}\nf [{ty}]", declarations.join("\n")));
            assert_eq!(argument(text(&got["type"])), argument(ty), "{case}");
        }
    }
}

#[test]
fn as_typed() {
    for case in [cases("as-typed"), cases("spellings")].concat() {
        let args: Vec<&str> = list(&case["args"]).iter().map(text).collect();
        let output = run(&[&["reduce", "--json", "-e", text(&case["source"])], &args[..]].concat());
        if let Some(mentions) = case["mentions"].as_str() {
            assert_eq!(output.code, 2, "{case}");
            assert!(
                output.err.contains(mentions) && output.err.contains(text(&case["place"])),
                "{case}\n{}",
                output.err
            );
            continue;
        }
        let got = output.json();
        assert_eq!(got["calculus"], case["calculus"], "{case}");
        for name in ["term", "result"] {
            assert_same(text(&case["calculus"]), &got[name], &case[name]);
        }
        match case["warns"].as_str() {
            Some(warning) => assert!(output.err.contains(warning), "{case}\n{}", output.err),
            None => assert_eq!(output.err, "", "{case}"),
        }
    }
}

#[test]
fn towers() {
    for case in cases("towers") {
        assert_eq!(on(&case, &["translate", "--towers"]).json()["towers"], case["towers"], "{case}");
    }
}
