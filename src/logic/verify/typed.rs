//! Well-typed terms that are rich in redexes. They are built from their type, and never by asking the checker.
//!
//! Every calculus of the paper eliminates in the same way: a head, its arguments, and perhaps a selection that
//! goes on with the result. Only the spelling of that spine differs.

use super::names::{VARIABLES, hint, one_in};
use super::proved::proved;
use super::random::split;
use super::types::{Context, normal};
use crate::logic::calculus::{Calculus, J, JM, JMS, JMSE, LAMBDA, LMMT};
use crate::logic::syntax::build::{app, bound, braces, cut, free, gapp, lam, nil, prop, sel};
use crate::logic::syntax::{Assumptions, Expr, Form, Name, Problem, Sort};
use crate::support::limit::deep;
use fastrand::Rng;

/// A term of roughly `size` nodes. Its binders are annotated, its root has its type, and its free names are assumed.
pub fn well_typed(rng: &mut Rng, calculus: &Calculus, size: usize) -> Problem {
    // A calculus with the forms of the paper may still have typing lines of its own.
    if calculus.twin().is_none_or(|twin| !twin.typing().is_like(calculus.typing())) {
        return proved(rng, calculus, size, false);
    }
    let mut generator = Generator { context: Context::new(rng, calculus), assumed: Vec::new() };
    let ty = generator.context.proposition(3);
    let expr = generator.term(&ty, size).ascribed(ty);
    let Generator { context, assumed } = generator;
    let domains = context.constants.into_iter().filter(|_| calculus.has_quantifiers()).collect();
    let assumptions = Assumptions { types: assumed.into_iter().collect(), domains, ..Assumptions::default() };
    Problem { expr, assumptions: assumptions.into() }
}

struct Generator<'a> {
    context: Context<'a>,
    /// The free variables, with their types.
    assumed: Vec<(Name, Expr)>,
}

enum Argument {
    Term(Expr),
    Type(Expr),
}

struct Spine {
    head: Expr,
    arguments: Vec<Argument>,
    /// A selection, or in λ̄μμ̃ a co-variable. Without it, the result is that of the arguments.
    end: Option<Expr>,
}

impl Generator<'_> {
    /// `goal` is β0-normal, like every type in scope.
    fn term(&mut self, goal: &Expr, size: usize) -> Expr {
        if size <= 1 {
            return self.leaf(goal);
        }
        let introduces = self.context.rng.u8(..5) < 3;
        deep(|| match (goal.form(), goal.children()) {
            (Form::Arrow, [a, b]) if introduces => {
                self.binder(Form::Lam, Sort::Term, a, |this| this.term(&b.shift(1), size - 1))
            }
            (Form::Forall(_), [a]) if introduces => {
                self.binder(Form::TypeLam, Sort::Type, &domain_of(goal), |this| this.term(a, size - 1))
            }
            _ if self.context.calculus.is_kin_of(&JMSE) => braces(self.elimination(goal, size - 1)),
            _ if self.context.calculus.is_kin_of(&LMMT) => {
                self.binder(Form::Mu, Sort::CoTerm, goal, |this| this.elimination(goal, size - 1))
            }
            _ => self.elimination(goal, size),
        })
    }

    fn binder(&mut self, form: fn(Name) -> Form, sort: Sort, ty: &Expr, body: impl FnOnce(&mut Self) -> Expr) -> Expr {
        self.context.scope.push((sort, ty.clone()));
        let body = body(self);
        self.context.scope.pop();
        Expr::new(form(hint(self.context.rng, sort)), [body]).annotated(Some(ty.clone()))
    }

    fn variable(&mut self, sort: Sort, ty: &Expr) -> Option<Expr> {
        let fitting: Vec<(Expr, Expr)> =
            self.context.variables(sort).into_iter().filter(|(_, found)| found == ty).collect();
        self.context.rng.choice(fitting).map(|(variable, _)| variable)
    }

    fn leaf(&mut self, goal: &Expr) -> Expr {
        if let Some(variable) = self.variable(Sort::Term, goal) {
            return variable;
        }
        if goal.loose() == 0 {
            return self.assume(goal);
        }
        // No free variable can have a type with a bound one in it, but `∀X.X` gives every type.
        let head = self.assume(&Expr::new(Form::Forall("X".into()), [bound(0)]));
        let instance = self.spell(Spine { head, arguments: vec![Argument::Type(goal.clone())], end: None });
        if self.context.calculus.has_commands() { braces(instance) } else { instance }
    }

    fn assume(&mut self, ty: &Expr) -> Expr {
        if let Some((name, _)) = self.assumed.iter().find(|(_, found)| found == ty) {
            return free(*name);
        }
        let count = self.assumed.len();
        let name = VARIABLES.get(count).map_or_else(|| Name::from(&format!("f{count}")), |&name| name.into());
        self.assumed.push((name, ty.clone()));
        free(name)
    }

    /// A command where the calculus has them, and otherwise a term.
    fn elimination(&mut self, goal: &Expr, size: usize) -> Expr {
        // In λ̄μμ̃ a command may return to any co-variable.
        let exits = self.context.variables(Sort::CoTerm);
        let goal = &self.context.rng.choice(exits).map_or_else(|| goal.clone(), |(_, ty)| ty);
        let (head_size, mut size) = split(self.context.rng, size.saturating_sub(1));
        let variables = self.context.variables(Sort::Term);
        let (head, ty) = match self.context.rng.u8(..6) {
            _ if head_size + size == 0 => (self.leaf(goal), goal.clone()),
            choice @ (0 | 1) if !variables.is_empty() => {
                size += head_size;
                variables[if choice == 0 { 0 } else { self.context.rng.usize(..variables.len()) }].clone()
            }
            _ => {
                let arity = self.context.rng.usize(..=3);
                let ty = self.context.function(goal, arity);
                (self.term(&ty, head_size), ty)
            }
        };
        self.spine(head, ty, goal, size)
    }

    /// `head`, which has type `ty`, with what takes it to `goal`.
    fn spine(&mut self, head: Expr, mut ty: Expr, goal: &Expr, mut size: usize) -> Expr {
        let mut arguments = Vec::new();
        while (ty != *goal || one_in(self.context.rng, 4))
            && arguments.len() < 4
            && (arguments.is_empty() || !one_in(self.context.rng, 3))
            && let Some((argument, rest)) = self.argument(&ty, goal, &mut size)
        {
            arguments.push(argument);
            ty = rest;
        }
        let end = if ty == *goal && (size < 2 || self.context.rng.bool()) {
            self.variable(Sort::CoTerm, goal)
        } else if ty.form() == Form::Arrow && size > 0 && self.context.rng.bool() {
            // A selection that only passes its variable on is a μ-redex.
            let passing_on = |this: &mut Self| this.spine(bound(0), ty.shift(1), &goal.shift(1), size - 1);
            Some(self.binder(Form::Sel, Sort::Term, &ty, passing_on))
        } else {
            let has_commands = self.context.calculus.has_commands();
            let body = if has_commands { Self::elimination } else { Self::term };
            Some(self.binder(Form::Sel, Sort::Term, &ty, |this| deep(|| body(this, &goal.shift(1), size))))
        };
        self.spell(Spine { head, arguments, end })
    }

    /// What a function of type `ty` takes next, and the type that it then has.
    fn argument(&mut self, ty: &Expr, goal: &Expr, size: &mut usize) -> Option<(Argument, Expr)> {
        match (ty.form(), ty.children()) {
            (Form::Arrow, [a, b]) => {
                let (own, rest) = split(self.context.rng, size.saturating_sub(1));
                *size = rest;
                Some((Argument::Term(self.term(a, own)), b.clone()))
            }
            (Form::Forall(_), [a]) => {
                let domain = domain_of(ty);
                let own = self.context.rng.usize(..4);
                let is_goal = domain == prop() && one_in(self.context.rng, 3);
                let b = if is_goal { goal.clone() } else { self.context.inhabitant(&domain, own) };
                let instance = normal(self.context.calculus, a.instantiate(&b));
                Some((Argument::Type(b), instance))
            }
            _ => None,
        }
    }

    fn spell(&self, Spine { head, arguments, end }: Spine) -> Expr {
        let identity = || sel("x", bound(0));
        let list = |arguments: Vec<Argument>, end: Expr| {
            arguments.into_iter().rev().fold(end, |l, argument| match argument {
                Argument::Term(u) => Expr::new(Form::Cons, [u, l]),
                Argument::Type(b) => Expr::new(Form::TypeCons, [b, l]),
            })
        };
        let is = |kin: &Calculus| self.context.calculus.is_kin_of(kin);
        match () {
            () if is(&LAMBDA) => {
                let applied = arguments.into_iter().fold(head, |t, argument| match argument {
                    Argument::Term(u) => app(t, u),
                    Argument::Type(b) => Expr::new(Form::TypeApp, [t, b]),
                });
                end.into_iter().fold(applied, |t, end| app(end.rebind(Form::Lam, end.body().clone()), t))
            }
            () if is(&J) || is(&JM) => {
                let mut t = head;
                let mut l = list(arguments, end.unwrap_or_else(identity));
                while let Some((u, rest)) = l.as_cons() {
                    if is(&JM) || rest.as_sel().is_some() {
                        return gapp(t, u.clone(), rest.clone());
                    }
                    (t, l) = (gapp(t, u.clone(), identity()), rest.clone());
                }
                // These calculi select only after an application.
                gapp(lam("x", bound(0)), t, l)
            }
            () if is(&JMS) => cut(head, list(arguments, end.unwrap_or_else(identity))),
            () => cut(head, list(arguments, end.unwrap_or_else(nil))),
        }
    }
}

fn domain_of(forall: &Expr) -> Expr {
    forall.domain().cloned().unwrap_or_else(prop)
}
