//! λJmse with quantifiers: λ2Jmse (§5.1), λωJmse and λHJmse (§5.2).
//!
//! ```text
//! t ::= … | ΛX.t      l ::= … | B :: l
//! ```

use super::jmse::{self, BETA, EPSILON, MU, PI, SIGMA};
use super::targets::BETA_0;
use super::{Calculus, Level, Shape};
use crate::rewrite::{Contractum, Rule, later};
use crate::syntax::build::cut;
use crate::syntax::{Expr, Form};

pub static JMSE_2: Calculus = Calculus {
    id: "2jmse",
    name: "λ2Jmse",
    shape: Shape::Sequent,
    level: Level::Second,
    reduction: &[BETA, BETA_2, PI, SIGMA, MU, EPSILON],
    lazy_pi: None,
    typing: |form| match form {
        Form::TypeLam(_) => Some("RIntro2"),
        Form::TypeCons => Some("LIntro2"),
        _ => jmse::typing(form),
    },
};

pub static W_JMSE: Calculus = OMEGA;

pub static H_JMSE: Calculus = Calculus { id: "hjmse", name: "λHJmse", level: Level::Higher, ..OMEGA };

const OMEGA: Calculus = Calculus {
    id: "wjmse",
    name: "λωJmse",
    shape: Shape::Sequent,
    level: Level::Omega,
    reduction: &[BETA_0, Rule { id: "beta1", symbol: "β₁", ..BETA }, BETA_2, PI, SIGMA, MU, EPSILON],
    lazy_pi: None,
    typing: |form| match form {
        Form::Cons => Some("L⊃"),
        Form::Lam(_) => Some("R⊃"),
        Form::TypeCons => Some("L∀"),
        Form::TypeLam(_) => Some("R∀"),
        _ => jmse::typing(form),
    },
};

const BETA_2: Rule = Rule {
    id: "beta2",
    symbol: "β₂",
    schema: "(ΛX.t) (B :: l) → ([B/X]t) l",
    letters: &[("t", &[0, 0]), ("B", &[1, 0]), ("l", &[1, 1])],
    apply: beta_2,
};

fn beta_2(command: &Expr) -> Option<Contractum<'_>> {
    let (function, context) = command.as_cut()?;
    let (t, (b, l)) = (function.as_binder(Form::TypeLam)?, context.as_pair(Form::TypeCons)?);
    later(move || cut(t.instantiate(b), l.clone()))
}
