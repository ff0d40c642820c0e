//! Saves and restores a student's place in a course, as a part of the bookmark that the browser keeps in its URL.
//!
//! A lesson is divided into *stops*, each with one task. A *session* is the stepper's term with its history and
//! settings.

use super::{Course, CourseProgress, StopId, built_in_lessons};
use crate::frontends::stepper::error::StepperError;
use crate::frontends::stepper::model::Model;
use crate::frontends::stepper::saved::{SavedFile, play_to_end, unplayable};
use crate::presentation::session::{Lesson, Session, SessionFile};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CourseBookmark {
    /// The files of the lessons. There are none for the built-in course.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lessons: Vec<SavedFile>,
    /// The index of the lesson. Both it and `stop` count from 0.
    pub lesson: usize,
    pub stop: usize,
    /// Whether the student has done the task of that stop.
    pub is_done: bool,
    /// The student's session as the text of a session file. It is `None` if they have given no command at this stop.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub session: Option<String>,
}

impl Course {
    pub fn bookmark(&self, session: &Session) -> CourseBookmark {
        let is_built_in = self.is_built_in();
        // A stop starts with a session of its own, and each command of the student lengthens that session's log.
        let has_acted = session.log.len() != self.stop().start.log.len();
        CourseBookmark {
            lessons: self.lessons.iter().filter(|_| !is_built_in).map(|lesson| SavedFile::of(&lesson.file)).collect(),
            lesson: self.place.lesson,
            stop: self.place.stop,
            is_done: self.attempt.is_done,
            session: has_acted.then(|| SessionFile::of(session).text()),
        }
    }

    /// Returns the session that was open before the course began, or `None` if the user had opened nothing.
    pub fn session_before_course(&self) -> Option<&Session> {
        let (session, has_nothing_open) = &self.before_course;
        (!has_nothing_open).then_some(session)
    }

    /// Whether the screen shows a typed answer, a hint or a reply. A `CourseBookmark` has no field for any of these, so
    /// the keys that led to them must be saved instead.
    pub fn has_draft(&self) -> bool {
        !self.attempt.typed.is_empty() || self.attempt.reply.is_some()
    }

    /// Counts the choices of the multiple-choice question that awaits an answer. The count is 0 if there is no such
    /// question.
    pub fn choice_count(&self) -> usize {
        if self.awaits_answer() { self.stop().choices.len() } else { 0 }
    }
}

impl Model {
    /// Starts the bookmark's course, and goes to the stop and the session that it has saved.
    pub fn return_to_course(
        &mut self,
        bookmark: &CourseBookmark,
        progress: CourseProgress,
    ) -> Result<(), StepperError> {
        let read = |file: &SavedFile| Lesson::read(&file.source()).map_err(|error| unplayable(&error, &file.source()));
        let lessons: Arc<[Lesson]> = match &bookmark.lessons[..] {
            [] => built_in_lessons(),
            files => files.iter().map(read).collect::<Result<_, _>>()?,
        };
        if lessons.get(bookmark.lesson).is_none_or(|lesson| bookmark.stop >= lesson.stops.len()) {
            return Err(StepperError::NoSuchStop);
        }
        self.start_course(lessons, progress, Some(bookmark.lesson))?;
        self.go_to_stop(StopId { lesson: bookmark.lesson, stop: bookmark.stop });
        if let Some(text) = &bookmark.session {
            self.session = play_to_end(text)?;
        }
        if let Some(course) = &mut self.course {
            course.attempt.is_done = bookmark.is_done;
        }
        Ok(())
    }
}
