//! Prints a reduction as an exercise, either with its solution or as a question.
//!
//! The text is a *chain* of terms and operators, such as `eval ex1 : (\x. x) a =beta> a`. The keyword is `eval` if the
//! last term is normal, and `conf` otherwise. The text of a solution parses again, and is graded `ok`.

use crate::logic::notation::Printer;
use crate::logic::rewrite::Rule;
use crate::logic::syntax::Expr;

/// What leads to a term of a solution: one step by a rule, or any number of steps.
#[derive(Clone, Copy)]
pub enum Label {
    Step(&'static Rule),
    Steps,
}

#[derive(Clone)]
pub struct Solution {
    pub name: String,
    pub first: Expr,
    /// The terms after the first, each with what leads to it.
    pub links: Vec<(Label, Expr)>,
}

impl Solution {
    pub fn last(&self) -> &Expr {
        self.links.last().map_or(&self.first, |(_, term)| term)
    }

    pub fn ends_normal(&self, printer: Printer) -> bool {
        printer.calculus.rules().count(self.last()) == 0
    }

    fn with_lines(&self, printer: Printer, lines: impl Iterator<Item = String>) -> String {
        let keyword = if self.ends_normal(printer) { "eval" } else { "conf" };
        let lines: String = lines.map(|line| format!("  {line}\n")).collect();
        format!("{keyword} {} :\n  {}\n{lines}", self.name, printer.text(&self.first))
    }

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
        let end = if self.ends_normal(printer) { "?".to_owned() } else { printer.text(self.last()) };
        let gaps = (1..self.links.len().max(if self.ends_normal(printer) { 1 } else { 2 })).map(|_| "=1> ?".to_owned());
        let last = if self.links.len() == 1 && !self.ends_normal(printer) { "=a>" } else { "=1>" };
        self.with_lines(printer, gaps.chain([format!("{last} {end}")]))
    }
}
