//! The embeddings of §3.2, the fragment of §3.1, the maps of §3.3, and the coherence of §4.3.

use super::{Effort, Met, TYPED, UNTYPED, for_all, reaches, read_back, typed};
use crate::calculus::{Calculus, J, JM, JMS, JMSE, LAMBDA, LMMT};
use crate::notation::{Printer, Script};
use crate::syntax::build::free;
use crate::syntax::{Expr, Form, Problem};
use crate::translate::{CGPS, Refusal, Successor, Translation, Translator, convert};
use crate::verify::names::COVARIABLES;

const SPECTRUM: [&Calculus; 6] = [&LAMBDA, &J, &JM, &JMS, &JMSE, &LMMT];

fn embeddings() -> impl Iterator<Item = (&'static Calculus, &'static Calculus)> {
    SPECTRUM.into_iter().zip(SPECTRUM.into_iter().skip(1))
}

#[test]
fn each_map_keeps_types_and_lands_in_its_calculus() {
    let downwards = [(&JMSE, &JMS), (&JMS, &JM)];
    for (from, to) in embeddings().chain(downwards) {
        for_all(from, TYPED, Effort { cases: 40, size: 30 }, |case| {
            let Problem { expr, assumptions } = &case.problem;
            let mapped = convert(expr, from, to).unwrap();
            let again = read_back(to, assumptions, &Printer::new(to, Script::Canonical).text(&mapped));
            assert_eq!(again.expr, mapped);
            for mapped in [mapped, again.expr] {
                assert_eq!(typed(to, &case.problem.with(mapped)).ty.as_ref(), expr.ascriptions().first());
            }
        });
    }
}

#[test]
fn each_embedding_simulates_strictly() {
    for (from, to) in embeddings() {
        let met = Met::default();
        for generator in [TYPED, UNTYPED] {
            for_all(from, generator, Effort { cases: 50, size: 16 }, |case| {
                let embed = |expr: &Expr| convert(expr, from, to).unwrap();
                for (redex, reduct) in met.steps(from.rules(), &case.problem.expr) {
                    let is_simulated = reaches(to.rules(), &embed(&case.problem.expr), &embed(&reduct));
                    assert!(is_simulated, "{} at {}", redex.rule.id, redex.path);
                }
            });
        }
        met.assert_every_rule(from);
    }
}

#[test]
fn the_clauses_of_each_subsystem_agree_with_its_embedding() {
    for (from, to) in embeddings() {
        for_all(from, UNTYPED, Effort { cases: 100, size: 30 }, |case| {
            for translation in [&CGPS, Translation::named("cps").unwrap()] {
                let image = |calculus, expr| Translator::new(translation, Successor::Identity, calculus)?.image(expr);
                let (expr, embedded) = (&case.problem.expr, convert(&case.problem.expr, from, to).unwrap());
                assert_eq!(image(from, expr).unwrap(), image(to, &embedded).unwrap());
            }
        });
    }
}

#[test]
fn the_fragment_is_a_copy_of_jmse() {
    let met = Met::default();
    for_all(&JMSE, UNTYPED, Effort { cases: 200, size: 30 }, |case| {
        let (expr, up) = (&case.problem.expr, |expr: &Expr| convert(expr, &JMSE, &LMMT).unwrap());
        assert_eq!(convert(&up(expr), &LMMT, &JMSE).as_ref(), Ok(expr));
        let here = met.steps(JMSE.rules(), expr).into_iter().map(|(redex, reduct)| (redex.path, up(&reduct)));
        let there = met.steps(LMMT.rules(), &up(expr)).into_iter().map(|(redex, reduct)| (redex.path, reduct));
        assert_eq!(here.collect::<Vec<_>>(), there.collect::<Vec<_>>());
    });
    met.assert_every_rule(&JMSE);
    met.assert_every_rule(&LMMT);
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
            Err(Refusal::Outside(a)) => {
                let text = Printer::new(&LMMT, Script::Canonical).text(expr);
                assert!(text.contains(&format!(" {a}>")), "`{a}` is no co-variable of `{text}`");
                met.note("outside");
            }
            Err(refusal) => panic!("{refusal}"),
        }
    });
    met.assert_all(&LMMT, ["inside", "outside"]);
}

#[test]
fn the_maps_down_follow_each_step() {
    // † needs the lazy π, and may lose a step; ° loses none.
    for (from, to, rules) in [(&JMSE, &JMS, JMS.rules()), (&JMS, &JM, JM.lazy_rules().unwrap())] {
        let met = Met::default();
        for_all(from, TYPED, Effort { cases: 80, size: 14 }, |case| {
            let down = |expr: &Expr| convert(expr, from, to).unwrap();
            for (redex, reduct) in met.steps(from.rules(), &case.problem.expr) {
                let (before, after) = (down(&case.problem.expr), down(&reduct));
                let is_lost = to == &JM && before == after;
                assert!(is_lost || reaches(rules, &before, &after), "{} at {}", redex.rule.id, redex.path);
            }
        });
        met.assert_every_rule(from);
    }
}
