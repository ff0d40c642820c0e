//! This module tests claims about the calculi, such as the paper's theorems, by searching for counterexamples.
//! The paper is *Continuation-Passing Style and Strong Normalisation for Intuitionistic Sequent Calculi* (LMCS, 2009).
//!
//! A [`Property`] is a claim that can be tested. A [`SystemUnderTest`] is the calculus, rules and translation that it
//! is tested for. A [`Sample`] says which terms to try, and a [`Trial`] runs one property for one such system on one
//! sample.
//!
//! Each term of a sample is computed from its number alone, so threads and computers can share a trial without
//! communicating.

mod built;
mod cases;
mod claims;
mod enumerate;
mod error;
mod from_grammar;
mod from_typing_rules;
mod names;
mod pairs;
mod paper;
mod parts;
mod property;
mod random;
mod run;
mod sample;
mod shrink;
mod source;
mod stated;
mod system_under_test;
mod tally;
mod typed;
mod types;

#[cfg(test)]
pub mod tests;

pub use cases::CoveredCase;
pub use enumerate::{Count, MAX_FREE_VARIABLES, Terms, read_size};
pub use pairs::{CriticalPair, Joining, critical_pairs};
pub use paper::{Claim, claims};
pub use property::Property;
pub use random::{Wanted, arbitrary};
pub use run::{Counterexample, Report, Trial, Watcher};
pub use sample::{Sample, Shard};
pub use source::counterexample_text;
pub use system_under_test::{SystemUnderTest, Variant};
pub use tally::LabelledExpr;
pub use typed::well_typed;
