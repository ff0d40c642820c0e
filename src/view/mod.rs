//! Expressions, derivations and sessions as styled text that remembers which node each span shows.

mod line;
mod pen;
mod sequent;
mod theme;
mod tree;
mod words;

pub use line::{Emphasis, Line, Run, Target, Tone};
pub use pen::{Pen, extent};
pub use sequent::{Sequents, Wording};
pub use theme::{Palette, sgr};
pub use tree::ProofTree;
pub use words::{ledger_text, outcome_text};
