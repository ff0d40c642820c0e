//! Text to tree and back, and the words of every error.
//!
//! Reading goes `layout` → `parse` → `sort`, which `read` runs for each calculus that it
//! tries. Printing goes `names` → `print`, and on to `wrap` where lines have a width.

mod chain;
mod declarations;
mod document;
mod elsa;
mod explain;
mod foreign;
mod heading;
mod imported;
mod latex;
mod layout;
mod lexer;
mod look_up;
mod marks;
mod names;
mod naming;
mod options;
mod parse;
mod prelude;
mod print;
mod read;
mod recovery;
mod retyped;
mod sort;
mod surface;
mod wrap;
mod written;

pub use document::{Asked, Chain, Definition, Document, Exercise, Line, Link, Task, match_name};
pub use explain::{explain, outcome_text, stop_text};
pub use look_up::{chosen_rules, find_calculus, find_calculus_among, find_rule};
pub use names::{Apart, apart};
pub use naming::{Naming, for_derivation};
pub use options::{Options, Points};
pub use print::{Printer, Script, Symbol, Tag};
pub use read::{Marking, ReadOptions, read, read_for_marking};
pub use wrap::{Density, Piece, Row};
pub use written::Written;
