//! Applies the typing rules of a calculus backwards, from the conclusion to the premises.
//!
//! A *goal* is a `?` in a term, which is yet to be filled. Each typing rule types one *form*, that is, one syntactic
//! constructor. An *instance* of the rule is that form with a new goal for each premise: the rule for `→` on the right
//! has the instance `λx. ?`.

use super::goal::{Goal, new_goal};
use crate::logic::calculus::Calculus;
use crate::logic::signature::Production;
use crate::logic::syntax::{Expr, Form, Sort};
use crate::logic::theory::TypingRule;

/// A rule has an instance for each choice of its variables and types. At most this many instances are tried.
const MOST_INSTANCES: usize = 400;

/// A typing rule, with the form that it types.
#[derive(Clone, Copy)]
pub(super) struct InferenceRule {
    pub rule: &'static TypingRule,
    /// The grammar's entry for the form, or `None` in the rule for a variable.
    pub production: Option<&'static Production>,
    /// The sort of the expression in the rule's conclusion.
    pub sort: Sort,
}

/// Lists the typing rules of a calculus: first the rules for variables, and then the rest in the grammar's order.
pub(super) fn inference_rules(calculus: &Calculus) -> impl Iterator<Item = InferenceRule> {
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
    inference_rules(calculus).filter_map(|inference| inference.rule.name).collect()
}

/// Makes a new goal of this sort. If the sort has only one form and that form's rule has no name, the user cannot ask
/// for the rule, so that form is put in at once. For example, the `x. v` of the calculus λJ starts as `x. ?`.
pub(super) fn new_goal_of_sort(calculus: &Calculus, sort: Sort) -> Expr {
    let mut rules_of_sort = inference_rules(calculus).filter(|inference| inference.sort == sort);
    match (rules_of_sort.next(), rules_of_sort.next()) {
        (Some(InferenceRule { rule, production: Some(only), .. }), None) if rule.name.is_none() => {
            Expr::from_child_fn(only.form, |_| new_goal())
        }
        _ => new_goal(),
    }
}

impl InferenceRule {
    /// Whether the rule introduces a connective or a quantifier, on the right or on the left. A cut, an axiom or an
    /// elimination does not.
    pub fn is_logical(self) -> bool {
        let Some(production) = self.production else { return false };
        let conclusion = &self.rule.conclusion;
        // The `A` of `Γ | l : A ⊢ B` is principal for a co-term. Any other conclusion has no `left`.
        let principal_formula = conclusion.left.as_ref().or(conclusion.right.as_ref());
        // A rule that introduces a connective concludes a compound such as `A → B`, and any other rule a bare `A`.
        let has_connective = principal_formula.is_some_and(|ty| !ty.is_variable());
        // The rules for `ΛX. t` and `A :: l` introduce `∀`, on the right and on the left.
        has_connective || matches!(production.form, Form::TypeLam(_) | Form::TypeCons)
    }

    /// Lists the instances of this rule at a goal. `types` are the candidates for instantiating a quantifier.
    pub fn instances(self, calculus: &Calculus, goal: &Goal, types: &[Expr]) -> Vec<Expr> {
        let variables = |sort: Sort| Vec::from_iter(goal.variables(sort).map(|hypothesis| hypothesis.variable()));
        let Some(production) = self.production else { return variables(self.sort) };
        let mut instances = vec![Expr::from_child_fn(production.form, |_| new_goal())];
        // Each pass fills one child, by combining every instance so far with every choice for that child.
        for (child_index, part) in production.structure.parts.iter().enumerate() {
            let choices = match part.sort {
                Sort::Type => types.to_vec(),
                sort if part.must_be_variable => variables(sort),
                sort => vec![new_goal_of_sort(calculus, sort)],
            };
            let with_each =
                |instance: &Expr| Vec::from_iter(choices.iter().map(|choice| instance.with_child(child_index, choice)));
            instances = instances.iter().flat_map(with_each).take(MOST_INSTANCES).collect();
        }
        instances
    }

    /// Whether the rule makes an expression of the goal's sort. A right rule makes a term, but also suits a goal for a
    /// command, because a cut with an axiom turns the term `t` into the command `t []`.
    pub fn suits_sort_of(self, goal: &Goal) -> bool {
        if self.sort == goal.sort {
            return true;
        }
        let is_right_rule = self.is_logical() && self.sort == Sort::Term;
        is_right_rule && goal.sort == Sort::Command
    }

    /// Whether an instance names a variable, as the axiom `x` and λμ's `[a] t` do.
    pub fn takes_hypothesis(self) -> bool {
        self.production.is_none_or(|production| production.structure.parts.iter().any(|part| part.must_be_variable))
    }

    /// Whether an instance contains a type, as the instantiation of a quantifier does.
    pub fn takes_type(self) -> bool {
        self.production.is_some_and(|production| production.structure.parts.iter().any(|part| part.sort == Sort::Type))
    }
}
