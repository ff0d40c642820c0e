//! Finding the answer to each exercise of a sheet, and holding it to the question that the sheet asked.

use super::file::read_alone;
use super::finding::{ExerciseVerdict, Finding};
use super::mistake::{Mistake, MistakeKind};
use super::proof::Hypotheses;
use crate::logic::notation::{
    Assignment, Definition, Document, Exercise, MarkingOptions, ReadOptions, match_name, read_for_marking,
};
use crate::logic::syntax::{Assumptions, Expr, Name, NameSet, Problem};
use crate::support::source::{Diagnostic, PRELUDE, Source, imports};
use std::sync::Arc;

/// How many stray items of one file are mentioned.
const MOST_NOTES: usize = 20;

pub struct Sheet {
    pub(super) source: Source,
    options: ReadOptions,
    pub(super) document: Document,
}

/// A file that has been read as the answers to a sheet.
pub struct Answers<'a> {
    sheet: &'a Sheet,
    pub document: Document,
}

/// What a name stands for at an exercise.
fn meaning<'a>(document: &'a Document, exercise: &Exercise, name: Name) -> Option<&'a Definition> {
    document.definitions[..exercise.declared].iter().rfind(|definition| definition.name == name)
}

pub fn changed(answer: &Exercise, what: &str) -> Finding {
    let message = format!("the answer has changed {what}; that is the sheet's to say");
    Finding::invalid(answer.span.start, Mistake::new(MistakeKind::Changed, message))
}

fn redeclared(answer: &Exercise, name: Name) -> Finding {
    changed(answer, &format!("what `{name}` is declared to be"))
}

impl Sheet {
    /// Reads a sheet. The definitions of the names in `free` count as `?`, so that the student must give them.
    pub fn read(source: Source, options: ReadOptions, free: &[Name]) -> Result<Sheet, Diagnostic> {
        let document = read_alone(&source, options, free)?;
        match free.iter().find(|name| !document.asked.contains_key(*name)) {
            Some(name) => Err(Diagnostic::nowhere(format!("--free names `{name}`, but the sheet does not define it"))),
            None => Ok(Sheet { source, options, document }),
        }
    }

    pub fn exercises(&self) -> &[Exercise] {
        &self.document.exercises
    }

    /// Reads a student's file in the sheet's calculus. The file may import only what the sheet imports, so that it
    /// cannot make the marker open other files.
    pub(super) fn read_answers(&self, source: &Source) -> Result<Answers<'_>, Diagnostic> {
        let allowed = imports(&self.source.text);
        let is_allowed = |file: &str| {
            allowed.iter().any(|(_, imported)| *imported == file) || file == PRELUDE && self.options.prelude
        };
        if let Some((span, _)) = imports(&source.text).into_iter().find(|(_, file)| !is_allowed(file)) {
            return Err(Diagnostic::at(span, "the sheet does not import this, so an answer may not"));
        }
        let source = Source { name: self.source.name.clone(), text: source.text.clone() };
        let marking = MarkingOptions { sheet: Some(&self.document), free: &[] };
        Ok(Answers { sheet: self, document: read_for_marking(&source, self.options, marking)? })
    }
}

impl Answers<'_> {
    /// The exercise of the sheet that a heading of the file is meant for.
    fn meant_for(&self, name: Name) -> Option<Name> {
        match_name(name, self.sheet.exercises().iter().map(|set| set.name))
    }

    /// The file's answer to an exercise of the sheet.
    pub fn to(&self, set: &Exercise) -> Result<&Exercise, Finding> {
        let Document { headings, exercises, faults, .. } = &self.document;
        let mut matching = headings.iter().filter(|heading| {
            match_name(heading.name, [set.name].into_iter()).is_some() && self.meant_for(heading.name) == Some(set.name)
        });
        let heading = matching.next().ok_or_else(|| self.missing())?;
        if let Some(second) = matching.next() {
            let message = format!("two answers are named `{}`; leave one", set.name);
            return Err(Finding::unreadable(Diagnostic::at(second.section.clone(), message)));
        }
        let is_in_section = |at: usize| heading.section.contains(&at);
        exercises.iter().find(|answer| answer.span.start == heading.section.start).ok_or_else(|| {
            let fault = faults.iter().find(|fault| fault.span.as_ref().is_some_and(|span| is_in_section(span.start)));
            let message = "this does not read as an exercise; a `:` must follow its name";
            Finding::unreadable(fault.cloned().unwrap_or_else(|| Diagnostic::at(heading.section.clone(), message)))
        })
    }

    fn missing(&self) -> Finding {
        let mut unmatched = self.document.headings.iter().filter(|heading| self.meant_for(heading.name).is_none());
        let other = unmatched.next().map(|other| format!("; it has `{}`, which the sheet has not", other.name));
        let message = format!("the file has no exercise of this name{}", other.unwrap_or_default());
        Finding { verdict: ExerciseVerdict::Missing, at: None, message, mistake: None }
    }

    /// Warnings about the parts of the file that no mark covers: answers that match no exercise, and other text that
    /// does not read.
    pub fn notes(&self) -> Vec<Diagnostic> {
        let Document { headings, exercises, faults, .. } = &self.document;
        let unmatched = headings.iter().filter(|heading| self.meant_for(heading.name).is_none()).map(|heading| {
            let message = format!("the sheet has no exercise `{}`, so this answer is not marked", heading.name);
            Diagnostic::warning(heading.section.clone(), message)
        });
        let read: rustc_hash::FxHashSet<usize> = exercises.iter().map(|answer| answer.span.start).collect();
        let is_stray = |fault: &&Diagnostic| {
            let at = fault.span.as_ref().map_or(0, |span| span.start);
            let before = &headings[..headings.partition_point(|heading| heading.section.start <= at)];
            before.last().is_none_or(|heading| !heading.section.contains(&at) || read.contains(&heading.section.start))
        };
        let passed_over = faults.iter().filter(is_stray).map(|fault| Diagnostic {
            message: format!("this was passed over: {}", fault.message),
            is_warning: true,
            ..fault.clone()
        });
        unmatched.chain(passed_over).take(MOST_NOTES).collect()
    }

    /// Refuses a file that names another calculus than the sheet's.
    pub fn check_calculus(&self) -> Result<(), Finding> {
        let calculus = self.sheet.document.calculus;
        if self.document.named_calculus.is_none_or(|named| named == calculus) {
            return Ok(());
        }
        let message =
            format!("the answer has changed the calculus, which is {}; that is the sheet's to say", calculus.id);
        Err(Finding::invalid(0, Mistake::new(MistakeKind::Changed, message)))
    }

    /// Refuses an answer that names one of the sheet's definitions, but has defined it otherwise.
    pub fn check_definitions(&self, set: &Exercise, answer: &Exercise) -> Result<(), Finding> {
        let is_changed = |name: &&Name| {
            let both = meaning(&self.sheet.document, set, **name).zip(meaning(&self.document, answer, **name));
            both.is_some_and(|(set, written)| set.value != written.value)
        };
        answer.uses.iter().filter(is_changed).min().map_or(Ok(()), |name| Err(redeclared(answer, *name)))
    }

    /// The problem of checking a proof under the sheet's assumptions alone. `written` is the proof as the file has it,
    /// and `term` is its term with the asked definitions put in.
    pub fn problem(
        &self,
        set: &Exercise,
        answer: &Exercise,
        written: &Problem,
        term: Expr,
    ) -> Result<Problem, Finding> {
        let Hypotheses(given) = Hypotheses::declared(&self.sheet.document.definitions[..set.declared]);
        let differs = |(name, ty): &(&Name, &Expr)| given.types.get(*name) != Some(*ty);
        if let Some(name) = written.assumptions.types.iter().filter(differs).map(|(name, _)| *name).min() {
            return Err(redeclared(answer, name));
        }
        let reserved: NameSet = written.assumptions.reserved.clone();
        Ok(Problem { expr: term, assumptions: Arc::new(Assumptions { reserved, ..given }) })
    }
}

/// Refuses an answer that is another kind of exercise than the one that was set, or a proof of another goal.
pub fn check_kind(set: &Exercise, answer: &Exercise) -> Result<(), Finding> {
    match (&set.task, &answer.task) {
        (Assignment::Chain(set), Assignment::Chain(written)) if set.must_end_normal == written.must_end_normal => {
            Ok(())
        }
        (Assignment::Proof { goal: set }, Assignment::Proof { goal }) if set == goal => Ok(()),
        (Assignment::Proof { .. }, Assignment::Proof { .. }) => Err(changed(answer, "the goal")),
        _ => Err(changed(answer, "the kind of exercise")),
    }
}
