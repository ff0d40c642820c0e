//! Does in a browser the file I/O that the stepper asks for.
//!
//! A browser has no disk. The files that the user has chosen or dropped are kept in memory by the module `given`, and a
//! file that is written becomes a download.

use super::messages::File;
use crate::frontends::stepper::{
    AfterRecordingEdit, Bookmark, CourseProgress, Effect, Mode, Model, RecordingStatus, StepperError, built_in_lessons,
};
use crate::logic::library::imported;
use crate::presentation::export::Format;
use crate::presentation::session::{SessionFile, WriteKind, WriteRequest, is_session};
use crate::support::source::{RawFileText, Source, given};
use std::path::{Path, PathBuf};

/// What a browser tab keeps in place of files on a disk.
#[derive(Default)]
pub struct Files {
    pub progress: CourseProgress,
    /// The name under which the recording is downloaded once it stops.
    pub recording: Option<String>,
    /// The file that the page is to download with the next reply.
    pub download: Option<File>,
}

fn read(name: &str) -> Result<Source, StepperError> {
    Source::open(Path::new(name)).map_err(StepperError::Read)
}

impl Files {
    /// Carries out an effect, which is a request for I/O from the stepper.
    pub fn perform(&mut self, effect: Effect, model: &mut Model) -> Result<(), StepperError> {
        match effect {
            Effect::Open(name) if given::names().contains(&name) => self.open(&name, model)?,
            Effect::Open(name) => model.open_sample(&name)?,
            Effect::Load(name) => load_theories(&[name.into()], model)?,
            Effect::Learn => model.start_course(built_in_lessons(), self.progress.clone(), None)?,
            Effect::Write { request, .. } => self.write(request, model)?,
            Effect::StopRecording => {
                let name = self.recording.take().ok_or(StepperError::NotRecording)?;
                model.recording = RecordingStatus::Off;
                model.show_notice(format!("recorded `{name}`"));
                self.download = Some(File { name, bytes: SessionFile::of(&model.session).text().into_bytes() });
            }
            // The user has edited the recording that is being replayed. The new file is downloaded now, unless the user
            // goes on to record into it. In that case it is downloaded when the recording stops.
            Effect::EditRecording(edit) => {
                let file = File { name: edit.file.name.clone(), bytes: edit.file.text.clone().into_bytes() };
                let goes_on_recording = edit.then == AfterRecordingEdit::Record;
                model.apply_recording_edit(edit)?;
                if goes_on_recording {
                    self.recording = Some(file.name);
                    model.recording = RecordingStatus::On;
                } else {
                    self.download = Some(file);
                }
            }
            // The prompt asks for the names of files that it can offer to the user.
            Effect::List(folder) => {
                if let Mode::Prompt(prompt) = &mut model.mode {
                    prompt.offer_files(given::names(), folder);
                }
            }
        }
        Ok(())
    }

    /// Opens the files that the user has chosen or dropped. Each `.theory` file, which defines calculi or translations,
    /// is loaded. Among the other files, the first that is not imported by any of them is opened.
    pub fn open_all(&mut self, files: &[File], model: &mut Model) -> Result<(), StepperError> {
        files.iter().for_each(|file| given::add(&file.name, &file.bytes));
        let sources: Vec<Source> = files.iter().map(|file| read(&file.name)).collect::<Result<_, _>>()?;
        let (theories, others): (Vec<&Source>, Vec<&Source>) =
            sources.iter().partition(|source| source.has_extension("theory"));
        if !theories.is_empty() {
            load_theories(&Vec::from_iter(theories.iter().map(|theory| PathBuf::from(&theory.name))), model)?;
        }
        let imports: Vec<PathBuf> = others.iter().flat_map(|source| imported(source).unwrap_or_default()).collect();
        let is_imported = |source: &Source| imports.iter().any(|path| path.ends_with(&source.name));
        // If the files import each other in a cycle, all may be imported. The first file is then opened.
        let main_file = others.iter().find(|source| !is_imported(source)).or(others.first());
        let Some(main_file) = main_file else { return Ok(()) };
        self.open(&main_file.name, model)
    }

    /// Opens one of the files that the user has given, with the theory files that it imports.
    fn open(&mut self, name: &str, model: &mut Model) -> Result<(), StepperError> {
        let source = read(name)?;
        if is_session(&source) {
            return self.open_session(&source, model);
        }
        let imports = imported(&source).map_err(StepperError::Load)?;
        let library = model.session.state().library().with_files(&imports).map_err(StepperError::Load)?;
        model.open_source(source, library)?;
        model.mode = Mode::Stepping;
        model.player = None;
        Ok(())
    }

    /// Opens a recorded session. A session that sets tasks starts as a course, and any other as a paused replay.
    fn open_session(&mut self, file: &Source, model: &mut Model) -> Result<(), StepperError> {
        if self.recording.is_some() {
            return Err(StepperError::ResumeWhileRecording);
        }
        // A bookmark describes a place in a lesson or in a replay (a "talk"), and opening it builds a new model.
        let is_lesson = SessionFile::read(file).is_ok_and(|session_file| session_file.is_lesson());
        let is_presenting = false;
        let bookmark = if is_lesson { Bookmark::of_lesson(file) } else { Bookmark::of_talk(file, is_presenting) };
        let mut opened = bookmark.open(&self.progress)?;
        if let Some(player) = &mut opened.player {
            player.pause();
        }
        *model = Model { pen: model.pen, palette: model.palette, now: model.now, ..opened };
        Ok(())
    }

    /// Saves or exports as a download, or starts a recording. The folders in the file's name are ignored.
    fn write(
        &mut self,
        WriteRequest { file, kind: content }: WriteRequest,
        model: &mut Model,
    ) -> Result<(), StepperError> {
        let path = Path::new(file.trim_matches(['"', '\'']));
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let bytes = match content {
            WriteKind::Source => {
                let text = RawFileText::from(model.session.state().input.to_open.source.text.clone());
                model.show_notice(format!("saved `{name}`"));
                text.edited(&model.session.edits_for_new_file(&name, model.pen.syntax())).bytes()
            }
            WriteKind::Export(what) => {
                let format = Format::of(path).map_err(StepperError::Format)?;
                let exported = model.exported(format, what)?;
                model.say_what_is_exported(path, &exported);
                exported.bytes
            }
            WriteKind::Recording => {
                model.begin_recording(path)?;
                model.recording = RecordingStatus::On;
                self.recording = Some(name);
                return Ok(());
            }
        };
        self.download = Some(File { name, bytes });
        Ok(())
    }
}

/// Loads theory files, and opens the current term again with the calculi and translations that they define.
fn load_theories(theories: &[PathBuf], model: &mut Model) -> Result<(), StepperError> {
    let library = model.session.state().library().with_files(theories).map_err(StepperError::Load)?;
    model.open_term_if_none()?;
    model.use_library(library)?;
    model.mode = Mode::Stepping;
    model.say_what_is_loaded();
    Ok(())
}
