//! Draws a Kripke countermodel as a tree of worlds, and says in words where the refuted formula fails in it.

use super::{ExprFormatter, Line, TextKind};
use crate::logic::proving::{KripkeModel, Logic, World};
use crate::logic::syntax::{Expr, Sort};
use crate::support::source::text::{count_with_noun, subscript};

/// The maximum width of a formula, in columns.
const WIDEST_FORMULA: usize = 40;
/// The explanation lists at most this many of the premises that hold at the failing world.
const MOST_PREMISES_LISTED: usize = 4;
/// The maximum number of levels by which a world is indented.
const DEEPEST_INDENT: usize = 12;

fn formula(formatter: ExprFormatter, formula: &Expr) -> Line {
    formatter.one_line_within(formula, Sort::Type, WIDEST_FORMULA)
}

fn world_name(formatter: ExprFormatter, world: usize) -> Line {
    formatter.pen.text(format!("w{}", subscript(world)), TextKind::Strong)
}

fn atoms(formatter: ExprFormatter, world: &World) -> Line {
    Line::joined(world.atoms.iter().map(|atom| formula(formatter, atom)), &formatter.pen.plain(", "))
}

/// Draws a model in at most `rows` lines. Each world has a line with its atoms, and the worlds just above it in the
/// order are indented under that line. A classical model has only one world, so it is written as a list of true atoms.
pub fn drawn(formatter: ExprFormatter, model: &KripkeModel, rows: usize) -> Vec<Line> {
    let pen = formatter.pen;
    if model.logic == Logic::Classical {
        let true_atoms = atoms(formatter, &model.worlds[0]);
        if true_atoms.is_empty() {
            return vec![pen.plain("every atom is false")];
        }
        return vec![pen.plain("true: ") + true_atoms + pen.plain("; every other atom is false")];
    }
    let mut lines = Vec::new();
    let mut is_drawn = vec![false; model.worlds.len()];
    // Each pending world comes with the vertical lines (`rails`) to draw on its left, and with whether it is the last
    // of its siblings, which is `None` for the root.
    let mut pending: Vec<(usize, String, Option<bool>)> = vec![(0, String::new(), None)];
    while let Some((world, rails, is_last)) = pending.pop() {
        let has_one_row_for_several_worlds = lines.len() + 1 >= rows && !pending.is_empty();
        if has_one_row_for_several_worlds || lines.len() >= rows {
            lines.truncate(rows.saturating_sub(1));
            lines.push(pen.dim(format!("… {} in all", count_with_noun(model.worlds.len(), "world"))));
            break;
        }
        let current = &model.worlds[world];
        let (branch, rail) = match is_last {
            None => ("", ""),
            Some(true) => (pen.unicode_or_ascii("└─ ", "`- "), "   "),
            Some(false) => (pen.unicode_or_ascii("├─ ", "|- "), pen.unicode_or_ascii("│  ", "|  ")),
        };
        let description = match current.atoms.is_empty() {
            _ if is_drawn[world] => pen.dim(" again"),
            true => pen.dim(" forces no atom"),
            false => pen.dim(" forces ") + atoms(formatter, current),
        };
        lines.push(Line::of(format!("{rails}{branch}"), TextKind::Dim) + world_name(formatter, world) + description);
        // A world may be reached along two branches. The worlds above it are drawn only the first time.
        if !std::mem::replace(&mut is_drawn[world], true) {
            let is_directly_above =
                |higher: &&usize| current.above.iter().all(|between| !model.worlds[*between].above.contains(higher));
            // Each level of indentation is three characters wide.
            let rails = if rails.chars().count() < 3 * DEEPEST_INDENT { rails + rail } else { rails };
            // The successors are pushed in reverse, so the first one pushed is the last one drawn.
            let successors = current.above.iter().rev().filter(is_directly_above).enumerate();
            pending.extend(successors.map(|(index, higher)| (*higher, rails.clone(), Some(index == 0))));
        }
    }
    lines
}

/// Says in words where the formula fails in the model, and why.
pub fn failure(formatter: ExprFormatter, model: &KripkeModel) -> Line {
    let pen = formatter.pen;
    // For `A₁ → … → Aₙ → B`, one world forces each `Aᵢ` (`holding`) but not `B` (`failing`). A conjunction is explained
    // by a conjunct that fails.
    let failure = &model.failure;
    let mut holding: Vec<Line> =
        failure.holding.iter().take(MOST_PREMISES_LISTED).map(|premise| formula(formatter, premise)).collect();
    let unlisted_count = failure.holding.len() - holding.len();
    holding.extend((unlisted_count > 0).then(|| pen.plain(count_with_noun(unlisted_count, "more premise"))));
    let holding = Some(Line::joined(holding, &pen.plain(" and "))).filter(|holding| !holding.is_empty());
    let failing = formula(formatter, &failure.failing);
    if model.logic == Logic::Classical {
        let verb = if failure.holding.len() > 1 { " are true, but " } else { " is true, but " };
        let holding = holding.map(|holding| holding + pen.plain(verb)).unwrap_or_default();
        return pen.plain("With these truth values, ") + holding + failing + pen.plain(" is false.");
    }
    let forcing = match holding {
        Some(holding) => pen.plain(", which forces ") + holding + pen.plain(", but not "),
        None => pen.plain(", which does not force "),
    };
    let mut line =
        pen.plain("It fails at ") + world_name(formatter, failure.world) + forcing + failing + pen.plain(".");
    // If `B` is a disjunction, each disjunct that is an implication gets a sentence of its own.
    for (implication, world) in &failure.implications {
        let [premise, conclusion] = [0, 1].map(|side| formula(formatter, &implication.children()[side]));
        line += pen.plain(" ")
            + formula(formatter, implication)
            + pen.plain(" fails because ")
            + world_name(formatter, *world);
        line += pen.plain(" forces ") + premise + pen.plain(" but not ") + conclusion + pen.plain(".");
    }
    line
}
