//! The model together with its files. Each input makes the next of these from a copy of the last.

use super::files::Files;
use super::recorder::Recorder;
use crate::frontends::stepper::{Event, Failure, Model, Recording};
use crate::presentation::session::Lesson;
use crate::support::source::Stored;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

#[derive(Clone, Debug)]
pub enum Input {
    Event(Event),
    /// A step or an action of a recording may be due.
    Beat(Instant),
    FileChanged,
    /// A signal to end, or the terminal has gone.
    End,
}

#[derive(Clone)]
pub struct App {
    pub(super) model: Model,
    pub(super) files: Files,
    /// The model's time counts from here.
    started: Instant,
}

impl App {
    pub fn new(model: Model) -> App {
        App { model, files: Files::default(), started: Instant::now() }
    }

    /// The session was opened from this file. It is reloaded when it changes, and no export replaces it.
    pub fn note_source(&mut self, path: &Path, stored: Stored) {
        self.files.note_source(path, stored, &self.model.session);
    }

    /// These theory files are reloaded when they change.
    pub fn note_theories(&mut self, files: &[PathBuf]) {
        self.files.note_theories(files);
    }

    pub fn keeping_progress_in(mut self, file: Option<PathBuf>) -> App {
        self.files.progress_file = file;
        self
    }

    /// Shows the contents of a course, or goes straight into the lesson with so many before it.
    pub fn start_course(&mut self, lessons: Arc<[Lesson]>, lesson: Option<usize>) -> Result<(), Failure> {
        self.files.start_course(lessons, lesson, &mut self.model)
    }

    pub fn record(&mut self, recorder: Recorder) {
        self.files.record(recorder, &mut self.model);
        self.files.keep_recording(&mut self.model);
    }

    /// Why the recording lacks the last actions, if it does.
    pub fn recording_error(&self) -> Option<&str> {
        if let Recording::Behind(why) = &self.model.recording { Some(why) } else { None }
    }

    /// When something is next due without an event.
    pub(super) fn next_beat(&self) -> Option<Instant> {
        self.model.next_beat().map(|due| self.started + due)
    }

    pub(super) fn handle(&mut self, input: Input) {
        let now = if let Input::Beat(now) = input { now } else { Instant::now() };
        let files = &mut self.files;
        self.model.change(now - self.started, |model| {
            let effect = match input {
                Input::Event(event) => model.update(event)?,
                Input::Beat(_) => model.update(Event::Beat)?,
                Input::FileChanged => {
                    files.reload(model);
                    None
                }
                Input::End => {
                    model.has_quit = true;
                    None
                }
            };
            effect.map_or(Ok(()), |effect| files.perform(effect, model))
        });
        self.files.keep_progress(&mut self.model);
        self.files.keep_recording(&mut self.model);
    }
}
