//! What a sheet of exercises adds to reading: the definitions that it asks for, and its declarations, which its answers
//! may use.

use super::Sorter;
use crate::logic::notation::document::{Asked, Definition, match_name};
use crate::logic::notation::entry::{Entry, Equation};
use crate::logic::syntax::{Name, Sort};
use crate::support::source::Diagnostic;

impl<'a> Sorter<'a> {
    /// An exercise or a definition sees the sheet's declarations that come before its namesake in the sheet.
    pub fn take_given(&mut self, entry: &Entry) {
        let Some(sheet) = self.marking.sheet else { return };
        let visible = match entry {
            Entry::Chain { header, .. } | Entry::Proof { header, .. } => {
                let name = match_name(header.name.text, sheet.exercises.iter().map(|set| set.name));
                sheet.exercises.iter().find(|set| Some(set.name) == name).map(|set| set.declared)
            }
            Entry::Def { equation, .. } | Entry::Type(equation)
                if !self.marking.is_asked_by_sheet(equation.name.text) =>
            {
                sheet.definitions.iter().rposition(|given| given.name == equation.name.text)
            }
            _ => None,
        };
        self.given = &sheet.definitions[..visible.unwrap_or(sheet.definitions.len())];
    }

    /// The sheet's declaration of a name, where something of this sort must come.
    pub fn in_sheet(&self, name: Name, sort: Sort) -> Option<&'a Definition> {
        self.given.iter().rfind(|given| self.key(given.name, given.sort) == self.key(name, sort))
    }

    pub fn is_asked(&self, Equation { name, value, .. }: &Equation) -> bool {
        value.is_none()
            || self.marking.free.contains(&name.text)
            || self.marking.is_asked_by_sheet(name.text)
            || self.document.asked.contains_key(&name.text)
    }

    pub fn declare_asked(&mut self, equation: &Equation<'a>) -> Result<Sort, Diagnostic> {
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
