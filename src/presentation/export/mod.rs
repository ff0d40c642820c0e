//! Exports a session (a recorded or scripted use of the stepper) as an animation, a picture, or a page to typeset. The
//! same session always gives the same bytes.

mod block_writer;
mod box_drawing;
mod cast;
mod chain;
pub mod colours;
mod error;
mod exercises;
mod exported;
mod format;
mod frames;
mod gif;
mod glyphs;
pub mod graph;
pub mod grid;
mod handout;
mod html;
mod math;
mod options;
mod proof_style;
mod raster;
mod render;
mod slides;
mod snapshots;
pub mod svg;
mod tex;
pub mod theory;
mod typst;

pub use error::ExportError;
pub use exercises::ExerciseSheet;
pub use exported::Exported;
pub use format::{Format, UnknownFormat};
pub use options::Export;
pub use proof_style::ProofStyle;
pub use tex::formula as latex;
