//! The short cuts for the measure and the bound of an image give the same figures as the plain way.

use crate::logic::calculus::{Calculus, JMSE, LAMBDA, PAPER_CALCULI};
use crate::logic::syntax::build::{free, lam};
use crate::logic::syntax::{Expr, Sort};
use crate::logic::translate::{
    CGPS, ImageSizeCache, Successor, Translation, Translator, longest_reduction_length, units_in,
};
use crate::logic::verify::tests::harness::{Effort, TYPED, UNTYPED, for_all};

fn translators(calculus: &'static Calculus) -> impl Iterator<Item = Translator> {
    let with = move |translation| {
        [Successor::Identity, Successor::Unit].map(|successor| Translator::new(translation, successor, calculus).ok())
    };
    Translation::built_in().flat_map(with).flatten()
}

#[track_caller]
fn assert_measured(translator: Translator, cache: &ImageSizeCache, expr: &Expr) {
    let Ok(image) = translator.image(expr) else { return };
    assert_eq!(translator.measure_with(cache, expr), Ok((image.size(), units_in(&image))));
}

#[test]
fn kept_measures_are_those_of_the_images() {
    for calculus in PAPER_CALCULI {
        let cache = ImageSizeCache::default();
        for_all(calculus, UNTYPED, Effort { cases: 6, size: 500 }, |case| {
            let expr = &case.problem.expr;
            for translator in translators(calculus) {
                assert_measured(translator, &cache, expr);
                for redex in calculus.rules().redexes(expr).step_by(7).take(2) {
                    assert_measured(translator, &cache, &redex.contract(expr));
                }
            }
        });
        assert!(
            calculus.is_lambda_with_quantifiers() || calculus.has_covariables() || cache.len() > 0,
            "{}",
            calculus.id
        );
    }
}

#[test]
fn a_deep_term_is_measured_in_pieces_and_its_reduct_adds_few() {
    for calculus in [&LAMBDA, &JMSE] {
        let redex = calculus.apply(&calculus.numeral(1), &free("a"));
        let term = lam("x", calculus.apply(&calculus.apply(&free("f"), &redex), &calculus.numeral(3_000)));
        let translator = Translator::new(&CGPS, Successor::Identity, calculus).unwrap();
        let cache = ImageSizeCache::default();
        assert_measured(translator, &cache, &term);
        let kept = cache.len();
        assert_measured(translator, &cache, &calculus.rules().nth_redex(&term, 0).unwrap().contract(&term));
        assert!(kept > 40 && cache.len() < kept + 5, "{kept}, then {}", cache.len());
    }
}

#[test]
fn a_bound_is_the_same_when_its_garbage_is_not_known_for_garbage() {
    for calculus in PAPER_CALCULI {
        for_all(calculus, TYPED, Effort { cases: 5, size: 25 }, |case| {
            // Under these redexes its garbage is high enough to be kept.
            let identity = lam("z", crate::logic::syntax::build::bound(0));
            let Some(term) = Some(&case.problem.expr).filter(|expr| calculus.sort_of(expr) == Sort::Term) else {
                return;
            };
            let term = (0..40).fold(term.clone(), |term, _| calculus.apply(&identity, &term));
            for image in translators(calculus).filter_map(|translator| translator.image(&term).ok()) {
                let plain = longest_reduction_length(&image.without_provenance(), 200_000);
                assert!(plain.is_none() || longest_reduction_length(&image, 200_000) == plain);
            }
        });
    }
}
