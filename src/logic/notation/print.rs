//! Printing the expressions of one calculus. A [`Printer`] first renames any binder that would capture a variable, and
//! then writes the text.

use super::names::{NamingOptions, renamed_apart};
use crate::logic::calculus::{Calculus, LAMBDA_W};
use crate::logic::print::{OutputSyntax, Sink, Style};
use crate::logic::syntax::{Expr, Sort};

/// A calculus, with the settings for printing it.
#[derive(Clone, Copy, Debug)]
pub struct Printer {
    pub calculus: &'static Calculus,
    /// The calculus whose spelling is used for a syntactic form that `calculus` lacks.
    pub fallback_calculus: &'static Calculus,
    /// Whether to write ASCII or mathematical symbols such as `λ`.
    pub syntax: OutputSyntax,
    /// Implication is written `⊃`, and not `→`.
    pub horseshoe: bool,
    /// The types on binders and the ascriptions `(t : A)` are written.
    pub annotated: bool,
    /// A translated term is written with abbreviations. For example, `x̄` is the translation of the variable `x`, and
    /// `s(G)` applies the successor `s` to the *garbage* `G`, an extra argument that the translation passes along.
    pub abbreviates_garbage: bool,
    /// The name that is written for the `s` of `s(G)`.
    pub successor: &'static str,
    /// `a :: b :: []` is written `[a, b]`.
    pub lists: bool,
}

impl Printer {
    pub fn new(calculus: &'static Calculus, syntax: OutputSyntax) -> Printer {
        Printer {
            calculus,
            fallback_calculus: &LAMBDA_W,
            syntax,
            horseshoe: false,
            annotated: false,
            abbreviates_garbage: false,
            successor: "s",
            lists: false,
        }
    }

    fn style(&self) -> Style {
        let Printer {
            calculus,
            fallback_calculus,
            syntax,
            horseshoe,
            annotated,
            abbreviates_garbage,
            successor,
            lists,
        } = *self;
        Style {
            signature: calculus.signature(),
            fallback: fallback_calculus.signature(),
            syntax,
            horseshoe,
            annotated,
            abbreviates_garbage,
            successor,
            lists,
        }
    }

    /// Renames the binders of an expression, so that no name captures a variable when this printer writes it.
    pub fn with_binders_renamed_apart(&self, expr: &Expr) -> Expr {
        renamed_apart(expr, NamingOptions { annotations: self.annotated, ..NamingOptions::in_calculus(self.calculus) })
    }

    /// A whole term or command on one line.
    pub fn text(&self, expr: &Expr) -> String {
        self.text_of(expr, Sort::Term)
    }

    pub fn type_text(&self, ty: &Expr) -> String {
        self.text_of(ty, Sort::Type)
    }

    /// An expression of this sort on one line.
    pub fn text_of(&self, expr: &Expr, sort: Sort) -> String {
        self.style().text(&self.with_binders_renamed_apart(expr), sort)
    }

    /// Prints an expression whose binders have been renamed already, as by [`Printer::with_binders_renamed_apart`].
    pub(super) fn write(&self, expr: &Expr, sort: Sort, sink: &mut impl Sink) {
        self.style().write(expr, sort, sink);
    }
}
