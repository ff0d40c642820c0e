use super::*;
use crate::translate::{Successor, Translator};
use crate::verify::Terms;

fn loaded(text: &str) -> Result<&'static Library, String> {
    EMPTY.with([Source::new("t", text)]).map_err(|error| error.to_string())
}

#[test]
fn each_built_in_theory_reads() {
    for calculus in Calculus::built_in() {
        assert!(calculus.rules().iter().count() > 0, "{}", calculus.id);
    }
    for theory in Translation::built_in().filter_map(Translation::as_theory) {
        assert!(theory.clauses().in_use().count() >= 3, "{}", theory.text);
    }
}

#[test]
fn the_texts_of_the_papers_translations_give_the_papers_images() {
    for id in ["cgps", "cps", "cps-simple", "cps-swapped"] {
        let copy = loaded(&format!("translation copy extends {id}")).unwrap().translations[0];
        let source = copy.theory.unwrap().source;
        let terms = Terms::new(source, 11).unwrap();
        for successor in [Successor::Identity, Successor::Unit] {
            let [ours, papers] =
                [copy, Translation::named(id).unwrap()].map(|with| Translator::new(with, successor, source).unwrap());
            for term in (1..=11).flat_map(|size| (0..terms.of_size(size)).map(move |n| (size, n))) {
                let term = terms.nth(term.0, term.1);
                assert_eq!(ours.image(&term), papers.image(&term), "{id}");
            }
        }
    }
}

#[test]
fn a_bad_theory_is_refused_at_the_place_of_its_fault() {
    let (lambda, jmse) = ("calculus c extends lambda\n", "calculus c extends jmse\n");
    let bar = "translation t from lambda\n";
    for (heading, line, place, cause) in [
        (lambda, r"rule r: \x. t => u", "2:18", "the left side has no `u`"),
        (jmse, "rule r: {t l} => l", "2:18", "`l` is a co-term, but a term must come here"),
        (lambda, r"rule eta: \x. t x => t", "2:22", "would escape"),
        (lambda, "rule r: {c} => t", "2:9", "lambda"),
        (lambda, "rule r: t => t t", "2:9", "lone letter"),
        (lambda, "rule r: t t => t", "2:11", "on the left already"),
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
