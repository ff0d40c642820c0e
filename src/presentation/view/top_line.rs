//! The top line of the screen. Its left side names the file and the calculus, and its right side says how far the
//! reduction has come, as in `step 3 · 8 units · 2 redexes`.

use super::chrome::Chrome;
use super::panes;
use crate::logic::rewrite::Strategy;
use crate::presentation::document::{Line, Pen, TextKind};
use crate::presentation::session::Scene;
use crate::support::source::text::{count_with_noun, safe_to_print, shorten};

/// Writes the top line. `with_units` asks for the number of units in the term's translation. A unit is one wrapper
/// `s(…)` around the translation's dummy argument, the garbage.
pub fn top_line(scene: &Scene, chrome: &Chrome, pen: Pen, columns: usize, with_units: bool) -> Line {
    let state = scene.state();
    let dot = || pen.dim(" · ");
    let mut right = if chrome.status.width() > 0 { chrome.status.clone() + dot() } else { Line::default() };
    if let Some(lesson) = &chrome.lesson {
        right += pen.plain(format!("step {}", state.step)) + dot() + lesson.place.clone() + Line::blank(1);
        let left_columns = columns.saturating_sub(right.width());
        return pen
            .truncated(pen.dim(" cutstep · ") + lesson.title.clone(), left_columns.saturating_sub(1))
            .padded(left_columns)
            + right;
    }
    // A term that still has goals (`?`) is being built, and not reduced.
    let progress = if scene.display.is_building { "building".to_owned() } else { format!("step {}", state.step) };
    right += pen.text(progress, TextKind::Strong);
    if let Some(units) = scene.garbage().filter(|_| with_units) {
        right += dot() + pen.plain(count_with_noun(units, "unit"));
    }
    right += dot()
        + match (scene.history.ancestor_with_same_term(scene.current), scene.rules().redex_count(scene.term())) {
            _ if let Some(proof) = scene.unfinished() => {
                pen.text(count_with_noun(proof.goal_inferences().count(), "goal"), TextKind::Rule)
            }
            (Some(earlier), _) => {
                pen.text(format!("cycle: seen at step {}", scene.history[earlier].step), TextKind::Bad)
            }
            (_, 0) => pen.text("normal form", TextKind::Good),
            (_, count) => pen.plain(count_with_noun(count, "redex")),
        };
    let opened = &state.input.to_open;
    let term_count = state.input.parsed_file.items.len();
    // A term from the command line has the source name `-e`, which is not shown.
    let file_name = opened.source.name.rsplit('/').next().filter(|name| *name != "-e");
    let name = file_name.map(|name| pen.verbatim(&shorten(name, 26), TextKind::Plain) + dot());
    // The `[ ]` shows the keys that go to the previous and the next term of the file.
    let term_position = (term_count > 1 && state.starts_from_input_term)
        .then(|| dot() + pen.plain(format!("term {} of {term_count} ", opened.term)) + pen.dim("[ ]"));
    let is_lazy = scene.settings.lazy_pi && state.calculus.lazy_rules().is_ok();
    let strategy = match scene.strategy() {
        Strategy::Outermost => Line::default(),
        strategy => dot() + pen.text(panes::heading(strategy), TextKind::Rule),
    };
    let calculus_and_strategy =
        pen.calculus(state.calculus) + if is_lazy { pen.plain(", lazy π") } else { Line::default() } + strategy;
    let term_position = term_position.unwrap_or_default();
    let left_columns = columns.saturating_sub(right.width() + 1);
    // If a chapter has begun, its title replaces the file's name.
    let chapter = Some(&scene.display.chapter).filter(|title| !title.is_empty());
    let chapter_columns = left_columns.saturating_sub(calculus_and_strategy.width() + 5).max(8);
    let chapter =
        chapter.map(|title| pen.truncated(pen.text(safe_to_print(title), TextKind::Strong), chapter_columns) + dot());
    let name = chapter.or(name).unwrap_or_default();
    // These are the versions of the left side, longest first. The first one that fits is used.
    let left_sides = [
        pen.dim(" cutstep · ") + name.clone() + calculus_and_strategy.clone() + term_position.clone(),
        Line::blank(1) + name.clone() + calculus_and_strategy.clone() + term_position.clone(),
        Line::blank(1)
            + if scene.display.chapter.is_empty() {
                calculus_and_strategy.clone() + term_position
            } else {
                name + calculus_and_strategy.clone()
            },
        Line::blank(1) + calculus_and_strategy,
    ];
    left_sides.into_iter().find(|left| left.width() < left_columns).unwrap_or_default().padded(left_columns) + right
}
