//! A text as items, each a row of pieces. No calculus has sorted them yet.

use super::options::Options;
use crate::logic::matcher::{BRACKETS, Nest, Row};
use crate::logic::tokens::Token;
use crate::support::source::{Diagnostic, Span};

/// What comes before the `:` of an exercise.
#[derive(Clone, Debug)]
pub struct Header {
    pub keyword: Token,
    pub name: Token,
    pub options: Options,
}

#[derive(Clone, Debug)]
pub enum Opening {
    /// A `calculus` line, with the place of its id. Its row is empty.
    Calculus(Span),
    /// The row of a chain has a mark for each operator.
    Exercise(Box<Header>),
    /// The row is the whole item.
    None,
}

#[derive(Clone, Debug)]
pub struct SurfaceItem {
    pub opening: Opening,
    pub row: Row,
    pub span: Span,
    /// Only a line end parts it from the item before.
    pub follows_line_end: bool,
}

#[derive(Debug, Default)]
pub struct Surface {
    pub nest: Nest,
    pub items: Vec<SurfaceItem>,
    pub warnings: Vec<Diagnostic>,
    /// The errors of the items that were passed over.
    pub faults: Vec<Diagnostic>,
    /// It has a spelling that no stored file can have.
    pub has_new_spelling: bool,
}

impl Header {
    pub fn is_proof(&self) -> bool {
        self.keyword.text.eq_ignore_ascii_case("prove")
    }
}

impl Surface {
    /// Each `[a, b]` and each `::`: where it starts, and whether it is the first kind.
    pub fn lists(&self) -> Vec<(usize, bool)> {
        let lists = self.nest.pieces().iter().filter(|piece| piece.is(BRACKETS) || piece.is("::"));
        lists.map(|piece| (piece.span().start, piece.is(BRACKETS))).collect()
    }

    /// How many items start before an offset, or at it.
    pub fn items_up_to(&self, offset: usize) -> usize {
        self.items.partition_point(|item| item.span.start <= offset)
    }
}
