//! This module translates terms from one calculus to another, and shows how the translated term follows each step.
//!
//! The translated term is called the *image*. The main translations go into the λ-calculus: continuation-passing style
//! (CPS), and CGPS, which also passes a dummy argument called the *garbage*. A *witness* is the list of β-steps that
//! lead from the image of a term to the image of its reduct.

mod animation;
mod bound;
mod convert;
mod error;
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
mod step_kind;
mod successor;
mod towers;
mod translation;
mod translator;
mod unknown_name;

#[cfg(test)]
mod tests;

pub use animation::WitnessAnimation;
pub use bound::{BOUND_FUEL, longest_reduction_length};
pub use convert::{convert, convertible};
pub use error::TranslationError;
pub use fragment::is_outside_intuitionistic_fragment;
#[cfg(test)]
pub use image::units_in;
pub use image::{Tally, UnitCount};
pub use machine::Stuck;
pub use measure::ImageSizeCache;
pub use names::AddedNames;
pub use reach::{Reachability, have_common_reduct};
pub use simulate::{BetaStep, Ledger, Simulation, SimulationVerdict, why_no_path};
pub use standard::{beta_reduces_to, soon_reduces};
pub use step_kind::StepKind;
pub use successor::Successor;
pub use towers::Tower;
pub use translation::{CGPS, CLASSICAL, CPS, MU_NORMAL, PAPER_TRANSLATIONS, Translation};
pub use translator::Translator;
pub use unknown_name::UnknownName;

/// The word that `--with` and `:translation` take to mean "show no image", unless a loaded translation has this id.
pub const NO_TRANSLATION: &str = "none";
