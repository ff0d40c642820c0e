//! The state of the stepper in a terminal: its model, together with the files that it has open.
//!
//! Each input is handled on a copy of this state. If the user interrupts the work, the copy is simply dropped.

use super::files::Files;
use super::recorder::Recorder;
use crate::frontends::stepper::{Event, Model, RecordingStatus, StepperError};
use crate::presentation::session::Lesson;
use crate::support::source::RawFileText;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

/// Something that the stepper in a terminal must react to.
#[derive(Clone, Debug)]
pub enum Input {
    Event(Event),
    /// A timer has fired. The next step of automatic reduction, or the next screen of a replay, may be due.
    Beat(Instant),
    /// An open file has changed on the disk.
    FileChanged,
    /// The program must end, because a signal has come or the terminal has gone.
    End,
}

#[derive(Clone)]
pub struct App {
    pub(super) model: Model,
    pub(super) files: Files,
    /// When the stepper started. The model measures each time as a duration since this instant.
    started: Instant,
}

impl App {
    pub fn new(model: Model) -> App {
        App { model, files: Files::default(), started: Instant::now() }
    }

    /// Tracks the file that the term was opened from. The file is reloaded when it changes, and no export replaces it.
    pub fn track_source(&mut self, path: &Path, raw_text: RawFileText) {
        self.files.track_source(path, raw_text, &self.model.session);
    }

    /// Tracks files that define calculi or translations, so that they are reloaded when they change.
    pub fn track_theories(&mut self, files: &[PathBuf]) {
        self.files.track_theories(files);
    }

    /// Sets the file in which a student's progress in a course is saved.
    pub fn keeping_progress_in(mut self, file: Option<PathBuf>) -> App {
        self.files.progress_file = file;
        self
    }

    /// Starts a course at the lesson with the index `lesson`, or at the table of contents if that is `None`.
    pub fn start_course(&mut self, lessons: Arc<[Lesson]>, lesson: Option<usize>) -> Result<(), StepperError> {
        self.files.start_course(lessons, lesson, &mut self.model)
    }

    /// Starts to record, and writes to the recording the commands that have been run so far.
    pub fn record(&mut self, recorder: Recorder) {
        self.files.record(recorder, &mut self.model);
        self.files.update_recording(&mut self.model);
    }

    /// If the last actions could not be written to the recording, returns the reason.
    pub fn recording_error(&self) -> Option<&str> {
        if let RecordingStatus::WriteFailed(why) = &self.model.recording { Some(why) } else { None }
    }

    /// Returns when `Input::Beat` must next be sent.
    pub(super) fn next_beat(&self) -> Option<Instant> {
        self.model.next_timer_due().map(|due| self.started + due)
    }

    /// Handles an input with the I/O that it asks for. Then it brings the progress file and the recording up to date.
    pub(super) fn handle(&mut self, input: Input) {
        let now = if let Input::Beat(now) = input { now } else { Instant::now() };
        let files = &mut self.files;
        // `change` sets the model's clock and runs the closure. It shows any error of the closure on the screen.
        self.model.change(now - self.started, |model| {
            // An effect is I/O that the model asks for, since the model does none itself.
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
        self.files.save_progress(&mut self.model);
        self.files.update_recording(&mut self.model);
    }
}
