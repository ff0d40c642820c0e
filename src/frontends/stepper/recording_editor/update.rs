//! What the keys do in the editor for the recording that is being replayed.

use super::RecordingEditor;
use crate::frontends::stepper::effect::{AfterRecordingEdit, Effect, RecordingEdit, UpdateResult};
use crate::frontends::stepper::error::StepperError;
use crate::frontends::stepper::model::{Mode, Model};
use crate::frontends::stepper::text_input::type_into;
use crate::presentation::session::{Command, Key, Recording, SessionFile};
use crate::support::source::{Diagnostic, Source};
use std::sync::Arc;

/// Finds the nearest command that the cursor can be on. The setup commands, up to the last `begin`, cannot be selected.
fn nearest_selectable(session_file: &SessionFile, index: usize) -> usize {
    index.min(session_file.commands.len().saturating_sub(1)).max(session_file.setup_command_count())
}

impl Model {
    /// Opens the editor. Its cursor is on the command with the index `picked`, or else on the last command that was
    /// played.
    pub fn open_recording_editor(&mut self, picked: Option<usize>) -> Result<(), StepperError> {
        // `NoTalk` says that no recording is being replayed.
        let player = self.player.as_ref().ok_or(StepperError::NoTalk)?;
        let file = player.file.as_deref().ok_or(StepperError::NoFileToEdit)?.clone();
        self.show_in_recording_editor(file, picked.unwrap_or(player.played().saturating_sub(1)), Vec::new())
    }

    /// Replays a version of the file up to and including the command `picked`, and puts the cursor on that command.
    fn show_in_recording_editor(
        &mut self,
        file: Source,
        picked: usize,
        undo_list: Vec<(Source, usize)>,
    ) -> Result<(), StepperError> {
        let unplayable = |error: Diagnostic| StepperError::Unplayable(error.message);
        let recording = Arc::new(Recording::read(file.clone()).map_err(unplayable)?);
        let session_file = &recording.session_file;
        // The replay starts again at its first moment, which is the first screen after the setup commands.
        self.session = session_file.play_to_first_moment().map_err(unplayable)?;
        self.player = self.player.as_ref().map(|player| player.with_session_file(session_file.clone()).of_file(file));
        let picked = nearest_selectable(session_file, picked);
        // `seek` takes a count of commands to play, which is one more than the index of the last of them.
        self.seek(picked + 1);
        self.mode = Mode::RecordingEditor(RecordingEditor { recording, picked, typing: None, undo_list });
        Ok(())
    }

    /// Shows the recording as it is after an edit, and updates the undo list. The caller writes the file.
    pub fn apply_recording_edit(
        &mut self,
        RecordingEdit { file, picked, then }: RecordingEdit,
    ) -> Result<(), StepperError> {
        let Mode::RecordingEditor(RecordingEditor { mut undo_list, picked: picked_before, .. }) = self.mode.clone()
        else {
            return Ok(());
        };
        let file_before = self.player.as_ref().and_then(|player| player.file.as_deref().cloned());
        if then == AfterRecordingEdit::Undo {
            undo_list.pop();
        } else {
            undo_list.extend(file_before.map(|file_before| (file_before, picked_before)));
        }
        self.show_in_recording_editor(file, picked, undo_list)?;
        if then == AfterRecordingEdit::Record {
            self.player = None;
            self.mode = Mode::Stepping;
        }
        Ok(())
    }

    /// Handles a key. The caller has taken the editor out of `self.mode`, so an early return closes the editor.
    pub fn recording_editor_key(&mut self, mut editor: RecordingEditor, key: Key) -> UpdateResult {
        let recording = Arc::clone(&editor.recording);
        let picked = editor.picked;
        let session_file = &recording.session_file;
        let played_count = self.player.as_ref().map_or(0, |player| player.played());
        let mut edit = None;
        match (editor.typing.take(), key) {
            (Some(_), Key::Esc) => {}
            // A remark is a caption (`Command::Say`) or a chapter heading (`Command::Chapter`).
            (Some((input, make_remark)), Key::Enter) => {
                let (file, picked) = recording.with_remark(
                    picked.min(session_file.commands.len()),
                    &make_remark(input.value().trim().to_owned()),
                );
                edit = Some(RecordingEdit { file, picked, then: AfterRecordingEdit::KeepEditing });
            }
            (Some((mut input, make_remark)), _) => {
                type_into(&mut input, key);
                editor.typing = Some((input, make_remark));
            }
            (None, Key::Esc | Key::Char('M') | Key::Char('q')) => return Ok(None),
            (None, Key::Char('c')) => editor.start_typing(Command::Say),
            (None, Key::Char('t')) => editor.start_typing(Command::Chapter),
            (None, Key::Char('d')) => match recording.without_command(picked) {
                Some(file) => edit = Some(RecordingEdit { file, picked, then: AfterRecordingEdit::KeepEditing }),
                None => {
                    self.show_notice("this cannot be dropped; `r` on the action before it records again from there")
                }
            },
            // `r` comments out the rest of the file, and records the user's next commands in its place.
            (None, Key::Char('r')) => {
                edit = Some(RecordingEdit {
                    file: recording.cut_after(played_count),
                    picked,
                    then: AfterRecordingEdit::Record,
                })
            }
            (None, Key::Char('u')) => match editor.undo_list.last().cloned() {
                Some((file, picked)) => edit = Some(RecordingEdit { file, picked, then: AfterRecordingEdit::Undo }),
                None => self.show_notice("there is no change to take back"),
            },
            (None, key) => {
                editor.picked = nearest_selectable(session_file, picked.saturating_add_signed(key.row_offset()));
                self.seek(editor.picked + 1);
            }
        }
        self.mode = Mode::RecordingEditor(editor);
        Ok(edit.map(Effect::EditRecording))
    }
}
