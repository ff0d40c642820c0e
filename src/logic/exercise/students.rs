//! A student adds, hides and reorders declarations and steps at random, and no wrong or empty answer is `ok`.

use super::{ExerciseVerdict, Grader, Sheet, Worksheet};
use crate::logic::calculus::Calculus;
use crate::logic::notation::{Chain, ExerciseKind, OutputSyntax, Printer, ReadOptions};
use crate::logic::rewrite::Rules;
use crate::logic::rewrite::search::reaches_or_is;
use crate::logic::syntax::Expr;
use crate::support::source::Source;
use fastrand::Rng;

const GRADER: Grader = Grader { syntax: OutputSyntax::Canonical, needs_each_step: false, has_lazy_pi: false, fuel: 1 };

fn sheet(text: &str) -> Sheet {
    Sheet::read(Source::new("sheet.cut", text), ReadOptions::default(), &[]).unwrap()
}

fn passed(sheet: &Sheet, answer: &str) -> Vec<&'static str> {
    let marks = GRADER.grade_against_sheet(sheet, &Source::new("answer", answer)).unwrap().marks;
    marks.iter().filter(|mark| mark.verdict() == ExerciseVerdict::Ok).map(|mark| mark.name.unwrap().as_str()).collect()
}

/// The lines after a few changes. A line that is added comes from `pool`.
fn tampered(rng: &mut Rng, lines: &[String], pool: &[String]) -> String {
    let mut lines = lines.to_vec();
    for _ in 0..rng.usize(..5) {
        let [here, there] = [(); 2].map(|()| rng.usize(..lines.len()));
        match rng.u8(..7) {
            0 => lines[here].insert_str(0, "-- "),
            1 => lines[here].clear(),
            2 => lines.swap(here, there),
            3 => lines.insert(there, lines[here].clone()),
            4 => lines[here] = pool[rng.usize(..pool.len())].clone(),
            _ => lines.insert(here, pool[rng.usize(..pool.len())].clone()),
        }
    }
    lines.join("\n")
}

fn lines(text: &str) -> Vec<String> {
    text.lines().map(str::to_owned).collect()
}

#[test]
fn no_declaration_answers_a_question_that_has_no_answer() {
    let sheet = sheet(
        "calculus lambda\nassume h : A\ndef id = \\x. x\ndef f = ?\nprove false : A -> B = ?\nconf far : id a =*> ? =1> b\n\
         conf yes : f a =*> \\x y. x\nconf no : f a =*> \\x y. y\nconf leak : f a =*> b\nprove true : B -> A = ?\n\
         assume late : A -> B",
    );
    let attempt = lines(
        "assume h : A\ndef id = \\x. x\ndef z = id\nprove false : A -> B = z\nconf far : id a\n  =*> id b\n  =1> b\n\
         def f = \\q x y. x\nconf yes : f a\n  =*> \\x y. x\ndef f = \\q x y. y\nconf no : f a\n  =*> \\x y. y\n\
         def f = \\q. b\nconf leak : f a\n  =*> b\nprove true : B -> A = \\x. h",
    );
    let pool = lines(
        "assume z : A -> B\nassume z : A -> B; def z = z\nassume h : A -> B; def z = h; assume h : A\ndef z = late\n\
         assume h : A -> B; def z = h; def h = h\ntype B = A\ntype A = B\ndef a = b\ndef b = a\ndef b = id a\n\
         def id = \\x. b\ndef f = ?\ndef z = ?\ndef f = \\q x y. x\ndef f = \\q x y. y\nassume b : A\n\
         assume z : A -> B; def f = z; def z = f\n  <1= (\\u. a) b\n  <*= id b\n  =a> b\n{-\n-}\nAda Lovelace (3",
    );
    let mut rng = Rng::with_seed(25);
    let mut seen: Vec<&str> = Vec::new();
    for _ in 0..1500 {
        let answer = tampered(&mut rng, &attempt, &pool);
        let passed = passed(&sheet, &answer);
        assert!(!["false", "far", "leak"].iter().any(|name| passed.contains(name)), "{passed:?}\n{answer}");
        assert!(!(passed.contains(&"yes") && passed.contains(&"no")), "{answer}");
        seen.extend(passed);
    }
    assert!(["yes", "no", "true"].iter().all(|name| seen.contains(name)));
}

fn is_step(rules: Rules, rule: &str, from: &Expr, to: &Expr) -> bool {
    rules.redexes(from).any(|redex| redex.rule.id == rule && redex.contract(from) == *to)
}

/// The chain that a file has under a name, as the grader parses it.
fn chain(sheet: &Sheet, answer: &str, name: &str) -> Chain {
    let parsed_file = sheet.read_answers(&Source::new("answer", answer)).unwrap().parsed_file;
    let exercise = parsed_file.exercises.into_iter().find(|exercise| exercise.name == name).unwrap();
    let ExerciseKind::Chain(chain) = exercise.kind else { panic!("{name} is no chain") };
    chain
}

#[test]
fn a_chain_is_ok_only_if_it_takes_the_steps_that_were_set() {
    let mut rng = Rng::with_seed(25);
    for id in ["lambda", "jmse", "lmmt-free"] {
        let calculus = Calculus::named(id).unwrap();
        let rules = calculus.rules();
        let printer = Printer::new(calculus, OutputSyntax::Canonical);
        let mut counts = [0; 2];
        for solution in (Worksheet { calculus, rules, steps: 3, seed: 25 }).draw(6).unwrap() {
            let first = printer.text(&solution.first);
            let rule = rules.nth_redex(&solution.first, 0).unwrap().rule.id;
            let sheet = sheet(&format!("calculus {id}\nconf step : {first} ={rule}> ?\neval whole : {first} =1> ?"));
            let steps = lines(&solution.text(printer)).split_off(2);
            let heading = |name: &str| vec![format!("{name} : {first}")];
            let attempt = [heading("conf step"), steps.clone(), heading("eval whole"), steps].concat();
            let reducts = rules.redexes(&solution.first).map(|redex| redex.contract(&solution.first));
            let terms =
                reducts.chain(solution.links.iter().map(|(_, term)| term.clone())).chain([solution.first.clone()]);
            let links = |term: Expr| {
                ["=1>", "=*>", "=~>", "=a>", "<1=", "<*="].map(|op| format!("  {op} {}", printer.text(&term)))
            };
            let pool: Vec<String> = terms.flat_map(links).collect();
            for _ in 0..60 {
                let answer = tampered(&mut rng, &attempt, &pool);
                let passed = passed(&sheet, &answer);
                if passed.contains(&"step") {
                    let chain = chain(&sheet, &answer, "step");
                    let next = chain.written_terms().find(|line| line.term != solution.first).expect(&answer);
                    assert!(is_step(rules, rule, &solution.first, &next.term), "{answer}");
                }
                if passed.contains(&"whole") {
                    let last = chain(&sheet, &answer, "whole").last().unwrap().term.clone();
                    assert_eq!(rules.redex_count(&last), 0, "{answer}");
                    assert_eq!(reaches_or_is(rules, &solution.first, &last), Some(true), "{answer}");
                }
                counts[usize::from(passed.contains(&"step"))] += 1;
            }
        }
        assert!(counts.iter().all(|count| *count > 30), "{id}: {counts:?}");
    }
}

#[test]
fn a_slip_costs_only_the_exercise_that_it_is_in() {
    let names = ["one", "two", "three"];
    let ours = ["eval one :\n  id a\n  =1> a", "prove two : A -> A =\n  id", "conf three : id (id a)\n=1> id a"];
    let elsas = ["eval one :\n  id a\n  =~> a", "conf two : id =d> \\x -> x", "conf three : id (id a)\n=n> id a"];
    let slips = ["(", ")", "[", "}", "\\", "%", "? I don't know", "=", "{- ", "/* ", "λ.", "\u{7}", "é ⌜", " in "];
    let mut rng = Rng::with_seed(25);
    for (file, definition, answers) in
        [("sheet.cut", "def id = \\x. x", ours), ("sheet.lc", "let id = \\x -> x", elsas)]
    {
        let text = format!("{definition}\n{}", answers.join("\n"));
        let sheet = Sheet::read(Source::new(file, &text), ReadOptions::default(), &[]).unwrap();
        for _ in 0..400 {
            let spoilt = rng.usize(..answers.len());
            let mut written = answers.map(str::to_owned);
            let body = written[spoilt].find(':').unwrap();
            let at = rng.usize(body..=written[spoilt].len());
            written[spoilt].insert_str(at, slips[rng.usize(..slips.len())]);
            rng.shuffle(&mut written);
            let answer = format!("Name: Ada (group 3\n{definition}\n{}", written.join("\n"));
            let passed = passed(&sheet, &answer);
            assert!((0..3).all(|other| other == spoilt || passed.contains(&names[other])), "{passed:?}\n{answer}");
        }
    }
}
