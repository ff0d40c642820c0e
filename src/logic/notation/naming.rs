//! Choosing the names of binders for a typing derivation, and for the screen that shows it. Here no binder may shadow
//! another name, even a name that is not used again, because the context of a sequent lists both variables.
//!
//! A binder's name then depends only on the free names and on the binders above it. So a part of a large term can be
//! named by itself, and gets the names that it would get in the whole term.

use super::names::{NamingOptions, renamed_avoiding};
use crate::logic::calculus::Calculus;
use crate::logic::syntax::build::selection;
use crate::logic::syntax::{Expr, Name, TypingProblem};

/// Names the binders of one term, and of its parts and reducts, on demand.
#[derive(Debug)]
pub struct LazyBinderNamer {
    options: NamingOptions,
    /// No binder may have one of these names.
    taken: Vec<Name>,
}

/// Renames the binders of a problem (a term with its assumptions), so that no binder shadows another name.
pub fn for_derivation(calculus: &Calculus, problem: &TypingProblem) -> TypingProblem {
    LazyBinderNamer::avoiding_types(calculus, problem).whole(problem)
}

impl LazyBinderNamer {
    /// Makes a namer that avoids the free names of the assumed and ascribed types. A derivation shows those types
    /// beside the term, so a bound type variable could be confused with them.
    fn avoiding_types(calculus: &Calculus, problem: &TypingProblem) -> LazyBinderNamer {
        // Without quantifiers no type variable is ever bound, so no name needs to be avoided.
        let has_quantifiers = calculus.has_quantifiers();
        let types = problem.assumptions.types.values().chain(problem.expr.ascriptions());
        let taken = types.filter(|_| has_quantifiers).flat_map(Expr::free_names).collect();
        LazyBinderNamer { options: NamingOptions::in_calculus(calculus), taken }
    }

    /// Makes the namer for the parts of a term and of its reducts. One namer serves them all, since a reduction step
    /// never adds a free name.
    pub fn of(calculus: &Calculus, problem: &TypingProblem) -> LazyBinderNamer {
        let mut namer = LazyBinderNamer::avoiding_types(calculus, problem);
        namer.taken.extend(problem.expr.free_variables());
        namer
    }

    /// Names the binders of a whole term.
    pub fn whole(&self, problem: &TypingProblem) -> TypingProblem {
        TypingProblem { expr: renamed_avoiding(&problem.expr, self.options, Some(&self.taken)), ..problem.clone() }
    }

    /// Names a part of a term. `scope` lists the user's names for the binders above the part, outermost first. In the
    /// result, the variables of those binders are free names.
    pub fn part(&self, part: &Expr, scope: &[Name]) -> Expr {
        // The part is wrapped in one binder for each name of `scope`. The binder is λJmse's selection `(x) c`, but any
        // kind of binder would do.
        let closed = scope.iter().rev().fold(part.clone(), |body, name| selection(*name, body));
        let named = renamed_avoiding(&closed, self.options, Some(&self.taken));
        // The path of zeros leads through the added binders, back to the part.
        named.named_part_at(&vec![0; scope.len()]).unwrap_or(named)
    }
}
