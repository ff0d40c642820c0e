//! A researcher's own questions: `reaches`, `verify` on given terms, co-terms, and the output for scripts.

use crate::support::{column, json_of, list, run, run_on, text};
use serde_json::{Value, json};

const OMEGA_3: &str = r"(\x. x x x) (\x. x x x)";

fn reaches(from: &str, to: &str, options: &[&str]) -> (i32, Value) {
    let output = run(&[&["reaches", "--json", "-e", from, "--to", to], options].concat());
    (output.code, output.json())
}

#[test]
fn a_yes_has_steps_that_reduce_takes_to_the_goal() {
    let from = r"def id = \x. x; {{id [f]} [a]}";
    let (code, answer) = reaches(from, "{f [a]}", &[]);
    assert_eq!((code, &answer["verdict"]), (0, &json!("yes")));
    let places = list(&answer["steps"]).iter().map(|step| format!("--at={}:{}", step["path"], text(&step["rule"])));
    let places: Vec<String> = places.collect();
    let args: Vec<&str> = ["reduce"].into_iter().chain(places.iter().map(String::as_str)).collect();
    assert_eq!(json_of(&args, from)["result"], "{f (a :: [])}");
    assert_eq!(reaches(from, "{id [f, a]}", &["--rules", "pi"]).1["steps"][0]["rule"], "pi");
}

#[test]
fn each_verdict_has_its_cause() {
    let long = r"def n = \f. \x. f (f (f (f x))); n n g z";
    let applied = format!("{}z{}", "g (".repeat(256), ")".repeat(256));
    for (from, to, options, verdict) in [
        ("x", "x", &[][..], "yes"),
        ("x", "x", &["--strict"], "no"),
        (r"(\x. x x) (\x. x x)", r"(\y. y y) (\y. y y)", &["--strict"], "yes"),
        ("{{f [a]} [b]}", "{f [a, b]}", &["--rules", "beta,sigma"], "no"),
        (long, &applied, &[], "yes"),
        (long, "g z", &[], "no"),
        (&format!(r"f ({OMEGA_3})"), "g y", &[], "no"),
        (OMEGA_3, "y", &["--fuel", "1"], "unknown"),
        (r"(\x. x) y", r"(\z. y) y", &[], "no"),
        (r"(\x. x) y", r"(\z. y) y", &["--join"], "yes"),
        (long, "g z", &["--join"], "no"),
        (OMEGA_3, "y", &["--join", "--fuel", "1"], "unknown"),
    ] {
        let (code, answer) = reaches(from, to, options);
        assert_eq!((code, text(&answer["verdict"])), (i32::from(verdict != "yes"), verdict), "{from} {options:?}");
    }
    let (_, met) = reaches(r"(\x. x) y", r"(\z. y) y", &["--join"]);
    assert_eq!((list(&met["steps"]).len(), list(&met["to_steps"]).len(), &met["common"]), (1, 1, &json!("y")));
}

#[test]
fn an_error_points_into_the_text_that_has_it() {
    for (from, to, message) in
        [("x", "f (a", "--to:1:3"), ("f (a", "x", "-e:1:3"), ("x", "a; b", "takes one term"), ("x", "", "and has 0")]
    {
        let output = run(&["reaches", "-e", from, "--to", to]);
        assert!(output.code == 2 && output.err.contains(message), "{}", output.err);
    }
}

#[cfg(unix)]
#[test]
fn the_steps_open_in_the_stepper() {
    let script = r#""$0" reaches --open -e '{{f [a]} [b]}' --to '{f [a, b]}'"#;
    crate::terminal::Terminal::shell(script, &[]).shows("step 1").keys("u").shows("step 0").keys("q").ends_well();
    let script = r#""$0" reaches --open --join -e '(\x. x) y' --to '(\z. y) y'"#;
    crate::terminal::Terminal::shell(script, &[]).keys("h").shows("4 states").keys("q").ends_well();
}

#[test]
fn a_failed_simulation_says_whether_the_images_are_equal() {
    let step = |args: &[&str], term: &str| json_of(&[&["simulate"], args].concat(), term)["redexes"][0].clone();
    let simple = step(&["--with", "cps-simple"], r"{(\x. y) (y :: [])}");
    assert_eq!([&simple["verdict"], &simple["beta_equal"]], [&json!("fails"), &json!(true)]);
    let by_name = step(&["--with", "plotkin-value"], r"(\x. y) (f z)");
    assert_eq!([&by_name["verdict"], &by_name["beta_equal"]], [&json!("fails"), &json!(false)]);
    assert!(step(&[], "{y []}").get("beta_equal").is_none());
}

#[test]
fn a_coterm_is_typed_and_translated() {
    let checked = json_of(&["check"], "a :: (x) x (b :: [])");
    assert_eq!([&checked["calculus"], &checked["input"], &checked["type"]], ["jmse", "A -> B -> C", "C"]);
    assert_eq!(json_of(&["check"], "(x) x [] : B")["type"], "B");
    assert_eq!(json_of(&["check"], "a :: [] : B")["verdict"], "untypable");
    assert_eq!(json_of(&["translate", "--with", "cps"], "[]")["image"], r"\k. \w. w k");
    assert_eq!(json_of(&["reduce"], "(x) x (b :: [])")["result"], "b :: []");
    for (with, coterm) in [
        ("cgps", "a :: (x) x (b :: [])"),
        ("cps", "[a]"),
        ("cgps", "calculus jm; (x) x(a, (y) y)"),
        ("cgps", "calculus lmmt; t :: mu~ x. <x | a>"),
        ("classical", "calculus lmmt; (mu b. <t | a>) :: a"),
        ("cgps", "[B, b] : forall X. X -> X"),
    ] {
        let file = run(&["translate", "--as-file", "--with", with, "-e", coterm]).out;
        assert!(file.contains(" : ") && run_on(&["check", "-"], &file).code == 0, "{file}");
    }
    // This read in lambda2 before a co-term could stand alone.
    assert_eq!(json_of(&["check"], "(f) x [A]")["calculus"], "lambda2");
}

#[test]
fn conversions_are_the_papers_wherever_they_can_be() {
    let declared =
        "assume t : forall F : Prop -> Prop. F A; assume a : A; assume h : forall F : Prop -> Prop. F A -> B";
    for (term, needs_lconv, rules) in [
        (r"{t [(\Y. Y -> Y), a]}", true, "RSel Cut RAx L∀ LConv L⊃ RAx LAx"),
        (r"{t [(\Y. Y)]}", false, "Conv RSel Cut RAx L∀ LAx"),
        (r"{h [(\Y. Y), a]}", false, "RSel Cut RAx L∀ L⊃ Conv RAx LAx"),
        (r"{t ((\Y. Y -> Y) :: (f) f [a])}", false, "RSel Cut RAx L∀ LSel Cut Conv RAx L⊃ RAx LAx"),
        (r"{t ((\Y. Y) :: (f) f [])}", false, "RSel Cut RAx L∀ LSel Cut Conv RAx LAx"),
        (r"t [(\Y. Y)] : A", true, "Cut RAx L∀ LConv LAx"),
    ] {
        let input = format!("{declared}; calculus wjmse; {term}");
        assert_eq!(json_of(&["check"], &input)["needs_lconv"], needs_lconv, "{term}");
        let derivation = &json_of(&["check", "--derivation"], &input)["derivation"];
        assert_eq!(column(derivation, "rule"), json!(Vec::from_iter(rules.split(' '))), "{term}");
    }
    let drawn = run(&["check", "--domains", "-e", &format!(r"{declared}; {{t [(\Y. Y)]}}")]).out;
    assert!(drawn.contains("Δ ⊢ ⋋Y. Y : Prop → Prop") && drawn.contains("Δ = A : Prop"), "{drawn}");
}

#[test]
fn domains_are_inferred_and_checked_in_every_assumption() {
    let inferred = json_of(&["check"], r"(/\F. \x : F A. x) : forall F. F A -> F A");
    assert_eq!([&inferred["type"], &inferred["domains"]["A"]], ["forall F : Prop -> Prop. F A -> F A", "Prop"]);
    assert_eq!(json_of(&["check"], r"assume t : forall X. A; t (\Y. Y)")["verdict"], "untypable");
    let lines = run(&["check", "--json", "-e", r"\x. x; assume h : F F; \x. x; assume h : A; \x. x"]).lines();
    assert_eq!(column(&json!(lines), "verdict"), json!(["typed", "untypable", "typed"]));
    assert!(text(&lines[1]["error"]["message"]).contains("assumed of `h`"));
    let blamed = json_of(&["check"], "assume h : forall X. X; (h : A -> A)");
    assert!(text(&blamed["error"]["message"]).starts_with("`h` has type"), "{blamed}");
}

#[test]
fn the_annotated_image_of_each_sample_is_a_file_that_checks() {
    let mut checked = 0;
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples")).unwrap() {
        let output = run(&["translate", "--annotated", "--json", entry.unwrap().path().to_str().unwrap()]);
        for line in output.lines().iter().filter(|line| line["type"].is_string()) {
            let again = run_on(&["check", "--json", "-"], text(&line["file"])).json();
            assert_eq!([&again["type"], &again["domains"]], [&line["type"], &line["domains"]], "{line}");
            checked += 1;
        }
    }
    assert!(checked > 30);
}

#[test]
fn a_tree_has_the_children_that_paths_count() {
    let answer = json_of(&["redexes", "--ast"], r"\x. {x []}");
    let x = json!({"form": "variable", "index": 0, "name": "x"});
    let cut = json!({"form": "cut", "children": [x, {"form": "nil"}]});
    assert_eq!(
        answer["term_ast"],
        json!({"form": "lambda", "name": "x", "children": [{"form": "braces", "children": [cut]}]})
    );
    assert_eq!(answer["redexes"][0]["result_ast"]["children"], json!([x]));
    let deep = run_on(&["reduce", "--json", "--ast", "-"], r"\x.".repeat(100_000) + "x");
    assert!(deep.code == 0 && deep.out.matches("lambda").count() == 200_001);
}

#[test]
fn a_bad_item_gives_its_line_and_the_rest_go_on() {
    let input = "def bad = (\n{f [a]}\n{f a}\nx; ); y\n{g\n[b]}\nbad\n{{f [a]} [b]}";
    let output = run(&["reduce", "--json", "--keep-going", "-e", input]);
    let summary =
        |line: &Value| if line["error"].is_null() { line["result"].clone() } else { line["error"]["line"].clone() };
    let lines: Value = output.lines().iter().map(summary).collect();
    assert_eq!(lines, json!([1, "{f (a :: [])}", 3, "x", 4, "y", "{g (b :: [])}", 7, "{f (a :: b :: [])}"]));
    assert_eq!(output.code, 2);
    let refused = run(&["reduce", "--json", "--keep-going", "--at", "root", "-e", r"x; (\x. x) y"]).lines();
    assert!(text(&refused[0]["error"]["message"]).contains("no redex") && refused[1]["result"] == "y");
}
