//! Runs: threads, interruption, shrinking, and what is left undecided.

use super::harness::{read_back, typed};
use crate::logic::calculus::{Calculus, JMSE, JMSE_2, LAMBDA};
use crate::logic::rewrite::search::{are_joinable, reaches};
use crate::logic::syntax::{Assumptions, TypingProblem};
use crate::logic::translate::Translation;
use crate::logic::verify::property::PROPERTIES;
use crate::logic::verify::sample::random;
use crate::logic::verify::tally::CheckTally;
use crate::logic::verify::{
    CoveredCase, Property, Report, Sample, Shard, SystemUnderTest, Trial, Variant, Watcher, counterexample_text,
};
use crate::support::work::WorkHandle;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};

/// Stops a run once it has heard of this many terms.
struct StoppingWatcher {
    terms: AtomicU64,
    handle: Arc<WorkHandle>,
}

impl StoppingWatcher {
    fn of(terms: u64) -> StoppingWatcher {
        StoppingWatcher { terms: terms.into(), handle: Arc::default() }
    }
}

impl Watcher for StoppingWatcher {
    fn advance(&self, terms: u64) {
        if self.terms.update(Relaxed, Relaxed, |left| left.saturating_sub(terms)) <= terms {
            self.handle.stop();
        }
    }

    fn handle(&self) -> &Arc<WorkHandle> {
        &self.handle
    }
}

pub fn to_the_end(trial: &Trial) -> Report {
    trial.run(&StoppingWatcher::of(u64::MAX))
}

pub fn run(property: &Property, system: SystemUnderTest, sample: Sample) -> Report {
    to_the_end(&Trial::new(property, system, sample, Shard::WHOLE).unwrap())
}

pub fn on(id: &str, calculus: &'static Calculus, with: Option<&str>) -> (&'static Property, SystemUnderTest) {
    let variant = Variant { translation: with.map(|with| Translation::named(with).unwrap()), ..Variant::default() };
    let property = Property::named(id).unwrap();
    (property, property.system_in(calculus, variant).unwrap())
}

pub fn problem(calculus: &'static Calculus, text: &str) -> TypingProblem {
    read_back(calculus, &Assumptions::default(), text)
}

#[test]
fn every_property_but_the_refuted_one_holds_on_random_terms_wherever_it_applies() {
    for property in PROPERTIES.iter().filter(|property| property.id != "eager-dagger") {
        for system in property.systems(Variant::default()).unwrap() {
            let small = (0..)
                .map(|number| random(property, &system, 1, number).remove(0))
                .filter(|case| case.expr.size() <= 14);
            let mut tally = CheckTally::default();
            for case in small.take(if property.id == "lemma" { 3 } else { 25 }) {
                super::harness::try_once(property, &system, &case, &mut tally).unwrap();
            }
            assert!(tally.checks > 0, "{} in {}", property.id, system.calculus.id);
        }
    }
}

#[test]
fn a_report_does_not_depend_on_the_threads() {
    let (property, system) = on("weak-simulation", &JMSE, Some("cps-simple"));
    for sample in [Sample::UpTo(13), Sample::Random { count: 300, seed: 5 }] {
        let [one, five] = [1, 5].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let report = pool.install(|| run(property, system, sample.clone()));
            (report.terms, report.tested, report.tally, report.counterexample.unwrap().problem.expr)
        });
        assert_eq!(one, five);
    }
}

#[test]
fn an_interrupted_run_reports_on_a_start_of_the_terms_and_does_not_hold() {
    let (property, system) = on("local-confluence", &JMSE, None);
    let trial = Trial::new(property, system, Sample::UpTo(30), Shard::WHOLE).unwrap();
    let report = trial.run(&StoppingWatcher::of(1000));
    assert_eq!((report.is_interrupted, report.holds()), (true, None));
    let terms = crate::logic::verify::Terms::new(&JMSE, 30).unwrap();
    let mut tally = CheckTally::default();
    for number in 0..report.terms {
        trial.property.try_on(&system, &[terms.nth_of_any_size(number.into()).into()], &mut tally).unwrap();
    }
    assert_eq!(report.tally, tally);
}

#[test]
fn an_interruption_ends_a_claim_in_the_middle_of_its_term() {
    static WATCHER: LazyLock<StoppingWatcher> = LazyLock::new(|| StoppingWatcher::of(u64::MAX));
    let (property, system) = on("simulation", &JMSE, None);
    let mut trial = Trial::new(property, system, Sample::Given([problem(&JMSE, "x")].into()), Shard::WHOLE).unwrap();
    trial.property.claim = |system, problem, tally| {
        tally.check([CoveredCase::Rule("beta")], true, || unreachable!())?;
        WATCHER.handle.stop();
        system.translator.unwrap().image(&problem.expr).unwrap();
        panic!("the image was built to its end")
    };
    let report = trial.run(&*WATCHER);
    assert_eq!((report.is_interrupted, report.terms, report.tally), (true, 0, CheckTally::default()));
}

#[test]
fn a_random_counterexample_is_shrunk() {
    let (property, system) = on("simulation", &JMSE, Some("cps"));
    for seed in 0..10 {
        let found = run(property, system, Sample::Random { count: 100, seed }).counterexample.unwrap();
        assert_eq!(found.problem.expr.size(), 4, "{}", counterexample_text(&JMSE, &found.problem));
    }
}

#[test]
fn the_text_of_a_counterexample_opens_with_its_declarations() {
    let property = Property::named("subject-reduction").unwrap();
    for system in property.systems(Variant::default()).unwrap() {
        for case in (0..10).map(|number| random(property, &system, 2, number).remove(0)) {
            let again = problem(system.calculus, &counterexample_text(system.calculus, &case));
            assert_eq!(again.expr, case.expr);
            assert_eq!(typed(system.calculus, &again).ty, typed(system.calculus, &case).ty);
        }
    }
}

#[test]
fn what_cannot_be_decided_is_neither_a_check_nor_a_violation() {
    let (property, system) = on("subject-reduction", &JMSE_2, None);
    let needs_annotation = problem(&JMSE_2, r"\x. {x (Bot :: {x (Bot :: [])} :: (y) y [])}");
    let mut tally = CheckTally::default();
    super::harness::try_once(property, &system, &needs_annotation, &mut tally).unwrap();
    assert_eq!(tally, CheckTally { undecided: 1, ..CheckTally::default() });
    let report = run(property, system, Sample::Given([needs_annotation].into()));
    assert!(report.holds().is_none() && !report.is_untested());

    let [grows, loops, y] =
        [r"(\x. x x x) (\x. x x x)", r"(\x. x x) (\x. x x)", "y"].map(|text| problem(&LAMBDA, text).expr);
    let rules = LAMBDA.rules();
    assert_eq!([reaches(rules, &grows, &y), are_joinable(rules, &grows, &y)], [None, None]);
    assert_eq!([reaches(rules, &loops, &y), are_joinable(rules, &loops, &y)], [Some(false), Some(false)]);
    assert_eq!([reaches(rules, &loops, &loops), reaches(rules, &y, &y)], [Some(true), Some(false)]);
}

#[test]
fn a_usual_run_fails_if_no_term_meets_a_case_that_it_needs() {
    let (property, system) = on("simulation", &LAMBDA, None);
    let mut property = *property;
    property.effort = 10;
    let mut trial = Trial::usual(&property, system, Shard::WHOLE).unwrap();
    let met = to_the_end(&trial);
    assert!(met.holds() == Some(true) && met.added > 0 && met.tally.count(CoveredCase::Rule("beta")) >= 20);
    trial.required_cases.push(CoveredCase::Rule("eta"));
    trial.property.claim = |_, _, tally| tally.check([CoveredCase::Rule("beta")], true, || unreachable!());
    let unmet = to_the_end(&trial);
    assert_eq!((unmet.holds(), unmet.unmet), (None, vec![CoveredCase::Rule("eta")]));
}
