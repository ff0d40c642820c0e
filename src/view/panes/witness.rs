//! The words under the image: what the chosen step does to it, and how far inside that step we are.

use super::working;
use crate::notation::text::counted;
use crate::session::Session;
use crate::translate::{Kind, Simulation, Units, Verdict};
use crate::view::{Line, Pen, Tone, ledger_text};

/// More units than this get no gauge.
const LONGEST_GAUGE: Units = 20;

type Simulated<'a> = Option<&'a Result<Simulation, String>>;

fn meaning(kind: Kind) -> &'static str {
    match kind {
        Kind::Garbage => "s(G) → G",
        Kind::Drop => "[t; G] → t",
        Kind::Key => "the rule's own work",
        Kind::Admin => "passes G or K on",
    }
}

/// `●●●●○○`: the units that stay and those that go; `+` for those that come.
fn gauge(pen: Pen, now: Units, after: Units) -> Line {
    if now.max(after) > LONGEST_GAUGE || now == 0 {
        return Line::default();
    }
    let marks = [
        (pen.pick("●", "#"), now.min(after)),
        (pen.pick("○", "o"), now.saturating_sub(after)),
        ("+", after.saturating_sub(now)),
    ];
    Line::of(marks.map(|(mark, count)| mark.repeat(count as usize)).concat() + " ", Tone::Garbage)
}

/// `: π is strict, 2 β-steps`
pub fn verdict(session: &Session, pen: Pen, simulation: Simulated) -> Line {
    let Some(redex) = &session.chosen else { return Line::default() };
    let rule = pen.plain(": ") + pen.say(redex.rule.symbol, Tone::Rule) + Line::blank(1);
    rule + match simulation {
        None => working(pen),
        Some(Err(why)) => pen.plain(why),
        Some(Ok(simulation)) => match simulation.verdict {
            Verdict::Strict => {
                pen.say("strict", Tone::Good) + pen.plain(format!(", {}", counted(simulation.steps.len(), "β-step")))
            }
            Verdict::Collapsed => pen.say("collapsed", Tone::Bad) + pen.plain(", no β-step"),
            other => pen.say(other.id(), Tone::Bad),
        },
    }
}

pub fn status(session: &Session, pen: Pen, simulation: Simulated) -> Line {
    let units = session.units().unwrap_or(0);
    let Some(redex) = &session.chosen else {
        return gauge(pen, units, units) + pen.dim("The term is normal, so no step is left to simulate.");
    };
    let rule = pen.say(redex.rule.symbol, Tone::Rule);
    let simulation = match simulation {
        Some(Ok(simulation)) => simulation,
        Some(Err(why)) => return pen.plain(why),
        None => return pen.dim("building the witness …"),
    };
    let (length, [before, after]) = (simulation.steps.len(), simulation.units);
    let ledger = |played: usize| {
        if session.settings.translation.has_garbage {
            ledger_text(before, simulation.ledger(played))
        } else {
            "strict".to_owned()
        }
    };
    match (simulation.verdict, &session.inside) {
        (Verdict::Collapsed, _) => {
            rule + pen.plain(" is ")
                + pen.say("collapsed", Tone::Bad)
                + pen.plain(": the image does not move, so the step is lost")
        }
        (Verdict::Fails, _) => {
            rule + Line::blank(1)
                + pen.say("fails", Tone::Bad)
                + pen.plain(": no β-path joins the images; they part where marked")
        }
        (Verdict::Unknown, _) => {
            rule + pen.plain(" is ")
                + pen.say("unknown", Tone::Bad)
                + pen.plain(": the search for a β-path ran out of fuel")
        }
        (Verdict::Strict, Some(inside)) => {
            let (last, next) = (simulation.steps[inside.played - 1].kind, simulation.steps[inside.played].kind);
            gauge(pen, units, after)
                + pen.say(format!("β {}/{length} {}", inside.played, last.id()), Tone::Strong)
                + pen.plain(format!(", {}: {}", meaning(last), ledger(inside.played)))
                + pen.dim(format!("; next {}", next.id()))
        }
        (Verdict::Strict, None) => {
            let is_lost = session.settings.translation.has_garbage
                && simulation.steps.iter().all(|step| step.kind == Kind::Garbage)
                && matches!(session.other_simulation(), Some(Ok(plain)) if plain.verdict == Verdict::Collapsed);
            let aside = if is_lost { "; plain CPS takes none" } else { "" };
            gauge(pen, before, after)
                + rule
                + pen.plain(format!(" takes {}: {}", counted(length, "β-step"), ledger(length)))
                + pen.dim(aside)
        }
    }
}
