//! The clauses of a translation, once they have been read.
//!
//! A *clause* is an equation such as `[[t u]] = [[t]] [[u]]`, where `[[t]]` is the translation of `t`. Clauses may also
//! define helper functions with parameters, written `name(T, …)` or `(T : G, K)`. The first argument `T` is the
//! *subject*, which is the source expression that the clause matches. *The paper* is the one that defines λJmse.

use super::clause_body::{ClauseBody, ClauseFunction};
use super::types::TypeClauses;
use crate::logic::print::PrintedSchema;
use crate::logic::rewrite::LeftSide;
use crate::logic::syntax::{Expr, Sort};

/// One compiled clause for expressions.
#[derive(Clone, Debug)]
pub struct Clause {
    /// The function that the clause defines.
    pub function: ClauseFunction,
    /// The sort of the subject. It is `None` if the pattern is the metavariable `T`, which matches every sort.
    pub sort: Option<Sort>,
    /// The pattern for the subject, with its conditions.
    pub left: LeftSide,
    /// The right side of the clause.
    pub body: ClauseBody,
    /// The two sides of the clause in the paper's notation.
    pub schema: [PrintedSchema; 2],
    /// Whether the clause comes from the translation that this one extends. The spans of an inherited clause may refer
    /// to another file.
    pub is_inherited: bool,
}

/// The clauses of a translation for one source calculus.
#[derive(Clone, Debug, Default)]
pub struct Clauses {
    /// The clauses for expressions. A call uses the first that matches.
    pub terms: Vec<Clause>,
    pub types: TypeClauses,
    /// Whether a clause of `in_use` has `s(G)`. Each `s` adds one *unit* to the *garbage* `G`, an extra argument that
    /// the paper's translation passes along and that has no effect on the result.
    pub has_units: bool,
    /// The two sides of each `def` line, in the paper's notation. A `def` is an abbreviation for a term of the target.
    pub shown_definitions: Vec<[PrintedSchema; 2]>,
    /// The two sides of each line about types, in the paper's notation.
    pub shown_types: Vec<[PrintedSchema; 2]>,
}

impl Clauses {
    /// Finds the first clause of `function` that matches `subject`.
    #[inline]
    pub fn clause_for_call(&self, function: ClauseFunction, sort: Sort, subject: &Expr) -> Option<&Clause> {
        let mut clauses = self.terms.iter().filter(|clause| clause.function == function);
        clauses.find(|clause| clause.sort.is_none_or(|clause_sort| clause_sort == sort) && clause.left.matches(subject))
    }

    /// Lists the clauses for expressions that can be used. A clause is left out if an earlier one has the same left
    /// side.
    pub fn in_use(&self) -> impl Iterator<Item = &Clause> {
        let is_replaced = |index: usize, Clause { function, sort, left, .. }: &Clause| {
            let mut earlier = self.terms[..index].iter();
            earlier.any(|other| other.function == *function && other.sort == *sort && other.left == *left)
        };
        self.terms
            .iter()
            .enumerate()
            .filter(move |(index, clause)| !is_replaced(*index, clause))
            .map(|(_, clause)| clause)
    }
}
