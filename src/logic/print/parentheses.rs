//! Deciding which children need parentheses. The rules here mirror the precedence rules of the parser in `matcher`.

use super::{ExprWriter, PrintTask, PrintedNode, Sink, Surroundings};
use crate::logic::signature::{Fixity, Hole, HolePosition, Precedence, SpeltForm};
use crate::logic::syntax::{Expr, Form, Role, Sort};

/// How tightly the outermost form of an expression binds, from loosest to tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tightness {
    Binder,
    Operator(Precedence),
    Negation,
    Application,
    Atom,
}

/// Whether a type starts with an undeclared name in lower case. Without brackets, such a type would be parsed as a
/// term.
fn has_lowercase_head(mut ty: &Expr) -> bool {
    while matches!(ty.form(), Form::OpApp | Form::OpLam(_)) {
        ty = ty.body();
    }
    ty.mark().role() == Role::SmallType
}

impl<'e, S: Sink> ExprWriter<'_, 'e, S> {
    /// How tightly an expression binds, given that its form is written as `spelt`.
    #[inline(always)]
    fn tightness(&self, expr: &Expr, spelt: Option<SpeltForm>) -> Tightness {
        match spelt.map(|spelt| spelt.spelling.fixity) {
            None | Some(Fixity::Atom) => Tightness::Atom,
            _ if self.is_compact(expr) || self.is_top(expr) || self.is_bracketed_list(expr) => Tightness::Atom,
            _ if self.is_negation(expr) => Tightness::Negation,
            Some(Fixity::Binder) => Tightness::Binder,
            Some(Fixity::Operator(precedence)) => Tightness::Operator(precedence),
            Some(Fixity::Prefix | Fixity::Application) => Tightness::Application,
        }
    }

    /// Writes a node in parentheses, unless it is a name or has brackets of its own.
    pub(super) fn write_atom(&mut self, node: PrintedNode<'e>) {
        self.write_enclosed(node, self.tightness(node.expr, self.spelling_of(node.expr.form())) != Tightness::Atom);
    }

    /// Writes `[a]` for a type argument that would otherwise be parsed as a term, and returns true. For any other
    /// child, writes nothing and returns false.
    #[inline(always)]
    pub(super) fn write_if_bracketed_type(&mut self, node: PrintedNode<'e>, part: PrintedNode<'e>) -> bool {
        let is_passed = part.sort == Sort::Type && matches!(node.expr.form(), Form::TypeApp | Form::TypeCons);
        let is_bracketed = is_passed && has_lowercase_head(part.expr);
        if is_bracketed {
            self.write_between(node, ["[", "]"], |this| this.write_node(part));
        }
        is_bracketed
    }

    /// Writes a child, under the variables that are bound over it.
    pub(super) fn write_part(
        &mut self,
        node: PrintedNode<'e>,
        spelt: SpeltForm,
        child: usize,
        hole_position: HolePosition,
    ) {
        let part = self.child_of_sort(node, child, spelt.production.sort_of_part(child));
        if self.write_if_bracketed_type(node, part) {
            return;
        }
        let binders = node.expr.form().binders_over(child);
        binders.iter().for_each(|binder| self.schedule(PrintTask::Bind(node.expr.hints()[*binder])));
        match self.spelling_of(part.expr.form()) {
            Some(part_spelt) => self.write_compound_part(node, spelt, (child, hole_position), part, part_spelt),
            None => self.write_enclosed(part, self.would_start_binder(spelt, part)),
        }
        if !binders.is_empty() {
            self.schedule(PrintTask::Unbind(binders.len()));
        }
    }

    /// Writes a child that is not a variable. `spelt` is the spelling of the parent, and `part_spelt` that of the
    /// child.
    #[inline(always)]
    fn write_compound_part(
        &mut self,
        node: PrintedNode<'e>,
        spelt: SpeltForm,
        (child, hole_position): (usize, HolePosition),
        mut part: PrintedNode<'e>,
        part_spelt: SpeltForm,
    ) {
        let ends_form = matches!(spelt.spelling.after.last(), Some(Hole::Part(last)) if *last == child);
        let tightness = self.tightness(part.expr, Some(part_spelt));
        let is_in_chain = match (spelt.spelling.fixity, tightness) {
            (Fixity::Application, Tightness::Application) => hole_position == HolePosition::Left,
            (Fixity::Operator(outer), Tightness::Operator(inner)) => outer == inner,
            _ => false,
        };
        part.surroundings = Surroundings {
            is_followed: hole_position != HolePosition::Slot && (!ends_form || node.surroundings.is_followed),
            is_in_slot: node.surroundings.is_in_slot || !ends_form && hole_position != HolePosition::Left,
            continues_group: is_in_chain,
        };
        let ends_slot = || part.surroundings.is_in_slot && self.style.signature.ends_slot(part_spelt.spelling);
        self.write_enclosed(part, !needs_no_parentheses(spelt, hole_position, part, tightness) || ends_slot());
    }

    /// Whether a child is a variable named `mu` that needs parentheses. If the `.` or `:` of an annotation follows the
    /// application `mu x`, the parser would take it for the start of the binder `mu x. c`.
    #[inline(always)]
    fn would_start_binder(&self, parent: SpeltForm, part: PrintedNode<'e>) -> bool {
        self.style.annotated
            && matches!(parent.spelling.fixity, Fixity::Application | Fixity::Prefix)
            && parent.production.form != Form::Cut
            && self.name_of(part.expr.form()) == "mu"
    }
}

/// Whether a child that binds this tightly can go without parentheses at this position in its parent.
#[inline(always)]
fn needs_no_parentheses(
    parent @ SpeltForm { production, spelling }: SpeltForm,
    hole_position: HolePosition,
    part: PrintedNode,
    tightness: Tightness,
) -> bool {
    let has_parent_sort = part.sort == production.sort();
    let takes_coterm = || parent.last_sort() == Some(Sort::CoTerm);
    match (hole_position, spelling.fixity, tightness) {
        (_, _, Tightness::Atom) | (HolePosition::Slot, ..) => true,
        (HolePosition::Right, _, Tightness::Binder) => !part.surroundings.is_followed,
        (HolePosition::Right, Fixity::Binder, _) => true,
        // The selection `(x) c` in `t (x) c` needs no parentheses if no text follows it.
        (HolePosition::Argument, Fixity::Application, Tightness::Binder) => {
            part.sort == Sort::CoTerm && !part.expr.hints().is_empty() && !part.surroundings.is_followed
        }
        (HolePosition::Argument, ..) => false,
        (HolePosition::Left, Fixity::Application, _) => {
            tightness == Tightness::Application && has_parent_sort && !takes_coterm()
        }
        (HolePosition::Left, Fixity::Operator(precedence), _) => {
            let parent_tightness = Tightness::Operator(precedence);
            has_parent_sort
                && spelling.before.len() == 1
                && (tightness > parent_tightness || tightness == parent_tightness && precedence.groups_left)
        }
        (HolePosition::Right, Fixity::Operator(precedence), _) => {
            let parent_tightness = Tightness::Operator(precedence);
            let agrees_on_being_type = (part.sort == Sort::Type) == (production.sort() == Sort::Type);
            spelling.begins_with_binder()
                || agrees_on_being_type
                    && (tightness > parent_tightness || tightness == parent_tightness && !precedence.groups_left)
        }
        (HolePosition::Left | HolePosition::Right, ..) => false,
    }
}
