//! A session file as a talk: what one key press plays, its chapters, and how far it plays at all.

use super::{Command, Script, Session};
use crate::source::Diagnostic;

impl Command {
    /// It only prepares what the audience sees next, and so goes with the action after it.
    pub fn is_preparation(&self) -> bool {
        matches!(self, Command::Focus(_) | Command::View(_)) || self.is_remark()
    }

    /// It is the author's word about the actions, and no key stands for it.
    pub fn is_remark(&self) -> bool {
        matches!(self, Command::Say(_) | Command::Chapter(_) | Command::Pause(_) | Command::Begin | Command::Lesson(_))
    }
}

impl Script {
    /// How many commands have been played after one more key press.
    pub fn cue_after(&self, played: usize) -> usize {
        let (mut end, mut has_caption) = (played, false);
        for command in &self.commands[played..] {
            // A second caption would hide the first before anyone has seen it.
            if matches!(command, Command::Say(_) | Command::Chapter(_)) && has_caption {
                break;
            }
            has_caption |= matches!(command, Command::Say(caption) if !caption.is_empty());
            end += 1;
            if !command.is_preparation() {
                break;
            }
        }
        end + self.commands[end..].iter().take_while(|command| matches!(command, Command::Pause(_))).count()
    }

    /// How many commands have been played at the start, and after each key press.
    pub fn cues(&self) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(self.prelude()), |&played| {
            (played < self.commands.len()).then(|| self.cue_after(played))
        })
    }

    /// Each chapter's title, and how many commands have been played when its first screen is up.
    pub fn chapters(&self) -> Vec<(&str, usize)> {
        let mut cues = self.cues().peekable();
        let chapters = self.commands.iter().enumerate().filter_map(|(place, command)| {
            let Command::Chapter(title) = command else { return None };
            while cues.next_if(|played| *played <= place).is_some() {}
            Some((title.as_str(), *cues.peek()?))
        });
        chapters.collect()
    }

    /// The session after the last command that plays, how many those are, and why the next does not.
    pub fn play_what_plays(&self) -> Result<(Session, usize, Option<Diagnostic>), Diagnostic> {
        let mut session = self.play(0)?;
        for (played, command) in self.commands.iter().enumerate() {
            if let Err(cause) = session.replay(command) {
                return Ok((session, played, Some(self.error(played + 1, format!("this cannot be played: {cause}")))));
            }
        }
        Ok((session, self.commands.len(), None))
    }
}
