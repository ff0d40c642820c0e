//! The maps between the calculi, the C(G)PS translations, and the witnesses of simulation.

mod bound;
mod convert;
mod figure;
mod film;
mod fragment;
mod image;
mod names;
mod proof;
mod simulate;
mod standard;
mod table;
mod towers;
mod types;

pub use bound::{BOUND_FUEL, bound};
pub use convert::{convert, convertible};
pub use film::Film;
pub use image::Units;
pub use names::OwnNames;
pub use simulate::{BetaStep, Kind, Ledger, Simulation, Verdict};
pub use standard::{reduces, soon_reduces};
pub use table::{ALL, CGPS, Successor, Translation, Translator};
pub use towers::Tower;

use crate::limit::Limit;
use crate::syntax::Name;
use std::fmt;

/// Why an expression has no image, or cannot be converted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// This use of a co-variable puts a term of λ̄μμ̃ outside the intuitionistic fragment.
    Outside(Name),
    /// The calculus lacks the map; the text names those that have it.
    Unavailable(String),
    Limit(Limit),
}

impl From<Limit> for Refusal {
    fn from(limit: Limit) -> Refusal {
        Refusal::Limit(limit)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Refusal::Outside(a) => write!(
                f,
                "the co-variable `{a}` puts this outside the intuitionistic fragment, where each command returns to the nearest `mu`"
            ),
            Refusal::Unavailable(text) => f.write_str(text),
            Refusal::Limit(limit) => limit.fmt(f),
        }
    }
}

impl std::error::Error for Refusal {}
