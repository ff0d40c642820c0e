//! The one narration of a witness, which the stepper, the commands and the pages share.

use super::line::{Line, Tone};
use super::pen::Pen;
use super::witness::FoldedWitness;
use crate::source::text::counted;
use crate::translate::{BetaStep, Kind, Simulation, Translator, Verdict};

/// `12 + 11 copied − 6 spent = 17`, for the first `played` β-steps.
pub fn ledger(simulation: &Simulation, played: usize) -> String {
    let (before, ledger) = (simulation.units[0], simulation.ledger(played));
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

/// `strict, 2 β-steps`
pub fn verdict(pen: Pen, simulation: &Simulation) -> Line {
    let (tone, meaning) = match simulation.verdict {
        Verdict::Strict => (Tone::Good, counted(simulation.steps.len(), "β-step")),
        Verdict::Collapsed => (Tone::Bad, "the two images are equal".to_owned()),
        Verdict::Fails => (Tone::Bad, simulation.failure().to_owned()),
        Verdict::Unknown => (Tone::Bad, "the search for a β-path ran out of fuel".to_owned()),
    };
    pen.say(simulation.verdict.id(), tone) + pen.plain(format!(", {meaning}"))
}

/// `π takes 2 β-steps: 8 − 2 spent = 6`
pub fn summary(pen: Pen, rule: &str, translator: Translator, simulation: &Simulation) -> Line {
    let rule = pen.say(rule, Tone::Rule);
    match simulation.verdict {
        Verdict::Strict => {
            let ledger = if translator.translation.has_garbage { &ledger(simulation, usize::MAX) } else { "strict" };
            rule + pen.plain(format!(" takes {}: {ledger}", counted(simulation.steps.len(), "β-step")))
        }
        Verdict::Fails => rule + Line::blank(1) + verdict(pen, simulation),
        Verdict::Collapsed | Verdict::Unknown => rule + pen.plain(" is ") + verdict(pen, simulation),
    }
}

/// `β 1/2 garbage: 8 − 1 spent = 7`, once so many β-steps have been played.
pub fn progress(pen: Pen, translator: Translator, simulation: &Simulation, played: usize) -> Line {
    let (length, kind) = (simulation.steps.len(), simulation.steps[played - 1].kind.id());
    let ledger = translator.translation.has_garbage.then(|| format!(": {}", ledger(simulation, played)));
    pen.say(format!("β {played}/{length} {kind}"), Tone::Strong) + pen.plain(ledger.unwrap_or_default())
}

/// What the β-step with so many before it does, to follow "it".
fn deed(
    pen: Pen,
    translator: Translator,
    simulation: &Simulation,
    folded: Option<&FoldedWitness>,
    step: usize,
) -> Line {
    let BetaStep { kind, ledger, .. } = &simulation.steps[step];
    let puts =
        folded.and_then(|folded| folded.substitution(step)).map(|substitution| pen.plain("puts ") + substitution);
    let deed = match (kind, puts) {
        (Kind::Garbage, _) if ledger.spent == 0 => pen.plain("clears away the rest of a successor"),
        (Kind::Garbage, _) => pen.plain(format!("spends one unit, as {}(G) becomes G", translator.names.successor)),
        (Kind::Drop, _) => pen.plain("drops the G of [t; G]"),
        (Kind::Key, Some(puts)) => puts + pen.plain(", the rule's own work"),
        (Kind::Key, None) => pen.plain("does the rule's own work"),
        (Kind::Admin, Some(puts)) => pen.plain("only ") + puts,
        (Kind::Admin, None) => pen.plain("only hands its argument on"),
    };
    deed + pen.plain(match (ledger.copied, ledger.dropped) {
        (0, 0) => String::new(),
        (0, dropped) => format!(", and loses {}", counted(dropped, "unit")),
        (copied, _) => format!(", and copies {}", counted(copied, "unit")),
    })
}

/// The β-step that has just been played, and the next.
pub fn inside(
    pen: Pen,
    translator: Translator,
    simulation: &Simulation,
    folded: Option<&FoldedWitness>,
    played: usize,
) -> Line {
    let said =
        |start: &str, step: usize| pen.plain(start) + deed(pen, translator, simulation, folded, step) + pen.plain(".");
    said("This β-step ", played - 1) + said(" The next ", played)
}
