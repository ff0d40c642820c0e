//! This file decides whether one statement of a claim, such as `[[t]] =+> [[u]]`, is true for given values of its
//! metavariables. It also explains a false statement.
//!
//! `[[t]]` is the translation of `t`, called its *image*. Each expression belongs to one *side* of that translation:
//! the source calculus or the target calculus.

use super::value::{Evaluator, NoValue};
use crate::logic::calculus::LAMBDA;
use crate::logic::rewrite::search::{are_joinable, reaches};
use crate::logic::rewrite::{Redex, Rules};
use crate::logic::syntax::{Expr, Sort, TypingProblem};
use crate::logic::theory::claim::{
    Assertion, ClaimStatement, Expression, Measure, Steps, TermPredicate, TranslationSide,
};
use crate::logic::translate::{self, beta_reduces_to, have_common_reduct, why_no_path};
use crate::logic::verify::claims::termination::{Termination, has_part, termination};
use crate::logic::verify::claims::typing::{BOUND_FUEL, is_typed, type_error_suffix};
use crate::logic::verify::tally::{CheckTally, Decision, LabelledExpr, Violation};
use std::sync::Arc;

/// Whether a λ-term reduces to itself in at least one step. The answer is `None` if the search cannot tell.
fn reduces_to_itself(rules: Rules, term: &Expr) -> Decision {
    let mut decision = Some(false);
    for redex in rules.redexes(term) {
        match beta_reduces_to(&redex.contract(term), term) {
            Some(true) => return Some(true),
            Some(false) => {}
            None => decision = None,
        }
    }
    decision
}

impl Assertion {
    /// Lists the expressions of the assertion that a counterexample shows.
    fn expressions(&self) -> Vec<&Expression> {
        match self {
            Assertion::Reduces(one, _, other)
            | Assertion::Joins(one, other)
            | Assertion::Equal(one, other)
            | Assertion::Occurs(one, other) => {
                vec![one, other]
            }
            Assertion::Absent(_, expression) | Assertion::Is(expression, _) | Assertion::IsNot(expression, _) => {
                vec![expression]
            }
            Assertion::Typed { term, ty } => vec![term, ty],
            Assertion::Compares(..) => Vec::new(),
        }
    }
}

impl Evaluator<'_> {
    /// Returns the rules whose steps are tested on one side. `--rules` restricts only those of the source calculus.
    pub fn chosen_rules(&self, side: TranslationSide) -> Rules {
        if side == TranslationSide::Source { self.system.tested_rules() } else { self.rules(side) }
    }

    /// Whether this side is the target, and the target is one of the paper's λ-calculi, whose only steps are β-steps.
    fn is_by_beta(&self, side: TranslationSide) -> bool {
        side == TranslationSide::Target && self.claim.target.is_from_paper() && self.claim.target.is_based_on(&LAMBDA)
    }

    /// Returns all the rules of one side, whatever `--rules` says.
    fn rules(&self, side: TranslationSide) -> Rules {
        if side == TranslationSide::Source { self.system.rules } else { self.claim.target.rules() }
    }

    /// Evaluates a number in a comparison. `Units` counts the `s(…)` in the dummy argument of a term's image, and
    /// `Bound` is the length of the image's longest β-reduction.
    fn measure(&self, measure: &Measure) -> Result<u64, NoValue> {
        let translator = self.claim.translator.ok_or(NoValue::Undecided);
        match measure {
            Measure::Number(number) => Ok(*number),
            Measure::Size(expr) => Ok(self.value(expr)?.size() as u64),
            Measure::Units(expr) => Ok(translator?.units(&self.value(expr)?)?),
            Measure::Bound(expr) => {
                let translator = translator.ok().filter(|chosen| chosen.is_into_lambda()).ok_or(NoValue::Undecided)?;
                translate::longest_reduction_length(&translator.image(&self.value(expr)?)?, BOUND_FUEL)
                    .ok_or(NoValue::Undecided)
            }
        }
    }

    fn satisfies(
        &self,
        expression: &Expression,
        predicate: TermPredicate,
        tally: &mut CheckTally,
    ) -> Result<bool, NoValue> {
        let value = self.value(expression)?;
        let rules = self.chosen_rules(expression.side);
        match predicate {
            TermPredicate::Closed => Ok(value.free_variables().is_empty()),
            TermPredicate::Normal => Ok(rules.redex_count(&value) == 0),
            TermPredicate::In(class) => Ok(class.has(&value)),
            TermPredicate::Terminating => {
                let (found, _) = termination(rules, &value);
                tally.out_of_fuel_count += u64::from(matches!(found, Termination::OutOfFuel));
                found.decision().ok_or(NoValue::Undecided)
            }
        }
    }

    /// Decides whether `from` reduces to `to` in one step, in any number, or in at least one, as `steps` says.
    fn reduces(&self, side: TranslationSide, from: &Expr, steps: Steps, to: &Expr) -> Decision {
        let rules = self.rules(side);
        match steps {
            Steps::One(rule_id) => {
                let allowed_rules = rules.only(|rule| rule_id.is_none_or(|id| id == rule.id));
                let every_reduct_differs = allowed_rules.for_each_reduct(from, |reduct| reduct != *to);
                Some(!every_reduct_differs)
            }
            Steps::AnyNumber if from == to => Some(true),
            // In the remaining cases at least one step is needed, and `reaches` looks only for such reductions.
            _ if !self.is_by_beta(side) => reaches(rules, from, to),
            // For λ-terms, a search by standardisation gives an answer where a search of all reducts would reach its
            // limit.
            _ if from != to => beta_reduces_to(from, to),
            _ => reduces_to_itself(rules, from),
        }
    }

    /// Returns the value of `term` with the value of `ty` ascribed to it, in the claim's context, for the type checker.
    pub fn typing_problem(&self, term: &Expression, ty: &Expression) -> Result<TypingProblem, NoValue> {
        let calculus = self.system.calculus;
        let value = self.value(term)?;
        // A command of λ̄μμ̃ can be well typed, but it has no type to ascribe.
        let has_no_type = calculus.has_covariables() && calculus.sort_of(&value) == Sort::Command;
        let expr = if has_no_type { value } else { value.ascribed(self.value(ty)?) };
        Ok(TypingProblem { expr, assumptions: Arc::clone(&self.instance.assumptions) })
    }

    /// Explains why no steps lead from one image to another.
    fn why_not_reduced(&self, from: &Expression, to: &Expression) -> Result<&'static str, NoValue> {
        let from = self.value(from)?;
        let to = self.value(to)?;
        if from == to {
            return Ok("the two images are equal");
        }
        Ok(why_no_path(self.is_by_beta(TranslationSide::Target), have_common_reduct(self.claim.target, &from, &to)))
    }

    /// Decides an assertion. Each of its metavariables must have a value.
    pub fn holds(&self, assertion: &Assertion, tally: &mut CheckTally) -> Result<bool, NoValue> {
        let decided = |decision: Option<bool>| decision.ok_or(NoValue::Undecided);
        match assertion {
            Assertion::Reduces(from, steps, to) => {
                decided(self.reduces(from.side, &self.value(from)?, *steps, &self.value(to)?))
            }
            Assertion::Joins(one, other) => {
                decided(are_joinable(self.chosen_rules(one.side), &self.value(one)?, &self.value(other)?))
            }
            Assertion::Equal(one, other) => Ok(self.value(one)? == self.value(other)?),
            Assertion::Absent(x, expr) => Ok(!self.value(expr)?.free_names().contains(&self.variable(*x))),
            Assertion::Occurs(part, whole) => Ok(has_part(&self.value(whole)?, &self.value(part)?)),
            Assertion::Is(expr, predicate) => self.satisfies(expr, *predicate, tally),
            Assertion::IsNot(expr, predicate) => self.satisfies(expr, *predicate, tally).map(|has| !has),
            Assertion::Typed { term, ty } => decided(is_typed(self.system.calculus, &self.typing_problem(term, ty)?)),
            // `orders` lists the outcomes that make the comparison true, such as less and equal for `<=`.
            Assertion::Compares(one, orders, other) => {
                Ok(orders.contains(&self.measure(one)?.cmp(&self.measure(other)?)))
            }
        }
    }

    /// Explains why a conclusion is false.
    fn reason(&self, ClaimStatement { assertion, text, .. }: &ClaimStatement) -> String {
        let detail = match assertion {
            Assertion::Typed { term, ty } => {
                self.typing_problem(term, ty).ok().map(|problem| type_error_suffix(self.system.calculus, &problem))
            }
            Assertion::Reduces(from, Steps::AnyNumber | Steps::AtLeastOne, to)
                if from.side == TranslationSide::Target =>
            {
                self.why_not_reduced(from, to).ok().map(|why| format!(": {why}"))
            }
            Assertion::Joins(..) => Some(": the two have no common reduct".to_owned()),
            Assertion::Compares(one, _, other) => {
                let sides = self.measure(one).ok().zip(self.measure(other).ok());
                sides.map(|(one, other)| format!(": its sides are {one} and {other}"))
            }
            _ => None,
        };
        format!("`{text}` is false{}", detail.unwrap_or_default())
    }

    /// Describes a counterexample: why each conclusion is false, the value of each metavariable, and the value of each
    /// expression in the conclusions. `step` is the step that the premises took, if any.
    pub fn violation(&self, step: Option<&Redex>) -> Violation {
        let conclusions = &self.claim.formula.conclusions;
        let reason = Vec::from_iter(conclusions.iter().map(|conclusion| self.reason(conclusion))).join(", and ");
        let mut violation =
            step.map_or_else(|| Violation::in_term(&reason), |redex| Violation::in_step(redex, &reason));
        for (metavariable, value) in &self.instance.values {
            let labelled = LabelledExpr::new(metavariable.name.as_str(), self.calculus(metavariable.side), value);
            // A source metavariable keeps its declared sort, if it has one. Otherwise the sort is that of its value.
            let sort =
                metavariable.sort.filter(|_| metavariable.side == TranslationSide::Source).unwrap_or(labelled.sort);
            violation.metavariables.push(LabelledExpr { sort, ..labelled });
        }
        for expression in conclusions.iter().flat_map(|conclusion| conclusion.assertion.expressions()) {
            let is_shown = violation
                .metavariables
                .iter()
                .chain(&violation.labelled_exprs)
                .any(|shown| shown.label == expression.text);
            if let Ok(value) = self.value(expression)
                && !is_shown
            {
                let labelled = LabelledExpr::new(&expression.text, self.calculus(expression.side), &value);
                violation.labelled_exprs.push(labelled);
            }
        }
        violation
    }
}
