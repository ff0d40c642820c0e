//! The cases that a check can meet, and those that a claim must have met before it is said to hold.

use super::pairs::overlapping_rules;
use super::subject::Subject;
use crate::logic::calculus::J;
use crate::logic::rewrite::Redex;
use crate::logic::syntax::{Child, Expr, Form, Sort};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Case {
    /// A step by the rule with this id.
    Rule(&'static str),
    /// A fork in which the second rule rewrites a part of the first one's pattern.
    Overlap(&'static str, &'static str),
    /// A form, an item of a lemma, or another part of a claim.
    Other(&'static str),
}

/// A π-step on which the lazy and the eager rule differ.
pub const LAZY_PI: Case = Case::Other("lazy-pi");
/// A fork whose redexes do not overlap.
const NO_OVERLAP: Case = Case::Other("no-overlap");

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Case::Rule(name) | Case::Other(name) => f.write_str(name),
            Case::Overlap(outer, inner) => write!(f, "{outer}/{inner}"),
        }
    }
}

impl Case {
    pub fn of_form(form: Form) -> Case {
        Case::Other(form.id())
    }
}

/// One case for each form that occurs in an expression.
pub fn forms_in(expr: &Expr) -> Vec<Case> {
    let mut forms = Vec::new();
    expr.visit_all(|part| forms.push(Case::of_form(part.form())));
    forms.sort_unstable();
    forms.dedup();
    forms
}

impl Subject {
    fn lazy_case(&self, term: &Expr, redex: &Redex) -> Option<Case> {
        let part = term.at(&redex.path).filter(|_| self.is_lazy)?;
        let eager = self.calculus.rules().iter().find(|rule| rule.id == redex.rule.id && rule.matches(part))?;
        (eager.contract(part, &redex.holes) != redex.contractum(part)).then_some(LAZY_PI)
    }

    pub fn cases_of_step(&self, term: &Expr, redex: &Redex) -> impl Iterator<Item = Case> + use<> {
        [Case::Rule(redex.rule.id)].into_iter().chain(self.lazy_case(term, redex))
    }

    /// The cases that a fork meets. `first` must come before `second` among the term's redexes.
    pub fn cases_of_fork(&self, term: &Expr, first: &Redex, second: &Redex) -> impl Iterator<Item = Case> + use<> {
        let is_in_pattern = |path: &[Child]| match first.holes.is_empty() {
            true => first.rule.pattern().at(path).is_some_and(|pattern| !pattern.is_any()),
            false => first
                .rule
                .letters
                .iter()
                .all(|(_, letter)| path.strip_prefix(&first.path_of(letter)[..]).is_none_or(<[_]>::is_empty)),
        };
        let overlaps = second.path.strip_prefix(&first.path[..]).is_some_and(is_in_pattern);
        let case = if overlaps { Case::Overlap(first.rule.id, second.rule.id) } else { NO_OVERLAP };
        [case].into_iter().chain(self.lazy_case(term, first).or_else(|| self.lazy_case(term, second)))
    }
}

/// The cases of a claim that must meet a step by each rule.
pub fn each_rule(subject: &Subject) -> Vec<Case> {
    let rules = subject.chosen().iter().map(|rule| Case::Rule(rule.id));
    let has_pi = subject.chosen().iter().any(|rule| rule.id == "pi");
    rules.chain((subject.is_lazy && has_pi).then_some(LAZY_PI)).collect()
}

/// The cases of a claim that must meet each critical pair, and also a fork whose redexes do not overlap.
pub fn each_overlap(subject: &Subject) -> Vec<Case> {
    let pairs = overlapping_rules(subject.calculus.signature(), subject.chosen()).into_iter();
    let mut cases: Vec<Case> = pairs.map(|([outer, inner], _)| Case::Overlap(outer.id, inner.id)).collect();
    cases.dedup();
    cases.extend(each_rule(subject).into_iter().filter(|case| *case == LAZY_PI).chain([NO_OVERLAP]));
    cases
}

/// The cases of a claim that must meet each form of terms, co-terms and commands, and so each clause of a translation.
pub fn each_form(subject: &Subject) -> Vec<Case> {
    let forms = [Sort::Term, Sort::CoTerm, Sort::Command].map(|sort| subject.calculus.signature().forms(sort));
    forms.concat().into_iter().chain([Form::Bound(0)]).map(Case::of_form).collect()
}

/// The cases of a claim that must meet each form of co-terms, and so each clause of `@`.
pub fn each_coterm(subject: &Subject) -> Vec<Case> {
    let arguments = subject.calculus.is_kin_of(&J).then_some(Form::Cons);
    subject.calculus.signature().forms(Sort::CoTerm).into_iter().chain(arguments).map(Case::of_form).collect()
}
