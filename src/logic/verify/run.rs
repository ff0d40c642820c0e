//! This file runs a *trial*: it tests one property on a sample of terms, on all cores.
//!
//! One term may give several *checks*, such as one for each of its steps. A *case* is a kind of check, such as a step
//! by the rule π. A property lists the cases that a trial must *meet*, that is, make a check of.
//!
//! The terms are numbered. A report covers exactly the terms before some number, and ignores any later terms that other
//! threads had begun. So the report does not depend on the number of threads.

use super::built::terms_for_case;
use super::cases::{CoveredCase, cases_for_rules};
use super::enumerate::{Count, Terms};
use super::error::{TrialError, Unsuited};
use super::property::Property;
use super::sample::{Sample, Shard, random};
use super::shrink::shrink;
use super::stated::{Tuples, term_around_first_value};
use super::system_under_test::SystemUnderTest;
use super::tally::{CheckTally, Violation};
use crate::logic::syntax::{Sort, TypingProblem};
use crate::support::work::{self, WorkHandle, locked};
use rayon::prelude::*;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

pub struct Counterexample {
    /// The term that refutes the claim. For a user's claim, it is a term built around the value of the first
    /// metavariable.
    pub problem: TypingProblem,
    /// Where and how the claim fails.
    pub violation: Violation,
    /// The term, or the values of the metavariables that the claim ranges over.
    pub values: Vec<TypingProblem>,
}

#[derive(Default)]
pub struct Report {
    /// How many terms were tried, up to the counterexample if there is one.
    pub terms: u64,
    /// How many of the tried terms were added after the sample, in order to meet a case.
    pub added: u64,
    /// How many of the tried terms had at least one check that was decided.
    pub tested: u64,
    /// The counts of the checks that were made, and of the cases that they met.
    pub tally: CheckTally,
    /// The cases that the claim needs, and that no check met.
    pub unmet: Vec<CoveredCase>,
    /// Whether the trial had to meet every case that the claim needs.
    must_meet_all_cases: bool,
    pub counterexample: Option<Counterexample>,
    /// The first term whose reduction ran out of fuel, or else the first term with an undecided check.
    pub undecided_term: Option<TypingProblem>,
    pub is_interrupted: bool,
}

impl Report {
    /// Returns `Some(false)` if there is a counterexample. Otherwise it returns `Some(true)`, unless the trial is
    /// inconclusive: no check was decided, the run was interrupted, a case was missed, or a reduction that should
    /// terminate ran out of fuel.
    pub fn holds(&self) -> Option<bool> {
        let is_inconclusive =
            self.is_interrupted || self.tested == 0 || self.has_missed_a_case() || self.tally.out_of_fuel_count > 0;
        if self.counterexample.is_some() { Some(false) } else { (!is_inconclusive).then_some(true) }
    }

    pub fn has_missed_a_case(&self) -> bool {
        self.must_meet_all_cases && !self.unmet.is_empty()
    }

    /// Whether the terms that were asked for gave the claim nothing to check.
    pub fn is_untested(&self) -> bool {
        self.tested == 0 && self.tally.undecided == 0 && !self.is_interrupted && !self.must_meet_all_cases
    }

    /// Makes the report for a batch of terms that was interrupted. It counts none of those terms.
    fn interrupted() -> Report {
        Report { is_interrupted: true, ..Report::default() }
    }

    /// Whether no later term can change the report.
    fn has_ended(&self) -> bool {
        self.is_interrupted || self.counterexample.is_some() || self.tally.out_of_fuel_count > 0
    }

    /// Adds the report on the terms that come next, unless this report has already ended.
    fn extend(&mut self, next: Report) {
        if !self.has_ended() {
            if self.undecided_term.is_none() || next.tally.out_of_fuel_count > 0 {
                self.undecided_term = next.undecided_term;
            }
            self.tally.add(&next.tally);
            self.terms += next.terms;
            self.tested += next.tested;
            self.counterexample = next.counterexample;
            self.is_interrupted = next.is_interrupted;
        }
    }
}

/// A watcher is told of a run's progress, and may stop the run.
pub trait Watcher: Sync {
    /// Reports that `term_count` more terms have been tried.
    fn advance(&self, term_count: u64);
    /// Stopping this handle interrupts the run, even in the middle of a term.
    fn handle(&self) -> &Arc<WorkHandle>;
}

/// A trial adds terms until it has met each case this often.
const WANTED_CHECKS_PER_CASE: u64 = 20;
/// After this many random terms have been added, it is enough to have met each case once.
const RANDOM_TERMS_FOR_RARE_CASES: u64 = 500;
/// A trial that adds terms adds at least this many random ones, even if it has met every case.
const MIN_RANDOM_TERMS: u64 = 50;
/// After this many random terms have been added, a trial gives up on the cases that it has not met.
const MAX_ADDED_TERMS: u64 = 5_000;

/// Where a trial gets the term with a given number.
enum TermSupply {
    /// All closed terms, in order of size.
    Exhaustive(Terms),
    /// All ways to give a value to each metavariable of a user's claim, in order of size.
    Tuples(Tuples),
    Random {
        seed: u64,
    },
    /// The terms of a user's file.
    Given(Arc<[TypingProblem]>),
}

pub struct Trial {
    pub property: Property,
    pub system: SystemUnderTest,
    pub sample: Sample,
    /// The share of the sample that this computer tries.
    pub shard: Shard,
    /// How many terms the shard has.
    pub total: u64,
    /// The cases that the property needs to have met.
    pub required_cases: Vec<CoveredCase>,
    /// Whether the trial adds terms after the sample until it has met the required cases.
    must_meet_all_cases: bool,
    /// The minimum number of random terms that are added when `must_meet_all_cases` is set. Some random terms are
    /// always needed, because the enumerated terms are all small and closed.
    min_random_terms: u64,
    supply: TermSupply,
}

/// The reports of the finished batches. Batches finish in any order, and `report` joins those that follow one another
/// from the first term on.
#[derive(Default)]
struct JoinedReports {
    report: Report,
    /// The reports that wait for an earlier batch to finish, by the number of their first term.
    waiting: std::collections::BTreeMap<u64, Report>,
}

impl Trial {
    pub fn new(
        property: &Property,
        system: SystemUnderTest,
        sample: Sample,
        shard: Shard,
    ) -> Result<Trial, TrialError> {
        let (supply, sample_count) = match &sample {
            &Sample::UpTo(size) if let Some(claim) = property.stated_claim => {
                let tuples = Tuples::new(claim, system.calculus, size)?;
                let sample_count = tuples.up_to(size);
                (TermSupply::Tuples(tuples), sample_count)
            }
            Sample::Given(_) if !property.is_about_one_term() => {
                return Err(property.unsuited(Unsuited::TakesNoInput));
            }
            &Sample::UpTo(size) => Terms::new(system.calculus, size).map(|terms| {
                let sample_count = terms.up_to(size);
                (TermSupply::Exhaustive(terms), sample_count)
            })?,
            &Sample::Random { count, seed } => (TermSupply::Random { seed }, count.into()),
            Sample::Given(problems) => (TermSupply::Given(Arc::clone(problems)), problems.len() as Count),
        };
        // The count must fit in 63 bits, so that the threads' counter can run past it without overflowing.
        let total = i64::try_from(shard.share(sample_count))
            .map_err(|_| TrialError::TooManyToTry { calculus: system.calculus.id, terms: sample_count })?;
        let total = total.unsigned_abs();
        let needs = (property.required_cases)(&system);
        Ok(Trial {
            property: property.read_for(&system)?,
            system,
            sample,
            shard,
            total,
            required_cases: needs,
            must_meet_all_cases: false,
            min_random_terms: 0,
            supply,
        })
    }

    /// Makes the trial that is run when the user asks for no particular terms. It adds terms to meet the property's
    /// cases, unless the sample is split into several shards.
    pub fn usual(property: &Property, system: SystemUnderTest, shard: Shard) -> Result<Trial, TrialError> {
        let trial = Trial::new(property, system, Sample::usual(property, system.calculus)?, shard)?;
        // A calculus with extra syntax has so many terms of each size that the enumeration ends before any term holds
        // one redex inside another. So such a calculus gets more random terms.
        let min_random_terms = if system.calculus.paper_calculus_with_same_forms().is_none() {
            RANDOM_TERMS_FOR_RARE_CASES
        } else {
            MIN_RANDOM_TERMS
        };
        Ok(Trial { must_meet_all_cases: shard == Shard::WHOLE, min_random_terms, ..trial })
    }

    /// Gives the trial more random terms. There is time for them when the user tests one property, and not the whole
    /// table of the paper's claims.
    pub fn with_more_random_terms(self) -> Trial {
        // `stated_claim` is a user's claim. `effort` is the most terms that a built-in property enumerates by default.
        let wanted_count =
            if self.property.stated_claim.is_some() { 3_000 } else { u64::from(self.property.effort / 40) };
        Trial { min_random_terms: self.min_random_terms.max(wanted_count), ..self }
    }

    pub fn run(&self, watcher: &impl Watcher) -> Report {
        let mut report = self.try_sample(watcher);
        if self.must_meet_all_cases {
            self.add_terms(&mut report, watcher);
        }
        if report.added > 0 || matches!(self.sample, Sample::Random { .. }) {
            self.shrink(&mut report, watcher);
        }
        if !report.has_ended() {
            report.unmet = self.required_cases.iter().copied().filter(|case| report.tally.count(*case) == 0).collect();
        }
        Report { must_meet_all_cases: self.must_meet_all_cases, ..report }
    }

    /// Tries further terms while some case has seldom been met: first terms that are built for that case, and then
    /// random ones.
    fn add_terms(&self, report: &mut Report, watcher: &impl Watcher) {
        let is_rare = |report: &Report, case: &CoveredCase, enough: u64| {
            report.tally.count(*case) < enough && !report.has_ended()
        };
        let earlier_term_count = report.terms;
        // A user's claim lists no cases. If it is about one term, it is at least tried on a redex of each rule.
        let is_users_claim_about_one_term = self.property.stated_claim.is_some() && self.property.is_about_one_term();
        let cases =
            if is_users_claim_about_one_term { cases_for_rules(&self.system) } else { self.required_cases.clone() };
        for case in &cases {
            let built_terms = if is_rare(report, case, WANTED_CHECKS_PER_CASE) {
                terms_for_case(&self.system, *case)
            } else {
                Vec::new()
            };
            let problems = built_terms.into_iter().map(|term| vec![term.into()]);
            report.extend(self.try_until_stopped(problems, watcher.handle()));
        }
        for number in 0..MAX_ADDED_TERMS {
            let is_below_minimum = number < self.min_random_terms && !report.has_ended();
            let enough = if number < RANDOM_TERMS_FOR_RARE_CASES { WANTED_CHECKS_PER_CASE } else { 1 };
            if !is_below_minimum && !self.required_cases.iter().any(|case| is_rare(report, case, enough)) {
                break;
            }
            // The default random sample has the seed 0. Another seed is used here, so that the terms of that sample are
            // not tried twice.
            let values = random(&self.property, &self.system, u64::MAX, number);
            report.extend(self.try_until_stopped([values].into_iter(), watcher.handle()));
        }
        report.added = report.terms - earlier_term_count;
    }

    /// Replaces the report's counterexample, if it has one, by a smaller one. Each value is shrunk in turn.
    fn shrink(&self, report: &mut Report, watcher: &impl Watcher) {
        let Some(found) = &mut report.counterexample else { return };
        let violation_of = |values: &[TypingProblem]| {
            // `run_share` gives `None` if the run is interrupted, and that counts as no violation.
            let claim = || self.property.try_on(&self.system, values, &mut CheckTally::default());
            watcher.handle().run_share(claim)?.err()
        };
        let mut values = found.values.clone();
        for index in 0..values.len() {
            let with_value =
                |value: &TypingProblem| [&values[..index], std::slice::from_ref(value), &values[index + 1..]].concat();
            // Types are not shrunk. `shrink` guesses a value's sort from its syntax, and would take a type variable for
            // a term variable.
            let is_type = self
                .property
                .stated_claim
                .is_some_and(|claim| claim.formula.metavariables[index].sort == Some(Sort::Type));
            if !is_type {
                values = with_value(&shrink(&self.system, values[index].clone(), |value| {
                    violation_of(&with_value(value)).is_some()
                }));
            }
        }
        if let Some(violation) = violation_of(&values) {
            *found = Counterexample { problem: self.term_to_show(&values), violation, values };
        }
    }

    /// Returns one term that stands for these values in a report, and that the user can open.
    fn term_to_show(&self, values: &[TypingProblem]) -> TypingProblem {
        self.property
            .stated_claim
            .map_or_else(|| values[0].clone(), |claim| term_around_first_value(claim, self.system.calculus, values))
    }

    /// Tries the shard's terms on all threads, until they are used up or the report has ended.
    fn try_sample(&self, watcher: &impl Watcher) -> Report {
        // This handle stops when the watcher's handle does. It can also be stopped alone, and then the run goes on.
        let Some(handle) = watcher.handle().run_share(WorkHandle::for_part) else { return Report::interrupted() };
        // Threads take small batches in the order of their numbers. So little work is wasted on terms after a
        // counterexample, and few finished batches are left out of an interrupted report.
        let batch_size = if matches!(self.sample, Sample::UpTo(_)) { 128 } else { 8 };
        let next_term_number = AtomicU64::new(0);
        let has_ended = AtomicBool::new(false);
        let joined = Mutex::new(JoinedReports::default());
        (0..rayon::current_num_threads()).into_par_iter().for_each(|_| {
            while !has_ended.load(Relaxed) {
                let first_number = next_term_number.fetch_add(batch_size, Relaxed);
                if first_number >= self.total {
                    break;
                }
                let problems =
                    (first_number..self.total.min(first_number + batch_size)).map(|number| self.nth_values(number));
                let report = self.try_until_stopped(problems, &handle);
                watcher.advance(report.terms);
                has_ended.fetch_or(report.has_ended(), Relaxed);
                let JoinedReports { report: so_far, waiting } = &mut *locked(&joined);
                waiting.insert(first_number, report);
                // The count of the terms so far is also the number of the next term, and so is the key of the next
                // batch.
                while let Some(report) = waiting.remove(&so_far.terms) {
                    so_far.extend(report);
                }
                // Once the joined report has ended, it will cover no later terms. So the threads that are working on
                // later terms are stopped.
                if so_far.has_ended() {
                    handle.stop();
                }
            }
        });
        joined.into_inner().unwrap_or_else(PoisonError::into_inner).report
    }

    /// Tries the terms on this thread. If `handle` is stopped, the report counts none of them.
    fn try_until_stopped(
        &self,
        problems: impl Iterator<Item = Vec<TypingProblem>>,
        handle: &Arc<WorkHandle>,
    ) -> Report {
        handle.run_share(|| self.try_each(problems)).unwrap_or_else(Report::interrupted)
    }

    fn try_each(&self, problems: impl Iterator<Item = Vec<TypingProblem>>) -> Report {
        let mut report = Report::default();
        for values in problems {
            work::unwind_if_stopped();
            let CheckTally { checks: earlier_check_count, undecided: earlier_undecided_count, .. } = report.tally;
            let result = self.property.try_on(&self.system, &values, &mut report.tally);
            report.terms += 1;
            report.tested += u64::from(report.tally.checks > earlier_check_count);
            let is_first_undecided = earlier_undecided_count == 0 && report.tally.undecided > 0;
            if report.tally.out_of_fuel_count > 0 || is_first_undecided {
                report.undecided_term = Some(self.term_to_show(&values));
            }
            if let Err(violation) = result {
                let found = Counterexample { problem: self.term_to_show(&values), violation, values };
                return Report { counterexample: Some(found), ..report };
            }
            // One reduction that runs out of fuel already makes the trial inconclusive. Going on could waste the same
            // time on many more such terms.
            if report.has_ended() {
                break;
            }
        }
        report
    }

    /// Builds the shard's term with this number or, for a user's claim, a value for each metavariable.
    fn nth_values(&self, number_in_shard: u64) -> Vec<TypingProblem> {
        let number = self.shard.number(number_in_shard.into());
        match &self.supply {
            TermSupply::Exhaustive(terms) => vec![terms.nth_of_any_size(number).into()],
            TermSupply::Tuples(tuples) => tuples.nth(number),
            TermSupply::Random { seed } => random(&self.property, &self.system, *seed, number as u64),
            TermSupply::Given(problems) => vec![problems[number as usize].clone()],
        }
    }
}
