//! Playing a recorded session in the stepper.

use super::model::Model;
use super::update::Updated;
use crate::document::{Line, Pen, Tone};
use crate::session::{Command, Script, Session, table};
use rpds::VectorSync;
use std::sync::Arc;
use std::time::Instant;

pub const SPEEDS: std::ops::RangeInclusive<f64> = 0.125..=16.0;

#[derive(Clone)]
pub struct Player {
    script: Arc<Script>,
    /// The session before each command that has been played since the prelude.
    earlier: VectorSync<Session>,
    /// How many of its commands have been played.
    at: usize,
    /// When the next is due, unless it is paused.
    due: Option<Instant>,
    speed: f64,
    /// Each key press plays one action, and nothing plays by itself.
    is_presenting: bool,
}

impl Player {
    /// For a session that has played the script's prelude.
    pub fn new(script: Script, speed: f64, is_presenting: bool) -> Player {
        let speed = speed.clamp(*SPEEDS.start(), *SPEEDS.end());
        let due = (!is_presenting).then(|| Instant::now() + Command::Begin.hold().div_f64(2.0 * speed));
        Player {
            at: script.prelude(),
            script: Arc::new(script),
            earlier: VectorSync::new_sync(),
            due,
            speed,
            is_presenting,
        }
    }

    pub fn due(&self) -> Option<Instant> {
        self.due
    }

    pub fn pause(&mut self) {
        self.due = None;
    }

    fn has_ended(&self) -> bool {
        self.at == self.script.commands.len()
    }

    pub fn status(&self, pen: Pen) -> Line {
        let state = if self.has_ended() {
            "end"
        } else if self.due.is_some() || self.is_presenting {
            "replay"
        } else {
            "paused"
        };
        let (first, speed) =
            (self.script.prelude(), if self.speed == 1.0 { String::new() } else { format!(" ×{}", self.speed) });
        pen.say(format!("{state} {}/{}{speed}", self.at - first, self.script.commands.len() - first), Tone::Rule)
    }

    pub fn footer(&self, pen: Pen, columns: usize) -> Line {
        match self.is_presenting {
            true => pen.keys(&[("any key", "next"), ("←", "back"), ("Esc", "take over"), ("q", "quit")], columns),
            false => pen.keys(
                &[
                    ("Space", if self.due.is_some() { "pause" } else { "play" }),
                    ("← →", "step"),
                    ("+ -", "speed"),
                    ("Home", "start"),
                    ("Esc", "take over"),
                    ("q", "quit"),
                ],
                columns,
            ),
        }
    }
}

fn is_pause(command: &Command) -> bool {
    matches!(command, Command::Pause(_))
}

impl Model {
    fn play_next(&mut self) {
        let Some(player) = &mut self.player else { return };
        if let Some(command) = player.script.commands.get(player.at) {
            player.at += 1;
            player.earlier.push_back_mut(self.session.clone());
            if let Err(refused) = self.session.replay(command) {
                self.say(refused.to_string());
            }
        }
    }

    pub(super) fn play_if_due(&mut self, now: Instant) {
        if self.player.as_ref().and_then(Player::due).is_some_and(|due| due <= now) {
            self.play_next();
            if let Some(player) = &mut self.player {
                player.due = (!player.has_ended()).then(|| now + player.script.hold(player.at).div_f64(player.speed));
            }
        }
    }

    fn rewind(&mut self, to: usize) {
        let Some(player) = &mut self.player else { return };
        player.pause();
        while let Some(earlier) = player.earlier.last().filter(|_| player.at > to) {
            self.session = earlier.clone();
            player.earlier.drop_last_mut();
            player.at -= 1;
        }
    }

    pub(super) fn player_key(&mut self, key: &str) -> Updated {
        let Some(player) = &mut self.player else { return Ok(None) };
        let (played, rest) = player.script.commands.split_at(player.at);
        match key {
            "q" | "?" => return self.stepping_key(key),
            "Esc" => {
                self.player = None;
                self.session.notice = Some("you have taken over; `?` lists the keys".to_owned());
            }
            "Home" => self.rewind(0),
            "←" | "PgUp" | "↑" | "Backspace" => {
                let last = played.iter().rposition(|command| !is_pause(command));
                self.rewind(last.unwrap_or(0));
            }
            _ if player.is_presenting || matches!(key, "→" | "PgDn") => {
                player.due = None;
                (0..=rest.iter().take_while(|command| is_pause(command)).count()).for_each(|_| self.play_next());
            }
            "Space" => {
                let (was_playing, has_ended) = (player.due.is_some(), player.has_ended());
                if has_ended {
                    self.rewind(0);
                }
                self.player.iter_mut().for_each(|player| player.due = (!was_playing).then(Instant::now));
            }
            "+" | "=" | "-" => {
                player.speed = (player.speed * if key == "-" { 0.5 } else { 2.0 }).clamp(*SPEEDS.start(), *SPEEDS.end())
            }
            // Any key of the stepper takes over, and does what it does there.
            _ if table::action_for(key).is_some() => {
                self.player = None;
                return self.stepping_key(key);
            }
            _ => {}
        }
        Ok(None)
    }
}
