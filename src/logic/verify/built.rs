//! Terms that are built to meet a case: instances of a rule's left side, and of each overlap of two.

use super::cases::{Case, LAZY_PI};
use super::pairs::overlapping_rules;
use super::subject::Subject;
use crate::logic::calculus::{Calculus, JMS};
use crate::logic::notation::{ReadOptions, read};
use crate::logic::rewrite::instances_of;
use crate::logic::signature::Production;
use crate::logic::syntax::build::free;
use crate::logic::syntax::{Expr, Sort};
use crate::support::source::Source;

/// How many terms are built for one case.
const MOST_TERMS_PER_CASE: usize = 30;
/// The term in the footnote of §3.3, on which `†` needs the lazy π. It is too large to be enumerated.
const FOOTNOTE_TERM: &str = "t0 (u0 :: (x) t1 (z) z) (u :: (y) y)";

/// A small term around an expression, if the forms allow one. `head` is what a co-term or a type is handed to.
pub fn as_term(calculus: &Calculus, mut expr: Expr, mut sort: Sort, head: Expr) -> Expr {
    const OUTWARDS: [Sort; 4] = [Sort::Term, Sort::Command, Sort::CoTerm, Sort::Type];
    let signature = calculus.signature();
    for _ in 0..OUTWARDS.len() {
        let others = signature.productions().filter(|production| production.sort() != sort && sort != Sort::Term);
        let place = |production: &&Production| {
            production.structure.parts.iter().position(|part| part.sort == sort && !part.is_variable)
        };
        let around = others.filter_map(|production| Some((production, place(&production)?)));
        let Some((production, place)) =
            around.min_by_key(|(production, _)| OUTWARDS.iter().position(|outer| *outer == production.sort()))
        else {
            break;
        };
        let part = |child: usize| match production.sort_of_part(child) {
            _ if child == place => expr.shift(production.form.scope(child)),
            Sort::Term if child == 0 => head.shift(production.form.scope(child)),
            Sort::Term => free("u"),
            other => signature.least(other).cloned().unwrap_or(free("u")),
        };
        expr = Expr::built(production.form, part);
        sort = production.sort();
    }
    expr
}

/// Terms that meet a case. The list is empty for a case that only random terms can meet.
pub fn built_for(subject: &Subject, case: Case) -> Vec<Expr> {
    let calculus = subject.calculus;
    let rules = subject.chosen();
    let signature = calculus.signature();
    let instances: Vec<Expr> = match case {
        Case::Rule(id) => rules
            .iter()
            .filter(|rule| rule.id == id)
            .flat_map(|rule| instances_of(signature, rule))
            .map(|(expr, _)| expr)
            .collect(),
        Case::Overlap(outer, inner) => {
            let pairs = overlapping_rules(signature, rules).into_iter();
            pairs.filter(|([one, other], _)| [one.id, other.id] == [outer, inner]).flat_map(|(_, all)| all).collect()
        }
        LAZY_PI if *calculus == JMS => {
            let options = ReadOptions { calculus: Some(calculus), ..ReadOptions::default() };
            let items = read(&Source::new("", FOOTNOTE_TERM), options).into_iter().flat_map(|document| document.items);
            items.map(|item| item.problem.expr).collect()
        }
        Case::Other(_) => Vec::new(),
    };
    let taken = instances.len().min(MOST_TERMS_PER_CASE);
    let term =
        |expr: &Expr| as_term(calculus, expr.clone(), signature.sort_of(expr.form()).unwrap_or(Sort::Term), free("f"));
    (0..taken).map(|i| term(&instances[i * instances.len() / taken])).collect()
}
