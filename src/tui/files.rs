//! Opening, reloading, saving and recording.

use super::app::App;
use crate::disk::{cannot_write, is_same_file, write_whole};
use crate::export::{Export, Format, What};
use crate::notation::{ReadOptions, Source};
use crate::samples::Sample;
use crate::session::{Command, Opening, Recorder, Refused, Session, is_session};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// An editor may write a file in several goes.
const SETTLING: Duration = Duration::from_millis(120);

/// The file that is reloaded when it changes.
pub struct Watched {
    path: PathBuf,
    options: ReadOptions,
    /// What it held when it was last read or written.
    text: String,
    pub due: Option<Instant>,
}

/// A file's name as typed at the prompt, where no shell has removed quotes or expanded `~`.
pub fn path_of(typed: &str) -> PathBuf {
    let name =
        ['"', '\''].into_iter().find_map(|quote| typed.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(typed);
    name.strip_prefix("~/").zip(std::env::home_dir()).map_or_else(|| name.into(), |(rest, home)| home.join(rest))
}

impl App {
    /// Reloads this file, which the session has just opened, whenever it changes.
    pub fn watch(&mut self, path: &Path) {
        let Opening { source, options, .. } = &self.session.state().input.opening;
        self.watched = path.is_file().then(|| Watched {
            path: path.to_owned(),
            options: *options,
            text: source.text.clone(),
            due: None,
        });
    }

    pub(super) fn watched(&self) -> Option<&Path> {
        self.watched.as_ref().map(|watched| watched.path.as_path())
    }

    pub(super) fn file_changed(&mut self) {
        self.watched.iter_mut().for_each(|watched| watched.due = Some(Instant::now() + SETTLING));
    }

    pub(super) fn reload_if_due(&mut self, now: Instant) {
        let Some(watched) = self.watched.as_mut().filter(|watched| watched.due.is_some_and(|due| due <= now)) else {
            return;
        };
        watched.due = None;
        let reloaded = Source::open(&watched.path).and_then(|source| {
            if source.text == watched.text {
                return Ok(None);
            }
            watched.text = source.text.clone();
            let term = self.session.state().input.opening.term;
            self.session.begin(Command::Source(Opening { source, options: watched.options, term }))?;
            Ok(Some("reloaded the file; `u` goes back to the term before".to_owned()))
        });
        self.session.notice =
            reloaded.unwrap_or_else(|why| Some(format!("not reloaded: {why}"))).or(self.session.notice.take());
    }

    pub(super) fn open_source(&mut self, source: Source) -> Result<(), Refused> {
        let opening = Opening { source, options: ReadOptions::default(), term: 1 };
        if std::mem::take(&mut self.is_placeholder) {
            let mut session = Session::open(opening.clone()).map_err(|error| error.brief(&opening.source))?;
            let refused: Vec<Refused> =
                self.session.log[1..].iter().filter_map(|setting| session.apply(setting.clone()).err()).collect();
            session.notice = refused.into_iter().next().or(session.notice.take());
            self.adopt(session);
        } else {
            self.session.begin(Command::Source(opening))?;
        }
        self.watched = None;
        Ok(())
    }

    pub(super) fn adopt(&mut self, mut session: Session) {
        session.is_patient = self.session.is_patient;
        self.session = session;
    }

    /// A file, or failing that a sample of this name.
    pub(super) fn open(&mut self, name: &str) -> Result<(), Refused> {
        let path = path_of(name);
        let source = match Sample::named(name).filter(|_| !path.exists()) {
            Some(sample) => sample.source(),
            None if !path.exists() => return Err(format!("there is no file or sample `{name}`")),
            None => Source::open(&path)?,
        };
        if is_session(&source) {
            return Err(format!(
                "`{name}` is a session; `cutstep {name}` carries it on, and `cutstep replay {name}` plays it"
            ));
        }
        self.open_source(source)?;
        self.watch(&path);
        Ok(())
    }

    pub(super) fn save(&mut self, path: &Path) -> Result<(), Refused> {
        let text = self.session.file_text(self.pen.script());
        write_whole(path, text.as_bytes()).map_err(|error| cannot_write(path, &error))?;
        self.session.notice = Some(format!("saved `{}`", path.display()));
        // Our own save is no change to reload.
        if let Some(watched) = self.watched.as_mut().filter(|watched| is_same_file(&watched.path, path)) {
            watched.text = text;
        }
        Ok(())
    }

    /// An animation shows the session so far, at the size of the window.
    pub(super) fn export(&mut self, path: &Path, what: Option<What>) -> Result<(), Refused> {
        self.session.stop();
        let size = (self.size.0.clamp(20, 500), self.size.1.clamp(5, 200));
        let export = Export {
            format: Format::of(path)?,
            what,
            view: None,
            size,
            step: None,
            fragment: false,
            pen: self.pen,
            palette: self.palette,
        };
        let script =
            crate::session::Script::new(self.session.history[0].input.opening.clone(), self.session.log[1..].to_vec());
        let exported = export.render(&script, &|| {})?;
        write_whole(path, &exported.bytes).map_err(|error| cannot_write(path, &error))?;
        self.session.notice = Some(format!(
            "exported `{}`{}",
            path.display(),
            exported.warning().map(|warning| format!("; {warning}")).unwrap_or_default()
        ));
        Ok(())
    }

    /// All that came before is written too, since `undo` may go back into it, but is not played.
    pub(super) fn record(&mut self, path: &Path, may_replace: bool) -> Result<(), Refused> {
        let mut recorder = Recorder::create(path, may_replace).map_err(|error| cannot_write(path, &error))?;
        recorder.keep_up(&self.session.log).map_err(|error| cannot_write(path, &error))?;
        self.session.begin(Command::Begin)?;
        self.session.notice = Some(format!("recording to `{}`; `:record` alone stops", path.display()));
        (self.recorder, self.recording_error) = (Some(recorder), None);
        Ok(())
    }

    pub(super) fn stop_recording(&mut self) -> Result<(), Refused> {
        let recorder = self.recorder.take().ok_or("nothing is being recorded; write `record FILE` to start")?;
        self.session.notice =
            Some(self.recording_error.take().unwrap_or_else(|| format!("recorded `{}`", recorder.path.display())));
        Ok(())
    }

    /// Brings the file up to date. A failure is said once, and the stepper goes on.
    pub fn keep_recording(&mut self) {
        let Some(recorder) = self.recorder.as_mut().filter(|_| !self.is_placeholder && self.player.is_none()) else {
            return;
        };
        let error = recorder.keep_up(&self.session.log).err().map(|error| cannot_write(&recorder.path, &error));
        if error.is_some() && error != self.recording_error {
            self.session.notice =
                error.as_ref().map(|error| format!("{error}; `:record FILE` writes it all elsewhere"));
        }
        self.recording_error = error;
    }
}
