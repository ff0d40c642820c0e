//! Grades a student's proof term. The term must have no `?` left, use only the assumed free names, and have the type
//! that the exercise states. An exercise may also demand that the term is normal.

use super::diagnosis::Examiner;
use super::finding::{ExerciseVerdict, Finding};
use super::fuel::{Fuel, LARGEST_TERM};
use super::mistake::{Mistake, MistakeKind};
use crate::logic::calculus::Calculus;
use crate::logic::notation::{Definition, ExerciseOptions, explain};
use crate::logic::syntax::{Assumptions, Expr, Form, Name, Path, Problem, Sort};
use crate::logic::typing;

/// The free names that a proof may use, with their types.
pub struct Hypotheses(pub Assumptions);

impl Hypotheses {
    /// Collects the hypotheses from the `assume` lines among these declarations.
    pub fn declared(definitions: &[Definition]) -> Hypotheses {
        let mut assumptions = Assumptions::default();
        for Definition { name, sort, assumed, .. } in definitions {
            // For a type variable, `assume` gives the domain that it ranges over, and for any other name its type.
            let names = if *sort == Sort::Type { &mut assumptions.domains } else { &mut assumptions.types };
            names.extend(assumed.clone().map(|assumed| (*name, assumed)));
        }
        Hypotheses(assumptions)
    }

    /// Finds the first free name of a term that is not a hypothesis, and the path of its first use.
    pub fn first_missing(&self, calculus: &Calculus, term: &Expr) -> Option<(Name, Path)> {
        let is_missing = |(name, _): &(Name, usize)| !self.0.types.contains_key(name);
        let (name, position) = free_variables(calculus, term).into_iter().find(is_missing)?;
        Some((name, term.path_to(position).unwrap_or_default()))
    }
}

/// Lists each use of a free variable or co-variable, with its position in pre-order. Type variables are left out.
fn free_variables(calculus: &Calculus, term: &Expr) -> Vec<(Name, usize)> {
    let mut found = Vec::new();
    let mut pending = vec![(term, Sort::Term)];
    let mut position = 0;
    while let Some((part, sort)) = pending.pop() {
        if let Form::Free(name) = part.form()
            && sort != Sort::Type
        {
            found.push((name, position));
        }
        position += 1;
        let children = part.children().iter().enumerate().rev();
        pending.extend(children.map(|(index, child)| (child, calculus.sort_of_child(part.form(), index))));
    }
    found
}

/// Returns what is wrong with a proof, if anything is. The formula to prove is ascribed to the term as its type. `at`
/// is the offset of the term in its file, and `fuel` limits the work.
pub fn judge(
    examiner: Examiner,
    problem: &Problem,
    options: ExerciseOptions,
    at: usize,
    fuel: &mut Fuel,
) -> Option<Finding> {
    let term = &problem.expr;
    if term.size() > LARGEST_TERM || fuel.spend(10 * term.annotated_size()).is_err() {
        return Some(Finding::out_of_fuel(at));
    }
    if term.has_goals() {
        return Some(Finding::unanswered(at));
    }
    let hypotheses = Hypotheses(Assumptions::clone(&problem.assumptions));
    if let Some((name, place)) = hypotheses.first_missing(examiner.printer.calculus, term) {
        let message = format!("`{name}` is free and was not assumed, so this proves nothing; bind it");
        return Some(Finding::invalid(at, Mistake::new(MistakeKind::FreeName, message).highlighting(term, &place)));
    }
    type_error(examiner, problem, at, fuel).or_else(|| {
        let has_redex = options.needs_normal_proof && examiner.rules.count(term) > 0;
        has_redex.then(|| Finding::invalid(at, examiner.unfinished_mistake(term, None)))
    })
}

/// Says why the term does not have the type that is ascribed to it. Returns `None` if it has that type.
pub fn type_error(examiner: Examiner, problem: &Problem, at: usize, fuel: &mut Fuel) -> Option<Finding> {
    let (typing, work) = typing::check_within(examiner.printer.calculus, problem, fuel.left() as u64);
    let (Ok(typing), Ok(())) = (typing, fuel.spend(work as usize)) else { return Some(Finding::out_of_fuel(at)) };
    let failure = typing.failure.as_ref()?;
    let message = explain(examiner.printer, &problem.expr, failure);
    // If the checker only lacks an annotation, the proof may still be right.
    let is_decided = typing.verdict() != typing::TypingVerdict::NeedsAnnotation;
    Some(Finding {
        verdict: if is_decided { ExerciseVerdict::Invalid } else { ExerciseVerdict::Unknown },
        ..Finding::invalid(at, Mistake::new(MistakeKind::Untyped, message).highlighting(&problem.expr, &failure.path))
    })
}
