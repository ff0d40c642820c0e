//! Checks that a student's reduction, whose steps are all right, is also the reduction that the teacher asked for.
//!
//! Both are written as *chains* of terms and operators. The teacher's *sheet* may have `t =beta> ? =*> u`, where `?` is
//! a *gap*. Each operator of the sheet, with the term or gap after it, is a *demand*. The student's *answer* must meet
//! the demands in order: here it must take one β-step, and then reach `u`. A *line* is a term of the answer, and a
//! *link* is an operator between two lines.
//!
//! A demand such as `=*> ?` can be met at several lines. So the check keeps the set of all the lines at which the
//! demands so far can have been met.

use super::chain::ChainChecker;
use super::feedback::Feedback;
use super::fuel::Fuel;
use super::link::LinkError;
use super::mistake::{Mistake, MistakeKind};
use super::operator::{Operator, Relation, is_finished};
use crate::logic::notation::{Chain, ChainStep, ChainTerm};
use crate::logic::syntax::Expr;
use crate::support::source::Source;

/// The number of a term of the answer. The first term has the number 0.
type LineNumber = usize;
/// The number of a link of the answer. Link `n` leads from line `n` to the next.
type LinkNumber = usize;
/// The lines at which a demand is met, or the reason why it is not met.
type Reached = Result<Vec<LineNumber>, Feedback>;

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    /// The link only writes the same term again.
    NoStep,
    Forwards,
    Backwards,
}

/// An operator of the sheet's chain, with the term or gap after it.
struct Demand<'a> {
    operator: Operator,
    /// The operator as the sheet spells it, such as `=beta>`.
    text: &'a str,
    /// The term after the operator, or `None` for a gap.
    term: Option<&'a Expr>,
    /// Whether the sheet has a gap just before the operator.
    follows_gap: bool,
    /// The next term that the sheet gives, in this demand or a later one.
    next_given_term: Option<&'a Expr>,
}

impl Demand<'_> {
    fn direction(&self) -> Direction {
        if self.operator.is_backward { Direction::Backwards } else { Direction::Forwards }
    }

    /// Whether this is a `=1>` (one step by any rule) after a gap, which the answer may skip. The sheet has one `=1>`
    /// for each step of the teacher's solution, but a student who chooses other redexes may need fewer steps.
    fn may_be_left_out(&self) -> bool {
        let is_any_one_step = self.text.chars().filter(|c| c.is_alphanumeric()).eq(['1']);
        self.follows_gap && is_any_one_step
    }
}

/// An answer, prepared for checking against the demands.
pub struct PreparedAnswer<'a> {
    checker: ChainChecker<'a>,
    answer: &'a Chain,
    lines: Vec<&'a ChainTerm>,
    /// The direction of each link of the answer.
    directions: Vec<Direction>,
}

/// Lists the demands of the sheet's chain. An operator that does not parse counts as `=1>`.
fn demands<'a>(checker: ChainChecker<'a>, posed: &'a Chain) -> Vec<Demand<'a>> {
    let any_step = Operator::forward(Relation::Step(checker.step_checker.rules, checker.strategy));
    let term = |link: &'a ChainStep| link.next_term.as_ref().map(|line| &line.term);
    let demand = |(number, link): (usize, &'a ChainStep)| Demand {
        operator: checker.operator(posed, &link.operator).unwrap_or(any_step),
        text: checker.text(&link.operator),
        term: term(link),
        follows_gap: number > 0 && posed.steps[number - 1].next_term.is_none(),
        next_given_term: posed.steps[number..].iter().find_map(term),
    };
    posed.steps.iter().enumerate().map(demand).collect()
}

/// Replaces the demands of a chain without gaps by the single demand to reach its last term. Such a chain is a model
/// solution, or gives only the first and the last term, so the student need not follow it.
fn last_term_only(mut demands: Vec<Demand>) -> Vec<Demand> {
    let is_same = |demand: &Demand| matches!(demand.operator.relation, Relation::Same);
    let goes_forwards = !demands.iter().all(is_same) && demands.iter().all(|demand| !demand.operator.is_backward);
    let operator = Operator::forward(if goes_forwards { Relation::Steps(None) } else { Relation::Same });
    demands.pop().map(|last| Demand { operator, ..last }).into_iter().collect()
}

impl<'a> PreparedAnswer<'a> {
    /// Prepares an answer for checking. The answer must have no gap, and each of its operators must hold.
    pub fn of(checker: ChainChecker<'a>, answer: &'a Chain) -> PreparedAnswer<'a> {
        let lines: Vec<&ChainTerm> = answer.written_terms().collect();
        let direction = |(link, terms): (&ChainStep, &[&ChainTerm])| match checker.operator(answer, &link.operator) {
            Ok(Operator { relation: Relation::Same, .. }) | Err(_) => Direction::NoStep,
            Ok(Operator { relation: Relation::Steps(_) | Relation::NormalForm(_), .. })
                if terms[0].term == terms[1].term =>
            {
                Direction::NoStep
            }
            Ok(Operator { is_backward: true, .. }) => Direction::Backwards,
            Ok(_) => Direction::Forwards,
        };
        let directions = answer.steps.iter().zip(lines.windows(2)).map(direction).collect();
        PreparedAnswer { checker, answer, lines, directions }
    }

    /// Checks the answer against the sheet's chain `posed`. `tests_definition` says that this chain tests a definition
    /// that the student had to write. The answer must then pass through every term of the chain.
    pub fn check(
        &self,
        sheet: &Source,
        posed: &Chain,
        tests_definition: bool,
        fuel: &mut Fuel,
    ) -> Result<(), Feedback> {
        let mut demands = demands(ChainChecker { source: sheet, needs_each_step: false, ..self.checker }, posed);
        if !tests_definition && demands.iter().all(|demand| demand.term.is_some()) {
            demands = last_term_only(demands);
        }
        let mut reached: Vec<LineNumber> = vec![0];
        for demand in &demands {
            let mut next = Vec::new();
            let mut error: Option<Feedback> = None;
            for start in reached {
                fuel.spend(self.lines.len()).map_err(|_| Feedback::out_of_fuel(self.last_line().span.start))?;
                let lines = match demand.term {
                    Some(term) => self.lines_with_term(demand, term, start, fuel),
                    None => self.fill_gap(demand, start, fuel),
                };
                match lines {
                    Ok(lines) => next.extend(lines),
                    Err(feedback) => error = error.or(Some(feedback)),
                }
            }
            if next.is_empty() {
                return Err(error.unwrap_or_else(|| self.unanswered_feedback(demand)));
            }
            next.sort_unstable();
            next.dedup();
            reached = next;
        }
        // Unless the chain must end in a normal form, the answer must not go on beyond the sheet's last term.
        let must_stop_there = !posed.must_end_normal && !posed.steps.is_empty();
        match posed.last() {
            Some(last) if must_stop_there && self.last_line().term != last.term => Err(self.other_term_feedback()),
            _ => Ok(()),
        }
    }

    fn last_line(&self) -> &ChainTerm {
        self.lines[self.lines.len() - 1]
    }

    fn unanswered_feedback(&self, demand: &Demand) -> Feedback {
        let message = format!("no step is wrong, but the sheet's `{} ?` has no answer", demand.text);
        Feedback::unanswered(self.last_line().span.start, message)
    }

    fn other_term_feedback(&self) -> Feedback {
        let message = "the steps are right, but the sheet's chain goes to another term";
        Feedback::unanswered(self.last_line().span.start, message)
    }

    /// Reports a link that is right in itself, but is not the step that the sheet asks for.
    fn other_step_feedback(&self, link: LinkNumber, demand: &Demand) -> Feedback {
        let message = format!("this step is right, but it is not the `{}` that the sheet asks for", demand.text);
        Feedback::invalid(self.answer.steps[link].operator.start, Mistake::new(MistakeKind::Changed, message))
    }

    /// Lists the links from line `start` on that take a step, forwards or backwards.
    fn stepping_links(&self, start: LineNumber) -> impl DoubleEndedIterator<Item = LinkNumber> {
        (start..self.directions.len()).filter(|link| self.directions[*link] != Direction::NoStep)
    }

    /// Checks that the demand's operator holds between two lines of the answer.
    fn check_operator(
        &self,
        demand: &Demand,
        from: LineNumber,
        to: LineNumber,
        fuel: &mut Fuel,
    ) -> Result<(), Feedback> {
        // The answer's own operators have been checked already, so the same operator need not be judged again.
        if to == from + 1 && self.checker.text(&self.answer.steps[from].operator) == demand.text {
            return Ok(());
        }
        match self.checker.judge(demand.operator, [self.lines[from], self.lines[to]], fuel) {
            Ok(_) => Ok(()),
            Err(LinkError::Wrong(_)) => Err(self.other_step_feedback(from, demand)),
            Err(LinkError::OutOfFuel) => Err(Feedback::out_of_fuel(self.lines[to].span.start)),
        }
    }

    /// Whether the exercise's strategy has no step left in a line.
    fn is_finished(&self, line: LineNumber) -> bool {
        is_finished(self.checker.step_checker.rules, &self.lines[line].term, self.checker.strategy)
    }

    /// Finds the first link from line `start` on that goes in the opposite direction to the demand.
    fn first_opposite_link(&self, demand: &Demand, start: LineNumber) -> Option<LinkNumber> {
        self.stepping_links(start).find(|link| self.directions[*link] != demand.direction())
    }

    /// Whether a line is the unique normal form of the answer's terms. Forward steps are sure to reach such a line, so
    /// it meets a forward demand even if the answer has gone backwards on the way.
    fn is_unique_normal_form(&self, demand: &Demand, line: LineNumber) -> bool {
        !demand.operator.is_backward
            && self.checker.step_checker.has_unique_results(self.checker.strategy)
            && self.is_finished(line)
    }

    /// Lists the lines that can fill the demand's gap, given that the demand starts at line `start`.
    fn fill_gap(&self, demand: &Demand, start: LineNumber, fuel: &mut Fuel) -> Reached {
        let first_step = self.stepping_links(start).next();
        let opposite_link = self.first_opposite_link(demand, start);
        // A line beyond a link in the wrong direction does not count, unless it is the unique normal form.
        let is_reached = |line: &LineNumber| {
            opposite_link.is_none_or(|link| *line <= link) || self.is_unique_normal_form(demand, *line)
        };
        let later_lines = (start + 1..self.lines.len()).filter(is_reached);
        let mut lines: Vec<LineNumber> = match demand.operator.relation {
            Relation::Same => return self.fill_gap_with_same_term(demand, start, fuel),
            Relation::Step(..) => return self.fill_gap_with_one_step(demand, start, fuel),
            Relation::Steps(_) => {
                // `=*> ?` must be answered by at least one step, unless there is none to take.
                let may_stay = self.is_finished(start) && !demand.operator.is_backward;
                later_lines.filter(|line| may_stay || first_step.is_some_and(|link| *line > link)).collect()
            }
            Relation::NormalForm(_) => later_lines.filter(|line| self.is_finished(*line)).collect(),
        };
        // The answer's links do not show that it meets a demand such as `=n*>`, which names its own strategy, or
        // `=*:w>`, which names a kind of normal form. So such an operator is judged for each line.
        let names_another_strategy =
            matches!(demand.operator.relation, Relation::Steps(strategy) if strategy != self.checker.strategy);
        if names_another_strategy || demand.operator.required_normal_form.is_some() {
            lines.retain(|line| self.check_operator(demand, start, *line, fuel).is_ok());
        }
        match opposite_link {
            Some(link) if lines.is_empty() => Err(self.other_step_feedback(link, demand)),
            _ => Ok(lines),
        }
    }

    /// Lists the lines that answer a demand for one step, such as `=beta> ?`. The line after the next step is such a
    /// line. So is line `start` itself, if the step may be left out and the answer has no need of that step.
    fn fill_gap_with_one_step(&self, demand: &Demand, start: LineNumber, fuel: &mut Fuel) -> Reached {
        let has_arrived = self.is_finished(start) || demand.next_given_term == Some(&self.lines[start].term);
        let same_line = (demand.may_be_left_out() && has_arrived).then_some(start);
        let first_step = self.stepping_links(start).next();
        let checked = first_step.map(|link| self.check_operator(demand, link, link + 1, fuel).map(|()| link + 1));
        // A step of another kind is an error only if the demand cannot be met without it.
        let line_after_step = if same_line.is_some() { checked.and_then(Result::ok) } else { checked.transpose()? };
        Ok(same_line.into_iter().chain(line_after_step).collect())
    }

    /// Finds the line that answers `=d> ?` (unfold or fold definitions) or `=a> ?` (rename bound variables). That line
    /// must have the same term as line `start`, written in another way.
    fn fill_gap_with_same_term(&self, demand: &Demand, start: LineNumber, fuel: &mut Fuel) -> Reached {
        let significant_characters = |line: &ChainTerm| {
            self.checker.text(&line.span).chars().filter(|c| !c.is_whitespace() && !"()".contains(*c))
        };
        match self.lines.get(start + 1) {
            Some(next) if !significant_characters(next).eq(significant_characters(self.lines[start])) => {
                self.check_operator(demand, start, start + 1, fuel).map(|()| vec![start + 1])
            }
            _ => Ok(Vec::new()),
        }
    }

    /// Lists the lines that meet a demand for a given term. The answer may take extra steps before it reaches that
    /// term.
    fn lines_with_term(&self, demand: &Demand, term: &Expr, start: LineNumber, fuel: &mut Fuel) -> Reached {
        // A teacher's template may write `first =d> last` only as a placeholder, for the student to put steps between
        // the two terms. Those steps may go in either direction.
        let allows_any_direction = matches!(demand.operator.relation, Relation::Same) && !demand.follows_gap;
        let opposite_link = self.first_opposite_link(demand, start).filter(|_| !allows_any_direction);
        let mut lines = Vec::new();
        let mut error = None;
        let mut last_step = None;
        for line in start..self.lines.len() {
            if line > start && self.directions[line - 1] != Direction::NoStep {
                last_step = Some(line - 1);
            }
            if self.lines[line].term != *term {
                continue;
            }
            let outcome = match opposite_link.filter(|link| *link < line && !self.is_unique_normal_form(demand, line)) {
                Some(link) => Err(self.other_step_feedback(link, demand)),
                None => self.check_last_step(demand, start, last_step, fuel),
            };
            match outcome {
                Ok(()) => lines.push(line),
                Err(feedback) => error = Some(feedback),
            }
        }
        if lines.is_empty() { Err(error.unwrap_or_else(|| self.other_term_feedback())) } else { Ok(lines) }
    }

    /// If the demand is for one step, checks that the link `last` is such a step. `last` is the answer's last step
    /// before the demanded term.
    fn check_last_step(
        &self,
        demand: &Demand,
        start: LineNumber,
        last: Option<LinkNumber>,
        fuel: &mut Fuel,
    ) -> Result<(), Feedback> {
        match (demand.operator.relation, last) {
            (Relation::Step(..), None) if demand.may_be_left_out() => Ok(()),
            (Relation::Step(..), None) => Err(self.other_term_feedback()),
            (Relation::Step(..), Some(last)) => {
                match self.stepping_links(start).next().filter(|first| *first != last) {
                    // In `? =beta> u`, exactly one step must lead from the gap to `u`, but the answer has taken more.
                    Some(first) if demand.follows_gap && !demand.may_be_left_out() => {
                        Err(self.other_step_feedback(first, demand))
                    }
                    _ => self.check_operator(demand, last, last + 1, fuel),
                }
            }
            _ => Ok(()),
        }
    }
}
