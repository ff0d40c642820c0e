//! Draws the whole screen. From the top, it has the top line, the panes, a sentence that describes the chosen step, a
//! lesson's text or the user's caption, and the footer.

use super::canvas::Canvas;
use super::chrome::Chrome;
use super::help::explanation;
use super::hints::key_hints;
use super::layout::{areas, split};
use super::lesson_overlay::RowShares;
use super::panes::{self, PaneContent};
use super::top_line::top_line;
use crate::presentation::document::{FoldedWitness, Line, Pen, TextKind, sentence, words};
use crate::presentation::session::{self, Compared, Pane, Scene};
use ratatui::layout::{Constraint, Layout, Rect};

/// In a window with fewer columns or rows than this, the panes become tabs.
const SMALLEST_UNTABBED_SIZE: (u16, u16) = (80, 24);

pub struct Screen<'a> {
    /// A read-only view of the session.
    pub scene: &'a Scene<'a>,
    /// What the front end adds around the panes.
    pub chrome: Chrome,
}

impl Pen {
    /// Writes a line of keys and their actions, such as `Enter step`. The last two keys are always written, and the
    /// others only if they fit.
    pub fn keys(self, keys: &[(&str, &str)], columns: usize) -> Line {
        let hint = |(key, action): &(&str, &str)| self.text(key, TextKind::Strong) + self.dim(format!(" {action}  "));
        let (optional_keys, last_two) = keys.split_at(keys.len().saturating_sub(2));
        let last_two = last_two.iter().map(hint).fold(Line::default(), |all, hint| all + hint);
        let mut line = Line::default();
        for hint in optional_keys.iter().map(hint) {
            // The two spaces after the final hint need not fit.
            if line.width() + hint.width() + last_two.width() <= columns + 2 {
                line += hint;
            }
        }
        (line + last_two).truncated(columns, "")
    }
}

/// Describes the chosen step in a sentence, or says why there is no step. If `fits` rejects the sentence, its second
/// half, about the translated term, is left out. The result is `None` while the screen shows a list, an explanation or
/// two strategies.
pub fn step_sentence(scene: &Scene, pen: Pen, fits: impl Fn(&Line) -> bool) -> Option<Line> {
    let display = &scene.display;
    if display.list.is_some() || display.shows_glossary || matches!(display.compared, Compared::Strategies(_)) {
        return None;
    }
    // The *witness* is the sequence of β-steps by which the translated term simulates the chosen step.
    let translator_and_witness = || scene.translator().ok().zip(scene.witness_if_ready());
    // The second component is the number of those β-steps that the user has gone through.
    Some(match (scene.chosen_step(pen), scene.played_beta_step_count()) {
        (None, _) if let Some(words) = panes::goal_in_words(scene, pen) => words,
        (None, _) => pen.plain("No rule applies, so the reduction is over."),
        (Some(_), 0) if let Some(why) = scene.why_strategy_stops() => {
            pen.plain(format!("The strategy stops here: {why}."))
        }
        (Some(_), 0) if let Some(earlier) = scene.history.ancestor_with_same_term(scene.current) => pen.plain(format!(
            "This is the term of step {} again, so these steps can go round for ever.",
            scene.history[earlier].step
        )),
        (Some(step), 0) => {
            let whole_sentence = scene.sentence(&step);
            if fits(&whole_sentence) { whole_sentence } else { sentence(&step, None) }
        }
        (Some(step), played) => translator_and_witness().map_or_else(Line::default, |(translator, witness)| {
            let folded = scene.animation().map(|animation| FoldedWitness::new(&step, witness, animation));
            words::last_and_next_beta_step(pen, translator, witness, folded.as_ref(), played)
        }),
    })
}

impl Screen<'_> {
    pub fn draw(self, canvas: &mut Canvas) {
        let scene = self.scene;
        let pen = canvas.pen;
        let area = canvas.area();
        let columns = usize::from(area.width).saturating_sub(2);
        let display = &scene.display;
        let mut caption = if display.caption.is_empty() || display.shows_glossary || self.chrome.lesson.is_some() {
            Vec::new()
        } else {
            pen.plain(&display.caption).wrapped(columns.saturating_sub(2))
        };
        caption.truncate(usize::from(area.height / 8));
        let mut footer = self.footer_lines(pen, columns);
        footer.truncate(usize::from(area.height / 2).max(1));
        let shows_sentence = area.height >= 16 && !self.chrome.omits_sentence;
        let mut sentence_lines = if shows_sentence { self.sentence_lines(pen, columns) } else { Vec::new() };
        let rows = usize::from(area.height).saturating_sub(1 + caption.len() + footer.len());
        let shares = match &self.chrome.lesson {
            Some(lesson) => lesson.shares(scene, rows, sentence_lines.len()),
            None => RowShares {
                panes: rows.saturating_sub(sentence_lines.len()),
                sentence: sentence_lines.len(),
                lesson: 0,
            },
        };
        // The sentence is hidden while the step is the answer to a question. Its rows stay reserved, so that the panes
        // do not move when the sentence appears.
        if display.hides_step {
            sentence_lines.clear();
        }
        let heights = [1, shares.panes, shares.sentence, shares.lesson, caption.len(), footer.len()];
        let [top, body, sentence_area, lesson_area, caption_area, footer_area] =
            Layout::vertical(heights.map(|rows| Constraint::Length(rows as u16))).areas(area);
        let is_small = area.width < SMALLEST_UNTABBED_SIZE.0 || area.height < SMALLEST_UNTABBED_SIZE.1;
        let is_tabbed = display.is_zoomed || (is_small && display.layout == session::Layout::Panes);
        let shows_image_pane = !is_tabbed && !display.shows_glossary && display.panes().contains(&Pane::Image);
        // The image pane shows the translated term, and its title counts the `s(…)` in that term's dummy argument, the
        // garbage. If that pane is hidden, the top line counts them.
        canvas.lines(top, [top_line(scene, &self.chrome, pen, top.width.into(), !shows_image_pane)]);
        match display.list {
            Some((list, row)) => canvas.pane(body, panes::list(scene, pen, Canvas::inner_size(body), list, row), true),
            None if let Compared::Strategies(strategies) = display.compared => {
                let content = panes::strategies(scene, pen, Canvas::inner_size(body), strategies);
                canvas.drawn.scroll_room[display.focused as usize] = content.scroll_room;
                canvas.pane(body, content, true);
            }
            None if display.shows_glossary => self.draw_with_explanation(canvas, body),
            None if is_tabbed => self.draw_tabbed(canvas, body),
            None => self.draw_layout(canvas, body),
        }
        canvas.lines(sentence_area, sentence_lines.into_iter().map(|line| Line::blank(1) + line));
        let lesson_lines = self.chrome.lesson.iter().flat_map(|lesson| lesson.lines(shares.lesson));
        canvas.lines(lesson_area, lesson_lines.map(|line| Line::blank(1) + line));
        let bar = || Line::blank(1) + Line::of(pen.unicode_or_ascii("▌ ", "| "), TextKind::Rule);
        canvas.lines(caption_area, caption.into_iter().map(|line| bar() + line));
        canvas.lines(footer_area, footer.into_iter().map(|line| Line::blank(1) + line));
    }

    /// Writes the front end's footer if it has one, and otherwise the last command's message and the key hints. A long
    /// message replaces the hints.
    fn footer_lines(&self, pen: Pen, columns: usize) -> Vec<Line> {
        let scene = self.scene;
        match &scene.notice {
            _ if !self.chrome.footer.is_empty() => self.chrome.footer.clone(),
            Some(notice) if pen.plain(notice).width() + 18 <= columns => {
                let notice = pen.text(notice, TextKind::Rule) + Line::blank(3);
                vec![notice.clone() + pen.keys(&key_hints(scene), columns - notice.width())]
            }
            Some(notice) => pen.text(notice, TextKind::Rule).wrapped(columns),
            None => vec![pen.keys(&key_hints(scene), columns)],
        }
    }

    /// Wraps the sentence about the step. It is padded to a fixed number of rows, so that the panes keep their height
    /// from step to step.
    fn sentence_lines(&self, pen: Pen, columns: usize) -> Vec<Line> {
        let rows = match columns {
            ..60 => 4,
            60..150 => 2,
            _ => 1,
        };
        let wrapped = |words: Line| words.wrapped(columns.saturating_sub(2));
        let Some(words) = step_sentence(self.scene, pen, |words| wrapped(words.clone()).len() <= rows) else {
            return Vec::new();
        };
        let has_stopped = self.scene.chosen_redex.is_some()
            && self.scene.played_beta_step_count() == 0
            && self.scene.why_strategy_stops().is_some();
        let words = if has_stopped { words + pen.plain(" Enter still takes one.") } else { words };
        let mut lines: Vec<Line> = pen.text("▹ ", TextKind::Rule).hanging_before(wrapped(words)).collect();
        lines.resize(rows, Line::default());
        lines
    }

    /// Returns the content of a pane. If a formula has just been refuted, the lowest pane shows the countermodel
    /// instead.
    fn content(&self, pen: Pen, pane: Pane, area: Rect, is_lowest: bool) -> PaneContent {
        let display = &self.scene.display;
        // `is_building` means that the term is an unfinished proof, so typing rules are offered in place of redexes.
        let draw = match pane {
            Pane::Term if display.layout == session::Layout::Trace && !display.is_building => panes::trace,
            Pane::Redexes if display.is_building => panes::rules,
            Pane::Term => panes::term,
            Pane::Redexes => panes::redexes,
            Pane::Derivation => panes::derivation,
            Pane::Image => panes::image,
        };
        let [columns, rows] = Canvas::inner_size(area);
        let size = [columns.max(8), rows.max(1)];
        match self.scene.refutation.as_deref().filter(|_| is_lowest) {
            Some(model) => panes::refutation(self.scene, pen, size, model),
            None => draw(self.scene, pen, size),
        }
    }

    fn draw_pane(&self, canvas: &mut Canvas, pane: Pane, area: Rect, body: Rect) {
        let content = self.content(canvas.pen, pane, area, area.bottom() == body.bottom());
        canvas.drawn.panes.push((area, pane));
        canvas.drawn.scroll_room[pane as usize] = content.scroll_room;
        canvas.pane(area, content, self.scene.display.focused == pane);
    }

    /// Draws the focused pane, and under it the explanation of its symbols.
    fn draw_with_explanation(&self, canvas: &mut Canvas, body: Rect) {
        let focused = self.scene.display.focused;
        let [_, largest_area] = split(body, if focused == Pane::Derivation { 7 } else { 5 });
        let explanation = explanation(canvas.pen, self.scene, focused, Canvas::inner_size(largest_area));
        let [above, below] = split(body, body.height.saturating_sub(explanation.lines.len() as u16 + 1));
        self.draw_pane(canvas, focused, above, body);
        canvas.pane(below, explanation, false);
    }

    /// Draws a row of tabs, one for each pane, and under it only the focused pane.
    fn draw_tabbed(&self, canvas: &mut Canvas, body: Rect) {
        let pen = canvas.pen;
        let focused = self.scene.display.focused;
        let [tabs, area] = split(body, u16::from(body.height > 3));
        let mut line = Line::default();
        let tabs_and_names = Pane::ALL.into_iter().zip([
            "Term",
            if self.scene.display.is_building { "Rules" } else { "Redexes" },
            "Derivation",
            self.scene.translation().name,
        ]);
        let has_image_tab = self.scene.display.has_image && !self.scene.display.is_building;
        for (pane, name) in tabs_and_names.filter(|(pane, _)| has_image_tab || *pane != Pane::Image) {
            let tab = if pane == focused {
                pen.text(format!("[{name}]"), TextKind::Strong)
            } else {
                pen.dim(format!(" {name} "))
            };
            let tab_area = Rect::new(tabs.x + line.width() as u16, tabs.y, tab.width() as u16, tabs.height);
            canvas.drawn.panes.push((tab_area, pane));
            line += tab;
        }
        canvas.lines(tabs, [line]);
        self.draw_pane(canvas, focused, area, body);
    }

    /// Draws all panes of the current layout, with a vertical line between panes that stand side by side.
    fn draw_layout(&self, canvas: &mut Canvas, body: Rect) {
        let pen = canvas.pen;
        for (pane, area) in areas(self.scene, body) {
            self.draw_pane(canvas, pane, area, body);
            if area.right() < body.right() {
                let divider = |row: u16| {
                    Line::of(
                        if row == 0 { pen.unicode_or_ascii("┬", "+") } else { pen.unicode_or_ascii("│", "|") },
                        TextKind::Dim,
                    )
                };
                canvas.lines(Rect::new(area.right(), area.y, 1, area.height), (0..area.height).map(divider));
            }
        }
    }
}
