//! What follows from the present assumptions by clauses alone, and why.
//!
//! Each rule of natural deduction that discharges nothing is a Horn clause over the subformulas of the problem. So is
//! each lemma that the search has proved, and a lemma is then known wherever its premises are.

use super::formula::{FALSUM, FormulaId, Formulas, Shape};

pub type ClauseId = usize;

/// A proof from one more assumption.
#[derive(Debug)]
pub struct Subproof {
    pub assumption: FormulaId,
    /// The clauses that the subproof uses, each after those that give its premises.
    pub steps: Vec<ClauseId>,
    /// What the subproof proves, which is its goal or `⊥`.
    pub result: FormulaId,
}

#[derive(Debug)]
pub enum Reason {
    First,
    Second,
    Pair,
    InjectLeft,
    InjectRight,
    ModusPonens,
    /// `A → B` from `B`.
    Constant,
    Abstraction(Subproof),
    /// The first premise is the disjunction.
    Cases(Box<[Subproof; 2]>),
}

#[derive(Debug)]
pub struct KnownClause {
    pub premises: Vec<FormulaId>,
    pub conclusion: FormulaId,
    pub reason: Reason,
}

#[derive(Clone, Copy)]
struct Fact {
    /// The place of the fact on the trail.
    place: usize,
    /// The clause that gave the fact, or `None` if the fact is an assumption.
    clause: Option<ClauseId>,
}

/// A moment that the knowledge can be taken back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    facts: usize,
    clauses: usize,
}

pub struct Knowledge {
    pub clauses: Vec<KnownClause>,
    facts: Vec<Option<Fact>>,
    /// The known formulas, in the order in which they became known.
    pub trail: Vec<FormulaId>,
    /// For each formula, the clauses that wait for it. A clause waits for one of its premises at a time.
    waiting: Vec<Vec<ClauseId>>,
    /// How many premises and facts have been looked at.
    pub work: u64,
}

fn rules_of(formula: FormulaId, shape: Shape) -> Vec<KnownClause> {
    let clause =
        |premises: &[FormulaId], conclusion, reason| KnownClause { premises: premises.to_vec(), conclusion, reason };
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
        let clauses: Vec<KnownClause> =
            (0..count).flat_map(|formula| rules_of(formula, formulas.shapes[formula])).collect();
        let mut waiting = vec![Vec::new(); count];
        for (id, clause) in clauses.iter().enumerate() {
            waiting[clause.premises[0]].push(id);
        }
        Knowledge { clauses, facts: vec![None; count], trail: Vec::new(), waiting, work: 0 }
    }

    pub fn has(&self, formula: FormulaId) -> bool {
        self.facts[formula].is_some()
    }

    /// The known formula that settles a goal: the goal itself, or else `⊥`.
    pub fn settling(&self, goal: FormulaId) -> Option<FormulaId> {
        [goal, FALSUM].into_iter().find(|formula| self.has(*formula))
    }

    pub fn now(&self) -> Checkpoint {
        Checkpoint { facts: self.trail.len(), clauses: self.clauses.len() }
    }

    fn add_fact(&mut self, formula: FormulaId, clause: Option<ClauseId>) {
        if !self.has(formula) {
            self.facts[formula] = Some(Fact { place: self.trail.len(), clause });
            self.trail.push(formula);
        }
    }

    /// Draws the consequences of the facts from this place of the trail on, the shortest proofs first.
    fn draw_consequences(&mut self, mut place: usize) {
        while let Some(&formula) = self.trail.get(place) {
            let mut waiting = std::mem::take(&mut self.waiting[formula]);
            waiting.retain(|&id| {
                let clause = &self.clauses[id];
                self.work += clause.premises.len() as u64;
                let missing = clause.premises.iter().copied().find(|premise| !self.has(*premise));
                match missing {
                    Some(premise) => self.waiting[premise].push(id),
                    None => self.add_fact(clause.conclusion, Some(id)),
                }
                missing.is_none()
            });
            self.waiting[formula] = waiting;
            place += 1;
        }
    }

    pub fn assume(&mut self, formulas: &[FormulaId]) {
        let place = self.trail.len();
        formulas.iter().for_each(|formula| self.add_fact(*formula, None));
        self.draw_consequences(place);
    }

    /// Adds a lemma whose premises are all known.
    pub fn learn(&mut self, clause: KnownClause) {
        let place_of = |premise: &&FormulaId| self.facts[**premise].map(|fact| fact.place);
        // The premise that became known last is the first to be taken back.
        if let Some(latest) = clause.premises.iter().max_by_key(place_of) {
            self.waiting[*latest].push(self.clauses.len());
        }
        self.clauses.push(clause);
        self.apply_clauses_from(self.clauses.len() - 1);
    }

    fn apply_clauses_from(&mut self, first: ClauseId) {
        let place = self.trail.len();
        for id in first..self.clauses.len() {
            let clause = &self.clauses[id];
            self.work += 1 + clause.premises.len() as u64 / 4;
            if clause.premises.iter().all(|premise| self.has(*premise)) {
                self.add_fact(clause.conclusion, Some(id));
            }
        }
        self.draw_consequences(place);
    }

    /// Forgets the assumptions since a moment. The lemmas stay, and those that did not need them still apply.
    pub fn take_back(&mut self, moment: Checkpoint) {
        for formula in self.trail.drain(moment.facts..) {
            self.facts[formula] = None;
        }
        self.apply_clauses_from(moment.clauses);
    }

    /// How a known formula follows from what was assumed at a moment, and the earlier facts that this needs.
    pub fn subproof(
        &mut self,
        moment: Checkpoint,
        assumption: FormulaId,
        result: FormulaId,
    ) -> (Subproof, Vec<FormulaId>) {
        let mut steps: Vec<ClauseId> = Vec::new();
        let mut needed = std::collections::BTreeSet::from_iter(self.facts[result].map(|fact| fact.place));
        while let Some(place) = needed.last().copied().filter(|place| *place >= moment.facts) {
            needed.remove(&place);
            let Some(id) = self.facts[self.trail[place]].and_then(|fact| fact.clause) else { continue };
            let premises = &self.clauses[id].premises;
            self.work += 4 * premises.len() as u64;
            needed.extend(premises.iter().filter_map(|premise| Some(self.facts[*premise]?.place)));
            steps.push(id);
        }
        steps.reverse();
        (Subproof { assumption, steps, result }, needed.into_iter().map(|place| self.trail[place]).collect())
    }
}
