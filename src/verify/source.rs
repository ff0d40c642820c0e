//! The lines that a generated expression needs above it in a file.

use super::names::INDIVIDUALS;
use crate::calculus::{Calculus, Level};
use crate::notation::{Printer, Script};
use crate::syntax::{Assumptions, Expr};
use ustr::UstrMap;

/// The `calculus`, `domain` and `assume` lines, in an order that depends only on the names.
pub fn declarations(calculus: &'static Calculus, assumptions: &Assumptions) -> String {
    let printer = Printer { annotated: true, ..Printer::new(calculus, Script::Canonical) };
    let assume = |names: &UstrMap<Expr>| {
        let mut lines: Vec<String> =
            names.iter().map(|(name, ty)| format!("assume {name} : {}\n", printer.type_text(ty))).collect();
        lines.sort();
        lines.concat()
    };
    let domain = if calculus.level == Level::Higher { format!("domain {INDIVIDUALS}\n") } else { String::new() };
    format!("calculus {}\n{domain}{}{}", calculus.id, assume(&assumptions.domains), assume(&assumptions.types))
}
