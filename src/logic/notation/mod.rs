//! Parsing files into syntax trees, and printing the trees again. The messages for parse errors and type errors are
//! here too.
//!
//! In parsing, `layout` splits the tokens into *items* (declarations, exercises and expressions), and `builder` builds
//! the tree of each item in one calculus. If nothing names the calculus, `detect` tries each calculus in turn. In
//! printing, `names` chooses the names of the binders, `print` writes the text, and `wrap` breaks it into lines of a
//! given width.
//!
//! A file that was written for an earlier release of cutstep must keep its meaning. So newer syntax may never change
//! how such a file parses.

mod abbreviations;
mod brackets;
mod builder;
mod declarations;
mod detect;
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
mod parsed_file;
mod parsed_item;
pub mod prelude;
mod prelude_names;
mod print;
mod read;
mod read_options;
mod recovery;
mod retyped;
mod surface;
mod wrap;

#[cfg(test)]
mod tests;

pub use crate::logic::print::{OutputSyntax, SymbolKind, SymbolTag};
pub use abbreviations::Abbreviations;
pub use explain::{outcome_text, stop_text, type_error_message};
pub use look_up::{LookUpError, chosen_rules, find_calculus, find_calculus_among, find_rule};
pub use names::{NamingOptions, renamed_apart};
pub use naming::{LazyBinderNamer, for_derivation};
pub use options::{ExerciseOptions, Points};
pub use parsed_file::{
    Chain, ChainStep, ChainTerm, Definition, Exercise, ExerciseKind, Item, ParsedFile, RequiredDefinition, match_name,
};
pub use print::Printer;
pub use read::{read, read_expression, read_for_grading};
pub use read_options::{GradingOptions, ReadOptions};
pub use wrap::{Density, PrintedPiece, PrintedRow};
