//! Terms are printed and parsed back, in calculi whose `form` lines are generated at random.

use crate::logic::library::EMPTY;
use crate::logic::notation::{OutputSyntax, Printer, ReadOptions, read};
use crate::logic::syntax::Sort;
use crate::logic::verify::tests::harness::random_from_grammar;
use crate::support::source::Source;

/// A `form` line in one of the shapes that a row can have. `number` selects words and signs that no other form has.
fn random_form(rng: &mut fastrand::Rng, number: usize) -> String {
    let word = format!("w{}", "o".repeat(number + 1));
    let sign = ["+", "&", "^", "%", "$", "!", "⊕", "⊗"][number];
    let [open, close] =
        [["‹", "›"], ["«", "»"], ["⌊", "⌋"], ["⌈", "⌉"], ["⟪", "⟫"], ["⦃", "⦄"], ["⦇", "⦈"], ["⦉", "⦊"]][number];
    let side = format!("{} {}", ["left", "right"][rng.usize(..2)], rng.u8(1..4));
    let rows = [
        word.clone(),
        format!("{word} t"),
        format!("{word} t u v"),
        format!("{open}t, u{close}"),
        format!("{word}(t, x. u) ; binds x in u"),
        format!("{word} x. t ; binds x in t"),
        format!("{word} x, y {sign} t {word}n u ; binds x, y in u"),
        format!("{word} t {word}n u {word}e v ; shown {open} t {sign} u {close} v"),
        format!("{open}x{close} t"),
        format!("t {sign} u ; {side}"),
        format!("t {sign} u"),
        format!("t {sign} ; {side}"),
        format!("t {sign}"),
        format!("{sign} t"),
        format!("t {open}u{close}"),
        format!("t {sign} u {word} v ; {side}"),
        format!("t {word} x. u ; binds x in u ; {side}"),
    ];
    format!("form f{number}: t ::= {}\n", rows[rng.usize(..rows.len())])
}

#[test]
fn random_terms_of_random_tables_read_back() {
    let mut rng = fastrand::Rng::with_seed(26);
    for _ in 0..150 {
        let base = ["", " extends lambda", " extends jmse", " extends jm", " extends lmmt"][rng.usize(..5)];
        let forms: String = (0..rng.usize(1..=8)).map(|number| random_form(&mut rng, number)).collect();
        let text = format!("calculus c{base}\n{forms}");
        let calculus = EMPTY.with([Source::new("t", &text)]).unwrap_or_else(|error| panic!("{text}{error}")).calculi[0];
        for _ in 0..60 {
            let size = rng.usize(2..25);
            let term = random_from_grammar(&mut rng, calculus, Sort::Term, size, false).unwrap();
            for syntax in [OutputSyntax::Canonical, OutputSyntax::Ascii, OutputSyntax::Paper] {
                let printed = Printer::new(calculus, syntax).text(&term);
                let again = read(
                    &Source::new("t", &printed),
                    ReadOptions { calculus: Some(calculus), ..ReadOptions::default() },
                );
                assert_eq!(
                    again.map(|again| again.items[0].problem.expr.clone()).ok(),
                    Some(term.clone()),
                    "{text}{printed}"
                );
            }
        }
    }
}
