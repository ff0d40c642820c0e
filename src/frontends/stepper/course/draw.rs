//! The words of a stop, which stand under the panes, and the contents of the course.

use super::{Course, StopId};
use crate::frontends::stepper::draw::body_and_footer;
use crate::logic::notation::Symbol;
use crate::presentation::document::{ClickTarget, Emphasis, Line, Pen, Tone};
use crate::presentation::session::{Lesson, Paragraph};
use crate::presentation::view::{Canvas, PaneContent, Teaching, pointer, window};
use crate::support::source::text::{counted, inert};

/// The most columns of a lesson's text, since longer lines are hard to read.
const WIDEST_TEXT: usize = 100;

const WELCOME: [&str; 2] = [
    "A program is run by rewriting it, one small step at a time. Some programs never stop. This course shows one \
     argument for why a whole family of them always does.",
    "You need to know what a function is, and nothing else. The chapters are made of stops, like a tour, and each stop has one idea and one thing to do. It all takes \
     about an hour, and your progress is kept.",
];
const COURSE_COMPLETED: &str =
    "You have done every stop. Press o for the samples, where you can also type a term of your own.";

/// A lesson's text in the pen's spelling. A lecturer may have written it, so its control characters are made harmless.
fn words(pen: Pen, text: &str, tone: Tone) -> Line {
    pen.say(inert(text), tone)
}

/// Like `words`, for a paragraph. What stands in braces or square brackets is a term, and a short term is not broken
/// over two lines.
fn prose(pen: Pen, text: &str) -> Line {
    let mut depth: usize = 0;
    let mut line = Line::default();
    for word in text.split_inclusive(' ') {
        depth = (depth + word.matches(['{', '[']).count()).saturating_sub(word.matches(['}', ']']).count());
        line += words(pen, word, if depth > 0 { Tone::Math(Symbol::Sign) } else { Tone::Plain });
    }
    line
}

fn paragraphs(pen: Pen, paragraphs: &[Paragraph], columns: usize) -> Vec<Line> {
    let lines = |paragraph: &Paragraph| match paragraph {
        Paragraph::Words(text) => prose(pen, text).wrapped(columns),
        Paragraph::Example(text) => vec![Line::blank(4) + words(pen, text, Tone::Strong)],
    };
    paragraphs.iter().flat_map(lines).collect()
}

/// Wraps text beside a sign, with the later lines indented to match.
fn with_sign(sign: Line, text: Line, columns: usize) -> Vec<Line> {
    let lines = text.wrapped(columns.saturating_sub(sign.width()).max(4));
    sign.hanging(lines).collect()
}

impl Course {
    /// The task, its choices, and the place for an answer. The reply to a wrong answer is in the last line.
    fn task(&self, pen: Pen, columns: usize) -> Vec<Line> {
        let stop = self.stop();
        let mut lines = with_sign(pen.say("▸ ", Tone::Rule), words(pen, &stop.task, Tone::Strong), columns);
        for (choice, number) in stop.choices.iter().zip(1..) {
            let number = pen.say(format!("  {number}  "), Tone::Rule);
            lines.extend(with_sign(number, words(pen, &choice.text, Tone::Plain), columns));
        }
        if stop.answer().is_some() && stop.choices.is_empty() {
            let cursor = Line::blank(1).emphasised(Emphasis::Cursor);
            lines.push(pen.plain("  Your answer: ") + pen.say(&self.attempt.typed, Tone::Strong) + cursor);
        }
        lines
    }

    fn conclusion(&self, pen: Pen, columns: usize) -> Vec<Line> {
        let stop = self.stop();
        let verdict = match stop.answer() {
            Some([choice]) if !stop.choices.is_empty() => stop.choices[*choice as usize - 1].text.clone(),
            Some(numbers) => format!("The answer is {}.", Vec::from_iter(numbers.iter().map(u64::to_string)).join(" ")),
            None => "Done.".to_owned(),
        };
        let verdict = with_sign(pen.say("✓ ", Tone::Good), words(pen, &verdict, Tone::Good), columns);
        let go_on = pen.say("▸ ", Tone::Rule) + pen.say("Press Space to go on.", Tone::Strong);
        [verdict, paragraphs(pen, &stop.conclusion, columns), vec![go_on]].concat()
    }

    /// What the lesson adds to the stepper's screen.
    pub fn teaching(&self, pen: Pen, columns: usize) -> Teaching {
        let columns = columns.min(WIDEST_TEXT);
        let lesson = &self.lessons[self.place.lesson];
        let before = [paragraphs(pen, &self.stop().introduction, columns), self.task(pen, columns)];
        let after = self.conclusion(pen, columns);
        Teaching {
            title: pen.dim("learn · ") + words(pen, &lesson.title, Tone::Strong),
            place: pen.plain(format!("stop {} of {}", self.place.stop + 1, lesson.stops.len())),
            most_rows: before.concat().len().max(after.len()),
            blocks: if self.attempt.is_done { vec![after] } else { before.into() },
            hides_step: self.has_open_question(),
        }
    }

    /// The reply to the student, or else the keys of a lesson.
    pub fn footer(&self, pen: Pen, columns: usize) -> Vec<Line> {
        if let Some(reply) = &self.attempt.reply {
            return words(pen, reply, Tone::Rule).wrapped(columns);
        }
        let first: &[(&str, &str)] = match (self.attempt.is_done, self.stop().answer()) {
            (true, _) => &[("Space", "go on"), ("Backspace", "this stop again")],
            (false, Some(_)) if self.stop().choices.is_empty() => &[("Enter", "answer"), ("?", "hint")],
            (false, Some(_)) => &[("?", "hint")],
            (false, None) => &[("?", "hint"), ("u", "undo")],
        };
        let always = [("[", "stop before"), ("]", "skip"), ("Esc", "contents"), ("q", "quit")];
        vec![pen.keys(&[first, &always].concat(), columns)]
    }

    fn row(&self, pen: Pen, number: usize, picked: usize) -> Line {
        let Lesson { title, stops, .. } = &self.lessons[number];
        let widest = self.lessons.iter().map(|lesson| words(pen, &lesson.title, Tone::Plain).width()).max();
        let done = (0..stops.len()).filter(|&stop| self.is_done(StopId { lesson: number, stop })).count();
        let progress = match done {
            0 => pen.dim(counted(stops.len(), "stop")),
            _ if done == stops.len() => pen.say("✓ done", Tone::Good),
            _ => pen.plain(format!("{done} of {} done", counted(stops.len(), "stop"))),
        };
        let emphasis = if number == picked { Emphasis::Chosen } else { Emphasis::None };
        let title = words(pen, title, Tone::Plain).emphasised(emphasis).padded(widest.unwrap_or(0) + 4);
        (pointer(pen, number == picked) + title + progress).with_click_target(ClickTarget::Row(number))
    }

    /// Draws the contents of the course. `notice` is the reason if the student's progress cannot be saved.
    pub fn draw_contents(&self, canvas: &mut Canvas, picked: usize, notice: Option<&str>) {
        let pen = canvas.pen;
        let [body, footer] = body_and_footer(canvas.area());
        let [columns, rows] = Canvas::room(body);
        let paragraph = |text: &str, tone: Tone| {
            [words(pen, text, tone).wrapped(columns.clamp(1, WIDEST_TEXT)), vec![Line::default()]].concat()
        };
        let is_built_in = self.is_built_in();
        let mut lines = vec![Line::default()];
        lines.extend(WELCOME.iter().filter(|_| is_built_in).flat_map(|text| paragraph(text, Tone::Plain)));
        lines.truncate(rows.saturating_sub(self.lessons.len()));
        let shown = window(self.lessons.len(), picked, rows - lines.len());
        lines.extend(shown.map(|number| self.row(pen, number, picked)));
        lines.push(Line::default());
        lines.extend(notice.into_iter().flat_map(|notice| paragraph(notice, Tone::Bad)));
        lines.extend(match self.places().all(|place| self.is_done(place)) {
            true => paragraph(COURSE_COMPLETED, Tone::Good),
            false => paragraph("Press Enter to go into the marked chapter.", Tone::Strong),
        });
        let mut content = PaneContent { lines, ..PaneContent::titled(pen, "cutstep") };
        content.subtitle(pen, pen.plain("learn"));
        canvas.pane(body, content, true);
        let keys =
            [("Enter", "go in"), ("j k", "choose"), ("Backspace", "from its start"), ("o", "samples"), ("q", "quit")];
        canvas.lines(footer, [pen.keys(&keys, columns)]);
    }
}
