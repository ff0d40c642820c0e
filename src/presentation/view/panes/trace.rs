//! The Trace pane, which lists the terms of the reduction so far, one under the other.
//!
//! Two numbers may stand beside each term. Both are about its translation into the λ-calculus. The *units* count the
//! `s` in the translation's dummy arguments `s(…s(g))`, its *garbage*. The *bound* is the length of the translation's
//! longest β-reduction.

use super::term::{excerpt, highlighter, with_guides};
use super::{PaneContent, arrow_margin, arrow_of_step};
use crate::logic::notation::SymbolTag;
use crate::logic::syntax::Sort;
use crate::presentation::document::{DescribedStep, Highlight, Line, Pen, Size, TextKind};
use crate::presentation::session::{Arrival, Pane, Scene, StateId};

/// An earlier term with more nodes than this is abridged to one line.
const LARGEST_UNABRIDGED: usize = 3000;
/// How many earlier terms can be scrolled to.
const MOST_LISTED: usize = 60;
/// The width of the margin for the two numbers.
const NUMBER_COLUMNS: usize = 13;

/// Writes the term of the state `id`, and highlights the redex whose step led to the state `next`.
fn earlier_term(scene: &Scene, pen: Pen, id: StateId, next: StateId, [columns, rows]: Size) -> Vec<Line> {
    let formatter = scene.formatter_of(id, pen);
    let term = &scene.history[id].problem.expr;
    let step = match &scene.history[next].arrival {
        Arrival::Step(redex) => Some(DescribedStep::new(formatter, term, redex)),
        // A leap is several steps that were taken at once, so it has no single redex.
        Arrival::Start(_) | Arrival::Leap(_) => None,
    };
    let unabridged = (term.size() <= LARGEST_UNABRIDGED).then(|| {
        // Defined subterms are shown by their names, except where a name would hide the redex.
        let shown = formatter.abbreviated_except_at(
            &scene.history[id].with_display_names(term),
            step.as_ref().map(|step| step.located_redex.position).as_slice(),
        );
        let highlight =
            |tag: &SymbolTag| step.as_ref().map_or(Highlight::default(), |step| step.highlight(tag).emphasis.into());
        pen.expr_lines(formatter.printer(), &shown, Sort::Term, [columns, 2], &highlight)
    });
    let lines = unabridged
        .filter(|lines| lines.len() <= rows)
        .unwrap_or_else(|| vec![formatter.one_line_within(term, Sort::Term, columns)]);
    lines.into_iter().map(Line::without_click_targets).collect()
}

fn current_term(scene: &Scene, pen: Pen, size @ [columns, rows]: Size) -> Vec<Line> {
    let step = scene.chosen_step(pen);
    let shown = excerpt(scene, pen, (columns * rows).clamp(400, LARGEST_UNABRIDGED));
    let highlight = highlighter(scene, step.as_ref());
    let lines = pen.expr_lines(scene.formatter(pen).printer(), &shown.expr, Sort::Term, size, &highlight);
    // Guides are extra lines that point out the redex, even in plain text.
    step.as_ref().map_or_else(|| lines.clone(), |step| with_guides(step, &lines, rows))
}

/// Writes the two numbers of a state, aligned under the heading `units bound`.
fn units_and_bound(scene: &Scene, pen: Pen, id: StateId) -> Line {
    let units = scene.units_if_quick(id).map(|units| pen.text(format!("{units:>5}"), TextKind::Garbage));
    let bound = scene.bound(id).found().map(|bound| format!("{bound:>5}")).unwrap_or_default();
    // Seven columns of the margin go to the bound (five) and to the gap after the term (two).
    units.unwrap_or_default().padded(NUMBER_COLUMNS - 7) + Line::of(bound, TextKind::Bound)
}

pub fn trace(scene: &Scene, pen: Pen, [columns, rows]: Size) -> PaneContent {
    let mut content = PaneContent::with_heading(pen, "Trace");
    let states: Vec<StateId> = scene.history.lineage(scene.current).take(MOST_LISTED).collect();
    let arrow_columns = arrow_margin(scene, pen);
    let term_columns =
        columns.saturating_sub(arrow_columns + if scene.has_bound() { NUMBER_COLUMNS } else { 0 }).max(8);
    let size = [term_columns, (rows / 3).max(1)];
    let mut lines = Vec::new();
    for (steps_back, &id) in states.iter().enumerate().rev() {
        let mut term = if steps_back == 0 {
            current_term(scene, pen, size)
        } else {
            earlier_term(scene, pen, id, states[steps_back - 1], size)
        };
        if scene.has_bound() {
            term[0] = std::mem::take(&mut term[0]).padded(term_columns + 2) + units_and_bound(scene, pen, id);
        }
        lines.extend(arrow_of_step(pen, &scene.history[id].arrival).padded(arrow_columns).hanging_before(term));
    }
    // The trace shows its last lines unless it is scrolled, so the scroll offset is counted from the end.
    let rows_above = lines.len().saturating_sub(rows) as isize;
    let scroll = rows_above.saturating_add(scene.display.scroll[Pane::Term as usize]);
    content.add_scrolled_lines(pen, lines, rows, &[], scroll);
    content.scroll_room = (-rows_above, 0);
    if scene.has_bound() {
        content.corner += pen.dim(if rows_above > 0 { "  units bound" } else { "units bound" });
    }
    content
}
