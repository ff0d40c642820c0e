//! Taking a step, and arriving at the state that it leads to.

use super::{Refused, Session, StateId};
use crate::logic::notation::stop_text;
use crate::logic::rewrite::{Outcome, Redex, RedexName, Reduction, Strategy};

/// At most this many skipped steps follow one step, because the skipped rules may apply for ever, as in Ω.
const MOST_SKIPPED: usize = 1000;

impl Session {
    pub fn redex(&self) -> Result<&Redex, Refused> {
        self.chosen.as_ref().ok_or(if self.unfinished().is_some() { Refused::HasGoals } else { Refused::NormalForm })
    }

    /// The strategy that holds from the current term on. A random strategy gets a new seed at each step.
    pub fn strategy(&self) -> Strategy {
        match self.settings.strategy {
            Strategy::Random(seed) => Strategy::Random(seed.wrapping_add(self.state().step)),
            other => self.state().calculus.admit(other).unwrap_or_default(),
        }
    }

    /// Why the strategy has no step here, if that is not because the term is normal.
    pub fn stop(&self) -> Option<String> {
        let strategy = Some(self.strategy()).filter(|strategy| strategy.why_it_stops_early().is_some())?;
        let has_stopped =
            Reduction::new(self.rules(), self.term().clone(), strategy, 1).outcome() == Some(Outcome::Normal);
        stop_text(strategy, self.rules().count(self.term())).filter(|_| has_stopped)
    }

    /// Makes a state the current one. The chosen redex is the one that the strategy would take, or else the first.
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

    /// Takes exactly one step, whatever rules are skipped.
    pub(super) fn take_step(&mut self, redex: &Redex) -> Result<(), Refused> {
        let child = self.history.child_for(self.current, redex, |term| redex.contract(term))?;
        self.arrive(child);
        Ok(())
    }

    /// Takes the step at a place, and then the steps of the skipped rules for as long as one applies.
    pub(super) fn step(&mut self, place: &RedexName) -> Result<(), Refused> {
        self.unfinished().map_or(Ok(()), |_| Err(Refused::HasGoals))?;
        let redex = self.rules().find(self.term(), place).ok_or_else(|| Refused::NoRedex(place.clone()))?;
        // The screen has made the chosen step's reduct already, and has measured its parts.
        let known =
            (self.chosen.as_ref() == Some(&redex)).then(|| self.chosen_step_results().reduct.get().cloned()).flatten();
        let child =
            self.history.child_for(self.current, &redex, |term| known.unwrap_or_else(|| redex.contract(term)))?;
        self.arrive(child);
        let skipped_rules = self.rules().only(|rule| self.settings.skipped.contains(&rule.id));
        for _ in 0..MOST_SKIPPED {
            let next = skipped_rules
                .iter()
                .next()
                .and_then(|_| skipped_rules.nth(self.term(), 0))
                .filter(|_| self.history.cycle(self.current).is_none());
            let Some(Ok(())) = next.map(|redex| self.take_step(&redex)) else { break };
        }
        Ok(())
    }
}
