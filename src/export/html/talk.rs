//! A session as a page: the screen after each key press of a presenter, once wide and once for a phone.

use super::{button, page, span};
use crate::export::svg::escaped;
use crate::export::{Export, Unexportable, frames};
use crate::session::{Layout, Pane, Script, Session};
use crate::view::cells;
use ratatui::buffer::{Buffer, Cell};
use std::time::Duration;

const PHONE: (u16, u16) = (46, 26);
const MOST_FRAMES: usize = 1_000;

/// A sign that the reader's font may have at another width is held to its cells.
fn in_cells((_, width, cell): &(u16, u16, &Cell)) -> String {
    let is_sure = cell.symbol().chars().all(|c| c.is_ascii() || ('─'..='▟').contains(&c) || ('α'..='ω').contains(&c));
    if is_sure { escaped(cell.symbol()) } else { format!("<span class=\"w{width}\">{}</span>", escaped(cell.symbol())) }
}

fn grid(class: &str, screen: &Buffer) -> String {
    let row = |row: u16| {
        let cells: Vec<(u16, u16, &Cell)> = cells(screen, row).collect();
        let runs = cells.chunk_by(|one, next| one.2.style() == next.2.style());
        runs.map(|run| span(run[0].2.style(), &run.iter().map(in_cells).collect::<String>())).collect::<String>()
    };
    let rows: Vec<String> = (0..screen.area.height).map(row).collect();
    format!("<pre class=\"{class}\" style=\"--columns:{}\">{}</pre>", screen.area.width, rows.join("\n"))
}

pub fn of_session(export: &Export, script: &Script, progress: &dyn Fn()) -> Result<String, Unexportable> {
    let mut session = frames::played(script, script.prelude())?;
    let (mut played, mut shown, mut body) = (script.prelude(), Vec::new(), String::new());
    for cue in script.cues() {
        for command in &script.commands[played..cue] {
            session.replay(command)?;
            progress();
        }
        let hold: Duration = (played.min(cue.saturating_sub(1)) + 1..=cue.max(1)).map(|count| script.hold(count)).sum();
        played = cue;
        if !export.has_step(session.state().step) {
            continue;
        }
        if shown.len() == MOST_FRAMES {
            return Err(Unexportable::TooManyFrames);
        }
        shown.push(cue);
        // The page sets the caption as text of its own.
        let mut bare: Session = session.clone();
        let (caption, pressed) = (std::mem::take(&mut bare.display.caption), &script.commands[..cue]);
        let wide = grid("wide", &export.screen(&bare, pressed));
        // A phone has room for two panes, and the towers say the most.
        if bare.display.layout == Layout::Panes && bare.display.focused == Pane::Term {
            bare.display.layout = Layout::Towers;
        }
        let screens = [wide, grid("narrow", &Export { size: PHONE, ..export.clone() }.screen(&bare, pressed))];
        let hidden = if shown.len() > 1 { " hidden" } else { "" };
        body += &format!(
            "<section data-hold=\"{}\"{hidden}>{}<p class=\"caption\">{}</p></section>\n",
            export.held(hold).as_millis(),
            screens.concat(),
            escaped(&caption)
        );
    }
    if shown.is_empty() {
        return Err(export.past_last_step(&session));
    }
    let chapter = |(title, cue): (&str, usize)| {
        let frame = shown.iter().position(|own| *own == cue)?;
        Some(format!("<button type=\"button\" class=\"chapter\" data-to=\"{frame}\">{}</button>", escaped(title)))
    };
    let chapters: String = script.chapters().into_iter().filter_map(chapter).collect();
    let controls = [
        button("back", "Back"),
        button("play", "Play"),
        button("next", "Next"),
        "<output></output>".to_owned(),
        chapters,
    ];
    Ok(page(export, script.opening.source.name.rsplit('/').next().unwrap_or_default(), &controls.concat(), &body))
}
