//! Writes the blocks of a page as lines of monospaced text, for `.txt` files and for pictures.

use crate::presentation::document::figure::{Arrow, FigureRow, InferenceRule};
use crate::presentation::document::{Block, DisplayedMath, Emphasis, Line, Pen, TextKind};
use crate::presentation::view::proof::TreeStyle;
use crate::presentation::view::{bar_cell, towers};

/// Draws a bar chart. Each bar has its value above it and the number of its step below it. `values` has pairs of a
/// step and its value, and a bar for the value `most` has the full height.
fn bars(pen: Pen, values: &[(u64, u64)], most: u64) -> Vec<Line> {
    const ROWS: u64 = 5;
    let bar_width = values.iter().map(|(step, _)| *step.max(&most)).max().unwrap_or(0).to_string().len().max(2);
    let row = |text_kind: TextKind, cell: &dyn Fn(&(u64, u64)) -> String| {
        Line::of(values.iter().map(|value| format!("{:>bar_width$} ", cell(value))).collect::<String>(), text_kind)
    };
    // `bar_cell` takes the full height in eighths of a row.
    let bars = (0..ROWS).rev().map(|level| {
        row(TextKind::Garbage, &|(_, value)| bar_cell(pen, *value, most, 8 * ROWS, level).repeat(bar_width))
    });
    let steps = row(TextKind::Dim, &|(step, _)| step.to_string()) + pen.dim("step");
    [row(TextKind::Plain, &|(_, value)| value.to_string())]
        .into_iter()
        .chain(bars)
        .chain([steps, Line::default()])
        .collect()
}

fn aligned_equations(equations: &[FigureRow]) -> Vec<Line> {
    let name_width = Line::widest(equations.iter().map(|equation| &equation.name));
    let left_width = Line::widest(equations.iter().map(|equation| &equation.left));
    let sign_width = Line::widest(equations.iter().map(|equation| &equation.sign));
    let line = |equation: &FigureRow| {
        let FigureRow { name, left, sign, right } = equation.clone();
        name.padded(if name_width > 0 { name_width + 2 } else { 0 })
            + left.padded(left_width + 1)
            + sign.padded(sign_width + 1)
            + right
    };
    equations.iter().map(line).chain([Line::default()]).collect()
}

fn inference_rule(pen: Pen, InferenceRule { name, premises, conclusion }: &InferenceRule) -> [Line; 4] {
    let premises = Line::joined(premises.iter().cloned(), &Line::blank(3));
    let bar = pen.unicode_or_ascii("─", "-").repeat(premises.width().max(conclusion.width()));
    [premises, pen.dim(bar) + pen.plain(format!(" {name}")), conclusion.clone(), Line::default()]
}

/// Writes a block as lines with a label and a note for the margins. The result is `None` for a heading, a sentence or a
/// proof tree, which have no margins.
fn row(block: &Block, pen: Pen, columns: usize) -> Option<DisplayedMath> {
    Some(match block {
        Block::Row(row) => row.clone(),
        // A tower piles up a token's units of garbage. The block holds only one frame of towers.
        Block::Towers { label, term_with_towers, margin_note } => DisplayedMath {
            label: label.clone(),
            lines: towers::draw_for_page(pen, term_with_towers, 0, columns),
            margin_note: margin_note.clone(),
        },
        Block::Inference { indent, sequent, rule } => DisplayedMath {
            margin_note: (*rule).to_owned(),
            ..DisplayedMath::of(vec![Line::blank(*indent) + sequent.line(pen)])
        },
        Block::Bars { name, values, most } => {
            DisplayedMath { label: pen.plain(name), ..DisplayedMath::of(bars(pen, values, *most)) }
        }
        Block::Equations(equations) => DisplayedMath::of(aligned_equations(equations)),
        Block::Rules(rules) => DisplayedMath::of(rules.iter().flat_map(|rule| inference_rule(pen, rule)).collect()),
        // Text cannot draw the arrows in place, so each one becomes a row `from →label to`.
        Block::Diagram(diagram) => {
            let nodes: Vec<&Line> = diagram.rows.iter().flatten().collect();
            let equation = |Arrow { ends: [from, to], label, .. }: &Arrow| FigureRow {
                left: nodes[*from].clone(),
                sign: pen.sign("→") + label.clone(),
                right: nodes[*to].clone(),
                ..FigureRow::default()
            };
            DisplayedMath::of(aligned_equations(&Vec::from_iter(diagram.arrows.iter().map(equation))))
        }
        Block::Heading(_) | Block::Prose(_) | Block::Tree { .. } => return None,
    })
}

/// Writes the blocks as lines of text. Plain text has no styles, so highlighted text is underlined with a line of
/// dashes.
pub fn lines(blocks: &[Block], pen: Pen, columns: usize) -> Vec<Line> {
    let rows: Vec<Option<DisplayedMath>> =
        blocks.iter().map(|block| row(block, pen, columns.saturating_sub(16).max(20))).collect();
    // A label that is not empty is followed by one space.
    let label_widths = rows.iter().flatten().map(|row| row.label.width() + usize::from(!row.label.is_empty()));
    let label_columns = label_widths.max().unwrap_or(0);
    let note_column = label_columns + Line::widest(rows.iter().flatten().flat_map(|row| &row.lines)) + 2;
    let mut all = Vec::new();
    for (block, row) in blocks.iter().zip(rows) {
        if let Block::Prose(words) = block {
            all.extend(words.clone().emphasised(Emphasis::None).wrapped(note_column.max(60)));
        }
        if let Block::Heading(title) = block {
            let title = pen.text(title, TextKind::Strong);
            let underline = pen.dim("=".repeat(title.width()));
            if !all.is_empty() {
                all.push(Line::default());
            }
            all.extend([title, underline]);
        }
        if let Block::Tree { name, proof } = block {
            if !all.is_empty() {
                all.push(Line::default());
            }
            if !name.is_empty() {
                all.push(name.clone() + pen.dim(" is"));
            }
            let drawn = TreeStyle::new(pen).draw(proof).into_iter();
            all.extend(drawn.flat_map(|line| line.underlined(Emphasis::CutFormula, "^", TextKind::Garbage)));
        }
        let Some(DisplayedMath { label, lines, margin_note }) = row else { continue };
        for (i, line) in label.padded(label_columns).hanging_before(lines).enumerate() {
            let line =
                if i == 0 && !margin_note.is_empty() { line.padded(note_column) + pen.dim(&margin_note) } else { line };
            let mut line_and_underline: Vec<Line> =
                line.underlined(Emphasis::Chosen, pen.unicode_or_ascii("─", "-"), TextKind::Rule).collect();
            // The underline takes the place of the emphasis, which is removed from the line itself.
            line_and_underline[0] = std::mem::take(&mut line_and_underline[0]).emphasised(Emphasis::None);
            all.extend(line_and_underline);
        }
    }
    all
}

pub fn text(blocks: &[Block], pen: Pen, columns: usize) -> String {
    lines(blocks, pen, columns).iter().map(|line| line.text().trim_end().to_owned() + "\n").collect()
}
