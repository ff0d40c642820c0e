//! Showing a type by the name of its type operator. If a file defines `type List A = …`, the type checker expands
//! `List Nat` to its normal form. This module recognises that normal form, so that it can be shown as `List Nat` again.

use crate::logic::calculus::Calculus;
use crate::logic::rewrite::{Outcome, Reduction, Strategy};
use crate::logic::syntax::{Depth, Expr, Form, Index, Name};

/// A `type` whose normal form takes more steps or has more nodes than these limits is shown expanded.
const MOST_STEPS: u64 = 200;
pub const LARGEST_SEARCHED_TYPE: usize = 2000;

/// A `type` with parameters.
#[derive(Clone, Debug)]
pub struct TypeOperator {
    name: Name,
    parameters: usize,
    /// The normal form of the operator's value, under one binder for each parameter.
    body: Expr,
}

/// Normalises the value of a `type`, as the type checker does. Returns `None` if that passes the limits above.
pub fn normal_type(calculus: &Calculus, value: &Expr) -> Option<Expr> {
    let reduction = Reduction::new(calculus.rules(), value.clone(), Strategy::Outermost, MOST_STEPS);
    let mut reduction = reduction.within(LARGEST_SEARCHED_TYPE);
    (reduction.finish() == Outcome::Normal).then(|| reduction.term())
}

impl TypeOperator {
    /// Returns `None` for a type without parameters. It also does so for an operator such as `Arrow A B = A -> B`,
    /// which only renames a connective. Otherwise every implication would be shown as an `Arrow`.
    pub fn new(name: Name, normal_value: &Expr) -> Option<TypeOperator> {
        let mut body = normal_value;
        let mut parameters = 0;
        while let Some(inner) = body.as_binder(Form::OpLam) {
            body = inner;
            parameters += 1;
        }
        (parameters > 0 && body.size() > parameters + 1).then(|| TypeOperator { name, parameters, body: body.clone() })
    }

    pub fn size(&self) -> usize {
        self.body.size()
    }

    /// Matches `ty` against the operator's body. On success, returns the operator's name applied to the arguments that
    /// were found. `shown` converts each argument for display.
    pub fn applied_to_make(&self, ty: &Expr, shown: impl Fn(&Expr) -> Expr) -> Option<Expr> {
        let mut arguments: Vec<Option<Expr>> = vec![None; self.parameters];
        let mut pending: Vec<(&Expr, &Expr, Depth)> = vec![(&self.body, ty, 0)];
        while let Some((pattern, part, depth)) = pending.pop() {
            match pattern.form() {
                Form::Bound(index) if index >= depth => {
                    let argument = outside_binders(part, depth)?;
                    let known = arguments.get_mut((index - depth) as usize)?.get_or_insert_with(|| argument.clone());
                    if *known != argument {
                        return None;
                    }
                }
                form if form.matches(part.form()) && pattern.domain() == part.domain() => {
                    let pairs = pattern.scoped_children().zip(part.children());
                    pending.extend(pairs.map(|((pattern, binders), part)| (pattern, part, depth + binders)));
                }
                _ => return None,
            }
        }
        let name = Expr::new(Form::Defined(self.name), []);
        let apply =
            |operator: Expr, argument: Option<Expr>| Some(Expr::new(Form::OpApp, [operator, shown(&argument?)]));
        arguments.into_iter().rev().try_fold(name, apply)
    }
}

/// The part moved outside this many binders, or `None` if it mentions one of their variables.
fn outside_binders(part: &Expr, binders: Index) -> Option<Expr> {
    (0..binders).try_fold(part.clone(), |part, _| (!part.mentions(0)).then(|| part.unshift()))
}
