//! Exports a session in asciinema's format, asciicast version 2. The file has a header, and then one line of JSON for
//! each screen and each chapter title.

use super::Export;
use super::Unexportable;
use super::frames::TimedScreen;
use crate::presentation::session::SessionFile;
use crate::presentation::view::{cells, sgr};
use ratatui::buffer::Buffer;
use serde_json::json;
use std::time::Duration;

pub fn write(export: &Export, script: &SessionFile, progress: &dyn Fn()) -> Result<String, Unexportable> {
    let header =
        json!({"version": 2, "width": export.size.0, "height": export.size.1, "env": {"TERM": "xterm-256color"}});
    let mut cast = format!("{header}\n");
    let mut clock = Duration::ZERO;
    let mut shown = Vec::new();
    let mut event = |clock: Duration, kind: &str, text: &str| {
        cast += &format!("{}\n", json!([clock.as_millis() as f64 / 1000.0, kind, text]))
    };
    export.frames(script, progress, |TimedScreen { screen, hold, chapters }| {
        chapters.iter().for_each(|title| event(clock, "m", title));
        let rows: Vec<String> = (0..screen.area.height).map(|row| styled_row(&screen, row)).collect();
        let changed = rows.iter().enumerate().filter(|(row, text)| shown.get(*row) != Some(*text));
        let output: String = changed.map(|(row, text)| format!("\x1b[{};1H{text}", row + 1)).collect();
        event(clock, "o", &if shown.is_empty() { format!("\x1b[?25l\x1b[2J{output}") } else { output });
        clock += hold;
        shown = rows;
        Ok(())
    })?;
    event(clock, "o", "\x1b[0m\x1b[?25h");
    Ok(cast)
}

/// Writes one row of the screen as text with the escape sequences for its styles.
fn styled_row(screen: &Buffer, row: u16) -> String {
    let mut text = String::new();
    let mut style = None;
    for (.., cell) in cells(screen, row) {
        if style.replace(cell.style()) != Some(cell.style()) {
            text += &sgr(cell.style());
        }
        text += cell.symbol();
    }
    text
}
