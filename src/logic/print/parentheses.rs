//! Which parts need parentheses. This is the inverse of the precedence in `matcher`.

use super::{Node, Setting, Sink, Task, Writer};
use crate::logic::signature::{Fixity, Hole, Precedence, Side, Spelt};
use crate::logic::syntax::{Expr, Form, Role, Sort};

/// How well an expression holds together in a row, from least to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tightness {
    Binder,
    Operator(Precedence),
    Negation,
    Application,
    Atom,
}

/// Whether a type starts with an undeclared name that has no capital. Without brackets it would read as a term.
fn has_small_head(mut ty: &Expr) -> bool {
    while matches!(ty.form(), Form::OpApp | Form::OpLam(_)) {
        ty = ty.body();
    }
    ty.mark().role() == Role::SmallType
}

impl<'e, S: Sink> Writer<'_, 'e, S> {
    /// `spelt` is how the expression's form is written.
    #[inline(always)]
    fn tightness(&self, expr: &Expr, spelt: Option<Spelt>) -> Tightness {
        match spelt.map(|spelt| spelt.spelling.fixity) {
            None | Some(Fixity::Atom) => Tightness::Atom,
            _ if self.is_compact(expr) || self.is_top(expr) || self.is_bracketed(expr) => Tightness::Atom,
            _ if self.is_not(expr) => Tightness::Negation,
            Some(Fixity::Binder) => Tightness::Binder,
            Some(Fixity::Operator(precedence)) => Tightness::Operator(precedence),
            Some(Fixity::Prefix | Fixity::Application) => Tightness::Application,
        }
    }

    /// In parentheses unless it is a name or has brackets of its own.
    pub(super) fn atom(&mut self, node: Node<'e>) {
        self.enclosed(node, self.tightness(node.expr, self.spelt_form(node.expr.form())) != Tightness::Atom);
    }

    /// Writes `[A]` for a type that is passed as an argument and would read as a term. False if the part is none such.
    #[inline(always)]
    pub(super) fn bracketed_type(&mut self, node: Node<'e>, part: Node<'e>) -> bool {
        let is_passed = part.sort == Sort::Type && matches!(node.expr.form(), Form::TypeApp | Form::TypeCons);
        let is_bracketed = is_passed && has_small_head(part.expr);
        if is_bracketed {
            self.between(node, ["[", "]"], |this| this.node(part));
        }
        is_bracketed
    }

    /// A child, under the variables that are bound over it.
    pub(super) fn part(&mut self, node: Node<'e>, spelt: Spelt, child: usize, side: Side) {
        let part = self.child_of_sort(node, child, spelt.production.sort_of_part(child));
        if self.bracketed_type(node, part) {
            return;
        }
        let binders = node.expr.form().binders_over(child);
        binders.iter().for_each(|binder| self.then(Task::Bind(node.expr.hints()[*binder])));
        match self.spelt_form(part.expr.form()) {
            Some(own) => self.compound_part(node, spelt, (child, side), part, own),
            None => self.enclosed(part, self.would_start_binder(spelt, part)),
        }
        if !binders.is_empty() {
            self.then(Task::Unbind(binders.len()));
        }
    }

    /// A part that is a form, and is written as `own`.
    #[inline(always)]
    fn compound_part(
        &mut self,
        node: Node<'e>,
        spelt: Spelt,
        (child, side): (usize, Side),
        mut part: Node<'e>,
        own: Spelt,
    ) {
        let ends_form = matches!(spelt.spelling.after.last(), Some(Hole::Part(last)) if *last == child);
        let tightness = self.tightness(part.expr, Some(own));
        let is_in_chain = match (spelt.spelling.fixity, tightness) {
            (Fixity::Application, Tightness::Application) => side == Side::Left,
            (Fixity::Operator(own), Tightness::Operator(theirs)) => own == theirs,
            _ => false,
        };
        part.setting = Setting {
            is_followed: side != Side::Slot && (!ends_form || node.setting.is_followed),
            is_in_slot: node.setting.is_in_slot || !ends_form && side != Side::Left,
            continues_group: is_in_chain,
        };
        let ends_slot = || part.setting.is_in_slot && self.style.signature.ends_slot(own.spelling);
        self.enclosed(part, !stands_bare(spelt, side, part, tightness) || ends_slot());
    }

    /// Before the `.` or `:` of an annotation, `mu x` would start a binder.
    #[inline(always)]
    fn would_start_binder(&self, parent: Spelt, part: Node<'e>) -> bool {
        self.style.annotated
            && matches!(parent.spelling.fixity, Fixity::Application | Fixity::Prefix)
            && parent.production.form != Form::Cut
            && self.name_of(part.expr.form()) == "mu"
    }
}

#[inline(always)]
fn stands_bare(parent @ Spelt { production, spelling }: Spelt, side: Side, part: Node, tightness: Tightness) -> bool {
    let is_of_own_sort = part.sort == production.sort();
    let takes_coterm = || parent.last_sort() == Some(Sort::CoTerm);
    match (side, spelling.fixity, tightness) {
        (_, _, Tightness::Atom) | (Side::Slot, ..) => true,
        (Side::Right, _, Tightness::Binder) => !part.setting.is_followed,
        (Side::Right, Fixity::Binder, _) => true,
        // A selection takes all that follows it, as in `t (x) c`.
        (Side::Argument, Fixity::Application, Tightness::Binder) => {
            part.sort == Sort::CoTerm && !part.expr.hints().is_empty() && !part.setting.is_followed
        }
        (Side::Argument, ..) => false,
        (Side::Left, Fixity::Application, _) => {
            tightness == Tightness::Application && is_of_own_sort && !takes_coterm()
        }
        (Side::Left, Fixity::Operator(own), _) => {
            let own_tightness = Tightness::Operator(own);
            is_of_own_sort
                && spelling.before.len() == 1
                && (tightness > own_tightness || tightness == own_tightness && own.groups_left)
        }
        (Side::Right, Fixity::Operator(own), _) => {
            let own_tightness = Tightness::Operator(own);
            let is_of_family = (part.sort == Sort::Type) == (production.sort() == Sort::Type);
            spelling.begins_with_binder()
                || is_of_family && (tightness > own_tightness || tightness == own_tightness && !own.groups_left)
        }
        (Side::Left | Side::Right, ..) => false,
    }
}
