//! This file generates random well-typed terms, with many redexes, for the calculi of the paper that defines λJmse. A
//! term is built from its type, so the type checker is never needed. For any other calculus, `well_typed` calls
//! `random_from_typing_rules`.
//!
//! In every calculus of the paper, an elimination is a *spine*: a head term, its arguments, and perhaps a *selection*
//! `(x) c`, which names the result and goes on with `c`. The calculi differ only in their syntax for a spine.

use super::from_typing_rules::random_from_typing_rules;
use super::names::{assume, one_in};
use super::random::split;
use super::types::{TypedGenerator, normal_type};
use crate::logic::calculus::{Calculus, J, JM, JMS, JMSE, LAMBDA, LMMT};
use crate::logic::syntax::build::{app, bound, braces, cut, generalised_app, lam, nil, prop, selection};
use crate::logic::syntax::{Assumptions, Expr, Form, Sort, TypingProblem};
use crate::support::limit::with_stack_guard;
use fastrand::Rng;

/// Generates a term of roughly `size` nodes. Its binders are annotated, its type is ascribed, and the types of its free
/// variables are declared.
pub fn well_typed(rng: &mut Rng, calculus: &Calculus, size: usize) -> TypingProblem {
    // A user's calculus may have the paper's syntax and still have different typing rules.
    let is_typed_as_in_paper = calculus
        .paper_calculus_with_same_forms()
        .is_some_and(|equivalent| equivalent.typing().is_like(calculus.typing()));
    if !is_typed_as_in_paper {
        let is_closed = false;
        return random_from_typing_rules(rng, calculus, size, is_closed);
    }
    let mut generator = TypedGenerator::new(rng, calculus);
    let type_size = 3;
    let ty = generator.proposition(type_size);
    let expr = generator.term(&ty, size).ascribed(ty);
    let types = generator.assumed.into_iter().map(|(name, _, ty)| (name, ty)).collect();
    let domains = generator.constants.into_iter().filter(|_| calculus.has_quantifiers()).collect();
    let assumptions = Assumptions { types, domains, ..Assumptions::default() };
    TypingProblem { expr, assumptions: assumptions.into() }
}

enum Argument {
    Term(Expr),
    Type(Expr),
}

struct Spine {
    head: Expr,
    arguments: Vec<Argument>,
    /// The selection, or in λ̄μμ̃ the co-variable, that takes the result. Without one, the spine ends after its
    /// arguments.
    end: Option<Expr>,
}

impl TypedGenerator<'_> {
    /// Generates a term of the type `goal`. Like every type in scope, `goal` must have no β-redex of a type operator.
    fn term(&mut self, goal: &Expr, size: usize) -> Expr {
        if size <= 1 {
            return self.leaf(goal);
        }
        let is_introduction = self.rng.u8(..5) < 3;
        with_stack_guard(|| match (goal.form(), goal.children()) {
            (Form::Arrow, [a, b]) if is_introduction => {
                self.binder(Form::Lam, Sort::Term, a, |this| this.term(&b.shift(1), size - 1))
            }
            (Form::Forall(_), [a]) if is_introduction => {
                self.binder(Form::TypeLam, Sort::Type, &domain_of(goal), |this| this.term(a, size - 1))
            }
            _ if self.calculus.is_based_on(&JMSE) => braces(self.elimination(goal, size - 1)),
            _ if self.calculus.is_based_on(&LMMT) => {
                self.binder(Form::Mu, Sort::CoTerm, goal, |this| this.elimination(goal, size - 1))
            }
            _ => self.elimination(goal, size),
        })
    }

    /// Picks a bound variable of this sort and type, if there is one.
    fn variable(&mut self, sort: Sort, ty: &Expr) -> Option<Expr> {
        let fitting: Vec<(Expr, Expr)> = self.variables(sort).into_iter().filter(|(_, found)| found == ty).collect();
        self.rng.choice(fitting).map(|(variable, _)| variable)
    }

    /// Generates a smallest term of the type `goal`, which is usually a variable.
    fn leaf(&mut self, goal: &Expr) -> Expr {
        if let Some(variable) = self.variable(Sort::Term, goal) {
            return variable;
        }
        let is_goal_closed = goal.needed_binder_count() == 0;
        if is_goal_closed {
            return assume(&mut self.assumed, Sort::Term, goal);
        }
        // The goal mentions a bound type variable, so no free variable can be declared with that type. Instead, a free
        // variable of the type `∀X.X` is applied to the goal.
        let head = assume(&mut self.assumed, Sort::Term, &Expr::new(Form::Forall("X".into()), [bound(0)]));
        let instance = self.spine_as_expr(Spine { head, arguments: vec![Argument::Type(goal.clone())], end: None });
        if self.calculus.has_commands() { braces(instance) } else { instance }
    }

    /// Generates a spine whose result has the type `goal`. It is a command if the calculus has commands, and otherwise
    /// a term.
    fn elimination(&mut self, goal: &Expr, size: usize) -> Expr {
        // In λ̄μμ̃ a command may pass its result to any co-variable in scope, whose type then becomes the goal.
        let covariables = self.variables(Sort::CoTerm);
        let goal = &self.rng.choice(covariables).map_or_else(|| goal.clone(), |(_, ty)| ty);
        let (head_size, mut size) = split(self.rng, size.saturating_sub(1));
        let variables = self.variables(Sort::Term);
        let (head, ty) = match self.rng.u8(..6) {
            _ if head_size + size == 0 => (self.leaf(goal), goal.clone()),
            // The head is the nearest variable, or any variable. Its share of the size goes to the arguments.
            choice @ (0 | 1) if !variables.is_empty() => {
                size += head_size;
                variables[if choice == 0 { 0 } else { self.rng.usize(..variables.len()) }].clone()
            }
            _ => {
                let arity = self.rng.usize(..=3);
                // The head is a new term, whose type takes `arity` arguments and usually ends in `goal`.
                let ty = self.function(goal, arity);
                (self.term(&ty, head_size), ty)
            }
        };
        self.spine(head, ty, goal, size)
    }

    /// Applies `head`, which has the type `ty`, to arguments and perhaps to a selection, so that the result has the
    /// type `goal`.
    fn spine(&mut self, head: Expr, mut ty: Expr, goal: &Expr, mut size: usize) -> Expr {
        let mut arguments = Vec::new();
        // Arguments are added, up to four, while the head's type takes them. The loop usually stops once the goal's
        // type is reached. After the first argument it may stop at any type, since a selection can then reach the goal.
        while (ty != *goal || one_in(self.rng, 4))
            && arguments.len() < 4
            && (arguments.is_empty() || !one_in(self.rng, 3))
            && let Some((argument, result_type)) = self.argument(&ty, goal, &mut size)
        {
            arguments.push(argument);
            ty = result_type;
        }
        let end =
            if ty == *goal && (size < 2 || self.rng.bool()) {
                // The spine ends here: in a co-variable in λ̄μμ̃, and with nothing in the other calculi.
                self.variable(Sort::CoTerm, goal)
            } else if ty.form() == Form::Arrow && size > 0 && self.rng.bool() {
                // This builds the selection `(x) x l`, which is a μ-redex if `l` does not use `x`.
                let passing_on = |this: &mut Self| this.spine(bound(0), ty.shift(1), &goal.shift(1), size - 1);
                Some(self.binder(Form::Selection, Sort::Term, &ty, passing_on))
            } else {
                // This builds a selection `(x) c`, whose body has the goal's type and may use the result so far as `x`.
                let has_commands = self.calculus.has_commands();
                let body = if has_commands { Self::elimination } else { Self::term };
                Some(self.binder(Form::Selection, Sort::Term, &ty, |this| {
                    with_stack_guard(|| body(this, &goal.shift(1), size))
                }))
            };
        self.spine_as_expr(Spine { head, arguments, end })
    }

    /// Generates the next argument for a function of the type `ty`. It also returns the type of the application. The
    /// size of a term argument is taken from `size`.
    fn argument(&mut self, ty: &Expr, goal: &Expr, size: &mut usize) -> Option<(Argument, Expr)> {
        match (ty.form(), ty.children()) {
            (Form::Arrow, [a, b]) => {
                let (argument_size, remaining_size) = split(self.rng, size.saturating_sub(1));
                *size = remaining_size;
                Some((Argument::Term(self.term(a, argument_size)), b.clone()))
            }
            (Form::Forall(_), [a]) => {
                let domain = domain_of(ty);
                let argument_size = self.rng.usize(..4);
                let passes_goal = domain == prop() && one_in(self.rng, 3);
                // The argument is a type: the goal itself, or a random type of the kind `domain`.
                let b = if passes_goal { goal.clone() } else { self.inhabitant(&domain, argument_size) };
                let instance = normal_type(self.calculus, a.instantiate(&b));
                Some((Argument::Type(b), instance))
            }
            _ => None,
        }
    }

    /// Writes a spine in the syntax of the calculus.
    fn spine_as_expr(&self, Spine { head, arguments, end }: Spine) -> Expr {
        let identity = || selection("x", bound(0));
        let list = |arguments: Vec<Argument>, end: Expr| {
            arguments.into_iter().rev().fold(end, |l, argument| match argument {
                Argument::Term(u) => Expr::new(Form::Cons, [u, l]),
                Argument::Type(b) => Expr::new(Form::TypeCons, [b, l]),
            })
        };
        let is = |other: &Calculus| self.calculus.is_based_on(other);
        match () {
            // The λ-calculus has no selection, so `t (x) c` is written `(λx.c) t`.
            () if is(&LAMBDA) => {
                let applied = arguments.into_iter().fold(head, |t, argument| match argument {
                    Argument::Term(u) => app(t, u),
                    Argument::Type(b) => Expr::new(Form::TypeApp, [t, b]),
                });
                match end {
                    Some(end) => app(end.rebind(Form::Lam, end.body().clone()), applied),
                    None => applied,
                }
            }
            // A generalised application `t(u, l)` takes the whole list in λJm. In λJ it takes one argument, so each
            // argument but the last gets the identity selection `(x) x`.
            () if is(&J) || is(&JM) => {
                let mut t = head;
                let mut l = list(arguments, end.unwrap_or_else(identity));
                while let Some((u, rest)) = l.as_cons() {
                    if is(&JM) || rest.as_selection().is_some() {
                        return generalised_app(t, u.clone(), rest.clone());
                    }
                    t = generalised_app(t, u.clone(), identity());
                    l = rest.clone();
                }
                // In λJ and λJm a selection can only follow an argument. A spine without arguments therefore passes its
                // head to the identity function.
                generalised_app(lam("x", bound(0)), t, l)
            }
            () if is(&JMS) => cut(head, list(arguments, end.unwrap_or_else(identity))),
            () => cut(head, list(arguments, end.unwrap_or_else(nil))),
        }
    }
}

/// Returns the kind that a `∀` ranges over, which is `Prop` unless it is annotated.
fn domain_of(forall: &Expr) -> Expr {
    forall.explicit_domain().cloned().unwrap_or_else(prop)
}
