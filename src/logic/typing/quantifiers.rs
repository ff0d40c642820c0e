//! The rules for `∀` are built into the checker, and this file carries them out.
//!
//! No unknown under a `∀` may depend on its variable. So a rule that would need one waits until the
//! rest has been unified. If it still cannot go on, the checker guesses, and from then on a clash
//! no longer shows that the term is untypable.

use super::checker::Checker;
use super::clash::{Cause, CheckError, Clash};
use super::derivation::InferenceId;
use super::site::Site;
use super::unify::{Resolver, domain_of};
use super::waiting::{QuantifierRule, WaitingRule};
use crate::logic::syntax::build::{bound, leaf};
use crate::logic::syntax::{Depth, Expr, Form, Name};
use crate::logic::theory::SequentTypes;

impl Checker<'_> {
    /// Δ, X:D; Γ ⊢ t : A  ⟹  Δ; Γ ⊢ ΛX.t : ∀X:D.A
    pub fn generalise(&mut self, site: Site, id: InferenceId, ty: &Expr) -> Result<(), CheckError> {
        let depth = self.bound.len() as Depth;
        let outer = self.scope;
        let domain = self.domain_on(site.expr);
        self.scope = depth + 1;
        let instance = self.fresh();
        // A guess serves a whole run of `Λ`s at once, or each would walk the type again.
        let outside =
            self.run_of_binders.filter(|(next, _)| *next == site.position).map_or(outer, |(_, outside)| outside);
        self.run_of_binders = Some((site.position + 1, outside));
        let rule = QuantifierRule::Introduce { x: site.expr.hint(), depth, outer: outside };
        let waiting =
            WaitingRule { position: site.position, quantified: ty.clone(), domain: domain.clone(), instance, rule };
        let is_known = !matches!(self.unifier.head(ty).form(), Form::Unknown { .. });
        if is_known {
            self.attempt(&waiting, false)?;
        }
        self.derivation.binds(id, std::slice::from_ref(&domain));
        self.derivation.goes_into(0);
        self.bound.push(domain);
        self.check(site.child(0), SequentTypes::of_term(&waiting.instance))?;
        self.bound.pop();
        self.scope = outer;
        if is_known { Ok(()) } else { self.attempt_or_wait(waiting) }
    }

    /// Γ ⊢ t : ∀X:D.A   Δ ⊢ B : D  ⟹  Γ ⊢ t B : [B/X]A
    pub fn eliminate(&mut self, site: Site, id: InferenceId, ty: &Expr) -> Result<(), CheckError> {
        let quantified = self.fresh();
        self.check(site.child(0), SequentTypes::of_term(&quantified))?;
        let (b, domain) = self.argument(site.child(1))?;
        self.derivation.passes(id, &b);
        let rule = QuantifierRule::Eliminate { b };
        self.attempt_or_wait(WaitingRule { position: site.position, quantified, domain, instance: ty.clone(), rule })
    }

    /// Δ ⊢ B : D   Γ | l : [B/X]A ⊢ C  ⟹  Γ | B :: l : ∀X:D.A ⊢ C
    pub fn instantiate(
        &mut self,
        site: Site,
        id: InferenceId,
        input: &Expr,
        sequent: &SequentTypes,
    ) -> Result<(), CheckError> {
        let (b, domain) = self.argument(site.child(0))?;
        let instance = self.fresh();
        let rest = sequent.with_left(&instance);
        self.derivation.passes(id, &b);
        let rule = QuantifierRule::Eliminate { b };
        self.attempt_or_wait(WaitingRule {
            position: site.position,
            quantified: input.clone(),
            domain,
            instance,
            rule,
        })?;
        self.check(site.child(1), rest)
    }

    fn attempt_or_wait(&mut self, waiting: WaitingRule) -> Result<(), CheckError> {
        if !self.attempt(&waiting, false)? {
            self.waiting.push(waiting);
        }
        Ok(())
    }

    /// Carries out a rule if enough is known, or else on a guess if `may_guess` allows one. Returns whether it did.
    fn attempt(&mut self, waiting: &WaitingRule, may_guess: bool) -> Result<bool, CheckError> {
        let at = waiting.position;
        let quantified = self.unifier.head(&waiting.quantified);
        self.unifier.spend(1)?;
        let forall = |x: Name, body: Expr| Expr::new(Form::Forall(x), [body]).annotated(Some(waiting.domain.clone()));
        match (quantified.form(), &waiting.rule) {
            (Form::Forall(_), _) => self.open(waiting, &quantified)?,
            (Form::Unknown { .. }, &QuantifierRule::Introduce { x, depth, outer }) => {
                let Some(body) = self.close(waiting, depth, may_guess.then_some(outer))? else { return Ok(false) };
                self.fit(at, &forall(x, body), &quantified)?;
            }
            (Form::Unknown { .. }, QuantifierRule::Eliminate { .. }) if may_guess => {
                self.guess.get_or_insert(at);
                self.fit(at, &forall("X".into(), waiting.instance.clone()), &quantified)?;
            }
            (Form::Unknown { .. }, _) => return Ok(false),
            (_, rule) => {
                let cause =
                    if let QuantifierRule::Introduce { .. } = rule { Cause::Mismatch } else { Cause::NotQuantified };
                let x = if let QuantifierRule::Introduce { x, .. } = rule { *x } else { "X".into() };
                return Err(Clash::stop(at, cause, &forall(x, self.unifier.fresh(0, false)), &quantified));
            }
        }
        Ok(true)
    }

    /// Carries out a rule whose `∀` is known, by computing the instance from it.
    fn open(&mut self, waiting: &WaitingRule, forall: &Expr) -> Result<(), CheckError> {
        let at = waiting.position;
        self.unifier.spend_on(forall)?;
        self.fit(at, &waiting.domain, &domain_of(forall)).map_err(|stop| stop.because(Cause::Domain))?;
        let instance = match &waiting.rule {
            &QuantifierRule::Introduce { depth, .. } => forall.body().instantiate(&leaf(Form::Eigen(depth))),
            QuantifierRule::Eliminate { b } => self.normalise(&forall.body().instantiate(b))?,
        };
        self.fit(at, &instance, &waiting.instance)
    }

    /// Abstracts the eigenvariable out of the instance, unless an unknown in the instance may still become that
    /// variable. Given `outer`, this guesses that no unknown will, and narrows them all to that scope.
    fn close(&mut self, waiting: &WaitingRule, depth: Depth, outer: Option<Depth>) -> Result<Option<Expr>, CheckError> {
        let mut open = Vec::new();
        let mut resolver = Resolver::new(&self.unifier, Some(depth), |id, unknown: &Expr| {
            open.push(id);
            unknown.clone()
        });
        let body = resolver.resolve(&waiting.instance);
        let visits = resolver.visits();
        self.unifier.spend(visits)?;
        self.unifier.spend_on(&body)?;
        match outer {
            _ if open.is_empty() => Ok(Some(body.rewrite(|part, under| match part.form() {
                Form::Eigen(found) if found == depth => Some(bound(under)),
                _ => (!part.may_reach(depth)).then(|| part.clone()),
            }))),
            Some(outer) => {
                self.guess.get_or_insert(waiting.position);
                open.into_iter().for_each(|id| self.unifier.narrow(id, outer));
                self.close(waiting, depth, None)
            }
            None => Ok(None),
        }
    }

    /// Carries out the rules that wait. The checker guesses only when none can go on, and first at a `Λ`.
    pub fn settle(&mut self) -> Result<(), CheckError> {
        while !self.waiting.is_empty() {
            let before = std::mem::take(&mut self.waiting);
            before.iter().try_for_each(|waiting| self.attempt_or_wait(waiting.clone()))?;
            if self.waiting.len() == before.len() {
                let mut stuck = std::mem::take(&mut self.waiting);
                stuck.sort_by_key(|waiting| matches!(waiting.rule, QuantifierRule::Eliminate { .. }));
                // A pass after each guess would be quadratic, so a long queue is guessed in batches.
                self.waiting = stuck.split_off(1 + stuck.len() / 64);
                stuck.iter().try_for_each(|waiting| self.attempt(waiting, true).map(drop))?;
            }
        }
        Ok(())
    }
}
