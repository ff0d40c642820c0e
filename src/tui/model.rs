//! All that the stepper's screen depends on. It holds no file and no thread, and a copy costs next to nothing.

use super::course::Course;
use super::editor::Editor;
use super::failure::Failure;
use super::gallery::Gallery;
use super::mender::{Mend, Mender};
use super::player::Player;
use super::prompt::Prompt;
use super::quiz::Quiz;
use crate::document::{Palette, Pen};
use crate::library::Library;
use crate::notation::ReadOptions;
use crate::session::{Command, Opening, Refused, Session, Writing};
use crate::source::Source;
use crate::view::Drawn;
use std::sync::Arc;
use std::time::Instant;

#[derive(Clone)]
pub enum Mode {
    Stepping,
    Gallery(Gallery),
    /// The lessons of the course, with the one that is picked.
    Contents(usize),
    /// With its first row.
    Help(usize),
    Prompt(Prompt),
    Editor(Editor),
    Quiz(Quiz),
    Mender(Mender),
    /// It would replace a file.
    Confirm(Writing),
}

/// What an action needs of the world outside.
#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    /// A file, or failing that a sample of this name.
    Open(String),
    Load(String),
    /// The built-in course, with the progress that has been kept.
    Learn,
    Write {
        writing: Writing,
        may_replace: bool,
    },
    StopRecording,
    Mend(Mend),
    /// The prompt offers the files of this folder, as it was typed.
    List(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Recording {
    #[default]
    Off,
    On,
    /// The file lacks the last actions, for this reason.
    Behind(String),
}

/// The last frame that reached the terminal.
#[derive(Clone, Default)]
pub struct Seen {
    pub drawn: Arc<Drawn>,
    pub size: (u16, u16),
    /// Nothing has happened since it was drawn.
    pub is_current: bool,
}

#[derive(Clone)]
pub struct Model {
    pub session: Session,
    /// The session only stands in until one is chosen from the gallery.
    pub(super) is_placeholder: bool,
    pub(super) pen: Pen,
    pub(super) palette: Palette,
    pub(super) mode: Mode,
    pub(super) recording: Recording,
    pub player: Option<Player>,
    pub(super) course: Option<Course>,
    /// The recording that was taken over, and where it was left.
    pub(super) talk: Option<(Player, Session)>,
    /// When the next step is due, while steps are played.
    pub(super) playing: Option<Instant>,
    /// The command lines so far, for the prompt to recall.
    pub(super) recalled: Arc<Vec<String>>,
    /// The line of the prompt that is being carried out. If that fails, the prompt comes back with it.
    pub(super) submitted: Option<String>,
    /// Text for the terminal to put on the clipboard.
    pub(super) clipboard: Option<String>,
    pub(super) has_quit: bool,
    pub(super) seen: Seen,
}

impl Model {
    pub fn new(session: Session, pen: Pen, palette: Palette) -> Model {
        Model {
            session,
            is_placeholder: false,
            pen,
            palette,
            mode: Mode::Stepping,
            recording: Recording::Off,
            player: None,
            course: None,
            talk: None,
            playing: None,
            recalled: Arc::default(),
            submitted: None,
            clipboard: None,
            has_quit: false,
            seen: Seen { size: (80, 24), ..Seen::default() },
        }
    }

    /// Starts in the gallery. The first choice takes the session's place, and keeps its settings.
    pub fn in_gallery(self) -> Model {
        Model { is_placeholder: true, mode: Mode::Gallery(Gallery::default()), ..self }
    }

    pub fn in_quiz(self) -> Result<Model, Failure> {
        Ok(Model { mode: Mode::Quiz(Quiz::start(&self.session)?), ..self })
    }

    pub(super) fn say(&mut self, notice: impl Into<String>) {
        self.session.notice = Some(notice.into());
    }

    pub(super) fn report(&mut self, failure: &Failure) {
        match self.submitted.take() {
            Some(line) => self.mode = Mode::Prompt(Prompt::refused(&line, failure.to_string())),
            None => self.say(failure.to_string()),
        }
    }

    /// After work on this model's successor has been stopped.
    pub(super) fn note_stop(&mut self) {
        self.playing = None;
        self.player.iter_mut().for_each(Player::pause);
        if let Mode::Prompt(prompt) = &self.mode {
            self.remember(prompt.line());
        }
        if matches!(self.mode, Mode::Prompt(_) | Mode::Confirm(_)) {
            self.mode = Mode::Stepping;
        }
        self.say("stopped; nothing has changed");
    }

    pub(super) fn remember(&mut self, line: String) {
        let recalled = Arc::make_mut(&mut self.recalled);
        recalled.retain(|earlier| *earlier != line);
        recalled.push(line);
    }

    pub(super) fn open_source(&mut self, source: Source, library: &'static Library) -> Result<(), Refused> {
        self.leave_course();
        self.open(Opening::new(source, ReadOptions::default(), library).with_goals())
    }

    pub(super) fn open(&mut self, opening: Opening) -> Result<(), Refused> {
        if !self.is_placeholder {
            return self.session.apply(Command::Source(opening));
        }
        let mut session = Session::open(opening.clone()).map_err(|error| opening.refusal(&error))?;
        let settings = self.session.log.iter().skip(1);
        let refused: Vec<Refused> = settings.filter_map(|setting| session.apply(setting.clone()).err()).collect();
        session.notice = refused.first().map(Refused::to_string).or(session.notice.take());
        self.session = session;
        self.is_placeholder = false;
        Ok(())
    }

    /// When something is next due without an event.
    pub(super) fn next_beat(&self) -> Option<Instant> {
        self.playing.into_iter().chain(self.player.as_ref().and_then(Player::due)).min()
    }
}
