//! Elaboration writes the types that the checker has inferred into the term, so that they survive reduction and
//! translation.
//!
//! An *annotation* is a type on a binder, as in `λx:A. t`. An *ascription* is a type on a whole part, as in `(t : A)`.

use super::derivation::Inference;
use super::outcome::Typing;
use super::position::Position;
use crate::logic::syntax::{Annotations, Assumptions, Depth, Expr, Form, NameSet, TypingProblem};
use crate::support::limit::with_stack_guard;
use std::iter::Peekable;

impl Typing {
    /// Returns the term with its binders annotated and its type ascribed, together with the types of its free
    /// variables. The checker can then type each reduct without guessing a quantified type. Returns `None` unless
    /// typing succeeded and recorded a derivation.
    pub fn elaborated(&self) -> Option<TypingProblem> {
        let expr = self.annotate(false)?;
        Some(TypingProblem { expr: self.with_root_ascription(&expr), assumptions: self.assumptions.clone() })
    }

    /// Returns the term with its binders annotated, and with an ascription on every node. A co-term is ascribed its
    /// type on the left of `⊢`. Only a translation uses the result, which is not a well-formed expression.
    pub fn fully_ascribed(&self) -> Option<Expr> {
        self.annotate(true)
    }

    /// Ascribes to the whole expression its type. For a co-term `l : A ⊢ B`, that is the left type `A`.
    fn with_root_ascription(&self, expr: &Expr) -> Expr {
        match self.left_type.as_ref().or(self.ty.as_ref()) {
            Some(ty) => expr.ascribed(ty.clone()),
            None => expr.clone(),
        }
    }

    fn annotate(&self, ascribes_every_node: bool) -> Option<Expr> {
        // A conversion only replaces a type by a β-equal one, and has no node of its own in the term.
        let mut inferences = self.derivation.inferences.iter().filter(|inference| !inference.is_conversion).peekable();
        if self.failure.is_some() || inferences.peek().is_none() {
            return None;
        }
        let (root_position, root_depth) = (0, 0);
        Some(annotate(&self.problem.expr, (root_position, root_depth), &mut inferences, ascribes_every_node))
    }
}

impl TypingProblem {
    /// Returns the expression with an ascription on the first use of each free variable. A variable whose type is in
    /// `declared` gets none.
    pub fn self_contained(&self, declared: &Assumptions) -> Expr {
        let mut seen = NameSet::default();
        self.expr.rewrite(|part, _| {
            let Form::Free(name) = part.form() else { return None };
            let ty = self.assumptions.types.get(&name)?;
            if declared.types.contains_key(&name) {
                return None;
            }
            let is_first_use = seen.insert(name);
            is_first_use.then(|| part.ascribed(ty.clone()))
        })
    }
}

/// Writes the inferred types into `expr`, which has the index `position` in pre-order and lies under `depth` binders.
/// `inferences` yields the inferences of the derivation in the same order.
fn annotate<'a>(
    expr: &Expr,
    (position, depth): (Position, Depth),
    inferences: &mut Peekable<impl Iterator<Item = &'a Inference>>,
    ascribes_every_node: bool,
) -> Expr {
    // The only nodes without an inference are those of a type argument, such as the `B` of `t B`. They stay as they
    // are.
    let Some(inference) = inferences.next_if(|inference| inference.position == position) else { return expr.clone() };
    // The checker's types have a constant for each bound type variable, whereas a term needs de Bruijn indices.
    let with_indices = |ty: &Expr| ty.without_eigenvariables(depth);
    // Three kinds of binder get no annotation: the `x` of `t (x) c`, which takes its type from `t`; a type variable of
    // the default kind `Prop`; and the variables of a node that binds several, since a node has room for only one
    // annotation.
    let needs_annotation = |ty: &&Expr| {
        inference.binds.len() == 1 && !matches!(expr.form(), Form::Selection(_)) && ty.form() != Form::Prop
    };
    let own_type = inference.left_type.as_ref().or(inference.right_type.as_ref());
    let annotations = Annotations {
        binder: inference.binds.first().filter(needs_annotation).map(with_indices),
        ascribed: own_type.filter(|_| ascribes_every_node).map(with_indices).into_iter().collect(),
    };
    let mut next_position = position + 1;
    with_stack_guard(|| {
        expr.rebuilt(expr.form(), Some(annotations), expr.provenance(), |i, child| {
            let child_position = next_position;
            next_position += child.size();
            annotate(child, (child_position, depth + expr.form().binder_count_over(i)), inferences, ascribes_every_node)
        })
    })
}
