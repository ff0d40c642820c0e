//! A reduction that freezes variables ends where the plain reduction does.

use crate::logic::calculus::{Calculus, JMSE, LMMT, PAPER_CALCULI};
use crate::logic::notation::{OutputSyntax, Printer};
use crate::logic::rewrite::{Outcome, Reduction, Shortcut, Strategy, reduce};
use crate::logic::syntax::{Assumptions, Expr};
use crate::logic::typing;
use crate::logic::verify::tests::harness::{Effort, TYPED, UNTYPED, for_all, read_back, rule_sets};

#[track_caller]
fn assert_freezing_changes_nothing(calculus: &'static Calculus, expr: &Expr, seed: u64) {
    for rules in rule_sets(calculus) {
        for strategy in [Strategy::Outermost, Strategy::Innermost, Strategy::Random(seed)] {
            let plain = reduce(rules, expr, strategy, 30, Shortcut::None);
            // At 0 it freezes before every step, and at 1 it leaves a part frozen for several.
            for threshold in [0, 1] {
                let frozen = Reduction::new(rules, expr.clone(), strategy, 30).finish_with_freezing(threshold);
                // A cycle may be noticed at another of its terms.
                assert!(
                    frozen == plain || frozen.0 != Outcome::Normal && [frozen.0, plain.0].contains(&Outcome::Cycle)
                );
            }
        }
    }
}

#[test]
fn a_reduction_with_frozen_variables_takes_the_same_steps() {
    for calculus in PAPER_CALCULI {
        for generator in [TYPED, UNTYPED] {
            for_all(calculus, generator, Effort { cases: 30, size: 60 }, |case| {
                assert_freezing_changes_nothing(calculus, &case.problem.expr, case.seed);
            });
        }
    }
}

#[test]
fn a_frozen_variable_that_rises_still_makes_a_redex() {
    let cases = [
        (&JMSE, "{y (a :: (x) (\\z. z) ((\\z. z) :: (\\z. z) :: x :: b :: []))}"),
        (&LMMT, "mu b. <y | (mu a. <\\z. z | (\\z. z) :: (\\z. z) :: c :: a>) :: b>"),
    ];
    for (calculus, text) in cases {
        assert_freezing_changes_nothing(calculus, &read_back(calculus, &Assumptions::default(), text).expr, 0);
    }
}

#[test]
fn freezing_that_starts_in_the_middle_keeps_every_term_with_its_annotations() {
    for calculus in PAPER_CALCULI.into_iter().filter(|calculus| calculus.rules().allow_freezing()) {
        let printer = Printer { annotated: true, ..Printer::new(calculus, OutputSyntax::Canonical) };
        for_all(calculus, TYPED, Effort { cases: 30, size: 60 }, |case| {
            let typing = typing::derive(calculus, &case.problem).unwrap();
            let expr = typing.elaborated().map_or_else(|| case.problem.expr.clone(), |problem| problem.expr);
            for (strategy, threshold) in [(Strategy::Outermost, 0), (Strategy::Innermost, 0), (Strategy::Outermost, 1)]
            {
                let [mut plain, mut frozen] =
                    [(); 2].map(|()| Reduction::new(calculus.rules(), expr.clone(), strategy, 30));
                frozen.start_freezing(threshold);
                while plain.step() {
                    assert!(frozen.step());
                    assert_eq!(printer.text(&frozen.term()), printer.text(&plain.term()));
                }
            }
        });
    }
}
