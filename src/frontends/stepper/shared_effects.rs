//! The parts of opening, loading, exporting and recording that are the same in a terminal and in a browser.

use super::error::StepperError;
use super::model::Model;
use crate::logic::library::Library;
use crate::presentation::document::ExportSubject;
use crate::presentation::export::{Export, Exported, Format};
use crate::presentation::samples::Sample;
use crate::presentation::session::{Command, SessionFile};
use crate::support::work::{self, Progress};
use std::cell::Cell;
use std::path::Path;

impl Model {
    /// Opens the built-in sample with this name.
    pub fn open_sample(&mut self, name: &str) -> Result<(), StepperError> {
        let sample = Sample::named(name).ok_or_else(|| StepperError::NoFileOrSample(name.to_owned()))?;
        Ok(self.open_source(sample.source(), self.session.state().library())?)
    }

    /// Opens the current term again with another library, and keeps the same redex chosen if it is still a redex.
    /// Returns false if the library is the one already in use.
    pub fn use_library(&mut self, library: &'static Library) -> Result<bool, StepperError> {
        let session = &mut self.session;
        if library == session.state().library() {
            return Ok(false);
        }
        let old_choice = session.chosen_redex.as_ref().map(|redex| session.redex_name_of(redex));
        session.apply(Command::Source(session.source_to_reopen(library)?))?;
        if let Some(old_choice) = old_choice
            && let Some(redex) = session.rules().find(session.term(), &old_choice)
            && Some(redex) != session.chosen_redex
        {
            session.apply(Command::Choose(old_choice))?;
        }
        Ok(true)
    }

    /// Shows a notice that lists the calculi and translations that have been loaded from theory files.
    pub fn say_what_is_loaded(&mut self) {
        let library = self.session.state().library();
        let calculi = library.calculi.iter().map(|calculus| calculus.id);
        let ids: Vec<&str> = calculi.chain(library.translations.iter().map(|translation| translation.id)).collect();
        self.show_notice(format!("loaded; `:calculus` and `:translation` now take {}", ids.join(", ")));
    }

    /// Exports the session so far, at the size of the window. If `what` is `None`, the format decides what is exported.
    pub fn exported(&self, format: Format, what: Option<ExportSubject>) -> Result<Exported, StepperError> {
        let (columns, rows) = self.seen.size;
        let size = (columns.clamp(20, 500), rows.clamp(5, 200));
        let export = Export { subject: what, size, ..Export::with_defaults(format, self.pen, self.palette) };
        let session_file = SessionFile::of(&self.session);
        // An animation has one screen for each cue, which is a group of commands that a presenter plays with one key
        // press. A total of 0 means that the progress is not counted.
        let total = if format.is_animation() { session_file.cues().len() } else { 0 };
        let done = Cell::new(0);
        let report_progress = || {
            work::report(Progress::Exporting { done: done.replace(done.get() + 1), total });
        };
        report_progress();
        export.render(&session_file, &report_progress).map_err(StepperError::Export)
    }

    pub fn say_what_is_exported(&mut self, file: &Path, exported: &Exported) {
        let warning = exported.warning().map(|warning| format!("; {warning}")).unwrap_or_default();
        self.show_notice(format!("exported `{}`{warning}", file.display()));
    }

    /// Marks the place in the session's log where a replay will start. The earlier commands are written to the file
    /// too, since a later `undo` may go back into them, but a replay does not show them.
    pub fn begin_recording(&mut self, file: &Path) -> Result<(), StepperError> {
        self.session.apply(Command::Begin)?;
        self.show_notice(format!("recording to `{}`; `:record` alone stops", file.display()));
        Ok(())
    }
}
