//! Sentences that the stepper and the commands share.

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
        format!("the count stays {before}")
    } else {
        format!("{before}{changes} = {}", ledger.after(before))
    }
}
