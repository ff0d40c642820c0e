//! Generates random formulas for proof exercises, each with a small proof in which no hypothesis is unused.

use crate::logic::calculus::Calculus;
use crate::logic::proving::{Decision, Effort, Logic, decide_formula};
use crate::logic::syntax::build::free;
use crate::logic::syntax::{Assumptions, Expr, Form, Sort};
use fastrand::Rng;
use std::ops::RangeInclusive;

/// At most this many random formulas are tried for one exercise.
const MOST_TRIES: usize = 20_000;
const CONNECTIVE_COUNTS: RangeInclusive<usize> = 4..=7;
/// A formula is suitable only if the number of nodes of its proof is in this range.
const PROOF_SIZES: RangeInclusive<usize> = 9..=40;

/// A proof exercise with its solution.
pub struct ProvedGoal {
    pub name: String,
    pub formula: Expr,
    pub proof: Expr,
}

/// Makes a random formula that has `count` connectives.
fn random_formula(rng: &mut Rng, connectives: &[Form], count: usize) -> Expr {
    let Some(inner_count) = count.checked_sub(1) else { return free(["A", "B", "C"][rng.usize(..3)]) };
    let left_count = rng.usize(..=inner_count);
    // At least half of the connectives are arrows, because hardly any formula would have a proof otherwise.
    let connective = if rng.bool() { Form::Arrow } else { connectives[rng.usize(..connectives.len())] };
    Expr::new(
        connective,
        [random_formula(rng, connectives, left_count), random_formula(rng, connectives, inner_count - left_count)],
    )
}

/// Whether the proof has a `λx. t` in which `x` does not occur in `t`.
fn ignores_a_hypothesis(proof: &Expr) -> bool {
    !proof.find_outermost(|part, _| Some(part.as_lam().is_some_and(|body| !body.has_loose_index(0)))).is_empty()
}

fn suitable_proof_of(calculus: &'static Calculus, formula: &Expr, effort: Effort) -> Option<Expr> {
    let Decision::Proved(proved) = decide_formula(calculus, formula, Assumptions::default(), effort)? else {
        return None;
    };
    Some(proved.problem().expr.clone())
        .filter(|proof| PROOF_SIZES.contains(&proof.size()) && !ignores_a_hypothesis(proof))
}

/// Generates `count` different formulas. Returns `None` if the prover does not know the logic of the calculus, or if
/// too few suitable formulas are found.
pub fn random_provable_goals(calculus: &'static Calculus, count: usize, seed: u64) -> Option<Vec<ProvedGoal>> {
    let mut connectives = calculus.signature().forms(Sort::Type);
    connectives.retain(|form| form.arity() == 2);
    let mut rng = Rng::with_seed(seed);
    let mut goals: Vec<ProvedGoal> = Vec::new();
    for number in 1..=count {
        // This returns `None` if the prover does not know the logic of the calculus.
        Logic::of(calculus)?;
        let (formula, proof) = (0..MOST_TRIES).find_map(|_| {
            let size = rng.usize(CONNECTIVE_COUNTS);
            let formula = random_formula(&mut rng, &connectives, size);
            if goals.iter().any(|old| old.formula == formula) {
                return None;
            }
            // `VERDICT_ONLY` takes the prover's first proof, and `USUAL` searches for a smaller one. That search is
            // slow, so it runs only if the first proof is suitable.
            suitable_proof_of(calculus, &formula, Effort::VERDICT_ONLY)?;
            suitable_proof_of(calculus, &formula, Effort::USUAL).map(|proof| (formula, proof))
        })?;
        goals.push(ProvedGoal { name: format!("goal{number}"), formula, proof });
    }
    Some(goals)
}
