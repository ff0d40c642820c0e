//! Writing the abbreviations `¬A` for `A → ⊥`, `⊤` for `⊥ → ⊥`, and `[a, b]` for `a :: b :: []`. The parser accepts all
//! three.

use super::{ExprWriter, PrintedNode, Sink, SymbolKind};
use crate::logic::syntax::{Expr, Form, Name};

impl<'e, S: Sink> ExprWriter<'_, 'e, S> {
    #[inline]
    pub(super) fn is_written_as_top(&self, ty: &Expr) -> bool {
        self.has_negation && ty.as_not().is_some_and(|a| a.form() == Form::Bot)
    }

    #[inline]
    pub(super) fn is_written_as_negation(&self, ty: &Expr) -> bool {
        self.has_negation && ty.as_not().is_some()
    }

    /// Writes `⊤` or `¬A`. The operand gets parentheses unless it is an atom or another negation, as in `¬¬A`.
    pub(super) fn write_negation(&mut self, node: PrintedNode<'e>) {
        if self.is_written_as_top(node.expr) {
            return self.put(node, SymbolKind::Type, self.paper_or_ascii("⊤", "Top"));
        }
        self.sign(node, self.paper_or_ascii("¬", "~"));
        let operand = self.child(node, 0);
        if self.is_written_as_negation(operand.expr) { self.write_node(operand) } else { self.write_atom(operand) }
    }

    /// The keyword of a syntactic form that is written `WORD :: l`, such as the `fst` of `fst :: l`.
    fn list_word(&self, form: Form) -> Option<Name> {
        self.spelling_of(form)?.spelling.list_word()
    }

    /// The `l` of `u :: l`, `A :: l` or `WORD :: l`. Returns `None` for any other form.
    fn rest_of_list<'l>(&self, list: &'l Expr) -> Option<&'l Expr> {
        let is_list = matches!(list.form(), Form::Cons | Form::TypeCons) || self.list_word(list.form()).is_some();
        list.children().last().filter(|_| is_list)
    }

    /// Whether this is a list that is written `[a, b]`.
    #[inline]
    pub(super) fn is_bracketed_list(&self, list: &Expr) -> bool {
        self.style.lists && self.ends_in_nil(list)
    }

    /// Whether this is a non-empty list that ends in `[]`, in a calculus that accepts `[a, b]` for it.
    fn ends_in_nil(&self, list: &Expr) -> bool {
        let last = std::iter::successors(self.rest_of_list(list), |rest| self.rest_of_list(rest)).last();
        last.is_some_and(|last| last.form() == Form::Nil) && self.style.signature.has_lists()
    }

    /// Writes `[a, b]`. Each piece of text is tagged with the node that it shows. The `,` shows the node `b :: []`, and
    /// the `]` shows the node `[]`.
    pub(super) fn write_bracketed_list(&mut self, mut node: PrintedNode<'e>) {
        self.group(|this| {
            this.sign(node, "[");
            loop {
                let first = this.child(node, 0);
                match this.list_word(node.expr.form()) {
                    Some(word) => this.put(node, SymbolKind::Keyword, word.as_str()),
                    // A type that would be parsed as a term, such as `a`, is written `[a]` by the guard itself.
                    None if this.write_if_bracketed_type(node, first) => {}
                    None => this.write_element(first),
                }
                node = this.child(node, node.expr.children().len() - 1);
                if node.expr.form() == Form::Nil {
                    return this.sign(node, "]");
                }
                this.sign(node, ",");
                // A firm space becomes a line break if the list does not fit on one line. The space is not firm if the
                // rest of the list is as small as `b :: []`, which has three nodes.
                let is_firm = node.expr.size() > 3;
                this.space(node, is_firm);
            }
        });
    }

    /// Writes an element of a list. If the calculus has an operator `,`, a compound element gets parentheses, so that
    /// its commas are not taken for those of the list.
    fn write_element(&mut self, element: PrintedNode<'e>) {
        let has_comma_operator = !self.style.signature.with_outline(",".into()).is_empty();
        if has_comma_operator { self.write_atom(element) } else { self.write_node(element) }
    }
}
