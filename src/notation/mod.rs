//! Text to tree and back, and the words of every error. The only user of pest.
//!
//! Reading goes `source` → `layout` → `parse` → `sort`, which `read` runs for each calculus that it
//! tries. Printing goes `names` → `print`, and on to `wrap` where lines have a width.

mod chain;
mod diagnostic;
mod explain;
mod layout;
mod names;
mod parse;
mod print;
mod read;
mod sort;
mod source;
mod surface;
pub mod text;
mod wrap;
mod written;

pub use diagnostic::Diagnostic;
pub use explain::{explain, outcome_text};
pub use names::{Apart, apart, for_derivation};
pub use print::{Printer, Script, Symbol, Tag};
pub use read::{Document, ReadOptions, find_calculus, find_rule, read};
pub use source::{Edit, SESSION_MAGIC, Source, Stored, Unreadable};
pub use wrap::{Density, Piece, Row};
pub use written::Written;
