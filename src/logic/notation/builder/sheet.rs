//! Parsing in the presence of a sheet, which is a teacher's file of exercises.
//!
//! A sheet may require the student to give a definition, as in `def two = ?`. A student's file of answers may also use
//! the sheet's declarations without repeating them.

use super::TreeBuilder;
use crate::logic::notation::parsed_file::{Definition, RequiredDefinition, match_name};
use crate::logic::notation::parsed_item::{DefiningEquation, ParsedItem};
use crate::logic::syntax::{Name, Sort};
use crate::support::source::Diagnostic;

impl<'a> TreeBuilder<'a> {
    /// Chooses the sheet's declarations that the item `parsed` may use. If the sheet has an exercise or a definition
    /// with the item's name, only the declarations before that one are visible. Otherwise all the declarations are
    /// visible.
    pub fn choose_sheet_definitions(&mut self, parsed: &ParsedItem) {
        let Some(sheet) = self.grading.sheet else { return };
        let visible_count = match parsed {
            // A chain of reduction steps or a proof answers the exercise that its header names.
            ParsedItem::Chain { header, .. } | ParsedItem::Proof { header, .. } => {
                let name = match_name(header.name.text, sheet.exercises.iter().map(|exercise| exercise.name));
                sheet
                    .exercises
                    .iter()
                    .find(|exercise| Some(exercise.name) == name)
                    .map(|exercise| exercise.visible_definition_count)
            }
            ParsedItem::Def { equation, .. } | ParsedItem::Type(equation)
                if !self.grading.is_required_by_sheet(equation.name.text) =>
            {
                sheet.definitions.iter().rposition(|given| given.name == equation.name.text)
            }
            _ => None,
        };
        self.sheet_definitions = &sheet.definitions[..visible_count.unwrap_or(sheet.definitions.len())];
    }

    /// Looks a name up among the visible declarations of the sheet. `sort` is the sort that must come where the name is
    /// used.
    pub fn in_sheet(&self, name: Name, sort: Sort) -> Option<&'a Definition> {
        self.sheet_definitions.iter().rfind(|given| self.name_key(given.name, given.sort) == self.name_key(name, sort))
    }

    /// Whether an equation defines a name that the student must define. That is so if the name's value is `?` in this
    /// equation, in the sheet or earlier in this file. It is also so for the `blanked_names`, whose written values
    /// grading treats as `?`.
    pub fn is_required_definition(&self, DefiningEquation { name, value, .. }: &DefiningEquation) -> bool {
        value.is_none()
            || self.grading.blanked_names.contains(&name.text)
            || self.grading.is_required_by_sheet(name.text)
            || self.parsed_file.required_definitions.contains_key(&name.text)
    }

    /// Records the value that the file gives for a required definition. The name itself is defined as a placeholder,
    /// which grading fills in.
    pub fn declare_required_definition(&mut self, equation: &DefiningEquation<'a>) -> Result<Sort, Diagnostic> {
        let name = equation.name.text;
        let written_value = equation.value.filter(|_| !self.grading.blanked_names.contains(&name));
        let ty = equation
            .annotation
            .filter(|_| equation.parameters.is_empty())
            .map(|ty| self.written_type(ty))
            .transpose()?;
        let may_recur = false;
        let value = written_value.map(|value| self.value_of(equation, value, Sort::Term, may_recur)).transpose()?;
        self.parsed_file.record_required_definition(RequiredDefinition { name, span: equation.name.span(), ty, value });
        self.define(name, Sort::Term, RequiredDefinition::placeholder(name));
        Ok(Sort::Term)
    }
}
