//! Playing a recorded session in the stepper.

use super::app::App;
use crate::document::{Line, Pen, Tone};
use crate::session::{Command, Script};
use std::time::Instant;

pub const SPEEDS: std::ops::RangeInclusive<f64> = 0.125..=16.0;

pub struct Player {
    script: Script,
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
        Player { at: script.prelude(), script, due, speed, is_presenting }
    }

    pub fn due(&self) -> Option<Instant> {
        self.due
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

impl App {
    /// Plays the next command. A run that is still going ends first, or the rest would play on another term.
    fn play_next(&mut self) {
        let Some(player) = &mut self.player else { return };
        self.session.work(|| true);
        if let Some(command) = player.script.commands.get(player.at) {
            player.at += 1;
            self.session.notice = self.session.begin_patiently(command.clone()).err().or(self.session.notice.take());
        }
    }

    pub(super) fn play_if_due(&mut self, now: Instant) {
        if self.player.as_ref().and_then(Player::due).is_some_and(|due| due <= now) && self.session.running().is_none()
        {
            self.play_next();
            if let Some(player) = &mut self.player {
                player.due = (!player.has_ended()).then(|| now + player.script.hold(player.at).div_f64(player.speed));
            }
        }
    }

    /// A session cannot be played backwards, so it is played again from the start.
    fn rewind(&mut self, to: usize) {
        let Some(player) = &mut self.player else { return };
        (player.at, player.due) = (to.max(player.script.prelude()), None);
        if let Ok(session) = player.script.play(player.at) {
            self.adopt(session);
        }
    }

    pub(super) fn player_key(&mut self, key: &str) {
        let Some(player) = &mut self.player else { return };
        let (played, rest) = player.script.commands.split_at(player.at);
        match key {
            "q" | "?" => self.stepping_key(key),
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
            _ if crate::session::table::line_for(key).is_some() => {
                self.player = None;
                self.stepping_key(key);
            }
            _ => {}
        }
    }
}
