//! Builds the blocks of an exported page: a term, its reduction, its derivation, its image or a witness.
//!
//! The *image* is the term's translation, usually into the λ-calculus. The *witness* of a step is the list of β-steps
//! that simulate it in the image. A *tower* is the *units* of garbage that one node of the term contributes to the
//! image.

use super::ExportError;
use crate::logic::notation::{Definition, Printer, SymbolKind, type_error_message};
use crate::logic::syntax::{Expr, Form, NameSet, Path, Sort};
use crate::logic::translate::{Simulation, Tower, Translator};
use crate::presentation::document::figure::{Arrow, Diagram};
use crate::presentation::document::proof::{self, Legend, cut_figure};
use crate::presentation::document::{
    Block, DisplayedMath, Emphasis, Excerpt, ExprFormatter, FoldedWitness, Highlight, Line, Pen, TermWithTowers,
    TextKind, named_image, sentence, words,
};
use crate::presentation::session::{CommandError, DerivationView, ImageView, Scene, StateId};
use crate::presentation::view::{self, arrow_of_step, derivation_writer, image_printer, outline_rows};
use crate::support::source::text::count_with_noun;

/// The maximum number of nodes in one document. More would fill thousands of pages.
const MOST_NODES: usize = 500_000;
/// An inference counts as this many nodes against `MOST_NODES`.
const NODES_PER_INFERENCE: usize = 20;
/// The width of a term at a corner of the simulation square, in columns.
const WIDEST_CORNER: usize = 60;
/// The columns that are kept free for the label on the left of a row and the note on its right.
const MARGIN_COLUMNS: usize = 22;

/// A row is broken into indented lines only if it needs at most this many. Otherwise its lines are filled like prose.
const MOST_INDENTED_LINES: usize = 3;

/// The width of a row in LaTeX or Typst. These programs break lines themselves, so this limit only avoids very long
/// lines in the exported file.
const TYPESET_ROW_COLUMNS: usize = 1_500;

/// The width of a page, and whether a typesetter will break its lines.
#[derive(Clone, Copy)]
pub struct PageWidth {
    pub columns: usize,
    pub is_typeset: bool,
}

/// Collects the blocks about one scene, which is a read-only view of the stepper's session.
pub struct BlockWriter<'a> {
    pub scene: &'a Scene<'a>,
    pub formatter: ExprFormatter<'a>,
    page_width: PageWidth,
    pub blocks: Vec<Block>,
    /// The number of nodes that have been written.
    pub node_count: usize,
}

/// Unwraps a result that the scene computes on demand. During an export the scene waits for each result, so `None` can
/// only mean that there is no step.
fn computed<T>(found: Option<&Result<T, CommandError>>) -> Result<&T, ExportError> {
    Ok(found.ok_or(ExportError::NoStep)?.as_ref().map_err(Clone::clone)?)
}

/// Writes a sentence such as `Under CGPS, π takes 2 β-steps. Units: 8 − 2 spent = 6.`
fn verdict(pen: Pen, rule: &str, translator: Translator, simulation: &Simulation) -> Line {
    let lead = pen.plain(format!("Under {}, ", translator.translation.name));
    lead + words::summary(pen, rule, translator, simulation) + pen.plain(".")
}

impl<'a> BlockWriter<'a> {
    pub fn new(scene: &'a Scene<'a>, pen: Pen, page_width: PageWidth) -> BlockWriter<'a> {
        BlockWriter { scene, formatter: scene.formatter(pen), page_width, blocks: Vec::new(), node_count: 0 }
    }

    /// Writes the definitions whose names appear in the term, and the definitions that those use, in the order of the
    /// input file.
    pub fn definitions(&mut self) -> Result<(), ExportError> {
        let input = &self.scene.state().input;
        let formatter = self.scene.session().formatter(self.formatter.pen);
        // `to_open.term` is the number of the open term among the file's terms, counted from 1.
        let item = &input.parsed_file.items[input.to_open.term - 1];
        // These are the definitions that come before the term in the file.
        let declared = &input.parsed_file.definitions[..item.visible_definition_count];
        let mut used = NameSet::default();
        let collect_names = |shown: &Expr, used: &mut NameSet| {
            shown.visit_all(|part| {
                used.extend(if let Form::DefinitionName(name) = part.form() { Some(name) } else { None })
            })
        };
        if self.scene.term().size() <= MOST_NODES {
            collect_names(&formatter.abbreviated_except_at(self.scene.term(), &[]), &mut used);
        }
        let mut rows = Vec::new();
        // A definition uses only earlier ones, so one pass from last to first finds all that are needed.
        for Definition { name, sort, value, .. } in declared.iter().rev() {
            let Some(value) = value.as_ref().filter(|_| used.remove(name)) else { continue };
            self.count_nodes(value.size())?;
            // The value would be shown as its own name, giving `two = two`. Keeping its first child (position 1)
            // visible prevents that.
            let shown = formatter.abbreviated_except_at(value, &[1]);
            collect_names(&shown, &mut used);
            let left = Line::of(name.as_str(), TextKind::Math(SymbolKind::Defined)) + formatter.pen.sign(" = ");
            let columns = self.columns_of_row().saturating_sub(left.width()).max(20);
            let size = [columns, MOST_INDENTED_LINES];
            let lines = formatter.pen.expr_lines(formatter.printer(), &shown, *sort, size, &|_| Highlight::default());
            rows.push(Block::Row(DisplayedMath::of(left.hanging_before(lines).collect())));
        }
        self.blocks.extend(rows.into_iter().rev());
        Ok(())
    }

    fn columns_of_row(&self) -> usize {
        if self.page_width.is_typeset { TYPESET_ROW_COLUMNS } else { self.columns_inside_margins(0) }
    }

    /// Returns the columns between the page's margins that are left after an indent.
    fn columns_inside_margins(&self, indent: usize) -> usize {
        self.page_width.columns.saturating_sub(MARGIN_COLUMNS + indent).max(20)
    }

    /// Adds `size` nodes to the document's total, and fails if the total passes `MOST_NODES`.
    pub fn count_nodes(&mut self, size: usize) -> Result<(), ExportError> {
        self.node_count = self.node_count.saturating_add(size);
        if self.node_count > MOST_NODES {
            return Err(ExportError::TooManyNodes { limit: MOST_NODES });
        }
        Ok(())
    }

    /// Writes an expression as a row. Its binders must already be renamed apart, as by
    /// `Printer::with_binders_renamed_apart`.
    fn row(
        &mut self,
        printer: Printer,
        expr: &Expr,
        label: Line,
        highlighted_path: Option<&Path>,
        margin_note: String,
    ) -> Result<(), ExportError> {
        self.count_nodes(expr.size())?;
        let size = [self.columns_of_row(), MOST_INDENTED_LINES];
        let highlight = Highlight::at_path(expr, highlighted_path, Emphasis::Chosen);
        let lines = self.formatter.pen.expr_lines_without_renaming(printer, expr, Sort::Term, size, &highlight);
        self.blocks.push(Block::Row(DisplayedMath { label, lines, margin_note }));
        Ok(())
    }

    /// Writes a term as a row, with the part at `highlighted_path` underlined. `label` and `margin_note` go in the left
    /// and right margins. In the view `towers`, the term's towers are drawn under it.
    pub fn term(
        &mut self,
        term: &Expr,
        label: Line,
        highlighted_path: Option<&Path>,
        margin_note: String,
    ) -> Result<(), ExportError> {
        if term.size() > MOST_NODES {
            // This count is sure to fail, with the error that the document is too large.
            return self.count_nodes(term.size());
        }
        let shown =
            self.formatter.abbreviated_except_at(term, highlighted_path.map(|path| term.position(path)).as_slice());
        if self.scene.display.image != ImageView::Towers || !self.scene.has_garbage() {
            let printer = self.formatter.printer();
            return self.row(
                printer,
                &printer.with_binders_renamed_apart(&shown),
                label,
                highlighted_path,
                margin_note,
            );
        }
        self.count_nodes(shown.size())?;
        let translator = self.scene.translator()?;
        let redex = highlighted_path.and_then(|path| self.scene.rules().at(term, path));
        // The animation has the towers after each β-step of the witness, and so shows which units the step removes.
        let animation =
            redex.and_then(|redex| translator.animation(term, &translator.simulate(term, &redex).ok()?).ok()?);
        let towers: Vec<Tower> = match animation {
            Some(mut animation) => {
                let played = if term == self.scene.term() { self.scene.played_beta_step_count() } else { 0 };
                animation.frames.swap_remove(played.min(animation.frames.len() - 1)).towers
            }
            None => translator.towers(term)?,
        };
        let highlight = Highlight::chosen_at(highlighted_path.map_or(0..0, |path| term.positions_at(path)));
        let term_with_towers =
            TermWithTowers::new(self.formatter, term, &Excerpt::whole(shown), &[&towers], &highlight);
        self.blocks.push(Block::Towers { label, term_with_towers, margin_note });
        Ok(())
    }

    /// Writes bar charts from `first_step` on, of the units and of the bound. The *bound* is the length of the image's
    /// longest β-reduction.
    pub fn chart(&mut self, first_step: u64) -> Result<(), ExportError> {
        let scene = self.scene;
        let states = self.scene.history.since(first_step, self.scene.current);
        let units = |id: StateId| scene.garbage_of(id);
        let bound = |id: StateId| scene.has_bound().then(|| scene.bound(id))?.found();
        let earlier_block_count = self.blocks.len();
        for (name, value) in [("units", &units as &dyn Fn(StateId) -> Option<u64>), ("bound", &bound)] {
            let values: Vec<(u64, u64)> =
                states.iter().filter_map(|id| Some((scene.history[*id].step, value(*id)?))).collect();
            let most = values.iter().map(|(_, value)| *value).max().unwrap_or(0);
            let columns_per_bar = most.max(scene.state().step).to_string().len().max(2) + 2;
            let rows = values.chunks((self.page_width.columns.saturating_sub(16) / columns_per_bar).max(1));
            self.blocks.extend(rows.map(|values| Block::Bars { name, values: values.to_vec(), most }));
        }
        if self.blocks.len() == earlier_block_count { Err(ExportError::NoChart) } else { Ok(()) }
    }

    /// Writes the reduction from `first_step` on. Each caption stands before the state with which it first appeared.
    pub fn trace(&mut self, first_step: u64, captions: &[(StateId, String)]) -> Result<(), ExportError> {
        let scene = self.scene;
        let history = &self.scene.history;
        let pen = self.formatter.pen;
        let states = self.scene.history.since(first_step, self.scene.current);
        for (i, &id) in states.iter().enumerate() {
            let label = if i == 0 { Line::default() } else { arrow_of_step(pen, &history[id].arrival) };
            let captions_here = captions.iter().filter(|(state, _)| *state == id);
            self.blocks.extend(captions_here.map(|(_, caption)| Block::caption(pen, caption)));
            let next_redex_path = states.get(i + 1).and_then(|&next| history[next].last_path());
            let units = scene.garbage_of(id).map(|units| count_with_noun(units, "unit")).unwrap_or_default();
            self.term(&history[id].problem.expr, label, next_redex_path, units)?;
        }
        Ok(())
    }

    /// Writes the typing derivation in the session's view: as the cut before and after the step, as an outline, or as
    /// trees. If the typing fails, the reason comes first.
    pub fn derivation(&mut self) -> Result<(), ExportError> {
        let scene = self.scene;
        let pen = self.formatter.pen;
        let typing = computed(scene.typing())?;
        let writer = derivation_writer(scene, pen, typing);
        let error_messages = typing
            .failure
            .iter()
            .map(|type_error| type_error_message(self.formatter.printer(), &typing.problem.expr, type_error));
        self.blocks.extend(error_messages.map(|message| Block::prose(pen, message)));
        let mut legend = Legend::default();
        match (scene.display.derivation, scene.chosen_step(pen)) {
            (DerivationView::Cut, Some(step)) if typing.failure.is_none() => {
                let writer = proof::ProofWriter { step: Some(&step), ..writer };
                let figure = cut_figure(writer, computed(scene.typing_after())?, &mut legend);
                let [before, after] = figure.ok_or(ExportError::NoStep)?;
                let arrow = DisplayedMath {
                    label: pen.arrow(step.redex.rule.symbol),
                    ..DisplayedMath::of(vec![Line::default()])
                };
                let tree = |proof| Block::Tree { name: Line::default(), proof };
                self.blocks.extend([tree(before), Block::Row(arrow), tree(after)]);
            }
            (DerivationView::Outline, _) => {
                for (id, depth) in outline_rows(typing, &[]) {
                    self.count_nodes(NODES_PER_INFERENCE)?;
                    let indent = (2 * depth).min(self.page_width.columns / 3);
                    let sequent = writer.single_sequent(id, self.columns_inside_margins(indent), &mut legend);
                    let rule = typing.derivation[id].rule.unwrap_or_default();
                    self.blocks.push(Block::Inference { indent, sequent, rule });
                }
            }
            _ => self.trees(writer)?,
        }
        let lines = view::proof::flow_into_lines(legend.lines(self.formatter, 0), self.columns_inside_margins(0));
        self.blocks.extend((!lines.is_empty()).then(|| Block::Row(DisplayedMath::of(lines))));
        Ok(())
    }

    /// Writes a whole derivation as several trees, each of which fits the page's width.
    fn trees(&mut self, writer: proof::ProofWriter) -> Result<(), ExportError> {
        self.count_nodes(NODES_PER_INFERENCE * writer.typing.derivation.iter().count())?;
        // A typeset sequent has more space around its signs than one on a grid, so fewer columns fit.
        let columns =
            if self.page_width.is_typeset { self.page_width.columns * 2 / 3 } else { self.page_width.columns };
        self.blocks.extend(view::proof::blocks(writer, columns.max(60)));
        Ok(())
    }

    /// Writes the term's image in the session's view.
    pub fn image(&mut self) -> Result<(), ExportError> {
        let scene = self.scene;
        let term = &self.scene.state().with_display_names(self.scene.term());
        let translator = scene.translator()?;
        let (image_node_count, _) = scene.image_size(scene.current)?;
        self.count_nodes(image_node_count / 2)?;
        let units =
            if translator.shows_units() { count_with_noun(scene.units().unwrap_or(0), "unit") } else { String::new() };
        let image = match (scene.display.image, &scene.witness_playback) {
            (ImageView::Typing, _) => {
                let formatter = self.formatter.of_target(translator);
                return self.trees(proof::ProofWriter::new(formatter, computed(scene.image_typing())?));
            }
            (ImageView::Square, _) => return self.square(),
            // The session is partway through a witness, so the image at that point is shown.
            (_, Some(playback)) => playback.image.clone(),
            (ImageView::Towers, _) => return self.term(term, Line::default(), None, units),
            // This view applies only the first few clauses of the translation, and writes the rest as `(t : G, K)`.
            (ImageView::Colon, _) => self.formatter.shortened(&translator.unfolded(term, scene.display.clauses)?),
            (ImageView::Folded, _) => {
                // The image of a subterm that has a defined name is folded into a quotation such as `⟦two⟧`.
                named_image(self.formatter, &term.locate(&[]), &translator.image(&term.numbered())?)
            }
            (ImageView::Compact | ImageView::Raw, _) => translator.image(term)?,
        };
        let printer = image_printer(scene, self.formatter.pen, translator);
        self.row(printer, &printer.with_binders_renamed_apart(&image), Line::default(), None, units)
    }

    /// Says whether the chosen step is simulated, once for the translation with garbage and once for plain CPS.
    pub fn both_verdicts(&mut self) {
        let scene = self.scene;
        let pen = self.formatter.pen;
        let (Some(redex), Ok(current)) = (&scene.chosen_redex, scene.translator()) else { return };
        for (translator, simulation) in
            [(Ok(current), scene.simulation()), (current.counterpart(), scene.counterpart_simulation())]
        {
            if let (Ok(translator), Some(Ok(simulation))) = (translator, simulation) {
                self.blocks.push(Block::Prose(verdict(pen, redex.rule.symbol, translator, simulation)));
            }
        }
    }

    /// Writes a commuting square with the term and its reduct on top and their images below. The β-steps between the
    /// images follow it.
    pub fn square(&mut self) -> Result<(), ExportError> {
        let scene = self.scene;
        let pen = self.formatter.pen;
        let (Some(redex), Some(reduct)) = (&scene.chosen_redex, scene.reduct()) else {
            return Err(ExportError::NoStep);
        };
        let simulation = computed(scene.simulation())?;
        let terms = [scene.term(), reduct].map(|term| self.formatter.one_line_within(term, Sort::Term, WIDEST_CORNER));
        let images = terms.clone().map(|term| pen.sign("⟦") + term + pen.sign("⟧"));
        let bottom_label = words::steps_or_verdict(simulation);
        let name = scene.translator()?.translation.name;
        // The corners 0 and 1 are the terms, and 2 and 3 are their images. The two vertical arrows are dashed.
        let arrows = [([0, 1], redex.rule.symbol), ([2, 3], bottom_label.as_str()), ([0, 2], name), ([1, 3], name)];
        let arrow = |(ends, label): ([usize; 2], &str)| Arrow {
            ends,
            label: pen.plain(label),
            is_dashed: ends[1] - ends[0] == 2,
        };
        self.blocks.push(Block::Diagram(Diagram {
            rows: vec![terms.into(), images.into()],
            arrows: arrows.map(arrow).into(),
        }));
        self.steps_of_witness()
    }

    /// Writes the term, its reduct, and the witness of that step. It fails at once if the term has no image.
    pub fn witness(&mut self) -> Result<(), ExportError> {
        let scene = self.scene;
        let pen = self.formatter.pen;
        scene.translator()?;
        let (Some(redex), Some(reduct)) = (&scene.chosen_redex, scene.reduct()) else {
            return Err(ExportError::NoStep);
        };
        self.term(scene.term(), Line::default(), Some(&redex.path), String::new())?;
        self.term(reduct, pen.arrow(redex.rule.symbol), None, String::new())?;
        self.steps_of_witness()
    }

    /// Writes the chosen step in words, and the steps of its image.
    fn steps_of_witness(&mut self) -> Result<(), ExportError> {
        let scene = self.scene;
        let pen = self.formatter.pen;
        let translator = scene.translator()?;
        let step = scene.chosen_step(pen).ok_or(ExportError::NoStep)?;
        let simulation = computed(scene.simulation())?;
        let rule = step.redex.rule.symbol;
        let step_in_words = sentence(&step, Some((translator, simulation)));
        self.blocks.push(Block::Prose(step_in_words + pen.plain(" ") + verdict(pen, rule, translator, simulation)));
        let printer = image_printer(scene, pen, translator);
        if !simulation.verdict.is_simulated() {
            // There is no witness, so the two images are shown with the place where they differ underlined.
            let difference_path = simulation.path_to_difference();
            return simulation.images.iter().try_for_each(|image| {
                let renamed = printer.with_binders_renamed_apart(image);
                self.row(printer, &renamed, Line::default(), Some(&difference_path), String::new())
            });
        }
        let is_folded = matches!(scene.display.image, ImageView::Folded | ImageView::Towers);
        let folded =
            scene.animation().filter(|_| is_folded).map(|animation| FoldedWitness::new(&step, simulation, animation));
        self.images_between_steps(printer, simulation, folded)
    }

    /// Writes the image before each β-step, with that step's redex underlined, and the image after the last step. With
    /// `folded`, each image is shown in a shortened form, which may be only a part of it.
    fn images_between_steps(
        &mut self,
        printer: Printer,
        simulation: &Simulation,
        folded: Option<FoldedWitness>,
    ) -> Result<(), ExportError> {
        let pen = self.formatter.pen;
        let steps = &simulation.steps;
        let mut image = simulation.images[0].clone();
        for played in 0..=steps.len() {
            let last = played.checked_sub(1).map(|last| &steps[last]);
            let label = last.map(|last| pen.arrow(last.redex.rule.symbol)).unwrap_or_default();
            let kind = last.filter(|_| simulation.is_by_beta).map(|last| last.kind.id().to_owned()).unwrap_or_default();
            if let Some(shown) = folded.as_ref().map(|folded| folded.frame(played)) {
                let label = if shown.is_part && played == 0 { pen.sign("…") } else { label };
                self.row(printer, &shown.expr, label, shown.next.as_ref().map(|(path, _)| path), kind)?;
                continue;
            }
            image = last.map_or(image.clone(), |last| last.redex.contract(&image));
            let next_redex_path = steps.get(played).map(|next| &next.redex.path);
            self.row(printer, &printer.with_binders_renamed_apart(&image), label, next_redex_path, kind)?;
        }
        Ok(())
    }
}
