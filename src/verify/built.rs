//! Terms that are built to meet a case: instances of a rule's left side, and of each overlap of two.

use super::cases::{Case, LAZY_PI};
use super::pairs::{instances_of, overlapping_rules};
use super::subject::Subject;
use crate::calculus::{Calculus, JMS, Shape};
use crate::notation::{ReadOptions, read};
use crate::source::Source;
use crate::syntax::build::{braces, cut, free, gapp, nil};
use crate::syntax::{Expr, Form, Sort};

/// How many are built for one case.
const EACH: usize = 30;
/// The term in the footnote of §3.3, on which `†` needs the lazy π. It is too large to be enumerated.
const FOOTNOTE: &str = "t0 (u0 :: (x) t1 (z) z) (u :: (y) y)";

/// The smallest term around an expression. `head` is what a co-term or a type is handed to.
pub fn as_term(calculus: &Calculus, expr: Expr, sort: Sort, head: Expr) -> Expr {
    let around = |expr: Expr, sort: Sort| as_term(calculus, expr, sort, head.clone());
    match (sort, calculus.shape) {
        (Sort::Term, _) => expr,
        (Sort::Command, Shape::Classical) => Expr::new(Form::Mu("a".into()), [expr]),
        (Sort::Command, _) => braces(expr),
        (Sort::CoTerm, Shape::General | Shape::Multiary) => gapp(head, free("u"), expr),
        (Sort::CoTerm, Shape::Explicit) => cut(head, expr),
        (Sort::CoTerm, _) => around(cut(head.clone(), expr), Sort::Command),
        (Sort::Type, Shape::Plain) => Expr::new(Form::TypeApp, [head, expr]),
        (Sort::Type, _) => around(Expr::new(Form::TypeCons, [expr, nil()]), Sort::CoTerm),
    }
}

/// None for a case that only random terms can meet.
pub fn built_for(subject: &Subject, case: Case) -> Vec<Expr> {
    let (calculus, rules) = (subject.calculus, subject.chosen());
    let signature = calculus.signature();
    let instances: Vec<Expr> = match case {
        Case::Rule(id) => {
            rules.iter().filter(|rule| rule.id == id).flat_map(|rule| instances_of(signature, rule)).collect()
        }
        Case::Overlap(outer, inner) => {
            let pairs = overlapping_rules(signature, rules).into_iter();
            pairs.filter(|([one, other], _)| [one.id, other.id] == [outer, inner]).flat_map(|(_, all)| all).collect()
        }
        LAZY_PI if *calculus == JMS => {
            let options = ReadOptions { calculus: Some(calculus), ..ReadOptions::default() };
            let items = read(&Source::new("", FOOTNOTE), options).into_iter().flat_map(|document| document.items);
            items.map(|item| item.problem.expr).collect()
        }
        Case::Other(_) => Vec::new(),
    };
    let taken = instances.len().min(EACH);
    let term = |expr: &Expr| {
        let sort = if expr.form() == Form::Cut {
            calculus.sort_of(expr)
        } else {
            signature.sort_of(expr.form()).unwrap_or(Sort::Term)
        };
        as_term(calculus, expr.clone(), sort, free("f"))
    };
    (0..taken).map(|i| term(&instances[i * instances.len() / taken])).collect()
}
