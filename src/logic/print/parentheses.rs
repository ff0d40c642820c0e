//! Deciding which children need parentheses. The rules here mirror the precedence rules of the parser in `matcher`.
//!
//! A *form* is a constructor of the syntax tree, and its *spelling* is the way in which it is written, such as
//! `<t | e>`. The fixed symbols of a spelling are its *signs*, the places of the children are its *holes*, and the gap
//! between two signs is a *slot*.
//!
//! The decision depends mainly on how tightly the child binds, and on where its hole lies. So the `f a` of `f a b`
//! needs no parentheses, but the `f a` of `g (f a)` does.

use super::{ExprWriter, PrintTask, PrintedNode, Sink, Surroundings};
use crate::logic::signature::{Fixity, FormSpelling, Hole, HolePosition, Precedence};
use crate::logic::syntax::{Expr, Form, NodeRole, Sort};

/// How tightly the outermost form of an expression binds, from loosest to tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tightness {
    /// `\x. t`, which reaches as far right as it can
    Binder,
    /// `u :: l`, `A -> B`
    Operator(Precedence),
    /// `¬A`
    Negation,
    /// `t u`, `inl t`
    Application,
    /// A name, or a form that has brackets of its own, such as `{c}`
    Atom,
}

/// Whether a type starts with an undeclared name in lower case. Without brackets, such a type would be parsed as a
/// term.
fn has_lowercase_head(mut ty: &Expr) -> bool {
    while matches!(ty.form(), Form::TypeOperatorApp | Form::TypeOperatorLam(_)) {
        ty = ty.body();
    }
    // The parser gives this role to each undeclared type variable in lower case.
    ty.provenance().role() == NodeRole::LowercaseTypeVariable
}

impl<'e, S: Sink> ExprWriter<'_, 'e, S> {
    /// How tightly an expression binds. `form_spelling` is `None` for a leaf such as a variable.
    #[inline(always)]
    fn tightness(&self, expr: &Expr, form_spelling: Option<FormSpelling>) -> Tightness {
        match form_spelling.map(|form_spelling| form_spelling.spelling.fixity) {
            None | Some(Fixity::Atom) => Tightness::Atom,
            // An abbreviation hides the outermost form: `⊤` is an arrow, and `[a, b]` is a `::`. In an image (a
            // translated term), `x̄` is a λ.
            _ if self.is_image_abbreviation(expr) || self.is_written_as_top(expr) || self.is_bracketed_list(expr) => {
                Tightness::Atom
            }
            _ if self.is_written_as_negation(expr) => Tightness::Negation,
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
    pub(super) fn write_if_bracketed_type(&mut self, parent: PrintedNode<'e>, child: PrintedNode<'e>) -> bool {
        let is_type_argument = child.sort == Sort::Type && matches!(parent.expr.form(), Form::TypeApp | Form::TypeCons);
        let is_bracketed = is_type_argument && has_lowercase_head(child.expr);
        if is_bracketed {
            self.write_between(parent, ["[", "]"], |this| this.write_node(child));
        }
        is_bracketed
    }

    /// Writes the child with this index, in parentheses if it needs them. The variables that `parent` binds over the
    /// child are in scope while it is written.
    pub(super) fn write_child(
        &mut self,
        parent: PrintedNode<'e>,
        parent_spelling: FormSpelling,
        child_index: usize,
        hole_position: HolePosition,
    ) {
        let child = self.child_of_sort(parent, child_index, parent_spelling.production.sort_of_part(child_index));
        if self.write_if_bracketed_type(parent, child) {
            return;
        }
        let binders = parent.expr.form().binders_over(child_index);
        binders.iter().for_each(|binder| self.schedule(PrintTask::Bind(parent.expr.binder_names()[*binder])));
        match self.spelling_of(child.expr.form()) {
            Some(child_spelling) => {
                self.write_compound_child(parent, parent_spelling, (child_index, hole_position), child, child_spelling)
            }
            None => self.write_enclosed(child, self.would_start_binder(parent_spelling, child)),
        }
        if !binders.is_empty() {
            self.schedule(PrintTask::Unbind(binders.len()));
        }
    }

    /// Writes a child that is not a variable, in parentheses if it needs them.
    #[inline(always)]
    fn write_compound_child(
        &mut self,
        parent: PrintedNode<'e>,
        parent_spelling: FormSpelling,
        (child_index, hole_position): (usize, HolePosition),
        mut child: PrintedNode<'e>,
        child_spelling: FormSpelling,
    ) {
        // The parent's text ends with this child, as `u :: l` ends with `l`.
        let ends_parent =
            matches!(parent_spelling.spelling.holes_after.last(), Some(Hole::Part(last)) if *last == child_index);
        // The parent has text on both sides of this child, as `<t | e>` has around `t`.
        let is_in_middle = !ends_parent && hole_position != HolePosition::Left;
        let tightness = self.tightness(child.expr, Some(child_spelling));
        // The `f a` of `f a b` continues a chain, and so does the `b :: l` of `a :: b :: l`.
        let continues_chain = match (parent_spelling.spelling.fixity, tightness) {
            (Fixity::Application, Tightness::Application) => hole_position == HolePosition::Left,
            (Fixity::Operator(outer), Tightness::Operator(inner)) => outer == inner,
            _ => false,
        };
        child.surroundings = Surroundings {
            // The sign that closes a slot also ends any binder in it, so the text after a slot does not count.
            is_followed: hole_position != HolePosition::Slot && (!ends_parent || parent.surroundings.is_followed),
            is_in_slot: parent.surroundings.is_in_slot || is_in_middle,
            continues_chain,
        };
        // If a calculus has an operator `t | u`, that operator needs parentheses inside `<t | e>`.
        let would_close_slot =
            || child.surroundings.is_in_slot && self.style.signature.would_close_slot(child_spelling.spelling);
        let is_tight_enough = binds_tightly_enough(parent_spelling, hole_position, child, tightness);
        self.write_enclosed(child, !is_tight_enough || would_close_slot());
    }

    /// Whether a child is a variable named `mu` that needs parentheses. If the `.` or `:` of an annotation follows the
    /// application `mu x`, the parser would take it for the start of the binder `mu x. c`.
    #[inline(always)]
    fn would_start_binder(&self, parent: FormSpelling, child: PrintedNode<'e>) -> bool {
        self.style.annotated
            && matches!(parent.spelling.fixity, Fixity::Application | Fixity::Prefix)
            && parent.production.form != Form::Cut
            && self.name_of(child.expr.form()) == "mu"
    }
}

/// Whether a child that binds this tightly can go without parentheses at this position in its parent.
#[inline(always)]
fn binds_tightly_enough(
    parent @ FormSpelling { production, spelling }: FormSpelling,
    hole_position: HolePosition,
    child: PrintedNode,
    tightness: Tightness,
) -> bool {
    let has_parent_sort = child.sort == production.sort();
    let parent_takes_coterm = || parent.last_sort() == Some(Sort::CoTerm);
    match (hole_position, spelling.fixity, tightness) {
        // An atom fits anywhere, and anything fits between two signs.
        (_, _, Tightness::Atom) | (HolePosition::Slot, ..) => true,
        // A binder at the right end, as in `A -> forall X. B`, would swallow any text that followed.
        (HolePosition::Right, _, Tightness::Binder) => !child.surroundings.is_followed,
        // The body of a binder reaches as far right as it can, as in `\x. f x`.
        (HolePosition::Right, Fixity::Binder, _) => true,
        // The co-term `(x) c`, which binds `x` in `c`, is the argument in `t (x) c`. It needs no parentheses if no
        // text follows it.
        (HolePosition::Argument, Fixity::Application, Tightness::Binder) => {
            let binds_variable = !child.expr.binder_names().is_empty();
            child.sort == Sort::CoTerm && binds_variable && !child.surroundings.is_followed
        }
        // Any other argument must be an atom, as in `f (g a)`.
        (HolePosition::Argument, ..) => false,
        // Applications group to the left, as in `f a b`. But the head of a cut `t l` must be an atom.
        (HolePosition::Left, Fixity::Application, _) => {
            tightness == Tightness::Application && has_parent_sort && !parent_takes_coterm()
        }
        // A left operand must bind more tightly than its operator, or equally tightly if the operator groups to the
        // left. It must be an atom if it has another sort, as in `(f a) :: l`, or if it shares its side of the sign
        // with another hole.
        (HolePosition::Left, Fixity::Operator(precedence), _) => {
            let parent_tightness = Tightness::Operator(precedence);
            let is_only_left_operand = spelling.holes_before.len() == 1;
            has_parent_sort
                && is_only_left_operand
                && (tightness > parent_tightness || tightness == parent_tightness && precedence.groups_left)
        }
        // A right operand must bind more tightly than its operator, or equally tightly if the operator groups to the
        // right, as in `A -> B -> C`. It must be an atom if just one of it and its parent is a type. The `x. v` of λJ
        // is parsed as an operator, but it is a binder, so any `v` fits.
        (HolePosition::Right, Fixity::Operator(precedence), _) => {
            let parent_tightness = Tightness::Operator(precedence);
            let both_or_neither_are_types = (child.sort == Sort::Type) == (production.sort() == Sort::Type);
            spelling.begins_with_binder()
                || both_or_neither_are_types
                    && (tightness > parent_tightness || tightness == parent_tightness && !precedence.groups_left)
        }
        (HolePosition::Left | HolePosition::Right, ..) => false,
    }
}
