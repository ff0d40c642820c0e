//! A course of lessons in the stepper, and the student's place in it.
//!
//! A lesson is divided into *stops*. Each stop has a text, a term to start from, and one task: either a question to
//! answer, or something to do with the term.

mod bookmark;
mod draw;
mod progress;
mod update;

pub use bookmark::CourseBookmark;
pub use progress::CourseProgress;

use crate::presentation::samples::COURSE;
use crate::presentation::session::{Lesson, Session, Stop};
use std::sync::{Arc, LazyLock};

/// The maximum length of a typed answer, which is made of digits and spaces.
const MAX_ANSWER_LENGTH: usize = 60;

/// A stop of a course. Both numbers count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct StopId {
    lesson: usize,
    stop: usize,
}

/// What the student has done at the current stop.
#[derive(Clone, Default)]
struct Attempt {
    is_done: bool,
    /// The answer that is being typed.
    typed: String,
    /// The hint, or the reply to a wrong answer.
    reply: Option<String>,
    has_asked_for_hint: bool,
}

#[derive(Clone)]
pub struct Course {
    pub lessons: Arc<[Lesson]>,
    pub progress: CourseProgress,
    /// The current stop.
    place: StopId,
    attempt: Attempt,
    /// The session that was open before the course began, and whether it was only a placeholder because the user had
    /// opened nothing. Both are restored when the student leaves the course.
    before_course: (Session, bool),
}

/// Returns the lessons of the built-in course. They are parsed at the first call.
pub fn built_in_lessons() -> Arc<[Lesson]> {
    static LESSONS: LazyLock<Arc<[Lesson]>> = LazyLock::new(|| {
        COURSE.iter().map(|file| Lesson::read(&file.source()).expect("a test reads each lesson")).collect()
    });
    Arc::clone(&LESSONS)
}

impl Course {
    fn is_built_in(&self) -> bool {
        Arc::ptr_eq(&self.lessons, &built_in_lessons())
    }

    fn stop(&self) -> &Stop {
        &self.lessons[self.place.lesson].stops[self.place.stop]
    }

    fn all_stops(&self) -> impl DoubleEndedIterator<Item = StopId> {
        let stops_of =
            |(lesson, contents): (usize, &Lesson)| (0..contents.stops.len()).map(move |stop| StopId { lesson, stop });
        self.lessons.iter().enumerate().flat_map(stops_of)
    }

    fn is_done(&self, place: StopId) -> bool {
        self.progress.is_done(&self.lessons[place.lesson].name, place.stop)
    }

    /// Finds a lesson's first unfinished stop. If all its stops are done, the result is its first stop.
    fn first_unfinished_stop(&self, lesson: usize) -> StopId {
        self.all_stops()
            .find(|place| place.lesson == lesson && !self.is_done(*place))
            .unwrap_or(StopId { lesson, stop: 0 })
    }

    /// Returns the index of the first lesson that has an unfinished stop, or 0 if the whole course is done.
    fn first_unfinished_lesson(&self) -> usize {
        self.all_stops().find(|place| !self.is_done(*place)).map_or(0, |place| place.lesson)
    }

    /// Whether the current task is a question that the student has yet to answer correctly.
    fn awaits_answer(&self) -> bool {
        !self.attempt.is_done && self.stop().answer().is_some()
    }

    /// Writes the reply to a wrong answer. An answer is a list of numbers, or for a multiple-choice question just the
    /// number of the choice. The reply explains that choice if the lesson does, and otherwise gives the stop's hint.
    fn reply_to_wrong_answer(&self, answer: &[u64]) -> String {
        let stop = self.stop();
        // The student numbers the choices from 1.
        let choice = answer.first().and_then(|number| stop.choices.get((*number as usize).checked_sub(1)?));
        let reply_to_choice = choice.map(|choice| &choice.reply).filter(|reply| !reply.is_empty());
        let expected_count = stop.answer().map_or(0, <[u64]>::len);
        let right_count = answer
            .iter()
            .zip(stop.answer().unwrap_or_default())
            .take_while(|(given, expected)| given == expected)
            .count();
        if answer.len() != expected_count {
            return format!("Type {}.", crate::support::source::text::count_with_noun(expected_count, "number"));
        }
        match reply_to_choice.or(stop.hint.as_ref()) {
            Some(why) if expected_count > 1 => format!("The first {right_count} of your numbers are right. {why}"),
            Some(why) => format!("Not quite. {why}"),
            None => "Not quite. Try again, or press ? for help.".to_owned(),
        }
    }
}
