//! Text to tree and back, and the words of every error.
//!
//! In reading, `layout` nests the tokens of each item, and `sort` turns the items into the forms of one calculus.
//! If nothing names the calculus, `detect` runs `sort` for each calculus in turn. In printing, `names` chooses the
//! names of the binders, `print` writes the text, and `wrap` breaks it into lines of a given width.
//!
//! A *stored file* is a text that was saved for an earlier release of cutstep. Such a file must keep its meaning, so a
//! newer spelling may never change how it reads.

mod declarations;
mod detect;
mod document;
mod elsa;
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
mod outlines;
mod parsed_item;
pub mod prelude;
mod prelude_names;
mod print;
mod read;
mod read_options;
mod recovery;
mod retyped;
mod sort;
mod surface;
mod wrap;
mod written;

#[cfg(test)]
mod tests;

pub use crate::logic::print::{Script, Symbol, Tag};
pub use document::{Asked, Assignment, Chain, ChainTerm, Definition, Document, Exercise, Item, Link, match_name};
pub use explain::{explain, outcome_text, stop_text};
pub use look_up::{LookUpError, chosen_rules, find_calculus, find_calculus_among, find_rule};
pub use names::{NamingOptions, apart};
pub use naming::{Naming, for_derivation};
pub use options::{ExerciseOptions, Points};
pub use print::Printer;
pub use read::{read, read_expression, read_for_marking};
pub use read_options::{MarkingOptions, ReadOptions};
pub use wrap::{Density, PrintedPiece, PrintedRow};
pub use written::WrittenNames;
