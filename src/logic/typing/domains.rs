//! This file assigns domains (§5.2) to the types that are written in a problem, and normalises those types.
//!
//! A type is normalised only once it has a domain, and then it has a normal form.

use super::checker::Checker;
use super::clash::{Cause, CheckError};
use super::outcome::TypingFailure;
use super::site::{Position, Site};
use super::unify::domain_of;
use crate::logic::calculus::{Calculus, operator_rules};
use crate::logic::rewrite::{Outcome, Reduction, Strategy};
use crate::logic::syntax::build::{arrow, prop};
use crate::logic::syntax::{Depth, Expr, Form, Name, Problem, Sort, WithoutDomain};
use crate::support::limit::{Limit, deep};

const NORMALISING_STEPS: u64 = 1_000_000;

impl Checker<'_> {
    fn fresh_domain(&mut self) -> Expr {
        if self.calculus.has_operators() { self.unifier.fresh(0, true) } else { prop() }
    }

    /// The domain of the variable of a `Λ`, a `⋋` or a `∀`.
    pub fn domain_on(&mut self, binder: &Expr) -> Expr {
        binder.annotation().cloned().unwrap_or_else(|| self.fresh_domain())
    }

    /// Checks that a written type is a proposition, and returns its normal form.
    pub fn proposition(&mut self, written: &Expr, position: Position) -> Result<Expr, CheckError> {
        let ty = self.entered(written, &prop(), position)?;
        self.normalise(&ty)
    }

    /// A type argument as it is written, and its domain.
    pub fn argument(&mut self, site: Site) -> Result<(Expr, Expr), CheckError> {
        let domain = self.fresh_domain();
        Ok((self.entered(site.expr, &domain, site.position)?, domain))
    }

    fn entered(&mut self, written: &Expr, domain: &Expr, position: Position) -> Result<Expr, CheckError> {
        self.unifier.spend_on(written)?;
        let ty = if self.calculus.has_operators() { self.assign(written, domain, position)? } else { written.clone() };
        Ok(ty.opened(self.bound.len() as Depth))
    }

    /// The β0-normal form of a type. A type that is normal already is returned as the very same node.
    pub fn normalise(&mut self, ty: &Expr) -> Result<Expr, CheckError> {
        if !self.calculus.has_operators() {
            return Ok(ty.clone());
        }
        self.unifier.spend_on(ty)?;
        let mut reduction = Reduction::new(operator_rules(), ty.clone(), Strategy::Outermost, NORMALISING_STEPS);
        if let Some(allowance) = self.unifier.allowance {
            let left = allowance.saturating_sub(self.unifier.work);
            reduction = reduction.within(left as usize).spending(left);
        }
        let outcome = reduction.finish();
        self.unifier.spend(reduction.steps() * 8)?;
        if self.unifier.allowance.is_some() {
            self.unifier.spend(reduction.work())?;
        }
        match outcome {
            Outcome::Normal => Ok(reduction.term()),
            _ if reduction.steps() < NORMALISING_STEPS => Err(Limit::Type.into()),
            _ => Err(Limit::Typing.into()),
        }
    }

    /// Checks `Δ ⊢ ty : needed`, and returns the type with a domain on each `∀`.
    fn assign(&mut self, ty: &Expr, needed: &Expr, at: Position) -> Result<Expr, CheckError> {
        self.unifier.spend(1)?;
        let fit =
            |checker: &mut Self, has: &Expr| checker.fit(at, has, needed).map_err(|stop| stop.because(Cause::Domain));
        let with = |parts: &[Expr]| match ty.children().iter().zip(parts).all(|(old, new)| old.is(new)) {
            true => ty.clone(),
            false => ty.map_children(|child, _| parts[child].clone()),
        };
        deep(|| match (ty.form(), ty.children()) {
            (Form::Bound(i), _) => {
                fit(self, &self.bound[self.bound.len() - 1 - i as usize].clone()).map(|()| with(&[]))
            }
            (Form::Free(name), _) => {
                let known = self.free_domains.get(&name).or(self.problem.assumptions.domains.get(&name)).cloned();
                let domain = known.unwrap_or_else(|| self.fresh_domain());
                self.free_domains.insert(name, domain.clone());
                fit(self, &domain).map(|()| with(&[]))
            }
            (Form::OpApp, [a, b]) => {
                let d = self.fresh_domain();
                Ok(with(&[self.assign(a, &arrow(d.clone(), needed.clone()), at)?, self.assign(b, &d, at)?]))
            }
            (Form::OpLam(_), [a]) => {
                let d = self.domain_on(ty);
                let e = self.fresh_domain();
                fit(self, &arrow(d.clone(), e.clone()))?;
                Ok(with(&[self.assign_under(d, a, &e, at)?]))
            }
            (Form::Forall(_), [a]) => {
                fit(self, &prop())?;
                // The uses of the bound variable give its domain. An unused one has its written domain, or else `Prop`.
                let d = if a.mentions(0) { self.domain_on(ty) } else { domain_of(ty) };
                let forall = with(&[self.assign_under(d.clone(), a, &prop(), at)?]);
                let d = self.unifier.head(&d);
                Ok(if d == domain_of(ty) { forall } else { forall.annotated(Some(d)) })
            }
            (_, parts) => {
                fit(self, &prop())?;
                Ok(with(
                    &parts
                        .iter()
                        .map(|part| self.assign(part, &prop(), at))
                        .collect::<Result<Vec<Expr>, CheckError>>()?,
                ))
            }
        })
    }

    fn assign_under(&mut self, domain: Expr, body: &Expr, needed: &Expr, at: Position) -> Result<Expr, CheckError> {
        self.bound.push(domain);
        let body = self.assign(body, needed, at)?;
        self.bound.pop();
        Ok(body)
    }
}

/// Checks `Δ ⊢ Γ : Prop` for a file's assumptions, in order. Each assumption is a name, its sort, and its type or
/// domain. Returns the first that fails, with its index.
pub fn first_without_domain(
    calculus: &'static Calculus,
    assumed: &[(Name, Sort, Expr)],
) -> Option<(usize, WithoutDomain)> {
    let nothing = Problem::from(prop());
    let mut checker = calculus.has_operators().then(|| Checker::new(calculus, &nothing, false))?;
    for (place, (name, sort, right)) in assumed.iter().enumerate() {
        if *sort == Sort::Type {
            checker.free_domains.insert(*name, right.clone());
        } else if let Err(stop) = checker.assign(right, &prop(), 0) {
            let TypingFailure { has, needed, .. } = checker.conclude(Err(stop)).ok()?.failure?;
            return Some((place, WithoutDomain { name: *name, has, needed }));
        }
    }
    None
}
