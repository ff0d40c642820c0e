//! Edits a session file, which is a recording of the stepper's commands. Each change is made in the file's text, so
//! that the author's comments are kept.
//!
//! Here a *remark* is a caption (`say`) or a chapter title (`chapter`), and goes with the action that follows it.

use super::{Command, SessionFile};
use crate::support::source::{Diagnostic, Source};

/// The text of a session file in the present version of the format, with the result of parsing it.
pub struct Recording {
    pub file: Source,
    pub session_file: SessionFile,
}

impl Recording {
    /// Parses a session file. The text of an older version is first rewritten in the present version.
    pub fn read(file: Source) -> Result<Recording, Diagnostic> {
        let session_file = SessionFile::read(&file)?;
        if session_file.upgrade.is_empty() {
            Ok(Recording { file, session_file })
        } else {
            Recording::read(file.edited(&session_file.upgrade))
        }
    }

    /// Returns the byte offset of the line that follows the first `command_count` commands. A `source` command takes
    /// several lines, up to its `end`.
    fn offset_after(&self, command_count: usize) -> usize {
        let text = &self.file.text;
        // `span` counts the commands from 1, so this starts at the last of those commands.
        let mut lines = text[self.session_file.span(command_count).start..].split_inclusive('\n');
        let mut end = self.session_file.span(command_count).start + lines.next().map_or(0, str::len);
        // The file's first `source` is not counted among the commands, so a count of 0 means the end of that `source`.
        let ends_with_source =
            command_count == 0 || matches!(self.session_file.commands[command_count - 1], Command::Source(_));
        if ends_with_source {
            for line in lines {
                end += line.len();
                if line.trim() == "end" {
                    break;
                }
            }
        }
        end
    }

    /// Returns the text without the command at `index`. A `source` cannot be removed, because the later commands depend
    /// on it.
    pub fn without_command(&self, index: usize) -> Option<Source> {
        if matches!(self.session_file.commands.get(index)?, Command::Source(_)) {
            return None;
        }
        let command_number = index + 1;
        let lines = self.session_file.span(command_number).start..self.offset_after(command_number);
        Some(self.file.edited(&[(lines, String::new())]))
    }

    /// Finds the index of the remark that goes with the command at `index`. It looks for a caption if `example` is a
    /// caption, and for a chapter if `example` is a chapter.
    pub fn remark_of(&self, index: usize, example: &Command) -> Option<usize> {
        let commands = &self.session_file.commands;
        // A preparation, such as a caption or a change of focus or view, only sets up the action after it. The search
        // goes back over preparations, but not past a `Pause` or a `Begin`.
        let preparations_before = (0..index).rev().take_while(|earlier| {
            commands[*earlier].is_preparation() && !matches!(commands[*earlier], Command::Pause(_) | Command::Begin)
        });
        let is_same_kind = |index: &usize| {
            commands
                .get(*index)
                .is_some_and(|command| std::mem::discriminant(command) == std::mem::discriminant(example))
        };
        std::iter::once(index).chain(preparations_before).find(is_same_kind)
    }

    /// Gives the command at `index` this caption or chapter. Returns the new text, and the command's index in it.
    pub fn with_remark(&self, index: usize, remark: &Command) -> (Source, usize) {
        match self.remark_of(index, remark) {
            Some(existing) => (self.file.edited(&[(self.session_file.span(existing + 1), remark.to_string())]), index),
            None => {
                let at = self.offset_after(index);
                let line_end = if self.file.text[..at].ends_with('\n') { "" } else { "\n" };
                (self.file.edited(&[(at..at, format!("{line_end}{remark}\n"))]), index + 1)
            }
        }
    }

    /// Returns the text with everything after the first `command_count` commands commented out, so that the author can
    /// restore it.
    pub fn cut_after(&self, command_count: usize) -> Source {
        let at = self.offset_after(command_count);
        let text = &self.file.text;
        let rest: String = text[at..]
            .lines()
            .map(|line| format!("{}{line}\n", if line.starts_with('#') { "" } else { "# " }))
            .collect();
        self.file.edited(&[(at..text.len(), rest)])
    }
}
