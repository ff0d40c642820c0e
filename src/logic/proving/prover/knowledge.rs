//! Forward chaining for the prover: it finds the formulas that follow from the present assumptions, and records how.
//!
//! A rule of natural deduction that discharges no assumption is a Horn clause over the subformulas of the sequent. For
//! example, `A ∧ B` has the clause "from `A` and `B`, conclude `A ∧ B`". A *lemma* is a further clause that the search
//! has proved. A *fact*, or *known* formula, is an assumption or the conclusion of a clause whose premises are all
//! known. The *trail* lists the facts in order, so that the search can backtrack.

use super::formula::{FALSUM, FormulaId, Formulas, Shape};

pub type ClauseId = usize;

/// A proof under a temporary assumption, such as the proof of `B` from `A` that gives `A → B`.
#[derive(Debug)]
pub struct Subproof {
    pub assumption: FormulaId,
    /// The clauses that the subproof uses, each after those that give its premises.
    pub steps: Vec<ClauseId>,
    /// What the subproof proves, which is its goal or `⊥`.
    pub result: FormulaId,
}

/// The rule of natural deduction that justifies a clause.
#[derive(Debug)]
pub enum Reason {
    /// Concludes `A` from `A ∧ B`.
    First,
    /// Concludes `B` from `A ∧ B`.
    Second,
    Pair,
    InjectLeft,
    InjectRight,
    ModusPonens,
    /// Concludes `A → B` from `B`.
    Constant,
    /// Concludes `A → B` from a subproof of `B` that assumes `A`.
    Abstraction(Subproof),
    /// Eliminates the disjunction that is the clause's first premise.
    Cases(Box<[Subproof; 2]>),
}

impl Reason {
    pub fn subproofs(&self) -> &[Subproof] {
        match self {
            Reason::Abstraction(subproof) => std::slice::from_ref(subproof),
            Reason::Cases(cases) => &cases[..],
            _ => &[],
        }
    }
}

/// A Horn clause: if all the premises are known, so is the conclusion.
#[derive(Debug)]
pub struct HornClause {
    pub premises: Vec<FormulaId>,
    pub conclusion: FormulaId,
    pub reason: Reason,
}

#[derive(Clone, Copy)]
struct Fact {
    trail_index: usize,
    /// The clause that gave the fact, or `None` if the fact is an assumption.
    clause: Option<ClauseId>,
}

/// The numbers of facts and of clauses at one time, which [`Knowledge::backtrack`] can return to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    fact_count: usize,
    clause_count: usize,
}

pub struct Knowledge {
    pub clauses: Vec<HornClause>,
    /// For each formula, how it became known, or `None` if it is not known.
    facts: Vec<Option<Fact>>,
    /// The known formulas, in the order in which they became known.
    pub trail: Vec<FormulaId>,
    /// For each formula, the clauses to look at when it becomes known. A clause is listed under only one of its
    /// premises at a time, like a watched literal in a SAT solver.
    watchers: Vec<Vec<ClauseId>>,
    /// An estimate of the work done so far. It counts the premises and clauses looked at, with rough weights.
    pub work: u64,
}

/// Lists the clauses that introduce and eliminate a formula's main connective.
fn clauses_of(formula: FormulaId, shape: Shape) -> Vec<HornClause> {
    let clause =
        |premises: &[FormulaId], conclusion, reason| HornClause { premises: premises.to_vec(), conclusion, reason };
    match shape {
        Shape::Atom | Shape::Falsum => Vec::new(),
        Shape::And(a, b) => vec![
            clause(&[formula], a, Reason::First),
            clause(&[formula], b, Reason::Second),
            clause(&[a, b], formula, Reason::Pair),
        ],
        Shape::Or(a, b) => vec![clause(&[a], formula, Reason::InjectLeft), clause(&[b], formula, Reason::InjectRight)],
        Shape::Implies(a, b) => {
            vec![clause(&[formula, a], b, Reason::ModusPonens), clause(&[b], formula, Reason::Constant)]
        }
    }
}

impl Knowledge {
    pub fn new(formulas: &Formulas) -> Knowledge {
        let count = formulas.shapes.len();
        let clauses: Vec<HornClause> =
            (0..count).flat_map(|formula| clauses_of(formula, formulas.shapes[formula])).collect();
        let mut watchers = vec![Vec::new(); count];
        for (id, clause) in clauses.iter().enumerate() {
            watchers[clause.premises[0]].push(id);
        }
        Knowledge { clauses, facts: vec![None; count], trail: Vec::new(), watchers, work: 0 }
    }

    pub fn has(&self, formula: FormulaId) -> bool {
        self.facts[formula].is_some()
    }

    /// Returns the goal if it is known, or else `⊥` if that is known. Either one proves the goal.
    pub fn goal_or_falsum(&self, goal: FormulaId) -> Option<FormulaId> {
        [goal, FALSUM].into_iter().find(|formula| self.has(*formula))
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { fact_count: self.trail.len(), clause_count: self.clauses.len() }
    }

    fn add_fact(&mut self, formula: FormulaId, clause: Option<ClauseId>) {
        if !self.has(formula) {
            self.facts[formula] = Some(Fact { trail_index: self.trail.len(), clause });
            self.trail.push(formula);
        }
    }

    /// Adds all that follows from the facts at `index` of the trail and later. It works breadth first, so each
    /// new fact gets a shallow proof.
    fn propagate(&mut self, mut index: usize) {
        while let Some(&formula) = self.trail.get(index) {
            let mut watchers = std::mem::take(&mut self.watchers[formula]);
            // A clause with a missing premise moves to that premise's list. Any other clause fires, and stays here.
            watchers.retain(|&id| {
                let clause = &self.clauses[id];
                self.work += clause.premises.len() as u64;
                let missing = clause.premises.iter().copied().find(|premise| !self.has(*premise));
                match missing {
                    Some(premise) => self.watchers[premise].push(id),
                    None => self.add_fact(clause.conclusion, Some(id)),
                }
                missing.is_none()
            });
            self.watchers[formula] = watchers;
            index += 1;
        }
    }

    pub fn assume(&mut self, formulas: &[FormulaId]) {
        let first_new_index = self.trail.len();
        formulas.iter().for_each(|formula| self.add_fact(*formula, None));
        self.propagate(first_new_index);
    }

    /// Adds a lemma whose premises are all known.
    pub fn learn(&mut self, clause: HornClause) {
        let trail_index_of = |premise: &&FormulaId| self.facts[**premise].map(|fact| fact.trail_index);
        // The clause watches the premise that became known last. Backtracking forgets facts in reverse order, so that
        // premise is the first to become unknown again.
        if let Some(latest) = clause.premises.iter().max_by_key(trail_index_of) {
            self.watchers[*latest].push(self.clauses.len());
        }
        self.clauses.push(clause);
        self.apply_clauses_from(self.clauses.len() - 1);
    }

    /// Fires each clause whose id is at least `first` and whose premises are all known, and propagates the new facts.
    fn apply_clauses_from(&mut self, first: ClauseId) {
        let first_new_index = self.trail.len();
        for id in first..self.clauses.len() {
            let clause = &self.clauses[id];
            self.work += 1 + clause.premises.len() as u64 / 4;
            if clause.premises.iter().all(|premise| self.has(*premise)) {
                self.add_fact(clause.conclusion, Some(id));
            }
        }
        self.propagate(first_new_index);
    }

    /// Forgets the facts that were added since a checkpoint. The lemmas are kept, and a lemma whose premises are still
    /// known gives its conclusion again.
    pub fn backtrack(&mut self, checkpoint: Checkpoint) {
        for formula in self.trail.drain(checkpoint.fact_count..) {
            self.facts[formula] = None;
        }
        self.apply_clauses_from(checkpoint.clause_count);
    }

    /// Extracts the proof of the known formula `result` from an assumption that was made at a checkpoint. Also returns
    /// the facts from before the checkpoint that the proof uses.
    pub fn subproof(
        &mut self,
        checkpoint: Checkpoint,
        assumption: FormulaId,
        result: FormulaId,
    ) -> (Subproof, Vec<FormulaId>) {
        let mut steps: Vec<ClauseId> = Vec::new();
        // `needed` holds the trail indexes of the facts that the proof uses. The latest fact is replaced by its
        // premises, until only facts from before the checkpoint are left.
        let mut needed = std::collections::BTreeSet::from_iter(self.facts[result].map(|fact| fact.trail_index));
        while let Some(index) = needed.last().copied().filter(|index| *index >= checkpoint.fact_count) {
            needed.remove(&index);
            let Some(id) = self.facts[self.trail[index]].and_then(|fact| fact.clause) else { continue };
            let premises = &self.clauses[id].premises;
            self.work += 4 * premises.len() as u64;
            needed.extend(premises.iter().filter_map(|premise| Some(self.facts[*premise]?.trail_index)));
            steps.push(id);
        }
        steps.reverse();
        (Subproof { assumption, steps, result }, needed.into_iter().map(|index| self.trail[index]).collect())
    }
}
