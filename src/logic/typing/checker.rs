//! The checker holds the state of typing one problem: the variables in scope, the unknowns and the derivation so far.

use super::clash::{Cause, CheckError, Clash};
use super::derivation::Derivation;
use super::site::Position;
use super::unify::{Conflict, Unifier};
use super::waiting::WaitingRule;
use crate::logic::calculus::Calculus;
use crate::logic::syntax::{Depth, Expr, Name, NameMap, NameSet, Problem};
use crate::logic::theory::SequentTypes;

pub struct Checker<'a> {
    pub calculus: &'static Calculus,
    pub problem: &'a Problem,
    pub unifier: Unifier,
    /// The type or the domain of each variable in scope, outermost first.
    pub bound: Vec<Expr>,
    /// One more than the depth of the nearest enclosing `Λ`.
    pub scope: Depth,
    /// The position just inside the last `Λ`, and the scope outside the run of `Λ`s that this `Λ` belongs to.
    pub run_of_binders: Option<(Position, Depth)>,
    /// The free variables and co-variables with their types, in the order of their first use.
    pub free: Vec<(Name, Expr)>,
    pub covariables: NameSet,
    pub free_types: NameMap<Expr>,
    pub free_domains: NameMap<Expr>,
    pub waiting: Vec<WaitingRule>,
    /// The first place where the checker chose a type that nothing forced.
    pub guess: Option<Position>,
    pub has_goals: bool,
    pub derivation: Derivation,
    /// The types of the whole expression.
    pub root: SequentTypes,
}

impl<'a> Checker<'a> {
    pub fn new(calculus: &'static Calculus, problem: &'a Problem, recording: bool) -> Checker<'a> {
        Checker {
            calculus,
            problem,
            unifier: Unifier::new(),
            bound: Vec::new(),
            scope: 0,
            run_of_binders: None,
            free: Vec::new(),
            covariables: NameSet::default(),
            free_types: NameMap::default(),
            free_domains: NameMap::default(),
            waiting: Vec::new(),
            guess: None,
            has_goals: false,
            derivation: Derivation::new(recording),
            root: SequentTypes::default(),
        }
    }

    pub fn fresh(&mut self) -> Expr {
        self.unifier.fresh(self.scope, false)
    }

    /// Unifies the type that the node at `position` has with the type that its place needs.
    pub fn fit(&mut self, position: Position, has: &Expr, needed: &Expr) -> Result<(), CheckError> {
        self.unifier.unify(has, needed).map_err(|conflict| {
            let cause = match conflict {
                Conflict::Limit(limit) => return CheckError::Limit(limit),
                Conflict::Mismatch => Cause::Mismatch,
                Conflict::Infinite => Cause::Infinite,
                Conflict::Escape => Cause::Escape,
            };
            Clash::stop(position, cause, has, needed)
        })
    }
}
