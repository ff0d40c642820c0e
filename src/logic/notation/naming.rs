//! Names for a derivation, and for the screen around it: no binder hides another name, even one that is not used again.
//!
//! A binder's name then depends only on the free names and on the binders above it. So a part of a large term can be
//! named by itself, as it would be in the whole.

use super::names::{NamingOptions, apart_from};
use crate::logic::calculus::Calculus;
use crate::logic::syntax::build::sel;
use crate::logic::syntax::{Expr, Name, Problem};

#[derive(Debug)]
pub struct Naming {
    options: NamingOptions,
    /// No binder may have one of these names.
    taken: Vec<Name>,
}

/// The problem with its binders renamed for a derivation, so that no binder hides another name.
pub fn for_derivation(calculus: &Calculus, problem: &Problem) -> Problem {
    Naming::beside_types(calculus, problem).whole(problem)
}

impl Naming {
    /// A naming that avoids the free names of the problem's types, because a derivation shows types that the term does
    /// not.
    fn beside_types(calculus: &Calculus, problem: &Problem) -> Naming {
        let levels = calculus.has_quantifiers();
        let types = problem.assumptions.types.values().chain(problem.expr.ascriptions());
        let taken = types.filter(|_| levels).flat_map(Expr::free_names).collect();
        Naming { options: NamingOptions::in_calculus(calculus), taken }
    }

    /// The naming for the parts of a term and of its reducts. One naming serves them all, since a step brings in no
    /// free name.
    pub fn of(calculus: &Calculus, problem: &Problem) -> Naming {
        let mut naming = Naming::beside_types(calculus, problem);
        naming.taken.extend(problem.expr.free_variables());
        naming
    }

    pub fn whole(&self, problem: &Problem) -> Problem {
        Problem { expr: apart_from(&problem.expr, self.options, Some(&self.taken)), ..problem.clone() }
    }

    /// Names a part that lies under binders with these hints, outermost first. The names of those binders replace the
    /// part's loose variables.
    pub fn part(&self, part: &Expr, scope: &[Name]) -> Expr {
        let closed = scope.iter().rev().fold(part.clone(), |body, hint| sel(*hint, body));
        let named = apart_from(&closed, self.options, Some(&self.taken));
        named.detached(&vec![0; scope.len()]).unwrap_or(named)
    }
}
