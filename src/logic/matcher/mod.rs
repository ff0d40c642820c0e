//! The parser of expressions, for files of terms and for theory files alike. It works in two stages.
//!
//! A *form* is a constructor of the syntax, such as the abstraction, and its *signs* are its symbols and keywords.
//! The [`TokenGrouper`] treats the signs of each form as brackets: `if _ then _ else` opens and closes as `( _ )` does.
//! Its result is *rows*, which are sequences of token trees. For example, `f (g a) b` is a row of three trees, and the
//! middle tree holds the row `g a`. This stage does not need to know the *sort* of any expression, that is, whether the
//! expression is a term, a co-term, a command or a type.
//!
//! The [`FormMatcher`] then finds the form at the root of a *phrase*, which is a slice of a row, given the sort that
//! must come there. The matcher's caller parses the children in turn, so the caller decides what names mean.

mod applications;
mod bracket_table;
mod forest;
mod grouper;
mod guess;
mod phrase;
mod root;
mod split;

pub use bracket_table::{BRACKETS, BracketTable, Dialect, LET, NEGATION, OutlineClash, PARENTHESES};
pub use forest::{DefaultFixity, RowId, TokenForest, TokenTree, TokenTreeKind};
pub use grouper::{TokenGrouper, stray};
pub use phrase::{Phrase, Variable};
pub use root::{MatchedForm, Root};
pub use split::Split;

use crate::logic::signature::Signature;
use crate::logic::syntax::{Name, Sort};

/// The questions about names and atoms that only the matcher's caller can answer.
pub trait Vocabulary {
    /// The sort of an atom, in a place where several sorts could come. The atom is a name, or a token tree that the
    /// caller parses itself (see [`Vocabulary::claims`]).
    fn sort_of_atom(&self, atom: Phrase) -> Sort;

    /// Whether a name is a type. `binder` is the name's binder, if that lies within the phrase being examined.
    fn is_type(&self, name: Name, binder: Option<&Variable>) -> bool;

    /// Whether the caller will parse a token tree itself, as the parser of theory files does with `[[t]]`. The matcher
    /// treats such a token tree as an atom, even if it looks like a form.
    fn claims(&self, _tree: &TokenTree) -> bool {
        false
    }

    /// Whether two neighbouring token trees belong to one atom, as a function's name and its arguments do.
    fn joins(&self, _first: &TokenTree, _second: &TokenTree) -> bool {
        false
    }
}

/// Finds the forms of one calculus in the rows of one text.
#[derive(Clone, Copy)]
pub struct FormMatcher<'a, 'v> {
    /// The table of the calculus's forms.
    pub signature: &'static Signature,
    /// All the rows of the text.
    pub forest: &'a TokenForest,
    pub vocabulary: &'v dyn Vocabulary,
}
