//! The paper's abbreviations in an image: `s(G)`, `[t; G]`, `x̄` and the colon notation.

use super::{ExprWriter, PrintTask, PrintedNode, Script, Sink, Symbol, Tag};
use crate::logic::syntax::{Expr, Form, Role};
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

/// A tower of successors that is taller than this is written with an exponent, as in `s⁴(g)`. A successor with a longer
/// name gets its exponent sooner.
const TALLEST_TOWER_SPELT_OUT: usize = 3;

fn is_garbage_unit(expr: &Expr) -> bool {
    expr.mark().role() == Role::Unit && expr.form() == Form::App
}

/// The variable `x`, as seen from outside the expression, if the expression is still `x̄`: `λgk. x s(g) k`,
/// `λgk. x g k` or `λk. x k`.
fn barred_variable(expr: &Expr) -> Option<Form> {
    let body = expr.as_lam().filter(|_| expr.mark().role() == Role::Bar)?;
    let (mut head, k) = body.as_lam().unwrap_or(body).as_pair(Form::App)?;
    if body.as_lam().is_some() {
        let (x, garbage) = head.as_pair(Form::App)?;
        let g = if is_garbage_unit(garbage) { &garbage.children()[1] } else { garbage };
        head = Some(x).filter(|_| g.form() == Form::Bound(1))?;
    }
    match (head.form(), k.form()) {
        (Form::Bound(index), Form::Bound(0)) => index.checked_sub(1 + body.form().scope(0)).map(Form::Bound),
        (free @ Form::Free(_), Form::Bound(0)) => Some(free),
        _ => None,
    }
}

fn superscript(number: usize) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    number.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}

impl<'e, S: Sink> ExprWriter<'_, 'e, S> {
    pub(super) fn is_compact(&self, expr: &Expr) -> bool {
        self.style.compact
            && match expr.mark().role() {
                Role::Unit => is_garbage_unit(expr),
                Role::Drop | Role::UnitRest => expr.form() == Form::App && expr.body().as_lam().is_some(),
                _ => barred_variable(expr).is_some(),
            }
    }

    pub(super) fn compact(&mut self, node: PrintedNode<'e>) {
        if let Some(x) = barred_variable(node.expr) {
            self.barred(node, x);
        } else if is_garbage_unit(node.expr) {
            self.tower(node);
        } else {
            let function = self.child(node, 0);
            self.group(|this| {
                this.sign(node, "[");
                this.schedule(PrintTask::Bind(function.expr.hint()));
                this.node(this.child(function, 0));
                this.schedule(PrintTask::Unbind(1));
                this.sign(node, ";");
                this.space(node, false);
                this.node(this.child(node, 1));
                this.sign(node, "]");
            });
        }
    }

    fn tower(&mut self, node: PrintedNode<'e>) {
        let mut base = node;
        let mut height = 0;
        while is_garbage_unit(base.expr) {
            base = self.child(base, 1);
            height += 1;
        }
        let s = self.style.successor;
        let is_spelt_out = height == 1 || height * s.len() <= TALLEST_TOWER_SPELT_OUT;
        let (inside, text) = match self.style.script {
            _ if is_spelt_out => (self.child(node, 1), format!("{s}(")),
            Script::Paper => (base, format!("{s}{}(", superscript(height))),
            _ => (base, format!("{s}^{height}(")),
        };
        let symbol = Symbol::Successor(s.into(), (!is_spelt_out).then_some(height));
        let tag = Tag { extent: inside.position - node.position, ..node.tag(symbol) };
        self.sink.piece(text.into(), tag.into());
        self.node(inside);
        self.schedule(PrintTask::Piece(")", Tag { symbol: Symbol::TowerEnd, ..tag }.into()));
    }

    fn barred(&mut self, node: PrintedNode<'e>, x: Form) {
        let name = self.name_of(x);
        let text = match self.style.script {
            Script::Paper => name.graphemes(true).flat_map(|letter| letter.chars().chain(['\u{304}'])).nfc().collect(),
            _ => format!("[[{name}]]"),
        };
        self.sink.piece(text.into(), Tag { extent: node.expr.size(), ..node.tag(Symbol::Barred(name.into())) }.into());
    }

    pub(super) fn bar(&mut self, node: PrintedNode<'e>) {
        let inside = self.child(node, 0);
        if inside.expr.is_variable() {
            return self.barred(node, inside.expr.form());
        }
        self.between(node, [self.by_script("⟦", "[["), self.by_script("⟧", "]]")], |this| this.node(inside));
    }

    pub(super) fn colon(&mut self, node: PrintedNode<'e>) {
        self.group(|this| {
            this.put(node, Symbol::Binder, "(");
            for child in 0..node.expr.children().len() {
                if child > 0 {
                    this.put(node, Symbol::Binder, if child == 1 { " :" } else { "," });
                    this.space(node, false);
                }
                this.node(this.child(node, child));
            }
            this.put(node, Symbol::Binder, ")");
        });
    }
}
