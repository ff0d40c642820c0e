//! This file reads a `calculus` section in order: first its classes and functions, and then the rules that use them.

use super::alphabet::Alphabet;
use super::definition::{Ancestor, CalculusDefinition, CalculusReader, FunctionLine, Inheritable};
use super::section::{Section, TheoryLine, Word};
use crate::logic::signature::Signature;
use crate::support::source::Diagnostic;

impl CalculusReader<'_> {
    fn read_classes_and_functions(&mut self) -> Result<(), Diagnostic> {
        let mut classes = Vec::new();
        let mut clauses = Vec::new();
        let mut homomorphic = Vec::new();
        for (line, _) in &self.section.lines {
            match line {
                TheoryLine::Class { letter, is_context, body } => {
                    classes.push(self.open_class(letter, *is_context, body)?)
                }
                TheoryLine::Function(body) => clauses.push(self.open_clause(body)?),
                TheoryLine::Homomorphic(name) => homomorphic.push(name),
                _ => {}
            }
        }
        self.sort_classes(&classes);
        self.sort_functions(&clauses, &homomorphic)?;
        classes.iter().try_for_each(|class| self.read_class(class))?;
        self.define_classes()?;
        let new_clauses = clauses.iter().map(|clause| self.read_clause(clause).map(Inheritable::written_here));
        let new_clauses: Vec<Inheritable<FunctionLine>> = new_clauses.collect::<Result<_, _>>()?;
        self.lines.functions.splice(..0, new_clauses);
        self.define_functions()
    }
}

impl Section {
    /// Reads the definition of a calculus with the forms `signature`. `find` looks up the calculi that the section
    /// names. The forms of `others` let a message name a form that this calculus lacks.
    pub fn definition(
        &self,
        signature: &'static Signature,
        others: &[&'static Signature],
        find: &dyn Fn(&Word) -> Result<Ancestor, Diagnostic>,
    ) -> Result<CalculusDefinition, Diagnostic> {
        let base = self.heading.base.as_ref().map(find).transpose()?;
        // A message names the calculus that the forms were written for.
        let inherited =
            base.map(|base| &base.definition.alphabet).filter(|alphabet| std::ptr::eq(alphabet.signature, signature));
        let alphabet = Alphabet::new(signature, inherited.map_or(self.heading.id.name, |alphabet| alphabet.id));
        let lines = base.map(Ancestor::inherited).unwrap_or_default();
        let mut reader = CalculusReader {
            section: self,
            outlines: self.outlines(signature, others)?,
            others,
            find,
            alphabet,
            lines,
        };
        reader.read_classes_and_functions()?;
        let mut typing = base.map(|base| base.definition.typing.clone()).unwrap_or_default();
        for (line, _) in &self.lines {
            match line {
                TheoryLine::Typing(name, body) => reader.add_typing_rule(&mut typing, name, body)?,
                _ => reader.change_rules(line)?,
            }
        }
        let (rules, lazy) = reader.define_rules()?;
        Ok(CalculusDefinition { alphabet: reader.alphabet, lines: reader.lines, rules, lazy, typing })
    }
}
