//! Lists the moves that the screen offers for a goal, the most promising first.
//!
//! A *goal* is a `?` in an unfinished proof term. A *move* fills it, either by applying a typing rule or by using a
//! hypothesis or a lemma, and may leave new goals.

use super::goal::{Goal, PartialProof};
use super::inference::{InferenceRule, inference_rules};
use crate::logic::syntax::{Expr, Name, Sort};

/// At most this many hypotheses and lemmas are tried, because each attempt costs several type checks of the whole term.
const MOST_NAMES: usize = 30;
/// In a term with more nodes than this, no hypothesis or lemma is offered. The user can still type `use NAME`.
const LARGEST_WITH_USES: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Applies the typing rule with this name.
    Apply(&'static str),
    /// Uses the hypothesis or lemma with this name.
    Use(Name),
}

/// A move that is known to fit a goal.
#[derive(Clone)]
pub struct ApplicableMove {
    pub action: Move,
    /// The goals that replace the filled goal.
    pub new_goals: Vec<Goal>,
}

impl PartialProof {
    /// Lists the moves that apply to a goal. First come the moves that leave no new goal, then the rule for the goal's
    /// connective, then the uses of hypotheses and of `lemmas`, and last the rules that apply to any formula.
    pub fn applicable_moves(&self, goal: &Goal, lemmas: &[(Name, Expr)]) -> Vec<ApplicableMove> {
        let applicable = |action: Move, filled: PartialProof| ApplicableMove {
            action,
            new_goals: filled.goals_at(&goal.path).collect(),
        };
        let move_of_rule = |inference: InferenceRule| {
            // A rule without a name is not offered, because `apply` could not refer to it.
            let rule = inference.rule.name?;
            Some(applicable(Move::Apply(rule), self.apply(goal, rule, None).ok()?))
        };
        // A rule is *logical* if it introduces a connective. A rule's `production` is the syntax that it types. The
        // rules for variables have none, and are left out because the command `use NAME` does their work.
        let rule_moves = |is_logical: bool| {
            let suitable = inference_rules(self.calculus)
                .filter(|inference| inference.suits_sort_of(goal) && inference.production.is_some());
            suitable.filter(move |inference| inference.is_logical() == is_logical).filter_map(move_of_rule)
        };
        // Each name is paired with its term if it is a lemma, and with `None` if it is a hypothesis.
        let hypotheses =
            goal.variables(Sort::Term).chain(goal.variables(Sort::CoTerm)).map(|hypothesis| (hypothesis.name, None));
        // A hypothesis hides a lemma of the same name.
        let lemmas = lemmas.iter().rev().filter(|(name, _)| goal.hypothesis(name).is_none());
        let names = hypotheses.chain(lemmas.map(|(name, value)| (*name, Some(value))));
        let names_to_try = if self.problem().expr.size() <= LARGEST_WITH_USES { MOST_NAMES } else { 0 };
        let uses = names
            .take(names_to_try)
            .filter_map(|(name, value)| Some(applicable(Move::Use(name), self.use_name(goal, &name, value).ok()?)));
        let logical_moves = rule_moves(true);
        let other_rule_moves = rule_moves(false);
        let mut moves: Vec<ApplicableMove> = logical_moves.chain(uses).chain(other_rule_moves).collect();
        // The sort is stable, so it only brings the moves that leave no new goal to the front.
        moves.sort_by_key(|applicable| !applicable.new_goals.is_empty());
        moves
    }
}
