//! The one prover. It decides a sequent of propositional logic, and gives a proof in natural deduction or a Kripke model.
//!
//! Minimal logic is the case in which `⊥` is an atom. A classical sequent is made a minimal one: the formula of each
//! co-variable implies every atom, since a proof of it can be thrown to that co-variable.

mod formula;
mod knowledge;
mod model;
mod reading;
mod search;
mod term;

pub use model::{KripkeModel, World};

use super::logic::{LARGEST_NORMAL, LARGEST_UNFOLDED, Logic, form_named, normalised_proof};
use crate::logic::syntax::build::{bound, free, lam};
use crate::logic::syntax::{Expr, Form, Name};
use formula::{FormulaId, Shape};
use reading::FormulaTable;
use search::Search;

/// Each hypothesis and each co-variable is a free name with its formula.
#[derive(Clone)]
pub struct PropositionalSequent {
    pub hypotheses: Vec<(Expr, Expr)>,
    pub covariables: Vec<(Expr, Expr)>,
    /// The formula to prove. It is `None` for a classical command that has no co-variable.
    pub formula: Option<Expr>,
}

pub enum ProverAnswer {
    Proof(Expr),
    /// A counter-model, which has been checked by forcing.
    Model(KripkeModel),
    OutOfFuel,
}

/// Turns these stand-ins into the variables of binders around `body`. The first stand-in gets the outermost binder.
fn with_variables(body: &Expr, stand_ins: &[Name]) -> Expr {
    let indexes: crate::logic::syntax::NameMap<u32> = stand_ins.iter().rev().copied().zip(0..).collect();
    body.rewrite(|part, depth| match part.form() {
        Form::Free(name) => Some(bound(depth + indexes.get(&name)?)),
        _ => None,
    })
}

/// The term `μa. [b] t`, which throws `t` to the co-variable `b`.
fn thrown_to(covariable: Expr, term: Expr) -> Expr {
    let named = form_named(Logic::Classical.natural_deduction(), "named");
    Expr::new(Form::Mu("a".into()), [Expr::new(named, [covariable, term])])
}

/// A classical proof of `A₁ → … → Aₙ → p` is `λx₁ … xₙ. μa. [a] t`, where `t` may throw to `a`.
fn classically(sequent: &PropositionalSequent, fuel: u64) -> ProverAnswer {
    let mut inner = sequent.clone();
    let mut stand_ins: Vec<Name> = Vec::new();
    while let Some((a, b)) = inner.formula.clone().as_ref().and_then(|formula| formula.as_pair(Form::Arrow)) {
        stand_ins.push(format!("#x{}", stand_ins.len()).into());
        inner.hypotheses.push((free(stand_ins[stand_ins.len() - 1]), a.clone()));
        inner.formula = Some(b.clone());
    }
    inner.covariables.extend(inner.formula.clone().map(|formula| (free("#a"), formula)));
    match search(Logic::Classical, &inner, fuel) {
        ProverAnswer::Proof(proof) => {
            let abstractions = stand_ins.len();
            stand_ins.push("#a".into());
            let body = thrown_to(bound(0), with_variables(&proof, &stand_ins));
            ProverAnswer::Proof((0..abstractions).fold(body, |body, _| lam("x", body)))
        }
        ProverAnswer::Model(mut model) => {
            let premises = &inner.hypotheses[sequent.hypotheses.len()..];
            model.failure.holding = premises.iter().map(|(_, formula)| formula.clone()).collect();
            ProverAnswer::Model(model)
        }
        ProverAnswer::OutOfFuel => ProverAnswer::OutOfFuel,
    }
}

fn search(logic: Logic, sequent: &PropositionalSequent, fuel: u64) -> ProverAnswer {
    let mut table = FormulaTable::new(logic);
    let mut hypotheses: Vec<(FormulaId, Expr)> =
        sequent.hypotheses.iter().map(|(name, formula)| (table.formula(formula), name.clone())).collect();
    let assumed: Vec<FormulaId> = hypotheses.iter().map(|(formula, _)| *formula).collect();
    let goal = table.formula(&sequent.formula.clone().unwrap_or_else(|| free("")));
    let mut conclusions: Vec<FormulaId> =
        sequent.covariables.iter().map(|(_, formula)| table.formula(formula)).collect();
    for atom in table.atoms() {
        for ((covariable, _), conclusion) in sequent.covariables.iter().zip(&conclusions) {
            let throw = lam("x", thrown_to(covariable.clone(), bound(1)));
            hypotheses.push((table.compound(Shape::Implies(*conclusion, atom), None), throw));
        }
    }
    conclusions.push(goal);
    let all: Vec<FormulaId> = hypotheses.iter().map(|(formula, _)| *formula).collect();
    let mut search = Search::new(&table.formulas, &all, goal, fuel);
    let start = search.knowledge.now();
    search.knowledge.assume(&all);
    match search.refute(goal) {
        Ok(Some(root)) => {
            let refutable = model::SequentToRefute { table: &table, hypotheses: &assumed, conclusions: &conclusions };
            refutable.refuted_by(logic, &search.worlds, root).map_or(ProverAnswer::OutOfFuel, ProverAnswer::Model)
        }
        Ok(None) => {
            let result = search.knowledge.settling(goal).unwrap_or(goal);
            let (whole, _) = search.knowledge.subproof(start, goal, result);
            let proof =
                term::Proof { formulas: &table.formulas, clauses: &search.knowledge.clauses, hypotheses, whole, goal };
            let normal =
                proof.unfolded(LARGEST_UNFOLDED).and_then(|term| normalised_proof(logic.natural_deduction(), &term));
            let term = normal.filter(|normal| normal.size() <= LARGEST_NORMAL).or_else(|| proof.with_lemmas());
            term.map_or(ProverAnswer::OutOfFuel, ProverAnswer::Proof)
        }
        Err(search::OutOfFuel) => ProverAnswer::OutOfFuel,
    }
}

pub fn answer(logic: Logic, sequent: &PropositionalSequent, fuel: u64) -> ProverAnswer {
    match logic {
        Logic::Classical => match classically(sequent, fuel) {
            ProverAnswer::Proof(proof) => {
                ProverAnswer::Proof(normalised_proof(logic.natural_deduction(), &proof).unwrap_or(proof))
            }
            other => other,
        },
        Logic::Minimal | Logic::Intuitionistic => search(logic, sequent, fuel),
    }
}
