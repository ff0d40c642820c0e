//! A second checker, with no unification, for terms whose binders all have their types. It confirms what the first
//! accepts.

use crate::logic::calculus::{Calculus, PAPER_CALCULI};
use crate::logic::syntax::build::{arrow, bot};
use crate::logic::syntax::{Assumptions, Expr, Form, TypingProblem};
use crate::logic::typing::derive;
use crate::logic::verify::tests::harness::{Effort, MISANNOTATED, Met, TYPED, for_all, normal_type};

struct Church<'a> {
    calculus: &'a Calculus,
    assumptions: &'a Assumptions,
    /// The type of each bound variable, outermost first. A type variable has `⊥` in its place.
    scope: Vec<Expr>,
}

impl Church<'_> {
    fn under(&mut self, ty: &Expr, body: &Expr) -> Expr {
        self.scope.push(ty.clone());
        let result = self.type_of(body);
        self.scope.pop();
        result
    }

    /// Of a term, a command or a co-variable. A command of λ̄μμ̃ gets `⊥`.
    fn type_of(&mut self, expr: &Expr) -> Expr {
        let annotation = || expr.binder_annotation().unwrap().clone();
        match (expr.form(), expr.children()) {
            (Form::Bound(i), _) => self.scope[self.scope.len() - 1 - i as usize].shift(i + 1),
            (Form::Free(name), _) => self.assumptions.types[&name].clone(),
            (Form::Lam(_), [t]) => arrow(annotation(), self.under(&annotation(), t).unshift()),
            (Form::TypeLam(x), [t]) => {
                Expr::new(Form::Forall(x), [self.under(&bot(), t)]).annotated(expr.binder_annotation().cloned())
            }
            (Form::Mu(_), [c]) => {
                self.under(&annotation(), c);
                annotation()
            }
            (Form::Braces, [c]) => self.type_of(c),
            (form, [t, rest @ ..]) => {
                let ty = self.type_of(t);
                match form {
                    Form::Cut => self.passed(&ty, &rest[0]),
                    Form::GeneralisedApp => {
                        self.passed(&ty, &Expr::new(Form::Cons, [rest[0].clone(), rest[1].clone()]))
                    }
                    _ => self.applied(&ty, &rest[0], form == Form::TypeApp),
                }
            }
            (form, _) => panic!("{form:?} is no term"),
        }
    }

    fn applied(&mut self, function: &Expr, argument: &Expr, is_type: bool) -> Expr {
        if is_type {
            return normal_type(self.calculus, function.as_binder(Form::Forall).unwrap().instantiate(argument));
        }
        let (a, b) = function.as_pair(Form::Arrow).unwrap();
        assert_eq!(self.type_of(argument), *a);
        b.clone()
    }

    /// What the co-term `l` makes of `ty`.
    fn passed(&mut self, ty: &Expr, l: &Expr) -> Expr {
        match (l.form(), l.children()) {
            (Form::Nil, _) => ty.clone(),
            (Form::Selection(_), [body]) => self.under(ty, body).unshift(),
            (form, [u, l]) => {
                let ty = self.applied(ty, u, form == Form::TypeCons);
                self.passed(&ty, l)
            }
            _ => {
                assert_eq!(self.type_of(l), *ty);
                bot()
            }
        }
    }
}

#[test]
fn what_is_called_typed_has_that_type() {
    for calculus in PAPER_CALCULI {
        let met = Met::default();
        for (generator, effort) in
            [(TYPED, Effort { cases: 40, size: 30 }), (MISANNOTATED, Effort { cases: 150, size: 20 })]
        {
            for_all(calculus, generator, effort, |case| {
                let typing = derive(calculus, &TypingProblem::from(case.problem.expr.without_annotations())).unwrap();
                let Some(TypingProblem { expr, assumptions }) = typing.elaborated() else { return };
                let ty = Church { calculus, assumptions: &assumptions, scope: Vec::new() }.type_of(&expr);
                assert_eq!(ty, typing.ty.unwrap_or_else(bot));
                met.note("a typed term");
            });
        }
        met.assert_all(calculus, ["a typed term"]);
    }
}
