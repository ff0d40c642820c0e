//! Draws the text of a lesson under the stepper's panes, and the course's table of contents.
//!
//! A lesson is divided into *stops*, each with an introduction, a task and a conclusion.

use super::{Course, StopId};
use crate::frontends::stepper::draw::body_and_footer;
use crate::logic::notation::SymbolKind;
use crate::presentation::document::{ClickTarget, Emphasis, Line, Pen, TextKind};
use crate::presentation::session::{Lesson, Paragraph};
use crate::presentation::view::{Canvas, LessonOverlay, PaneContent, selection_marker, visible_row_range};
use crate::support::source::text::{count_with_noun, safe_to_print};

/// The maximum width of a lesson's text, since longer lines are hard to read.
const MAX_TEXT_COLUMNS: usize = 100;

const WELCOME: [&str; 2] = [
    "A program is run by rewriting it, one small step at a time. Some programs never stop. This course shows one \
     argument for why a whole family of them always does.",
    "You need to know what a function is, and nothing else. The chapters are made of stops, like a tour, and each stop has one idea and one thing to do. It all takes \
     about an hour, and your progress is kept.",
];
const COURSE_COMPLETED: &str =
    "You have done every stop. Press o for the samples, where you can also type a term of your own.";

/// Styles a lesson's text. The lesson may come from anyone's file, so its control characters are replaced.
fn lesson_text(pen: Pen, text: &str, text_kind: TextKind) -> Line {
    pen.text(safe_to_print(text), text_kind)
}

/// Styles a paragraph. Text in braces or square brackets is styled as a term, so that wrapping keeps a short term on
/// one line.
fn prose(pen: Pen, text: &str) -> Line {
    let mut bracket_depth: usize = 0;
    let mut line = Line::default();
    for word in text.split_inclusive(' ') {
        let opened = word.matches(['{', '[']).count();
        let closed = word.matches(['}', ']']).count();
        bracket_depth = (bracket_depth + opened).saturating_sub(closed);
        let text_kind = if bracket_depth > 0 { TextKind::Math(SymbolKind::Sign) } else { TextKind::Plain };
        line += lesson_text(pen, word, text_kind);
    }
    line
}

fn paragraphs(pen: Pen, paragraphs: &[Paragraph], columns: usize) -> Vec<Line> {
    let lines = |paragraph: &Paragraph| match paragraph {
        Paragraph::Prose(text) => prose(pen, text).wrapped(columns),
        Paragraph::Example(text) => vec![Line::blank(4) + lesson_text(pen, text, TextKind::Strong)],
    };
    paragraphs.iter().flat_map(lines).collect()
}

/// Wraps text after a prefix such as `▸ `, and indents the later lines by the width of the prefix.
fn wrap_after_prefix(prefix: Line, text: Line, columns: usize) -> Vec<Line> {
    let lines = text.wrapped(columns.saturating_sub(prefix.width()).max(4));
    prefix.hanging_before(lines).collect()
}

impl Course {
    /// Lays out the task, with its numbered choices or with the field for a typed answer.
    fn task(&self, pen: Pen, columns: usize) -> Vec<Line> {
        let stop = self.stop();
        let mut lines =
            wrap_after_prefix(pen.text("▸ ", TextKind::Rule), lesson_text(pen, &stop.task, TextKind::Strong), columns);
        for (choice, number) in stop.choices.iter().zip(1..) {
            let number = pen.text(format!("  {number}  "), TextKind::Rule);
            lines.extend(wrap_after_prefix(number, lesson_text(pen, &choice.text, TextKind::Plain), columns));
        }
        if stop.answer().is_some() && stop.choices.is_empty() {
            let cursor = Line::blank(1).emphasised(Emphasis::Cursor);
            lines.push(pen.plain("  Your answer: ") + pen.text(&self.attempt.typed, TextKind::Strong) + cursor);
        }
        lines
    }

    /// Lays out what is shown once the task is done: the right answer, the stop's closing text, and how to go on.
    fn conclusion(&self, pen: Pen, columns: usize) -> Vec<Line> {
        let stop = self.stop();
        // An answer is a list of numbers. For a multiple-choice question it is the right choice, counted from 1.
        let verdict = match stop.answer() {
            Some([choice_number]) if !stop.choices.is_empty() => stop.choices[*choice_number as usize - 1].text.clone(),
            Some(numbers) => format!("The answer is {}.", Vec::from_iter(numbers.iter().map(u64::to_string)).join(" ")),
            None => "Done.".to_owned(),
        };
        let verdict =
            wrap_after_prefix(pen.text("✓ ", TextKind::Good), lesson_text(pen, &verdict, TextKind::Good), columns);
        let go_on = pen.text("▸ ", TextKind::Rule) + pen.text("Press Space to go on.", TextKind::Strong);
        [verdict, paragraphs(pen, &stop.conclusion, columns), vec![go_on]].concat()
    }

    /// Lays out all that the lesson adds to the stepper's screen: its title, the number of the stop, and the stop's
    /// text.
    pub fn overlay(&self, pen: Pen, columns: usize) -> LessonOverlay {
        let columns = columns.min(MAX_TEXT_COLUMNS);
        let lesson = &self.lessons[self.place.lesson];
        let before_done = [paragraphs(pen, &self.stop().introduction, columns), self.task(pen, columns)];
        let after_done = self.conclusion(pen, columns);
        LessonOverlay {
            title: pen.dim("learn · ") + lesson_text(pen, &lesson.title, TextKind::Strong),
            place: pen.plain(format!("stop {} of {}", self.place.stop + 1, lesson.stops.len())),
            // Rows are reserved for the longer text, so that the panes keep their height when the task is done.
            most_rows: before_done.concat().len().max(after_done.len()),
            blocks: if self.attempt.is_done { vec![after_done] } else { before_done.into() },
            // The preview of the next reduction step is hidden, because it might give the answer away.
            hides_step: self.awaits_answer(),
        }
    }

    /// Lays out the footer: the hint or the reply to a wrong answer if there is one, and otherwise the list of keys.
    pub fn footer(&self, pen: Pen, columns: usize) -> Vec<Line> {
        if let Some(reply) = &self.attempt.reply {
            return lesson_text(pen, reply, TextKind::Rule).wrapped(columns);
        }
        let task_keys: &[(&str, &str)] = match (self.attempt.is_done, self.stop().answer()) {
            (true, _) => &[("Space", "go on"), ("Backspace", "this stop again")],
            (false, Some(_)) if self.stop().choices.is_empty() => &[("Enter", "answer"), ("?", "hint")],
            (false, Some(_)) => &[("?", "hint")],
            (false, None) => &[("?", "hint"), ("u", "undo")],
        };
        let common_keys = [("[", "stop before"), ("]", "skip"), ("Esc", "contents"), ("q", "quit")];
        vec![pen.keys(&[task_keys, &common_keys].concat(), columns)]
    }

    /// Lays out one lesson's row of the contents. `picked` is the index of the selected lesson.
    fn contents_row(&self, pen: Pen, lesson_index: usize, picked: usize) -> Line {
        let Lesson { title, stops, .. } = &self.lessons[lesson_index];
        let title_width =
            self.lessons.iter().map(|lesson| lesson_text(pen, &lesson.title, TextKind::Plain).width()).max();
        let done = (0..stops.len()).filter(|&stop| self.is_done(StopId { lesson: lesson_index, stop })).count();
        let progress = match done {
            0 => pen.dim(count_with_noun(stops.len(), "stop")),
            _ if done == stops.len() => pen.text("✓ done", TextKind::Good),
            _ => pen.plain(format!("{done} of {} done", count_with_noun(stops.len(), "stop"))),
        };
        let emphasis = if lesson_index == picked { Emphasis::Chosen } else { Emphasis::None };
        let title = lesson_text(pen, title, TextKind::Plain).emphasised(emphasis).padded(title_width.unwrap_or(0) + 4);
        (selection_marker(pen, lesson_index == picked) + title + progress)
            .with_click_target(ClickTarget::Row(lesson_index))
    }

    /// Draws the contents of the course. `notice` is a message to show, such as why the progress cannot be saved.
    pub fn draw_contents(&self, canvas: &mut Canvas, picked: usize, notice: Option<&str>) {
        let pen = canvas.pen;
        let [body, footer] = body_and_footer(canvas.area());
        let [columns, rows] = Canvas::inner_size(body);
        let paragraph = |text: &str, text_kind: TextKind| {
            [lesson_text(pen, text, text_kind).wrapped(columns.clamp(1, MAX_TEXT_COLUMNS)), vec![Line::default()]]
                .concat()
        };
        let is_built_in = self.is_built_in();
        let mut lines = vec![Line::default()];
        lines.extend(WELCOME.iter().filter(|_| is_built_in).flat_map(|text| paragraph(text, TextKind::Plain)));
        // In a short window, the welcome is cut short to make room for the lessons.
        lines.truncate(rows.saturating_sub(self.lessons.len()));
        let visible_lessons = visible_row_range(self.lessons.len(), picked, rows - lines.len());
        lines.extend(visible_lessons.map(|lesson_index| self.contents_row(pen, lesson_index, picked)));
        lines.push(Line::default());
        lines.extend(notice.into_iter().flat_map(|notice| paragraph(notice, TextKind::Bad)));
        lines.extend(match self.all_stops().all(|place| self.is_done(place)) {
            true => paragraph(COURSE_COMPLETED, TextKind::Good),
            false => paragraph("Press Enter to go into the marked chapter.", TextKind::Strong),
        });
        let mut content = PaneContent { lines, ..PaneContent::with_heading(pen, "cutstep") };
        content.add_subtitle(pen, pen.plain("learn"));
        canvas.pane(body, content, true);
        let keys =
            [("Enter", "go in"), ("j k", "choose"), ("Backspace", "from its start"), ("o", "samples"), ("q", "quit")];
        canvas.lines(footer, [pen.keys(&keys, columns)]);
    }
}
