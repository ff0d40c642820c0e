//! The Term pane. It shows the term with the chosen redex highlighted, and under it a preview of the reduct.
//!
//! A *part* of the redex is a subterm that a metavariable of the rule matches, and the *skeleton* is the rest of the
//! redex. A *guide* is a line under the term that marks the skeleton with `═` and each part with its metavariable.

use super::PaneContent;
use crate::logic::notation::{SymbolKind, SymbolTag};
use crate::logic::syntax::{Expr, Form, Name, Path, Sort};
use crate::logic::typing::TypingVerdict;
use crate::presentation::document::{
    ClickTarget, DescribedStep, Emphasis, Excerpt, Highlight, Line, Pen, Size, TextKind, TextSpan,
};
use crate::presentation::session::{Layout, Pane, Scene};
use crate::support::source::text::width;
use std::ops::Range;

/// A reduct with this many nodes or more gets no preview.
const LARGEST_PREVIEWED: usize = 20_000;

pub fn term(scene: &Scene, pen: Pen, [columns, rows]: Size) -> PaneContent {
    let formatter = scene.formatter(pen);
    let step = scene.chosen_step(pen);
    let mut content = PaneContent::with_heading(pen, "Term");
    add_type_to_title(&mut content, scene, pen, columns);
    let shown = excerpt(scene, pen, (columns * rows).clamp(400, 3000));
    if !shown.is_whole {
        content.add_subtitle(pen, pen.dim(format!("{} nodes", scene.term().size())));
    }
    let highlight = highlighter(scene, step.as_ref());
    let term_rows = if step.is_some() { rows / 2 } else { rows };
    let lines = pen.expr_lines(formatter.printer(), &shown.expr, Sort::Term, [columns, term_rows], &highlight);
    // Guides may use the rows that the term leaves free. If several rows are free, one of them is kept for the preview.
    let rows_kept_for_preview = if lines.len() + 1 < rows { 1 } else { 0 };
    let max_guide_count = rows.saturating_sub(lines.len() + rows_kept_for_preview);
    let lines = match &step {
        Some(step) if needs_metavariables(scene, step) => with_guides(step, &lines, max_guide_count),
        Some(step) => underlined(step, &lines, max_guide_count),
        None => lines,
    };
    let scroll = scene.display.scroll[Pane::Term as usize];
    content.add_scrolled_lines(pen, lines, rows, &[Emphasis::Cursor, Emphasis::Chosen], scroll);
    let rows_left = rows - content.lines.len();
    // A step is hidden while it is the answer to a question.
    if let Some(step) = &step
        && !scene.display.hides_step
    {
        content.lines.extend(preview(scene, step, [columns, rows_left]));
    }
    content
}

/// Adds the term's type to the title, or says that it has none. The layouts `term` and `redexes` do not mention types.
fn add_type_to_title(content: &mut PaneContent, scene: &Scene, pen: Pen, columns: usize) {
    let formatter = scene.formatter(pen);
    let shows_type = !matches!(scene.display.layout, Layout::Term | Layout::Redexes);
    let typing = scene.typing_if_ready().filter(|_| shows_type);
    match typing.map(|typing| (typing.verdict(), &typing.ty)) {
        // Only a co-term has a type on the left of its sequent.
        Some((TypingVerdict::Typed, ty))
            if let Some(left_type) = typing.and_then(|typing| typing.left_type.as_ref()) =>
        {
            let type_line = |ty: &Expr| formatter.one_line_within(ty, Sort::Type, columns.saturating_sub(22) / 2);
            let right_type = ty.as_ref().map(|ty| pen.dim(", gives ") + type_line(ty));
            content.add_subtitle(pen, pen.dim("takes ") + type_line(left_type) + right_type.unwrap_or_default())
        }
        Some((TypingVerdict::Typed, Some(ty))) => content.add_subtitle(
            pen,
            pen.dim("type ") + formatter.one_line_within(ty, Sort::Type, columns.saturating_sub(14)),
        ),
        Some((TypingVerdict::Untypable, _)) => content.add_subtitle(pen, pen.text("untypable", TextKind::Bad)),
        Some((TypingVerdict::NeedsAnnotation, _)) => {
            content.add_subtitle(pen, pen.text("needs an annotation", TextKind::Bad))
        }
        _ => {}
    }
}

/// Takes about `node_budget` nodes of the term around the cursor. Defined subterms are shown by their names, except
/// where a name would hide the cursor or the redex. Subterms that the user has folded are shown as `…`.
pub fn excerpt(scene: &Scene, pen: Pen, node_budget: usize) -> Excerpt {
    let formatter = scene.formatter(pen);
    let whole = scene.shown();
    let cursor = scene.cursor();
    let redex = scene.located_redex().map(|located_redex| located_redex.position);
    let kept_visible: Vec<usize> =
        redex.into_iter().chain(scene.cursor_off_redex().map(|path| whole.position(path))).collect();
    let folded = scene.state().folded_positions();
    let fold = |position: usize, part: &Expr| {
        let folded = || folded.contains(&position).then(|| Form::Elided(Name::default()));
        formatter.abbreviation_unless_hiding(position, part, &kept_visible).or_else(folded)
    };
    Excerpt::new(formatter, whole, &cursor, node_budget, &fold)
}

/// Returns the function that says how each token of the current term is highlighted.
pub fn highlighter<'a>(
    scene: &'a Scene<'a>,
    step: Option<&'a DescribedStep<'a>>,
) -> impl Fn(&SymbolTag) -> Highlight + 'a {
    let term = scene.term();
    let extent = |path: Option<&Path>| path.map_or(0..0, |path| term.positions_at(path));
    let type_error = scene.typing_if_ready().and_then(|typing| typing.failure.as_ref());
    let type_error = type_error.filter(|_| scene.display.layout != Layout::Term);
    // A highlight that covers much of the term points at nothing in particular, so it is dropped.
    let if_small = |extent: Range<usize>, max_nodes: usize| if extent.len() <= max_nodes { extent } else { 0..0 };
    let cursor = extent(scene.cursor_off_redex());
    let ill_typed = if_small(extent(type_error.map(|type_error| &type_error.path)), 3);
    let last_contractum = if_small(extent(scene.state().last_path()), term.size() / 2);
    move |tag| {
        let by_step = step.map(|step| step.highlight(tag)).unwrap_or_default();
        let is_in = |extent: &Range<usize>| tag.origin_position().is_some_and(|position| extent.contains(&position));
        let emphasis = match by_step.emphasis {
            _ if is_in(&cursor) => Emphasis::Cursor,
            _ if is_in(&ill_typed) => Emphasis::Clash,
            Emphasis::None if is_in(&last_contractum) => Emphasis::Changed,
            emphasis => emphasis,
        };
        Highlight { emphasis, ..by_step }
    }
}

/// Writes the guide for one line of the term. Each metavariable is written once, under the start of its part.
/// `is_part_labelled` records the parts whose metavariables earlier guides have written.
fn guide(step: &DescribedStep, line: &Line, is_part_labelled: &mut [bool]) -> Line {
    let pen = step.formatter.pen;
    let mut guide = Line::default();
    let mut end = 0;
    for TextSpan { text, target, part, .. } in &line.0 {
        // `start` is the column of the span's first visible character, and `end` is the column after the span.
        let start = end + text.len() - text.trim_start().len();
        end += width(text);
        let is_skeleton = matches!(target, Some(ClickTarget::Node(position)) if step.is_skeleton(*position));
        if matches!(text.trim(), "" | ",") {
            continue;
        }
        if let Some(part) = part.filter(|part| !is_part_labelled[*part]) {
            is_part_labelled[part] = true;
            guide = guide.padded(start) + step.metavariable(part);
        } else if is_skeleton {
            let length = (start + width(text.trim())).saturating_sub(guide.width().max(start));
            guide = guide.padded(start) + Line::of(pen.unicode_or_ascii("═", "=").repeat(length), TextKind::Rule);
        }
    }
    guide
}

/// Inserts at most `max_count` guides among the lines of a term. Guides show the redex even in plain text, which has no
/// highlights.
pub fn with_guides(step: &DescribedStep, lines: &[Line], max_count: usize) -> Vec<Line> {
    let mut is_part_labelled = vec![false; step.parts.len()];
    let mut with_guides = Vec::new();
    for (line_index, line) in lines.iter().enumerate() {
        let guide_count = with_guides.len() - line_index;
        let are_all_labelled = is_part_labelled.iter().all(|is_part_labelled| *is_part_labelled);
        let guide = guide(step, line, &mut is_part_labelled);
        with_guides.push(line.clone());
        // Once the earlier guides have labelled every part, the rest of the skeleton gets no guide.
        if guide_count < max_count && !are_all_labelled && !guide.is_empty() {
            with_guides.push(guide);
        }
    }
    with_guides
}

/// Whether to put the rule's metavariables under the term. They are shown whenever the rule is on the screen. The rule
/// is not there in the layout `term`, or in a lesson without the Redexes pane. The metavariables are then shown only if
/// the sentence that describes the step uses one.
fn needs_metavariables(scene: &Scene, step: &DescribedStep) -> bool {
    let display = &scene.display;
    let hides_rule =
        display.layout == Layout::Term || (display.is_in_lesson && !display.panes().contains(&Pane::Redexes));
    if !hides_rule {
        return true;
    }
    let is_metavariable = |span: &TextSpan| span.kind == TextKind::Math(SymbolKind::Placeholder);
    let shows_sentence = !display.hides_step;
    shows_sentence && scene.sentence(step).0.iter().any(is_metavariable)
}

/// Underlines the whole redex with `═`, and adds at most `max_count` lines to do so.
fn underlined(step: &DescribedStep, lines: &[Line], max_count: usize) -> Vec<Line> {
    let redex_positions = step.located_redex.node_positions();
    let is_in_redex =
        |span: &TextSpan| matches!(span.target, Some(ClickTarget::Node(node)) if redex_positions.contains(&node));
    let mut underlined = Vec::new();
    for (line_index, line) in lines.iter().enumerate() {
        let has_room = underlined.len() - line_index < max_count;
        underlined.push(line.clone());
        let ends = line.0.iter().position(is_in_redex).zip(line.0.iter().rposition(is_in_redex));
        if let Some((first, last)) = ends.filter(|_| has_room) {
            let columns_before = Line(line.0[..first].to_vec()).width();
            let redex = Line(line.0[first..=last].to_vec()).text();
            let underline = step.formatter.pen.unicode_or_ascii("═", "=").repeat(width(redex.trim()));
            let leading_spaces = redex.len() - redex.trim_start().len();
            underlined.push(Line::blank(columns_before + leading_spaces) + Line::of(underline, TextKind::Rule));
        }
    }
    underlined
}

/// Writes the arrow of the chosen step and the reduct. If the whole reduct does not fit, only the contractum is shown.
fn preview(scene: &Scene, step: &DescribedStep, [columns, rows]: Size) -> Vec<Line> {
    let Some(reduct) = scene.reduct().filter(|reduct| rows > 0 && reduct.size() < LARGEST_PREVIEWED) else {
        return Vec::new();
    };
    let formatter = step.formatter;
    let path = &step.redex.path;
    let parts_after_step = step.parts_after_step();
    let pen = formatter.pen;
    let printer = formatter.printer();
    let arrow = pen.arrow(step.redex.rule.symbol) + Line::blank(1);
    let columns = columns.saturating_sub(arrow.width()).max(4);
    let write_expr = |expr: &Expr, columns: usize| {
        pen.expr_lines(printer, expr, Sort::Term, [columns, rows], &|tag| parts_after_step.highlight(tag))
    };
    // No position is kept visible, so any defined subterm of the reduct may be shown by its name.
    let shown_reduct = formatter.abbreviated_except_at(&scene.state().with_display_names(reduct), &[]);
    let whole = (shown_reduct.size() <= columns * rows).then(|| write_expr(&shown_reduct, columns));
    let lines = whole.filter(|lines| lines.len() <= rows).unwrap_or_else(|| {
        // If a defined name hides the contractum, the path stops at that name.
        let path = &path[..shown_reduct.ancestors(path).count()];
        let part = shown_reduct.named_part_at(path).unwrap_or_else(|| shown_reduct.clone());
        let ellipsis = pen.dim(if path.is_empty() { "" } else { "… " });
        // The contractum is abridged to fewer and fewer nodes, until it fits the rows.
        let mut node_budget = (columns * rows).min(part.size());
        loop {
            let mut lines =
                write_expr(&part.abridged(node_budget), columns.saturating_sub(2 * ellipsis.width()).max(4));
            if lines.len() <= rows || node_budget < 4 {
                lines[0] = ellipsis.clone() + std::mem::take(&mut lines[0]);
                lines.last_mut().into_iter().for_each(|last| *last += Line::blank(1) + ellipsis.clone());
                break lines;
            }
            node_budget = node_budget * 4 / 5;
        }
    });
    arrow.hanging_before(lines.into_iter().take(rows).map(Line::without_click_targets)).collect()
}
