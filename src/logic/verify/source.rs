//! This file prints a generated expression as input text, so that a user can open a counterexample in cutstep.

use crate::logic::calculus::Calculus;
use crate::logic::notation::{OutputSyntax, Printer};
use crate::logic::syntax::TypingProblem;

/// Prints the expression on one line, after the declarations of its free names. Parsing that line in `calculus` gives
/// the same problem again.
pub fn counterexample_text(calculus: &'static Calculus, TypingProblem { expr, assumptions }: &TypingProblem) -> String {
    let printer = Printer { annotated: true, ..Printer::new(calculus, OutputSyntax::Canonical) };
    let mut items =
        printer.declarations(&TypingProblem { expr: expr.clone(), assumptions: assumptions.about(expr).into() });
    items.push(printer.text(expr));
    items.join("; ")
}
