//! This file converts between λJmse and the intuitionistic fragment of λ̄μμ̃ (§3.1 of the paper).
//!
//! In that fragment, each co-variable is bound by the nearest `μ`, so one name `*` is enough for all of them. The term
//! `{c}` of λJmse is then `μ*.c`, and the co-term `[]` is `*`. An expression and its conversion are called *twins*.

use super::refusal::NoImage;
use crate::logic::calculus::{Calculus, LMMT};
use crate::logic::notation::{NamingOptions, renamed_apart};
use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{Depth, Expr, Form, Name};
use crate::support::limit::deep;

/// The binders around the node that is being converted. A `μ` binds a variable and braces do not, so the original and
/// the result have different de Bruijn indexes.
#[derive(Default)]
struct BindersInScope {
    /// For each binder of the original expression, its depth in the result.
    levels: Vec<Depth>,
    /// The number of binders above this node in the result.
    depth: Depth,
}

impl BindersInScope {
    /// Returns the constructor of a node. A bound variable gets the de Bruijn index that it has in the result.
    fn renumbered_form(&self, expr: &Expr) -> Form {
        match expr.form() {
            Form::Bound(index) => Form::Bound(self.depth - 1 - self.levels[self.levels.len() - 1 - index as usize]),
            form => form,
        }
    }

    /// Rebuilds `expr` as a node of `form`. Each child is mapped under the binders of the old node and of the new one.
    fn remake(
        &mut self,
        expr: &Expr,
        form: Form,
        mut map: impl FnMut(&mut BindersInScope, usize, &Expr) -> Expr,
    ) -> Expr {
        let (outer_level_count, outer_depth) = (self.levels.len(), self.depth);
        let bound_variables = expr.hints();
        self.levels.extend(bound_variables.iter().map(|_| self.depth));
        self.depth += form.binder_count_over(0);
        // A command of λ̄μμ̃ has no type to ascribe, and braces have no variable to annotate.
        let mut note = expr.note().cloned().filter(|_| form != Form::Cut);
        let binds_variable = !form.hints().is_empty();
        note.iter_mut().for_each(|note| note.binder = note.binder.take().filter(|_| binds_variable));
        let result = deep(|| expr.remake(form, note, expr.mark(), |i, child| map(self, i, child)));
        self.levels.truncate(outer_level_count);
        self.depth = outer_depth;
        result
    }
}

/// Converts an expression of λJmse to its twin in λ̄μμ̃.
pub fn to_lmmt(expr: &Expr) -> Expr {
    /// `nearest_mu` is the depth, in the result, of the nearest enclosing `μ`.
    fn map(scope: &mut BindersInScope, expr: &Expr, nearest_mu: Option<Depth>) -> Expr {
        let (form, nearest_mu) = match expr.form() {
            Form::Nil => return nearest_mu.map_or_else(|| free("*"), |nearest_mu| bound(scope.depth - 1 - nearest_mu)),
            Form::Braces => (Form::Mu("*".into()), Some(scope.depth)),
            _ => (scope.renumbered_form(expr), nearest_mu),
        };
        scope.remake(expr, form, |scope, _, child| map(scope, child, nearest_mu))
    }
    map(&mut BindersInScope::default(), expr, None)
}

/// Converts an expression of λ̄μμ̃ to its twin in λJmse. Outside every `μ`, any free co-variable may play the part of
/// `*`.
pub fn from_lmmt(expr: &Expr) -> Result<Expr, NoImage> {
    /// `nearest_mu` is the number of binders above the nearest enclosing `μ` in the original expression. A co-variable
    /// is *stray* if that `μ` does not bind it.
    fn map(
        scope: &mut BindersInScope,
        expr: &Expr,
        nearest_mu: Option<usize>,
        is_coterm: bool,
        has_stray_covariable: &mut bool,
    ) -> Expr {
        let (form, nearest_mu) = match expr.form() {
            Form::Bound(_) | Form::Free(_) if is_coterm => {
                let level = if let Form::Bound(index) = expr.form() {
                    Some(scope.levels.len() - 1 - index as usize)
                } else {
                    None
                };
                *has_stray_covariable |= level != nearest_mu;
                (Form::Nil, nearest_mu)
            }
            Form::Mu(_) => (Form::Braces, Some(scope.levels.len())),
            _ => (scope.renumbered_form(expr), nearest_mu),
        };
        // The co-term is the second child, both of a command `t l` and of `u :: l`.
        scope.remake(expr, form, |scope, i, child| map(scope, child, nearest_mu, i == 1, has_stray_covariable))
    }
    let mut has_stray_covariable = false;
    let twin = map(&mut BindersInScope::default(), expr, None, false, &mut has_stray_covariable);
    if has_stray_covariable {
        Err(NoImage::Outside(first_stray_covariable(&renamed_apart(expr, NamingOptions::default()))))
    } else {
        Ok(twin)
    }
}

/// Whether this is a term of λ̄μμ̃ that is outside the intuitionistic fragment.
pub fn is_outside_intuitionistic_fragment(calculus: &Calculus, expr: &Expr) -> bool {
    calculus.has_forms_of(&LMMT) && matches!(from_lmmt(expr), Err(NoImage::Outside(_)))
}

/// Returns the name of the first co-variable that is not bound by the nearest enclosing `μ`.
fn first_stray_covariable(expr: &Expr) -> Name {
    let mut scope: Vec<Name> = Vec::new();
    // Each entry has a part, the number of binders above it, the number above its nearest `μ`, and whether the part is
    // a co-term.
    let mut pending: Vec<(&Expr, usize, Option<usize>, bool)> = vec![(expr, 0, None, false)];
    while let Some((part, depth, nearest_mu, is_coterm)) = pending.pop() {
        scope.truncate(depth);
        match part.form() {
            Form::Free(a) if is_coterm && nearest_mu.is_some() => return a,
            Form::Bound(index) if is_coterm && nearest_mu != Some(depth - 1 - index as usize) => {
                return scope[depth - 1 - index as usize];
            }
            form => {
                let nearest_mu = if let Form::Mu(_) = form { Some(depth) } else { nearest_mu };
                scope.extend(form.hints());
                pending.extend(
                    part.children().iter().enumerate().rev().map(|(i, child)| (child, scope.len(), nearest_mu, i == 1)),
                );
            }
        }
    }
    "*".into()
}
