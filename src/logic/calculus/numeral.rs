//! This file builds Church numerals and the fixed-point combinator `Y`. The numeral `n` is `λs. λz. s (… (s z))`.
//!
//! Each calculus writes an application in its own way: `s u` of the λ-calculus is `{s (u :: [])}` in λJmse. The
//! notation is that of the calculus's *spectrum base*, which is the one of λ, λJ, λJm, λJms, λJmse and λ̄μμ̃ whose
//! syntax it extends. A calculus with no spectrum base has no numerals.

use super::{Calculus, J, JM, JMS, JMSE, LAMBDA, LMMT};
use crate::logic::syntax::build::{app, arrow, bound, braces, cons, cut, generalised_app, lam, nil, selection};
use crate::logic::syntax::{DeBruijnIndex, Depth, Expr, Form};

/// No calculus takes more nodes than this for one application of `s`.
pub const NODES_PER_APPLICATION: usize = 6;

impl Calculus {
    /// Builds the numeral `n`. In a calculus with quantifiers it starts with `ΛX`, and has the type
    /// `∀X. (X → X) → X → X`.
    pub fn numeral(&self, n: u32) -> Expr {
        let z = bound(self.binders_around(n));
        let body = (0..n).rev().fold(z, |u, outer_count| self.apply_shifted(bound(self.index_of_s(outer_count)), u));
        // With quantifiers, the binders are annotated `z : X` and `s : X → X`. `X` has the de Bruijn index 1 in the
        // type of `z`, and 0 in the type of `s`.
        let typed = |ty: Expr| self.has_quantifiers().then_some(ty);
        let over_z = Expr::new(Form::Lam("z".into()), [body]).annotated(typed(bound(1)));
        let over_s = Expr::new(Form::Lam("s".into()), [over_z]).annotated(typed(arrow(bound(0), bound(0))));
        if self.has_quantifiers() { Expr::new(Form::TypeLam("X".into()), [over_s]) } else { over_s }
    }

    /// Returns `n` if the term is exactly the numeral `n`. A term that only reduces to a numeral gives `None`.
    pub fn as_numeral(&self, term: &Expr) -> Option<u32> {
        let over_s = if self.has_quantifiers() { term.as_binder(Form::TypeLam)? } else { term };
        let mut body = over_s.as_lam()?.as_lam().filter(|_| self.spectrum_base().is_some())?;
        let mut n = 0;
        // Each round peels off one application of `s`, until only `z` is left.
        while !matches!(body.form(), Form::Bound(z) if z == self.binders_around(n)) {
            (_, body) = self
                .function_and_argument(body)
                .filter(|(s, _)| matches!(s.form(), Form::Bound(s) if s == self.index_of_s(n)))?;
            n += 1;
        }
        Some(n)
    }

    /// Counts the binders around the innermost argument of some nested applications. In λ̄μμ̃ each application adds one
    /// `μ`, and in the other calculi it adds none.
    fn binders_around(&self, applications: u32) -> Depth {
        if self.is_based_on(&LMMT) { applications } else { 0 }
    }

    /// Returns the de Bruijn index of `s` in an application `s u` that lies inside `outer_count` other applications.
    fn index_of_s(&self, outer_count: u32) -> DeBruijnIndex {
        // The index skips the binder of `z`, and the binders that the outer applications and this one add.
        1 + self.binders_around(outer_count + 1)
    }

    /// Builds `t u`, as this calculus writes an application.
    pub fn apply(&self, t: &Expr, u: &Expr) -> Expr {
        let binders = self.binders_around(1);
        self.apply_shifted(t.shift(binders), u.shift(binders))
    }

    /// Curry's `Y = λf. (λx. f (x x)) (λx. f (x x))`.
    pub fn y_combinator(&self) -> Option<Expr> {
        let half = || lam("x", self.apply(&bound(1), &self.apply(&bound(0), &bound(0))));
        self.spectrum_base().map(|_| lam("f", self.apply(&half(), &half())))
    }

    /// Builds `s u` from parts that have already been shifted past any binder that the application adds.
    fn apply_shifted(&self, s: Expr, u: Expr) -> Expr {
        let identity_selection = || selection("x", bound(0));
        match self.spectrum_base() {
            // In order, the arms build `s(u, (x)x)`, `s (u :: (x)x)`, `{s (u :: [])}`, `μa. ⟨s | u :: a⟩` and `s u`.
            Some(base) if *base == J || *base == JM => generalised_app(s, u, identity_selection()),
            Some(base) if *base == JMS => cut(s, cons(u, identity_selection())),
            Some(base) if *base == JMSE => braces(cut(s, cons(u, nil()))),
            Some(base) if *base == LMMT => Expr::new(Form::Mu("a".into()), [cut(s, cons(u, bound(0)))]),
            _ => app(s, u),
        }
    }

    /// Takes an application apart into its function and its argument. This is the inverse of
    /// [`Calculus::apply_shifted`].
    fn function_and_argument<'e>(&self, application: &'e Expr) -> Option<(&'e Expr, &'e Expr)> {
        let (command, is_end_of_list): (&Expr, fn(&Expr) -> bool) = match self.spectrum_base()? {
            base if *base == LAMBDA => return application.as_pair(Form::App),
            base if *base == JMS => (application, is_identity_selection),
            base if *base == JMSE => (application.as_braces()?, |end| end.form() == Form::Nil),
            base if *base == LMMT => (application.as_binder(Form::Mu)?, |end| end.form() == Form::Bound(0)),
            // λJ and λJm write `s(u, (x)x)`.
            _ => {
                return application
                    .as_generalised_app()
                    .filter(|(.., l)| is_identity_selection(l))
                    .map(|(s, u, _)| (s, u));
            }
        };
        let (s, l) = command.as_cut()?;
        let (u, end) = l.as_cons()?;
        is_end_of_list(end).then_some((s, u))
    }
}

/// Whether a co-term is `(x)x`.
fn is_identity_selection(l: &Expr) -> bool {
    l.as_selection().is_some_and(|body| body.form() == Form::Bound(0))
}
