//! Typing into a text field, and laying the field out. Every part of the stepper that takes typed text uses this.

use crate::presentation::document::{Emphasis, Line, TextKind};
use crate::presentation::session::Key;
use crate::support::source::text::{safe_to_print, width};
use tui_input::{Input, InputRequest};
use unicode_segmentation::UnicodeSegmentation;

/// A column and a row.
pub type CursorPlace = [usize; 2];

/// Inserts text at the cursor, with its control characters made harmless.
pub fn insert(input: &mut Input, text: &str) {
    let text = safe_to_print(text);
    let cursor = input.cursor();
    let value: String =
        input.value().chars().take(cursor).chain(text.chars()).chain(input.value().chars().skip(cursor)).collect();
    *input = Input::new(value).with_cursor(cursor + text.chars().count());
}

/// Applies a key to a text field, with a shell's key bindings. Returns whether the text has changed.
pub fn type_into(input: &mut Input, key: Key) -> bool {
    let request = match key {
        Key::Char(character) => InputRequest::InsertChar(character),
        Key::Backspace | Key::Ctrl('h') => InputRequest::DeletePrevChar,
        Key::Delete => InputRequest::DeleteNextChar,
        Key::Left | Key::Ctrl('b') => InputRequest::GoToPrevChar,
        Key::Right | Key::Ctrl('f') => InputRequest::GoToNextChar,
        Key::CtrlLeft => InputRequest::GoToPrevWord,
        Key::CtrlRight => InputRequest::GoToNextWord,
        Key::Home | Key::Ctrl('a') => InputRequest::GoToStart,
        Key::End | Key::Ctrl('e') => InputRequest::GoToEnd,
        Key::Ctrl('u') => InputRequest::DeleteLine,
        Key::Ctrl('w') | Key::AltBackspace => InputRequest::DeletePrevWord,
        Key::CtrlDelete => InputRequest::DeleteNextWord,
        Key::Ctrl('k') => InputRequest::DeleteTillEnd,
        Key::Ctrl('y') => InputRequest::Yank,
        _ => return false,
    };
    input.handle(request).is_some_and(|change| change.value)
}

/// Breaks the text into rows that are `columns` wide, and returns them with the place of the cursor. The bytes in
/// `error_span` are shown as an error.
pub fn rows_of(input: &Input, columns: usize, error_span: std::ops::Range<usize>) -> (Vec<Line>, CursorPlace) {
    let text = input.value();
    let cursor_offset = text.char_indices().nth(input.cursor()).map_or(text.len(), |(offset, _)| offset);
    let mut lines = Vec::new();
    let mut line = Line::default();
    let mut cursor_place = [0, 0];
    // A space is added after the text, so that the cursor has a cell when it is at the end.
    for (offset, grapheme) in text.grapheme_indices(true).chain([(text.len(), " ")]) {
        let visible_text = if grapheme == "\n" { " ".to_owned() } else { safe_to_print(grapheme).into_owned() };
        if line.width() + width(&visible_text) > columns {
            lines.push(std::mem::take(&mut line));
        }
        if offset <= cursor_offset {
            cursor_place = [line.width(), lines.len()];
        }
        // `Clash` is the highlight of a type error, and serves here for a parse error.
        let emphasis = if error_span.contains(&offset) { Emphasis::Clash } else { Emphasis::None };
        line += Line::of(visible_text, TextKind::Plain).emphasised(emphasis);
        if grapheme == "\n" || offset == text.len() {
            lines.push(std::mem::take(&mut line));
        }
    }
    (lines, cursor_place)
}
