//! λJms, with explicit substitution (§3.2.3).
//!
//! ```text
//! t ::= x | λx.t | t l      l ::= u :: l | (x)v
//! ```

use super::append::append;
use super::{Calculus, Level, Shape, jmse};
use crate::rewrite::{Contractum, Rule, later};
use crate::syntax::build::cut;
use crate::syntax::{Expr, Form};

pub static JMS: Calculus = Calculus {
    id: "jms",
    name: "λJms",
    shape: Shape::Explicit,
    level: Level::Simple,
    reduction: &[jmse::BETA, PI, SIGMA, jmse::MU],
    lazy_pi: None,
    typing,
};

pub fn typing(form: Form) -> Option<&'static str> {
    match form {
        Form::Bound(_) | Form::Free(_) => Some("Ax"),
        Form::Sel(_) => Some("Sel"),
        _ => jmse::typing(form),
    }
}

const PI: Rule = Rule {
    schema: "(t l) (u :: l′) → t (l @ (u :: l′))",
    letters: &[("t", &[0, 0]), ("l", &[0, 1]), ("u", &[1, 0]), ("l′", &[1, 1])],
    apply: pi,
    ..jmse::PI
};

fn pi(term: &Expr) -> Option<Contractum<'_>> {
    let (head, e) = term.as_cut().filter(|(_, e)| e.is_evaluation_context())?;
    let (t, l) = head.as_cut()?;
    later(move || cut(t.clone(), append(l, e)))
}

const SIGMA: Rule = Rule { schema: "t (x) v → [t/x]v", letters: &[("t", &[0]), ("v", &[1, 0])], ..jmse::SIGMA };
