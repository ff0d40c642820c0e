//! This file writes the solutions of unknowns (unification variables) into types.
//!
//! A type can be as deep as its term, so the walk keeps its own stack. The *parts* of a type are its subexpressions.
//! Parts that were shared stay shared, because a type can be exponentially larger as a tree than it is in memory.

use super::unify::{Unifier, UnknownId};
use crate::logic::syntax::{Depth, Expr, Form};
use crate::support::limit::with_stack_guard;
use crate::support::work;
use rustc_hash::FxHashMap;

pub struct Resolver<'a, F> {
    unifier: &'a Unifier,
    /// If this is set, the resolver skips each part that can never mention a type variable which is bound at this depth
    /// or deeper.
    least_depth: Option<Depth>,
    /// Gives the replacement for an unknown that has no solution. It is called once for each unknown.
    replace_unsolved: F,
    /// The result for each part that may be met again, keyed by the part's address.
    cache: FxHashMap<usize, Expr>,
    /// How many parts have been resolved.
    pub visit_count: u64,
}

enum ResolveTask<'e> {
    Enter(&'e Expr),
    /// Finishes a part. The results for its children, or the result for its solution, are on top of the stack of
    /// results.
    Leave(&'e Expr),
}

impl<'a, F: FnMut(UnknownId, &Expr) -> Expr> Resolver<'a, F> {
    pub fn new(unifier: &'a Unifier, least_depth: Option<Depth>, replace_unsolved: F) -> Self {
        Resolver { unifier, least_depth, replace_unsolved, cache: FxHashMap::default(), visit_count: 0 }
    }

    /// Returns the result for a part that needs no walk.
    fn known(&self, part: &Expr) -> Option<Expr> {
        // A *ground* part has no unknowns and no eigenvariables, so there is nothing to replace in it.
        let is_skipped =
            part.is_ground() || self.least_depth.is_some_and(|depth| !part.may_have_eigenvariable_from(depth));
        if is_skipped { Some(part.clone()) } else { self.cache.get(&part.address()).cloned() }
    }

    /// Replaces the unknowns in a type. Results are cached by the address of each part, so `ty` must stay alive for as
    /// long as the resolver is used.
    pub fn resolve(&mut self, ty: &Expr) -> Expr {
        if let Some(known) = self.known(ty) {
            return known;
        }
        let unifier = self.unifier;
        let mut pending = vec![ResolveTask::Enter(ty)];
        let mut results: Vec<Expr> = Vec::new();
        while let Some(task) = pending.pop() {
            match task {
                ResolveTask::Enter(part) if let Some(known) = self.known(part) => results.push(known),
                ResolveTask::Enter(part) => {
                    work::unwind_if_stopped();
                    pending.push(ResolveTask::Leave(part));
                    // The walk goes on into the solution of a solved unknown, and into the children of any other part.
                    let below = unifier.solution(part).map_or(part.children(), std::slice::from_ref);
                    pending.extend(below.iter().rev().map(ResolveTask::Enter));
                }
                ResolveTask::Leave(part) => {
                    let is_unsolved = matches!(part.form(), Form::Unknown { .. }) && unifier.solution(part).is_none();
                    // An unsolved unknown is cached so that it is replaced only once. The whole type is cached because
                    // the caller may ask for it again.
                    let may_be_met_again = is_unsolved || part.is_shared() || part.is_same_node(ty);
                    let resolved = self.finish(part, &mut results);
                    if may_be_met_again {
                        self.cache.insert(part.address(), resolved.clone());
                    }
                    self.visit_count += 1;
                    results.push(resolved);
                }
            }
        }
        results.pop().expect("the walk leaves the result for the whole type")
    }

    /// Makes the result for a part. The results for its children or its solution are popped from `results`.
    fn finish(&mut self, part: &Expr, results: &mut Vec<Expr>) -> Expr {
        match part.form() {
            Form::Unknown { .. } if self.unifier.solution(part).is_some() => {
                results.pop().expect("the solution has been resolved")
            }
            Form::Unknown { id, .. } => (self.replace_unsolved)(id, part),
            form => {
                // The annotation on a binder, such as the `D` of `∀X:D.A`, is not a child, and is resolved separately.
                let annotations = part
                    .annotations()
                    .map(|annotations| with_stack_guard(|| annotations.map(|domain| self.resolve(domain))));
                let mut children = results.drain(results.len() - part.children().len()..);
                part.rebuilt(form, annotations, part.provenance(), |_, _| {
                    children.next().expect("each child has been resolved")
                })
            }
        }
    }
}
