//! Grades a student's proof term. The term must have no `?` left, use only the assumed free names, and have the type
//! that the exercise states. An exercise may also demand that the term is normal.

use super::diagnosis::StepChecker;
use super::feedback::{ExerciseVerdict, Feedback};
use super::fuel::{Fuel, LARGEST_TERM};
use super::mistake::{Mistake, MistakeKind};
use crate::logic::calculus::Calculus;
use crate::logic::notation::{Definition, ExerciseOptions, type_error_message};
use crate::logic::syntax::{Assumptions, Expr, Form, Name, Path, Sort, TypingProblem};
use crate::logic::typing;

/// The free names that a proof may use, with their types.
pub struct Hypotheses(pub Assumptions);

impl Hypotheses {
    /// Collects the hypotheses from the `assume` lines among these declarations.
    pub fn declared(definitions: &[Definition]) -> Hypotheses {
        let mut assumptions = Assumptions::default();
        for Definition { name, sort, assumed, .. } in definitions {
            // `assume` gives a type variable its domain (its kind, such as `Prop`), and gives any other name its type.
            let names = if *sort == Sort::Type { &mut assumptions.domains } else { &mut assumptions.types };
            names.extend(assumed.clone().map(|assumed| (*name, assumed)));
        }
        Hypotheses(assumptions)
    }

    /// Finds the first free variable or co-variable of a term that is not a hypothesis, and the path of its first use.
    pub fn first_missing(&self, calculus: &Calculus, term: &Expr) -> Option<(Name, Path)> {
        let mut pending = vec![(term, Sort::Term)];
        // `position` numbers the nodes in pre-order, which is the order in which this loop visits them.
        let mut position = 0;
        while let Some((part, sort)) = pending.pop() {
            if let Form::Free(name) = part.form()
                && sort != Sort::Type
                && !self.0.types.contains_key(&name)
            {
                return Some((name, term.path_to(position).unwrap_or_default()));
            }
            position += 1;
            let children = part.children().iter().enumerate().rev();
            pending.extend(children.map(|(index, child)| (child, calculus.sort_of_child(part.form(), index))));
        }
        None
    }
}

/// Judges a proof. The formula to prove is ascribed to the term as its type. `at` is the offset of the term in its
/// file, and `fuel` limits the work.
pub fn judge(
    checker: StepChecker,
    problem: &TypingProblem,
    options: ExerciseOptions,
    at: usize,
    fuel: &mut Fuel,
) -> Result<(), Feedback> {
    let term = &problem.expr;
    if term.size() > LARGEST_TERM || fuel.spend(10 * term.annotated_size()).is_err() {
        return Err(Feedback::out_of_fuel(at));
    }
    // A goal is a `?` that the student has yet to fill.
    if term.has_goals() {
        return Err(Feedback::gap_left(at));
    }
    let hypotheses = Hypotheses(Assumptions::clone(&problem.assumptions));
    if let Some((name, place)) = hypotheses.first_missing(checker.printer.calculus, term) {
        let message = format!("`{name}` is free and was not assumed, so this proves nothing; bind it");
        return Err(Feedback::invalid(at, Mistake::new(MistakeKind::FreeName, message).highlighting(term, &place)));
    }
    check_type(checker, problem, at, fuel)?;
    if options.needs_normal_proof && checker.rules.redex_count(term) > 0 {
        let strategy = None;
        return Err(Feedback::invalid(at, checker.unfinished_mistake(term, strategy)));
    }
    Ok(())
}

/// Checks that the term has the type that is ascribed to it.
pub fn check_type(checker: StepChecker, problem: &TypingProblem, at: usize, fuel: &mut Fuel) -> Result<(), Feedback> {
    let (typing, work) = typing::check_within(checker.printer.calculus, problem, fuel.left() as u64);
    let (Ok(typing), Ok(())) = (typing, fuel.spend(work as usize)) else { return Err(Feedback::out_of_fuel(at)) };
    let Some(error) = &typing.failure else { return Ok(()) };
    let message = type_error_message(checker.printer, &problem.expr, error);
    let mistake = Mistake::new(MistakeKind::Untyped, message).highlighting(&problem.expr, &error.path);
    // If the type checker only lacks an annotation, the proof may still be right.
    let is_decided = typing.verdict() != typing::TypingVerdict::NeedsAnnotation;
    Err(Feedback::new(if is_decided { ExerciseVerdict::Invalid } else { ExerciseVerdict::Unknown }, at, mistake))
}
