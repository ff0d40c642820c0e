//! The tokens of a text, grouped by their brackets.
//!
//! A *row* is a sequence of token trees. A tree is a single token or an *outline*: all the signs (symbols and keywords)
//! of one *form* (a constructor of the syntax), such as `( _ )` or `if _ then _ else`. Each `_` is a *slot*, which
//! holds another row. So `f (g a)` is a row of two trees. All the rows lie in one flat list, so that dropping them
//! never recurses, however deep they nest.

use crate::logic::syntax::Name;
use crate::support::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenTreeKind {
    Name,
    Numeral,
    /// The signs of some form, or a pair of brackets, with a row in each slot.
    Outline,
    /// A sign such as `,` or `:`, which divides a row.
    Punctuation,
    /// A tree that the parser puts in place of some tokens, such as the `=beta>` between two terms of an exercise.
    Marker,
}

/// How an outline is parsed in relation to its neighbours. The parser goes by the default fixity if the calculus has no
/// form with that outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefaultFixity {
    /// The outline stands by itself, as `( _ )` does.
    Atom,
    /// The outline takes all that follows it, as a binder does.
    Opener,
    /// The outline takes what follows it up to the next operator, as `¬` does.
    Negation,
    /// The outline stands between two operands, as `::` does.
    Operator,
}

#[derive(Clone, Copy, Debug)]
pub struct TokenTree {
    /// A name, a sign, or an outline.
    pub text: Name,
    pub kind: TokenTreeKind,
    pub default_fixity: DefaultFixity,
    /// The byte offsets of the tree's start and end in the text.
    pub start: u32,
    pub end: u32,
    /// The number of the row in the tree's first slot. The rows of the other slots have the next numbers.
    pub(super) first_slot: u32,
    pub(super) slot_count: u8,
}

/// The number of a row in its forest.
#[derive(Clone, Copy, Debug)]
pub struct RowId(pub(super) u32);

/// All the rows of one text.
#[derive(Debug, Default)]
pub struct TokenForest {
    /// The token trees of all the rows, one row after another.
    pub(super) trees: Vec<TokenTree>,
    /// Where each row ends in `trees`. The next row starts there.
    pub(super) ends: Vec<u32>,
}

impl TokenTree {
    pub fn new(kind: TokenTreeKind, text: Name, span: Span) -> TokenTree {
        let start = span.start as u32;
        let end = span.end as u32;
        TokenTree { text, kind, default_fixity: DefaultFixity::Atom, start, end, first_slot: 0, slot_count: 0 }
    }

    pub fn span(&self) -> Span {
        self.start as usize..self.end as usize
    }

    pub fn name(&self) -> Option<Name> {
        (self.kind == TokenTreeKind::Name).then_some(self.text)
    }

    /// Whether the tree is this sign or this outline.
    pub fn is(&self, text: &str) -> bool {
        self.kind != TokenTreeKind::Name && self.text == text
    }

    /// Whether the tree is this name.
    pub fn is_word(&self, word: &str) -> bool {
        self.kind == TokenTreeKind::Name && self.text == word
    }
}

impl TokenForest {
    pub(super) fn add_row(&mut self, trees: impl IntoIterator<Item = TokenTree>) -> RowId {
        self.trees.extend(trees);
        self.ends.push(self.trees.len() as u32);
        RowId(self.ends.len() as u32 - 1)
    }

    #[inline]
    pub fn row(&self, RowId(number): RowId) -> &[TokenTree] {
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.trees[start as usize..self.ends[number as usize] as usize]
    }

    pub fn trees(&self) -> &[TokenTree] {
        &self.trees
    }

    /// The row in each slot of a token tree.
    pub fn slots(&self, tree: &TokenTree) -> impl Iterator<Item = &[TokenTree]> + use<'_> {
        (tree.first_slot..tree.first_slot + u32::from(tree.slot_count)).map(|number| self.row(RowId(number)))
    }
}
