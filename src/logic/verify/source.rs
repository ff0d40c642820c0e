//! This file prints a generated expression as input text, so that a user can open a counterexample in cutstep.

use crate::logic::calculus::Calculus;
use crate::logic::notation::{Printer, Script};
use crate::logic::syntax::Problem;

/// Prints the expression on one line, after the declarations of its free names. Parsing that line in `calculus` gives
/// the same problem again.
pub fn counterexample_text(calculus: &'static Calculus, Problem { expr, assumptions }: &Problem) -> String {
    let printer = Printer { annotated: true, ..Printer::new(calculus, Script::Canonical) };
    let mut items = printer.declarations(&Problem { expr: expr.clone(), assumptions: assumptions.about(expr).into() });
    items.push(printer.text(expr));
    items.join("; ")
}
