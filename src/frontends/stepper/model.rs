//! All that the stepper's screen depends on. It holds no file and no thread, and a copy costs next to nothing.

use super::course::Course;
use super::editor::Editor;
use super::event::Time;
use super::failure::Failure;
use super::gallery::Gallery;
use super::mender::{Mend, Mender};
use super::player::Player;
use super::prompt::Prompt;
use super::quiz::Quiz;
use crate::logic::library::{EMPTY, Library};
use crate::logic::notation::ReadOptions;
use crate::presentation::document::{Palette, Pen};
use crate::presentation::samples::SAMPLES;
use crate::presentation::session::{Command, Opening, Refused, Session, Writing};
use crate::presentation::view::Drawn;
use crate::support::source::Source;
use std::sync::Arc;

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
    pub is_placeholder: bool,
    pub pen: Pen,
    pub palette: Palette,
    pub mode: Mode,
    pub recording: Recording,
    pub player: Option<Player>,
    pub course: Option<Course>,
    /// The recording that was taken over, and where it was left.
    pub talk: Option<(Player, Session)>,
    /// When the next step is due, while steps are played.
    pub playing: Option<Time>,
    /// The command lines so far, for the prompt to recall.
    pub recalled: Arc<Vec<String>>,
    /// The line of the prompt that is being carried out. If that fails, the prompt comes back with it.
    pub submitted: Option<String>,
    /// Text that is to be put on the clipboard.
    pub clipboard: Option<String>,
    pub has_quit: bool,
    pub seen: Seen,
    /// The time of the event that is being handled, or else of the last one.
    pub now: Time,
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
            now: Time::ZERO,
            seen: Seen { size: (80, 24), ..Seen::default() },
        }
    }

    /// The stepper before anything has been opened.
    pub fn at_the_start(pen: Pen, palette: Palette) -> Model {
        let opening = Opening::new(SAMPLES[0].source(), ReadOptions::default(), &EMPTY);
        Model::new(Session::open(opening).expect("a test opens each sample"), pen, palette).in_gallery()
    }

    /// Starts in the gallery. The first choice takes the session's place, and keeps its settings.
    pub fn in_gallery(self) -> Model {
        Model { is_placeholder: true, mode: Mode::Gallery(Gallery::default()), ..self }
    }

    pub fn in_quiz(self) -> Result<Model, Failure> {
        Ok(Model { mode: Mode::Quiz(Quiz::start(&self.session)?), ..self })
    }

    pub fn say(&mut self, notice: impl Into<String>) {
        self.session.notice = Some(notice.into());
    }

    pub fn report(&mut self, failure: &Failure) {
        match self.submitted.take() {
            Some(line) => self.mode = Mode::Prompt(Prompt::refused(&line, failure.to_string())),
            None => self.say(failure.to_string()),
        }
    }

    /// After work on this model's successor has been stopped.
    pub fn note_stop(&mut self) {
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

    pub fn remember(&mut self, line: String) {
        let recalled = Arc::make_mut(&mut self.recalled);
        recalled.retain(|earlier| *earlier != line);
        recalled.push(line);
    }

    pub fn open_source(&mut self, source: Source, library: &'static Library) -> Result<(), Refused> {
        self.leave_course();
        self.open(Opening::new(source, ReadOptions::default(), library).with_goals())
    }

    /// Opens a small term if none has been opened yet, so that a command has something to work on.
    pub fn require_term(&mut self) -> Result<(), Refused> {
        match self.is_placeholder {
            true => self.open_source(Source::new("-e", "{{f [a]} [b]}"), self.session.state().library()),
            false => Ok(()),
        }
    }

    pub fn open(&mut self, opening: Opening) -> Result<(), Refused> {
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
    pub fn next_beat(&self) -> Option<Time> {
        self.playing.into_iter().chain(self.player.as_ref().and_then(Player::due)).min()
    }
}
