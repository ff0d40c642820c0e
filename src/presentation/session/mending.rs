//! Changes to a session file, as edits of its text, so that its comments stay.

use super::{Command, Script};
use crate::support::source::{Diagnostic, Source};

/// A session file in the present version of the format, and what it reads as.
pub struct Recording {
    pub file: Source,
    pub script: Script,
}

impl Recording {
    pub fn read(file: Source) -> Result<Recording, Diagnostic> {
        let script = Script::read(&file)?;
        if script.upgrade.is_empty() {
            Ok(Recording { file, script })
        } else {
            Recording::read(file.edited(&script.upgrade))
        }
    }

    /// Where the line starts that follows so many commands. The theories of a `source` come before its own line.
    fn offset_after(&self, played: usize) -> usize {
        let text = &self.file.text;
        let mut lines = text[self.script.span(played).start..].split_inclusive('\n');
        let mut end = self.script.span(played).start + lines.next().map_or(0, str::len);
        if played == 0 || matches!(self.script.commands[played - 1], Command::Source(_)) {
            for line in lines {
                end += line.len();
                if line.trim() == "end" {
                    break;
                }
            }
        }
        end
    }

    /// The text without the command that has so many before it. `None` for a `source`, which the rest stands on.
    pub fn without(&self, place: usize) -> Option<Source> {
        self.script.commands.get(place).filter(|command| !matches!(command, Command::Source(_)))?;
        Some(self.file.edited(&[(self.script.span(place + 1).start..self.offset_after(place + 1), String::new())]))
    }

    /// The place of the caption or the chapter, as `like` is, that goes with the command at a place.
    pub fn remark_of(&self, place: usize, like: &Command) -> Option<usize> {
        let commands = &self.script.commands;
        let before = (0..place).rev().take_while(|earlier| {
            commands[*earlier].is_preparation() && !matches!(commands[*earlier], Command::Pause(_) | Command::Begin)
        });
        let is_like = |place: &usize| {
            commands.get(*place).is_some_and(|command| std::mem::discriminant(command) == std::mem::discriminant(like))
        };
        std::iter::once(place).chain(before).find(is_like)
    }

    /// The text with this caption or chapter for the command at a place, and the place of that command then.
    pub fn with_remark(&self, place: usize, remark: &Command) -> (Source, usize) {
        match self.remark_of(place, remark) {
            Some(own) => (self.file.edited(&[(self.script.span(own + 1), remark.to_string())]), place),
            None => {
                let at = self.offset_after(place);
                let line_end = if self.file.text[..at].ends_with('\n') { "" } else { "\n" };
                (self.file.edited(&[(at..at, format!("{line_end}{remark}\n"))]), place + 1)
            }
        }
    }

    /// The text with all that follows so many commands made a comment, where it can be had back.
    pub fn cut_after(&self, played: usize) -> Source {
        let at = self.offset_after(played);
        let text = &self.file.text;
        let rest: String = text[at..]
            .lines()
            .map(|line| format!("{}{line}\n", if line.starts_with('#') { "" } else { "# " }))
            .collect();
        self.file.edited(&[(at..text.len(), rest)])
    }
}
