//! A short cut for the measure of an image, which caches the measures of the large parts of a term. A reduct shares
//! most of its parts with the term, so measuring it costs only the path to the redex.
//!
//! How often a call uses each of its arguments does not depend on what those arguments are. So its measure is a sum
//! that can be found from its subject alone. Clauses that substitute or that build a larger subject are left to the
//! machine, and so are all errors. A test checks that the short cut and the machine give the same figures.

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
const NODES_BETWEEN_KEPT_SUMS: usize = 128;
const MOST_KEPT: usize = 500_000;
/// A call that is nested deeper than this is deferred, so that a deep term takes little stack.
const MOST_NESTED_CALLS: usize = 500;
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

    fn plus(self, times: u64, other: Sum) -> Sum {
        let add = |base: u64, added: u64| base.saturating_add(added.saturating_mul(times));
        let uses = std::array::from_fn(|place| add(self.uses[place], other.uses[place]));
        Sum { nodes: add(self.nodes, other.nodes), units: add(self.units, other.units), uses }
    }
}

/// A function, and what it is called on.
type Invocation<'e> = (ClauseFunction, Sort, &'e Expr);

/// The addresses of the clauses and of the subject, and the rest that a sum depends on.
type SumKey = (usize, usize, ClauseFunction, Successor);

/// The cached sums. Each entry keeps its subject alive, so that no other node can get the address in its key.
#[derive(Default)]
pub struct Measures(Mutex<FxHashMap<SumKey, (Sum, Expr)>>);

struct Measurer<'e> {
    clauses: &'e Clauses,
    successor: Successor,
    /// What one successor adds to a sum.
    unit: Sum,
    kept: &'e Measures,
    /// What the variables of the clauses that are in use stand for, the innermost last.
    variables: Vec<Sum>,
    /// The stack of calls that were too deep to measure at once. A call that pushes others here gets a wrong sum, so it
    /// is measured again after them.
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
        if locked(&self.0).len() > MOST_KEPT {
            locked(&self.0).clear();
        }
        let mut measurer = Measurer {
            clauses,
            successor,
            unit: Sum { nodes: successor.nodes(), units: 1, ..Sum::default() },
            kept: self,
            variables: Vec::new(),
            deferred: Vec::new(),
            calls_left: CALLS_PER_NODE * expr.size(),
            depth: 0,
        };
        loop {
            let count = measurer.deferred.len();
            let root = (ClauseFunction::Bar, sort, expr.clone());
            let (function, sort, subject) = measurer.deferred.last().cloned().unwrap_or(root);
            let Sum { nodes, units, .. } = measurer.answer((function, sort, &subject), count > 0)?;
            if measurer.deferred.len() == count && measurer.deferred.pop().is_none() {
                return (nodes < u64::MAX).then_some(Tally { nodes, units });
            }
        }
    }
}

impl<'e> Measurer<'e> {
    fn answer(&mut self, invocation @ (function, sort, subject): Invocation, is_kept: bool) -> Option<Sum> {
        let key = (std::ptr::from_ref(self.clauses).addr(), subject.address(), function, self.successor);
        if is_kept && let Some((sum, _)) = locked(&self.kept.0).get(&key) {
            return Some(*sum);
        }
        if is_kept && self.depth > MOST_NESTED_CALLS {
            self.deferred.push((function, sort, subject.clone()));
            return Some(Sum::default());
        }
        self.calls_left = self.calls_left.checked_sub(1).filter(|_| self.depth < 4 * MOST_NESTED_CALLS)?;
        let clause = self.clauses.answering(function, sort, subject).filter(|_| !subject.form().is_stand_in())?;
        let deferred_before = self.deferred.len();
        let outer = self.variables.len();
        self.variables.extend((0..function.parameters()).map(Sum::parameter));
        self.depth += 1;
        let sum = self.sum(&clause.target, invocation)?;
        self.depth -= 1;
        self.variables.truncate(outer);
        if is_kept && self.deferred.len() == deferred_before {
            locked(&self.kept.0).insert(key, (sum, subject.clone()));
        }
        Some(sum)
    }

    fn sum(&mut self, target: &'e ClauseBody, invocation: Invocation) -> Option<Sum> {
        deep(|| match target {
            ClauseBody::Own(index) => self.variables.iter().nth_back(*index as usize).copied(),
            ClauseBody::Matched(..) => Some(Sum::NODE),
            ClauseBody::Lam(abstraction) => {
                Some(self.under(&[Sum::NODE], &abstraction.body, invocation)?.plus(1, Sum::NODE))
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
                Some(sum.plus(1, self.under(&vec![Sum::NODE; node.form.scope(child) as usize], part, invocation)?))
            }),
            ClauseBody::Type(ty) => {
                Some(Sum::default().plus(self.clauses.types.built(ty, invocation.2).ok()?.size() as u64, Sum::NODE))
            }
            ClauseBody::Substitution(_) => None,
            ClauseBody::Abbreviation(body, arguments) => {
                let values: Vec<Sum> =
                    arguments.iter().map(|value| self.sum(value, invocation)).collect::<Option<_>>()?;
                self.under(&values, body, invocation)
            }
            ClauseBody::Call(call) => self.call(call, invocation),
        })
    }

    fn under(&mut self, values: &[Sum], body: &'e ClauseBody, invocation: Invocation) -> Option<Sum> {
        self.variables.extend(values);
        let sum = self.sum(body, invocation);
        self.variables.truncate(self.variables.len() - values.len());
        sum
    }

    fn call(&mut self, call: &'e Call, invocation @ (_, sort, caller): Invocation) -> Option<Sum> {
        let is_variable = |owned: &ImageVariables| matches!(owned, ImageVariables::Variable(index) if self.variables.iter().nth_back(*index as usize) == Some(&Sum::NODE));
        let is_plain = call.arguments.len() <= MOST_PARAMETERS && call.scope.iter().all(is_variable);
        let subject = match &call.subject {
            ClauseSubject::Part(path) => Cow::Borrowed(caller.at(path)?),
            ClauseSubject::Built(template) => Cow::Owned(template.fill(caller)),
        };
        if !is_plain || subject.size() > caller.size() {
            return None;
        }
        let is_kept = subject.size() >= NODES_BETWEEN_KEPT_SUMS
            && subject.size() / NODES_BETWEEN_KEPT_SUMS != caller.size() / NODES_BETWEEN_KEPT_SUMS;
        let Sum { nodes, units, uses } = self.answer((call.function, call.sort.unwrap_or(sort), &subject), is_kept)?;
        let add = |sum: Sum, ((argument, _), uses): (&'e (ClauseBody, _), u64)| {
            Some(sum.plus(uses, self.sum(argument, invocation)?))
        };
        call.arguments.iter().zip(uses).try_fold(Sum { nodes, units, ..Sum::default() }, add)
    }
}
