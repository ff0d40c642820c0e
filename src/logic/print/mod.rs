//! From a tree to a stream of tagged pieces, with the places where a line may break. Terms and patterns are both
//! written here, from the table of forms.

use crate::logic::signature::{Production, Signature};
use crate::logic::syntax::{Expr, Form, Mark, Name, Origin, Role, Sort};
use std::borrow::Cow;

mod abbreviations;
mod agenda;
mod compact;
mod forms;
mod parentheses;

use agenda::Task;

/// At the start of an item these words begin a declaration.
pub const KEYWORDS: [&str; 6] = ["calculus", "letters", "domain", "assume", "def", "type"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Script {
    /// ASCII, one name to a binder, no abbreviations: the text of JSON.
    Canonical,
    Ascii,
    Paper,
}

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
    /// The start of a tower of successors, with its height if that is written
    Successor(Name, Option<usize>),
    /// The parenthesis that ends a tower
    TowerEnd,
    /// The image `x̄` of this variable
    Barred(Name),
    /// The name of a `def` or a `type`
    Defined,
    Numeral(u32),
    /// A letter that stands for a part
    Letter,
    /// What stands for a part that is left out and has no letter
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
    /// The node's label, or else that of its nearest ancestor with one.
    pub origin: Origin,
}

impl Tag {
    pub fn meets(&self, positions: &std::ops::Range<usize>) -> bool {
        self.position < positions.end && positions.start < self.position + self.extent
    }

    /// The position that the node's label gives, where nodes are labelled with their positions plus one.
    pub fn source(&self) -> Option<usize> {
        (self.origin as usize).checked_sub(1)
    }
}

pub trait Sink {
    /// What it keeps of a [`Tag`].
    type Tag: Copy + From<Tag>;
    /// A sink that only collects text needs no positions and no groups, which spares their making.
    const HAS_TAGS: bool = size_of::<Self::Tag>() > 0;

    fn piece(&mut self, text: Cow<'static, str>, tag: Self::Tag);
    /// A space that may become a line break. The firm ones of a group break together.
    fn space(&mut self, firm: bool, tag: Self::Tag);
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

    /// Most pieces are one byte, and a call to copy that would cost more than all else.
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

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub signature: &'static Signature,
    /// The table for the forms that the first lacks. An image has forms of both the source and the target.
    pub fallback: &'static Signature,
    pub script: Script,
    /// The paper's `⊃` for `→`.
    pub horseshoe: bool,
    pub annotated: bool,
    /// Images with `s(G)`, `[t; G]` and `x̄`. This does not read back.
    pub compact: bool,
    /// What `s` is called there.
    pub successor: &'static str,
    /// `[a, b]` for `a :: b :: []`.
    pub lists: bool,
}

impl Style {
    pub fn new(signature: &'static Signature, script: Script) -> Style {
        Style {
            signature,
            fallback: signature,
            script,
            horseshoe: false,
            annotated: false,
            compact: false,
            successor: "s",
            lists: false,
        }
    }

    /// The expression on one line. Its names must be apart already.
    pub fn text(self, expr: &Expr, sort: Sort) -> String {
        let mut text = String::with_capacity(expr.size() * 3);
        self.write(expr, sort, &mut text);
        text
    }

    /// Prints an expression whose names are apart already.
    pub fn write(self, expr: &Expr, sort: Sort, sink: &mut impl Sink) {
        // A whole image written as x̄ would show nothing of itself.
        let spelt_out =
            (expr.mark().role() == Role::Bar).then(|| expr.with_mark(Mark::new(Role::Plain, expr.mark().origin())));
        let expr = spelt_out.as_ref().unwrap_or(expr);
        let root = Node { expr, sort, position: 0, origin: expr.mark().origin(), setting: Setting::default() };
        let mut writer = Writer {
            style: self,
            has_negation: self.script != Script::Canonical && self.signature.has_negation(),
            sink,
            scope: Vec::new(),
            is_first: sort != Sort::Type,
            agenda: Vec::new(),
            waiting: 0,
        };
        writer.ascribed(root, writer.ascriptions(root).len());
        writer.finish();
    }
}

/// What is around a node in the text, up to the nearest parentheses.
#[derive(Clone, Copy, Default)]
struct Setting {
    /// More follows it, which a binder at its end would take.
    is_followed: bool,
    /// It lies between two signs of a form.
    is_in_slot: bool,
    /// It goes on with its parent's chain, and breaks its lines together with that.
    continues_group: bool,
}

#[derive(Clone, Copy)]
struct Node<'a> {
    expr: &'a Expr,
    sort: Sort,
    position: usize,
    origin: Origin,
    setting: Setting,
}

impl Node<'_> {
    fn tag(self, symbol: Symbol) -> Tag {
        Tag { symbol, position: self.position, extent: 1, origin: self.origin }
    }
}

struct Writer<'s, 'e, S: Sink> {
    style: Style,
    /// `A → ⊥` is written `¬A`.
    has_negation: bool,
    sink: &'s mut S,
    scope: Vec<Name>,
    /// Nothing has been written yet, so a keyword would start a declaration.
    is_first: bool,
    agenda: Vec<Task<'e, S::Tag>>,
    /// How many tasks were on the agenda before the present form's own.
    waiting: usize,
}

impl<'e, S: Sink> Writer<'_, 'e, S> {
    fn child(&self, node: Node<'e>, child: usize) -> Node<'e> {
        let sort = match node.expr.form() {
            Form::Bar => node.sort,
            form => self.production(form).map_or(Sort::Term, |production| production.sort_of_part(child)),
        };
        self.child_of_sort(node, child, sort)
    }

    #[inline(always)]
    fn child_of_sort(&self, node: Node<'e>, child: usize, sort: Sort) -> Node<'e> {
        let (before, rest) = node.expr.children().split_at(child);
        let mut part = Node { expr: &rest[0], sort, position: 0, origin: 0, setting: Setting::default() };
        if S::HAS_TAGS {
            part.origin = Some(part.expr.mark().origin()).filter(|origin| *origin != 0).unwrap_or(node.origin);
            part.position = node.position + 1 + before.iter().map(Expr::size).sum::<usize>();
        }
        part
    }

    #[inline]
    fn production(&self, form: Form) -> Option<&'static Production> {
        self.style.signature.production(form).or_else(|| self.style.fallback.production(form))
    }

    #[inline(always)]
    fn put(&mut self, node: Node<'e>, symbol: Symbol, text: &'static str) {
        self.then(Task::Piece(text, node.tag(symbol).into()));
    }

    fn sign(&mut self, node: Node<'e>, text: &'static str) {
        self.put(node, Symbol::Sign, text);
    }

    #[inline(always)]
    fn space(&mut self, node: Node<'e>, firm: bool) {
        self.then(Task::Space(firm, node.tag(Symbol::Sign).into()));
    }

    fn spelt(&self, paper: &'static str, ascii: &'static str) -> &'static str {
        if self.style.script == Script::Paper { paper } else { ascii }
    }

    fn abbreviates(&self) -> bool {
        self.style.script != Script::Canonical
    }

    fn group(&mut self, inside: impl FnOnce(&mut Self)) {
        self.then(Task::Open);
        inside(self);
        self.then(Task::Close);
    }

    fn between(&mut self, node: Node<'e>, [open, close]: [&'static str; 2], inside: impl FnOnce(&mut Self)) {
        self.sign(node, open);
        inside(self);
        self.sign(node, close);
    }

    fn ascriptions(&self, node: Node<'e>) -> &'e [Expr] {
        if self.style.annotated { node.expr.ascriptions() } else { &[] }
    }

    /// The node with its first `count` ascriptions, the last of them without parentheses.
    #[inline(always)]
    fn ascribed(&mut self, node: Node<'e>, count: usize) {
        (1..count).for_each(|_| self.sign(node, "("));
        self.then(Task::Bare(node));
        for (i, ty) in self.ascriptions(node).iter().enumerate() {
            self.annotation(node, ty);
            if i + 1 < count {
                self.sign(node, ")");
            }
        }
    }

    fn annotation(&mut self, node: Node<'e>, ty: &'e Expr) {
        self.sign(node, " :");
        self.space(node, false);
        // An annotation is no node, so its text belongs to none.
        self.node(Node { expr: ty, sort: Sort::Type, position: usize::MAX / 2, setting: Setting::default(), ..node });
    }

    fn node(&mut self, node: Node<'e>) {
        self.enclosed(node, false);
    }

    #[inline(always)]
    fn enclosed(&mut self, node: Node<'e>, parenthesised: bool) {
        match self.ascriptions(node).len() {
            0 if !parenthesised => self.then(Task::Bare(node)),
            count => {
                self.put(node, Symbol::Parenthesis, "(");
                self.ascribed(Node { setting: Setting::default(), ..node }, count);
                self.put(node, Symbol::Parenthesis, ")");
            }
        }
    }

    fn name_of(&self, form: Form) -> &'static str {
        match form {
            Form::Free(name) | Form::Hole(name) | Form::Defined(name) => name.as_str(),
            Form::Bound(index) => self.scope.iter().rev().nth(index as usize).map_or("?", |name| name.as_str()),
            _ => "?",
        }
    }
}
