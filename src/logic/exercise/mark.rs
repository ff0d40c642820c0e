//! Marking one file.

use super::against::{Answers, Sheet, changed, check_kind};
use super::asked::Definitions;
use super::chain::Reading;
use super::diagnosis::Examiner;
use super::fuel::Fuel;
use super::mistake::{Kind, Mistake};
use super::proof::{self, Hypotheses};
use super::route::Route;
use crate::logic::calculus::Calculus;
use crate::logic::notation::{
    Assignment, Chain, Document, Exercise, Marking, Points, Printer, ReadOptions, Script, read_for_marking,
};
use crate::logic::syntax::{Expr, Name, NameSet, Problem};
use crate::support::source::{Diagnostic, Source};
use std::sync::Arc;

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
    pub mistake: Option<Box<Mistake>>,
}

impl Finding {
    pub(super) fn invalid(at: usize, mistake: Mistake) -> Finding {
        Finding {
            verdict: Verdict::Invalid,
            at: Some(at),
            message: mistake.message.clone(),
            mistake: Some(Box::new(mistake)),
        }
    }

    pub(super) fn unanswered(at: usize) -> Finding {
        let mistake = Mistake::new(Kind::Unanswered, "a `?` still stands for an answer");
        Finding { verdict: Verdict::Unfinished, ..Finding::invalid(at, mistake) }
    }

    pub(super) fn unreadable(error: Diagnostic) -> Finding {
        let at = error.span.map(|span| span.start);
        Finding { verdict: Verdict::Unreadable, at, message: error.message, mistake: None }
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
    /// What the exercise is worth.
    pub worth: Points,
}

impl Mark {
    pub fn verdict(&self) -> Verdict {
        self.finding.as_ref().map_or(Verdict::Ok, |finding| finding.verdict)
    }

    /// The points that the answer earns: all or none.
    pub fn points(&self) -> Points {
        if self.finding.is_none() { self.worth } else { Points::default() }
    }
}

/// The marks of one file.
pub struct Marked {
    pub marks: Vec<Mark>,
    /// What the file has that no mark speaks of.
    pub notes: Vec<Diagnostic>,
}

impl Marked {
    pub fn unreadable(error: Diagnostic) -> Marked {
        let finding = Some(Finding::unreadable(error));
        Marked {
            marks: vec![Mark { name: None, calculus: None, finding, worth: Points::default() }],
            notes: Vec::new(),
        }
    }
}

/// A file of exercises that answers no sheet. It must have an exercise, and all of it must read.
pub fn read_alone(source: &Source, options: ReadOptions, free: &[Name]) -> Result<Document, Diagnostic> {
    let document = read_for_marking(source, options, Marking { sheet: None, free })?;
    if document.exercises.is_empty() {
        let message = "there is no exercise in it; one starts with `eval NAME :`, `conf NAME :` or `prove NAME :`";
        return Err(Diagnostic::nowhere(message));
    }
    check_count(&document)?;
    let mut seen = NameSet::default();
    match document.exercises.iter().find(|exercise| !seen.insert(exercise.name)) {
        Some(Exercise { name, span, .. }) => {
            Err(Diagnostic::at(span.clone(), format!("two exercises are named `{name}`")))
        }
        None => Ok(document),
    }
}

fn check_count(document: &Document) -> Result<(), Diagnostic> {
    let Some(heading) = document.headings.get(MOST_EXERCISES) else { return Ok(()) };
    Err(Diagnostic::at(heading.section.clone(), "this is past the limit of 2,000 exercises in a file"))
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
    /// One mark for each exercise of the file.
    pub fn alone(self, source: &Source, options: ReadOptions) -> Result<Marked, Diagnostic> {
        let document = read_alone(source, options, &[])?;
        let mut judge = Judge::new(self, source, &document, &document);
        let marks = document.exercises.iter().map(|exercise| judge.mark(exercise, |judge| judge.alone(exercise)));
        Ok(Marked { marks: marks.collect(), notes: Vec::new() })
    }

    /// One mark for each exercise of the sheet.
    pub fn against(self, sheet: &Sheet, source: &Source) -> Result<Marked, Diagnostic> {
        let answers = sheet.read_answers(source)?;
        check_count(&answers.document)?;
        let mut judge = Judge::new(self, source, &sheet.document, &answers.document);
        let marks = sheet.exercises().iter().map(|set| judge.mark(set, |judge| judge.against(sheet, set, &answers)));
        Ok(Marked { marks: marks.collect(), notes: answers.notes() })
    }
}

/// What the exercises of one file share while they are marked.
struct Judge<'a> {
    reading: Reading<'a>,
    document: &'a Document,
    definitions: Definitions<'a>,
    fuel: Fuel,
}

fn refuse(finding: Option<Finding>) -> Result<(), Finding> {
    finding.map_or(Ok(()), Err)
}

impl<'a> Judge<'a> {
    fn new(marker: Marker, source: &'a Source, asking: &'a Document, document: &'a Document) -> Judge<'a> {
        let calculus = document.calculus;
        let printer = Printer::new(calculus, marker.script);
        let examiner = Examiner { rules: calculus.rules_with(marker.has_lazy_pi), printer };
        let needs_each_step = marker.needs_each_step;
        Judge {
            reading: Reading { examiner, source, strategy: None, needs_each_step, wants_steps: false },
            document,
            definitions: Definitions::new(examiner, asking, document),
            fuel: Fuel::new(marker.fuel),
        }
    }

    /// `set` is the exercise as it was set, whose options count.
    fn mark(&mut self, set: &Exercise, judge: impl FnOnce(&mut Self) -> Result<(), Finding>) -> Mark {
        self.fuel.start_exercise();
        self.reading.strategy = set.options.strategy;
        let finding = judge(self).err();
        Mark { name: Some(set.name), calculus: Some(self.document.calculus), finding, worth: set.options.points() }
    }

    fn filled(&mut self, chain: &Chain) -> Result<Chain, Finding> {
        self.definitions.fill_chain(chain, &mut self.fuel)
    }

    /// Judges the proof of `answer`, as the problem that `pose` makes of it once its placeholders are filled.
    fn proof(
        &mut self,
        set: &Exercise,
        answer: &Exercise,
        pose: impl FnOnce(&Problem, Expr) -> Result<Problem, Finding>,
    ) -> Result<(), Finding> {
        let item = &self.document.items[answer.item.ok_or_else(|| Finding::unanswered(answer.span.start))?];
        let problem = pose(&item.problem, self.definitions.fill(&item.problem.expr, &mut self.fuel)?)?;
        refuse(proof::judge(self.reading.examiner, &problem, set.options, item.span.start, &mut self.fuel))
    }

    fn alone(&mut self, exercise: &Exercise) -> Result<(), Finding> {
        let Assignment::Chain(chain) = &exercise.task else {
            let declared = &self.document.definitions[..exercise.declared];
            let has_asked = !self.document.asked.is_empty();
            return self.proof(exercise, exercise, |own, expr| {
                // The value of a definition that was asked for may use assumptions that the proof itself does not.
                let assumptions = has_asked.then(|| Arc::new(Hypotheses::declared(declared).0));
                Ok(Problem { expr, assumptions: assumptions.unwrap_or_else(|| Arc::clone(&own.assumptions)) })
            });
        };
        let chain = self.filled(chain)?;
        refuse(self.reading.follow(&chain, &mut self.fuel).finding)
    }

    fn against(&mut self, sheet: &Sheet, set: &Exercise, answers: &Answers) -> Result<(), Finding> {
        answers.check_calculus()?;
        let answer = answers.to(set)?;
        answers.check_definitions(set, answer)?;
        check_kind(set, answer)?;
        let (Assignment::Chain(question), Assignment::Chain(chain)) = (&set.task, &answer.task) else {
            return self.proof(set, answer, |own, term| answers.problem(set, answer, own, term));
        };
        let filled_question = self.filled(question)?;
        let chain = self.filled(chain)?;
        if filled_question.first.term != chain.first.term {
            return Err(changed(answer, "the first term"));
        }
        refuse(self.reading.follow(&chain, &mut self.fuel).finding)?;
        let tests_definition =
            question.lines().zip(filled_question.lines()).any(|(set, filled)| set.term != filled.term);
        Route::of(self.reading, &chain).check(&sheet.source, &filled_question, tests_definition, &mut self.fuel)
    }
}
