//! Changes to a session file. They are made as edits of its text, so that its comments stay.

use super::{Command, SessionFile};
use crate::support::source::{Diagnostic, Source};

/// A session file in the present version of the format, with the script that it reads as.
pub struct Recording {
    pub file: Source,
    pub script: SessionFile,
}

impl Recording {
    pub fn read(file: Source) -> Result<Recording, Diagnostic> {
        let script = SessionFile::read(&file)?;
        if script.upgrade.is_empty() {
            Ok(Recording { file, script })
        } else {
            Recording::read(file.edited(&script.upgrade))
        }
    }

    /// The offset of the line that follows the first `played` commands. A `source` is a block that reaches to its
    /// `end`; its theories come before it.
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

    /// The text without the command at an index. A `source` cannot be removed, because the later commands depend on it.
    pub fn without(&self, place: usize) -> Option<Source> {
        self.script.commands.get(place).filter(|command| !matches!(command, Command::Source(_)))?;
        Some(self.file.edited(&[(self.script.span(place + 1).start..self.offset_after(place + 1), String::new())]))
    }

    /// The index of the remark that goes with the command at `place`. The remark is of the same kind as `like`: a
    /// caption or a chapter.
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

    /// Gives the command at `place` this caption or chapter. Returns the new text, and the index of that command in it.
    pub fn with_remark(&self, place: usize, remark: &Command) -> (Source, usize) {
        match self.remark_of(place, remark) {
            Some(existing) => (self.file.edited(&[(self.script.span(existing + 1), remark.to_string())]), place),
            None => {
                let at = self.offset_after(place);
                let line_end = if self.file.text[..at].ends_with('\n') { "" } else { "\n" };
                (self.file.edited(&[(at..at, format!("{line_end}{remark}\n"))]), place + 1)
            }
        }
    }

    /// The text with everything after the first `played` commands turned into comments, so that the author can restore
    /// it.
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
