//! Underlining a part of a term, for a question or for a mistake in an answer.

use crate::logic::notation::{Printer, Tag};
use crate::logic::syntax::{Expr, Path, Sort};
use crate::presentation::document::{Emphasis, Line, Pen, Tone};

/// Lays out a term with the subexpression at `path` underlined. `Emphasis::Clash` underlines it with `^`, as an error.
pub fn underlined(
    pen: Pen,
    printer: Printer,
    term: &Expr,
    path: &Path,
    emphasis: Emphasis,
    columns: usize,
) -> Vec<Line> {
    let underlined_nodes = term.positions_at(path);
    // A `Tag` says which nodes a piece of the printed text belongs to.
    let marking = |tag: &Tag| if tag.meets(&underlined_nodes) { emphasis } else { Emphasis::None }.into();
    let (stroke, tone) =
        if emphasis == Emphasis::Clash { ("^", Tone::Bad) } else { (pen.pick("━", "="), Tone::Rule) };
    let lines = pen.block(printer, term, Sort::Term, [columns, 2], &marking);
    lines.into_iter().flat_map(|line| line.underlined(emphasis, stroke, tone)).collect()
}
