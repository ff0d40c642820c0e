//! The colours of an exported picture. Unlike the stepper's screen, a picture has no terminal to choose its colours.

use crate::presentation::document::Palette;
use crate::presentation::view::{Rgb, THEME_COLOURS};
use ratatui::buffer::Cell;
use ratatui::style::{Color, Modifier};

/// The text colours are one for plain text, one for dim text, and the colours of the theme.
pub const TEXT_COLOUR_COUNT: usize = 2 + THEME_COLOURS.len();

#[derive(Clone, Copy)]
pub struct ExportColours {
    pub background: Rgb,
    pub text_colours: [Rgb; TEXT_COLOUR_COUNT],
}

impl ExportColours {
    fn of(background: Rgb, [plain, dim]: [Rgb; 2], theme_colours: [Rgb; THEME_COLOURS.len()]) -> ExportColours {
        let mut text_colours = [plain; TEXT_COLOUR_COUNT];
        text_colours[1] = dim;
        text_colours[2..].copy_from_slice(&theme_colours);
        ExportColours { background, text_colours }
    }

    /// Returns the colours for a page, which has a white background in every theme.
    pub fn on_white() -> ExportColours {
        ExportColours::of([0xff; 3], [[0x00; 3], [0x66; 3]], THEME_COLOURS.map(|colour| colour.on_white))
    }

    /// Returns the colours for a picture of the stepper's screen.
    pub fn screen(palette: Palette) -> ExportColours {
        match palette {
            Palette::Contrast => ExportColours::on_white(),
            Palette::Terminal | Palette::Plain => ExportColours::of(
                [0x16, 0x18, 0x1f],
                [[0xe4, 0xe6, 0xeb], [0x8b, 0x91, 0xa0]],
                THEME_COLOURS.map(|colour| colour.on_dark),
            ),
        }
    }
}

/// Returns the index in `ExportColours::text_colours` of the colour that a cell is written in.
pub fn text_colour_index(cell: &Cell) -> usize {
    // The cell has the variant of its colour for either the theme `terminal` or the theme `contrast`.
    let theme_index =
        THEME_COLOURS.iter().position(|colour| [colour.terminal, Color::Indexed(colour.contrast)].contains(&cell.fg));
    // The text colours are in the order plain, dim, and then the colours of the theme.
    match theme_index {
        Some(index) => 2 + index,
        None if cell.modifier.contains(Modifier::DIM) => 1,
        None => 0,
    }
}
