//! This module tests the claims that theory files state, such as `|- t : A ; t =1> u => |- u : A`.
//!
//! Values are generated for some of a claim's metavariables, here `t`, and the premises determine the others. This file
//! generates random values.

mod judge;
pub mod paper;
mod truth;
mod tuples;
mod value;

pub use judge::try_claim;
pub use tuples::Tuples;

use super::built::as_term;
use super::from_grammar::random_from_grammar;
use super::from_typing_rules::random_from_typing_rules;
use super::parts::parts;
use super::random::{RANDOM_SIZES, without_annotations};
use super::typed::well_typed;
use crate::logic::calculus::Calculus;
use crate::logic::library::ReadClaim;
use crate::logic::rewrite::search::normal_form;
use crate::logic::syntax::build::free;
use crate::logic::syntax::{Expr, Form, Sort, TypingProblem};
use crate::logic::theory::claim::ClaimMetavariable;
use fastrand::Rng;
use tuples::sorts_of;

/// Builds a term or a command around the value of the claim's first metavariable, so that a user can open a
/// counterexample in cutstep even if that value is a co-term or a type.
pub fn term_around_first_value(claim: &ReadClaim, calculus: &Calculus, values: &[TypingProblem]) -> TypingProblem {
    let Some((metavariable, value)) = claim.formula.metavariables.iter().zip(values).next() else {
        return free("x").into();
    };
    // The free variable `f` is applied to a co-term or a type. For example, the co-term `l` becomes `{f l}`.
    let sort = metavariable.sort.unwrap_or(calculus.sort_of(&value.expr));
    let expr =
        if sort == Sort::Command { value.expr.clone() } else { as_term(calculus, value.expr.clone(), sort, free("f")) };
    TypingProblem { expr, ..value.clone() }
}

/// Renames one free variable of the expression to a variable that the claim mentions. Otherwise the `x` of `[u/x]t`
/// would seldom occur in the value of `t`.
fn with_variable_of_claim(claim: &ReadClaim, calculus: &Calculus, rng: &mut Rng, expr: Expr) -> Expr {
    let Some((name, sort)) = rng.choice(&claim.formula.variables).copied() else { return expr };
    let mut variables = parts(calculus, &expr);
    variables.retain(|part| part.sort == sort && matches!(part.expr.form(), Form::Free(_)));
    let Some(chosen) = rng.choice(variables) else { return expr };
    expr.rewrite(|part, _| (*part == chosen.expr).then(|| free(name)))
}

/// Generates a random value for each metavariable. A value is made closed, typed or normal if a premise asks for that.
/// Each value is a `TypingProblem`: an expression together with the assumptions about its free variables.
pub fn random_values(claim: &ReadClaim, calculus: &Calculus, rng: &mut Rng) -> Vec<TypingProblem> {
    let formula = &claim.formula;
    let value = |metavariable: &ClaimMetavariable| {
        // The metavariables share the size of one random term.
        let size = (rng.u32(RANDOM_SIZES) as usize).div_ceil(formula.metavariables.len());
        let sort = rng.choice(sorts_of(calculus, metavariable)).unwrap_or(Sort::Term);
        let is_closed = formula.wants_closed(metavariable.name);
        let is_typed = sort == Sort::Term
            && !calculus.typing().is_empty()
            && (formula.wants_typed(metavariable.name) || rng.bool());
        let mut problem: TypingProblem = if is_typed && is_closed {
            random_from_typing_rules(rng, calculus, size, is_closed)
        } else if is_typed {
            well_typed(rng, calculus, size)
        } else {
            let smallest = || calculus.signature().smallest_expression(sort).cloned();
            random_from_grammar(rng, calculus, sort, size, is_closed).or_else(smallest).unwrap_or(free("x")).into()
        };
        if formula.wants_normal(metavariable.name)
            && let Some(normal) = normal_form(calculus.rules(), &problem.expr)
        {
            problem = problem.with_reduct(normal);
        }
        // With quantifiers, types cannot be inferred, so the term keeps its annotations and the types of its free
        // variables.
        if calculus.has_quantifiers() && is_typed {
            return problem;
        }
        with_variable_of_claim(claim, calculus, rng, without_annotations(&problem.expr)).into()
    };
    formula.metavariables.iter().map(value).collect()
}
