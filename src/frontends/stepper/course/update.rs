//! Moving through a course, and what the keys do in a lesson and in the course's table of contents.
//!
//! A lesson is divided into *stops*. Each stop has one task: either a question to answer, or something to do with the
//! term.

use super::{Attempt, Course, CourseProgress, MAX_ANSWER_LENGTH, StopId};
use crate::frontends::stepper::effect::UpdateResult;
use crate::frontends::stepper::error::StepperError;
use crate::frontends::stepper::gallery::Gallery;
use crate::frontends::stepper::model::{Mode, Model, RecordingStatus};
use crate::presentation::session::{Key, Lesson, parse_numbers};
use std::sync::Arc;

impl Model {
    /// Starts a course. It goes straight into `lesson` if one is given, and otherwise shows the contents.
    pub fn start_course(
        &mut self,
        lessons: Arc<[Lesson]>,
        progress: CourseProgress,
        lesson: Option<usize>,
    ) -> Result<(), StepperError> {
        if self.recording != RecordingStatus::Off {
            return Err(StepperError::CourseIsNotRecorded);
        }
        self.leave_course();
        let before_course = (self.session.clone(), std::mem::take(&mut self.has_nothing_open));
        let place = StopId { lesson: 0, stop: 0 };
        let course = Course { lessons, progress, place, attempt: Attempt::default(), before_course };
        let lesson_index = lesson.unwrap_or_else(|| course.first_unfinished_lesson());
        let first_unfinished_stop = course.first_unfinished_stop(lesson_index);
        self.course = Some(course);
        self.go_to_stop(first_unfinished_stop);
        if lesson.is_none() {
            self.mode = Mode::Contents(lesson_index);
        }
        Ok(())
    }

    /// Ends the course, if there is one, and brings back the session that was open before it.
    pub fn leave_course(&mut self) {
        if let Some(course) = self.course.take() {
            (self.session, self.has_nothing_open) = course.before_course;
        }
    }

    /// Starts a stop afresh, with its own term and with no answer typed.
    pub(super) fn go_to_stop(&mut self, place: StopId) {
        let Some(course) = &mut self.course else { return };
        course.place = place;
        course.attempt = Attempt::default();
        self.session = course.stop().start.clone();
        self.session.notice = None;
        self.next_step_due = None;
        self.mode = Mode::Stepping;
    }

    /// Goes to the next stop. After a lesson's last stop it shows the contents, so that the student sees their
    /// progress.
    fn go_to_next_stop(&mut self) {
        let Some(course) = &self.course else { return };
        let StopId { lesson, stop } = course.place;
        if stop + 1 < course.lessons[lesson].stops.len() {
            return self.go_to_stop(StopId { lesson, stop: stop + 1 });
        }
        self.mode = Mode::Contents((lesson + 1).min(course.lessons.len() - 1));
    }

    fn complete_task(&mut self) {
        let Some(course) = &mut self.course else { return };
        course.attempt = Attempt { is_done: true, ..Attempt::default() };
        course.progress.add(&course.lessons[course.place.lesson].name, course.place.stop);
        self.session = course.stop().session_after_task(&self.session);
        self.next_step_due = None;
    }

    /// Checks whether the last action has completed the task. If that action was an undo that went back into the
    /// history of an earlier stop, this returns to the start of the current stop instead.
    pub fn check_task(&mut self) {
        let Some(course) = &self.course else { return };
        let stop = course.stop();
        // `current` identifies an entry of the undo history, and older entries have smaller ids.
        if self.session.current < stop.start.current {
            let display = self.session.display.clone();
            self.session = stop.start.clone();
            self.session.display = display;
            self.show_notice("this is where the stop starts; [ goes to the stop before");
        } else if !course.attempt.is_done && stop.is_completed_by(&self.session) {
            self.complete_task();
        }
    }

    fn judge_answer(&mut self, typed: &str) {
        let Some(course) = &mut self.course else { return };
        let answer = parse_numbers(typed).unwrap_or_default();
        if course.stop().answer() == Some(&answer) {
            return self.complete_task();
        }
        course.attempt.reply = Some(course.reply_to_wrong_answer(&answer));
        course.attempt.typed.clear();
    }

    /// Handles the key `?`. The first press gives the hint, and the second does the task for the student.
    fn help_with_task(&mut self) {
        let Some(course) = &mut self.course else { return };
        if course.attempt.has_asked_for_hint {
            self.session = course.stop().solved.clone();
            return self.complete_task();
        }
        let hint = course.stop().hint.as_ref().map(|hint| format!("{hint} ")).unwrap_or_default();
        course.attempt.reply = Some(format!("{hint}Press ? again to be shown."));
        course.attempt.has_asked_for_hint = true;
    }

    /// Handles a key that is part of an answer. Returns false for any other key.
    fn answer_key(&mut self, key: Key) -> bool {
        let Some(course) = self.course.as_mut().filter(|course| course.awaits_answer()) else { return false };
        let choices = course.stop().choices.len();
        let typed = &mut course.attempt.typed;
        match key {
            // A multiple-choice question is answered by one digit, without `Enter`.
            _ if key.digit().is_some_and(|number| (1..=choices).contains(&number)) => {
                self.judge_answer(&key.to_string())
            }
            Key::Enter | Key::SPACE if choices > 0 => {
                self.show_notice(format!("press the number of your answer, from 1 to {choices}"))
            }
            _ if choices > 0 => return false,
            // Any other question is answered by typing numbers with spaces between them.
            Key::Enter => {
                let typed = typed.clone();
                self.judge_answer(&typed);
            }
            Key::Backspace => drop(typed.pop()),
            Key::Ctrl('u') => typed.clear(),
            _ if typed.len() >= MAX_ANSWER_LENGTH => return false,
            Key::SPACE | Key::Char(',') => typed.push(' '),
            Key::Char(digit @ '0'..='9') => typed.push(digit),
            _ => return false,
        }
        true
    }

    /// Handles a key during a lesson. A key that the lesson does not use has its usual meaning in the stepper.
    pub fn lesson_key(&mut self, key: Key) -> UpdateResult {
        let notice = self.session.notice.take();
        if self.answer_key(key) {
            return Ok(None);
        }
        let Some(course) = &self.course else { return Ok(None) };
        let place = course.place;
        let is_done = course.attempt.is_done;
        match key {
            Key::SPACE if is_done => self.go_to_next_stop(),
            Key::SPACE => self.show_notice("do the task at ▸ first, or press ] to skip it"),
            Key::Enter if is_done && self.session.chosen_redex.is_none() => {
                self.show_notice("there is no step left; Space goes on")
            }
            Key::Char(']') => self.go_to_next_stop(),
            Key::Char('[') => {
                let previous_stop = course.all_stops().take_while(|other| *other != place).last();
                self.go_to_stop(previous_stop.unwrap_or(place))
            }
            Key::Home | Key::Backspace => self.go_to_stop(place),
            Key::Char('?') if !is_done => self.help_with_task(),
            // `Esc` first only clears the notice, which has been taken above.
            Key::Esc if notice.is_some() => {}
            // If a list or the glossary is open, `Esc` is left to the stepper, which closes it.
            Key::Esc if self.session.display.list.is_some() || self.session.display.shows_glossary => {
                return self.stepping_key(key);
            }
            Key::Esc | Key::Char('o') => self.mode = Mode::Contents(place.lesson),
            _ => return self.stepping_key(key),
        }
        Ok(None)
    }

    /// Handles a key in the table of contents, where `picked` is the index of the selected lesson. The table closes
    /// after the key, unless this function sets `self.mode` to `Mode::Contents` again.
    pub fn contents_key(&mut self, picked: usize, key: Key) -> UpdateResult {
        let Some(course) = &self.course else { return Ok(None) };
        let last_index = course.lessons.len() - 1;
        match key {
            Key::Enter | Key::SPACE => self.go_to_stop(course.first_unfinished_stop(picked)),
            Key::Backspace => self.go_to_stop(StopId { lesson: picked, stop: 0 }),
            Key::Char('o') => {
                self.leave_course();
                self.mode = Mode::Gallery(Gallery::default());
            }
            Key::Esc => {}
            Key::Char('q') | Key::Char('?') => return self.stepping_key(key),
            _ => {
                // A digit picks a lesson, counting from 1. A key such as `Down` moves the selection.
                let typed_index = key.digit().and_then(|number| number.checked_sub(1));
                let wanted_index = typed_index.unwrap_or(picked.saturating_add_signed(key.row_offset()));
                self.mode = Mode::Contents(wanted_index.min(last_index));
            }
        }
        Ok(None)
    }
}
