//! Expressions, derivations and sessions as styled text that remembers which node each span shows.

mod canvas;
mod help;
mod line;
mod panes;
mod pen;
mod screen;
mod sequent;
mod theme;
mod tree;
mod words;

pub use canvas::{Canvas, cells, plain_text};
pub use help::help;
pub use line::{Emphasis, Line, Run, Target, Tone};
pub use panes::{Content, cut_premises, outline_rows, pointer, window, with_names};
pub use pen::{Pen, extent};
pub use screen::{Chrome, Screen};
pub use sequent::{Sequents, Wording};
pub use theme::{Palette, sgr};
pub use tree::ProofTree;
pub use words::ledger_text;
