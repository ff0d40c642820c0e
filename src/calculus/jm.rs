//! λJm, with multiary application (§3.2.2).
//!
//! ```text
//! t ::= x | λx.t | t(u, l)      l ::= u :: l | (x)v
//! ```

use super::append::Append;
use super::{Calculus, Level, Shape, jms};
use crate::rewrite::{Contractum, Rule, later};
use crate::syntax::build::{cons, gapp};
use crate::syntax::{Expr, Form};

pub static JM: Calculus = Calculus {
    id: "jm",
    name: "λJm",
    shape: Shape::Multiary,
    level: Level::Simple,
    reduction: &[BETA_1, BETA_2, PI, MU],
    lazy_pi: Some(&LAZY_PI),
    typing: |form| if form == Form::GApp { Some("GMApp") } else { jms::typing(form) },
};

pub const BETA_1: Rule = Rule {
    id: "beta1",
    symbol: "β₁",
    schema: "(λx.t)(u, (y)v) → [[u/x]t/y]v",
    letters: &[("t", &[0, 0]), ("u", &[1]), ("v", &[2, 0])],
    apply: beta_1,
};

fn beta_1(term: &Expr) -> Option<Contractum<'_>> {
    let (function, u, l) = term.as_gapp()?;
    let (t, v) = (function.as_lam()?, l.as_sel()?);
    later(move || v.instantiate(&t.instantiate(u)))
}

const BETA_2: Rule = Rule {
    id: "beta2",
    symbol: "β₂",
    schema: "(λx.t)(u, v :: l) → ([u/x]t)(v, l)",
    letters: &[("t", &[0, 0]), ("u", &[1]), ("v", &[2, 0]), ("l", &[2, 1])],
    apply: beta_2,
};

fn beta_2(term: &Expr) -> Option<Contractum<'_>> {
    let (function, u, rest) = term.as_gapp()?;
    let (t, (v, l)) = (function.as_lam()?, rest.as_cons()?);
    later(move || gapp(t.instantiate(u), v.clone(), l.clone()))
}

pub const PI: Rule = Rule {
    id: "pi",
    symbol: "π",
    schema: "t(u, l)S → t(u, l @ S), where S = (u′, l′)",
    letters: &[("t", &[0, 0]), ("u", &[0, 1]), ("l", &[0, 2]), ("u′", &[1]), ("l′", &[2])],
    apply: |term| pi(term, true),
};

/// The original π, which stops at the first selection (§3.3).
pub const LAZY_PI: Rule = Rule {
    schema: "t(u, l)S → t(u, l @ S), where S = (u′, l′) and ((x)v) @ S = (x)vS",
    apply: |term| pi(term, false),
    ..PI
};

fn pi(term: &Expr, eager: bool) -> Option<Contractum<'_>> {
    let (head, u1, l1) = term.as_gapp()?;
    let (t, u, l) = head.as_gapp()?;
    later(move || gapp(t.clone(), u.clone(), append(l, &cons(u1.clone(), l1.clone()), eager)))
}

/// `l @ S`. The generalised argument `S` travels as the co-term `u′ :: l′`.
pub fn append(l: &Expr, s: &Expr, eager: bool) -> Expr {
    let apply = |v: Expr, s: Expr| gapp(v, s.children()[0].clone(), s.children()[1].clone());
    Append { eager, apply }.of(l, s)
}

const MU: Rule = Rule {
    id: "mu",
    symbol: "μ",
    schema: "(x) x(u, l) → u :: l, if x ∉ u, l",
    letters: &[("u", &[0, 1]), ("l", &[0, 2])],
    apply: mu,
};

fn mu(selection: &Expr) -> Option<Contractum<'_>> {
    let is_linear = |(x, u, l): &(&Expr, &Expr, &Expr)| x.form() == Form::Bound(0) && !u.mentions(0) && !l.mentions(0);
    let (_, u, l) = selection.as_sel()?.as_gapp().filter(is_linear)?;
    later(move || cons(u.unshift(), l.unshift()))
}
