//! What the printer writes to: a sink for pieces of text, each with a tag that says which node the piece shows.

use crate::logic::syntax::{Name, Origin};
use std::borrow::Cow;

/// What kind of thing a piece of text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Variable,
    Type,
    /// `Prop`
    Domain,
    Binder,
    Sign,
    /// A word of a form, such as `inl`
    Keyword,
    /// A parenthesis that only groups
    Parenthesis,
    /// The start of a tower of successors: the name of the successor, and the height of the tower if that is written
    Successor(Name, Option<usize>),
    /// The parenthesis that ends a tower
    TowerEnd,
    /// The image `x̄` of the variable with this name
    Barred(Name),
    /// The name of a `def` or a `type`
    Defined,
    Numeral(u32),
    /// A letter that stands for a part
    Letter,
    /// The `…` that stands for a part that is left out and has no letter
    Ellipsis,
}

/// Which node a piece of text shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag {
    pub symbol: Symbol,
    /// The node's place in the pre-order of what was printed.
    pub position: usize,
    /// How many nodes the piece stands for.
    pub extent: usize,
    /// The label of the node. A node without a label takes the label of its nearest ancestor that has one.
    pub origin: Origin,
}

impl Tag {
    /// Whether the piece stands for a node at one of these positions.
    pub fn meets(&self, positions: &std::ops::Range<usize>) -> bool {
        self.position < positions.end && positions.start < self.position + self.extent
    }

    /// The pre-order position of the node in the expression that was labelled. A label is that position plus one.
    pub fn source(&self) -> Option<usize> {
        (self.origin as usize).checked_sub(1)
    }
}

pub trait Sink {
    /// The part of a [`Tag`] that the sink keeps.
    type Tag: Copy + From<Tag>;
    /// A sink that only collects text needs no positions and no groups, so the printer does not compute them.
    const HAS_TAGS: bool = size_of::<Self::Tag>() > 0;

    fn piece(&mut self, text: Cow<'static, str>, tag: Self::Tag);
    /// A space that may become a line break. The firm spaces of a group break together.
    fn space(&mut self, firm: bool, tag: Self::Tag);
    /// Starts a group of pieces, which `close` ends. Groups nest.
    fn open(&mut self) {}
    fn close(&mut self) {}
}

#[derive(Clone, Copy)]
pub struct NoTag;

impl From<Tag> for NoTag {
    fn from(_: Tag) -> NoTag {
        NoTag
    }
}

impl Sink for String {
    type Tag = NoTag;

    /// Most pieces are one byte long, and calling the copy routine for them would cost more than all the rest of
    /// printing.
    #[inline(always)]
    fn piece(&mut self, text: Cow<'static, str>, _: NoTag) {
        match *text.as_bytes() {
            [byte @ ..0x80] => self.push(char::from(byte)),
            _ => self.push_str(&text),
        }
    }

    #[inline(always)]
    fn space(&mut self, _: bool, _: NoTag) {
        self.push(' ');
    }
}
