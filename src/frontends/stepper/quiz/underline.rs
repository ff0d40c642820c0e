//! Underlining a part of a term, for a question or for a mistake in an answer.

use crate::logic::notation::Printer;
use crate::logic::syntax::{Expr, Path, Sort};
use crate::presentation::document::{Emphasis, Highlight, Line, Pen, TextKind};

/// Lays out a term with the subexpression at `path` underlined. `Emphasis::Clash` underlines it with `^`, as an error.
pub fn underlined(
    pen: Pen,
    printer: Printer,
    term: &Expr,
    path: &Path,
    emphasis: Emphasis,
    columns: usize,
) -> Vec<Line> {
    let (underline, text_kind) = if emphasis == Emphasis::Clash {
        ("^", TextKind::Bad)
    } else {
        (pen.unicode_or_ascii("━", "="), TextKind::Rule)
    };
    let lines =
        pen.expr_lines(printer, term, Sort::Term, [columns, 2], &Highlight::at_path(term, Some(path), emphasis));
    lines.into_iter().flat_map(|line| line.underlined(emphasis, underline, text_kind)).collect()
}
