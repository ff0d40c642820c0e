//! The λ-calculus: the start of the spectrum, and the target of the translations.
//!
//! ```text
//! t ::= x | λx.t | t u
//! ```

use super::{Calculus, Level, Shape};
use crate::rewrite::{Contractum, Rule, later};
use crate::syntax::{Expr, Form};

pub static LAMBDA: Calculus = Calculus {
    id: "lambda",
    name: "λ",
    shape: Shape::Plain,
    level: Level::Simple,
    reduction: &[BETA],
    lazy_pi: None,
    typing,
};

pub fn typing(form: Form) -> Option<&'static str> {
    Some(match form {
        Form::Lam(_) => "Intro",
        Form::App => "Elim",
        _ => "Ax",
    })
}

pub const BETA: Rule =
    Rule {
        id: "beta", symbol: "β", schema: "(λx.t) u → [u/x]t", letters: &[("t", &[0, 0]), ("u", &[1])], apply: beta
    };

fn beta(term: &Expr) -> Option<Contractum<'_>> {
    let (function, u) = term.as_pair(Form::App)?;
    let t = function.as_lam()?;
    later(move || t.instantiate(u))
}
