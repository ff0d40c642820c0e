//! From a tree to a stream of tagged pieces, with the places where a line may break.

use super::layout::KEYWORDS;
use super::names::{Apart, apart};
use crate::calculus::{Calculus, Shape};
use crate::limit::deep;
use crate::syntax::{Expr, Form, Mark, Name, Origin, Role, Sort};
use std::borrow::Cow;

mod compact;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Script {
    /// ASCII, one name to a binder, no abbreviations: the text of JSON.
    Canonical,
    Ascii,
    Paper,
}

/// What kind of thing a piece of text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Variable,
    Type,
    Binder,
    Sign,
    Garbage,
    /// The image `x̄` of a variable
    Barred,
    /// What stands for a part that is left out
    Hole,
}

/// Which node a piece of text shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag {
    pub ink: Ink,
    /// The node's place in the pre-order of what was printed.
    pub position: usize,
    /// How many nodes the piece stands for.
    pub extent: usize,
    /// The node's label, or else that of its nearest ancestor with one.
    pub origin: Origin,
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
}

impl Printer {
    pub fn new(calculus: &'static Calculus, script: Script) -> Printer {
        Printer { calculus, script, horseshoe: false, annotated: false, compact: false }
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

    fn text_of(&self, expr: &Expr, sort: Sort) -> String {
        let mut text = String::with_capacity(expr.size() * 3);
        self.write(&self.named(expr), sort, &mut text);
        text
    }

    /// Prints an expression whose names are apart already.
    pub(super) fn write(&self, expr: &Expr, sort: Sort, sink: &mut impl Sink) {
        let mut writer = Writer { printer: *self, sink, scope: Vec::new(), is_first: sort != Sort::Type };
        // A whole image written as x̄ would show nothing of itself.
        let spelt_out =
            (expr.mark().role() == Role::Bar).then(|| expr.with_mark(Mark::new(Role::Plain, expr.mark().origin())));
        let expr = spelt_out.as_ref().unwrap_or(expr);
        let root = Node { expr, sort, position: 0, origin: expr.mark().origin() };
        writer.ascribed(root, writer.ascriptions(root).len());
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
    fn tag(self, ink: Ink) -> Tag {
        Tag { ink, position: self.position, extent: 1, origin: self.origin }
    }
}

struct Writer<'a, S> {
    printer: Printer,
    sink: &'a mut S,
    scope: Vec<Name>,
    /// Nothing has been written yet, so a keyword would start a declaration.
    is_first: bool,
}

impl<S: Sink> Writer<'_, S> {
    fn child<'a>(&self, node: Node<'a>, child: usize) -> Node<'a> {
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

    fn put(&mut self, node: Node, ink: Ink, text: &'static str) {
        self.is_first = false;
        self.sink.piece(text.into(), node.tag(ink));
    }

    fn sign(&mut self, node: Node, text: &'static str) {
        self.put(node, Ink::Sign, text);
    }

    fn space(&mut self, node: Node, firm: bool) {
        self.sink.space(firm, node.tag(Ink::Sign));
    }

    fn spelt(&self, paper: &'static str, ascii: &'static str) -> &'static str {
        if self.printer.script == Script::Paper { paper } else { ascii }
    }

    fn abbreviates(&self) -> bool {
        self.printer.script != Script::Canonical
    }

    fn group(&mut self, inside: impl FnOnce(&mut Self)) {
        self.sink.open();
        inside(self);
        self.sink.close();
    }

    fn between(&mut self, node: Node, [open, close]: [&'static str; 2], inside: impl FnOnce(&mut Self)) {
        self.sign(node, open);
        inside(self);
        self.sign(node, close);
    }

    fn ascriptions<'a>(&self, node: Node<'a>) -> &'a [Expr] {
        if self.printer.annotated { node.expr.ascriptions() } else { &[] }
    }

    /// The node with its first `count` ascriptions, the last of them without parentheses.
    fn ascribed(&mut self, node: Node, count: usize) {
        (1..count).for_each(|_| self.sign(node, "("));
        deep(|| self.bare(node));
        for (i, ty) in self.ascriptions(node).iter().enumerate() {
            self.annotation(node, ty);
            if i + 1 < count {
                self.sign(node, ")");
            }
        }
    }

    fn annotation(&mut self, node: Node, ty: &Expr) {
        self.sign(node, " :");
        self.space(node, false);
        // An annotation is no node, so its text belongs to none.
        self.node(Node { expr: ty, sort: Sort::Type, position: usize::MAX / 2, ..node });
    }

    fn node(&mut self, node: Node) {
        self.enclosed(node, false);
    }

    fn enclosed(&mut self, node: Node, parenthesised: bool) {
        match self.ascriptions(node).len() {
            0 if !parenthesised => self.ascribed(node, 0),
            count => self.between(node, ["(", ")"], |this| this.ascribed(node, count)),
        }
    }

    /// In parentheses unless it is a name or has brackets of its own.
    fn atom(&mut self, node: Node) {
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
            Form::Free(name) | Form::Hole(name) => name.as_str(),
            Form::Bound(index) => self.scope.iter().rev().nth(index as usize).map_or("?", |name| name.as_str()),
            _ => "?",
        }
    }

    fn bare(&mut self, node: Node) {
        let ink = if node.sort == Sort::Type { Ink::Type } else { Ink::Variable };
        match node.expr.form() {
            _ if self.is_compact(node.expr) => self.compact(node),
            form @ (Form::Bound(_) | Form::Free(_)) if self.is_first && KEYWORDS.contains(&self.name_of(form)) => {
                self.between(node, ["(", ")"], |this| this.bare(node));
            }
            form @ (Form::Bound(_) | Form::Free(_) | Form::Unknown { .. } | Form::Eigen(_)) => {
                self.put(node, ink, self.name_of(form))
            }
            Form::Hole(text) => {
                self.put(node, Ink::Hole, if text.is_empty() { self.spelt("…", "...") } else { text.as_str() })
            }
            Form::Nil => self.sign(node, "[]"),
            Form::Bot => self.put(node, Ink::Type, self.spelt("⊥", "Bot")),
            Form::Prop => self.put(node, Ink::Type, "Prop"),
            Form::Braces => self.between(node, ["{", "}"], |this| this.node(this.child(node, 0))),
            Form::Lam(_) | Form::TypeLam(_) | Form::Forall(_) | Form::OpLam(_) | Form::Mu(_) | Form::Sel(_) => {
                self.binder(node)
            }
            Form::App | Form::TypeApp | Form::OpApp | Form::GApp => self.spine(node),
            Form::Cons | Form::TypeCons => self.list(node),
            Form::Arrow => self.arrow(node),
            Form::Cut => self.cut(node),
            Form::Colon => self.colon(node),
            Form::Bar => self.bar(node),
        }
    }

    fn binder_annotation<'a>(&self, binder: &'a Expr) -> Option<&'a Expr> {
        match binder.form() {
            Form::Forall(_) => binder.domain(),
            _ => binder.annotation().filter(|_| self.printer.annotated),
        }
    }

    fn binder(&mut self, mut node: Node) {
        let (form, outer) = (node.expr.form(), self.scope.len());
        let (sign, end) = match (form, self.printer.calculus.shape) {
            (Form::Sel(_), Shape::Classical) => (self.spelt("μ̃", "mu~ "), "."),
            (Form::Sel(_), Shape::General) => ("", "."),
            (Form::Sel(_), _) => ("(", ")"),
            (Form::Mu(_), _) => (self.spelt("μ", "mu "), "."),
            (Form::TypeLam(_), _) => (self.spelt("Λ", "/\\"), "."),
            (Form::Forall(_), _) => (self.spelt("∀", "forall "), "."),
            (Form::OpLam(_), _) => (self.spelt("⋋", "\\"), "."),
            _ => (self.spelt("λ", "\\"), "."),
        };
        let ink = if matches!(form, Form::Lam(_) | Form::Sel(_) | Form::Mu(_)) { Ink::Variable } else { Ink::Type };
        self.sink.open();
        self.put(node, Ink::Binder, sign);
        loop {
            self.put(node, ink, node.expr.hint().as_str());
            let annotation = self.binder_annotation(node.expr);
            if let Some(ty) = annotation {
                self.annotation(node, ty);
            }
            self.scope.push(node.expr.hint());
            let body = self.child(node, 0);
            let is_plain = |this: &Self| {
                annotation.is_none() && this.binder_annotation(body.expr).is_none() && this.ascriptions(body).is_empty()
            };
            if !(self.abbreviates()
                && end == "."
                && form.matches(body.expr.form())
                && is_plain(self)
                && !self.is_compact(body.expr))
            {
                self.put(node, Ink::Binder, end);
                self.space(node, body.expr.size() > 3);
                self.node(body);
                break;
            }
            self.space(node, false);
            node = body;
        }
        self.sink.close();
        self.scope.truncate(outer);
    }

    /// `t u A …` and `t(u, l)(u, l) …`
    fn spine(&mut self, node: Node) {
        let (mut applications, mut head) = (vec![node], self.child(node, 0));
        while matches!(head.expr.form(), Form::App | Form::TypeApp | Form::OpApp | Form::GApp)
            && self.ascriptions(head).is_empty()
            && !self.is_compact(head.expr)
        {
            applications.push(head);
            head = self.child(head, 0);
        }
        self.group(|this| {
            this.operand(head);
            for application in applications.into_iter().rev() {
                let u = this.child(application, 1);
                if application.expr.form() == Form::GApp {
                    this.pair(application, ["(", ",", ")"], [u, this.child(application, 2)]);
                } else {
                    this.space(application, u.expr.size() > 12);
                    this.operand(u);
                }
            }
        });
    }

    /// Before the `.` or `:` of an annotation, `mu x` would start a binder.
    fn operand(&mut self, node: Node) {
        let is_mu = self.printer.annotated && self.name_of(node.expr.form()) == "mu";
        if is_mu { self.enclosed(node, true) } else { self.atom(node) }
    }

    fn pair(&mut self, node: Node, [open, middle, close]: [&'static str; 3], [left, right]: [Node; 2]) {
        self.group(|this| {
            this.between(node, [open, close], |this| {
                this.node(left);
                this.sign(node, middle);
                this.space(node, true);
                this.node(right);
            });
        });
    }

    fn list(&mut self, mut node: Node) {
        self.group(|this| {
            while matches!(node.expr.form(), Form::Cons | Form::TypeCons) {
                this.atom(this.child(node, 0));
                this.sign(node, " ::");
                this.space(node, node.expr.children()[1].size() > 3);
                node = this.child(node, 1);
            }
            this.node(node);
        });
    }

    fn cut(&mut self, node: Node) {
        let (t, l) = (self.child(node, 0), self.child(node, 1));
        if self.printer.calculus.has_covariables() {
            return self.pair(node, [self.spelt("⟨", "<"), " |", self.spelt("⟩", ">")], [t, l]);
        }
        self.group(|this| {
            this.atom(t);
            this.space(node, t.expr.size() > 1);
            this.enclosed(l, matches!(l.expr.form(), Form::Cons | Form::TypeCons));
        });
    }

    fn arrow(&mut self, mut node: Node) {
        if self.is_top(node.expr) {
            return self.put(node, Ink::Type, self.spelt("⊤", "Top"));
        }
        if self.is_not(node.expr) {
            self.sign(node, self.spelt("¬", "~"));
            let a = self.child(node, 0);
            return if self.is_not(a.expr) { self.node(a) } else { self.atom(a) };
        }
        let arrow = self.spelt(if self.printer.horseshoe { " ⊃" } else { " →" }, " ->");
        self.group(|this| {
            while node.expr.form() == Form::Arrow && !this.is_not(node.expr) {
                let a = this.child(node, 0);
                this.enclosed(
                    a,
                    a.expr.form().binds().is_some() || (a.expr.form() == Form::Arrow && !this.is_not(a.expr)),
                );
                this.sign(node, arrow);
                this.space(node, false);
                node = this.child(node, 1);
            }
            this.node(node);
        });
    }
}
