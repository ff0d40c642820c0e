//! Plays the simulation of the chosen reduction step, one β-step at a time.
//!
//! The *image* of a term is its translation into the λ-calculus. The *witness* of a step is the list of β-steps that
//! lead from the image before the step to the image after it.

use super::{Arrival, CommandError, Session, WaitPolicy, WitnessPlayback};
use crate::logic::translate::{Simulation, SimulationVerdict};

impl Session {
    /// Returns the witness of the chosen step, and waits for it if it is still being computed.
    fn witness(&self) -> Result<Simulation, CommandError> {
        // This fails, with the reason, if no step is chosen.
        self.redex()?;
        let simulation = self.scene(WaitPolicy::Waits).simulation().cloned();
        match simulation.unwrap_or(Err(CommandError::NoWitness(SimulationVerdict::Unknown)))? {
            simulation if simulation.verdict.is_simulated() => Ok(simulation),
            Simulation { verdict, .. } => Err(CommandError::NoWitness(verdict)),
        }
    }

    /// Shows the image after the first `played_count` β-steps of the witness.
    pub(super) fn play_to(&mut self, played_count: usize) -> Result<(), CommandError> {
        let witness = self.witness()?;
        // Playing goes on from the present image unless that image is past `played_count`. In that case it starts
        // again.
        // `witness.images[0]` is the image before the step.
        let from = self
            .witness_playback
            .clone()
            .filter(|playback| playback.played <= played_count)
            .unwrap_or(WitnessPlayback { played: 0, image: witness.images[0].clone() });
        let image =
            witness.steps[from.played..played_count].iter().fold(from.image, |image, step| step.redex.contract(&image));
        self.witness_playback = (played_count > 0).then_some(WitnessPlayback { played: played_count, image });
        self.display.scroll = Default::default();
        self.display.list = None;
        Ok(())
    }

    /// Plays the next β-step of the witness, and any further β-steps that the user has chosen to skip. When the witness
    /// ends, the term itself takes the chosen step.
    pub(super) fn forward(&mut self) -> Result<(), CommandError> {
        let witness = self.witness()?;
        let played_count = self.played_beta_step_count();
        if let Some(next) =
            (played_count + 1..witness.steps.len()).find(|&next| self.settings.stops_after(&witness, next))
        {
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
        self.step(&self.redex_name_of(&redex))?;
        self.notice = Some(notice);
        Ok(())
    }

    /// Takes one β-step back. If no β-step has been played, this undoes the previous step of the term, and stops before
    /// the last β-step of that step's witness.
    pub(super) fn back(&mut self) -> Result<(), CommandError> {
        let played_count = match &self.witness_playback {
            Some(playback) => playback.played,
            // The current term came from its parent in the history by a single step.
            None if matches!(self.state().arrival, Arrival::Step(_)) => {
                self.go_to_parent_state()?;
                self.witness().map_or(0, |witness| witness.steps.len())
            }
            None => return Err(CommandError::NoEarlierBetaStep),
        };
        let previous = self
            .witness()
            .ok()
            .and_then(|witness| (0..played_count).rfind(|&previous| self.settings.stops_after(&witness, previous)));
        previous.map_or(Ok(()), |previous| self.play_to(previous))
    }
}
