//! Taking a step, going inside it, and moving through the history.

use super::{Inside, Patience, Refused, Session, State, StateId, Via};
use crate::logic::notation::{find_rule, stop_text};
use crate::logic::rewrite::{Outcome, Place, Redex, Reduction, Strategy};
use crate::logic::syntax::Problem;
use crate::logic::syntax::{Expr, Mark, Path, Role};
use crate::logic::translate::{Kind, Simulation, Verdict};
use crate::logic::typing;
use crate::logic::verify::erased;
use crate::presentation::document::LARGEST_RENAMED;
use crate::support::limit::Limit;
use std::sync::Arc;

/// Skipped rules may go on for ever, as in Ω.
const MOST_SKIPPED: usize = 1000;

fn with_lasting_names(state: &State, reduct: &Expr) -> Expr {
    if reduct.size() <= LARGEST_RENAMED { state.as_shown(reduct) } else { reduct.clone() }
}

impl Session {
    pub fn redex(&self) -> Result<&Redex, Refused> {
        self.chosen.as_ref().ok_or(if self.unfinished().is_some() { Refused::HasGoals } else { Refused::NormalForm })
    }

    /// The strategy from the current term on. A random one draws anew at each step.
    pub fn strategy(&self) -> Strategy {
        match self.settings.strategy {
            Strategy::Random(seed) => Strategy::Random(seed.wrapping_add(self.state().step)),
            other => self.state().calculus.admit(other).unwrap_or_default(),
        }
    }

    /// Why the strategy has no step here, if that is not because the term is normal.
    pub fn stop(&self) -> Option<String> {
        let strategy = Some(self.strategy()).filter(|strategy| strategy.leaves().is_some())?;
        let has_stopped =
            Reduction::new(self.rules(), self.term().clone(), strategy, 1).outcome() == Some(Outcome::Normal);
        stop_text(strategy, self.rules().count(self.term())).filter(|_| has_stopped)
    }

    /// Makes a state the current one, with the redex that the strategy would take chosen, or else the first.
    pub(super) fn arrive(&mut self, id: StateId) {
        self.history.visit(id);
        self.current = id;
        self.set_chosen(match self.strategy() {
            _ if self.unfinished().is_some() => None,
            Strategy::Outermost => self.rules().nth(self.term(), 0),
            strategy => Reduction::new(self.rules(), self.term().clone(), strategy, 1)
                .next_redex()
                .or_else(|| self.rules().nth(self.term(), 0)),
        });
        self.display.follows = false;
        self.display.list = None;
        self.display.is_building = self.unfinished().is_some();
        self.display.keep_focus_in_sight();
        self.choose_goal(0);
    }

    pub(super) fn set_chosen(&mut self, redex: Option<Redex>) {
        self.chosen = redex;
        self.cursor = None;
        self.inside = None;
        self.display.scroll = Default::default();
    }

    /// The child of the current state for this step, which is made unless the history has it.
    pub(super) fn child_for(&mut self, redex: &Redex, reduct: impl FnOnce(&Expr) -> Expr) -> Result<StateId, Refused> {
        let state = self.state();
        let is_same = |child: &StateId| matches!(&self.history[*child].via, Via::Step(taken) if std::ptr::eq(taken.rule, redex.rule) && taken.path == redex.path);
        let folds = carried(&state.folds, &state.problem.expr, redex);
        if let Some(child) = self.history.children(self.current).iter().copied().find(is_same) {
            self.history[child].folds = folds;
            return Ok(child);
        }
        // A binder that a step has renamed keeps its new name, as it does on paper.
        let problem = state.problem.with(match &state.problem.expr {
            term if term.size() <= LARGEST_RENAMED => with_lasting_names(state, &redex.contract(term)),
            term => reduct(term),
        });
        Limit::Expression.admit(problem.expr.size()).map_err(Refused::StepPastLimit)?;
        let (is_typed, problem) = match state.is_lost_by(&problem) {
            true => typed_afresh(state, &problem),
            false => (state.is_typed, problem),
        };
        let child =
            State { problem, is_typed, via: Via::Step(redex.clone()), step: state.step + 1, folds, ..state.clone() };
        Ok(self.history.add(Some(self.current), child))
    }

    pub(super) fn step(&mut self, place: &Place) -> Result<(), Refused> {
        self.unfinished().map_or(Ok(()), |_| Err(Refused::HasGoals))?;
        let redex = self.rules().find(self.term(), place).ok_or_else(|| Refused::NoRedex(place.clone()))?;
        // The screen has made the chosen step's reduct already, and has measured its parts.
        let known = (self.chosen.as_ref() == Some(&redex)).then(|| self.known_reduct()).flatten();
        let child = self.child_for(&redex, |term| known.unwrap_or_else(|| redex.contract(term)))?;
        self.arrive(child);
        let dull = self.rules().only(|rule| self.settings.skipped.contains(&rule.id));
        for _ in 0..MOST_SKIPPED {
            let next = dull
                .iter()
                .next()
                .and_then(|_| dull.nth(self.term(), 0))
                .filter(|_| self.history.cycle(self.current).is_none());
            let Some(Ok(child)) = next.map(|redex| self.child_for(&redex, |term| redex.contract(term))) else { break };
            self.arrive(child);
        }
        Ok(())
    }

    pub(super) fn skip(&mut self, names: &[String]) -> Result<(), Refused> {
        let id = |name: &String| match Kind::ALL.into_iter().find(|kind| kind.id() == name) {
            Some(kind) => Ok(kind.id()),
            None => find_rule(self.state().calculus, name).map(|rule| rule.id).map_err(Refused::Unknown),
        };
        self.settings.skipped = names.iter().map(id).collect::<Result<_, _>>()?;
        self.notice = Some(if names.is_empty() {
            "skipping nothing".to_owned()
        } else {
            format!("skipping {}", self.settings.skipped.join(", "))
        });
        Ok(())
    }

    fn witness(&self) -> Result<Simulation, Refused> {
        self.redex()?;
        let simulation = self.scene(Patience::Waits).simulation().cloned();
        match simulation.unwrap_or(Err(Refused::NoWitness(Verdict::Unknown)))? {
            simulation if simulation.verdict.is_simulated() => Ok(simulation),
            Simulation { verdict, .. } => Err(Refused::NoWitness(verdict)),
        }
    }

    /// Whether the stepper stops when `played` β-steps of the witness have been played.
    fn stops_after(&self, witness: &Simulation, played: usize) -> bool {
        played == 0 || !self.settings.skipped.contains(&witness.steps[played - 1].kind.id())
    }

    fn play_to(&mut self, played: usize) -> Result<(), Refused> {
        let witness = self.witness()?;
        let from = self
            .inside
            .clone()
            .filter(|inside| inside.played <= played)
            .unwrap_or(Inside { played: 0, image: witness.images[0].clone() });
        let image =
            witness.steps[from.played..played].iter().fold(from.image, |image, step| step.redex.contract(&image));
        self.inside = (played > 0).then_some(Inside { played, image });
        (self.display.scroll, self.display.list) = Default::default();
        Ok(())
    }

    /// Plays the next β-step of the witness. The last one completes the source step.
    pub(super) fn forward(&mut self) -> Result<(), Refused> {
        let witness = self.witness()?;
        let played = self.played();
        if let Some(next) = (played + 1..witness.steps.len()).find(|&next| self.stops_after(&witness, next)) {
            return self.play_to(next);
        }
        let redex = self.redex()?.clone();
        let notice = match witness.steps.last() {
            Some(last) => format!(
                "{0} {1}/{1} was {2}, and completes the {3}-step",
                witness.short_noun(),
                witness.steps.len(),
                witness.label(last),
                redex.rule.symbol
            ),
            None => format!("the {}-step collapses: its image does not move", redex.rule.symbol),
        };
        self.step(&self.place_of(&redex))?;
        self.notice = Some(notice);
        Ok(())
    }

    pub(super) fn back(&mut self) -> Result<(), Refused> {
        let played = match &self.inside {
            Some(inside) => inside.played,
            None if matches!(self.state().via, Via::Step(_)) => {
                self.retreat()?;
                self.witness().map_or(0, |witness| witness.steps.len())
            }
            None => return Err(Refused::NoEarlierBetaStep),
        };
        let previous =
            self.witness().ok().and_then(|witness| (0..played).rfind(|&previous| self.stops_after(&witness, previous)));
        previous.map_or(Ok(()), |previous| self.play_to(previous))
    }

    /// Goes to the parent, with the step that led here chosen.
    pub fn retreat(&mut self) -> Result<(), Refused> {
        let parent = self.history.parent(self.current).ok_or(Refused::NothingToUndo)?;
        let via = self.state().via.clone();
        self.arrive(parent);
        match via {
            Via::Step(redex) => self.set_chosen(self.same_redex(&redex)),
            Via::Start(_) => self.introduce(),
            Via::Leap(_) => {}
        }
        Ok(())
    }

    fn was_skipped(&self, id: StateId) -> bool {
        matches!(&self.history[id].via, Via::Step(redex) if self.settings.skipped.contains(&redex.rule.id))
    }

    pub(super) fn undo(&mut self) -> Result<(), Refused> {
        if self.inside.is_some() {
            return self.play_to(0);
        }
        while self.was_skipped(self.current)
            && self.history.parent(self.current).is_some_and(|parent| self.history[parent].step > 0)
        {
            self.retreat()?;
        }
        self.retreat()
    }

    pub(super) fn redo(&mut self) -> Result<(), Refused> {
        self.goto(self.history.redo(self.current).ok_or(Refused::NothingToRedo)?)?;
        while let Some(next) = self.history.redo(self.current).filter(|&next| self.was_skipped(next)) {
            self.arrive(next);
        }
        Ok(())
    }

    pub(super) fn goto(&mut self, id: StateId) -> Result<(), Refused> {
        if id >= self.history.len() {
            return Err(Refused::NoState { last: self.history.len() - 1 });
        }
        let is_elsewhere = !std::sync::Arc::ptr_eq(&self.history[id].input, &self.state().input);
        self.arrive(id);
        if is_elsewhere {
            self.introduce();
        }
        Ok(())
    }
}

/// Where the folded parts are after a step: a label on each goes wherever the step moves or copies it.
fn carried(folds: &[Path], term: &Expr, redex: &Redex) -> Vec<Path> {
    let (within, mut carried): (Vec<Path>, Vec<Path>) =
        folds.iter().cloned().partition(|fold| fold.starts_with(&redex.path) && *fold != redex.path);
    for fold in within {
        let Some(part) = term.at(&fold) else { continue };
        let reduct = redex.contract(&term.replace(&fold, part.with_mark(Mark::new(Role::Plain, 1))));
        let contractum = reduct.at(&redex.path).filter(|contractum| contractum.size() < 1_000_000);
        let copies = contractum.map(|contractum| contractum.find(|part, _| Some(part.mark().origin() == 1)));
        carried.extend(copies.into_iter().flatten().take(100).map(|copy| redex.path.join(&copy)));
    }
    carried.truncate(1000);
    carried
}

/// A step of a loaded calculus is checked if its reduct has at most so many nodes.
const LARGEST_CHECKED: usize = 5_000;

impl State {
    /// Whether a reduct lacks the type of this state's term. That can happen only in a loaded calculus.
    pub fn is_lost_by(&self, reduct: &Problem) -> bool {
        let is_checked = self.is_typed && !self.calculus.is_built_in() && reduct.expr.size() <= LARGEST_CHECKED;
        is_checked && typing::is_untypable(self.calculus, reduct)
    }
}

/// A reduct without the types of the term that it came from, and with its own if it has one.
fn typed_afresh(state: &State, reduct: &Problem) -> (bool, Problem) {
    let declared = &state.input.document.items[state.input.opening.term - 1].problem.assumptions;
    let bare = Problem { expr: erased(&reduct.expr, &mut || true), assumptions: Arc::clone(declared) };
    let elaborated = typing::derive(state.calculus, &bare).ok().and_then(|typing| typing.elaborated());
    (elaborated.is_some(), elaborated.unwrap_or(bare))
}
