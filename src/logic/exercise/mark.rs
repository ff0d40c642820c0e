//! Grades one student's file, and gives each exercise a *mark*: its verdict, its points and what is wrong.
//!
//! A file is graded either by itself or against a *sheet*, which is the teacher's file with a `?` for each answer. An
//! answer is a proof term or a *chain*, which is a reduction written out, as in `(\x. x) a =beta> a`. A sheet may also
//! ask for a definition, as in `def twice = ?`, and the student's value is then substituted into the exercises that use
//! it.

use super::against::{Answers, Sheet, changed_feedback, check_kind};
use super::asked::StudentDefinitions;
use super::chain::ChainChecker;
use super::diagnosis::StepChecker;
use super::feedback::{ExerciseVerdict, Feedback};
use super::file::{check_exercise_count, read_alone};
use super::fuel::Fuel;
use super::proof::{self, Hypotheses};
use super::route::PreparedAnswer;
use crate::logic::calculus::Calculus;
use crate::logic::notation::{Chain, Exercise, ExerciseKind, OutputSyntax, ParsedFile, Points, Printer, ReadOptions};
use crate::logic::syntax::{Expr, Name, TypingProblem};
use crate::support::source::{Diagnostic, Source};
use std::sync::Arc;

pub struct ExerciseMark {
    /// The name of the exercise. A file that does not parse gets a single mark, whose name is `None`.
    pub name: Option<Name>,
    pub calculus: Option<&'static Calculus>,
    /// What is wrong with the answer, or `None` if it is right.
    pub feedback: Option<Feedback>,
    /// What the exercise is worth.
    pub worth: Points,
}

impl ExerciseMark {
    pub fn verdict(&self) -> ExerciseVerdict {
        self.feedback.as_ref().map_or(ExerciseVerdict::Ok, |feedback| feedback.verdict)
    }

    /// The points that the answer earns: all or none.
    pub fn points(&self) -> Points {
        if self.feedback.is_none() { self.worth } else { Points::default() }
    }
}

pub struct FileMarks {
    pub marks: Vec<ExerciseMark>,
    /// Warnings about the parts of the file that belong to no exercise of the sheet, and so were not graded.
    pub warnings: Vec<Diagnostic>,
}

impl FileMarks {
    /// Makes the single mark for a file that does not parse.
    pub fn unreadable(error: Diagnostic) -> FileMarks {
        let feedback = Some(Feedback::unreadable(error));
        FileMarks {
            marks: vec![ExerciseMark { name: None, calculus: None, feedback, worth: Points::default() }],
            warnings: Vec::new(),
        }
    }
}

/// The settings for grading.
#[derive(Clone, Copy)]
pub struct Grader {
    /// The syntax, such as ASCII or Unicode, in which the messages quote terms.
    pub syntax: OutputSyntax,
    /// Whether an operator that stands for several steps, such as `=*>`, is refused.
    pub needs_each_step: bool,
    /// Whether `--lazy-pi` was given, which replaces the rule that joins two lists of arguments by a variant.
    pub has_lazy_pi: bool,
    /// The factor by which the usual limit on the work for a file is multiplied.
    pub fuel: usize,
}

impl Grader {
    /// Grades a file without a sheet, and gives one mark for each exercise of the file.
    pub fn grade_without_sheet(self, source: &Source, options: ReadOptions) -> Result<FileMarks, Diagnostic> {
        let no_blanked_definitions = &[];
        let file = read_alone(source, options, no_blanked_definitions)?;
        let mut judge = FileJudge::new(self, source, &file, &file);
        let marks = file.exercises.iter().map(|exercise| judge.mark(exercise, |judge| judge.judge_alone(exercise)));
        Ok(FileMarks { marks: marks.collect(), warnings: Vec::new() })
    }

    /// Grades a file as the answers to a sheet, and gives one mark for each exercise of the sheet.
    pub fn grade_against_sheet(self, sheet: &Sheet, source: &Source) -> Result<FileMarks, Diagnostic> {
        let answers = sheet.read_answers(source)?;
        check_exercise_count(&answers.parsed_file)?;
        let mut judge = FileJudge::new(self, source, &sheet.parsed_file, &answers.parsed_file);
        let marks = sheet
            .exercises()
            .iter()
            .map(|posed| judge.mark(posed, |judge| judge.judge_against_sheet(sheet, posed, &answers)));
        Ok(FileMarks { marks: marks.collect(), warnings: answers.warnings() })
    }
}

/// The state that the exercises of one file share while they are graded.
struct FileJudge<'a> {
    checker: ChainChecker<'a>,
    /// The student's file.
    file: &'a ParsedFile,
    definitions: StudentDefinitions<'a>,
    fuel: Fuel,
}

impl<'a> FileJudge<'a> {
    /// Prepares to grade `file`. `asking_file` is the file that says which definitions the student must supply. It is
    /// the teacher's sheet if there is one, and otherwise `file` itself.
    fn new(grader: Grader, source: &'a Source, asking_file: &'a ParsedFile, file: &'a ParsedFile) -> FileJudge<'a> {
        let calculus = file.calculus;
        let printer = Printer::new(calculus, grader.syntax);
        let step_checker = StepChecker { rules: calculus.rules_with_lazy_pi_if(grader.has_lazy_pi), printer };
        let needs_each_step = grader.needs_each_step;
        FileJudge {
            checker: ChainChecker { step_checker, source, strategy: None, needs_each_step, wants_steps: false },
            file,
            definitions: StudentDefinitions::new(step_checker, asking_file, file),
            fuel: Fuel::new(grader.fuel),
        }
    }

    /// Grades one exercise by calling `judge`. The strategy and the points come from `posed`, which is the exercise as
    /// the teacher wrote it.
    fn mark(&mut self, posed: &Exercise, judge: impl FnOnce(&mut Self) -> Result<(), Feedback>) -> ExerciseMark {
        self.fuel.start_exercise();
        self.checker.strategy = posed.options.strategy;
        let feedback = judge(self).err();
        ExerciseMark {
            name: Some(posed.name),
            calculus: Some(self.file.calculus),
            feedback,
            worth: posed.options.points(),
        }
    }

    fn judge_chain(&mut self, chain: &Chain) -> Result<(), Feedback> {
        self.checker.check_chain(chain, &mut self.fuel).feedback.map_or(Ok(()), Err)
    }

    /// Judges the proof in `answer`. The definitions that were asked for are substituted into its term, and
    /// `to_problem` then adds the assumptions under which that term is type-checked.
    fn judge_proof(
        &mut self,
        posed: &Exercise,
        answer: &Exercise,
        to_problem: impl FnOnce(&TypingProblem, Expr) -> Result<TypingProblem, Feedback>,
    ) -> Result<(), Feedback> {
        // An item is a parsed term of the file. A proof that is still `?` has no item.
        let item_index = answer.item.ok_or_else(|| Feedback::gap_left(answer.span.start))?;
        let item = &self.file.items[item_index];
        let filled_term = self.definitions.fill(&item.problem.expr, &mut self.fuel)?;
        let problem = to_problem(&item.problem, filled_term)?;
        proof::judge(self.checker.step_checker, &problem, posed.options, item.span.start, &mut self.fuel)
    }

    /// Judges an exercise of a file that has no sheet.
    fn judge_alone(&mut self, exercise: &Exercise) -> Result<(), Feedback> {
        let ExerciseKind::Chain(chain) = &exercise.kind else {
            let declared = &self.file.definitions[..exercise.visible_definition_count];
            let asks_for_definitions = !self.file.required_definitions.is_empty();
            return self.judge_proof(exercise, exercise, |written, expr| {
                // The parser has collected only the assumptions that the proof's own text uses. A substituted
                // definition may use other assumptions, so all the declared assumptions are taken.
                let assumptions = if asks_for_definitions {
                    Arc::new(Hypotheses::declared(declared).0)
                } else {
                    Arc::clone(&written.assumptions)
                };
                Ok(TypingProblem { expr, assumptions })
            });
        };
        let chain = self.definitions.fill_chain(chain, &mut self.fuel)?;
        self.judge_chain(&chain)
    }

    /// Judges the answer to the sheet's exercise `posed`. The answer must leave the question unchanged, be right in
    /// itself, and be what the question asks for.
    fn judge_against_sheet(&mut self, sheet: &Sheet, posed: &Exercise, answers: &Answers) -> Result<(), Feedback> {
        answers.check_calculus()?;
        let answer = answers.answer_to(posed)?;
        answers.check_definitions(posed, answer)?;
        check_kind(posed, answer)?;
        let (ExerciseKind::Chain(question), ExerciseKind::Chain(chain)) = (&posed.kind, &answer.kind) else {
            return self
                .judge_proof(posed, answer, |written, term| answers.typing_problem(posed, answer, written, term));
        };
        let filled_question = self.definitions.fill_chain(question, &mut self.fuel)?;
        let chain = self.definitions.fill_chain(chain, &mut self.fuel)?;
        if filled_question.first.term != chain.first.term {
            return Err(changed_feedback(answer.span.start, "the first term"));
        }
        self.judge_chain(&chain)?;
        // The question tests a student's definition if substituting the definitions changes one of its terms.
        let tests_definition = question
            .written_terms()
            .zip(filled_question.written_terms())
            .any(|(posed, filled)| posed.term != filled.term);
        // The chain is right in itself. It must also have the terms and the operators that the question prescribes.
        let prepared = PreparedAnswer::of(self.checker, &chain);
        prepared.check(&sheet.source, &filled_question, tests_definition, &mut self.fuel)
    }
}
