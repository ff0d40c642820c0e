//! Output for people. A *page* is text with labels in its left margin, and is wrapped to the terminal's width.
//!
//! For example, `verdict   typed` is an *entry* with the label `verdict`.

use super::args::AppearanceArgs;
use crate::logic::notation::Printer;
use crate::logic::syntax::{Expr, Path, Sort};
use crate::presentation::document::{Emphasis, Highlight, Line, Palette, Pen, TextKind};
use crate::presentation::view::sgr;
use std::io::IsTerminal;

/// The columns kept for labels.
pub const LABEL_COLUMNS: usize = 10;
/// An expression with more nodes than this is not wrapped or coloured, since only a program would read it.
const MAX_LAID_OUT_NODES: usize = 20_000;
/// An expression whose indented layout needs more rows than this is instead filled into lines, like prose.
const MAX_INDENTED_ROWS: usize = 40;

#[derive(Clone)]
pub struct Page {
    /// The maker of styled text, in Unicode or in ASCII.
    pub pen: Pen,
    /// The width of the page in columns, including the margin.
    pub width: usize,
    /// The colours to use. There are none if the output is not a terminal, or if colour is not wanted.
    palette: Option<Palette>,
    text: String,
}

impl Page {
    pub fn new(appearance: AppearanceArgs) -> Page {
        let is_terminal = std::io::stdout().is_terminal();
        let columns =
            is_terminal.then(crossterm::terminal::size).and_then(Result::ok).map(|(columns, _)| usize::from(columns));
        let width = columns
            .filter(|columns| *columns > 0)
            .or_else(|| std::env::var("COLUMNS").ok()?.parse().ok())
            .unwrap_or(100);
        let palette = Some(appearance.palette()).filter(|palette| is_terminal && *palette != Palette::Plain);
        Page { pen: appearance.pen(), width: width.clamp(2 * LABEL_COLUMNS, 2000), palette, text: String::new() }
    }

    /// Returns the number of bytes written so far.
    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.text.into_bytes()
    }

    /// Writes one line as it is, without a margin or wrapping.
    pub fn line(&mut self, line: Line) {
        let Some(palette) = self.palette else {
            self.text += line.text().trim_end();
            return self.text.push('\n');
        };
        let mut current_style = None;
        // `sgr` makes the escape sequence that switches to a style.
        for span in &line.0 {
            let style = palette.style(span);
            if current_style != Some(style) {
                self.text += &sgr(style);
                current_style = Some(style);
            }
            self.text += &span.text;
        }
        self.text += "\x1b[0m\n";
    }

    /// Writes lines beside the margin, with `label` in the margin of the first.
    pub fn lines(&mut self, label: Line, lines: impl IntoIterator<Item = Line>) {
        let mut label = Some(label + Line::blank(1));
        for line in lines {
            self.line(label.take().unwrap_or_default().padded(LABEL_COLUMNS) + line);
        }
    }

    /// Writes a label, and words that are wrapped beside it.
    pub fn entry(&mut self, label: &str, words: Line) {
        self.labelled(self.pen.dim(label), words);
    }

    /// Writes a label that has a style of its own, and words that are wrapped beside it.
    pub fn labelled(&mut self, label: Line, words: Line) {
        self.lines(label, words.wrapped(self.width - LABEL_COLUMNS));
    }

    /// Writes a label, then a prefix such as `x : `, and then a type. The type's later lines are indented past the
    /// prefix.
    pub fn ty(&mut self, label: &str, prefix: Line, printer: Printer, ty: &Expr) {
        let indent = prefix.width();
        let columns = self.width.saturating_sub(LABEL_COLUMNS + indent).max(LABEL_COLUMNS);
        let lines = self.laid_out(printer, ty, Sort::Type, columns, None);
        let mut prefix = Some(prefix);
        self.lines(
            self.pen.dim(label),
            lines.into_iter().map(|line| prefix.take().unwrap_or_default().padded(indent) + line),
        );
    }

    /// Writes a label and an expression. The subexpression at the path `underlined` gets carets under it.
    pub fn expr(&mut self, label: Line, printer: Printer, expr: &Expr, underlined: Option<&Path>) {
        let lines = self.laid_out(printer, expr, Sort::Term, self.width - LABEL_COLUMNS, underlined);
        // `Emphasis::Clash` is the mark that `laid_out` has put on that subexpression.
        self.lines(label, lines.into_iter().flat_map(|line| line.underlined(Emphasis::Clash, "^", TextKind::Bad)));
    }

    /// Breaks an expression into lines of at most `columns`, and highlights the subexpression at `underlined`.
    fn laid_out(
        &self,
        printer: Printer,
        expr: &Expr,
        sort: Sort,
        columns: usize,
        underlined: Option<&Path>,
    ) -> Vec<Line> {
        if expr.size() > MAX_LAID_OUT_NODES {
            let text = if sort == Sort::Type { printer.type_text(expr) } else { printer.text(expr) };
            return vec![Line::of(text, TextKind::Plain)];
        }
        let highlight = Highlight::at_path(expr, underlined, Emphasis::Clash);
        self.pen.expr_lines(printer, expr, sort, [columns, MAX_INDENTED_ROWS], &highlight)
    }
}
