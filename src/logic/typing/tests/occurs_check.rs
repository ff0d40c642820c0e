//! Putting the occurs check off gives the same typing as making it at once.

use crate::logic::calculus::PAPER_CALCULI;
use crate::logic::typing;
use crate::logic::verify::tests::harness::{Effort, MISANNOTATED, Met, TYPED, UNTYPED, for_all};

#[test]
fn a_late_occurs_check_finds_the_same_clash() {
    for calculus in PAPER_CALCULI.into_iter().filter(|calculus| !calculus.has_quantifiers()) {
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
