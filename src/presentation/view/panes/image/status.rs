//! The status line of the image pane. It says how the term's translation, its *image*, simulates the chosen step, as in
//! `π takes 2 β-steps. Units: 8 − 2 spent = 6`.
//!
//! The list of those β-steps is the step's *witness*. While the user plays them one by one, the line says how many are
//! done. A *unit* is one `s(…)` in the *garbage*, the dummy argument that the image passes along.

use crate::logic::translate::{Simulation, SimulationVerdict, StepKind, Translator};
use crate::presentation::document::{Line, Pen, TextKind, words};
use crate::presentation::session::{CommandError, Scene};
use crate::presentation::view::panes::pending_placeholder;
use crate::support::source::text::count_with_noun;

/// The witness of a step or the reason why it has none. It is `None` while the witness is being built.
pub type SimulationResult<'a> = Option<&'a Result<Simulation, CommandError>>;

/// Says whether the chosen step is simulated, as in `: π strict, 2 β-steps`. The caller puts the translation's name in
/// front.
pub fn verdict(scene: &Scene, pen: Pen, simulation: SimulationResult) -> Line {
    let Some(redex) = &scene.chosen_redex else { return Line::default() };
    let rule = pen.plain(": ") + pen.text(redex.rule.symbol, TextKind::Rule) + Line::blank(1);
    rule + match simulation {
        None => pending_placeholder(pen),
        Some(Err(why)) => pen.plain(why.to_string()),
        Some(Ok(simulation)) => match simulation.verdict {
            // A step is strict if its witness has at least one β-step, and collapsed if both images are equal.
            SimulationVerdict::Strict => words::verdict(pen, simulation),
            SimulationVerdict::Collapsed => {
                pen.text("collapsed", TextKind::Bad) + pen.plain(format!(", no {}", simulation.noun()))
            }
            SimulationVerdict::Fails | SimulationVerdict::Unknown => pen.text(simulation.verdict.id(), TextKind::Bad),
        },
    }
}

/// Writes the status line.
pub fn status(scene: &Scene, pen: Pen, translator: Translator) -> Line {
    let Some(redex) = &scene.chosen_redex else {
        let units_note = scene
            .units()
            .filter(|units| *units > 0)
            .map(|units| format!(", with {} left", count_with_noun(units, "unit")));
        return pen.dim(format!("The term is normal{}.", units_note.unwrap_or_default()));
    };
    let simulation = match scene.simulation() {
        Some(Ok(simulation)) => simulation,
        Some(Err(why)) => return pen.plain(why.to_string()),
        None => return pen.dim("building the witness …"),
    };
    if scene.played_beta_step_count() > 0 {
        return words::progress(pen, translator, simulation, scene.played_beta_step_count());
    }
    // A step that is simulated only by spending garbage shows why garbage is needed: plain CPS has no β-step for it.
    // The counterpart is the simulation of the same step under plain CPS.
    let is_lost_by_plain_cps = simulation.verdict == SimulationVerdict::Strict
        && translator.translation.has_garbage
        && simulation.steps.iter().all(|step| step.kind == StepKind::Garbage)
        && matches!(scene.counterpart_simulation(), Some(Ok(plain)) if plain.verdict == SimulationVerdict::Collapsed);
    words::summary(pen, redex.rule.symbol, translator, simulation)
        + pen.dim(if is_lost_by_plain_cps { ". Plain CPS takes no β-step." } else { "" })
}
