//! How the model starts and applies a mend, and what the keys do while a recording is mended.

use super::Mender;
use crate::frontends::stepper::effect::{AfterMend, Effect, Mend, Updated};
use crate::frontends::stepper::failure::Failure;
use crate::frontends::stepper::model::{Mode, Model};
use crate::frontends::stepper::text_input::type_into;
use crate::presentation::session::{Command, Key, Recording};
use crate::support::source::{Diagnostic, Source};
use std::sync::Arc;

impl Model {
    /// Starts to mend the recording. The cursor is on the command `picked`, or else on the last command that was
    /// played.
    pub fn start_mending(&mut self, picked: Option<usize>) -> Result<(), Failure> {
        let player = self.player.as_ref().ok_or(Failure::NoTalk)?;
        let file = player.file.as_deref().ok_or(Failure::NoFileToMend)?.clone();
        self.mend(file, picked.unwrap_or(player.played().saturating_sub(1)), Vec::new())
    }

    /// Plays a version of the file up to the command `picked`, and puts the cursor on that command.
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

    /// Updates the model for a mend that is written to the file.
    pub fn note_mend(&mut self, Mend { file, picked, then }: Mend) -> Result<(), Failure> {
        let Mode::Mender(Mender { mut earlier, picked: was, .. }) = self.mode.clone() else { return Ok(()) };
        let before = self.player.as_ref().and_then(|player| player.file.as_deref().cloned());
        if then == AfterMend::Undo {
            earlier.pop();
        } else {
            earlier.extend(before.map(|before| (before, was)));
        }
        self.mend(file, picked, earlier)?;
        if then == AfterMend::Record {
            self.player = None;
            self.mode = Mode::Stepping;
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
                mend = Some(Mend { file, picked, then: AfterMend::KeepMending });
            }
            (Some((mut input, remark)), _) => {
                type_into(&mut input, key);
                mender.typing = Some((input, remark));
            }
            (None, Key::Esc | Key::Char('M') | Key::Char('q')) => return Ok(None),
            (None, Key::Char('c')) => mender.start_typing(Command::Say),
            (None, Key::Char('t')) => mender.start_typing(Command::Chapter),
            (None, Key::Char('d')) => match recording.without(picked) {
                Some(file) => mend = Some(Mend { file, picked, then: AfterMend::KeepMending }),
                None => self.say("this cannot be dropped; `r` on the action before it records again from there"),
            },
            (None, Key::Char('r')) => {
                mend = Some(Mend { file: recording.cut_after(played), picked, then: AfterMend::Record })
            }
            (None, Key::Char('u')) => match mender.earlier.last().cloned() {
                Some((file, picked)) => mend = Some(Mend { file, picked, then: AfterMend::Undo }),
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
