//! Writes the *image* of a term, which is its translation. For a large term, only the part near the cursor is
//! translated. The image of the chosen redex is highlighted, and so is the garbage that the step removes.
//!
//! *Garbage* is an extra argument that the translation passes along, so that each step of the term takes at least one
//! β-step in the image.
//!
//! The *witness* of a step is the list of β-steps that simulate the step in the image. A *unit* of garbage is one
//! application `s(…)`, and a β-step *spends* a unit by reducing that application.

use super::status;
use crate::logic::notation::{Printer, SymbolKind, SymbolTag};
use crate::logic::syntax::build::free;
use crate::logic::syntax::{Expr, Form, Name, NodeRole, Path, Sort};
use crate::logic::translate::{Simulation, SimulationVerdict, TranslationError, Translator};
use crate::presentation::document::{
    Emphasis, Excerpt, ExprFormatter, FoldedWitness, Highlight, Line, Pen, Size, TextKind, named_image,
};
use crate::presentation::session::{ImageView, Pane, SMALL_IMAGE, Scene};
use crate::presentation::view::panes::{PaneContent, beside};
use std::ops::Range;

/// The pane scrolls to the first of these highlights that occurs in it.
const SCROLL_TARGETS: [Emphasis; 4] = [Emphasis::Clash, Emphasis::Cursor, Emphasis::Leaving, Emphasis::Chosen];

/// If the image is large, only this many nodes of the term, those near the cursor, are translated.
const NODES_NEAR_CURSOR: usize = 160;

/// The data that is needed to write the current term's image.
#[derive(Clone, Copy)]
pub struct WholeImage<'a> {
    pub scene: &'a Scene<'a>,
    pub pen: Pen,
    pub translator: Translator,
    /// The number of nodes in the whole image.
    pub nodes: usize,
}

/// Returns the printer for the image in the view that the user has chosen.
pub fn image_printer(scene: &Scene, pen: Pen, translator: Translator) -> Printer {
    Printer {
        abbreviates_garbage: scene.display.image != ImageView::Raw,
        ..scene.formatter(pen).printer_of_images(translator)
    }
}

impl WholeImage<'_> {
    /// Adds to the pane the `rows` of an image's `lines` that the user has scrolled to.
    pub fn add_scrolled(self, content: &mut PaneContent, lines: Vec<Line>, rows: usize) {
        let scroll = self.scene.display.scroll[Pane::Image as usize];
        content.add_scrolled_lines(self.pen, lines, rows, &SCROLL_TARGETS, scroll);
    }

    /// Writes the image of the term or, if the user is partway through a witness, the image at that point.
    pub fn lines(self, simulation: Option<&Simulation>, size: Size) -> Vec<Line> {
        match (&self.scene.witness_playback, simulation) {
            (Some(playback), Some(simulation)) => {
                self.partway_lines(&playback.image, simulation, playback.played, size)
            }
            _ => self
                .term_image_lines(simulation, size)
                .unwrap_or_else(|error| self.pen.plain(error.to_string()).wrapped(size[0])),
        }
    }

    /// Writes the image of the term, or of its part near the cursor. A click on the image chooses the node of the term
    /// that the clicked text was translated from.
    fn term_image_lines(self, simulation: Option<&Simulation>, size: Size) -> Result<Vec<Line>, TranslationError> {
        let scene = self.scene;
        let state = self.scene.state();
        // A term of λ̄μμ̃ may first be converted to λJmse. `twin` does that, and returns any other term unchanged.
        let term = self.translator.twin(scene.shown())?;
        // `folds` has the subterms that the user has collapsed to `…`.
        let folds = &state.folds;
        let formatter = scene.formatter(self.pen);
        let folded_positions = state.folded_positions();
        let budget = if self.nodes <= SMALL_IMAGE { usize::MAX / 8 } else { NODES_NEAR_CURSOR };
        let excerpt = Excerpt::new(formatter, &term, &scene.cursor(), budget, &|position, _| {
            folded_positions.contains(&position).then(|| Form::Elided(Name::default()))
        });
        // `term` has been converted already, so this translator starts from the calculus that `term` is now in.
        let translator = Translator { source: self.translator.clause_calculus(), ..self.translator };
        // The colon view expands only some clauses of the translation, and leaves the rest as `(t : G, K)`.
        let is_colon = scene.display.image == ImageView::Colon;
        let shows_defined_names = matches!(scene.display.image, ImageView::Folded | ImageView::Towers);
        let image = match is_colon {
            true => formatter.shortened(&translator.unfolded(&excerpt.expr, scene.display.clauses)?),
            false => translator.image(&excerpt.expr)?,
        };
        let image = if excerpt.starts_at_root() || !translator.is_into_lambda() {
            image
        } else {
            with_unknown_arguments(image, translator)
        };
        let image_with_names =
            shows_defined_names.then(|| named_image(formatter, &scene.shown().locate(&excerpt.root), &image));
        let image_with_names = image_with_names.filter(|named| named.size() < image.size());
        // The witness finds units by their paths, which are valid only if nothing in the image is abbreviated.
        let is_verbatim_image = excerpt.is_whole && folds.is_empty() && !is_colon && image_with_names.is_none();
        let spent_ranges = simulation
            .filter(|_| is_verbatim_image)
            .map(|simulation| spent_units(&image, simulation, 0))
            .unwrap_or_default();
        let cursor = scene.cursor_off_redex().map_or(0..0, |path| term.positions_at(path));
        let step = scene.chosen_step(self.pen);
        let highlight = |tag: &SymbolTag| match tag.origin_position() {
            // `Leaving` marks the garbage that the step removes.
            _ if is_in_spent_unit(tag, &spent_ranges) => Emphasis::Leaving.into(),
            Some(position) if cursor.contains(&position) => Emphasis::Cursor.into(),
            _ => step.as_ref().map(|step| step.highlight(tag)).unwrap_or_default(),
        };
        let printer = image_printer(scene, self.pen, self.translator);
        Ok(self.pen.expr_lines(printer, &image_with_names.unwrap_or(image), Sort::Term, size, &highlight))
    }

    /// Writes the part of `image` around the first of `highlighted_paths`. The nodes at those paths are highlighted,
    /// and so are the units in `spent_ranges`. An image partway through a witness need not be the translation of any
    /// term, so a click on it chooses nothing.
    pub fn highlighted(
        self,
        image: &Expr,
        highlighted_paths: &[(&Path, Emphasis)],
        spent_ranges: &[Range<usize>],
        size: Size,
    ) -> Vec<Line> {
        let printer = image_printer(self.scene, self.pen, self.translator);
        let shown = Excerpt::new(
            ExprFormatter { binder_namer: None, ..self.scene.formatter(self.pen) },
            &printer.with_binders_renamed_apart(image),
            highlighted_paths.first().map_or(&[], |(path, _)| &path[..]),
            SMALL_IMAGE,
            &|_, _| None,
        );
        let highlighted_ranges: Vec<(Range<usize>, Emphasis)> =
            highlighted_paths.iter().map(|(path, emphasis)| (shown.positions_in_excerpt(path), *emphasis)).collect();
        let highlight = |tag: &SymbolTag| match highlighted_ranges.iter().find(|(extent, _)| tag.meets(extent)) {
            _ if shown.is_whole && is_in_spent_unit(tag, spent_ranges) => Emphasis::Leaving.into(),
            found => found.map_or(Highlight::default(), |(_, emphasis)| (*emphasis).into()),
        };
        let lines = self.pen.expr_lines(printer, &shown.expr, Sort::Term, size, &highlight);
        lines.into_iter().map(Line::without_click_targets).collect()
    }

    /// Writes the image after `played` β-steps of the witness, and highlights the next β-redex.
    fn partway_lines(self, image: &Expr, simulation: &Simulation, played: usize, size: Size) -> Vec<Line> {
        let highlighted_paths = [(&simulation.steps[played].redex.path, Emphasis::Chosen)];
        // If the next β-step spends a unit, only that unit is highlighted, so that it stands out from the units that
        // later β-steps spend.
        let spends_next = simulation.steps[played].ledger.spent > 0;
        let spent_ranges =
            if image.size() <= SMALL_IMAGE { spent_units(image, simulation, played) } else { Vec::new() };
        let highlighted_count = if spends_next { spent_ranges.len().min(1) } else { spent_ranges.len() };
        self.highlighted(image, &highlighted_paths, &spent_ranges[..highlighted_count], size)
    }

    /// Writes the images before and after a step that has no witness, and highlights the place where they differ.
    pub fn differing_images(self, simulation: &Simulation, [columns, rows]: Size) -> Vec<Line> {
        let difference_path = simulation.path_to_difference();
        // Each image gets half of the rows, and its label takes 7 columns.
        let size = [columns.saturating_sub(7).max(4), (rows / 2).max(1)];
        let labelled = |(label, image): (&str, &Expr)| {
            let lines = self.highlighted(image, &[(&difference_path, Emphasis::Clash)], &[], size);
            let underlined = |line: Line| line.underlined(Emphasis::Clash, "^", TextKind::Bad);
            let has_room_for_underlines = 2 * lines.len() <= size[1];
            let lines = if has_room_for_underlines { lines.into_iter().flat_map(underlined).collect() } else { lines };
            let mut content = PaneContent::default();
            self.add_scrolled(&mut content, lines, size[1]);
            self.pen.dim(label).padded(7).hanging_before(content.lines)
        };
        ["before", "after"].into_iter().zip(&simulation.images).flat_map(labelled).collect()
    }

    /// Fills the pane with two images side by side, one with garbage and one in plain CPS. A line above each image says
    /// whether that translation simulates the chosen step.
    pub fn compare_translations(self, pane: &mut PaneContent, [columns, rows]: Size) {
        let scene = self.scene;
        let pen = self.pen;
        let half_columns = columns.saturating_sub(3) / 2;
        let side = |translator: Translator, simulation: status::SimulationResult| {
            let verdict = status::verdict(scene, pen, simulation);
            let mut content = PaneContent {
                lines: vec![
                    pen.truncated(pen.text(translator.translation.name, TextKind::Strong) + verdict, half_columns),
                ],
                ..PaneContent::default()
            };
            let view = WholeImage { translator, ..self };
            let size = [half_columns.max(4), rows - 1];
            let simulation = simulation.and_then(|found| found.as_ref().ok());
            let lines = if translator == self.translator {
                view.lines(simulation, size)
            } else {
                view.term_image_lines(simulation, size).unwrap_or_default()
            };
            self.add_scrolled(&mut content, lines, size[1]);
            // A step has *collapsed* if the images before and after it are equal.
            if simulation.is_some_and(|simulation| simulation.verdict == SimulationVerdict::Collapsed)
                && content.lines.len() < rows
            {
                content.lines.push(pen.text("= the image after the step", TextKind::Bad));
            }
            content
        };
        let chosen = scene.chosen_redex.as_ref();
        let other = match self.translator.counterpart() {
            Ok(other) => side(other, chosen.and_then(|_| scene.counterpart_simulation())).lines,
            Err(error) => pen.plain(error.to_string()).wrapped(half_columns),
        };
        let divider = vec![Line::of(pen.unicode_or_ascii("│", "|"), TextKind::Dim); rows];
        let chosen_side = side(self.translator, chosen.and_then(|_| scene.simulation()));
        pane.scroll_room = chosen_side.scroll_room;
        pane.lines = beside(chosen_side.lines, half_columns + 1, beside(divider, 2, other));
    }
}

/// Turns the image `λg k. (t : g, k)` of a subterm `t` into `(t : G, K)`, the translation of `t` with the garbage `G`
/// and the continuation `K`. These two unknowns stand for the arguments that the hidden rest of the term supplies.
fn with_unknown_arguments(image: Expr, translator: Translator) -> Expr {
    let unknowns: &[&str] = if translator.translation.has_garbage { &["G", "K"] } else { &["K"] };
    unknowns
        .iter()
        .fold(image, |image, name| image.as_lam().map_or_else(|| image.clone(), |body| body.instantiate(&free(*name))))
}

/// Whether a token belongs to one of the units in `spent_ranges`. The abbreviation `x̄` is never highlighted, although
/// it may hide such a unit.
fn is_in_spent_unit(tag: &SymbolTag, spent_ranges: &[Range<usize>]) -> bool {
    !matches!(tag.symbol, SymbolKind::Barred(_)) && spent_ranges.iter().any(|unit| tag.meets(unit))
}

/// Finds the units of `image` that the β-steps after the first `played` will spend. A unit also counts if a copy of it
/// is spent. Each range has the pre-order positions of one unit's application node and its `s`.
fn spent_units(image: &Expr, simulation: &Simulation, played: usize) -> Vec<Range<usize>> {
    // Each node is labelled with its position plus one. A copy of a unit keeps the label, so the label identifies the
    // original.
    let mut labelled = image.numbered();
    let mut spent_ranges = Vec::new();
    for step in simulation.steps[played..].iter().take(200) {
        if let Some(unit) =
            labelled.at(&step.redex.path).filter(|redex| redex.provenance().role() == NodeRole::GarbageUnit)
        {
            let position = unit.provenance().origin() as usize - 1;
            spent_ranges.push(position..position + 1 + unit.body().size());
        }
        labelled = step.redex.contract(&labelled);
    }
    spent_ranges
}

/// Writes the image after `played` β-steps, with short names for the parts that the step leaves alone. The result is
/// `None` if that image is too large.
pub fn frame_lines(whole: WholeImage, witness: &FoldedWitness, played: usize, columns: usize) -> Option<Vec<Line>> {
    let WholeImage { scene, pen, translator, .. } = whole;
    let shown = Some(witness.frame(played)).filter(|shown| shown.expr.size() <= SMALL_IMAGE)?;
    // A part of an image gets a leading `…`, unless its leftmost node is a `…` already.
    let head = std::iter::successors(Some(&shown.expr), |expr| Some(expr.as_pair(Form::App)?.0)).last()?;
    let ellipsis = pen.dim(if shown.is_part && head.form() != Form::Elided(Name::default()) { "… " } else { "" });
    // With 0 rows to spread over, the printer fills each line instead of indenting.
    let size = [columns.saturating_sub(ellipsis.width()), 0];
    let printer = scene.formatter(pen).printer_of_images(translator);
    let lines = pen.expr_lines_without_renaming(printer, &shown.expr, Sort::Term, size, &witness.highlight(&shown));
    Some(ellipsis.hanging_before(lines.into_iter().map(Line::without_click_targets)).collect())
}
