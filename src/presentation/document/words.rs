//! The phrases that describe how a step is simulated. The stepper, the command line and the exports all use them.
//!
//! A step of a term is *simulated* by β-steps of the term's translation, its *image*, and the list of these β-steps is
//! the *witness*. The image carries *garbage*, an extra argument `G` that has no effect on the result. Each successor
//! `s` in `s(s(G))` is one *unit* of garbage, which a β-step may copy, drop or spend. The *ledger* adds up these
//! changes.

use super::line::{Line, TextKind};
use super::pen::Pen;
use super::witness::FoldedWitness;
use crate::logic::translate::{BetaStep, Simulation, SimulationVerdict, StepKind, Translator};
use crate::support::source::text::count_with_noun;

/// Writes the ledger of the first `played` β-steps, such as `12 + 11 copied − 6 spent = 17`.
pub fn ledger(simulation: &Simulation, played: usize) -> String {
    // `units` has the counts for the image before the step and for the image after it.
    let before = simulation.units[0];
    let ledger = simulation.ledger(played);
    let entries = [("+", ledger.copied, "copied"), ("−", ledger.dropped, "dropped"), ("−", ledger.spent, "spent")];
    let changes: String = entries
        .iter()
        .filter(|(_, units, _)| *units > 0)
        .map(|(sign, units, what)| format!(" {sign} {units} {what}"))
        .collect();
    if changes.is_empty() {
        format!("the count stays {before}")
    } else {
        format!("{before}{changes} = {}", ledger.after(before))
    }
}

/// Says what becomes of the garbage in the first `played` β-steps. The result is their ledger if the translation has
/// units, and otherwise the number of continuations that they drop, if they drop any.
pub fn account(translator: Translator, simulation: &Simulation, played: usize) -> Option<String> {
    // A translation without units keeps old continuations as its garbage.
    let dropped_count = simulation.steps.iter().take(played).filter(|step| step.drops_continuation).count();
    match dropped_count {
        _ if translator.has_units() => Some(ledger(simulation, played)),
        0 => None,
        _ => Some(format!("{} dropped from the garbage", count_with_noun(dropped_count, "continuation"))),
    }
}

/// Says whether the step is simulated, and how, as in `strict, 2 β-steps`.
pub fn verdict(pen: Pen, simulation: &Simulation) -> Line {
    let (text_kind, meaning) = match simulation.verdict {
        SimulationVerdict::Strict => (TextKind::Good, count_with_noun(simulation.steps.len(), simulation.noun())),
        SimulationVerdict::Collapsed => (TextKind::Bad, "the two images are equal".to_owned()),
        SimulationVerdict::Fails => (TextKind::Bad, simulation.failure().to_owned()),
        SimulationVerdict::Unknown if !simulation.is_by_beta => {
            (TextKind::Bad, "the search for steps ran out of fuel".to_owned())
        }
        SimulationVerdict::Unknown => (TextKind::Bad, "the search for a β-path ran out of fuel".to_owned()),
    };
    pen.text(simulation.verdict.id(), text_kind) + pen.plain(format!(", {meaning}"))
}

/// Counts the steps of a strict simulation, as in `2 β-steps`. For any other simulation, it names the verdict.
pub fn steps_or_verdict(simulation: &Simulation) -> String {
    match simulation.verdict {
        SimulationVerdict::Strict => count_with_noun(simulation.steps.len(), simulation.noun()),
        other => other.id().to_owned(),
    }
}

/// Sums up a witness in one line, such as `π takes 2 β-steps. Units: 8 − 2 spent = 6`.
pub fn summary(pen: Pen, rule: &str, translator: Translator, simulation: &Simulation) -> Line {
    let rule = pen.text(rule, TextKind::Rule);
    match simulation.verdict {
        SimulationVerdict::Strict => {
            let lead = if translator.has_units() { ". Units:" } else { ":" };
            let account = account(translator, simulation, usize::MAX).map(|account| format!("{lead} {account}"));
            let steps = count_with_noun(simulation.steps.len(), simulation.noun());
            rule + pen.plain(format!(" takes {steps}{}", account.unwrap_or_default()))
        }
        SimulationVerdict::Fails => rule + Line::blank(1) + verdict(pen, simulation),
        SimulationVerdict::Collapsed | SimulationVerdict::Unknown => {
            rule + pen.plain(" is ") + verdict(pen, simulation)
        }
    }
}

/// Says how far a witness has been played, as in `β 1/2 garbage: 8 − 1 spent = 7`.
pub fn progress(pen: Pen, translator: Translator, simulation: &Simulation, played: usize) -> Line {
    let step_count = simulation.steps.len();
    let label = simulation.label(&simulation.steps[played - 1]);
    let account = account(translator, simulation, played).map(|account| format!(": {account}"));
    let noun = simulation.short_noun();
    pen.text(format!("{noun} {played}/{step_count} {label}"), TextKind::Strong) + pen.plain(account.unwrap_or_default())
}

/// Says what the β-step at `step_index` does, as in `drops the G of [t; G]`. The caller puts a noun in front of
/// the phrase.
pub fn describe_beta_step(
    pen: Pen,
    translator: Translator,
    simulation: &Simulation,
    folded: Option<&FoldedWitness>,
    step_index: usize,
) -> Line {
    let BetaStep { redex, kind, ledger, drops_continuation } = &simulation.steps[step_index];
    // `puts` says what the β-step substitutes, as in `puts ⟦two⟧ for m`. That phrase needs the `folded` witness.
    let puts =
        folded.and_then(|folded| folded.substitution(step_index)).map(|substitution| pen.plain("puts ") + substitution);
    let action = match (kind, puts) {
        // The translation goes into a calculus other than λ, so the step is by one of that calculus's rules.
        _ if !simulation.is_by_beta => {
            pen.plain("is by the rule ")
                + pen.text(redex.rule.symbol, TextKind::Rule)
                + pen.plain(" of ")
                + pen.calculus(translator.target())
        }
        (StepKind::Drop, _) if *drops_continuation => pen.plain("drops a continuation that was kept as garbage"),
        (StepKind::Garbage, _) if ledger.spent == 0 => pen.plain("clears away the rest of a successor"),
        (StepKind::Garbage, _) => pen.plain(format!("spends one unit, as {}(G) becomes G", translator.names.successor)),
        (StepKind::Drop, _) => pen.plain("drops the G of [t; G]"),
        // A key β-step mirrors the source term's step. An administrative one only passes a continuation or garbage on.
        (StepKind::Key, Some(puts)) => puts + pen.plain(", the rule's own work"),
        (StepKind::Key, None) => pen.plain("does the rule's own work"),
        (StepKind::Admin, Some(puts)) => pen.plain("only ") + puts,
        (StepKind::Admin, None) => pen.plain("only hands its argument on"),
    };
    action
        + pen.plain(match (ledger.copied, ledger.dropped) {
            (0, 0) => String::new(),
            (0, dropped) => format!(", and loses {}", count_with_noun(dropped, "unit")),
            (copied, _) => format!(", and copies {}", count_with_noun(copied, "unit")),
        })
}

/// Writes two sentences: one on the β-step that has just been played, and one on the next.
pub fn last_and_next_beta_step(
    pen: Pen,
    translator: Translator,
    simulation: &Simulation,
    folded: Option<&FoldedWitness>,
    played: usize,
) -> Line {
    let describe = |start: &str, step_index: usize| {
        pen.plain(start) + describe_beta_step(pen, translator, simulation, folded, step_index) + pen.plain(".")
    };
    describe(&format!("This {} ", simulation.noun()), played - 1) + describe(" The next ", played)
}
