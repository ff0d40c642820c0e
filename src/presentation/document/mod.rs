//! Describes what the program shows (terms, steps, derivations and pages) without fixing how it looks.
//!
//! Nothing here knows a colour or a file format. The module `view` draws these descriptions on a grid of terminal
//! cells, and the module `export` writes them to files.

mod excerpt;
pub mod figure;
mod formatter;
pub mod glossary;
mod line;
pub mod model;
mod narrowing;
mod page;
mod palette;
mod pen;
pub mod proof;
mod sentence;
mod step;
mod towers;
mod witness;
pub mod words;

pub use excerpt::Excerpt;
pub use formatter::ExprFormatter;
pub use line::{ClickTarget, Emphasis, Highlight, Line, TextKind, TextSpan};
pub use page::{Block, DisplayedMath, ExportSubject, Slide};
pub use palette::Palette;
pub use pen::Pen;
pub use sentence::sentence;
pub use step::{DescribedStep, LARGEST_RENAMED};
pub use towers::{TermWithTowers, TokenWithTowers};
pub use witness::{FoldedWitness, named_image};

/// A size in columns and rows.
pub type Size = [usize; 2];
