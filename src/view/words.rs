//! Sentences that the stepper and the commands share.

use crate::notation::text::counted;
use crate::rewrite::Outcome;
use crate::translate::{Ledger, Units};

/// `12 + 11 copied − 6 spent = 17`
pub fn ledger_text(before: Units, ledger: Ledger) -> String {
    let entries = [("+", ledger.copied, "copied"), ("−", ledger.dropped, "dropped"), ("−", ledger.spent, "spent")];
    let changes: String = entries
        .iter()
        .filter(|(_, units, _)| *units > 0)
        .map(|(sign, units, what)| format!(" {sign} {units} {what}"))
        .collect();
    if changes.is_empty() {
        format!("{}, unchanged", counted(before, "unit"))
    } else {
        format!("{before}{changes} = {}", counted(ledger.after(before), "unit"))
    }
}

pub fn outcome_text(outcome: Outcome, steps: u64) -> String {
    let steps = counted(steps, "step");
    match outcome {
        Outcome::Normal => format!("normal form after {steps}"),
        Outcome::Cycle => format!("cycle: back at an earlier term after {steps}"),
        Outcome::Limit => format!("limit: no normal form after {steps}, at the limit on steps, size or work"),
        Outcome::Stopped => format!("stopped after {steps}"),
    }
}
