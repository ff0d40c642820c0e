//! Elaboration writes a derivation's types into its term, so that they survive reduction and translation.

use super::derivation::Inference;
use super::outcome::Typing;
use super::site::Position;
use crate::logic::syntax::{Assumptions, Depth, Expr, Form, NameSet, Note, Problem};
use crate::support::limit::deep;
use std::iter::Peekable;

impl Typing {
    /// The term with every binder annotated, at its type and under its context. Each of its reducts checks without a
    /// guess. Returns `None` unless the term was typed with a derivation.
    pub fn elaborated(&self) -> Option<Problem> {
        let expr = self.annotate(false)?;
        Some(Problem { expr: self.at_its_type(&expr), assumptions: self.assumptions.clone() })
    }

    /// The elaborated term with an ascription on every node: the node's type, or a co-term's type on the left. The
    /// result is for a translation to read, and is not itself well formed.
    pub fn saturated(&self) -> Option<Expr> {
        self.annotate(true)
    }

    fn at_its_type(&self, reduct: &Expr) -> Expr {
        self.input.as_ref().or(self.ty.as_ref()).map_or_else(|| reduct.clone(), |ty| reduct.ascribed(ty.clone()))
    }

    fn annotate(&self, everywhere: bool) -> Option<Expr> {
        let mut inferences = self.derivation.inferences.iter().filter(|inference| !inference.is_conversion).peekable();
        (self.failure.is_none() && inferences.peek().is_some())
            .then(|| annotate(&self.problem.expr, (0, 0), &mut inferences, everywhere))
    }
}

impl Problem {
    /// The expression with the type of each free variable written at its first use, unless `declared` has it.
    pub fn self_contained(&self, declared: &Assumptions) -> Expr {
        let mut seen = NameSet::default();
        self.expr.rewrite(|part, _| {
            let Form::Free(name) = part.form() else { return None };
            let ty = self
                .assumptions
                .types
                .get(&name)
                .filter(|_| !declared.types.contains_key(&name) && seen.insert(name))?;
            Some(part.ascribed(ty.clone()))
        })
    }
}

fn annotate<'a>(
    expr: &Expr,
    (position, depth): (Position, Depth),
    inferences: &mut Peekable<impl Iterator<Item = &'a Inference>>,
    everywhere: bool,
) -> Expr {
    // A type inside a term has no inference.
    let Some(inference) = inferences.next_if(|inference| inference.position == position) else { return expr.clone() };
    let written = |ty: &Expr| ty.closed(depth);
    // No annotation is written for a selection's variable, which takes its type from the term to its left, nor for the
    // default domain `Prop`. A node has room for only one annotation, so a node with several variables gets none.
    let is_needed =
        |ty: &&Expr| inference.binds.len() == 1 && !matches!(expr.form(), Form::Sel(_)) && ty.form() != Form::Prop;
    let active = inference.input.as_ref().or(inference.output.as_ref());
    let note = Note {
        binder: inference.binds.first().filter(is_needed).map(written),
        ascribed: active.filter(|_| everywhere).map(written).into_iter().collect(),
    };
    let mut next = position + 1;
    deep(|| {
        expr.remake(expr.form(), Some(note), expr.mark(), |i, child| {
            let child_position = next;
            next += child.size();
            annotate(child, (child_position, depth + expr.form().scope(i)), inferences, everywhere)
        })
    })
}
