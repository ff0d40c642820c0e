//! A text as a list of items, each a row of pieces. The items have not yet been sorted into the forms of a calculus.

use super::options::ExerciseOptions;
use crate::logic::matcher::{BRACKETS, Nest, RowId};
use crate::logic::tokens::Token;
use crate::support::source::{Diagnostic, Span};

/// A text gets at most this many warnings from its layout and its sorting.
pub const MOST_WARNINGS: usize = 20;

/// What comes before the `:` of an exercise.
#[derive(Clone, Debug)]
pub struct Header {
    pub keyword: Token,
    pub name: Token,
    pub options: ExerciseOptions,
}

#[derive(Clone, Debug)]
pub enum Opening {
    /// The item is a `calculus` line, whose id is at this span. The row of the item is empty.
    Calculus(Span),
    /// The item is an exercise. The row of a chain has a [`Mark`](crate::logic::matcher::PieceKind::Mark) for each
    /// operator.
    Exercise(Box<Header>),
    /// The row is the whole item.
    None,
}

#[derive(Clone, Debug)]
pub struct SurfaceItem {
    pub opening: Opening,
    pub row: RowId,
    pub span: Span,
    /// Only the end of a line, and no `;`, separates this item from the item before.
    pub follows_line_end: bool,
}

#[derive(Debug, Default)]
pub struct Surface {
    pub nest: Nest,
    pub items: Vec<SurfaceItem>,
    pub warnings: Vec<Diagnostic>,
    /// The errors of the items that were passed over.
    pub faults: Vec<Diagnostic>,
    /// The text has a spelling that no stored file can have.
    pub has_new_spelling: bool,
}

impl Header {
    pub fn is_proof(&self) -> bool {
        self.keyword.text.eq_ignore_ascii_case("prove")
    }
}

impl Surface {
    /// Where each `[a, b]` and each `::` starts, and whether the list there is written in brackets.
    pub fn lists(&self) -> Vec<(usize, bool)> {
        let lists = self.nest.pieces().iter().filter(|piece| piece.is(BRACKETS) || piece.is("::"));
        lists.map(|piece| (piece.span().start, piece.is(BRACKETS))).collect()
    }

    /// How many items start before an offset, or at it.
    pub fn items_up_to(&self, offset: usize) -> usize {
        self.items.partition_point(|item| item.span.start <= offset)
    }
}
