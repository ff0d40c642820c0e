//! The rules for `∀` are built into the checker, and this file carries them out.
//!
//! An *unknown* is a unification variable. An *eigenvariable* is the constant that stands for `X` inside `ΛX.t`. The
//! *domain* `D` in `∀X:D.A` is the kind of `X`, and an *instance* of that type is `[B/X]A`.
//!
//! An unknown under a `∀` cannot depend on the variable of that `∀`. So a rule whose `∀X.A` is still unknown waits
//! until the rest of the term has been unified. If the type is unknown even then, the checker guesses that the unknowns
//! do not depend on `X`. After a guess, a failure to unify no longer shows that the term is untypable.

use super::checker::Checker;
use super::clash::{Cause, CheckError, Clash};
use super::derivation::InferenceId;
use super::postponed::{PostponedRule, QuantifierRule};
use super::resolve::Resolver;
use super::site::Site;
use super::unify::domain_of;
use crate::logic::syntax::build::{bound, leaf};
use crate::logic::syntax::{Depth, Expr, Form, Name};
use crate::logic::theory::SequentTypes;

impl Checker<'_> {
    /// Checks that the node `ΛX.t` has the type `ty`, by the rule Δ, X:D; Γ ⊢ t : A  ⟹  Δ; Γ ⊢ ΛX.t : ∀X:D.A. `id` is
    /// the node's inference in the derivation.
    pub fn generalise(&mut self, site: Site, id: InferenceId, ty: &Expr) -> Result<(), CheckError> {
        let depth = self.bound.len() as Depth;
        let outer_scope = self.unknown_scope;
        let domain = self.domain_of_binder(site.expr);
        self.unknown_scope = depth + 1;
        let instance = self.fresh_unknown();
        // In `ΛX. ΛY. t`, a guess at the inner `Λ` keeps the unknowns from depending on `X` as well as on `Y`.
        // Otherwise each `Λ` of the run would need its own guess, and each guess walks the whole type.
        let enclosing_run = self.type_lambda_run.filter(|(body_position, _)| *body_position == site.position);
        let scope_before_run = enclosing_run.map_or(outer_scope, |(_, scope)| scope);
        self.type_lambda_run = Some((site.position + 1, scope_before_run));
        let rule = QuantifierRule::Introduce { x: site.expr.binder_name(), depth, outer: scope_before_run };
        let waiting =
            PostponedRule { position: site.position, quantified: ty.clone(), domain: domain.clone(), instance, rule };
        // If the type is known, the rule goes first, and tells the body its type. Otherwise the body is typed first.
        let is_known = !matches!(self.unifier.head(ty).form(), Form::Unknown { .. });
        if is_known {
            self.attempt_without_guess(&waiting)?;
        }
        self.derivation.set_binder_types(id, std::slice::from_ref(&domain));
        self.derivation.enter_child(0);
        self.bound.push(domain);
        self.check(site.child(0), SequentTypes::of_term(&waiting.instance))?;
        self.bound.pop();
        self.unknown_scope = outer_scope;
        if is_known { Ok(()) } else { self.attempt_or_wait(waiting) }
    }

    /// Checks that the node `t B` has the type `ty`, by the rule Γ ⊢ t : ∀X:D.A ; Δ ⊢ B : D  ⟹  Γ ⊢ t B : [B/X]A.
    pub fn eliminate(&mut self, site: Site, id: InferenceId, ty: &Expr) -> Result<(), CheckError> {
        let quantified = self.fresh_unknown();
        self.check(site.child(0), SequentTypes::of_term(&quantified))?;
        let (b, domain) = self.check_type_argument(site.child(1))?;
        self.derivation.set_type_argument(id, &b);
        let rule = QuantifierRule::Eliminate { b };
        self.attempt_or_wait(PostponedRule { position: site.position, quantified, domain, instance: ty.clone(), rule })
    }

    /// Checks that the co-term `B :: l` has the type `input` on the left of `⊢`, by the rule Δ ⊢ B : D ; Γ | l : [B/X]A
    /// ⊢ C  ⟹  Γ | B :: l : ∀X:D.A ⊢ C.
    pub fn instantiate(
        &mut self,
        site: Site,
        id: InferenceId,
        input: &Expr,
        sequent: &SequentTypes,
    ) -> Result<(), CheckError> {
        let (b, domain) = self.check_type_argument(site.child(0))?;
        let instance = self.fresh_unknown();
        let rest = sequent.with_left(&instance);
        self.derivation.set_type_argument(id, &b);
        let rule = QuantifierRule::Eliminate { b };
        self.attempt_or_wait(PostponedRule {
            position: site.position,
            quantified: input.clone(),
            domain,
            instance,
            rule,
        })?;
        self.check(site.child(1), rest)
    }

    fn attempt_without_guess(&mut self, waiting: &PostponedRule) -> Result<bool, CheckError> {
        self.attempt(waiting, false)
    }

    fn attempt_or_wait(&mut self, waiting: PostponedRule) -> Result<(), CheckError> {
        if !self.attempt_without_guess(&waiting)? {
            self.waiting.push(waiting);
        }
        Ok(())
    }

    /// Carries out a rule if enough of its types are known. If they are not and `may_guess` is true, it guesses them.
    /// Returns whether the rule was carried out.
    fn attempt(&mut self, waiting: &PostponedRule, may_guess: bool) -> Result<bool, CheckError> {
        let at = waiting.position;
        let quantified = self.unifier.head(&waiting.quantified);
        self.unifier.spend(1)?;
        let forall = |x: Name, body: Expr| Expr::new(Form::Forall(x), [body]).annotated(Some(waiting.domain.clone()));
        match (quantified.form(), &waiting.rule) {
            (Form::Forall(_), _) => self.unify_instance(waiting, &quantified)?,
            (Form::Unknown { .. }, &QuantifierRule::Introduce { x, depth, outer }) => {
                let Some(body) = self.abstract_eigenvariable(waiting, depth, may_guess.then_some(outer))? else {
                    return Ok(false);
                };
                self.unify_at(at, &forall(x, body), &quantified)?;
            }
            (Form::Unknown { .. }, QuantifierRule::Eliminate { .. }) if may_guess => {
                // The guess for `t B : A` is that `t` has the type `∀X.A`, where `X` does not occur in `A`.
                self.guess.get_or_insert(at);
                self.unify_at(at, &forall("X".into(), waiting.instance.clone()), &quantified)?;
            }
            (Form::Unknown { .. }, _) => return Ok(false),
            // The type is known and is not a `∀`, which is a clash.
            (_, rule) => {
                let cause =
                    if let QuantifierRule::Introduce { .. } = rule { Cause::Mismatch } else { Cause::NotQuantified };
                let x = if let QuantifierRule::Introduce { x, .. } = rule { *x } else { "X".into() };
                return Err(Clash::error(at, cause, &forall(x, self.unifier.fresh(0, false)), &quantified));
            }
        }
        Ok(true)
    }

    /// Carries out a rule whose `∀` is known, by computing the instance from it.
    fn unify_instance(&mut self, waiting: &PostponedRule, forall: &Expr) -> Result<(), CheckError> {
        let at = waiting.position;
        self.unifier.spend_on(forall)?;
        self.unify_at(at, &waiting.domain, &domain_of(forall)).map_err(|error| error.with_cause(Cause::Domain))?;
        let instance = match &waiting.rule {
            &QuantifierRule::Introduce { depth, .. } => forall.body().instantiate(&leaf(Form::Eigenvariable(depth))),
            QuantifierRule::Eliminate { b } => self.normalise(&forall.body().instantiate(b))?,
        };
        self.unify_at(at, &instance, &waiting.instance)
    }

    /// Computes the body `A` of `∀X.A` from the instance, by turning the eigenvariable at `depth` into a bound
    /// variable. If an unknown in the instance may still come to mention that eigenvariable, the result is `None`,
    /// unless `outer` is given. Then the checker guesses that no unknown will, and lets each mention only the
    /// eigenvariables at depths below `outer`.
    fn abstract_eigenvariable(
        &mut self,
        waiting: &PostponedRule,
        depth: Depth,
        outer: Option<Depth>,
    ) -> Result<Option<Expr>, CheckError> {
        let mut unsolved = Vec::new();
        let mut resolver = Resolver::new(&self.unifier, Some(depth), |id, unknown: &Expr| {
            unsolved.push(id);
            unknown.clone()
        });
        let body = resolver.resolve(&waiting.instance);
        let visits = resolver.visit_count;
        self.unifier.spend(visits)?;
        self.unifier.spend_on(&body)?;
        match outer {
            // The eigenvariable becomes a bound variable. A part that cannot contain it is kept as it is.
            _ if unsolved.is_empty() => Ok(Some(body.rewrite(|part, under| match part.form() {
                Form::Eigenvariable(found) if found == depth => Some(bound(under)),
                _ => (!part.may_have_eigenvariable_from(depth)).then(|| part.clone()),
            }))),
            Some(outer) => {
                self.guess.get_or_insert(waiting.position);
                unsolved.into_iter().for_each(|id| self.unifier.narrow(id, outer));
                self.abstract_eigenvariable(waiting, depth, None)
            }
            None => Ok(None),
        }
    }

    /// Carries out the waiting rules. The checker guesses only when none of them can go on. It guesses at an
    /// introduction of `∀` before it guesses at an elimination.
    pub fn finish_waiting_rules(&mut self) -> Result<(), CheckError> {
        while !self.waiting.is_empty() {
            let before = std::mem::take(&mut self.waiting);
            before.iter().try_for_each(|waiting| self.attempt_or_wait(waiting.clone()))?;
            if self.waiting.len() == before.len() {
                let mut stuck = std::mem::take(&mut self.waiting);
                stuck.sort_by_key(|waiting| matches!(waiting.rule, QuantifierRule::Eliminate { .. }));
                // Retrying every waiting rule after each single guess would take quadratic time. So each round guesses
                // one rule, and one more for every 64 that wait.
                self.waiting = stuck.split_off(1 + stuck.len() / 64);
                stuck.iter().try_for_each(|waiting| self.attempt(waiting, true).map(drop))?;
            }
        }
        Ok(())
    }
}
