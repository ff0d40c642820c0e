//! Random well-typed terms of the paper's calculi, with quantifiers, and rich in redexes. They are built from their
//! type, and never by asking the checker. For any other calculus, `well_typed` hands over to `proved`.
//!
//! Every calculus of the paper eliminates in the same way: a head, its arguments, and perhaps a selection that
//! goes on with the result. Only the spelling of that spine differs.

use super::names::{VARIABLES, hint, one_in};
use super::proved::proved;
use super::random::split;
use super::types::{TypeGenerator, normal_type};
use crate::logic::calculus::{Calculus, J, JM, JMS, JMSE, LAMBDA, LMMT};
use crate::logic::syntax::build::{app, bound, braces, cut, free, gapp, lam, nil, prop, sel};
use crate::logic::syntax::{Assumptions, Expr, Form, Name, Problem, Sort};
use crate::support::limit::deep;
use fastrand::Rng;

/// A term of roughly `size` nodes. Its binders are annotated, its root has its type, and its free names are assumed.
pub fn well_typed(rng: &mut Rng, calculus: &Calculus, size: usize) -> Problem {
    // A calculus with the forms of the paper may still have typing lines of its own.
    if calculus.paper_equivalent().is_none_or(|twin| !twin.typing().is_like(calculus.typing())) {
        return proved(rng, calculus, size, false);
    }
    let mut generator = TypedGenerator { types: TypeGenerator::new(rng, calculus), assumed: Vec::new() };
    let ty = generator.types.proposition(3);
    let expr = generator.term(&ty, size).ascribed(ty);
    let TypedGenerator { types, assumed } = generator;
    let domains = types.constants.into_iter().filter(|_| calculus.has_quantifiers()).collect();
    let assumptions = Assumptions { types: assumed.into_iter().collect(), domains, ..Assumptions::default() };
    Problem { expr, assumptions: assumptions.into() }
}

struct TypedGenerator<'a> {
    types: TypeGenerator<'a>,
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
    /// The selection, or in λ̄μμ̃ the co-variable, that takes the result. Without one, the spine ends after its
    /// arguments.
    end: Option<Expr>,
}

impl TypedGenerator<'_> {
    /// A term of the type `goal`, which must be β0-normal, like every type in scope.
    fn term(&mut self, goal: &Expr, size: usize) -> Expr {
        if size <= 1 {
            return self.leaf(goal);
        }
        let introduces = self.types.rng.u8(..5) < 3;
        deep(|| match (goal.form(), goal.children()) {
            (Form::Arrow, [a, b]) if introduces => {
                self.binder(Form::Lam, Sort::Term, a, |this| this.term(&b.shift(1), size - 1))
            }
            (Form::Forall(_), [a]) if introduces => {
                self.binder(Form::TypeLam, Sort::Type, &domain_of(goal), |this| this.term(a, size - 1))
            }
            _ if self.types.calculus.is_kin_of(&JMSE) => braces(self.elimination(goal, size - 1)),
            _ if self.types.calculus.is_kin_of(&LMMT) => {
                self.binder(Form::Mu, Sort::CoTerm, goal, |this| this.elimination(goal, size - 1))
            }
            _ => self.elimination(goal, size),
        })
    }

    fn binder(&mut self, form: fn(Name) -> Form, sort: Sort, ty: &Expr, body: impl FnOnce(&mut Self) -> Expr) -> Expr {
        self.types.scope.push((sort, ty.clone()));
        let body = body(self);
        self.types.scope.pop();
        Expr::new(form(hint(self.types.rng, sort)), [body]).annotated(Some(ty.clone()))
    }

    fn variable(&mut self, sort: Sort, ty: &Expr) -> Option<Expr> {
        let fitting: Vec<(Expr, Expr)> =
            self.types.variables(sort).into_iter().filter(|(_, found)| found == ty).collect();
        self.types.rng.choice(fitting).map(|(variable, _)| variable)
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
        if self.types.calculus.has_commands() { braces(instance) } else { instance }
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

    /// An elimination that gives `goal`. It is a command if the calculus has commands, and otherwise a term.
    fn elimination(&mut self, goal: &Expr, size: usize) -> Expr {
        // In λ̄μμ̃ a command may return to any co-variable.
        let exits = self.types.variables(Sort::CoTerm);
        let goal = &self.types.rng.choice(exits).map_or_else(|| goal.clone(), |(_, ty)| ty);
        let (head_size, mut size) = split(self.types.rng, size.saturating_sub(1));
        let variables = self.types.variables(Sort::Term);
        let (head, ty) = match self.types.rng.u8(..6) {
            _ if head_size + size == 0 => (self.leaf(goal), goal.clone()),
            choice @ (0 | 1) if !variables.is_empty() => {
                size += head_size;
                variables[if choice == 0 { 0 } else { self.types.rng.usize(..variables.len()) }].clone()
            }
            _ => {
                let arity = self.types.rng.usize(..=3);
                let ty = self.types.function(goal, arity);
                (self.term(&ty, head_size), ty)
            }
        };
        self.spine(head, ty, goal, size)
    }

    /// Applies `head`, which has the type `ty`, to arguments and perhaps to a selection, so that the result has the
    /// type `goal`.
    fn spine(&mut self, head: Expr, mut ty: Expr, goal: &Expr, mut size: usize) -> Expr {
        let mut arguments = Vec::new();
        while (ty != *goal || one_in(self.types.rng, 4))
            && arguments.len() < 4
            && (arguments.is_empty() || !one_in(self.types.rng, 3))
            && let Some((argument, rest)) = self.argument(&ty, goal, &mut size)
        {
            arguments.push(argument);
            ty = rest;
        }
        let end = if ty == *goal && (size < 2 || self.types.rng.bool()) {
            self.variable(Sort::CoTerm, goal)
        } else if ty.form() == Form::Arrow && size > 0 && self.types.rng.bool() {
            // A selection that only passes its variable on is a μ-redex.
            let passing_on = |this: &mut Self| this.spine(bound(0), ty.shift(1), &goal.shift(1), size - 1);
            Some(self.binder(Form::Sel, Sort::Term, &ty, passing_on))
        } else {
            let has_commands = self.types.calculus.has_commands();
            let body = if has_commands { Self::elimination } else { Self::term };
            Some(self.binder(Form::Sel, Sort::Term, &ty, |this| deep(|| body(this, &goal.shift(1), size))))
        };
        self.spell(Spine { head, arguments, end })
    }

    /// A next argument for a function of the type `ty`, with the type of the function once it has that argument.
    fn argument(&mut self, ty: &Expr, goal: &Expr, size: &mut usize) -> Option<(Argument, Expr)> {
        match (ty.form(), ty.children()) {
            (Form::Arrow, [a, b]) => {
                let (share, rest) = split(self.types.rng, size.saturating_sub(1));
                *size = rest;
                Some((Argument::Term(self.term(a, share)), b.clone()))
            }
            (Form::Forall(_), [a]) => {
                let domain = domain_of(ty);
                let share = self.types.rng.usize(..4);
                let is_goal = domain == prop() && one_in(self.types.rng, 3);
                let b = if is_goal { goal.clone() } else { self.types.inhabitant(&domain, share) };
                let instance = normal_type(self.types.calculus, a.instantiate(&b));
                Some((Argument::Type(b), instance))
            }
            _ => None,
        }
    }

    /// Writes a spine with the forms of the calculus.
    fn spell(&self, Spine { head, arguments, end }: Spine) -> Expr {
        let identity = || sel("x", bound(0));
        let list = |arguments: Vec<Argument>, end: Expr| {
            arguments.into_iter().rev().fold(end, |l, argument| match argument {
                Argument::Term(u) => Expr::new(Form::Cons, [u, l]),
                Argument::Type(b) => Expr::new(Form::TypeCons, [b, l]),
            })
        };
        let is = |kin: &Calculus| self.types.calculus.is_kin_of(kin);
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
                    t = gapp(t, u.clone(), identity());
                    l = rest.clone();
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
