//! What a sheet of exercises adds to reading: the definitions that it asks for, and its declarations, which its answers
//! may use.

use super::Sorter;
use crate::logic::notation::document::{Asked, Definition, match_name};
use crate::logic::notation::parsed_item::{DefiningEquation, ParsedItem};
use crate::logic::syntax::{Name, Sort};
use crate::support::source::Diagnostic;

impl<'a> Sorter<'a> {
    /// Chooses the sheet's declarations that an item may use. An exercise or a definition sees those that come before
    /// its namesake in the sheet.
    pub fn choose_sheet_definitions(&mut self, parsed: &ParsedItem) {
        let Some(sheet) = self.marking.sheet else { return };
        let visible = match parsed {
            ParsedItem::Chain { header, .. } | ParsedItem::Proof { header, .. } => {
                let name = match_name(header.name.text, sheet.exercises.iter().map(|exercise| exercise.name));
                sheet.exercises.iter().find(|exercise| Some(exercise.name) == name).map(|exercise| exercise.declared)
            }
            ParsedItem::Def { equation, .. } | ParsedItem::Type(equation)
                if !self.marking.is_asked_by_sheet(equation.name.text) =>
            {
                sheet.definitions.iter().rposition(|given| given.name == equation.name.text)
            }
            _ => None,
        };
        self.sheet_definitions = &sheet.definitions[..visible.unwrap_or(sheet.definitions.len())];
    }

    /// The sheet's declaration of a name, where something of this sort must come.
    pub fn in_sheet(&self, name: Name, sort: Sort) -> Option<&'a Definition> {
        self.sheet_definitions.iter().rfind(|given| self.key(given.name, given.sort) == self.key(name, sort))
    }

    /// Whether an equation defines a name that an exercise asks for.
    pub fn is_asked(&self, DefiningEquation { name, value, .. }: &DefiningEquation) -> bool {
        value.is_none()
            || self.marking.free.contains(&name.text)
            || self.marking.is_asked_by_sheet(name.text)
            || self.document.asked.contains_key(&name.text)
    }

    pub fn declare_asked(&mut self, equation: &DefiningEquation<'a>) -> Result<Sort, Diagnostic> {
        let name = equation.name.text;
        let given = equation.value.filter(|_| !self.marking.free.contains(&name));
        let ty = equation
            .annotation
            .filter(|_| equation.parameters.is_empty())
            .map(|ty| self.written_type(ty))
            .transpose()?;
        let value = given.map(|value| self.value_of(equation, value, Sort::Term, false)).transpose()?;
        self.document.note_asked(Asked { name, span: equation.name.span(), ty, value });
        self.define(name, Sort::Term, Asked::placeholder(name));
        Ok(Sort::Term)
    }
}
