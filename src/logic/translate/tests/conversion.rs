//! The embeddings of §3.2, the fragment of §3.1, the maps of §3.3, and the coherence of §4.3.

use crate::logic::calculus::{Calculus, J, JM, JMS, JMSE, LAMBDA, LMMT};
use crate::logic::notation::{OutputSyntax, Printer};
use crate::logic::syntax::build::free;
use crate::logic::syntax::{Form, TypingProblem};
use crate::logic::translate::{Translation, TranslationError, convert};
use crate::logic::verify::Variant;
use crate::logic::verify::tests::harness::{
    COVARIABLES, Effort, Met, TYPED, UNTYPED, assert_holds, for_all, read_back, typed,
};

const SPECTRUM: [&Calculus; 6] = [&LAMBDA, &J, &JM, &JMS, &JMSE, &LMMT];

fn embeddings() -> impl Iterator<Item = (&'static Calculus, &'static Calculus)> {
    SPECTRUM.into_iter().zip(SPECTRUM.into_iter().skip(1))
}

#[test]
fn each_map_keeps_types_and_lands_in_its_calculus() {
    let downwards = [(&JMSE, &JMS), (&JMS, &JM)];
    for (from, to) in embeddings().chain(downwards) {
        for_all(from, TYPED, Effort { cases: 40, size: 30 }, |case| {
            let TypingProblem { expr, assumptions } = &case.problem;
            let mapped = convert(expr, from, to).unwrap();
            let again = read_back(to, assumptions, &Printer::new(to, OutputSyntax::Canonical).text(&mapped));
            assert_eq!(again.expr, mapped);
            for mapped in [mapped, again.expr] {
                assert_eq!(typed(to, &case.problem.with_reduct(mapped)).ty.as_ref(), expr.ascriptions().first());
            }
        });
    }
}

/// Tries a property on typed and untyped cases, which between them must have every rule.
fn assert_holds_in(id: &str, calculus: &'static Calculus, variant: Variant, effort: Effort) {
    let met = Met::default();
    for generator in [TYPED, UNTYPED] {
        for_all(calculus, generator, effort, |case| {
            // ° makes a term of a command, which then comes back in braces.
            if id != "circle" || case.problem.expr.form() != Form::Cut {
                assert_holds(id, variant, case, &met);
            }
        });
    }
    met.assert_every_rule(calculus);
}

#[test]
fn each_embedding_simulates_strictly() {
    for calculus in [&LAMBDA, &J, &JM, &JMS] {
        assert_holds_in("embedding", calculus, Variant::default(), Effort { cases: 50, size: 16 });
    }
}

#[test]
fn the_clauses_of_each_subsystem_agree_with_its_embedding() {
    for calculus in [&LAMBDA, &J, &JM, &JMS] {
        for translation in [None, Translation::named("cps").ok()] {
            let variant = Variant { translation, ..Variant::default() };
            assert_holds_in("coherence", calculus, variant, Effort { cases: 50, size: 30 });
        }
    }
}

#[test]
fn the_fragment_is_a_copy_of_jmse() {
    assert_holds_in("fragment", &JMSE, Variant::default(), Effort { cases: 100, size: 30 });
}

#[test]
fn a_term_of_lmmt_has_a_twin_or_a_co_variable_to_blame() {
    let met = Met::default();
    for_all(&LMMT, UNTYPED, Effort { cases: 200, size: 20 }, |case| {
        let expr = &case.problem.expr;
        match convert(expr, &LMMT, &JMSE) {
            Ok(twin) => {
                // The free co-variable of a command comes back as `*`.
                let starred = expr.rewrite(|part, _| {
                    let is_exit = matches!(part.form(), Form::Free(a) if COVARIABLES.contains(&a.as_str()));
                    is_exit.then(|| free("*"))
                });
                assert_eq!(convert(&twin, &JMSE, &LMMT), Ok(starred));
                met.note("inside");
            }
            Err(TranslationError::NotIntuitionistic(a)) => {
                let text = Printer::new(&LMMT, OutputSyntax::Canonical).text(expr);
                assert!(text.contains(&format!(" {a}>")), "`{a}` is no co-variable of `{text}`");
                met.note("outside");
            }
            Err(error) => panic!("{error}"),
        }
    });
    met.assert_all(&LMMT, ["inside", "outside"]);
}

#[test]
fn the_maps_down_follow_each_step() {
    assert_holds_in("circle", &JMSE, Variant::default(), Effort { cases: 80, size: 14 });
    assert_holds_in("dagger", &JMS, Variant::default(), Effort { cases: 80, size: 14 });
}
