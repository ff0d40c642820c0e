//! Playing a recorded session in the stepper.

mod update;

use super::event::Time;
use crate::presentation::document::{Line, Pen, Tone};
use crate::presentation::session::{Command, Cue, Session, SessionFile};
use crate::support::source::Source;
use rpds::VectorSync;
use std::sync::Arc;

pub const SPEEDS: std::ops::RangeInclusive<f64> = 0.125..=16.0;

#[derive(Clone)]
pub struct Player {
    pub script: Arc<SessionFile>,
    cues: Arc<[Cue]>,
    /// The recording's file as it is on the disk. It is `None` if the recording cannot be mended.
    pub file: Option<Arc<Source>>,
    /// The session before each command that has been played since the first moment.
    earlier: VectorSync<Session>,
    /// How many commands of the script have been played.
    at: usize,
    /// When the next moment is due. It is `None` while the player is paused.
    due: Option<Time>,
    speed: f64,
    /// Whether the recording is presented: each key press plays one action, and nothing plays by itself.
    pub is_presenting: bool,
}

impl Player {
    /// A player at the first moment of the script. Unless it is presenting, it plays from the stepper's start.
    pub fn new(script: SessionFile, speed: f64, is_presenting: bool) -> Player {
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
    pub fn with_script(&self, script: SessionFile) -> Player {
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

    /// The player's status, such as `replay 3/10`. The first moment is not counted.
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
    fn preview_of_next(&self, pen: Pen, session: &Session) -> Line {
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
        // A caption may be long, so it goes last, where the line is cut.
        commands.sort_by_key(|command| matches!(command, Command::Say(_)));
        let told: Vec<String> = commands.into_iter().filter_map(told).collect();
        pen.dim("next: ") + pen.quote(&if self.has_ended() { "the end".to_owned() } else { told.join(", ") }, Tone::Dim)
    }

    pub fn footer(&self, pen: Pen, session: &Session, columns: usize) -> Line {
        let chapters = self.cues.iter().any(|cue| cue.chapter.is_some());
        let mut keys = match self.is_presenting {
            true if self.at > self.cues[0].commands.end => return self.preview_of_next(pen, session),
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
