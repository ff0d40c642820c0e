//! From a tree to a stream of tagged pieces, with the places where a line may break.

use super::names::{Apart, apart};
use crate::calculus::Calculus;
use crate::syntax::{Expr, Form, Mark, Name, Origin, Role, Sort};
use std::borrow::Cow;

mod agenda;
mod compact;
mod forms;
mod quick;

use agenda::Task;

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
    fn piece(&mut self, text: Cow<'static, str>, tag: Tag);
    /// A space that may become a line break. The firm ones of a group break together.
    fn space(&mut self, firm: bool, tag: Tag);
    fn open(&mut self) {}
    fn close(&mut self) {}
}

impl Sink for String {
    fn piece(&mut self, text: Cow<'static, str>, _: Tag) {
        self.push_str(&text);
    }

    fn space(&mut self, _: bool, _: Tag) {
        self.push(' ');
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Printer {
    pub calculus: &'static Calculus,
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

impl Printer {
    pub fn new(calculus: &'static Calculus, script: Script) -> Printer {
        Printer { calculus, script, horseshoe: false, annotated: false, compact: false, successor: "s", lists: false }
    }

    /// The expression with names that this printer can use as they are.
    pub fn named(&self, expr: &Expr) -> Expr {
        apart(expr, Apart { levels: self.calculus.has_quantifiers(), annotations: self.annotated })
    }

    /// A whole term or command on one line.
    pub fn text(&self, expr: &Expr) -> String {
        self.text_of(expr, Sort::Term)
    }

    pub fn type_text(&self, ty: &Expr) -> String {
        self.text_of(ty, Sort::Type)
    }

    pub fn text_of(&self, expr: &Expr, sort: Sort) -> String {
        let quick = (sort != Sort::Type).then(|| self.quick_text(expr)).flatten();
        quick.unwrap_or_else(|| self.full_text(expr, sort))
    }

    pub fn full_text(&self, expr: &Expr, sort: Sort) -> String {
        let mut text = String::with_capacity(expr.size() * 3);
        self.write(&self.named(expr), sort, &mut text);
        text
    }

    /// Prints an expression whose names are apart already.
    pub(super) fn write(&self, expr: &Expr, sort: Sort, sink: &mut impl Sink) {
        // A whole image written as x̄ would show nothing of itself.
        let spelt_out =
            (expr.mark().role() == Role::Bar).then(|| expr.with_mark(Mark::new(Role::Plain, expr.mark().origin())));
        let expr = spelt_out.as_ref().unwrap_or(expr);
        let root = Node { expr, sort, position: 0, origin: expr.mark().origin() };
        let mut writer = Writer {
            printer: *self,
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

#[derive(Clone, Copy)]
struct Node<'a> {
    expr: &'a Expr,
    sort: Sort,
    position: usize,
    origin: Origin,
}

impl Node<'_> {
    fn tag(self, symbol: Symbol) -> Tag {
        Tag { symbol, position: self.position, extent: 1, origin: self.origin }
    }
}

struct Writer<'s, 'e, S> {
    printer: Printer,
    sink: &'s mut S,
    scope: Vec<Name>,
    /// Nothing has been written yet, so a keyword would start a declaration.
    is_first: bool,
    agenda: Vec<Task<'e>>,
    /// How many tasks were on the agenda before the present form's own.
    waiting: usize,
}

impl<'e, S: Sink> Writer<'_, 'e, S> {
    fn child(&self, node: Node<'e>, child: usize) -> Node<'e> {
        let (before, rest) = node.expr.children().split_at(child);
        let sort = match node.expr.form() {
            Form::Bar => node.sort,
            form => self.printer.calculus.sort_of_child(form, child),
        };
        let origin = Some(rest[0].mark().origin()).filter(|origin| *origin != 0).unwrap_or(node.origin);
        Node {
            expr: &rest[0],
            sort,
            position: node.position + 1 + before.iter().map(Expr::size).sum::<usize>(),
            origin,
        }
    }

    fn put(&mut self, node: Node<'e>, symbol: Symbol, text: &'static str) {
        self.then(Task::Piece(text, node.tag(symbol)));
    }

    fn sign(&mut self, node: Node<'e>, text: &'static str) {
        self.put(node, Symbol::Sign, text);
    }

    fn space(&mut self, node: Node<'e>, firm: bool) {
        self.then(Task::Space(firm, node.tag(Symbol::Sign)));
    }

    fn spelt(&self, paper: &'static str, ascii: &'static str) -> &'static str {
        if self.printer.script == Script::Paper { paper } else { ascii }
    }

    fn abbreviates(&self) -> bool {
        self.printer.script != Script::Canonical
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
        if self.printer.annotated { node.expr.ascriptions() } else { &[] }
    }

    /// The node with its first `count` ascriptions, the last of them without parentheses.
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
        self.node(Node { expr: ty, sort: Sort::Type, position: usize::MAX / 2, ..node });
    }

    fn node(&mut self, node: Node<'e>) {
        self.enclosed(node, false);
    }

    fn enclosed(&mut self, node: Node<'e>, parenthesised: bool) {
        match self.ascriptions(node).len() {
            0 if !parenthesised => self.ascribed(node, 0),
            count => {
                self.put(node, Symbol::Parenthesis, "(");
                self.ascribed(node, count);
                self.put(node, Symbol::Parenthesis, ")");
            }
        }
    }

    /// In parentheses unless it is a name or has brackets of its own.
    fn atom(&mut self, node: Node<'e>) {
        let is_closed =
            node.expr.children().is_empty() || matches!(node.expr.form(), Form::Braces | Form::Colon | Form::Bar);
        self.enclosed(node, !(is_closed || self.is_top(node.expr) || self.is_compact(node.expr)));
    }

    fn is_top(&self, ty: &Expr) -> bool {
        self.abbreviates() && ty.as_not().is_some_and(|a| a.form() == Form::Bot)
    }

    fn is_not(&self, ty: &Expr) -> bool {
        self.abbreviates() && ty.as_not().is_some()
    }

    fn name_of(&self, form: Form) -> &'static str {
        match form {
            Form::Free(name) | Form::Hole(name) | Form::Defined(name) => name.as_str(),
            Form::Bound(index) => self.scope.iter().rev().nth(index as usize).map_or("?", |name| name.as_str()),
            _ => "?",
        }
    }
}
