//! The prompt that `:` opens for typing a command. `Tab` completes a word, and `↑` recalls earlier lines.

mod update;

use super::effect::Effect;
use super::text_input::{CursorPlace, insert, rows_of};
use crate::presentation::document::{Line, Pen, Size, TextKind};
use crate::presentation::samples::SAMPLES;
use crate::presentation::session::{Session, table};
use crate::presentation::view::visible_row_range;
use std::sync::Arc;
use tui_input::Input;

#[derive(Clone, Default)]
pub struct Prompt {
    input: Input,
    /// Why the command that was just entered has failed.
    error: Option<String>,
    /// How many lines back in the command history `↑` has gone.
    lines_back: usize,
    /// While `Tab` cycles through completions, the lines that it offers and the index of the current one.
    offered_completions: Option<(Vec<String>, usize)>,
    /// The folder that was listed last, as the user typed it, and its files.
    listed_folder: Option<(String, Arc<Vec<String>>)>,
}

impl Prompt {
    pub fn with_text(text: &str) -> Prompt {
        Prompt { input: Input::new(text.to_owned()), ..Prompt::default() }
    }

    /// Makes a prompt that shows a failed command again, with its error.
    pub fn with_error(line: &str, error: String) -> Prompt {
        Prompt { error: Some(error), ..Prompt::with_text(line) }
    }

    pub fn line(&self) -> String {
        self.input.value().trim().to_owned()
    }

    pub fn paste(&mut self, text: &str) -> Option<Effect> {
        insert(&mut self.input, &text.trim_end_matches(['\n', '\r']).replace(['\n', '\r'], " "));
        self.listing_request()
    }

    /// If a file name is being typed, returns the request to list its folder. Returns `None` if the prompt already has
    /// that folder's files.
    fn listing_request(&self) -> Option<Effect> {
        let (line_start, last_word) = self.input.value().rsplit_once(' ')?;
        // `table` is the table of commands. Only a command whose usage mentions `FILE` takes a file name.
        let (command_name, _) = table::split(line_start);
        table::find(command_name).ok().filter(|entry| entry.arguments.contains("FILE"))?;
        let folder = &last_word[..last_word.rfind('/').map_or(0, |slash| slash + 1)];
        let is_listed = self.listed_folder.as_ref().is_some_and(|(listed_folder, _)| listed_folder == folder);
        if is_listed { None } else { Some(Effect::List(folder.to_owned())) }
    }

    /// Receives the files of a folder, in answer to `Effect::List`.
    pub fn offer_files(&mut self, files: Vec<String>, folder: String) {
        self.listed_folder = Some((folder, Arc::new(files)));
    }

    /// Returns the line without its last word, and the words that could complete that last word.
    fn completions(&self, session: &Session) -> (&str, Vec<String>) {
        let line = self.input.value();
        let (line_start, last_word) = line.split_at(line.rfind(' ').map_or(0, |space| space + 1));
        let (command_name, _) = table::split(line_start);
        let mut candidates: Vec<String> = match table::find(command_name) {
            _ if line_start.trim().is_empty() => table::entries().map(|entry| entry.name.to_owned()).collect(),
            Ok(entry) => {
                // The samples are the built-in example files, which `open` accepts by name.
                let samples = SAMPLES.iter().map(|sample| sample.name()).filter(|_| entry.name == "open");
                let choices = (entry.choices)(session.state()).into_iter().chain(samples).map(str::to_owned);
                let files = self.listed_folder.iter().filter(|_| entry.arguments.contains("FILE"));
                choices.chain(files.flat_map(|(_, files)| files.iter().cloned())).collect()
            }
            Err(_) => Vec::new(),
        };
        candidates.retain(|candidate| candidate.starts_with(last_word));
        (line_start, candidates)
    }

    /// Returns the whole line as it would be with each completion.
    fn completed_lines(&self, session: &Session) -> Vec<String> {
        let (start, words) = self.completions(session);
        // If just one command fits and it takes arguments, a space is added, so that the user can type them at once.
        let takes_arguments = |word: &str| {
            start.is_empty() && words.len() == 1 && table::find(word).is_ok_and(|entry| !entry.arguments.is_empty())
        };
        words.iter().map(|word| format!("{start}{word}{}", if takes_arguments(word) { " " } else { "" })).collect()
    }

    /// Handles `Tab`: it puts in the first completion, or the next one if `Tab` was also the key before.
    fn complete_word(&mut self, session: &Session) {
        let (lines, line_index) = match self.offered_completions.take() {
            Some((lines, line_index)) if lines.len() > 1 => (lines.clone(), (line_index + 1) % lines.len()),
            _ => (self.completed_lines(session), 0),
        };
        if let Some(line) = lines.get(line_index) {
            self.input = Input::new(line.clone());
            self.offered_completions = Some((lines, line_index));
        }
    }

    /// Returns the prompt's lines, and the place of the cursor in them. The error, the command's usage or the
    /// completions are shown above the typed line.
    pub fn lines(&self, pen: Pen, session: &Session, [columns, rows]: Size) -> (Vec<Line>, Option<CursorPlace>) {
        let line = self.input.value();
        let (line_start, completions) = self.completions(session);
        let command = table::find(table::split(line).0).ok();
        let mut hint = match (&self.error, command) {
            (Some(error), _) => pen.plain(error).with_kind(TextKind::Bad).wrapped(columns),
            (_, Some(command)) if line_start.is_empty() || completions.is_empty() => {
                vec![pen.text(command.usage(), TextKind::Strong) + pen.dim(format!("  {}", command.help))]
            }
            _ => vec![pen.verbatim(&completions[..completions.len().min(60)].join("  "), TextKind::Dim)],
        };
        hint.truncate(rows.saturating_sub(1));
        // The first column is kept for the `:`, so the typed text and the cursor are one column further right.
        let no_error_span = 0..0;
        let (mut text, [column, row]) = rows_of(&self.input, columns.saturating_sub(1).max(1), no_error_span);
        let visible_rows = visible_row_range(text.len(), row, (rows - hint.len()).min(3));
        let cursor_place = [column + 1, hint.len() + row - visible_rows.start];
        let text = visible_rows
            .clone()
            .zip(text.drain(visible_rows))
            .map(|(row, line)| Line::of(if row == 0 { ":" } else { " " }, TextKind::Strong) + line);
        (hint.into_iter().chain(text).collect(), Some(cursor_place))
    }
}
