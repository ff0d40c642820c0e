//! The simulation theorems of §4 and §5.

use crate::syntax::Problem;
use crate::translate::{Refusal, Verdict, soon_reduces};
use crate::verify::evidence::{Evidence, Finding, Flaw};
use crate::verify::subject::Subject;

/// `t → u` implies `t̄ →⁺ ū`.
pub fn strict(subject: &Subject, problem: &Problem, evidence: &mut Evidence) -> Finding {
    simulation(subject, problem, evidence, true)
}

/// `t → u` implies `t̄ →* ū`.
pub fn weak(subject: &Subject, problem: &Problem, evidence: &mut Evidence) -> Finding {
    simulation(subject, problem, evidence, false)
}

fn simulation(
    subject: &Subject,
    Problem { expr: t, .. }: &Problem,
    evidence: &mut Evidence,
    is_strict: bool,
) -> Finding {
    let Some(translator) = subject.translator.filter(|_| subject.rules.count(t) > 0) else { return Ok(()) };
    let before = match translator.image(t) {
        Ok(image) => image,
        Err(Refusal::Outside(_)) => return Ok(()),
        Err(_) => return evidence.give_up(),
    };
    for (redex, u) in subject.steps(t) {
        // Few steps need the whole witness, with its paths and its ledger.
        let verdict = match translator.image(&u) {
            Ok(after) if before == after && !is_strict => Verdict::Collapsed,
            Ok(after) if before != after && soon_reduces(&before, &after) => Verdict::Strict,
            _ => translator.simulate(t, &redex).map_or(Verdict::Unknown, |simulation| simulation.verdict),
        };
        let (decision, reason) = match verdict {
            Verdict::Collapsed => (Some(!is_strict), "the two images are equal"),
            Verdict::Unknown => (None, ""),
            _ => (Some(verdict == Verdict::Strict), "no β-path leads from the first image to the second"),
        };
        evidence.check(decision, || Flaw::in_step(&redex, reason))?;
    }
    Ok(())
}
