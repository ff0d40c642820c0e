//! Each short cut against the plain way to the same result.

use super::{Effort, MISANNOTATED, Met, TYPED, UNTYPED, for_all, read_back, rule_sets};
use crate::logic::calculus::{ALL, Calculus, JMSE, LAMBDA, LMMT};
use crate::logic::notation::Naming;
use crate::logic::rewrite::{Outcome, Reduction, Shortcut, Strategy, reduce};
use crate::logic::syntax::build::{free, lam};
use crate::logic::syntax::{Assumptions, Expr, Form, Name, Sort};
use crate::logic::translate::{CGPS, Measures, Successor, Translation, Translator, bound, units_in};
use crate::logic::typing;
use fastrand::Rng;

fn simply_typed() -> impl Iterator<Item = &'static Calculus> {
    ALL.into_iter().filter(|calculus| !calculus.has_quantifiers())
}

/// The same term up to α, with so few names that many would capture.
fn with_clashing_names(expr: &Expr, rng: &mut Rng) -> Expr {
    let names: &[&str] = if rng.u8(..30) == 0 { &["def", "Lambda"] } else { &["x", "x", "x1", "x2", "y", "7"] };
    let name = Name::from(names[rng.usize(..names.len())]);
    let form = match expr.form() {
        Form::Free(_) if rng.u8(..4) == 0 => Form::Free(name),
        form => form.renamed(&[name]),
    };
    expr.remake(form, expr.note().cloned(), expr.mark(), |_, child| with_clashing_names(child, rng))
}

#[test]
fn a_part_is_named_by_itself_as_in_the_whole() {
    for calculus in simply_typed() {
        for_all(calculus, UNTYPED, Effort { cases: 60, size: 30 }, |case| {
            let expr = with_clashing_names(&case.problem.expr, &mut Rng::with_seed(case.seed));
            let naming = Naming::of(calculus, &expr.clone().into());
            let whole = naming.whole(&expr.clone().into()).expr;
            for path in (0..expr.size()).filter_map(|position| expr.path_to(position)) {
                let part = naming.part(expr.at(&path).unwrap(), &expr.scope_at(&path));
                assert_eq!(format!("{part:?}"), format!("{:?}", whole.detached(&path).unwrap()));
            }
        });
    }
}

fn translators(calculus: &'static Calculus) -> impl Iterator<Item = Translator> {
    let with = move |translation| {
        [Successor::Identity, Successor::Unit].map(|successor| Translator::new(translation, successor, calculus).ok())
    };
    Translation::built_in().flat_map(with).flatten()
}

#[track_caller]
fn assert_measured(translator: Translator, known: &Measures, expr: &Expr) {
    let Ok(image) = translator.image(expr) else { return };
    assert_eq!(translator.measure_with(known, expr), Ok((image.size(), units_in(&image))));
}

#[test]
fn kept_measures_are_those_of_the_images() {
    for calculus in ALL {
        let known = Measures::default();
        for_all(calculus, UNTYPED, Effort { cases: 6, size: 500 }, |case| {
            let expr = &case.problem.expr;
            for translator in translators(calculus) {
                assert_measured(translator, &known, expr);
                for redex in calculus.rules().redexes(expr).step_by(7).take(2) {
                    assert_measured(translator, &known, &redex.contract(expr));
                }
            }
        });
        assert!(calculus.is_target() || calculus.has_covariables() || known.len() > 0, "{}", calculus.id);
    }
}

#[test]
fn a_deep_term_is_measured_in_pieces_and_its_reduct_adds_few() {
    for calculus in [&LAMBDA, &JMSE] {
        let redex = calculus.apply(&calculus.numeral(1), &free("a"));
        let term = lam("x", calculus.apply(&calculus.apply(&free("f"), &redex), &calculus.numeral(3_000)));
        let translator = Translator::new(&CGPS, Successor::Identity, calculus).unwrap();
        let known = Measures::default();
        assert_measured(translator, &known, &term);
        let kept = known.len();
        assert_measured(translator, &known, &calculus.rules().nth(&term, 0).unwrap().contract(&term));
        assert!(kept > 40 && known.len() < kept + 5, "{kept}, then {}", known.len());
    }
}

#[test]
fn a_bound_is_the_same_when_its_garbage_is_not_known_for_garbage() {
    for calculus in ALL {
        for_all(calculus, TYPED, Effort { cases: 5, size: 25 }, |case| {
            // Under these redexes its garbage is high enough to be kept.
            let identity = lam("z", crate::logic::syntax::build::bound(0));
            let Some(term) = Some(&case.problem.expr).filter(|expr| calculus.sort_of(expr) == Sort::Term) else {
                return;
            };
            let term = (0..40).fold(term.clone(), |term, _| calculus.apply(&identity, &term));
            for image in translators(calculus).filter_map(|translator| translator.image(&term).ok()) {
                let plain = bound(&image.unmarked(), 200_000);
                assert!(plain.is_none() || bound(&image, 200_000) == plain);
            }
        });
    }
}

#[track_caller]
fn assert_freezing_changes_nothing(calculus: &'static Calculus, expr: &Expr, seed: u64) {
    for rules in rule_sets(calculus) {
        for strategy in [Strategy::Outermost, Strategy::Innermost, Strategy::Random(seed)] {
            let plain = reduce(rules, expr, strategy, 30, Shortcut::None);
            // At 0 it freezes before every step, and at 1 it leaves a part frozen for several.
            for dear in [0, 1] {
                let frozen = Reduction::new(rules, expr.clone(), strategy, 30).finish_bare(dear);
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

#[test]
fn a_late_occurs_check_finds_the_same_clash() {
    for calculus in simply_typed() {
        let met = Met::default();
        for generator in [TYPED, UNTYPED, MISANNOTATED] {
            for_all(calculus, generator, Effort { cases: 60, size: 40 }, |case| {
                let late = typing::with_late_occurs_check(calculus, &case.problem, true).unwrap();
                let plain = typing::derive(calculus, &case.problem).unwrap();
                let [late_text, plain_text] = [&late, &plain]
                    .map(|typing| format!("{:?}", (&typing.failure, &typing.context, &typing.ty, &typing.derivation)));
                assert_eq!(late_text, plain_text);
                met.note(plain.failure.map_or("typed", |failure| {
                    if failure.cause == typing::Cause::Infinite { "infinite" } else { "other" }
                }));
            });
        }
        met.assert_all(calculus, ["typed", "infinite", "other"]);
    }
}
