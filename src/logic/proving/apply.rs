//! The command `apply RULE [ARGUMENT]`, which fills a goal by one typing rule.
//!
//! A *goal* is a `?` in an unfinished proof term. The rule replaces it by an *instance*, which has a new goal for each
//! premise. For example, `apply RIntro` turns a goal for `A → B` into `λx. ?`.

use super::goal::{Goal, PartialProof, new_goal};
use super::inference::{InferenceRule, inference_rules, rule_names};
use super::spine::{SpineBuilder, bridges};
use super::tactic_error::TacticError;
use crate::logic::syntax::{Expr, Form, Name, Sort};

/// What may follow the name of a rule.
#[derive(Clone, Debug)]
pub enum RuleArgument {
    /// The hypothesis that an axiom uses, or the name of the variable that a rule binds.
    Name(Name),
    /// The formula of a cut or an elimination, or the type that instantiates a quantifier.
    Formula(Expr),
}

impl PartialProof {
    /// Finds the rule with this name that suits the goal's sort. Also returns the name as the calculus spells it.
    fn inference_named(&self, name: &str, goal: &Goal) -> Result<(InferenceRule, &'static str), TacticError> {
        let is_named = |spelling: &str| {
            [spelling, &crate::support::source::text::ascii(spelling)]
                .iter()
                .any(|spelling| spelling.eq_ignore_ascii_case(name))
        };
        let named =
            |inference: InferenceRule| Some((inference, inference.rule.name.filter(|spelling| is_named(spelling))?));
        let unknown = || TacticError::NoRule { typed: name.to_owned(), rules: rule_names(self.calculus) };
        let all: Vec<(InferenceRule, &str)> = inference_rules(self.calculus).filter_map(named).collect();
        let (first_match, rule) = *all.first().ok_or_else(unknown)?;
        all.into_iter().find(|(inference, _)| inference.suits_sort_of(goal)).ok_or_else(|| {
            // A *bridge* is a rule that only changes the sort, as `{c}` makes a term from the command `c`. The error
            // suggests a bridge that leads from the rule's sort to the goal's.
            let bridge =
                bridges(self.calculus).find(|(bridge, from)| bridge.sort == goal.sort && *from == first_match.sort);
            let bridge = bridge.and_then(|(bridge, _)| bridge.rule.name);
            TacticError::OtherSort { rule, concludes: first_match.sort, goal: goal.sort, bridge }
        })
    }

    /// Whether this rule's argument is a formula. Otherwise the argument is a name.
    pub fn takes_formula(&self, goal: &Goal, rule: &str) -> Result<bool, TacticError> {
        let (inference, _) = self.inference_named(rule, goal)?;
        // The principal premise has the formula that is cut or eliminated, such as `t : A -> B` in the rule for `t u`.
        let is_cut_or_elimination = inference.rule.principal_premise().is_some();
        Ok(inference.takes_type() || is_cut_or_elimination && !inference.takes_hypothesis())
    }

    /// Replaces each type variable of a formula that is in scope at the goal by its *stand-in*, the free name (such as
    /// `#0`) that represents the variable until the goal is filled.
    pub(super) fn with_type_stand_ins(goal: &Goal, formula: &Expr) -> Expr {
        formula.rewrite(|part, _| {
            let Form::Free(name) = part.form() else { return None };
            goal.variables(Sort::Type).find(|variable| variable.name == name).map(|variable| variable.variable())
        })
    }

    /// Lists the instances of a rule that agree with the user's argument.
    fn instances_with(
        &self,
        inference: InferenceRule,
        rule: &'static str,
        goal: &Goal,
        argument: Option<&RuleArgument>,
    ) -> Result<Vec<Expr>, TacticError> {
        let instances = |types: &[Expr]| inference.instances(self.calculus, goal, types);
        let binds_variable = inference.production.is_some_and(|production| !production.form.binder_names().is_empty());
        Ok(match argument {
            None if inference.takes_type() => return Err(TacticError::NeedsFormula(rule)),
            None => instances(&[]),
            Some(RuleArgument::Formula(formula)) if inference.takes_type() => {
                instances(&[Self::with_type_stand_ins(goal, formula)])
            }
            // The formula is tried as the type of each premise that is a term, and `apply` takes the first attempt
            // that type-checks. So `Elim A` can name the argument's type, and `Elim A -> B` the function's.
            Some(RuleArgument::Formula(formula)) => {
                let formula = Self::with_type_stand_ins(goal, formula);
                let ascribed = |instance: Expr| {
                    let term_indexes = (0..instance.children().len())
                        .filter(|index| self.calculus.sort_of_child(instance.form(), *index) == Sort::Term);
                    Vec::from_iter(
                        term_indexes.map(|index| instance.with_child(index, &new_goal().ascribed(formula.clone()))),
                    )
                };
                instances(&[]).into_iter().flat_map(ascribed).collect()
            }
            Some(RuleArgument::Name(name)) if inference.takes_hypothesis() => {
                let hypothesis = goal.hypothesis(name).ok_or_else(|| TacticError::NoSuchName(name.to_string()))?;
                instances(&[])
                    .into_iter()
                    .filter(|instance| instance.free_names().contains(&hypothesis.stand_in))
                    .collect()
            }
            Some(RuleArgument::Name(name)) if binds_variable => {
                let renamed = |instance: Expr| {
                    Expr::from_child_fn(instance.form().map_binder_names(|_, _| *name), |index| {
                        instance.children()[index].clone()
                    })
                };
                instances(&[]).into_iter().map(renamed).collect()
            }
            Some(RuleArgument::Name(_)) => return Err(TacticError::TakesNoArgument(rule)),
        })
    }

    /// Fills the goal with the first instance of the named rule that type-checks.
    pub fn apply(&self, goal: &Goal, rule: &str, argument: Option<&RuleArgument>) -> Result<PartialProof, TacticError> {
        let (inference, rule) = self.inference_named(rule, goal)?;
        let instances = self.instances_with(inference, rule, goal, argument)?;
        let has_name_argument = matches!(argument, Some(RuleArgument::Name(_)));
        let filled = |instance: &Expr| match inference.sort == goal.sort {
            true => self.filled(goal, instance),
            // The rule makes a term `t` and the goal is for a command, so `t` is put in a cut such as `t []`.
            false => SpineBuilder { proof: self, goal }.fill_with_term(instance),
        };
        match (instances.iter().find_map(filled), instances.first()) {
            // Binders get generated names, unless the user has given a name.
            (Some(filled), _) if has_name_argument => Ok(filled),
            (Some(filled), _) => {
                let kept_definition = None;
                Ok(filled.with_binders_renamed_at(&goal.path, kept_definition))
            }
            // A rule that is not logical (a cut, an axiom or an elimination) suits any formula, so the user's argument
            // must be at fault.
            (None, Some(first)) if argument.is_some() && !inference.is_logical() => {
                Err(self.type_error_of_filling(goal, first))
            }
            (None, _) if inference.takes_hypothesis() => {
                Err(TacticError::NoHypothesis { rule, goal: self.quoted_goal(goal) })
            }
            (None, _) => {
                let (_premises, conclusion) = &inference.rule.shown;
                Err(TacticError::OtherShape { rule, conclusion: conclusion.to_string(), goal: self.quoted_goal(goal) })
            }
        }
    }
}
