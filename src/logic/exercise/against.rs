//! Matches the answers in a student's file to the exercises of a sheet, and checks that the student has not changed the
//! questions.
//!
//! A *sheet* is the teacher's file of exercises, with a `?` for each answer, and the student hands in an edited copy. A
//! *heading* is the start of an exercise, such as `eval two :`, and its *section* is the text that belongs to that
//! exercise. In this file, `posed` is an exercise as the sheet has it, and `answer` is the student's version.

use super::feedback::{ExerciseVerdict, Feedback};
use super::file::read_alone;
use super::mistake::{Mistake, MistakeKind};
use super::proof::Hypotheses;
use crate::logic::notation::{
    Definition, Exercise, ExerciseKind, GradingOptions, ParsedFile, ReadOptions, match_name, read_for_grading,
};
use crate::logic::syntax::{Assumptions, Expr, Name, NameSet, TypingProblem};
use crate::support::source::{Diagnostic, PRELUDE, Source, imports};
use std::sync::Arc;

/// At most this many warnings about ungraded text are given for one file.
const MOST_WARNINGS: usize = 20;

pub struct Sheet {
    pub(super) source: Source,
    options: ReadOptions,
    pub(super) parsed_file: ParsedFile,
}

/// A student's file that has been parsed as the answers to a sheet.
pub struct Answers<'a> {
    sheet: &'a Sheet,
    pub parsed_file: ParsedFile,
}

/// Finds the definition of a name that is in force at an exercise.
fn definition_at<'a>(parsed_file: &'a ParsedFile, exercise: &Exercise, name: Name) -> Option<&'a Definition> {
    parsed_file.definitions[..exercise.visible_definition_count].iter().rfind(|definition| definition.name == name)
}

/// Reports that an answer has changed something that the sheet fixes, such as "the goal".
pub fn changed_feedback(at: usize, what: &str) -> Feedback {
    let message = format!("the answer has changed {what}; that is the sheet's to say");
    Feedback::invalid(at, Mistake::new(MistakeKind::Changed, message))
}

fn redeclared(answer: &Exercise, name: Name) -> Feedback {
    changed_feedback(answer.span.start, &format!("what `{name}` is declared to be"))
}

impl Sheet {
    /// Parses a sheet. Each definition named in `blanked_names` counts as `?`, so the student must write it.
    pub fn read(source: Source, options: ReadOptions, blanked_names: &[Name]) -> Result<Sheet, Diagnostic> {
        let parsed_file = read_alone(&source, options, blanked_names)?;
        match blanked_names.iter().find(|name| !parsed_file.required_definitions.contains_key(*name)) {
            Some(name) => {
                Err(Diagnostic::without_place(format!("--free names `{name}`, but the sheet does not define it")))
            }
            None => Ok(Sheet { source, options, parsed_file }),
        }
    }

    pub fn exercises(&self) -> &[Exercise] {
        &self.parsed_file.exercises
    }

    /// Parses a student's file in the sheet's calculus. The file may import only what the sheet imports, so that it
    /// cannot make the grader open other files.
    pub(super) fn read_answers(&self, source: &Source) -> Result<Answers<'_>, Diagnostic> {
        let allowed = imports(&self.source.text);
        let is_allowed = |file: &str| {
            allowed.iter().any(|(_, imported)| *imported == file) || file == PRELUDE && self.options.prelude
        };
        if let Some((span, _)) = imports(&source.text).into_iter().find(|(_, file)| !is_allowed(file)) {
            return Err(Diagnostic::at(span, "the sheet does not import this, so an answer may not"));
        }
        // The answers are parsed under the sheet's file name, because its extension, such as `.lc`, decides the format.
        let source = Source { name: self.source.name.clone(), text: source.text.clone() };
        let grading = GradingOptions { sheet: Some(&self.parsed_file), blanked_names: &[] };
        Ok(Answers { sheet: self, parsed_file: read_for_grading(&source, self.options, grading)? })
    }
}

impl Answers<'_> {
    /// Returns the name of the sheet's exercise that the student means by `name`. The two names may differ in case.
    fn meant_for(&self, name: Name) -> Option<Name> {
        match_name(name, self.sheet.exercises().iter().map(|posed| posed.name))
    }

    /// Finds the student's answer to an exercise of the sheet.
    pub fn answer_to(&self, posed: &Exercise) -> Result<&Exercise, Feedback> {
        let ParsedFile { headings, exercises, parse_errors, .. } = &self.parsed_file;
        // The first test is a quick filter. The second, `meant_for`, compares the name with all those of the sheet.
        let mut matching = headings.iter().filter(|heading| {
            match_name(heading.name, [posed.name].into_iter()).is_some()
                && self.meant_for(heading.name) == Some(posed.name)
        });
        let heading = matching.next().ok_or_else(|| self.missing_feedback())?;
        if let Some(second) = matching.next() {
            let message = format!("two answers are named `{}`; leave one", posed.name);
            return Err(Feedback::unreadable(Diagnostic::at(second.section.clone(), message)));
        }
        let is_in_section = |at: usize| heading.section.contains(&at);
        // If no exercise starts at the heading, the section did not parse, and its parse error is reported.
        exercises.iter().find(|answer| answer.span.start == heading.section.start).ok_or_else(|| {
            let error =
                parse_errors.iter().find(|error| error.span.as_ref().is_some_and(|span| is_in_section(span.start)));
            let message = "this does not read as an exercise; a `:` must follow its name";
            Feedback::unreadable(error.cloned().unwrap_or_else(|| Diagnostic::at(heading.section.clone(), message)))
        })
    }

    /// Reports that an exercise has no answer. If some answer matches no exercise, the message names that answer,
    /// because its name may be misspelt.
    fn missing_feedback(&self) -> Feedback {
        let mut unmatched = self.parsed_file.headings.iter().filter(|heading| self.meant_for(heading.name).is_none());
        let other = unmatched.next().map(|other| format!("; it has `{}`, which the sheet has not", other.name));
        let message = format!("the file has no exercise of this name{}", other.unwrap_or_default());
        Feedback { verdict: ExerciseVerdict::Missing, at: None, message, mistake: None }
    }

    /// Lists warnings about the text that is not graded: answers that match no exercise, and other text that does not
    /// parse.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let ParsedFile { headings, exercises, parse_errors, .. } = &self.parsed_file;
        let unmatched = headings.iter().filter(|heading| self.meant_for(heading.name).is_none()).map(|heading| {
            let message = format!("the sheet has no exercise `{}`, so this answer is not marked", heading.name);
            Diagnostic::warning(heading.section.clone(), message)
        });
        let parsed_starts: rustc_hash::FxHashSet<usize> = exercises.iter().map(|answer| answer.span.start).collect();
        // A parse error in the section of an unparsed answer is reported with that answer. Any other error is stray.
        let is_stray = |error: &&Diagnostic| {
            let at = error.span.as_ref().map_or(0, |span| span.start);
            let earlier_headings = &headings[..headings.partition_point(|heading| heading.section.start <= at)];
            earlier_headings
                .last()
                .is_none_or(|heading| !heading.section.contains(&at) || parsed_starts.contains(&heading.section.start))
        };
        let passed_over = parse_errors.iter().filter(is_stray).map(|error| Diagnostic {
            message: format!("this was passed over: {}", error.message),
            is_warning: true,
            ..error.clone()
        });
        unmatched.chain(passed_over).take(MOST_WARNINGS).collect()
    }

    /// Refuses a file that names a calculus other than the sheet's.
    pub fn check_calculus(&self) -> Result<(), Feedback> {
        let calculus = self.sheet.parsed_file.calculus;
        if self.parsed_file.named_calculus.is_none_or(|named| named == calculus) {
            return Ok(());
        }
        Err(changed_feedback(0, &format!("the calculus, which is {}", calculus.id)))
    }

    /// Refuses an answer that uses one of the sheet's definitions, if the student has changed that definition.
    pub fn check_definitions(&self, posed: &Exercise, answer: &Exercise) -> Result<(), Feedback> {
        let is_changed = |name: &&Name| {
            let in_sheet = definition_at(&self.sheet.parsed_file, posed, **name);
            let in_answer = definition_at(&self.parsed_file, answer, **name);
            in_sheet.zip(in_answer).is_some_and(|(in_sheet, in_answer)| in_sheet.value != in_answer.value)
        };
        answer.uses.iter().filter(is_changed).min().map_or(Ok(()), |name| Err(redeclared(answer, *name)))
    }

    /// Pairs a student's proof with the sheet's assumptions, for type checking. It refuses a proof that relies on any
    /// other assumption. `written` is the proof as it was parsed, and `term` is its term after the definitions that the
    /// sheet asks for have been substituted.
    pub fn typing_problem(
        &self,
        posed: &Exercise,
        answer: &Exercise,
        written: &TypingProblem,
        term: Expr,
    ) -> Result<TypingProblem, Feedback> {
        // `given` has the assumptions that the sheet makes before this exercise.
        let Hypotheses(given) =
            Hypotheses::declared(&self.sheet.parsed_file.definitions[..posed.visible_definition_count]);
        let differs = |(name, ty): &(&Name, &Expr)| given.types.get(*name) != Some(*ty);
        if let Some(name) = written.assumptions.types.iter().filter(differs).map(|(name, _)| *name).min() {
            return Err(redeclared(answer, name));
        }
        let reserved_names: NameSet = written.assumptions.reserved_names.clone();
        Ok(TypingProblem { expr: term, assumptions: Arc::new(Assumptions { reserved_names, ..given }) })
    }
}

/// Refuses an answer that is a different kind of exercise from the sheet's, or proves a different formula.
pub fn check_kind(posed: &Exercise, answer: &Exercise) -> Result<(), Feedback> {
    match (&posed.kind, &answer.kind) {
        (ExerciseKind::Chain(posed), ExerciseKind::Chain(written))
            if posed.must_end_normal == written.must_end_normal =>
        {
            Ok(())
        }
        (ExerciseKind::Proof { goal: posed }, ExerciseKind::Proof { goal }) if posed == goal => Ok(()),
        (ExerciseKind::Proof { .. }, ExerciseKind::Proof { .. }) => {
            Err(changed_feedback(answer.span.start, "the goal"))
        }
        _ => Err(changed_feedback(answer.span.start, "the kind of exercise")),
    }
}
