//! Unification of types and of domains.
//!
//! An unknown stands for a proposition or a domain, never for an operator, and types are kept
//! β0-normal. So first-order unification is enough at every level.

use crate::logic::syntax::build::{leaf, prop};
use crate::logic::syntax::{Depth, Expr, Form};
use crate::support::limit::{Limit, TYPING_WORK, deep};
use rustc_hash::{FxHashMap, FxHashSet};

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
    is_domain: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OccursCheck {
    Always,
    /// This many solutions are accepted without a check, and the next one is known to close a cycle.
    FailsAfter(usize),
}

pub struct Unifier {
    unknowns: Vec<Unknown>,
    pub occurs_check: OccursCheck,
    /// How many unknowns have been solved by something other than an unknown.
    pub solved: usize,
    pub work: u64,
    /// The most work that the caller allows. If it is set, types that are built or copied whole are charged too.
    pub allowance: Option<u64>,
    /// While the occurs check is off, cycles are next looked for when the work reaches this amount.
    next_search: u64,
}

impl Unifier {
    pub fn new() -> Unifier {
        Unifier {
            unknowns: Vec::new(),
            occurs_check: OccursCheck::Always,
            solved: 0,
            work: 0,
            allowance: None,
            next_search: 0,
        }
    }

    pub fn fresh(&mut self, scope: Depth, is_domain: bool) -> Expr {
        self.unknowns.push(Unknown { solution: None, is_domain });
        leaf(Form::Unknown { id: self.unknowns.len() as UnknownId - 1, scope })
    }

    pub fn is_domain(&self, id: UnknownId) -> bool {
        self.unknowns[id as usize].is_domain
    }

    pub fn spend(&mut self, work: u64) -> Result<(), Limit> {
        self.work += work;
        if self.work > self.allowance.unwrap_or(TYPING_WORK) { Err(Limit::Typing) } else { Ok(()) }
    }

    /// Charges for a walk over the whole of a type, but only if the caller has set an allowance.
    pub fn spend_on(&mut self, ty: &Expr) -> Result<(), Limit> {
        if self.allowance.is_some() { self.spend(ty.size() as u64) } else { Ok(()) }
    }

    fn solution(&self, ty: &Expr) -> Option<&Expr> {
        let Form::Unknown { id, .. } = ty.form() else { return None };
        self.unknowns[id as usize].solution.as_ref()
    }

    /// Follows the solved unknowns at the root of a type, and shortens their chain for the next time.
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
                _ if a.is(&b) => {}
                (Form::Unknown { id: i, scope: s }, Form::Unknown { id: j, scope: t }) => {
                    let (younger, older) = if (s, i) > (t, j) { (i, b) } else { (j, a) };
                    self.unknowns[younger as usize].solution = (i != j).then_some(older);
                }
                (Form::Unknown { id, scope }, _) => self.solve(id, scope, b)?,
                (_, Form::Unknown { id, scope }) => self.solve(id, scope, a)?,
                (left, right) if !left.matches(right) => return Err(Conflict::Mismatch),
                (form, _) => {
                    // Types are graphs: a long walk remembers the pairs that it has met.
                    visits += 1;
                    if visits > 16 {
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

    /// Unifying types that have a cycle is slow, so this looks for a cycle each time that the work has doubled.
    fn stop_at_a_cycle(&mut self) -> Result<(), Conflict> {
        if self.occurs_check == OccursCheck::Always || self.work < self.next_search {
            return Ok(());
        }
        self.next_search = 2 * self.work + self.unknowns.len() as u64;
        if self.is_acyclic() { Ok(()) } else { Err(Conflict::Infinite) }
    }

    fn solve(&mut self, id: UnknownId, scope: Depth, ty: Expr) -> Result<(), Conflict> {
        if ty.loose() > 0 {
            return Err(Conflict::Escape);
        }
        if self.occurs_check == OccursCheck::FailsAfter(self.solved) {
            return Err(Conflict::Infinite);
        }
        self.solved += 1;
        let mut pending = Vec::new();
        let mut seen = FxHashSet::default();
        let mut visits = 0;
        pending.extend((self.occurs_check == OccursCheck::Always).then(|| ty.clone()));
        while let Some(part) = pending.pop() {
            let part = self.head(&part);
            visits += 1;
            match part.form() {
                // Neither this unknown nor anything beyond its scope can be in a part of lower rank.
                _ if part.is_ground() || (scope > 0 && !part.may_reach(scope - 1)) => {}
                Form::Eigen(depth) if depth >= scope => return Err(Conflict::Escape),
                Form::Unknown { id: other, .. } if other == id => return Err(Conflict::Infinite),
                Form::Unknown { id: other, scope: wider } if wider > scope => self.narrow(other, scope),
                _ if visits <= 16 || seen.insert(part.address()) => {
                    self.spend(u64::from(visits > 16)).map_err(Conflict::Limit)?;
                    pending.extend(part.children().iter().chain(part.annotation()).cloned());
                }
                _ => {}
            }
        }
        self.unknowns[id as usize].solution = Some(ty);
        Ok(())
    }

    /// Keeps an unsolved unknown from mentioning the eigenvariables at `scope` and deeper.
    pub fn narrow(&mut self, id: UnknownId, scope: Depth) {
        self.unknowns[id as usize].solution = Some(self.fresh(scope, false));
    }

    /// Whether no solution leads back to its own unknown.
    pub fn is_acyclic(&self) -> bool {
        fn visit(unifier: &Unifier, ty: &Expr, finished: &mut FxHashMap<usize, bool>) -> bool {
            if ty.is_ground() {
                return true;
            }
            if let Some(&finished) = finished.get(&ty.address()) {
                return finished;
            }
            finished.insert(ty.address(), false);
            let acyclic =
                deep(|| ty.children().iter().chain(unifier.solution(ty)).all(|part| visit(unifier, part, finished)));
            finished.insert(ty.address(), acyclic);
            acyclic
        }
        let mut finished = FxHashMap::default();
        self.unknowns.iter().filter_map(|unknown| unknown.solution.as_ref()).all(|ty| visit(self, ty, &mut finished))
    }
}

/// The domain of a `∀`.
pub fn domain_of(forall: &Expr) -> Expr {
    forall.annotation().cloned().unwrap_or_else(prop)
}

/// A resolver writes solutions into types. Parts that were shared stay shared.
pub struct Resolver<'a, F> {
    unifier: &'a Unifier,
    /// Only unknowns that may mention an eigenvariable this deep are looked at.
    from: Option<Depth>,
    unsolved: F,
    done: FxHashMap<usize, Expr>,
}

impl<'a, F: FnMut(UnknownId, &Expr) -> Expr> Resolver<'a, F> {
    pub fn new(unifier: &'a Unifier, from: Option<Depth>, unsolved: F) -> Self {
        Resolver { unifier, from, unsolved, done: FxHashMap::default() }
    }

    pub fn visits(&self) -> u64 {
        self.done.len() as u64
    }

    /// Writes the solutions into a type. Parts are remembered by address, so `ty` must outlive the resolver's use.
    pub fn resolve(&mut self, ty: &Expr) -> Expr {
        if ty.is_ground() || self.from.is_some_and(|depth| !ty.may_reach(depth)) {
            return ty.clone();
        }
        if let Some(known) = self.done.get(&ty.address()) {
            return known.clone();
        }
        let unifier = self.unifier;
        let resolved = deep(|| match (ty.form(), unifier.solution(ty)) {
            (_, Some(solution)) => self.resolve(solution),
            (Form::Unknown { id, .. }, None) => (self.unsolved)(id, ty),
            _ => {
                let note = ty.note().map(|note| note.map(|domain| self.resolve(domain)));
                ty.remake(ty.form(), note, ty.mark(), |_, child| self.resolve(child))
            }
        });
        self.done.insert(ty.address(), resolved.clone());
        resolved
    }
}
