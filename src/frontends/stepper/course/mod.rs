//! A course of lessons: where the student is in it, and what the keys do there.

mod draw;
mod mark;
mod progress;

pub use mark::CourseMark;
pub use progress::Progress;

use super::failure::Failure;
use super::gallery::Gallery;
use super::model::{Mode, Model, Recording};
use super::update::Updated;
use crate::presentation::samples::COURSE;
use crate::presentation::session::{Key, Lesson, Session, Stop, numbers};
use std::sync::{Arc, LazyLock};

/// No answer has more digits and spaces.
const LONGEST_ANSWER: usize = 60;

/// A stop of a course. Both numbers count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Place {
    lesson: usize,
    stop: usize,
}

/// What the student has done at the present stop.
#[derive(Clone, Default)]
struct Attempt {
    is_done: bool,
    /// The answer that is being typed.
    typed: String,
    /// The hint, or what is said of a wrong answer.
    reply: Option<String>,
    has_asked_for_hint: bool,
}

#[derive(Clone)]
pub struct Course {
    lessons: Arc<[Lesson]>,
    pub progress: Progress,
    place: Place,
    attempt: Attempt,
    /// The session that the course took the place of, and whether that only stood in for one.
    left_behind: (Session, bool),
}

pub fn built_in_lessons() -> Arc<[Lesson]> {
    static LESSONS: LazyLock<Arc<[Lesson]>> = LazyLock::new(|| {
        COURSE.iter().map(|file| Lesson::read(&file.source()).expect("a test reads each lesson")).collect()
    });
    Arc::clone(&LESSONS)
}

impl Course {
    fn stop(&self) -> &Stop {
        &self.lessons[self.place.lesson].stops[self.place.stop]
    }

    fn places(&self) -> impl DoubleEndedIterator<Item = Place> {
        let stops_of = |(lesson, own): (usize, &Lesson)| (0..own.stops.len()).map(move |stop| Place { lesson, stop });
        self.lessons.iter().enumerate().flat_map(stops_of)
    }

    fn is_done(&self, place: Place) -> bool {
        self.progress.has(&self.lessons[place.lesson].name, place.stop)
    }

    /// The first stop of a lesson that is not done, or else its first.
    fn entrance(&self, lesson: usize) -> Place {
        self.places().find(|place| place.lesson == lesson && !self.is_done(*place)).unwrap_or(Place { lesson, stop: 0 })
    }

    fn first_unfinished_lesson(&self) -> usize {
        self.places().find(|place| !self.is_done(*place)).map_or(0, |place| place.lesson)
    }

    fn has_open_question(&self) -> bool {
        !self.attempt.is_done && self.stop().answer().is_some()
    }

    fn reply_to_wrong(&self, answer: &[u64]) -> String {
        let stop = self.stop();
        let choice = answer.first().and_then(|number| stop.choices.get((*number as usize).checked_sub(1)?));
        let own = choice.map(|choice| &choice.reply).filter(|reply| !reply.is_empty());
        let expected = stop.answer().map_or(0, <[u64]>::len);
        let right =
            answer.iter().zip(stop.answer().unwrap_or_default()).take_while(|(own, right)| own == right).count();
        match own.or(stop.hint.as_ref()) {
            _ if answer.len() != expected => {
                format!("Type {}.", crate::support::source::text::counted(expected, "number"))
            }
            Some(why) if expected > 1 => format!("The first {right} of your numbers are right. {why}"),
            Some(why) => format!("Not quite. {why}"),
            None => "Not quite. Try again, or press ? for help.".to_owned(),
        }
    }
}

impl Model {
    /// Shows the contents of a course, or with a lesson goes straight into that.
    pub fn start_course(
        &mut self,
        lessons: Arc<[Lesson]>,
        progress: Progress,
        lesson: Option<usize>,
    ) -> Result<(), Failure> {
        if self.recording != Recording::Off {
            return Err(Failure::CourseIsNotRecorded);
        }
        self.leave_course();
        let left_behind = (self.session.clone(), std::mem::take(&mut self.is_placeholder));
        let place = Place { lesson: 0, stop: 0 };
        let course = Course { lessons, progress, place, attempt: Attempt::default(), left_behind };
        let entered = lesson.unwrap_or_else(|| course.first_unfinished_lesson());
        let entrance = course.entrance(entered);
        self.course = Some(course);
        self.go_to_stop(entrance);
        if lesson.is_none() {
            self.mode = Mode::Contents(entered);
        }
        Ok(())
    }

    pub fn leave_course(&mut self) {
        if let Some(course) = self.course.take() {
            (self.session, self.is_placeholder) = course.left_behind;
        }
    }

    fn go_to_stop(&mut self, place: Place) {
        let Some(course) = &mut self.course else { return };
        course.place = place;
        course.attempt = Attempt::default();
        self.session = course.stop().start.clone();
        self.session.notice = None;
        self.playing = None;
        self.mode = Mode::Stepping;
    }

    /// After the last stop of a lesson come the contents, so that the student sees how far they have come.
    fn go_to_next_stop(&mut self) {
        let Some(course) = &self.course else { return };
        let Place { lesson, stop } = course.place;
        if stop + 1 < course.lessons[lesson].stops.len() {
            return self.go_to_stop(Place { lesson, stop: stop + 1 });
        }
        self.mode = Mode::Contents((lesson + 1).min(course.lessons.len() - 1));
    }

    fn complete_task(&mut self) {
        let Some(course) = &mut self.course else { return };
        course.attempt = Attempt { is_done: true, ..Attempt::default() };
        course.progress.add(&course.lessons[course.place.lesson].name, course.place.stop);
        self.session = course.stop().concluded(&self.session);
        self.playing = None;
    }

    /// Sees whether the last action has completed the task. The history has the earlier stops too, but `u` stays in
    /// this one.
    pub fn watch_task(&mut self) {
        let Some(course) = &self.course else { return };
        let stop = course.stop();
        if self.session.current < stop.start.current {
            let display = self.session.display.clone();
            self.session = stop.start.clone();
            self.session.display = display;
            self.say("this is where the stop starts; [ goes to the stop before");
        } else if !course.attempt.is_done && stop.is_completed_by(&self.session) {
            self.complete_task();
        }
    }

    fn judge_answer(&mut self, typed: &str) {
        let Some(course) = &mut self.course else { return };
        let answer = numbers(typed).unwrap_or_default();
        if course.stop().answer() == Some(&answer) {
            return self.complete_task();
        }
        course.attempt.reply = Some(course.reply_to_wrong(&answer));
        course.attempt.typed.clear();
    }

    /// The first `?` gives the hint, and the second does the task.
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

    /// Gives false if the key is no part of an answer.
    fn answer_key(&mut self, key: Key) -> bool {
        let Some(course) = self.course.as_mut().filter(|course| course.has_open_question()) else { return false };
        let choices = course.stop().choices.len();
        let typed = &mut course.attempt.typed;
        match key {
            _ if key.digit().is_some_and(|number| (1..=choices).contains(&number)) => {
                self.judge_answer(&key.to_string())
            }
            Key::Enter | Key::SPACE if choices > 0 => {
                self.say(format!("press the number of your answer, from 1 to {choices}"))
            }
            _ if choices > 0 => return false,
            Key::Enter => {
                let typed = typed.clone();
                self.judge_answer(&typed);
            }
            Key::Backspace => drop(typed.pop()),
            Key::Ctrl('u') => typed.clear(),
            _ if typed.len() >= LONGEST_ANSWER => return false,
            Key::SPACE | Key::Char(',') => typed.push(' '),
            Key::Char(digit @ '0'..='9') => typed.push(digit),
            _ => return false,
        }
        true
    }

    pub fn lesson_key(&mut self, key: Key) -> Updated {
        let notice = self.session.notice.take();
        if self.answer_key(key) {
            return Ok(None);
        }
        let Some(course) = &self.course else { return Ok(None) };
        let place = course.place;
        let is_done = course.attempt.is_done;
        match key {
            Key::SPACE if is_done => self.go_to_next_stop(),
            Key::SPACE => self.say("do the task at ▸ first, or press ] to skip it"),
            Key::Enter if is_done && self.session.chosen.is_none() => self.say("there is no step left; Space goes on"),
            Key::Char(']') => self.go_to_next_stop(),
            Key::Char('[') => {
                self.go_to_stop(course.places().take_while(|other| *other != place).last().unwrap_or(place))
            }
            Key::Home | Key::Backspace => self.go_to_stop(place),
            Key::Char('?') if !is_done => self.help_with_task(),
            Key::Esc if notice.is_some() => {}
            Key::Esc if self.session.display.list.is_some() || self.session.display.explains => {
                return self.stepping_key(key);
            }
            Key::Esc | Key::Char('o') => self.mode = Mode::Contents(place.lesson),
            _ => return self.stepping_key(key),
        }
        Ok(None)
    }

    pub fn contents_key(&mut self, picked: usize, key: Key) -> Updated {
        let Some(course) = &self.course else { return Ok(None) };
        let last = course.lessons.len() - 1;
        match key {
            Key::Enter | Key::SPACE => self.go_to_stop(course.entrance(picked)),
            Key::Backspace => self.go_to_stop(Place { lesson: picked, stop: 0 }),
            Key::Char('o') => {
                self.leave_course();
                self.mode = Mode::Gallery(Gallery::default());
            }
            Key::Esc => {}
            Key::Char('q') | Key::Char('?') => return self.stepping_key(key),
            _ => {
                let numbered = key.digit().and_then(|number| number.checked_sub(1));
                let moved = numbered.unwrap_or(picked.saturating_add_signed(key.motion()));
                self.mode = Mode::Contents(moved.min(last));
            }
        }
        Ok(None)
    }
}
