//! Does the file I/O that the stepper asks for: opening, reloading, saving, exporting and recording.
//!
//! `Files` knows which files are in use, and so which must not be overwritten. A *source* is a file of terms. A
//! *theory* is a file that defines calculi or translations. The *recording* is the file to which the session's commands
//! are being written.

use super::progress;
use super::recorder::Recorder;
use crate::frontends::stepper::{
    AfterRecordingEdit, CourseProgress, Effect, Mode, Model, NotSaved, RecordingEdit, RecordingStatus, StepperError,
    built_in_lessons,
};
use crate::logic::library::{Library, imported};
use crate::logic::notation::ReadOptions;
use crate::presentation::export::Format;
use crate::presentation::session::{
    Command, Lesson, Session, SourceToOpen, StateId, Unsavable, WriteKind, WriteRequest, is_session,
};
use crate::support::disk::{check_writable, is_same_file, write_atomically};
use crate::support::source::{RawFileText, Source};
use crate::support::work::{self, locked};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

/// The prompt offers at most this many files of a folder.
const MAX_LISTED_FILES: usize = 2000;

#[derive(Clone)]
struct OpenedSource {
    path: PathBuf,
    options: ReadOptions,
    /// What the file held when it was last loaded or saved, with its own line ends and byte order mark.
    raw_text: Arc<RawFileText>,
    /// The entry of the session's undo history that was made when the file was last loaded.
    state_at_load: StateId,
}

#[derive(Clone, Default)]
pub struct Files {
    /// The files that have been opened, oldest first. All are kept, since undo may go back to a term of an older file.
    sources: Vec<OpenedSource>,
    /// The theory files that have been loaded.
    theories: Vec<PathBuf>,
    recorder: Option<Arc<Mutex<Recorder>>>,
    /// The file that `recorder` writes.
    recording: Option<PathBuf>,
    /// The file that keeps the student's progress. Without that file, progress lasts only until the program ends.
    pub progress_file: Option<PathBuf>,
    /// The student's progress, as it was when `progress_file` was last read or written.
    progress: CourseProgress,
}

/// Turns a name typed at the prompt into a path. No shell has seen the name, so this removes quotes and expands `~`.
fn path_of(typed: &str) -> PathBuf {
    let name =
        ['"', '\''].into_iter().find_map(|quote| typed.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(typed);
    match (name.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => name.into(),
    }
}

/// Lists a folder for the prompt to complete from, without its hidden files. Each name starts with `folder`, and the
/// name of a subfolder ends with `/`.
fn list_folder(folder: &str) -> Vec<String> {
    let entries =
        std::fs::read_dir(path_of(if folder.is_empty() { "." } else { folder })).into_iter().flatten().flatten();
    let name = |entry: std::fs::DirEntry| {
        let name = entry.file_name().into_string().ok().filter(|name| !name.starts_with('.'))?;
        Some(format!("{folder}{name}{}", if entry.path().is_dir() { "/" } else { "" }))
    };
    let mut names: Vec<String> = entries.take(MAX_LISTED_FILES).filter_map(name).collect();
    names.sort();
    names
}

/// Finds the first numbered name that no file has, such as `talk-2.cut` for `talk.cut`.
fn unused_name(file: &str) -> String {
    let path = path_of(file);
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let numbered = (2..1000).map(|number| path.with_file_name(format!("{stem}-{number}.cut")));
    numbered.into_iter().find(|path| path.symlink_metadata().is_err()).unwrap_or_default().display().to_string()
}

impl OpenedSource {
    fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// Whether the current term comes from this file as it was last loaded.
    fn is_origin_of_current_term(&self, session: &Session) -> bool {
        session.state().input.to_open.source.name == self.name()
            && session.history.comes_from(session.current, self.state_at_load)
    }
}

impl Files {
    /// Remembers that the session's current term has just been loaded from this file.
    pub fn track_source(&mut self, path: &Path, raw_text: RawFileText, session: &Session) {
        let options = session.state().input.to_open.options;
        self.sources.retain(|source| !is_same_file(&source.path, path));
        self.sources.push(OpenedSource {
            path: path.to_owned(),
            options,
            raw_text: Arc::new(raw_text),
            state_at_load: session.current,
        });
    }

    /// Finds the index in `sources` of the file that the current term comes from, by its name.
    fn current_source_index(&self, session: &Session) -> Option<usize> {
        self.sources.iter().rposition(|source| source.name() == session.state().input.to_open.source.name)
    }

    pub fn track_theories(&mut self, files: &[PathBuf]) {
        self.theories.retain(|known| !files.contains(known));
        self.theories.extend_from_slice(files);
    }

    /// Lists the files that are reloaded when they change.
    pub fn watched(&self, session: &Session) -> Vec<PathBuf> {
        let source = self.current_source_index(session).map(|source_index| &self.sources[source_index].path);
        source.into_iter().chain(&self.theories).cloned().collect()
    }

    /// Returns the theories that are loaded, together with those that `source` imports.
    fn library_for(&mut self, source: &Source, session: &Session) -> Result<&'static Library, StepperError> {
        let files = imported(source).map_err(StepperError::Load)?;
        self.track_theories(&files);
        session.state().library().with_files(&files).map_err(StepperError::Load)
    }

    /// Loads theory files, and opens the current term again with them. Returns false if the theories are unchanged.
    fn load_theories(&mut self, files: &[PathBuf], model: &mut Model) -> Result<bool, StepperError> {
        let library = model.session.state().library().with_files(files).map_err(StepperError::Load)?;
        self.track_theories(files);
        model.use_library(library)
    }

    /// Carries out an effect, which is a request for I/O from the stepper.
    pub fn perform(&mut self, effect: Effect, model: &mut Model) -> Result<(), StepperError> {
        match effect {
            Effect::Open(name) => self.open(&name, model)?,
            Effect::Learn => self.start_course(built_in_lessons(), None, model)?,
            Effect::Load(file) => {
                self.load_theories(&[path_of(&file)], model)?;
                model.say_what_is_loaded();
            }
            Effect::Write { request, may_replace } => self.write(request, may_replace, model)?,
            Effect::StopRecording => {
                let path = self.recording.take().ok_or(StepperError::NotRecording)?;
                self.recorder = None;
                match std::mem::take(&mut model.recording) {
                    // The last commands could not be written, so the user is told why.
                    RecordingStatus::WriteFailed(why) => model.show_notice(why),
                    RecordingStatus::On | RecordingStatus::Off => {
                        model.show_notice(format!("recorded `{}`", path.display()))
                    }
                }
            }
            Effect::EditRecording(edit) => self.write_edited_recording(edit, model)?,
            Effect::List(folder) => {
                if let Mode::Prompt(prompt) = &mut model.mode {
                    prompt.offer_files(list_folder(&folder), folder);
                }
            }
        }
        Ok(())
    }

    /// Starts a course with the saved progress. If the progress file cannot be read, the user is told, and the course
    /// starts all the same.
    pub fn start_course(
        &mut self,
        lessons: Arc<[Lesson]>,
        lesson: Option<usize>,
        model: &mut Model,
    ) -> Result<(), StepperError> {
        let saved_progress = self.progress_file.as_deref().map(progress::read).transpose();
        if let Ok(Some(saved_progress)) = &saved_progress {
            self.progress.clone_from(saved_progress);
        }
        model.start_course(lessons, self.progress.clone(), lesson)?;
        if let Err(error) = saved_progress {
            model.show_notice(error.to_string());
        }
        Ok(())
    }

    /// Writes the student's progress to the progress file, if it has changed.
    pub fn save_progress(&mut self, model: &mut Model) {
        let Some(course) = model.course.as_ref().filter(|course| course.progress != self.progress) else { return };
        self.progress.clone_from(&course.progress);
        if let Some(Err(error)) = self.progress_file.as_deref().map(|file| progress::add_to_file(&self.progress, file))
        {
            model.show_notice(error.to_string());
        }
    }

    /// Opens the file with this name, or else the built-in sample with this name.
    fn open(&mut self, name: &str, model: &mut Model) -> Result<(), StepperError> {
        let path = path_of(name);
        if !path.exists() && matches!(name, "tour" | "tour.cut") {
            // Earlier versions had a sample called `tour`. The course has replaced it, so that name starts the course.
            return self.perform(Effect::Learn, model);
        }
        if !path.exists() {
            return model.open_sample(name);
        }
        let raw_text = RawFileText::open(&path).map_err(StepperError::Read)?;
        let source = raw_text.source(&path.display().to_string());
        if is_session(&source) {
            return Err(StepperError::IsSession(name.to_owned()));
        }
        let library = self.library_for(&source, &model.session)?;
        model.open_source(source, library)?;
        // A pipe or a device cannot be watched or saved into, so it is not tracked.
        if path.is_file() {
            self.track_source(&path, raw_text, &model.session);
        }
        Ok(())
    }

    /// Reloads the theories and the current term's file, after one of them has changed on the disk.
    pub fn reload(&mut self, model: &mut Model) {
        let theories: Vec<PathBuf> = self.theories.iter().filter(|file| file.is_file()).cloned().collect();
        let reloaded = self.load_theories(&theories, model).and_then(|has_changed| {
            if has_changed {
                model.show_notice("reloaded the theory; `u` goes back to how it was");
            }
            self.reload_source(model)
        });
        if let Err(error) = reloaded {
            model.show_notice(format!("not reloaded: {error}"));
        }
    }

    /// Opens the current term's file again if its text has changed, and goes to the term that has the same number.
    fn reload_source(&mut self, model: &mut Model) -> Result<(), StepperError> {
        let Some(source_index) = self.current_source_index(&model.session) else { return Ok(()) };
        let mut source = self.sources[source_index].clone();
        let raw_text = RawFileText::open(&source.path).map_err(StepperError::Read)?;
        let text = raw_text.source(&source.name());
        if text != source.raw_text.source(&source.name()) {
            let library = self.library_for(&text, &model.session)?;
            // The calculus is looked up again by its id, since a reloaded theory may have redefined it.
            let calculus = source.options.calculus.and_then(|calculus| library.calculus(calculus.id).ok());
            let prelude = model.session.state().input.to_open.options.prelude;
            let to_open = SourceToOpen::new(text, ReadOptions { calculus, prelude, ..source.options }, library);
            let term_number = model.session.state().input.to_open.term;
            model.session.apply(Command::Source(SourceToOpen { term: term_number, ..to_open }))?;
            source.state_at_load = model.session.current;
            model.show_notice("reloaded the file; `u` goes back to the term before");
        }
        self.sources[source_index] = OpenedSource { raw_text: Arc::new(raw_text), ..source };
        Ok(())
    }

    /// Saves, exports or starts to record. All other checks come before the question whether to replace an existing
    /// file, so that the user is not asked about a write that would then be refused.
    fn write(&mut self, request: WriteRequest, may_replace: bool, model: &mut Model) -> Result<(), StepperError> {
        let path = path_of(&request.file);
        let source_index = self.sources.iter().position(|source| is_same_file(&source.path, &path));
        let is_theory = self.theories.iter().any(|theory| is_same_file(theory, &path));
        // A source may be overwritten only by a save, and a theory never.
        let would_destroy_source = source_index.is_some() && request.kind != WriteKind::Source;
        if is_theory || would_destroy_source {
            return Err(StepperError::IsOpenSource(request.file));
        }
        let is_current_recording = self.recording.as_ref().is_some_and(|recording| is_same_file(recording, &path));
        // The recording's file may be named again only to restart a recording whose writing has failed.
        let is_restart = request.kind == WriteKind::Recording && model.recording != RecordingStatus::On;
        if is_current_recording && !is_restart {
            return Err(StepperError::IsRecording(request.file));
        }
        check_writable(&path)?;
        let must_ask = !may_replace && path.symlink_metadata().is_ok();
        match request.kind {
            WriteKind::Source => {
                let raw_text = self.contents_to_save(&request.file, source_index, model)?;
                if !must_ask {
                    write_atomically(&path, &raw_text.bytes())?;
                    if let Some(source_index) = source_index {
                        self.sources[source_index].raw_text = Arc::new(raw_text);
                    }
                    model.show_notice(format!("saved `{}`", path.display()));
                }
            }
            WriteKind::Export(what) => {
                let format = Format::of(&path).map_err(StepperError::Format)?;
                if !must_ask {
                    let exported = model.exported(format, what)?;
                    write_atomically(&path, &exported.bytes)?;
                    model.say_what_is_exported(&path, &exported);
                }
            }
            WriteKind::Recording if must_ask => {}
            WriteKind::Recording => self.start_recording(&path, is_current_recording, model)?,
        }
        if must_ask {
            model.mode = Mode::Confirm(request);
        }
        Ok(())
    }

    /// Returns the contents that a save would write. `source_index` is the file's index in `sources`, if the file is
    /// open. In that case only the current term is replaced, and the rest of the file stays as it is.
    fn contents_to_save(
        &self,
        file: &str,
        source_index: Option<usize>,
        model: &Model,
    ) -> Result<RawFileText, StepperError> {
        let session = &model.session;
        let syntax = model.pen.syntax();
        let not_saved_error =
            |why: NotSaved| StepperError::NotSaved { file: file.to_owned(), why, instead: unused_name(file) };
        let on_disk = source_index.map(|index| (&self.sources[index], RawFileText::open(&self.sources[index].path)));
        match on_disk {
            // In this case the file is open, and is unchanged on the disk.
            Some((source, Ok(raw_text))) if raw_text.source("") == source.raw_text.source("") => {
                let edits = match source.is_origin_of_current_term(session) {
                    true => session.edits_to_save_into(&raw_text.source(&source.name()), source.options, syntax),
                    false => Err(Unsavable::NotOfTheFile),
                };
                Ok(raw_text.edited(&edits.map_err(|unsavable| not_saved_error(NotSaved::Term(unsavable)))?))
            }
            // In this case the file is open, but has changed or cannot be read.
            Some((_, read_result)) if !read_result.as_ref().is_err_and(|unreadable| unreadable.is_missing()) => {
                Err(not_saved_error(NotSaved::Changed))
            }
            // Otherwise the file is not open, or has been deleted. The new contents come from the current input, with
            // the line ends of that input's own file if they are known.
            _ => {
                let input = &session.state().input.to_open.source;
                let original =
                    self.current_source_index(session).map(|source_index| &*self.sources[source_index].raw_text);
                let original = original.filter(|raw_text| raw_text.source(&input.name) == *input).cloned();
                Ok(original
                    .unwrap_or_else(|| input.text.clone().into())
                    .edited(&session.edits_for_new_file(file, syntax)))
            }
        }
    }

    /// Starts to record to `path`, and replaces any file there. `is_current_recording` says that the present recorder
    /// holds the lock on that file, and so must first be closed.
    fn start_recording(
        &mut self,
        path: &Path,
        is_current_recording: bool,
        model: &mut Model,
    ) -> Result<(), StepperError> {
        // From here on, `Esc` cannot interrupt the work, since a file is about to change.
        work::become_unstoppable();
        if is_current_recording {
            self.recorder.iter().for_each(|recorder| locked(recorder).close());
        }
        let may_replace = true;
        let mut recorder = Recorder::create(path, may_replace)?;
        recorder.write_new_commands(&model.session.log)?;
        model.begin_recording(path)?;
        self.record(recorder, model);
        Ok(())
    }

    /// Writes an edited recording to its file. Nothing is written if the file has changed since it was read, or if the
    /// new text cannot be opened for replay.
    fn write_edited_recording(&mut self, edit: RecordingEdit, model: &mut Model) -> Result<(), StepperError> {
        let path = PathBuf::from(&edit.file.name);
        let text = edit.file.text.clone();
        let then = edit.then;
        let file_as_read = model.player.as_ref().and_then(|player| player.file.as_deref());
        if Some(&Source::open(&path).map_err(StepperError::Read)?) != file_as_read {
            return Err(StepperError::ChangedMeanwhile);
        }
        // The recorder is made only as a check, and is dropped: creating it fails if another stepper is recording to
        // the file.
        let may_replace = true;
        Recorder::create(&path, may_replace)?;
        let mut edited_model = model.clone();
        edited_model.apply_recording_edit(edit)?;
        write_atomically(&path, text.as_bytes())?;
        *model = edited_model;
        if then == AfterRecordingEdit::Record {
            self.record(Recorder::resume(&path, &model.session.log)?, model);
            model.show_notice("recording from here; the actions that followed are comments in the file");
        }
        Ok(())
    }

    pub fn record(&mut self, recorder: Recorder, model: &mut Model) {
        self.recording = Some(recorder.path().to_owned());
        self.recorder = Some(Arc::new(Mutex::new(recorder)));
        model.recording = RecordingStatus::On;
    }

    /// Writes the session's new commands to the recording. A failure is reported once, and the stepper goes on.
    pub fn update_recording(&self, model: &mut Model) {
        let Some(recorder) = self.recorder.as_ref().filter(|_| !model.has_nothing_open) else { return };
        let result = locked(recorder).write_new_commands(&model.session.log);
        let status =
            result.map_or_else(|error| RecordingStatus::WriteFailed(error.to_string()), |()| RecordingStatus::On);
        if let RecordingStatus::WriteFailed(why) = &status
            && status != model.recording
        {
            model.show_notice(format!("{why}; `:record FILE` writes it all elsewhere"));
        }
        model.recording = status;
    }
}
