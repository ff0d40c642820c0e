//! The paper's systems. Each is a constant that lists its forms, its reduction rules and the names of its typing rules.

mod append;
mod higher;
mod j;
mod jm;
mod jms;
mod jmse;
mod lambda;
mod lmmt;
mod numeral;
mod targets;

pub use higher::{H_JMSE, JMSE_2, W_JMSE};
pub use j::J;
pub use jm::JM;
pub use jms::JMS;
pub use jmse::JMSE;
pub use lambda::LAMBDA;
pub use lmmt::LMMT;
pub use numeral::NODES_PER_APPLICATION;
pub use targets::{LAMBDA_2, LAMBDA_H, LAMBDA_W};

use crate::rewrite::{Rule, Rules, Shortcut};
use crate::syntax::{Child, Expr, Form, Sort};
use std::sync::LazyLock;

/// In the order in which detection tries them.
pub static ALL: [&Calculus; 12] =
    [&LAMBDA, &JMSE, &J, &JM, &JMS, &LMMT, &LAMBDA_2, &JMSE_2, &LAMBDA_W, &W_JMSE, &LAMBDA_H, &H_JMSE];

/// How a calculus applies a function, in the order of the spectrum of §3.2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// `t u`
    Plain,
    /// `t(u, x.v)`
    General,
    /// `t(u, l)`
    Multiary,
    /// The term `t l`
    Explicit,
    /// The command `t l`, with `{c}` and `[]`
    Sequent,
    /// The command `⟨t | e⟩`, with co-variables
    Classical,
}

/// What a calculus can quantify over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Simple,
    /// Propositions
    Second,
    /// Operators too
    Omega,
    /// Individuals of declared domains too
    Higher,
}

#[derive(Debug)]
pub struct Calculus {
    pub id: &'static str,
    /// Its name in the paper.
    pub name: &'static str,
    pub shape: Shape,
    pub level: Level,
    reduction: &'static [Rule],
    lazy_pi: Option<&'static Rule>,
    /// The name of the typing rule that concludes with a form. The binder of `t(u, x.v)` has none.
    pub typing: fn(Form) -> Option<&'static str>,
}

impl PartialEq for Calculus {
    fn eq(&self, other: &Calculus) -> bool {
        self.id == other.id
    }
}

impl Calculus {
    /// Reads an id or the paper's name, in any letter case.
    pub fn named(name: &str) -> Option<&'static Calculus> {
        let spell = |name: &str| {
            let plain = name.to_lowercase().replace(['\u{304}', '\u{305}', '\u{303}', '\u{332}', '~', '-'], "");
            plain.replace(['λ', '𝜆'], "lambda").replace('ω', "w").replace("omega", "w").replace(['μ', 'µ'], "mu")
        };
        let name = spell(name);
        ALL.into_iter().find(|calculus| calculus.id == name || spell(calculus.name) == name)
    }

    pub fn with(shape: Shape, level: Level) -> Option<&'static Calculus> {
        ALL.into_iter().find(|calculus| calculus.shape == shape && calculus.level == level)
    }

    pub fn rules(&self) -> Rules {
        // Making a set takes a lock, which threads that ask for each of millions of terms would wait for.
        static MADE: LazyLock<[Rules; 12]> = LazyLock::new(|| ALL.map(|calculus| Rules::new(calculus.reduction)));
        let place = ALL.iter().position(|calculus| std::ptr::eq(*calculus, self));
        place.map_or_else(|| Rules::new(self.reduction), |place| MADE[place])
    }

    /// The rules with the lazy π of §3.3 in the place of π. The error names the calculi that have it.
    pub fn lazy_rules(&self) -> Result<Rules, String> {
        let lacks = || {
            format!("{} has no lazy π; these calculi have it: {}", self.id, those_that(|other| other.lazy_pi.is_some()))
        };
        let lazy = self.lazy_pi.ok_or_else(lacks)?;
        Ok(Rules::new(self.reduction.iter().map(|rule| if rule.id == lazy.id { lazy } else { rule })))
    }

    /// `l @ l′`. In λJ and λJm, `l′` is `u :: l` for the generalised argument `(u, l)`, and `@` may be lazy.
    pub fn append(&self, l: &Expr, other: &Expr, is_lazy: bool) -> Expr {
        if self.shape <= Shape::Multiary { jm::append(l, other, !is_lazy) } else { append::append(l, other) }
    }

    /// What a reduction may skip if only its bare result is wanted.
    pub fn shortcut(&self) -> Shortcut {
        if *self == LAMBDA { Shortcut::PlainBeta } else { Shortcut::Bare }
    }

    pub fn has_quantifiers(&self) -> bool {
        self.level > Level::Simple
    }

    /// Whether `t l` is a command, and not a term.
    pub fn has_commands(&self) -> bool {
        self.shape >= Shape::Sequent
    }

    pub fn has_covariables(&self) -> bool {
        self.shape == Shape::Classical
    }

    /// The sort of a whole expression.
    pub fn sort_of(&self, expr: &Expr) -> Sort {
        if expr.form() == Form::Cut && self.has_commands() { Sort::Command } else { Sort::Term }
    }

    /// The sort of the part at a path; the root counts as a term.
    pub fn sort_at(&self, expr: &Expr, path: &[Child]) -> Sort {
        expr.ancestors(path).last().map_or(Sort::Term, |(parent, child)| self.sort_of_child(parent.form(), child))
    }

    /// The sort of a child, which a variable does not show by itself.
    pub fn sort_of_child(&self, parent: Form, child: usize) -> Sort {
        match (parent, child) {
            (Form::Cut | Form::Cons | Form::TypeCons, 1) | (Form::GApp, 2) => Sort::CoTerm,
            (Form::Braces | Form::Mu(_) | Form::Sel(_), _) if self.has_commands() => Sort::Command,
            (Form::TypeApp, 1) | (Form::TypeCons | Form::Arrow | Form::Forall(_) | Form::OpLam(_) | Form::OpApp, _) => {
                Sort::Type
            }
            _ => Sort::Term,
        }
    }
}

/// The ids of the calculi that pass a test, for a message.
pub fn those_that(test: impl Fn(&'static Calculus) -> bool) -> String {
    let mut calculi: Vec<&Calculus> = ALL.into_iter().filter(|calculus| test(calculus)).collect();
    calculi.sort_by_key(|calculus| (calculus.level, calculus.shape));
    calculi.iter().map(|calculus| calculus.id).collect::<Vec<_>>().join(", ")
}
