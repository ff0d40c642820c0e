//! Church numerals: `n` is `λs. λz. s (… (s z))`, and the fixed point `Y`, as each calculus applies a function.

use super::{Calculus, Shape};
use crate::rewrite::{Class, Pattern};
use crate::syntax::build::{app, arrow, bound, braces, cons, cut, gapp, lam, leaf, nil, sel};
use crate::syntax::{Child, Depth, Expr, Form, Index, Name};

/// No calculus takes more nodes than this for one application of `s`.
pub const NODES_PER_APPLICATION: usize = 6;

/// The pattern that matches an expression's forms, and anything where it has a hole.
fn pattern_of(expr: &Expr) -> Pattern {
    match expr.form() {
        Form::Hole(_) => Pattern::Letter(Class::Any),
        Form::Bound(index) => Pattern::Bound(index),
        form => Pattern::Node(form, expr.children().iter().map(pattern_of).collect()),
    }
}

impl Calculus {
    /// The numeral `n`. With quantifiers it starts with `ΛX`, and has the type `∀X. (X → X) → X → X`.
    pub fn numeral(&self, n: u32) -> Expr {
        let z = bound(self.binders_around(n));
        let body = (0..n).rev().fold(z, |u, outside| self.applied(bound(self.index_of_s(outside)), u));
        let typed = |ty: Expr| self.has_quantifiers().then_some(ty);
        let over_z = Expr::new(Form::Lam("z".into()), [body]).annotated(typed(bound(1)));
        let over_s = Expr::new(Form::Lam("s".into()), [over_z]).annotated(typed(arrow(bound(0), bound(0))));
        if self.has_quantifiers() { Expr::new(Form::TypeLam("X".into()), [over_s]) } else { over_s }
    }

    /// `n`, if the term is exactly [`Calculus::numeral`] of it. A term that only reduces to one is none.
    pub fn as_numeral(&self, term: &Expr) -> Option<u32> {
        let over_s = if self.has_quantifiers() { term.as_binder(Form::TypeLam)? } else { term };
        let mut body = over_s.as_lam()?.as_lam()?;
        let hole = leaf(Form::Hole(Name::default()));
        let (application, [to_s, to_argument]) = (pattern_of(&self.applied(hole.clone(), hole)), self.paths_to_sides());
        let mut n = 0;
        while body.form() != Form::Bound(self.binders_around(n)) {
            if !application.matches(body) || body.at(to_s)?.form() != Form::Bound(self.index_of_s(n)) {
                return None;
            }
            body = body.at(to_argument)?;
            n += 1;
        }
        Some(n)
    }

    /// The binders that so many applications put around their argument: in λ̄μμ̃, a `μ` each.
    fn binders_around(&self, applications: u32) -> Depth {
        if self.has_covariables() { applications } else { 0 }
    }

    /// The variable `s`, at the head of the application that has so many others outside it.
    fn index_of_s(&self, outside: u32) -> Index {
        1 + self.binders_around(outside + 1)
    }

    /// `t u`, as this calculus writes an application.
    pub fn apply(&self, t: &Expr, u: &Expr) -> Expr {
        let binders = self.binders_around(1);
        self.applied(t.shift(binders), u.shift(binders))
    }

    /// `Y f`, with Curry's `Y = λf. (λx. f (x x)) (λx. f (x x))`.
    pub fn fixed_point(&self, f: &Expr) -> Expr {
        let half = lam("x", self.apply(&bound(1), &self.apply(&bound(0), &bound(0))));
        self.apply(&lam("f", self.apply(&half, &half)), f)
    }

    fn applied(&self, s: Expr, u: Expr) -> Expr {
        let returned = || sel("x", bound(0));
        match self.shape {
            Shape::Plain => app(s, u),
            Shape::General | Shape::Multiary => gapp(s, u, returned()),
            Shape::Explicit => cut(s, cons(u, returned())),
            Shape::Sequent => braces(cut(s, cons(u, nil()))),
            Shape::Classical => Expr::new(Form::Mu("a".into()), [cut(s, cons(u, bound(0)))]),
        }
    }

    /// Where an application has its function and its argument.
    fn paths_to_sides(&self) -> [&'static [Child]; 2] {
        match self.shape {
            Shape::Plain | Shape::General | Shape::Multiary => [&[0], &[1]],
            Shape::Explicit => [&[0], &[1, 0]],
            Shape::Sequent | Shape::Classical => [&[0, 0], &[0, 1, 0]],
        }
    }
}
