//! Showing a type by the name of its type operator. If a file defines `type List A = …`, the type checker expands
//! `List Nat` to its normal form. This module recognises that normal form, so that it can be shown as `List Nat` again.

use crate::logic::calculus::Calculus;
use crate::logic::rewrite::{Outcome, Reduction, Strategy};
use crate::logic::syntax::{DeBruijnIndex, Depth, Expr, Form, Name};

/// A `type` whose normal form takes more steps than this is shown expanded.
const MOST_STEPS: u64 = 200;
/// A type with more nodes than this is shown expanded.
pub const LARGEST_SEARCHED_TYPE: usize = 2000;

/// A `type` with parameters.
#[derive(Clone, Debug)]
pub struct TypeOperator {
    name: Name,
    parameter_count: usize,
    /// The normal form of the operator's value, under one binder for each parameter.
    body: Expr,
}

/// Normalises the value of a `type`, as the type checker does. Returns `None` if normalising exceeds the limits above.
pub fn normal_type(calculus: &Calculus, value: &Expr) -> Option<Expr> {
    let reduction = Reduction::new(calculus.rules(), value.clone(), Strategy::Outermost, MOST_STEPS);
    let mut reduction = reduction.within(LARGEST_SEARCHED_TYPE);
    (reduction.finish() == Outcome::Normal).then(|| reduction.term())
}

impl TypeOperator {
    /// Returns `None` for a type without parameters, and for an operator such as `Arrow A B = A -> B`, which only
    /// renames a connective. Otherwise every implication would be shown as an `Arrow`.
    pub fn new(name: Name, normal_value: &Expr) -> Option<TypeOperator> {
        let mut body = normal_value;
        let mut parameter_count = 0;
        while let Some(inner) = body.as_binder(Form::TypeOperatorLam) {
            body = inner;
            parameter_count += 1;
        }
        // The body `A -> B` has one node for the connective, and one for each parameter.
        let size_of_lone_connective = 1 + parameter_count;
        if parameter_count == 0 || body.size() <= size_of_lone_connective {
            return None;
        }
        Some(TypeOperator { name, parameter_count, body: body.clone() })
    }

    pub fn size(&self) -> usize {
        self.body.size()
    }

    /// Matches `ty` against the operator's body. On success, returns the operator's name applied to the arguments that
    /// were found. `abbreviate_argument` converts each argument for display.
    pub fn abbreviate(&self, ty: &Expr, abbreviate_argument: impl Fn(&Expr) -> Expr) -> Option<Expr> {
        let mut arguments: Vec<Option<Expr>> = vec![None; self.parameter_count];
        let mut pending: Vec<(&Expr, &Expr, Depth)> = vec![(&self.body, ty, 0)];
        while let Some((pattern, part, depth)) = pending.pop() {
            match pattern.form() {
                // This variable is a parameter. All its occurrences must match the same argument.
                Form::Bound(index) if index >= depth => {
                    let argument = outside_binders(part, depth)?;
                    let known = arguments.get_mut((index - depth) as usize)?.get_or_insert_with(|| argument.clone());
                    if *known != argument {
                        return None;
                    }
                }
                // Any other node must match exactly. The domain of a binder is the kind of its type variable.
                form if form.eq_ignoring_names(part.form()) && pattern.explicit_domain() == part.explicit_domain() => {
                    let pairs = pattern.scoped_children().zip(part.children());
                    pending.extend(pairs.map(|((pattern, binder_count), part)| (pattern, part, depth + binder_count)));
                }
                _ => return None,
            }
        }
        let name = Expr::new(Form::DefinitionName(self.name), []);
        let apply = |operator: Expr, argument: Option<Expr>| {
            Some(Expr::new(Form::TypeOperatorApp, [operator, abbreviate_argument(&argument?)]))
        };
        // `arguments` is in the order of de Bruijn indices, so the last parameter comes first.
        arguments.into_iter().rev().try_fold(name, apply)
    }
}

/// Moves a part out from under this many binders. Returns `None` if the part uses a variable of those binders.
fn outside_binders(part: &Expr, binder_count: DeBruijnIndex) -> Option<Expr> {
    (0..binder_count).try_fold(part.clone(), |part, _| (!part.has_loose_index(0)).then(|| part.unshift()))
}
