//! This file builds terms for a *case*, which is a situation that a test must cover and that small terms may miss. For
//! a step by some rule, it instantiates the rule's left side. For a critical pair, it instantiates the overlap.

use super::cases::{CoveredCase, LAZY_PI};
use super::pairs::overlapping_rules;
use super::parts::evenly_spaced;
use super::system_under_test::SystemUnderTest;
use crate::logic::calculus::{Calculus, JMS};
use crate::logic::notation::{ReadOptions, read};
use crate::logic::rewrite::instances_of;
use crate::logic::signature::Production;
use crate::logic::syntax::build::free;
use crate::logic::syntax::{Expr, Sort};
use crate::support::source::Source;

/// The maximum number of terms that are built for one case.
const MAX_TERMS_PER_CASE: usize = 30;
/// This term is from a footnote in §3.3 of the paper. The map `†` from λJms to λJm simulates its π-step only if λJm has
/// the lazy variant of π. The term is too large for enumeration to reach.
const FOOTNOTE_TERM: &str = "t0 (u0 :: (x) t1 (z) z) (u :: (y) y)";

/// Wraps an expression of any sort in a small term, if the syntax allows that. A co-term or a type needs a term to act
/// on, and `head` is that term. For example, the co-term `l` becomes `{head l}`.
pub fn as_term(calculus: &Calculus, mut expr: Expr, mut sort: Sort, head: Expr) -> Expr {
    const PREFERRED_SORTS: [Sort; 4] = [Sort::Term, Sort::Command, Sort::CoTerm, Sort::Type];
    let signature = calculus.signature();
    // Each round wraps the expression in one node of another sort, and prefers the sort that is nearest to a term.
    for _ in 0..PREFERRED_SORTS.len() {
        if sort == Sort::Term {
            break;
        }
        // A production is one alternative of the grammar, such as `{c}` for terms, and its parts are its children.
        let productions_of_other_sorts = signature.productions().filter(|production| production.sort() != sort);
        // This finds the child of a production that the expression can be.
        let slot_index_in = |production: &&Production| {
            production.structure.parts.iter().position(|part| part.sort == sort && !part.must_be_variable)
        };
        let enclosing_forms =
            productions_of_other_sorts.filter_map(|production| Some((production, slot_index_in(&production)?)));
        let Some((production, slot_index)) = enclosing_forms
            .min_by_key(|(production, _)| PREFERRED_SORTS.iter().position(|outer| *outer == production.sort()))
        else {
            break;
        };
        let build_child = |child_index: usize| match production.sort_of_part(child_index) {
            _ if child_index == slot_index => expr.shift(production.form.binder_count_over(child_index)),
            Sort::Term if child_index == 0 => head.shift(production.form.binder_count_over(child_index)),
            Sort::Term => free("u"),
            other => signature.smallest_expression(other).cloned().unwrap_or(free("u")),
        };
        expr = Expr::from_child_fn(production.form, build_child);
        sort = production.sort();
    }
    expr
}

/// Builds terms that meet a case. The list is empty for a case that only random terms can meet.
pub fn terms_for_case(system: &SystemUnderTest, case: CoveredCase) -> Vec<Expr> {
    let calculus = system.calculus;
    let rules = system.tested_rules();
    let signature = calculus.signature();
    let instances: Vec<Expr> = match case {
        CoveredCase::Rule(id) => rules
            .iter()
            .filter(|rule| rule.id == id)
            .flat_map(|rule| instances_of(signature, rule))
            .map(|(expr, _)| expr)
            .collect(),
        CoveredCase::Overlap(outer, inner) => {
            let pairs = overlapping_rules(signature, rules).into_iter();
            pairs.filter(|([one, other], _)| [one.id, other.id] == [outer, inner]).flat_map(|(_, all)| all).collect()
        }
        // This case is a π-step on which the usual rule and its lazy variant differ. The lazy π moves arguments inwards
        // only as far as the first `(x) c`.
        LAZY_PI if *calculus == JMS => {
            let options = ReadOptions { calculus: Some(calculus), ..ReadOptions::default() };
            let items = read(&Source::new("", FOOTNOTE_TERM), options).into_iter().flat_map(|file| file.items);
            items.map(|item| item.problem.expr).collect()
        }
        CoveredCase::Other(_) => Vec::new(),
    };
    let term =
        |expr: &Expr| as_term(calculus, expr.clone(), signature.sort_of(expr.form()).unwrap_or(Sort::Term), free("f"));
    evenly_spaced(&instances, MAX_TERMS_PER_CASE).map(term).collect()
}
