//! Filling a goal without help, or showing that nothing can: the move `auto`.

use super::goal::{Goal, Hypothesis, Unfinished};
use super::inhabitants::Inhabitants;
use super::logic::{LARGEST_NORMAL, Logic, normal_form};
use super::prover::{self, Answer, Model, Sequent};
use super::spine::Glue;
use crate::logic::syntax::build::{free, sel};
use crate::logic::syntax::{Expr, Form, Path, Sort};
use crate::logic::theory::Types;

/// What the prover may spend at an effort of 1. That is one to three seconds.
const PROVER_FUEL: u64 = 300_000_000;
/// The same for the search through all small terms, where that is the only search.
const SEARCH_FUEL: u64 = 4_000_000;
/// What that search may spend on a smaller proof than the prover's.
const SHRINKING_FUEL: u64 = 120_000;
const LARGEST_SEARCHED: usize = 60;

#[derive(Clone, Copy)]
pub struct Effort {
    /// How many times the usual fuel there is.
    pub fuel: u64,
    /// The proof will be shown, so a smaller one is looked for.
    pub wants_small_proof: bool,
}

impl Effort {
    pub const USUAL: Effort = Effort { fuel: 1, wants_small_proof: true };
    pub const VERDICT_ONLY: Effort = Effort { fuel: 1, wants_small_proof: false };
}

#[derive(Clone)]
pub enum Decision {
    /// The whole term with the goal filled. The checker has typed it.
    Proved(Box<Unfinished>),
    Refuted(Model),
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

/// A classical command proves no formula of its own, and so may prove that of any co-variable.
fn sequent_of(goal: &Goal) -> Sequent {
    let named = |sort: Sort| Vec::from_iter(goal.variables(sort).map(|own| (own.variable(), own.ty.clone())));
    let covariables = named(Sort::CoTerm);
    let formula = goal.types.right.clone().or_else(|| Some(covariables.first()?.1.clone()));
    Sequent { hypotheses: named(Sort::Term), covariables, formula }
}

impl Unfinished {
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
            Answer::Proof(proof) => {
                let smaller = effort.wants_small_proof.then(|| smaller(logic, goal, &sequent, &proof)).flatten();
                let filled = smaller.iter().chain([&proof]).find_map(|proof| self.filled_by(goal, logic, proof));
                filled.map_or(Decision::Unknown, |filled| Decision::Proved(Box::new(filled)))
            }
            Answer::Model(model) => Decision::Refuted(model),
            Answer::OutOfFuel => Decision::Unknown,
        }
    }

    /// A co-term that takes `A` is a selection of a variable `x : A`, and what is under that is the goal to decide.
    fn by_selection(&self, goal: &Goal, logic: Logic, effort: Effort) -> Decision {
        let has_selection = self.calculus.signature().has_binder(Form::Sel);
        let opened = has_selection.then(|| self.filled(goal, &sel("x", super::goal::hole()))).flatten();
        let Some((opened, inner)) = opened.as_ref().and_then(|own| Some((own, own.goals_at(&goal.path).next()?)))
        else {
            return Decision::Unknown;
        };
        match opened.by_prover(&inner, logic, effort) {
            Decision::Proved(found) => Decision::Proved(Box::new(found.normalised_at(&goal.path))),
            other => other,
        }
    }

    fn filled_by(&self, goal: &Goal, logic: Logic, proof: &Expr) -> Option<Unfinished> {
        let term = logic.carried(proof, self.calculus)?;
        Some(Glue { proof: self, goal }.holding(&term)?.normalised_at(&goal.path))
    }

    /// The same with the part at a path in normal form, unless that is too large.
    fn normalised_at(self, path: &Path) -> Unfinished {
        let whole = &self.problem().expr;
        let normal = whole.at(path).and_then(|part| {
            let normal = normal_form(self.calculus, part).filter(|normal| normal.size() <= LARGEST_NORMAL)?;
            Some(part.ascriptions().iter().fold(normal, |normal, ty| normal.ascribed(ty.clone())))
        });
        let problem = normal.map(|normal| crate::logic::syntax::Problem {
            expr: whole.replace(path, normal),
            ..self.problem().clone()
        });
        problem.and_then(|problem| Unfinished::with_names_as_they_are(self.calculus, &problem)).unwrap_or(self)
    }
}

/// A normal proof in natural deduction with fewer nodes than the prover's, if a short search finds one.
fn smaller(logic: Logic, goal: &Goal, sequent: &Sequent, proof: &Expr) -> Option<Expr> {
    let formula = sequent.formula.as_ref().filter(|_| proof.size() <= LARGEST_SEARCHED)?;
    let hypotheses = goal.variables(Sort::Term).map(|own| Hypothesis { stand_in: outer_name(own), ..own.clone() });
    let inner = Goal { hypotheses: hypotheses.collect(), types: Types::default(), ..goal.clone() };
    let problem = Unfinished::of_formula(logic.natural_deduction(), formula, inner.assumptions())?;
    let mut search = Inhabitants { path: Path::default(), are_normal: true, fuel: SHRINKING_FUEL };
    let found = search.smallest(&problem, proof.size())?.problem().expr.clone();
    let found = found.remake(found.form(), None, found.mark(), |_, part| part.clone());
    Some(found.rewrite(|part, _| {
        let own = goal.variables(Sort::Term).find(|own| part.form() == Form::Free(outer_name(own)))?;
        Some(free(own.stand_in))
    }))
}

/// What a hypothesis is called inside a search of its own, whose binders have stand-ins too.
fn outer_name(hypothesis: &Hypothesis) -> crate::logic::syntax::Name {
    format!("{}!", hypothesis.stand_in).into()
}
