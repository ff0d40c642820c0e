//! Judging one instance of a claim: every way to meet its premises must meet one of its conclusions.

use super::value::{Evaluator, Instance, NoValue};
use crate::library::ReadClaim;
use crate::rewrite::search::{joins, reaches};
use crate::rewrite::{Graph, Redex, Rules};
use crate::syntax::{Expr, Problem};
use crate::theory::claim::{Assertion, Expression, Letter, Measure, Quality, Side, Statement, Steps};
use crate::theory::{Schema, SchemaKind};
use crate::translate::{self, reduces};
use crate::typing::{Verdict, derive};
use crate::verify::cases::Case;
use crate::verify::claims::termination::{Termination, termination};
use crate::verify::claims::typing::{clash, is_typed};
use crate::verify::evidence::{Evidence, Exhibit, Finding, Flaw};
use crate::verify::subject::Subject;
use std::sync::Arc;

/// A letter after `=*>` or `=+>` in a premise ranges over so many of the nearest reducts.
const MOST_REDUCTS: usize = 50;
const BOUND_FUEL: u64 = 1_000_000;

pub struct Judge<'a, 'e> {
    pub claim: &'a ReadClaim,
    pub subject: &'a Subject,
    pub evidence: &'e mut Evidence,
}

/// Whether a type has the forms of a schema. The new letters of the schema get their values.
fn matches<'a>(schema: &Schema, ty: &Expr, new: &'a [Letter], instance: &mut Instance<'a>) -> bool {
    match &schema.kind {
        SchemaKind::Letter(name) => match (instance.value_of(*name), new.iter().find(|letter| letter.name == *name)) {
            (Some(value), _) => value == ty,
            (None, Some(letter)) => {
                instance.values.push((letter, ty.clone()));
                letter.class.has(ty)
            }
            (None, None) => ty.is_variable(),
        },
        SchemaKind::Node(form, parts) => {
            form.matches(ty.form())
                && parts.iter().zip(ty.children()).all(|(part, ty)| matches(part, ty, new, instance))
        }
        _ => false,
    }
}

impl Assertion {
    /// The expressions that a counterexample shows for it.
    fn expressions(&self) -> Vec<&Expression> {
        match self {
            Assertion::Reduces(one, _, other) | Assertion::Joins(one, other) | Assertion::Equal(one, other) => {
                vec![one, other]
            }
            Assertion::Absent(_, own) | Assertion::Is(own, _) | Assertion::IsNot(own, _) => vec![own],
            Assertion::Typed { term, ty } => vec![term, ty],
            Assertion::Compares(..) => Vec::new(),
        }
    }
}

impl Evaluator<'_> {
    fn rules(&self, side: Side) -> Rules {
        if side == Side::Source { self.subject.rules } else { self.claim.target.rules() }
    }

    fn measure(&self, measure: &Measure) -> Result<u64, NoValue> {
        let translator = self.claim.translator.ok_or(NoValue::Undecided);
        match measure {
            Measure::Number(number) => Ok(*number),
            Measure::Size(expr) => Ok(self.value(expr)?.size() as u64),
            Measure::Units(expr) => Ok(translator?.units(&self.value(expr)?)?),
            Measure::Bound(expr) => {
                let translator = translator.ok().filter(|own| own.is_into_lambda()).ok_or(NoValue::Undecided)?;
                translate::bound(&translator.image(&self.value(expr)?)?, BOUND_FUEL).ok_or(NoValue::Undecided)
            }
        }
    }

    fn has_quality(&self, expression: &Expression, quality: Quality, evidence: &mut Evidence) -> Result<bool, NoValue> {
        let (value, rules) = (self.value(expression)?, self.rules(expression.side));
        match quality {
            Quality::Closed => Ok(value.free_variables().is_empty()),
            Quality::Normal => Ok(rules.count(&value) == 0),
            Quality::In(class) => Ok(class.has(&value)),
            Quality::Terminating => {
                let (found, _) = termination(rules, &value);
                evidence.runaways += u64::from(matches!(found, Termination::RunsAway));
                found.decision().ok_or(NoValue::Undecided)
            }
        }
    }

    fn reduces(&self, side: Side, from: &Expr, steps: Steps, to: &Expr) -> Option<bool> {
        let rules = self.rules(side);
        // Standardisation decides whether one λ-term reduces to another, where a search would run out of fuel.
        let is_by_beta = side == Side::Target && self.claim.translator.is_some_and(|own| own.is_into_lambda());
        match steps {
            Steps::One(id) => {
                Some(!rules.only(|rule| id.is_none_or(|id| id == rule.id)).each_step(from, |reduct| reduct != *to))
            }
            Steps::AnyNumber if from == to => Some(true),
            _ if is_by_beta && from != to => reduces(from, to),
            _ => reaches(rules, from, to),
        }
    }

    fn at_its_type(&self, term: &Expression, ty: &Expression) -> Result<Problem, NoValue> {
        let expr = self.value(term)?.ascribed(self.value(ty)?);
        Ok(Problem { expr, assumptions: Arc::clone(&self.instance.assumptions) })
    }

    /// Whether a statement holds, all of whose letters have values.
    fn holds(&self, assertion: &Assertion, evidence: &mut Evidence) -> Result<bool, NoValue> {
        let decided = |decision: Option<bool>| decision.ok_or(NoValue::Undecided);
        match assertion {
            Assertion::Reduces(from, steps, to) => {
                decided(self.reduces(from.side, &self.value(from)?, *steps, &self.value(to)?))
            }
            Assertion::Joins(one, other) => {
                decided(joins(self.rules(one.side), &self.value(one)?, &self.value(other)?))
            }
            Assertion::Equal(one, other) => Ok(self.value(one)? == self.value(other)?),
            Assertion::Absent(x, expr) => Ok(!self.value(expr)?.free_names().contains(x)),
            Assertion::Is(expr, quality) => self.has_quality(expr, *quality, evidence),
            Assertion::IsNot(expr, quality) => self.has_quality(expr, *quality, evidence).map(|has| !has),
            Assertion::Typed { term, ty } => decided(is_typed(self.subject.calculus, &self.at_its_type(term, ty)?)),
            Assertion::Compares(one, orders, other) => {
                Ok(orders.contains(&self.measure(one)?.cmp(&self.measure(other)?)))
            }
        }
    }

    /// Why a conclusion does not hold.
    fn reason(&self, Statement { assertion, text, .. }: &Statement) -> String {
        let detail = match assertion {
            Assertion::Typed { term, ty } => {
                self.at_its_type(term, ty).ok().map(|own| clash(self.subject.calculus, &own))
            }
            Assertion::Compares(one, _, other) => {
                let sides = self.measure(one).ok().zip(self.measure(other).ok());
                sides.map(|(one, other)| format!(": its sides are {one} and {other}"))
            }
            _ => None,
        };
        format!("`{text}` is false{}", detail.unwrap_or_default())
    }

    fn flaw(&self, step: Option<&Redex>) -> Flaw {
        let conclusions = &self.claim.formula.conclusions;
        let reason = Vec::from_iter(conclusions.iter().map(|conclusion| self.reason(conclusion))).join(", and ");
        let mut flaw = step.map_or_else(|| Flaw::in_term(&reason), |redex| Flaw::in_step(redex, &reason));
        for (letter, value) in &self.instance.values {
            let exhibit = Exhibit::new(letter.name.as_str(), self.calculus(letter.side), value);
            let sort = letter.sort.filter(|_| letter.side == Side::Source).unwrap_or(exhibit.sort);
            flaw.letters.push(Exhibit { sort, ..exhibit });
        }
        for expression in conclusions.iter().flat_map(|conclusion| conclusion.assertion.expressions()) {
            let is_shown = flaw.letters.iter().chain(&flaw.exhibits).any(|shown| shown.label == expression.text);
            let value = self.value(expression).ok().filter(|_| !is_shown);
            flaw.exhibits
                .extend(value.map(|value| Exhibit::new(&expression.text, self.calculus(expression.side), &value)));
        }
        flaw
    }
}

impl<'a> Judge<'a, '_> {
    pub fn instance(&mut self, values: &[Problem]) -> Finding {
        let letters = &self.claim.formula.letters;
        if !letters.iter().zip(values).all(|(letter, value)| letter.class.has(&value.expr)) {
            return Ok(());
        }
        let instance = Instance {
            values: letters.iter().zip(values).map(|(letter, value)| (letter, value.expr.clone())).collect(),
            assumptions: values.first().map(|first| Arc::clone(&first.assumptions)).unwrap_or_default(),
        };
        self.premises(&self.claim.formula.premises, instance, None)
    }

    fn without_value(&mut self, why: NoValue) -> Finding {
        match why {
            NoValue::Classical => self.evidence.skip_classical(),
            NoValue::Undecided => self.evidence.give_up(),
        }
    }

    /// Goes on with each way to meet the premises. `step` is the first that they take from the first letter.
    fn premises(&mut self, premises: &'a [Statement], instance: Instance<'a>, step: Option<&Redex>) -> Finding {
        crate::work::check();
        let Some((premise, later)) = premises.split_first() else { return self.conclusions(&instance, step) };
        let evaluator = Evaluator { claim: self.claim, subject: self.subject, instance: &instance };
        match (&premise.assertion, &premise.gives[..]) {
            (Assertion::Reduces(from, steps, _), [letter]) => {
                let start = match evaluator.value(from) {
                    Ok(start) => start,
                    Err(why) => return self.without_value(why),
                };
                let rules = if from.side == Side::Source { self.subject.chosen() } else { evaluator.rules(from.side) };
                let first_letter = self.claim.formula.letters.first().map(|first| first.name);
                let is_from_first = from.schema.letter() == first_letter;
                for (redex, reduct) in
                    reducts(rules, &start, *steps).into_iter().filter(|(_, own)| letter.class.has(own))
                {
                    let mut next = instance.clone();
                    next.values.push((letter, reduct));
                    self.premises(later, next, step.or(redex.as_ref().filter(|_| is_from_first)))?;
                }
                Ok(())
            }
            (Assertion::Typed { term, ty }, new) => match self.typed(term, ty, new, &instance) {
                Ok(Some(next)) => self.premises(later, next, step),
                Ok(None) => {
                    self.evidence.untypable += 1;
                    Ok(())
                }
                Err(why) => self.without_value(why),
            },
            (assertion, _) => match evaluator.holds(assertion, self.evidence) {
                Ok(true) => self.premises(later, instance, step),
                Ok(false) => Ok(()),
                Err(why) => self.without_value(why),
            },
        }
    }

    /// The instance after a premise `|- t : A`, if the term has such a type. What the checker has inferred for the free
    /// variables of the term joins the claim's context.
    fn typed(
        &self,
        term: &Expression,
        ty: &Expression,
        new: &'a [Letter],
        instance: &Instance<'a>,
    ) -> Result<Option<Instance<'a>>, NoValue> {
        let (calculus, evaluator) =
            (self.subject.calculus, Evaluator { claim: self.claim, subject: self.subject, instance });
        let problem = match new {
            [] => evaluator.at_its_type(term, ty)?,
            _ => Problem { expr: evaluator.value(term)?, assumptions: Arc::clone(&instance.assumptions) },
        };
        let typing = derive(calculus, &problem).map_err(|_| NoValue::Undecided)?;
        if typing.verdict() == Verdict::NeedsAnnotation {
            return Err(NoValue::Undecided);
        }
        let (Some(elaborated), Some(found)) = (typing.elaborated(), &typing.ty) else { return Ok(None) };
        let mut next = Instance { assumptions: elaborated.assumptions, ..instance.clone() };
        // With quantifiers, a reduct can be checked only if it carries the annotations of the term.
        let own = next.values.iter_mut().find(|(letter, _)| Some(letter.name) == term.schema.letter());
        if let Some((_, value)) = own.filter(|_| calculus.has_quantifiers()) {
            *value = elaborated.expr;
        }
        Ok((new.is_empty() || matches(&ty.schema, found, new, &mut next)).then_some(next))
    }

    fn conclusions(&mut self, instance: &Instance, step: Option<&Redex>) -> Finding {
        let evaluator = Evaluator { claim: self.claim, subject: self.subject, instance };
        let (mut holds, mut doubt) = (false, None);
        for conclusion in &self.claim.formula.conclusions {
            match evaluator.holds(&conclusion.assertion, self.evidence) {
                Ok(own) => holds = own,
                Err(why) => doubt = Some(why),
            }
            if holds {
                break;
            }
        }
        match doubt.filter(|_| !holds) {
            Some(why) => self.without_value(why),
            None => self.evidence.check(step.map(|redex| Case::Rule(redex.rule.id)), holds, || evaluator.flaw(step)),
        }
    }
}

/// What a new letter after an operator ranges over, each with its redex if it is one step away.
fn reducts(rules: Rules, start: &Expr, steps: Steps) -> Vec<(Option<Redex>, Expr)> {
    let Steps::One(id) = steps else {
        let nearest = Graph::explore(rules, start.clone(), MOST_REDUCTS).nodes;
        let skipped = usize::from(matches!(steps, Steps::AtLeastOne));
        return nearest.iter().skip(skipped).map(|reduct| (None, reduct.clone())).collect();
    };
    let redexes = rules.redexes(start).filter(|redex| id.is_none_or(|id| id == redex.rule.id));
    redexes.map(|redex| (Some(redex.clone()), redex.contract(start))).collect()
}
