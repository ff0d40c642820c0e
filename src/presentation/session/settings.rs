//! The settings of a session that decide which steps are taken, and how terms are translated.
//!
//! A translation maps each step of a term to some β-steps, which are called the step's *witness*. The user can play
//! them one by one, and can name rules and kinds of β-step to *skip*, whose steps are then taken without stopping.

use super::{Arrival, CommandError, State};
use crate::logic::calculus::Calculus;
use crate::logic::notation::find_rule;
use crate::logic::rewrite::Strategy;
use crate::logic::translate::{CLASSICAL, Simulation, StepKind, Successor, Translation};

#[derive(Clone, Debug)]
pub struct Settings {
    /// The id of the translation, if the user has chosen one.
    pub translation: Option<&'static str>,
    /// The λ-term `s` in the *garbage* `s(…s(g))`, which is a dummy argument that the translation passes along.
    pub successor: Successor,
    pub strategy: Strategy,
    /// Whether the lazy variant of the rule π is used, in a calculus that has one.
    pub lazy_pi: bool,
    /// The ids of the skipped rules, such as `pi`, and of the skipped kinds of β-step, such as `garbage`.
    pub skipped: Vec<&'static str>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            translation: None,
            successor: Successor::Identity,
            strategy: Strategy::Outermost,
            lazy_pi: false,
            skipped: Vec::new(),
        }
    }
}

impl Settings {
    /// Returns the translation for a state's term. The user's choice is used if the state's library has that
    /// translation. Otherwise a classical term gets the classical translation, and any other term the usual translation
    /// of its calculus.
    pub(super) fn translation_for(&self, state: &State) -> &'static Translation {
        let chosen = self.translation.and_then(|chosen| state.library().translation(chosen).ok());
        chosen.unwrap_or_else(|| {
            if state.is_classical { &CLASSICAL } else { state.library().usual_translation(state.calculus) }
        })
    }

    /// Finds the next translation in `list` that applies to the state's calculus. It starts after the present
    /// translation, and wraps round at the end.
    pub(super) fn next_translation(
        &self,
        state: &State,
        list: &[&'static Translation],
    ) -> Result<&'static Translation, CommandError> {
        let present = self.translation_for(state).id;
        let after = list.iter().skip_while(|translation| translation.id != present).skip(1);
        let next = after
            .chain(list)
            .copied()
            .find(|translation| translation.covers(state.calculus) && translation.id != present);
        next.ok_or(CommandError::NoOtherTranslation(state.calculus))
    }

    /// Sets the rules and the kinds of β-step to skip, and returns a message that lists them.
    pub(super) fn skip(&mut self, calculus: &'static Calculus, names: &[String]) -> Result<String, CommandError> {
        let id = |name: &String| match StepKind::ALL.into_iter().find(|kind| kind.id() == name) {
            Some(kind) => Ok(kind.id()),
            None => find_rule(calculus, name).map(|rule| rule.id).map_err(CommandError::unknown),
        };
        self.skipped = names.iter().map(id).collect::<Result<_, _>>()?;
        Ok(if names.is_empty() {
            "skipping nothing".to_owned()
        } else {
            format!("skipping {}", self.skipped.join(", "))
        })
    }

    /// Whether a step by a skipped rule led to this state.
    pub(super) fn skips_step_to(&self, state: &State) -> bool {
        matches!(&state.arrival, Arrival::Step(redex) if self.skipped.contains(&redex.rule.id))
    }

    /// Whether the stepper stops when `played_count` β-steps of the witness have been played. It stops at the start,
    /// and after each β-step whose kind is not skipped.
    pub(super) fn stops_after(&self, witness: &Simulation, played_count: usize) -> bool {
        played_count == 0 || !self.skipped.contains(&witness.steps[played_count - 1].kind.id())
    }
}
