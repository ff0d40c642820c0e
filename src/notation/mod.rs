//! Text to tree and back, and the words of every error.
//!
//! Reading goes `layout` → `parse` → `sort`, which `read` runs for each calculus that it
//! tries. Printing goes `names` → `print`, and on to `wrap` where lines have a width.

mod chain;
mod declarations;
mod explain;
mod layout;
mod names;
mod parse;
mod print;
mod read;
mod recovery;
mod sort;
mod surface;
mod wrap;
mod written;

pub use explain::{explain, outcome_text};
pub use names::{Apart, apart, for_derivation};
pub use print::{Printer, Script, Symbol, Tag};
pub use read::{Document, ReadOptions, chosen_rules, find_calculus, find_calculus_among, find_rule, read};
pub use wrap::{Density, Piece, Row};
pub use written::Written;
