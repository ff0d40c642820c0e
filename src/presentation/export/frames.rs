//! Replays a session file to get the state or the screens that an export shows.
//!
//! A *moment* is one screen of the recording. Its *cue* has the commands that lead to it, and its *hold* is the time
//! for which it stays up.

use super::{Export, ExportError};
use crate::presentation::document::{Emphasis, ExportSubject, Line, TextKind};
use crate::presentation::session::{
    Arrival, Command, DerivationView, ImageView, Moment, Pane, Session, SessionFile, WaitPolicy, table,
};
use crate::presentation::view::{Canvas, Chrome, Screen};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use std::time::Duration;

/// A screen of an animation stays up for at most this long, however long the recorded pause was.
const LONGEST_HOLD: Duration = Duration::from_secs(5);
/// The last screen stays up at least this long before a loop starts again.
const LAST_HOLD: Duration = Duration::from_secs(3);
/// The maximum number of lines of text in a picture.
const TALLEST_PICTURE: usize = 5000;

/// One screen of an animation.
pub struct TimedScreen {
    pub screen: Buffer,
    /// How long the screen stays up.
    pub hold: Duration,
    /// The titles of the chapters that begin with this screen.
    pub chapters: Vec<String>,
}

impl Export {
    /// Calls `each` with every moment that lies within the requested steps. It is an error if there is no such moment.
    pub(super) fn each_moment(
        &self,
        session_file: &SessionFile,
        progress: &dyn Fn(),
        mut each: impl FnMut(Moment) -> Result<(), ExportError>,
    ) -> Result<(), ExportError> {
        let mut is_any_wanted = false;
        let mut last_step = 0;
        for moment in session_file.moments() {
            crate::support::work::unwind_if_stopped();
            progress();
            let moment = moment?;
            last_step = moment.session.state().step;
            if self.has_step(last_step) {
                is_any_wanted = true;
                each(moment)?;
            }
        }
        if is_any_wanted { Ok(()) } else { Err(self.past_last_step(last_step)) }
    }

    /// Returns the error for a session that ends before the requested steps.
    pub(super) fn past_last_step(&self, last: u64) -> ExportError {
        ExportError::PastLastStep { step: self.first_step.or(self.step).unwrap_or(0), last }
    }

    /// Replays the session up to the requested step. Some exports show the step itself and not its result: its
    /// simulation in the translated term, or its derivations before and after. For those exports, the session goes back
    /// to the term before the step, and that step's redex is chosen.
    pub(super) fn session(&self, session_file: &SessionFile, subject: ExportSubject) -> Result<Session, ExportError> {
        let mut session = session_file.play(usize::MAX)?;
        if let Some(step) = self.step {
            let last = session.state().step;
            let found = session.history.lineage(session.current).find(|&id| session.history[id].step == step);
            // If many steps were taken at once (a *leap*), the history keeps only their result.
            let error_if_missing =
                if step > last { ExportError::PastLastStep { step, last } } else { ExportError::StepInsideLeap };
            let caption = session.display.caption.clone();
            session.apply(Command::Goto(found.ok_or(error_if_missing)?))?;
            // The session's last caption describes its last step, so an earlier step gets no caption.
            session.apply(Command::Say(if step == last { caption } else { String::new() }))?;
        }
        if let Some(view) = &self.view {
            self.show_view(&mut session, subject, view)?;
        }
        let is_cut = subject == ExportSubject::Derivation && session.display.derivation == DerivationView::Cut;
        let is_square = subject == ExportSubject::Image && session.display.image == ImageView::Square;
        // The witness is the β-steps by which the translated term simulates a step, and the square shows the step
        // above those β-steps. If a witness is being played, its step is chosen already.
        let shows_step_itself = subject == ExportSubject::Witness || is_cut || is_square;
        if shows_step_itself && session.witness_playback.is_none() {
            match &session.state().arrival {
                Arrival::Step(_) => session.go_to_parent_state()?,
                // No step has been taken and none was requested, so the export shows the chosen redex's step.
                Arrival::Start(_) if session.chosen_redex.is_some() && self.step.is_none() => {}
                Arrival::Start(_) => return Err(ExportError::NoStepBefore),
                Arrival::Leap(_) => return Err(ExportError::StepInsideLeap),
            }
        }
        Ok(session)
    }

    /// Switches the pane that shows `subject` to the view with the name `view`.
    pub(super) fn show_view(
        &self,
        session: &mut Session,
        subject: ExportSubject,
        view: &str,
    ) -> Result<(), ExportError> {
        let focused = session.display.focused;
        let pane = match subject {
            ExportSubject::Derivation => Pane::Derivation,
            ExportSubject::Image | ExportSubject::Witness => Pane::Image,
            ExportSubject::Term | ExportSubject::Trace | ExportSubject::Chart => Pane::Term,
            ExportSubject::Screen => focused,
        };
        // The view `towers` belongs to the image pane, but it may also be asked for with a term.
        let pane = if subject != ExportSubject::Derivation && view == "towers" { Pane::Image } else { pane };
        if subject != ExportSubject::Screen && !pane.views().contains(&view) {
            return Err(ExportError::NoView { view: view.to_owned(), pane });
        }
        // A view is set for the focused pane, so the focus goes to that pane and then back.
        [Command::Focus(Some(pane)), Command::View(Some(view.to_owned())), Command::Focus(Some(focused))]
            .into_iter()
            .try_for_each(|command| session.apply(command))?;
        Ok(())
    }

    /// Writes the footer of an exported screen. It shows the last key that was pressed, where the stepper would list
    /// the available keys.
    fn last_key_line(&self, session: &Session, commands: &[Command]) -> Line {
        // A remark, such as a caption or a pause, comes from no key. A command without a key is shown as `:command`.
        let key = commands.iter().rfind(|command| !command.is_remark()).map(|command| match table::key_for(command) {
            Some(key) => {
                self.pen.text(format!(" {key} "), TextKind::Strong).emphasised(Emphasis::Cursor)
                    + self.pen.dim(format!(" {}  ", table::split(&command.summary()).0))
            }
            None => self.pen.verbatim(&format!(":{}  ", command.summary()), TextKind::Strong),
        });
        key.unwrap_or_default() + self.pen.text(session.notice.as_deref().unwrap_or_default(), TextKind::Rule)
    }

    /// Draws the stepper's screen. `commands` led to this screen, and the footer shows the last of them.
    pub(super) fn screen(&self, session: &Session, commands: &[Command], chrome: Chrome) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, self.size.0, self.size.1));
        let footer = self.last_key_line(session, commands).wrapped(usize::from(self.size.0).saturating_sub(2));
        let screen = Screen { scene: &session.scene(WaitPolicy::Waits), chrome: Chrome { footer, ..chrome } };
        screen.draw(&mut Canvas::new(&mut buffer, self.pen, self.palette));
        buffer
    }

    /// Converts a recorded pause to the time for which the screen stays up in the export.
    pub(super) fn scaled_hold(&self, hold: Duration) -> Duration {
        hold.min(LONGEST_HOLD).div_f64(self.speed)
    }

    /// Draws lines on a grid that is just large enough for them.
    pub(super) fn grid(&self, lines: Vec<Line>) -> Result<Buffer, ExportError> {
        if lines.len() > TALLEST_PICTURE {
            return Err(ExportError::TooManyLines(lines.len()));
        }
        let area = Rect::new(0, 0, Line::widest(&lines).clamp(1, 2000) as u16, lines.len() as u16);
        let mut buffer = Buffer::empty(area);
        Canvas::new(&mut buffer, self.pen, self.palette).lines(area, lines);
        Ok(buffer)
    }

    /// Calls `each` with every screen of the requested steps. Consecutive screens that are equal are merged into one.
    pub(super) fn frames(
        &self,
        session_file: &SessionFile,
        progress: &dyn Fn(),
        mut each: impl FnMut(TimedScreen) -> Result<(), ExportError>,
    ) -> Result<(), ExportError> {
        // A screen is held back until a different one comes, since its time on display may still grow.
        let mut pending_screen: Option<TimedScreen> = None;
        self.each_moment(session_file, progress, |Moment { cue, session }| {
            let screen = self.screen(&session, &session_file.commands[cue.commands], Chrome::default());
            let mut frame = match pending_screen.take() {
                // A screen that is up for no time is never seen, so the new screen replaces it.
                Some(last) if last.screen == screen || last.hold.is_zero() => TimedScreen { screen, ..last },
                last => {
                    if let Some(last) = last {
                        each(TimedScreen { hold: self.scaled_hold(last.hold), ..last })?;
                    }
                    TimedScreen { screen, hold: Duration::ZERO, chapters: Vec::new() }
                }
            };
            frame.hold += cue.hold;
            frame.chapters.extend(cue.chapter);
            pending_screen = Some(frame);
            Ok(())
        })?;
        pending_screen
            .map_or(Ok(()), |last| each(TimedScreen { hold: self.scaled_hold(last.hold.max(LAST_HOLD)), ..last }))
    }
}
