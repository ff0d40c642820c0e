//! Decides a sequent of propositional logic, and gives either a proof in natural deduction or a Kripke model that
//! refutes the sequent.
//!
//! One search serves three logics. It is written for intuitionistic logic, and minimal logic is the case in which `⊥`
//! is an ordinary atom. A classical sequent has further conclusions, each named by a co-variable. For each such
//! conclusion `a : A` and each atom `p`, the search gets the hypothesis `A → p`, whose proof in λμ is `λx. μb. [a] x`.
//! That term is said to *throw* `x` to `a`.

mod formula;
mod knowledge;
mod model;
mod reading;
mod search;
mod term;

pub use model::{KripkeModel, World};

use super::logic::{LARGEST_NORMAL_FORM, LARGEST_UNFOLDED, Logic, form_named, normalised_proof};
use crate::logic::syntax::build::{bound, free, lam};
use crate::logic::syntax::{Expr, Form, Name};
use formula::{FormulaId, Shape};
use reading::FormulaTable;
use search::Search;

/// The sequent to decide. Each hypothesis and each co-variable is a free name with its formula.
#[derive(Clone)]
pub struct PropositionalSequent {
    pub hypotheses: Vec<(Expr, Expr)>,
    pub covariables: Vec<(Expr, Expr)>,
    /// The formula to prove. It is `None` for a classical command that has no co-variable.
    pub formula: Option<Expr>,
}

pub enum ProverAnswer {
    /// A term of natural deduction.
    Proof(Expr),
    /// A model that refutes the sequent. The model has been checked by evaluating the sequent's formulas in it.
    Model(KripkeModel),
    /// The limit on work was reached, or the proof or the model is too large to report.
    OutOfFuel,
}

/// Makes the term `μa. [b] t`, which throws `t` to the co-variable `b`. The form `[b] t` is called `named`.
fn thrown_to(covariable: Expr, term: Expr) -> Expr {
    let named = form_named(Logic::Classical.natural_deduction(), "named");
    Expr::new(Form::Mu("a".into()), [Expr::new(named, [covariable, term])])
}

/// Decides a classical sequent. The proof of `A₁ → … → Aₙ → p` is sought in the form `λx₁ … xₙ. μa. [a] t`, where `t`
/// may throw to `a`.
fn decide_classically(sequent: &PropositionalSequent, fuel: u64) -> ProverAnswer {
    let mut inner = sequent.clone();
    let mut names: Vec<Name> = Vec::new();
    while let Some((a, b)) = inner.formula.clone().as_ref().and_then(|formula| formula.as_pair(Form::Arrow)) {
        // A name that starts with `#` cannot clash with a user's name.
        let name: Name = format!("#x{}", names.len()).into();
        names.push(name);
        inner.hypotheses.push((free(name), a.clone()));
        inner.formula = Some(b.clone());
    }
    inner.covariables.extend(inner.formula.clone().map(|formula| (free("#a"), formula)));
    match search(Logic::Classical, &inner, fuel) {
        ProverAnswer::Proof(proof) => {
            let lambda_count = names.len();
            names.push("#a".into());
            // `abstracted` turns the free names into bound variables. The last of them, `#a`, gets the index 0.
            let body = thrown_to(bound(0), proof.abstracted(&names));
            let proof = (0..lambda_count).fold(body, |body, _| lam("x", body));
            ProverAnswer::Proof(normalised_proof(Logic::Classical.natural_deduction(), &proof).unwrap_or(proof))
        }
        ProverAnswer::Model(mut model) => {
            // The search saw only `p`, so the `Aᵢ` are put back into the explanation of the failure.
            let premises = &inner.hypotheses[sequent.hypotheses.len()..];
            model.failure.holding = premises.iter().map(|(_, formula)| formula.clone()).collect();
            ProverAnswer::Model(model)
        }
        ProverAnswer::OutOfFuel => ProverAnswer::OutOfFuel,
    }
}

/// Runs the search, and turns its result into a term or a model. `fuel` limits the work.
fn search(logic: Logic, sequent: &PropositionalSequent, fuel: u64) -> ProverAnswer {
    let mut table = FormulaTable::new(logic);
    let mut hypotheses: Vec<(FormulaId, Expr)> =
        sequent.hypotheses.iter().map(|(name, formula)| (table.formula(formula), name.clone())).collect();
    let assumed: Vec<FormulaId> = hypotheses.iter().map(|(formula, _)| *formula).collect();
    // If there is no formula to prove, an atom that occurs nowhere else takes its place.
    let goal = table.formula(&sequent.formula.clone().unwrap_or_else(|| free("")));
    let mut conclusions: Vec<FormulaId> =
        sequent.covariables.iter().map(|(_, formula)| table.formula(formula)).collect();
    // Each conclusion `a : A` gives a hypothesis `A → p` for each atom `p`. In its proof `λx. μb. [a] x`, the variable
    // `x` has the de Bruijn index 1.
    for atom in table.atoms() {
        for ((covariable, _), conclusion) in sequent.covariables.iter().zip(&conclusions) {
            let throw = lam("x", thrown_to(covariable.clone(), bound(1)));
            hypotheses.push((table.compound(Shape::Implies(*conclusion, atom), None), throw));
        }
    }
    conclusions.push(goal);
    let all_hypotheses: Vec<FormulaId> = hypotheses.iter().map(|(formula, _)| *formula).collect();
    let mut search = Search::new(&table.formulas, &all_hypotheses, goal, fuel);
    let start = search.knowledge.checkpoint();
    search.knowledge.assume(&all_hypotheses);
    match search.refute(goal) {
        // The world `root` refutes the goal.
        Ok(Some(root)) => {
            let refutable = model::SequentToRefute { table: &table, hypotheses: &assumed, conclusions: &conclusions };
            refutable.countermodel(logic, &search.worlds, root).map_or(ProverAnswer::OutOfFuel, ProverAnswer::Model)
        }
        // No world refutes the goal, because the search has derived it.
        Ok(None) => {
            // The search has derived either the goal itself, or `⊥`, from which the goal follows.
            let result = search.knowledge.goal_or_falsum(goal).unwrap_or(goal);
            let (whole, _) = search.knowledge.subproof(start, goal, result);
            let proof =
                term::Proof { formulas: &table.formulas, clauses: &search.knowledge.clauses, hypotheses, whole, goal };
            // The normal form is preferred. If it is too large, the term binds each repeated subproof once instead.
            let normal =
                proof.unfolded(LARGEST_UNFOLDED).and_then(|term| normalised_proof(logic.natural_deduction(), &term));
            let term = normal.filter(|normal| normal.size() <= LARGEST_NORMAL_FORM).or_else(|| proof.with_lemmas());
            term.map_or(ProverAnswer::OutOfFuel, ProverAnswer::Proof)
        }
        Err(search::OutOfFuel) => ProverAnswer::OutOfFuel,
    }
}

/// Decides a sequent in a logic. `fuel` limits the work.
pub fn answer(logic: Logic, sequent: &PropositionalSequent, fuel: u64) -> ProverAnswer {
    match logic {
        Logic::Classical => decide_classically(sequent, fuel),
        Logic::Minimal | Logic::Intuitionistic => search(logic, sequent, fuel),
    }
}
