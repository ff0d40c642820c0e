//! Turns words and expressions into styled lines of text.
//!
//! A *pen* holds the user's choice of characters: Unicode as in the paper on λJmse (`λx. t`, `→`), or plain ASCII. All
//! displayed text is written through a pen, so that the choice applies everywhere.

use super::Size;
use super::line::{ClickTarget, Highlight, Line, TextKind, TextSpan};
use crate::logic::calculus::Calculus;
use crate::logic::notation::{Density, OutputSyntax, PrintedPiece, PrintedRow, Printer, SymbolKind, SymbolTag};
use crate::logic::print::{PrintedSchema, SchemaPiece};
use crate::logic::syntax::{Expr, Sort};
use crate::support::source::text::{ascii, safe_to_print};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Pen {
    pub ascii: bool,
    /// Whether implication is written with the paper's `⊃` instead of `→`.
    pub horseshoe: bool,
}

impl Pen {
    pub fn syntax(self) -> OutputSyntax {
        if self.ascii { OutputSyntax::Ascii } else { OutputSyntax::Paper }
    }

    pub fn printer(self, calculus: &'static Calculus) -> Printer {
        Printer { horseshoe: self.horseshoe, ..Printer::new(calculus, self.syntax()) }
    }

    /// Returns `ascii` if the pen writes ASCII, and `paper` otherwise.
    pub fn unicode_or_ascii(self, paper: &'static str, ascii: &'static str) -> &'static str {
        if self.ascii { ascii } else { paper }
    }

    /// Writes text of one kind. If the pen writes ASCII, Unicode symbols get their ASCII spellings.
    pub fn text(self, text: impl AsRef<str>, kind: TextKind) -> Line {
        self.verbatim(&self.respelt(text.as_ref()), kind)
    }

    /// Replaces Unicode symbols by their ASCII spellings, if the pen writes ASCII.
    pub fn respelt(self, text: &str) -> String {
        if self.ascii { ascii(text) } else { text.to_owned() }
    }

    /// Writes an operator or a punctuation mark, such as `⊢`, that stands outside any expression.
    pub fn sign(self, text: &str) -> Line {
        self.text(text, TextKind::Math(SymbolKind::Sign))
    }

    /// Writes a metavariable, such as `Γ₁`.
    pub fn metavariable(self, text: &str) -> Line {
        self.text(text, TextKind::Math(SymbolKind::Placeholder))
    }

    /// Writes a rule or an equation of a calculus, so that metavariables, words and symbols each get their own font.
    pub fn schema(self, schema: &PrintedSchema) -> Line {
        schema.pieces().iter().fold(Line::default(), |line, piece| line + self.schema_piece(piece))
    }

    pub fn schema_piece(self, piece: &SchemaPiece) -> Line {
        match piece {
            SchemaPiece::Metavariable(name) => self.metavariable(name),
            SchemaPiece::Word(word) => self.text(word.as_str(), TextKind::Math(SymbolKind::Defined)),
            SchemaPiece::Signs(signs) => self.sign(signs),
        }
    }

    /// Writes the name of a rule, such as `fst` or `β₁`, where the name is not the label of an arrow.
    pub fn rule_name(self, symbol: &str) -> Line {
        // The typesetters know `μ` and `μ̃` as the signs of binders, and not as letters.
        if symbol.starts_with('μ') { self.sign(symbol) } else { self.schema(&PrintedSchema::word(symbol.into())) }
    }

    /// Writes the arrow of a step, such as `→β`.
    pub fn arrow(self, rule: &str) -> Line {
        self.sign("→") + self.text(rule, TextKind::Rule)
    }

    pub fn plain(self, text: impl AsRef<str>) -> Line {
        self.text(text, TextKind::Plain)
    }

    pub fn dim(self, text: impl AsRef<str>) -> Line {
        self.text(text, TextKind::Dim)
    }

    /// Writes text that must not be respelt in ASCII, such as a user's names.
    pub fn verbatim(self, text: &str, kind: TextKind) -> Line {
        Line::of(safe_to_print(text).replace('\n', " "), kind)
    }

    /// Writes the name of a calculus, or its id if the pen writes ASCII.
    pub fn calculus(self, calculus: &Calculus) -> Line {
        Line::of(self.unicode_or_ascii(calculus.name, calculus.id), TextKind::Strong)
    }

    /// Truncates a line to `columns`, and ends it in an ellipsis if anything is lost.
    pub fn truncated(self, line: Line, columns: usize) -> Line {
        line.truncated(columns, self.unicode_or_ascii("…", "..."))
    }

    /// Turns one token from the printer into styled text. If the token is labelled with a node of the user's term, a
    /// click on the text chooses that node.
    pub fn span_of_piece(
        self,
        PrintedPiece { text, tag }: PrintedPiece,
        highlight: &impl Fn(&SymbolTag) -> Highlight,
    ) -> TextSpan {
        let Some(tag) = tag else { return TextSpan { text, ..TextSpan::default() } };
        // `part` says which part of the chosen redex the token belongs to, or was copied from.
        let Highlight { emphasis, part } = highlight(&tag);
        TextSpan {
            text,
            kind: TextKind::Math(tag.symbol),
            emphasis,
            part,
            target: tag.origin_position().map(ClickTarget::Node),
        }
    }

    /// Turns a row from the printer into a line. `highlight` says how each token is highlighted.
    pub fn line_of_row(self, row: PrintedRow, highlight: &impl Fn(&SymbolTag) -> Highlight) -> Line {
        Line(row.into_iter().map(|piece| self.span_of_piece(piece, highlight)).collect())
    }

    /// Writes an expression on one line, whatever its length.
    pub fn expr_line(self, printer: Printer, expr: &Expr, sort: Sort) -> Line {
        self.line_of_row(printer.row(&printer.with_binders_renamed_apart(expr), sort), &|_| Highlight::default())
    }

    /// Writes an expression over several lines, in the most spacious indented layout that fits the rows of `size`. If
    /// no such layout fits, each line is filled as far as it goes, like a line of prose.
    pub fn expr_lines(
        self,
        printer: Printer,
        expr: &Expr,
        sort: Sort,
        size: Size,
        highlight: &impl Fn(&SymbolTag) -> Highlight,
    ) -> Vec<Line> {
        self.expr_lines_without_renaming(printer, &printer.with_binders_renamed_apart(expr), sort, size, highlight)
    }

    /// Like [`Pen::expr_lines`], but renames no variable. An image (a translated term) needs this if it quotes an
    /// untranslated term, as in `λx. ⟦f x⟧`, where the quoted `x` looks free and would make the printer rename the
    /// binder.
    pub fn expr_lines_without_renaming(
        self,
        printer: Printer,
        expr: &Expr,
        sort: Sort,
        [columns, rows]: Size,
        highlight: &impl Fn(&SymbolTag) -> Highlight,
    ) -> Vec<Line> {
        let filled = printer.rows(expr, sort, columns, Density::Filled);
        // Indenting is tried only if the expression needs several lines, and may at most triple their number.
        // `Density::Open` is the more spacious of the two indented layouts, so it is tried first.
        let indented = [Density::Open, Density::Indented]
            .into_iter()
            .filter(|_| (2..=rows).contains(&filled.len()))
            .map(|density| printer.rows(expr, sort, columns, density))
            .find(|indented| indented.len() <= rows.min(3 * filled.len()));
        indented.unwrap_or(filled).into_iter().map(|row| self.line_of_row(row, highlight)).collect()
    }
}
