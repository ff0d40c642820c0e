//! This file counts the nodes and units of a term's translation, the *image*, without building it. A *unit* is one
//! `s(…)` of the dummy argument that the translation adds. The counts for large parts of the term are cached. A reduct
//! shares most of its parts with the term, so measuring it visits little more than the path to the redex.
//!
//! A translation is defined by *clauses* that make *calls* such as `(t : G, K)`, where `t` is the *subject*. How often
//! a call uses `G` and `K` does not depend on what they are. So the call has a [`Sum`], such as "5 nodes, plus `G`
//! twice, plus `K` once", that depends only on its subject and can be cached.
//!
//! This file gives up on a clause that substitutes or that builds a larger subject, and on any error. The caller then
//! runs the full interpreter in `machine`. A test checks that the two give the same counts.

use super::image::{Tally, Units};
use super::successor::Successor;
use crate::logic::syntax::{Expr, Sort};
use crate::logic::theory::{Call, ClauseBody, ClauseFunction, ClauseSubject, Clauses, ImageVariables};
use crate::support::limit::deep;
use crate::support::work::locked;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::sync::Mutex;

const MOST_PARAMETERS: usize = 3;
/// Along a path down the term, a sum is cached each time that the subject has shrunk by this many nodes.
const NODES_BETWEEN_CACHED_SUMS: usize = 128;
const MOST_CACHED_SUMS: usize = 500_000;
/// A call that is nested deeper than this is deferred, so that a deep term takes little stack.
const MOST_NESTED_CALLS: usize = 500;
/// Measuring gives up after this many calls for each node of the term, since the clauses may loop.
const CALLS_PER_NODE: usize = 8;

/// The measure of a part of a clause: the nodes and units that it builds itself, and how many times it uses each
/// argument of the clause.
#[derive(Clone, Copy, Default, PartialEq)]
struct Sum {
    nodes: u64,
    units: Units,
    uses: [u64; MOST_PARAMETERS],
}

impl Sum {
    const NODE: Sum = Sum { nodes: 1, units: 0, uses: [0; MOST_PARAMETERS] };

    fn parameter(place: usize) -> Sum {
        Sum { uses: std::array::from_fn(|other| u64::from(other == place)), ..Sum::default() }
    }

    /// Returns `self + times * other`.
    fn plus(self, times: u64, other: Sum) -> Sum {
        let add = |base: u64, added: u64| base.saturating_add(added.saturating_mul(times));
        let uses = std::array::from_fn(|place| add(self.uses[place], other.uses[place]));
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
pub struct Measures(Mutex<FxHashMap<SumKey, (Sum, Expr)>>);

struct Measurer<'e> {
    clauses: &'e Clauses,
    successor: Successor,
    /// What one unit adds to a sum.
    unit: Sum,
    cache: &'e Measures,
    /// The sum for each variable of the clauses that are being measured, with the innermost variable last.
    variables: Vec<Sum>,
    /// The stack of calls that were nested too deeply to measure at once. Such a call counts as 0 for now, so its
    /// caller's sum is wrong. The caller is measured again once the deferred calls are in the cache.
    deferred: Vec<(ClauseFunction, Sort, Expr)>,
    calls_left: usize,
    depth: usize,
}

impl Measures {
    #[cfg(test)]
    pub fn len(&self) -> usize {
        locked(&self.0).len()
    }

    pub(super) fn tally(&self, clauses: &Clauses, successor: Successor, sort: Sort, expr: &Expr) -> Option<Tally> {
        if locked(&self.0).len() > MOST_CACHED_SUMS {
            locked(&self.0).clear();
        }
        let mut measurer = Measurer {
            clauses,
            successor,
            unit: Sum { nodes: successor.nodes(), units: 1, ..Sum::default() },
            cache: self,
            variables: Vec::new(),
            deferred: Vec::new(),
            calls_left: CALLS_PER_NODE * expr.size(),
            depth: 0,
        };
        loop {
            let count = measurer.deferred.len();
            let root = (ClauseFunction::Bar, sort, expr.clone());
            let (function, sort, subject) = measurer.deferred.last().cloned().unwrap_or(root);
            let Sum { nodes, units, .. } = measurer.sum_of_call((function, sort, &subject), count > 0)?;
            if measurer.deferred.len() == count && measurer.deferred.pop().is_none() {
                return (nodes < u64::MAX).then_some(Tally { nodes, units });
            }
        }
    }
}

impl<'e> Measurer<'e> {
    fn sum_of_call(&mut self, invocation @ (function, sort, subject): Invocation, uses_cache: bool) -> Option<Sum> {
        let key = (std::ptr::from_ref(self.clauses).addr(), subject.address(), function, self.successor);
        if uses_cache && let Some((sum, _)) = locked(&self.cache.0).get(&key) {
            return Some(*sum);
        }
        if uses_cache && self.depth > MOST_NESTED_CALLS {
            self.deferred.push((function, sort, subject.clone()));
            return Some(Sum::default());
        }
        self.calls_left = self.calls_left.checked_sub(1).filter(|_| self.depth < 4 * MOST_NESTED_CALLS)?;
        let clause = self.clauses.clause_for_call(function, sort, subject).filter(|_| !subject.form().is_stand_in())?;
        let deferred_before = self.deferred.len();
        let outer = self.variables.len();
        self.variables.extend((0..function.parameters()).map(Sum::parameter));
        self.depth += 1;
        let sum = self.sum(&clause.target, invocation)?;
        self.depth -= 1;
        self.variables.truncate(outer);
        if uses_cache && self.deferred.len() == deferred_before {
            locked(&self.cache.0).insert(key, (sum, subject.clone()));
        }
        Some(sum)
    }

    fn sum(&mut self, target: &'e ClauseBody, invocation: Invocation) -> Option<Sum> {
        deep(|| match target {
            ClauseBody::Own(index) => self.variables.iter().nth_back(*index as usize).copied(),
            ClauseBody::Matched(..) => Some(Sum::NODE),
            ClauseBody::Lam(abstraction) => {
                Some(self.sum_with_variables(&[Sum::NODE], &abstraction.body, invocation)?.plus(1, Sum::NODE))
            }
            ClauseBody::Unit(garbage) => Some(self.sum(garbage, invocation)?.plus(1, self.unit)),
            ClauseBody::App(parts) | ClauseBody::Drop(parts) => {
                let new_nodes = if let ClauseBody::App(_) = target { 1 } else { 2 };
                Some(
                    self.sum(&parts[0], invocation)?
                        .plus(1, self.sum(&parts[1], invocation)?)
                        .plus(new_nodes, Sum::NODE),
                )
            }
            ClauseBody::TypeApp(function, ty) => {
                let ty = self.clauses.types.built(ty, invocation.2).ok()?;
                Some(self.sum(function, invocation)?.plus(1 + ty.size() as u64, Sum::NODE))
            }
            ClauseBody::Node(node) => node.parts.iter().enumerate().try_fold(Sum::NODE, |sum, (child, part)| {
                Some(sum.plus(
                    1,
                    self.sum_with_variables(
                        &vec![Sum::NODE; node.form.binder_count_over(child) as usize],
                        part,
                        invocation,
                    )?,
                ))
            }),
            ClauseBody::Type(ty) => {
                Some(Sum::default().plus(self.clauses.types.built(ty, invocation.2).ok()?.size() as u64, Sum::NODE))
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

    fn sum_with_variables(&mut self, values: &[Sum], body: &'e ClauseBody, invocation: Invocation) -> Option<Sum> {
        self.variables.extend(values);
        let sum = self.sum(body, invocation);
        self.variables.truncate(self.variables.len() - values.len());
        sum
    }

    fn call(&mut self, call: &'e Call, invocation @ (_, sort, caller): Invocation) -> Option<Sum> {
        let is_variable = |variables: &ImageVariables| match variables {
            ImageVariables::Variable(index) => self.variables.iter().nth_back(*index as usize) == Some(&Sum::NODE),
            ImageVariables::Family(_) => false,
        };
        let is_supported = call.arguments.len() <= MOST_PARAMETERS && call.scope.iter().all(is_variable);
        let subject = match &call.subject {
            ClauseSubject::Part(path) => Cow::Borrowed(caller.at(path)?),
            ClauseSubject::Built(template) => Cow::Owned(template.fill(caller)),
        };
        if !is_supported || subject.size() > caller.size() {
            return None;
        }
        let uses_cache = subject.size() >= NODES_BETWEEN_CACHED_SUMS
            && subject.size() / NODES_BETWEEN_CACHED_SUMS != caller.size() / NODES_BETWEEN_CACHED_SUMS;
        let Sum { nodes, units, uses } =
            self.sum_of_call((call.function, call.sort.unwrap_or(sort), &subject), uses_cache)?;
        let add = |sum: Sum, ((argument, _), uses): (&'e (ClauseBody, _), u64)| {
            Some(sum.plus(uses, self.sum(argument, invocation)?))
        };
        call.arguments.iter().zip(uses).try_fold(Sum { nodes, units, ..Sum::default() }, add)
    }
}
