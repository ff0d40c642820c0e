//! All that the lines of a calculus give it besides its forms: classes, functions, rules and typing rules.
//!
//! An extension may add to a class or a function that an inherited rule uses. So it keeps the schemas of its base, and
//! makes patterns and templates of all of them afresh.

use super::alphabet::Alphabet;
use super::classes::ClassLine;
use super::functions::FunctionLine;
use super::rules::RuleLine;
use super::schema::Callee;
use super::section::{Line, Section, Word};
use super::shown::Shower;
use super::typing::TypingRules;
use crate::logic::matcher::Outlines;
use crate::logic::rewrite::Rules;
use crate::logic::signature::Signature;
use crate::logic::syntax::{Name, Sort};
use crate::support::source::Diagnostic;

/// A line, with whether its places are those of another text.
#[derive(Clone, Debug)]
pub struct Placed<T> {
    pub line: T,
    pub is_inherited: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Lines {
    pub classes: Vec<ClassLine>,
    /// Those of an extension come before those of its base.
    pub functions: Vec<Placed<FunctionLine>>,
    pub homomorphic: Vec<Name>,
    pub rules: Vec<Placed<RuleLine>>,
    pub lazy: Vec<Placed<RuleLine>>,
}

#[derive(Debug)]
pub struct Definition {
    pub alphabet: Alphabet,
    pub lines: Lines,
    pub rules: Rules,
    /// The same with each `lazy rule` in the place of its namesake.
    pub lazy: Option<Rules>,
    pub typing: TypingRules,
}

/// A calculus that a section extends, or takes a rule from.
#[derive(Clone, Copy)]
pub struct Ancestor {
    pub definition: &'static Definition,
    /// The calculus that is the same but for the lazy π of §3.3.
    pub lazy: Option<&'static Definition>,
}

/// The state of reading one section.
pub(super) struct Reading<'a> {
    pub section: &'a Section,
    pub outlines: Outlines,
    pub others: &'a [&'static Signature],
    pub find: &'a dyn Fn(&Word) -> Result<Ancestor, Diagnostic>,
    pub alphabet: Alphabet,
    pub lines: Lines,
}

impl<T> Placed<T> {
    pub fn own(line: T) -> Placed<T> {
        Placed { line, is_inherited: false }
    }
}

fn mark_inherited<T>(lines: &mut [Placed<T>]) {
    lines.iter_mut().for_each(|placed| placed.is_inherited = true);
}

impl Definition {
    /// The letter and the alternatives of each sort and each class, in the paper's notation.
    pub fn grammar(&self) -> Vec<[String; 2]> {
        let signature = self.alphabet.signature;
        let shower = Shower::of(self.alphabet.signature);
        let grammar = [("t", "x"), ("l", "a"), ("c", ""), ("A", "X")]
            .into_iter()
            .zip(Sort::ALL)
            .filter(|(_, sort)| signature.has_forms(*sort));
        let grammar = grammar.map(|((letter, variable), sort)| {
            let rows = signature
                .productions()
                .filter(|own| own.sort() == sort)
                .map(|own| own.row(&own.shown).replace('\'', "′"));
            let rows: Vec<String> =
                signature.has_variables(sort).then(|| variable.to_owned()).into_iter().chain(rows).collect();
            let letter = if sort == Sort::CoTerm && signature.has_variables(sort) { "e" } else { letter };
            [letter.to_owned(), rows.join(" | ")]
        });
        let classes = self.lines.classes.iter().map(|class| {
            let patterns: Vec<String> = class.alternatives.iter().map(|placed| shower.text(&placed.line)).collect();
            [class.letter.name.to_string(), patterns.join(" | ")]
        });
        grammar.chain(classes).collect()
    }

    /// The two sides of each clause of its functions.
    pub fn function_clauses(&self) -> Vec<[String; 2]> {
        let shower = Shower::of(self.alphabet.signature);
        let clause = |Placed { line, .. }: &Placed<FunctionLine>| {
            [shower.call(Callee::Function(line.name), &line.arguments), shower.text(&line.right)]
        };
        self.lines.functions.iter().map(clause).collect()
    }
}

impl Ancestor {
    pub(super) fn lazy_lines(self) -> Vec<Placed<RuleLine>> {
        let own = &self.definition.lines;
        let differs = |twin: &&Placed<RuleLine>| own.rules.iter().all(|rule| rule.line.text != twin.line.text);
        self.lazy.iter().flat_map(|twin| &twin.lines.rules).filter(differs).chain(&own.lazy).cloned().collect()
    }

    fn inherited(self) -> Lines {
        let mut lines = Lines { lazy: self.lazy_lines(), ..self.definition.lines.clone() };
        lines.classes.iter_mut().for_each(|class| mark_inherited(&mut class.alternatives));
        mark_inherited(&mut lines.functions);
        mark_inherited(&mut lines.rules);
        mark_inherited(&mut lines.lazy);
        lines
    }
}

impl Reading<'_> {
    /// Works on a line. A fault of an inherited one is laid at the heading, since the line is in another text.
    pub fn at<T, R>(
        &self,
        placed: &Placed<T>,
        work: impl FnOnce(&T) -> Result<R, Diagnostic>,
    ) -> Result<R, Diagnostic> {
        work(&placed.line).map_err(|error| match placed.is_inherited {
            true => self.section.heading.id.error(format!("in a line that it inherits, {}", error.message)),
            false => error,
        })
    }

    fn read_classes_and_functions(&mut self) -> Result<(), Diagnostic> {
        let mut classes = Vec::new();
        let mut clauses = Vec::new();
        let mut homomorphic = Vec::new();
        for (line, _) in &self.section.lines {
            match line {
                Line::Class { letter, is_context, body } => classes.push(self.open_class(letter, *is_context, body)?),
                Line::Function(body) => clauses.push(self.open_clause(body)?),
                Line::Homomorphic(name) => homomorphic.push(name),
                _ => {}
            }
        }
        self.sort_classes(&classes);
        self.sort_functions(&clauses, &homomorphic)?;
        classes.iter().try_for_each(|class| self.read_class(class))?;
        self.define_classes()?;
        let own = clauses.iter().map(|clause| self.read_clause(clause).map(Placed::own));
        let own: Vec<Placed<FunctionLine>> = own.collect::<Result<_, _>>()?;
        self.lines.functions.splice(..0, own);
        self.define_functions()
    }
}

impl Section {
    /// `signature` has the forms of this calculus, and `find` gives a calculus that it names. By the forms of `others`,
    /// a message can say which form it lacks.
    pub fn definition(
        &self,
        signature: &'static Signature,
        others: &[&'static Signature],
        find: &dyn Fn(&Word) -> Result<Ancestor, Diagnostic>,
    ) -> Result<Definition, Diagnostic> {
        let base = self.heading.base.as_ref().map(find).transpose()?;
        // A message names the calculus that the forms were written for.
        let inherited = base.map(|base| &base.definition.alphabet).filter(|own| std::ptr::eq(own.signature, signature));
        let alphabet = Alphabet::new(signature, inherited.map_or(self.heading.id.name, |own| own.id));
        let lines = base.map(Ancestor::inherited).unwrap_or_default();
        let mut reading =
            Reading { section: self, outlines: self.outlines(signature, others)?, others, find, alphabet, lines };
        reading.read_classes_and_functions()?;
        let mut typing = base.map(|base| base.definition.typing.clone()).unwrap_or_default();
        for (line, _) in &self.lines {
            match line {
                Line::Typing(name, body) => reading.add_typing_rule(&mut typing, name, body)?,
                _ => reading.change_rules(line)?,
            }
        }
        let (rules, lazy) = reading.define_rules()?;
        Ok(Definition { alphabet: reading.alphabet, lines: reading.lines, rules, lazy, typing })
    }
}
