//! Replays a recorded session in the stepper.
//!
//! A *moment* is one screen of the replay. Its `Cue` says which commands lead to it, and for how long it is shown.

mod update;

use super::event::Time;
use crate::presentation::document::{Line, Pen, TextKind};
use crate::presentation::session::{Command, Cue, Session, SessionFile};
use crate::support::source::Source;
use rpds::VectorSync;
use std::sync::Arc;

/// The allowed speeds of a replay, as multiples of the normal speed.
pub const SPEEDS: std::ops::RangeInclusive<f64> = 0.125..=16.0;

#[derive(Clone)]
pub struct Player {
    pub session_file: Arc<SessionFile>,
    cues: Arc<[Cue]>,
    /// The recording's file as it is on the disk. Without a file, the user cannot edit the recording.
    pub file: Option<Arc<Source>>,
    /// A stack with the session as it was before each command that has been played, for going back. The commands
    /// that lead to the first moment have no entries.
    earlier_sessions: VectorSync<Session>,
    /// How many commands of the recording have been played.
    played_count: usize,
    /// When the next moment is due. It is `None` while the player is paused.
    due: Option<Time>,
    speed: f64,
    /// Whether the replay advances only at a key press, and not by itself.
    pub is_presenting: bool,
}

impl Player {
    /// Makes a player at the first moment of the recording. Unless the player is presenting, its timer runs from
    /// `Time::ZERO`, when the stepper starts.
    pub fn new(session_file: SessionFile, speed: f64, is_presenting: bool) -> Player {
        let speed = speed.clamp(*SPEEDS.start(), *SPEEDS.end());
        let cues: Arc<[Cue]> = session_file.cues().into();
        let due = (!is_presenting).then(|| cues[0].hold.div_f64(speed));
        Player {
            played_count: cues[0].commands.end,
            cues,
            session_file: Arc::new(session_file),
            file: None,
            earlier_sessions: VectorSync::new_sync(),
            due,
            speed,
            is_presenting,
        }
    }

    /// Sets the file that the recording was read from, which lets the user edit the recording.
    pub fn of_file(self, file: Source) -> Player {
        Player { file: Some(Arc::new(file)), ..self }
    }

    /// Makes a player with the same settings, paused at the start of another recording.
    pub fn with_session_file(&self, session_file: SessionFile) -> Player {
        Player { due: None, ..Player::new(session_file, self.speed, self.is_presenting) }
    }

    /// Returns how many commands of the recording have been played.
    pub fn played(&self) -> usize {
        self.played_count
    }

    pub fn due(&self) -> Option<Time> {
        self.due
    }

    pub fn pause(&mut self) {
        self.due = None;
    }

    fn has_ended(&self) -> bool {
        self.played_count == self.session_file.commands.len()
    }

    /// Counts the moments whose commands have all been played.
    fn reached_moment_count(&self) -> usize {
        self.cues.partition_point(|cue| cue.commands.end <= self.played_count)
    }

    /// Returns the cue of the next moment.
    fn next_cue(&self) -> Option<&Cue> {
        self.cues.get(self.reached_moment_count())
    }

    /// Writes the player's status, such as `replay 3/10`. The first moment has the number 0.
    pub fn status(&self, pen: Pen) -> Line {
        let state = if self.has_ended() {
            "end"
        } else if self.due.is_some() || self.is_presenting {
            "replay"
        } else {
            "paused"
        };
        let speed = if self.speed == 1.0 { String::new() } else { format!(" ×{}", self.speed) };
        let current_moment = self.reached_moment_count().saturating_sub(1);
        let last_moment = self.cues.len() - 1;
        pen.text(format!("{state} {current_moment}/{last_moment}{speed}"), TextKind::Rule)
    }

    /// Tells the presenter what the next key press will play.
    fn preview_of_next(&self, pen: Pen, session: &Session) -> Line {
        let describe =
            |command: &Command| match command {
                Command::Pause(_) | Command::Begin | Command::Lesson(_) => None,
                Command::Step(redex_name) => {
                    let redex = redex_name.as_ref().map_or(session.chosen_redex.clone(), |redex_name| {
                        session.rules().find(session.term(), redex_name)
                    });
                    Some(redex.map_or_else(
                        || "step".to_owned(),
                        |redex| pen.respelt(&format!("a {}-step", redex.rule.symbol)),
                    ))
                }
                Command::Say(caption) if !caption.is_empty() => Some(format!("\"{caption}\"")),
                command => Some(command.summary()),
            };
        let next_cue_end = self.next_cue().map_or(self.played_count, |cue| cue.commands.end);
        let mut commands = Vec::from_iter(&self.session_file.commands[self.played_count..next_cue_end]);
        // A caption goes last, so that a long one cannot push the other commands off the end of the line.
        commands.sort_by_key(|command| matches!(command, Command::Say(_)));
        let descriptions: Vec<String> = commands.into_iter().filter_map(describe).collect();
        let preview = if self.has_ended() { "the end".to_owned() } else { descriptions.join(", ") };
        pen.dim("next: ") + pen.verbatim(&preview, TextKind::Dim)
    }

    /// Lays out the footer, which lists the keys. Once a presentation has begun, it previews the next moment instead.
    pub fn footer(&self, pen: Pen, session: &Session, columns: usize) -> Line {
        let has_chapters = self.cues.iter().any(|cue| cue.chapter.is_some());
        let is_past_first_moment = self.played_count > self.cues[0].commands.end;
        let mut keys = match self.is_presenting {
            true if is_past_first_moment => return self.preview_of_next(pen, session),
            true => vec![("any key", "next"), ("←", "back")],
            false => {
                vec![("Space", if self.due.is_some() { "pause" } else { "play" }), ("← →", "step"), ("+ -", "speed")]
            }
        };
        keys.extend(has_chapters.then_some(("[ ]", "chapter")));
        keys.extend(self.file.as_ref().map(|_| ("M", "mend")));
        keys.extend([("Home", "start"), ("Esc", "take over"), ("q", "quit")]);
        pen.keys(&keys, columns)
    }
}
