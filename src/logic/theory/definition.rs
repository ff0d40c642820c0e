//! A definition holds all that a calculus has besides its forms: classes, functions, rules and typing rules.
//!
//! An extension may add to a class or a function that an inherited rule uses. So an extension keeps the schemas of its
//! base, and makes patterns and templates of all of them afresh.

use super::alphabet::Alphabet;
use super::schema::{Callee, Schema};
use super::section::{Body, Section, Word};
use super::shown::SchemaPrinter;
use super::typing_rules::TypingRules;
use crate::logic::matcher::Outlines;
use crate::logic::rewrite::Rules;
use crate::logic::signature::Signature;
use crate::logic::syntax::{Name, Sort};
use crate::logic::tokens::Token;
use crate::support::source::Diagnostic;

/// A line that may be inherited. The spans of an inherited line point into another text.
#[derive(Clone, Debug)]
pub struct Inheritable<T> {
    pub line: T,
    pub is_inherited: bool,
}

/// A class or a context, with all its patterns.
#[derive(Clone, Debug)]
pub struct ClassLine {
    pub letter: Word,
    pub sort: Sort,
    /// The sort of a context's hole. A class has no hole, and so has `None`.
    pub sort_of_hole: Option<Sort>,
    pub alternatives: Vec<Inheritable<Schema>>,
}

#[derive(Clone, Debug)]
pub struct FunctionLine {
    pub name: Name,
    pub arguments: Vec<Schema>,
    pub right: Schema,
}

#[derive(Clone, Debug)]
pub struct RuleLine {
    pub id: Name,
    /// The rule as its file has it, after its name.
    pub text: Name,
    /// The tokens of `text`, which a calculus that takes the rule reads with its own forms.
    pub(super) body: Body,
    pub sides: [Schema; 2],
    /// The variable and the letter of each condition `x not in T`.
    pub(super) conditions: Vec<[Word; 2]>,
    /// The sentence of the rule's `say` line, with its quotation marks.
    pub(super) sentence: Option<Token>,
}

#[derive(Clone, Debug, Default)]
pub struct Lines {
    pub classes: Vec<ClassLine>,
    /// The clauses of an extension come before those of its base.
    pub functions: Vec<Inheritable<FunctionLine>>,
    pub homomorphic: Vec<Name>,
    pub rules: Vec<Inheritable<RuleLine>>,
    pub lazy: Vec<Inheritable<RuleLine>>,
}

#[derive(Debug)]
pub struct CalculusDefinition {
    pub alphabet: Alphabet,
    pub lines: Lines,
    pub rules: Rules,
    /// The rules with each `lazy rule` in the place of the rule of the same name.
    pub lazy: Option<Rules>,
    pub typing: TypingRules,
}

/// A calculus that a section extends, or takes a rule from.
#[derive(Clone, Copy)]
pub struct Ancestor {
    pub definition: &'static CalculusDefinition,
    /// The variant of that calculus with the lazy π of §3.3.
    pub lazy: Option<&'static CalculusDefinition>,
}

/// The state of reading one `calculus` section.
pub(super) struct CalculusReader<'a> {
    pub section: &'a Section,
    pub outlines: Outlines,
    pub others: &'a [&'static Signature],
    pub find: &'a dyn Fn(&Word) -> Result<Ancestor, Diagnostic>,
    pub alphabet: Alphabet,
    pub lines: Lines,
}

impl<T> Inheritable<T> {
    pub fn written_here(line: T) -> Inheritable<T> {
        Inheritable { line, is_inherited: false }
    }
}

fn mark_inherited<T>(lines: &mut [Inheritable<T>]) {
    lines.iter_mut().for_each(|entry| entry.is_inherited = true);
}

impl CalculusDefinition {
    /// The letter and the alternatives of each sort and each class, in the paper's notation.
    pub fn grammar(&self) -> Vec<[String; 2]> {
        let signature = self.alphabet.signature;
        let printer = SchemaPrinter::of(self.alphabet.signature);
        let grammar = [("t", "x"), ("l", "a"), ("c", ""), ("A", "X")]
            .into_iter()
            .zip(Sort::ALL)
            .filter(|(_, sort)| signature.has_forms(*sort));
        let grammar = grammar.map(|((letter, variable), sort)| {
            let rows = signature
                .productions()
                .filter(|production| production.sort() == sort)
                .map(|production| production.row(&production.shown).replace('\'', "′"));
            let rows: Vec<String> =
                signature.has_variables(sort).then(|| variable.to_owned()).into_iter().chain(rows).collect();
            let letter = if sort == Sort::CoTerm && signature.has_variables(sort) { "e" } else { letter };
            [letter.to_owned(), rows.join(" | ")]
        });
        let classes = self.lines.classes.iter().map(|class| {
            let patterns: Vec<String> = class.alternatives.iter().map(|entry| printer.text(&entry.line)).collect();
            [class.letter.name.to_string(), patterns.join(" | ")]
        });
        grammar.chain(classes).collect()
    }

    /// The two sides of each clause of the calculus's functions, in the paper's notation.
    pub fn function_clauses(&self) -> Vec<[String; 2]> {
        let printer = SchemaPrinter::of(self.alphabet.signature);
        let clause = |Inheritable { line, .. }: &Inheritable<FunctionLine>| {
            [printer.call(Callee::Function(line.name), &line.arguments), printer.text(&line.right)]
        };
        self.lines.functions.iter().map(clause).collect()
    }
}

impl Ancestor {
    pub(super) fn lazy_lines(self) -> Vec<Inheritable<RuleLine>> {
        let lines = &self.definition.lines;
        let differs = |twin: &&Inheritable<RuleLine>| lines.rules.iter().all(|rule| rule.line.text != twin.line.text);
        self.lazy.iter().flat_map(|twin| &twin.lines.rules).filter(differs).chain(&lines.lazy).cloned().collect()
    }

    pub(super) fn inherited(self) -> Lines {
        let mut lines = Lines { lazy: self.lazy_lines(), ..self.definition.lines.clone() };
        lines.classes.iter_mut().for_each(|class| mark_inherited(&mut class.alternatives));
        mark_inherited(&mut lines.functions);
        mark_inherited(&mut lines.rules);
        mark_inherited(&mut lines.lazy);
        lines
    }
}

impl CalculusReader<'_> {
    /// Calls `work` on a line. An error in an inherited line is reported at the heading, since the line itself is in
    /// another text.
    pub fn at<T, R>(
        &self,
        entry: &Inheritable<T>,
        work: impl FnOnce(&T) -> Result<R, Diagnostic>,
    ) -> Result<R, Diagnostic> {
        work(&entry.line).map_err(|error| match entry.is_inherited {
            true => self.section.heading.id.error(format!("in a line that it inherits, {}", error.message)),
            false => error,
        })
    }
}
