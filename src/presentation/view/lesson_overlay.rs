//! What a lesson adds to the screen, and how its text shares the rows with the panes.
//!
//! A lesson is divided into *stops*, each with some text and one task. The *sentence* is the line under the panes that
//! describes the chosen step.

use crate::presentation::document::Line;
use crate::presentation::session::{ImageView, Layout, Pane, Scene};

pub struct LessonOverlay {
    /// The title of the lesson, which takes the place of the file's name on the top line.
    pub title: Line,
    /// The student's place in the lesson, such as `stop 1 of 5`.
    pub place: Line,
    /// The lesson's text under the panes. An empty line comes before each block, if there is room for it.
    pub blocks: Vec<Vec<Line>>,
    /// The greatest number of lines that the text of this stop ever has. That many rows are reserved, so that the panes
    /// keep their height when the text changes.
    pub most_rows: usize,
    /// Whether to hide the reduct and the sentence, because they might give away the answer to the stop's question.
    pub hides_step: bool,
}

/// The numbers of rows for the panes, for the sentence and for the lesson's text.
pub struct RowShares {
    pub panes: usize,
    pub sentence: usize,
    pub lesson: usize,
}

/// Returns the fewest rows that the panes need, and the most that they can use.
fn useful_rows(scene: &Scene) -> [usize; 2] {
    let display = &scene.display;
    match display.panes()[..] {
        // These screens take all the rows that they can get, and leave none for the sentence.
        _ if display.list.is_some() || display.shows_glossary || display.layout == Layout::Trace => [usize::MAX; 2],
        [Pane::Term] => [5, 5],
        [_, Pane::Redexes] => [9, 10],
        // The image is the term's translation. `Towers` draws the nests `s(…s(g))` of its dummy argument.
        [_, Pane::Image] if display.layout == Layout::Image && display.image == ImageView::Towers => [11, 12],
        [_, Pane::Image] if display.layout == Layout::Image => [8, 10],
        [_, Pane::Image] => [11, 17],
        [Pane::Image] => [11, 14],
        _ => [12, 20],
    }
}

impl LessonOverlay {
    /// Divides `rows` among the panes, the sentence and the lesson's text. The lesson's text gets its rows first, since
    /// it contains the task. `sentence` is the number of rows that the sentence asks for.
    pub fn shares(&self, scene: &Scene, rows: usize, sentence: usize) -> RowShares {
        let [fewest_pane_rows, most_pane_rows] = useful_rows(scene);
        let lesson = if scene.display.shows_glossary { 0 } else { self.most_rows.min(rows) };
        let has_room = (rows - lesson).saturating_sub(sentence) >= fewest_pane_rows;
        let sentence = if has_room { sentence } else { 0 };
        let panes = (rows - lesson - sentence).min(most_pane_rows);
        RowShares { panes, sentence, lesson: rows - panes - sentence }
    }

    /// Returns the lesson's text in at most `rows` lines. A longer text loses its first lines, so that the task at its
    /// end stays visible.
    pub fn lines(&self, rows: usize) -> Vec<Line> {
        let needed: usize = self.blocks.iter().map(Vec::len).sum();
        let mut spare_rows = rows.saturating_sub(needed);
        let mut lines = Vec::new();
        for block in &self.blocks {
            if spare_rows > 0 {
                lines.push(Line::default());
                spare_rows -= 1;
            }
            lines.extend(block.iter().cloned());
        }
        lines.split_off(lines.len().saturating_sub(rows))
    }
}
