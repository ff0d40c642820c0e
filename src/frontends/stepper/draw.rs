//! Draws the model, which is the stepper's state, as a grid of character cells.

use super::model::{Mode, Model, RecordingStatus};
use crate::presentation::document::{Line, TextKind};
use crate::presentation::session::WaitPolicy;
use crate::presentation::view::{Canvas, Chrome, DrawnAreas, PaneContent, Screen, help};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use std::sync::Arc;

/// One drawn screen of the stepper.
#[derive(Clone, Default)]
pub struct Frame {
    pub buffer: Buffer,
    /// The place of the text cursor, if there is one.
    pub cursor: Option<Position>,
    /// Where the panes and the clickable parts were drawn.
    pub drawn: Arc<DrawnAreas>,
}

/// Returns how many columns are left for text, after a margin of one column on each side.
fn text_columns(width: u16) -> usize {
    usize::from(width).saturating_sub(2).max(1)
}

/// Splits an area into the body, which is all but the last row, and the footer, which is that row without its margins.
pub fn body_and_footer(area: Rect) -> [Rect; 2] {
    let last_row = area.height.saturating_sub(1);
    [Rect { height: last_row, ..area }, Rect::new(1, last_row, text_columns(area.width) as u16, 1)]
}

impl Model {
    fn help_lines(&self, width: u16) -> Vec<Line> {
        help(self.pen, &self.session.scene(WaitPolicy::Polls), text_columns(width))
    }

    /// Returns the index of the help's top visible line when the help is scrolled to its end.
    pub fn greatest_help_scroll(&self, (width, height): (u16, u16)) -> usize {
        // The footer and the heading of the pane take one row each.
        self.help_lines(width).len().saturating_sub(usize::from(height).saturating_sub(2))
    }

    /// Makes the indicators of what is going on, such as `● rec · playing`.
    fn status(&self) -> Line {
        let recording = match self.recording {
            RecordingStatus::Off => None,
            RecordingStatus::On => Some("● rec"),
            RecordingStatus::WriteFailed(_) => Some("NOT recording"),
        };
        let indicators = [
            recording.map(|text| self.pen.text(text, TextKind::Bad)),
            self.next_step_due.map(|_| self.pen.text("playing", TextKind::Good)),
            self.player.as_ref().map(|player| player.status(self.pen)),
            // The user has left a replay (the "talk") to give commands of their own. The key `R` returns to it.
            self.suspended_replay.as_ref().map(|_| self.pen.text("R: talk", TextKind::Rule)),
        ];
        Line::joined(indicators.into_iter().flatten(), &self.pen.dim(" · "))
    }

    /// Draws the help over the whole screen, starting from its line with the index `first`.
    fn draw_help(&self, canvas: &mut Canvas, first: usize) {
        let pen = self.pen;
        let area = canvas.area();
        let [body, footer] = body_and_footer(area);
        let max_scroll = self.greatest_help_scroll((area.width, area.height));
        let first = first.min(max_scroll);
        let corner = pen.dim(format!("↑{first} ↓{}", max_scroll - first));
        let lines = self.help_lines(area.width).split_off(first);
        let content = PaneContent { corner, lines, ..PaneContent::with_heading(pen, "Help: keys and commands") };
        let is_focused = true;
        canvas.pane(body, content, is_focused);
        canvas.lines(
            footer,
            [pen.keys(&[("j k", "scroll"), ("Space", "next page"), ("Esc", "back")], footer.width.into())],
        );
    }

    /// Draws one frame. `wait_policy` says whether to wait for slow results, or to leave them for a later frame.
    pub fn draw(&self, (width, height): (u16, u16), wait_policy: WaitPolicy) -> Frame {
        let pen = self.pen;
        let area = Rect::new(0, 0, width, height);
        let mut buffer = Buffer::empty(area);
        let mut canvas = Canvas::new(&mut buffer, pen, self.palette);
        let columns = text_columns(width);
        let max_footer_rows = usize::from(height / 2).max(1);
        let footer_size = [columns, max_footer_rows];
        let mut cursor = None;
        // Some modes fill the whole screen, and give `None`. The others give the lines to show under the panes, and the
        // place of the text cursor in those lines.
        let under_panes = match &self.mode {
            Mode::Quiz(quiz) => {
                cursor = quiz.draw(&mut canvas, &self.session);
                None
            }
            Mode::Gallery(gallery) => {
                let [body, footer] = body_and_footer(area);
                gallery.draw(&mut canvas, body, footer);
                None
            }
            Mode::Contents(picked) => {
                let notice = self.session.notice.as_deref();
                self.course.iter().for_each(|course| course.draw_contents(&mut canvas, *picked, notice));
                None
            }
            Mode::Help(top_row) => {
                self.draw_help(&mut canvas, *top_row);
                None
            }
            Mode::Prompt(prompt) => Some(prompt.lines(pen, &self.session, footer_size)),
            Mode::RecordingEditor(editor) => {
                let played_count = self.player.as_ref().map_or(0, |player| player.played());
                Some(editor.lines(played_count, self.session.notice.as_deref(), pen, footer_size))
            }
            Mode::Editor(editor) => Some(editor.lines(pen, footer_size)),
            Mode::Confirm(request) => Some((
                pen.verbatim(&format!("`{}` exists. Replace it? (y/n)", request.file), TextKind::Bad).wrapped(columns),
                None,
            )),
            Mode::Stepping if let Some(course) = &self.course => {
                let notice =
                    self.session.notice.as_ref().map(|notice| pen.text(notice, TextKind::Rule).wrapped(columns));
                Some((notice.unwrap_or_else(|| course.footer(pen, columns)), None))
            }
            Mode::Stepping => {
                Some((self.player.iter().map(|player| player.footer(pen, &self.session, columns)).collect(), None))
            }
        };
        if let Some((footer, cursor_place)) = under_panes {
            let footer_top = height.saturating_sub(footer.len().min(max_footer_rows) as u16);
            cursor = cursor_place.map(|[column, row]| Position::new(1 + column as u16, footer_top + row as u16));
            // The display settings that depend on the lesson are set in a copy of the session, made only for drawing.
            let overlay = self.course.as_ref().map(|course| course.overlay(pen, columns));
            let mut session = self.session.clone();
            session.display.is_in_lesson = overlay.is_some();
            session.display.hides_step = overlay.as_ref().is_some_and(|overlay| overlay.hides_step);
            if self.player.is_none() {
                session.display.caption = session.caption_with_hints();
            }
            // The chrome is everything around the panes, including the sentence that describes the step.
            let chrome = Chrome { status: self.status(), footer, lesson: overlay, omits_sentence: false };
            Screen { scene: &session.scene(wait_policy), chrome }.draw(&mut canvas);
        }
        let drawn = Arc::new(canvas.drawn);
        Frame { buffer, cursor: cursor.filter(|cursor| area.contains(*cursor)), drawn }
    }
}
