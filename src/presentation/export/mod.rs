//! A session as a file for others: an animation, a picture, or a page to typeset. The same session gives the same bytes.

mod cast;
mod chain;
mod exercises;
mod frames;
mod gif;
mod glyphs;
pub mod graph;
pub mod grid;
mod handout;
mod html;
pub mod ink;
mod math;
mod proof_source;
mod raster;
mod sheet;
mod slides;
mod stills;
mod strokes;
pub mod svg;
mod tex;
pub mod theory;
mod typst;
mod unexportable;

pub use exercises::ExerciseSheet;
pub use proof_source::Proofs;
pub use tex::formula as latex;
pub use unexportable::Unexportable;

use crate::presentation::document::{Block, Line, Palette, Pen, What};
use crate::presentation::session::{Command, Patience, Script, StateId};
use crate::presentation::view::{Chrome, plain_text};
use crate::support::source::text::inert;
use std::collections::BTreeSet;
use std::path::Path;

/// The most slides of a deck, or steps of a page that shows each by itself.
const MOST_STEPS: u64 = 600;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Cast,
    Gif,
    Png,
    Svg,
    Html,
    Tex,
    Typst,
    Text,
    /// A source file with the history as a chain.
    Chain,
}

impl Format {
    const ENDINGS: [(&str, Format); 9] = [
        ("cast", Format::Cast),
        ("gif", Format::Gif),
        ("png", Format::Png),
        ("svg", Format::Svg),
        ("html", Format::Html),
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
        matches!(self, Format::Cast | Format::Gif | Format::Html)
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
    /// The first step, if several are wanted.
    pub first_step: Option<u64>,
    /// Slides, and no page.
    pub is_deck: bool,
    /// The session only stands for an input, so a page lets its reader choose the steps.
    pub is_of_term: bool,
    pub proofs: Proofs,
    /// How many times larger a picture is.
    pub scale: usize,
    pub speed: f64,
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
        Export {
            format,
            what: None,
            view: None,
            size: (100, 30),
            step: None,
            first_step: None,
            is_deck: false,
            is_of_term: false,
            proofs: Proofs::Plain,
            scale: 1,
            speed: 1.0,
            fragment: false,
            pen,
            palette,
        }
    }

    fn is_typeset(&self) -> bool {
        matches!(self.format, Format::Tex | Format::Typst)
    }

    /// Whether a step is among those that were asked for.
    fn has_step(&self, step: u64) -> bool {
        self.step.is_none_or(|last| (self.first_step.unwrap_or(last)..=last).contains(&step))
    }

    /// Refuses options that do not go together.
    fn check(&self, what: What) -> Result<(), Unexportable> {
        let is_one_step = self.step.is_some() && self.first_step.is_none();
        let is_several = self.first_step.is_some();
        let is_animation = self.format.is_animation();
        Err(match what {
            _ if self.is_deck && !self.is_typeset() => Unexportable::NoDeck,
            What::Chart | What::Screen if self.is_deck => Unexportable::NoDeck,
            _ if self.proofs != Proofs::Plain && self.format != Format::Tex => Unexportable::NoProofSource,
            _ if self.fragment && !self.is_typeset() => Unexportable::NoFragment,
            _ if is_animation && (what != What::Screen || is_one_step || self.view.is_some()) => {
                Unexportable::PartOfAnimation
            }
            _ if is_several && self.is_of_term && self.format == Format::Html => Unexportable::SeveralSteps,
            What::Screen if self.is_typeset() => Unexportable::TypesetScreen,
            What::Screen if is_several && !is_animation => Unexportable::SeveralSteps,
            _ => return Ok(()),
        })
    }

    fn room(&self) -> sheet::Room {
        sheet::Room { columns: self.size.0.into(), is_typeset: self.is_typeset() }
    }

    /// The blocks about the step that was asked for.
    fn blocks_of_step(&self, script: &Script, what: What, pen: Pen) -> Result<Vec<Block>, Unexportable> {
        let session = self.session(script, what)?;
        let scene = session.scene(Patience::Waits);
        let mut writer = sheet::Writer::new(&scene, pen, self.room());
        let caption = &scene.display.caption;
        let is_said = |command: &Command| matches!(command, Command::Say(said) if !said.is_empty() && said == caption);
        if what != What::Trace && script.commands.iter().any(is_said) {
            writer.blocks.push(Block::caption(pen, caption));
        }
        let first_step = self.first_step.unwrap_or(0);
        match what {
            What::Term => writer.term(&scene.state().as_shown(scene.term()), Line::default(), None, String::new())?,
            What::Derivation => writer.derivation()?,
            What::Image => writer.image()?,
            What::Witness => writer.witness()?,
            What::Chart => writer.chart(first_step)?,
            What::Trace | What::Screen if self.is_of_term => writer.trace(first_step, &[])?,
            What::Trace | What::Screen => {
                let said = |still: stills::Still| Some((still.session.current, still.said?));
                let captions: Vec<(StateId, String)> = stills::stills(script)?.into_iter().filter_map(said).collect();
                writer.trace(first_step, &captions)?
            }
        }
        Ok(writer.blocks)
    }

    /// A trace or a chart has all its steps in one. Anything else comes once for each step.
    fn blocks(&self, script: &Script, what: What, pen: Pen) -> Result<Vec<Block>, Unexportable> {
        if what == What::Trace && self.what.is_none() && self.step.is_none() && !self.is_of_term {
            return self.handout(script, pen);
        }
        let at = |step: Option<u64>| Export { step, ..self.clone() }.blocks_of_step(script, what, pen);
        let last = at(self.step)?;
        let several = self.first_step.zip(self.step).filter(|_| !matches!(what, What::Trace | What::Chart));
        let Some((first, end)) = several else { return Ok(last) };
        if end - first >= MOST_STEPS {
            return Err(Unexportable::TooManySlides);
        }
        let mut blocks = Vec::new();
        for step in first..=end {
            blocks.push(Block::words(pen, format!("Step {step}")));
            blocks.extend(at(Some(step))?);
        }
        Ok(blocks)
    }

    /// `progress` is told of each moment of an animation.
    pub fn render(&self, script: &Script, progress: &dyn Fn()) -> Result<Exported, Unexportable> {
        let is_written = self.is_typeset() || matches!(self.format, Format::Text | Format::Chain);
        let what = self.what.unwrap_or(if is_written { What::Trace } else { What::Screen });
        self.check(what)?;
        let last_cue = script.cues().pop().filter(|_| self.step.is_none() && self.view.is_none());
        let pressed = &script.commands[last_cue.map(|cue| cue.commands).unwrap_or_default()];
        let screen = || Ok::<_, Unexportable>(self.screen(&self.session(script, what)?, pressed, Chrome::default()));
        let inks = ink::Inks::screen(self.palette);
        let typeset = Pen { ascii: false, ..self.pen };
        Ok(match (self.format, what) {
            (Format::Tex, _) if self.is_deck => tex::deck(&self.slides(script, typeset)?, self.proofs),
            (Format::Typst, _) if self.is_deck => typst::deck(&self.slides(script, typeset)?).into(),
            (Format::Html, _) if self.is_of_term => html::of_term(self, &self.session(script, what)?)?.into(),
            (Format::Html, _) => html::of_session(self, script, progress)?.into(),
            (Format::Cast, _) => cast::write(self, script, progress)?.into(),
            (Format::Gif, _) => gif::write(self, script, progress)?,
            (Format::Chain, What::Trace) => {
                chain::write(&self.session(script, what)?, self.first_step.unwrap_or(0))?.into()
            }
            (Format::Png, What::Screen) => raster::png(&screen()?, inks, self.scale)?,
            (Format::Svg, What::Screen) => svg::write(&screen()?, inks, self.scale).into(),
            (Format::Text, What::Screen) => plain_text(&screen()?).into(),
            _ => self.page(|pen| self.blocks(script, what, pen))?,
        })
    }

    /// `sheet` writes the page's blocks with the pen that the format needs.
    pub fn page(&self, sheet: impl Fn(Pen) -> Result<Vec<Block>, Unexportable>) -> Result<Exported, Unexportable> {
        let typeset = Pen { ascii: false, ..self.pen };
        let lines = || Ok::<_, Unexportable>(grid::lines(&sheet(self.pen)?, self.pen, self.size.0.into()));
        Ok(match self.format {
            Format::Cast | Format::Gif | Format::Html => return Err(Unexportable::AnimatedPage),
            Format::Chain => return Err(Unexportable::NoChain),
            Format::Tex => tex::write(&sheet(typeset)?, self.fragment, self.proofs),
            Format::Typst => typst::write(&sheet(typeset)?, self.fragment).into(),
            _ if self.fragment => return Err(Unexportable::NoFragment),
            Format::Svg => svg::write(&self.grid(lines()?)?, ink::Inks::on_white(), self.scale).into(),
            Format::Png => raster::png(&self.grid(lines()?)?, ink::Inks::on_white(), self.scale)?,
            Format::Text => grid::text(&sheet(self.pen)?, self.pen, self.size.0.into()).into(),
        })
    }
}
