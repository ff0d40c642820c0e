//! Writing the abbreviations `¬A`, `⊤` and `[a, b]`, which read back as the forms that they are short for.

use super::{ExprWriter, PrintedNode, Sink, Symbol};
use crate::logic::syntax::{Expr, Form, Name};

impl<'e, S: Sink> ExprWriter<'_, 'e, S> {
    #[inline]
    pub(super) fn is_top(&self, ty: &Expr) -> bool {
        self.has_negation && ty.as_not().is_some_and(|a| a.form() == Form::Bot)
    }

    #[inline]
    pub(super) fn is_negation(&self, ty: &Expr) -> bool {
        self.has_negation && ty.as_not().is_some()
    }

    pub(super) fn negation(&mut self, node: PrintedNode<'e>) {
        if self.is_top(node.expr) {
            return self.put(node, Symbol::Type, self.by_script("⊤", "Top"));
        }
        self.sign(node, self.by_script("¬", "~"));
        let a = self.child(node, 0);
        if self.is_negation(a.expr) { self.node(a) } else { self.atom(a) }
    }

    /// The word of a form `WORD :: l`.
    fn list_word(&self, form: Form) -> Option<Name> {
        self.spelling_of(form)?.spelling.list_word()
    }

    fn rest_of_list<'l>(&self, list: &'l Expr) -> Option<&'l Expr> {
        let is_list = matches!(list.form(), Form::Cons | Form::TypeCons) || self.list_word(list.form()).is_some();
        list.children().last().filter(|_| is_list)
    }

    /// Whether this is a list that is written `[a, b]`.
    #[inline]
    pub(super) fn is_bracketed_list(&self, list: &Expr) -> bool {
        self.style.lists && self.ends_in_nil(list)
    }

    fn ends_in_nil(&self, list: &Expr) -> bool {
        let last = std::iter::successors(self.rest_of_list(list), |rest| self.rest_of_list(rest)).last();
        last.is_some_and(|last| last.form() == Form::Nil) && self.style.signature.has_lists()
    }

    /// Writes `[a, b]`. Each `,` is tagged as the rest of the list after it, and the `]` as the `[]` that ends the
    /// list.
    pub(super) fn bracketed_list(&mut self, mut node: PrintedNode<'e>) {
        self.group(|this| {
            this.sign(node, "[");
            loop {
                let first = this.child(node, 0);
                match this.list_word(node.expr.form()) {
                    Some(word) => this.put(node, Symbol::Keyword, word.as_str()),
                    None if this.bracketed_type(node, first) => {}
                    None => this.element(first),
                }
                node = this.child(node, node.expr.children().len() - 1);
                if node.expr.form() == Form::Nil {
                    return this.sign(node, "]");
                }
                this.sign(node, ",");
                this.space(node, node.expr.size() > 3);
            }
        });
    }

    /// Writes an element of a list. If a form of the calculus uses the sign `,`, each element is written as an atom.
    fn element(&mut self, element: PrintedNode<'e>) {
        if self.style.signature.with_outline(",".into()).is_empty() { self.node(element) } else { self.atom(element) }
    }
}
