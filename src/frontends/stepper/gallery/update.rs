//! What the keys do in the gallery, which is the list of built-in samples.

use super::Gallery;
use crate::frontends::stepper::editor::Editor;
use crate::frontends::stepper::effect::UpdateResult;
use crate::frontends::stepper::model::{Mode, Model};
use crate::presentation::session::{Action, Key};

impl Model {
    /// Handles a key. The caller has taken the gallery out of `self.mode`, so it closes unless it is put back.
    pub fn gallery_key(&mut self, mut gallery: Gallery, key: Key) -> UpdateResult {
        match key {
            Key::Enter => match gallery.sample() {
                Some(sample) => self.open_source(sample.source(), self.session.state().library())?,
                // The first row of the gallery is not a sample. It starts the course of lessons.
                None => return self.act(Action::Learn),
            },
            // The gallery can be closed only if the user has opened a term to go back to.
            Key::Esc | Key::Char('o') if !self.has_nothing_open => {}
            // These keys and `:` do the same as they do when the gallery is closed.
            Key::Char('q') | Key::Char('?') => return self.stepping_key(key),
            Key::Char('e') => self.mode = Mode::Editor(Editor::blank(&self.session)),
            Key::Char(':') => {
                self.open_term_if_none()?;
                return self.stepping_key(key);
            }
            _ => {
                gallery.move_by(key.row_offset());
                self.mode = Mode::Gallery(gallery);
            }
        }
        Ok(None)
    }
}
