//! The maps between the calculi, the C(G)PS translations, and the witnesses of simulation.

mod bound;
mod convert;
mod film;
mod fragment;
mod image;
mod machine;
mod mapped;
mod measure;
mod names;
mod proof;
mod reach;
mod simulate;
mod standard;
mod towers;
mod translation;
mod translator;

pub use bound::{BOUND_FUEL, bound};
pub use convert::{convert, convertible};
pub use film::Film;
#[cfg(test)]
pub use image::units_in;
pub use image::{Tally, Units};
pub use machine::{Machine, Stuck};
pub use measure::Measures;
pub use names::OwnNames;
pub use reach::Question;
pub use simulate::{BetaStep, Kind, Ledger, Simulation, Verdict, why_no_path};
pub use standard::{reduces, soon_reduces};
pub use towers::Tower;
pub use translation::{ALL, CGPS, CLASSICAL, CPS, MU_NORMAL, Translation};
pub use translator::{Successor, Translator};

use crate::logic::calculus::{Calculus, LMMT};
use crate::logic::syntax::{Expr, Name};
use crate::support::limit::Limit;
use std::fmt;

/// What `--with` and `:translation` take for no image at all, unless a loaded translation has this id.
pub const NO_TRANSLATION: &str = "none";

/// Whether this is a term of λ̄μμ̃ that is outside the intuitionistic fragment.
pub fn is_outside(calculus: &Calculus, expr: &Expr) -> bool {
    calculus.has_forms_of(&LMMT) && matches!(fragment::from_lmmt(expr), Err(Refusal::Outside(_)))
}

/// Why an expression has no image, or cannot be converted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// This use of a co-variable puts a term of λ̄μμ̃ outside the intuitionistic fragment.
    Outside(Name),
    /// The calculus lacks the map; the text names those that have it.
    Unavailable(String),
    /// No clause of a theory matches some part, or its clauses call one another for ever.
    NoClause,
    Endless,
    /// The clauses put a part where the target, which has this id, takes another sort.
    IllSorted(&'static str),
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
            Refusal::NoClause => f.write_str("a part of this term matches no clause of the translation"),
            Refusal::Endless => f.write_str("on this term the clauses of the translation call one another for ever"),
            Refusal::IllSorted(target) => {
                write!(f, "the clauses give this term an image that is no expression of {target}")
            }
            Refusal::Limit(limit) => limit.fmt(f),
        }
    }
}

impl std::error::Error for Refusal {}
