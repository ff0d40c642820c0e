//! Draws numbers three rows tall, so that they can be read on a projector from the back of a room.

use crate::presentation::document::{Line, Pen, TextKind};

/// Each digit is three dots wide and five tall, row by row.
const DOTS: [&str; 10] = [
    "### #.# #.# #.# ###",
    ".#. ##. .#. .#. ###",
    "### ..# ### #.. ###",
    "### ..# ### ..# ###",
    "#.# #.# ### ..# ..#",
    "### #.. ### ..# ###",
    "### #.. ### #.# ###",
    "### ..# ..# ..# ..#",
    "### #.# ### #.# ###",
    "### #.# ### ..# ###",
];

/// Draws a number in three rows. ASCII has no half blocks, so with an ASCII pen the plain number stands in the middle
/// row.
pub fn large(pen: Pen, number: u64, text_kind: TextKind) -> [Line; 3] {
    if pen.ascii {
        return [Line::default(), Line::of(number.to_string(), text_kind), Line::default()];
    }
    // A cell holds two dots, one over the other, and the top half of the first row stays empty.
    let cells = |digit: u8, row: usize| {
        let dot_rows: Vec<&str> = ["..."].into_iter().chain(DOTS[usize::from(digit - b'0')].split(' ')).collect();
        let cell = |dots: (char, char)| match dots {
            ('#', '#') => '█',
            ('#', _) => '▀',
            (_, '#') => '▄',
            _ => ' ',
        };
        dot_rows[2 * row].chars().zip(dot_rows[2 * row + 1].chars()).map(cell).chain([' ']).collect::<String>()
    };
    [0, 1, 2]
        .map(|row| Line::of(number.to_string().bytes().map(|digit| cells(digit, row)).collect::<String>(), text_kind))
}
