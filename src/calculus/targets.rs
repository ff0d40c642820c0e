//! The domain-free λ-calculi with quantifiers: System F (§5.1), Fω and λH (§5.2).
//!
//! ```text
//! t ::= … | ΛX.t | t A      A ::= X | A → B | ∀X:D.A | ⋋X.A | A B
//! ```

use super::lambda::{self, BETA};
use super::{Calculus, Level, Shape};
use crate::rewrite::{Contractum, Rule, later};
use crate::syntax::{Expr, Form};

pub static LAMBDA_2: Calculus = Calculus {
    id: "lambda2",
    name: "λ2",
    shape: Shape::Plain,
    level: Level::Second,
    reduction: &[BETA, BETA_2],
    lazy_pi: None,
    typing: |form| match form {
        Form::TypeLam(_) => Some("RIntro2"),
        Form::TypeApp => Some("Elim2"),
        _ => lambda::typing(form),
    },
};

pub static LAMBDA_W: Calculus = OMEGA;

pub static LAMBDA_H: Calculus = Calculus { id: "lambdah", name: "λH", level: Level::Higher, ..OMEGA };

const OMEGA: Calculus = Calculus {
    id: "lambdaw",
    name: "λω",
    shape: Shape::Plain,
    level: Level::Omega,
    reduction: &[BETA_0, Rule { id: "beta1", symbol: "β₁", ..BETA }, BETA_2],
    lazy_pi: None,
    typing: |form| match form {
        Form::Lam(_) => Some("I⊃"),
        Form::App => Some("E⊃"),
        Form::TypeLam(_) => Some("I∀"),
        Form::TypeApp => Some("E∀"),
        _ => lambda::typing(form),
    },
};

pub const BETA_0: Rule = Rule {
    id: "beta0",
    symbol: "β₀",
    schema: "(⋋X.A) B → [B/X]A",
    letters: &[("A", &[0, 0]), ("B", &[1])],
    apply: beta_0,
};

fn beta_0(ty: &Expr) -> Option<Contractum<'_>> {
    let (operator, b) = ty.as_pair(Form::OpApp)?;
    let a = operator.as_binder(Form::OpLam)?;
    later(move || a.instantiate(b))
}

const BETA_2: Rule = Rule {
    id: "beta2",
    symbol: "β₂",
    schema: "(ΛX.t) B → [B/X]t",
    letters: &[("t", &[0, 0]), ("B", &[1])],
    apply: beta_2,
};

fn beta_2(term: &Expr) -> Option<Contractum<'_>> {
    let (function, b) = term.as_pair(Form::TypeApp)?;
    let t = function.as_binder(Form::TypeLam)?;
    later(move || t.instantiate(b))
}
