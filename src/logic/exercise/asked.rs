//! Checks the definitions that a student was asked to write, and substitutes them into the exercises that test them.
//!
//! The teacher's file, the *sheet*, asks for a definition by a line such as `def twice = ?`. The parser turns each use
//! of `twice` into a placeholder, which is replaced here by the student's value.

use super::diagnosis::StepChecker;
use super::feedback::Feedback;
use super::fuel::{Fuel, LARGEST_TERM};
use super::mistake::{Mistake, MistakeKind};
use super::proof::{Hypotheses, check_type};
use crate::logic::notation::{Chain, ChainStep, ChainTerm, ParsedFile, RequiredDefinition};
use crate::logic::syntax::{Expr, Name, NameMap, TypingProblem};
use crate::support::limit::with_stack_guard;
use std::sync::Arc;

pub struct StudentDefinitions<'a> {
    step_checker: StepChecker,
    /// The file that asks for the definitions: the sheet, or the student's file if there is no sheet.
    asking_file: &'a ParsedFile,
    /// The student's file, which has the values.
    answers: &'a ParsedFile,
    /// The value of each definition, with its own placeholders replaced. An entry is `None` while its value is being
    /// computed, so a lookup that finds `None` has met a circular definition.
    values: NameMap<Option<Result<Expr, Feedback>>>,
}

impl<'a> StudentDefinitions<'a> {
    pub fn new(step_checker: StepChecker, asking_file: &'a ParsedFile, answers: &'a ParsedFile) -> Self {
        StudentDefinitions { step_checker, asking_file, answers, values: NameMap::default() }
    }

    /// Replaces each placeholder in a term by the student's value.
    pub fn fill(&mut self, term: &Expr, fuel: &mut Fuel) -> Result<Expr, Feedback> {
        if self.asking_file.required_definitions.is_empty() && self.answers.required_definitions.is_empty() {
            return Ok(term.clone());
        }
        let mut error = None;
        let filled = term.rewrite(|part, _| {
            // Returning `None` makes the walk go on inside a part that is not a placeholder.
            let name = RequiredDefinition::name_of(part)?;
            match self.value(name, fuel) {
                // The value keeps any type that was ascribed to the placeholder.
                Ok(value) => Some(value.ascribed_like(part, Expr::clone)),
                Err(feedback) => {
                    error = Some(feedback);
                    None
                }
            }
        });
        error.map_or(Ok(filled), Err)
    }

    /// Replaces the placeholders in each term of a chain, which is a written reduction such as `{a []} =epsilon> a`.
    pub fn fill_chain(&mut self, chain: &Chain, fuel: &mut Fuel) -> Result<Chain, Feedback> {
        let mut fill = |line: &ChainTerm| Ok(ChainTerm { term: self.fill(&line.term, fuel)?, ..line.clone() });
        let first = fill(&chain.first)?;
        let fill_step = |step: &ChainStep| {
            Ok(ChainStep {
                operator: step.operator.clone(),
                next_term: step.next_term.as_ref().map(&mut fill).transpose()?,
            })
        };
        let steps = chain.steps.iter().map(fill_step).collect::<Result<_, Feedback>>()?;
        Ok(Chain { must_end_normal: chain.must_end_normal, first, steps })
    }

    /// Returns the student's value for a name, checked and with its own placeholders replaced.
    fn value(&mut self, name: Name, fuel: &mut Fuel) -> Result<Expr, Feedback> {
        let Some(RequiredDefinition { value: Some(written_value), span, .. }) =
            self.answers.required_definitions.get(&name)
        else {
            return Err(self.undefined_feedback(name));
        };
        match self.values.get(&name) {
            Some(Some(known)) => return known.clone(),
            Some(None) => {
                let message = format!("`{name}` is used in its own definition, which is only an abbreviation");
                return Err(Feedback::invalid(span.start, Mistake::new(MistakeKind::FreeName, message)));
            }
            None => self.values.insert(name, None),
        };
        let value = with_stack_guard(|| self.fill(written_value, fuel))
            .and_then(|value| self.checked_value(name, value, span.start, fuel));
        self.values.insert(name, Some(value.clone()));
        value
    }

    /// Reports that the student has left a definition as `?`, or has written no definition that parses.
    fn undefined_feedback(&self, name: Name) -> Feedback {
        let required = self.answers.required_definitions.get(&name);
        let message = match required {
            Some(_) => format!("a `?` still stands for the definition of `{name}`"),
            None => format!("this needs `{name}`, and the file has no definition of it that reads"),
        };
        // The offset 0 is never used, because `at` is replaced.
        Feedback { at: required.map(|required| required.span.start), ..Feedback::unanswered(0, message) }
    }

    /// Checks that a value has the type that was asked for, and no free name that the sheet did not assume. Otherwise a
    /// student could pass the test `twice f a =~> f (f a)` with `def twice = \x y. f (f a)`.
    fn checked_value(&self, name: Name, value: Expr, at: usize, fuel: &mut Fuel) -> Result<Expr, Feedback> {
        if value.size() > LARGEST_TERM || fuel.spend(value.size()).is_err() {
            return Err(Feedback::out_of_fuel(at));
        }
        let hypotheses = Hypotheses::declared(&self.asking_file.definitions);
        if let Some((free, place)) = hypotheses.first_missing(self.step_checker.printer.calculus, &value) {
            let message = format!("`{free}` is free in the definition of `{name}`, and was not assumed");
            let mistake = Mistake::new(MistakeKind::FreeName, message).highlighting(&value, &place);
            return Err(Feedback::invalid(at, mistake));
        }
        let Some(ty) = self.asking_file.required_definitions.get(&name).and_then(|required| required.ty.clone()) else {
            return Ok(value);
        };
        let problem = TypingProblem { expr: value.ascribed(ty), assumptions: Arc::new(hypotheses.0) };
        check_type(self.step_checker, &problem, at, fuel).map(|()| value)
    }
}
