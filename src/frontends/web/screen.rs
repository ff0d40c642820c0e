//! Converts a drawn frame for the browser's page. Each row becomes a list of spans of text, each in one style.

use crate::frontends::stepper::Frame;
use crate::presentation::document::Palette;
use crate::presentation::export::colours::{ExportColours, text_colour_index};
use crate::presentation::export::svg::colour;
use crate::presentation::view::cells;
use ratatui::buffer::Cell;
use ratatui::style::Modifier;
use serde::Serialize;

/// The CSS class for each text style.
const CLASSES: [(Modifier, &str); 4] = [
    (Modifier::BOLD, "bold"),
    (Modifier::ITALIC, "italic"),
    (Modifier::UNDERLINED, "underlined"),
    (Modifier::REVERSED, "reversed"),
];

#[derive(Serialize)]
pub struct StyledSpan {
    pub text: String,
    /// The width of the text, in cells.
    columns: u16,
    colour: String,
    /// The CSS classes of the text.
    classes: Vec<&'static str>,
}

#[derive(Serialize)]
pub struct BrowserScreen {
    pub rows: Vec<Vec<StyledSpan>>,
    /// The column and the row of the text cursor, while something is being typed.
    cursor: Option<(u16, u16)>,
    /// The background colour.
    paper: String,
    /// The default colour of text.
    ink: String,
}

impl BrowserScreen {
    pub fn of(frame: &Frame, palette: Palette) -> BrowserScreen {
        let colours = ExportColours::screen(palette);
        // This closure makes one span from cells of one style. Each entry is `(column, width, cell)`.
        let span = |cells: &[(u16, u16, &Cell)]| {
            let (.., first) = cells[0];
            let classes = CLASSES.iter().filter(|(modifier, _)| first.modifier.contains(*modifier));
            StyledSpan {
                text: cells.iter().map(|(.., cell)| cell.symbol()).collect(),
                columns: cells.iter().map(|(_, width, _)| width).sum(),
                colour: colour(colours.text_colours[text_colour_index(first)]),
                classes: classes.map(|(_, class)| *class).collect(),
            }
        };
        let row = |row: u16| {
            let cells: Vec<(u16, u16, &Cell)> = cells(&frame.buffer, row).collect();
            // A wide character comes from another font, so it gets a span of its own, which the page fits to two cells.
            let spans = cells.chunk_by(|(_, width, cell), (_, next_width, next)| {
                *width == 1 && *next_width == 1 && cell.style() == next.style()
            });
            spans.map(span).collect()
        };
        BrowserScreen {
            rows: (0..frame.buffer.area.height).map(row).collect(),
            cursor: frame.cursor.map(|cursor| (cursor.x, cursor.y)),
            paper: colour(colours.background),
            ink: colour(colours.text_colours[0]),
        }
    }
}
