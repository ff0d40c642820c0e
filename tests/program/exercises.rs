//! `grade` and `worksheet`, as a lecturer uses them.

use crate::support::{Output, run, text};
use serde_json::{Value, json};
use std::fs;

pub struct Class(pub tempfile::TempDir);

impl Class {
    pub fn new() -> Class {
        Class(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    pub fn file(&self, name: &str, text: &str) -> String {
        fs::write(self.path(name), text).unwrap();
        self.path(name)
    }
}

/// Each verdict, with the kind of its mistake if it has one.
pub fn verdicts(output: &Output) -> Vec<String> {
    let both = |line: &Value| {
        format!("{} {}", text(&line["verdict"]), line["mistake"].as_str().unwrap_or("")).trim().to_owned()
    };
    output.lines().iter().map(both).collect()
}

pub fn verdict(answer: &str) -> String {
    verdicts(&run(&["grade", "--json", "-e", answer])).concat()
}

#[test]
fn each_operator_means_what_the_manual_says() {
    let chains = [
        ("eval e : {(\\x. x) [a]} =beta> {a (x) x []} →σ {a []} =1> a", "ok"),
        ("eval e : {(\\x. x) [a]} →* {a []} =~> a", "ok"),
        ("conf e : a <epsilon= {a []} <1= {a (x) x []} <*= {(\\x. x) [a]} =a> {(\\y. y) [a]}", "ok"),
        ("eval e : {(\\x. x) [a]} =*> {a []}", "unfinished not-normal"),
        ("eval e : {(\\x. x) [a]} =1> ? =1> {a []} =1> a", "unfinished unanswered"),
        ("eval e : {(\\x. x) [a]} =~> {a []}", "invalid not-normal"),
        ("eval e : {(\\x. x) [a]} =~> b", "invalid unreachable"),
        ("conf e : {a []} =1> {a (x) x []}", "invalid backwards"),
        ("conf e : {a []} =1> {a []}", "invalid no-change"),
        ("conf e : {a []} =pi> b", "invalid no-redex"),
        ("conf e : {a []} =gamma> a", "invalid operator"),
        ("conf e : \\x. y =a> \\y. y", "invalid captured"),
        ("conf e : (\\x. x x x) (\\x. x x x) =*> z", "unknown"),
        ("conf e : (\\x. x x) (\\x. x x) =*> z", "invalid unreachable"),
    ];
    for (chain, expected) in chains {
        assert_eq!(verdict(chain), expected, "{chain}");
    }
}

#[test]
fn a_proof_has_its_goal_and_no_hypothesis_of_its_own() {
    let proofs = [
        ("prove twice : (A -> A) -> A -> A = \\f. \\x. {f [{f [x]}]}", "ok"),
        ("prove peirce : ((A -> B) -> A) -> A = z", "invalid free-name"),
        ("prove peirce : ((A -> B) -> A) -> A = \\f. mu a. <f | (\\x. mu b. <x | a>) :: a>", "ok"),
        ("prove leak : A -> B = \\x. mu b. <x | a>", "invalid free-name"),
        ("prove k : A -> B = \\x. x", "invalid untyped"),
        ("assume a : A\nprove k : B -> A = \\x. a", "ok"),
        ("prove id : forall X. X -> X = /\\X. \\x. x", "ok"),
        ("prove k : A -> A = ?", "unfinished unanswered"),
    ];
    for (proof, expected) in proofs {
        assert_eq!(verdict(proof), expected, "{proof}");
    }
}

#[test]
fn a_wrong_step_has_its_line_its_place_and_unless_hints_are_off_the_nearest_step() {
    let chain = "eval e :\n  (\\x. \\y. x) y\n  =beta>\n    \\y. y";
    let got = run(&["grade", "--json", "-e", chain]);
    let line = got.json();
    assert_eq!((got.code, &line["line"], &line["path"]), (1, &json!(3), &json!([0])));
    assert_eq!(line["nearest"], json!({"rule": "beta", "path": [], "result": "\\y1. y"}));
    assert!(run(&["grade", "--json", "--no-hints", "-e", chain]).json()["nearest"].is_null());
    assert!(!run(&["grade", "--no-hints", "-e", chain]).out.contains("y1"));
}

const SHEET: &str = "calculus lambda\ndef id = \\x. x\ndef k = \\x y. x\neval one : id a =1> ?\nconf two : id (id a) =1> ? =1> a\nprove three : A -> B -> A = ?\n";

#[test]
fn an_answer_cannot_change_the_question() {
    let class = Class::new();
    let sheet = class.file("sheet.cut", SHEET);
    let right = SHEET.replace("=1> ?\nconf", "=1> a\nconf").replace("=1> ?", "=1> id a").replace("= ?", "= k");
    let changed = "invalid changed";
    let answers = [
        (right.clone(), ["ok", "ok", "ok"]),
        (right.replace("calculus lambda\ndef id = \\x. x\ndef k = \\x y. x\n", ""), ["ok", "ok", "ok"]),
        (right.replace("one : id a =1>", "one : a =a>"), [changed, "ok", "ok"]),
        (right.replace("eval one", "conf one"), [changed, "ok", "ok"]),
        (right.replace("\\x y. x", "\\x y. (\\z. z) x"), ["ok", "ok", changed]),
        (right.replace("A -> B -> A = k", "A -> A = id"), ["ok", "ok", changed]),
        (right.replace("prove", "assume z : A -> B -> A\nprove").replace("= k", "= z"), ["ok", "ok", changed]),
        (right.replace("lambda", "lambda-eta"), [changed; 3]),
        (right.replace("id a =1> a\nprove", "id a\nprove"), ["ok", "unfinished unanswered", "ok"]),
        (right.replace("one", "uno"), ["missing", "ok", "ok"]),
    ];
    for (answer, expected) in answers {
        let output = run(&["grade", "--json", "--against", &sheet, &class.file("ada.cut", &answer)]);
        assert_eq!(verdicts(&output), expected, "{answer}\n{}", output.out);
    }
    class.file("own.cut", "def z = \\x. x");
    let importing = class.file("ada.cut", &format!("import \"own.cut\"\n{right}"));
    assert_eq!(verdicts(&run(&["grade", "--json", "--against", &sheet, &importing])), ["unreadable"]);
    let leap = class.file("ada.cut", &right.replace("=1> a\nconf", "=~> a\nconf"));
    assert_eq!(verdicts(&run(&["grade", "--json", "--each-step", "--against", &sheet, &leap]))[0], "invalid operator");
}

#[test]
fn a_bad_file_stops_no_other_and_a_name_stays_text_in_the_table() {
    let class = Class::new();
    let doubling: String = (1..60).map(|n| format!("def d{n} = d{0} d{0}\n", n - 1)).collect();
    let files = [
        class.file("broken.cut", "eval e : (a =1> b"),
        class.file("huge.cut", &"x ".repeat(600_000)),
        class.file("wide.cut", &format!("{doubling}conf e : d59 =1> a")),
        class.file("deep.lc", &format!("conf e : {}a{} =a> a", "(".repeat(100_000), ")".repeat(100_000))),
        class.file("twice.cut", "conf e : a =a> a\nconf e : a =a> a"),
        class.path("absent.cut"),
        class.file("right.cut", "conf e : a =a> a"),
    ];
    let output = run(&[&["grade", "--json"][..], &files.each_ref().map(String::as_str)].concat());
    let got = verdicts(&output);
    assert_eq!((output.code, got.len(), &*got[6]), (1, 7, "ok"), "{}", output.out);
    assert!([0, 1, 2, 4, 5].iter().all(|file| got[*file] == "unreadable"), "{got:?}");
    class.file("=SUM(1,2).cut", "conf e : a =a> a");
    let table = crate::support::program()
        .current_dir(class.0.path())
        .args(["grade", "--csv", "=SUM(1,2).cut"])
        .output()
        .unwrap();
    assert_eq!(
        String::from_utf8(table.stdout).unwrap(),
        "file,name,verdict,line,message,mistake\n\"'=SUM(1,2).cut\",e,ok,,,\n"
    );
}

#[test]
fn in_elsas_files_names_count() {
    let class = Class::new();
    let chains = [
        ("same# p =d> (\\v -> v) p =b> p", "ok"),
        ("same# p =b> p", "invalid several-steps"),
        ("same# =d> \\w -> w", "invalid renamed"),
        ("same# =a> \\v -> v", "invalid miscopied"),
        ("(\\p q -> p) q =b> \\r -> q", "invalid renamed"),
        ("(\\p q -> p) q =b> \\q -> q", "invalid captured"),
        ("(\\p q -> p) q =a> (\\p r -> p) q =b> \\r -> q", "ok"),
        ("(\\p -> r) (same# q) =p> (\\p -> r) q =n> r <n*= same# r", "ok"),
        ("(\\p -> r) (same# q) =p> r", "invalid wrong-order"),
        ("\\p -> f p =e> f", "ok"),
        ("same# =a:s> \\v -> v", "invalid miscopied"),
        ("same# =d:s> \\w -> w", "ok"),
        ("(\\x₁ -> x₁) y₂ =b> y₂", "ok"),
        ("{- a {- b -} same# =a> same#", "ok"),
        ("{- a {- b -} c -} same# =a> same#", "ok"),
        ("(\\p -> p) q = q", "invalid operator"),
        ("same# (\\p -> same# p) =n:w> \\z -> same# z", "ok"),
        ("same# (\\p -> same# p) =n:h> \\z -> same# z", "invalid not-normal"),
    ];
    for (chain, expected) in chains {
        let file = class.file("homework.lc", &format!("{{-- one -}} conf e :\n{chain} -- two\nlet same# = \\v -> v"));
        assert_eq!(verdicts(&run(&["grade", "--json", &file])), [expected], "{chain}");
    }
    let stored = class.file("stored.lc", "let a = x in a");
    assert_eq!(run(&["reduce", "--json", &stored]).json()["result"], "x");
}

#[test]
fn a_worksheet_is_seeded_and_its_solutions_answer_it() {
    for (calculus, rules) in
        [("jmse", "beta,sigma"), ("lambda", "beta"), ("lmmt", "pi,sigma,beta"), ("2jmse", "beta2,epsilon")]
    {
        let class = Class::new();
        let (sheet, solutions) = (class.path("sheet.cut"), class.path("solutions.cut"));
        let args = ["worksheet", "-c", calculus, "--rules", rules, "--count", "4", "--steps", "3", "--seed", "7"];
        let writing = [&args[..], &["-o", &sheet, "--solutions", &solutions]].concat();
        assert_eq!(run(&writing).code, 0);
        assert_eq!(run(&args).out, fs::read_to_string(&sheet).unwrap());
        assert_eq!(verdicts(&run(&["grade", "--json", "--each-step", "--against", &sheet, &solutions])), ["ok"; 4]);
        assert_eq!(verdicts(&run(&["grade", "--json", &sheet])), ["unfinished unanswered"; 4]);
        let text = fs::read_to_string(&solutions).unwrap();
        let used: Vec<&str> = text.lines().filter_map(|line| line.strip_prefix("  =")?.split('>').next()).collect();
        assert!(used.len() == 12 && used.iter().all(|rule| rules.split(',').any(|own| own == *rule)), "{text}");
        assert!(run(&writing).err.contains("--force"));
    }
}

/// Prints a sheet as text, with its solutions.
fn solved(sheet: &str) -> String {
    let class = Class::new();
    let printed = class.path("solved.txt");
    let output = run(&["export", "--solutions", "--ascii", &class.file("sheet.cut", sheet), "-o", &printed]);
    assert_eq!(output.code, 0, "{}", output.err);
    fs::read_to_string(printed).unwrap()
}

#[test]
fn a_solution_may_pass_through_terms_of_a_modest_size() {
    let page = solved(r"eval nine : (\m n f. m (n f)) (\f x. f (f (f x))) (\f x. f (f (f x))) =~> ?");
    assert!(page.contains("->beta '9"), "{page}");
}

#[test]
fn a_solution_by_a_strategy_stops_at_the_given_term() {
    let page = solved(
        r"conf grow [by outermost] : (\x. f (x x)) (\x. f (x x)) =1> ? =*> f (f (f ((\x. f (x x)) (\x. f (x x)))))",
    );
    assert!(page.contains("f (f (f (") && !page.contains("f (f (f (f ("), "{page}");
}

#[test]
fn a_term_that_keeps_growing_has_no_solution() {
    let grows = r"((\x. x x x) (\x. x x x))";
    let page = solved(&format!("eval grow : f {grows} {grows} {grows} {} =~> ?", "=1> ? ".repeat(6)));
    assert!(page.contains("No answer was found."), "{page}");
}

#[test]
fn the_reduction_of_each_sample_is_exported_as_a_chain_that_is_right() {
    let class = Class::new();
    let chain = class.path("chain.cut");
    for sample in fs::read_dir("samples").unwrap().map(|entry| entry.unwrap().path()) {
        let imports = fs::read_to_string(&sample).is_ok_and(|text| text.contains("import \""));
        if sample.extension().is_some_and(|ending| ending == "cut") && !imports {
            assert_eq!(run(&["export", sample.to_str().unwrap(), "-o", &chain]).code, 0, "{}", sample.display());
            let output = run(&["grade", &chain]);
            assert_eq!(output.code, 0, "{}\n{}", sample.display(), output.out);
        }
    }
}
