//! The *mender*, which edits the recording that is being replayed.
//!
//! It lists the recording's commands. The user can drop a command, or type a *remark*, which is a caption or a chapter
//! heading. Each change is written to the file at once, and `u` undoes it.

mod update;

use super::text_input::{CursorPlace, insert, rows_of};
use crate::presentation::document::{Line, Pen, Size, Tone};
use crate::presentation::session::{Command, Recording};
use crate::presentation::view::window;
use crate::support::source::Source;
use std::sync::Arc;
use tui_input::Input;

const MOST_LISTED_COMMANDS: usize = 5;

/// The constructor that makes a caption or a chapter heading from a text.
type MakeRemark = fn(String) -> Command;

#[derive(Clone)]
pub struct Mender {
    recording: Arc<Recording>,
    /// The index of the command that the cursor is on. The panes show the session after that command.
    picked: usize,
    /// The caption or the chapter heading that is being typed, if there is one.
    typing: Option<(Input, MakeRemark)>,
    /// The undo list: the file as it was before each change, with the value of `picked` at that time.
    undo_list: Vec<(Source, usize)>,
}

impl Mender {
    pub fn paste(&mut self, text: &str) {
        self.typing.iter_mut().for_each(|(input, _)| insert(input, &text.replace(['\n', '\r'], " ")));
    }

    /// Returns the mender's lines, which replace the footer, and the place of the text cursor in them. `played` is how
    /// many commands the replay has applied.
    pub fn lines(
        &self,
        played: usize,
        notice: Option<&str>,
        pen: Pen,
        [columns, rows]: Size,
    ) -> (Vec<Line>, Option<CursorPlace>) {
        let script = &self.recording.script;
        // The first commands only set the scene, and are not listed.
        let first = script.setup_command_count();
        let row = |place: usize| {
            // The replay should have gone past the selected command. If it has stopped short, the next command has
            // failed.
            let is_stuck = place == played && played <= self.picked;
            let tone = if is_stuck {
                Tone::Bad
            } else if place == self.picked {
                Tone::Strong
            } else {
                Tone::Plain
            };
            let pointer = pen.say(if place == self.picked { "▸" } else { " " }, Tone::Strong);
            let number = pen.dim(format!("{:>4}  ", self.recording.file.place(script.span(place + 1).start).0));
            pointer
                + number
                + pen.quote(&script.commands[place].summary(), tone)
                + pen.say(if is_stuck { "  ✗" } else { "" }, Tone::Bad)
        };
        let shown = window(
            script.commands.len() - first,
            self.picked.saturating_sub(first),
            MOST_LISTED_COMMANDS.min(rows.saturating_sub(2)).max(1),
        );
        let mut lines: Vec<Line> = shown.map(|place| row(first + place)).collect();
        let Some((input, remark)) = &self.typing else {
            lines.extend(notice.map(|notice| pen.quote(notice, Tone::Rule)));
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
        let label = pen.say(format!("{} ", remark(String::new())), Tone::Strong);
        let (mut typed, [column, row]) = rows_of(input, columns.saturating_sub(label.width()).max(1), 0..0);
        let place = [label.width() + column, lines.len()];
        lines.push(label + typed.swap_remove(row));
        (lines, Some(place))
    }

    fn start_typing(&mut self, remark: MakeRemark) {
        let remark_place = self.recording.remark_of(self.picked, &remark(String::new()));
        let text = match remark_place.map(|place| &self.recording.script.commands[place]) {
            Some(Command::Say(text) | Command::Chapter(text)) => text.clone(),
            _ => String::new(),
        };
        self.typing = Some((Input::new(text), remark));
    }
}
