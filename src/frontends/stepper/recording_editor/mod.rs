//! The editor for the recording that is being replayed.
//!
//! It lists the recording's commands. The user can drop a command, or type a *remark*, which is a caption or a chapter
//! heading. Each change is written to the file at once, and `u` undoes it.

mod update;

use super::text_input::{CursorPlace, insert, rows_of};
use crate::presentation::document::{Line, Pen, Size, TextKind};
use crate::presentation::session::{Command, Recording};
use crate::presentation::view::visible_row_range;
use crate::support::source::Source;
use std::sync::Arc;
use tui_input::Input;

const MAX_LISTED_COMMANDS: usize = 5;

/// The constructor that makes a caption or a chapter heading from a text.
type MakeRemark = fn(String) -> Command;

#[derive(Clone)]
pub struct RecordingEditor {
    recording: Arc<Recording>,
    /// The index of the command that the cursor is on. The panes show the session after that command.
    picked: usize,
    /// The caption or the chapter heading that is being typed, if there is one.
    typing: Option<(Input, MakeRemark)>,
    /// The file as it was before each change, with the value of `picked` at that time.
    undo_list: Vec<(Source, usize)>,
}

impl RecordingEditor {
    pub fn paste(&mut self, text: &str) {
        self.typing.iter_mut().for_each(|(input, _)| insert(input, &text.replace(['\n', '\r'], " ")));
    }

    /// Returns the editor's lines, which replace the footer, and the place of the text cursor in them. `played_count`
    /// is how many commands the replay has applied.
    pub fn lines(
        &self,
        played_count: usize,
        notice: Option<&str>,
        pen: Pen,
        [columns, rows]: Size,
    ) -> (Vec<Line>, Option<CursorPlace>) {
        let session_file = &self.recording.session_file;
        // The setup commands, up to the last `begin`, are not listed.
        let first_listed_index = session_file.setup_command_count();
        let row = |command_index: usize| {
            // The replay should have gone past the selected command. If the replay has stopped short, its next command
            // has failed.
            let is_stuck = command_index == played_count && played_count <= self.picked;
            let text_kind = if is_stuck {
                TextKind::Bad
            } else if command_index == self.picked {
                TextKind::Strong
            } else {
                TextKind::Plain
            };
            let marker = pen.text(if command_index == self.picked { "▸" } else { " " }, TextKind::Strong);
            // `span` counts the commands from 1.
            let (line_number, _) = self.recording.file.place(session_file.span(command_index + 1).start);
            let line_label = pen.dim(format!("{:>4}  ", line_number));
            marker
                + line_label
                + pen.verbatim(&session_file.commands[command_index].summary(), text_kind)
                + pen.text(if is_stuck { "  ✗" } else { "" }, TextKind::Bad)
        };
        let visible_rows = visible_row_range(
            session_file.commands.len() - first_listed_index,
            self.picked.saturating_sub(first_listed_index),
            MAX_LISTED_COMMANDS.min(rows.saturating_sub(2)).max(1),
        );
        let mut lines: Vec<Line> = visible_rows.map(|row_index| row(first_listed_index + row_index)).collect();
        let Some((input, make_remark)) = &self.typing else {
            lines.extend(notice.map(|notice| pen.verbatim(notice, TextKind::Rule)));
            let keys = [
                ("j k", "move"),
                ("d", "drop"),
                ("c", "caption"),
                ("t", "chapter"),
                ("r", "record on"),
                ("u", "undo"),
                ("Esc", "back"),
            ];
            lines.push(pen.keys(&keys, columns));
            return (lines, None);
        };
        // An empty remark prints as just its keyword, which serves as the label of the text field.
        let label = pen.text(format!("{} ", make_remark(String::new())), TextKind::Strong);
        let field_width = columns.saturating_sub(label.width()).max(1);
        let no_error_span = 0..0;
        // The typed text is broken into rows, and only the row with the text cursor is shown.
        let (mut typed_rows, [column, row]) = rows_of(input, field_width, no_error_span);
        let cursor_place = [label.width() + column, lines.len()];
        lines.push(label + typed_rows.swap_remove(row));
        (lines, Some(cursor_place))
    }

    /// Opens the text field for a remark on the selected command. If the command already has a remark of that kind, the
    /// field starts with its text.
    fn start_typing(&mut self, make_remark: MakeRemark) {
        // The empty remark only tells `remark_of` whether to look for a caption or for a chapter heading.
        let remark_index = self.recording.remark_of(self.picked, &make_remark(String::new()));
        let text = match remark_index.map(|index| &self.recording.session_file.commands[index]) {
            Some(Command::Say(text) | Command::Chapter(text)) => text.clone(),
            _ => String::new(),
        };
        self.typing = Some((Input::new(text), make_remark));
    }
}
