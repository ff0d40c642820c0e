//! The verdict on a student's answer to one exercise, and the reason for a verdict other than `ok`.

use super::mistake::{Mistake, MistakeKind};
use crate::support::source::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExerciseVerdict {
    Ok,
    /// The answer has a mistake.
    Invalid,
    /// No step is wrong, but a `?` is left or the reduction ends too soon.
    Unfinished,
    /// The answer could not be judged: the limit on work (the *fuel*) was reached, or a proof needs a type annotation.
    Unknown,
    /// The student's file does not have the exercise.
    Missing,
    /// The answer does not parse.
    Unreadable,
}

impl ExerciseVerdict {
    pub fn id(self) -> &'static str {
        match self {
            ExerciseVerdict::Ok => "ok",
            ExerciseVerdict::Invalid => "invalid",
            ExerciseVerdict::Unfinished => "unfinished",
            ExerciseVerdict::Unknown => "unknown",
            ExerciseVerdict::Missing => "missing",
            ExerciseVerdict::Unreadable => "unreadable",
        }
    }
}

/// Why an answer is not `ok`.
#[derive(Clone, Debug)]
pub struct Feedback {
    pub verdict: ExerciseVerdict,
    /// The offset in the file of the text that the feedback is about.
    pub at: Option<usize>,
    pub message: String,
    /// The details of the mistake. It is `None` if the answer is missing, does not parse, or ran out of fuel.
    pub mistake: Option<Box<Mistake>>,
}

impl Feedback {
    pub(super) fn new(verdict: ExerciseVerdict, at: usize, mistake: Mistake) -> Feedback {
        Feedback { verdict, at: Some(at), message: mistake.message.clone(), mistake: Some(Box::new(mistake)) }
    }

    pub(super) fn invalid(at: usize, mistake: Mistake) -> Feedback {
        Feedback::new(ExerciseVerdict::Invalid, at, mistake)
    }

    pub(super) fn unanswered(at: usize, message: impl Into<String>) -> Feedback {
        Feedback::new(ExerciseVerdict::Unfinished, at, Mistake::new(MistakeKind::Unanswered, message))
    }

    pub(super) fn gap_left(at: usize) -> Feedback {
        Feedback::unanswered(at, "a `?` still stands for an answer")
    }

    pub(super) fn unreadable(error: Diagnostic) -> Feedback {
        let at = error.span.map(|span| span.start);
        Feedback { verdict: ExerciseVerdict::Unreadable, at, message: error.message, mistake: None }
    }

    pub(super) fn out_of_fuel(at: usize) -> Feedback {
        let message = "the fuel ran out before this was decided; write smaller steps".to_owned();
        Feedback { verdict: ExerciseVerdict::Unknown, at: Some(at), message, mistake: None }
    }
}
