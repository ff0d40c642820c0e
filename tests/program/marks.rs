//! Marks against a sheet: none is wrong, none is lost, and they add up.

use crate::exercises::{Class, verdict, verdicts};
use crate::support::{Output, column, run, text};
use serde_json::json;

fn graded(ending: &str, sheet: &str, answer: &str, flags: &[&str]) -> Output {
    let class = Class::new();
    let [sheet, answer] =
        [("sheet", sheet), ("ada", answer)].map(|(name, text)| class.file(&format!("{name}.{ending}"), text));
    run(&[&["grade", "--against", &sheet, &answer], flags].concat())
}

#[track_caller]
fn assert_marks(sheet: &str, answers: &[(&str, &str)]) {
    for (answer, expected) in answers {
        let output = graded("cut", sheet, answer, &["--json"]);
        assert_eq!(verdicts(&output).join(", "), *expected, "{answer}\n{}{}", output.out, output.err);
    }
}

#[test]
fn a_proof_rests_on_the_sheets_assumptions_alone() {
    assert_marks(
        "assume a : A\nprove p : A -> B = ?\nassume late : A -> B",
        &[
            ("assume z : A -> B; def z = z; prove p : A -> B = z", "invalid changed"),
            ("assume a : A -> B; def z = a; def a = \\x. x; prove p : A -> B = z", "invalid changed"),
            ("prove p : A -> B = late", "invalid free-name"),
            ("type B = A; prove p : A -> B = \\x. x", "invalid changed"),
        ],
    );
    assert_marks(
        "assume b : B\ndef k = \\x y. x\nprove p : A -> B = ?",
        &[("def own = k b\nprove p : A -> B = own", "ok"), ("def k = b\nprove p : A -> B = \\k. b -- k", "ok")],
    );
}

#[test]
fn a_chain_takes_the_steps_that_the_sheet_names() {
    let (empty, changed) = ("unfinished unanswered", "invalid changed");
    assert_marks(
        "conf c : (\\x. x) a =beta> ?",
        &[
            ("conf c : (\\x. x) a", empty),
            ("conf c : (\\x. x) a =a> (\\y. y) a", empty),
            ("conf c : (\\x. x) a =*> (\\x. x) a", empty),
            ("conf c : (\\x. x) a <1= (\\x. x) ((\\x. x) a)", changed),
            ("conf c : (\\x. x) a =a> (\\y. y) a =1> a", "ok"),
        ],
    );
    let term = "conf c : {(\\x. x) ({a []} :: [])}";
    assert_marks(
        &format!("{term} =beta> ?"),
        &[
            (&format!("{term} =epsilon> {{(\\x. x) [a]}}"), changed),
            (&format!("{term} =~> a"), changed),
            (&format!("{term} =1> {{{{a []}} (x) x []}}"), "ok"),
        ],
    );
    assert_marks(
        "eval e : (\\x. b) ((\\y. y) a) =1> ? =1> ?\nconf c : (\\x. x) a =d> a",
        &[
            ("eval e : (\\x. b) ((\\y. y) a) =1> b\nconf c : (\\x. x) a =1> a", "ok, ok"),
            ("eval e : (\\x. b) ((\\y. y) a) =1> (\\x. b) a =1> b\nconf c : (\\x. x) a", "ok, unfinished unanswered"),
        ],
    );
}

#[test]
fn without_confluence_an_eval_ends_on_a_normal_form_of_its_first_term() {
    let fork = "<mu p. <x | a> | mu~ q. <y | b>>";
    assert_eq!(verdict(&format!("calculus lmmt-free\neval e : <x | a> <1= {fork} =1> <y | b>")), "invalid unreachable");
    assert_eq!(verdict(&format!("calculus lmmt-free\neval e : <x | a> <1= {fork} =1> <x | a>")), "ok");
}

const FACTORIAL: &str = "let true = \\x y -> x\nlet false = \\x y -> y\nlet pair = \\a b f -> f a b\n\
    let zero = \\f x -> x\nlet one = \\f x -> f x\nlet succ = \\n f x -> f (n f x)\nlet mul = \\m n f -> m (n f)\n\
    let pred = \\n -> n (\\p -> pair (p false) (succ (p false))) (pair zero zero) true\n\
    let iszero = \\n -> n (\\z -> false) true\nlet fix = \\f -> (\\x -> f (x x)) (\\x -> f (x x))\n\
    let fact = fix (\\r n -> iszero n one (mul n (r (pred n))))\n";

#[test]
fn an_elsa_file_is_marked_by_elsas_rules() {
    let class = Class::new();
    let marked = |text: &str| verdicts(&run(&["grade", "--json", &class.file("homework.lc", text)]));
    assert_eq!(marked("-- Ada\n{-- week 1 --}\nlet id = \\x -> x\nconf c : id a =b> a"), ["invalid several-steps"]);
    assert_eq!(marked("-- Ada\n{-- week 1 --}\nlet id = \\x. x\nconf c : id a =b> a"), ["ok"]);
    let numeral = |n: usize| format!("(\\f x -> {}x{})", "f (".repeat(n), ")".repeat(n));
    let factorial = |result: usize| format!("{FACTORIAL}eval e : fact {} =~> {}", numeral(4), numeral(result));
    assert_eq!(marked(&factorial(24)), ["ok"]);
    assert_eq!(marked(&factorial(23)), ["invalid unreachable"]);
}

#[test]
fn typing_is_charged_to_the_fuel_of_the_file() {
    let doubling: String = (1..=17).map(|n| format!("type T{n} = T{0} -> T{0}\n", n - 1)).collect();
    let proofs: String = (0..300).map(|n| format!("prove p{n} : A -> A = \\a. (\\u. a) (f A)\n")).collect();
    let file = format!("calculus lambdaw\n{doubling}assume f : forall X. X -> T17\n{proofs}");
    let verdicts = verdicts(&run(&["grade", "--json", "-e", &file]));
    assert_eq!((&*verdicts[0], &*verdicts[299]), ("ok", "unknown"));
}

const SHEET: &str = "def id = \\x. x\neval one : id a =1> ?\neval two : id (id a) =1> ?\nprove three : A -> A = ?\n";

#[test]
fn a_slip_loses_one_mark_and_a_word_processor_none() {
    let rest = "eval two : id (id a) =1> id a =1> a\nprove three : A -> A = id";
    assert_marks(
        SHEET,
        &[
            (&format!("eval one : (id a =1> a\n{rest}"), "unreadable, ok, ok"),
            (&format!("Name: Ada Lovelace (group 3)\neval one : id a =1> a\n{rest}"), "ok, ok, ok"),
            (&format!("eval one : id a =1> ? I don't know\n{rest}"), "unreadable, ok, ok"),
            (&format!("eval one id a =1> a\n{rest}"), "unreadable, ok, ok"),
            (&format!("def i = (\\x. x\neval one : id a =1> a =a> i\n{rest}"), "unreadable, ok, ok"),
            (&format!("eval one : id a =1> a\neval one : id a =1> b\n{rest}"), "unreadable, ok, ok"),
            (&format!("Eval One : id a =1> a – that’s all\n{}", rest.replace("->", "–>")), "ok, ok, ok"),
        ],
    );
    assert_eq!(verdict("import “prelude”\neval e : succ ‘1 =~> ’2 — two"), "ok");
}

#[test]
fn a_sign_that_is_no_operator_gets_advice() {
    for sign in ["=", "->", "→", "=>", "\n  =", "\n->", "–>"] {
        let line = run(&["grade", "--json", "-e", &format!("eval e : (\\x. x) a {sign} a")]).json();
        assert_eq!(line["mistake"], "operator", "{sign}: {line}");
        assert!(text(&line["message"]).contains("`=beta>`"), "{line}");
    }
    assert_eq!(verdict("conf e : (\\x. x) (\\y. y) : A -> A =1> \\y -> y"), "ok");
}

#[test]
fn each_answer_that_matches_nothing_is_mentioned() {
    let answer = "eval uno : id a =1> a\neval Two : id (id a) =1> id a =1> a\nconf extra : a =a> a";
    let output = graded("cut", SHEET, answer, &["--json"]);
    assert_eq!(verdicts(&output), ["missing", "ok", "missing"]);
    for said in [output.err, graded("cut", SHEET, answer, &[]).out] {
        assert!(said.contains("no exercise `uno`") && said.contains("no exercise `extra`"), "{said}");
    }
}

#[test]
fn a_sheet_asks_for_a_definition_and_tests_it() {
    let tests = "eval one : twice f a =~> f (f a)\neval two : four f a =~> f (f (f (f a)))\nconf three : a =a> a";
    let sheet = format!("def twice : (A -> A) -> A -> A = ?\ndef four = twice twice\n{tests}");
    let given = |definition: &str| format!("{definition}\n{tests}");
    assert_marks(
        &sheet,
        &[
            (&sheet.replace('?', "\\s z. s (s z)"), "ok, ok, ok"),
            (&given("def twice s z = s (s z)"), "ok, ok, ok"),
            (&format!("{sheet}\ndef twice s z = s (s z)"), "ok, ok, ok"),
            (&sheet, "unfinished unanswered, unfinished unanswered, ok"),
            (&given("def twice s z = s z"), "invalid unreachable, invalid unreachable, ok"),
            (&given("def twice s z = f (f a)"), "invalid free-name, invalid free-name, ok"),
            (&given("def twice s z = s (s ((\\u. z) (s s)))"), "invalid untyped, invalid untyped, ok"),
            (&given("def twice s z = four s z"), "invalid free-name, invalid free-name, ok"),
            ("def twice s z = z\neval one : twice f a =~> a", "unfinished unanswered, missing, missing"),
        ],
    );
    assert_eq!(verdict("def k = ?\neval e : k a b =~> a"), "unfinished unanswered");
}

#[test]
fn free_names_the_placeholders_of_a_starter_file() {
    let starter = "let TRUE = \\x y -> x\nlet FALSE = \\x y -> y\nlet NOT = TODO\nlet ID = TODO\n\
        eval not_true : NOT TRUE =~> FALSE\neval id_true : ID TRUE\n  -- fill in the steps\n  =d> TRUE\n";
    let answer = (starter.replace("NOT = TODO", "NOT = \\b -> b FALSE TRUE").replace("ID = TODO", "ID = \\x -> x"))
        .replace("-- fill in the steps", "=d> (\\x -> x) TRUE =b> TRUE");
    let marks = |answer: &str| verdicts(&graded("lc", starter, answer, &["--json", "--free", "NOT,ID"]));
    assert_eq!(marks(&answer), ["ok", "ok"]);
    assert_eq!(marks(&answer.replace("\\b -> b FALSE TRUE", "TODO")), ["unfinished unanswered", "ok"]);
    assert_eq!(marks(&answer.replace("FALSE = \\x y -> y", "FALSE = TRUE"))[0], "invalid changed");
    assert!(graded("lc", starter, &answer, &["--free", "NOT,ID,AND"]).err.contains("does not define it"));
}

#[test]
fn the_options_are_the_sheets() {
    let term = "(\\x. \\z. (\\y. y) x) ((\\y. y) a)";
    let by_value = format!("{term} =1> (\\x. \\z. (\\y. y) x) a =beta> \\z. (\\y. y) a");
    assert_marks(
        &format!("eval e [by value] : {term} =*> ?"),
        &[
            (&format!("eval e : {by_value}"), "ok"),
            (&format!("eval e : {term} =~> \\z. (\\y. y) a"), "ok"),
            (&format!("eval e : {by_value} =1> \\z. a"), "invalid wrong-order"),
            (&format!("eval e [by name] : {term} =1> \\z. (\\y. y) ((\\y. y) a)"), "invalid wrong-order"),
            (&format!("eval e : {term} =1> (\\x. \\z. (\\y. y) x) a"), "unfinished not-normal"),
        ],
    );
    assert_marks(
        "prove p [normal] [2] : A -> A = ?",
        &[("prove p : A -> A = \\x. x", "ok"), ("prove p : A -> A = \\x. (\\y. y) x", "invalid not-normal")],
    );
    for refused in ["eval e [by luck] : a =a> a", "eval e [1, 2] : a =a> a", "eval e [by value] : {a []} =1> a"] {
        assert_eq!(verdict(refused), "unreadable", "{refused}");
    }
}

#[test]
fn a_folder_becomes_a_table_of_points_that_a_spreadsheet_reads_as_text() {
    let class = Class::new();
    std::fs::create_dir(class.path("answers")).unwrap();
    class.file(
        "answers/sheet.cut",
        "conf α [3] : a =a> a\nprove two [0.5] : A -> A = ?\nconf loop : (\\x. x x x) (\\x. x x x) =*> ?",
    );
    class.file("answers/.hidden", "");
    class.file("answers/ada.cut", "conf α [9] : a =a> a\nprove two : A -> A = \\x. x");
    class.file("answers/bob;=1+1.cut", "prove two : A -> A = \\x. x\nconf loop : (\\x. x x x) (\\x. x x x) =*> z");
    let args = ["grade", "--marks", "--against", "answers/sheet.cut", "answers"];
    let table = crate::support::program().current_dir(class.0.path()).args(args).output().unwrap().stdout;
    assert_eq!(
        String::from_utf8(table).unwrap(),
        "\u{feff}file,α,two,loop,total,of\nanswers/ada.cut,3,0.5,0,3.5,4.5\nanswers/bob;'=1+1.cut,0,0.5,?,0.5,4.5\n"
    );
}

#[test]
fn gradescope_gets_a_test_for_each_exercise() {
    let sheet = SHEET.replace("eval one", "eval one [3]");
    let results =
        graded("cut", &sheet, "eval one : id a =1> a\neval two : id (id a) =1> a\n<b>", &["--gradescope"]).json();
    let tests = &results["tests"];
    assert_eq!((&results["score"], column(tests, "name")), (&json!(3), json!(["one", "two", "three"])));
    assert_eq!((column(tests, "score"), column(tests, "max_score")), (json!([3, 0, 0]), json!([3, 1, 1])));
    assert_eq!(column(tests, "status"), json!(["passed", "failed", "failed"]));
    assert!(
        text(&tests[1]["output"]).contains("2 steps were taken as one")
            && text(&results["output"]).contains("passed over")
    );
    let refused = graded("cut", &sheet, "import \"own.cut\"", &["--gradescope"]).json();
    assert_eq!(column(&refused["tests"], "score"), json!([0, 0, 0]));
}
