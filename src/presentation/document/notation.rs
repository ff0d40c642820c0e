//! Writing expressions, either briefly as their source wrote them, or in full.

use super::line::{Line, Marking};
use super::pen::Pen;
use crate::logic::calculus::Calculus;
use crate::logic::notation::{Naming, Printer, Tag, WrittenNames};
use crate::logic::syntax::{Child, Expr, Form, Name, Sort, Spot};
use crate::logic::translate::{AddedNames, Translator};

/// How the expressions of one reduction are written.
#[derive(Clone, Copy)]
pub struct Notation<'a> {
    pub pen: Pen,
    pub calculus: &'static Calculus,
    pub written: &'a WrittenNames,
    /// Whether definitions go by their names, numerals by their numbers, and lists as the source has them.
    pub is_short: bool,
    /// If a term is too large to have all its binders renamed apart, this names each part of it that is shown.
    pub naming: Option<&'a Naming>,
}

impl Notation<'_> {
    pub fn printer(self) -> Printer {
        Printer { lists: self.is_short && self.written.lists, ..self.pen.printer(self.calculus) }
    }

    /// The printer for an image, with the short forms `s(G)`, `[t; G]` and `x̄`. The image may quote source text, which
    /// is of the calculus `via`.
    pub fn image_printer(self, via: &'static Calculus) -> Printer {
        let successor = AddedNames::avoiding(self.written).successor.as_str();
        Printer { calculus: via, compact: true, successor, ..self.printer() }
    }

    /// The printer for the images of one translator. The colon notation has forms of both the source and the target.
    pub fn printer_of_images(self, translator: Translator) -> Printer {
        match translator.translation.target() {
            Some(target) => Printer { beside: translator.via(), ..self.image_printer(target) },
            None => self.image_printer(translator.via()),
        }
    }

    /// Replaces the loose variables of a part by the names of the binders above it. `scope` lists those names,
    /// outermost first.
    pub fn in_scope(self, part: &Expr, scope: &[Name]) -> Expr {
        self.naming.map_or_else(|| part.in_scope(scope), |naming| naming.part(part, scope))
    }

    /// The part of a term at a path, with names for its loose variables.
    pub fn detached(self, term: &Expr, path: &[Child]) -> Option<Expr> {
        Some(self.in_scope(term.at(path)?, &term.scope_at(path)))
    }

    /// The name or the number that a part goes by.
    pub fn stand_in(self, part: &Expr) -> Option<Form> {
        self.is_short.then(|| self.written.stand_in(part)).flatten()
    }

    /// The name or the number that the part at `position` goes by, unless that would hide one of the nodes at the
    /// positions `shown`.
    pub fn stand_in_around(self, position: usize, part: &Expr, shown: &[usize]) -> Option<Form> {
        let hides = |node: &usize| (position + 1..position + part.size()).contains(node);
        if shown.iter().any(hides) { None } else { self.stand_in(part) }
    }

    /// A whole expression with its names and numbers in place, and with each node labelled by its position plus one. No
    /// name hides a node at the positions `shown`.
    pub fn whole(self, expr: &Expr, shown: &[usize]) -> Expr {
        expr.excerpt(0, &[], expr.size(), &|position, part| self.stand_in_around(position, part, shown))
    }

    pub fn shortened(self, expr: &Expr) -> Expr {
        if self.is_short { self.written.shortened(&self.with_operators(expr)) } else { expr.clone() }
    }

    /// Writes a type with the names of the source's operators, as in `List A`. An expression that is no type stays as
    /// it is.
    pub fn with_operators(self, expr: &Expr) -> Expr {
        if self.is_short && expr.form().is_compound_type() { self.written.with_operators(expr) } else { expr.clone() }
    }

    /// As much of an expression as fits in `columns`, from the top, with holes for the rest.
    pub fn brief(self, expr: &Expr, sort: Sort, columns: usize) -> Line {
        let expr = &self.with_operators(expr);
        let top = expr.excerpt(0, &[], expr.size().min(MOST_NODES_SEARCHED), &|_, part| self.stand_in(part));
        self.fitted(&top, sort, columns, &|_| Marking::default())
    }

    /// As much of a part of a term as fits in `columns`. `marking` sees each piece with its position in the whole term.
    pub fn brief_part(self, spot: &Spot, columns: usize, marking: &impl Fn(&Tag) -> Marking) -> Line {
        let top = spot.part.excerpt(spot.position, &[], MOST_NODES_SEARCHED, &|_, part| self.stand_in(part));
        self.fitted(&self.in_scope(&top, &spot.scope), self.calculus.sort_of_spot(spot), columns, marking)
    }

    /// Writes an expression whose names and numbers are already in place. Holes replace its parts from the leaves up,
    /// until it fits in `columns`.
    pub fn fitted(self, expr: &Expr, sort: Sort, columns: usize, marking: &impl Fn(&Tag) -> Marking) -> Line {
        let printer = self.printer();
        let mut budget = expr.size().min(columns);
        loop {
            let line = self.pen.paint(printer.row(&printer.named(&expr.abridged(budget)), sort), marking);
            if line.width() <= columns || budget <= 1 {
                return self.pen.cut(line.unaimed(), columns);
            }
            budget = (budget * columns / line.width()).max(budget / 2).min(budget - 1);
        }
    }
}

/// To fill one line, at most this many nodes are searched for parts that have a name.
const MOST_NODES_SEARCHED: usize = 600;
