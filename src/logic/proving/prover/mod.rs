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

pub use model::{Model, World};

use super::logic::{LARGEST_NORMAL, LARGEST_UNFOLDED, Logic, form_named, normal_form};
use crate::logic::syntax::build::{bound, free, lam};
use crate::logic::syntax::{Expr, Form, Name};
use formula::{Formula, Shape};
use reading::Reading;
use search::Search;

/// Each hypothesis and each co-variable is a free name with its formula.
#[derive(Clone)]
pub struct Sequent {
    pub hypotheses: Vec<(Expr, Expr)>,
    pub covariables: Vec<(Expr, Expr)>,
    /// A classical command with no co-variable has none.
    pub formula: Option<Expr>,
}

pub enum Answer {
    Proof(Expr),
    /// It has been checked by forcing.
    Model(Model),
    OutOfFuel,
}

/// A body in which these stand-ins are the variables of binders around it, the first outermost.
fn with_variables(body: &Expr, stand_ins: &[Name]) -> Expr {
    let indexes: crate::logic::syntax::NameMap<u32> = stand_ins.iter().rev().copied().zip(0..).collect();
    body.rewrite(|part, depth| match part.form() {
        Form::Free(name) => Some(bound(depth + indexes.get(&name)?)),
        _ => None,
    })
}

/// `μa. [b] t`
fn sent(covariable: Expr, term: Expr) -> Expr {
    let named = form_named(Logic::Classical.natural_deduction(), "named");
    Expr::new(Form::Mu("a".into()), [Expr::new(named, [covariable, term])])
}

/// A classical proof of `A₁ → … → Aₙ → p` is `λx₁ … xₙ. μa. [a] t`, where `t` may throw to `a`.
fn classically(sequent: &Sequent, fuel: u64) -> Answer {
    let mut inner = sequent.clone();
    let mut stand_ins: Vec<Name> = Vec::new();
    while let Some((a, b)) = inner.formula.clone().as_ref().and_then(|formula| formula.as_pair(Form::Arrow)) {
        stand_ins.push(format!("#x{}", stand_ins.len()).into());
        inner.hypotheses.push((free(stand_ins[stand_ins.len() - 1]), a.clone()));
        inner.formula = Some(b.clone());
    }
    inner.covariables.extend(inner.formula.clone().map(|formula| (free("#a"), formula)));
    match search(Logic::Classical, &inner, fuel) {
        Answer::Proof(proof) => {
            let abstractions = stand_ins.len();
            stand_ins.push("#a".into());
            let body = sent(bound(0), with_variables(&proof, &stand_ins));
            Answer::Proof((0..abstractions).fold(body, |body, _| lam("x", body)))
        }
        Answer::Model(mut model) => {
            let premises = &inner.hypotheses[sequent.hypotheses.len()..];
            model.failure.holding = premises.iter().map(|(_, formula)| formula.clone()).collect();
            Answer::Model(model)
        }
        Answer::OutOfFuel => Answer::OutOfFuel,
    }
}

fn search(logic: Logic, sequent: &Sequent, fuel: u64) -> Answer {
    let mut reading = Reading::new(logic);
    let mut hypotheses: Vec<(Formula, Expr)> =
        sequent.hypotheses.iter().map(|(name, formula)| (reading.formula(formula), name.clone())).collect();
    let assumed: Vec<Formula> = hypotheses.iter().map(|(formula, _)| *formula).collect();
    let goal = reading.formula(&sequent.formula.clone().unwrap_or_else(|| free("")));
    let mut conclusions: Vec<Formula> =
        sequent.covariables.iter().map(|(_, formula)| reading.formula(formula)).collect();
    for atom in reading.atoms() {
        for ((covariable, _), conclusion) in sequent.covariables.iter().zip(&conclusions) {
            let throw = lam("x", sent(covariable.clone(), bound(1)));
            hypotheses.push((reading.compound(Shape::Implies(*conclusion, atom), None), throw));
        }
    }
    conclusions.push(goal);
    let all: Vec<Formula> = hypotheses.iter().map(|(formula, _)| *formula).collect();
    let mut search = Search::new(&reading.formulas, &all, goal, fuel);
    let start = search.knowledge.now();
    search.knowledge.assume(&all);
    match search.refute(goal) {
        Ok(Some(root)) => {
            let claim = model::Claim { reading: &reading, hypotheses: &assumed, conclusions: &conclusions };
            claim.refuted_by(logic, &search.worlds, root).map_or(Answer::OutOfFuel, Answer::Model)
        }
        Ok(None) => {
            let result = search.knowledge.settling(goal).unwrap_or(goal);
            let (whole, _) = search.knowledge.subproof(start, goal, result);
            let proof = term::Proof {
                formulas: &reading.formulas,
                clauses: &search.knowledge.clauses,
                hypotheses,
                whole,
                goal,
            };
            let normal =
                proof.unfolded(LARGEST_UNFOLDED).and_then(|term| normal_form(logic.natural_deduction(), &term));
            let term = normal.filter(|normal| normal.size() <= LARGEST_NORMAL).or_else(|| proof.with_lemmas());
            term.map_or(Answer::OutOfFuel, Answer::Proof)
        }
        Err(search::OutOfFuel) => Answer::OutOfFuel,
    }
}

pub fn answer(logic: Logic, sequent: &Sequent, fuel: u64) -> Answer {
    match logic {
        Logic::Classical => match classically(sequent, fuel) {
            Answer::Proof(proof) => Answer::Proof(normal_form(logic.natural_deduction(), &proof).unwrap_or(proof)),
            other => other,
        },
        Logic::Minimal | Logic::Intuitionistic => search(logic, sequent, fuel),
    }
}
