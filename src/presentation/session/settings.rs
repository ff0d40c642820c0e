//! The settings that decide which steps are taken, and which images they have.

use super::{Refused, State, Via};
use crate::logic::calculus::Calculus;
use crate::logic::notation::find_rule;
use crate::logic::rewrite::Strategy;
use crate::logic::translate::{CLASSICAL, Simulation, StepKind, Successor, Translation};

#[derive(Clone, Debug)]
pub struct Settings {
    /// The id of the translation, if the user has chosen one.
    pub translation: Option<&'static str>,
    pub successor: Successor,
    pub strategy: Strategy,
    pub lazy_pi: bool,
    /// The ids of the rules and of the kinds of β-step that are taken without a stop.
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
    /// Looks the chosen translation up in the state's library. If none is chosen or found, a classical term gets the
    /// classical translation, and any other term the usual translation of its calculus.
    pub(super) fn translation_for(&self, state: &State) -> &'static Translation {
        let chosen = self.translation.and_then(|chosen| state.library().translation(chosen).ok());
        chosen.unwrap_or_else(|| {
            if state.is_classical { &CLASSICAL } else { state.library().usual_translation(state.calculus) }
        })
    }

    /// Goes round a list from the present translation, to the next one that covers the state's calculus.
    pub(super) fn next_translation(
        &self,
        state: &State,
        list: &[&'static Translation],
    ) -> Result<&'static Translation, Refused> {
        let present = self.translation_for(state).id;
        let after = list.iter().skip_while(|translation| translation.id != present).skip(1);
        let next = after
            .chain(list)
            .copied()
            .find(|translation| translation.covers(state.calculus) && translation.id != present);
        next.ok_or(Refused::NoOtherTranslation(state.calculus))
    }

    /// Sets the rules and the kinds of β-step to skip, and returns a notice that lists them.
    pub(super) fn skip(&mut self, calculus: &'static Calculus, names: &[String]) -> Result<String, Refused> {
        let id = |name: &String| match StepKind::ALL.into_iter().find(|kind| kind.id() == name) {
            Some(kind) => Ok(kind.id()),
            None => find_rule(calculus, name).map(|rule| rule.id).map_err(Refused::unknown),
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
        matches!(&state.via, Via::Step(redex) if self.skipped.contains(&redex.rule.id))
    }

    /// Whether the stepper stops when `played` β-steps of the witness have been played.
    pub(super) fn stops_after(&self, witness: &Simulation, played: usize) -> bool {
        played == 0 || !self.skipped.contains(&witness.steps[played - 1].kind.id())
    }
}
