//! The operation `@`, which every π uses.

use crate::limit::deep;
use crate::signature::Signature;
use crate::syntax::build::{braces, cut, gapp};
use crate::syntax::{Depth, Expr, Form};

/// What `((x)v) @ E` does with `v`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Append {
    /// It stops there. Otherwise it goes on inside a `v` that is no value: `((x) t l) @ E = (x) t (l @ E)`.
    pub is_lazy: bool,
    /// In λJ and λJm, `E` is `u :: l` for the generalised argument `(u, l)`.
    pub signature: Signature,
}

impl Append {
    /// `v` applied to `E`
    fn apply(self, v: Expr, e: Expr) -> Expr {
        match e.as_cons().filter(|_| self.signature.has_generalised_arguments()) {
            Some((u, l)) => gapp(v, u.clone(), l.clone()),
            None if self.signature.has_commands() => cut(braces(v), e),
            None => cut(v, e),
        }
    }

    /// `l @ E`, where `E` has already passed this many selections and must not be captured by them.
    fn under(self, l: &Expr, e: &Expr, selections: Depth) -> Expr {
        deep(|| match (l.form(), l.children()) {
            (Form::Cons | Form::TypeCons, [u, l1]) => Expr::new(l.form(), [u.clone(), self.under(l1, e, selections)]),
            (Form::Sel(_), [v]) => {
                let inner = |l1: &Expr| self.under(l1, e, selections + 1);
                let body = match (v.form(), v.children()) {
                    (Form::Cut, [t, l1]) if !self.is_lazy => cut(t.clone(), inner(l1)),
                    (Form::GApp, [t, u, l1]) if !self.is_lazy => gapp(t.clone(), u.clone(), inner(l1)),
                    _ => self.apply(v.clone(), e.shift(selections + 1)),
                };
                l.rebind(Form::Sel, body)
            }
            _ => e.shift(selections),
        })
    }

    pub fn of(self, l: &Expr, e: &Expr) -> Expr {
        self.under(l, e, 0)
    }
}
