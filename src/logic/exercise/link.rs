//! Judges one link of a student's reduction, such as `t =beta> u`: checks that the two terms are related as the
//! operator between them claims. The claim is undecided if the fuel, which limits the work, runs out.
//!
//! elsa is another checker, whose files can be graded too. Some of its operators compare terms with their `let` names
//! still *folded*, that is, not replaced by their values.

use super::diagnosis::{StepChecker, differences};
use super::fuel::{Fuel, LARGEST_TERM, OutOfFuel, SEARCH_FUELS};
use super::mistake::{Mistake, MistakeKind};
use super::operator::{NormalFormKind, Operator, Relation, is_finished, next_redex_of};
use crate::logic::notation::ChainTerm;
use crate::logic::rewrite::search::SearchOutcome;
use crate::logic::rewrite::{Outcome, Redex, Reduction, Rules, Shortcut, Strategy, normalise_within};
use crate::logic::syntax::{Expr, Path};
use crate::logic::translate::Reachability;

/// The fuel that it costs to work out why a step is wrong.
const DIAGNOSIS_COST: usize = 50_000;
/// One unit of fuel pays for this many steps of the abstract machine in [`normalise_within`]. Those steps take about as
/// long as making one node.
const MACHINE_STEPS_PER_NODE: usize = 2;

/// Why a link is not accepted.
pub enum LinkError {
    Wrong(Box<Mistake>),
    OutOfFuel,
}

impl From<Mistake> for LinkError {
    fn from(mistake: Mistake) -> LinkError {
        LinkError::Wrong(Box::new(mistake))
    }
}

impl From<OutOfFuel> for LinkError {
    fn from(_: OutOfFuel) -> LinkError {
        LinkError::OutOfFuel
    }
}

/// For a right link, the steps that lead from one term to the other. The steps are `None` if the link was decided by
/// computing a normal form, which does not record its steps.
pub type Judged = Result<Option<Vec<Redex>>, LinkError>;

/// The claim that an operator holds between two terms.
pub struct LinkClaim<'a> {
    pub step_checker: StepChecker,
    pub operator: Operator,
    /// The term that is reduced, which for a backward operator is the term on the right.
    pub from: &'a ChainTerm,
    pub to: &'a ChainTerm,
    /// Whether the caller will show the steps. If so, a long search for the steps is tried before the faster comparison
    /// of normal forms.
    pub wants_steps: bool,
}

/// Finds the first binder that two α-equal terms name differently.
fn renamed_binder(one: &Expr, other: &Expr) -> Option<Path> {
    let mut pending = vec![(one, other)];
    // `position` counts the nodes that come before `part` in pre-order.
    let mut position = 0;
    while let Some((part, other_part)) = pending.pop() {
        if part.form() != other_part.form() {
            return other.path_to(position);
        }
        position += 1;
        pending.extend(part.children().iter().zip(other_part.children()).rev());
    }
    None
}

impl LinkClaim<'_> {
    /// Returns a term with its `let` names folded or unfolded, whichever the operator works on.
    fn term_for_operator<'l>(&self, chain_term: &'l ChainTerm) -> &'l Expr {
        chain_term.unexpanded.as_ref().filter(|_| self.operator.keeps_lets_folded).unwrap_or(&chain_term.term)
    }

    /// Returns `from` and `to` as they are to be compared. A step that must end in a normal form, such as `=b:s>`,
    /// always compares them unfolded.
    fn compared_terms(&self) -> [&Expr; 2] {
        let unfolds = self.operator.required_normal_form.is_some() && !matches!(self.operator.relation, Relation::Same);
        [self.from, self.to]
            .map(|chain_term| if unfolds { &chain_term.term } else { self.term_for_operator(chain_term) })
    }

    pub fn judge(&self, fuel: &mut Fuel) -> Judged {
        let rules = self.step_checker.rules;
        let to = &self.to.term;
        let size = self.from.term.size().max(to.size());
        // A term that is too large asks for more fuel than there can be, and so leaves the claim undecided.
        fuel.spend(if size > LARGEST_TERM { usize::MAX } else { size })?;
        let steps = match self.operator.relation {
            Relation::Same => self.judge_same_term()?,
            Relation::Step(claimed, strategy) => self.judge_one_step(claimed, strategy, fuel)?,
            Relation::NormalForm(strategy) if !is_finished(rules, to, strategy) => {
                return Err(self.step_checker.unfinished_mistake(to, strategy).into());
            }
            Relation::Steps(Some(strategy)) | Relation::NormalForm(Some(strategy)) => {
                self.judge_steps_of_strategy(strategy, fuel)?
            }
            Relation::Steps(None) | Relation::NormalForm(None) => self.judge_any_steps(fuel)?,
        };
        match self.operator.required_normal_form.filter(|kind| !kind.is_met(rules, to)) {
            Some(NormalFormKind::Strong) => Err(self.step_checker.unfinished_mistake(to, None).into()),
            Some(kind) => Err(not_normal_mistake(kind).into()),
            None => Ok(steps),
        }
    }

    /// Refuses a renamed bound variable, if the operator demands that names are kept.
    fn check_names(&self, expected: &Expr, written: &Expr) -> Result<(), Mistake> {
        if !self.operator.keeps_names {
            return Ok(());
        }
        let Some(path) = renamed_binder(expected, written) else { return Ok(()) };
        let message = "a bound variable has another name; rename it in a step of its own, with `=a>`";
        Err(Mistake::new(MistakeKind::Renamed, message).highlighting(written, &path))
    }

    fn judge_same_term(&self) -> Judged {
        let [from, to] = self.compared_terms();
        let Some(place) = differences(from, to).into_iter().next() else {
            self.check_names(from, to)?;
            return Ok(Some(Vec::new()));
        };
        let message = if self.from.term == self.to.term {
            "a `let` is folded or unfolded here, which takes `=d>`".to_owned()
        } else {
            let [written, before] = [to, from].map(|term| self.step_checker.quote(term, &place));
            format!("the terms are not the same: {written} stands where {before} stood")
        };
        let miscopied = || Mistake::new(MistakeKind::Miscopied, message).highlighting(to, &place);
        Err(self.step_checker.capture_mistake(from, to).unwrap_or_else(miscopied).into())
    }

    fn judge_one_step(&self, claimed: Rules, strategy: Option<Strategy>, fuel: &mut Fuel) -> Judged {
        let [from, to] = self.compared_terms();
        // This is the redex that the strategy takes next. The outer `Option` is `None` if there is no strategy, and the
        // inner `Option` is `None` if the strategy takes no step.
        let strategy_redex = strategy.map(|strategy| {
            // The strategy chooses among all the rules of the calculus, not only the operator's rules.
            next_redex_of(self.step_checker.rules, &self.from.term, strategy)
        });
        // A near miss is a step that gives the right term, but is not the strategy's step, or renames a variable.
        let mut near_miss = None;
        for redex in claimed.redexes(self.term_for_operator(self.from)) {
            let reduct = redex.contract(from);
            fuel.spend(reduct.size())?;
            if reduct != *to {
                continue;
            }
            if let Some(strategy_redex) = &strategy_redex
                && strategy_redex.as_ref() != Some(&redex)
            {
                if near_miss.is_none() {
                    near_miss = Some(self.wrong_order_mistake(&redex, strategy_redex.as_ref()));
                }
                continue;
            }
            match self.check_names(&reduct, to) {
                Ok(()) => return Ok(Some(vec![redex])),
                Err(mistake) => near_miss = Some(mistake),
            }
        }
        if let Some(mistake) = near_miss {
            return Err(mistake.into());
        }
        let holds_unfolded = |redex: Redex| redex.contract(&self.from.term) == self.to.term;
        if self.operator.keeps_lets_folded && claimed.redexes(&self.from.term).take(100).any(holds_unfolded) {
            let message = "`=b>` neither unfolds nor folds a `let`; do that in a step of its own, with `=d>`";
            return Err(Mistake::new(MistakeKind::SeveralSteps, message).into());
        }
        // The step is wrong whether or not there is fuel to say why.
        match fuel.spend(DIAGNOSIS_COST) {
            Ok(()) => Err(self.step_checker.diagnose(claimed, from, to).into()),
            Err(OutOfFuel) => Err(Mistake::new(MistakeKind::Unreachable, "no such step leads here").into()),
        }
    }

    fn wrong_order_mistake(&self, taken: &Redex, strategy_redex: Option<&Redex>) -> Mistake {
        let from = &self.from.term;
        let message = match strategy_redex {
            Some(_) => "this order takes another redex first",
            None => "this order takes no step here: it leaves this redex alone",
        };
        let nearest = strategy_redex.map(|strategy_redex| (strategy_redex.clone(), strategy_redex.contract(from)));
        Mistake { nearest, ..Mistake::new(MistakeKind::WrongOrder, message).highlighting(from, &taken.path) }
    }

    /// Follows the strategy from `from`, and checks that it comes to `to`.
    fn judge_steps_of_strategy(&self, strategy: Strategy, fuel: &mut Fuel) -> Judged {
        let from = &self.from.term;
        let to = &self.to.term;
        let mut reduction =
            Reduction::new(self.step_checker.rules, from.clone(), strategy, u64::MAX).within(10 * LARGEST_TERM);
        let mut steps = Vec::new();
        while reduction.term() != *to {
            let Some(redex) = reduction.next_redex() else {
                if reduction.outcome() == Some(Outcome::Limit) {
                    return Err(LinkError::OutOfFuel);
                }
                let message = "reduction in this order never comes to this term";
                return Err(Mistake::new(MistakeKind::Unreachable, message).into());
            };
            // A step costs a fixed amount of fuel, and more the deeper its redex lies.
            fuel.spend(10 + 2 * redex.path.len())?;
            steps.push(redex);
            reduction.step();
        }
        Ok(Some(steps))
    }

    /// Checks that some steps lead from `from` to `to`. Several methods are tried until one decides the claim.
    fn judge_any_steps(&self, fuel: &mut Fuel) -> Judged {
        let [short_fuel, long_fuel] = SEARCH_FUELS.map(|nodes| nodes * fuel.factor);
        let decided = self.search(short_fuel, fuel).or_else(|| match self.wants_steps {
            true => self.search(long_fuel, fuel).or_else(|| self.judge_by_normal_form(fuel)),
            false => self.judge_by_normal_form(fuel).or_else(|| self.search(long_fuel, fuel)),
        });
        decided.or_else(|| self.confirm_by_outermost_steps(fuel)).unwrap_or(Err(LinkError::OutOfFuel))
    }

    fn reachability(&self, nodes: usize) -> Reachability {
        Reachability { calculus: self.step_checker.printer.calculus, rules: self.step_checker.rules, fuel: nodes }
    }

    /// Searches for steps from `from` to `to`, with a budget of `nodes`. Returns `None` if the claim stays undecided.
    fn search(&self, nodes: usize, fuel: &mut Fuel) -> Option<Judged> {
        fuel.spend(nodes).ok()?;
        let reachability = self.reachability(nodes);
        let needs_a_step = false;
        match reachability.reaches(&self.from.term, &self.to.term, needs_a_step) {
            SearchOutcome::Yes(trace) => Some(Ok(Some(trace.steps().to_vec()))),
            SearchOutcome::No => {
                let normal = self.ends_normal().then(|| reachability.normal_form(&self.from.term)).flatten();
                Some(Err(self.unreachable_mistake(normal.as_ref().map(|(normal, _)| normal)).into()))
            }
            SearchOutcome::Unknown => None,
        }
    }

    fn ends_normal(&self) -> bool {
        self.step_checker.rules.redex_count(&self.to.term) == 0
    }

    /// Whether the only rule of the calculus is β of the λ-calculus.
    fn has_only_plain_beta(&self) -> bool {
        self.step_checker.printer.calculus.shortcut() == Shortcut::PlainBeta
    }

    /// Decides a claim of the λ-calculus whose last term is normal. A λ-term has at most one normal form, so it is
    /// enough to normalise `from` and compare. Returns `None` if this method does not apply or runs out of fuel.
    fn judge_by_normal_form(&self, fuel: &mut Fuel) -> Option<Judged> {
        if !self.ends_normal() || !self.has_only_plain_beta() {
            return None;
        }
        // Half of the fuel is kept for the methods that are tried after this one.
        let allowance = fuel.left() / 2;
        let normal = normalise_within(&self.from.term, (allowance * MACHINE_STEPS_PER_NODE) as u64, allowance / 2);
        let cost = |(normal, steps): &(Expr, u64)| normal.size() + *steps as usize / MACHINE_STEPS_PER_NODE;
        fuel.spend(normal.as_ref().map_or(allowance, cost)).ok()?;
        let (normal, _) = normal?;
        Some(if normal == self.to.term { Ok(None) } else { Err(self.unreachable_mistake(Some(&normal)).into()) })
    }

    /// Confirms a claim whose last term is normal, if outermost reduction reaches that term. This is for calculi other
    /// than the λ-calculus. The steps are not stored, so the reduction may be longer than a search could hold. Reaching
    /// a different normal form refutes nothing, because the calculus may not be confluent.
    fn confirm_by_outermost_steps(&self, fuel: &mut Fuel) -> Option<Judged> {
        let allowance = fuel.left();
        if !self.ends_normal() || self.has_only_plain_beta() {
            return None;
        }
        fuel.spend(allowance).ok()?;
        let (normal, _) = self.reachability(allowance).normal_form(&self.from.term)?;
        (normal == self.to.term).then_some(Ok(None))
    }

    /// Describes the mistake when no steps lead to `to`. If `to` is normal, `normal` is the normal form of `from`, and
    /// the message points out where `normal` and `to` differ.
    fn unreachable_mistake(&self, normal: Option<&Expr>) -> Mistake {
        let to = &self.to.term;
        let Some(normal) = normal else { return Mistake::new(MistakeKind::Unreachable, "no steps lead to this term") };
        self.step_checker.capture_mistake(normal, to).unwrap_or_else(|| {
            let place = differences(normal, to).into_iter().next().unwrap_or_default();
            let message = format!(
                "no steps lead to this term; it differs from the normal form at {}",
                self.step_checker.quote(to, &place)
            );
            Mistake::new(MistakeKind::Unreachable, message).highlighting(to, &place)
        })
    }
}

fn not_normal_mistake(kind: NormalFormKind) -> Mistake {
    Mistake::new(MistakeKind::NotNormal, format!("this term is not in {}", kind.noun()))
}

impl StepChecker {
    /// Describes the mistake of ending on a term in which a step is left. If a strategy is given, only its steps count.
    pub(super) fn unfinished_mistake(self, term: &Expr, strategy: Option<Strategy>) -> Mistake {
        // A weak strategy, such as call by value, may stop before a normal form, so the message must not ask for one.
        let mistake = match strategy.filter(|strategy| strategy.why_it_stops_early().is_some()) {
            Some(weak) => {
                Mistake::new(MistakeKind::NotNormal, format!("reduction by {} has a step left here", weak.id()))
            }
            None => not_normal_mistake(NormalFormKind::Strong),
        };
        let Some(redex) = next_redex_of(self.rules, term, strategy.unwrap_or_default()) else { return mistake };
        mistake.at_redex(term, &redex)
    }

    /// Whether all finished reductions of a term end in the same term. That holds under a fixed strategy, and in a
    /// confluent calculus.
    pub(super) fn has_unique_results(self, strategy: Option<Strategy>) -> bool {
        let calculus = self.printer.calculus;
        strategy.is_some() || calculus.is_confluent() && self.rules.is(calculus.rules())
    }
}
