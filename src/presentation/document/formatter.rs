//! Writes expressions, either in full or shortened.
//!
//! An *abbreviation* is a name that the input file defines, or a numeral, shown in place of a subexpression: `two` for
//! `λs z. s (s z)`. The *position* of a node is its index in pre-order. The *image* of a term is its translation,
//! usually into the λ-calculus.

use super::Size;
use super::line::{Highlight, Line};
use super::pen::Pen;
use crate::logic::calculus::Calculus;
use crate::logic::notation::{Abbreviations, LazyBinderNamer, Printer, SymbolTag};
use crate::logic::syntax::{ChildIndex, Expr, Form, LocatedExpr, Name, Sort};
use crate::logic::translate::{AddedNames, Translator};

/// The position of the root of an expression.
const ROOT_POSITION: usize = 0;
/// The empty path. An excerpt with this focus keeps the nodes at the top of the expression.
const FOCUS_ON_ROOT: &[ChildIndex] = &[];
/// When an expression is written in one line, at most this many of its nodes are searched for abbreviations.
const MOST_NODES_SEARCHED: usize = 600;
/// [`ExprFormatter::whole_or_one_line`] abridges a term with more nodes than this.
const LARGEST_UNABRIDGED: usize = 400;

/// How the expressions of one reduction are written.
#[derive(Clone, Copy)]
pub struct ExprFormatter<'a> {
    pub pen: Pen,
    pub calculus: &'static Calculus,
    /// The names that the input file defines or uses.
    pub abbreviations: &'a Abbreviations,
    /// Whether abbreviations are used, and lists are written `[a, b]` if the input file writes them so.
    pub uses_abbreviations: bool,
    /// The namer that names bound variables one subexpression at a time. It is `None` unless the term is too large to
    /// rename all its binders at once.
    pub binder_namer: Option<&'a LazyBinderNamer>,
}

impl ExprFormatter<'_> {
    pub fn printer(self) -> Printer {
        Printer { lists: self.uses_abbreviations && self.abbreviations.lists, ..self.pen.printer(self.calculus) }
    }

    /// Returns a printer that abbreviates images: it writes `s(G)` for a unit of garbage, `[t; G]` for a term `t` that
    /// first drops the garbage `G`, and `x̄` for the image of a variable. Any untranslated term in the image is printed
    /// as a term of `calculus`. *Garbage* is a dummy argument that the translation passes along, and each application
    /// of the successor `s` to it is one *unit*.
    pub fn image_printer(self, calculus: &'static Calculus) -> Printer {
        let successor = AddedNames::avoiding(self.abbreviations).successor.as_str();
        Printer { calculus, abbreviates_garbage: true, successor, ..self.printer() }
    }

    /// Returns the printer for the images that `translator` makes. A partly translated term such as `(t : G, K)` mixes
    /// the source calculus with the target calculus, so the printer knows the forms of both.
    pub fn printer_of_images(self, translator: Translator) -> Printer {
        match translator.translation.target() {
            Some(target) => Printer { fallback_calculus: translator.clause_calculus(), ..self.image_printer(target) },
            None => self.image_printer(translator.clause_calculus()),
        }
    }

    /// Returns the formatter for the target calculus. It does not use the input file's defined names, because they
    /// stand for terms of the source calculus.
    pub fn of_target(self, translator: Translator) -> Self {
        ExprFormatter { calculus: translator.target(), uses_abbreviations: false, ..self }
    }

    /// Gives names to the variables of `part` that are bound outside it. `scope` lists the names of the enclosing
    /// binders, outermost first.
    pub fn with_loose_variables_named(self, part: &Expr, scope: &[Name]) -> Expr {
        self.binder_namer.map_or_else(|| part.with_loose_variables_named(scope), |namer| namer.part(part, scope))
    }

    /// Returns the subexpression at `path`, with names for the variables that are bound outside it.
    pub fn named_part_at(self, term: &Expr, path: &[ChildIndex]) -> Option<Expr> {
        Some(self.with_loose_variables_named(term.at(path)?, &term.scope_at(path)))
    }

    /// Returns the defined name or the numeral to show in place of `part`, if there is one.
    pub fn abbreviation_of(self, part: &Expr) -> Option<Form> {
        self.uses_abbreviations.then(|| self.abbreviations.abbreviation_of(part)).flatten()
    }

    /// Returns the abbreviation of `part`, whose root is at `position`. Returns `None` if the abbreviation would hide a
    /// node whose position is in `kept_visible`.
    pub fn abbreviation_unless_hiding(self, position: usize, part: &Expr, kept_visible: &[usize]) -> Option<Form> {
        let hides = |node: &usize| (position + 1..position + part.size()).contains(node);
        if kept_visible.iter().any(hides) { None } else { self.abbreviation_of(part) }
    }

    /// Abbreviates a whole expression, and labels each node with its original position plus one. The nodes whose
    /// positions are in `kept_visible` stay visible.
    pub fn abbreviated_except_at(self, expr: &Expr, kept_visible: &[usize]) -> Expr {
        expr.excerpt(ROOT_POSITION, FOCUS_ON_ROOT, expr.size(), &|position, part| {
            self.abbreviation_unless_hiding(position, part, kept_visible)
        })
    }

    /// Puts abbreviations and type operators into an expression, if this formatter uses abbreviations.
    pub fn shortened(self, expr: &Expr) -> Expr {
        if self.uses_abbreviations { self.abbreviations.shortened(&self.with_operators(expr)) } else { expr.clone() }
    }

    /// Rewrites a type to use the type operators that the input file defines, as in `List A`. Any other expression is
    /// returned unchanged.
    pub fn with_operators(self, expr: &Expr) -> Expr {
        if self.uses_abbreviations && expr.form().is_compound_type() {
            self.abbreviations.with_operators(expr)
        } else {
            expr.clone()
        }
    }

    /// Writes an expression in one line of at most `columns`. If necessary, `…` replaces the deepest nodes.
    pub fn one_line_within(self, expr: &Expr, sort: Sort, columns: usize) -> Line {
        let expr = &self.with_operators(expr);
        let budget = expr.size().min(MOST_NODES_SEARCHED);
        let top = expr.excerpt(ROOT_POSITION, FOCUS_ON_ROOT, budget, &|_, part| self.abbreviation_of(part));
        self.fitted(&top, sort, columns, &|_| Highlight::default())
    }

    /// Writes a whole term if it is small and fits the size, and otherwise abridges it to one line.
    pub fn whole_or_one_line(
        self,
        term: &Expr,
        kept_visible: &[usize],
        [columns, rows]: Size,
        highlight: &impl Fn(&SymbolTag) -> Highlight,
    ) -> Vec<Line> {
        let whole = (term.size() <= LARGEST_UNABRIDGED).then(|| {
            let abbreviated = self.abbreviated_except_at(term, kept_visible);
            // A size of one row turns indented layouts off, so that the lines are filled like prose.
            self.pen.expr_lines(self.printer(), &abbreviated, Sort::Term, [columns, 1], highlight)
        });
        whole
            .filter(|lines| lines.len() <= rows)
            .unwrap_or_else(|| vec![self.one_line_within(term, Sort::Term, columns)])
    }

    /// Like [`ExprFormatter::one_line_within`], for a subexpression of a term. The tags that `highlight` receives have
    /// positions in the whole term.
    pub fn part_in_one_line(
        self,
        located: &LocatedExpr,
        columns: usize,
        highlight: &impl Fn(&SymbolTag) -> Highlight,
    ) -> Line {
        let abbreviate = |_: usize, part: &Expr| self.abbreviation_of(part);
        let top = located.expr.excerpt(located.position, FOCUS_ON_ROOT, MOST_NODES_SEARCHED, &abbreviate);
        self.fitted(
            &self.with_loose_variables_named(&top, &located.scope),
            self.calculus.sort_of_located(located),
            columns,
            highlight,
        )
    }

    /// Writes an expression that is already abbreviated. `…` replaces its nodes from the leaves up, until the line fits
    /// in `columns`.
    pub fn fitted(self, expr: &Expr, sort: Sort, columns: usize, highlight: &impl Fn(&SymbolTag) -> Highlight) -> Line {
        let printer = self.printer();
        let mut budget = expr.size().min(columns);
        loop {
            let abridged = printer.with_binders_renamed_apart(&expr.abridged(budget));
            let line = self.pen.line_of_row(printer.row(&abridged, sort), highlight);
            if line.width() <= columns || budget <= 1 {
                return self.pen.truncated(line.without_click_targets(), columns);
            }
            // The budget of nodes shrinks in proportion to the excess width: by at most half, and by at least one node.
            budget = (budget * columns / line.width()).max(budget / 2).min(budget - 1);
        }
    }
}
