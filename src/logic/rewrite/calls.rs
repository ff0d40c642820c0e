//! This file limits the function calls that are made while the right side of a rule is built.
//!
//! A theory file may define a function by clauses, such as the append `@` in `rule pi: {t l} E => t (l @ E)`. A user's
//! function may lack a clause or never end, so a call can fail.

use crate::logic::syntax::build::{app, leaf};
use crate::logic::syntax::{Expr, Form, Name, Sort};
use crate::support::limit::NODES;

/// The limit on the calls of one step has two parts: a fixed number, and a further number for each node of the redex.
const MOST_CALLS: (usize, usize) = (100_000, 50);
/// The limit on the depth of nested calls. It has the same two parts as `MOST_CALLS`.
const MOST_NESTED_CALLS: (usize, usize) = (200, 4);

/// Why a right side could not be built.
#[derive(Clone, Debug)]
pub enum NoResult {
    /// No clause matches a call. The fields are the function's name, the first argument, and that argument's sort.
    NoClause(Name, Expr, Sort),
    /// The calls exceeded a limit inside this function, so the function is assumed never to end.
    Endless(Name),
}

/// Counts the calls that one right side makes, so that a function that never ends is stopped.
pub(super) struct CallBudget {
    redex_size: usize,
    /// How many calls have begun.
    pub made: usize,
    /// How many calls have begun and not yet returned.
    pub unfinished: usize,
    /// The error of the first call that failed.
    pub error: Option<Box<NoResult>>,
}

impl CallBudget {
    #[inline]
    pub fn for_redex(redex: &Expr) -> CallBudget {
        CallBudget { redex_size: redex.size().min(NODES), made: 0, unfinished: 0, error: None }
    }

    /// Whether a call has failed already, or the calls are past one of their limits.
    #[inline]
    pub fn is_spent(&self) -> bool {
        let allowed = |(fixed, per_node): (usize, usize)| fixed + per_node * self.redex_size;
        self.error.is_some() || self.made > allowed(MOST_CALLS) || self.unfinished > allowed(MOST_NESTED_CALLS)
    }

    /// Records the error if it is the first. Returns a dummy expression, which is thrown away with the rest of the
    /// result.
    pub fn fail(&mut self, error: NoResult) -> Expr {
        self.error.get_or_insert_with(|| Box::new(error));
        leaf(Form::Bot)
    }
}

impl NoResult {
    /// Makes an expression that exceeds the size limit, to be returned instead of the missing result. Every caller that
    /// takes a step refuses a term so large, so the user sees an error and never a wrong term. The halves of each node
    /// are shared, so the expression takes little memory.
    pub(super) fn oversized_stand_in(self) -> Expr {
        // Each round doubles the expression, so the result has more than `NODES` nodes, which is the size limit.
        (0..=NODES.ilog2()).fold(leaf(Form::Elided(Name::default())), |half, _| app(half.clone(), half))
    }
}
