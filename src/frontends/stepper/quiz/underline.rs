//! Underlining a part of a term, for a question or for a mistake in an answer.

use crate::logic::notation::Printer;
use crate::logic::syntax::{Expr, Path, Sort};
use crate::presentation::document::{Emphasis, Line, Marking, Pen, Tone};

/// Lays out a term with the subexpression at `path` underlined. `Emphasis::Clash` underlines it with `^`, as an error.
pub fn underlined(
    pen: Pen,
    printer: Printer,
    term: &Expr,
    path: &Path,
    emphasis: Emphasis,
    columns: usize,
) -> Vec<Line> {
    let (stroke, tone) =
        if emphasis == Emphasis::Clash { ("^", Tone::Bad) } else { (pen.pick("━", "="), Tone::Rule) };
    let lines = pen.block(printer, term, Sort::Term, [columns, 2], &Marking::at_path(term, Some(path), emphasis));
    lines.into_iter().flat_map(|line| line.underlined(emphasis, stroke, tone)).collect()
}
