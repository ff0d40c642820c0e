//! The model, which is all that the stepper's screen depends on. It holds no file and no thread, and is cheap to copy.

use super::course::Course;
use super::editor::Editor;
use super::event::Time;
use super::failure::Failure;
use super::gallery::Gallery;
use super::mender::Mender;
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
    /// The contents of the course are shown. The number is the lesson that is picked.
    Contents(usize),
    /// The help is shown. The number is its first visible row.
    Help(usize),
    Prompt(Prompt),
    Editor(Editor),
    Quiz(Quiz),
    Mender(Mender),
    /// The user is asked whether this writing may replace a file that exists.
    Confirm(Writing),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum RecordingStatus {
    #[default]
    Off,
    On,
    /// The recording's file lacks the last actions. The text is the reason.
    Behind(String),
}

/// What the model needs to know about the last frame that the user has seen, for clicks and scrolling.
#[derive(Clone, Default)]
pub struct SeenFrame {
    pub drawn: Arc<Drawn>,
    pub size: (u16, u16),
    /// Whether the model is unchanged since the frame was drawn.
    pub is_current: bool,
}

#[derive(Clone)]
pub struct Model {
    pub session: Session,
    /// Whether the session is only a placeholder until something is chosen from the gallery.
    pub is_placeholder: bool,
    pub pen: Pen,
    pub palette: Palette,
    pub mode: Mode,
    pub recording: RecordingStatus,
    pub player: Option<Player>,
    pub course: Option<Course>,
    /// The recording that the user has taken over from, and its session at that moment.
    pub talk: Option<(Player, Session)>,
    /// When the next step is due. It is `None` unless steps are being played automatically.
    pub next_step_due: Option<Time>,
    /// The command lines so far, for the prompt to recall.
    pub command_history: Arc<Vec<String>>,
    /// The line of the prompt that is being carried out. If that fails, the prompt comes back with it.
    pub submitted: Option<String>,
    /// Text that is to be put on the clipboard.
    pub clipboard: Option<String>,
    pub has_quit: bool,
    pub seen: SeenFrame,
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
            recording: RecordingStatus::Off,
            player: None,
            course: None,
            talk: None,
            next_step_due: None,
            command_history: Arc::default(),
            submitted: None,
            clipboard: None,
            has_quit: false,
            now: Time::ZERO,
            seen: SeenFrame { size: (80, 24), ..SeenFrame::default() },
        }
    }

    /// The stepper before anything has been opened.
    pub fn at_the_start(pen: Pen, palette: Palette) -> Model {
        let opening = Opening::new(SAMPLES[0].source(), ReadOptions::default(), &EMPTY);
        Model::new(Session::open(opening).expect("a test opens each sample"), pen, palette).in_gallery()
    }

    /// Makes the model start in the gallery. The first term that is opened replaces the session, and keeps its
    /// settings.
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

    /// Tells the user that an update was stopped. The update worked on a copy, so this model is unchanged by it.
    pub fn note_stop(&mut self) {
        self.next_step_due = None;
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
        let command_history = Arc::make_mut(&mut self.command_history);
        command_history.retain(|earlier| *earlier != line);
        command_history.push(line);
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

    /// The time at which a step or a moment of a recording is next due, so that `Event::Beat` must be sent.
    pub fn next_beat(&self) -> Option<Time> {
        self.next_step_due.into_iter().chain(self.player.as_ref().and_then(Player::due)).min()
    }
}
