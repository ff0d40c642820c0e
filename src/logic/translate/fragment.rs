//! This file converts between λJmse and the intuitionistic fragment of λ̄μμ̃ (§3.1 of the paper).
//!
//! In that fragment, each co-variable is bound by the nearest `μ`, so one name `*` is enough for all of them. The term
//! `{c}` of λJmse is then `μ*.c`, and the co-term `[]` is `*`. An expression and its conversion are called *twins*.

use super::error::TranslationError;
use crate::logic::calculus::{Calculus, LMMT};
use crate::logic::notation::{NamingOptions, renamed_apart};
use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{Depth, Expr, Form, Name};
use crate::support::limit::with_stack_guard;

/// The binders around the node that is being converted. A `μ` binds a variable and braces do not, so the original and
/// the result have different de Bruijn indexes.
#[derive(Default)]
struct BindersInScope {
    /// For each binder of the original expression, the name of its variable and its depth in the result.
    binders: Vec<(Name, Depth)>,
    /// The number of binders above this node in the result.
    depth: Depth,
}

impl BindersInScope {
    /// Returns the constructor of a node. A bound variable gets the de Bruijn index that it has in the result.
    fn renumbered_form(&self, expr: &Expr) -> Form {
        match expr.form() {
            Form::Bound(index) => {
                let (_, binder_depth) = self.binders[self.binders.len() - 1 - index as usize];
                Form::Bound(self.depth - 1 - binder_depth)
            }
            form => form,
        }
    }

    /// Rebuilds `expr` as a node of `form`. Each child is mapped under the binders of the old node and of the new one.
    fn rebuild(
        &mut self,
        expr: &Expr,
        form: Form,
        mut map: impl FnMut(&mut BindersInScope, usize, &Expr) -> Expr,
    ) -> Expr {
        let outer_binder_count = self.binders.len();
        let outer_depth = self.depth;
        self.binders.extend(expr.binder_names().iter().map(|name| (*name, outer_depth)));
        self.depth += form.binder_count_over(0);
        // A command of λ̄μμ̃ has no type to ascribe, and braces have no variable to annotate.
        let mut annotations = expr.annotations().cloned().filter(|_| form != Form::Cut);
        let binds_variable = !form.binder_names().is_empty();
        if !binds_variable && let Some(annotations) = &mut annotations {
            annotations.binder = None;
        }
        let result =
            with_stack_guard(|| expr.rebuilt(form, annotations, expr.provenance(), |i, child| map(self, i, child)));
        self.binders.truncate(outer_binder_count);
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
        scope.rebuild(expr, form, |scope, _, child| map(scope, child, nearest_mu))
    }
    map(&mut BindersInScope::default(), expr, None)
}

/// Converts an expression of λ̄μμ̃ to its twin in λJmse. Outside every `μ`, any free co-variable may play the part of
/// `*`.
pub fn from_lmmt(expr: &Expr) -> Result<Expr, TranslationError> {
    match twin_and_stray_covariable(expr) {
        (twin, None) => Ok(twin),
        // The message must call the co-variable by the name that it is printed with.
        (_, Some(stray)) => {
            let (_, printed) = twin_and_stray_covariable(&renamed_apart(expr, NamingOptions::default()));
            Err(TranslationError::NotIntuitionistic(printed.unwrap_or(stray)))
        }
    }
}

/// Converts an expression of λ̄μμ̃ to λJmse, and finds the first co-variable that the nearest `μ` does not bind.
fn twin_and_stray_covariable(expr: &Expr) -> (Expr, Option<Name>) {
    /// `nearest_mu` is the number of binders above the nearest enclosing `μ` in the original expression.
    fn map(
        scope: &mut BindersInScope,
        expr: &Expr,
        nearest_mu: Option<usize>,
        is_coterm: bool,
        stray: &mut Option<Name>,
    ) -> Expr {
        let (form, nearest_mu) = match expr.form() {
            Form::Free(name) if is_coterm => {
                if stray.is_none() && nearest_mu.is_some() {
                    *stray = Some(name);
                }
                (Form::Nil, nearest_mu)
            }
            Form::Bound(index) if is_coterm => {
                let level = scope.binders.len() - 1 - index as usize;
                let (name, _) = scope.binders[level];
                if stray.is_none() && nearest_mu != Some(level) {
                    *stray = Some(name);
                }
                (Form::Nil, nearest_mu)
            }
            Form::Mu(_) => (Form::Braces, Some(scope.binders.len())),
            _ => (scope.renumbered_form(expr), nearest_mu),
        };
        // The co-term is the second child, both of a command `t l` and of `u :: l`.
        scope.rebuild(expr, form, |scope, i, child| map(scope, child, nearest_mu, i == 1, stray))
    }
    let mut stray = None;
    let twin = map(&mut BindersInScope::default(), expr, None, false, &mut stray);
    (twin, stray)
}

/// Whether `expr` is a term of λ̄μμ̃ that is outside the intuitionistic fragment.
pub fn is_outside_intuitionistic_fragment(calculus: &Calculus, expr: &Expr) -> bool {
    calculus.has_forms_of(&LMMT) && matches!(from_lmmt(expr), Err(TranslationError::NotIntuitionistic(_)))
}
