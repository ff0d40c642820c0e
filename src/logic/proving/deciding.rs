//! Filling a goal without help, or showing that nothing can: the move `auto`.

use super::goal::{Goal, Hypothesis, PartialProof, hole};
use super::inhabitants::Inhabitants;
use super::logic::{LARGEST_NORMAL, Logic, normalised_proof};
use super::prover::{self, KripkeModel, PropositionalSequent, ProverAnswer};
use super::spine::SpineBuilder;
use crate::logic::syntax::build::{free, sel};
use crate::logic::syntax::{Expr, Form, Name, Path, Problem, Sort};
use crate::logic::theory::SequentTypes;

/// The fuel of the prover at an effort of 1, which lasts one to three seconds.
const PROVER_FUEL: u64 = 300_000_000;
/// The fuel, at an effort of 1, of the search through all small terms, which is used where the prover does not decide.
const SEARCH_FUEL: u64 = 4_000_000;
/// The fuel of the search for a smaller proof than the prover's.
const SHRINKING_FUEL: u64 = 120_000;
const LARGEST_SEARCHED: usize = 60;

#[derive(Clone, Copy)]
pub struct Effort {
    /// The factor by which the usual fuel is multiplied.
    pub fuel: u64,
    /// Whether to look for a smaller proof than the first, which is worth it if the proof will be shown.
    pub wants_small_proof: bool,
}

impl Effort {
    pub const USUAL: Effort = Effort { fuel: 1, wants_small_proof: true };
    pub const VERDICT_ONLY: Effort = Effort { fuel: 1, wants_small_proof: false };
}

#[derive(Clone)]
pub enum Decision {
    /// The whole term with the goal filled. The checker has typed it.
    Proved(Box<PartialProof>),
    Refuted(KripkeModel),
    Unknown,
}

impl Decision {
    pub fn id(&self) -> &'static str {
        match self {
            Decision::Proved(_) => "proved",
            Decision::Refuted(_) => "refuted",
            Decision::Unknown => "unknown",
        }
    }
}

/// The sequent that the prover is given for a goal. A classical command has no formula, so it takes that of the newest
/// co-variable.
fn sequent_of(goal: &Goal) -> PropositionalSequent {
    let named = |sort: Sort| {
        Vec::from_iter(goal.variables(sort).map(|hypothesis| (hypothesis.variable(), hypothesis.ty.clone())))
    };
    let covariables = named(Sort::CoTerm);
    let formula = goal.types.right.clone().or_else(|| Some(covariables.first()?.1.clone()));
    PropositionalSequent { hypotheses: named(Sort::Term), covariables, formula }
}

impl PartialProof {
    pub fn decide(&self, goal: &Goal, effort: Effort) -> Decision {
        let exact = Logic::of(self.calculus).filter(|_| !goal.has_open_formula());
        let by_prover = Logic::within(self.calculus).map(|logic| self.by_prover(goal, logic, effort));
        let decision = match by_prover {
            Some(proved @ Decision::Proved(_)) => proved,
            Some(other) if exact.is_some() => other,
            _ => {
                let mut search =
                    Inhabitants { path: goal.path.clone(), are_normal: true, fuel: effort.fuel * SEARCH_FUEL };
                search
                    .smallest(self, LARGEST_SEARCHED)
                    .map_or(Decision::Unknown, |found| Decision::Proved(Box::new(found)))
            }
        };
        match decision {
            Decision::Proved(found) => Decision::Proved(Box::new(found.with_plain_names(&goal.path, None))),
            other => other,
        }
    }

    fn by_prover(&self, goal: &Goal, logic: Logic, effort: Effort) -> Decision {
        if goal.sort == Sort::CoTerm {
            return self.by_selection(goal, logic, effort);
        }
        let sequent = sequent_of(goal);
        match prover::answer(logic, &sequent, effort.fuel * PROVER_FUEL) {
            ProverAnswer::Proof(proof) => {
                let smaller = effort.wants_small_proof.then(|| smaller_proof(logic, goal, &sequent, &proof)).flatten();
                let filled = smaller.iter().chain([&proof]).find_map(|proof| self.filled_by(goal, logic, proof));
                filled.map_or(Decision::Unknown, |filled| Decision::Proved(Box::new(filled)))
            }
            ProverAnswer::Model(model) => Decision::Refuted(model),
            ProverAnswer::OutOfFuel => Decision::Unknown,
        }
    }

    /// Decides a goal for a co-term that takes `A`. It fills the goal with a selection of `x : A`, and decides the
    /// body.
    fn by_selection(&self, goal: &Goal, logic: Logic, effort: Effort) -> Decision {
        let has_selection = self.calculus.signature().has_binder(Form::Sel);
        let opened = has_selection.then(|| self.filled(goal, &sel("x", hole()))).flatten();
        let Some((opened, inner)) = opened.as_ref().and_then(|proof| Some((proof, proof.goals_at(&goal.path).next()?)))
        else {
            return Decision::Unknown;
        };
        match opened.by_prover(&inner, logic, effort) {
            Decision::Proved(found) => Decision::Proved(Box::new(found.normalised_at(&goal.path))),
            other => other,
        }
    }

    fn filled_by(&self, goal: &Goal, logic: Logic, proof: &Expr) -> Option<PartialProof> {
        let term = logic.carried(proof, self.calculus)?;
        Some(SpineBuilder { proof: self, goal }.holding(&term)?.normalised_at(&goal.path))
    }

    /// This proof with the part at a path in normal form, unless that normal form is too large.
    fn normalised_at(self, path: &Path) -> PartialProof {
        let whole = &self.problem().expr;
        let normal = whole.at(path).and_then(|part| {
            let normal = normalised_proof(self.calculus, part).filter(|normal| normal.size() <= LARGEST_NORMAL)?;
            Some(part.ascriptions().iter().fold(normal, |normal, ty| normal.ascribed(ty.clone())))
        });
        let problem = normal.map(|normal| Problem { expr: whole.replace(path, normal), ..self.problem().clone() });
        problem.and_then(|problem| PartialProof::with_names_as_they_are(self.calculus, &problem)).unwrap_or(self)
    }
}

/// A normal proof in natural deduction with fewer nodes than the prover's, if a short search finds one.
fn smaller_proof(logic: Logic, goal: &Goal, sequent: &PropositionalSequent, proof: &Expr) -> Option<Expr> {
    let formula = sequent.formula.as_ref().filter(|_| proof.size() <= LARGEST_SEARCHED)?;
    let hypotheses = goal
        .variables(Sort::Term)
        .map(|hypothesis| Hypothesis { stand_in: outer_name(hypothesis), ..hypothesis.clone() });
    let inner = Goal { hypotheses: hypotheses.collect(), types: SequentTypes::default(), ..goal.clone() };
    let problem = PartialProof::of_formula(logic.natural_deduction(), formula, inner.assumptions())?;
    let mut search = Inhabitants { path: Path::default(), are_normal: true, fuel: SHRINKING_FUEL };
    let found = search.smallest(&problem, proof.size())?.problem().expr.clone();
    let found = found.remake(found.form(), None, found.mark(), |_, part| part.clone());
    Some(found.rewrite(|part, _| {
        let hypothesis =
            goal.variables(Sort::Term).find(|hypothesis| part.form() == Form::Free(outer_name(hypothesis)))?;
        Some(free(hypothesis.stand_in))
    }))
}

/// The name of a hypothesis inside the search for a smaller proof. That search makes stand-ins for its binders too, and
/// the two kinds must not clash.
fn outer_name(hypothesis: &Hypothesis) -> Name {
    format!("{}!", hypothesis.stand_in).into()
}
