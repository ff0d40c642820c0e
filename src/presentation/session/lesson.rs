//! Interprets a session file, which is a recording of the stepper's commands, as a lesson.
//!
//! A lesson is a series of *stops*. In each stop, `say` lines give an introduction, and a `task` line tells the student
//! what to do. The commands that follow are the lesson's own *solution*, and a `done` line says what completes the
//! task. The `say` lines after that are the conclusion. A task may be a *question*, which the student answers with
//! numbers.

use super::lesson_line::{Choice, Completion, LessonLine};
use super::table::split;
use super::{Arrival, Command, CommandError, Session, SessionFile};
use crate::logic::notation::find_rule;
use crate::support::source::{Diagnostic, Source};

/// A choice is picked by one digit.
const MOST_CHOICES: usize = 9;

/// A piece of a stop's introduction or conclusion.
#[derive(Clone, Debug, PartialEq)]
pub enum Paragraph {
    /// The prose of a `say` line.
    Prose(String),
    /// The text of an `example` line, which is shown as it is.
    Example(String),
}

/// One stop of a lesson, which is one task with the text around it.
#[derive(Clone)]
pub struct Stop {
    /// What is said before the task.
    pub introduction: Vec<Paragraph>,
    pub task: String,
    /// The answers to pick from, if the task is a multiple-choice question.
    pub choices: Vec<Choice>,
    pub hint: Option<String>,
    pub completion: Completion,
    /// What is said once the task is done.
    pub conclusion: Vec<Paragraph>,
    /// The session that the student starts from.
    pub start: Session,
    /// The session after the lesson's own solution.
    pub solved: Session,
    /// The commands that change the screen once the task is done.
    follow_up: Vec<Command>,
}

pub struct Lesson {
    /// The name of the lesson's file. The student's progress is kept under this name.
    pub name: String,
    pub title: String,
    pub file: Source,
    pub stops: Vec<Stop>,
}

/// A stop that is being parsed. The variant says which part of the stop the parser is in.
enum PartialStop {
    Introduction(Vec<Paragraph>),
    Task(Box<Stop>),
    Conclusion(Box<Stop>),
}

/// The error for a line that stands where a lesson cannot have it. The text says where the line belongs.
type Misplaced = &'static str;

impl Stop {
    fn new(introduction: Vec<Paragraph>, task: &str, start: &Session) -> Stop {
        Stop {
            introduction,
            task: task.to_owned(),
            choices: Vec::new(),
            hint: None,
            completion: Completion::AsSolution,
            conclusion: Vec::new(),
            start: start.clone(),
            solved: start.clone(),
            follow_up: Vec::new(),
        }
    }

    /// The numbers that answer the task, if the task is a question.
    pub fn answer(&self) -> Option<&[u64]> {
        if let Completion::Answer(numbers) = &self.completion { Some(numbers) } else { None }
    }

    /// Whether the student's commands since the start of the stop complete its task. This is always false for a
    /// question, which only a typed answer completes.
    pub fn is_completed_by(&self, session: &Session) -> bool {
        let history = &session.history;
        let mut new_states = history.lineage(session.current).take_while(|id| *id != self.start.current);
        let mut new_commands = session.log.iter().skip(self.start.log.len());
        match &self.completion {
            _ if session.log.len() == self.start.log.len() => false,
            // A step can be played as β-steps of the translated term. If the solution has played some of these, the
            // student must play at least as many.
            Completion::AsSolution if self.solved.played_beta_step_count() > 0 => {
                session.term() == self.solved.term()
                    && session.played_beta_step_count() >= self.solved.played_beta_step_count()
            }
            Completion::AsSolution => new_states.any(|id| history[id].problem.expr == *self.solved.term()),
            // A session has no chosen redex once its term is normal.
            Completion::Normal => session.chosen_redex.is_none(),
            Completion::Cycle => history.ancestor_with_same_term(session.current).is_some(),
            Completion::Rule(name) => find_rule(session.state().calculus, name).is_ok_and(|rule| {
                new_states.any(|id| matches!(&history[id].arrival, Arrival::Step(redex) if redex.rule.id == rule.id))
            }),
            // `split(…).0` is the first word of the command's line, such as `undo`.
            Completion::Command(name) => new_commands.any(|command| split(&command.summary()).0 == *name),
            Completion::Answer(_) => false,
        }
    }

    /// Returns the session that is shown with the conclusion. The follow-up commands are played on the student's own
    /// session if possible, and otherwise on the lesson's solution.
    pub fn session_after_task(&self, session: &Session) -> Session {
        let with_follow_up = |session: &Session| {
            let mut session = session.clone();
            self.follow_up.iter().try_for_each(|command| session.replay(command))?;
            Ok::<Session, CommandError>(Session { notice: None, ..session })
        };
        let base = if self.answer().is_some() { &self.solved } else { session };
        with_follow_up(base).or_else(|_| with_follow_up(&self.solved)).unwrap_or_else(|_| self.solved.clone())
    }

    /// Records the `done` line, and checks that the lesson's own solution or answer completes the task.
    fn finish_task(&mut self, completion: &Completion, solved: &Session) -> Result<(), Misplaced> {
        self.completion = completion.clone();
        self.solved = solved.clone();
        match self.answer() {
            Some([choice]) if (1..=self.choices.len() as u64).contains(choice) => Ok(()),
            _ if !self.choices.is_empty() => {
                Err("after choices, write `done answer N` with the number of the right one")
            }
            Some(_) => Ok(()),
            None if self.is_completed_by(solved) => Ok(()),
            None => Err("the commands between `task` and `done` are the solution, and they do not complete this task"),
        }
    }
}

impl PartialStop {
    fn add_paragraph(&mut self, paragraph: Paragraph) -> Result<(), Misplaced> {
        match self {
            PartialStop::Introduction(paragraphs) => paragraphs.push(paragraph),
            PartialStop::Conclusion(stop) => stop.conclusion.push(paragraph),
            PartialStop::Task(_) => return Err("`say` and `example` stand before `task`, or after `done`"),
        }
        Ok(())
    }

    /// Adds one command to the stop. `session` has played the command already. If the command ends the stop, the stop
    /// is pushed to `stops`.
    fn with_command(
        mut self,
        command: &Command,
        session: &Session,
        stops: &mut Vec<Stop>,
    ) -> Result<PartialStop, Misplaced> {
        match (&mut self, command) {
            (_, Command::Say(text)) if !text.is_empty() => self.add_paragraph(Paragraph::Prose(text.clone()))?,
            (_, Command::Lesson(LessonLine::Example(text))) => self.add_paragraph(Paragraph::Example(text.clone()))?,
            (PartialStop::Introduction(paragraphs), Command::Lesson(LessonLine::Stop)) if paragraphs.is_empty() => {}
            (PartialStop::Introduction(paragraphs), Command::Lesson(LessonLine::Task(task))) => {
                return Ok(PartialStop::Task(Box::new(Stop::new(std::mem::take(paragraphs), task, session))));
            }
            (PartialStop::Task(stop), Command::Lesson(LessonLine::Choice(choice)))
                if stop.choices.len() < MOST_CHOICES =>
            {
                stop.choices.push(choice.clone());
            }
            (PartialStop::Task(stop), Command::Lesson(LessonLine::Hint(hint))) => stop.hint = Some(hint.clone()),
            (PartialStop::Task(stop), Command::Lesson(LessonLine::Done(completion))) => {
                stop.finish_task(completion, session)?;
                return Ok(PartialStop::Conclusion(stop.clone()));
            }
            (PartialStop::Conclusion(stop), Command::Lesson(LessonLine::Stop)) => {
                stops.push(Stop::clone(stop));
                return Ok(PartialStop::Introduction(Vec::new()));
            }
            (_, Command::Lesson(_)) => return Err(ORDER_OF_A_STOP),
            (PartialStop::Conclusion(stop), command) if !command.is_remark() => stop.follow_up.push(command.clone()),
            _ => {}
        }
        Ok(self)
    }
}

const ORDER_OF_A_STOP: Misplaced =
    "a stop has one `task`, then up to nine of `choice` and a `hint`, and then one `done`; `stop` starts the next stop";

impl Lesson {
    /// Parses a lesson and plays its whole file, which makes sure that every task can be completed.
    pub fn read(file: &Source) -> Result<Lesson, Diagnostic> {
        let session_file = SessionFile::read(file)?;
        if let Some(warning) = session_file.warning {
            return Err(Diagnostic { span: warning.span, ..Diagnostic::without_place("the lesson is cut off here") });
        }
        let mut session = session_file.play(0)?;
        let mut partial = PartialStop::Introduction(Vec::new());
        let mut stops = Vec::new();
        for (index, command) in session_file.commands.iter().enumerate() {
            session_file.play_on(&mut session, index..index + 1)?;
            // An error refers to a command by its number, which counts from 1.
            let number = index + 1;
            partial = partial
                .with_command(command, &session, &mut stops)
                .map_err(|why| session_file.error(number, why.to_owned()))?;
        }
        let PartialStop::Conclusion(last) = partial else {
            let message = format!("the last stop of this lesson has no `done`; {ORDER_OF_A_STOP}");
            return Err(session_file.error(session_file.commands.len(), message));
        };
        stops.push(*last);
        let name = file.name.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
        let first_chapter = &stops[0].start.display.chapter;
        let title = if first_chapter.is_empty() { name.clone() } else { first_chapter.clone() };
        Ok(Lesson { name, title, file: file.clone(), stops })
    }
}
