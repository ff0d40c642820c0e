//! The simulation theorems of §4 and §5, and the count of units.

use crate::logic::calculus::{Calculus, J, JM, JMS, JMSE, LAMBDA, LMMT, PAPER_CALCULI};
use crate::logic::library::EMPTY;
use crate::logic::rewrite::search::reaches;
use crate::logic::rewrite::{Redex, Rules};
use crate::logic::syntax::{Assumptions, Expr, NodeRole, TypingProblem};
use crate::logic::translate::{self, CGPS, Simulation, SimulationVerdict, Successor, Translation, Translator, convert};
use crate::logic::typing::check;
use crate::logic::verify::tests::harness::{
    Case, Effort, Generator, Met, TYPED, UNTYPED, for_all, read_back, rule_sets,
};
use crate::support::source::Source;

/// Terms that have an image. Few random terms of λ̄μμ̃ are in the fragment, so those come from λJmse.
const WITH_IMAGE: Generator = |rng, calculus, size| {
    let generator = if rng.bool() { TYPED } else { UNTYPED };
    if !calculus.has_covariables() {
        return generator(rng, calculus, size);
    }
    TypingProblem::from(convert(&generator(rng, &JMSE, size).expr, &JMSE, &LMMT).unwrap())
};

fn covered_by(translation: &'static Translation) -> impl Iterator<Item = &'static Calculus> {
    PAPER_CALCULI.into_iter().filter(|calculus| translation.covers(calculus))
}

fn units(image: &Expr) -> u64 {
    u64::from(image.provenance().role() == NodeRole::GarbageUnit) + image.children().iter().map(units).sum::<u64>()
}

/// Simulates a step, and then replays the witness and counts its units without the help of `simulate`.
fn replayed(translator: Translator, expr: &Expr, redex: &Redex) -> Simulation {
    let simulation = translator.simulate(expr, redex).unwrap();
    let rules = translator.target().rules();
    let place = format!("{} at {}", redex.rule.id, redex.path);
    assert!(simulation.verdict.is_simulated(), "{place}: {:?}", simulation.verdict);
    let mut image = translator.image(expr).unwrap();
    let before = units(&image);
    for (taken, step) in (1..).zip(&simulation.steps) {
        image = rules.at(&image, &step.redex.path).unwrap().contract(&image);
        assert_eq!(simulation.ledger(taken).after(before), units(&image), "{place}: the ledger after β-step {taken}");
    }
    assert!(image == translator.image(&redex.contract(expr)).unwrap(), "{place}: the witness ends elsewhere");
    assert_eq!(simulation.units, [before, units(&image)], "{place}");
    assert_eq!(simulation.verdict == SimulationVerdict::Strict, !simulation.steps.is_empty(), "{place}");
    simulation
}

/// Hands each step of the case to `claim`, with its replayed simulation.
fn each_step(case: &Case, translator: Translator, rules: Rules, met: &Met, claim: impl Fn(&Redex, Simulation)) {
    for (redex, _) in met.steps(rules, &case.problem.expr) {
        claim(&redex, replayed(translator, &case.problem.expr, &redex));
    }
}

#[test]
fn the_measure_is_that_of_the_built_image() {
    for translation in translate::PAPER_TRANSLATIONS {
        for calculus in covered_by(translation) {
            for_all(calculus, WITH_IMAGE, Effort { cases: 20, size: 30 }, |case| {
                for successor in [Successor::Identity, Successor::Unit] {
                    let translator = Translator::new(translation, successor, calculus).unwrap();
                    let expr = &case.problem.expr;
                    let image = translator.image(expr).unwrap();
                    assert_eq!(translator.measure(expr).unwrap(), (image.size(), units(&image)));
                    assert_eq!(image.needed_binder_count(), 0);
                }
            });
        }
    }
}

fn assert_the_proof_gives_witnesses(successor: Successor) {
    for calculus in covered_by(&CGPS) {
        let translator = Translator::new(&CGPS, successor, calculus).unwrap();
        let met = Met::default();
        for_all(calculus, WITH_IMAGE, Effort { cases: 50, size: 24 }, |case| {
            each_step(case, translator, calculus.rules(), &met, |redex, simulation| {
                assert_eq!(simulation.verdict, SimulationVerdict::Strict);
                assert!(simulation.is_from_proof, "{} at {} needed the search", redex.rule.id, redex.path);
                let [before, after] = simulation.units;
                match redex.rule.id {
                    "pi" | "epsilon" | "mu-tilde" => assert!(after < before),
                    "beta0" => assert_eq!(after, before),
                    _ => {}
                }
            });
        });
        met.assert_every_rule(calculus);
    }
}

#[test]
fn the_proof_gives_a_witness_for_every_step() {
    assert_the_proof_gives_witnesses(Successor::Identity);
}

#[test]
fn so_it_does_with_the_other_successor() {
    assert_the_proof_gives_witnesses(Successor::Unit);
}

#[test]
fn a_lazy_pi_step_is_simulated_strictly() {
    for calculus in [&J, &JM] {
        let translator = Translator::new(&CGPS, Successor::Identity, calculus).unwrap();
        let met = Met::default();
        let lazy_pi = rule_sets(calculus).last().unwrap().only(|rule| rule.id == "pi");
        for_all(calculus, TYPED, Effort { cases: 40, size: 20 }, |case| {
            each_step(case, translator, lazy_pi, &met, |_, simulation| {
                assert_eq!(simulation.verdict, SimulationVerdict::Strict)
            });
        });
        met.assert_all(calculus, ["pi"]);
    }
}

#[test]
fn plain_cps_follows_every_step_but_loses_pi_and_epsilon() {
    let cps = Translation::named("cps").unwrap();
    for calculus in covered_by(cps) {
        let translator = Translator::new(cps, Successor::Identity, calculus).unwrap();
        let met = Met::default();
        for_all(calculus, WITH_IMAGE, Effort { cases: 50, size: 24 }, |case| {
            each_step(case, translator, calculus.rules(), &met, |redex, simulation| match redex.rule.id {
                "pi" | "epsilon" | "mu-tilde" => assert_eq!(simulation.verdict, SimulationVerdict::Collapsed),
                "mu" => {}
                _ => assert_eq!(simulation.verdict, SimulationVerdict::Strict),
            });
        });
        met.assert_every_rule(calculus);
    }
}

#[test]
fn the_leaner_translations_are_strict_where_beta_substitutes() {
    for (id, calculi) in [("cgps-lean", &[&LAMBDA, &J][..]), ("cgps-simple", &[&LAMBDA, &J, &JM])] {
        for &calculus in calculi {
            let translator = Translator::new(Translation::named(id).unwrap(), Successor::Identity, calculus).unwrap();
            let met = Met::default();
            for_all(calculus, TYPED, Effort { cases: 40, size: 20 }, |case| {
                each_step(case, translator, calculus.rules(), &met, |_, simulation| {
                    assert_eq!(simulation.verdict, SimulationVerdict::Strict);
                });
            });
            met.assert_every_rule(calculus);
        }
    }
}

#[test]
fn the_bound_falls_at_every_step() {
    for calculus in covered_by(&CGPS).filter(|calculus| !calculus.has_covariables()) {
        let translator = Translator::new(&CGPS, Successor::Identity, calculus).unwrap();
        let met = Met::default();
        let bound = |expr: &Expr| {
            translate::longest_reduction_length(&translator.image(expr).unwrap(), translate::BOUND_FUEL).unwrap()
        };
        for_all(calculus, TYPED, Effort { cases: 20, size: 14 }, |case| {
            let before = bound(&case.problem.expr);
            for (redex, reduct) in met.steps(calculus.rules(), &case.problem.expr) {
                let witness = translator.simulate(&case.problem.expr, &redex).unwrap().steps;
                assert!(bound(&reduct) + witness.len() as u64 <= before, "{} at {}", redex.rule.id, redex.path);
                met.note("a step");
            }
        });
        met.assert_all(calculus, ["a step"]);
    }
}

#[test]
fn a_step_that_fills_a_whole_image_has_the_proof_s_witness() {
    for text in ["{y []}", r"\x. {y []}", r"(\x. x) (a :: [])", "{f (a :: [])} []", "a (x) x []"] {
        let expr = read_back(&JMSE, &Assumptions::default(), text).expr;
        let translator = Translator::new(&CGPS, Successor::Identity, &JMSE);
        assert!(
            replayed(translator.unwrap(), &expr, &JMSE.rules().nth_redex(&expr, 0).unwrap()).is_from_proof,
            "{text}"
        );
    }
}

/// Loads a variant of a calculus that only renames π and μ.
fn with_renamed_rules(calculus: &Calculus) -> &'static Calculus {
    let text = format!("calculus renamed extends {}\nrename pi to join\nrename mu to pass\n", calculus.id);
    EMPTY.with([Source::new("renamed", &text)]).unwrap().calculi[0]
}

#[test]
fn the_proof_proposes_the_same_steps_for_a_renamed_pi_or_mu_of_jms() {
    for (text, id) in [("(f (a :: (x) x)) (b :: (y) y)", "join"), ("f (a :: (x) x (b :: (y) y))", "pass")] {
        let expr = read_back(&JMS, &Assumptions::default(), text).expr;
        let proposed = |calculus: &'static Calculus| {
            let redex = calculus.rules().nth_redex(&expr, 0).unwrap();
            let translator = Translator::new(&CGPS, Successor::Identity, calculus).unwrap();
            (redex.rule.id, translator.proposed(&expr, &redex).unwrap())
        };
        let (_, usual_steps) = proposed(&JMS);
        assert!(!usual_steps.is_empty(), "{text}");
        assert_eq!(proposed(with_renamed_rules(&JMS)), (id, usual_steps), "{text}");
    }
}

/// The witness comes from the search, because `simulate` runs the proof only for the paper's own calculi.
#[test]
fn a_renamed_pi_or_mu_of_jmse_is_simulated_strictly() {
    let renamed = with_renamed_rules(&JMSE);
    let translator = Translator::new(&CGPS, Successor::Identity, renamed).unwrap();
    for (text, id) in [("{f (a :: [])} (b :: [])", "join"), ("f (a :: (x) x (b :: []))", "pass")] {
        let expr = read_back(&JMSE, &Assumptions::default(), text).expr;
        let redex = renamed.rules().nth_redex(&expr, 0).unwrap();
        assert_eq!(redex.rule.id, id);
        assert_eq!(replayed(translator, &expr, &redex).verdict, SimulationVerdict::Strict, "{text}");
    }
}

#[test]
fn a_step_fails_exactly_when_no_reduct_of_the_image_is_the_next_image() {
    for id in ["cps-simple", "cps-swapped"] {
        for calculus in [&JMS, &JMSE] {
            let translator = Translator::new(Translation::named(id).unwrap(), Successor::Identity, calculus).unwrap();
            let met = Met::default();
            for_all(calculus, UNTYPED, Effort { cases: 150, size: 9 }, |case| {
                // The search is complete only on typable terms.
                if check(calculus, &case.problem).unwrap().failure.is_some() {
                    return;
                }
                for (redex, _) in met.steps(calculus.rules(), &case.problem.expr) {
                    let Simulation { verdict, images: [from, to], .. } =
                        translator.simulate(&case.problem.expr, &redex).unwrap();
                    assert_ne!(verdict, SimulationVerdict::Unknown);
                    // Only a small image has few enough reducts to try them all.
                    if let Some(is_reached) = (from.size() <= 60).then(|| reaches(LAMBDA.rules(), &from, &to)).flatten()
                    {
                        assert_eq!(verdict == SimulationVerdict::Strict, is_reached);
                        assert_eq!(translate::beta_reduces_to(&from, &to), Some(is_reached || from == to));
                        met.note(verdict.id());
                    }
                }
            });
            met.assert_all(calculus, ["strict", "fails"]);
        }
    }
}

#[test]
fn towers_add_up_to_the_units_before_a_step_and_after_each_beta_step() {
    for translation in translate::PAPER_TRANSLATIONS.iter().filter(|translation| translation.has_garbage) {
        for calculus in covered_by(translation) {
            let met = Met::default();
            for_all(calculus, WITH_IMAGE, Effort { cases: 30, size: 24 }, |case| {
                let successor = if case.seed % 2 == 0 { Successor::Identity } else { Successor::Unit };
                let translator = Translator::new(translation, successor, calculus).unwrap();
                let expr = &case.problem.expr;
                let sum = |towers: &[translate::Tower]| towers.iter().map(|tower| tower.height).sum::<u64>();
                let towers = translator.towers(expr).unwrap();
                assert_eq!(sum(&towers), units(&translator.image(expr).unwrap()));
                assert!(towers.iter().all(|tower| tower.height > 0 && tower.position < expr.size()));
                assert!(towers.is_sorted_by(|one, next| one.position < next.position));
                for redex in calculus.rules().redexes(expr).take(3) {
                    let simulation = translator.simulate(expr, &redex).unwrap();
                    let frames = translator.animation(expr, &simulation).unwrap().unwrap().frames;
                    let place = |tower: &translate::Tower| (tower.position, tower.height);
                    assert!(frames[0].towers.iter().map(place).eq(towers.iter().map(place)));
                    for frame in frames {
                        assert_eq!(sum(&frame.towers), units(&frame.image));
                        met.note("a frame");
                    }
                }
            });
            met.assert_all(calculus, ["a frame"]);
        }
    }
}
