//! A session as a file for others: an animation, a picture, or a page to typeset. The same session gives the same bytes.

mod cast;
mod chain;
mod frames;
mod gif;
mod glyphs;
pub mod graph;
pub mod grid;
mod ink;
mod math;
mod sheet;
mod strokes;
mod svg;
mod tex;
mod typst;
mod unexportable;

pub use tex::formula as latex;
pub use unexportable::Unexportable;

use crate::document::{Block, Line, Palette, Pen, What};
use crate::session::{Patience, Script};
use crate::source::text::inert;
use crate::view::plain_text;
use std::collections::BTreeSet;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Cast,
    Gif,
    Svg,
    Tex,
    Typst,
    Text,
    /// A source file with the history as a chain.
    Chain,
}

impl Format {
    const ENDINGS: [(&str, Format); 7] = [
        ("cast", Format::Cast),
        ("gif", Format::Gif),
        ("svg", Format::Svg),
        ("tex", Format::Tex),
        ("typ", Format::Typst),
        ("txt", Format::Text),
        ("cut", Format::Chain),
    ];

    pub fn of(file: &Path) -> Result<Format, Unexportable> {
        let ending = file.extension().unwrap_or_default();
        let found = Format::ENDINGS.iter().find(|(known, _)| ending.eq_ignore_ascii_case(known));
        found.map(|(_, format)| *format).ok_or_else(|| Unexportable::NoFormat(file.to_owned()))
    }

    pub fn is_animation(self) -> bool {
        matches!(self, Format::Cast | Format::Gif)
    }
}

#[derive(Clone, Debug)]
pub struct Export {
    pub format: Format,
    pub what: Option<What>,
    /// A view of the pane that shows `what`; else the session's own.
    pub view: Option<String>,
    /// Columns and rows.
    pub size: (u16, u16),
    /// Which step of the last reduction; else its end.
    pub step: Option<u64>,
    /// Only the part to paste into a document.
    pub fragment: bool,
    pub pen: Pen,
    pub palette: Palette,
}

#[derive(Default)]
pub struct Exported {
    pub bytes: Vec<u8>,
    /// A user's characters for which the format has only a placeholder.
    missing: BTreeSet<char>,
}

impl Exported {
    pub fn warning(&self) -> Option<String> {
        let listed: Vec<String> = self
            .missing
            .iter()
            .take(8)
            .map(|c| inert(&format!("{c} (U+{:04X})", u32::from(*c))).into_owned())
            .collect();
        let more = if self.missing.len() > listed.len() { " and others" } else { "" };
        (!listed.is_empty())
            .then(|| format!("this format has no glyph for {}{more}, so a placeholder stands there", listed.join(", ")))
    }
}

impl From<String> for Exported {
    fn from(text: String) -> Exported {
        Exported { bytes: text.into_bytes(), ..Exported::default() }
    }
}

impl Export {
    /// With nothing chosen.
    pub fn plain(format: Format, pen: Pen, palette: Palette) -> Export {
        Export { format, what: None, view: None, size: (100, 30), step: None, fragment: false, pen, palette }
    }

    /// `progress` is told of each command of an animation.
    pub fn render(&self, script: &Script, progress: &dyn Fn()) -> Result<Exported, Unexportable> {
        let what =
            self.what.unwrap_or(if matches!(self.format, Format::Tex | Format::Typst | Format::Text | Format::Chain) {
                What::Trace
            } else {
                What::Screen
            });
        match (self.format, what) {
            (Format::Cast | Format::Gif, _) if what != What::Screen || self.step.is_some() || self.view.is_some() => {
                return Err(Unexportable::PartOfAnimation);
            }
            (Format::Tex | Format::Typst, What::Screen) => {
                return Err(Unexportable::TypesetScreen);
            }
            (Format::Tex | Format::Typst, _) => {}
            _ if self.fragment => return Err(Unexportable::NoFragment),
            _ => {}
        }
        let sheet = |pen: Pen| {
            // Typeset mathematics is about a quarter narrower than the same text on a grid.
            let is_typeset = matches!(self.format, Format::Tex | Format::Typst);
            sheet::of(
                &self.session(script, what)?.scene(Patience::Waits),
                pen,
                what,
                usize::from(self.size.0) * if is_typeset { 5 } else { 4 } / 4,
            )
        };
        let screen = || Ok::<_, Unexportable>(self.screen(&self.session(script, what)?));
        Ok(match (self.format, what) {
            (Format::Cast, _) => cast::write(self, script, progress)?.into(),
            (Format::Gif, _) => gif::write(self, script, progress)?,
            (Format::Chain, What::Trace) => chain::write(&self.session(script, what)?)?.into(),
            (Format::Svg, What::Screen) => svg::write(&screen()?, ink::Inks::screen(self.palette)).into(),
            (Format::Text, What::Screen) => plain_text(&screen()?).into(),
            _ => self.page(sheet)?,
        })
    }

    /// `sheet` writes the page's blocks with the pen that the format needs.
    pub fn page(&self, sheet: impl Fn(Pen) -> Result<Vec<Block>, Unexportable>) -> Result<Exported, Unexportable> {
        let typeset = Pen { ascii: false, ..self.pen };
        let lines = || Ok::<_, Unexportable>(grid::lines(&sheet(self.pen)?, self.pen, self.size.0.into()));
        Ok(match self.format {
            Format::Cast | Format::Gif => return Err(Unexportable::AnimatedPage),
            Format::Chain => return Err(Unexportable::NoChain),
            Format::Tex => tex::write(&sheet(typeset)?, self.fragment),
            Format::Typst => typst::write(&sheet(typeset)?, self.fragment).into(),
            _ if self.fragment => return Err(Unexportable::NoFragment),
            Format::Svg => svg::write(&self.grid(lines()?)?, ink::Inks::on_white()).into(),
            Format::Text => {
                lines()?.iter().map(|line| Line::text(line).trim_end().to_owned() + "\n").collect::<String>().into()
            }
        })
    }
}
