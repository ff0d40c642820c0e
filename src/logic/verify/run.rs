//! Trying a property on all the terms of a sample, on all cores.
//!
//! A report covers the terms before some number and no others, whatever else the threads had begun. So it does not
//! depend on the number of threads.

use super::built::built_for;
use super::cases::{Case, each_rule};
use super::enumerate::{Count, Terms};
use super::error::{TrialError, Unsuited};
use super::evidence::{Evidence, Flaw};
use super::property::Property;
use super::sample::{Sample, Shard, random};
use super::shrink::shrink;
use super::stated::{Tuples, opened};
use super::subject::Subject;
use crate::logic::syntax::{Problem, Sort};
use crate::support::work::{self, Control, locked};
use rayon::prelude::*;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

pub struct Counterexample {
    /// The term that refutes the claim. For a claim of a theory, it is a term that contains the value of the first
    /// letter.
    pub problem: Problem,
    pub flaw: Flaw,
    /// The term, or the values of the letters that the claim ranges over.
    pub values: Vec<Problem>,
}

#[derive(Default)]
pub struct Report {
    /// How many terms were tried, up to the counterexample if there is one.
    pub terms: u64,
    /// How many of those terms were added to the sample in order to meet a case.
    pub added: u64,
    /// How many of those terms had a check that was decided.
    pub tested: u64,
    pub evidence: Evidence,
    /// The cases that the claim needs, and that no check met.
    pub unmet: Vec<Case>,
    /// Whether the trial had to meet every case that the claim needs.
    must_meet_all: bool,
    pub counterexample: Option<Counterexample>,
    /// The first term that ran away, or else the first on which a check was undecided.
    pub undecided_term: Option<Problem>,
    pub is_interrupted: bool,
}

impl Report {
    /// Whether every check that was decided held. The result is `None` if no check was decided, if the run was
    /// interrupted or missed a case, or if a reduction that was claimed to stop ran out of fuel.
    pub fn holds(&self) -> Option<bool> {
        let is_open = self.is_interrupted || self.tested == 0 || self.has_missed_a_case() || self.evidence.runaways > 0;
        if self.counterexample.is_some() { Some(false) } else { (!is_open).then_some(true) }
    }

    pub fn has_missed_a_case(&self) -> bool {
        self.must_meet_all && !self.unmet.is_empty()
    }

    /// Whether the terms that were asked for gave the claim nothing to check.
    pub fn is_untested(&self) -> bool {
        self.tested == 0 && self.evidence.undecided == 0 && !self.is_interrupted && !self.must_meet_all
    }

    /// The report on some terms whose trial was stopped. It says nothing of any of them.
    fn interrupted() -> Report {
        Report { is_interrupted: true, ..Report::default() }
    }

    fn has_ended(&self) -> bool {
        self.is_interrupted || self.counterexample.is_some() || self.evidence.runaways > 0
    }

    /// Adds the report on the terms that come next.
    fn extend(&mut self, next: Report) {
        if !self.has_ended() {
            if self.undecided_term.is_none() || next.evidence.runaways > 0 {
                self.undecided_term = next.undecided_term;
            }
            self.evidence.add(&next.evidence);
            self.terms += next.terms;
            self.tested += next.tested;
            self.counterexample = next.counterexample;
            self.is_interrupted = next.is_interrupted;
        }
    }
}

/// A watcher is told of a run's progress, and may stop the run.
pub trait Watcher: Sync {
    fn advance(&self, terms: u64);
    /// Stopping this control interrupts the run, even in the middle of a term.
    fn control(&self) -> &Arc<Control>;
}

/// A trial adds terms until it has met each case this often.
const WANTED_CHECKS_PER_CASE: u64 = 20;
/// After this many random terms have been added, it is enough to have met each case once.
const RANDOM_TERMS_FOR_RARE_CASES: u64 = 500;
const FEWEST_RANDOM: u64 = 50;
/// After this many random terms have been added, a trial gives up on the cases that it has not met.
const MOST_ADDED: u64 = 5_000;

enum TermSupply {
    Exhaustive(Terms),
    Letters(Tuples),
    Random { seed: u64 },
    Given(Arc<[Problem]>),
}

pub struct Trial {
    pub property: Property,
    pub subject: Subject,
    pub sample: Sample,
    pub shard: Shard,
    /// How many terms the shard has.
    pub total: u64,
    pub needs: Vec<Case>,
    /// Whether the trial adds terms after the sample until it has met the cases in `needs`.
    must_meet_all: bool,
    /// The fewest random terms that such a trial adds. It needs some, since the enumerated terms are small and closed.
    pub least_random: u64,
    supply: TermSupply,
}

/// The reports of the batches that have been tried, joined as far as they have no gap.
#[derive(Default)]
struct JoinedReports {
    report: Report,
    /// The reports that come after a gap, by the number of their first term.
    waiting: std::collections::BTreeMap<u64, Report>,
}

impl Trial {
    pub fn new(property: &Property, subject: Subject, sample: Sample, shard: Shard) -> Result<Trial, TrialError> {
        let (supply, all) = match &sample {
            &Sample::UpTo(size) if let Some(claim) = property.stated => {
                let tuples = Tuples::new(claim, subject.calculus, size)?;
                let all = tuples.up_to(size);
                (TermSupply::Letters(tuples), all)
            }
            Sample::Given(_) if !property.is_about_one_term() => {
                return Err(property.unsuited(Unsuited::TakesNoInput));
            }
            &Sample::UpTo(size) => Terms::new(subject.calculus, size).map(|terms| {
                let all = terms.up_to(size);
                (TermSupply::Exhaustive(terms), all)
            })?,
            &Sample::Random { count, seed } => (TermSupply::Random { seed }, count.into()),
            Sample::Given(problems) => (TermSupply::Given(Arc::clone(problems)), problems.len() as Count),
        };
        let total = i64::try_from(shard.share(all))
            .map_err(|_| TrialError::TooManyToTry { calculus: subject.calculus.id, terms: all })?;
        let total = total.unsigned_abs();
        let needs = (property.needs)(&subject);
        Ok(Trial {
            property: property.read_for(&subject)?,
            subject,
            sample,
            shard,
            total,
            needs,
            must_meet_all: false,
            least_random: 0,
            supply,
        })
    }

    /// The trial that is run when the user asks for no particular terms. A shard of that trial adds no terms to its
    /// sample.
    pub fn usual(property: &Property, subject: Subject, shard: Shard) -> Result<Trial, TrialError> {
        let trial = Trial::new(property, subject, Sample::usual(property, subject.calculus)?, shard)?;
        // With more forms than the paper's, the terms that can be listed are too small to nest two redexes.
        let least_random =
            if subject.calculus.paper_equivalent().is_none() { RANDOM_TERMS_FOR_RARE_CASES } else { FEWEST_RANDOM };
        Ok(Trial { must_meet_all: shard == Shard::WHOLE, least_random, ..trial })
    }

    /// The same trial with more random terms, for when it is not one among the many rows of the paper's table.
    pub fn thorough(self) -> Trial {
        let wanted = if self.property.stated.is_some() { 3_000 } else { u64::from(self.property.effort / 40) };
        Trial { least_random: self.least_random.max(wanted), ..self }
    }

    pub fn run(&self, watcher: &impl Watcher) -> Report {
        let mut report = self.try_sample(watcher);
        if self.must_meet_all {
            self.add_terms(&mut report, watcher);
        }
        if report.added > 0 || matches!(self.sample, Sample::Random { .. }) {
            self.shrink(&mut report, watcher);
        }
        if !report.has_ended() {
            report.unmet = self.needs.iter().copied().filter(|case| report.evidence.count(*case) == 0).collect();
        }
        Report { must_meet_all: self.must_meet_all, ..report }
    }

    /// Tries built terms, and then random terms, for as long as some case has seldom been met.
    fn add_terms(&self, report: &mut Report, watcher: &impl Watcher) {
        let is_rare =
            |report: &Report, case: &Case, enough: u64| report.evidence.count(*case) < enough && !report.has_ended();
        let before = report.terms;
        let is_stated_of_one_term = self.property.stated.is_some() && self.property.is_about_one_term();
        let cases = if is_stated_of_one_term { each_rule(&self.subject) } else { self.needs.clone() };
        for case in &cases {
            let built = if is_rare(report, case, WANTED_CHECKS_PER_CASE) {
                built_for(&self.subject, *case)
            } else {
                Vec::new()
            };
            report.extend(self.try_all(built.into_iter().map(|term| vec![term.into()]), watcher.control()));
        }
        for number in 0..MOST_ADDED {
            let is_wanted = number < self.least_random && !report.has_ended();
            if !is_wanted
                && !self.needs.iter().any(|case| {
                    is_rare(report, case, if number < RANDOM_TERMS_FOR_RARE_CASES { WANTED_CHECKS_PER_CASE } else { 1 })
                })
            {
                break;
            }
            // The seed is not that of the usual random sample, whose terms would only be tried again.
            let problem = random(&self.property, &self.subject, u64::MAX, number);
            report.extend(self.try_all([problem].into_iter(), watcher.control()));
        }
        report.added = report.terms - before;
    }

    fn shrink(&self, report: &mut Report, watcher: &impl Watcher) {
        let Some(found) = &mut report.counterexample else { return };
        let flaw = |values: &[Problem]| {
            let claim = || self.property.try_on(&self.subject, values, &mut Evidence::default());
            watcher.control().run_share(claim)?.err()
        };
        let mut values = found.values.clone();
        for place in 0..values.len() {
            let with = |value: &Problem| [&values[..place], std::slice::from_ref(value), &values[place + 1..]].concat();
            // A type that is a lone variable would be taken for a term.
            let is_type =
                self.property.stated.is_some_and(|claim| claim.formula.letters[place].sort == Some(Sort::Type));
            if !is_type {
                values = with(&shrink(&self.subject, values[place].clone(), |value| flaw(&with(value)).is_some()));
            }
        }
        if let Some(flaw) = flaw(&values) {
            *found = Counterexample { problem: self.opened(&values), flaw, values };
        }
    }

    fn opened(&self, values: &[Problem]) -> Problem {
        self.property.stated.map_or_else(|| values[0].clone(), |claim| opened(claim, self.subject.calculus, values))
    }

    fn try_sample(&self, watcher: &impl Watcher) -> Report {
        let Some(control) = watcher.control().run_share(Control::for_part) else { return Report::interrupted() };
        // Threads take batches in order, so that little is done past a counterexample or lost at an interruption.
        let batch = if matches!(self.sample, Sample::UpTo(_)) { 128 } else { 8 };
        let next = AtomicU64::new(0);
        let has_ended = AtomicBool::new(false);
        let joined = Mutex::new(JoinedReports::default());
        (0..rayon::current_num_threads()).into_par_iter().for_each(|_| {
            while !has_ended.load(Relaxed)
                && let Some(start) = Some(next.fetch_add(batch, Relaxed)).filter(|start| *start < self.total)
            {
                let problems = (start..self.total.min(start + batch)).map(|number| self.problem(number));
                let report = self.try_all(problems, &control);
                watcher.advance(report.terms);
                has_ended.fetch_or(report.has_ended(), Relaxed);
                let JoinedReports { report: so_far, waiting } = &mut *locked(&joined);
                waiting.insert(start, report);
                while let Some(report) = waiting.remove(&so_far.terms) {
                    so_far.extend(report);
                }
                // The other threads are then on later terms, which the report will not cover.
                if so_far.has_ended() {
                    control.stop();
                }
            }
        });
        joined.into_inner().unwrap_or_else(PoisonError::into_inner).report
    }

    fn try_all(&self, problems: impl Iterator<Item = Vec<Problem>>, control: &Arc<Control>) -> Report {
        control.run_share(|| self.try_each(problems)).unwrap_or_else(Report::interrupted)
    }

    fn try_each(&self, problems: impl Iterator<Item = Vec<Problem>>) -> Report {
        let mut report = Report::default();
        for values in problems {
            work::check();
            let Evidence { checks, undecided, .. } = report.evidence;
            let result = self.property.try_on(&self.subject, &values, &mut report.evidence);
            report.terms += 1;
            report.tested += u64::from(report.evidence.checks > checks);
            if report.evidence.runaways > 0 || undecided == 0 && report.evidence.undecided > 0 {
                report.undecided_term = Some(self.opened(&values));
            }
            if let Err(flaw) = result {
                let found = Counterexample { problem: self.opened(&values), flaw, values };
                return Report { counterexample: Some(found), ..report };
            }
            // One term that runs away settles the verdict, and each further such term would use up all its fuel too.
            if report.has_ended() {
                break;
            }
        }
        report
    }

    fn problem(&self, within_shard: u64) -> Vec<Problem> {
        let number = self.shard.number(within_shard.into());
        match &self.supply {
            TermSupply::Exhaustive(terms) => vec![terms.nth_of_any_size(number).into()],
            TermSupply::Letters(tuples) => tuples.nth(number),
            TermSupply::Random { seed } => random(&self.property, &self.subject, *seed, number as u64),
            TermSupply::Given(problems) => vec![problems[number as usize].clone()],
        }
    }
}
