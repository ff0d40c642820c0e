//! The session, and the screens, that an export is made from.

use super::{Export, Unexportable, What};
use crate::document::Line;
use crate::session::{Command, Pane, Patience, Script, Session, Via};
use crate::view::{Canvas, Chrome, Screen};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use std::time::Duration;

/// A longer pause is cut to this.
const LONGEST_HOLD: Duration = Duration::from_secs(5);
/// The last screen stays up at least this long before a loop starts again.
const LAST_HOLD: Duration = Duration::from_secs(3);
const TALLEST_PICTURE: usize = 5000;

impl Export {
    /// The session at the step that was asked for. For what is about a step, that step is the chosen one.
    pub(super) fn session(&self, script: &Script, what: What) -> Result<Session, Unexportable> {
        let mut session = script.play(usize::MAX).map_err(|error| Unexportable::Unplayable(error.message))?;
        if let Some(step) = self.step {
            let last = session.state().step;
            let found = session.history.lineage(session.current).find(|&id| session.history[id].step == step);
            let why =
                if step > last { Unexportable::PastLastStep { step, last } } else { Unexportable::StepInsideLeap };
            let caption = session.display.caption.clone();
            session.apply(Command::Goto(found.ok_or(why)?))?;
            // The last caption speaks of the last step.
            session.apply(Command::Say(if step == last { caption } else { String::new() }))?;
        }
        if let Some(view) = &self.view {
            let focused = session.display.focused;
            let pane = match what {
                What::Derivation => Pane::Derivation,
                What::Image | What::Witness => Pane::Image,
                What::Term | What::Trace => Pane::Term,
                What::Screen => focused,
            };
            // The term with its towers is as much a view of the term as of the image.
            let pane = if what != What::Derivation && view == "towers" { Pane::Image } else { pane };
            if what != What::Screen && !pane.views().contains(&view.as_str()) {
                return Err(Unexportable::NoView { view: view.clone(), pane });
            }
            [Command::Focus(Some(pane)), Command::View(Some(view.clone())), Command::Focus(Some(focused))]
                .into_iter()
                .try_for_each(|command| session.apply(command))?;
        }
        let is_cut = what == What::Derivation && session.display.derivation == crate::session::DerivationView::Cut;
        if (what == What::Witness || is_cut) && session.inside.is_none() {
            match &session.state().via {
                Via::Step(_) => session.retreat()?,
                Via::Start(_) if session.chosen.is_some() && self.step.is_none() => {}
                Via::Start(_) => {
                    return Err(Unexportable::NoStepBefore);
                }
                Via::Leap(_) => {
                    return Err(Unexportable::StepInsideLeap);
                }
            }
        }
        Ok(session)
    }

    pub(super) fn screen(&self, session: &Session) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, self.size.0, self.size.1));
        Screen { scene: &session.scene(Patience::Waits), chrome: Chrome::default() }.draw(&mut Canvas::new(
            &mut buffer,
            self.pen,
            self.palette,
        ));
        buffer
    }

    /// Lines on a grid of just their size.
    pub(super) fn grid(&self, lines: Vec<Line>) -> Result<Buffer, Unexportable> {
        if lines.len() > TALLEST_PICTURE {
            return Err(Unexportable::TooManyLines(lines.len()));
        }
        let area =
            Rect::new(0, 0, lines.iter().map(Line::width).max().unwrap_or(0).clamp(1, 2000) as u16, lines.len() as u16);
        let mut buffer = Buffer::empty(area);
        Canvas::new(&mut buffer, self.pen, self.palette).lines(area, lines);
        Ok(buffer)
    }

    /// Gives `each` every screen of the session that differs from the one before, and how long it stays up.
    pub(super) fn frames(
        &self,
        script: &Script,
        progress: &dyn Fn(),
        mut each: impl FnMut(&Buffer, Duration) -> Result<(), Unexportable>,
    ) -> Result<(), Unexportable> {
        let first = script.prelude();
        let mut session = script.play(first).map_err(|error| Unexportable::Unplayable(error.message))?;
        let (mut shown, mut hold) = (self.screen(&session), script.hold(first));
        for (count, command) in (first + 1..).zip(&script.commands[first..]) {
            crate::work::check();
            session.replay(command)?;
            let screen = self.screen(&session);
            if screen != shown {
                if !hold.is_zero() {
                    each(&shown, hold.min(LONGEST_HOLD))?;
                }
                (shown, hold) = (screen, Duration::ZERO);
            }
            hold += script.hold(count);
            progress();
        }
        each(&shown, hold.clamp(LAST_HOLD, LONGEST_HOLD))
    }
}
