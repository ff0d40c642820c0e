//! The lines that make a session file a lesson, and their words. `docs/learning.md` has the format.

use super::arguments::Read;
use super::table::{find, split};
use super::{Command, Refused};
use crate::support::source::text::inert;
use std::fmt;

/// What stands between a choice and the reply to it.
const BEFORE_REPLY: &str = " -- ";

#[derive(Clone, Debug, PartialEq)]
pub enum LessonLine {
    /// The next stop starts here.
    Stop,
    /// A line that is shown as it is, indented and never broken.
    Example(String),
    Task(String),
    Choice(Choice),
    Hint(String),
    Done(Completion),
}

/// One of the answers that a question offers.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub text: String,
    /// What a student is told who picks it though it is wrong.
    pub reply: String,
}

/// What completes a task.
#[derive(Clone, Debug, PartialEq)]
pub enum Completion {
    /// The student comes to the term, and the β-step inside its step, at which the solution ends.
    AsSolution,
    Normal,
    Cycle,
    /// The student takes a step by the rule with this id.
    Rule(String),
    /// The student gives the command with this name, by its key or at the prompt.
    Command(&'static str),
    /// The student types these numbers, or picks the choice with this number.
    Answer(Vec<u64>),
}

/// The numbers of an answer, between spaces or commas. `None` unless there are some, and nothing else.
pub fn numbers(text: &str) -> Option<Vec<u64>> {
    let words = text.split([' ', ',']).filter(|word| !word.is_empty());
    words.map(|word| word.parse().ok()).collect::<Option<Vec<u64>>>().filter(|numbers| !numbers.is_empty())
}

fn line_of(text: &str, make: fn(String) -> LessonLine) -> Read {
    Ok((!text.is_empty()).then(|| Command::Lesson(make(text.to_owned())).into()))
}

pub fn read_example(text: &str) -> Read {
    line_of(text, LessonLine::Example)
}

pub fn read_task(text: &str) -> Read {
    line_of(text, LessonLine::Task)
}

pub fn read_hint(text: &str) -> Read {
    line_of(text, LessonLine::Hint)
}

pub fn read_choice(text: &str) -> Read {
    line_of(text, |line| {
        let (text, reply) = line.split_once(BEFORE_REPLY).unwrap_or((&line, ""));
        LessonLine::Choice(Choice { text: text.trim().to_owned(), reply: reply.trim().to_owned() })
    })
}

pub fn read_done(text: &str) -> Read {
    let completion: Result<Option<Completion>, Refused> = match split(text) {
        ("", _) => Ok(Some(Completion::AsSolution)),
        ("normal", "") => Ok(Some(Completion::Normal)),
        ("cycle", "") => Ok(Some(Completion::Cycle)),
        ("rule", rule) if !rule.is_empty() => Ok(Some(Completion::Rule(rule.to_owned()))),
        ("command", name) => find(name).map(|entry| Some(Completion::Command(entry.name))),
        ("answer", answer) => Ok(numbers(answer).map(Completion::Answer)),
        _ => Ok(None),
    };
    Ok(completion?.map(|completion| Command::Lesson(LessonLine::Done(completion)).into()))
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
        f.write_str(&inert(&line).replace('\n', " "))
    }
}
