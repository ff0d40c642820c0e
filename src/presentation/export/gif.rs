//! Exports a session as an animated GIF. Each frame after the first holds only the cells that changed.

use super::colours::ExportColours;
use super::glyphs::Glyphs;
use super::raster::{Patch, UNCHANGED, palette, patch, size_of};
use super::{Export, ExportError, Exported};
use crate::presentation::session::SessionFile;
use ratatui::buffer::Buffer;

pub fn write(export: &Export, session_file: &SessionFile, progress: &dyn Fn()) -> Result<Exported, ExportError> {
    super::raster::require_fonts()?;
    let [width, height] = size_of(export.size, export.scale).map(|side| side as u16);
    let colours = palette(ExportColours::screen(export.palette));
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, &colours).map_err(ExportError::Gif)?;
    encoder.set_repeat(gif::Repeat::Infinite).map_err(ExportError::Gif)?;
    let mut glyphs = Glyphs::new(export.scale);
    let mut previous_screen = None::<Buffer>;
    export.frames(session_file, progress, |frame| {
        // A patch is the rectangle to redraw. Its pixels of the colour `UNCHANGED` are transparent.
        let Patch { start, size, pixels } = patch(&mut glyphs, previous_screen.as_ref(), &frame.screen);
        let mut stored = gif::Frame::from_indexed_pixels(size[0] as u16, size[1] as u16, pixels, Some(UNCHANGED));
        stored.left = start[0] as u16;
        stored.top = start[1] as u16;
        // A GIF counts time in hundredths of a second, and browsers slow down any delay of less than two.
        stored.delay = (frame.hold.as_millis() / 10).max(2) as u16;
        stored.dispose = gif::DisposalMethod::Keep;
        previous_screen = Some(frame.screen);
        encoder.write_frame(&stored).map_err(ExportError::Gif)
    })?;
    Ok(Exported { bytes: encoder.into_inner().map_err(ExportError::Gif)?, missing: glyphs.missing })
}
