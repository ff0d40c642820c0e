//! The entry points of an export. These functions choose the writer for the format, and gather the blocks (paragraphs,
//! terms and figures) that a page shows.

use super::block_writer::BlockWriter;
use super::colours::ExportColours;
use super::options::MOST_STEPS;
use super::{Export, ExportError, Exported, Format, cast, chain, gif, grid, html, raster, snapshots, svg, tex, typst};
use crate::presentation::document::{Block, ExportSubject, Line, Pen};
use crate::presentation::session::{Command, SessionFile, StateId, WaitPolicy};
use crate::presentation::view::{Chrome, plain_text};

impl Export {
    /// Returns the blocks for the one step that was requested.
    fn blocks_of_step(
        &self,
        session_file: &SessionFile,
        subject: ExportSubject,
        pen: Pen,
    ) -> Result<Vec<Block>, ExportError> {
        let session = self.session(session_file, subject)?;
        let scene = session.scene(WaitPolicy::Waits);
        let mut writer = BlockWriter::new(&scene, pen, self.page_width());
        let caption = &scene.display.caption;
        // The caption is shown only if a command of the session file set it. A trace places its captions by itself.
        let sets_caption =
            |command: &Command| matches!(command, Command::Say(said) if !said.is_empty() && said == caption);
        if subject != ExportSubject::Trace && session_file.commands.iter().any(sets_caption) {
            writer.blocks.push(Block::caption(pen, caption));
        }
        let first_step = self.first_step.unwrap_or(0);
        match subject {
            ExportSubject::Term => {
                // The term has no label, no highlighted part and no note in the margin.
                writer.term(&scene.state().with_display_names(scene.term()), Line::default(), None, String::new())?
            }
            ExportSubject::Derivation => writer.derivation()?,
            // The image is the term's translation, and the witness is the β-steps by which the image simulates a step.
            ExportSubject::Image => writer.image()?,
            ExportSubject::Witness => writer.witness()?,
            ExportSubject::Chart => writer.chart(first_step)?,
            // The input is just a term, and not a recorded session, so the trace has no captions.
            ExportSubject::Trace | ExportSubject::Screen if self.is_unrecorded => writer.trace(first_step, &[])?,
            ExportSubject::Trace | ExportSubject::Screen => {
                let new_caption =
                    |snapshot: snapshots::Snapshot| Some((snapshot.session.current, snapshot.new_caption?));
                let captions: Vec<(StateId, String)> =
                    snapshots::snapshots(session_file)?.into_iter().filter_map(new_caption).collect();
                writer.trace(first_step, &captions)?
            }
        }
        Ok(writer.blocks)
    }

    /// Returns the blocks for all the requested steps. A trace or a chart covers several steps by itself, and anything
    /// else is repeated for each step.
    fn blocks(&self, session_file: &SessionFile, subject: ExportSubject, pen: Pen) -> Result<Vec<Block>, ExportError> {
        // By default, a recorded session becomes a handout, with all its chapters, captions and reductions.
        if subject == ExportSubject::Trace && self.subject.is_none() && self.step.is_none() && !self.is_unrecorded {
            return self.handout(session_file, pen);
        }
        let blocks_at = |step: Option<u64>| Export { step, ..self.clone() }.blocks_of_step(session_file, subject, pen);
        let last_step_blocks = blocks_at(self.step)?;
        if matches!(subject, ExportSubject::Trace | ExportSubject::Chart) {
            return Ok(last_step_blocks);
        }
        let (Some(first), Some(last)) = (self.first_step, self.step) else { return Ok(last_step_blocks) };
        if last - first >= MOST_STEPS {
            return Err(ExportError::TooManySlides);
        }
        let mut blocks = Vec::new();
        for step in first..=last {
            blocks.push(Block::prose(pen, format!("Step {step}")));
            blocks.extend(blocks_at(Some(step))?);
        }
        Ok(blocks)
    }

    /// Exports a session. For an animation, `progress` is called once for each recorded screen.
    pub fn render(&self, session_file: &SessionFile, progress: &dyn Fn()) -> Result<Exported, ExportError> {
        let is_textual = self.is_typeset() || matches!(self.format, Format::Text | Format::Chain);
        let subject = self.subject.unwrap_or(if is_textual { ExportSubject::Trace } else { ExportSubject::Screen });
        self.check(subject)?;
        // A cue has the commands that lead to one screen. The footer shows the last key, but only on the final screen.
        let last_cue = session_file.cues().pop().filter(|_| self.step.is_none() && self.view.is_none());
        let pressed = &session_file.commands[last_cue.map(|cue| cue.commands).unwrap_or_default()];
        let screen =
            || Ok::<_, ExportError>(self.screen(&self.session(session_file, subject)?, pressed, Chrome::default()));
        let colours = ExportColours::screen(self.palette);
        let unicode_pen = Pen { ascii: false, ..self.pen };
        Ok(match (self.format, subject) {
            (Format::Tex, _) if self.is_deck => tex::deck(&self.slides(session_file, unicode_pen)?, self.proofs),
            (Format::Typst, _) if self.is_deck => typst::deck(&self.slides(session_file, unicode_pen)?).into(),
            (Format::Html, _) if self.is_unrecorded => {
                html::of_term(self, &self.session(session_file, subject)?)?.into()
            }
            (Format::Html, _) => html::of_session(self, session_file, progress)?.into(),
            (Format::Cast, _) => cast::write(self, session_file, progress)?.into(),
            (Format::Gif, _) => gif::write(self, session_file, progress)?,
            (Format::Chain, ExportSubject::Trace) => {
                chain::write(&self.session(session_file, subject)?, self.first_step.unwrap_or(0))?.into()
            }
            (Format::Png, ExportSubject::Screen) => raster::png(&screen()?, colours, self.scale)?,
            (Format::Svg, ExportSubject::Screen) => svg::write(&screen()?, colours, self.scale).into(),
            (Format::Text, ExportSubject::Screen) => plain_text(&screen()?).into(),
            _ => self.page(|pen| self.blocks(session_file, subject, pen))?,
        })
    }

    /// Exports any page. `write_blocks` makes the page's blocks. Its argument is the `Pen` that the format needs, which
    /// chooses between Unicode and ASCII.
    pub fn page(&self, write_blocks: impl Fn(Pen) -> Result<Vec<Block>, ExportError>) -> Result<Exported, ExportError> {
        let unicode_pen = Pen { ascii: false, ..self.pen };
        let lines = || Ok::<_, ExportError>(grid::lines(&write_blocks(self.pen)?, self.pen, self.size.0.into()));
        Ok(match self.format {
            Format::Cast | Format::Gif | Format::Html => return Err(ExportError::AnimatedPage),
            Format::Chain => return Err(ExportError::NoChain),
            Format::Tex => tex::write(&write_blocks(unicode_pen)?, self.fragment, self.proofs),
            Format::Typst => typst::write(&write_blocks(unicode_pen)?, self.fragment).into(),
            _ if self.fragment => return Err(ExportError::NoFragment),
            Format::Svg => svg::write(&self.grid(lines()?)?, ExportColours::on_white(), self.scale).into(),
            Format::Png => raster::png(&self.grid(lines()?)?, ExportColours::on_white(), self.scale)?,
            Format::Text => grid::text(&write_blocks(self.pen)?, self.pen, self.size.0.into()).into(),
        })
    }
}
