//! One inference, read from its conclusion to its premises: the move `apply`.

use super::goal::{Goal, Unfinished, hole};
use super::spine::{Glue, bridges};
use crate::logic::calculus::Calculus;
use crate::logic::notation::{Printer, Script, explain};
use crate::logic::signature::Production;
use crate::logic::syntax::{Expr, Form, Name, Sort};
use crate::logic::theory::TypingRule;
use crate::logic::typing;
use crate::support::source::text::{near_miss, shorten};
use std::fmt;

/// How many nodes of a formula a message quotes.
const QUOTED: usize = 30;
/// A product of the choices for a form's parts is cut off here.
const MOST_INSTANCES: usize = 400;

/// What may follow the name of a rule.
#[derive(Clone, Debug)]
pub enum Argument {
    /// The hypothesis that an axiom takes, or the name of the variable that a rule binds.
    Name(Name),
    /// The formula of a cut or an elimination, or the type that a quantifier is given.
    Formula(Expr),
}

/// Why a move does not fill a goal. The texts are formulas and sequents, as the paper writes them.
#[derive(Clone, Debug, PartialEq)]
pub enum Misfit {
    NoRule {
        typed: String,
        rules: Vec<&'static str>,
    },
    OtherSort {
        rule: &'static str,
        concludes: Sort,
        goal: Sort,
        bridge: Option<&'static str>,
    },
    OtherShape {
        rule: &'static str,
        conclusion: String,
        goal: String,
    },
    NoHypothesis {
        rule: &'static str,
        goal: String,
    },
    NoSuchName(String),
    TakesNoArgument(&'static str),
    NeedsFormula(&'static str),
    LeadsElsewhere {
        name: String,
        ty: String,
        goal: String,
    },
    /// The checker's own words.
    Clash(String),
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Misfit::NoRule { typed, rules } => match near_miss(typed, rules.iter().copied()) {
                Some(meant) => write!(f, "there is no typing rule `{}`; did you mean `{meant}`?", shorten(typed, 30)),
                None => {
                    write!(f, "there is no typing rule `{}`; the rules are {}", shorten(typed, 30), rules.join(", "))
                }
            },
            Misfit::OtherSort { rule, concludes, goal, bridge } => {
                write!(f, "{rule} makes a {}, and this goal is a {}", concludes.noun(), goal.noun())?;
                bridge.map_or(Ok(()), |bridge| write!(f, "; `apply {bridge}` comes first"))
            }
            Misfit::OtherShape { rule, conclusion, goal } => {
                write!(f, "{rule} concludes `{conclusion}`, and the goal `{goal}` is not of that form")
            }
            Misfit::NoHypothesis { rule, goal } => {
                write!(f, "{rule} needs a hypothesis that fits `{goal}`, and none does")
            }
            Misfit::NoSuchName(name) => {
                write!(f, "`{}` is no hypothesis of this goal, and no definition", shorten(name, 30))
            }
            Misfit::TakesNoArgument(rule) => write!(f, "{rule} takes no name or formula"),
            Misfit::NeedsFormula(rule) => write!(f, "{rule} needs a type; write `apply {rule} TYPE`"),
            Misfit::LeadsElsewhere { name, ty, goal } => {
                write!(f, "`{name}` is `{ty}`, and no left rules or eliminations lead from that to `{goal}`")
            }
            Misfit::Clash(words) => f.write_str(words),
        }
    }
}

/// A typing rule, with the form that it types. The rule for a variable has none.
#[derive(Clone, Copy)]
pub(super) struct Inference {
    pub rule: &'static TypingRule,
    pub production: Option<&'static Production>,
    pub sort: Sort,
}

/// The axioms first, and then the rules in the order of their forms.
pub(super) fn inferences(calculus: &Calculus) -> impl Iterator<Item = Inference> {
    let typing = calculus.typing();
    let axiom = |sort: Sort| Some(Inference { rule: typing.of_variable(sort)?, production: None, sort });
    let of_form = |production: &'static Production| {
        Some(Inference {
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

/// A goal of this sort. The `x. v` of λJ has no rule of its own, so it comes with the form that it is a part of.
pub(super) fn goal_of(calculus: &Calculus, sort: Sort) -> Expr {
    let mut own = inferences(calculus).filter(|inference| inference.sort == sort);
    match (own.next(), own.next()) {
        (Some(Inference { rule, production: Some(only), .. }), None) if rule.name.is_none() => {
            Expr::built(only.form, |_| hole())
        }
        _ => hole(),
    }
}

impl Inference {
    /// Whether its conclusion singles out a formula with a connective, as an introduction or a left rule does.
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
            let with_each = |instance: &Expr| Vec::from_iter(choices.iter().map(|own| instance.with_child(child, own)));
            instances = instances.iter().flat_map(with_each).take(MOST_INSTANCES).collect();
        }
        instances
    }

    /// Whether it concludes what a goal asks for. A right rule suits a command too, which an axiom then closes.
    pub fn suits(self, goal: &Goal) -> bool {
        self.sort == goal.sort || self.is_logical() && self.sort == Sort::Term && goal.sort == Sort::Command
    }

    fn takes_hypothesis(self) -> bool {
        self.production.is_none_or(|production| production.structure.parts.iter().any(|part| part.is_variable))
    }

    fn takes_type(self) -> bool {
        self.production.is_some_and(|production| production.structure.parts.iter().any(|part| part.sort == Sort::Type))
    }
}

impl Unfinished {
    fn printer(&self) -> Printer {
        Printer::new(self.calculus, Script::Paper)
    }

    pub(super) fn quoted(&self, formula: &Expr) -> String {
        self.printer().type_text(&formula.abridged(QUOTED))
    }

    /// A goal's sequent without its hypotheses, as `⊢ B` or `A ⊢ B`.
    pub(super) fn quoted_goal(&self, goal: &Goal) -> String {
        let [left, right] = [&goal.types.left, &goal.types.right].map(|ty| ty.as_ref().map(|ty| self.quoted(ty)));
        format!("{} ⊢ {}", left.unwrap_or_default(), right.unwrap_or_default()).trim().to_owned()
    }

    /// Why something does not fit a goal, in the checker's words.
    pub fn clash(&self, goal: &Goal, filling: &Expr) -> Misfit {
        let problem = self.plugged(goal, filling);
        Misfit::Clash(match typing::check(self.calculus, &problem) {
            Ok(typing) => {
                typing.failure.map(|failure| explain(self.printer(), &problem.expr, &failure)).unwrap_or_default()
            }
            Err(limit) => limit.to_string(),
        })
    }

    fn inference_named(&self, name: &str, goal: &Goal) -> Result<(Inference, &'static str), Misfit> {
        let is_named = |own: &str| {
            [own, &crate::support::source::text::ascii(own)].iter().any(|own| own.eq_ignore_ascii_case(name))
        };
        let named = |inference: Inference| Some((inference, inference.rule.name.filter(|own| is_named(own))?));
        let unknown = || Misfit::NoRule { typed: name.to_owned(), rules: rule_names(self.calculus) };
        let all: Vec<(Inference, &str)> = inferences(self.calculus).filter_map(named).collect();
        let (other, rule) = *all.first().ok_or_else(unknown)?;
        all.into_iter().find(|(inference, _)| inference.suits(goal)).ok_or_else(|| {
            let bridge = bridges(self.calculus).find(|(own, from)| own.sort == goal.sort && *from == other.sort);
            let bridge = bridge.and_then(|(bridge, _)| bridge.rule.name);
            Misfit::OtherSort { rule, concludes: other.sort, goal: goal.sort, bridge }
        })
    }

    /// Whether what follows this rule's name is a formula. Otherwise it is a name.
    pub fn takes_formula(&self, goal: &Goal, rule: &str) -> Result<bool, Misfit> {
        let (inference, _) = self.inference_named(rule, goal)?;
        Ok(inference.takes_type() || inference.rule.principal_premise().is_some() && !inference.takes_hypothesis())
    }

    /// A formula with the stand-ins of the type variables that are in scope at a goal.
    pub(super) fn in_scope_of(goal: &Goal, formula: &Expr) -> Expr {
        formula.rewrite(|part, _| {
            let Form::Free(name) = part.form() else { return None };
            goal.variables(Sort::Type).find(|own| own.name == name).map(|own| own.variable())
        })
    }

    /// The instances of a rule that agree with what follows its name.
    fn instances_with(
        &self,
        inference: Inference,
        rule: &'static str,
        goal: &Goal,
        argument: Option<&Argument>,
    ) -> Result<Vec<Expr>, Misfit> {
        let instances = |types: &[Expr]| inference.instances(self.calculus, goal, types);
        Ok(match argument {
            None if inference.takes_type() => return Err(Misfit::NeedsFormula(rule)),
            None => instances(&[]),
            Some(Argument::Formula(formula)) if inference.takes_type() => {
                instances(&[Self::in_scope_of(goal, formula)])
            }
            // The formula is that of the first premise that it suits, so `Elim A` and `Elim A -> B` both do.
            Some(Argument::Formula(formula)) => {
                let formula = Self::in_scope_of(goal, formula);
                let ascribed = |instance: Expr| {
                    let terms = (0..instance.children().len())
                        .filter(|child| self.calculus.sort_of_child(instance.form(), *child) == Sort::Term);
                    Vec::from_iter(terms.map(|child| instance.with_child(child, &hole().ascribed(formula.clone()))))
                };
                instances(&[]).into_iter().flat_map(ascribed).collect()
            }
            Some(Argument::Name(name)) if inference.takes_hypothesis() => {
                let hypothesis = goal.hypothesis(name).ok_or_else(|| Misfit::NoSuchName(name.to_string()))?;
                instances(&[]).into_iter().filter(|own| own.free_names().contains(&hypothesis.stand_in)).collect()
            }
            Some(Argument::Name(name)) if inference.production.is_some_and(|own| !own.form.hints().is_empty()) => {
                let renamed =
                    |own: Expr| Expr::built(own.form().renamed_by(|_, _| *name), |child| own.children()[child].clone());
                instances(&[]).into_iter().map(renamed).collect()
            }
            Some(Argument::Name(_)) => return Err(Misfit::TakesNoArgument(rule)),
        })
    }

    pub fn apply(&self, goal: &Goal, rule: &str, argument: Option<&Argument>) -> Result<Unfinished, Misfit> {
        let (inference, rule) = self.inference_named(rule, goal)?;
        let instances = self.instances_with(inference, rule, goal, argument)?;
        let is_named = matches!(argument, Some(Argument::Name(_)));
        let filled = |instance: &Expr| match inference.sort == goal.sort {
            true => self.filled(goal, instance),
            false => Glue { proof: self, goal }.holding(instance),
        };
        match (instances.iter().find_map(filled), instances.first()) {
            (Some(filled), _) if is_named => Ok(filled),
            (Some(filled), _) => Ok(filled.with_plain_names(&goal.path, None)),
            (None, Some(first)) if argument.is_some() && !inference.is_logical() => Err(self.clash(goal, first)),
            (None, _) if inference.takes_hypothesis() => {
                Err(Misfit::NoHypothesis { rule, goal: self.quoted_goal(goal) })
            }
            (None, _) => Err(Misfit::OtherShape {
                rule,
                conclusion: inference.rule.shown.1.clone(),
                goal: self.quoted_goal(goal),
            }),
        }
    }
}
