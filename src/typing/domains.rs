//! Domain assignment (§5.2), and how a written type enters the checker.
//!
//! A type is normalised only once it has a domain, and then it has a normal form.

use super::outcome::{Cause, Position, Stop};
use super::rules::{Checker, Site};
use crate::calculus::{Level, operator_rules};
use crate::limit::{Limit, deep};
use crate::rewrite::{Outcome, Reduction, Strategy};
use crate::syntax::build::{arrow, prop};
use crate::syntax::{Depth, Expr, Form};

const NORMALISING_STEPS: u64 = 1_000_000;

impl Checker<'_> {
    fn has_operators(&self) -> bool {
        self.calculus.level >= Level::Omega
    }

    fn fresh_domain(&mut self) -> Expr {
        if self.has_operators() { self.unifier.fresh(0, true) } else { prop() }
    }

    /// The domain of the variable of a `Λ` or a `⋋`.
    pub fn domain_on(&mut self, binder: &Expr) -> Expr {
        binder.annotation().cloned().unwrap_or_else(|| self.fresh_domain())
    }

    /// A written proposition, in normal form.
    pub fn proposition(&mut self, written: &Expr, position: Position) -> Result<Expr, Stop> {
        if self.has_operators() {
            self.assign(written, &prop(), position)?;
        }
        self.normalise(&written.opened(self.bound.len() as Depth))
    }

    /// A type argument as it is written, and its domain.
    pub fn argument(&mut self, site: Site) -> Result<(Expr, Expr), Stop> {
        let domain = self.fresh_domain();
        if self.has_operators() {
            self.assign(site.expr, &domain, site.position)?;
        }
        Ok((site.expr.opened(self.bound.len() as Depth), domain))
    }

    /// The β0-normal form; the very same node if it is normal already.
    pub fn normalise(&mut self, ty: &Expr) -> Result<Expr, Stop> {
        if !self.has_operators() {
            return Ok(ty.clone());
        }
        let mut reduction = Reduction::new(operator_rules(), ty.clone(), Strategy::Outermost, NORMALISING_STEPS);
        let outcome = reduction.finish();
        self.unifier.spend(reduction.steps() * 8)?;
        match outcome {
            Outcome::Normal => Ok(reduction.term()),
            _ if reduction.steps() < NORMALISING_STEPS => Err(Limit::Type.into()),
            _ => Err(Limit::Typing.into()),
        }
    }

    /// `Δ ⊢ ty : needed`
    fn assign(&mut self, ty: &Expr, needed: &Expr, at: Position) -> Result<(), Stop> {
        self.unifier.spend(1)?;
        let fit =
            |checker: &mut Self, has: &Expr| checker.fit(at, has, needed).map_err(|stop| stop.because(Cause::Domain));
        deep(|| match (ty.form(), ty.children()) {
            (Form::Bound(i), _) => fit(self, &self.bound[self.bound.len() - 1 - i as usize].clone()),
            (Form::Free(name), _) => {
                let known = self.free_domains.get(&name).or(self.problem.assumptions.domains.get(&name)).cloned();
                let domain = known.unwrap_or_else(|| self.fresh_domain());
                self.free_domains.insert(name, domain.clone());
                fit(self, &domain)
            }
            (Form::OpApp, [a, b]) => {
                let d = self.fresh_domain();
                self.assign(a, &arrow(d.clone(), needed.clone()), at)?;
                self.assign(b, &d, at)
            }
            (Form::OpLam(_), [a]) => {
                let (d, e) = (self.domain_on(ty), self.fresh_domain());
                fit(self, &arrow(d.clone(), e.clone()))?;
                self.assign_under(d, a, &e, at)
            }
            (Form::Forall(_), [a]) => {
                fit(self, &prop())?;
                self.assign_under(super::unify::domain_of(ty), a, &prop(), at)
            }
            (_, parts) => {
                fit(self, &prop())?;
                parts.iter().try_for_each(|part| self.assign(part, &prop(), at))
            }
        })
    }

    fn assign_under(&mut self, domain: Expr, body: &Expr, needed: &Expr, at: Position) -> Result<(), Stop> {
        self.bound.push(domain);
        self.assign(body, needed, at)?;
        self.bound.pop();
        Ok(())
    }
}
