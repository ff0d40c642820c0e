//! This file checks the domains of the types that the user has written, and normalises those types.
//!
//! A *domain* (§5.2 of the paper) is a kind of Fω: `Prop` for a proposition, or an arrow such as `Prop -> Prop` for a
//! type operator. `⋋X. A` is an operator, which is a λ-abstraction at the level of types. A type is normalised only
//! after its domain has been checked, because only then is it sure to have a normal form.

use super::checker::Checker;
use super::clash::{Cause, CheckError};
use super::outcome::TypingFailure;
use super::position::{Position, PositionedExpr};
use super::unify::domain_of;
use crate::logic::calculus::{Calculus, operator_rules};
use crate::logic::rewrite::{Outcome, Reduction, Strategy};
use crate::logic::syntax::build::{arrow, prop};
use crate::logic::syntax::{Depth, Expr, Form, IllKindedAssumption, Name, Sort, TypingProblem};
use crate::support::limit::{Limit, with_stack_guard};

/// The maximum number of steps in normalising one type.
const NORMALISING_STEPS: u64 = 1_000_000;

impl Checker<'_> {
    /// Makes a domain that is yet to be inferred. Without type operators, the only domain is `Prop`.
    fn fresh_domain(&mut self) -> Expr {
        // A domain mentions no bound variable, so the unknown needs none in its scope.
        let (scope, is_domain) = (0, true);
        if self.calculus.has_type_operators() { self.unifier.fresh(scope, is_domain) } else { prop() }
    }

    /// Returns the domain that is written on a `Λ`, a `⋋` or a `∀`. If none is written, the domain is left to be
    /// inferred.
    pub fn domain_of_binder(&mut self, binder: &Expr) -> Expr {
        binder.binder_annotation().cloned().unwrap_or_else(|| self.fresh_domain())
    }

    /// Checks that a written type is a proposition, and returns its normal form.
    pub fn check_proposition(&mut self, written: &Expr, position: Position) -> Result<Expr, CheckError> {
        let ty = self.check_written_type(written, &prop(), position)?;
        self.normalise(&ty)
    }

    /// Checks the type argument `B` of `t B` or `B :: l`. Returns the type, not normalised, and its domain.
    pub fn check_type_argument(&mut self, node: PositionedExpr) -> Result<(Expr, Expr), CheckError> {
        let domain = self.fresh_domain();
        Ok((self.check_written_type(node.expr, &domain, node.position)?, domain))
    }

    /// Checks that a written type has this domain. Returns it with a constant, an eigenvariable, for each type variable
    /// that the enclosing term binds.
    fn check_written_type(&mut self, written: &Expr, domain: &Expr, position: Position) -> Result<Expr, CheckError> {
        // The unifier counts the checker's work, and its `spend` methods fail if there has been too much.
        self.unifier.spend_on(written)?;
        let ty = if self.calculus.has_type_operators() {
            self.check_domain(written, domain, position)?
        } else {
            written.clone()
        };
        Ok(ty.with_eigenvariables(self.bound.len() as Depth))
    }

    /// Reduces a type to its β-normal form. A type that is normal already is returned as the very same node.
    pub fn normalise(&mut self, ty: &Expr) -> Result<Expr, CheckError> {
        if !self.calculus.has_type_operators() {
            return Ok(ty.clone());
        }
        self.unifier.spend_on(ty)?;
        let mut reduction = Reduction::new(operator_rules(), ty.clone(), Strategy::Outermost, NORMALISING_STEPS);
        // The allowance is the caller's limit on work. What is left of it limits the type's size and the reduction.
        if let Some(allowance) = self.unifier.allowance {
            let remaining_work = allowance.saturating_sub(self.unifier.work);
            reduction = reduction.within(remaining_work as usize).with_work_limit(remaining_work);
        }
        let outcome = reduction.finish();
        // One step is charged as much as visiting eight nodes.
        self.unifier.spend(reduction.steps() * 8)?;
        if self.unifier.allowance.is_some() {
            self.unifier.spend(reduction.work())?;
        }
        match outcome {
            Outcome::Normal => Ok(reduction.term()),
            // The reduction stopped before its limit on steps, so the type is reported as too large.
            _ if reduction.steps() < NORMALISING_STEPS => Err(Limit::Type.into()),
            _ => Err(Limit::Typing.into()),
        }
    }

    /// Checks `Δ ⊢ ty : needed`, and returns the type with a domain on each `∀`.
    fn check_domain(&mut self, ty: &Expr, needed: &Expr, position: Position) -> Result<Expr, CheckError> {
        self.unifier.spend(1)?;
        let expect_domain = |checker: &mut Self, has: &Expr| {
            checker.unify_at(position, has, needed).map_err(|error| error.with_cause(Cause::Domain))
        };
        // Rebuilds `ty` with these children. If none of them has changed, the node itself is kept.
        let with_parts = |parts: &[Expr]| {
            let is_unchanged = ty.children().iter().zip(parts).all(|(old, new)| old.is_same_node(new));
            if is_unchanged { ty.clone() } else { ty.map_children(|child, _| parts[child].clone()) }
        };
        with_stack_guard(|| match (ty.form(), ty.children()) {
            (Form::Bound(i), _) => {
                // `bound` has the outermost binder first, but a de Bruijn index counts from the innermost.
                let domain = self.bound[self.bound.len() - 1 - i as usize].clone();
                expect_domain(self, &domain).map(|()| with_parts(&[]))
            }
            (Form::Free(name), _) => {
                let known = self.free_domains.get(&name).or(self.problem.assumptions.domains.get(&name)).cloned();
                let domain = known.unwrap_or_else(|| self.fresh_domain());
                self.free_domains.insert(name, domain.clone());
                expect_domain(self, &domain).map(|()| with_parts(&[]))
            }
            // `A B` has the domain `needed` if `A` has the domain `D -> needed` and `B` has the domain `D`.
            (Form::TypeOperatorApp, [a, b]) => {
                let d = self.fresh_domain();
                Ok(with_parts(&[
                    self.check_domain(a, &arrow(d.clone(), needed.clone()), position)?,
                    self.check_domain(b, &d, position)?,
                ]))
            }
            // `⋋X:D. A` has the domain `D -> E` if `A` has the domain `E`.
            (Form::TypeOperatorLam(_), [a]) => {
                let d = self.domain_of_binder(ty);
                let e = self.fresh_domain();
                expect_domain(self, &arrow(d.clone(), e.clone()))?;
                Ok(with_parts(&[self.check_domain_under_binder(d, a, &e, position)?]))
            }
            (Form::Forall(_), [a]) => {
                expect_domain(self, &prop())?;
                // If the bound variable is used, its domain can be inferred from the uses. If it is unused, nothing
                // would determine the domain, so it is the written one or else `Prop`.
                let d = if a.has_loose_index(0) { self.domain_of_binder(ty) } else { domain_of(ty) };
                let forall = with_parts(&[self.check_domain_under_binder(d.clone(), a, &prop(), position)?]);
                // If `d` is an unknown that the body has solved, `head` returns the solution.
                let d = self.unifier.head(&d);
                Ok(if d == domain_of(ty) { forall } else { forall.annotated(Some(d)) })
            }
            // Any other type, such as `A -> B`, is a proposition, and so are its parts.
            (_, parts) => {
                expect_domain(self, &prop())?;
                let checked = parts.iter().map(|part| self.check_domain(part, &prop(), position));
                Ok(with_parts(&checked.collect::<Result<Vec<Expr>, CheckError>>()?))
            }
        })
    }

    fn check_domain_under_binder(
        &mut self,
        domain: Expr,
        body: &Expr,
        needed: &Expr,
        position: Position,
    ) -> Result<Expr, CheckError> {
        self.bound.push(domain);
        let body = self.check_domain(body, needed, position)?;
        self.bound.pop();
        Ok(body)
    }
}

/// Checks in order that the types which a file assumes are propositions. An assumption `(name, sort, ty)` gives a
/// variable its type, or gives a type variable its domain if `sort` is `Sort::Type`. Returns the first assumption that
/// fails, with its index.
pub fn first_ill_kinded(
    calculus: &'static Calculus,
    assumed: &[(Name, Sort, Expr)],
) -> Option<(usize, IllKindedAssumption)> {
    let dummy_problem = TypingProblem::from(prop());
    if !calculus.has_type_operators() {
        return None;
    }
    let records_derivation = false;
    let mut checker = Checker::new(calculus, &dummy_problem, records_derivation);
    for (index, (name, sort, ty)) in assumed.iter().enumerate() {
        if *sort == Sort::Type {
            checker.free_domains.insert(*name, ty.clone());
        } else if let Err(error) = checker.check_domain(ty, &prop(), 0) {
            let TypingFailure { has, needed, .. } = checker.conclude(Err(error)).ok()?.failure?;
            return Some((index, IllKindedAssumption { name: *name, has, needed }));
        }
    }
    None
}
