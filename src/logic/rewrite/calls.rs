//! A user's function may lack a clause or never end, so the calls that one right side makes are counted and may fail.

use crate::logic::syntax::build::{app, leaf};
use crate::logic::syntax::{Expr, Form, Name, Sort};
use crate::support::limit::NODES;

/// The limit on the calls of one step has two parts: a fixed number, and a further number for each node of the redex.
const MOST_CALLS: (usize, usize) = (100_000, 50);
/// The limit on calls that are inside one another, in the same two parts as `MOST_CALLS`.
const MOST_NESTED_CALLS: (usize, usize) = (200, 4);

/// Why a right side could not be built.
#[derive(Clone, Debug)]
pub enum NoResult {
    /// No clause of this function matches this first argument, which has this sort.
    NoClause(Name, Expr, Sort),
    Endless(Name),
}

/// Counts the calls that one right side makes, so that a function that never ends is stopped.
pub(super) struct CallBudget {
    redex_size: usize,
    pub made: usize,
    /// How many calls have begun and not yet returned.
    pub open: usize,
    pub failure: Option<Box<NoResult>>,
}

impl CallBudget {
    #[inline]
    pub fn on(redex: &Expr) -> CallBudget {
        CallBudget { redex_size: redex.size().min(NODES), made: 0, open: 0, failure: None }
    }

    /// Whether a call has failed already, or the calls are past one of their limits.
    #[inline]
    pub fn is_spent(&self) -> bool {
        let allowed = |(fixed, for_each): (usize, usize)| fixed + for_each * self.redex_size;
        self.failure.is_some() || self.made > allowed(MOST_CALLS) || self.open > allowed(MOST_NESTED_CALLS)
    }

    /// Records the first failure, and returns an expression that only fills the place of the missing result.
    pub fn fail(&mut self, failure: NoResult) -> Expr {
        self.failure.get_or_insert_with(|| Box::new(failure));
        leaf(Form::Bot)
    }
}

impl NoResult {
    /// An expression past the size limit, to stand for the missing result. Every caller that takes a step refuses so
    /// large a term, so no wrong term is ever shown.
    pub(super) fn stand_in(self) -> Expr {
        (0..=NODES.ilog2()).fold(leaf(Form::Hole(Name::default())), |half, _| app(half.clone(), half))
    }
}
