//! A student's place in a course, as a bookmark keeps it.

use super::{Course, Place, Progress, built_in_lessons};
use crate::frontends::stepper::bookmark::{File, Unopened, played};
use crate::frontends::stepper::model::Model;
use crate::presentation::session::{Lesson, Script, Session};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CourseMark {
    /// The files of the lessons. There are none for the built-in course.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lessons: Vec<File>,
    /// The lesson and its stop both count from 0.
    pub lesson: usize,
    pub stop: usize,
    pub is_done: bool,
    /// The student's session, if it has gone on from the start of the stop.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub session: Option<String>,
}

impl Course {
    pub fn mark(&self, session: &Session) -> CourseMark {
        let is_built_in = Arc::ptr_eq(&self.lessons, &built_in_lessons());
        let has_gone_on = session.log.len() != self.stop().start.log.len();
        CourseMark {
            lessons: self.lessons.iter().filter(|_| !is_built_in).map(|lesson| File::of(&lesson.file)).collect(),
            lesson: self.place.lesson,
            stop: self.place.stop,
            is_done: self.attempt.is_done,
            session: has_gone_on.then(|| Script::of(session).text()),
        }
    }

    /// The session that comes back when the course is left, unless that only stood in for one.
    pub fn session_left_behind(&self) -> Option<&Session> {
        let (session, is_placeholder) = &self.left_behind;
        (!is_placeholder).then_some(session)
    }

    /// Whether the screen shows a typed answer, a hint or a reply. A mark has none of those.
    pub fn has_draft(&self) -> bool {
        !self.attempt.typed.is_empty() || self.attempt.reply.is_some()
    }

    /// How many answers the student can choose from now.
    pub fn open_choices(&self) -> usize {
        if self.has_open_question() { self.stop().choices.len() } else { 0 }
    }
}

impl Model {
    pub fn return_to_course(&mut self, mark: &CourseMark, progress: Progress) -> Result<(), Unopened> {
        let read = |file: &File| Lesson::read(&file.source()).map_err(|error| Unopened::of(&error, &file.source()));
        let lessons: Arc<[Lesson]> = match &mark.lessons[..] {
            [] => built_in_lessons(),
            files => files.iter().map(read).collect::<Result<_, _>>()?,
        };
        if lessons.get(mark.lesson).is_none_or(|lesson| mark.stop >= lesson.stops.len()) {
            return Err(Unopened::NoSuchStop);
        }
        self.start_course(lessons, progress, Some(mark.lesson))?;
        self.go_to_stop(Place { lesson: mark.lesson, stop: mark.stop });
        if let Some(text) = &mark.session {
            self.session = played(text)?;
        }
        self.course.iter_mut().for_each(|course| course.attempt.is_done = mark.is_done);
        Ok(())
    }
}
