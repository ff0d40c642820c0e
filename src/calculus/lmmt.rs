//! Call-by-name λ̄μμ̃ (§3.1), with the paper's names for its rules.
//!
//! ```text
//! t ::= x | λx.t | μa.c      e ::= a | u :: e | μ̃x.c      c ::= ⟨t | e⟩
//! ```

use super::{Calculus, Level, Shape, jmse};
use crate::rewrite::{Contractum, Rule, later};
use crate::syntax::{Expr, Form};

pub static LMMT: Calculus = Calculus {
    id: "lmmt",
    name: "λ̄μμ̃",
    shape: Shape::Classical,
    level: Level::Simple,
    reduction: &[BETA, PI, SIGMA, MU, MU_TILDE],
    lazy_pi: None,
    typing: jmse::typing,
};

const BETA: Rule = Rule {
    schema: "⟨λx.t | u :: e⟩ → ⟨u | μ̃x.⟨t | e⟩⟩",
    letters: &[("t", &[0, 0]), ("u", &[1, 0]), ("e", &[1, 1])],
    ..jmse::BETA
};

const PI: Rule =
    Rule { schema: "⟨μa.c | E⟩ → [E/a]c", letters: &[("c", &[0, 0]), ("E", &[1])], apply: pi, ..jmse::PI };

fn pi(command: &Expr) -> Option<Contractum<'_>> {
    let (term, e) = command.as_cut().filter(|(_, e)| e.is_evaluation_context())?;
    let c = term.as_binder(Form::Mu)?;
    later(move || c.instantiate(e))
}

const SIGMA: Rule = Rule { schema: "⟨t | μ̃x.c⟩ → [t/x]c", ..jmse::SIGMA };

const MU: Rule = Rule { schema: "μ̃x.⟨x | e⟩ → e, if x ∉ e", letters: &[("e", &[0, 1])], ..jmse::MU };

const MU_TILDE: Rule = Rule {
    id: "mu-tilde",
    symbol: "μ̃",
    schema: "μa.⟨t | a⟩ → t, if a ∉ t",
    letters: &[("t", &[0, 0])],
    apply: mu_tilde,
};

fn mu_tilde(term: &Expr) -> Option<Contractum<'_>> {
    let (t, _) = term.as_binder(Form::Mu)?.as_cut().filter(|(t, a)| a.form() == Form::Bound(0) && !t.mentions(0))?;
    later(move || t.unshift())
}
