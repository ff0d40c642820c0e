//! A page as lines of text.

use crate::document::{Block, Emphasis, Line, Pen, Row, Tone};
use crate::view::proof::Style;
use crate::view::towers;

/// A block that is mathematics in rows, as those rows.
fn row(block: &Block, pen: Pen, columns: usize) -> Option<Row> {
    match block {
        Block::Row(row) => Some(row.clone()),
        Block::Towers { label, skyline, aside } => {
            Some(Row { label: label.clone(), lines: towers::whole(pen, skyline, 0, columns), aside: aside.clone() })
        }
        Block::Inference { indent, sequent, rule } => {
            let lines = vec![Line::blank(*indent) + sequent.line(pen)];
            Some(Row { lines, aside: (*rule).to_owned(), ..Row::default() })
        }
        Block::Words(_) | Block::Tree { .. } => None,
    }
}

/// With a line under each marked part, since plain text has no styles.
pub fn lines(blocks: &[Block], pen: Pen, columns: usize) -> Vec<Line> {
    let rows: Vec<Option<Row>> =
        blocks.iter().map(|block| row(block, pen, columns.saturating_sub(16).max(20))).collect();
    let labels = rows.iter().flatten().map(|row| row.label.width() + usize::from(!row.label.is_empty()));
    let gutter = labels.max().unwrap_or(0);
    let right = gutter + rows.iter().flatten().flat_map(|row| &row.lines).map(Line::width).max().unwrap_or(0) + 2;
    let mut all = Vec::new();
    for (block, row) in blocks.iter().zip(rows) {
        if let Block::Words(words) = block {
            all.extend(pen.plain(words).wrapped(right.max(60)));
        }
        if let Block::Tree { name, proof } = block {
            all.extend((!all.is_empty()).then(Line::default));
            all.extend((!name.is_empty()).then(|| name.clone() + pen.dim(" is")));
            let drawn = Style::new(pen).draw(proof).into_iter();
            all.extend(drawn.flat_map(|line| line.underlined(Emphasis::CutFormula, "^", Tone::Garbage)));
        }
        let Some(Row { label, lines, aside }) = row else { continue };
        for (i, line) in label.padded(gutter).hanging(lines).enumerate() {
            let line = if i == 0 && !aside.is_empty() { line.padded(right) + pen.dim(&aside) } else { line };
            let mut marked: Vec<Line> = line.underlined(Emphasis::Chosen, pen.pick("─", "-"), Tone::Rule).collect();
            marked[0] = std::mem::take(&mut marked[0]).emphasised(Emphasis::None);
            all.extend(marked);
        }
    }
    all
}
