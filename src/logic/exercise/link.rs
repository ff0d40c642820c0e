//! Whether the claim of one operator holds of the terms on its two sides.

use super::diagnosis::{Examiner, differences};
use super::fuel::{Fuel, LARGEST_TERM, OutOfFuel, SEARCH_FUELS};
use super::mistake::{Mistake, MistakeKind};
use super::operator::{Ending, Operator, Relation, due_redex, is_finished};
use crate::logic::notation::ChainTerm;
use crate::logic::rewrite::search::Found;
use crate::logic::rewrite::{Outcome, Redex, Reduction, Rules, Shortcut, Strategy, normalise_within};
use crate::logic::syntax::{Expr, Path};
use crate::logic::translate::Reachability;

/// The fuel that one diagnosis is charged.
const DIAGNOSIS_COST: usize = 50_000;
/// The environment machine takes this many steps in the time that it takes to make a node.
const MACHINE_STEPS_PER_NODE: usize = 2;

pub enum LinkFault {
    Wrong(Box<Mistake>),
    OutOfFuel,
}

impl From<Mistake> for LinkFault {
    fn from(mistake: Mistake) -> LinkFault {
        LinkFault::Wrong(Box::new(mistake))
    }
}

impl From<OutOfFuel> for LinkFault {
    fn from(_: OutOfFuel) -> LinkFault {
        LinkFault::OutOfFuel
    }
}

/// The steps that show a link to be right. They are `None` if the link was decided by a normal form alone.
pub type Judged = Result<Option<Vec<Redex>>, LinkFault>;

pub struct LinkClaim<'a> {
    pub examiner: Examiner,
    pub operator: Operator,
    /// The term that is reduced, which for a backward operator is the later one.
    pub from: &'a ChainTerm,
    pub to: &'a ChainTerm,
    /// Whether the steps are to be shown. The long search for them then comes before the short cut that gives no steps.
    pub wants_steps: bool,
}

/// The first binder that two α-equal terms name differently.
fn renamed_binder(one: &Expr, other: &Expr) -> Option<Path> {
    let mut pending = vec![(one, other)];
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
    /// The term of a line as the operator sees it. Some of elsa's operators see its `let`s folded.
    fn seen<'l>(&self, line: &'l ChainTerm) -> &'l Expr {
        line.folded.as_ref().filter(|_| self.operator.is_folded).unwrap_or(&line.term)
    }

    /// The two sides as they are compared.
    fn compared(&self) -> [&Expr; 2] {
        let unfolds = self.operator.ending.is_some() && !matches!(self.operator.relation, Relation::Same);
        [self.from, self.to].map(|line| if unfolds { &line.term } else { self.seen(line) })
    }

    pub fn judge(&self, fuel: &mut Fuel) -> Judged {
        let rules = self.examiner.rules;
        let to = &self.to.term;
        let size = self.from.term.size().max(to.size());
        fuel.spend(if size > LARGEST_TERM { usize::MAX } else { size })?;
        let steps = match self.operator.relation {
            Relation::Same => self.same()?,
            Relation::Step(claimed, order) => self.step(claimed, order, fuel)?,
            Relation::NormalForm(order) if !is_finished(rules, to, order) => {
                return Err(self.examiner.not_finished(to, order).into());
            }
            Relation::Steps(Some(order)) | Relation::NormalForm(Some(order)) => self.steps_in_order(order, fuel)?,
            Relation::Steps(None) | Relation::NormalForm(None) => self.steps(fuel)?,
        };
        match self.operator.ending.filter(|ending| !ending.is_met(rules, to)) {
            Some(Ending::Strong) => Err(self.examiner.not_finished(to, None).into()),
            Some(ending) => Err(not_in(ending).into()),
            None => Ok(steps),
        }
    }

    fn check_names(&self, right: &Expr, written: &Expr) -> Result<(), Mistake> {
        let renamed = self.operator.keeps_names.then(|| renamed_binder(right, written)).flatten();
        let message = "a bound variable has another name; rename it in a step of its own, with `=a>`";
        renamed.map_or(Ok(()), |path| Err(Mistake::new(MistakeKind::Renamed, message).marking(written, &path)))
    }

    fn same(&self) -> Judged {
        let [from, to] = self.compared();
        let Some(place) = differences(from, to).into_iter().next() else {
            self.check_names(from, to)?;
            return Ok(Some(Vec::new()));
        };
        let message = if self.from.term == self.to.term {
            "a `let` is folded or unfolded here, which takes `=d>`".to_owned()
        } else {
            let [written, before] = [to, from].map(|term| self.examiner.quote(term, &place));
            format!("the terms are not the same: {written} stands where {before} stood")
        };
        let miscopied = || Mistake::new(MistakeKind::Miscopied, message).marking(to, &place);
        Err(self.examiner.capture(from, to).unwrap_or_else(miscopied).into())
    }

    fn step(&self, claimed: Rules, order: Option<Strategy>, fuel: &mut Fuel) -> Judged {
        let [from, to] = self.compared();
        let due = order.map(|order| {
            // elsa's η is no rule of the calculus, so no strategy takes it.
            due_redex(self.examiner.rules, &self.from.term, order)
        });
        let mut near_miss = None;
        for redex in claimed.redexes(self.seen(self.from)) {
            let reduct = redex.contract(from);
            fuel.spend(reduct.size())?;
            if reduct != *to {
                continue;
            }
            near_miss = match due.as_ref().filter(|due| due.as_ref() != Some(&redex)) {
                Some(due) => near_miss.or_else(|| Some(self.out_of_order(&redex, due.as_ref()))),
                None => match self.check_names(&reduct, to) {
                    Ok(()) => return Ok(Some(vec![redex])),
                    Err(mistake) => Some(mistake),
                },
            };
        }
        let needs_unfolding = || {
            let mut redexes = claimed.redexes(&self.from.term).take(100);
            self.operator.is_folded && redexes.any(|redex| redex.contract(&self.from.term) == self.to.term)
        };
        let unfolding = || {
            Mistake::new(
                MistakeKind::SeveralSteps,
                "`=b>` neither unfolds nor folds a `let`; do that in a step of its own, with `=d>`",
            )
        };
        // The step is wrong whether or not there is fuel to say why.
        let diagnosis = || match fuel.spend(DIAGNOSIS_COST) {
            Ok(()) => self.examiner.diagnose(claimed, from, to),
            Err(OutOfFuel) => Mistake::new(MistakeKind::Unreachable, "no such step leads here"),
        };
        Err(near_miss.or_else(|| needs_unfolding().then(unfolding)).unwrap_or_else(diagnosis).into())
    }

    fn out_of_order(&self, taken: &Redex, due: Option<&Redex>) -> Mistake {
        let from = &self.from.term;
        let message = match due {
            Some(_) => "this order takes another redex first",
            None => "this order takes no step here: it leaves this redex alone",
        };
        let nearest = due.map(|due| (due.clone(), due.contract(from)));
        Mistake { nearest, ..Mistake::new(MistakeKind::WrongOrder, message).marking(from, &taken.path) }
    }

    fn steps_in_order(&self, order: Strategy, fuel: &mut Fuel) -> Judged {
        let from = &self.from.term;
        let to = &self.to.term;
        let mut reduction =
            Reduction::new(self.examiner.rules, from.clone(), order, u64::MAX).within(10 * LARGEST_TERM);
        let mut steps = Vec::new();
        while reduction.term() != *to {
            let Some(redex) = reduction.next_redex() else {
                let mistake =
                    Mistake::new(MistakeKind::Unreachable, "reduction in this order never comes to this term");
                return Err(if reduction.outcome() == Some(Outcome::Limit) {
                    LinkFault::OutOfFuel
                } else {
                    mistake.into()
                });
            };
            fuel.spend(10 + 2 * redex.path.len())?;
            steps.push(redex);
            reduction.step();
        }
        Ok(Some(steps))
    }

    fn steps(&self, fuel: &mut Fuel) -> Judged {
        let [short, long] = SEARCH_FUELS.map(|nodes| nodes * fuel.factor);
        let mut decided = self.search(short, fuel);
        if self.wants_steps {
            decided = decided.or_else(|| self.search(long, fuel)).or_else(|| self.by_machine(fuel));
        } else {
            decided = decided.or_else(|| self.by_machine(fuel)).or_else(|| self.search(long, fuel));
        }
        decided.or_else(|| self.by_outermost_steps(fuel)).unwrap_or(Err(LinkFault::OutOfFuel))
    }

    fn question(&self, nodes: usize) -> Reachability {
        Reachability { calculus: self.examiner.printer.calculus, rules: self.examiner.rules, fuel: nodes }
    }

    /// Searches for the steps. Like the two short cuts below, this gives `None` if it does not decide the claim.
    fn search(&self, nodes: usize, fuel: &mut Fuel) -> Option<Judged> {
        fuel.spend(nodes).ok()?;
        let question = self.question(nodes);
        match question.reaches(&self.from.term, &self.to.term, false) {
            Found::Yes(trace) => Some(Ok(Some(trace.steps().to_vec()))),
            Found::No => {
                let normal = self.ends_normal().then(|| question.normal_form(&self.from.term)).flatten();
                Some(Err(self.unreachable(normal.as_ref().map(|(normal, _)| normal)).into()))
            }
            Found::Unknown => None,
        }
    }

    fn ends_normal(&self) -> bool {
        self.examiner.rules.count(&self.to.term) == 0
    }

    /// A λ-term has at most one normal form, and the environment machine finds it without keeping the steps.
    fn by_machine(&self, fuel: &mut Fuel) -> Option<Judged> {
        if !self.ends_normal() || self.examiner.printer.calculus.shortcut() != Shortcut::PlainBeta {
            return None;
        }
        let allowance = fuel.left() / 2;
        let normal = normalise_within(&self.from.term, (allowance * MACHINE_STEPS_PER_NODE) as u64, allowance / 2);
        let cost = |(normal, steps): &(Expr, u64)| normal.size() + *steps as usize / MACHINE_STEPS_PER_NODE;
        fuel.spend(normal.as_ref().map_or(allowance, cost)).ok()?;
        let (normal, _) = normal?;
        Some(if normal == self.to.term { Ok(None) } else { Err(self.unreachable(Some(&normal)).into()) })
    }

    /// In any calculus, the outermost steps may lead to the normal form though they are too many to keep.
    fn by_outermost_steps(&self, fuel: &mut Fuel) -> Option<Judged> {
        let allowance = fuel.left();
        if !self.ends_normal() || self.examiner.printer.calculus.shortcut() == Shortcut::PlainBeta {
            return None;
        }
        fuel.spend(allowance).ok()?;
        let (normal, _) = self.question(allowance).normal_form(&self.from.term)?;
        (normal == self.to.term).then_some(Ok(None))
    }

    /// The mistake of a term that no steps lead to. `normal` is the normal form of the left side, if the right side is
    /// normal too.
    fn unreachable(&self, normal: Option<&Expr>) -> Mistake {
        let to = &self.to.term;
        let Some(normal) = normal else { return Mistake::new(MistakeKind::Unreachable, "no steps lead to this term") };
        self.examiner.capture(normal, to).unwrap_or_else(|| {
            let place = differences(normal, to).into_iter().next().unwrap_or_default();
            let message = format!(
                "no steps lead to this term; it differs from the normal form at {}",
                self.examiner.quote(to, &place)
            );
            Mistake::new(MistakeKind::Unreachable, message).marking(to, &place)
        })
    }
}

fn not_in(ending: Ending) -> Mistake {
    Mistake::new(MistakeKind::NotNormal, format!("this term is not in {}", ending.noun()))
}

impl Examiner {
    /// The mistake of ending on a term in which a step is left: any step, or one that a strategy takes.
    pub(super) fn not_finished(self, term: &Expr, strategy: Option<Strategy>) -> Mistake {
        let mistake = match strategy.filter(|strategy| strategy.why_it_stops_early().is_some()) {
            Some(weak) => {
                Mistake::new(MistakeKind::NotNormal, format!("reduction by {} has a step left here", weak.id()))
            }
            None => not_in(Ending::Strong),
        };
        let Some(redex) = due_redex(self.rules, term, strategy.unwrap_or_default()) else { return mistake };
        Mistake { nearest: Some((redex.clone(), redex.contract(term))), ..mistake }.marking(term, &redex.path)
    }

    /// Whether every way of reducing a term that ends at all ends in the same term.
    pub(super) fn has_unique_results(self, strategy: Option<Strategy>) -> bool {
        let calculus = self.printer.calculus;
        strategy.is_some() || calculus.is_confluent() && self.rules.is(calculus.rules())
    }
}
