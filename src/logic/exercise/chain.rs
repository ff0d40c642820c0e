//! Judges a student's reduction, by judging each of its links in turn.
//!
//! A *chain* is a reduction as a student writes it, such as `(\x. x) a =beta> a`. A *link* is an operator, here
//! `=beta>`, with the term after it. An operator may also point backwards, as `<beta=` does. A *gap* is a `?` in the
//! place of a term. A link is undecided if the fuel, which limits the work, runs out.

use super::diagnosis::StepChecker;
use super::feedback::{ExerciseVerdict, Feedback};
use super::fuel::{Fuel, LARGEST_TERM};
use super::link::{Judged, LinkClaim, LinkError};
use super::mistake::{Mistake, MistakeKind};
use super::operator::{Operator, Relation, is_finished};
use crate::logic::notation::{Chain, ChainTerm, ExerciseOptions};
use crate::logic::rewrite::{Redex, Strategy};
use crate::support::source::{Source, Span};

pub struct JudgedChain {
    /// The steps from the chain's first term, as far as the chain is right and goes forwards.
    pub steps: Vec<Redex>,
    /// What is wrong with the chain, or `None` if it is right.
    pub feedback: Option<Feedback>,
}

/// The settings for judging the chains of one file.
#[derive(Clone, Copy)]
pub struct ChainChecker<'a> {
    pub step_checker: StepChecker,
    pub source: &'a Source,
    /// The strategy that the exercise asks for.
    pub strategy: Option<Strategy>,
    /// Whether an operator that stands for several steps is refused.
    pub needs_each_step: bool,
    /// Whether the caller wants the steps as well as the verdict.
    pub wants_steps: bool,
}

/// Judges a chain and finds its steps, for the stepper to show as a history.
pub fn check_chain(step_checker: StepChecker, source: &Source, chain: &Chain, options: ExerciseOptions) -> JudgedChain {
    let checker =
        ChainChecker { step_checker, source, strategy: options.strategy, needs_each_step: false, wants_steps: true };
    let fuel_factor = 1;
    checker.check_chain(chain, &mut Fuel::new(fuel_factor))
}

impl<'a> ChainChecker<'a> {
    pub fn text(self, span: &Span) -> &'a str {
        self.source.text.get(span.clone()).unwrap_or_default()
    }

    /// Parses the operator that has this span in the chain's file.
    pub fn operator(self, chain: &Chain, span: &Span) -> Result<Operator, Mistake> {
        let StepChecker { rules, printer } = self.step_checker;
        // A word processor may turn the `-` of `->` into a dash of several bytes. The span was measured on `->`, so it
        // can end inside that dash, and `text` then returns an empty string.
        let text = Some(self.text(span)).filter(|text| !text.is_empty()).unwrap_or("->");
        // elsa is another checker, whose files have operators of their own. Only an elsa file has `unexpanded` terms.
        let operator = match chain.first.unexpanded {
            Some(_) => Operator::read_as_elsa(rules, text)?,
            None => Operator::read(printer.calculus, rules, text)?,
        };
        if self.needs_each_step && matches!(operator.relation, Relation::Steps(_) | Relation::NormalForm(_)) {
            let message = "each step must be written out here, with its rule or with `=1>`";
            return Err(Mistake::new(MistakeKind::Operator, message));
        }
        Ok(self.strategy.map_or(operator, |strategy| operator.restricted_to(strategy)))
    }

    /// Judges whether an operator holds between the terms on its left and on its right.
    pub fn judge(self, operator: Operator, [left, right]: [&ChainTerm; 2], fuel: &mut Fuel) -> Judged {
        let [from, to] = if operator.is_backward { [right, left] } else { [left, right] };
        LinkClaim { step_checker: self.step_checker, operator, from, to, wants_steps: self.wants_steps }.judge(fuel)
    }

    /// Judges each link of a chain. A wrong link is reported before an undecided one, and an undecided link before a
    /// gap.
    pub fn check_chain(self, chain: &Chain, fuel: &mut Fuel) -> JudgedChain {
        let mut steps = Vec::new();
        // Steps are collected only while they form an unbroken forward reduction from the first term.
        let mut keeps_steps = true;
        let mut has_gone_back = false;
        let mut latest_term = Some(&chain.first);
        let mut undecided = None;
        let mut gap = None;
        for link in &chain.steps {
            let at = link.operator.start;
            // `terms` is the pair around the operator, or `None` if either is a gap.
            let terms = latest_term.zip(link.next_term.as_ref());
            latest_term = link.next_term.as_ref();
            let judged = terms.map(|terms| {
                let operator = self.operator(chain, &link.operator)?;
                has_gone_back |= operator.is_backward;
                self.judge(operator, terms.into(), fuel)
            });
            match judged {
                // The link is right, and its steps extend the forward reduction.
                Some(Ok(Some(link_steps))) if keeps_steps && !has_gone_back => {
                    steps.extend(link_steps);
                    continue;
                }
                // The link is right, but its steps are not known or no longer wanted.
                Some(Ok(_)) => {}
                Some(Err(LinkError::Wrong(mistake))) => {
                    return JudgedChain { steps, feedback: Some(Feedback::invalid(at, *mistake)) };
                }
                Some(Err(LinkError::OutOfFuel)) => undecided = undecided.or(Some(Feedback::out_of_fuel(at))),
                None => gap = gap.or(Some(Feedback::gap_left(at))),
            }
            keeps_steps = false;
        }
        let check_end = || {
            let last = latest_term.filter(|_| chain.must_end_normal)?;
            if let Some(feedback) = self.check_last_term(last) {
                return Some(feedback);
            }
            if has_gone_back { self.check_first_reaches_last(&chain.first, last, fuel) } else { None }
        };
        JudgedChain { steps, feedback: undecided.or(gap).or_else(check_end) }
    }

    /// Reports the chain as unfinished if a step can still be taken in its last term.
    fn check_last_term(self, ChainTerm { term, span, .. }: &ChainTerm) -> Option<Feedback> {
        if is_finished(self.step_checker.rules, term, self.strategy) {
            return None;
        }
        if term.size() > LARGEST_TERM {
            return Some(Feedback::out_of_fuel(span.start));
        }
        let mistake = self.step_checker.unfinished_mistake(term, self.strategy);
        Some(Feedback::new(ExerciseVerdict::Unfinished, span.start, mistake))
    }

    /// Checks that the first term of a chain with a backward step reduces to the last. Without confluence, a backward
    /// step followed by forward steps can reach a normal form that the first term does not have.
    fn check_first_reaches_last(self, first: &ChainTerm, last: &ChainTerm, fuel: &mut Fuel) -> Option<Feedback> {
        if self.step_checker.has_unique_results(self.strategy) {
            return None;
        }
        let message =
            "each step is right, but the first term does not reduce to this one: a step backwards has left it";
        match self.judge(Operator::forward(Relation::Steps(None)), [first, last], fuel).err()? {
            LinkError::Wrong(_) => {
                Some(Feedback::invalid(last.span.start, Mistake::new(MistakeKind::Unreachable, message)))
            }
            LinkError::OutOfFuel => Some(Feedback::out_of_fuel(last.span.start)),
        }
    }
}
