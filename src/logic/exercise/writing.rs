//! Prints a reduction as an exercise, either with its solution or as a question.
//!
//! The text is a *chain* of terms and operators, such as `eval ex1 : (\x. x) a =beta> a`. The keyword is `eval` if the
//! last term is normal, and `conf` otherwise. The text of a solution parses again, and is graded `ok`.
//!
//! The operator `=1>` claims one step by any rule, `=*>` any number of steps, and `=a>` that the terms are α-equal.

use crate::logic::notation::Printer;
use crate::logic::rewrite::Rule;
use crate::logic::syntax::Expr;

/// What leads to a term of a solution: one step by a rule, or any number of steps.
#[derive(Clone, Copy)]
pub enum Label {
    Step(&'static Rule),
    Steps,
}

/// A reduction, with the name of its exercise.
#[derive(Clone)]
pub struct Solution {
    pub name: String,
    pub first: Expr,
    /// The terms after the first, each with the label of the steps that lead to it.
    pub links: Vec<(Label, Expr)>,
}

impl Solution {
    pub fn last(&self) -> &Expr {
        self.links.last().map_or(&self.first, |(_, term)| term)
    }

    pub fn ends_normal(&self, printer: Printer) -> bool {
        printer.calculus.rules().redex_count(self.last()) == 0
    }

    /// Prints the heading and the first term, followed by these lines.
    fn with_lines(&self, printer: Printer, lines: impl Iterator<Item = String>) -> String {
        let keyword = if self.ends_normal(printer) { "eval" } else { "conf" };
        let lines: String = lines.map(|line| format!("  {line}\n")).collect();
        format!("{keyword} {} :\n  {}\n{lines}", self.name, printer.text(&self.first))
    }

    /// Prints the reduction with all its terms.
    pub fn text(&self, printer: Printer) -> String {
        let line = |(label, term): &(Label, Expr)| match label {
            Label::Step(rule) => format!("={}> {}", rule.id, printer.text(term)),
            Label::Steps => format!("=*> {}", printer.text(term)),
        };
        // A chain needs at least one operator, so a reduction without steps repeats its term after `=a>`.
        let no_step = self.links.is_empty().then(|| format!("=a> {}", printer.text(&self.first)));
        self.with_lines(printer, self.links.iter().map(line).chain(no_step))
    }

    /// Prints the reduction as a question, with a `?` for each term that is to be found. The last term is given if it
    /// is not normal.
    pub fn question(&self, printer: Printer) -> String {
        let ends_normal = self.ends_normal(printer);
        let end = if ends_normal { "?".to_owned() } else { printer.text(self.last()) };
        // A question that gives its last term still needs a gap. So a single step is asked in two lines: `=1> ?`,
        // and then `=a>` with the last term.
        let line_count = self.links.len().max(if ends_normal { 1 } else { 2 });
        let gaps = (1..line_count).map(|_| "=1> ?".to_owned());
        let last_operator = if self.links.len() == 1 && !ends_normal { "=a>" } else { "=1>" };
        self.with_lines(printer, gaps.chain([format!("{last_operator} {end}")]))
    }
}
