//! The one way in which words and expressions become lines, in the paper's notation or in ASCII.

use super::line::{Emphasis, Line, Run, Target, Tone};
use crate::calculus::Calculus;
use crate::notation::text::{ascii, inert};
use crate::notation::{Density, Ink, Printer, Row, Script, Tag};
use crate::syntax::{Child, Expr, Sort};
use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pen {
    pub ascii: bool,
    /// The paper's `⊃` for `→`.
    pub horseshoe: bool,
}

/// The pre-order positions of the part at `path`, or of the hole that hides it.
pub fn extent(expr: &Expr, path: &[Child]) -> Range<usize> {
    let path = &path[..expr.ancestors(path).count()];
    let start = expr.position(path);
    start..start + expr.at(path).map_or(0, Expr::size)
}

impl Tag {
    pub fn meets(&self, positions: &Range<usize>) -> bool {
        self.position < positions.end && positions.start < self.position + self.extent
    }
}

impl Pen {
    pub fn script(self) -> Script {
        if self.ascii { Script::Ascii } else { Script::Paper }
    }

    pub fn printer(self, calculus: &'static Calculus) -> Printer {
        Printer { horseshoe: self.horseshoe, ..Printer::new(calculus, self.script()) }
    }

    pub fn pick(self, paper: &'static str, ascii: &'static str) -> &'static str {
        if self.ascii { ascii } else { paper }
    }

    /// Words, with the paper's signs spelt out if the pen writes ASCII.
    pub fn say(self, text: impl AsRef<str>, tone: Tone) -> Line {
        self.quote(&if self.ascii { ascii(text.as_ref()) } else { text.as_ref().to_owned() }, tone)
    }

    pub fn plain(self, text: impl AsRef<str>) -> Line {
        self.say(text, Tone::Plain)
    }

    pub fn dim(self, text: impl AsRef<str>) -> Line {
        self.say(text, Tone::Dim)
    }

    /// Text whose every letter stays as it is, such as a user's names.
    pub fn quote(self, text: &str, tone: Tone) -> Line {
        Line::of(inert(text).replace('\n', " "), tone)
    }

    pub fn calculus(self, calculus: &Calculus) -> Line {
        Line::of(self.pick(calculus.name, calculus.id), Tone::Strong)
    }

    pub fn cut(self, line: Line, columns: usize) -> Line {
        line.cut(columns, self.pick("…", "..."))
    }

    /// A printed row. A piece with a label leads to the source node that the label numbers.
    pub fn paint(self, row: Row, emphasis: &impl Fn(&Tag) -> Emphasis) -> Line {
        let run = |text, tag: Tag| {
            let tone = match tag.ink {
                Ink::Variable => Tone::Variable,
                Ink::Barred => Tone::Barred,
                Ink::Type => Tone::Type,
                Ink::Binder => Tone::Binder,
                Ink::Sign => Tone::Sign,
                Ink::Garbage => Tone::Garbage,
                Ink::Hole => Tone::Hole,
            };
            Run { text, tone, emphasis: emphasis(&tag), target: (tag.origin as usize).checked_sub(1).map(Target::Node) }
        };
        Line(
            row.into_iter()
                .map(|piece| match piece.tag {
                    Some(tag) => run(piece.text, tag),
                    None => Run { text: piece.text, ..Run::default() },
                })
                .collect(),
        )
    }

    /// An expression on one line, whatever its length.
    pub fn inline(self, printer: Printer, expr: &Expr, sort: Sort) -> Line {
        self.paint(printer.row(&printer.named(expr), sort), &|_| Emphasis::None)
    }

    /// As much of an expression as fits in `columns`, from the top, with holes for the rest.
    pub fn brief(self, printer: Printer, expr: &Expr, sort: Sort, columns: usize) -> Line {
        let mut budget = expr.size().min(columns);
        loop {
            let line = self.inline(printer, &expr.abridged(budget), sort);
            if line.width() <= columns || budget <= 1 {
                return self.cut(line.unaimed(), columns);
            }
            budget = (budget * columns / line.width()).max(budget / 2).min(budget - 1);
        }
    }

    /// An expression laid out by its structure if that takes at most `rows` lines, and else in filled lines.
    pub fn block(
        self,
        printer: Printer,
        expr: &Expr,
        sort: Sort,
        [columns, rows]: [usize; 2],
        emphasis: &impl Fn(&Tag) -> Emphasis,
    ) -> Vec<Line> {
        let expr = printer.named(expr);
        let filled = printer.rows(&expr, sort, columns, Density::Filled);
        let open =
            (filled.len() > 1 && filled.len() <= rows).then(|| printer.rows(&expr, sort, columns, Density::Open));
        let is_worth_it = |open: &Vec<Row>| open.len() <= rows.min(3 * filled.len());
        open.filter(is_worth_it).unwrap_or(filled).into_iter().map(|row| self.paint(row, emphasis)).collect()
    }
}
