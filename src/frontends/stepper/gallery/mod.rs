//! The *gallery*, which is the list that the stepper starts with: the course, and then the built-in samples, grouped by
//! the section of the paper on λJmse that they illustrate.

mod update;

use crate::logic::calculus::Calculus;
use crate::logic::notation::SymbolKind;
use crate::presentation::document::{ClickTarget, Emphasis, Line, Pen, TextKind};
use crate::presentation::samples::{SAMPLES, Sample};
use crate::presentation::view::{Canvas, PaneContent, selection_marker, visible_row_range};
use ratatui::layout::Rect;

/// The number and the heading of each group of samples. The numbers are those of the paper's sections.
const SECTIONS: [(&str, &str); 5] = [
    ("§2", "The calculus λJmse"),
    ("§3", "Its relatives"),
    ("§4", "Continuations and garbage"),
    ("§5", "Quantifiers"),
    ("§1", "Disjunction and λμ, whose lost steps the paper begins with"),
];

const ABOUT_THE_COURSE: &str =
    "An hour's course for someone who knows what a function is: steps, proofs, garbage, and why a term stops.";

#[derive(Clone, Copy, Default)]
pub struct Gallery {
    /// The index of the selected entry. Entry 0 is the course, and the samples follow it.
    pub picked: usize,
}

impl Gallery {
    /// Makes a gallery in which the sample with this file name is selected. If there is none, the course is selected.
    pub fn at(file: &str) -> Gallery {
        Gallery { picked: SAMPLES.iter().position(|sample| sample.file == file).map_or(0, |index| index + 1) }
    }

    /// Makes a gallery in which the entry with the index `row` is selected, or the last entry if there are too few.
    pub fn picking(row: usize) -> Gallery {
        Gallery { picked: row.min(SAMPLES.len()) }
    }

    pub fn move_by(&mut self, rows: isize) {
        *self = Gallery::picking(self.picked.saturating_add_signed(rows));
    }

    /// Returns the selected sample, or `None` if the course is selected.
    fn sample(self) -> Option<&'static Sample> {
        SAMPLES.get(self.picked.checked_sub(1)?)
    }

    /// Lays out the row of an entry: `prefix`, which is a sample's calculus, and then the title. If there is room, the
    /// row ends with the name that `:open` takes.
    fn row(self, pen: Pen, entry_index: usize, prefix: Line, [title, name]: [&str; 2], columns: usize) -> Line {
        let emphasis = if entry_index == self.picked { Emphasis::Chosen } else { Emphasis::None };
        let line = selection_marker(pen, entry_index == self.picked) + prefix + pen.plain(title).emphasised(emphasis);
        // The name is aligned to the right edge, or to column 90 in a wider window.
        let gap = columns.min(90).saturating_sub(line.width() + name.len());
        let line = if gap > 1 { line + Line::blank(gap) + pen.dim(name) } else { line };
        line.with_click_target(ClickTarget::Row(entry_index))
    }

    /// Lays out the whole list with its section headings. Also returns the index of the selected entry's line.
    fn list_lines(self, pen: Pen, columns: usize) -> (Vec<Line>, usize) {
        let calculus_of = |sample: &Sample| {
            let name = Calculus::named(sample.calculus()).map(|calculus| pen.calculus(calculus));
            name.unwrap_or_default().with_kind(TextKind::Math(SymbolKind::Type))
        };
        let calculus_width = SAMPLES.iter().map(|sample| calculus_of(sample).width()).max().unwrap_or(0);
        let mut lines = vec![self.row(pen, 0, Line::default(), ["Learn: start here", ""], columns)];
        let mut picked_line_index = 0;
        let mut last_section = None;
        for (sample, entry_index) in SAMPLES.iter().zip(1..) {
            let (place_in_paper, title) = sample.heading();
            let section = SECTIONS.iter().find(|(section, _)| place_in_paper.starts_with(section));
            if section != last_section
                && let Some((section, name)) = section
            {
                lines.extend([Line::default(), pen.text(format!("{section}  {name}"), TextKind::Rule)]);
            }
            last_section = section;
            if entry_index == self.picked {
                picked_line_index = lines.len();
            }
            lines.push(self.row(
                pen,
                entry_index,
                calculus_of(sample).padded(calculus_width + 1),
                [title, sample.name()],
                columns,
            ));
        }
        (lines, picked_line_index)
    }

    pub fn draw(self, canvas: &mut Canvas, body: Rect, footer: Rect) {
        let pen = canvas.pen;
        let [columns, rows] = Canvas::inner_size(body);
        let (mut lines, picked_line_index) = self.list_lines(pen, columns);
        // A sample's file starts with a comment. Its first line is the heading, and the rest describes the sample.
        let description_of = |sample: &Sample| {
            Vec::from_iter(sample.text.lines().skip(1).map_while(|line| line.strip_prefix("-- "))).join(" ")
        };
        let description =
            pen.plain(self.sample().map_or(ABOUT_THE_COURSE.to_owned(), description_of)).wrapped(columns.max(1));
        // Three rows are kept for the description, unless the window is very short.
        let list_rows = if rows > 8 { rows - 3 } else { rows };
        let visible_rows = visible_row_range(lines.len(), picked_line_index, list_rows);
        let mut content = PaneContent::with_heading(pen, "cutstep");
        content.add_subtitle(pen, pen.plain("samples from the paper"));
        // The end of the title line counts the lines that are hidden above and below.
        content.corner = pen.dim(format!("↑{} ↓{}", visible_rows.start, lines.len() - visible_rows.end));
        content.lines = lines.drain(visible_rows).chain([Line::default()]).chain(description).collect();
        let is_focused = true;
        canvas.pane(body, content, is_focused);
        let keys = [
            ("Enter", "open"),
            ("j k", "choose"),
            ("e", "type a term or a formula"),
            ("Esc", "back"),
            ("?", "help"),
            ("q", "quit"),
        ];
        canvas.lines(footer, [pen.keys(&keys, columns)]);
    }
}
