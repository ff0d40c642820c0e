//! Judging a whole chain.

use super::diagnosis::Examiner;
use super::fuel::{Fuel, LARGEST_TERM};
use super::link::{Fault, Link};
use super::mark::{Finding, Verdict};
use super::mistake::{Kind, Mistake};
use super::operator::{Ending, Operator, Relation};
use crate::notation::{Chain, Line};
use crate::rewrite::Redex;
use crate::source::Source;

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
    /// No operator may stand for several steps.
    pub needs_each_step: bool,
}

/// For the stepper, which shows a chain as a history.
pub fn follow(examiner: Examiner, source: &Source, chain: &Chain) -> Followed {
    Reading { examiner, source, needs_each_step: false }.follow(chain, &mut Fuel::new(1))
}

impl Reading<'_> {
    fn operator(self, text: &str, is_elsas: bool) -> Result<Operator, Mistake> {
        let Examiner { rules, printer } = self.examiner;
        let operator =
            if is_elsas { Operator::read_as_elsa(rules, text) } else { Operator::read(printer.calculus, rules, text) };
        match operator.map_err(|message| Mistake::new(Kind::Operator, message))? {
            Operator { relation: Relation::Steps(_) | Relation::NormalForm, .. } if self.needs_each_step => {
                Err(Mistake::new(Kind::Operator, "each step must be written out here, with its rule or with `=1>`"))
            }
            operator => Ok(operator),
        }
    }

    /// The steps, and whether they go forwards.
    fn link(self, operator: &str, [left, right]: [&Line; 2], fuel: &mut Fuel) -> Result<(Vec<Redex>, bool), Fault> {
        let operator = self.operator(operator, left.folded.is_some())?;
        let [from, to] = if operator.is_backward { [right, left] } else { [left, right] };
        Ok((Link { examiner: self.examiner, operator, from, to }.judge(fuel)?, !operator.is_backward))
    }

    /// A wrong step outranks one that could not be decided, and that one a gap.
    pub fn follow(self, chain: &Chain, fuel: &mut Fuel) -> Followed {
        let (mut steps, mut goes_on) = (Vec::new(), true);
        let (mut last, mut undecided, mut gap) = (Some(&chain.first), None, None);
        for link in &chain.links {
            let (at, text) = (link.operator.start, self.source.text.get(link.operator.clone()).unwrap_or_default());
            let sides = std::mem::replace(&mut last, link.line.as_ref()).zip(link.line.as_ref());
            match sides.map(|sides| self.link(text, sides.into(), fuel)) {
                Some(Ok((more, true))) if goes_on => {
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
            goes_on = false;
        }
        let unfinished = || {
            let Line { term, span, .. } =
                last.filter(|last| chain.must_end_normal && self.examiner.rules.count(&last.term) > 0)?;
            Some(match term.size() {
                ..=LARGEST_TERM => Finding {
                    verdict: Verdict::Unfinished,
                    ..Finding::invalid(span.start, self.examiner.not_normal(term, Ending::Strong))
                },
                _ => Finding::out_of_fuel(span.start),
            })
        };
        Followed { steps, finding: undecided.or(gap).or_else(unfinished) }
    }
}
