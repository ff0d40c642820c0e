//! λJmse (§2).
//!
//! ```text
//! t ::= x | λx.t | {c}      l ::= [] | u :: l | (x)c      c ::= t l
//! ```

use super::append::append;
use super::{Calculus, Level, Shape};
use crate::rewrite::{Contractum, Rule, later};
use crate::syntax::build::cut;
use crate::syntax::{Expr, Form};

pub static JMSE: Calculus = Calculus {
    id: "jmse",
    name: "λJmse",
    shape: Shape::Sequent,
    level: Level::Simple,
    reduction: &[BETA, PI, SIGMA, MU, EPSILON],
    lazy_pi: None,
    typing,
};

pub fn typing(form: Form) -> Option<&'static str> {
    Some(match form {
        Form::Nil => "LAx",
        Form::Cons => "LIntro",
        Form::Sel(_) => "LSel",
        Form::Lam(_) => "RIntro",
        Form::Braces | Form::Mu(_) => "RSel",
        Form::Cut => "Cut",
        _ => "RAx",
    })
}

pub const BETA: Rule = Rule {
    id: "beta",
    symbol: "β",
    schema: "(λx.t) (u :: l) → u (x) t l",
    letters: &[("t", &[0, 0]), ("u", &[1, 0]), ("l", &[1, 1])],
    apply: beta,
};

fn beta(command: &Expr) -> Option<Contractum<'_>> {
    let (function, context) = command.as_cut()?;
    let (t, (u, l)) = (function.as_lam()?, context.as_cons()?);
    later(move || cut(u.clone(), function.rebind(Form::Sel, cut(t.clone(), l.shift(1)))))
}

pub const PI: Rule = Rule {
    id: "pi",
    symbol: "π",
    schema: "{t l} E → t (l @ E)",
    letters: &[("t", &[0, 0, 0]), ("l", &[0, 0, 1]), ("E", &[1])],
    apply: pi,
};

fn pi(command: &Expr) -> Option<Contractum<'_>> {
    let (term, e) = command.as_cut().filter(|(_, e)| e.is_evaluation_context())?;
    let (t, l) = term.as_braces()?.as_cut()?;
    later(move || cut(t.clone(), append(l, e)))
}

pub const SIGMA: Rule = Rule {
    id: "sigma",
    symbol: "σ",
    schema: "t (x) c → [t/x]c",
    letters: &[("t", &[0]), ("c", &[1, 0])],
    apply: sigma,
};

fn sigma(command: &Expr) -> Option<Contractum<'_>> {
    let (t, selection) = command.as_cut()?;
    let c = selection.as_sel()?;
    later(move || c.instantiate(t))
}

pub const MU: Rule =
    Rule { id: "mu", symbol: "μ", schema: "(x) x l → l, if x ∉ l", letters: &[("l", &[0, 1])], apply: mu };

fn mu(selection: &Expr) -> Option<Contractum<'_>> {
    let (_, l) = selection.as_sel()?.as_cut().filter(|(x, l)| x.form() == Form::Bound(0) && !l.mentions(0))?;
    later(move || l.unshift())
}

pub const EPSILON: Rule =
    Rule { id: "epsilon", symbol: "ε", schema: "{t []} → t", letters: &[("t", &[0, 0])], apply: epsilon };

fn epsilon(term: &Expr) -> Option<Contractum<'_>> {
    let (t, _) = term.as_braces()?.as_cut().filter(|(_, l)| l.form() == Form::Nil)?;
    later(move || t.clone())
}
