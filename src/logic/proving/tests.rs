//! Each answer on random formulas is checked by means that share nothing with the prover.

use super::*;
use crate::logic::calculus::Calculus;
use crate::logic::notation::{OutputSyntax, Printer, read_expression};
use crate::logic::syntax::build::{bot, free};
use crate::logic::syntax::{Expr, Form, Path, Sort, TypingProblem};
use crate::logic::typing;
use crate::logic::verify::Terms;
use fastrand::Rng;
use std::ops::ControlFlow;

const ATOMS: [&str; 3] = ["A", "B", "C"];

fn calculus(id: &str) -> &'static Calculus {
    Calculus::named(id).unwrap()
}

fn random_formula(rng: &mut Rng, connectives: &[Form], size: usize) -> Expr {
    if size == 0 {
        return if rng.u8(..6) == 0 { bot() } else { free(ATOMS[rng.usize(..3)]) };
    }
    let left = rng.usize(..size);
    let connective = if rng.bool() { Form::Arrow } else { connectives[rng.usize(..connectives.len())] };
    Expr::new(connective, [random_formula(rng, connectives, left), random_formula(rng, connectives, size - 1 - left)])
}

fn forces(worlds: &[World], world: usize, formula: &Expr) -> bool {
    match (formula.form().id(), formula.children()) {
        ("and", [a, b]) => forces(worlds, world, a) && forces(worlds, world, b),
        ("or", [a, b]) => forces(worlds, world, a) || forces(worlds, world, b),
        ("arrow", [a, b]) => {
            worlds[world].above.iter().chain([&world]).all(|&w| !forces(worlds, w, a) || forces(worlds, w, b))
        }
        _ => worlds[world].atoms.contains(formula),
    }
}

fn is_tautology(formula: &Expr) -> bool {
    let atoms: Vec<Expr> = ATOMS.into_iter().map(free).chain([bot()]).collect();
    (0..16).all(|row| {
        let atoms = atoms.iter().enumerate().filter(|(bit, _)| row >> bit & 1 == 1).map(|(_, atom)| atom.clone());
        forces(&[World { atoms: atoms.collect(), above: Vec::new() }], 0, formula)
    })
}

fn unfinished(calculus: &'static Calculus, formula: &Expr) -> PartialProof {
    PartialProof::of_formula(calculus, formula, Default::default()).unwrap()
}

fn decided(proof: &PartialProof, effort: Effort) -> Decision {
    proof.decide(&proof.goals().next().unwrap(), effort)
}

fn assert_proves(calculus: &'static Calculus, term: &Expr, formula: &Expr) {
    let text = Printer::new(calculus, OutputSyntax::Ascii).text(term);
    let again = read_expression(calculus, &text, Sort::Term).unwrap();
    let typing = typing::check(calculus, &TypingProblem::from(again.ascribed(formula.clone()))).unwrap();
    assert!(typing.failure.is_none() && typing.context.is_empty() && !again.has_goals(), "{text}");
}

#[test]
fn every_answer_on_random_formulas_is_borne_out() {
    for id in ["lambda", "j", "jm", "jms", "jmse", "lambda-sums", "jmse-sums", "lmmt", "lambda-mu"] {
        let calculus = calculus(id);
        let mut rng = Rng::with_seed(id.len() as u64);
        let logic = Logic::of(calculus).unwrap();
        let mut connectives = calculus.signature().forms(Sort::Type);
        connectives.retain(|form| form.arity() == 2);
        let mut proved = 0;
        for round in 0..600 {
            let formula = random_formula(&mut rng, &connectives, 1 + round % 16);
            let text = format!("{id}: {}", Printer::new(calculus, OutputSyntax::Ascii).type_text(&formula));
            let effort = if round % 100 == 5 { Effort::USUAL } else { Effort::VERDICT_ONLY };
            match decided(&unfinished(calculus, &formula), effort) {
                Decision::Proved(proof) => {
                    assert_proves(calculus, &proof.problem().expr, &formula);
                    assert_eq!(calculus.rules().redex_count(&proof.problem().expr), 0, "{text}");
                    assert!(logic == Logic::Intuitionistic || is_tautology(&formula), "{text}");
                    proved += 1;
                }
                Decision::Refuted(KripkeModel { worlds, failure, .. }) => {
                    assert!(
                        !forces(&worlds, 0, &formula) && !forces(&worlds, failure.world, &failure.failing),
                        "{text}"
                    );
                    assert!(failure.holding.iter().all(|own| forces(&worlds, failure.world, own)), "{text}");
                    assert!(logic != Logic::Classical || worlds.len() == 1 && !is_tautology(&formula), "{text}");
                    for world in &worlds {
                        assert!(logic != Logic::Intuitionistic || !world.atoms.contains(&bot()), "{text}");
                        for higher in world.above.iter().map(|higher| &worlds[*higher]) {
                            assert!(world.atoms.iter().all(|atom| higher.atoms.contains(atom)), "{text}");
                            assert!(higher.above.iter().all(|highest| world.above.contains(highest)), "{text}");
                        }
                    }
                }
                Decision::Unknown => panic!("unknown: {text}"),
            }
        }
        assert!((60..540).contains(&proved), "{id}: {proved}");
    }
}

/// A player who takes offers at random, and then lets `auto` do the rest, meets goals of every sort.
#[test]
fn every_offer_applies_and_auto_decides_each_goal_that_it_leaves() {
    for id in ["lambda", "j", "jm", "jms", "jmse", "lambda-sums", "jmse-sums", "lmmt", "lambda-mu"] {
        let calculus = calculus(id);
        let mut rng = Rng::with_seed(7);
        let mut connectives = calculus.signature().forms(Sort::Type);
        connectives.retain(|form| form.arity() == 2);
        let mut finished = 0;
        'formulas: for round in 0..80 {
            let formula = random_formula(&mut rng, &connectives, 2 + round % 6);
            let mut proof = unfinished(calculus, &formula);
            for _ in 0..round % 7 {
                let Some(goal) = proof.goals().next() else { break };
                let offers = proof.applicable_moves(&goal, &[]);
                let Some(offer) = offers.get(rng.usize(..offers.len().clamp(1, 3))) else { break };
                proof = match offer.action {
                    Move::Apply(rule) => proof.apply(&goal, rule, None),
                    Move::Use(name) => proof.use_name(&goal, &name, None),
                }
                .unwrap();
                assert_eq!(proof.goals_at(&goal.path).count(), offer.new_goals.len());
            }
            while let Some(goal) = Some(&proof).and_then(|proof| proof.goals().next()) {
                if goal.has_unification_variable() {
                    continue 'formulas;
                }
                proof = match proof.decide(&goal, Effort::VERDICT_ONLY) {
                    Decision::Proved(filled) => *filled,
                    Decision::Refuted(_) => continue 'formulas,
                    Decision::Unknown => {
                        panic!("{id}: {}", Printer::new(calculus, OutputSyntax::Ascii).text(&proof.problem().expr))
                    }
                };
            }
            assert_proves(calculus, &proof.problem().expr, &formula);
            finished += 1;
        }
        assert!(finished >= 3, "{id}: {finished}");
    }
}

#[test]
fn the_proofs_of_a_size_are_those_among_all_the_terms_of_that_size() {
    for (id, formula) in [
        ("lambda", "(A -> A) -> A -> A"),
        ("jmse", "A -> A"),
        ("j", "(A -> B) -> A -> B"),
        ("lmmt", "A -> A"),
        ("lambda-mu", "A -> A"),
        ("lambda-sums", "A & B -> B + A"),
    ] {
        let calculus = calculus(id);
        let formula = read_expression(calculus, formula, Sort::Type).unwrap();
        let terms = Terms::new(calculus, 7).unwrap();
        let mut total = 0;
        for (size, are_normal) in (1..=7).flat_map(|size| [(size, false), (size, true)]) {
            let all = (0..terms.of_size(size)).map(|number| terms.nth(size, number));
            let proves = |term: &Expr| {
                typing::check(calculus, &term.ascribed(formula.clone()).into()).unwrap().failure.is_none()
                    && (!are_normal || calculus.rules().redex_count(term) == 0)
            };
            let expected: Vec<Expr> = all.filter(proves).collect();
            let mut found: Vec<Expr> = Vec::new();
            let mut search = Inhabitants { path: Path::default(), wants_only_normal_terms: are_normal, fuel: u64::MAX };
            let flow = search.each(&unfinished(calculus, &formula), size, &mut |proof| {
                found.push(proof.problem().expr.clone());
                ControlFlow::Continue(())
            });
            assert!(flow.is_continue() && found.len() == expected.len(), "{id} at {size}");
            assert!(expected.iter().all(|term| found.contains(term)), "{id} at {size}");
            total += found.len();
        }
        assert!(total > 0, "{id}");
    }
}

#[test]
fn of_several_proofs_a_small_one_is_given() {
    let lambda = calculus("lambda");
    let formula = read_expression(lambda, "A -> C -> (A -> B) -> B -> Bot -> B", Sort::Type).unwrap();
    let Decision::Proved(proof) = decided(&unfinished(lambda, &formula), Effort::USUAL) else { panic!() };
    assert_eq!(proof.problem().expr, read_expression(lambda, r"\a c f b x. b", Sort::Term).unwrap());
}
