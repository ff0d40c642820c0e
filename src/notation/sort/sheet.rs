//! What a sheet of exercises adds to reading: the definitions that it asks for, and its declarations, which its answers
//! may use.

use super::Sorter;
use crate::notation::document::{Asked, Definition, match_name};
use crate::notation::surface::{Entry, Id, Syn, Variable};
use crate::source::Diagnostic;
use crate::syntax::{Name, Sort};

impl<'a> Sorter<'a> {
    /// An exercise or a definition sees the sheet's declarations that come before its namesake in the sheet.
    pub fn take_given(&mut self, entry: &Entry) {
        let Some(sheet) = self.marking.sheet else { return };
        let visible = match entry {
            Entry::Chain { name, .. } | Entry::Proof { name, .. } => {
                let name = match_name(name.name, sheet.exercises.iter().map(|set| set.name));
                sheet.exercises.iter().find(|set| Some(set.name) == name).map(|set| set.declared)
            }
            Entry::Def(variable, _) | Entry::Type(variable, _) if !self.marking.is_asked_by_sheet(variable.name) => {
                sheet.definitions.iter().rposition(|given| given.name == variable.name)
            }
            _ => None,
        };
        self.given = &sheet.definitions[..visible.unwrap_or(sheet.definitions.len())];
    }

    /// The sheet's declaration of a name, where something of this sort must come.
    pub fn in_sheet(&self, name: Name, sort: Sort) -> Option<&'a Definition> {
        self.given.iter().rfind(|given| self.key(given.name, given.sort) == self.key(name, sort))
    }

    pub fn is_asked(&self, variable: &Variable, value: Id) -> bool {
        matches!(self.surface[value], Syn::Blank)
            || self.marking.free.contains(&variable.name)
            || self.marking.is_asked_by_sheet(variable.name)
            || self.document.asked.contains_key(&variable.name)
    }

    pub fn declare_asked(&mut self, variable: &Variable, value: Id) -> Result<Sort, Diagnostic> {
        let name = variable.name;
        let is_given = !matches!(self.surface[value], Syn::Blank) && !self.marking.free.contains(&name);
        let ty = variable.annotation.map(|ty| self.written_type(ty)).transpose()?;
        let value = is_given.then(|| self.value_of(variable, value, Sort::Term, false)).transpose()?;
        self.document.note_asked(Asked { name, span: variable.span.clone(), ty, value });
        self.define(name, Sort::Term, Asked::placeholder(name));
        Ok(Sort::Term)
    }
}
