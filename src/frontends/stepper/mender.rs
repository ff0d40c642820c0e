//! Mending the recording that is being played. Each change goes to its file at once, and `u` takes it back.

use super::editor::{Place, insert, rows_of, type_into};
use super::failure::Failure;
use super::model::{Effect, Mode, Model};
use super::update::Updated;
use crate::presentation::document::{Line, Pen, Tone};
use crate::presentation::session::Key;
use crate::presentation::session::{Command, Recording};
use crate::presentation::view::window;
use crate::support::source::{Diagnostic, Source};
use std::sync::Arc;
use tui_input::Input;

const ROWS: usize = 5;

/// What makes a caption or a chapter of a text.
type Remark = fn(String) -> Command;

/// A new text for the file that is being played.
#[derive(Clone, Debug, PartialEq)]
pub struct Mend {
    pub file: Source,
    /// The command to be on afterwards.
    pub picked: usize,
    pub then: Then,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Then {
    GoOn,
    /// It takes the last change back.
    Forget,
    Record,
}

#[derive(Clone)]
pub struct Mender {
    recording: Arc<Recording>,
    /// The place of the command that the cursor is on. The panes show the session after it.
    picked: usize,
    typing: Option<(Input, Remark)>,
    /// The file before each change, with where the cursor was.
    earlier: Vec<(Source, usize)>,
}

impl Mender {
    pub fn paste(&mut self, text: &str) {
        self.typing.iter_mut().for_each(|(input, _)| insert(input, &text.replace(['\n', '\r'], " ")));
    }

    pub fn lines(&self, model: &Model, pen: Pen, [columns, rows]: Place) -> (Vec<Line>, Option<Place>) {
        let script = &self.recording.script;
        let played = model.player.as_ref().map_or(0, |player| player.played());
        let first = script.prelude();
        let row = |place: usize| {
            let is_stuck = place == played && played <= self.picked;
            let tone = if is_stuck {
                Tone::Bad
            } else if place == self.picked {
                Tone::Strong
            } else {
                Tone::Plain
            };
            let pointer = pen.say(if place == self.picked { "▸" } else { " " }, Tone::Strong);
            let number = pen.dim(format!("{:>4}  ", self.recording.file.place(script.span(place + 1).start).0));
            pointer
                + number
                + pen.quote(&script.commands[place].summary(), tone)
                + pen.say(if is_stuck { "  ✗" } else { "" }, Tone::Bad)
        };
        let shown = window(
            script.commands.len() - first,
            self.picked.saturating_sub(first),
            ROWS.min(rows.saturating_sub(2)).max(1),
        );
        let mut lines: Vec<Line> = shown.map(|place| row(first + place)).collect();
        let Some((input, remark)) = &self.typing else {
            lines.extend(model.session.notice.iter().map(|notice| pen.quote(notice, Tone::Rule)));
            let keys = [
                ("j k", "move"),
                ("d", "drop"),
                ("c", "caption"),
                ("t", "chapter"),
                ("r", "record on"),
                ("u", "undo"),
                ("Esc", "back"),
            ];
            lines.push(pen.keys(&keys, columns));
            return (lines, None);
        };
        let label = pen.say(format!("{} ", remark(String::new())), Tone::Strong);
        let (mut typed, [column, row]) = rows_of(input, columns.saturating_sub(label.width()).max(1), 0..0);
        let place = [label.width() + column, lines.len()];
        lines.push(label + typed.swap_remove(row));
        (lines, Some(place))
    }

    fn start_typing(&mut self, remark: Remark) {
        let own = self.recording.remark_of(self.picked, &remark(String::new()));
        let text = match own.map(|place| &self.recording.script.commands[place]) {
            Some(Command::Say(text) | Command::Chapter(text)) => text.clone(),
            _ => String::new(),
        };
        self.typing = Some((Input::new(text), remark));
    }
}

impl Model {
    /// With the cursor on the command at a place, or else on the last that was played.
    pub fn start_mending(&mut self, picked: Option<usize>) -> Result<(), Failure> {
        let player = self.player.as_ref().ok_or(Failure::NoTalk)?;
        let file = player.file.as_deref().ok_or(Failure::NoFileToMend)?.clone();
        self.mend(file, picked.unwrap_or(player.played().saturating_sub(1)), Vec::new())
    }

    /// Plays a text of the file up to a command, with the cursor on that.
    fn mend(&mut self, file: Source, picked: usize, earlier: Vec<(Source, usize)>) -> Result<(), Failure> {
        let unplayable = |error: Diagnostic| Failure::Unplayable(error.message);
        let recording = Arc::new(Recording::read(file.clone()).map_err(unplayable)?);
        let script = &recording.script;
        self.session = script.play(script.played_at_first()).map_err(unplayable)?;
        self.player = self.player.as_ref().map(|player| player.with_script(script.clone()).of_file(file));
        let picked = picked.min(script.commands.len().saturating_sub(1)).max(script.prelude());
        self.seek(picked + 1);
        self.mode = Mode::Mender(Mender { recording, picked, typing: None, earlier });
        Ok(())
    }

    /// Once the file has been written.
    pub fn note_mend(&mut self, Mend { file, picked, then }: Mend) -> Result<(), Failure> {
        let Mode::Mender(Mender { mut earlier, picked: was, .. }) = self.mode.clone() else { return Ok(()) };
        let before = self.player.as_ref().and_then(|player| player.file.as_deref().cloned());
        if then == Then::Forget {
            earlier.pop();
        } else {
            earlier.extend(before.map(|before| (before, was)));
        }
        self.mend(file, picked, earlier)?;
        if then == Then::Record {
            (self.player, self.mode) = (None, Mode::Stepping);
        }
        Ok(())
    }

    pub fn mender_key(&mut self, mut mender: Mender, key: Key) -> Updated {
        let recording = Arc::clone(&mender.recording);
        let picked = mender.picked;
        let script = &recording.script;
        let played = self.player.as_ref().map_or(0, |player| player.played());
        let mut mend = None;
        match (mender.typing.take(), key) {
            (Some(_), Key::Esc) => {}
            (Some((input, remark)), Key::Enter) => {
                let (file, picked) =
                    recording.with_remark(picked.min(script.commands.len()), &remark(input.value().trim().to_owned()));
                mend = Some(Mend { file, picked, then: Then::GoOn });
            }
            (Some((mut input, remark)), _) => {
                type_into(&mut input, key);
                mender.typing = Some((input, remark));
            }
            (None, Key::Esc | Key::Char('M') | Key::Char('q')) => return Ok(None),
            (None, Key::Char('c')) => mender.start_typing(Command::Say),
            (None, Key::Char('t')) => mender.start_typing(Command::Chapter),
            (None, Key::Char('d')) => match recording.without(picked) {
                Some(file) => mend = Some(Mend { file, picked, then: Then::GoOn }),
                None => self.say("this cannot be dropped; `r` on the action before it records again from there"),
            },
            (None, Key::Char('r')) => {
                mend = Some(Mend { file: recording.cut_after(played), picked, then: Then::Record })
            }
            (None, Key::Char('u')) => match mender.earlier.last().cloned() {
                Some((file, picked)) => mend = Some(Mend { file, picked, then: Then::Forget }),
                None => self.say("there is no change to take back"),
            },
            (None, key) => {
                let moved = picked.saturating_add_signed(key.motion());
                mender.picked = moved.min(script.commands.len().saturating_sub(1)).max(script.prelude());
                self.seek(mender.picked + 1);
            }
        }
        self.mode = Mode::Mender(mender);
        Ok(mend.map(Effect::Mend))
    }
}
