//! Marking one file.

use super::against::{Sheet, short_of_goal};
use super::chain::Reading;
use super::diagnosis::Examiner;
use super::fuel::Fuel;
use super::mistake::{Kind, Mistake};
use super::proof;
use crate::calculus::Calculus;
use crate::notation::{Document, Exercise, Printer, ReadOptions, Script, Task, read};
use crate::source::{Diagnostic, Source};
use crate::syntax::{Name, NameSet};

const MOST_EXERCISES: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Ok,
    Invalid,
    Unfinished,
    Unknown,
    Missing,
    Unreadable,
}

impl Verdict {
    pub fn id(self) -> &'static str {
        match self {
            Verdict::Ok => "ok",
            Verdict::Invalid => "invalid",
            Verdict::Unfinished => "unfinished",
            Verdict::Unknown => "unknown",
            Verdict::Missing => "missing",
            Verdict::Unreadable => "unreadable",
        }
    }
}

/// Why an answer is not `ok`.
#[derive(Clone, Debug)]
pub struct Finding {
    pub verdict: Verdict,
    /// The offset in the file.
    pub at: Option<usize>,
    pub message: String,
    pub mistake: Option<Mistake>,
}

impl Finding {
    pub(super) fn invalid(at: usize, mistake: Mistake) -> Finding {
        Finding { verdict: Verdict::Invalid, at: Some(at), message: mistake.message.clone(), mistake: Some(mistake) }
    }

    pub(super) fn unanswered(at: usize) -> Finding {
        let mistake = Mistake::new(Kind::Unanswered, "a `?` still stands for an answer");
        Finding { verdict: Verdict::Unfinished, ..Finding::invalid(at, mistake) }
    }

    pub(super) fn out_of_fuel(at: usize) -> Finding {
        let message = "the fuel ran out before this was decided; write smaller steps".to_owned();
        Finding { verdict: Verdict::Unknown, at: Some(at), message, mistake: None }
    }
}

pub struct Mark {
    /// `None` for a whole file that does not read.
    pub name: Option<Name>,
    pub calculus: Option<&'static Calculus>,
    pub finding: Option<Finding>,
}

impl Mark {
    pub fn verdict(&self) -> Verdict {
        self.finding.as_ref().map_or(Verdict::Ok, |finding| finding.verdict)
    }

    pub fn unreadable(error: Diagnostic) -> Mark {
        let at = error.span.map(|span| span.start);
        Mark {
            name: None,
            calculus: None,
            finding: Some(Finding { verdict: Verdict::Unreadable, at, message: error.message, mistake: None }),
        }
    }
}

/// A file of exercises, which need have nothing else.
pub fn read_exercises(source: &Source, options: ReadOptions) -> Result<Document, Diagnostic> {
    let document = read(source, ReadOptions { may_be_empty: true, ..options })?;
    if let Some(exercise) = document.exercises.get(MOST_EXERCISES) {
        return Err(Diagnostic::at(exercise.span.clone(), "this is past the limit of 2,000 exercises in a file"));
    }
    let mut seen = NameSet::default();
    match document.exercises.iter().find(|exercise| !seen.insert(exercise.name)) {
        Some(Exercise { name, span, .. }) => {
            Err(Diagnostic::at(span.clone(), format!("two exercises are named `{name}`")))
        }
        None => Ok(document),
    }
}

/// The same, and it must have one.
pub fn read_some_exercises(source: &Source, options: ReadOptions) -> Result<Document, Diagnostic> {
    let message = "there is no exercise in it; one starts with `eval NAME :`, `conf NAME :` or `prove NAME :`";
    let document = read_exercises(source, options)?;
    if document.exercises.is_empty() { Err(Diagnostic::nowhere(message)) } else { Ok(document) }
}

#[derive(Clone, Copy)]
pub struct Marker {
    /// Of the terms in its messages.
    pub script: Script,
    pub needs_each_step: bool,
    pub has_lazy_pi: bool,
    /// How many times the usual fuel a file gets.
    pub fuel: usize,
}

impl Marker {
    fn judge(self, source: &Source, document: &Document, exercise: &Exercise, fuel: &mut Fuel) -> Option<Finding> {
        let calculus = document.calculus;
        let rules = calculus.rules_with(self.has_lazy_pi);
        let examiner = Examiner { rules, printer: Printer::new(calculus, self.script) };
        fuel.start_exercise();
        match (&exercise.task, exercise.item) {
            (Task::Chain(chain), _) => {
                Reading { examiner, source, needs_each_step: self.needs_each_step }.follow(chain, fuel).finding
            }
            (Task::Proof { .. }, Some(item)) => proof::judge(examiner, &document.items[item], fuel),
            (Task::Proof { .. }, None) => Some(Finding::unanswered(exercise.span.start)),
        }
    }

    /// One mark for each exercise of the file.
    pub fn alone(self, source: &Source, options: ReadOptions) -> Result<Vec<Mark>, Diagnostic> {
        let (document, mut fuel) = (read_some_exercises(source, options)?, Fuel::new(self.fuel));
        let mark = |exercise: &Exercise| Mark {
            name: Some(exercise.name),
            calculus: Some(document.calculus),
            finding: self.judge(source, &document, exercise, &mut fuel),
        };
        Ok(document.exercises.iter().map(mark).collect())
    }

    /// One mark for each exercise of the sheet.
    pub fn against(self, sheet: &Sheet, source: &Source) -> Result<Vec<Mark>, Diagnostic> {
        let (document, mut fuel) = (sheet.read_answers(source)?, Fuel::new(self.fuel));
        let mark = |set: &Exercise| {
            let finding = match document.exercises.iter().find(|answer| answer.name == set.name) {
                None => Some(Finding {
                    verdict: Verdict::Missing,
                    at: None,
                    message: "the file has no exercise of this name".to_owned(),
                    mistake: None,
                }),
                Some(answer) => sheet
                    .change(set, source, &document, answer)
                    .or_else(|| self.judge(source, &document, answer, &mut fuel))
                    .or_else(|| short_of_goal(set, answer)),
            };
            Mark { name: Some(set.name), calculus: Some(document.calculus), finding }
        };
        Ok(sheet.exercises().iter().map(mark).collect())
    }
}
