//! A [`Sink`] receives the printer's output as pieces of text. Each piece has a [`SymbolTag`], which says what kind of
//! symbol it is and which node it shows.

use crate::logic::syntax::{Name, Origin};
use std::borrow::Cow;

/// What kind of thing a piece of text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Variable,
    Type,
    /// The kind that a type variable ranges over, such as `Prop`
    Domain,
    Binder,
    Sign,
    /// A word of a form, such as `inl`
    Keyword,
    /// A parenthesis that only groups
    Parenthesis,
    /// The `s(` or `s⁴(` that starts a *tower* `s(s(…))`, the dummy argument that a translation adds to a term. The
    /// variant holds the name `s`, and the exponent if one is written.
    Successor(Name, Option<usize>),
    /// The parenthesis that ends a tower
    TowerEnd,
    /// `x̄`, the translation of the variable with this name
    Barred(Name),
    /// The name of a `def` or a `type`
    Defined,
    Numeral(u32),
    /// A name that is shown in place of a part, or the `?` of a part that is yet to be found
    Placeholder,
    /// The `…` that stands for a part that is left out and has no name
    Ellipsis,
}

/// Which node a piece of text shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SymbolTag {
    pub symbol: SymbolKind,
    /// How many nodes of the printed expression come before this one, in pre-order.
    pub position: usize,
    /// How many nodes the piece stands for. They have consecutive positions, starting at `position`.
    pub node_count: usize,
    /// Which node of a larger or untranslated expression this node came from. A node with no origin of its own takes
    /// the origin of its nearest ancestor that has one.
    pub origin: Origin,
}

impl SymbolTag {
    /// Whether the piece stands for a node at one of these positions.
    pub fn meets(&self, positions: &std::ops::Range<usize>) -> bool {
        self.position < positions.end && positions.start < self.position + self.node_count
    }

    /// The pre-order position of the node that this one came from, or `None` if there is no origin. An origin is that
    /// position plus one.
    pub fn origin_position(&self) -> Option<usize> {
        (self.origin as usize).checked_sub(1)
    }
}

/// A receiver of the printer's output.
pub trait Sink {
    /// The part of a [`SymbolTag`] that the sink keeps.
    type Tag: Copy + From<SymbolTag>;
    /// Whether the sink keeps tags. If it only collects text, the printer does not compute positions and groups.
    const HAS_TAGS: bool = size_of::<Self::Tag>() > 0;

    fn piece(&mut self, text: Cow<'static, str>, tag: Self::Tag);
    /// Writes a space that may become a line break. If a group does not fit on one line, all its spaces with `is_firm`
    /// break.
    fn space(&mut self, is_firm: bool, tag: Self::Tag);
    /// Starts a group of pieces, which `close` ends. Groups nest.
    fn open(&mut self) {}
    fn close(&mut self) {}
}

/// The tag of a sink that only collects text.
#[derive(Clone, Copy)]
pub struct NoTag;

impl From<SymbolTag> for NoTag {
    fn from(_: SymbolTag) -> NoTag {
        NoTag
    }
}

impl Sink for String {
    type Tag = NoTag;

    /// Most pieces are one byte long. Such a piece is pushed as a `char`, because a call to `memcpy` for each would
    /// cost more than all the rest of printing.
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
