//! Subject reduction, type soundness of the translations, and the honesty of the checker.

use crate::logic::calculus::PAPER_CALCULI;
use crate::logic::notation::{OutputSyntax, Printer, type_error_message};
use crate::logic::syntax::{Assumptions, TypingProblem};
use crate::logic::translate::{self, Successor, TranslationError, Translator};
use crate::logic::typing::{Typing, TypingVerdict, check, derive};
use crate::logic::verify::Variant;
use crate::logic::verify::tests::harness::{
    Case, Effort, MISANNOTATED, Met, TYPED, annotated, assert_holds, for_all, read_back, typed,
};
use fastrand::Rng;

/// The case as a user might give it: with some or all of its annotations and `assume` lines left out.
fn as_written(case: &Case) -> TypingProblem {
    let mut rng = Rng::with_seed(case.seed);
    let mut assumptions = (*case.problem.assumptions).clone();
    let share = *rng.choice(&[0.0, 0.3, 0.7, 1.0]).unwrap();
    if rng.f64() < share {
        assumptions.types.clear();
    }
    let expr = case.problem.expr.without_some_annotations(&mut || rng.f64() < share);
    read_back(case.calculus, &assumptions, &annotated(case.calculus, &expr))
}

/// The typing of the case as written, or with all its annotations if it needs them.
fn typing_of(case: &Case) -> Typing {
    let typing = derive(case.calculus, &as_written(case)).unwrap();
    if typing.failure.is_none() { typing } else { typed(case.calculus, &case.problem) }
}

#[test]
fn a_step_keeps_the_type() {
    for calculus in PAPER_CALCULI {
        let met = Met::default();
        for_all(calculus, TYPED, Effort { cases: 50, size: 30 }, |case| {
            let typing = typed(calculus, &case.problem);
            assert_eq!(typing.ty.as_ref(), case.problem.expr.ascriptions().first());
            let case = Case { problem: typing_of(case).problem, ..*case };
            for is_lazy in [false, calculus.lazy_rules().is_ok()] {
                assert_holds("subject-reduction", Variant { is_lazy, ..Variant::default() }, &case, &met);
            }
        });
        met.assert_every_rule(calculus);
    }
}

#[test]
fn every_annotated_reduct_checks_again_from_its_text() {
    for calculus in PAPER_CALCULI {
        let met = Met::default();
        for_all(calculus, TYPED, Effort { cases: 30, size: 30 }, |case| {
            let typing = typing_of(case);
            let mut rng = Rng::with_seed(case.seed);
            let declared = &typing.problem.assumptions;
            let mut problem = typing.elaborated().unwrap();
            for _ in 0..6 {
                let Some((_, reduct)) = rng.choice(met.steps(calculus.rules(), &problem.expr)) else { break };
                problem = problem.with_reduct(reduct);
                let shown =
                    if calculus.has_quantifiers() { problem.self_contained(declared) } else { problem.expr.clone() };
                let again = read_back(calculus, declared, &annotated(calculus, &shown));
                assert_eq!((&again.expr, typed(calculus, &again).ty), (&problem.expr, typing.ty.clone()));
            }
        });
        met.assert_every_rule(calculus);
    }
}

#[test]
fn an_image_has_the_translated_type() {
    for calculus in PAPER_CALCULI {
        for translation in translate::PAPER_TRANSLATIONS.iter().filter(|translation| translation.covers(calculus)) {
            let met = Met::default();
            let cases = if calculus.has_quantifiers() { 20 } else { 8 };
            for_all(calculus, TYPED, Effort { cases, size: 16 }, |case| {
                let successor = if case.seed.is_multiple_of(2) { Successor::Identity } else { Successor::Unit };
                let translator = Translator::new(translation, successor, calculus).unwrap();
                let typing = typing_of(case);
                let image = match translator.typed_image(&typing) {
                    Err(TranslationError::NotIntuitionistic(_)) => return,
                    image => image.unwrap().unwrap(),
                };
                let target = translator.target();
                let expected = typing.ty.as_ref().map(|ty| translation.bar(ty));
                assert_eq!(image.expr, translator.image(&case.problem.expr).unwrap());
                let variant =
                    Variant { translation: Some(translation), successor: Some(successor), is_lazy: false, rules: &[] };
                assert_holds("type-soundness", variant, &Case { problem: typing.problem.clone(), ..*case }, &met);
                // The text carries the types of its free variables, so only the type-level names are declared.
                let text = annotated(target, &image.self_contained(&Assumptions::default()));
                let declared =
                    Assumptions { domains: case.problem.assumptions.domains.clone(), ..Assumptions::default() };
                assert_eq!(typed(target, &read_back(target, &declared, &text)).ty, expected);
                met.note(translation.id);
            });
            met.assert_all(calculus, [translation.id]);
        }
    }
}

#[test]
fn a_typable_term_is_never_called_untypable() {
    for calculus in PAPER_CALCULI {
        let met = Met::default();
        for_all(calculus, TYPED, Effort { cases: 80, size: 30 }, |case| {
            let bare = TypingProblem::from(case.problem.expr.without_annotations());
            for problem in [as_written(case), bare] {
                let verdict = check(calculus, &problem).unwrap().verdict();
                let may_ask = calculus.has_quantifiers() && verdict == TypingVerdict::NeedsAnnotation;
                assert!(
                    verdict == TypingVerdict::Typed || may_ask,
                    "`{}` is {verdict:?}",
                    annotated(calculus, &problem.expr)
                );
                met.note(verdict.id());
            }
        });
        met.assert_all(calculus, ["typed"].into_iter().chain(calculus.has_quantifiers().then_some("needs-annotation")));
    }
}

#[test]
fn any_expression_gets_a_type_that_checks_or_a_place_that_clashes() {
    for calculus in PAPER_CALCULI {
        let met = Met::default();
        for_all(calculus, MISANNOTATED, Effort { cases: 100, size: 14 }, |case| {
            let typing = derive(calculus, &case.problem).unwrap();
            assert_eq!(typing.verdict(), check(calculus, &case.problem).unwrap().verdict());
            met.note(typing.verdict().id());
            if let Some(failure) = &typing.failure {
                assert!(case.problem.expr.at(&failure.path).is_some());
                let message =
                    type_error_message(Printer::new(calculus, OutputSyntax::Canonical), &case.problem.expr, failure);
                assert!(!message.contains('?'), "a variable has no name in: {message}");
                return;
            }
            let elaborated = typing.elaborated().unwrap();
            for expr in met
                .steps(calculus.rules(), &elaborated.expr)
                .into_iter()
                .map(|(_, reduct)| reduct)
                .chain([elaborated.expr.clone()])
            {
                assert_eq!(typed(calculus, &elaborated.with_reduct(expr)).ty, typing.ty);
            }
        });
        met.assert_all(calculus, ["typed", "untypable"]);
    }
}
