//! What the keys do at the prompt that `:` opens for typing a command.

use super::Prompt;
use crate::frontends::stepper::effect::UpdateResult;
use crate::frontends::stepper::model::{Mode, Model};
use crate::frontends::stepper::text_input::type_into;
use crate::presentation::session::Key;
use tui_input::Input;

impl Model {
    /// Handles a key. The caller has taken the prompt out of `self.mode`, so an early return closes the prompt.
    pub fn prompt_key(&mut self, mut prompt: Prompt, key: Key) -> UpdateResult {
        let line = prompt.line();
        prompt.error = None;
        if key != Key::Tab {
            prompt.offered_completions = None;
        }
        match key {
            Key::Esc => return Ok(None),
            Key::Enter | Key::Backspace if line.is_empty() => return Ok(None),
            Key::Enter => {
                self.add_to_command_history(line.clone());
                // If the command fails, the prompt opens again with the submitted line.
                self.submitted = Some(line.clone());
                return self.act(line.parse()?);
            }
            Key::Tab => prompt.complete_word(&self.session),
            Key::Up | Key::Down => {
                let history = &self.command_history;
                let change = if key == Key::Up { 1 } else { -1 };
                prompt.lines_back = prompt.lines_back.saturating_add_signed(change).min(history.len());
                // At 0 lines back, the index is just past the newest line, and the prompt becomes empty.
                let recalled_line = history.get(history.len() - prompt.lines_back);
                prompt.input = Input::new(recalled_line.cloned().unwrap_or_default());
            }
            _ => drop(type_into(&mut prompt.input, key)),
        }
        // While a file name is being typed, the prompt asks for the files of its folder.
        let effect = prompt.listing_request();
        self.mode = Mode::Prompt(prompt);
        Ok(effect)
    }
}
