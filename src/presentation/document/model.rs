//! A Kripke model as a tree of worlds, and the sentence that says where a formula fails in it.

use super::{Line, Notation, Tone};
use crate::logic::proving::{Logic, Model, World};
use crate::logic::syntax::{Expr, Sort};
use crate::support::source::text::{counted, subscript};

const WIDEST_FORMULA: usize = 40;
/// The sentence names so many of the formulas that hold.
const MOST_NAMED: usize = 4;
const DEEPEST_INDENT: usize = 12;

fn formula(notation: Notation, formula: &Expr) -> Line {
    notation.brief(formula, Sort::Type, WIDEST_FORMULA)
}

fn world_name(notation: Notation, world: usize) -> Line {
    notation.pen.say(format!("w{}", subscript(world)), Tone::Strong)
}

fn atoms(notation: Notation, world: &World) -> Line {
    Line::joined(world.atoms.iter().map(|atom| formula(notation, atom)), &notation.pen.plain(", "))
}

/// Each world with its atoms, and under it the worlds just above it. In at most `rows` lines.
pub fn drawn(notation: Notation, model: &Model, rows: usize) -> Vec<Line> {
    let pen = notation.pen;
    if model.logic == Logic::Classical {
        let atoms = Some(atoms(notation, &model.worlds[0])).filter(|atoms| !atoms.is_empty());
        return vec![atoms.map_or(pen.plain("every atom is false"), |atoms| {
            pen.plain("true: ") + atoms + pen.plain("; every other atom is false")
        })];
    }
    let mut lines = Vec::new();
    let mut is_drawn = vec![false; model.worlds.len()];
    // Each world comes with the rails to its left, and with whether it is the last above its own world.
    let mut pending: Vec<(usize, String, Option<bool>)> = vec![(0, String::new(), None)];
    while let Some((world, rails, is_last)) = pending.pop() {
        if lines.len() + 1 >= rows && !pending.is_empty() || lines.len() >= rows {
            lines.truncate(rows.saturating_sub(1));
            lines.push(pen.dim(format!("… {} in all", counted(model.worlds.len(), "world"))));
            break;
        }
        let own = &model.worlds[world];
        let (branch, rail) = match is_last {
            None => ("", ""),
            Some(true) => (pen.pick("└─ ", "`- "), "   "),
            Some(false) => (pen.pick("├─ ", "|- "), pen.pick("│  ", "|  ")),
        };
        let about = match own.atoms.is_empty() {
            _ if is_drawn[world] => pen.dim(" again"),
            true => pen.dim(" forces no atom"),
            false => pen.dim(" forces ") + atoms(notation, own),
        };
        lines.push(Line::of(format!("{rails}{branch}"), Tone::Dim) + world_name(notation, world) + about);
        if !std::mem::replace(&mut is_drawn[world], true) {
            let is_next =
                |higher: &&usize| own.above.iter().all(|between| !model.worlds[*between].above.contains(higher));
            let rails = if rails.chars().count() < 3 * DEEPEST_INDENT { rails + rail } else { rails };
            let next = own.above.iter().rev().filter(is_next).enumerate();
            pending.extend(next.map(|(back, higher)| (*higher, rails.clone(), Some(back == 0))));
        }
    }
    lines
}

/// Where the formula fails, and why.
pub fn failure(notation: Notation, model: &Model) -> Line {
    let pen = notation.pen;
    let failure = &model.failure;
    let mut holding: Vec<Line> = failure.holding.iter().take(MOST_NAMED).map(|own| formula(notation, own)).collect();
    let others = failure.holding.len() - holding.len();
    holding.extend((others > 0).then(|| pen.plain(counted(others, "more premise"))));
    let holding = Some(Line::joined(holding, &pen.plain(" and "))).filter(|holding| !holding.is_empty());
    let failing = formula(notation, &failure.failing);
    if model.logic == Logic::Classical {
        let verb = if failure.holding.len() > 1 { " are true, but " } else { " is true, but " };
        let holding = holding.map(|holding| holding + pen.plain(verb)).unwrap_or_default();
        return pen.plain("With these truth values, ") + holding + failing + pen.plain(" is false.");
    }
    let world = world_name(notation, failure.world);
    let mut line = match holding {
        Some(holding) => {
            pen.plain("It fails at ")
                + world
                + pen.plain(", which forces ")
                + holding
                + pen.plain(", but not ")
                + failing
        }
        None => pen.plain("It fails at ") + world + pen.plain(", which does not force ") + failing,
    } + pen.plain(".");
    for (implication, world) in &failure.implications {
        let [a, b] = [0, 1].map(|side| formula(notation, &implication.children()[side]));
        line += pen.plain(" ")
            + formula(notation, implication)
            + pen.plain(" fails because ")
            + world_name(notation, *world);
        line += pen.plain(" forces ") + a + pen.plain(" but not ") + b + pen.plain(".");
    }
    line
}
