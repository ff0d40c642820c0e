//! The errors of building a proof step by step, and their messages.
//!
//! A *goal* is a `?` in an unfinished proof term. A *move* is the user's attempt to fill a goal, such as `apply RIntro`
//! or `use f`.

use super::goal::{Goal, PartialProof};
use crate::logic::notation::{OutputSyntax, Printer, type_error_message};
use crate::logic::syntax::{Expr, Sort};
use crate::logic::typing;
use crate::support::source::text::{shorten, unknown_name_message};
use std::fmt;

/// A message quotes at most this many nodes of a formula.
const MOST_QUOTED_NODES: usize = 30;

/// Why a move does not fill a goal. The formulas and sequents in it have already been printed.
#[derive(Clone, Debug, PartialEq)]
pub enum TacticError {
    /// The user has typed a name that is not among the calculus's `rules`.
    NoRule { typed: String, rules: Vec<&'static str> },
    /// The rule makes the wrong sort of expression, such as a command where the goal needs a term. `bridge` names a
    /// rule that converts the rule's sort into the goal's sort.
    OtherSort { rule: &'static str, concludes: Sort, goal: Sort, bridge: Option<&'static str> },
    /// The goal's sequent does not match the rule's conclusion.
    OtherShape { rule: &'static str, conclusion: String, goal: String },
    /// The rule needs a hypothesis, and no hypothesis fits the goal.
    NoHypothesis { rule: &'static str, goal: String },
    /// No hypothesis, lemma or definition has this name.
    NoSuchName(String),
    /// The rule with this name was given an argument that it cannot use.
    TakesNoArgument(&'static str),
    /// The rule with this name instantiates a quantifier, and was given no type.
    NeedsFormula(&'static str),
    /// No eliminations or left rules lead from `ty`, the type of the hypothesis or lemma `name`, to the goal.
    LeadsElsewhere { name: String, ty: String, goal: String },
    /// The type checker refuses the result, with this message.
    Clash(String),
}

impl fmt::Display for TacticError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            TacticError::NoRule { typed, rules } => {
                f.write_str(&unknown_name_message(typed, "typing rule", "rules", rules))
            }
            TacticError::OtherSort { rule, concludes, goal, bridge } => {
                write!(f, "{rule} makes a {}, and this goal is a {}", concludes.noun(), goal.noun())?;
                bridge.map_or(Ok(()), |bridge| write!(f, "; `apply {bridge}` comes first"))
            }
            TacticError::OtherShape { rule, conclusion, goal } => {
                write!(f, "{rule} concludes `{conclusion}`, and the goal `{goal}` is not of that form")
            }
            TacticError::NoHypothesis { rule, goal } => {
                write!(f, "{rule} needs a hypothesis that fits `{goal}`, and none does")
            }
            TacticError::NoSuchName(name) => {
                write!(f, "`{}` is no hypothesis of this goal, and no definition", shorten(name, 30))
            }
            TacticError::TakesNoArgument(rule) => write!(f, "{rule} takes no name or formula"),
            TacticError::NeedsFormula(rule) => write!(f, "{rule} needs a type; write `apply {rule} TYPE`"),
            TacticError::LeadsElsewhere { name, ty, goal } => {
                write!(f, "`{name}` is `{ty}`, and no left rules or eliminations lead from that to `{goal}`")
            }
            TacticError::Clash(message) => f.write_str(message),
        }
    }
}

impl PartialProof {
    fn printer(&self) -> Printer {
        Printer::new(self.calculus, OutputSyntax::Paper)
    }

    /// Prints a formula for a message, and abridges it if it is large.
    pub(super) fn quoted(&self, formula: &Expr) -> String {
        self.printer().type_text(&formula.abridged(MOST_QUOTED_NODES))
    }

    /// Prints a goal's sequent without its hypotheses, as `⊢ B` or `A ⊢ B`.
    pub(super) fn quoted_goal(&self, goal: &Goal) -> String {
        let [left, right] = [&goal.types.left, &goal.types.right].map(|ty| ty.as_ref().map(|ty| self.quoted(ty)));
        format!("{} ⊢ {}", left.unwrap_or_default(), right.unwrap_or_default()).trim().to_owned()
    }

    /// Returns the type checker's error for the term in which `filling` replaces the goal. The message is empty if that
    /// term is well typed.
    pub fn type_error_of_filling(&self, goal: &Goal, filling: &Expr) -> TacticError {
        let problem = self.filled_unchecked(goal, filling);
        TacticError::Clash(match typing::check(self.calculus, &problem) {
            Ok(typing) => typing
                .failure
                .map(|error| type_error_message(self.printer(), &problem.expr, &error))
                .unwrap_or_default(),
            Err(limit) => limit.to_string(),
        })
    }
}
