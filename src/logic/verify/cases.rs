//! This file defines *cases*, which measure how well a claim has been tested.
//!
//! A case is a kind of check, such as a step by the rule π. A claim is said to hold only if its checks have met every
//! case that it needs. A *fork* is a pair of different steps from one term.

use super::pairs::overlapping_rules;
use super::system_under_test::SystemUnderTest;
use crate::logic::calculus::J;
use crate::logic::rewrite::Redex;
use crate::logic::syntax::{ChildIndex, Expr, Form, Sort};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CoveredCase {
    /// A step by the rule with this id.
    Rule(&'static str),
    /// A fork in which the redex of the second rule overlaps the left side of the first rule.
    Overlap(&'static str, &'static str),
    /// Any other case, such as a form (a constructor of the syntax) or one item of a lemma that has several.
    Other(&'static str),
}

/// A π-step on which the usual rule and its lazy variant give different reducts. The lazy π moves arguments inwards
/// only as far as the first selection `(x) c`.
pub const LAZY_PI: CoveredCase = CoveredCase::Other("lazy-pi");
/// A fork whose redexes do not overlap.
const NO_OVERLAP: CoveredCase = CoveredCase::Other("no-overlap");

impl fmt::Display for CoveredCase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            CoveredCase::Rule(name) | CoveredCase::Other(name) => f.write_str(name),
            CoveredCase::Overlap(outer, inner) => write!(f, "{outer}/{inner}"),
        }
    }
}

impl CoveredCase {
    pub fn of_form(form: Form) -> CoveredCase {
        CoveredCase::Other(form.id())
    }
}

/// Returns one case for each form that occurs in an expression.
pub fn forms_in(expr: &Expr) -> Vec<CoveredCase> {
    let mut forms = Vec::new();
    expr.visit_all(|part| forms.push(CoveredCase::of_form(part.form())));
    forms.sort_unstable();
    forms.dedup();
    forms
}

impl SystemUnderTest {
    /// Returns `LAZY_PI` if the lazy π is being tested and the usual rule would give another result for this step.
    fn lazy_case(&self, term: &Expr, redex: &Redex) -> Option<CoveredCase> {
        let part = term.at(&redex.path).filter(|_| self.is_lazy)?;
        let usual_rule = self.calculus.rules().iter().find(|rule| rule.id == redex.rule.id && rule.matches(part))?;
        (usual_rule.contract(part, &redex.hole_paths) != redex.contractum(part)).then_some(LAZY_PI)
    }

    /// Returns the cases that a step meets: its rule, and `LAZY_PI` where that applies.
    pub fn cases_of_step(&self, term: &Expr, redex: &Redex) -> impl Iterator<Item = CoveredCase> + use<> {
        [CoveredCase::Rule(redex.rule.id)].into_iter().chain(self.lazy_case(term, redex))
    }

    /// Returns the cases that a fork meets. `first` must come before `second` among the term's redexes.
    pub fn cases_of_fork(
        &self,
        term: &Expr,
        first: &Redex,
        second: &Redex,
    ) -> impl Iterator<Item = CoveredCase> + use<> {
        // A path within the first redex is in the rule's pattern unless it lies in what a metavariable has matched.
        let is_in_pattern = |path: &[ChildIndex]| {
            let rule_has_context = !first.hole_paths.is_empty();
            if !rule_has_context {
                return first.rule.pattern().at(path).is_some_and(|pattern| !pattern.is_any());
            }
            // A context such as `E[…]` has no fixed depth, so the path is compared with the place of each metavariable.
            let is_strictly_below =
                |above: &[ChildIndex]| path.strip_prefix(above).is_some_and(|rest| !rest.is_empty());
            !first.rule.metavariables.iter().any(|(_, address)| is_strictly_below(&first.path_of(address)[..]))
        };
        let overlaps = second.path.strip_prefix(&first.path[..]).is_some_and(is_in_pattern);
        let case = if overlaps { CoveredCase::Overlap(first.rule.id, second.rule.id) } else { NO_OVERLAP };
        [case].into_iter().chain(self.lazy_case(term, first).or_else(|| self.lazy_case(term, second)))
    }
}

/// Lists the cases for a claim that must be tested on a step by each rule.
pub fn cases_for_rules(system: &SystemUnderTest) -> Vec<CoveredCase> {
    let rules = system.tested_rules().iter().map(|rule| CoveredCase::Rule(rule.id));
    let has_pi = system.tested_rules().iter().any(|rule| rule.id == "pi");
    rules.chain((system.is_lazy && has_pi).then_some(LAZY_PI)).collect()
}

/// Lists the cases for a claim that must be tested on each critical pair, and on a fork without an overlap.
pub fn cases_for_overlaps(system: &SystemUnderTest) -> Vec<CoveredCase> {
    let pairs = overlapping_rules(system.calculus.signature(), system.tested_rules()).into_iter();
    let mut cases: Vec<CoveredCase> =
        pairs.map(|([outer, inner], _)| CoveredCase::Overlap(outer.id, inner.id)).collect();
    cases.dedup();
    cases.extend(cases_for_rules(system).into_iter().filter(|case| *case == LAZY_PI).chain([NO_OVERLAP]));
    cases
}

/// Lists the cases for a claim that must be tested on each form of terms, co-terms and commands. A translation is
/// defined form by form, so these cases cover its definition.
pub fn cases_for_forms(system: &SystemUnderTest) -> Vec<CoveredCase> {
    let forms = [Sort::Term, Sort::CoTerm, Sort::Command].map(|sort| system.calculus.signature().forms(sort));
    // `Form::Bound(0)` adds the case of a variable. Its index does not matter.
    forms.concat().into_iter().chain([Form::Bound(0)]).map(CoveredCase::of_form).collect()
}

/// Lists the cases for a claim that must be tested on each form of co-terms. They cover the definition of `@`, which
/// appends two co-terms.
pub fn cases_for_coterms(system: &SystemUnderTest) -> Vec<CoveredCase> {
    // λJ has no `u :: l` in its syntax, but its `@` takes a generalised argument that is represented in that form.
    let cons_form = system.calculus.is_based_on(&J).then_some(Form::Cons);
    system.calculus.signature().forms(Sort::CoTerm).into_iter().chain(cons_form).map(CoveredCase::of_form).collect()
}
