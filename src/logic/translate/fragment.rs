//! λJmse as the intuitionistic fragment of λ̄μμ̃ (§3.1): `{c}` is `μ*.c`, and `[]` is `*`.

use super::refusal::NoImage;
use crate::logic::calculus::{Calculus, LMMT};
use crate::logic::notation::{NamingOptions, apart};
use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{Depth, Expr, Form, Name};
use crate::support::limit::deep;

/// The binders in scope, with their depths in the expression that is being built.
#[derive(Default)]
struct BindersInScope {
    /// For each binder of the source, its depth in the result.
    levels: Vec<Depth>,
    depth: Depth,
}

impl BindersInScope {
    fn variable(&self, expr: &Expr) -> Form {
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
        let outer = (self.levels.len(), self.depth);
        self.levels.extend(expr.hints().iter().map(|_| self.depth));
        self.depth += form.scope(0);
        // A command of λ̄μμ̃ has no type to ascribe, and braces have no variable to annotate.
        let mut note = expr.note().cloned().filter(|_| form != Form::Cut);
        note.iter_mut().for_each(|note| note.binder = note.binder.take().filter(|_| !form.hints().is_empty()));
        let result = deep(|| expr.remake(form, note, expr.mark(), |i, child| map(self, i, child)));
        self.levels.truncate(outer.0);
        self.depth = outer.1;
        result
    }
}

/// The twin in λ̄μμ̃ of an expression of λJmse.
pub fn to_lmmt(expr: &Expr) -> Expr {
    /// `star` is the depth of the nearest `μ`.
    fn map(scope: &mut BindersInScope, expr: &Expr, star: Option<Depth>) -> Expr {
        let (form, star) = match expr.form() {
            Form::Nil => return star.map_or_else(|| free("*"), |star| bound(scope.depth - 1 - star)),
            Form::Braces => (Form::Mu("*".into()), Some(scope.depth)),
            _ => (scope.variable(expr), star),
        };
        scope.remake(expr, form, |scope, _, child| map(scope, child, star))
    }
    map(&mut BindersInScope::default(), expr, None)
}

/// The twin in λJmse of an expression of λ̄μμ̃. A command that stands alone may end in any free co-variable, which then
/// plays the part of `*`.
pub fn from_lmmt(expr: &Expr) -> Result<Expr, NoImage> {
    /// `star` is the number of source binders above the nearest `μ`.
    fn map(scope: &mut BindersInScope, expr: &Expr, star: Option<usize>, is_coterm: bool, stray: &mut bool) -> Expr {
        let (form, star) = match expr.form() {
            Form::Bound(_) | Form::Free(_) if is_coterm => {
                let level = if let Form::Bound(index) = expr.form() {
                    Some(scope.levels.len() - 1 - index as usize)
                } else {
                    None
                };
                *stray |= level != star;
                (Form::Nil, star)
            }
            Form::Mu(_) => (Form::Braces, Some(scope.levels.len())),
            _ => (scope.variable(expr), star),
        };
        scope.remake(expr, form, |scope, i, child| map(scope, child, star, i == 1, stray))
    }
    let mut stray = false;
    let twin = map(&mut BindersInScope::default(), expr, None, false, &mut stray);
    if stray { Err(NoImage::Outside(first_stray(&apart(expr, NamingOptions::default())))) } else { Ok(twin) }
}

/// Whether this is a term of λ̄μμ̃ that is outside the intuitionistic fragment.
pub fn is_outside(calculus: &Calculus, expr: &Expr) -> bool {
    calculus.has_forms_of(&LMMT) && matches!(from_lmmt(expr), Err(NoImage::Outside(_)))
}

/// The name of the first co-variable that is used under a `μ` other than its own.
fn first_stray(expr: &Expr) -> Name {
    let mut scope: Vec<Name> = Vec::new();
    let mut pending: Vec<(&Expr, usize, Option<usize>, bool)> = vec![(expr, 0, None, false)];
    while let Some((part, depth, star, is_coterm)) = pending.pop() {
        scope.truncate(depth);
        match part.form() {
            Form::Free(a) if is_coterm && star.is_some() => return a,
            Form::Bound(index) if is_coterm && star != Some(depth - 1 - index as usize) => {
                return scope[depth - 1 - index as usize];
            }
            form => {
                let star = if let Form::Mu(_) = form { Some(depth) } else { star };
                scope.extend(form.hints());
                pending.extend(
                    part.children().iter().enumerate().rev().map(|(i, child)| (child, scope.len(), star, i == 1)),
                );
            }
        }
    }
    "*".into()
}
