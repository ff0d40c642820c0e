//! This file counts the nodes and units of a term's translation, the *image*, without building it. A *unit* is one
//! `s(…)` of the dummy argument that the translation adds. The counts for large parts of the term are cached. A reduct
//! shares most of its parts with the term, so measuring the reduct visits little more than the path to the redex.
//!
//! A translation is defined by *clauses* that make *calls* such as `(t : G, K)`, where `t` is the *subject*. How often
//! a call uses `G` and `K` does not depend on what they are. So the call has a [`Sum`], such as "5 nodes, plus `G`
//! twice, plus `K` once", that depends only on its subject and can be cached.
//!
//! This file gives up on a clause that substitutes or that builds a larger subject, and on any error. The caller then
//! runs the full interpreter in `machine`. A test checks that the two give the same counts.

use super::image::{Tally, UnitCount};
use super::successor::Successor;
use crate::logic::syntax::{Expr, Sort};
use crate::logic::theory::{Call, ClauseBody, ClauseFunction, ClauseSubject, Clauses, ImageVariables};
use crate::support::limit::with_stack_guard;
use crate::support::work::locked;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::sync::Mutex;

/// Measuring gives up on a call that has more than this many arguments after its subject.
const MAX_PARAMETERS: usize = 3;
/// Along a path down the term, a sum is cached each time that the subject has shrunk by this many nodes.
const NODES_BETWEEN_CACHED_SUMS: usize = 128;
/// The cache is emptied when it holds more than this many sums.
const MAX_CACHED_SUMS: usize = 500_000;
/// A call that is nested deeper than this is deferred, so that a deep term takes little stack.
const MAX_NESTED_CALLS: usize = 500;
/// Measuring gives up after this many calls for each node of the term, since the clauses may loop.
const CALLS_PER_NODE: usize = 8;

/// The measure of a part of a clause: the nodes and units that it builds itself, and how many times it uses each
/// argument of the clause.
#[derive(Clone, Copy, Default, PartialEq)]
struct Sum {
    nodes: u64,
    units: UnitCount,
    uses: [u64; MAX_PARAMETERS],
}

impl Sum {
    const NODE: Sum = Sum { nodes: 1, units: 0, uses: [0; MAX_PARAMETERS] };

    /// The sum of a part that is just one use of this parameter.
    fn parameter(parameter_index: usize) -> Sum {
        Sum { uses: std::array::from_fn(|index| u64::from(index == parameter_index)), ..Sum::default() }
    }

    /// Returns `self + times * other`.
    fn plus(self, times: u64, other: Sum) -> Sum {
        let add = |base: u64, added: u64| base.saturating_add(added.saturating_mul(times));
        let uses = std::array::from_fn(|index| add(self.uses[index], other.uses[index]));
        Sum { nodes: add(self.nodes, other.nodes), units: add(self.units, other.units), uses }
    }
}

/// A function of the translation, with the sort of its subject and the subject itself.
type Invocation<'e> = (ClauseFunction, Sort, &'e Expr);

/// Everything that a sum depends on: the address of the clauses, the address of the subject, the function, and the
/// choice of the term `s`.
type SumKey = (usize, usize, ClauseFunction, Successor);

/// The cached sums. Each entry keeps its subject alive, so that no other node can get the address in its key.
#[derive(Default)]
pub struct ImageSizeCache(Mutex<FxHashMap<SumKey, (Sum, Expr)>>);

struct Measurer<'e> {
    clauses: &'e Clauses,
    successor: Successor,
    /// What one unit adds to a sum.
    unit: Sum,
    cache: &'e ImageSizeCache,
    /// The sum for each variable of the clauses that are being measured, with the innermost variable last.
    variables: Vec<Sum>,
    /// The stack of calls that were nested too deeply to measure at once. Such a call counts as 0 for now, so its
    /// caller's sum is wrong. The caller is measured again once the deferred calls are in the cache.
    deferred: Vec<(ClauseFunction, Sort, Expr)>,
    remaining_calls: usize,
    /// How many calls are in progress.
    depth: usize,
}

impl ImageSizeCache {
    #[cfg(test)]
    pub fn len(&self) -> usize {
        locked(&self.0).len()
    }

    /// Counts the nodes and units of the image of `expr`. Returns `None` if it gives up.
    pub(super) fn tally(&self, clauses: &Clauses, successor: Successor, sort: Sort, expr: &Expr) -> Option<Tally> {
        if locked(&self.0).len() > MAX_CACHED_SUMS {
            locked(&self.0).clear();
        }
        let mut measurer = Measurer {
            clauses,
            successor,
            unit: Sum { nodes: successor.nodes(), units: 1, ..Sum::default() },
            cache: self,
            variables: Vec::new(),
            deferred: Vec::new(),
            remaining_calls: CALLS_PER_NODE * expr.size(),
            depth: 0,
        };
        // Each round measures the most recently deferred call, or the whole term once no call is deferred.
        loop {
            let deferred_count = measurer.deferred.len();
            // `Bar` is the function `[[T]]`, which translates a whole expression.
            let root = (ClauseFunction::Bar, sort, expr.clone());
            let (function, sort, subject) = measurer.deferred.last().cloned().unwrap_or(root);
            // The sum of a deferred call must go into the cache, where its caller will look for it.
            let uses_cache = deferred_count > 0;
            let Sum { nodes, units, .. } = measurer.sum_of_call((function, sort, &subject), uses_cache)?;
            let has_deferred_more = measurer.deferred.len() != deferred_count;
            if has_deferred_more {
                continue;
            }
            let was_whole_term = measurer.deferred.pop().is_none();
            if was_whole_term {
                // A count that has overflowed stays at the maximum.
                return (nodes < u64::MAX).then_some(Tally { nodes, units });
            }
        }
    }
}

impl<'e> Measurer<'e> {
    /// Measures the right side of the clause that matches a call. Only a call with `uses_cache` is looked up in the
    /// cache, stored there, or deferred.
    fn sum_of_call(&mut self, invocation @ (function, sort, subject): Invocation, uses_cache: bool) -> Option<Sum> {
        let key = (std::ptr::from_ref(self.clauses).addr(), subject.address(), function, self.successor);
        if uses_cache && let Some((sum, _)) = locked(&self.cache.0).get(&key) {
            return Some(*sum);
        }
        if uses_cache && self.depth > MAX_NESTED_CALLS {
            self.deferred.push((function, sort, subject.clone()));
            return Some(Sum::default());
        }
        // A call without `uses_cache` cannot be deferred, so measuring gives up if such calls nest far too deeply.
        if self.depth >= 4 * MAX_NESTED_CALLS {
            return None;
        }
        self.remaining_calls = self.remaining_calls.checked_sub(1)?;
        // A stand-in is a leaf that the screen shows in place of a larger part, so no clause can be chosen for it.
        let clause = self.clauses.clause_for_call(function, sort, subject).filter(|_| !subject.form().is_stand_in())?;
        let earlier_deferred_count = self.deferred.len();
        let outer_variable_count = self.variables.len();
        self.variables.extend((0..function.parameters()).map(Sum::parameter));
        self.depth += 1;
        let sum = self.sum(&clause.body, invocation)?;
        self.depth -= 1;
        self.variables.truncate(outer_variable_count);
        // The sum is right only if no call inside it was deferred.
        if uses_cache && self.deferred.len() == earlier_deferred_count {
            locked(&self.cache.0).insert(key, (sum, subject.clone()));
        }
        Some(sum)
    }

    /// Measures a part of the right side of the clause that `invocation` has matched.
    fn sum(&mut self, part_of_clause: &'e ClauseBody, invocation: Invocation) -> Option<Sum> {
        let (_, _, subject) = invocation;
        with_stack_guard(|| match part_of_clause {
            // `Own` is a parameter of the clause, or a variable that the right side binds, by its de Bruijn index.
            ClauseBody::Own(index) => self.variables.iter().nth_back(*index as usize).copied(),
            // `Matched` is a variable of the source term.
            ClauseBody::Matched(..) => Some(Sum::NODE),
            ClauseBody::Lam(abstraction) => {
                Some(self.sum_with_variables(&[Sum::NODE], &abstraction.body, invocation)?.plus(1, Sum::NODE))
            }
            ClauseBody::Unit(garbage) => Some(self.sum(garbage, invocation)?.plus(1, self.unit)),
            ClauseBody::App(parts) | ClauseBody::Drop(parts) => {
                // `[t; G]` is short for `(λd. t) G`, so it adds an abstraction as well as an application.
                let new_node_count = if let ClauseBody::App(_) = part_of_clause { 1 } else { 2 };
                Some(
                    self.sum(&parts[0], invocation)?
                        .plus(1, self.sum(&parts[1], invocation)?)
                        .plus(new_node_count, Sum::NODE),
                )
            }
            ClauseBody::TypeApp(function, ty) => {
                let ty = self.clauses.types.built(ty, subject).ok()?;
                Some(self.sum(function, invocation)?.plus(1 + ty.size() as u64, Sum::NODE))
            }
            ClauseBody::Node(node) => node.parts.iter().enumerate().try_fold(Sum::NODE, |sum, (child_index, part)| {
                let bound_variables = vec![Sum::NODE; node.form.binder_count_over(child_index) as usize];
                Some(sum.plus(1, self.sum_with_variables(&bound_variables, part, invocation)?))
            }),
            ClauseBody::Type(ty) => {
                Some(Sum::default().plus(self.clauses.types.built(ty, subject).ok()?.size() as u64, Sum::NODE))
            }
            ClauseBody::Substitution(_) => None,
            ClauseBody::Abbreviation(body, arguments) => {
                let values: Vec<Sum> =
                    arguments.iter().map(|value| self.sum(value, invocation)).collect::<Option<_>>()?;
                self.sum_with_variables(&values, body, invocation)
            }
            ClauseBody::Call(call) => self.call(call, invocation),
        })
    }

    /// Measures `body` with more variables in scope. `values` has the sum that one use of each of them adds.
    fn sum_with_variables(&mut self, values: &[Sum], body: &'e ClauseBody, invocation: Invocation) -> Option<Sum> {
        self.variables.extend(values);
        let sum = self.sum(body, invocation);
        self.variables.truncate(self.variables.len() - values.len());
        sum
    }

    /// Measures a call on a right side: the sum of the called clause, plus each argument as often as it is used.
    fn call(&mut self, call: &'e Call, invocation @ (_, sort, caller_subject): Invocation) -> Option<Sum> {
        // A source variable is counted as one node, so each source variable that the call binds must stand for a single
        // variable of the image, and not for a family such as `g_a` and `k_a` for the source variable `a`.
        let is_variable = |variables: &ImageVariables| match variables {
            ImageVariables::Variable(index) => self.variables.iter().nth_back(*index as usize) == Some(&Sum::NODE),
            ImageVariables::Family(_) => false,
        };
        let is_supported = call.arguments.len() <= MAX_PARAMETERS && call.scope.iter().all(is_variable);
        let subject = match &call.subject {
            ClauseSubject::Part(path) => Cow::Borrowed(caller_subject.at(path)?),
            ClauseSubject::Built(template) => Cow::Owned(template.fill(caller_subject)),
        };
        if !is_supported || subject.size() > caller_subject.size() {
            return None;
        }
        // The cache is used where the subject's size falls past a multiple of `NODES_BETWEEN_CACHED_SUMS`, as from 260
        // nodes to 250.
        let uses_cache = subject.size() >= NODES_BETWEEN_CACHED_SUMS
            && subject.size() / NODES_BETWEEN_CACHED_SUMS != caller_subject.size() / NODES_BETWEEN_CACHED_SUMS;
        let Sum { nodes, units, uses } =
            self.sum_of_call((call.function, call.sort.unwrap_or(sort), &subject), uses_cache)?;
        let add = |sum: Sum, ((argument, _), uses): (&'e (ClauseBody, _), u64)| {
            Some(sum.plus(uses, self.sum(argument, invocation)?))
        };
        call.arguments.iter().zip(uses).try_fold(Sum { nodes, units, ..Sum::default() }, add)
    }
}
