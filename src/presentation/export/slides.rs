//! Turns a recorded session into slides. There is a slide for each snapshot, which is a screen of the recording or a
//! term that a command such as `normalise` passes through. A snapshot that is too long continues on further slides.

use super::block_writer::{BlockWriter, PageWidth};
use super::snapshots::{main_subject, snapshots};
use super::{Export, ExportError, grid};
use crate::presentation::document::proof::{Above, Proof};
use crate::presentation::document::{Block, ExportSubject, Line, Pen, Slide};
use crate::presentation::session::{
    Bound, Compared, DerivationView, ImageView, Pane, Scene, Session, SessionFile, WaitPolicy,
};
use crate::presentation::view::{StrategyRun, run_strategy, step_sentence};
use crate::support::source::text::count_with_noun;

const MOST_SLIDES: usize = super::options::MOST_STEPS as usize;
/// How many columns of mathematics fit across a slide.
const COLUMNS: usize = 88;
/// How many rows of mathematics fit on a slide that is shrunk only a little.
const ROWS: usize = 11;
/// The number of recent steps that a slide shows in the layout `trace`.
const STEPS_OF_A_TRACE: u64 = 6;

/// Writes a title such as `Step 3 · 8 units · bound 95 · CGPS`. The units count the garbage in the term's translation,
/// and the bound is the length of that translation's longest β-reduction.
fn title(scene: &Scene) -> String {
    let bound = (scene.has_bound() && scene.played_beta_step_count() == 0).then(|| scene.bound(scene.current));
    let parts = [
        Some(scene.display.chapter.clone()).filter(|title| !title.is_empty()),
        // The user is building while the term still has holes `?`.
        Some(if scene.display.is_building { "Building".to_owned() } else { format!("Step {}", scene.state().step) }),
        scene.garbage().map(|units| count_with_noun(units, "unit")),
        bound.and_then(Bound::found).map(|bound| format!("bound {bound}")),
        scene.translator().ok().map(|translator| translator.translation.name.to_string()),
    ];
    Vec::from_iter(parts.into_iter().flatten()).join(" · ")
}

impl BlockWriter<'_> {
    /// Writes the term with its redex underlined, and that step in words.
    fn term_and_step(&mut self) -> Result<(), ExportError> {
        let scene = self.scene;
        let pen = self.formatter.pen;
        let redex_path = scene.chosen_redex.as_ref().map(|redex| &redex.path);
        self.term(scene.shown(), Line::default(), redex_path, String::new())?;
        // The sentence may mention the rule's metavariables, so the rule is shown before it.
        let step = scene.chosen_step(pen).filter(|_| scene.played_beta_step_count() == 0);
        let rule = step.map(|step| pen.rule_name(step.redex.rule.symbol) + pen.sign(" : ") + step.typeset_schema());
        self.blocks.extend(rule.map(Block::formula));
        self.blocks.extend(step_sentence(scene, pen, |_| true).map(Block::Prose));
        Ok(())
    }

    /// Writes the blocks of one snapshot. For most subjects, these are the term and its step, and then a figure if
    /// there is one.
    fn write_slide(&mut self, subject: ExportSubject) -> Result<(), ExportError> {
        let scene = self.scene;
        let pen = self.formatter.pen;
        if let Compared::Strategies(strategies) = scene.display.compared {
            for strategy in strategies {
                let StrategyRun { ending, first_terms, notes } = run_strategy(scene, pen, strategy, COLUMNS);
                self.blocks.push(Block::Prose(ending));
                self.blocks.extend(first_terms.into_iter().map(Block::Row));
                self.blocks.extend(notes.into_iter().map(Block::Prose));
            }
            return Ok(());
        }
        // The image is the translation of the term. The witness is the list of β-steps of the image that simulate the
        // chosen step, and the square is a diagram of that step above its two images.
        let has_image = scene.translator().is_ok() && scene.image_size(scene.current).is_ok();
        let is_square = scene.display.image == ImageView::Square;
        match subject {
            ExportSubject::Witness if has_image && scene.chosen_redex.is_some() => return self.witness(),
            ExportSubject::Image if is_square && has_image && scene.chosen_redex.is_some() => return self.square(),
            ExportSubject::Trace => {
                let first_step = scene.state().step.saturating_sub(STEPS_OF_A_TRACE);
                let no_captions = &[];
                return self.trace(first_step, no_captions);
            }
            _ => self.term_and_step()?,
        }
        // The slide says whether the step is simulated, for the translation with garbage and for plain CPS.
        if scene.display.compared == Compared::Translations && scene.chosen_redex.is_some() {
            self.both_verdicts();
        }
        let is_typed = scene.state().is_typed;
        match (subject, scene.display.image) {
            (ExportSubject::Derivation, _) if is_typed => self.derivation(),
            (ExportSubject::Image, ImageView::Towers | ImageView::Square) => Ok(()),
            (ExportSubject::Image, view) if has_image && (is_typed || view != ImageView::Typing) => self.image(),
            _ => Ok(()),
        }
    }
}

/// Counts the rows of a proof tree: one for each sequent on its longest branch, and one for a name such as `𝒟₁`.
fn height_of_tree(proof: &Proof) -> usize {
    match &proof.above {
        Above::Premises(premises) => 1 + premises.iter().map(height_of_tree).max().unwrap_or(0),
        Above::Named(_) => 2,
        Above::Unshown => 1,
    }
}

/// Estimates how many rows of a slide a block takes.
fn height(block: &Block) -> usize {
    let rows = |line: &Line| line.width().div_ceil(COLUMNS).max(1);
    match block {
        Block::Prose(words) => rows(words),
        Block::Row(row) => row.lines.iter().map(rows).sum(),
        Block::Towers { .. } => 3,
        Block::Equations(equations) => equations.len(),
        Block::Rules(rules) => 2 * rules.len(),
        Block::Diagram(diagram) => 3 * diagram.rows.len(),
        Block::Tree { proof, .. } => height_of_tree(proof),
        Block::Heading(_) | Block::Inference { .. } | Block::Bars { .. } => 1,
    }
}

/// Splits blocks into groups that each fit on a slide. A block that is too tall for any slide is not split.
fn split_into_slides(blocks: Vec<Block>, rows: usize) -> Vec<Vec<Block>> {
    let mut slides: Vec<Vec<Block>> = Vec::new();
    let mut filled_rows: usize = 0;
    for block in blocks {
        let height = height(&block);
        // A row that follows a proof tree explains the tree's abbreviations, so it stays on the same slide.
        let is_legend = |slide: &[Block]| matches!((slide.last(), &block), (Some(Block::Tree { .. }), Block::Row(_)));
        match slides.last_mut() {
            Some(slide) if filled_rows + height <= rows || is_legend(slide) => slide.push(block),
            _ => {
                slides.push(vec![block]);
                filled_rows = 0;
            }
        }
        filled_rows += height;
    }
    slides
}

impl Export {
    /// Sets up a session's display for its slide, and returns what the slide is about. The export's options overrule
    /// the session's layout.
    fn prepared_for_slide(&self, mut session: Session) -> Result<(Session, ExportSubject), ExportError> {
        let subject = self.subject.unwrap_or_else(|| main_subject(&session.display));
        let is_about_term = matches!(subject, ExportSubject::Term | ExportSubject::Trace);
        let has_towers = self.subject.is_some() || (is_about_term && session.display.panes().contains(&Pane::Image));
        match &self.view {
            Some(view) => self.show_view(&mut session, subject, view)?,
            None if self.subject == Some(ExportSubject::Derivation) => self.show_view(&mut session, subject, "cut")?,
            // In the image view `Towers`, garbage is drawn under the term. The view `Folded` leaves the term bare.
            None if subject == ExportSubject::Derivation => session.display.image = ImageView::Folded,
            None if has_towers => session.display.image = ImageView::Towers,
            None if is_about_term => session.display.image = ImageView::Folded,
            None => {}
        }
        session.display.list = None;
        session.display.shows_glossary = false;
        Ok((session, subject))
    }

    /// Makes the slide for one snapshot, and any slides on which it continues. Each slide has the caption.
    fn slides_of(&self, session: Session, pen: Pen) -> Result<Vec<Slide>, ExportError> {
        let (session, subject) = self.prepared_for_slide(session)?;
        let scene = session.scene(WaitPolicy::Waits);
        let mut writer = BlockWriter::new(&scene, pen, PageWidth { columns: COLUMNS, is_typeset: true });
        writer.write_slide(subject)?;
        // The derivations before and after a step must be seen together, so they are never split over two slides.
        let is_cut = subject == ExportSubject::Derivation && scene.display.derivation == DerivationView::Cut;
        let caption =
            || Some(&scene.display.caption).filter(|text| !text.is_empty()).map(|text| Block::caption(pen, text));
        let rows = match is_cut && scene.chosen_redex.is_some() {
            true => usize::MAX,
            false => ROWS.saturating_sub(caption().as_ref().map_or(0, height)).max(ROWS / 2),
        };
        let slide = |(slide_index, mut blocks): (usize, Vec<Block>)| {
            blocks.extend(caption());
            Slide { title: title(&scene) + if slide_index > 0 { " (continued)" } else { "" }, blocks }
        };
        Ok(split_into_slides(writer.blocks, rows).into_iter().enumerate().map(slide).collect())
    }

    pub(crate) fn slides(&self, session_file: &SessionFile, pen: Pen) -> Result<Vec<Slide>, ExportError> {
        let mut snapshots = snapshots(session_file)?;
        let last_step = snapshots.last().map_or(0, |last| last.session.state().step);
        snapshots.retain(|snapshot| self.has_step(snapshot.session.state().step));
        if snapshots.is_empty() {
            return Err(self.past_last_step(last_step));
        }
        let mut deck: Vec<Slide> = Vec::new();
        let mut previous_texts: Vec<String> = Vec::new();
        for (snapshot_index, snapshot) in snapshots.into_iter().enumerate() {
            let slides = self.slides_of(snapshot.session, pen)?;
            // A snapshot that differs only in scrolling or focus would repeat the slides before it, so it is left out.
            let slide_texts: Vec<String> =
                slides.iter().map(|slide| slide.title.clone() + &grid::text(&slide.blocks, pen, COLUMNS)).collect();
            if slide_texts != previous_texts {
                deck.extend(slides);
                previous_texts = slide_texts;
            }
            // The export fails only if both the slides and the snapshots so far exceed the limit.
            if deck.len().min(snapshot_index + 1) > MOST_SLIDES {
                return Err(ExportError::TooManySlides);
            }
        }
        Ok(deck)
    }
}
