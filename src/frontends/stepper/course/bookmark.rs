//! A student's place in a course, as a bookmark keeps it.

use super::{Course, CourseProgress, StopId, built_in_lessons};
use crate::frontends::stepper::model::Model;
use crate::frontends::stepper::saved::{SavedFile, Unopened, play_to_end};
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
    pub is_done: bool,
    /// The student's session, if it has gone on from the start of the stop.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub session: Option<String>,
}

impl Course {
    pub fn bookmark(&self, session: &Session) -> CourseBookmark {
        let is_built_in = self.is_built_in();
        let has_gone_on = session.log.len() != self.stop().start.log.len();
        CourseBookmark {
            lessons: self.lessons.iter().filter(|_| !is_built_in).map(|lesson| SavedFile::of(&lesson.file)).collect(),
            lesson: self.place.lesson,
            stop: self.place.stop,
            is_done: self.attempt.is_done,
            session: has_gone_on.then(|| SessionFile::of(session).text()),
        }
    }

    /// The session that comes back when the course is left, unless it was only a placeholder.
    pub fn session_left_behind(&self) -> Option<&Session> {
        let (session, is_placeholder) = &self.left_behind;
        (!is_placeholder).then_some(session)
    }

    /// Whether the screen shows a typed answer, a hint or a reply. A `CourseBookmark` keeps none of those.
    pub fn has_draft(&self) -> bool {
        !self.attempt.typed.is_empty() || self.attempt.reply.is_some()
    }

    /// How many answers the student can choose from now.
    pub fn open_choices(&self) -> usize {
        if self.has_open_question() { self.stop().choices.len() } else { 0 }
    }
}

impl Model {
    pub fn return_to_course(&mut self, bookmark: &CourseBookmark, progress: CourseProgress) -> Result<(), Unopened> {
        let read =
            |file: &SavedFile| Lesson::read(&file.source()).map_err(|error| Unopened::of(&error, &file.source()));
        let lessons: Arc<[Lesson]> = match &bookmark.lessons[..] {
            [] => built_in_lessons(),
            files => files.iter().map(read).collect::<Result<_, _>>()?,
        };
        if lessons.get(bookmark.lesson).is_none_or(|lesson| bookmark.stop >= lesson.stops.len()) {
            return Err(Unopened::NoSuchStop);
        }
        self.start_course(lessons, progress, Some(bookmark.lesson))?;
        self.go_to_stop(StopId { lesson: bookmark.lesson, stop: bookmark.stop });
        if let Some(text) = &bookmark.session {
            self.session = play_to_end(text)?;
        }
        self.course.iter_mut().for_each(|course| course.attempt.is_done = bookmark.is_done);
        Ok(())
    }
}
