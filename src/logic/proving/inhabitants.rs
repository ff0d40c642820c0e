//! Enumerates the terms of a given size that fill a goal, which is a `?` in an unfinished proof term.
//!
//! The search tries each typing rule at the first goal, and goes on with each result that type-checks. It knows nothing
//! else about the logic, so it works in any typed calculus.

use super::goal::{Goal, PartialProof};
use super::inference::inference_rules;
use crate::logic::rewrite::Redex;
use crate::logic::syntax::build::free;
use crate::logic::syntax::{Expr, Path, Sort};
use crate::support::limit::with_stack_guard;
use std::ops::ControlFlow;

/// The state of one search.
pub struct Inhabitants {
    /// The place of the goal that is being filled.
    pub path: Path,
    /// Whether only terms without a redex are wanted.
    pub wants_only_normal_terms: bool,
    /// The work that the search may still do. Each candidate costs its number of nodes plus its number of hypotheses.
    pub fuel: u64,
}

/// Lists the candidates for instantiating a quantifier: the type variables in scope, the atoms of the goal's sequent,
/// and the goal's own formula.
fn types_to_try(proof: &PartialProof, goal: &Goal) -> Vec<Expr> {
    if !proof.calculus.has_quantifiers() {
        return Vec::new();
    }
    // A name that starts with `?` is a unification variable, which is no atom.
    let atoms = goal.free_names().filter(|name| !name.starts_with('?')).map(free);
    let goal_formula = goal.types.right.iter().filter(|_| !goal.has_unification_variable()).cloned();
    let mut types: Vec<Expr> = Vec::new();
    for ty in goal.variables(Sort::Type).map(|variable| free(variable.name)).chain(atoms).chain(goal_formula) {
        // Until the goal is filled, a bound type variable is represented by a *stand-in*, a free name such as `#0`.
        let ty = PartialProof::with_type_stand_ins(goal, &ty);
        if !types.contains(&ty) {
            types.push(ty);
        }
    }
    types
}

/// Whether `part` has a redex that will remain however its goals are filled. A redex of a rule with a side condition
/// counts only if it has no goal: "`x` does not occur in `l`" holds while `l` is `?`, but may fail later.
fn has_lasting_redex(proof: &PartialProof, part: &Expr) -> bool {
    let is_lasting = |redex: Redex| {
        let left_side = &redex.rule.left;
        let is_unconditional = left_side.freshness_conditions.is_empty() && left_side.equality_conditions.is_empty();
        is_unconditional || part.at(&redex.path).is_some_and(|redex_part| !redex_part.has_goals())
    };
    proof.calculus.rules().redexes(part).any(is_lasting)
}

impl Inhabitants {
    /// Calls `on_found` on each finished term whose part at `path` has exactly `size` nodes. The search stops when
    /// `on_found` breaks or the fuel runs out.
    pub fn each(
        &mut self,
        proof: &PartialProof,
        size: usize,
        on_found: &mut impl FnMut(&PartialProof) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let present_size = proof.problem().expr.at(&self.path).map_or(0, Expr::size);
        let Some(goal) = proof.goals_at(&self.path).next() else {
            return if present_size == size { on_found(proof) } else { ControlFlow::Continue(()) };
        };
        let types = types_to_try(proof, &goal);
        let rules = inference_rules(proof.calculus).filter(|inference| inference.sort == goal.sort);
        for instance in rules.flat_map(|inference| inference.instances(proof.calculus, &goal, &types)) {
            // An instance is the rule's constructor with a new goal for each premise, such as `λx. ?`. The instance
            // replaces the `?`, which is one node.
            if present_size - 1 + instance.size() > size {
                continue;
            }
            let problem = proof.filled_unchecked(&goal, &instance);
            let Some(fuel) = self.fuel.checked_sub((problem.expr.size() + goal.hypotheses.len()) as u64) else {
                self.fuel = 0;
                return ControlFlow::Break(());
            };
            self.fuel = fuel;
            if self.wants_only_normal_terms
                && problem.expr.at(&self.path).is_some_and(|part| has_lasting_redex(proof, part))
            {
                continue;
            }
            if let Some(next) = PartialProof::checked_without_renaming(proof.calculus, &problem) {
                with_stack_guard(|| self.each(&next, size, on_found))?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Finds a finished term whose part at `path` is as small as possible, and has fewer than `limit` nodes.
    pub fn smallest(&mut self, proof: &PartialProof, limit: usize) -> Option<PartialProof> {
        let mut smallest = None;
        let mut keep = |found: &PartialProof| {
            smallest = Some(found.clone());
            ControlFlow::Break(())
        };
        // The sizes are tried in increasing order, until a term is found or the fuel runs out.
        (1..limit).find(|size| self.each(proof, *size, &mut keep).is_break());
        smallest
    }
}
