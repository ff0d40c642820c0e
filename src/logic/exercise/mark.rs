//! Marking one file.

use super::against::{Answers, Sheet, changed, check_kind};
use super::asked::AskedDefinitions;
use super::chain::ChainChecker;
use super::diagnosis::Examiner;
use super::file::{check_count, read_alone};
use super::finding::{ExerciseVerdict, Finding};
use super::fuel::Fuel;
use super::proof::{self, Hypotheses};
use super::route::Route;
use crate::logic::calculus::Calculus;
use crate::logic::notation::{Assignment, Chain, Document, Exercise, Points, Printer, ReadOptions, Script};
use crate::logic::syntax::{Expr, Name, Problem};
use crate::support::source::{Diagnostic, Source};
use std::sync::Arc;

pub struct ExerciseMark {
    /// The name of the exercise, or `None` for the one mark of a file that does not read.
    pub name: Option<Name>,
    pub calculus: Option<&'static Calculus>,
    pub finding: Option<Finding>,
    /// What the exercise is worth.
    pub worth: Points,
}

impl ExerciseMark {
    pub fn verdict(&self) -> ExerciseVerdict {
        self.finding.as_ref().map_or(ExerciseVerdict::Ok, |finding| finding.verdict)
    }

    /// The points that the answer earns: all or none.
    pub fn points(&self) -> Points {
        if self.finding.is_none() { self.worth } else { Points::default() }
    }
}

/// The marks of one file.
pub struct Marked {
    pub marks: Vec<ExerciseMark>,
    /// Warnings about the parts of the file that no mark covers.
    pub notes: Vec<Diagnostic>,
}

impl Marked {
    pub fn unreadable(error: Diagnostic) -> Marked {
        let finding = Some(Finding::unreadable(error));
        Marked {
            marks: vec![ExerciseMark { name: None, calculus: None, finding, worth: Points::default() }],
            notes: Vec::new(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Marker {
    /// The script in which the messages quote terms.
    pub script: Script,
    pub needs_each_step: bool,
    pub has_lazy_pi: bool,
    /// The factor by which the usual fuel of a file is multiplied.
    pub fuel: usize,
}

impl Marker {
    /// Marks a file without a sheet, and gives one mark for each exercise of the file.
    pub fn alone(self, source: &Source, options: ReadOptions) -> Result<Marked, Diagnostic> {
        let document = read_alone(source, options, &[])?;
        let mut judge = FileJudge::new(self, source, &document, &document);
        let marks = document.exercises.iter().map(|exercise| judge.mark(exercise, |judge| judge.alone(exercise)));
        Ok(Marked { marks: marks.collect(), notes: Vec::new() })
    }

    /// Marks a file as the answers to a sheet, and gives one mark for each exercise of the sheet.
    pub fn against(self, sheet: &Sheet, source: &Source) -> Result<Marked, Diagnostic> {
        let answers = sheet.read_answers(source)?;
        check_count(&answers.document)?;
        let mut judge = FileJudge::new(self, source, &sheet.document, &answers.document);
        let marks = sheet.exercises().iter().map(|set| judge.mark(set, |judge| judge.against(sheet, set, &answers)));
        Ok(Marked { marks: marks.collect(), notes: answers.notes() })
    }
}

/// What the exercises of one file share while they are marked.
struct FileJudge<'a> {
    checker: ChainChecker<'a>,
    document: &'a Document,
    definitions: AskedDefinitions<'a>,
    fuel: Fuel,
}

fn refuse(finding: Option<Finding>) -> Result<(), Finding> {
    finding.map_or(Ok(()), Err)
}

impl<'a> FileJudge<'a> {
    fn new(marker: Marker, source: &'a Source, asking: &'a Document, document: &'a Document) -> FileJudge<'a> {
        let calculus = document.calculus;
        let printer = Printer::new(calculus, marker.script);
        let examiner = Examiner { rules: calculus.rules_with(marker.has_lazy_pi), printer };
        let needs_each_step = marker.needs_each_step;
        FileJudge {
            checker: ChainChecker { examiner, source, strategy: None, needs_each_step, wants_steps: false },
            document,
            definitions: AskedDefinitions::new(examiner, asking, document),
            fuel: Fuel::new(marker.fuel),
        }
    }

    /// Marks one exercise by what `judge` finds. `set` is the exercise as it was set, and gives the strategy and the
    /// points.
    fn mark(&mut self, set: &Exercise, judge: impl FnOnce(&mut Self) -> Result<(), Finding>) -> ExerciseMark {
        self.fuel.start_exercise();
        self.checker.strategy = set.options.strategy;
        let finding = judge(self).err();
        ExerciseMark {
            name: Some(set.name),
            calculus: Some(self.document.calculus),
            finding,
            worth: set.options.points(),
        }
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
        refuse(proof::judge(self.checker.examiner, &problem, set.options, item.span.start, &mut self.fuel))
    }

    fn alone(&mut self, exercise: &Exercise) -> Result<(), Finding> {
        let Assignment::Chain(chain) = &exercise.task else {
            let declared = &self.document.definitions[..exercise.declared];
            let has_asked = !self.document.asked.is_empty();
            return self.proof(exercise, exercise, |written, expr| {
                // The value of a definition that was asked for may use assumptions that the proof itself does not.
                let assumptions = has_asked.then(|| Arc::new(Hypotheses::declared(declared).0));
                Ok(Problem { expr, assumptions: assumptions.unwrap_or_else(|| Arc::clone(&written.assumptions)) })
            });
        };
        let chain = self.filled(chain)?;
        refuse(self.checker.follow(&chain, &mut self.fuel).finding)
    }

    fn against(&mut self, sheet: &Sheet, set: &Exercise, answers: &Answers) -> Result<(), Finding> {
        answers.check_calculus()?;
        let answer = answers.to(set)?;
        answers.check_definitions(set, answer)?;
        check_kind(set, answer)?;
        let (Assignment::Chain(question), Assignment::Chain(chain)) = (&set.task, &answer.task) else {
            return self.proof(set, answer, |written, term| answers.problem(set, answer, written, term));
        };
        let filled_question = self.filled(question)?;
        let chain = self.filled(chain)?;
        if filled_question.first.term != chain.first.term {
            return Err(changed(answer, "the first term"));
        }
        refuse(self.checker.follow(&chain, &mut self.fuel).finding)?;
        let tests_definition =
            question.lines().zip(filled_question.lines()).any(|(set, filled)| set.term != filled.term);
        Route::of(self.checker, &chain).check(&sheet.source, &filled_question, tests_definition, &mut self.fuel)
    }
}
