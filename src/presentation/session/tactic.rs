//! The commands that work on a *goal*, which is a `?` in an unfinished proof, and how each is written in a session
//! file.

use crate::logic::proving::Move;
use crate::support::source::text::safe_to_print;
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Tactic {
    /// Applies a typing rule. The text is the name of the rule, perhaps followed by a name or a formula.
    Apply(String),
    /// Proves the goal from the hypothesis, lemma or definition with this name.
    Use(String),
    /// Fills the goal with the term that this text gives.
    Exact(String),
    /// Searches for a proof of the goal, and fills the goal with it.
    Auto,
    /// Says whether the goal can still be proved.
    Provable,
}

impl fmt::Display for Tactic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = match self {
            Tactic::Apply(text) => format!("apply {text}"),
            Tactic::Use(name) => format!("use {name}"),
            Tactic::Exact(text) => format!("exact {text}"),
            Tactic::Auto => "auto".to_owned(),
            Tactic::Provable => "provable".to_owned(),
        };
        f.write_str(&safe_to_print(&line).replace('\n', " "))
    }
}

impl From<Move> for Tactic {
    fn from(proof_move: Move) -> Tactic {
        match proof_move {
            Move::Apply(rule) => Tactic::Apply(rule.to_owned()),
            Move::Use(name) => Tactic::Use(name.to_string()),
        }
    }
}
