//! Moving through a recording that is being replayed, and what the keys do during a replay.
//!
//! A *moment* is one screen of the replay, and its `Cue` says which commands lead to it. A place in the recording is
//! given as the number of commands that have been played.

use super::{Player, SPEEDS};
use crate::frontends::stepper::effect::UpdateResult;
use crate::frontends::stepper::error::StepperError;
use crate::frontends::stepper::event::Time;
use crate::frontends::stepper::model::{Model, RecordingStatus};
use crate::presentation::session::{Key, table};
use std::sync::Arc;

impl Model {
    /// Goes forward or back until `target_count` commands have been played. It stops early at a command that cannot be
    /// played.
    pub fn seek(&mut self, target_count: usize) {
        let Some(player) = &mut self.player else { return };
        while let Some(earlier) = player.earlier_sessions.last().filter(|_| player.played_count > target_count) {
            self.session = earlier.clone();
            player.earlier_sessions.drop_last_mut();
            player.played_count -= 1;
        }
        while let Some(command) =
            player.session_file.commands.get(player.played_count).filter(|_| player.played_count < target_count)
        {
            let before = self.session.clone();
            if let Err(error) = self.session.replay(command) {
                player.due = None;
                self.session.notice = Some(format!("`{}` cannot be played: {error}", command.summary()));
                return;
            }
            player.earlier_sessions.push_back_mut(before);
            player.played_count += 1;
        }
    }

    /// Shows the next moment if its time has come, and sets the timer for the moment after it.
    /// The timer is `player.due`, which is `None` while the replay is paused.
    pub fn play_if_due(&mut self, now: Time) {
        let Some(player) = self.player.as_ref().filter(|player| player.due.is_some_and(|due| due <= now)) else {
            return;
        };
        let cue = player.next_cue().cloned();
        if let Some(cue) = &cue {
            self.seek(cue.commands.end);
        }
        if let Some(player) = &mut self.player {
            // `seek` clears `due` if a command has failed.
            let goes_on = player.due.is_some() && !player.has_ended();
            player.due = cue.filter(|_| goes_on).map(|cue| now + cue.hold.div_f64(player.speed));
        }
    }

    /// Leaves the replay, so that the user can give commands of their own. The player is kept, so that `resume_replay`
    /// can go back to it.
    pub fn take_over(&mut self) {
        self.suspended_replay = self.player.take().map(|player| (Player { due: None, ..player }, self.session.clone()));
    }

    pub fn resume_replay(&mut self) -> Result<(), StepperError> {
        // Going back to the replay discards the user's commands. Going back is refused while those commands are being
        // recorded, since the file already has them.
        if self.recording != RecordingStatus::Off {
            return Err(StepperError::ResumeWhileRecording);
        }
        let (player, session) = self.suspended_replay.take().ok_or(StepperError::NoTalk)?;
        self.leave_course();
        self.player = Some(player);
        self.session = session;
        Ok(())
    }

    /// Handles a key during a replay.
    pub fn player_key(&mut self, key: Key) -> UpdateResult {
        let Some(player) = &mut self.player else { return Ok(None) };
        let cues = Arc::clone(&player.cues);
        let current_place = player.played_count;
        let moment_places = || cues.iter().map(|cue| cue.commands.end);
        let chapter_places = || cues.iter().filter(|cue| cue.chapter.is_some()).map(|cue| cue.commands.end);
        // `destination` is the place to go to, and is `None` for a key that does not move through the recording.
        let destination = match key {
            Key::Home => Some(0),
            Key::End => moment_places().next_back(),
            Key::Left | Key::PageUp | Key::Up | Key::Backspace => {
                Some(moment_places().rfind(|place| *place < current_place).unwrap_or(0))
            }
            Key::Char('[') => Some(chapter_places().rfind(|place| *place < current_place).unwrap_or(0)),
            Key::Char(']') => Some(chapter_places().find(|place| *place > current_place).unwrap_or(current_place)),
            // These keys keep their meaning in a presentation, where any other key goes on to the next moment.
            Key::Char('q') | Key::Char('?') | Key::Esc | Key::Char('M') => None,
            _ if player.is_presenting || matches!(key, Key::Right | Key::PageDown) => {
                Some(moment_places().find(|place| *place > current_place).unwrap_or(current_place))
            }
            _ => None,
        };
        match (destination, key) {
            (Some(destination), _) => {
                player.pause();
                self.seek(destination);
            }
            (_, Key::Char('q') | Key::Char('?')) => return self.stepping_key(key),
            (_, Key::Char('M')) => self.open_recording_editor(None)?,
            (_, Key::Esc) => {
                self.take_over();
                self.show_notice("you have taken over; `R` returns to the talk");
            }
            // `Space` pauses or plays. At the end, it goes back to the start.
            (_, Key::SPACE) => {
                player.due = player.due.is_none().then_some(self.now);
                if player.has_ended() {
                    self.seek(0);
                }
            }
            (_, Key::Char('+') | Key::Char('=') | Key::Char('-')) => {
                let factor = if key == Key::Char('-') { 0.5 } else { 2.0 };
                player.speed = (player.speed * factor).clamp(*SPEEDS.start(), *SPEEDS.end());
            }
            // Any other key of the stepper leaves the replay, and then has its usual meaning.
            _ if table::action_for(key).is_some() => {
                self.take_over();
                return self.stepping_key(key);
            }
            _ => {}
        }
        Ok(None)
    }
}
