//! The search for a proof or a Kripke model in intuitionistic propositional logic.
//!
//! To *refute* a goal formula is to build a world that forces the present assumptions and not the goal. A formula is
//! *known* if it has been derived from those assumptions. When an attempt to refute fails, it has derived a formula,
//! and the search keeps that derivation as a *lemma*. As in Dyckhoff's contraction-free calculus, a hypothesis needs a
//! higher world only if it has an implication to the left of an implication. Each recursive attempt has more
//! assumptions than its caller, so the search ends.

use super::formula::{FALSUM, FormulaId, Formulas, Shape};
use super::knowledge::{HornClause, Knowledge, Reason, Subproof};
use crate::support::limit::with_stack_guard;

pub type WorldId = usize;

/// A world of a Kripke model, as the search has built it.
pub struct FoundWorld {
    /// For each formula, whether this world forces it.
    pub forces: Vec<bool>,
    /// The worlds just above this one. Each of them was found before this one.
    pub next: Vec<WorldId>,
}

pub struct OutOfFuel;

/// A world that refutes the goal, or `None` if the attempt has derived a new formula instead.
type Refutation = Result<Option<WorldId>, OutOfFuel>;

/// The result of trying to refute a goal under one more assumption.
enum UnderAssumption {
    Refuted(WorldId),
    /// The goal follows from the assumption together with these formulas, which were known before the assumption.
    Proved(Subproof, Vec<FormulaId>),
}

/// A world stores one flag for each formula, and is charged this much work for each flag. So the limit on work also
/// limits the memory.
const WORK_PER_FORCING: u64 = 8;
/// A lemma costs this much work for each of its premises and steps.
const WORK_PER_LEMMA_PART: u64 = 16;

pub struct Search<'a> {
    formulas: &'a Formulas,
    /// For each formula, whether it occurs negatively in the sequent. A world has to force only the known formulas that
    /// are negative.
    is_negative: Vec<bool>,
    pub knowledge: Knowledge,
    /// The assumptions that the enclosing calls have added to the sequent's own hypotheses.
    extra_assumptions: Vec<FormulaId>,
    /// Every world that has been built so far. A later attempt reuses a world if it can.
    pub worlds: Vec<FoundWorld>,
    /// The search gives up when its work exceeds this.
    fuel: u64,
}

impl<'a> Search<'a> {
    pub fn new(formulas: &'a Formulas, hypotheses: &[FormulaId], goal: FormulaId, fuel: u64) -> Search<'a> {
        let is_negative = formulas.negative_parts(hypotheses, goal);
        let knowledge = Knowledge::new(formulas);
        Search { formulas, is_negative, knowledge, extra_assumptions: Vec::new(), worlds: Vec::new(), fuel }
    }

    fn shape(&self, formula: FormulaId) -> Shape {
        self.formulas.shapes[formula]
    }

    /// Lists the known formulas that a world has to force, each with its shape.
    fn hypotheses(&self) -> impl DoubleEndedIterator<Item = (FormulaId, Shape)> {
        // The trail lists all the known formulas, in the order in which they became known.
        let known = self.knowledge.trail.iter().copied();
        known.filter(|formula| self.is_negative[*formula]).map(|formula| (formula, self.shape(formula)))
    }

    /// Finds a world that refutes the goal. Returns `None` once the goal or `⊥` is known.
    pub fn refute(&mut self, goal: FormulaId) -> Refutation {
        while self.knowledge.goal_or_falsum(goal).is_none() {
            self.knowledge.work += (self.knowledge.trail.len() + self.worlds.len()) as u64;
            if self.knowledge.work > self.fuel {
                return Err(OutOfFuel);
            }
            // An earlier world can be reused if it forces the present assumptions and not the goal.
            let refutes_goal = |world: &FoundWorld| {
                !world.forces[goal] && self.extra_assumptions.iter().rev().all(|assumed| world.forces[*assumed])
            };
            let world = match (self.worlds.iter().rposition(refutes_goal), self.shape(goal)) {
                (Some(earlier_world), _) => Some(earlier_world),
                (None, Shape::Implies(a, b)) => with_stack_guard(|| self.refute_implication(goal, a, b))?,
                // A world refutes a conjunction if it refutes a conjunct, which must be one that is not known.
                (None, Shape::And(a, b)) => {
                    with_stack_guard(|| self.refute(if self.knowledge.has(a) { b } else { a }))?
                }
                (None, Shape::Atom | Shape::Falsum | Shape::Or(..)) => {
                    with_stack_guard(|| self.refute_by_left_rules(goal))?
                }
            };
            if world.is_some() {
                return Ok(world);
            }
        }
        Ok(None)
    }

    /// Tries to refute the goal under one more assumption, and then forgets that assumption.
    fn refute_assuming(&mut self, assumption: FormulaId, goal: FormulaId) -> Result<UnderAssumption, OutOfFuel> {
        let checkpoint = self.knowledge.checkpoint();
        self.extra_assumptions.push(assumption);
        self.knowledge.assume(&[assumption]);
        let outcome = match self.refute(goal)? {
            Some(world) => UnderAssumption::Refuted(world),
            None => {
                let result = self.knowledge.goal_or_falsum(goal).unwrap_or(goal);
                let (subproof, needed) = self.knowledge.subproof(checkpoint, assumption, result);
                UnderAssumption::Proved(subproof, needed)
            }
        };
        self.extra_assumptions.pop();
        self.knowledge.backtrack(checkpoint);
        Ok(outcome)
    }

    /// Adds a lemma, and charges the work for it.
    fn learn(&mut self, premises: Vec<FormulaId>, conclusion: FormulaId, reason: Reason) {
        let step_count: usize = reason.subproofs().iter().map(|subproof| subproof.steps.len()).sum();
        self.knowledge.work += WORK_PER_LEMMA_PART * (premises.len() + step_count) as u64;
        self.knowledge.learn(HornClause { premises, conclusion, reason });
    }

    /// Tries to refute `a → b` by assuming `a` and refuting `b`. Here and in the other `refute_…` functions, `None`
    /// means only that some new formula is known, and `refute` then tries again.
    fn refute_implication(&mut self, goal: FormulaId, a: FormulaId, b: FormulaId) -> Refutation {
        match self.refute_assuming(a, b)? {
            UnderAssumption::Refuted(world) => return Ok(Some(world)),
            // The lemmas that were learnt on the way give the goal already, so no further lemma is needed.
            UnderAssumption::Proved(..) if self.knowledge.goal_or_falsum(goal).is_some() => {}
            UnderAssumption::Proved(subproof, needed) => self.learn(needed, goal, Reason::Abstraction(subproof)),
        }
        Ok(None)
    }

    /// Tries to refute the goal under each disjunct of a known disjunction. If both cases prove the goal, that case
    /// analysis becomes a lemma.
    fn refute_by_cases(&mut self, goal: FormulaId, disjunction: FormulaId, disjuncts: [FormulaId; 2]) -> Refutation {
        let mut premises = Vec::new();
        let mut cases: Vec<Subproof> = Vec::new();
        for disjunct in disjuncts {
            match self.refute_assuming(disjunct, goal)? {
                UnderAssumption::Refuted(world) => return Ok(Some(world)),
                // The goal is known even without this case's assumption, so the proof needs no case analysis.
                UnderAssumption::Proved(..) if self.knowledge.goal_or_falsum(goal).is_some() => return Ok(None),
                UnderAssumption::Proved(subproof, needed) => {
                    premises.extend(needed.into_iter().filter(|premise| *premise != disjunction));
                    cases.push(subproof);
                }
            }
        }
        premises.sort_unstable();
        premises.dedup();
        premises.insert(0, disjunction);
        let conclusion = if cases.iter().all(|case| case.result == FALSUM) { FALSUM } else { goal };
        // There are always two cases, so this conversion to an array succeeds.
        if let Ok(cases) = cases.try_into() {
            self.learn(premises, conclusion, Reason::Cases(cases));
        }
        Ok(None)
    }

    /// Lists some implications inside a formula that is not known. If higher worlds refute all those implications, the
    /// present world does not force the formula.
    fn implications_to_refute(&mut self, formula: FormulaId) -> Vec<FormulaId> {
        let mut implications = Vec::new();
        let mut pending = vec![formula];
        while let Some(formula) = pending.pop() {
            if self.knowledge.work > self.fuel {
                break;
            }
            self.knowledge.work += 1;
            match self.shape(formula) {
                Shape::Atom | Shape::Falsum => {}
                Shape::Or(a, b) => pending.extend([b, a]),
                Shape::And(a, b) => {
                    // One unknown conjunct is enough. An atom is the cheapest choice, because it needs no higher world.
                    let is_unknown_atom =
                        |part: FormulaId| self.shape(part) == Shape::Atom && !self.knowledge.has(part);
                    pending.push(if self.knowledge.has(a) || is_unknown_atom(b) { b } else { a });
                }
                // The present world forces a known `a`, so it refutes `a → b` if it refutes `b`.
                Shape::Implies(a, b) if self.knowledge.has(a) => pending.push(b),
                Shape::Implies(..) => implications.push(formula),
            }
        }
        implications
    }

    /// Tries to refute an atom, `⊥` or a disjunction. No invertible right rule applies to such a goal, so the
    /// hypotheses are taken apart.
    fn refute_by_left_rules(&mut self, goal: FormulaId) -> Refutation {
        // First, a disjunction with no known disjunct is split into its cases.
        let undecided = |(formula, shape): (FormulaId, Shape)| match shape {
            Shape::Or(a, b) if !self.knowledge.has(a) && !self.knowledge.has(b) => Some((formula, [a, b])),
            _ => None,
        };
        let disjunction = self.hypotheses().rev().find_map(undecided);
        if let Some((disjunction, disjuncts)) = disjunction {
            return self.refute_by_cases(goal, disjunction, disjuncts);
        }
        // Second, each hypothesis `a → b` whose `b` is not known must be made true. If an attempt derives a new
        // formula, this function returns so that `refute` can start again.
        let unfulfilled = |(_, shape): (FormulaId, Shape)| match shape {
            Shape::Implies(a, b) if !self.knowledge.has(b) => Some((a, b)),
            _ => None,
        };
        let unfulfilled: Vec<(FormulaId, FormulaId)> = self.hypotheses().filter_map(unfulfilled).collect();
        let known_count = self.knowledge.trail.len();
        let mut to_refute = self.implications_to_refute(goal);
        for (a, b) in unfulfilled {
            let implications = self.implications_to_refute(a);
            // A world forces `a → b` if it forces `b`, or if higher worlds refute the implications in `a`. The first
            // way is tried first, because it adds no worlds.
            if !implications.is_empty()
                && let UnderAssumption::Refuted(world) = self.refute_assuming(b, goal)?
            {
                return Ok(Some(world));
            }
            if self.knowledge.trail.len() > known_count {
                return Ok(None);
            }
            to_refute.extend(implications);
        }
        // Last, the higher worlds are built, and the new world is put below them.
        let mut next: Vec<WorldId> = Vec::new();
        for implication in to_refute {
            next.extend(self.refute(implication)?);
            if self.knowledge.trail.len() > known_count {
                return Ok(None);
            }
        }
        if self.knowledge.work > self.fuel { Err(OutOfFuel) } else { Ok(Some(self.add_world(next))) }
    }

    /// Adds a world that forces exactly the known atoms, and has the worlds `next` just above it.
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
