//! Compares two reduction strategies side by side: the steps that each takes from the current term, and how it ends.

use super::{PaneContent, arrow_margin, beside};
use crate::logic::notation::{outcome_text, stop_text};
use crate::logic::rewrite::{Outcome, Redex, Reduction, Strategy};
use crate::logic::syntax::Expr;
use crate::presentation::document::{DisplayedMath, ExprFormatter, Highlight, Line, Pen, Size, TextKind};
use crate::presentation::session::Scene;
use crate::support::source::text::count_with_noun;

/// Both reductions are computed again each time the screen is drawn, so the numbers of their steps and of the nodes
/// that they build are limited.
const MOST_STEPS: u64 = 5_000;
const MOST_NEW_NODES: u64 = 300_000;
/// Only this many steps are listed. The later steps are counted.
const MOST_LISTED: usize = 60;

/// Returns the name of a strategy on the screen, such as `by value`.
pub fn heading(strategy: Strategy) -> String {
    match strategy {
        Strategy::Name | Strategy::Value => format!("by {}", strategy.id()),
        Strategy::Outermost | Strategy::Innermost | Strategy::Random(_) | Strategy::Head => strategy.id().to_owned(),
    }
}

/// Writes a term in at most three lines, and highlights the redex `next`.
fn term_lines(formatter: ExprFormatter, term: &Expr, next: Option<&Redex>, columns: usize) -> Vec<Line> {
    let redex = next.map_or(0..0, |redex| term.positions_at(&redex.path));
    let kept_visible = [redex.start];
    let lines = formatter.whole_or_one_line(term, &kept_visible, [columns, 3], &Highlight::chosen_at(redex));
    lines.into_iter().map(Line::without_click_targets).collect()
}

/// The reduction of the current term by one strategy, ready to be shown.
pub struct StrategyRun {
    /// The name of the strategy, and how its reduction ends.
    pub ending: Line,
    /// The terms that are listed, each labelled with the arrow of the step that led to it.
    pub first_terms: Vec<DisplayedMath>,
    /// Sentences on the steps that are not listed, and on why the strategy stops.
    pub notes: Vec<Line>,
}

/// Reduces the current term by a strategy, and writes the first terms of that reduction.
pub fn run_strategy(scene: &Scene, pen: Pen, strategy: Strategy, columns: usize) -> StrategyRun {
    let rules = scene.rules();
    let mut reduction =
        Reduction::new(rules, scene.term().clone(), strategy, MOST_STEPS).with_work_limit(MOST_NEW_NODES);
    let term_columns = columns.saturating_sub(arrow_margin(scene, pen)).max(4);
    let mut first_terms = Vec::new();
    let mut notes = Vec::new();
    let mut arrow = Line::default();
    let mut listed_count = 0;
    loop {
        let next = reduction.next_redex();
        let term = term_lines(scene.session().formatter(pen), &reduction.term(), next.as_ref(), term_columns);
        first_terms.push(DisplayedMath { label: arrow, ..DisplayedMath::of(term) });
        let Some(next) = next else { break };
        if listed_count >= MOST_LISTED || !reduction.step() {
            break;
        }
        arrow = pen.arrow(next.rule.symbol);
        listed_count += 1;
    }
    let outcome = reduction.finish();
    let steps = reduction.steps();
    if steps > listed_count as u64 {
        notes.push(pen.dim(format!("and {}", count_with_noun(steps - listed_count as u64, "more step"))));
    }
    // A strategy such as call-by-value may stop at a term that still has redexes.
    let stop_reason = stop_text(strategy, rules.redex_count(&reduction.term())).filter(|_| outcome == Outcome::Normal);
    let ending = match (outcome, &stop_reason) {
        (Outcome::Normal, Some(_)) => {
            pen.text(format!("stops after {}", count_with_noun(steps, "step")), TextKind::Good)
        }
        (Outcome::Normal, None) => pen.text(outcome_text(outcome, steps), TextKind::Good),
        (Outcome::Cycle, _) => pen.text("never stops: a cycle", TextKind::Bad),
        (Outcome::Limit | Outcome::Stopped, _) => {
            pen.text(format!("no end in {}", count_with_noun(steps, "step")), TextKind::Bad)
        }
    };
    notes.extend(stop_reason.map(|why| pen.dim(format!("It stops here: {why}."))));
    StrategyRun { ending: pen.text(heading(strategy), TextKind::Strong) + pen.plain(": ") + ending, first_terms, notes }
}

/// Fills the pane with the two reductions. The headings stay in place while the terms scroll.
pub fn strategies(scene: &Scene, pen: Pen, [columns, rows]: Size, strategies: [Strategy; 2]) -> PaneContent {
    let mut content = PaneContent::with_heading(pen, "Two strategies");
    content.add_subtitle(pen, pen.plain("from this term on"));
    // The divider and the space on each side of it take three columns.
    let half_columns = (columns.saturating_sub(3) / 2).max(4);
    let side_by_side = |left: Vec<Line>, right: Vec<Line>| {
        let divider = vec![Line::of(pen.unicode_or_ascii("│", "|"), TextKind::Dim); left.len().max(right.len())];
        beside(left, half_columns + 1, beside(divider, 2, right))
    };
    let [(left_ending, left), (right_ending, right)] = strategies.map(|strategy| {
        let StrategyRun { ending, first_terms, notes } = run_strategy(scene, pen, strategy, half_columns);
        let terms = first_terms
            .into_iter()
            .flat_map(|row| row.label.padded(arrow_margin(scene, pen)).hanging_before(row.lines));
        (ending, Vec::from_iter(terms.chain(notes.into_iter().flat_map(|note| note.wrapped(half_columns)))))
    });
    let heading = |ending: Line| [ending.wrapped(half_columns), vec![Line::default()]].concat();
    content.lines = side_by_side(heading(left_ending), heading(right_ending));
    let rows = rows.saturating_sub(content.lines.len());
    let scroll = scene.display.scroll[scene.display.focused as usize];
    let scroll_targets = [];
    content.add_scrolled_lines(pen, side_by_side(left, right), rows, &scroll_targets, scroll);
    content
}
