//! This file decides where a derivation converts a type (§5.2).
//!
//! The checker keeps every type normal. The paper's rules leave `[B/X]A` as it is, and convert only the type of a term.
//! So an instance is carried on unreduced for as long as the rules can take it, and `Conv` converts it at a term.

use super::derivation::{Derivation, InferenceId};
use crate::logic::syntax::{Expr, Form};
use crate::support::limit::deep;

pub const CONV: &str = "Conv";
/// The rule that converts the type that a co-term takes. It is our addition to the paper's rules.
pub const LCONV: &str = "LConv";

struct ConversionPlacer<'a> {
    derivation: &'a mut Derivation,
    /// The unreduced type of each variable in scope, outermost first. A variable whose type is normal has `None`.
    scope: Vec<Option<Expr>>,
}

/// Marks the conversions that a derivation needs. Each inference must have a place for a conversion just below it.
/// `is_ascribed` says that the root's type was given.
pub fn place_conversions(derivation: &mut Derivation, is_ascribed: bool) {
    let Some(root) = derivation.at(0) else { return };
    let form = derivation[root].expr.form();
    let mut placer = ConversionPlacer { derivation, scope: Vec::new() };
    if form == Form::Cut || form.is_coterm() {
        // No term lies below a command that stands alone, so nothing could convert its type to the one that was given.
        placer.onward(root, None, is_ascribed && form == Form::Cut);
    } else {
        placer.term(root, None);
    }
}

/// Keeps a type only if it differs from its normal form.
fn unless_normal(ty: Option<Expr>, normal: &Option<Expr>) -> Option<Expr> {
    ty.filter(|ty| Some(ty) != normal.as_ref())
}

impl ConversionPlacer<'_> {
    /// `[B/X]A`, where `forall` is `∀X.A` and the inference passes `B`.
    fn instance(&self, id: InferenceId, forall: Option<&Expr>) -> Option<Expr> {
        Some(forall?.as_binder(Form::Forall)?.instantiate(self.derivation[id].argument.as_ref()?))
    }

    fn under<T>(&mut self, ty: Option<Expr>, body: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.push(ty);
        let result = body(self);
        self.scope.pop();
        result
    }

    /// Places the conversions in a term whose place asks for the type `wanted`, or else for the normal type.
    fn term(&mut self, id: InferenceId, wanted: Option<Expr>) {
        let premises = self.derivation.premises(id);
        let terms = |this: &mut Self| premises.iter().for_each(|premise| this.term(*premise, None));
        let given = deep(|| match (self.derivation[id].expr.form(), premises.first()) {
            (Form::Bound(index), _) => self.scope[self.scope.len() - 1 - index as usize].clone(),
            (Form::Braces, Some(&command)) => self.onward(command, None, false),
            (Form::TypeApp, Some(&function)) => {
                terms(self);
                self.instance(id, self.derivation[function].output.as_ref())
            }
            (form, _) => {
                if !form.hints().is_empty() {
                    self.under(None, terms)
                } else {
                    terms(self)
                }
                None
            }
        });
        let inferences = &mut self.derivation.inferences;
        let [given, wanted] = [given, wanted].map(|ty| unless_normal(ty, &inferences[id].output));
        if given != wanted {
            inferences[id - 1].rule = Some(CONV);
            inferences[id - 1].unreduced.output = wanted;
        }
        inferences[id].unreduced.output = given;
    }

    /// Places the conversions in a command, or in a co-term that takes `input` or else the normal type. Returns the
    /// type on the right if that is not normal, which `must_end_normal` rules out.
    fn onward(&mut self, id: InferenceId, input: Option<Expr>, must_end_normal: bool) -> Option<Expr> {
        let premises = self.derivation.premises(id);
        let form = self.derivation[id].expr.form();
        let mut input = unless_normal(input, &self.derivation[id].input);
        let converted = input.take_if(|input| match form {
            Form::Cons => input.form() != Form::Arrow,
            Form::TypeCons => input.as_binder(Form::Forall).is_none(),
            _ => form == Form::Nil && must_end_normal,
        });
        self.derivation.inferences[id].unreduced.input = input.clone();
        let rest = |this: &mut Self, place: usize, input: Option<Expr>| {
            deep(|| this.onward(*premises.get(place)?, input, must_end_normal))
        };
        let output = match form {
            Form::Nil => input,
            Form::Sel(_) => {
                self.derivation.inferences[id].unreduced.binds = input.clone();
                self.under(input, |this| rest(this, 0, None))
            }
            Form::TypeCons => {
                let instance = self.instance(id, self.derivation[id].shown_input());
                rest(self, 0, instance)
            }
            _ => {
                let sides = input.as_ref().and_then(|input| input.as_pair(Form::Arrow));
                premises.iter().take(1).for_each(|term| self.term(*term, sides.map(|(a, _)| a.clone())));
                rest(self, 1, sides.map(|(_, b)| b.clone()))
            }
        };
        let inferences = &mut self.derivation.inferences;
        inferences[id].unreduced.output = output.clone();
        if converted.is_some() {
            inferences[id - 1].rule = Some(LCONV);
            inferences[id - 1].unreduced.input = converted;
            inferences[id - 1].unreduced.output = output.clone();
        }
        output
    }
}
