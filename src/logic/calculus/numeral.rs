//! Church numerals and the fixed-point combinator `Y`, written with each calculus's own way to apply a function. The
//! numeral `n` is `λs. λz. s (… (s z))`. Only a calculus that has a kin in the spectrum has them.

use super::{Calculus, J, JM, JMS, JMSE, LAMBDA, LMMT};
use crate::logic::syntax::build::{app, arrow, bound, braces, cons, cut, gapp, lam, nil, sel};
use crate::logic::syntax::{Depth, Expr, Form, Index};

/// No calculus takes more nodes than this for one application of `s`.
pub const NODES_PER_APPLICATION: usize = 6;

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

    /// The number `n` whose [`Calculus::numeral`] is exactly this term. A term that only reduces to a numeral is none.
    pub fn as_numeral(&self, term: &Expr) -> Option<u32> {
        let over_s = if self.has_quantifiers() { term.as_binder(Form::TypeLam)? } else { term };
        let mut body = over_s.as_lam()?.as_lam().filter(|_| self.kin().is_some())?;
        let mut n = 0;
        while !matches!(body.form(), Form::Bound(z) if z == self.binders_around(n)) {
            (_, body) =
                self.sides(body).filter(|(s, _)| matches!(s.form(), Form::Bound(s) if s == self.index_of_s(n)))?;
            n += 1;
        }
        Some(n)
    }

    /// How many binders this many applications put around their argument. In λ̄μμ̃ each application has a `μ`.
    fn binders_around(&self, applications: u32) -> Depth {
        if self.is_kin_of(&LMMT) { applications } else { 0 }
    }

    /// The index of the variable `s` at the head of an application that has `outside` others around it.
    fn index_of_s(&self, outside: u32) -> Index {
        1 + self.binders_around(outside + 1)
    }

    /// `t u`, as this calculus writes an application.
    pub fn apply(&self, t: &Expr, u: &Expr) -> Expr {
        let binders = self.binders_around(1);
        self.applied(t.shift(binders), u.shift(binders))
    }

    /// Curry's `Y = λf. (λx. f (x x)) (λx. f (x x))`.
    pub fn y_combinator(&self) -> Option<Expr> {
        let half = || lam("x", self.apply(&bound(1), &self.apply(&bound(0), &bound(0))));
        self.kin().map(|_| lam("f", self.apply(&half(), &half())))
    }

    fn applied(&self, s: Expr, u: Expr) -> Expr {
        let returned = || sel("x", bound(0));
        match self.kin() {
            Some(kin) if *kin == J || *kin == JM => gapp(s, u, returned()),
            Some(kin) if *kin == JMS => cut(s, cons(u, returned())),
            Some(kin) if *kin == JMSE => braces(cut(s, cons(u, nil()))),
            Some(kin) if *kin == LMMT => Expr::new(Form::Mu("a".into()), [cut(s, cons(u, bound(0)))]),
            _ => app(s, u),
        }
    }

    /// The inverse of [`Calculus::applied`].
    fn sides<'e>(&self, application: &'e Expr) -> Option<(&'e Expr, &'e Expr)> {
        let (command, ends): (&Expr, fn(&Expr) -> bool) = match self.kin()? {
            kin if *kin == LAMBDA => return application.as_pair(Form::App),
            kin if *kin == JMS => (application, is_return),
            kin if *kin == JMSE => (application.as_braces()?, |end| end.form() == Form::Nil),
            kin if *kin == LMMT => (application.as_binder(Form::Mu)?, |end| end.form() == Form::Bound(0)),
            _ => return application.as_gapp().filter(|(.., l)| is_return(l)).map(|(s, u, _)| (s, u)),
        };
        let (s, l) = command.as_cut()?;
        let (u, end) = l.as_cons()?;
        ends(end).then_some((s, u))
    }
}

/// Whether a co-term is `(x)x`.
fn is_return(l: &Expr) -> bool {
    l.as_sel().is_some_and(|body| body.form() == Form::Bound(0))
}
