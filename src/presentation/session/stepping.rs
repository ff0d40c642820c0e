//! Takes one reduction step in a session, and makes the result the current term.
//!
//! The *chosen* redex is the one that the next step contracts by default. The user can name rules to *skip*, whose
//! steps then follow each step without stopping. A *goal* is a `?` in an unfinished proof, and a term with goals takes
//! no step.

use super::{CommandError, Session, StateId};
use crate::logic::notation::stop_text;
use crate::logic::rewrite::{Outcome, Redex, RedexName, Reduction, Strategy};

/// At most this many skipped steps follow one step, because the skipped rules may apply for ever, as in Ω.
const MOST_SKIPPED: usize = 1000;

impl Session {
    /// Returns the chosen redex, or the reason why there is none.
    pub fn redex(&self) -> Result<&Redex, CommandError> {
        self.chosen_redex.as_ref().ok_or(if self.unfinished().is_some() {
            CommandError::HasGoals
        } else {
            CommandError::NormalForm
        })
    }

    /// Returns the strategy for the current term. A random strategy gets a new seed at each step, and a strategy that
    /// the calculus lacks is replaced by the default strategy.
    pub fn strategy(&self) -> Strategy {
        match self.settings.strategy {
            Strategy::Random(seed) => Strategy::Random(seed.wrapping_add(self.state().step)),
            other => self.state().calculus.check_strategy(other).unwrap_or_default(),
        }
    }

    /// Says why the strategy takes no step although the term has redexes. For example, call by value does not reduce
    /// under a λ.
    pub fn why_strategy_stops(&self) -> Option<String> {
        let strategy = self.strategy();
        // A strategy that stops only at a normal form has no such reason.
        strategy.why_it_stops_early()?;
        let has_stopped =
            Reduction::new(self.rules(), self.term().clone(), strategy, 1).outcome() == Some(Outcome::Normal);
        stop_text(strategy, self.rules().redex_count(self.term())).filter(|_| has_stopped)
    }

    /// Makes a state the current one. The chosen redex is the one that the strategy would take, or else the first
    /// redex.
    pub(super) fn arrive_at(&mut self, id: StateId) {
        self.history.visit(id);
        self.current = id;
        self.set_chosen(match self.strategy() {
            _ if self.unfinished().is_some() => None,
            Strategy::Outermost => self.rules().nth_redex(self.term(), 0),
            strategy => Reduction::new(self.rules(), self.term().clone(), strategy, 1)
                .next_redex()
                .or_else(|| self.rules().nth_redex(self.term(), 0)),
        });
        self.display.has_cursor_moved = false;
        // A list such as the history is closed, so that the panes show again.
        self.display.list = None;
        self.display.is_building = self.unfinished().is_some();
        self.display.keep_focus_in_sight();
        // If the term has goals, this puts the cursor on the first goal.
        self.move_among_goals(0);
    }

    /// Chooses a redex, and resets the cursor, the scrolling and the progress through the previously chosen step.
    pub(super) fn set_chosen(&mut self, redex: Option<Redex>) {
        self.chosen_redex = redex;
        self.cursor = None;
        // The *witness* of a step is the β-steps that simulate it in the term's translation.
        self.witness_playback = None;
        self.display.scroll = Default::default();
    }

    /// Takes exactly one step, whatever rules are skipped.
    pub(super) fn take_step(&mut self, redex: &Redex) -> Result<(), CommandError> {
        let child = self.history.child_for(self.current, redex, |term| redex.contract(term))?;
        self.arrive_at(child);
        Ok(())
    }

    /// Takes the step at the named redex, and then the steps of the skipped rules for as long as one applies.
    pub(super) fn step(&mut self, redex_name: &RedexName) -> Result<(), CommandError> {
        if self.unfinished().is_some() {
            return Err(CommandError::HasGoals);
        }
        let redex =
            self.rules().find(self.term(), redex_name).ok_or_else(|| CommandError::NoRedex(redex_name.clone()))?;
        // The screen may have computed this reduct already, for its preview. Reusing that value saves the contraction,
        // and the results that are cached for the reduct's nodes stay valid.
        let cached_reduct = (self.chosen_redex.as_ref() == Some(&redex))
            .then(|| self.chosen_step_results().reduct.get().cloned())
            .flatten();
        let child = self
            .history
            .child_for(self.current, &redex, |term| cached_reduct.unwrap_or_else(|| redex.contract(term)))?;
        self.arrive_at(child);
        let skipped_rules = self.rules().only(|rule| self.settings.skipped.contains(&rule.id));
        if skipped_rules.iter().next().is_none() {
            return Ok(());
        }
        for _ in 0..MOST_SKIPPED {
            let Some(next_redex) = skipped_rules.nth_redex(self.term(), 0) else { break };
            let is_in_cycle = self.history.ancestor_with_same_term(self.current).is_some();
            if is_in_cycle || self.take_step(&next_redex).is_err() {
                break;
            }
        }
        Ok(())
    }
}
