//! The Redexes pane. It lists the term's redexes, and under them shows the rule of the chosen one and what each of the
//! rule's metavariables matches.

use super::{PaneContent, selection_marker, visible_row_range};
use crate::logic::notation::SymbolTag;
use crate::logic::rewrite::Redex;
use crate::presentation::document::{ClickTarget, DescribedStep, Highlight, Line, Pen, Size, TextKind};
use crate::presentation::session::{SMALL_IMAGE, Scene};

pub fn redexes(scene: &Scene, pen: Pen, [columns, rows]: Size) -> PaneContent {
    let mut content = PaneContent::with_heading(pen, "Redexes");
    let Some(step) = scene.chosen_step(pen) else {
        content.lines = (pen.text("None: this is a normal form.", TextKind::Good)).wrapped(columns);
        return content;
    };
    let rules = scene.rules();
    let chosen_row = scene.chosen_row();
    let redex_count = rules.redex_count(scene.term());
    let mut explanation = step.schema().wrapped(columns);
    // The list leaves room for the rule and for one row of metavariables, but has at least two rows if the pane does.
    let list_rows = rows.saturating_sub(explanation.len() + 1).max(rows.min(2));
    let listed = visible_row_range(redex_count, chosen_row, redex_count.min(list_rows));
    if listed.len() < redex_count {
        content.add_subtitle(pen, pen.plain(format!("{} of {redex_count}", chosen_row + 1)));
    }
    if scene.has_garbage() {
        // The right end of the title line serves as the heading of the numbers that `redex_row` writes.
        content.corner = pen.dim("units");
    }
    let listed = listed.filter_map(|n| rules.nth_redex(scene.term(), n));
    content.lines.extend(listed.map(|redex| redex_row(scene, &step, columns, &redex)));
    let rows_left = rows.saturating_sub(content.lines.len() + explanation.len());
    explanation.extend(metavariable_bindings(&step, [columns, rows_left.max(1)]));
    if content.lines.len() + explanation.len() < rows {
        content.lines.push(Line::default());
    }
    content.lines.extend(explanation);
    content
}

/// Writes one row of the list, such as `▸ π {f (a :: [])} (b :: []) 8 → 6`. The numbers count the units (pieces) of
/// garbage, an extra argument that the term's translation passes along, before and after that step.
fn redex_row(scene: &Scene, step: &DescribedStep, columns: usize, redex: &Redex) -> Line {
    let pen = step.formatter.pen;
    let is_chosen = redex == step.redex;
    // The units after a step that is not chosen, and the reduct's type, are worked out only for a small term.
    // `SMALL_IMAGE` is a number of nodes for a translated term, which is larger than the term itself.
    let is_small = scene.term().size() <= SMALL_IMAGE / 4;
    let count_units_after = || {
        let translator = scene.translator().ok()?;
        if is_small { translator.units(&redex.contract(scene.term())).ok() } else { None }
    };
    let before = scene.garbage_of(scene.current);
    let units = before.zip(if is_chosen { scene.units_after() } else { count_units_after() });
    let units =
        units.map(|(before, after)| pen.text(format!(" {before} → {after}"), TextKind::Garbage)).unwrap_or_default();
    let state = scene.state();
    // The rules of a user's calculus may fail to preserve types, and the row then says so.
    let checks_type = is_small && !state.calculus.is_built_in();
    let loses_type = checks_type && state.loses_type_in(&state.problem.with_reduct(redex.contract(scene.term())));
    let units = if loses_type { pen.text(" loses the type", TextKind::Bad) } else { units };
    let rule = selection_marker(pen, is_chosen) + pen.text(format!("{} ", redex.rule.symbol), TextKind::Rule);
    let text_columns = columns.saturating_sub(rule.width() + units.width());
    let highlight = |tag: &SymbolTag| if is_chosen { step.highlight(tag) } else { Highlight::default() };
    let located_redex = if is_chosen { step.located_redex.clone() } else { step.term.locate(&redex.path) };
    let text = step.formatter.part_in_one_line(&located_redex, text_columns, &highlight);
    (rule + text.padded(text_columns) + units).with_click_target(ClickTarget::Node(located_redex.position))
}

/// Says what each metavariable of the rule matches, as in `l = a :: []`. The matched subterms are shortened until all
/// fit.
fn metavariable_bindings(step: &DescribedStep, [columns, rows]: Size) -> Vec<Line> {
    // This closure cuts each subterm to `columns_per_part`, and puts as many bindings on each line as fit.
    let flowed = |columns_per_part: usize| {
        let mut lines: Vec<Line> = Vec::new();
        for (id, part) in step.parts.iter().enumerate() {
            let located_part = step.located_redex.locate_below(&part.path);
            let text = step.formatter.part_in_one_line(&located_part, columns_per_part, &|tag| step.colouring(tag));
            let binding = step.metavariable(id) + step.formatter.pen.dim(" = ") + text;
            match lines.last_mut() {
                Some(line) if line.width() + 2 + binding.width() <= columns => *line += Line::blank(2) + binding,
                _ => lines.push(binding),
            }
        }
        lines
    };
    // The first width leaves five columns for a label such as `t1 = `.
    let widths = [columns.saturating_sub(5), columns / 2, columns / 3, columns / 4, columns / 6];
    widths.into_iter().map(flowed).find(|lines| lines.len() <= rows).unwrap_or_else(|| flowed(3))
}
