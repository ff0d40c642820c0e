//! What the keys do in the editor.

use super::{Editor, OtherReading, Unread};
use crate::frontends::stepper::gallery::Gallery;
use crate::frontends::stepper::model::{Mode, Model};
use crate::frontends::stepper::text_input::type_into;
use crate::presentation::session::Key;
use crate::support::source::Diagnostic;
use std::sync::Arc;

impl Model {
    pub fn editor_key(&mut self, mut editor: Editor, key: Key) {
        match key {
            Key::Esc if self.is_placeholder => return self.mode = Mode::Gallery(Gallery::default()),
            Key::Esc => return,
            key @ (Key::Enter | Key::Tab) => {
                let opening = match (key, editor.reading().clone()) {
                    (Key::Enter, Ok((opening, _))) => Some(opening),
                    (_, Err(Unread { other_reading: Some((OtherReading::AsGoal, opening)), .. })) => Some(*opening),
                    (Key::Tab, Err(Unread { other_reading, .. })) => other_reading.map(|(_, opening)| *opening),
                    _ => None,
                };
                match opening.map(|opening| self.open(opening)) {
                    Some(Ok(())) => return,
                    Some(Err(refused)) => {
                        let error = Diagnostic::nowhere(refused.to_string());
                        editor.reading = Arc::new(Err(Unread { error, other_reading: None }).into());
                    }
                    None => {}
                }
            }
            Key::AltEnter => editor.paste("\n"),
            _ => {
                if type_into(&mut editor.input, key) {
                    editor.reading = Arc::default();
                }
            }
        }
        self.mode = Mode::Editor(editor);
    }
}
