//! The one way in which words and expressions become lines, in the paper's notation or in ASCII.

use super::Size;
use super::line::{ClickTarget, Line, Marking, Run, Tone};
use crate::logic::calculus::Calculus;
use crate::logic::notation::{Density, Piece, Printer, Row, Script, Symbol, Tag};
use crate::logic::syntax::{Expr, Sort};
use crate::support::source::text::{ascii, inert};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Pen {
    pub ascii: bool,
    /// The paper's `⊃` for `→`.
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

    /// Words, with the paper's signs spelt out if the pen writes ASCII.
    pub fn say(self, text: impl AsRef<str>, tone: Tone) -> Line {
        self.quote(&self.spelt(text.as_ref()), tone)
    }

    pub fn spelt(self, text: &str) -> String {
        if self.ascii { ascii(text) } else { text.to_owned() }
    }

    /// Signs of ours inside mathematics, such as `⊢`.
    pub fn sign(self, text: &str) -> Line {
        self.say(text, Tone::Math(Symbol::Sign))
    }

    /// A letter of ours inside mathematics, such as `Γ₁`.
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

    /// `→β`
    pub fn arrow(self, rule: &str) -> Line {
        self.sign("→") + self.say(rule, Tone::Rule)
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

    /// A printed piece. One with a label leads to the source node that the label numbers.
    pub fn run(self, Piece { text, tag }: Piece, marking: &impl Fn(&Tag) -> Marking) -> Run {
        let Some(tag) = tag else { return Run { text, ..Run::default() } };
        let Marking { emphasis, part } = marking(&tag);
        Run { text, tone: Tone::Math(tag.symbol), emphasis, part, target: tag.source().map(ClickTarget::Node) }
    }

    pub fn paint(self, row: Row, marking: &impl Fn(&Tag) -> Marking) -> Line {
        Line(row.into_iter().map(|piece| self.run(piece, marking)).collect())
    }

    /// An expression on one line, whatever its length.
    pub fn inline(self, printer: Printer, expr: &Expr, sort: Sort) -> Line {
        self.paint(printer.row(&printer.named(expr), sort), &|_| Marking::default())
    }

    /// An expression indented by its structure, as openly as `rows` lines allow. Failing that, in filled lines.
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

    /// The same with no variable renamed, for an expression that quotes text in which its own binders are free.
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
