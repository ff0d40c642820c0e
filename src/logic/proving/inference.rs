//! The typing rules of a calculus as inferences, which are read from the conclusion to the premises.

use super::goal::{Goal, hole};
use crate::logic::calculus::Calculus;
use crate::logic::signature::Production;
use crate::logic::syntax::{Expr, Form, Sort};
use crate::logic::theory::TypingRule;

/// At most this many combinations of the choices for a form's parts are tried.
const MOST_INSTANCES: usize = 400;

/// A typing rule, with the form that it types. The rule for a variable has no form.
#[derive(Clone, Copy)]
pub(super) struct InferenceRule {
    pub rule: &'static TypingRule,
    pub production: Option<&'static Production>,
    pub sort: Sort,
}

/// The rules of a calculus: the axioms first, and then the other rules in the order of their forms.
pub(super) fn inferences(calculus: &Calculus) -> impl Iterator<Item = InferenceRule> {
    let typing = calculus.typing();
    let axiom = |sort: Sort| Some(InferenceRule { rule: typing.of_variable(sort)?, production: None, sort });
    let of_form = |production: &'static Production| {
        Some(InferenceRule {
            rule: typing.of_form(production.form)?,
            production: Some(production),
            sort: production.sort(),
        })
    };
    [Sort::Term, Sort::CoTerm]
        .into_iter()
        .filter_map(axiom)
        .chain(calculus.signature().productions().filter_map(of_form))
}

pub fn rule_names(calculus: &Calculus) -> Vec<&'static str> {
    inferences(calculus).filter_map(|inference| inference.rule.name).collect()
}

/// A new goal of this sort. The `x. v` of λJ has no named rule, so no move could build it, and it is put in at once
/// with a goal for its body.
pub(super) fn goal_of(calculus: &Calculus, sort: Sort) -> Expr {
    let mut of_sort = inferences(calculus).filter(|inference| inference.sort == sort);
    match (of_sort.next(), of_sort.next()) {
        (Some(InferenceRule { rule, production: Some(only), .. }), None) if rule.name.is_none() => {
            Expr::built(only.form, |_| hole())
        }
        _ => hole(),
    }
}

impl InferenceRule {
    /// Whether the rule's conclusion singles out a formula with a connective, as an introduction or a left rule does.
    pub fn is_logical(self) -> bool {
        let Some(production) = self.production else { return false };
        let conclusion = &self.rule.conclusion;
        let active = conclusion.left.as_ref().or(conclusion.right.as_ref());
        active.is_some_and(|ty| !ty.is_variable()) || matches!(production.form, Form::TypeLam(_) | Form::TypeCons)
    }

    /// Each way to conclude a goal by this rule, with a new goal for each premise. `types` may be given to a quantifier.
    pub fn instances(self, calculus: &Calculus, goal: &Goal, types: &[Expr]) -> Vec<Expr> {
        let variables = |sort: Sort| Vec::from_iter(goal.variables(sort).map(|hypothesis| hypothesis.variable()));
        let Some(production) = self.production else { return variables(self.sort) };
        let mut instances = vec![Expr::built(production.form, |_| hole())];
        for (child, part) in production.structure.parts.iter().enumerate() {
            let choices = match part.sort {
                Sort::Type => types.to_vec(),
                sort if part.is_variable => variables(sort),
                sort => vec![goal_of(calculus, sort)],
            };
            let with_each =
                |instance: &Expr| Vec::from_iter(choices.iter().map(|choice| instance.with_child(child, choice)));
            instances = instances.iter().flat_map(with_each).take(MOST_INSTANCES).collect();
        }
        instances
    }

    /// Whether the rule concludes the sort that a goal asks for. A right rule suits a command too, which an axiom then
    /// closes.
    pub fn suits(self, goal: &Goal) -> bool {
        self.sort == goal.sort || self.is_logical() && self.sort == Sort::Term && goal.sort == Sort::Command
    }

    pub fn takes_hypothesis(self) -> bool {
        self.production.is_none_or(|production| production.structure.parts.iter().any(|part| part.is_variable))
    }

    pub fn takes_type(self) -> bool {
        self.production.is_some_and(|production| production.structure.parts.iter().any(|part| part.sort == Sort::Type))
    }
}
