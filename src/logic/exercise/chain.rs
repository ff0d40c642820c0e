//! Judging a whole chain.

use super::diagnosis::Examiner;
use super::fuel::{Fuel, LARGEST_TERM};
use super::link::{Fault, Judged, Link};
use super::mark::{Finding, Verdict};
use super::mistake::{Kind, Mistake};
use super::operator::{Operator, Relation, is_finished};
use crate::logic::notation::{Chain, Line, Options};
use crate::logic::rewrite::{Redex, Strategy};
use crate::support::source::{Source, Span};

pub struct Followed {
    /// From its first term, as far as it is right and goes forwards.
    pub steps: Vec<Redex>,
    /// `None` if all is right.
    pub finding: Option<Finding>,
}

#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub examiner: Examiner,
    pub source: &'a Source,
    /// The strategy that the exercise asks for.
    pub strategy: Option<Strategy>,
    /// No operator may stand for several steps.
    pub needs_each_step: bool,
    /// The steps are wanted, and not just the verdict.
    pub wants_steps: bool,
}

/// For the stepper, which shows a chain as a history.
pub fn follow(examiner: Examiner, source: &Source, chain: &Chain, options: Options) -> Followed {
    let reading = Reading { examiner, source, strategy: options.strategy, needs_each_step: false, wants_steps: true };
    reading.follow(chain, &mut Fuel::new(1))
}

impl<'a> Reading<'a> {
    pub fn text(self, span: &Span) -> &'a str {
        self.source.text.get(span.clone()).unwrap_or_default()
    }

    /// The operator that stands at a place in this chain.
    pub fn operator(self, chain: &Chain, span: &Span) -> Result<Operator, Mistake> {
        let Examiner { rules, printer } = self.examiner;
        // An arrow whose dash a word processor has changed is longer than the `->` that was read, so its span is cut.
        let text = Some(self.text(span)).filter(|text| !text.is_empty()).unwrap_or("->");
        let operator = match chain.first.folded {
            Some(_) => Operator::read_as_elsa(rules, text),
            None => Operator::read(printer.calculus, rules, text),
        };
        match operator.map_err(|message| Mistake::new(Kind::Operator, message))? {
            Operator { relation: Relation::Steps(_) | Relation::NormalForm(_), .. } if self.needs_each_step => {
                Err(Mistake::new(Kind::Operator, "each step must be written out here, with its rule or with `=1>`"))
            }
            operator => Ok(self.strategy.map_or(operator, |strategy| operator.by(strategy))),
        }
    }

    /// Whether an operator holds between the terms on its left and on its right.
    pub fn judge(self, operator: Operator, [left, right]: [&Line; 2], fuel: &mut Fuel) -> Judged {
        let [from, to] = if operator.is_backward { [right, left] } else { [left, right] };
        Link { examiner: self.examiner, operator, from, to, wants_steps: self.wants_steps }.judge(fuel)
    }

    /// A wrong step outranks one that could not be decided, and that one a gap.
    pub fn follow(self, chain: &Chain, fuel: &mut Fuel) -> Followed {
        let mut steps = Vec::new();
        let mut keeps_steps = true;
        let mut has_gone_back = false;
        let mut last = Some(&chain.first);
        let mut undecided = None;
        let mut gap = None;
        for link in &chain.links {
            let at = link.operator.start;
            let sides = std::mem::replace(&mut last, link.line.as_ref()).zip(link.line.as_ref());
            let judged = sides.map(|sides| {
                let operator = self.operator(chain, &link.operator)?;
                has_gone_back |= operator.is_backward;
                self.judge(operator, sides.into(), fuel)
            });
            match judged {
                Some(Ok(Some(more))) if keeps_steps && !has_gone_back => {
                    steps.extend(more);
                    continue;
                }
                Some(Ok(_)) => {}
                Some(Err(Fault::Wrong(mistake))) => {
                    return Followed { steps, finding: Some(Finding::invalid(at, *mistake)) };
                }
                Some(Err(Fault::OutOfFuel)) => undecided = undecided.or(Some(Finding::out_of_fuel(at))),
                None => gap = gap.or(Some(Finding::unanswered(at))),
            }
            keeps_steps = false;
        }
        let ending = || {
            let last = last.filter(|_| chain.must_end_normal)?;
            self.unfinished(last).or_else(|| has_gone_back.then(|| self.astray(&chain.first, last, fuel))?)
        };
        Followed { steps, finding: undecided.or(gap).or_else(ending) }
    }

    fn unfinished(self, Line { term, span, .. }: &Line) -> Option<Finding> {
        if is_finished(self.examiner.rules, term, self.strategy) {
            return None;
        }
        Some(match term.size() {
            ..=LARGEST_TERM => Finding {
                verdict: Verdict::Unfinished,
                ..Finding::invalid(span.start, self.examiner.not_finished(term, self.strategy))
            },
            _ => Finding::out_of_fuel(span.start),
        })
    }

    /// Without confluence, a step backwards can lead on to a normal form that the first term does not have.
    fn astray(self, first: &Line, last: &Line, fuel: &mut Fuel) -> Option<Finding> {
        if self.examiner.has_unique_results(self.strategy) {
            return None;
        }
        let message =
            "each step is right, but the first term does not reduce to this one: a step backwards has left it";
        match self.judge(Operator::forward(Relation::Steps(None)), [first, last], fuel).err()? {
            Fault::Wrong(_) => Some(Finding::invalid(last.span.start, Mistake::new(Kind::Unreachable, message))),
            Fault::OutOfFuel => Some(Finding::out_of_fuel(last.span.start)),
        }
    }
}
