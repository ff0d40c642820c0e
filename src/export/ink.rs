//! The colours of a picture, where there is no terminal to choose them.

use crate::view::Palette;
use ratatui::buffer::Cell;
use ratatui::style::{Color, Modifier};

pub type Rgb = [u8; 3];

#[derive(Clone, Copy)]
pub struct Inks {
    pub paper: Rgb,
    /// Plain, dim, red, green, yellow, magenta, and cyan.
    pub inks: [Rgb; 7],
}

impl Inks {
    const DARK: Inks = Inks {
        paper: [0x16, 0x18, 0x1f],
        inks: [
            [0xe4, 0xe6, 0xeb],
            [0x8b, 0x91, 0xa0],
            [0xff, 0x6f, 0x6f],
            [0x7d, 0xd8, 0x8f],
            [0xf2, 0xc5, 0x5c],
            [0xee, 0x8c, 0xe0],
            [0x6c, 0xc9, 0xf0],
        ],
    };

    pub const PAPER: Inks = Inks {
        paper: [0xff, 0xff, 0xff],
        inks: [
            [0x00, 0x00, 0x00],
            [0x66, 0x66, 0x66],
            [0xaf, 0x00, 0x00],
            [0x00, 0x5f, 0x00],
            [0x87, 0x5f, 0x00],
            [0x87, 0x00, 0x87],
            [0x00, 0x00, 0xaf],
        ],
    };

    pub fn screen(palette: Palette) -> Inks {
        if palette == Palette::Contrast { Inks::PAPER } else { Inks::DARK }
    }
}

/// Which of the inks a cell is written in. The indexed colours are those of the contrast theme.
pub fn ink_of(cell: &Cell) -> usize {
    match cell.fg {
        Color::Red | Color::Indexed(124) => 2,
        Color::Green | Color::Indexed(22) => 3,
        Color::Yellow | Color::Indexed(94) => 4,
        Color::Magenta | Color::Indexed(90) => 5,
        Color::Cyan | Color::Indexed(19) => 6,
        _ => usize::from(cell.modifier.contains(Modifier::DIM)),
    }
}
