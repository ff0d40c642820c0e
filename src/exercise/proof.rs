//! Judging a proof.

use super::diagnosis::Examiner;
use super::fuel::{Fuel, LARGEST_TERM};
use super::mark::{Finding, Verdict};
use super::mistake::{Kind, Mistake};
use crate::calculus::Calculus;
use crate::notation::{Item, explain};
use crate::syntax::{Expr, Form, Name, Sort};
use crate::typing;

/// Each use of a free variable or co-variable, with its place in pre-order. Type variables are not among them.
fn hypotheses(calculus: &Calculus, term: &Expr) -> Vec<(Name, usize)> {
    let (mut found, mut pending, mut position) = (Vec::new(), vec![(term, Sort::Term)], 0);
    while let Some((part, sort)) = pending.pop() {
        if let Form::Free(name) = part.form()
            && sort != Sort::Type
        {
            found.push((name, position));
        }
        position += 1;
        let children = part.children().iter().enumerate().rev();
        pending.extend(children.map(|(i, child)| (child, calculus.sort_of_child(part.form(), i))));
    }
    found
}

/// The item has its goal as an ascription.
pub fn judge(examiner: Examiner, Item { problem, span, .. }: &Item, fuel: &mut Fuel) -> Option<Finding> {
    let (calculus, term, at) = (examiner.printer.calculus, &problem.expr, span.start);
    if term.size() > LARGEST_TERM || fuel.spend(10 * term.annotated_size()).is_err() {
        return Some(Finding::out_of_fuel(at));
    }
    let is_unassumed = |(name, _): &(Name, usize)| !problem.assumptions.types.contains_key(name);
    if let Some((name, position)) = hypotheses(calculus, term).into_iter().find(is_unassumed) {
        let message = format!("`{name}` is free and was not assumed, so this proves nothing; bind it");
        let place = term.path_to(position).unwrap_or_default();
        return Some(Finding::invalid(at, Mistake::new(Kind::FreeName, message).marking(term, &place)));
    }
    let Ok(typing) = typing::check(calculus, problem) else { return Some(Finding::out_of_fuel(at)) };
    let failure = typing.failure.as_ref()?;
    let mistake = Mistake::new(Kind::Untyped, explain(examiner.printer, term, failure)).marking(term, &failure.path);
    let is_decided = typing.verdict() != typing::Verdict::NeedsAnnotation;
    Some(Finding {
        verdict: if is_decided { Verdict::Invalid } else { Verdict::Unknown },
        ..Finding::invalid(at, mistake)
    })
}
