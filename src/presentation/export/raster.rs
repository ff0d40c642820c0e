//! Draws a grid of terminal cells as pixels, for PNG and GIF.
//!
//! Each pixel is an index into a palette. The palette has the background, then a few shades of each text colour, and
//! last a transparent colour.

use super::box_drawing::CELL;
use super::colours::{self, ExportColours, text_colour_index};
use super::glyphs::{Glyphs, SHADES};
use super::{ExportError, Exported};
use crate::presentation::view::cells;
use ratatui::buffer::{Buffer, Cell};
use ratatui::style::Modifier;

/// The margin around the screen, in pixels at scale 1.
pub const MARGIN: usize = 9;
const BACKGROUND: u8 = 0;
/// The index of the transparent colour, for a pixel that stays as it was in the previous frame. In the palette it comes
/// after the background and the shades of the text colours.
pub const UNCHANGED: u8 = 1 + colours::TEXT_COLOUR_COUNT as u8 * (SHADES - 1);
const MOST_PIXELS: usize = 200_000_000;

/// Returns the palette as three bytes (red, green, blue) for each colour.
pub fn palette(ExportColours { background, text_colours }: ExportColours) -> Vec<u8> {
    let full = u16::from(SHADES - 1);
    let mix = |colour: [u8; 3], shade: u16| {
        [0, 1, 2].map(|i| ((u16::from(colour[i]) * shade + u16::from(background[i]) * (full - shade)) / full) as u8)
    };
    let shades = text_colours.into_iter().flat_map(|colour| (1..=full).map(move |shade| mix(colour, shade)));
    [background].into_iter().chain(shades).chain([background]).flatten().collect()
}

/// A rectangle of a picture.
pub struct Patch {
    /// The x and y of the top left corner, in pixels.
    pub start: [usize; 2],
    pub size: [usize; 2],
    pub pixels: Vec<u8>,
}

/// A cell that is to be drawn: its column, its row, and how many columns it takes.
type PlacedCell<'a> = ([usize; 3], &'a Cell);

/// Returns the width and height in pixels of the picture of a grid with these columns and rows.
pub fn size_of(grid: (u16, u16), scale: usize) -> [usize; 2] {
    // Axis 0 is horizontal and axis 1 is vertical. `CELL` is the width and height of one cell in pixels.
    [0, 1].map(|axis| (usize::from([grid.0, grid.1][axis]) * CELL[axis] + 2 * MARGIN) * scale)
}

/// Draws a screen as pixels. If the `previous` screen is given, only the rectangle that has changed is drawn.
pub fn patch(glyphs: &mut Glyphs, previous: Option<&Buffer>, screen: &Buffer) -> Patch {
    let scale = glyphs.scale;
    let changed = changed_cells(previous, screen);
    // With `end` 0 this is a cell's top left corner, and with `end` 1 its bottom right corner.
    let corner = |([column, row, width], _): &PlacedCell, end: usize| {
        [MARGIN + (column + end * width) * CELL[0], MARGIN + (row + end) * CELL[1]].map(|offset| offset * scale)
    };
    // The patch is the bounding box of `bounding_cells`, or the whole picture if there are no such cells.
    let bounding_cells = changed.iter().filter(|_| previous.is_some());
    let whole = size_of((screen.area.width, screen.area.height), scale);
    let start = [0, 1].map(|axis| bounding_cells.clone().map(|cell| corner(cell, 0)[axis]).min().unwrap_or(0));
    let size = [0, 1].map(|axis| {
        bounding_cells.clone().map(|cell| corner(cell, 1)[axis]).max().unwrap_or(whole[axis]) - start[axis]
    });
    let mut pixels = vec![if previous.is_some() { UNCHANGED } else { BACKGROUND }; size[0] * size[1]];
    for placed @ ([.., column_count], cell) in &changed {
        let [left, top] = corner(placed, 0);
        let colour_index = text_colour_index(cell) as u8;
        let bitmap = glyphs.bitmap(cell.symbol(), *column_count, cell.modifier);
        for (row, shades) in bitmap.chunks(column_count * CELL[0] * scale).enumerate() {
            let first_pixel = (top - start[1] + row) * size[0] + left - start[0];
            for (pixel, &shade) in pixels[first_pixel..].iter_mut().zip(shades) {
                let shade = if cell.modifier.contains(Modifier::REVERSED) { SHADES - 1 - shade } else { shade };
                *pixel = if shade == 0 { BACKGROUND } else { colour_index * (SHADES - 1) + shade };
            }
        }
    }
    Patch { start, size, pixels }
}

/// Lists the cells that differ from the previous screen, or all cells if there is no previous screen.
fn changed_cells<'a>(previous: Option<&Buffer>, screen: &'a Buffer) -> Vec<PlacedCell<'a>> {
    let row = |row: u16| {
        // The buffer stores the second half of a wide character as a blank cell. Comparing cell by cell would miss that
        // half being replaced by a real blank, so only cells that start a character are compared.
        let before: Vec<_> = previous.into_iter().flat_map(|previous| cells(previous, row)).collect();
        let is_new = move |&(column, _, cell): &(u16, u16, &Cell)| {
            let Ok(index) = before.binary_search_by_key(&column, |(old_column, ..)| *old_column) else { return true };
            let (.., old_cell) = before[index];
            old_cell != cell
        };
        cells(screen, row)
            .filter(is_new)
            .map(move |(column, width, cell)| {
                ([column, row, width.min(screen.area.width - column)].map(usize::from), cell)
            })
            .collect::<Vec<_>>()
    };
    (0..screen.area.height).flat_map(row).collect()
}

/// Fails in the browser version, which is built without the fonts because they are larger than the rest of the program.
#[inline]
pub fn require_fonts() -> Result<(), ExportError> {
    if crate::support::limit::IS_IN_BROWSER { Err(ExportError::NeedsFonts) } else { Ok(()) }
}

pub fn png(grid: &Buffer, colours: ExportColours, scale: usize) -> Result<Exported, ExportError> {
    require_fonts()?;
    let [width, height] = size_of((grid.area.width, grid.area.height), scale);
    if width * height > MOST_PIXELS {
        return Err(ExportError::TooManyPixels);
    }
    let mut glyphs = Glyphs::new(scale);
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(palette(colours));
    let mut writer = encoder.write_header().map_err(ExportError::Png)?;
    writer
        .write_image_data(&patch(&mut glyphs, None, grid).pixels)
        .and_then(|()| writer.finish())
        .map_err(ExportError::Png)?;
    Ok(Exported { bytes, missing: glyphs.missing })
}
