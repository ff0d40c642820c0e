//! Printing the declarations that an expression needs, such as `assume f : A -> B`. With them, the printed expression
//! can be parsed again and gets the same type.

use super::print::Printer;
use crate::logic::syntax::{Expr, Name, NameMap, TypingProblem};

impl Printer {
    /// The `domain` and `assume` lines of a problem, which is a term with its assumptions. A *domain* is a kind, as in
    /// Fω. The lines are sorted, so that their order does not depend on a hash map.
    pub fn declarations(&self, problem: &TypingProblem) -> Vec<String> {
        let printer = Printer { annotated: true, ..*self };
        let assume = |(name, ty): (&Name, &Expr)| format!("assume {name} : {}", printer.type_text(ty));
        let assumed = |names: &NameMap<Expr>| names.iter().map(assume).collect();
        // The groups have lines like `domain Nat`, like `assume F : Prop -> Prop`, and like `assume f : A -> B`.
        let mut groups: [Vec<String>; 3] = [
            problem.domain_variables().iter().map(|name| format!("domain {name}")).collect(),
            assumed(&problem.assumptions.domains),
            assumed(&problem.assumptions.types),
        ];
        groups.iter_mut().for_each(|group| group.sort());
        groups.concat()
    }

    /// The declarations of a problem as one text, each on a line.
    pub fn declared(&self, problem: &TypingProblem) -> String {
        self.declarations(problem).iter().map(|item| format!("{item}\n")).collect()
    }

    /// A whole source file that holds the problem.
    pub fn file(&self, problem: &TypingProblem) -> String {
        let declarations = self.declared(problem);
        let term = Printer { annotated: true, ..*self }.text(&problem.expr);
        format!("calculus {}\n{declarations}{term}\n", self.calculus.id)
    }
}
