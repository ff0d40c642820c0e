//! Breaking a printed expression into rows of a given width, with the `pretty` crate. A row is a list of pieces of
//! text, and each piece has a *tag* that says which node it shows.

use super::print::Printer;
use crate::logic::print::{Sink, SymbolTag};
use crate::logic::syntax::{Expr, Sort};
use crate::support::source::text::{split_at_width, width};
use pretty::{Arena, DocAllocator, DocBuilder, Render, RenderAnnotated};
use std::borrow::Cow;

/// A piece of text in a row.
#[derive(Clone, Debug)]
pub struct PrintedPiece {
    pub text: Cow<'static, str>,
    /// A piece of indentation has no tag.
    pub tag: Option<SymbolTag>,
}

pub type PrintedRow = Vec<PrintedPiece>;

/// How readily the rows are broken, from the most rows to the fewest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Density {
    /// A form that does not fit in one row is broken between its children, which are indented.
    Open,
    /// A row breaks only when it is full, and the next row is indented by the depth of nesting.
    Indented,
    /// A row breaks only when it is full, and no row is indented.
    Filled,
}

impl Sink for PrintedRow {
    type Tag = SymbolTag;

    fn piece(&mut self, text: Cow<'static, str>, tag: SymbolTag) {
        self.push(PrintedPiece { text, tag: Some(tag) });
    }

    fn space(&mut self, _: bool, tag: SymbolTag) {
        self.piece(" ".into(), tag);
    }
}

type Doc<'a> = DocBuilder<'a, Arena<'a, SymbolTag>, SymbolTag>;

/// Builds a document of the `pretty` crate from the printer's output.
struct DocSink<'a> {
    arena: &'a Arena<'a, SymbolTag>,
    density: Density,
    /// Groups deeper than this are not indented further. A group is what the printer writes between `open` and `close`.
    deepest_indented: usize,
    /// The contents so far of the innermost open group.
    current: Doc<'a>,
    /// The contents so far of the enclosing groups, outermost first.
    outer: Vec<Doc<'a>>,
}

impl<'a> DocSink<'a> {
    fn append(&mut self, doc: Doc<'a>) {
        self.current = std::mem::replace(&mut self.current, self.arena.nil()).append(doc);
    }
}

impl Sink for DocSink<'_> {
    type Tag = SymbolTag;

    fn piece(&mut self, text: Cow<'static, str>, tag: SymbolTag) {
        self.append(self.arena.text(text).annotate(tag));
    }

    fn space(&mut self, is_firm: bool, tag: SymbolTag) {
        let line = self.arena.line().annotate(tag);
        // At `Density::Open`, a space with `is_firm` breaks whenever its group does not fit in one row. Any other space
        // is a group by itself, so it breaks only if the next piece does not fit.
        self.append(if is_firm && self.density == Density::Open { line } else { line.group() });
    }

    fn open(&mut self) {
        if self.density != Density::Filled {
            self.outer.push(std::mem::replace(&mut self.current, self.arena.nil()));
        }
    }

    fn close(&mut self) {
        if let Some(outer) = self.outer.pop() {
            let group = std::mem::replace(&mut self.current, outer);
            self.append(group.nest(if self.outer.len() < self.deepest_indented { 2 } else { 0 }).group());
        }
    }
}

/// Collects the rows that `pretty` renders, and breaks those that are still too wide, such as a long run of brackets.
struct RowCollector {
    width: usize,
    rows: Vec<PrintedRow>,
    current: PrintedRow,
    column: usize,
    /// The tag of the text that is being rendered.
    tag: Option<SymbolTag>,
}

impl RowCollector {
    fn end_row(&mut self) {
        self.rows.push(std::mem::take(&mut self.current));
        self.column = 0;
    }
}

impl Render for RowCollector {
    type Error = ();

    fn write_str(&mut self, text: &str) -> Result<usize, ()> {
        let mut rest = text;
        if let Some(indentation) = text.strip_prefix('\n') {
            self.end_row();
            self.tag = None;
            rest = indentation;
        }
        while !rest.is_empty() {
            // `split_at_width` measures only as much as fits. Measuring all of `rest` in each round would take
            // quadratic time on a very long name.
            let overflows_row = || !split_at_width(rest, self.width.saturating_sub(self.column)).1.is_empty();
            if self.column > 0 && overflows_row() {
                self.end_row();
            }
            // If not even one character fits in a whole row, the rest is written anyway, so that the loop ends.
            let (fitting, after) = match split_at_width(rest, self.width) {
                ("", _) => (rest, ""),
                halves => halves,
            };
            self.current.push(PrintedPiece { text: fitting.to_owned().into(), tag: self.tag });
            self.column += width(fitting);
            rest = after;
        }
        Ok(text.len())
    }

    fn fail_doc(&self) {}
}

impl RenderAnnotated<'_, SymbolTag> for RowCollector {
    fn push_annotation(&mut self, tag: &SymbolTag) -> Result<(), ()> {
        self.tag = Some(*tag);
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), ()> {
        self.tag = None;
        Ok(())
    }
}

impl Printer {
    /// Prints an expression in one row. Its binders must have been renamed already, as by
    /// [`Printer::with_binders_renamed_apart`].
    pub fn row(&self, expr: &Expr, sort: Sort) -> PrintedRow {
        let mut row = PrintedRow::new();
        self.write(expr, sort, &mut row);
        row
    }

    /// Prints an expression in rows of at most `width` columns. Its binders must have been renamed already, as by
    /// [`Printer::with_binders_renamed_apart`].
    pub fn rows(&self, expr: &Expr, sort: Sort, width: usize, density: Density) -> Vec<PrintedRow> {
        let arena = Arena::new();
        let width = width.max(1);
        // Each level is indented by two columns, so indentation takes at most two fifths of a row.
        let mut sink =
            DocSink { arena: &arena, density, deepest_indented: width / 5, current: arena.nil(), outer: Vec::new() };
        self.write(expr, sort, &mut sink);
        let mut rows = RowCollector { width, rows: Vec::new(), current: PrintedRow::new(), column: 0, tag: None };
        // Collecting rows cannot fail.
        sink.current.render_raw(width, &mut rows).unwrap_or(());
        rows.end_row();
        rows.rows
    }
}
