//! The lines that turn a recording of the stepper into a lesson, and how each is written. `docs/learning.md` has the
//! format.
//!
//! A lesson is a series of *stops*, each with one task for the student. The commands between the lines `task` and
//! `done` are the lesson's own *solution*.

use crate::support::source::text::safe_to_print;
use std::fmt;

/// The separator in a line `choice TEXT -- REPLY`.
pub(super) const BEFORE_REPLY: &str = " -- ";

#[derive(Clone, Debug, PartialEq)]
pub enum LessonLine {
    /// The next stop starts here.
    Stop,
    /// A line that is shown as it is, indented and never broken.
    Example(String),
    /// What the student is to do.
    Task(String),
    Choice(Choice),
    /// The help that the student can ask for.
    Hint(String),
    /// The solution ends here.
    Done(Completion),
}

/// One of the answers that a question offers.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub text: String,
    /// The reply to a student who picks this choice though it is wrong.
    pub reply: String,
}

/// What completes a task.
#[derive(Clone, Debug, PartialEq)]
pub enum Completion {
    /// The student reaches the term at which the solution ends. If the solution goes on to play some β-steps of that
    /// term's translation, the student must play at least as many β-steps.
    AsSolution,
    /// The student reaches a normal form.
    Normal,
    /// The student comes back to an earlier term.
    Cycle,
    /// The student takes a step by the rule with this id.
    Rule(String),
    /// The student gives the command with this name, by its key or at the prompt.
    Command(&'static str),
    /// The student types these numbers, or picks the choice with this number.
    Answer(Vec<u64>),
}

/// Parses the numbers of an answer, which are separated by spaces or commas. Returns `None` if there is no number, or
/// if there is anything else.
pub fn parse_numbers(text: &str) -> Option<Vec<u64>> {
    let words = text.split([' ', ',']).filter(|word| !word.is_empty());
    words.map(|word| word.parse().ok()).collect::<Option<Vec<u64>>>().filter(|numbers| !numbers.is_empty())
}

impl fmt::Display for LessonLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = match self {
            LessonLine::Stop => "stop".to_owned(),
            LessonLine::Example(text) => format!("example {text}"),
            LessonLine::Task(text) => format!("task {text}"),
            LessonLine::Choice(Choice { text, reply }) if reply.is_empty() => format!("choice {text}"),
            LessonLine::Choice(Choice { text, reply }) => format!("choice {text}{BEFORE_REPLY}{reply}"),
            LessonLine::Hint(text) => format!("hint {text}"),
            LessonLine::Done(Completion::AsSolution) => "done".to_owned(),
            LessonLine::Done(Completion::Normal) => "done normal".to_owned(),
            LessonLine::Done(Completion::Cycle) => "done cycle".to_owned(),
            LessonLine::Done(Completion::Rule(rule)) => format!("done rule {rule}"),
            LessonLine::Done(Completion::Command(name)) => format!("done command {name}"),
            LessonLine::Done(Completion::Answer(numbers)) => {
                format!("done answer {}", Vec::from_iter(numbers.iter().map(u64::to_string)).join(" "))
            }
        };
        f.write_str(&safe_to_print(&line).replace('\n', " "))
    }
}
