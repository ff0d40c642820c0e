//! This file decides where a derivation needs the rule `Conv`, which replaces a type by a β-equal one (§5.2 of the
//! paper).
//!
//! The checker keeps every type in normal form. In the paper's rules, however, eliminating `∀X.A` gives the instance
//! `[B/X]A` unreduced, and only the type of a term may be converted. So this file passes the unreduced instance from
//! rule to rule for as long as the rules accept it, and puts a `Conv` at the term where another type is needed.

use super::derivation::{Derivation, InferenceId};
use crate::logic::syntax::{Expr, Form};
use crate::support::limit::with_stack_guard;

pub const CONV: &str = "Conv";
/// The rule that converts a co-term's type on the left of `⊢`. The paper does not have it.
pub const LCONV: &str = "LConv";

struct ConversionPlacer<'a> {
    derivation: &'a mut Derivation,
    /// The unreduced type of each variable in scope, outermost first. A variable whose type is normal has `None`.
    scope: Vec<Option<Expr>>,
}

/// Adds the conversions that a derivation needs. Each inference `id` must have an unused inference `id - 1` just below
/// it, which can become its conversion. `is_ascribed` says that the user has given the type of the whole expression.
pub fn place_conversions(derivation: &mut Derivation, is_ascribed: bool) {
    // Position 0 is the root of the expression.
    let Some(root) = derivation.at(0) else { return };
    let form = derivation[root].expr.form();
    let mut placer = ConversionPlacer { derivation, scope: Vec::new() };
    if form == Form::Cut || form.is_coterm() {
        // `Conv` applies only to a term, and no term encloses a command at the root. So if the user has given that
        // command's type, the command itself must end with that type in normal form.
        let must_end_normal = is_ascribed && form == Form::Cut;
        placer.place_in_command_or_coterm(root, None, must_end_normal);
    } else {
        placer.place_in_term(root, None);
    }
}

/// Returns `ty` if it differs from its normal form `normal`, and otherwise `None`.
fn unless_normal(ty: Option<Expr>, normal: &Option<Expr>) -> Option<Expr> {
    ty.filter(|ty| Some(ty) != normal.as_ref())
}

impl ConversionPlacer<'_> {
    /// Computes `[B/X]A`, where `forall` is `∀X.A` and `B` is the type argument of the inference `id`.
    fn instance(&self, id: InferenceId, forall: Option<&Expr>) -> Option<Expr> {
        Some(forall?.as_binder(Form::Forall)?.instantiate(self.derivation[id].argument.as_ref()?))
    }

    /// Calls `body` with one more variable in scope, whose unreduced type is `ty`.
    fn with_variable<T>(&mut self, ty: Option<Expr>, body: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.push(ty);
        let result = body(self);
        self.scope.pop();
        result
    }

    /// Places the conversions in a term. `needed` is the unreduced type that the enclosing rule needs, or `None` if it
    /// needs the normal type.
    fn place_in_term(&mut self, id: InferenceId, needed: Option<Expr>) {
        let premises = self.derivation.premises(id);
        let place_in_premises =
            |this: &mut Self| premises.iter().for_each(|premise| this.place_in_term(*premise, None));
        // `given` is the unreduced type that the term's own rule gives it, if there is one.
        let given = with_stack_guard(|| match (self.derivation[id].expr.form(), premises.first()) {
            (Form::Bound(index), _) => self.scope[self.scope.len() - 1 - index as usize].clone(),
            // The term `{c}` has the type on the right of the command `c`.
            (Form::Braces, Some(&command)) => self.place_in_command_or_coterm(command, None, false),
            (Form::TypeApp, Some(&function)) => {
                place_in_premises(self);
                self.instance(id, self.derivation[function].right_type.as_ref())
            }
            (form, _) => {
                let binds_variable = !form.binder_names().is_empty();
                if binds_variable {
                    self.with_variable(None, place_in_premises)
                } else {
                    place_in_premises(self)
                }
                None
            }
        });
        let inferences = &mut self.derivation.inferences;
        let [given, needed] = [given, needed].map(|ty| unless_normal(ty, &inferences[id].right_type));
        if given != needed {
            // The unused inference below this one becomes the conversion from `given` to `needed`.
            inferences[id - 1].rule = Some(CONV);
            inferences[id - 1].unreduced.right_type = needed;
        }
        inferences[id].unreduced.right_type = given;
    }

    /// Places the conversions in a command or a co-term. `left_type` is the co-term's unreduced type on the left of
    /// `⊢`, or `None` if that type is normal. Returns the type on the right of `⊢` if that type is unreduced. If
    /// `must_end_normal` is true, an `LConv` at the final `[]` makes the right type normal.
    fn place_in_command_or_coterm(
        &mut self,
        id: InferenceId,
        left_type: Option<Expr>,
        must_end_normal: bool,
    ) -> Option<Expr> {
        let premises = self.derivation.premises(id);
        let form = self.derivation[id].expr.form();
        let mut left_type = unless_normal(left_type, &self.derivation[id].left_type);
        // An unreduced left type must be converted if the rule cannot use it: `u :: l` needs an arrow, and `B :: l`
        // needs a `∀`. `[]` passes its left type on to the right, so it needs a normal one if `must_end_normal`.
        let left_type_to_convert = left_type.take_if(|left_type| match form {
            Form::Cons => left_type.form() != Form::Arrow,
            Form::TypeCons => left_type.as_binder(Form::Forall).is_none(),
            _ => form == Form::Nil && must_end_normal,
        });
        self.derivation.inferences[id].unreduced.left_type = left_type.clone();
        let place_in_premise = |this: &mut Self, premise_index: usize, left_type: Option<Expr>| {
            with_stack_guard(|| {
                this.place_in_command_or_coterm(*premises.get(premise_index)?, left_type, must_end_normal)
            })
        };
        let right_type = match form {
            Form::Nil => left_type,
            // In `(x) c`, the variable `x` gets the unreduced left type.
            Form::Selection(_) => {
                self.derivation.inferences[id].unreduced.binds = left_type.clone();
                self.with_variable(left_type, |this| place_in_premise(this, 0, None))
            }
            Form::TypeCons => {
                let instance = self.instance(id, self.derivation[id].shown_left_type());
                place_in_premise(self, 0, instance)
            }
            // In `t l` and `u :: l`, the first premise is a term and the second is a co-term.
            _ => {
                let sides = left_type.as_ref().and_then(|left_type| left_type.as_pair(Form::Arrow));
                if let Some(&term) = premises.first() {
                    self.place_in_term(term, sides.map(|(a, _)| a.clone()));
                }
                place_in_premise(self, 1, sides.map(|(_, b)| b.clone()))
            }
        };
        let inferences = &mut self.derivation.inferences;
        inferences[id].unreduced.right_type = right_type.clone();
        if left_type_to_convert.is_some() {
            inferences[id - 1].rule = Some(LCONV);
            inferences[id - 1].unreduced.left_type = left_type_to_convert;
            inferences[id - 1].unreduced.right_type = right_type.clone();
        }
        right_type
    }
}
