//! This file unifies types, and also domains, which are the kinds of Fω, such as `Prop -> Prop`.
//!
//! An *unknown* is a unification variable. It stands for a proposition or a domain, never for a type operator, and
//! types are kept in β-normal form. So first-order unification is enough, even in Fω.
//!
//! An *eigenvariable* is the constant that stands for `X` inside `ΛX.t`, and is numbered by the depth of its binder. An
//! unknown's *scope* is a depth too: its solution may mention only the eigenvariables with smaller numbers.

use crate::logic::syntax::build::{leaf, prop};
use crate::logic::syntax::{Depth, Expr, Form};
use crate::support::limit::{Limit, TYPING_WORK};
use crate::support::work;
use rustc_hash::FxHashSet;

pub type UnknownId = u32;

/// Why two types do not unify.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conflict {
    Mismatch,
    /// A type would have to contain itself.
    Infinite,
    /// A type variable would leave the scope of its binder.
    Escape,
    Limit(Limit),
}

struct Unknown {
    solution: Option<Expr>,
    /// Whether the unknown stands for a domain, and not for a proposition.
    is_domain: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OccursCheck {
    /// The occurs check is made each time that an unknown is solved.
    Always,
    /// No occurs check is made. This many unknowns may be solved, and solving one more fails as an infinite type.
    /// `cycles.rs` chooses the number.
    FailsAfter(usize),
}

/// The unknowns that have been made so far, with their solutions.
pub struct Unifier {
    unknowns: Vec<Unknown>,
    pub occurs_check: OccursCheck,
    /// How many unknowns have been solved by something other than an unknown.
    pub solved_count: usize,
    /// A measure of the time spent, which is roughly the number of nodes of types that have been visited.
    pub work: u64,
    /// The caller's limit on work, if it has set one. Building or copying a whole type then counts as work too.
    pub allowance: Option<u64>,
    /// The amount of work at which the next search for a cycle is due, while the occurs check is off.
    next_cycle_search: u64,
}

/// A walk over types records the parts that it has seen only after this many visits, so small types need no hash set.
const UNRECORDED_VISITS: usize = 16;

/// The search for a cycle does not remember the parts of a type that have at most this many nodes.
const LARGEST_SEARCHED_AGAIN: usize = 8;

/// How far the search for a cycle has got with one unknown.
#[derive(Clone, Copy)]
enum SearchState {
    Unvisited,
    /// The search is inside this unknown's solution, so meeting the unknown again closes a cycle.
    Open,
    Finished,
}

/// An entry on the stack of the depth-first search for a cycle.
enum SearchTask<'a> {
    Enter(&'a Expr),
    LeaveUnknown(UnknownId),
    LeavePart(&'a Expr),
}

impl Unifier {
    pub fn new() -> Unifier {
        Unifier {
            unknowns: Vec::new(),
            occurs_check: OccursCheck::Always,
            solved_count: 0,
            work: 0,
            allowance: None,
            next_cycle_search: 0,
        }
    }

    pub fn fresh(&mut self, scope: Depth, is_domain: bool) -> Expr {
        self.unknowns.push(Unknown { solution: None, is_domain });
        leaf(Form::Unknown { id: self.unknowns.len() as UnknownId - 1, scope })
    }

    pub fn is_domain(&self, id: UnknownId) -> bool {
        self.unknowns[id as usize].is_domain
    }

    /// Adds to the work, and fails if the total is past the limit.
    pub fn spend(&mut self, work: u64) -> Result<(), Limit> {
        self.work += work;
        if self.work > self.allowance.unwrap_or(TYPING_WORK) { Err(Limit::Typing) } else { Ok(()) }
    }

    /// Adds the size of a type to the work, but only if the caller has set an allowance.
    pub fn spend_on(&mut self, ty: &Expr) -> Result<(), Limit> {
        if self.allowance.is_some() { self.spend(ty.size() as u64) } else { Ok(()) }
    }

    /// The solution of `ty`, if `ty` is an unknown that has been solved.
    pub fn solution(&self, ty: &Expr) -> Option<&Expr> {
        let Form::Unknown { id, .. } = ty.form() else { return None };
        self.unknowns[id as usize].solution.as_ref()
    }

    /// Follows solutions from the root of a type, and returns the first type that is not a solved unknown. The chain is
    /// compressed, as in union-find.
    pub fn head(&mut self, ty: &Expr) -> Expr {
        let end = std::iter::successors(Some(ty), |ty| self.solution(ty)).last().unwrap_or(ty).clone();
        let mut link = ty.clone();
        while let Form::Unknown { id, .. } = link.form()
            && let Some(solution) = &mut self.unknowns[id as usize].solution
        {
            link = std::mem::replace(solution, end.clone());
        }
        end
    }

    pub fn unify(&mut self, a: &Expr, b: &Expr) -> Result<(), Conflict> {
        let mut pending = vec![(a.clone(), b.clone())];
        let mut seen = FxHashSet::default();
        let mut visits = 0;
        while let Some((a, b)) = pending.pop() {
            let a = self.head(&a);
            let b = self.head(&b);
            match (a.form(), b.form()) {
                _ if a.is_same_node(&b) => {}
                (Form::Unknown { id: a_id, scope: a_scope }, Form::Unknown { id: b_id, scope: b_scope }) => {
                    // The unknown that may mention fewer eigenvariables must be the one that is kept. If the scopes
                    // are equal, the older unknown is kept.
                    let (solved_id, kept) = if (a_scope, a_id) > (b_scope, b_id) { (a_id, b) } else { (b_id, a) };
                    self.unknowns[solved_id as usize].solution = (a_id != b_id).then_some(kept);
                }
                (Form::Unknown { id, scope }, _) => self.solve(id, scope, b)?,
                (_, Form::Unknown { id, scope }) => self.solve(id, scope, a)?,
                (left, right) if !left.eq_ignoring_names(right) => return Err(Conflict::Mismatch),
                (form, _) => {
                    // Types share their parts, so the same pair can be met exponentially often. Visited pairs are
                    // therefore remembered, except in the first few visits.
                    visits += 1;
                    if visits > UNRECORDED_VISITS {
                        self.spend(1).map_err(Conflict::Limit)?;
                        self.stop_at_a_cycle()?;
                        if !seen.insert((a.address(), b.address())) {
                            continue;
                        }
                    }
                    pending.extend(a.children().iter().cloned().zip(b.children().iter().cloned()).rev());
                    if let Form::Forall(_) = form {
                        pending.push((domain_of(&a), domain_of(&b)));
                    }
                }
            }
        }
        Ok(())
    }

    /// Without the occurs check, a solution may be cyclic, and unifying cyclic types is slow. So this looks for a cycle
    /// each time that the work has doubled.
    fn stop_at_a_cycle(&mut self) -> Result<(), Conflict> {
        if self.occurs_check == OccursCheck::Always || self.work < self.next_cycle_search {
            return Ok(());
        }
        self.next_cycle_search = 2 * self.work + self.unknowns.len() as u64;
        if self.is_acyclic() { Ok(()) } else { Err(Conflict::Infinite) }
    }

    /// Makes `ty` the solution of an unknown. With the occurs check on, this first walks `ty`, to refuse the unknown
    /// itself and any eigenvariable outside `scope`, and to narrow the other unknowns to `scope`.
    fn solve(&mut self, id: UnknownId, scope: Depth, ty: Expr) -> Result<(), Conflict> {
        // A loose de Bruijn index belongs to an enclosing `∀`, and the unknown may not depend on it.
        if ty.needed_binder_count() > 0 {
            return Err(Conflict::Escape);
        }
        if self.occurs_check == OccursCheck::FailsAfter(self.solved_count) {
            return Err(Conflict::Infinite);
        }
        self.solved_count += 1;
        let mut pending = Vec::new();
        let mut seen = FxHashSet::default();
        let mut visits = 0;
        if self.occurs_check == OccursCheck::Always {
            pending.push(ty.clone());
        }
        while let Some(part) = pending.pop() {
            let part = self.head(&part);
            visits += 1;
            match part.form() {
                // A part is skipped if it can hold neither this unknown nor an eigenvariable or unknown of a deeper
                // scope. A ground part has no unknowns or eigenvariables at all. The test is for `scope - 1`, because
                // this unknown itself may mention the eigenvariable of that depth, and so passes the test.
                _ if part.is_ground() || (scope > 0 && !part.may_have_eigenvariable_from(scope - 1)) => {}
                Form::Eigenvariable(depth) if depth >= scope => return Err(Conflict::Escape),
                Form::Unknown { id: other, .. } if other == id => return Err(Conflict::Infinite),
                Form::Unknown { id: other, scope: wider } if wider > scope => self.narrow(other, scope),
                _ if visits <= UNRECORDED_VISITS || seen.insert(part.address()) => {
                    self.spend(u64::from(visits > UNRECORDED_VISITS)).map_err(Conflict::Limit)?;
                    pending.extend(part.children().iter().chain(part.binder_annotation()).cloned());
                }
                _ => {}
            }
        }
        self.unknowns[id as usize].solution = Some(ty);
        Ok(())
    }

    /// Keeps an unsolved unknown from mentioning the eigenvariables at depth `scope` or deeper. The unknown is solved
    /// by a fresh one with that scope.
    pub fn narrow(&mut self, id: UnknownId, scope: Depth) {
        let is_domain = false;
        self.unknowns[id as usize].solution = Some(self.fresh(scope, is_domain));
    }

    /// Whether no solution leads back to its own unknown.
    pub fn is_acyclic(&self) -> bool {
        let mut states = vec![SearchState::Unvisited; self.unknowns.len()];
        // Types share their parts, so a large part is searched only once. A small part is cheaper to search again.
        let mut finished_parts: FxHashSet<usize> = FxHashSet::default();
        let mut pending: Vec<SearchTask> = Vec::new();
        for solution in self.unknowns.iter().filter_map(|unknown| unknown.solution.as_ref()) {
            pending.push(SearchTask::Enter(solution));
            while let Some(task) = pending.pop() {
                match task {
                    SearchTask::LeaveUnknown(id) => states[id as usize] = SearchState::Finished,
                    SearchTask::LeavePart(part) => drop(finished_parts.insert(part.address())),
                    SearchTask::Enter(part) if part.is_ground() => {}
                    SearchTask::Enter(part) if let Form::Unknown { id, .. } = part.form() => {
                        match states[id as usize] {
                            SearchState::Open => return false,
                            SearchState::Finished => {}
                            SearchState::Unvisited => {
                                work::unwind_if_stopped();
                                states[id as usize] = SearchState::Open;
                                pending.push(SearchTask::LeaveUnknown(id));
                                pending.extend(self.solution(part).map(SearchTask::Enter));
                            }
                        }
                    }
                    SearchTask::Enter(part) if part.size() <= LARGEST_SEARCHED_AGAIN => {
                        pending.extend(part.children().iter().map(SearchTask::Enter));
                    }
                    SearchTask::Enter(part) if finished_parts.contains(&part.address()) => {}
                    SearchTask::Enter(part) => {
                        pending.push(SearchTask::LeavePart(part));
                        pending.extend(part.children().iter().map(SearchTask::Enter));
                    }
                }
            }
        }
        true
    }
}

/// Returns the `D` of `∀X:D.A`, which is `Prop` if none is written.
pub fn domain_of(forall: &Expr) -> Expr {
    forall.binder_annotation().cloned().unwrap_or_else(prop)
}
