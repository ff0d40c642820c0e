//! The checker holds the state of typing one expression: the variables in scope, the unknowns and the derivation so
//! far.
//!
//! An *unknown* is a unification variable. A *domain* is the kind of a type variable, such as `Prop`. A *position* is
//! the index of a node of the expression in pre-order.

use super::clash::{Cause, CheckError, Clash};
use super::derivation::Derivation;
use super::postponed::PostponedRule;
use super::site::Position;
use super::unify::{Conflict, Unifier};
use crate::logic::calculus::Calculus;
use crate::logic::syntax::{Depth, Expr, Name, NameMap, NameSet, TypingProblem};
use crate::logic::theory::SequentTypes;

pub struct Checker<'a> {
    pub calculus: &'static Calculus,
    /// The expression to type, with the assumptions about its free names.
    pub problem: &'a TypingProblem,
    pub unifier: Unifier,
    /// The type or the domain of each variable in scope, outermost first.
    pub bound: Vec<Expr>,
    /// One more than the depth of the nearest enclosing `Λ`, or 0 if there is none. A new unknown may mention only the
    /// type variables that are bound at smaller depths.
    pub unknown_scope: Depth,
    /// This tracks consecutive `Λ`s, as in `ΛX. ΛY. t`. It holds the position of the body of the last `Λ`, and the
    /// value that `unknown_scope` had before the first of them.
    pub type_lambda_run: Option<(Position, Depth)>,
    /// The free variables and co-variables with their types, in the order of their first use.
    pub free: Vec<(Name, Expr)>,
    /// The free names that are used as co-variables.
    pub covariables: NameSet,
    /// The same types as in `free`, for look-up by name.
    pub free_types: NameMap<Expr>,
    /// The domain of each free type variable.
    pub free_domains: NameMap<Expr>,
    /// The uses of rules for `∀` that cannot be carried out until more of their types are known.
    pub waiting: Vec<PostponedRule>,
    /// The position of the first node at which the checker had to guess a quantified type.
    pub guess: Option<Position>,
    /// Whether the checker has met a goal `?`, which is a part of the term that is yet to be written.
    pub has_goals: bool,
    pub derivation: Derivation,
    /// The types of the whole expression.
    pub root: SequentTypes,
}

impl<'a> Checker<'a> {
    pub fn new(calculus: &'static Calculus, problem: &'a TypingProblem, records_derivation: bool) -> Checker<'a> {
        Checker {
            calculus,
            problem,
            unifier: Unifier::new(),
            bound: Vec::new(),
            unknown_scope: 0,
            type_lambda_run: None,
            free: Vec::new(),
            covariables: NameSet::default(),
            free_types: NameMap::default(),
            free_domains: NameMap::default(),
            waiting: Vec::new(),
            guess: None,
            has_goals: false,
            derivation: Derivation::new(records_derivation),
            root: SequentTypes::default(),
        }
    }

    pub fn fresh_unknown(&mut self) -> Expr {
        self.unifier.fresh(self.unknown_scope, false)
    }

    /// Unifies the type that a node has with the type that the enclosing rule needs. A failure is reported at
    /// `position`.
    pub fn unify_at(&mut self, position: Position, has: &Expr, needed: &Expr) -> Result<(), CheckError> {
        self.unifier.unify(has, needed).map_err(|conflict| {
            let cause = match conflict {
                Conflict::Limit(limit) => return CheckError::Limit(limit),
                Conflict::Mismatch => Cause::Mismatch,
                Conflict::Infinite => Cause::Infinite,
                Conflict::Escape => Cause::Escape,
            };
            Clash::error(position, cause, has, needed)
        })
    }
}
