//! The samples are well formed, and what their comments say is so.

use crate::support::{assert_same, column, json_of, list, run, term, text};
use serde_json::{Value, json};

fn names() -> Vec<String> {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples")).unwrap();
    files.filter_map(|file| Some(file.unwrap().file_name().to_str()?.strip_suffix(".cut")?.to_owned())).collect()
}

/// The answer for each term of a sample.
fn on(name: &str, args: &[&str]) -> Vec<Value> {
    run(&[args, &["--json", &format!("samples/{name}.cut")]].concat()).lines()
}

/// For each term of a sample, one field of the simulation of its first redex.
fn simulated(name: &str, translation: &str, field: &str) -> Value {
    on(name, &["simulate", "--with", translation]).iter().map(|term| term["redexes"][0][field].clone()).collect()
}

fn redexes(calculus: &str, term: &Value, options: &[&str]) -> Vec<Value> {
    list(&json_of(&[&["redexes", "-c", calculus], options].concat(), text(term))["redexes"]).to_vec()
}

#[test]
fn each_opens_with_a_title_a_caption_and_its_calculus() {
    for name in names() {
        let source = std::fs::read_to_string(format!("{}/samples/{name}.cut", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let comments: Vec<&str> = source.lines().map_while(|line| line.strip_prefix("-- ")).collect();
        let (section, title) = comments[0].split_once(" · ").unwrap_or_else(|| panic!("{name} has no title"));
        assert!(section.strip_prefix('§').is_some_and(|number| number.split('.').all(|n| n.parse::<u8>().is_ok())));
        assert!(title.chars().count() <= 50, "the title of {name} is too long");
        let caption = comments[1..].join(" ").replace("Keys: ", "");
        assert!((2..=4).contains(&comments.len()) && caption.chars().count() <= 150, "{name}");
        assert!(source.lines().nth(comments.len()).unwrap().starts_with("calculus "), "{name}");
    }
}

#[test]
fn each_reads_without_a_warning_steps_and_is_typed_unless_it_shows_a_clash() {
    let mut calculi = std::collections::BTreeSet::new();
    for name in names() {
        let output = run(&["check", "--json", &format!("samples/{name}.cut")]);
        assert_eq!((output.code, output.err.as_str()), (i32::from(name == "omega"), ""), "{name}");
        assert!(!list(&on(&name, &["redexes"])[0]["redexes"]).is_empty(), "{name} opens on a normal form");
        calculi.insert(text(&output.lines()[0]["calculus"]).to_owned());
    }
    assert_eq!(calculi.len(), 20);
}

#[test]
fn the_steps_are_those_that_the_comments_name() {
    let traces = [
        ("garbage", json!([["pi", "pi"]])),
        ("rule-beta", json!([["beta", "sigma", "pi"]])),
        ("rule-pi", json!([["pi"], ["pi"]])),
        ("rule-sigma", json!([["sigma"]])),
        ("rule-mu", json!([["mu"], [], ["sigma", "mu", "epsilon"]])),
        ("rule-epsilon", json!([["epsilon"]])),
        ("cps-loses-steps", json!([["pi"], ["epsilon"], ["mu"]])),
        ("j", json!([["pi", "beta"]])),
        ("jm", json!([["beta2", "beta1"], ["mu"]])),
        ("jms", json!([["beta", "sigma", "sigma"]])),
        ("polymorphic-identity", json!([["beta2", "beta", "sigma", "epsilon"]])),
        ("higher-order-logic", json!([["beta2"]])),
    ];
    for (name, expected) in traces {
        let got: Value = on(name, &["reduce", "--trace"]).iter().map(|term| column(&term["trace"], "rule")).collect();
        assert_eq!(got, expected, "{name}");
    }
    for (name, term) in [("leibniz", 1), ("system-f-omega", 0)] {
        assert!(list(&column(&on(name, &["redexes"])[term]["redexes"], "rule")).contains(&json!("beta0")), "{name}");
    }
}

#[test]
fn the_normal_forms_are_those_that_the_comments_name() {
    let numeral = |n| format!(r"\s. \z. {}z{}", "{s (".repeat(n), " :: [])}".repeat(n));
    let polymorphic = |n| format!(r"/\X. {}", numeral(n));
    let results = [
        ("church", 0, numeral(5)),
        ("church", 1, numeral(6)),
        ("polymorphic-numerals", 0, polymorphic(4)),
        ("polymorphic-numerals", 1, polymorphic(5)),
        ("lambda", 0, r"\z. z".into()),
        ("peirce", 0, "v".into()),
        ("pairs", 0, "a".into()),
        ("existentials", 0, "{f (a :: [])}".into()),
        ("leibniz", 0, r"/\P. \x. x".into()),
        ("induction", 0, "{step ((succ zero) :: {step (zero :: base :: [])} :: [])}".into()),
    ];
    for (name, term, expected) in results {
        assert_eq!(on(name, &["reduce"])[term]["result"], expected, "{name}");
    }
}

#[test]
fn omega_comes_round_in_three_steps() {
    let omega = &on("omega", &["reduce", "--trace"])[0];
    assert_eq!(omega["outcome"], "cycle");
    assert_eq!(list(&column(&omega["trace"], "rule"))[..3], ["beta", "sigma", "epsilon"]);
    assert_same("jmse", &omega["trace"][2]["result"], &omega["term"]);
}

#[test]
fn each_critical_pair_joins() {
    for (name, other) in [("pair-pi-pi", "pi"), ("pair-pi-beta", "beta"), ("pair-pi-sigma", "sigma")] {
        let fork = &on(name, &["redexes"])[0]["redexes"];
        assert_eq!(column(fork, "rule"), json!(["pi", other]));
        assert_ne!(fork[0]["result"], fork[1]["result"]);
        let [left, right] = [0, 1].map(|side| redexes("jmse", &fork[side]["result"], &[]).remove(0));
        assert_eq!((&left["rule"], &right["rule"]), (&json!(other), &json!("pi")));
        assert_same("jmse", &left["result"], &right["result"]);
    }
    for (name, rules) in [("pair-pi-epsilon", ["pi", "epsilon"]), ("pair-mu-sigma", ["sigma", "mu"])] {
        let forks = on(name, &["redexes"]);
        let orders: Vec<Value> = forks.iter().map(|term| column(&term["redexes"], "rule")).collect();
        assert_eq!(orders, [json!(rules), json!([rules[1], rules[0]])]);
        for term in forks {
            assert_same("jmse", &term["redexes"][0]["result"], &term["redexes"][1]["result"]);
        }
    }
}

#[test]
fn the_counts_and_verdicts_are_those_that_the_comments_give() {
    assert_eq!(simulated("garbage", "cgps", "units"), json!([[13, 10]]));
    assert_eq!(simulated("rule-epsilon", "cgps", "units"), json!([[2, 1]]));
    assert_eq!(simulated("count-rises", "cgps", "units"), json!([[12, 17]]));
    assert_eq!(simulated("count-rises", "cgps", "verdict"), json!(["strict"]));
    assert_eq!(simulated("cps-loses-steps", "cps", "verdict"), json!(["collapsed", "collapsed", "collapsed"]));
    assert_eq!(list(&simulated("cps-loses-steps", "cgps", "steps")[0]).len(), 2);
    for (name, translation) in
        [("simple-cps-fails", "cps-simple"), ("simple-cps-fails", "cgps-simple"), ("swapped-cps-fails", "cps-swapped")]
    {
        assert_eq!(simulated(name, translation, "verdict"), json!(["fails"]), "{translation}");
    }
    for translation in ["cgps-lean", "cgps-simple"] {
        let steps = &on("simple-cgps-in-j", &["simulate", "--with", translation])[0]["redexes"];
        assert_eq!(column(steps, "verdict"), json!(["strict", "strict"]));
        assert!(steps[0]["units"][0].as_u64() < simulated("simple-cgps-in-j", "cgps", "units")[0][0].as_u64());
    }
}

#[test]
fn the_fragment_has_an_image_and_peirce_has_none() {
    let twin = json_of(&["translate"], "{{f (a :: [])} (b :: [])}");
    assert_eq!(on("fragment", &["translate"])[0]["image"], twin["image"]);
    assert_eq!(on("peirce", &["check"])[1]["type"], "((A -> B) -> A) -> A");
    assert!(on("peirce", &["translate"]).iter().all(|term| term["error"]["covariable"] == "a"));
}

#[test]
fn the_dagger_follows_the_lazy_pi_only() {
    let dagger = |term: &Value| json_of(&["convert", "-c", "jms", "--to", "jm"], text(term))["result"].clone();
    let step = &on("dagger-needs-lazy-pi", &["reduce", "--at", "root"])[0];
    let (before, after) = (dagger(&step["term"]), dagger(&step["result"]));
    assert_same("jm", &redexes("jm", &before, &["--lazy-pi"])[0]["result"], &after);
    let (mut pending, mut seen) = (vec![before], 0);
    while let Some(reduct) = pending.pop() {
        assert_ne!(term("jm", text(&reduct)), term("jm", text(&after)));
        pending.extend(redexes("jm", &reduct, &[]).iter().map(|redex| redex["result"].clone()));
        seen += 1;
    }
    assert!(seen > 1);
}

#[test]
fn the_reduct_converts_a_co_term_that_is_not_empty() {
    let reduct = &on("left-conversion", &["reduce"])[0]["result"];
    let source = format!("assume t : forall F : Prop -> Prop. F A; assume a : A; {}", text(reduct));
    let rules = column(&json_of(&["check", "--derivation"], &source)["derivation"], "rule");
    assert_eq!(rules, json!(["RSel", "Cut", "RAx", "L∀", "LConv", "L⊃", "RAx", "LAx"]));
}

#[test]
fn the_variants_do_what_their_comments_say() {
    for (name, with, verdict) in [
        ("no-unit-at-variable", "cgps", "strict"),
        ("no-unit-at-variable", "cgps-no-variable", "collapsed"),
        ("no-unit-at-braces", "cgps", "strict"),
        ("no-unit-at-braces", "cgps-no-braces", "collapsed"),
        ("implicit-beta", "cps-simple", "strict"),
        ("by-value", "plotkin-value", "strict"),
        ("peirce", "classical", "strict"),
    ] {
        assert_eq!(simulated(name, with, "verdict")[0], verdict, "{name} under {with}");
    }
    assert_eq!(column(&on("eta", &["redexes"])[0]["redexes"], "rule"), json!(["eta", "beta"]));
    assert_eq!(column(&on("by-value", &["redexes"])[0]["redexes"], "path"), json!([[1]]));
    assert_eq!(on("classical-by-value", &["reduce"])[0]["result"], "y");
    assert_eq!(on("classical-free", &["graph"])[0]["normal_forms"], 2);
}
