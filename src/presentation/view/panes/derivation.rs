//! The Derivation pane, which shows the term's typing derivation as a tree, as an indented outline, or as the cut
//! before and after the chosen step.
//!
//! The user can *fold* a node of the term, which hides the premises of its inference. Nodes are identified by their
//! *position*, which is their index in pre-order.

use super::{PaneContent, pending_placeholder, selection_marker, visible_row_range};
use crate::logic::notation::type_error_message;
use crate::logic::syntax::ChildIndex;
use crate::logic::typing::{InferenceId, Typing, TypingVerdict};
use crate::presentation::document::proof::{Legend, ProofWriter, SequentDetail, VisibleInferences};
use crate::presentation::document::{Emphasis, Line, Pen, Size, TextKind};
use crate::presentation::session::{DerivationView, Pane, Scene};
use crate::presentation::view::proof::{self, Figure, flow_into_lines};

impl PaneContent {
    /// Returns the number of columns that are free after the title, in a pane that is `columns` wide.
    pub(super) fn free_title_columns(&self, columns: usize) -> usize {
        columns.saturating_sub(self.title.width() + 2)
    }

    /// Adds a drawn proof tree to the pane, and part of its legend to the title. `None` means that no tree fits. The
    /// *legend* explains the tree's abbreviations, as in `P = Nat → Nat`.
    pub(super) fn add_figure(&mut self, pen: Pen, figure: Option<Figure>) {
        let Figure { in_title, lines } = figure.unwrap_or_else(|| Figure {
            lines: vec![pen.dim("There is no room for it here; z gives it the window.")],
            ..Figure::default()
        });
        in_title.into_iter().for_each(|entry| self.add_subtitle(pen, entry));
        self.lines.extend(lines);
    }
}

/// Returns the writer for the term's derivation in the view that the user has chosen.
pub fn derivation_writer<'a>(scene: &'a Scene, pen: Pen, typing: &'a Typing) -> ProofWriter<'a> {
    let view = scene.display.derivation;
    let detail = if view == DerivationView::Formulas { SequentDetail::Formulas } else { SequentDetail::Terms };
    // A *domain* is a kind. The view `Domains` adds kinding premises such as `Δ ⊢ B : Prop`.
    let has_domains = view == DerivationView::Domains && scene.state().calculus.has_type_operators();
    ProofWriter { detail, has_domains, ..scene.proof_writer(pen, typing) }
}

pub fn derivation(scene: &Scene, pen: Pen, [columns, rows]: Size) -> PaneContent {
    let mut content = PaneContent::with_heading(pen, "Derivation");
    let view = scene.display.derivation;
    let typing = match scene.typing() {
        Some(Ok(typing)) => typing,
        Some(Err(why)) => return PaneContent { lines: pen.plain(why.to_string()).wrapped(columns), ..content },
        None => return PaneContent { lines: vec![pending_placeholder(pen)], ..content },
    };
    let step = scene.chosen_step(pen);
    let writer = ProofWriter { step: step.as_ref(), ..derivation_writer(scene, pen, typing) };
    if let Some(type_error) = &typing.failure {
        let message = type_error_message(writer.formatter.printer(), &typing.problem.expr, type_error);
        // A user's calculus may have no typing rules. That is no error in the term, so the message is not shown as one.
        if typing.verdict() == TypingVerdict::Untyped {
            return PaneContent { lines: pen.verbatim(&message, TextKind::Plain).wrapped(columns), ..content };
        }
        content.lines = (pen.text("✗ ", TextKind::Bad) + pen.verbatim(&message, TextKind::Bad)).wrapped(columns);
        content.lines.truncate(rows.saturating_sub(2).max(1));
    }
    let size = [columns, rows - content.lines.len()];
    match view {
        DerivationView::Outline => content.lines.extend(outline(scene, writer, size)),
        DerivationView::Cut if step.is_some() && typing.failure.is_none() => {
            content.add_subtitle(pen, pen.plain("the cut, before and after"));
            match scene.typing_after() {
                Some(Ok(reduct)) => {
                    content.add_figure(pen, proof::draw_cut(writer, reduct, size, content.free_title_columns(columns)))
                }
                Some(Err(why)) => content.lines = pen.plain(why.to_string()).wrapped(columns),
                None => content.lines = vec![pending_placeholder(pen)],
            }
        }
        DerivationView::Tree | DerivationView::Formulas | DerivationView::Cut | DerivationView::Domains => {
            if view == DerivationView::Domains {
                let remark = if writer.has_domains { "with domains" } else { "this calculus has no domains" };
                content.add_subtitle(pen, pen.plain(remark));
            }
            if view == DerivationView::Formulas {
                content.add_subtitle(pen, pen.plain("formulas only"));
            }
            content.add_figure(pen, tree(scene, writer, size, content.free_title_columns(columns)));
        }
    }
    content
}

/// Finds the inference that types the node at `path`.
fn inference_at(writer: ProofWriter, path: &[ChildIndex]) -> Option<InferenceId> {
    writer.typing.derivation.at(writer.position_of(path))
}

/// Draws the part of the derivation around the chosen redex, or around the cursor if the user has moved it off the
/// redex. If the typing fails and the cursor has not been moved, the part around the type error is drawn. The pane's
/// title has `title_columns` free for the legend.
fn tree(scene: &Scene, writer: ProofWriter, size: Size, title_columns: usize) -> Option<Figure> {
    let typing = writer.typing;
    let display = &scene.display;
    let folded = scene.state().folded_positions();
    let derivation = &typing.derivation;
    let error_path = typing.failure.as_ref().filter(|_| !display.has_cursor_moved).map(|type_error| &type_error.path);
    let is_folded = |id: InferenceId| folded.contains(&derivation[id].position);
    // An inference is *open* if its premises are drawn. This closure opens `id` alone, unless `id` is folded.
    let with_premises =
        |id: InferenceId| VisibleInferences::open_while(derivation, id, |open| open == id && !is_folded(id));
    let mut wanted = match (error_path.or(scene.cursor_off_redex()), writer.redex_inferences()) {
        (None, Some(redex)) => redex,
        // With no error, cursor or redex to show, the empty path picks the whole term.
        (path, _) => with_premises(inference_at(writer, path.map_or(&[], |path| path))?),
    };
    wanted.open.retain(|id| !is_folded(*id));
    let has_cursor =
        display.has_cursor_moved && (display.focused == Pane::Derivation || scene.cursor_off_redex().is_some());
    let cursor = inference_at(writer, &scene.cursor()).filter(|_| has_cursor);
    proof::draw_around(writer, &wanted, cursor, size, title_columns, &folded)
}

/// Lists the inferences in pre-order, each with its depth. The premises of folded nodes are left out.
pub fn outline_rows(typing: &Typing, folded: &[usize]) -> Vec<(InferenceId, usize)> {
    let derivation = &typing.derivation;
    let mut rows = Vec::new();
    let mut pending = Vec::from_iter(derivation.at(0).map(|root| (root, 0)));
    while let Some((id, depth)) = pending.pop() {
        rows.push((id, depth));
        if !folded.contains(&derivation[id].position) {
            pending.extend(derivation.premises(id).into_iter().rev().map(|premise| (premise, depth + 1)));
        }
    }
    rows
}

/// Draws one inference to a row, with each premise indented under its conclusion, and then the legend.
fn outline(scene: &Scene, writer: ProofWriter, [columns, rows]: Size) -> Vec<Line> {
    let pen = writer.formatter.pen;
    let derivation = &writer.typing.derivation;
    let folded = scene.state().folded_positions();
    let inferences = outline_rows(writer.typing, &folded);
    let cursor = inference_at(writer, &scene.cursor()).unwrap_or(0);
    // The ids grow in pre-order. If the cursor's inference is folded away, the last row before it is selected.
    let picked_row = inferences.partition_point(|(id, _)| *id <= cursor).saturating_sub(1);
    let listing = |row_count: usize| {
        let shown = visible_row_range(inferences.len(), picked_row, row_count);
        let least_depth = inferences[shown.clone()].iter().map(|(_, depth)| *depth).min().unwrap_or(0);
        let mut legend = Legend::default();
        let write_row = |row_index: usize| {
            let (id, depth) = inferences[row_index];
            let last_bar =
                if writer.is_chosen(id) { pen.unicode_or_ascii("║", "#") } else { pen.unicode_or_ascii("│", "|") };
            let levels = (depth - least_depth).min(columns / 3);
            let indent_bars = pen.unicode_or_ascii("│", "|").repeat(levels.saturating_sub(1))
                + if levels > 0 { last_bar } else { "" };
            let fold = if folded.contains(&derivation[id].position) { " …" } else { "" };
            let rule = selection_marker(pen, row_index == picked_row)
                + Line::of(indent_bars, TextKind::Dim)
                + pen.text(format!("{}{fold}  ", derivation[id].rule.unwrap_or_default()), TextKind::Rule);
            let sequent = writer.single_sequent(id, columns.saturating_sub(rule.width()), &mut legend).line(pen);
            rule + if row_index == picked_row { sequent.emphasised(Emphasis::Chosen) } else { sequent }
        };
        let lines: Vec<Line> = shown.map(write_row).collect();
        [lines, flow_into_lines(legend.lines(writer.formatter, 0), columns)].concat()
    };
    // The legend needs rows too, so fewer and fewer inferences are listed until everything fits.
    (1..=rows.min(inferences.len())).rev().map(listing).find(|lines| lines.len() <= rows).unwrap_or_else(|| listing(1))
}
