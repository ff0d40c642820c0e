//! A calculus holds all that its theory file defines: its forms (the constructors of its syntax), its reduction rules
//! and its typing rules.
//!
//! The rule π of the sequent calculi joins two lists of arguments with the append function `@`. Some calculi also have
//! a *lazy π* (§3.3 of the paper that defines λJmse). The lazy append stops at the first selection `(x) c`, whereas the
//! usual append goes on inside `c`.

mod catalogue;
mod numeral;
mod spectrum;

pub use crate::logic::signature::TypeLevel;
pub use catalogue::{
    Calculus, EXTENSIONS, J, JM, JMS, JMSE, JMSE_2, JMSE_SUMS, LAMBDA, LAMBDA_2, LAMBDA_MU, LAMBDA_SUMS, LAMBDA_W,
    LMMT, PAPER_CALCULI, SPECTRUM, VARIANTS, signatures,
};
#[cfg(test)]
pub use catalogue::{LAMBDA_H, W_JMSE};
pub use numeral::NODES_PER_APPLICATION;

use crate::logic::rewrite::{Rules, Shortcut, Strategy};
use crate::logic::syntax::{ChildIndex, Expr, Form, LocatedExpr, Name, Sort};
use crate::logic::theory::TypingRules;

/// A request that a calculus cannot meet. Each case holds the id of that calculus.
#[derive(Debug)]
pub enum Unsupported {
    /// The calculus has no lazy π.
    LazyPi(&'static str),
    /// The strategy is defined by applications, and the calculus has none.
    Strategy(&'static str, Strategy),
}

impl std::fmt::Display for Unsupported {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Unsupported::LazyPi(id) => {
                let others = ids_of_calculi_that(|other| other.lazy_variant().is_some());
                write!(f, "{id} has no lazy π; these calculi have it: {others}")
            }
            Unsupported::Strategy(id, strategy) => {
                let strategy = strategy.id();
                write!(
                    f,
                    "the strategy `{strategy}` is for the λ-calculi, and {id} is none; use outermost or innermost"
                )
            }
        }
    }
}

impl std::error::Error for Unsupported {}

impl Calculus {
    /// Says whether the types are simple, or have quantifiers, or have operators too.
    pub fn level(&self) -> TypeLevel {
        self.signature().level
    }

    pub fn rules(&self) -> Rules {
        self.definition().rules
    }

    pub fn typing(&self) -> &TypingRules {
        &self.definition().typing
    }

    /// Returns the rules with the lazy π in the place of π.
    pub fn lazy_rules(&self) -> Result<Rules, Unsupported> {
        // The lazy π comes from a built-in lazy variant of this calculus, or else from its own `lazy rule` lines.
        self.lazy_variant().map(Calculus::rules).or(self.definition().lazy).ok_or(Unsupported::LazyPi(self.id))
    }

    /// The rules of the calculus, with the lazy π if that is wanted and the calculus has one.
    pub fn rules_with_lazy_pi_if(&self, is_lazy: bool) -> Rules {
        if is_lazy { self.lazy_rules().unwrap_or_else(|_| self.rules()) } else { self.rules() }
    }

    /// Refuses a strategy that is defined by applications, if the calculus has no applications.
    pub fn check_strategy(&self, strategy: Strategy) -> Result<Strategy, Unsupported> {
        // The strategies that may stop before a normal form (by name, by value and head) are defined by applications.
        let needs_applications = strategy.why_it_stops_early().is_some();
        if !needs_applications || self.signature().has(Form::App) {
            return Ok(strategy);
        }
        Err(Unsupported::Strategy(self.id, strategy))
    }

    /// Appends two co-terms, as `l @ other`. In λJ and λJm the right operand of `@` is a generalised argument
    /// `(u, l′)`, which the caller passes as `u :: l′`.
    pub fn append(&self, l: &Expr, other: &Expr, is_lazy: bool) -> Expr {
        // The left operand may be a generalised argument too, passed as `u :: rest`. λJ has no form `::`, so no clause
        // of its `@` would match that operand. The `u` is therefore handled here.
        if let Some((u, rest)) = l.as_cons().filter(|_| !self.signature().has(Form::Cons)) {
            return Expr::new(Form::Cons, [u.clone(), self.append(rest, other, is_lazy)]);
        }
        let functions = &self.definition().name_table.functions;
        // A calculus without `@lazy` falls back on `@`.
        let append = functions.get(&Name::from("@lazy")).filter(|_| is_lazy).or(functions.get(&Name::from("@")));
        let Some(append) = append else { return other.clone() };
        // In λJ and λJm, `l @ (u, l′)` is a function of three arguments.
        match other.as_cons().filter(|_| append.arity() == 3) {
            Some((u, rest)) => append.function.of(Sort::CoTerm, &[l, u, rest]),
            None => append.function.of(Sort::CoTerm, &[l, other]),
        }
    }

    /// Chooses the optimisations that a reduction may use if the caller wants only its last term, without type
    /// annotations.
    pub fn shortcut(&self) -> Shortcut {
        let schemas = |calculus: &Calculus| calculus.rules().iter().map(|rule| &rule.sides);
        // A variant has the forms of one of the paper's calculi, but other rules. Its JSON output promises the exact
        // step at which a cycle is noticed, and the optimisations could delay that step.
        let is_variant = !self.is_from_paper()
            && PAPER_CALCULI.iter().any(|other| std::ptr::eq(other.signature(), self.signature()));
        // Freezing speeds up the steps under a binder, by replacing the bound variable with a constant.
        match self.rules().allow_freezing() {
            true if is_variant => Shortcut::FreezingIfNormal,
            true if self.signature() == LAMBDA.signature() && schemas(self).eq(schemas(&LAMBDA)) => Shortcut::PlainBeta,
            true => Shortcut::Freezing,
            false => Shortcut::None,
        }
    }

    pub fn has_quantifiers(&self) -> bool {
        self.level() > TypeLevel::Simple
    }

    /// Whether the types include operators, which are functions from types to types, as in Fω.
    pub fn has_type_operators(&self) -> bool {
        self.level() >= TypeLevel::Omega
    }

    pub fn has_commands(&self) -> bool {
        self.signature().has_forms(Sort::Command)
    }

    pub fn has_covariables(&self) -> bool {
        self.signature().has_variables(Sort::CoTerm)
    }

    /// Says whether a whole expression is a term, a co-term or a command. The expression must not be a type.
    pub fn sort_of(&self, expr: &Expr) -> Sort {
        let sort = self.signature().sort_of(expr.form()).filter(|sort| *sort != Sort::Type);
        sort.unwrap_or(if expr.form().is_coterm() { Sort::CoTerm } else { Sort::Term })
    }

    /// The sort of the part at a path.
    pub fn sort_at(&self, expr: &Expr, path: &[ChildIndex]) -> Sort {
        self.sort_of_located(&expr.locate(path))
    }

    pub fn sort_of_located(&self, located: &LocatedExpr) -> Sort {
        located.parent.map_or_else(|| self.sort_of(&located.expr), |(parent, child)| self.sort_of_child(parent, child))
    }

    /// The sort of a child, as the parent's form determines it. The child alone may not show its sort, since variables
    /// and co-variables are stored alike.
    pub fn sort_of_child(&self, parent: Form, child: usize) -> Sort {
        self.signature().sort_of_child(parent, child)
    }
}

/// The rules that normalise types. They include β0, which applies a type operator to its argument.
pub fn operator_rules() -> Rules {
    LAMBDA_W.rules()
}

/// Lists the ids of the built-in calculi that pass a test, with commas between them, for a message.
pub fn ids_of_calculi_that(test: impl Fn(&'static Calculus) -> bool) -> String {
    let mut calculi: Vec<&Calculus> = PAPER_CALCULI.into_iter().filter(|calculus| test(calculus)).collect();
    calculi.sort_by_key(|calculus| calculus.rank());
    calculi.extend(EXTENSIONS.into_iter().filter(|calculus| test(calculus)));
    calculi.iter().map(|calculus| calculus.id).collect::<Vec<_>>().join(", ")
}
