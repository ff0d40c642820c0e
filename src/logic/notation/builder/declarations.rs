//! Parsing the declarations `domain Nat` and `assume f : A -> B`. A *domain* is a kind, such as `Prop`.

use super::TreeBuilder;
use super::scope::Meaning;
use super::types::is_prop;
use crate::logic::calculus::TypeLevel;
use crate::logic::matcher::{Phrase, TokenTree};
use crate::logic::syntax::{Expr, Name, Sort};
use crate::logic::typing::first_ill_kinded;
use crate::support::source::Diagnostic;
use std::sync::Arc;

impl<'a> TreeBuilder<'a> {
    /// Declares one name of a `domain` line.
    pub fn declare_domain(&mut self, variable: &TokenTree) -> Result<(), Diagnostic> {
        self.require(variable.span(), "domain variables", |calculus| calculus.level() == TypeLevel::Higher)?;
        if is_prop(variable.text) {
            let message = "this is the domain of propositions, and needs no declaration";
            return Err(Diagnostic::at(variable.span(), message));
        }
        self.scope.domains.insert(variable.text);
        self.reserve([variable.text]);
        Ok(())
    }

    /// Finds the first assumption whose type does not have the kind `Prop`, and records that assumption in each
    /// expression that has it in scope. An expression keeps only the assumptions that it uses, so the type checker
    /// would otherwise miss an ill-kinded assumption that is unused.
    pub fn record_ill_kinded_assumption(&mut self) {
        let Some((assumption_index, ill_kinded)) = first_ill_kinded(self.calculus, &self.assumed) else { return };
        // The parsed file lists each assumption as a definition with no value.
        let definitions = &self.parsed_file.definitions;
        let mut assumptions = definitions.iter().enumerate().filter(|(_, definition)| definition.value.is_none());
        let Some((declared_at, _)) = assumptions.nth(assumption_index) else { return };
        let redeclared_at =
            (declared_at + 1..definitions.len()).find(|later| definitions[*later].name == ill_kinded.name);
        // An expression has the assumption in scope if the number of definitions before it lies in this range.
        let in_scope = declared_at + 1..=redeclared_at.unwrap_or(usize::MAX);
        for item in self.parsed_file.items.iter_mut().filter(|item| in_scope.contains(&item.visible_definition_count)) {
            Arc::make_mut(&mut item.problem.assumptions).ill_kinded = Some(ill_kinded.clone());
        }
    }

    /// Prevents the type checker from giving these names to the type variables that it infers. The checker only chooses
    /// names such as `A` and `B1`, so other names need no record.
    pub fn reserve(&mut self, names: impl IntoIterator<Item = Name>) {
        let is_like_type_variable =
            |name: &Name| matches!(name.trim_end_matches(|c: char| c.is_ascii_digit()).as_bytes(), [b'A'..=b'Z']);
        self.assumptions.reserved_names.extend(names.into_iter().filter(is_like_type_variable));
    }

    /// Declares `assume variable : annotation`. Returns the sort of the name, which is `Type` if the annotation is a
    /// domain.
    pub fn assume(&mut self, variable: &TokenTree, annotation: Phrase<'a>) -> Result<Sort, Diagnostic> {
        let sort = if self.is_domain(annotation) { Sort::Type } else { Sort::Term };
        let assumed: Expr = if sort == Sort::Type { self.domain(annotation)? } else { self.written_type(annotation)? };
        self.warn_if_late(variable, sort);
        self.push_meaning(variable.text, sort, Meaning::Assumed);
        self.reserve(assumed.free_names().into_iter().chain([variable.text]));
        self.assumed.push((variable.text, sort, assumed.clone()));
        let assumptions = &mut self.assumptions;
        let table = if sort == Sort::Type { &mut assumptions.domains } else { &mut assumptions.types };
        table.insert(variable.text, assumed);
        Ok(sort)
    }
}
