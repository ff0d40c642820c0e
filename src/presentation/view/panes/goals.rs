//! The content of the panes while the user builds a proof.
//!
//! A *goal* is a gap in the proof, written `?₁`. A *move* works on a goal by applying a typing rule or using a
//! hypothesis.

use super::{PaneContent, selection_marker, visible_row_range};
use crate::logic::proving::{ApplicableMove, Goal, KripkeModel, Move};
use crate::logic::syntax::{Expr, Sort};
use crate::presentation::document::{ClickTarget, ExprFormatter, Line, Pen, Size, TextKind, model};
use crate::presentation::session::Scene;
use crate::support::source::text::subscript;

/// The maximum width of a formula in a sentence, in columns.
const WIDEST_FORMULA: usize = 30;

/// Writes the name of a goal. The goal with index 0 is `?₁`.
fn goal_name(pen: Pen, goal_index: usize) -> Line {
    pen.text(format!("?{}", subscript(goal_index + 1)), TextKind::Strong)
}

/// Writes what a goal asks for: `B` for a term, `A ⊢ B` for a co-term, and "a command for `B`" for a command. If `goal`
/// has more hypotheses than the goal `outer` that it came from, the extra ones are put on the left of the `⊢`.
fn goal_sequent(formatter: ExprFormatter, goal: &Goal, outer: &Goal, columns: usize) -> Line {
    let pen = formatter.pen;
    let formula = |ty: &Expr| formatter.one_line_within(ty, Sort::Type, columns);
    let new_hypotheses =
        goal.hypotheses.iter().skip(outer.hypotheses.len()).filter(|hypothesis| hypothesis.sort == Sort::Term);
    // Only a co-term has `types.left`, which is the `A` of its `A ⊢ B`.
    let left = Line::joined(
        new_hypotheses.map(|hypothesis| &hypothesis.ty).chain(&goal.types.left).map(formula),
        &pen.sign(", "),
    );
    let right = goal.types.right.as_ref().map(formula);
    match (left.is_empty(), goal.sort, right) {
        (true, Sort::Command, None) => pen.plain("a command"),
        (true, Sort::Command, Some(right)) => pen.plain("a command for ") + right,
        (true, _, right) => right.unwrap_or_default(),
        (false, _, right) => left + pen.sign(" ⊢") + right.map(|right| pen.sign(" ") + right).unwrap_or_default(),
    }
}

fn move_name(pen: Pen, applicable: &ApplicableMove) -> Line {
    match applicable.action {
        Move::Apply(rule) => pen.text(rule, TextKind::Rule),
        Move::Use(name) => pen.text("use ", TextKind::Rule) + pen.verbatim(&name, TextKind::Strong),
    }
}

/// Writes the new goals that a move would leave, joined by "and".
fn new_goals(formatter: ExprFormatter, applicable: &ApplicableMove, goal: &Goal, columns: usize) -> Line {
    let columns_per_goal = (columns / applicable.new_goals.len().max(1)).max(8);
    Line::joined(
        applicable.new_goals.iter().map(|new_goal| goal_sequent(formatter, new_goal, goal, columns_per_goal)),
        &formatter.pen.dim(" and "),
    )
}

/// Fills the Rules pane, which lists the moves for the chosen goal. This pane takes the place of the Redexes pane.
pub fn rules(scene: &Scene, pen: Pen, [columns, rows]: Size) -> PaneContent {
    let mut content = PaneContent::with_heading(pen, "Rules");
    let Some((goal_index, goal)) = scene.goal() else { return content };
    let formatter = scene.formatter(pen);
    let moves = scene.applicable_moves();
    content.add_subtitle(pen, pen.plain("for ") + goal_name(pen, goal_index));
    let widest_name = moves.iter().map(|applicable| move_name(pen, applicable).width()).max().unwrap_or(0);
    let name_columns = widest_name.min(columns / 2).max(4) + 2;
    // The list has one more row than there are moves. That last row is `auto`.
    let picked = scene.display.picked_move.min(moves.len());
    let shown = visible_row_range(moves.len() + 1, picked, rows);
    let has_hidden_rows = shown.len() < moves.len() + 1;
    if has_hidden_rows {
        content.corner = pen.dim(format!("{} of {}", picked + 1, moves.len() + 1));
    }
    for row in shown {
        let line = match moves.get(row) {
            Some(applicable) if applicable.new_goals.is_empty() => {
                move_name(pen, applicable).padded(name_columns) + pen.text("closes it", TextKind::Good)
            }
            Some(applicable) => {
                // The selection marker and the word "needs " take 8 columns together.
                let needs = new_goals(formatter, applicable, &goal, columns.saturating_sub(name_columns + 8));
                move_name(pen, applicable).padded(name_columns) + pen.dim("needs ") + needs
            }
            None => pen.text("auto", TextKind::Rule).padded(name_columns) + pen.dim("searches for a proof"),
        };
        content.lines.push((selection_marker(pen, row == picked) + line).with_click_target(ClickTarget::Row(row)));
    }
    content
}

/// Says in words what the chosen goal is, and what the picked move would do to it.
pub fn goal_in_words(scene: &Scene, pen: Pen) -> Option<Line> {
    let (goal_index, goal) = scene.goal()?;
    let formatter = scene.formatter(pen);
    let formula = |ty: &Expr| formatter.one_line_within(ty, Sort::Type, WIDEST_FORMULA);
    let right_type = goal.types.right.as_ref().map(formula);
    let task = match (goal.types.left.as_ref().map(formula), goal.sort) {
        (Some(left_type), _) => {
            pen.plain(" must use ")
                + left_type
                + right_type.map(|right_type| pen.plain(" to get ") + right_type).unwrap_or_default()
        }
        (None, Sort::Command) => {
            pen.plain(" must be a command")
                + right_type.map(|right_type| pen.plain(" for ") + right_type).unwrap_or_default()
        }
        (None, _) => pen.plain(" must prove ") + right_type.unwrap_or_default(),
    };
    let move_effect = match scene.applicable_moves().get(scene.display.picked_move) {
        Some(applicable) if applicable.new_goals.is_empty() => {
            move_name(pen, applicable) + pen.plain(" would close it.")
        }
        Some(applicable) => {
            let subgoals = new_goals(formatter, applicable, &goal, 60);
            move_name(pen, applicable) + pen.plain(" would leave ") + subgoals + pen.plain(".")
        }
        None => pen.text("auto", TextKind::Rule) + pen.plain(" would fill it, or show why nothing can."),
    };
    Some(goal_name(pen, goal_index) + task + pen.plain(". ") + move_effect)
}

/// Fills the Countermodel pane, which takes the place of the lowest pane until the next command.
pub fn refutation(scene: &Scene, pen: Pen, [columns, rows]: Size, countermodel: &KripkeModel) -> PaneContent {
    let mut content = PaneContent::with_heading(pen, "Countermodel");
    content.add_subtitle(pen, pen.text(format!("no proof in {} logic", countermodel.logic.adjective()), TextKind::Bad));
    let formatter = scene.formatter(pen);
    let has_hypotheses = scene.goal().is_some_and(|(_, goal)| !goal.hypotheses.is_empty() || goal.types.left.is_some());
    let lead = pen.plain(if has_hypotheses { "Every hypothesis of the goal holds here. " } else { "" });
    let sentence = (lead + model::failure(formatter, countermodel)).wrapped(columns);
    let worlds = model::drawn(formatter, countermodel, rows.saturating_sub(sentence.len() + 1).max(1));
    content.lines = [worlds, vec![Line::default()], sentence].concat();
    content
}
