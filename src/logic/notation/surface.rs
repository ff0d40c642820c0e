//! The *surface* of a text is its first, rough parse, which does not yet tell terms from types or co-terms.
//!
//! The text is split into *items*: declarations, exercises and expressions. Each item is a *row*, which is a list of
//! token trees. The `builder` module builds syntax trees from the rows.

use super::options::ExerciseOptions;
use crate::logic::matcher::{BRACKETS, RowId, TokenForest};
use crate::logic::tokens::Token;
use crate::support::source::{Diagnostic, Span};

/// The maximum number of warnings for one text.
pub const MOST_WARNINGS: usize = 20;

/// What comes before the `:` of an exercise. In `eval two [3]`, the keyword is `eval`, the name is `two`, and `[3]`
/// holds the options.
#[derive(Clone, Debug)]
pub struct Header {
    pub keyword: Token,
    pub name: Token,
    pub options: ExerciseOptions,
}

/// The leading tokens of an item that are not part of the item's row.
#[derive(Clone, Debug)]
pub enum ItemStart {
    /// The item is a `calculus` line, whose id is at this span. The row of the item is empty.
    Calculus(Span),
    /// The item is an exercise, and its row is what follows the `:`. Each operator such as `=beta>` is a
    /// [`Marker`](crate::logic::matcher::TokenTreeKind::Marker) in the row.
    Exercise(Box<Header>),
    /// The row is the whole item.
    None,
}

#[derive(Clone, Debug)]
pub struct SurfaceItem {
    /// Whether the item is a `calculus` line, an exercise or neither.
    pub start_kind: ItemStart,
    pub row: RowId,
    pub span: Span,
    /// Only the end of a line, and no `;`, separates this item from the item before.
    pub follows_line_end: bool,
}

#[derive(Debug, Default)]
pub struct Surface {
    /// All the rows of the text, those inside brackets included.
    pub forest: TokenForest,
    pub items: Vec<SurfaceItem>,
    pub warnings: Vec<Diagnostic>,
    /// The errors of the items that were skipped.
    pub parse_errors: Vec<Diagnostic>,
    /// The text uses syntax that earlier releases of cutstep lacked, so it has no earlier meaning that must be kept.
    pub has_new_syntax: bool,
}

impl Header {
    pub fn is_proof(&self) -> bool {
        self.keyword.text.eq_ignore_ascii_case("prove")
    }
}

impl Surface {
    /// The offset of each list in brackets, `[a, b]`, paired with true, and the offset of each `::`, paired with false.
    pub fn lists(&self) -> Vec<(usize, bool)> {
        let lists = self.forest.trees().iter().filter(|tree| tree.is(BRACKETS) || tree.is("::"));
        lists.map(|tree| (tree.span().start, tree.is(BRACKETS))).collect()
    }

    /// How many items start at or before an offset.
    pub fn items_up_to(&self, offset: usize) -> usize {
        self.items.partition_point(|item| item.span.start <= offset)
    }
}
