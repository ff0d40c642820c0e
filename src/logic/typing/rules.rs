//! This file applies the typing rules that a theory file declares, each from its conclusion to its premises.
//!
//! In the rule `x : A |- t : B => |- \x. t : A -> B`, `A` and `B` are metavariables for types. Each use of the rule
//! binds them to the types at hand, or to new unknowns (unification variables).

use super::checker::Checker;
use super::clash::{Cause, CheckError, Clash};
use super::derivation::{BinderTypes, InferenceId};
use super::position::{Position, PositionedExpr};
use crate::logic::syntax::build::prop;
use crate::logic::syntax::{Expr, Form, IllKindedAssumption, Name, Sort};
use crate::logic::theory::{Premise, SequentTypes, TypingRule};
use crate::support::limit::with_stack_guard;
use smallvec::{SmallVec, smallvec};

/// The name of the rule for a variable, if the theory file does not declare that rule.
const AXIOM: &str = "Ax";

/// The rule name that a derivation shows at a goal `?`, which is a part of the term that is yet to be written.
const GOAL: &str = "?";

/// The type that each metavariable of a rule stands for in one use of the rule, once that type is known.
type MetavariableTypes = SmallVec<[Option<Expr>; 4]>;

/// The last premise of an inference, which is still to be checked. Its variables are in scope already.
struct LastPremise<'e> {
    node: PositionedExpr<'e>,
    types: SequentTypes,
}

/// The result of applying a rule. It is `Ok(None)` if the inference is finished, and otherwise has the last premise,
/// which the caller must check.
type RuleResult<'e> = Result<Option<LastPremise<'e>>, CheckError>;

impl Checker<'_> {
    /// Types the whole expression. Its types are left in `self.root`.
    pub fn run(&mut self) -> Result<(), CheckError> {
        let expr = &self.problem.expr;
        let sort = self.calculus.sort_of(expr);
        self.root.left = (sort == Sort::CoTerm).then(|| self.fresh_unknown());
        self.root.right = self.calculus.typing().has_right(sort).then(|| self.fresh_unknown());
        self.check(PositionedExpr { expr, position: 0 }, self.root.clone())?;
        self.finish_postponed_rules()?;
        // The rules for variables require every type in `Γ` to be well-kinded, with the kind `Prop`. So an ill-kinded
        // assumption is an error even if the term never uses it.
        match &self.problem.assumptions.ill_kinded {
            Some(IllKindedAssumption { name, has, needed }) => {
                Err(Clash::error(0, Cause::Assumption(*name), has, needed))
            }
            None => Ok(()),
        }
    }

    /// Replaces each metavariable in a rule's type by the type that it stands for. A metavariable that is still unbound
    /// gets a new unknown.
    fn instance(&mut self, ty: &Expr, metavariables: &mut MetavariableTypes) -> Expr {
        match ty.form() {
            // In a rule's type, `Bound(i)` is the rule's metavariable number `i`.
            Form::Bound(index) => metavariables[index as usize].get_or_insert_with(|| self.fresh_unknown()).clone(),
            // A type with no such index has no metavariables.
            _ if ty.needed_binder_count() == 0 => ty.clone(),
            _ => ty.map_children(|_, part| self.instance(part, metavariables)),
        }
    }

    /// Unifies `pattern`, a type in the conclusion of a rule, with `actual`, the type that the node at `position` must
    /// have.
    fn match_conclusion(
        &mut self,
        position: Position,
        pattern: &Expr,
        actual: &Expr,
        metavariables: &mut MetavariableTypes,
    ) -> Result<(), CheckError> {
        let unbound_metavariable = |part: &Expr, metavariables: &MetavariableTypes| match part.form() {
            Form::Bound(index) if metavariables[index as usize].is_none() => Some(index as usize),
            _ => None,
        };
        if let Some(index) = unbound_metavariable(pattern, metavariables) {
            metavariables[index] = Some(actual.clone());
            return Ok(());
        }
        // If `pattern` is `A -> B` and `actual` is already an arrow, then `A` and `B` are bound directly to the two
        // sides of `actual`. That saves making two unknowns and solving them.
        let head = self.unifier.head(actual);
        if head.form().eq_ignoring_names(pattern.form()) {
            let mut extended = metavariables.clone();
            let mut parts = pattern.children().iter().zip(head.children());
            let are_all_newly_bound = parts.all(|(part, actual_part)| {
                let Some(index) = unbound_metavariable(part, &extended) else { return false };
                extended[index] = Some(actual_part.clone());
                true
            });
            if are_all_newly_bound {
                *metavariables = extended;
                return Ok(());
            }
        }
        let instance = self.instance(pattern, metavariables);
        self.unify_at(position, &instance, actual)
    }

    /// Returns the type of a free variable. At its first use, that is the assumed type, or else a new unknown.
    fn type_of_free(&mut self, name: Name, position: Position) -> Result<Expr, CheckError> {
        if let Some(ty) = self.free_types.get(&name) {
            return Ok(ty.clone());
        }
        let ty = match self.problem.assumptions.types.get(&name) {
            Some(assumed) => self.check_proposition(assumed, position)?,
            None => {
                // A free variable is declared outside all binders, so no bound type variable is in scope for its type.
                let (scope, is_domain) = (0, false);
                self.unifier.fresh(scope, is_domain)
            }
        };
        self.free_types.insert(name, ty.clone());
        self.free.push((name, ty.clone()));
        Ok(ty)
    }

    /// Checks that a node has these types. The last premise of each rule is checked by this loop and not by a recursive
    /// call, so that a long chain of binders or a long list does not deepen the stack.
    pub fn check(&mut self, node: PositionedExpr, types: SequentTypes) -> Result<(), CheckError> {
        let outer_binder_count = self.bound.len();
        let first_inference = self.derivation.next_id();
        let mut next = Some(LastPremise { node, types });
        while let Some(LastPremise { node, types }) = next {
            next = with_stack_guard(|| self.apply_rule(node, types))?;
        }
        self.bound.truncate(outer_binder_count);
        self.derivation.close(first_inference);
        Ok(())
    }

    /// Chooses the rule for a node, and makes the inference.
    fn apply_rule<'e>(&mut self, node: PositionedExpr<'e>, types: SequentTypes) -> RuleResult<'e> {
        let typing = self.calculus.typing();
        match node.expr.form() {
            Form::Goal(_) if !typing.is_empty() => self.check_goal(node, types),
            Form::Bound(_) | Form::Free(_) if !typing.is_empty() => {
                let rule = typing.of_variable(if types.left.is_some() { Sort::CoTerm } else { Sort::Term });
                self.infer(node, types, rule.map_or(Some(AXIOM), |rule| rule.name), None)
            }
            form => {
                // An error always names two types that clash. Here there are none, so it gets two dummies.
                let no_rule = || Clash::error(node.position, Cause::NoRule, &prop(), &prop());
                let rule = typing.of_form(form).ok_or_else(no_rule)?;
                self.infer(node, types, rule.name, Some(rule))
            }
        }
    }

    /// Types a goal, which may have any type. The term that fills it may use any assumption, so the first goal adds all
    /// the assumptions to the context.
    fn check_goal<'e>(&mut self, node: PositionedExpr<'e>, types: SequentTypes) -> RuleResult<'e> {
        if !std::mem::replace(&mut self.has_goals, true) {
            let mut assumed: Vec<Name> = self.problem.assumptions.types.keys().copied().collect();
            assumed.sort_unstable();
            assumed.into_iter().try_for_each(|name| self.type_of_free(name, node.position).map(drop))?;
        }
        self.infer(node, types, Some(GOAL), None)
    }

    /// Makes one inference, which is displayed with `name`. `rule` is `None` if the node is a variable or a goal.
    fn infer<'e>(
        &mut self,
        node: PositionedExpr<'e>,
        types: SequentTypes,
        name: Option<&'static str>,
        rule: Option<&TypingRule>,
    ) -> RuleResult<'e> {
        // With type operators, the node's type may have to be converted to an equal one. That is known only at the end,
        // so an inference is reserved for the conversion.
        let conversion = self.calculus.has_type_operators().then(|| self.derivation.open_conversion(node, &types));
        let id = self.derivation.open(name, node, &types);
        // A node's own type is the one on the left of `⊢` for a co-term, and otherwise the one on the right.
        let own_type = types.left.as_ref().or(types.right.as_ref());
        for ascribed in node.expr.ascriptions() {
            let written = self.check_proposition(ascribed, node.position)?;
            own_type.map_or(Ok(()), |ty| self.unify_at(node.position, &written, ty))?;
        }
        match (node.expr.form(), own_type, rule) {
            // The rules for `∀` are built in. They type `ΛX. t`, `t B` and the co-term `B :: l`.
            (Form::TypeLam(_), Some(own_type), _) => self.generalise(node, id, own_type)?,
            (Form::TypeApp, Some(own_type), _) => self.eliminate(node, id, own_type)?,
            (Form::TypeCons, Some(own_type), _) => self.instantiate(node, id, own_type, &types)?,
            (.., Some(rule)) => {
                if let Some(last) = self.check_premises(node, id, &types, rule)? {
                    return Ok(Some(last));
                }
            }
            (Form::Free(name), Some(own_type), None) => {
                // A name with a type on the left of `⊢` is a co-variable.
                self.covariables.extend(types.left.is_some().then_some(name));
                let ty = self.type_of_free(name, node.position)?;
                self.unify_at(node.position, &ty, own_type)?;
            }
            (Form::Bound(index), Some(own_type), None) => {
                self.unify_at(node.position, &self.bound[self.bound.len() - 1 - index as usize].clone(), own_type)?;
            }
            _ => {}
        }
        self.derivation.close(conversion.unwrap_or(id));
        Ok(None)
    }

    /// Returns the type of each variable that a node binds. A type annotation on the binder is unified with the first
    /// variable's type.
    fn binder_types(
        &mut self,
        node: PositionedExpr,
        rule: &TypingRule,
        metavariables: &mut MetavariableTypes,
    ) -> Result<BinderTypes, CheckError> {
        let types: BinderTypes = rule.binders.iter().map(|ty| self.instance(ty, metavariables)).collect();
        if let Some((annotation, ty)) = node.expr.binder_annotation().zip(types.first()) {
            let written = self.check_proposition(annotation, node.position)?;
            self.unify_at(node.position, &written, ty).map_err(|error| error.with_cause(Cause::Annotation))?;
        }
        Ok(types)
    }

    /// Matches a rule's conclusion and checks its premises. A last premise that is a sequent is returned unchecked.
    fn check_premises<'e>(
        &mut self,
        node: PositionedExpr<'e>,
        id: InferenceId,
        types: &SequentTypes,
        rule: &TypingRule,
    ) -> RuleResult<'e> {
        let form: Form = node.expr.form();
        let mut metavariables: MetavariableTypes = smallvec![None; rule.metavariable_count];
        // A child that is itself a type fixes the metavariable that stands for it, before anything is unified.
        for (child, premise) in rule.premises.iter().enumerate() {
            if let Premise::Type(index) = premise {
                let part = node.child(child);
                metavariables[*index as usize] = Some(self.check_proposition(part.expr, part.position)?);
            }
        }
        for (pattern, actual) in [(&rule.conclusion.left, &types.left), (&rule.conclusion.right, &types.right)] {
            if let (Some(pattern), Some(actual)) = (pattern, actual) {
                self.match_conclusion(node.position, pattern, actual, &mut metavariables)?;
            }
        }
        let binders = self.binder_types(node, rule, &mut metavariables)?;
        self.derivation.set_binder_types(id, &binders);
        for (child, premise) in rule.premises.iter().enumerate() {
            let outer_binder_count = self.bound.len();
            self.bound.extend(form.binders_over(child).iter().map(|binder| binders[*binder].clone()));
            self.derivation.enter_child(child);
            match premise {
                Premise::Sequent(SequentTypes { left, right }) => {
                    let [left, right] =
                        [left, right].map(|ty| ty.as_ref().map(|ty| self.instance(ty, &mut metavariables)));
                    let types = SequentTypes { left, right };
                    if child + 1 == rule.premises.len() {
                        return Ok(Some(LastPremise { node: node.child(child), types }));
                    }
                    self.check(node.child(child), types)?;
                }
                Premise::Lookup(ty) => {
                    let ty = Some(self.instance(ty, &mut metavariables));
                    let is_covariable = self.calculus.sort_of_child(form, child) == Sort::CoTerm;
                    let types = if is_covariable {
                        SequentTypes { left: ty, right: None }
                    } else {
                        SequentTypes { left: None, right: ty }
                    };
                    // The rule expects a variable here, as in `[a] t`, but a reduction step may have substituted a
                    // larger expression for it.
                    match node.child(child) {
                        part if part.expr.is_variable() => drop(self.infer(part, types, None, None)?),
                        part => self.check(part, types)?,
                    }
                }
                Premise::Type(_) => {}
            }
            self.bound.truncate(outer_binder_count);
        }
        Ok(None)
    }
}
