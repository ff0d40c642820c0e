//! A calculus: its forms, the names of its typing rules, and the rules that its theory gives it.

mod built_in;
mod names;
mod numeral;

pub use crate::signature::{Level, Shape};
pub use built_in::{ALL, J, JM, JMS, JMSE, LAMBDA, LAMBDA_W, LMMT, VARIANTS};
#[cfg(test)]
pub use built_in::{JMSE_2, LAMBDA_H, W_JMSE};
pub use numeral::NODES_PER_APPLICATION;

use crate::rewrite::{Append, Rules, Shortcut, Strategy};
use crate::signature::Signature;
use crate::source::Diagnostic;
use crate::syntax::{Child, Expr, Form, Sort, Spot};
use crate::theory::{RuleSet, Word, sections};
use std::sync::OnceLock;

#[derive(Debug)]
pub struct Calculus {
    pub id: &'static str,
    /// Its name in the paper.
    pub name: &'static str,
    pub shape: Shape,
    pub level: Level,
    /// The name of the typing rule that concludes with a form.
    pub typing: fn(Form) -> Option<&'static str>,
    /// The text that a built-in's rules are read from, when they are first wanted.
    theory: &'static str,
    rules: OnceLock<RuleSet>,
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
        Calculus::built_in().find(|calculus| spell(calculus.id) == name || spell(calculus.name) == name)
    }

    pub fn with(shape: Shape, level: Level) -> Option<&'static Calculus> {
        ALL.into_iter().find(|calculus| calculus.shape == shape && calculus.level == level)
    }

    pub fn built_in() -> impl Iterator<Item = &'static Calculus> {
        ALL.into_iter().chain(VARIANTS)
    }

    /// One with this one's forms and typing, and these rules.
    pub fn extended(&self, id: &'static str, rules: RuleSet) -> Calculus {
        Calculus { id, name: id, theory: "", rules: rules.into(), ..*self }
    }

    /// Whether it is one of the twelve, and so has the paper's rules.
    pub fn is_papers(&self) -> bool {
        ALL.iter().any(|calculus| std::ptr::eq(*calculus, self))
    }

    pub fn signature(&self) -> Signature {
        Signature { shape: self.shape, level: self.level }
    }

    pub fn rule_set(&self) -> RuleSet {
        let of = |id: &Word| {
            Calculus::named(&id.name).map(Calculus::rule_set).ok_or_else(|| Diagnostic::nowhere("no such calculus"))
        };
        let read = || sections(self.theory)?[0].rules(self.signature(), self.is_papers(), &of);
        *self.rules.get_or_init(|| read().expect("a test reads each built-in theory"))
    }

    pub fn rules(&self) -> Rules {
        self.rule_set().rules
    }

    /// The rules with the lazy π of §3.3 in the place of π. The error names the calculi that have it.
    pub fn lazy_rules(&self) -> Result<Rules, String> {
        self.rule_set().lazy.ok_or_else(|| {
            format!(
                "{} has no lazy π; these calculi have it: {}",
                self.id,
                those_that(|other| other.rule_set().lazy.is_some())
            )
        })
    }

    /// With the lazy π if that is wanted and it has one.
    pub fn rules_with(&self, is_lazy: bool) -> Rules {
        is_lazy.then(|| self.lazy_rules().ok()).flatten().unwrap_or_else(|| self.rules())
    }

    /// Refuses a strategy that speaks of applications where there are none.
    pub fn admit(&self, strategy: Strategy) -> Result<Strategy, String> {
        if strategy.leaves().is_none() || self.shape == Shape::Plain {
            return Ok(strategy);
        }
        Err(format!(
            "the strategy `{}` is for the λ-calculi, and {} is none; use outermost or innermost",
            strategy.id(),
            self.id
        ))
    }

    /// `l @ l′`. In λJ and λJm, `l′` is `u :: l` for the generalised argument `(u, l)`.
    pub fn append(&self, l: &Expr, other: &Expr, is_lazy: bool) -> Expr {
        Append { is_lazy, signature: self.signature() }.of(l, other)
    }

    /// What a reduction may skip if only its bare result is wanted.
    pub fn shortcut(&self) -> Shortcut {
        match self.is_papers() {
            true if *self == LAMBDA => Shortcut::PlainBeta,
            true => Shortcut::Bare,
            // Under a rule such as η, an abstraction at the root does not stay.
            false => Shortcut::None,
        }
    }

    pub fn has_quantifiers(&self) -> bool {
        self.level > Level::Simple
    }

    pub fn has_operators(&self) -> bool {
        self.level >= Level::Omega
    }

    /// Whether any two reducts are known to have a common one: by §3.3, or by the theorem of Church and Rosser.
    pub fn is_confluent(&self) -> bool {
        self.is_papers() && (self.shape == Shape::Plain || !self.has_quantifiers() && !self.has_covariables())
    }

    /// Whether it is there only to take the images of a calculus with quantifiers.
    pub fn is_target(&self) -> bool {
        self.shape == Shape::Plain && self.has_quantifiers()
    }

    /// Whether `t l` is a command, and not a term.
    pub fn has_commands(&self) -> bool {
        self.signature().has_commands()
    }

    pub fn has_covariables(&self) -> bool {
        self.shape == Shape::Classical
    }

    /// The sort of a whole expression.
    pub fn sort_of(&self, expr: &Expr) -> Sort {
        match expr.form() {
            Form::Cut if self.has_commands() => Sort::Command,
            form if form.is_coterm() => Sort::CoTerm,
            _ => Sort::Term,
        }
    }

    /// The sort of the part at a path.
    pub fn sort_at(&self, expr: &Expr, path: &[Child]) -> Sort {
        self.sort_of_spot(&expr.spot(path))
    }

    pub fn sort_of_spot(&self, spot: &Spot) -> Sort {
        spot.parent.map_or_else(|| self.sort_of(&spot.part), |(parent, child)| self.sort_of_child(parent, child))
    }

    /// The sort of a child, which a variable does not show by itself.
    pub fn sort_of_child(&self, parent: Form, child: usize) -> Sort {
        self.signature().sort_of_child(parent, child)
    }
}

/// Rules under which a type takes its β0-steps.
pub fn operator_rules() -> Rules {
    LAMBDA_W.rules()
}

/// The ids of the calculi that pass a test, for a message.
pub fn those_that(test: impl Fn(&'static Calculus) -> bool) -> String {
    let mut calculi: Vec<&Calculus> = ALL.into_iter().filter(|calculus| test(calculus)).collect();
    calculi.sort_by_key(|calculus| (calculus.level, calculus.shape));
    calculi.iter().map(|calculus| calculus.id).collect::<Vec<_>>().join(", ")
}
