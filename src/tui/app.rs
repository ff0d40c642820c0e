//! The model together with its files. Each input makes the next of these from a copy of the last.

use super::failure::Failure;
use super::files::Files;
use super::model::{Model, Recording};
use crate::session::{Lesson, Recorder};
use crate::source::Stored;
use crossterm::event::Event;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

#[derive(Clone, Debug)]
pub enum Input {
    Terminal(Event),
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
}

impl App {
    pub fn new(model: Model) -> App {
        App { model, files: Files::default() }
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

    pub(super) fn handle(&mut self, input: Input) {
        if let Err(failure) = self.carry_out(input) {
            self.model.report(&failure);
        }
        self.model.watch_task();
        self.model.seen.is_current = false;
        self.files.keep_progress(&mut self.model);
        self.files.keep_recording(&mut self.model);
    }

    fn carry_out(&mut self, input: Input) -> Result<(), Failure> {
        match input {
            Input::Terminal(event) => {
                let effect = self.model.update(event)?;
                effect.map_or(Ok(()), |effect| self.files.perform(effect, &mut self.model))?;
            }
            Input::Beat(now) => self.model.beat(now),
            Input::FileChanged => self.files.reload(&mut self.model),
            Input::End => self.model.has_quit = true,
        }
        Ok(())
    }
}
