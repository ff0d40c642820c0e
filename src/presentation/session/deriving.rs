//! Prepares a term of a session for the screen: chooses the printed names of its binders, and derives its type.

use super::task::{PaneTask, thread_for_size};
use super::{CommandError, State};
use crate::logic::calculus::Calculus;
use crate::logic::notation::{OutputSyntax, Printer, for_derivation};
use crate::logic::syntax::{Expr, TypingProblem};
use crate::logic::typing::{self, Typing};
use crate::support::limit::Limit;

/// A term of at most this many nodes is named and typed at once, without another thread.
pub(super) const SMALL_TERM: usize = 5_000;
/// No derivation is made for a term with more nodes than this.
const LARGEST_DERIVATION: usize = 3_000_000;

impl State {
    /// Names the binders of `term` for the screen. `term` must belong to this state's reduction. In a small term, a
    /// binder keeps its name unless it would capture a variable.
    pub fn with_display_names(&self, term: &Expr) -> Expr {
        match term.size() {
            ..=SMALL_TERM => Printer::new(self.calculus, OutputSyntax::Paper).with_binders_renamed_apart(term),
            _ => self.naming.whole(&self.problem.with_reduct(term.clone())).expr,
        }
    }
}

/// Renames the binders of a term of this state's reduction, so that no name hides another.
pub(super) fn with_distinct_names(state: &State, problem: &TypingProblem) -> TypingProblem {
    if problem.expr.size() <= SMALL_TERM {
        for_derivation(state.calculus, problem)
    } else {
        state.naming.whole(problem)
    }
}

/// Makes the task that derives the type of a term, after [`with_distinct_names`] has renamed its binders.
pub(super) fn derivation_task(state: &State, problem: TypingProblem) -> PaneTask<Result<Typing, CommandError>> {
    let state = state.clone();
    PaneTask::new(thread_for_size(problem.expr.size(), SMALL_TERM), move || {
        Limit::Expression.check_node_count(problem.expr.size())?;
        check_derivable_size(&problem)?;
        Ok(typing::derive(state.calculus, &with_distinct_names(&state, &problem))?)
    })
}

fn check_derivable_size(problem: &TypingProblem) -> Result<(), CommandError> {
    if problem.expr.size() > LARGEST_DERIVATION { Err(CommandError::TooLargeToDerive) } else { Ok(()) }
}

pub(super) fn derive(calculus: &'static Calculus, named: &TypingProblem) -> Result<Typing, CommandError> {
    check_derivable_size(named)?;
    Ok(typing::derive(calculus, named)?)
}
