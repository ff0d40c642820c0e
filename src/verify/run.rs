//! Trying a property on all the terms of a sample, on all cores.
//!
//! A report covers the terms before some number and no others, whatever else the threads had begun.
//! So it does not depend on how many there are.

use super::enumerate::Terms;
use super::evidence::{Evidence, Flaw};
use super::property::Property;
use super::sample::{Sample, Shard, random};
use super::shrink::shrink;
use super::subject::Subject;
use crate::syntax::Problem;
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Mutex;
use std::sync::PoisonError;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

pub struct Counterexample {
    pub problem: Problem,
    pub flaw: Flaw,
}

#[derive(Default)]
pub struct Report {
    /// The terms that were generated, up to the counterexample if there is one.
    pub terms: u64,
    /// Those on which some check was decided.
    pub tested: u64,
    pub evidence: Evidence,
    pub counterexample: Option<Counterexample>,
    pub is_interrupted: bool,
}

impl Report {
    /// Whether every check that was decided held. `None` if the run was cut short, or all its checks were undecided.
    pub fn holds(&self) -> Option<bool> {
        let is_open = self.is_interrupted || (self.tested == 0 && self.evidence.undecided > 0);
        if self.counterexample.is_some() { Some(false) } else { (!is_open).then_some(true) }
    }

    fn has_ended(&self) -> bool {
        self.is_interrupted || self.counterexample.is_some()
    }

    /// Adds the report on the terms that come next.
    fn extend(&mut self, next: Report) {
        if !self.has_ended() {
            let (checks, undecided) =
                (self.evidence.checks + next.evidence.checks, self.evidence.undecided + next.evidence.undecided);
            let (terms, tested) = (self.terms + next.terms, self.tested + next.tested);
            *self = Report { terms, tested, evidence: Evidence { checks, undecided }, ..next };
        }
    }
}

/// Hears of a run's progress, and may stop it.
pub trait Watcher: Sync {
    fn advance(&self, terms: u64);
    fn wants_to_stop(&self) -> bool;
}

enum Source {
    Exhaustive(Terms),
    Random { seed: u64 },
}

pub struct Trial {
    pub property: Property,
    pub subject: Subject,
    pub sample: Sample,
    pub shard: Shard,
    /// How many terms the shard has.
    pub total: u64,
    source: Source,
}

/// The reports of the batches that have been tried, joined as far as they have no gap.
#[derive(Default)]
struct Joined {
    report: Report,
    /// By the number of their first term.
    waiting: std::collections::BTreeMap<u64, Report>,
}

impl Trial {
    pub fn new(property: &Property, subject: Subject, sample: Sample, shard: Shard) -> Result<Trial, String> {
        let (source, all) = match sample {
            Sample::UpTo(size) => Terms::new(subject.calculus, size).map(|terms| {
                let all = terms.up_to(size);
                (Source::Exhaustive(terms), all)
            })?,
            Sample::Random { count, seed } => (Source::Random { seed }, count.into()),
        };
        let total = i64::try_from(shard.share(all)).map_err(|_| {
            format!("{all} terms of {} are too many to try: the limit for one run is 2^63", subject.calculus.id)
        })?;
        Ok(Trial { property: *property, subject, sample, shard, total: total.unsigned_abs(), source })
    }

    pub fn run(&self, watcher: &impl Watcher) -> Report {
        // Threads take batches in order, so that little is done past a counterexample or lost at an interruption.
        let batch = if matches!(self.sample, Sample::UpTo(_)) { 128 } else { 8 };
        let (next, has_ended, joined) = (AtomicU64::new(0), AtomicBool::new(false), Mutex::new(Joined::default()));
        (0..rayon::current_num_threads()).into_par_iter().for_each(|_| {
            while !has_ended.load(Relaxed)
                && let Some(start) = Some(next.fetch_add(batch, Relaxed)).filter(|start| *start < self.total)
            {
                let report = self.try_all(start..self.total.min(start + batch), watcher);
                watcher.advance(report.terms);
                has_ended.fetch_or(report.has_ended(), Relaxed);
                let Joined { report: so_far, waiting } = &mut *joined.lock().unwrap_or_else(PoisonError::into_inner);
                waiting.insert(start, report);
                while let Some(report) = waiting.remove(&so_far.terms) {
                    so_far.extend(report);
                }
            }
        });
        let mut report = joined.into_inner().unwrap_or_else(PoisonError::into_inner).report;
        if let (Sample::Random { .. }, Some(found)) = (self.sample, &mut report.counterexample) {
            let flaw =
                |problem: &Problem| (self.property.claim)(&self.subject, problem, &mut Evidence::default()).err();
            let fails = |problem: &Problem| !watcher.wants_to_stop() && flaw(problem).is_some();
            let problem = shrink(&self.subject, found.problem.clone(), fails);
            if let Some(flaw) = flaw(&problem) {
                *found = Counterexample { problem, flaw };
            }
        }
        report
    }

    fn try_all(&self, numbers: Range<u64>, watcher: &impl Watcher) -> Report {
        let mut report = Report::default();
        for number in numbers {
            if watcher.wants_to_stop() {
                return Report { is_interrupted: true, ..report };
            }
            let (problem, checks) = (self.problem(number), report.evidence.checks);
            let finding = (self.property.claim)(&self.subject, &problem, &mut report.evidence);
            report.terms += 1;
            report.tested += u64::from(report.evidence.checks > checks);
            if let Err(flaw) = finding {
                return Report { counterexample: Some(Counterexample { problem, flaw }), ..report };
            }
        }
        report
    }

    fn problem(&self, within_shard: u64) -> Problem {
        let number = self.shard.number(within_shard.into());
        match &self.source {
            Source::Exhaustive(terms) => terms.nth_of_any_size(number).into(),
            Source::Random { seed } => random(&self.property, &self.subject, *seed, number as u64),
        }
    }
}
