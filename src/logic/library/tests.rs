use super::*;
use crate::logic::notation::{ReadOptions, read};
use crate::logic::translate::{Successor, Translator};

fn loaded(text: &str) -> Result<&'static Library, String> {
    EMPTY.with([Source::new("t", text)]).map_err(|error| error.to_string())
}

#[test]
fn each_built_in_theory_reads() {
    for calculus in Calculus::built_in() {
        assert!(calculus.rules().iter().count() > 0, "{}", calculus.id);
    }
    for translation in Translation::built_in() {
        // A copy that is loaded as a user's translation is also tried on each small term.
        let text = translation.text.replacen(&format!("\ntranslation {}", translation.id), "\ntranslation copy", 1);
        assert_eq!(loaded(&text).unwrap().translations[0].has_garbage, translation.has_garbage, "{}", translation.id);
        assert!(translation.sources().all(|source| translation.clauses(source).is_some()));
    }
}

#[test]
fn an_extension_serves_each_calculus_that_its_clauses_fit() {
    let mine =
        loaded("translation mine extends cgps\n(x : G, K) = x G K\n({c} : G, K) = (c : G, K)").unwrap().translations[0];
    let units = |calculus: &str, text: &str| {
        let options = ReadOptions { calculus: Calculus::named(calculus), ..ReadOptions::default() };
        let document = read(&Source::new("t", text), options).unwrap();
        let translator = Translator::new(mine, Successor::Identity, document.calculus).unwrap();
        translator.units(&document.items[0].problem.expr).unwrap()
    };
    assert_eq!([units("jmse", "{f [a]}"), units("2jmse", "{f [A]}"), units("lmmt", "mu r. <f | a :: r>")], [0; 3]);
    assert_eq!(units("j", "f(a, x. x)"), 2);
}

#[test]
fn a_bad_theory_is_refused_at_the_place_of_its_fault() {
    let lambda = "calculus c extends lambda\n";
    let jmse = "calculus c extends jmse\n";
    let bar = "translation t from lambda\n";
    for (heading, line, place, cause) in [
        (lambda, r"rule r: \x. t => u", "2:18", "the left side has no `u`"),
        (jmse, "rule r: {t l} => l", "2:18", "`l` is a co-term, but a term must come here"),
        (lambda, r"rule eta: \x. t x => t", "2:22", "would escape"),
        (lambda, "rule r: {c} => t", "2:9", "lambda"),
        (lambda, "rule r: t => t t", "2:9", "lone letter"),
        (lambda, r"rule r: \x. \x. t => t", "2:13", "on the left already"),
        (lambda, "form a: t ::= box t\nform b: t ::= box u", "3:6", "cannot be told apart: `box y1`"),
        (lambda, "form a: t ::= if t then u\nform b: t ::= if t then u else v", "3:6", "cannot be told apart"),
        (lambda, "form both: t ::= t u", "2:6", "cannot be told apart"),
        (lambda, "form a: t ::= t : A", "2:17", "`:` can be no sign"),
        (lambda, "form a: t ::= t => u", "2:17", "`=>` can be no sign"),
        (lambda, "form a: t ::= t |- u", "2:17", "`|-` can be no sign"),
        (lambda, "form a: t ::= t ; u", "2:19", "`;` can be no sign"),
        (lambda, "form a: t ::= <t, t>", "2:19", "in this row already"),
        (lambda, "form a: t ::= box t ; binds x in t", "2:29", "the row has no `x`"),
        (lambda, "form a: t ::= t + u ; left 10", "2:23", "from 1 to 9"),
        (lambda, "form lambda: t ::= box t", "2:6", "is taken"),
        (lambda, "class N ::= N | x", "2:13", "for ever"),
        (lambda, "class N ::= _ t", "2:13", "has a hole"),
        (lambda, "context D ::= _ | t u", "2:19", "has no hole"),
        (lambda, "context D ::= _ | D D", "2:19", "several holes"),
        (lambda, "context D ::= _ | \\x. D\nrule r: D[t u] => t", "3:19", "would escape"),
        (
            lambda,
            "function f(t) = f(t)\nrule r: t u => f(t)",
            "2:1",
            "`f` calls itself for ever in the r-step from `y1 y2`",
        ),
        (lambda, "function f(x) = x\nrule r: t u => f(t)", "2:1", "no clause of `f` matches the term `λx. y1`"),
        (lambda, "function f(t) = t\nrule r: t u => f(t, u)", "3:16", "takes 1 argument"),
        (lambda, "typing Elim: |- t : A => |- t u : A", "2:31", "no premise gives `u` a type"),
        (lambda, r"typing Intro: |- t : B => |- \x. t : A -> B", "2:15", "must start `x : A`"),
        (jmse, "form a: t ::= box l\nrule r: box t => t", "3:13", "`t` is a term, but a co-term must come here"),
        (lambda, "without pi", "2:9", "no rule `pi`"),
        (lambda, "rule r: (t u => t", "2:9", "never closed"),
        (bar, "[[x]] = x\n[[t u]] = [[t]] [[u]]", "1:13", "no clause matches `[[T]]` on the term `λx. y`"),
        (bar, "[[t]] = f(t)\nf(x) = x", "2:9", "no clause matches this call on the term `λx. y`"),
        (bar, "[[t]] = f(t)\nf(t) = [[t]]", "2:9", "for ever"),
        (bar, "[[t]] = t", "2:9", "translate it"),
        ("", "calculus jmse extends lambda", "1:10", "is taken"),
        ("", "calculus c extends lamda", "1:20", "`lambda`"),
        ("", "-- nothing", "1:1", "defines no calculus"),
    ] {
        let message = loaded(&format!("{heading}{line}")).unwrap_err();
        assert!(message.starts_with(&format!("t:{place}:")) && message.contains(cause), "{line}: {message}");
    }
}

#[test]
fn a_text_of_a_known_name_takes_the_place_of_the_old_one() {
    let first = loaded("calculus c extends jmse\nwithout mu").unwrap();
    let second = first.with([Source::new("t", "calculus c extends jmse\nwithout mu\nwithout pi")]).unwrap();
    assert_eq!([first, second].map(|library| library.calculus("c").unwrap().rules().iter().count()), [4, 3]);
}

#[test]
fn a_loaded_id_hides_a_newer_built_in() {
    let library = loaded("calculus j-lazy extends lambda").unwrap();
    assert!(library.calculus("j-lazy").unwrap().is_based_on(&crate::logic::calculus::LAMBDA));
}
