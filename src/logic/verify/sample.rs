//! This file chooses the *sample*, the terms that a property is tested on, and says how several computers share those
//! terms. It generates nothing itself: it chooses a generator and gives it a seed.

use super::enumerate::{Count, Terms};
use super::error::{OptionError, TrialError};
use super::property::Property;
use super::random::{RANDOM_SIZES, Wanted, arbitrary, without_annotations};
use super::stated::{Tuples, random_values};
use super::system_under_test::SystemUnderTest;
use super::typed::well_typed;
use crate::logic::calculus::{Calculus, JMSE, LMMT, TypeLevel};
use crate::logic::syntax::TypingProblem;
use crate::logic::translate::convert;
use fastrand::Rng;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Sample {
    /// Every closed term of at most this size, smallest first.
    UpTo(usize),
    /// This many random terms, which the seed determines.
    Random { count: u64, seed: u64 },
    /// The terms of a user's file.
    Given(Arc<[TypingProblem]>),
}

impl Sample {
    /// Makes a sample of the user's terms, and rejects a term that is too large.
    pub fn given(problems: Arc<[TypingProblem]>) -> Result<Sample, TrialError> {
        /// A term's size is limited because most claims try every pair of its steps or of its parts.
        const MAX_NODES: usize = 1_000;
        match problems.iter().position(|problem| problem.expr.size() > MAX_NODES) {
            // The message numbers the terms from 1.
            Some(index) => Err(TrialError::TermTooLarge(index + 1)),
            None => Ok(Sample::Given(problems)),
        }
    }

    /// Chooses the default sample: all terms up to the largest size that gives at most `property.effort` terms.
    pub fn usual(property: &Property, calculus: &Calculus) -> Result<Sample, TrialError> {
        const MAX_SIZE: usize = 20;
        /// Testing one random term takes about as long as testing this many enumerated terms, which are smaller.
        const RANDOM_COST: u32 = 50;
        let within_effort = |count_up_to: &dyn Fn(usize) -> Count| {
            Sample::UpTo((1..=MAX_SIZE).take_while(|size| count_up_to(*size) <= property.effort.into()).count())
        };
        // For a claim in a user's theory file, the limit is on the number of tuples of values for its metavariables.
        if let Some(claim) = property.stated_claim {
            let tuples = Tuples::new(claim, calculus, MAX_SIZE)?;
            return Ok(within_effort(&|size| tuples.up_to(size)));
        }
        // Higher-order logic differs from the calculus with type operators only by its quantifiers over individuals,
        // and enumerated terms never have those. So only random terms test those quantifiers.
        if calculus.level() == TypeLevel::Higher {
            return Ok(Sample::Random { count: (property.effort / RANDOM_COST).into(), seed: 0 });
        }
        let terms = Terms::new(calculus, MAX_SIZE)?;
        Ok(within_effort(&|size| terms.up_to(size)))
    }
}

/// One computer's share of a sample: part `index` of `count` parts, numbered from 1. A shard takes every `count`-th
/// term, so that it gets terms of every size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub index: u64,
    pub count: u64,
}

impl Shard {
    pub const WHOLE: Shard = Shard { index: 1, count: 1 };

    /// Parses the value of `--shard`, such as `2/8`.
    pub fn read(text: &str) -> Result<Shard, OptionError> {
        let numbers = text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
        match numbers {
            Some((index, count)) if (1..=count).contains(&index) => Ok(Shard { index, count }),
            Some((index, count @ 1..)) => Err(OptionError::ShardOutOfRange { index, count }),
            _ => Err(OptionError::Shard),
        }
    }

    /// How many of `total` terms the shard takes.
    pub fn share(self, total: Count) -> Count {
        total.saturating_sub((self.index - 1).into()).div_ceil(self.count.into())
    }

    /// Turns the number of a term within the shard into its number among all terms.
    pub fn number(self, number_in_shard: Count) -> Count {
        number_in_shard * Count::from(self.count) + Count::from(self.index - 1)
    }
}

/// Generates the random term with this number. For a claim in a user's theory file, it generates a value for each of
/// the claim's metavariables.
pub fn random(property: &Property, system: &SystemUnderTest, seed: u64, number: u64) -> Vec<TypingProblem> {
    // Each term has a generator of its own, so that it does not depend on which other terms are generated.
    let rng = &mut Rng::with_seed(Rng::with_seed(seed).u64(..) ^ Rng::with_seed(number).u64(..).rotate_left(32));
    match property.stated_claim {
        Some(claim) => random_values(claim, system.calculus, rng),
        None => vec![random_term(property, system, rng)],
    }
}

/// Generates one random term. Half of the terms are typed, or all of them if the property is only about typable terms.
fn random_term(property: &Property, system: &SystemUnderTest, rng: &mut Rng) -> TypingProblem {
    let calculus = system.calculus;
    let size = rng.u32(RANDOM_SIZES) as usize;
    // The translations apply only to the intuitionistic terms of λ̄μμ̃, and few random terms are intuitionistic. So
    // half of the terms are generated in λJmse and converted.
    let generated_in = if calculus.has_forms_of(&LMMT) && rng.bool() { &JMSE } else { calculus };
    let wants_typed_term = property.needs_types || rng.bool();
    let problem = if wants_typed_term && !calculus.typing().is_empty() {
        well_typed(rng, generated_in, size)
    } else {
        let wanted = Wanted { size, is_command: false, is_closed: rng.bool(), is_annotated: false };
        arbitrary(rng, generated_in, wanted).into()
    };
    // With quantifiers, types cannot be inferred, so the term keeps its annotations.
    if calculus.has_quantifiers() {
        return problem;
    }
    let unannotated = without_annotations(&problem.expr);
    convert(&unannotated, generated_in, calculus).unwrap_or(unannotated).into()
}
