//! The built-in samples, by section of the paper.

use super::editor::Editor;
use super::keys;
use super::model::{Mode, Model};
use super::update::Updated;
use crate::calculus::Calculus;
use crate::document::{Emphasis, Line, Target, Tone};
use crate::notation::Symbol;
use crate::samples::SAMPLES;
use crate::view::{Canvas, Content, pointer, window};
use ratatui::layout::Rect;

const SECTIONS: [(&str, &str); 5] = [
    ("§2", "The calculus λJmse"),
    ("§3", "Its relatives"),
    ("§4", "Continuations and garbage"),
    ("§5", "Quantifiers"),
    ("§1", "Disjunction and λμ, whose lost steps the paper begins with"),
];

#[derive(Clone, Copy, Default)]
pub struct Gallery {
    pub picked: usize,
}

impl Gallery {
    /// With the sample of this file picked, if it is one.
    pub fn at(file: &str) -> Gallery {
        Gallery { picked: SAMPLES.iter().position(|sample| sample.file == file).unwrap_or(0) }
    }

    pub fn move_by(&mut self, rows: isize) {
        self.picked = self.picked.saturating_add_signed(rows).min(SAMPLES.len() - 1);
    }

    pub fn draw(self, canvas: &mut Canvas, body: Rect, footer: Rect) {
        let (pen, [columns, rows]) = (canvas.pen, Canvas::room(body));
        let (mut lines, mut picked_row, mut last_section) = (Vec::new(), 0, None);
        for (i, sample) in SAMPLES.iter().enumerate() {
            let (place, title) = sample.heading();
            let section = SECTIONS.iter().find(|(section, _)| i > 0 && place.starts_with(section));
            if let Some((section, name)) = section.filter(|_| section != last_section) {
                lines.extend([Line::default(), pen.say(format!("{section}  {name}"), Tone::Rule)]);
            }
            let emphasis = if i == self.picked { Emphasis::Chosen } else { Emphasis::None };
            let calculus = Calculus::named(sample.calculus())
                .map(|calculus| pen.calculus(calculus).toned(Tone::Math(Symbol::Type)))
                .unwrap_or_default();
            let line = pointer(pen, i == self.picked)
                + calculus.padded(7)
                + Line::blank(1)
                + pen.plain(title).emphasised(emphasis);
            let gap = columns.min(90).saturating_sub(line.width() + sample.name().len());
            (picked_row, last_section) = (if i == self.picked { lines.len() } else { picked_row }, section);
            lines.push(
                if gap > 0 { line + Line::blank(gap) + pen.dim(sample.name()) } else { line }.aimed(Target::Row(i)),
            );
        }
        let comment = SAMPLES[self.picked]
            .text
            .lines()
            .skip(1)
            .map_while(|line| line.strip_prefix("-- "))
            .collect::<Vec<_>>()
            .join(" ");
        let about = pen
            .plain(if self.picked == 0 { "Six short stops that teach the stepper. Press Enter." } else { &comment })
            .wrapped(columns.max(1));
        let listed = if rows > 8 { rows - 3 } else { rows };
        let shown = window(lines.len(), picked_row, listed);
        let mut content = Content::titled(pen, "cutstep");
        content.subtitle(pen, pen.plain("samples from the paper"));
        content.corner = pen.dim(format!("↑{} ↓{}", shown.start, lines.len() - shown.end));
        content.lines = lines.drain(shown).chain([Line::default()]).chain(about).collect();
        canvas.pane(body, content, true);
        canvas.lines(
            footer,
            [pen.keys(
                &[
                    ("Enter", "open"),
                    ("j k", "choose"),
                    ("e", "type your own term"),
                    ("Esc", "back"),
                    ("?", "help"),
                    ("q", "quit"),
                ],
                columns,
            )],
        );
    }
}

impl Model {
    pub(super) fn gallery_key(&mut self, mut gallery: Gallery, key: &str) -> Updated {
        match key {
            "Enter" => self.open_source(SAMPLES[gallery.picked].source(), self.session.state().library())?,
            "Esc" | "o" if !self.is_placeholder => {}
            "q" | "?" => return self.stepping_key(key),
            "e" => self.mode = Mode::Editor(Editor::blank(&self.session)),
            ":" => {
                if self.is_placeholder {
                    self.open_source(
                        crate::source::Source::new("-e", "{{f [a]} [b]}"),
                        self.session.state().library(),
                    )?;
                }
                return self.stepping_key(key);
            }
            _ => {
                gallery.move_by(keys::motion(key).unwrap_or(0));
                self.mode = Mode::Gallery(gallery);
            }
        }
        Ok(None)
    }
}
