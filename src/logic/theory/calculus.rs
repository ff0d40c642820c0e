//! This file reads a `calculus` section of a theory file, once the syntax of the calculus is known.
//!
//! It first reads the classes, which are sets of expressions such as the values, `class V ::= x | \x. t`, and the
//! functions, such as the append `@`. It then reads the typing rules, and the reduction rules, which may use those
//! classes and functions.

use super::definition::{Ancestor, CalculusDefinition, CalculusReader, FunctionLine, Inheritable};
use super::name_table::NameTable;
use super::section::{Section, SpannedName, TheoryLine};
use crate::logic::signature::Signature;
use crate::support::source::Diagnostic;

impl CalculusReader<'_> {
    fn read_classes_and_functions(&mut self) -> Result<(), Diagnostic> {
        let mut classes = Vec::new();
        let mut clauses = Vec::new();
        let mut homomorphic = Vec::new();
        for (line, _) in &self.section.lines {
            match line {
                TheoryLine::Class { metavariable, is_context, body } => {
                    classes.push(self.declare_class(metavariable, *is_context, body)?)
                }
                TheoryLine::Function(body) => clauses.push(self.match_clause_brackets(body)?),
                // The line `homomorphic f` makes `f` recurse into the parts of its first argument if no clause matches.
                TheoryLine::Homomorphic(name) => homomorphic.push(name),
                _ => {}
            }
        }
        self.infer_class_sorts(&classes);
        self.infer_function_sorts(&clauses, &homomorphic)?;
        classes.iter().try_for_each(|class| self.read_class(class))?;
        self.define_classes()?;
        let new_clauses = clauses.iter().map(|clause| self.read_clause(clause).map(Inheritable::written_here));
        let new_clauses: Vec<Inheritable<FunctionLine>> = new_clauses.collect::<Result<_, _>>()?;
        // A call uses the first clause that matches, so the new clauses go before the inherited ones.
        self.lines.functions.splice(..0, new_clauses);
        self.define_functions()
    }
}

impl Section {
    /// Reads the definition of a calculus whose syntax is `signature`. `find` looks up the calculi that the section
    /// names. `others` has the syntax of other calculi, so that an error can name a construct that this calculus lacks.
    pub fn definition(
        &self,
        signature: &'static Signature,
        others: &[&'static Signature],
        find: &dyn Fn(&SpannedName) -> Result<Ancestor, Diagnostic>,
    ) -> Result<CalculusDefinition, Diagnostic> {
        // The base is the calculus that this one extends, and from which it inherits its rules.
        let base = self.heading.base.as_ref().map(find).transpose()?;
        // If the section adds no syntax to its base, errors about syntax name the base, as in "jmse has no form …".
        let table_with_same_syntax =
            base.map(|base| &base.definition.name_table).filter(|table| std::ptr::eq(table.signature, signature));
        let id = table_with_same_syntax.map_or(self.heading.id.name, |table| table.id);
        let name_table = NameTable::new(signature, id);
        let lines = base.map(Ancestor::lines_to_inherit).unwrap_or_default();
        let mut reader = CalculusReader {
            section: self,
            bracket_table: self.bracket_table(signature, others)?,
            others,
            find,
            name_table,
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
        // `lazy` is the set of rules for `--lazy-pi`. It is `None` if the calculus has or inherits no lazy rule.
        let (rules, lazy) = reader.define_rules()?;
        Ok(CalculusDefinition { name_table: reader.name_table, lines: reader.lines, rules, lazy, typing })
    }
}
