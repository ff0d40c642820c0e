//! λJ, with generalised application (§3.2.1). It is the part of λJm without `u :: l`.
//!
//! ```text
//! t ::= x | λx.t | t(u, x.v)
//! ```

use super::{Calculus, Level, Shape, jm, lambda};
use crate::rewrite::Rule;
use crate::syntax::Form;

pub static J: Calculus = Calculus {
    id: "j",
    name: "λJ",
    shape: Shape::General,
    level: Level::Simple,
    reduction: &[BETA, PI],
    lazy_pi: Some(&LAZY_PI),
    typing,
};

fn typing(form: Form) -> Option<&'static str> {
    match form {
        Form::GApp => Some("GApp"),
        Form::Sel(_) => None,
        _ => lambda::typing(form),
    }
}

const BETA: Rule = Rule { id: "beta", symbol: "β", schema: "(λx.t)(u, y.v) → [[u/x]t/y]v", ..jm::BETA_1 };

const PI: Rule = Rule {
    schema: "t(u, x.v)S → t((u, x.v) @ S), where S = (u′, y.v′)",
    letters: &[("t", &[0, 0]), ("u", &[0, 1]), ("v", &[0, 2, 0]), ("u′", &[1]), ("v′", &[2, 0])],
    ..jm::PI
};

const LAZY_PI: Rule =
    Rule { schema: "t(u, x.v)S → t(u, x.vS), where S = (u′, y.v′)", letters: PI.letters, ..jm::LAZY_PI };
