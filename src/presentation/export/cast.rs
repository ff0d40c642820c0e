//! Exports a session in asciinema's format, asciicast version 2. The file has a header, and then one line of JSON for
//! each screen and each chapter title.

use super::frames::TimedScreen;
use super::{Export, ExportError};
use crate::presentation::session::SessionFile;
use crate::presentation::view::{cells, sgr};
use ratatui::buffer::Buffer;
use serde_json::json;
use std::time::Duration;

/// Replays a session file, and returns the cast. Each screen redraws only the rows that have changed.
pub fn write(export: &Export, session_file: &SessionFile, progress: &dyn Fn()) -> Result<String, ExportError> {
    let header =
        json!({"version": 2, "width": export.size.0, "height": export.size.1, "env": {"TERM": "xterm-256color"}});
    let mut cast = format!("{header}\n");
    let mut clock = Duration::ZERO;
    let mut previous_rows = Vec::new();
    let mut event = |clock: Duration, kind: &str, text: &str| {
        cast += &format!("{}\n", json!([clock.as_millis() as f64 / 1000.0, kind, text]))
    };
    export.frames(session_file, progress, |TimedScreen { screen, hold, chapters }| {
        // An event of the kind `m` is a marker, and one of the kind `o` is output to the terminal.
        chapters.iter().for_each(|title| event(clock, "m", title));
        let rows: Vec<String> = (0..screen.area.height).map(|row| styled_row(&screen, row)).collect();
        let changed = rows.iter().enumerate().filter(|(row, text)| previous_rows.get(*row) != Some(*text));
        // The escape sequence moves the cursor to the start of a row. The terminal counts rows from 1.
        let output: String = changed.map(|(row, text)| format!("\x1b[{};1H{text}", row + 1)).collect();
        // The first output also hides the cursor and clears the screen.
        event(clock, "o", &if previous_rows.is_empty() { format!("\x1b[?25l\x1b[2J{output}") } else { output });
        clock += hold;
        previous_rows = rows;
        Ok(())
    })?;
    // The last output resets the style and shows the cursor again.
    event(clock, "o", "\x1b[0m\x1b[?25h");
    Ok(cast)
}

/// Writes one row of the screen as text with the escape sequences for its styles.
fn styled_row(screen: &Buffer, row: u16) -> String {
    let mut text = String::new();
    let mut style = None;
    for (.., cell) in cells(screen, row) {
        if style != Some(cell.style()) {
            style = Some(cell.style());
            // `sgr` gives the escape sequence that switches the terminal to a style.
            text += &sgr(cell.style());
        }
        text += cell.symbol();
    }
    text
}
