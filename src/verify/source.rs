//! The lines that a generated expression needs above it in a file.

use super::names::INDIVIDUALS;
use crate::calculus::{Calculus, Level};
use crate::notation::{Printer, Script};
use crate::syntax::{Assumptions, Expr, Problem};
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

/// One line that reads as the problem in its calculus, with only the declarations that it needs.
pub fn opening_text(calculus: &'static Calculus, Problem { expr, assumptions }: &Problem) -> String {
    let mut used = expr.free_names();
    let types = used.iter().filter_map(|name| assumptions.types.get(name));
    used.extend(types.flat_map(Expr::free_names).collect::<Vec<_>>());
    let mut needed = Assumptions::clone(assumptions);
    needed.types.retain(|name, _| used.contains(name));
    needed.domains.retain(|name, _| used.contains(name));
    let term = Printer { annotated: true, ..Printer::new(calculus, Script::Canonical) }.text(expr);
    let above = declarations(calculus, &needed);
    above.lines().skip(1).chain([term.as_str()]).collect::<Vec<_>>().join("; ")
}
