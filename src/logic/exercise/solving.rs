//! Solves the exercises of a teacher's file, the *sheet*, so that it can be printed with its answers.
//!
//! A reduction exercise is a *chain* of terms and operators, such as `t =beta> ? =*> u`. A *gap* is a `?` in it, and a
//! *link* is an operator with the term or gap after it. Each term of the solution has a line of its own. A proof
//! exercise is handed to the prover.

use super::chain::ChainChecker;
use super::diagnosis::StepChecker;
use super::fuel::LARGEST_TERM;
use super::operator::{Relation, is_finished, next_redex_of};
use super::proof::Hypotheses;
use crate::logic::notation::{Chain, ChainStep, Exercise, ParsedFile};
use crate::logic::proving::{Decision, Effort, decide_formula};
use crate::logic::rewrite::search::{SearchOutcome, shortest_reduction};
use crate::logic::rewrite::{Redex, Rule, Strategy, Trace};
use crate::logic::syntax::Expr;
use crate::support::limit::with_stack_guard;
use crate::support::source::Source;

/// At most this many terms are tried for one run of consecutive gaps.
const MOST_TRIES: usize = 20_000;
/// At most this many steps are written out for one operator, and at most this many redexes are tried for one gap.
const MOST_STEPS: usize = 300;
/// The lines that are written out for one operator may have this many nodes in all.
const MOST_NODES_WRITTEN: usize = 100_000;
/// While one run of gaps is filled, the steps taken by a strategy may make this many nodes in all.
const STRATEGY_FUEL: usize = 100 * MOST_NODES_WRITTEN;
/// The limit on the search for the steps between two given terms, in nodes.
const SEARCH_FUEL: usize = 2_000_000;

/// A line of a solved chain.
pub struct SolvedLine {
    /// The rule of the step to this line, if one step leads to it.
    pub rule: Option<&'static Rule>,
    /// The sheet's operator before this line, or an empty string if the solver has chosen the step.
    pub operator: String,
    pub term: Expr,
}

struct Solver<'a> {
    checker: ChainChecker<'a>,
    chain: &'a Chain,
    tries_left: usize,
    /// How many more nodes the steps of a strategy may make. The count starts at `STRATEGY_FUEL`.
    fuel: usize,
    /// Whether the solution may have more lines than the sheet has gaps. The solver first tries without extra lines.
    may_add_lines: bool,
}

fn line_after(redex: &Redex, from: &Expr) -> SolvedLine {
    SolvedLine { rule: Some(redex.rule), operator: String::new(), term: redex.contract(from) }
}

impl Solver<'_> {
    /// Returns what a link's operator claims, or `None` if the operator is unknown or points backwards.
    fn forward_relation(&self, link: &ChainStep) -> Option<Relation> {
        let operator = self.checker.operator(self.chain, &link.operator).ok()?;
        (!operator.is_backward).then_some(operator.relation)
    }

    /// Takes the steps of a strategy until `target` is reached or, if there is no target, until no step is left.
    /// Returns `None` if the target is missed, if the steps are too many, or if the terms are too large.
    fn steps_by_strategy(
        &mut self,
        from: &Expr,
        target: Option<&Expr>,
        strategy: Option<Strategy>,
    ) -> Option<Vec<SolvedLine>> {
        let mut lines = Vec::new();
        let mut nodes_written = 0;
        let mut term = from.clone();
        while let Some(redex) = next_redex_of(self.checker.step_checker.rules, &term, strategy.unwrap_or_default()) {
            lines.push(line_after(&redex, &term));
            term = lines.last()?.term.clone();
            self.fuel = self.fuel.checked_sub(term.size())?;
            nodes_written += term.size();
            if lines.len() > MOST_STEPS || term.size() > LARGEST_TERM || nodes_written > MOST_NODES_WRITTEN {
                return None;
            }
            if target == Some(&term) {
                return Some(lines);
            }
        }
        target.is_none().then_some(lines)
    }

    /// Finds the steps that are still needed after the last gap. The steps lead to `target` if there is a target, and
    /// otherwise to a normal form if the exercise demands a normal form.
    fn remaining_steps(&mut self, from: &Expr, target: Option<&Expr>) -> Option<Vec<SolvedLine>> {
        let rules = self.checker.step_checker.rules;
        let strategy = self.checker.strategy;
        match target {
            Some(target) if target == from => Some(Vec::new()),
            None if !self.chain.must_end_normal || is_finished(rules, from, strategy) => Some(Vec::new()),
            _ if !self.may_add_lines => None,
            None => self.steps_by_strategy(from, None, strategy),
            Some(target) => self.steps_between(from, target, strategy),
        }
    }

    /// Finds the steps from `from` to `target`: the strategy's steps if there is a strategy, or else the fewest.
    fn steps_between(&mut self, from: &Expr, target: &Expr, strategy: Option<Strategy>) -> Option<Vec<SolvedLine>> {
        let rules = self.checker.step_checker.rules;
        if strategy.is_some() {
            return self.steps_by_strategy(from, Some(target), strategy);
        }
        let SearchOutcome::Yes(choices) = shortest_reduction(rules, from, target, SEARCH_FUEL) else { return None };
        let mut lines: Vec<SolvedLine> = Vec::new();
        for redex in Trace::along(rules, from, &choices).steps() {
            lines.push(line_after(redex, lines.last().map_or(from, |last| &last.term)));
        }
        Some(lines)
    }

    /// Finds lines for consecutive links, and backtracks over the choices of a redex. Every link has a gap, except that
    /// the last link may have a term, which is then `target`.
    fn fill_gaps(&mut self, from: &Expr, links: &[ChainStep], target: Option<&Expr>) -> Option<Vec<SolvedLine>> {
        let Some((link, later_links)) = links.split_first() else { return self.remaining_steps(from, target) };
        let rules = self.checker.step_checker.rules;
        // Each choice is a list of lines that would answer this one link.
        let choices: Vec<Vec<SolvedLine>> = match (self.forward_relation(link)?, target) {
            (Relation::Same, _) => {
                let operator = self.checker.text(&link.operator).to_owned();
                vec![vec![SolvedLine { rule: None, operator, term: from.clone() }]]
            }
            (Relation::Step(allowed_rules, strategy), _) => {
                // If the operator names a strategy, only the redex that the strategy takes next will do.
                let strategy_redex = strategy.and_then(|strategy| next_redex_of(rules, from, strategy));
                let follows_strategy = |redex: &Redex| strategy.is_none() || strategy_redex.as_ref() == Some(redex);
                allowed_rules
                    .redexes(from)
                    .filter(follows_strategy)
                    .take(MOST_STEPS)
                    .map(|redex| vec![line_after(&redex, from)])
                    .collect()
            }
            (Relation::Steps(strategy) | Relation::NormalForm(strategy), Some(target)) if later_links.is_empty() => {
                Vec::from_iter(self.steps_between(from, target, strategy))
            }
            // `=*> ?` is tried with all the steps to the end, and then with no step.
            (Relation::Steps(strategy), _) => {
                self.steps_by_strategy(from, None, strategy).into_iter().chain([Vec::new()]).collect()
            }
            (Relation::NormalForm(strategy), _) => Vec::from_iter(self.steps_by_strategy(from, None, strategy)),
        };
        for mut lines in choices {
            let reached = lines.last().map_or(from, |last| &last.term).clone();
            // A large term costs more: it counts as one extra try for each 100 nodes.
            self.tries_left = self.tries_left.checked_sub(1 + reached.size() / 100)?;
            if let Some(rest) = with_stack_guard(|| self.fill_gaps(&reached, later_links, target)) {
                lines.extend(rest);
                return Some(lines);
            }
        }
        None
    }

    /// Makes the line for a term that the sheet gives with no gap before it. The line names a rule if one step leads to
    /// the term.
    fn given_line(&self, from: &Expr, link: &ChainStep, term: &Expr) -> SolvedLine {
        let leads_to_term = |redex: &Redex| redex.contract(from) == *term;
        let redex = match self.forward_relation(link) {
            Some(Relation::Step(rules, _)) => rules.redexes(from).take(MOST_STEPS).find(leads_to_term),
            _ => None,
        };
        let rule = redex.map(|redex| redex.rule);
        SolvedLine { rule, operator: self.checker.text(&link.operator).to_owned(), term: term.clone() }
    }
}

/// Fills every gap of a chain, and returns the lines after the first. Returns `None` if it finds no solution.
pub fn solve_chain(
    step_checker: StepChecker,
    source: &Source,
    chain: &Chain,
    strategy: Option<Strategy>,
) -> Option<Vec<SolvedLine>> {
    let checker = ChainChecker { step_checker, source, strategy, needs_each_step: false, wants_steps: false };
    let mut lines: Vec<SolvedLine> = Vec::new();
    // The chain is solved in pieces, each of which ends at a term that the sheet gives or at the end of the chain.
    for links in chain.steps.split_inclusive(|link| link.next_term.is_some()) {
        let from = lines.last().map_or(&chain.first.term, |last| &last.term).clone();
        let target = links.last()?.next_term.as_ref().map(|line| &line.term);
        let solver =
            |may_add_lines: bool| Solver { checker, chain, tries_left: MOST_TRIES, fuel: STRATEGY_FUEL, may_add_lines };
        match (links, target) {
            ([link], Some(term)) => lines.push(solver(false).given_line(&from, link, term)),
            _ => {
                let fill_gaps = |may_add_lines: bool| solver(may_add_lines).fill_gaps(&from, links, target);
                lines.extend(fill_gaps(false).or_else(|| fill_gaps(true))?);
            }
        }
    }
    Some(lines)
}

/// Proves or refutes the formula of an exercise, under the assumptions that the sheet declares before it. Returns
/// `None` if the formula cannot be typed.
pub fn solve_goal(parsed_file: &ParsedFile, exercise: &Exercise, formula: &Expr, effort: Effort) -> Option<Decision> {
    let Hypotheses(assumptions) = Hypotheses::declared(&parsed_file.definitions[..exercise.visible_definition_count]);
    decide_formula(parsed_file.calculus, formula, assumptions, effort)
}
