//! Text to tree and back, and the words of every error.
//!
//! Reading goes from tokens through `layout`, which nests each item, to `sort`, which `read` runs for each calculus that
//! it tries. Printing goes `names` → `print`, and on to `wrap` where lines have a width.

mod declarations;
mod document;
mod elsa;
mod entry;
mod explain;
mod foreign;
mod heading;
mod imported;
mod latex;
mod layout;
mod letters;
mod look_up;
mod names;
mod naming;
mod operator_names;
mod operators;
mod options;
pub mod prelude;
mod print;
mod read;
mod recovery;
mod retyped;
mod sort;
mod surface;
mod tables;
mod wrap;
mod written;

pub use crate::logic::print::{Script, Symbol, Tag};
pub use document::{Asked, Assignment, Chain, Definition, Document, Exercise, Line, Link, match_name};
pub use explain::{explain, outcome_text, stop_text};
pub use look_up::{chosen_rules, find_calculus, find_calculus_among, find_rule};
pub use names::{Apart, apart};
pub use naming::{Naming, for_derivation};
pub use options::{Options, Points};
pub use print::Printer;
pub use read::{Marking, ReadOptions, read, read_expression, read_for_marking};
pub use wrap::{Density, Piece, Row};
pub use written::Written;
