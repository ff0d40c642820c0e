//! The search for a proof or a Kripke model in intuitionistic propositional logic.
//!
//! The search tries to build a world that forces the assumptions and not the goal. Each failure proves a lemma, which
//! the search keeps. As in Dyckhoff's contraction-free calculus, only an implication to the left of an implication
//! calls for another world, and each call has more assumptions than the last, so the search ends.

use super::formula::{FALSUM, FormulaId, Formulas, Shape};
use super::knowledge::{Knowledge, KnownClause, Reason, Subproof};
use crate::support::limit::deep;

pub type WorldId = usize;

pub struct FoundWorld {
    /// For each formula, whether this world forces it.
    pub forces: Vec<bool>,
    /// The worlds just above this one. Each of them was found before this one.
    pub next: Vec<WorldId>,
}

pub struct OutOfFuel;

/// A world that refutes the goal, or `None` if the goal, or `⊥`, is now known.
type Refutation = Result<Option<WorldId>, OutOfFuel>;

enum Supposed {
    Refuted(WorldId),
    /// The goal follows from the assumption, and from these facts that were known before it.
    Proved(Subproof, Vec<FormulaId>),
}

/// A world costs this much work for each formula that it stores, so that the fuel also bounds the memory.
const WORK_PER_FORCING: u64 = 8;
/// A lemma costs this much work for each of its premises and steps.
const WORK_PER_LEMMA_PART: u64 = 16;

pub struct Search<'a> {
    formulas: &'a Formulas,
    /// For each formula, whether it can come to be a hypothesis. Only such a formula must be made true.
    is_negative: Vec<bool>,
    pub knowledge: Knowledge,
    /// What has been supposed on the way here, beyond the hypotheses.
    supposed: Vec<FormulaId>,
    pub worlds: Vec<FoundWorld>,
    fuel: u64,
}

impl<'a> Search<'a> {
    pub fn new(formulas: &'a Formulas, hypotheses: &[FormulaId], goal: FormulaId, fuel: u64) -> Search<'a> {
        let is_negative = formulas.negative_parts(hypotheses, goal);
        let knowledge = Knowledge::new(formulas);
        Search { formulas, is_negative, knowledge, supposed: Vec::new(), worlds: Vec::new(), fuel }
    }

    fn shape(&self, formula: FormulaId) -> Shape {
        self.formulas.shapes[formula]
    }

    /// The known formulas that must be made true, each with its shape.
    fn hypotheses(&self) -> impl DoubleEndedIterator<Item = (FormulaId, Shape)> {
        let known = self.knowledge.trail.iter().copied();
        known.filter(|formula| self.is_negative[*formula]).map(|formula| (formula, self.shape(formula)))
    }

    pub fn refute(&mut self, goal: FormulaId) -> Refutation {
        while self.knowledge.settling(goal).is_none() {
            self.knowledge.work += (self.knowledge.trail.len() + self.worlds.len()) as u64;
            if self.knowledge.work > self.fuel {
                return Err(OutOfFuel);
            }
            let serves = |world: &FoundWorld| {
                !world.forces[goal] && self.supposed.iter().rev().all(|supposed| world.forces[*supposed])
            };
            let world = match (self.worlds.iter().rposition(serves), self.shape(goal)) {
                (Some(known), _) => Some(known),
                (None, Shape::Implies(a, b)) => deep(|| self.refute_implication(goal, a, b))?,
                (None, Shape::And(a, b)) => deep(|| self.refute(if self.knowledge.has(a) { b } else { a }))?,
                (None, Shape::Atom | Shape::Falsum | Shape::Or(..)) => deep(|| self.refute_by_the_left(goal))?,
            };
            if world.is_some() {
                return Ok(world);
            }
        }
        Ok(None)
    }

    fn suppose(&mut self, assumption: FormulaId, goal: FormulaId) -> Result<Supposed, OutOfFuel> {
        let moment = self.knowledge.now();
        self.supposed.push(assumption);
        self.knowledge.assume(&[assumption]);
        let supposed = match self.refute(goal)? {
            Some(world) => Supposed::Refuted(world),
            None => {
                let result = self.knowledge.settling(goal).unwrap_or(goal);
                let (subproof, needed) = self.knowledge.subproof(moment, assumption, result);
                Supposed::Proved(subproof, needed)
            }
        };
        self.supposed.pop();
        self.knowledge.take_back(moment);
        Ok(supposed)
    }

    fn learn(&mut self, premises: Vec<FormulaId>, conclusion: FormulaId, reason: Reason, steps: usize) {
        self.knowledge.work += WORK_PER_LEMMA_PART * (premises.len() + steps) as u64;
        self.knowledge.learn(KnownClause { premises, conclusion, reason });
    }

    /// In this function and those below, `None` says only that more is known than before, and `refute` then tries
    /// again.
    fn refute_implication(&mut self, goal: FormulaId, a: FormulaId, b: FormulaId) -> Refutation {
        match self.suppose(a, b)? {
            Supposed::Refuted(world) => return Ok(Some(world)),
            Supposed::Proved(..) if self.knowledge.settling(goal).is_some() => {}
            Supposed::Proved(subproof, needed) => {
                let steps = subproof.steps.len();
                self.learn(needed, goal, Reason::Abstraction(subproof), steps);
            }
        }
        Ok(None)
    }

    fn refute_by_cases(&mut self, goal: FormulaId, disjunction: FormulaId, sides: [FormulaId; 2]) -> Refutation {
        let mut premises = Vec::new();
        let mut cases: Vec<Subproof> = Vec::new();
        for side in sides {
            match self.suppose(side, goal)? {
                Supposed::Refuted(world) => return Ok(Some(world)),
                // The case did not use its assumption, so the disjunction has no part in the proof.
                Supposed::Proved(..) if self.knowledge.settling(goal).is_some() => return Ok(None),
                Supposed::Proved(subproof, needed) => {
                    premises.extend(needed.into_iter().filter(|premise| *premise != disjunction));
                    cases.push(subproof);
                }
            }
        }
        premises.sort_unstable();
        premises.dedup();
        premises.insert(0, disjunction);
        let conclusion = if cases.iter().all(|case| case.result == FALSUM) { FALSUM } else { goal };
        let steps = cases.iter().map(|case| case.steps.len()).sum();
        if let Ok(cases) = cases.try_into() {
            self.learn(premises, conclusion, Reason::Cases(cases), steps);
        }
        Ok(None)
    }

    /// The implications that some higher world must refute, so that this one does not force a formula that is unknown.
    fn left_to_higher_worlds(&mut self, formula: FormulaId) -> Vec<FormulaId> {
        let mut implications = Vec::new();
        let mut pending = vec![formula];
        while let Some(formula) = pending.pop().filter(|_| self.knowledge.work <= self.fuel) {
            self.knowledge.work += 1;
            match self.shape(formula) {
                Shape::Atom | Shape::Falsum => {}
                Shape::Or(a, b) => pending.extend([b, a]),
                Shape::And(a, b) => {
                    let is_atom = |part: FormulaId| self.shape(part) == Shape::Atom && !self.knowledge.has(part);
                    pending.push(if self.knowledge.has(a) || is_atom(b) { b } else { a });
                }
                Shape::Implies(a, b) if self.knowledge.has(a) => pending.push(b),
                Shape::Implies(..) => implications.push(formula),
            }
        }
        implications
    }

    /// The goal has no rule that can be read backwards, so the hypotheses are taken apart.
    fn refute_by_the_left(&mut self, goal: FormulaId) -> Refutation {
        let undecided = |(formula, shape): (FormulaId, Shape)| match shape {
            Shape::Or(a, b) if !self.knowledge.has(a) && !self.knowledge.has(b) => Some((formula, [a, b])),
            _ => None,
        };
        let disjunction = self.hypotheses().rev().find_map(undecided);
        if let Some((disjunction, sides)) = disjunction {
            return self.refute_by_cases(goal, disjunction, sides);
        }
        let unfulfilled = |(_, shape): (FormulaId, Shape)| match shape {
            Shape::Implies(a, b) if !self.knowledge.has(b) => Some((a, b)),
            _ => None,
        };
        let unfulfilled: Vec<(FormulaId, FormulaId)> = self.hypotheses().filter_map(unfulfilled).collect();
        let facts = self.knowledge.trail.len();
        let mut to_refute = self.left_to_higher_worlds(goal);
        for (a, b) in unfulfilled {
            let implications = self.left_to_higher_worlds(a);
            // A world in which `b` holds needs no others for the sake of `a → b`, so that is tried first.
            if !implications.is_empty()
                && let Supposed::Refuted(world) = self.suppose(b, goal)?
            {
                return Ok(Some(world));
            }
            if self.knowledge.trail.len() > facts {
                return Ok(None);
            }
            to_refute.extend(implications);
        }
        let mut next: Vec<WorldId> = Vec::new();
        for implication in to_refute {
            next.extend(self.refute(implication)?);
            if self.knowledge.trail.len() > facts {
                return Ok(None);
            }
        }
        if self.knowledge.work > self.fuel { Err(OutOfFuel) } else { Ok(Some(self.add_world(next))) }
    }

    /// The world whose atoms are those that are known.
    fn add_world(&mut self, mut next: Vec<WorldId>) -> WorldId {
        next.sort_unstable();
        next.dedup();
        let above = |formula: FormulaId| next.iter().all(|world| self.worlds[*world].forces[formula]);
        let forces = self.formulas.forced(|atom| self.knowledge.has(atom), above);
        self.knowledge.work += WORK_PER_FORCING * forces.len() as u64;
        self.worlds.push(FoundWorld { forces, next });
        self.worlds.len() - 1
    }
}
