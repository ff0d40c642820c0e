//! A reduction that freezes variables ends where the plain reduction does.

use crate::logic::calculus::{ALL, Calculus, JMSE, LMMT};
use crate::logic::rewrite::{Outcome, Reduction, Shortcut, Strategy, reduce};
use crate::logic::syntax::{Assumptions, Expr};
use crate::logic::verify::tests::harness::{Effort, TYPED, UNTYPED, for_all, read_back, rule_sets};

#[track_caller]
fn assert_freezing_changes_nothing(calculus: &'static Calculus, expr: &Expr, seed: u64) {
    for rules in rule_sets(calculus) {
        for strategy in [Strategy::Outermost, Strategy::Innermost, Strategy::Random(seed)] {
            let plain = reduce(rules, expr, strategy, 30, Shortcut::None);
            // At 0 it freezes before every step, and at 1 it leaves a part frozen for several.
            for dear in [0, 1] {
                let frozen = Reduction::new(rules, expr.clone(), strategy, 30).finish_with_freezing(dear);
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
    for calculus in ALL {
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
