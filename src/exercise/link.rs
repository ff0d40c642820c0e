//! Whether the claim of one operator holds of the terms on its two sides.

use super::diagnosis::{Examiner, differences};
use super::fuel::{Fuel, LARGEST_TERM, OutOfFuel, SEARCHES};
use super::mistake::{Kind, Mistake};
use super::operator::{Ending, Operator, Relation};
use crate::notation::Line;
use crate::rewrite::search::Found;
use crate::rewrite::{Outcome, Redex, Reduction, Rules, Strategy};
use crate::syntax::{Expr, Path};
use crate::translate::Question;

/// What a diagnosis is taken to cost.
const DIAGNOSIS: usize = 50_000;

pub enum Fault {
    Wrong(Box<Mistake>),
    OutOfFuel,
}

impl From<Mistake> for Fault {
    fn from(mistake: Mistake) -> Fault {
        Fault::Wrong(Box::new(mistake))
    }
}

impl From<OutOfFuel> for Fault {
    fn from(_: OutOfFuel) -> Fault {
        Fault::OutOfFuel
    }
}

/// The steps that bear a claim out.
type Judged = Result<Vec<Redex>, Fault>;

pub struct Link<'a> {
    pub examiner: Examiner,
    pub operator: Operator,
    /// The term that is reduced, which for a backward operator is the later one.
    pub from: &'a Line,
    pub to: &'a Line,
}

/// The first binder that two α-equal terms name differently.
fn renamed_binder(one: &Expr, other: &Expr) -> Option<Path> {
    let (mut pending, mut position) = (vec![(one, other)], 0);
    while let Some((part, theirs)) = pending.pop() {
        if part.form() != theirs.form() {
            return other.path_to(position);
        }
        position += 1;
        pending.extend(part.children().iter().zip(theirs.children()).rev());
    }
    None
}

impl Link<'_> {
    /// A side as the operator sees it.
    fn seen<'l>(&self, line: &'l Line) -> &'l Expr {
        line.folded.as_ref().filter(|_| self.operator.is_folded).unwrap_or(&line.term)
    }

    /// The two sides as they are compared.
    fn compared(&self) -> [&Expr; 2] {
        [self.from, self.to].map(|line| if self.operator.ending.is_some() { &line.term } else { self.seen(line) })
    }

    pub fn judge(&self, fuel: &mut Fuel) -> Judged {
        let (rules, to) = (self.examiner.rules, &self.to.term);
        let size = self.from.term.size().max(to.size());
        fuel.spend(if size > LARGEST_TERM { usize::MAX } else { size })?;
        let (steps, ending) = match self.operator.relation {
            Relation::Same => (self.same()?, self.operator.ending),
            Relation::Step(claimed, order) => (self.step(claimed, order, fuel)?, self.operator.ending),
            Relation::Steps(Some(order)) => (self.steps_in_order(order, fuel)?, self.operator.ending),
            Relation::Steps(None) => (self.steps(fuel)?, self.operator.ending),
            Relation::NormalForm if rules.count(to) > 0 => (Vec::new(), Some(Ending::Strong)),
            Relation::NormalForm => (self.steps(fuel)?, None),
        };
        match ending.filter(|ending| !ending.is_met(rules, to)) {
            Some(ending) => Err(self.examiner.not_normal(to, ending).into()),
            None => Ok(steps),
        }
    }

    fn check_names(&self, right: &Expr, written: &Expr) -> Result<(), Mistake> {
        let renamed = self.operator.keeps_names.then(|| renamed_binder(right, written)).flatten();
        let message = "a bound variable has another name; rename it in a step of its own, with `=a>`";
        renamed.map_or(Ok(()), |path| Err(Mistake::new(Kind::Renamed, message).marking(written, &path)))
    }

    fn same(&self) -> Judged {
        let [from, to] = self.compared();
        let Some(place) = differences(from, to).into_iter().next() else {
            self.check_names(from, to)?;
            return Ok(Vec::new());
        };
        let message = if self.from.term == self.to.term {
            "a `let` is folded or unfolded here, which takes `=d>`".to_owned()
        } else {
            let [written, before] = [to, from].map(|term| self.examiner.quote(term, &place));
            format!("the terms are not the same: {written} stands where {before} stood")
        };
        let miscopied = || Mistake::new(Kind::Miscopied, message).marking(to, &place);
        Err(self.examiner.capture(from, to).unwrap_or_else(miscopied).into())
    }

    fn step(&self, claimed: Rules, order: Option<Strategy>, fuel: &mut Fuel) -> Judged {
        let [from, to] = self.compared();
        let due = order.and_then(|order| Reduction::new(claimed, from.clone(), order, 1).next_redex());
        let mut near_miss = None;
        for redex in claimed.redexes(self.seen(self.from)) {
            let reduct = redex.contract(from);
            fuel.spend(reduct.size())?;
            if reduct != *to {
                continue;
            }
            near_miss = match due.clone().filter(|due| *due != redex) {
                Some(due) => {
                    let mistake = Mistake::new(Kind::WrongOrder, "this order takes another redex first")
                        .marking(from, &redex.path);
                    near_miss.or(Some(Mistake { nearest: Some((due.clone(), due.contract(from))), ..mistake }))
                }
                None => match self.check_names(&reduct, to) {
                    Ok(()) => return Ok(vec![redex]),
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
                Kind::SeveralSteps,
                "`=b>` neither unfolds nor folds a `let`; do that in a step of its own, with `=d>`",
            )
        };
        // The step is wrong whether or not there is fuel to say why.
        let diagnosis = || match fuel.spend(DIAGNOSIS) {
            Ok(()) => self.examiner.diagnose(claimed, from, to),
            Err(OutOfFuel) => Mistake::new(Kind::Unreachable, "no such step leads here"),
        };
        Err(near_miss.or_else(|| needs_unfolding().then(unfolding)).unwrap_or_else(diagnosis).into())
    }

    fn steps_in_order(&self, order: Strategy, fuel: &mut Fuel) -> Judged {
        let (from, to) = (&self.from.term, &self.to.term);
        let mut reduction =
            Reduction::new(self.examiner.rules, from.clone(), order, u64::MAX).within(10 * LARGEST_TERM);
        let mut steps = Vec::new();
        while reduction.term() != *to {
            let Some(redex) = reduction.next_redex() else {
                let mistake = Mistake::new(Kind::Unreachable, "reduction in this order never comes to this term");
                return Err(if reduction.outcome() == Some(Outcome::Limit) {
                    Fault::OutOfFuel
                } else {
                    mistake.into()
                });
            };
            fuel.spend(10 + 2 * redex.path.len())?;
            steps.push(redex);
            reduction.step();
        }
        Ok(steps)
    }

    fn steps(&self, fuel: &mut Fuel) -> Judged {
        let (from, to, examiner) = (&self.from.term, &self.to.term, self.examiner);
        for nodes in SEARCHES.map(|nodes| nodes * fuel.factor) {
            fuel.spend(nodes)?;
            let question = Question { calculus: examiner.printer.calculus, rules: examiner.rules, fuel: nodes };
            match question.reaches(from, to, false) {
                Found::Yes(trace) => return Ok(trace.steps().to_vec()),
                Found::No => return Err(self.unreachable(question).into()),
                Found::Unknown => {}
            }
        }
        Err(Fault::OutOfFuel)
    }

    fn unreachable(&self, question: Question) -> Mistake {
        let (from, to, examiner) = (&self.from.term, &self.to.term, self.examiner);
        let normal = (examiner.rules.count(to) == 0).then(|| question.normal_form(from)).flatten();
        let Some((normal, _)) = normal else { return Mistake::new(Kind::Unreachable, "no steps lead to this term") };
        examiner.capture(&normal, to).unwrap_or_else(|| {
            let place = differences(&normal, to).into_iter().next().unwrap_or_default();
            let message = format!(
                "no steps lead to this term; it differs from the normal form at {}",
                examiner.quote(to, &place)
            );
            Mistake::new(Kind::Unreachable, message).marking(to, &place)
        })
    }
}

impl Examiner {
    pub(super) fn not_normal(self, term: &Expr, ending: Ending) -> Mistake {
        let mistake = Mistake::new(Kind::NotNormal, format!("this term is not in {}", ending.noun()));
        match self.rules.nth(term, 0).filter(|_| ending == Ending::Strong) {
            Some(redex) => {
                Mistake { nearest: Some((redex.clone(), redex.contract(term))), ..mistake }.marking(term, &redex.path)
            }
            None => mistake,
        }
    }
}
