//! The state of typing one expression: the variables in scope, the unknowns (unification variables) and the derivation
//! so far.

use super::clash::{Cause, CheckError, Clash};
use super::derivation::Derivation;
use super::position::Position;
use super::postponed::PostponedRule;
use super::unify::{Conflict, Unifier};
use crate::logic::calculus::Calculus;
use crate::logic::syntax::{Depth, Expr, Name, NameMap, NameSet, TypingProblem};
use crate::logic::theory::SequentTypes;

pub struct Checker<'a> {
    pub calculus: &'static Calculus,
    /// The expression to type, with the assumptions about its free names.
    pub problem: &'a TypingProblem,
    pub unifier: Unifier,
    /// The type of each variable in scope, outermost first. A type variable has its domain (its kind) here.
    pub bound: Vec<Expr>,
    /// One more than the depth of the nearest enclosing `Λ`, or 0 if there is none. A new unknown may mention only the
    /// type variables that are bound at smaller depths.
    pub unknown_scope: Depth,
    /// For consecutive `Λ`s, as in `ΛX. ΛY. t`: the position of the body of the last `Λ`, and the value that
    /// `unknown_scope` had before the first `Λ`.
    pub consecutive_type_lambdas: Option<(Position, Depth)>,
    /// The free variables and co-variables with their types, in the order of their first use.
    pub free: Vec<(Name, Expr)>,
    /// The free names that are used as co-variables.
    pub covariables: NameSet,
    /// The same types as in `free`, for look-up by name.
    pub free_types: NameMap<Expr>,
    /// The domain of each free type variable.
    pub free_domains: NameMap<Expr>,
    /// The uses of rules for `∀` that cannot be carried out until more of their types are known.
    pub postponed: Vec<PostponedRule>,
    /// The pre-order index of the first node at which the checker had to guess a quantified type.
    pub first_guess: Option<Position>,
    /// Whether the checker has met a goal `?`, which is a part of the term that is yet to be written.
    pub has_goals: bool,
    pub derivation: Derivation,
    /// The types that the sequent of the whole expression has on the left and on the right of `⊢`.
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
            consecutive_type_lambdas: None,
            free: Vec::new(),
            covariables: NameSet::default(),
            free_types: NameMap::default(),
            free_domains: NameMap::default(),
            postponed: Vec::new(),
            first_guess: None,
            has_goals: false,
            derivation: Derivation::new(records_derivation),
            root: SequentTypes::default(),
        }
    }

    pub fn fresh_unknown(&mut self) -> Expr {
        let is_domain = false;
        self.unifier.fresh(self.unknown_scope, is_domain)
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
