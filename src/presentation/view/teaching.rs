//! What a lesson adds to the screen, and how it shares the rows with the panes.

use crate::presentation::document::Line;
use crate::presentation::session::{ImageView, Layout, Pane, Scene};

pub struct Teaching {
    /// The title of the lesson, which takes the place of the file's name on the top line.
    pub title: Line,
    /// The student's place in the lesson, such as `stop 1 of 5`.
    pub place: Line,
    /// The lesson's text under the panes. An empty line separates two blocks, if there is room for it.
    pub blocks: Vec<Vec<Line>>,
    /// The most lines that the stop has at any time. That many rows are reserved, so that the panes do not change their
    /// height.
    pub most_rows: usize,
    /// Whether the stop asks a question that the reduct or the sentence might give away.
    pub hides_step: bool,
}

/// The rows of the panes, of the step's sentence, and of the lesson's words.
pub struct RowShares {
    pub panes: usize,
    pub sentence: usize,
    pub words: usize,
}

/// The least and the most rows that the panes can put to use.
fn useful_rows(scene: &Scene) -> [usize; 2] {
    let display = &scene.display;
    match display.panes()[..] {
        _ if display.list.is_some() || display.explains || display.layout == Layout::Trace => [usize::MAX; 2],
        [Pane::Term] => [5, 5],
        [_, Pane::Redexes] => [9, 10],
        [_, Pane::Image] if display.layout == Layout::Image && display.image == ImageView::Towers => [11, 12],
        [_, Pane::Image] if display.layout == Layout::Image => [8, 10],
        [_, Pane::Image] => [11, 17],
        [Pane::Image] => [11, 14],
        _ => [12, 20],
    }
}

impl Teaching {
    /// Divides `rows` among the panes, the sentence and the lesson's text. The text is served first, since the task is
    /// in it.
    pub fn shares(&self, scene: &Scene, rows: usize, sentence: usize) -> RowShares {
        let [least, most] = useful_rows(scene);
        let words = if scene.display.explains { 0 } else { self.most_rows.min(rows) };
        let has_room = (rows - words).saturating_sub(sentence) >= least;
        let sentence = if has_room { sentence } else { 0 };
        let panes = (rows - words - sentence).min(most);
        RowShares { panes, sentence, words: rows - panes - sentence }
    }

    /// The lesson's text in at most `rows` lines. If it is too long, its start is cut, so that the task at its end
    /// stays in sight.
    pub fn lines(&self, rows: usize) -> Vec<Line> {
        let needed: usize = self.blocks.iter().map(Vec::len).sum();
        let mut gaps = rows.saturating_sub(needed);
        let mut lines = Vec::new();
        for block in &self.blocks {
            lines.extend((gaps > 0).then(Line::default));
            gaps = gaps.saturating_sub(1);
            lines.extend(block.iter().cloned());
        }
        lines.split_off(lines.len().saturating_sub(rows))
    }
}
