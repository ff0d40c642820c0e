//! The rules for `∀`, which are built into the checker. In `∀X:D.A`, the domain `D` is the kind of `X`, and an instance
//! of that type is `[B/X]A`.
//!
//! An unknown (a unification variable) under a `∀` cannot depend on the variable of that `∀`. So a rule whose `∀X.A` is
//! still unknown is postponed until the rest of the term has been unified. If the type is unknown even then, the
//! checker guesses that the unknowns do not depend on `X`. After a guess, a failure to unify no longer shows that the
//! term is untypable.

use super::checker::Checker;
use super::clash::{Cause, CheckError, Clash};
use super::derivation::InferenceId;
use super::position::PositionedExpr;
use super::postponed::{PostponedRule, QuantifierRule};
use super::resolve::Resolver;
use super::unify::domain_of;
use crate::logic::syntax::build::{bound, leaf};
use crate::logic::syntax::{Depth, Expr, Form, Name};
use crate::logic::theory::SequentTypes;

impl Checker<'_> {
    /// Checks that the node `ΛX.t` has the type `ty`. `id` is the node's inference in the derivation.
    ///
    /// The rule is Δ, X:D; Γ ⊢ t : A  ⟹  Δ; Γ ⊢ ΛX.t : ∀X:D.A.
    pub fn generalise(&mut self, node: PositionedExpr, id: InferenceId, ty: &Expr) -> Result<(), CheckError> {
        let depth = self.bound.len() as Depth;
        let outer_scope = self.unknown_scope;
        let domain = self.domain_of_binder(node.expr);
        // A new unknown may mention the type variables at depths below `unknown_scope`, which now include `X`.
        self.unknown_scope = depth + 1;
        let instance = self.fresh_unknown();
        // In `ΛX. ΛY. t`, a guess at the inner `Λ` keeps the unknowns from depending on `X` as well as on `Y`.
        // Otherwise each of these `Λ`s would need its own guess, and each guess walks the whole type.
        let enclosing_lambdas =
            self.consecutive_type_lambdas.filter(|(body_position, _)| *body_position == node.position);
        let guess_scope = enclosing_lambdas.map_or(outer_scope, |(_, scope)| scope);
        self.consecutive_type_lambdas = Some((node.position + 1, guess_scope));
        let rule = QuantifierRule::Introduce { x: node.expr.binder_name(), depth, guess_scope };
        let postponed =
            PostponedRule { position: node.position, quantified: ty.clone(), domain: domain.clone(), instance, rule };
        // If `ty` is known, the rule is carried out first, which gives the body's type. Otherwise the body is typed
        // first.
        let is_known = !matches!(self.unifier.head(ty).form(), Form::Unknown { .. });
        if is_known {
            self.attempt_without_guess(&postponed)?;
        }
        self.derivation.set_binder_types(id, std::slice::from_ref(&domain));
        self.derivation.enter_child(0);
        self.bound.push(domain);
        self.check(node.child(0), SequentTypes::of_term(&postponed.instance))?;
        self.bound.pop();
        self.unknown_scope = outer_scope;
        if is_known { Ok(()) } else { self.attempt_or_postpone(postponed) }
    }

    /// Checks that the node `t B` has the type `ty`, by the rule Γ ⊢ t : ∀X:D.A ; Δ ⊢ B : D  ⟹  Γ ⊢ t B : [B/X]A.
    pub fn eliminate(&mut self, node: PositionedExpr, id: InferenceId, ty: &Expr) -> Result<(), CheckError> {
        let quantified = self.fresh_unknown();
        self.check(node.child(0), SequentTypes::of_term(&quantified))?;
        let (argument, domain) = self.check_type_argument(node.child(1))?;
        self.derivation.set_type_argument(id, &argument);
        let rule = QuantifierRule::Eliminate { argument };
        let position = node.position;
        self.attempt_or_postpone(PostponedRule { position, quantified, domain, instance: ty.clone(), rule })
    }

    /// Checks that the co-term `B :: l` has `left_type` on the left of `⊢`.
    ///
    /// The rule is Δ ⊢ B : D ; Γ | l : [B/X]A ⊢ C  ⟹  Γ | B :: l : ∀X:D.A ⊢ C.
    pub fn instantiate(
        &mut self,
        node: PositionedExpr,
        id: InferenceId,
        left_type: &Expr,
        sequent: &SequentTypes,
    ) -> Result<(), CheckError> {
        let (argument, domain) = self.check_type_argument(node.child(0))?;
        let instance = self.fresh_unknown();
        let rest = sequent.with_left(&instance);
        self.derivation.set_type_argument(id, &argument);
        let rule = QuantifierRule::Eliminate { argument };
        let position = node.position;
        self.attempt_or_postpone(PostponedRule { position, quantified: left_type.clone(), domain, instance, rule })?;
        self.check(node.child(1), rest)
    }

    fn attempt_without_guess(&mut self, postponed: &PostponedRule) -> Result<bool, CheckError> {
        let may_guess = false;
        self.attempt(postponed, may_guess)
    }

    fn attempt_or_postpone(&mut self, postponed: PostponedRule) -> Result<(), CheckError> {
        if !self.attempt_without_guess(&postponed)? {
            self.postponed.push(postponed);
        }
        Ok(())
    }

    /// Carries out a rule if enough of its types are known, or else guesses the missing types if `may_guess` is true.
    /// Returns whether the rule was carried out.
    fn attempt(&mut self, postponed: &PostponedRule, may_guess: bool) -> Result<bool, CheckError> {
        let position = postponed.position;
        let quantified = self.unifier.head(&postponed.quantified);
        // `spend` counts work, and fails once the limit on the work of type-checking is passed.
        self.unifier.spend(1)?;
        let forall = |x: Name, body: Expr| Expr::new(Form::Forall(x), [body]).annotated(Some(postponed.domain.clone()));
        match (quantified.form(), &postponed.rule) {
            (Form::Forall(_), _) => self.unify_instance(postponed, &quantified)?,
            (Form::Unknown { .. }, &QuantifierRule::Introduce { x, depth, guess_scope }) => {
                let Some(body) = self.abstract_eigenvariable(postponed, depth, may_guess.then_some(guess_scope))?
                else {
                    return Ok(false);
                };
                self.unify_at(position, &forall(x, body), &quantified)?;
            }
            (Form::Unknown { .. }, QuantifierRule::Eliminate { .. }) if may_guess => {
                // The guess for `t B : A` is that `t` has the type `∀X.A`, where `X` does not occur in `A`.
                self.first_guess.get_or_insert(position);
                self.unify_at(position, &forall("X".into(), postponed.instance.clone()), &quantified)?;
            }
            (Form::Unknown { .. }, _) => return Ok(false),
            // The type is known and is not a `∀`, which is a clash.
            (_, rule) => {
                let (cause, x) = match rule {
                    QuantifierRule::Introduce { x, .. } => (Cause::Mismatch, *x),
                    QuantifierRule::Eliminate { .. } => (Cause::NotQuantified, "X".into()),
                };
                let (scope, is_domain) = (0, false);
                let unknown_body = self.unifier.fresh(scope, is_domain);
                return Err(Clash::error(position, cause, &forall(x, unknown_body), &quantified));
            }
        }
        Ok(true)
    }

    /// Carries out a rule whose `∀` is known, by computing the instance from it.
    fn unify_instance(&mut self, postponed: &PostponedRule, forall: &Expr) -> Result<(), CheckError> {
        let position = postponed.position;
        self.unifier.spend_on(forall)?;
        self.unify_at(position, &postponed.domain, &domain_of(forall))
            .map_err(|error| error.with_cause(Cause::Domain))?;
        let instance = match &postponed.rule {
            &QuantifierRule::Introduce { depth, .. } => forall.body().instantiate(&leaf(Form::Eigenvariable(depth))),
            QuantifierRule::Eliminate { argument } => self.normalise(&forall.body().instantiate(argument))?,
        };
        self.unify_at(position, &instance, &postponed.instance)
    }

    /// Computes the body `A` of `∀X.A` from the instance, by turning the eigenvariable at `depth` into a bound
    /// variable.
    ///
    /// An unknown in the instance may still come to mention that eigenvariable. Without a `guess_scope`, the result is
    /// then `None`. With a `guess_scope`, the checker guesses instead that each such unknown mentions only the
    /// eigenvariables at depths below `guess_scope`.
    fn abstract_eigenvariable(
        &mut self,
        postponed: &PostponedRule,
        depth: Depth,
        guess_scope: Option<Depth>,
    ) -> Result<Option<Expr>, CheckError> {
        let mut unsolved = Vec::new();
        let mut resolver = Resolver::new(&self.unifier, Some(depth), |id, unknown: &Expr| {
            unsolved.push(id);
            unknown.clone()
        });
        let body = resolver.resolve(&postponed.instance);
        let visits = resolver.visit_count;
        self.unifier.spend(visits)?;
        self.unifier.spend_on(&body)?;
        match guess_scope {
            // The eigenvariable becomes a bound variable. A part that cannot contain it is kept as it is.
            _ if unsolved.is_empty() => Ok(Some(body.rewrite(|part, binder_count| match part.form() {
                Form::Eigenvariable(found) if found == depth => Some(bound(binder_count)),
                _ => (!part.may_have_eigenvariable_from(depth)).then(|| part.clone()),
            }))),
            Some(guess_scope) => {
                self.first_guess.get_or_insert(postponed.position);
                unsolved.into_iter().for_each(|id| self.unifier.narrow(id, guess_scope));
                self.abstract_eigenvariable(postponed, depth, None)
            }
            None => Ok(None),
        }
    }

    /// Carries out the postponed rules. The checker guesses only when no rule can be carried out otherwise. It guesses
    /// at an introduction of `∀` before it guesses at an elimination.
    pub fn finish_postponed_rules(&mut self) -> Result<(), CheckError> {
        while !self.postponed.is_empty() {
            let before = std::mem::take(&mut self.postponed);
            before.iter().try_for_each(|postponed| self.attempt_or_postpone(postponed.clone()))?;
            if self.postponed.len() == before.len() {
                let mut stuck = std::mem::take(&mut self.postponed);
                stuck.sort_by_key(|postponed| matches!(postponed.rule, QuantifierRule::Eliminate { .. }));
                // Retrying every postponed rule after each single guess would take quadratic time. So each round
                // guesses at one rule, and at one more for every 64 postponed rules.
                self.postponed = stuck.split_off(1 + stuck.len() / 64);
                stuck.iter().try_for_each(|postponed| self.attempt(postponed, true).map(drop))?;
            }
        }
        Ok(())
    }
}
