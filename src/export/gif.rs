//! An animated GIF. After the first, a frame holds only the cells that changed.

use super::Unexportable;
use super::glyphs::{Glyphs, SHADES};
use super::ink::{self, Inks, ink_of};
use super::strokes::CELL;
use super::{Export, Exported};
use crate::session::Script;
use crate::view::cells;
use ratatui::buffer::{Buffer, Cell};
use ratatui::style::Modifier;

/// Pixels around the screen.
const MARGIN: usize = 9;
const PAPER: u8 = 0;
/// It comes after the paper and the shades of the inks.
const UNCHANGED: u8 = 1 + ink::COUNT as u8 * (SHADES - 1);

fn palette(Inks { paper, inks }: Inks) -> Vec<u8> {
    let full = u16::from(SHADES - 1);
    let mix = |ink: [u8; 3], shade: u16| {
        [0, 1, 2].map(|i| ((u16::from(ink[i]) * shade + u16::from(paper[i]) * (full - shade)) / full) as u8)
    };
    let shades = inks.into_iter().flat_map(|ink| (1..=full).map(move |shade| mix(ink, shade)));
    [paper].into_iter().chain(shades).chain([paper]).flatten().collect()
}

/// A cell that is to be drawn: its column, its row, and how many columns it takes.
type Placed<'a> = ([usize; 3], &'a Cell);

pub fn write(export: &Export, script: &Script, progress: &dyn Fn()) -> Result<Exported, Unexportable> {
    let size = [0, 1].map(|axis| usize::from([export.size.0, export.size.1][axis]) * CELL[axis] + 2 * MARGIN);
    let mut encoder =
        gif::Encoder::new(Vec::new(), size[0] as u16, size[1] as u16, &palette(Inks::screen(export.palette)))
            .map_err(Unexportable::Gif)?;
    encoder.set_repeat(gif::Repeat::Infinite).map_err(Unexportable::Gif)?;
    let (mut glyphs, mut shown) = (Glyphs::new(), None::<Buffer>);
    export.frames(script, progress, |screen, hold| {
        let changed = changed(shown.as_ref(), screen);
        let corner = |([column, row, width], _): &Placed, end: usize| {
            [MARGIN + (column + end * width) * CELL[0], MARGIN + (row + end) * CELL[1]]
        };
        let start = [0, 1].map(|axis| {
            changed.iter().map(|cell| corner(cell, 0)[axis]).min().filter(|_| shown.is_some()).unwrap_or(0)
        });
        let end = [0, 1].map(|axis| {
            changed.iter().map(|cell| corner(cell, 1)[axis]).max().filter(|_| shown.is_some()).unwrap_or(size[axis])
        });
        let (width, height) = (end[0] - start[0], end[1] - start[1]);
        let mut pixels = vec![if shown.is_some() { UNCHANGED } else { PAPER }; width * height];
        for placed @ ([.., cells], cell) in &changed {
            let ([left, top], ink) = (corner(placed, 0), ink_of(cell) as u8);
            for (row, shades) in glyphs.bitmap(cell.symbol(), *cells, cell.modifier).chunks(cells * CELL[0]).enumerate()
            {
                for (pixel, &shade) in pixels[(top - start[1] + row) * width + left - start[0]..].iter_mut().zip(shades)
                {
                    let shade = if cell.modifier.contains(Modifier::REVERSED) { SHADES - 1 - shade } else { shade };
                    *pixel = if shade == 0 { PAPER } else { ink * (SHADES - 1) + shade };
                }
            }
        }
        let mut frame = gif::Frame::from_indexed_pixels(width as u16, height as u16, pixels, Some(UNCHANGED));
        (frame.left, frame.top, frame.delay) =
            (start[0] as u16, start[1] as u16, (hold.as_millis() / 10).max(2) as u16);
        frame.dispose = gif::DisposalMethod::Keep;
        shown = Some(screen.clone());
        encoder.write_frame(&frame).map_err(Unexportable::Gif)
    })?;
    Ok(Exported { bytes: encoder.into_inner().map_err(Unexportable::Gif)?, missing: glyphs.missing })
}

fn changed<'a>(shown: Option<&Buffer>, screen: &'a Buffer) -> Vec<Placed<'a>> {
    let row = |row: u16| {
        // The second half of a wide character looks blank in the buffer, so cells are compared as they are laid out.
        let before: Vec<_> = shown.into_iter().flat_map(|shown| cells(shown, row)).collect();
        let is_new = move |now: &(u16, u16, &Cell)| {
            before.binary_search_by_key(&now.0, |cell| cell.0).ok().is_none_or(|same| before[same].2 != now.2)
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
