//! Writing a generated expression as text that the stepper can open.

use crate::logic::calculus::Calculus;
use crate::logic::notation::{Printer, Script};
use crate::logic::syntax::Problem;

/// One line that reads as the problem in its calculus, with only the declarations that it needs.
pub fn opening_text(calculus: &'static Calculus, Problem { expr, assumptions }: &Problem) -> String {
    let printer = Printer { annotated: true, ..Printer::new(calculus, Script::Canonical) };
    let mut items = printer.declarations(&Problem { expr: expr.clone(), assumptions: assumptions.about(expr).into() });
    items.push(printer.text(expr));
    items.join("; ")
}
