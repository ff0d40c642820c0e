//! How each form is written.

use super::{Node, Sink, Symbol, Task, Writer};
use crate::calculus::Shape;
use crate::notation::layout::KEYWORDS;
use crate::syntax::{Expr, Form, Name, Role, Sort};

/// Whether a type starts with an undeclared name that has no capital. Without brackets it would read as a term.
fn has_small_head(mut ty: &Expr) -> bool {
    while matches!(ty.form(), Form::OpApp | Form::OpLam(_)) {
        ty = ty.body();
    }
    ty.mark().role() == Role::SmallType
}

impl<'e, S: Sink> Writer<'_, 'e, S> {
    pub(super) fn bare(&mut self, node: Node<'e>) {
        let symbol = if node.sort == Sort::Type { Symbol::Type } else { Symbol::Variable };
        match node.expr.form() {
            _ if self.is_compact(node.expr) => self.compact(node),
            form @ (Form::Bound(_) | Form::Free(_) | Form::Defined(_))
                if self.is_first && KEYWORDS.contains(&self.name_of(form)) =>
            {
                self.between(node, ["(", ")"], |this| this.bare(node));
            }
            form @ (Form::Bound(_) | Form::Free(_) | Form::Unknown { .. } | Form::Eigen(_)) => {
                self.put(node, symbol, self.name_of(form))
            }
            Form::Hole(letter) if letter.is_empty() => self.put(node, Symbol::Ellipsis, self.spelt("…", "...")),
            Form::Hole(letter) => self.put(node, Symbol::Letter, letter.as_str()),
            Form::Defined(name) => self.put(node, Symbol::Defined, name.as_str()),
            Form::Numeral(n) => {
                let text = format!("{}{n}{}", self.spelt("⌜", "'"), self.spelt("⌝", ""));
                self.put(node, Symbol::Numeral(n), Name::from(&text).as_str())
            }
            Form::Nil => self.sign(node, "[]"),
            Form::Bot => self.put(node, Symbol::Type, self.spelt("⊥", "Bot")),
            Form::Prop => self.put(node, Symbol::Domain, "Prop"),
            Form::Braces => self.between(node, ["{", "}"], |this| this.node(this.child(node, 0))),
            Form::Lam(_) | Form::TypeLam(_) | Form::Forall(_) | Form::OpLam(_) | Form::Mu(_) | Form::Sel(_) => {
                self.binder(node)
            }
            Form::App | Form::TypeApp | Form::OpApp | Form::GApp => self.spine(node),
            Form::Cons | Form::TypeCons if self.is_bracketed(node.expr) => self.bracketed_list(node),
            Form::Cons | Form::TypeCons => self.list(node),
            Form::Arrow => self.arrow(node),
            Form::Cut => self.cut(node),
            Form::Colon => self.colon(node),
            Form::Bar => self.bar(node),
        }
    }

    fn binder_annotation(&self, binder: &'e Expr) -> Option<&'e Expr> {
        match binder.form() {
            Form::Forall(_) => binder.domain(),
            _ => binder.annotation().filter(|_| self.printer.annotated),
        }
    }

    fn binder(&mut self, mut node: Node<'e>) {
        let (form, mut binders) = (node.expr.form(), 0);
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
        let symbol =
            if matches!(form, Form::Lam(_) | Form::Sel(_) | Form::Mu(_)) { Symbol::Variable } else { Symbol::Type };
        self.then(Task::Open);
        self.put(node, Symbol::Binder, sign);
        loop {
            self.put(node, symbol, node.expr.hint().as_str());
            let annotation = self.binder_annotation(node.expr);
            if let Some(ty) = annotation {
                self.annotation(node, ty);
            }
            self.then(Task::Bind(node.expr.hint()));
            binders += 1;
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
                self.put(node, Symbol::Binder, end);
                self.space(node, body.expr.size() > 3);
                self.node(body);
                break;
            }
            self.space(node, false);
            node = body;
        }
        self.then(Task::Close);
        self.then(Task::Unbind(binders));
    }

    /// `t u A …` and `t(u, l)(u, l) …`
    fn spine(&mut self, node: Node<'e>) {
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
                    match application.expr.form() == Form::TypeApp && has_small_head(u.expr) {
                        true => this.between(application, ["[", "]"], |this| this.node(u)),
                        false => this.operand(u),
                    }
                }
            }
        });
    }

    /// Before the `.` or `:` of an annotation, `mu x` would start a binder.
    fn operand(&mut self, node: Node<'e>) {
        let is_mu = self.printer.annotated && self.name_of(node.expr.form()) == "mu";
        if is_mu { self.enclosed(node, true) } else { self.atom(node) }
    }

    fn pair(&mut self, node: Node<'e>, [open, middle, close]: [&'static str; 3], [left, right]: [Node<'e>; 2]) {
        self.group(|this| {
            this.between(node, [open, close], |this| {
                this.node(left);
                this.sign(node, middle);
                this.space(node, true);
                this.node(right);
            });
        });
    }

    /// The first of a list, which `usually` writes unless it needs brackets.
    fn element(&mut self, list: Node<'e>, usually: fn(&mut Self, Node<'e>)) {
        let first = self.child(list, 0);
        match list.expr.form() == Form::TypeCons && has_small_head(first.expr) {
            true => self.between(list, ["[", "]"], |this| this.node(first)),
            false => usually(self, first),
        }
    }

    fn list(&mut self, mut node: Node<'e>) {
        self.group(|this| {
            while matches!(node.expr.form(), Form::Cons | Form::TypeCons) {
                this.element(node, Self::atom);
                this.sign(node, " ::");
                this.space(node, node.expr.children()[1].size() > 3);
                node = this.child(node, 1);
            }
            this.node(node);
        });
    }

    /// Whether this is a list that is written `[a, b]`.
    fn is_bracketed(&self, mut list: &Expr) -> bool {
        while self.printer.lists && matches!(list.form(), Form::Cons | Form::TypeCons) {
            list = &list.children()[1];
        }
        list.form() == Form::Nil
    }

    /// Each `,` belongs to the rest of the list after it, and the `]` to the `[]` that ends it.
    fn bracketed_list(&mut self, mut node: Node<'e>) {
        self.group(|this| {
            this.sign(node, "[");
            this.element(node, Self::node);
            node = this.child(node, 1);
            while node.expr.form() != Form::Nil {
                this.sign(node, ",");
                this.space(node, node.expr.size() > 3);
                this.element(node, Self::node);
                node = this.child(node, 1);
            }
            this.sign(node, "]");
        });
    }

    fn cut(&mut self, node: Node<'e>) {
        let (t, l) = (self.child(node, 0), self.child(node, 1));
        if self.printer.calculus.has_covariables() {
            return self.pair(node, [self.spelt("⟨", "<"), " |", self.spelt("⟩", ">")], [t, l]);
        }
        self.group(|this| {
            this.atom(t);
            this.space(node, t.expr.size() > 1);
            this.enclosed(l, matches!(l.expr.form(), Form::Cons | Form::TypeCons) && !this.is_bracketed(l.expr));
        });
    }

    fn arrow(&mut self, mut node: Node<'e>) {
        if self.is_top(node.expr) {
            return self.put(node, Symbol::Type, self.spelt("⊤", "Top"));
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
