//! The command `auto`, which fills a goal automatically or shows that the goal has no proof.
//!
//! A *goal* is a `?` in an unfinished proof term. Two methods are used. The *prover* decides propositional logic, and
//! gives a proof or a Kripke model. Where its answer does not settle the goal, as with quantifiers, a *search* tries
//! all small terms. *Fuel* is the amount of work that a method may do before it gives up.

use super::goal::{Goal, Hypothesis, PartialProof, new_goal};
use super::inhabitants::Inhabitants;
use super::logic::{LARGEST_NORMAL_FORM, Logic, normalised_proof};
use super::prover::{self, KripkeModel, PropositionalSequent, ProverAnswer};
use super::spine::SpineBuilder;
use crate::logic::calculus::Calculus;
use crate::logic::syntax::build::{free, selection};
use crate::logic::syntax::{Annotations, Assumptions, Expr, Form, Name, Path, Sort};
use crate::logic::theory::SequentTypes;

/// The usual fuel of the prover, which lasts one to three seconds.
const PROVER_FUEL: u64 = 300_000_000;
/// The usual fuel of the search through all small terms.
const SEARCH_FUEL: u64 = 4_000_000;
/// The fuel of the search for a smaller proof than the prover's.
const SHRINKING_FUEL: u64 = 120_000;
/// The search tries only terms with fewer nodes than this.
const LARGEST_SEARCHED: usize = 60;

/// How much work to spend on deciding a goal.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The factor by which the usual fuel is multiplied.
    pub fuel: u64,
    /// Whether to look for a smaller proof than the first, which is worthwhile if the proof will be shown.
    pub wants_small_proof: bool,
}

impl Effort {
    pub const USUAL: Effort = Effort { fuel: 1, wants_small_proof: true };
    pub const VERDICT_ONLY: Effort = Effort { fuel: 1, wants_small_proof: false };
}

/// The result of trying to prove a goal.
#[derive(Clone)]
pub enum Decision {
    /// The whole term with the goal filled. The checker has typed it.
    Proved(Box<PartialProof>),
    /// The goal has no proof, as this countermodel shows.
    Refuted(KripkeModel),
    /// Neither a proof nor a countermodel was found.
    Unknown,
}

impl Decision {
    /// Makes the decision of a method that can find a proof, but no countermodel.
    fn of_search(found: Option<PartialProof>) -> Decision {
        found.map_or(Decision::Unknown, |proof| Decision::Proved(Box::new(proof)))
    }

    fn map_proof(self, map: impl FnOnce(PartialProof) -> PartialProof) -> Decision {
        match self {
            Decision::Proved(proof) => Decision::Proved(Box::new(map(*proof))),
            other => other,
        }
    }

    pub fn id(&self) -> &'static str {
        match self {
            Decision::Proved(_) => "proved",
            Decision::Refuted(_) => "refuted",
            Decision::Unknown => "unknown",
        }
    }
}

/// Makes the sequent that the prover is given for a goal. In a classical calculus a command has no type, so the prover
/// is asked for the type of the innermost co-variable. A cut with that co-variable then gives a command.
fn sequent_of(goal: &Goal) -> PropositionalSequent {
    let variables_with_types = |sort: Sort| {
        Vec::from_iter(goal.variables(sort).map(|hypothesis| (hypothesis.variable(), hypothesis.ty.clone())))
    };
    let covariables = variables_with_types(Sort::CoTerm);
    // `right` is the type on the right of `⊢`, and the innermost co-variable comes first.
    let formula = goal.types.right.clone().or_else(|| Some(covariables.first()?.1.clone()));
    PropositionalSequent { hypotheses: variables_with_types(Sort::Term), covariables, formula }
}

/// Proves or refutes a formula under some assumptions. Returns `None` if the formula is not a proposition, or if the
/// calculus has no typing rules.
pub fn decide_formula(
    calculus: &'static Calculus,
    formula: &Expr,
    assumptions: Assumptions,
    effort: Effort,
) -> Option<Decision> {
    let unfinished = PartialProof::of_formula(calculus, formula, assumptions.into())?;
    Some(unfinished.decide(&unfinished.goals().next()?, effort))
}

impl PartialProof {
    /// Proves or refutes a goal. The prover is asked first, and the search through small terms is the fallback.
    pub fn decide(&self, goal: &Goal, effort: Effort) -> Decision {
        // The prover's countermodel is final only if the calculus proves no more than the prover's logic, and the goal
        // has no unification variable that could still become a provable formula.
        let is_prover_complete = Logic::of(self.calculus).is_some() && !goal.has_unification_variable();
        let by_prover = Logic::expressible_in(self.calculus).map(|logic| self.decide_by_prover(goal, logic, effort));
        let decision = match by_prover {
            Some(proved @ Decision::Proved(_)) => proved,
            Some(other) if is_prover_complete => other,
            _ => {
                // `Inhabitants` is the search through all small terms that could fill the goal.
                let mut search = Inhabitants {
                    path: goal.path.clone(),
                    wants_only_normal_terms: true,
                    fuel: effort.fuel * SEARCH_FUEL,
                };
                Decision::of_search(search.smallest(self, LARGEST_SEARCHED))
            }
        };
        let kept_definition = None;
        decision.map_proof(|found| found.with_binders_renamed_at(&goal.path, kept_definition))
    }

    fn decide_by_prover(&self, goal: &Goal, logic: Logic, effort: Effort) -> Decision {
        if goal.sort == Sort::CoTerm {
            return self.decide_coterm(goal, logic, effort);
        }
        let sequent = sequent_of(goal);
        match prover::answer(logic, &sequent, effort.fuel * PROVER_FUEL) {
            ProverAnswer::Proof(proof) => {
                let smaller = effort.wants_small_proof.then(|| smaller_proof(logic, goal, &sequent, &proof)).flatten();
                let mut proofs = smaller.iter().chain([&proof]);
                Decision::of_search(proofs.find_map(|proof| self.filled_by_deduction(goal, logic, proof)))
            }
            ProverAnswer::Model(model) => Decision::Refuted(model),
            ProverAnswer::OutOfFuel => Decision::Unknown,
        }
    }

    /// Decides a goal for a co-term. The prover only makes terms, so the goal is first filled with the *selection*
    /// `(x) ?`, which turns the formula on the left into a hypothesis `x`. The prover then decides the new goal.
    fn decide_coterm(&self, goal: &Goal, logic: Logic, effort: Effort) -> Decision {
        if !self.calculus.signature().has_binder(Form::Selection) {
            return Decision::Unknown;
        }
        let Some(with_selection) = self.filled(goal, &selection("x", new_goal())) else { return Decision::Unknown };
        let Some(inner_goal) = with_selection.goals_at(&goal.path).next() else { return Decision::Unknown };
        with_selection.decide_by_prover(&inner_goal, logic, effort).map_proof(|found| found.normalised_at(&goal.path))
    }

    /// Fills a goal with the prover's proof, converted from natural deduction into this calculus.
    fn filled_by_deduction(&self, goal: &Goal, logic: Logic, proof: &Expr) -> Option<PartialProof> {
        let term = logic.convert_proof(proof, self.calculus)?;
        Some(SpineBuilder { proof: self, goal }.fill_with_term(&term)?.normalised_at(&goal.path))
    }

    /// Normalises the subexpression at `path`, and keeps the types that are ascribed to it. The proof stays as it is if
    /// the normal form is too large.
    fn normalised_at(self, path: &Path) -> PartialProof {
        let normal = self.problem().expr.at(path).and_then(|part| normalised_proof(self.calculus, part));
        let normal = normal.filter(|normal| normal.size() <= LARGEST_NORMAL_FORM);
        let problem = normal.map(|normal| self.with_part(path, normal));
        problem.and_then(|problem| PartialProof::checked_without_renaming(self.calculus, &problem)).unwrap_or(self)
    }
}

/// Searches briefly for a normal proof in natural deduction that has fewer nodes than the prover's.
fn smaller_proof(logic: Logic, goal: &Goal, sequent: &PropositionalSequent, proof: &Expr) -> Option<Expr> {
    let formula = sequent.formula.as_ref().filter(|_| proof.size() <= LARGEST_SEARCHED)?;
    // The search works on a separate partial proof, in which the goal's hypotheses are assumed free names.
    // A hypothesis's `stand_in` is the free name by which a term that fills the goal refers to it.
    let hypotheses = goal
        .variables(Sort::Term)
        .map(|hypothesis| Hypothesis { stand_in: outer_name(hypothesis), ..hypothesis.clone() });
    let renamed_goal = Goal { hypotheses: hypotheses.collect(), types: SequentTypes::default(), ..goal.clone() };
    let unfinished = PartialProof::of_formula(logic.natural_deduction(), formula, renamed_goal.assumptions())?;
    let mut search = Inhabitants { path: Path::default(), wants_only_normal_terms: true, fuel: SHRINKING_FUEL };
    let found = search.smallest(&unfinished, proof.size())?.problem().expr.clone();
    // This drops the formula that `of_formula` has ascribed to the term.
    let found = found.with_annotations(Annotations::default());
    // Each hypothesis gets back the name that it has in the goal.
    Some(found.rewrite(|part, _| {
        let hypothesis =
            goal.variables(Sort::Term).find(|hypothesis| part.form() == Form::Free(outer_name(hypothesis)))?;
        Some(free(hypothesis.stand_in))
    }))
}

/// Returns the name of a hypothesis inside the search for a smaller proof. The goal's bound variables are called `#0`,
/// `#1` and so on, and the search gives the same names to its own binders. A `!` after the goal's names keeps the two
/// sets of names apart.
fn outer_name(hypothesis: &Hypothesis) -> Name {
    format!("{}!", hypothesis.stand_in).into()
}
