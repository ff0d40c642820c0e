//! What the keys do in the editor for the term.

use super::{Editor, OtherParse, ParseError};
use crate::frontends::stepper::gallery::Gallery;
use crate::frontends::stepper::model::{Mode, Model};
use crate::frontends::stepper::text_input::type_into;
use crate::presentation::session::Key;
use crate::support::source::Diagnostic;
use std::sync::Arc;

impl Model {
    /// Handles a key. The caller has taken the editor out of `self.mode`, so an early return closes the editor. `Enter`
    /// opens the term, or the formula to prove. `Tab` opens a text that parses only in another calculus.
    pub fn editor_key(&mut self, mut editor: Editor, key: Key) {
        match key {
            // With no term to go back to, `Esc` leads to the gallery, where the user can choose a sample.
            Key::Esc if self.has_nothing_open => return self.mode = Mode::Gallery(Gallery::default()),
            Key::Esc => return,
            key @ (Key::Enter | Key::Tab) => {
                let to_open = match (key, editor.parsed().clone()) {
                    (Key::Enter, Ok((to_open, _))) => Some(to_open),
                    // The text is not a term, but a formula. Either key starts a proof of it.
                    (_, Err(ParseError { other_parse: Some((OtherParse::AsGoal, to_open)), .. })) => Some(*to_open),
                    (Key::Tab, Err(ParseError { other_parse, .. })) => other_parse.map(|(_, to_open)| *to_open),
                    _ => None,
                };
                match to_open.map(|to_open| self.open(to_open)) {
                    Some(Ok(())) => return,
                    // The text parses, but the session refuses it. The reason is shown like a parse error.
                    Some(Err(error)) => {
                        let error = Diagnostic::without_place(error.to_string());
                        editor.parsed = Arc::new(Err(ParseError { error, other_parse: None }).into());
                    }
                    None => {}
                }
            }
            Key::AltEnter => editor.paste("\n"),
            _ => {
                if type_into(&mut editor.input, key) {
                    // The text has changed, so its cached parse is dropped.
                    editor.parsed = Arc::default();
                }
            }
        }
        self.mode = Mode::Editor(editor);
    }
}
