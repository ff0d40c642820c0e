//! Exports a recorded session as a web page that plays it. A *moment* is one screen of the recording, with its caption
//! and its duration. The page has each moment twice: once wide, and once narrow for a phone.

use super::{button, line, page, span};
use crate::presentation::export::svg::escaped;
use crate::presentation::export::{Export, ExportError};
use crate::presentation::session::{Layout, Moment, Pane, SessionFile, WaitPolicy};
use crate::presentation::view::{Chrome, cells, step_sentence};
use ratatui::buffer::{Buffer, Cell};

/// The size of the narrow screen, in columns and rows.
const PHONE_SIZE: (u16, u16) = (46, 24);
/// The maximum number of moments on a page.
const MOST_FRAMES: usize = 1_000;

/// Writes a cell as HTML. If the width of its character depends on the browser's font, a `span` fixes that width.
fn cell_html((_, width, cell): &(u16, u16, &Cell)) -> String {
    let has_known_width =
        cell.symbol().chars().all(|c| c.is_ascii() || ('─'..='▟').contains(&c) || ('α'..='ω').contains(&c));
    if has_known_width {
        escaped(cell.symbol())
    } else {
        format!("<span class=\"w{width}\">{}</span>", escaped(cell.symbol()))
    }
}

fn screen_html(class: &str, screen: &Buffer) -> String {
    let row = |row: u16| {
        let cells: Vec<(u16, u16, &Cell)> = cells(screen, row).collect();
        let style_of = |(_, _, cell): &(u16, u16, &Cell)| cell.style();
        let spans = cells.chunk_by(|one, next| style_of(one) == style_of(next));
        spans
            .map(|alike| span(style_of(&alike[0]), &alike.iter().map(cell_html).collect::<String>()))
            .collect::<String>()
    };
    let rows: Vec<String> = (0..screen.area.height).map(row).collect();
    let size = format!("--columns:{};--rows:{}", screen.area.width, screen.area.height);
    format!("<pre class=\"{class}\" style=\"{size}\">{}</pre>", rows.join("\n"))
}

/// Writes the HTML of one moment. The caption is put outside the screen as ordinary text, so that the browser can wrap
/// it. In the narrow version, the sentence that describes the step is outside the screen too.
fn section(export: &Export, session_file: &SessionFile, Moment { cue, mut session }: Moment, is_first: bool) -> String {
    let caption = std::mem::take(&mut session.display.caption);
    let pressed = &session_file.commands[cue.commands];
    let wide = screen_html("wide", &export.screen(&session, pressed, Chrome::default()));
    // A phone has room for only two panes. `Layout::Towers` shows the term, and a drawing of the garbage (the dummy
    // argument) in the term's translation.
    if session.display.layout == Layout::Panes && session.display.focused == Pane::Term {
        session.display.layout = Layout::Towers;
    }
    let phone = Export { size: PHONE_SIZE, ..export.clone() };
    let narrow =
        screen_html("narrow", &phone.screen(&session, pressed, Chrome { omits_sentence: true, ..Chrome::default() }));
    // The browser wraps the sentence, so a sentence of any length fits.
    let sentence = step_sentence(&session.scene(WaitPolicy::Waits), export.pen, |_| true).unwrap_or_default();
    format!(
        "<section data-hold=\"{}\"{}><p class=\"caption\">{}</p>{wide}{narrow}<p class=\"narrow\">{}</p></section>\n",
        export.scaled_hold(cue.hold).as_millis(),
        if is_first { "" } else { " hidden" },
        escaped(&caption),
        line(export.palette, &sentence)
    )
}

/// Replays a session file, and writes its page. `progress` is called once for each moment.
pub fn of_session(export: &Export, session_file: &SessionFile, progress: &dyn Fn()) -> Result<String, ExportError> {
    let mut moment_count = 0;
    let mut body = String::new();
    let mut chapters = String::new();
    export.each_moment(session_file, progress, |moment| {
        if moment_count == MOST_FRAMES {
            return Err(ExportError::TooManyFrames);
        }
        if let Some(title) = &moment.cue.chapter {
            let title = escaped(title);
            chapters +=
                &format!("<button type=\"button\" class=\"chapter\" data-to=\"{moment_count}\">{title}</button>");
        }
        body += &section(export, session_file, moment, moment_count == 0);
        moment_count += 1;
        Ok(())
    })?;
    let controls = [
        button("back", "Back"),
        button("play", "Play"),
        button("next", "Next"),
        "<output></output>".to_owned(),
        chapters,
    ];
    Ok(page(export, session_file.to_open.source.name.rsplit('/').next().unwrap_or_default(), &controls.concat(), &body))
}
