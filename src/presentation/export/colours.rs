//! The colours of an exported picture, which cannot leave its colours to a terminal. An *ink* is a colour for text, and
//! the *paper* is the background.

use crate::presentation::document::Palette;
use crate::presentation::view::{INKS, Rgb};
use ratatui::buffer::Cell;
use ratatui::style::{Color, Modifier};

/// The number of inks: one for plain text, one for dim text, and one for each colour of the theme.
pub const INK_COUNT: usize = 2 + INKS.len();

#[derive(Clone, Copy)]
pub struct ExportColours {
    pub background: Rgb,
    pub inks: [Rgb; INK_COUNT],
}

impl ExportColours {
    fn of(paper: Rgb, [plain, dim]: [Rgb; 2], colours: [Rgb; INKS.len()]) -> ExportColours {
        let mut inks = [plain; INK_COUNT];
        inks[1] = dim;
        inks[2..].copy_from_slice(&colours);
        ExportColours { background: paper, inks }
    }

    /// Returns the colours for a page, which has white paper in every theme.
    pub fn on_white() -> ExportColours {
        ExportColours::of([0xff; 3], [[0x00; 3], [0x66; 3]], INKS.map(|ink| ink.on_white))
    }

    /// Returns the colours for a picture of the stepper's screen.
    pub fn screen(palette: Palette) -> ExportColours {
        match palette {
            Palette::Contrast => ExportColours::on_white(),
            Palette::Terminal | Palette::Plain => ExportColours::of(
                [0x16, 0x18, 0x1f],
                [[0xe4, 0xe6, 0xeb], [0x8b, 0x91, 0xa0]],
                INKS.map(|ink| ink.on_dark),
            ),
        }
    }
}

/// Returns the index in `ExportColours::inks` of the colour that a cell is written in.
pub fn ink_of(cell: &Cell) -> usize {
    let coloured = INKS.iter().position(|ink| [ink.terminal, Color::Indexed(ink.contrast)].contains(&cell.fg));
    coloured.map_or(usize::from(cell.modifier.contains(Modifier::DIM)), |ink| 2 + ink)
}
