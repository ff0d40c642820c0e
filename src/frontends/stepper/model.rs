//! The *model*, which is all the state that the stepper's screen depends on. It holds no file and no thread, and is
//! cheap to copy.
//!
//! Its main part is the *session*: the term with its history and settings. A *recording* is a file of a session's
//! commands, which a `Player` can replay.

use super::course::Course;
use super::editor::Editor;
use super::error::StepperError;
use super::event::Time;
use super::gallery::Gallery;
use super::player::Player;
use super::prompt::Prompt;
use super::quiz::Quiz;
use super::recording_editor::RecordingEditor;
use crate::logic::library::{EMPTY, Library};
use crate::logic::notation::ReadOptions;
use crate::presentation::document::{Palette, Pen};
use crate::presentation::samples::SAMPLES;
use crate::presentation::session::{Command, CommandError, Session, SourceToOpen, WriteRequest};
use crate::presentation::view::DrawnAreas;
use crate::support::source::Source;
use std::sync::Arc;

/// The part of the screen that is open, and so receives the keys.
#[derive(Clone)]
pub enum Mode {
    /// The ordinary panes are shown. This is also the mode during a lesson and during a replay.
    Stepping,
    /// The list of built-in samples is shown.
    Gallery(Gallery),
    /// The course's table of contents is shown. The number is the index of the selected lesson.
    Contents(usize),
    /// The help is shown. The number is its first visible row.
    Help(usize),
    /// A command is being typed after `:`.
    Prompt(Prompt),
    Editor(Editor),
    Quiz(Quiz),
    /// The user is editing the file of the current replay.
    RecordingEditor(RecordingEditor),
    /// The user is asked whether this save, export or recording may replace a file that exists.
    Confirm(WriteRequest),
}

/// Whether the session's commands are being written to a recording.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum RecordingStatus {
    #[default]
    Off,
    On,
    /// Writing has failed, so the recording's file lacks the last actions. The text is the reason.
    WriteFailed(String),
}

/// What the model needs to know about the last frame that the user has seen, for clicks and scrolling.
#[derive(Clone, Default)]
pub struct SeenFrame {
    /// Where the panes and the clickable parts were drawn.
    pub drawn: Arc<DrawnAreas>,
    /// The columns and rows of the frame.
    pub size: (u16, u16),
    /// Whether the model is unchanged since the frame was drawn.
    pub is_current: bool,
}

#[derive(Clone)]
pub struct Model {
    pub session: Session,
    /// Whether the user has yet to open anything. The session then holds a sample only because it must hold some term.
    pub has_nothing_open: bool,
    /// The choice of characters: Unicode or ASCII, and `→` or `⊃`.
    pub pen: Pen,
    pub palette: Palette,
    pub mode: Mode,
    pub recording: RecordingStatus,
    /// The replay that is under way, if there is one.
    pub player: Option<Player>,
    /// The course of lessons that the user is taking, if there is one.
    pub course: Option<Course>,
    /// The replay that the user has left in order to give commands of their own, and its session at that time. The key
    /// `R` returns to it.
    pub suspended_replay: Option<(Player, Session)>,
    /// When the next step is due. It is `None` unless steps are being played automatically.
    pub next_step_due: Option<Time>,
    /// The command lines so far, for the prompt to recall.
    pub command_history: Arc<Vec<String>>,
    /// The command line that is being carried out. If the command fails, the prompt opens again with this line.
    pub submitted: Option<String>,
    /// Text that is to be put on the clipboard.
    pub clipboard: Option<String>,
    pub has_quit: bool,
    /// The last frame that was shown.
    pub seen: SeenFrame,
    /// The time of the event that is being handled, or else of the last one.
    pub now: Time,
}

impl Model {
    pub fn new(session: Session, pen: Pen, palette: Palette) -> Model {
        Model {
            session,
            has_nothing_open: false,
            pen,
            palette,
            mode: Mode::Stepping,
            recording: RecordingStatus::Off,
            player: None,
            course: None,
            suspended_replay: None,
            next_step_due: None,
            command_history: Arc::default(),
            submitted: None,
            clipboard: None,
            has_quit: false,
            now: Time::ZERO,
            seen: SeenFrame { size: (80, 24), ..SeenFrame::default() },
        }
    }

    /// Makes the model of a stepper in which nothing has been opened yet.
    pub fn with_nothing_open(pen: Pen, palette: Palette) -> Model {
        let to_open = SourceToOpen::new(SAMPLES[0].source(), ReadOptions::default(), &EMPTY);
        Model::new(Session::open(to_open).expect("a test opens each sample"), pen, palette).in_gallery()
    }

    /// Makes the model start in the gallery. The first term that is opened replaces the session, but inherits the
    /// session's settings.
    pub fn in_gallery(self) -> Model {
        Model { has_nothing_open: true, mode: Mode::Gallery(Gallery::default()), ..self }
    }

    /// Makes the model start with a quiz on the steps of its term.
    pub fn in_quiz(self) -> Result<Model, StepperError> {
        Ok(Model { mode: Mode::Quiz(Quiz::start(&self.session)?), ..self })
    }

    /// Shows a short message to the user.
    pub fn show_notice(&mut self, notice: impl Into<String>) {
        self.session.notice = Some(notice.into());
    }

    /// Shows an error. If a line from the prompt caused it, the prompt opens again with that line.
    pub fn report(&mut self, error: &StepperError) {
        match self.submitted.take() {
            Some(line) => self.mode = Mode::Prompt(Prompt::with_error(&line, error.to_string())),
            None => self.show_notice(error.to_string()),
        }
    }

    /// Tells the user that the work they interrupted has been stopped. That work changed only a copy of the model, so
    /// there is nothing to roll back.
    pub fn note_interruption(&mut self) {
        self.next_step_due = None;
        self.player.iter_mut().for_each(Player::pause);
        if let Mode::Prompt(prompt) = &self.mode {
            self.add_to_command_history(prompt.line());
        }
        if matches!(self.mode, Mode::Prompt(_) | Mode::Confirm(_)) {
            self.mode = Mode::Stepping;
        }
        self.show_notice("stopped; nothing has changed");
    }

    /// Makes `line` the newest entry of the history, and removes any older copy of it.
    pub fn add_to_command_history(&mut self, line: String) {
        let command_history = Arc::make_mut(&mut self.command_history);
        command_history.retain(|earlier| *earlier != line);
        command_history.push(line);
    }

    /// Leaves any course, and opens a text with the default options, except that each `prove NAME : A = ?` counts as
    /// one of the text's terms. `library` holds the loaded calculi and translations.
    pub fn open_source(&mut self, source: Source, library: &'static Library) -> Result<(), CommandError> {
        self.leave_course();
        self.open(SourceToOpen::new(source, ReadOptions::default(), library).with_goals())
    }

    /// Opens a small term if none has been opened yet, so that a command has something to work on.
    pub fn open_term_if_none(&mut self) -> Result<(), CommandError> {
        // The source is named `-e`, like a term that is given on the command line.
        match self.has_nothing_open {
            true => self.open_source(Source::new("-e", "{{f [a]} [b]}"), self.session.state().library()),
            false => Ok(()),
        }
    }

    /// Opens a source text. If nothing was open, a new session replaces the placeholder session.
    pub fn open(&mut self, to_open: SourceToOpen) -> Result<(), CommandError> {
        if !self.has_nothing_open {
            return self.session.apply(Command::Source(to_open));
        }
        let mut session = Session::open(to_open.clone()).map_err(|error| to_open.command_error(&error))?;
        // The new session inherits the settings of the placeholder. The placeholder's log has the command that opened
        // its sample, which is skipped, and then only the user's settings.
        let settings = self.session.log.iter().skip(1);
        let errors: Vec<CommandError> = settings.filter_map(|setting| session.apply(setting.clone()).err()).collect();
        if let Some(first_error) = errors.first() {
            session.notice = Some(first_error.to_string());
        }
        self.session = session;
        self.has_nothing_open = false;
        Ok(())
    }

    /// Returns when the timer event `Event::Beat` must next be sent, for automatic steps or for a replay.
    pub fn next_timer_due(&self) -> Option<Time> {
        self.next_step_due.into_iter().chain(self.player.as_ref().and_then(Player::due)).min()
    }
}
