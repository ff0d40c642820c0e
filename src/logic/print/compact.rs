//! Writing the translation of a term (its *image*) with the paper's abbreviations.
//!
//! An image passes a continuation `K`, and an extra argument `G`, the *garbage*. `s(G)` applies the *successor* `s`,
//! which adds one *unit* to the garbage, and a *tower* is a nest of units such as `s(s(g))`. `[t; G]` is `(λd. t) G`
//! with `d` unused. `x̄` is the image of the variable `x`, and `(t : G, K)` is the translation of `t` when it is given
//! `G` and `K`.

use super::{ExprWriter, OutputSyntax, PrintTask, PrintedNode, Sink, SymbolKind, SymbolTag};
use crate::logic::syntax::{Expr, Form, NodeRole};
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

/// A tower is written with an exponent, as in `s⁴(g)`, if its height times the length of the successor's name is above
/// this number. A single unit never gets an exponent.
const TALLEST_TOWER_SPELT_OUT: usize = 3;

/// Whether the translation made this node as an `s(G)`.
fn is_garbage_unit(expr: &Expr) -> bool {
    expr.provenance().role() == NodeRole::GarbageUnit && expr.form() == Form::App
}

/// Recognises an `x̄` that no step has changed, which is `λgk. x s(g) k`, `λgk. x g k` or `λk. x k`. Returns the
/// variable `x`, with the index that it has outside those λs.
fn barred_variable(expr: &Expr) -> Option<Form> {
    // The role records what the translation made the node for. Here it must be the root of some subterm's image.
    let body = expr.as_lam().filter(|_| expr.provenance().role() == NodeRole::ImageOfTerm)?;
    let (mut head, k) = body.as_lam().unwrap_or(body).as_pair(Form::App)?;
    // With two λs, `head` is still `x s(g)` or `x g`, so its garbage argument is checked and removed.
    if body.as_lam().is_some() {
        let (x, garbage) = head.as_pair(Form::App)?;
        let g = if is_garbage_unit(garbage) { &garbage.children()[1] } else { garbage };
        // Under `λgk`, the de Bruijn index of `g` is 1, and that of `k` is 0.
        if g.form() != Form::Bound(1) {
            return None;
        }
        head = x;
    }
    match (head.form(), k.form()) {
        (Form::Bound(index), Form::Bound(0)) => {
            // This counts the outer λ, and also `body` if that is a second λ.
            let lambda_count = 1 + body.form().binder_count_over(0);
            index.checked_sub(lambda_count).map(Form::Bound)
        }
        (free @ Form::Free(_), Form::Bound(0)) => Some(free),
        _ => None,
    }
}

fn superscript(number: usize) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    number.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}

impl<'e, S: Sink> ExprWriter<'_, 'e, S> {
    /// Whether the node is written as one of the abbreviations `s(G)`, `[t; G]` and `x̄`.
    pub(super) fn is_image_abbreviation(&self, expr: &Expr) -> bool {
        self.style.abbreviates_garbage
            && match expr.provenance().role() {
                NodeRole::GarbageUnit => is_garbage_unit(expr),
                // Both roles belong to a `[t; G]`, which must still have the shape `(λd. t) G`.
                NodeRole::Drop | NodeRole::SuccessorBody => expr.form() == Form::App && expr.body().as_lam().is_some(),
                _ => barred_variable(expr).is_some(),
            }
    }

    pub(super) fn write_image_abbreviation(&mut self, node: PrintedNode<'e>) {
        if let Some(x) = barred_variable(node.expr) {
            self.write_barred_variable(node, x);
        } else if is_garbage_unit(node.expr) {
            self.write_tower(node);
        } else {
            // The node is `(λd. t) G`, and is written `[t; G]`.
            let function = self.child(node, 0);
            self.group(|this| {
                this.sign(node, "[");
                // The `λd` is not written, but it must be in scope for the de Bruijn indexes in `t` to be right.
                this.schedule(PrintTask::Bind(function.expr.binder_name()));
                this.write_node(this.child(function, 0));
                this.schedule(PrintTask::Unbind(1));
                this.sign(node, ";");
                this.space(node, false);
                this.write_node(this.child(node, 1));
                this.sign(node, "]");
            });
        }
    }

    /// Writes a tower with an exponent, as in `s⁴(g)`. A low tower is written out instead, one unit at a time.
    fn write_tower(&mut self, node: PrintedNode<'e>) {
        let mut base = node;
        let mut height = 0;
        while is_garbage_unit(base.expr) {
            base = self.child(base, 1);
            height += 1;
        }
        let s = self.style.successor;
        let is_spelt_out = height == 1 || height * s.len() <= TALLEST_TOWER_SPELT_OUT;
        let (inside, text) = match self.style.syntax {
            _ if is_spelt_out => (self.child(node, 1), format!("{s}(")),
            OutputSyntax::Paper => (base, format!("{s}{}(", superscript(height))),
            _ => (base, format!("{s}^{height}(")),
        };
        let symbol = SymbolKind::Successor(s.into(), (!is_spelt_out).then_some(height));
        // Positions count nodes in pre-order, so the text stands for the nodes from `node` to just before `inside`.
        let tag = SymbolTag { node_count: inside.position - node.position, ..node.tag(symbol) };
        self.sink.piece(text.into(), tag.into());
        self.write_node(inside);
        self.schedule(PrintTask::Piece(")", SymbolTag { symbol: SymbolKind::TowerEnd, ..tag }.into()));
    }

    fn write_barred_variable(&mut self, node: PrintedNode<'e>, x: Form) {
        let name = self.name_of(x);
        let text = match self.style.syntax {
            // U+0304 is the combining bar, which goes over each letter of the name.
            OutputSyntax::Paper => {
                name.graphemes(true).flat_map(|letter| letter.chars().chain(['\u{304}'])).nfc().collect()
            }
            _ => format!("[[{name}]]"),
        };
        let tag = SymbolTag { node_count: node.expr.size(), ..node.tag(SymbolKind::Barred(name.into())) };
        self.sink.piece(text.into(), tag.into());
    }

    /// Writes `⟦t⟧`, an image that has not been computed. For a variable, writes `x̄`.
    pub(super) fn write_pending_image(&mut self, node: PrintedNode<'e>) {
        let inside = self.child(node, 0);
        if inside.expr.is_variable() {
            return self.write_barred_variable(node, inside.expr.form());
        }
        self.write_between(node, [self.paper_or_ascii("⟦", "[["), self.paper_or_ascii("⟧", "]]")], |this| {
            this.write_node(inside)
        });
    }

    /// Writes `(t : G, K)` or `(t : K)`.
    pub(super) fn write_colon_notation(&mut self, node: PrintedNode<'e>) {
        self.group(|this| {
            this.put(node, SymbolKind::Binder, "(");
            for child_index in 0..node.expr.children().len() {
                if child_index > 0 {
                    this.put(node, SymbolKind::Binder, if child_index == 1 { " :" } else { "," });
                    this.space(node, false);
                }
                this.write_node(this.child(node, child_index));
            }
            this.put(node, SymbolKind::Binder, ")");
        });
    }
}
