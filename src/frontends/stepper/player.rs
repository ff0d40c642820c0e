//! Playing a recorded session in the stepper.

use super::event::Time;
use super::failure::Failure;
use super::model::{Model, Recording};
use super::update::Updated;
use crate::presentation::document::{Line, Pen, Tone};
use crate::presentation::session::{Command, Cue, Key, Script, Session, table};
use crate::support::source::Source;
use rpds::VectorSync;
use std::sync::Arc;

pub const SPEEDS: std::ops::RangeInclusive<f64> = 0.125..=16.0;

#[derive(Clone)]
pub struct Player {
    pub script: Arc<Script>,
    cues: Arc<[Cue]>,
    /// The file that it was read from, as that is on the disk, if it can be mended.
    pub file: Option<Arc<Source>>,
    /// The session before each command that has been played since the first moment.
    earlier: VectorSync<Session>,
    /// How many of its commands have been played.
    at: usize,
    /// When the next is due, unless it is paused.
    due: Option<Time>,
    speed: f64,
    /// Each key press plays one action, and nothing plays by itself.
    pub is_presenting: bool,
}

impl Player {
    /// A player at the first moment of the script. Unless it is presenting, it plays from the stepper's start.
    pub fn new(script: Script, speed: f64, is_presenting: bool) -> Player {
        let speed = speed.clamp(*SPEEDS.start(), *SPEEDS.end());
        let cues: Arc<[Cue]> = script.cues().into();
        let due = (!is_presenting).then(|| cues[0].hold.div_f64(speed));
        Player {
            at: cues[0].commands.end,
            cues,
            script: Arc::new(script),
            file: None,
            earlier: VectorSync::new_sync(),
            due,
            speed,
            is_presenting,
        }
    }

    pub fn of_file(self, file: Source) -> Player {
        Player { file: Some(Arc::new(file)), ..self }
    }

    /// The same player, paused at the start of another script.
    pub fn with_script(&self, script: Script) -> Player {
        Player { due: None, ..Player::new(script, self.speed, self.is_presenting) }
    }

    pub fn played(&self) -> usize {
        self.at
    }

    pub fn due(&self) -> Option<Time> {
        self.due
    }

    pub fn pause(&mut self) {
        self.due = None;
    }

    fn has_ended(&self) -> bool {
        self.at == self.script.commands.len()
    }

    /// The cue of the moment that comes next.
    fn next_cue(&self) -> Option<&Cue> {
        self.cues.get(self.cues.partition_point(|cue| cue.commands.end <= self.at))
    }

    /// The status counts the moments after the first.
    pub fn status(&self, pen: Pen) -> Line {
        let state = if self.has_ended() {
            "end"
        } else if self.due.is_some() || self.is_presenting {
            "replay"
        } else {
            "paused"
        };
        let speed = if self.speed == 1.0 { String::new() } else { format!(" ×{}", self.speed) };
        let done = self.cues.partition_point(|cue| cue.commands.end <= self.at).saturating_sub(1);
        let all = self.cues.len() - 1;
        pen.say(format!("{state} {done}/{all}{speed}"), Tone::Rule)
    }

    /// What the next key press plays, for the presenter.
    fn next(&self, pen: Pen, session: &Session) -> Line {
        let told = |command: &Command| match command {
            Command::Pause(_) | Command::Begin | Command::Lesson(_) => None,
            Command::Step(place) => {
                let redex =
                    place.as_ref().map_or(session.chosen.clone(), |place| session.rules().find(session.term(), place));
                Some(
                    redex
                        .map_or_else(|| "step".to_owned(), |redex| pen.spelt(&format!("a {}-step", redex.rule.symbol))),
                )
            }
            Command::Say(caption) if !caption.is_empty() => Some(format!("\"{caption}\"")),
            command => Some(command.summary()),
        };
        let end = self.next_cue().map_or(self.at, |cue| cue.commands.end);
        let mut commands = Vec::from_iter(&self.script.commands[self.at..end]);
        // A caption may be long, and is what gets cut.
        commands.sort_by_key(|command| matches!(command, Command::Say(_)));
        let told: Vec<String> = commands.into_iter().filter_map(told).collect();
        pen.dim("next: ") + pen.quote(&if self.has_ended() { "the end".to_owned() } else { told.join(", ") }, Tone::Dim)
    }

    pub fn footer(&self, pen: Pen, session: &Session, columns: usize) -> Line {
        let chapters = self.cues.iter().any(|cue| cue.chapter.is_some());
        let mut keys = match self.is_presenting {
            true if self.at > self.cues[0].commands.end => return self.next(pen, session),
            true => vec![("any key", "next"), ("←", "back")],
            false => {
                vec![("Space", if self.due.is_some() { "pause" } else { "play" }), ("← →", "step"), ("+ -", "speed")]
            }
        };
        keys.extend(chapters.then_some(("[ ]", "chapter")));
        keys.extend(self.file.as_ref().map(|_| ("M", "mend")));
        keys.extend([("Home", "start"), ("Esc", "take over"), ("q", "quit")]);
        pen.keys(&keys, columns)
    }
}

impl Model {
    /// Goes forward or back until so many commands have been played. It stops at one that cannot be.
    pub fn seek(&mut self, to: usize) {
        let Some(player) = &mut self.player else { return };
        while let Some(earlier) = player.earlier.last().filter(|_| player.at > to) {
            self.session = earlier.clone();
            player.earlier.drop_last_mut();
            player.at -= 1;
        }
        while let Some(command) = player.script.commands.get(player.at).filter(|_| player.at < to) {
            let before = self.session.clone();
            if let Err(refused) = self.session.replay(command) {
                player.due = None;
                return self.session.notice = Some(format!("`{}` cannot be played: {refused}", command.summary()));
            }
            player.earlier.push_back_mut(before);
            player.at += 1;
        }
    }

    pub fn play_if_due(&mut self, now: Time) {
        let Some(player) = self.player.as_ref().filter(|player| player.due.is_some_and(|due| due <= now)) else {
            return;
        };
        let cue = player.next_cue().cloned();
        cue.iter().for_each(|cue| self.seek(cue.commands.end));
        if let Some(player) = &mut self.player {
            let goes_on = player.due.is_some() && !player.has_ended();
            player.due = cue.filter(|_| goes_on).map(|cue| now + cue.hold.div_f64(player.speed));
        }
    }

    /// The talk is kept, to go back to.
    pub fn take_over(&mut self) {
        self.talk = self.player.take().map(|player| (Player { due: None, ..player }, self.session.clone()));
    }

    pub fn resume(&mut self) -> Result<(), Failure> {
        // A recording cannot take its actions back.
        if self.recording != Recording::Off {
            return Err(Failure::ResumeWhileRecording);
        }
        let (player, session) = self.talk.take().ok_or(Failure::NoTalk)?;
        self.leave_course();
        (self.player, self.session) = (Some(player), session);
        Ok(())
    }

    pub fn player_key(&mut self, key: Key) -> Updated {
        let Some(player) = &mut self.player else { return Ok(None) };
        let cues = Arc::clone(&player.cues);
        let at = player.at;
        let moments = || cues.iter().map(|cue| cue.commands.end);
        let chapters = || cues.iter().filter(|cue| cue.chapter.is_some()).map(|cue| cue.commands.end);
        let goal = match key {
            Key::Home => Some(0),
            Key::End => moments().next_back(),
            Key::Left | Key::PageUp | Key::Up | Key::Backspace => {
                Some(moments().rfind(|played| *played < at).unwrap_or(0))
            }
            Key::Char('[') => Some(chapters().rfind(|played| *played < at).unwrap_or(0)),
            Key::Char(']') => Some(chapters().find(|played| *played > at).unwrap_or(at)),
            Key::Char('q') | Key::Char('?') | Key::Esc | Key::Char('M') => None,
            _ if player.is_presenting || matches!(key, Key::Right | Key::PageDown) => {
                Some(moments().find(|played| *played > at).unwrap_or(at))
            }
            _ => None,
        };
        match (goal, key) {
            (Some(goal), _) => {
                player.pause();
                self.seek(goal);
            }
            (_, Key::Char('q') | Key::Char('?')) => return self.stepping_key(key),
            (_, Key::Char('M')) => self.start_mending(None)?,
            (_, Key::Esc) => {
                self.take_over();
                self.say("you have taken over; `R` returns to the talk");
            }
            (_, Key::SPACE) => {
                player.due = player.due.is_none().then_some(self.now);
                if player.has_ended() {
                    self.seek(0);
                }
            }
            (_, Key::Char('+') | Key::Char('=') | Key::Char('-')) => {
                player.speed =
                    (player.speed * if key == Key::Char('-') { 0.5 } else { 2.0 }).clamp(*SPEEDS.start(), *SPEEDS.end())
            }
            // Any key of the stepper takes over, and does what it does there.
            _ if table::action_for(key).is_some() => {
                self.take_over();
                return self.stepping_key(key);
            }
            _ => {}
        }
        Ok(None)
    }
}
