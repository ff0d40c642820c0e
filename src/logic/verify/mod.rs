//! The paper on trial: terms to try, the claims to try on them, and the run that joins the two.
//!
//! Terms are numbered (`enumerate`, `sample`), so that any thread or machine can make one of them without the others.

mod built;
mod cases;
mod claims;
mod enumerate;
mod error;
mod evidence;
mod grown;
mod names;
mod pairs;
mod paper;
mod parts;
mod property;
mod proved;
mod random;
mod run;
mod sample;
mod shrink;
mod source;
mod stated;
mod subject;
mod typed;
mod types;

#[cfg(test)]
pub mod tests;

pub use cases::Case;
pub use enumerate::{Count, MOST_FREE, Terms, read_size};
pub use evidence::Exhibit;
pub use pairs::{CriticalPair, Joining, critical_pairs};
pub use paper::{Claim, claims};
pub use property::Property;
pub use random::{Wanted, arbitrary, erased};
pub use run::{Counterexample, Report, Trial, Watcher};
pub use sample::{Sample, Shard};
pub use source::opening_text;
pub use subject::{Subject, Variant};
pub use typed::well_typed;
