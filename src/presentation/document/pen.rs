//! The one way in which words and expressions become lines, in the paper's notation or in ASCII.

use super::Size;
use super::line::{ClickTarget, Line, Marking, Run, Tone};
use crate::logic::calculus::Calculus;
use crate::logic::notation::{Density, PrintedPiece, PrintedRow, Printer, Script, Symbol, Tag};
use crate::logic::syntax::{Expr, Sort};
use crate::support::source::text::{ascii, inert};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Pen {
    pub ascii: bool,
    /// Whether implication is written with the paper's `⊃` instead of `→`.
    pub horseshoe: bool,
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

    /// Writes words. If the pen writes ASCII, the paper's signs in them are spelt out.
    pub fn say(self, text: impl AsRef<str>, tone: Tone) -> Line {
        self.quote(&self.spelt(text.as_ref()), tone)
    }

    pub fn spelt(self, text: &str) -> String {
        if self.ascii { ascii(text) } else { text.to_owned() }
    }

    /// Writes a mathematical sign that is no part of an expression, such as `⊢`.
    pub fn sign(self, text: &str) -> Line {
        self.say(text, Tone::Math(Symbol::Sign))
    }

    /// Writes a mathematical letter that is no name of the user's, such as `Γ₁`.
    pub fn letter(self, text: &str) -> Line {
        self.say(text, Tone::Math(Symbol::Letter))
    }

    /// A line of a theory in the paper's notation, split into letters, words and signs so that it can be typeset.
    pub fn formula(self, text: &str) -> Line {
        let is_in_word = |c: char| c.is_alphanumeric() && !"λΛμ".contains(c) || "′_".contains(c);
        let chars: Vec<char> = text.chars().collect();
        let mut line = Line::default();
        for chunk in chars.chunk_by(|one, next| is_in_word(*one) == is_in_word(*next)) {
            let token = String::from_iter(chunk);
            line += match chunk.iter().filter(|c| c.is_alphabetic()).count() {
                _ if !is_in_word(chunk[0]) => self.sign(&token),
                1 => self.letter(&token.replace('′', "'")),
                _ => self.say(token, Tone::Math(Symbol::Defined)),
            };
        }
        line
    }

    /// Writes the arrow of a step, such as `→β`.
    pub fn arrow(self, rule: &str) -> Line {
        self.sign("→") + self.say(rule, Tone::Rule)
    }

    pub fn plain(self, text: impl AsRef<str>) -> Line {
        self.say(text, Tone::Plain)
    }

    pub fn dim(self, text: impl AsRef<str>) -> Line {
        self.say(text, Tone::Dim)
    }

    /// Writes text that must not be respelt in ASCII, such as a user's names.
    pub fn quote(self, text: &str, tone: Tone) -> Line {
        Line::of(inert(text).replace('\n', " "), tone)
    }

    pub fn calculus(self, calculus: &Calculus) -> Line {
        Line::of(self.pick(calculus.name, calculus.id), Tone::Strong)
    }

    pub fn cut(self, line: Line, columns: usize) -> Line {
        line.cut(columns, self.pick("…", "..."))
    }

    /// Turns a printed piece into a run. If the piece has a label, a click on the run chooses the source node with that
    /// label.
    pub fn run(self, PrintedPiece { text, tag }: PrintedPiece, marking: &impl Fn(&Tag) -> Marking) -> Run {
        let Some(tag) = tag else { return Run { text, ..Run::default() } };
        let Marking { emphasis, part } = marking(&tag);
        Run { text, tone: Tone::Math(tag.symbol), emphasis, part, target: tag.source().map(ClickTarget::Node) }
    }

    pub fn paint(self, row: PrintedRow, marking: &impl Fn(&Tag) -> Marking) -> Line {
        Line(row.into_iter().map(|piece| self.run(piece, marking)).collect())
    }

    /// An expression on one line, whatever its length.
    pub fn inline(self, printer: Printer, expr: &Expr, sort: Sort) -> Line {
        self.paint(printer.row(&printer.named(expr), sort), &|_| Marking::default())
    }

    /// Writes an expression indented by its structure, as openly as the rows of `size` allow. If no indentation fits,
    /// the lines are filled.
    pub fn block(
        self,
        printer: Printer,
        expr: &Expr,
        sort: Sort,
        size: Size,
        marking: &impl Fn(&Tag) -> Marking,
    ) -> Vec<Line> {
        self.block_as_named(printer, &printer.named(expr), sort, size, marking)
    }

    /// Like [`Pen::block`], but no variable is renamed. This is for an expression that quotes text in which the
    /// expression's own binders occur free.
    pub fn block_as_named(
        self,
        printer: Printer,
        expr: &Expr,
        sort: Sort,
        [columns, rows]: Size,
        marking: &impl Fn(&Tag) -> Marking,
    ) -> Vec<Line> {
        let filled = printer.rows(expr, sort, columns, Density::Filled);
        let indented = [Density::Open, Density::Indented]
            .into_iter()
            .filter(|_| (2..=rows).contains(&filled.len()))
            .map(|density| printer.rows(expr, sort, columns, density))
            .find(|indented| indented.len() <= rows.min(3 * filled.len()));
        indented.unwrap_or(filled).into_iter().map(|row| self.paint(row, marking)).collect()
    }
}
