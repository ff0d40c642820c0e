//! Whether a chain whose steps are all right also answers the chain of the sheet.
//!
//! Each link of the sheet must be met, in order, by a stretch of the answer. A link may be met in several ways, so the
//! search keeps every line of the answer that the links so far can lead to.

use super::chain::ChainChecker;
use super::finding::{ExerciseVerdict, Finding};
use super::fuel::Fuel;
use super::link::LinkFault;
use super::mistake::{Mistake, MistakeKind};
use super::operator::{Operator, Relation, is_finished};
use crate::logic::notation::{Chain, ChainTerm, Link};
use crate::logic::syntax::Expr;
use crate::support::source::Source;

/// The number of a term of the answer. The first term has the number 0.
type LineNumber = usize;
type Reached = Result<Vec<LineNumber>, Finding>;

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Nowhere,
    Forwards,
    Backwards,
}

/// A link of the sheet.
struct Demand<'a> {
    operator: Operator,
    text: &'a str,
    /// The term that the link leads to, or `None` for a `?`.
    term: Option<&'a Expr>,
    follows_gap: bool,
    /// The next term that the sheet gives, in this link or a later one.
    goal: Option<&'a Expr>,
}

impl Demand<'_> {
    fn direction(&self) -> Direction {
        if self.operator.is_backward { Direction::Backwards } else { Direction::Forwards }
    }

    /// Whether the answer may skip this link. Another order of redexes may need fewer steps than a row of `=1>` on the
    /// sheet has.
    fn may_be_left_out(&self) -> bool {
        self.follows_gap && self.text.contains('1') && self.text.chars().filter(|c| c.is_alphanumeric()).count() == 1
    }
}

pub struct Route<'a> {
    checker: ChainChecker<'a>,
    answer: &'a Chain,
    lines: Vec<&'a ChainTerm>,
    /// Where each link of the answer goes. Link `n` leads from line `n` to the next.
    directions: Vec<Direction>,
}

fn demands<'a>(checker: ChainChecker<'a>, set: &'a Chain) -> Vec<Demand<'a>> {
    let any_step = Operator::forward(Relation::Step(checker.examiner.rules, checker.strategy));
    let term = |link: &'a Link| link.line.as_ref().map(|line| &line.term);
    let demand = |(number, link): (usize, &'a Link)| Demand {
        operator: checker.operator(set, &link.operator).unwrap_or(any_step),
        text: checker.text(&link.operator),
        term: term(link),
        follows_gap: number > 0 && set.links[number - 1].line.is_none(),
        goal: set.links[number..].iter().find_map(term),
    };
    set.links.iter().enumerate().map(demand).collect()
}

/// A sheet with nothing to fill in is a model solution, or a first and a last line. Any way to its last term will do.
fn last_term_only(mut demands: Vec<Demand>) -> Vec<Demand> {
    let is_same = |demand: &Demand| matches!(demand.operator.relation, Relation::Same);
    let goes_forwards = !demands.iter().all(is_same) && demands.iter().all(|demand| !demand.operator.is_backward);
    let operator = Operator::forward(if goes_forwards { Relation::Steps(None) } else { Relation::Same });
    demands.pop().map(|last| Demand { operator, ..last }).into_iter().collect()
}

impl<'a> Route<'a> {
    /// The answer must have no gap, and each of its operators must hold.
    pub fn of(checker: ChainChecker<'a>, answer: &'a Chain) -> Route<'a> {
        let lines: Vec<&ChainTerm> = answer.lines().collect();
        let direction = |(link, sides): (&Link, &[&ChainTerm])| match checker.operator(answer, &link.operator) {
            Ok(Operator { relation: Relation::Same, .. }) | Err(_) => Direction::Nowhere,
            Ok(Operator { relation: Relation::Steps(_) | Relation::NormalForm(_), .. })
                if sides[0].term == sides[1].term =>
            {
                Direction::Nowhere
            }
            Ok(Operator { is_backward: true, .. }) => Direction::Backwards,
            Ok(_) => Direction::Forwards,
        };
        let directions = answer.links.iter().zip(lines.windows(2)).map(direction).collect();
        Route { checker, answer, lines, directions }
    }

    /// Checks the answer against the sheet's chain `set`. `tests_definition` says that this chain uses a definition
    /// that the sheet asks for, and then the answer must meet every term of the chain.
    pub fn check(&self, sheet: &Source, set: &Chain, tests_definition: bool, fuel: &mut Fuel) -> Result<(), Finding> {
        let mut demands = demands(ChainChecker { source: sheet, needs_each_step: false, ..self.checker }, set);
        if !tests_definition && demands.iter().all(|demand| demand.term.is_some()) {
            demands = last_term_only(demands);
        }
        let mut reached: Vec<LineNumber> = vec![0];
        for demand in &demands {
            let mut next = Vec::new();
            let mut refusal: Option<Finding> = None;
            for start in reached {
                fuel.spend(self.lines.len()).map_err(|_| Finding::out_of_fuel(self.last_line_start()))?;
                let lines = match demand.term {
                    Some(term) => self.meet_term(demand, term, start, fuel),
                    None => self.fill_gap(demand, start, fuel),
                };
                match lines {
                    Ok(lines) => next.extend(lines),
                    Err(finding) => refusal = refusal.or(Some(finding)),
                }
            }
            if next.is_empty() {
                return Err(refusal.unwrap_or_else(|| self.unanswered(demand)));
            }
            next.sort_unstable();
            next.dedup();
            reached = next;
        }
        match set.last().filter(|_| !set.must_end_normal && !set.links.is_empty()) {
            Some(goal) if self.lines[self.lines.len() - 1].term != goal.term => Err(self.misses_term()),
            _ => Ok(()),
        }
    }

    fn last_line_start(&self) -> usize {
        self.lines[self.lines.len() - 1].span.start
    }

    fn unfinished(&self, message: String) -> Finding {
        Finding {
            verdict: ExerciseVerdict::Unfinished,
            ..Finding::invalid(self.last_line_start(), Mistake::new(MistakeKind::Unanswered, message))
        }
    }

    fn unanswered(&self, demand: &Demand) -> Finding {
        self.unfinished(format!("no step is wrong, but the sheet's `{} ?` has no answer", demand.text))
    }

    fn misses_term(&self) -> Finding {
        self.unfinished("the steps are right, but the sheet's chain goes to another term".to_owned())
    }

    fn departs(&self, link: usize, demand: &Demand) -> Finding {
        let message = format!("this step is right, but it is not the `{}` that the sheet asks for", demand.text);
        Finding::invalid(self.answer.links[link].operator.start, Mistake::new(MistakeKind::Changed, message))
    }

    /// The links of the answer from a line on, without those that only write the same term in another way.
    fn moves(&self, start: LineNumber) -> impl DoubleEndedIterator<Item = usize> {
        (start..self.directions.len()).filter(|link| self.directions[*link] != Direction::Nowhere)
    }

    /// Checks that the sheet's operator holds between two lines of the answer.
    fn hold(&self, demand: &Demand, from: LineNumber, to: LineNumber, fuel: &mut Fuel) -> Result<(), Finding> {
        if to == from + 1 && self.checker.text(&self.answer.links[from].operator) == demand.text {
            return Ok(());
        }
        match self.checker.judge(demand.operator, [self.lines[from], self.lines[to]], fuel) {
            Ok(_) => Ok(()),
            Err(LinkFault::Wrong(_)) => Err(self.departs(from, demand)),
            Err(LinkFault::OutOfFuel) => Err(Finding::out_of_fuel(self.lines[to].span.start)),
        }
    }

    fn is_finished(&self, line: LineNumber) -> bool {
        is_finished(self.checker.examiner.rules, &self.lines[line].term, self.checker.strategy)
    }

    /// The first link from `start` that goes against the demand.
    fn first_against(&self, demand: &Demand, start: LineNumber) -> Option<usize> {
        self.moves(start).find(|link| self.directions[*link] != demand.direction())
    }

    /// Whether a line counts as reached forwards, however the answer came to it. That is so if it has no step left and
    /// results are unique.
    fn is_result(&self, demand: &Demand, line: LineNumber) -> bool {
        !demand.operator.is_backward
            && self.checker.examiner.has_unique_results(self.checker.strategy)
            && self.is_finished(line)
    }

    /// The lines that can stand for the `?` of a link that starts at `start`.
    fn fill_gap(&self, demand: &Demand, start: LineNumber, fuel: &mut Fuel) -> Reached {
        let first_move = self.moves(start).next();
        let against = self.first_against(demand, start);
        let is_reached = |line: &LineNumber| against.is_none_or(|link| *line <= link) || self.is_result(demand, *line);
        let later = (start + 1..self.lines.len()).filter(is_reached);
        let mut lines: Vec<LineNumber> = match demand.operator.relation {
            Relation::Same => return self.rewritten(demand, start, fuel),
            Relation::Step(..) => {
                let has_arrived = self.is_finished(start) || demand.goal == Some(&self.lines[start].term);
                let stay = (demand.may_be_left_out() && has_arrived).then_some(start);
                let step = first_move.map(|link| self.hold(demand, link, link + 1, fuel).map(|()| link + 1));
                let step = if stay.is_some() { step.and_then(Result::ok) } else { step.transpose()? };
                return Ok(stay.into_iter().chain(step).collect());
            }
            Relation::Steps(_) => {
                let may_stay = self.is_finished(start) && !demand.operator.is_backward;
                later.filter(|line| may_stay || first_move.is_some_and(|link| *line > link)).collect()
            }
            Relation::NormalForm(_) => later.filter(|line| self.is_finished(*line)).collect(),
        };
        let names_another_order =
            matches!(demand.operator.relation, Relation::Steps(order) if order != self.checker.strategy);
        if names_another_order || demand.operator.ending.is_some() {
            lines.retain(|line| self.hold(demand, start, *line, fuel).is_ok());
        }
        against.filter(|_| lines.is_empty()).map_or(Ok(lines), |link| Err(self.departs(link, demand)))
    }

    /// The line that answers `=d> ?` or `=a> ?`, which must be the same term written in another way.
    fn rewritten(&self, demand: &Demand, start: LineNumber, fuel: &mut Fuel) -> Reached {
        let signs = |line: &ChainTerm| {
            self.checker.text(&line.span).chars().filter(|c| !c.is_whitespace() && !"()".contains(*c))
        };
        match self.lines.get(start + 1) {
            Some(next) if !signs(next).eq(signs(self.lines[start])) => {
                self.hold(demand, start, start + 1, fuel).map(|()| vec![start + 1])
            }
            _ => Ok(Vec::new()),
        }
    }

    /// The lines that can stand for a term that the sheet gives. The answer may add steps before it.
    fn meet_term(&self, demand: &Demand, term: &Expr, start: LineNumber, fuel: &mut Fuel) -> Reached {
        // A starter file joins a first and a last line by `=d>`, and asks for any steps between them.
        let allows_any_way = matches!(demand.operator.relation, Relation::Same) && !demand.follows_gap;
        let against = self.first_against(demand, start).filter(|_| !allows_any_way);
        let mut lines = Vec::new();
        let mut refusal = None;
        let mut last_move = None;
        for line in start..self.lines.len() {
            if line > start && self.directions[line - 1] != Direction::Nowhere {
                last_move = Some(line - 1);
            }
            if self.lines[line].term != *term {
                continue;
            }
            let is_met = match against.filter(|link| *link < line && !self.is_result(demand, line)) {
                Some(link) => Err(self.departs(link, demand)),
                None => self.meet_step(demand, start, last_move, fuel),
            };
            match is_met {
                Ok(()) => lines.push(line),
                Err(finding) => refusal = Some(finding),
            }
        }
        if lines.is_empty() { Err(refusal.unwrap_or_else(|| self.misses_term())) } else { Ok(lines) }
    }

    /// If the sheet reaches a term by one step, the answer's last move before that term must be such a step.
    fn meet_step(
        &self,
        demand: &Demand,
        start: LineNumber,
        last: Option<usize>,
        fuel: &mut Fuel,
    ) -> Result<(), Finding> {
        match (demand.operator.relation, last) {
            (Relation::Step(..), None) if demand.may_be_left_out() => Ok(()),
            (Relation::Step(..), None) => Err(self.misses_term()),
            (Relation::Step(..), Some(last)) => match self.moves(start).next().filter(|first| *first != last) {
                Some(first) if demand.follows_gap && !demand.may_be_left_out() => Err(self.departs(first, demand)),
                _ => self.hold(demand, last, last + 1, fuel),
            },
            _ => Ok(()),
        }
    }
}
