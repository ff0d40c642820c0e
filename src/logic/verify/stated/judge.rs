//! This file judges one instance of a claim such as `t =1> u ; t =1> v => u joins v`, which says that any two
//! one-step reducts of `t` have a common reduct. The premises come before the `=>`, and the conclusions after it.
//!
//! An *instance* gives values to some of the claim's metavariables, here `t`. A premise may introduce a *new*
//! metavariable, as `t =1> u` lets `u` range over the reducts of `t`. For every way to satisfy the premises, at least
//! one conclusion must be true.

use super::value::{Evaluator, Instance, NoValue};
use crate::logic::library::ReadClaim;
use crate::logic::rewrite::{Graph, Redex, Rules};
use crate::logic::syntax::build::bot;
use crate::logic::syntax::{Expr, TypingProblem};
use crate::logic::theory::claim::{Assertion, ClaimMetavariable, ClaimStatement, Expression, Steps};
use crate::logic::theory::{Schema, SchemaKind};
use crate::logic::typing::{TypingVerdict, derive};
use crate::logic::verify::cases::CoveredCase;
use crate::logic::verify::system_under_test::SystemUnderTest;
use crate::logic::verify::tally::{CheckResult, CheckTally};
use std::sync::Arc;

/// In a premise `t =*> u` or `t =+> u`, the new metavariable `u` ranges over at most this many reducts, nearest first.
const MAX_REDUCTS: usize = 50;

pub struct Judge<'a, 'e> {
    pub claim: &'a ReadClaim,
    pub system: &'a SystemUnderTest,
    /// The cases under which the tally counts each check, such as the rule of the step that is checked. If the list is
    /// empty, the cases come from the steps that the premises take.
    pub cases: &'a [CoveredCase],
    pub tally: &'e mut CheckTally,
}

/// Tries a claim on one value for each of the metavariables that it ranges over.
pub fn try_claim(
    claim: &ReadClaim,
    system: &SystemUnderTest,
    values: &[TypingProblem],
    tally: &mut CheckTally,
) -> CheckResult {
    Judge { claim, system, cases: &[], tally }.instance(Instance {
        values: claim
            .formula
            .metavariables
            .iter()
            .zip(values)
            .map(|(metavariable, value)| (metavariable, value.expr.clone()))
            .collect(),
        variables: Vec::new(),
        assumptions: values.first().map(|first| Arc::clone(&first.assumptions)).unwrap_or_default(),
    })
}

/// Matches a type against a pattern such as `A -> B`, and records the values of the pattern's new metavariables in
/// `instance`.
fn match_type<'a>(
    schema: &Schema,
    ty: &Expr,
    new_metavariables: &'a [ClaimMetavariable],
    instance: &mut Instance<'a>,
) -> bool {
    match &schema.kind {
        SchemaKind::Metavariable(name) => {
            match (instance.value_of(*name), new_metavariables.iter().find(|metavariable| metavariable.name == *name)) {
                (Some(value), _) => value == ty,
                (None, Some(metavariable)) => {
                    instance.values.push((metavariable, ty.clone()));
                    metavariable.class.has(ty)
                }
                // A name that is no metavariable stands for a type variable.
                (None, None) => ty.is_variable(),
            }
        }
        SchemaKind::Node(form, parts) => {
            form.eq_ignoring_names(ty.form())
                && parts.iter().zip(ty.children()).all(|(part, ty)| match_type(part, ty, new_metavariables, instance))
        }
        _ => false,
    }
}

impl<'a> Judge<'a, '_> {
    /// Judges one instance. It makes no check if a value is outside the class of its metavariable, as when `V`, which
    /// ranges only over the values of the calculus, is given an application.
    pub fn instance(&mut self, instance: Instance<'a>) -> CheckResult {
        if !instance.values.iter().all(|(metavariable, value)| metavariable.class.has(value)) {
            return Ok(());
        }
        // A term of λ̄μμ̃ that is not intuitionistic has no translation, and is skipped again for each of its steps.
        // The count is corrected so that the term is counted once.
        let earlier_classical_count = self.tally.classical;
        let result = self.judge_premises(&self.claim.formula.premises, instance, &[]);
        self.tally.classical = self.tally.classical.min(earlier_classical_count + 1);
        result
    }

    /// Counts an instance as skipped or as undecided, because one of its expressions cannot be evaluated.
    /// `Classical` means that a term to be translated is not intuitionistic.
    fn count_unjudged(&mut self, why: NoValue) -> CheckResult {
        match why {
            NoValue::Classical => self.tally.skip_classical(),
            NoValue::Undecided => self.tally.give_up(),
        }
    }

    /// Judges the conclusions for each way to meet the premises. `steps_taken` holds the steps that earlier premises
    /// have taken from the value of the first metavariable.
    fn judge_premises(
        &mut self,
        premises: &'a [ClaimStatement],
        instance: Instance<'a>,
        steps_taken: &[&Redex],
    ) -> CheckResult {
        crate::support::work::unwind_if_stopped();
        let Some((premise, later_premises)) = premises.split_first() else {
            return self.judge_conclusions(&instance, steps_taken);
        };
        let evaluator = Evaluator { claim: self.claim, system: self.system, instance: &instance };
        // `gives` lists the new metavariables of the premise.
        match (&premise.assertion, &premise.gives[..]) {
            (Assertion::Reduces(from, steps, _), [metavariable]) => {
                let start = match evaluator.value(from) {
                    Ok(start) => start,
                    Err(why) => return self.count_unjudged(why),
                };
                let first_metavariable = self.claim.formula.metavariables.first().map(|first| first.name);
                let starts_at_first_metavariable = from.schema.as_metavariable() == first_metavariable;
                // `side` says whether `from` belongs to the source or to the target calculus of the translation.
                let mut reducts = values_of_new_metavariable(evaluator.chosen_rules(from.side), &start, *steps);
                // In `t =1> u ; t =1> v => u joins v` the order of the two steps does not matter, so the second step
                // ranges only over the steps after the first.
                if let [first_step] = steps_taken
                    && self.claim.formula.is_local_confluence()
                {
                    let first_index = reducts.iter().position(|(redex, _)| redex.as_ref() == Some(first_step));
                    reducts.drain(..first_index.map_or(0, |index| index + 1));
                }
                for (redex, reduct) in reducts.into_iter().filter(|(_, reduct)| metavariable.class.has(reduct)) {
                    let mut next = instance.clone();
                    next.values.push((metavariable, reduct));
                    let step = redex.as_ref().filter(|_| starts_at_first_metavariable);
                    self.judge_premises(
                        later_premises,
                        next,
                        &Vec::from_iter(steps_taken.iter().copied().chain(step)),
                    )?;
                }
                Ok(())
            }
            (Assertion::Typed { term, ty }, new_metavariables) => {
                match self.typed(term, ty, new_metavariables, &instance) {
                    Ok(Some(next)) => self.judge_premises(later_premises, next, steps_taken),
                    Ok(None) => {
                        self.tally.untypable += 1;
                        Ok(())
                    }
                    Err(why) => self.count_unjudged(why),
                }
            }
            (assertion, _) => match evaluator.holds(assertion, self.tally) {
                Ok(true) => self.judge_premises(later_premises, instance, steps_taken),
                Ok(false) => Ok(()),
                Err(why) => self.count_unjudged(why),
            },
        }
    }

    /// Applies a premise `|- t : A`. It returns the extended instance, or `None` if the term has no such type. The
    /// types that the checker infers for the term's free variables are added to the claim's context.
    fn typed(
        &self,
        term: &Expression,
        ty: &Expression,
        new_metavariables: &'a [ClaimMetavariable],
        instance: &Instance<'a>,
    ) -> Result<Option<Instance<'a>>, NoValue> {
        let calculus = self.system.calculus;
        let evaluator = Evaluator { claim: self.claim, system: self.system, instance };
        let problem = match new_metavariables {
            [] => evaluator.typing_problem(term, ty)?,
            _ => TypingProblem { expr: evaluator.value(term)?, assumptions: Arc::clone(&instance.assumptions) },
        };
        let typing = derive(calculus, &problem).map_err(|_| NoValue::Undecided)?;
        if typing.verdict() == TypingVerdict::NeedsAnnotation {
            return Err(NoValue::Undecided);
        }
        let Some(elaborated) = typing.elaborated() else { return Ok(None) };
        let inferred_type = &typing.ty.clone().unwrap_or_else(bot);
        let mut next = Instance { assumptions: elaborated.assumptions, ..instance.clone() };
        // With quantifiers, the checker cannot infer the type of an unannotated reduct. So the term is replaced by its
        // fully annotated version, and its reducts inherit those annotations.
        let term_metavariable =
            next.values.iter_mut().find(|(metavariable, _)| Some(metavariable.name) == term.schema.as_metavariable());
        if let Some((_, value)) = term_metavariable.filter(|_| calculus.has_quantifiers()) {
            *value = elaborated.expr;
        }
        // A type without new metavariables was part of the typing problem, so it has been checked already.
        let has_type =
            new_metavariables.is_empty() || match_type(&ty.schema, inferred_type, new_metavariables, &mut next);
        Ok(has_type.then_some(next))
    }

    /// Returns the cases under which a check is counted: the given ones, or else those of the steps that were taken.
    fn cases_met(&self, instance: &Instance, steps_taken: &[&Redex]) -> Vec<CoveredCase> {
        match (self.cases, steps_taken, instance.values.first()) {
            // A fork is two steps from the same term.
            ([], [first, second], Some((_, term))) if self.claim.formula.is_local_confluence() => {
                self.system.cases_of_fork(term, first, second).collect()
            }
            ([], [step, ..], Some((_, term))) => self.system.cases_of_step(term, step).collect(),
            (given, ..) => given.to_vec(),
        }
    }

    /// Makes one check, which passes if some conclusion is true. If no conclusion is true and some conclusion cannot be
    /// evaluated, the instance is counted as skipped or as undecided.
    fn judge_conclusions(&mut self, instance: &Instance, steps_taken: &[&Redex]) -> CheckResult {
        let evaluator = Evaluator { claim: self.claim, system: self.system, instance };
        let mut holds = false;
        let mut undecided_reason = None;
        for conclusion in &self.claim.formula.conclusions {
            match evaluator.holds(&conclusion.assertion, self.tally) {
                Ok(is_true) => holds = is_true,
                Err(why) => undecided_reason = Some(why),
            }
            if holds {
                break;
            }
        }
        match undecided_reason.filter(|_| !holds) {
            Some(why) => self.count_unjudged(why),
            None => {
                let cases = self.cases_met(instance, steps_taken);
                self.tally.check(cases, holds, || evaluator.violation(steps_taken.first().copied()))
            }
        }
    }
}

/// Lists the values of the new metavariable `u` in a premise such as `t =1> u` or `t =*> u`. For a single step, each
/// reduct comes with its redex.
fn values_of_new_metavariable(rules: Rules, start: &Expr, steps: Steps) -> Vec<(Option<Redex>, Expr)> {
    let Steps::One(id) = steps else {
        let nearest = Graph::explore(rules, start.clone(), MAX_REDUCTS).nodes;
        // The first node of the graph is `start` itself, which `=+>` leaves out.
        let skipped_count = usize::from(matches!(steps, Steps::AtLeastOne));
        return nearest.iter().skip(skipped_count).map(|reduct| (None, reduct.clone())).collect();
    };
    let redexes = rules.redexes(start).filter(|redex| id.is_none_or(|id| id == redex.rule.id));
    redexes.map(|redex| (Some(redex.clone()), redex.contract(start))).collect()
}
