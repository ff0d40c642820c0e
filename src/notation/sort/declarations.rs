//! The items of a file, in order.

use super::scope::Meaning;
use super::{Sorted, Sorter};
use crate::calculus::{Calculus, Level, Shape};
use crate::limit::{Limit, deep};
use crate::notation::layout::KEYWORDS;
use crate::notation::read::{Definition, Document, Item};
use crate::notation::surface::{Entry, Id, Sign, Surface, Syn, Variable};
use crate::source::Diagnostic;
use crate::source::text::near_miss;
use crate::syntax::{Expr, Name, Problem, Sort};
use crate::typing::first_without_domain;
use std::sync::Arc;

/// The whole input as one of this calculus. With `keeps_going`, an item that does not read becomes one of its faults.
pub fn sort(
    calculus: &'static Calculus,
    surface: &Surface,
    source: &str,
    keeps_going: bool,
) -> Result<Document, Diagnostic> {
    let mut sorter = Sorter::new(calculus, surface, source);
    let mut faults = Vec::new();
    for entry in &surface.entries {
        match sorter.entry(entry) {
            Err(error) if keeps_going => faults.push(error),
            result => result?,
        }
    }
    sorter.note_assumption_without_domain();
    let Sorter { items, definitions, warnings, numeral_nodes, is_fallback, .. } = sorter;
    if items.is_empty() && !keeps_going {
        return Err(Diagnostic::nowhere(
            "the input has no term or command to work on; write one after the declarations",
        ));
    }
    let (lists, has_numerals) = (surface.lists(), numeral_nodes > 0);
    Ok(Document { calculus, items, definitions, lists, has_numerals, is_fallback, warnings, faults })
}

impl Sorter<'_> {
    fn entry(&mut self, entry: &Entry) -> Result<(), Diagnostic> {
        match entry {
            Entry::Calculus(_) => {}
            Entry::Domain(variable) => self.declare_domain(variable)?,
            Entry::Assume(variable) => {
                let sort = self.assume(variable)?;
                self.definitions.push(Definition { name: variable.name, sort, value: None });
            }
            Entry::Def(variable, value) | Entry::Type(variable, value) => {
                let sort = self.declare(variable, *value, matches!(entry, Entry::Type(..)).then_some(Sort::Type))?;
                if let Some((_, Meaning::Defined { value, .. })) = self.meaning(variable.name, sort) {
                    self.definitions.push(Definition { name: variable.name, sort, value: Some(value.clone()) });
                }
            }
            &Entry::Work(id) => {
                let problem = self.work(id)?;
                self.items.push(Item { problem, span: self.surface.span(id), declared: self.definitions.len() });
            }
        }
        Ok(())
    }

    fn declare_domain(&mut self, variable: &Variable) -> Result<(), Diagnostic> {
        self.require(variable.span.clone(), "domain variables", |calculus| calculus.level == Level::Higher)?;
        if matches!(variable.name.as_str(), "Prop" | "PROP" | "*") {
            let message = "this is the domain of propositions, and needs no declaration";
            return Err(Diagnostic::at(variable.span.clone(), message));
        }
        self.scope.domains.insert(variable.name);
        self.reserve([variable.name]);
        Ok(())
    }

    /// A term holds only the assumptions that it uses, so the others are checked here, once.
    fn note_assumption_without_domain(&mut self) {
        let Some((place, fault)) = first_without_domain(self.calculus, &self.assumed) else { return };
        let mut assumptions = self.definitions.iter().enumerate().filter(|(_, definition)| definition.value.is_none());
        let Some((first, _)) = assumptions.nth(place) else { return };
        let again = (first + 1..self.definitions.len()).find(|later| self.definitions[*later].name == fault.name);
        for item in
            self.items.iter_mut().filter(|item| (first + 1..=again.unwrap_or(usize::MAX)).contains(&item.declared))
        {
            Arc::make_mut(&mut item.problem.assumptions).without_domain = Some(fault.clone());
        }
    }

    fn work(&mut self, id: Id) -> Result<Problem, Diagnostic> {
        let misspelt = self.misspelt_keyword(id);
        let expr = match self.sort_of(id) {
            Sort::CoTerm => self.lone_coterm(id),
            Sort::Command => self.expr(id, Sort::Command),
            Sort::Term | Sort::Type => self.expr(id, Sort::Term),
        };
        let expr = expr.map_err(|error| misspelt.clone().unwrap_or(error))?;
        if let Some(Diagnostic { span: Some(span), message, .. }) = misspelt {
            self.warn(span, message);
        }
        Limit::Expression.admit(expr.size()).map_err(|limit| self.error(id, limit.to_string()).past_limit())?;
        Ok(Problem { assumptions: Arc::new(self.assumptions.about(&expr)), expr })
    }

    /// In `l : A`, as in the paper's `Γ | l : A ⊢ B`, the type is the one that it takes.
    fn lone_coterm(&mut self, id: Id) -> Sorted {
        self.is_fallback = true;
        let (l, ty) = match self.surface[self.surface.bare(id)] {
            Syn::Ascribed(l, ty) => (l, Some(ty)),
            _ => (id, None),
        };
        let l = self.expr(l, Sort::CoTerm)?;
        if !l.form().is_coterm() {
            return Err(self.error(id, "a co-variable alone is nothing to work on; put it in a command".to_owned()));
        }
        ty.map_or(Ok(l.clone()), |ty| Ok(l.ascribed(self.written_type(ty)?)))
    }

    /// `Assume f : A` and `calculs jmse` read as applications, which is hardly what was meant.
    fn misspelt_keyword(&self, id: Id) -> Option<Diagnostic> {
        let inner = if let Syn::Ascribed(inner, _) = self.surface[id] { inner } else { id };
        let Syn::Row(row) = &self.surface[inner] else { return None };
        let (Syn::Name(word), Syn::Name(_)) = (&self.surface[row[0]], &self.surface[row[1]]) else { return None };
        let meant =
            near_miss(word, KEYWORDS).filter(|meant| meant.len() > 4 && self.meaning(*word, Sort::Term).is_none())?;
        Some(self.error(row[0], format!("`{word}` is no declaration; did you mean `{meant}`?")))
    }

    /// The sort that an expression's outer form suggests, where several may come.
    pub fn sort_of(&self, mut id: Id) -> Sort {
        loop {
            id = match &self.surface[id] {
                Syn::Parens(inner) | Syn::Ascribed(inner, _) | Syn::Let(_, _, inner) => *inner,
                Syn::Name(name) => return self.meaning(*name, Sort::Term).map_or(Sort::Term, |(sort, _)| *sort),
                Syn::Cons(..) | Syn::List(_) | Syn::Binder(Sign::MuTilde, ..)
                    if self.calculus.shape >= Shape::Multiary =>
                {
                    return Sort::CoTerm;
                }
                Syn::Row(row) if self.is_selection(row) => return Sort::CoTerm,
                Syn::Row(_) | Syn::Command(..) if self.calculus.has_commands() => return Sort::Command,
                _ => return Sort::Term,
            };
        }
    }

    /// Whether things side by side are `(x) c`. They are not if `(x)` is a term that a co-term or an argument follows.
    fn is_selection(&self, row: &[Id]) -> bool {
        let (surface, rest) = (self.surface, &row[1..]);
        let starts_selection = |row: &[Id]| row.len() > 1 && surface.lone(row[0]).is_some();
        (Shape::Multiary..=Shape::Sequent).contains(&self.calculus.shape)
            && starts_selection(row)
            && !starts_selection(rest)
            && match &surface[surface.bare(rest[0])] {
                Syn::Row(inner) => !starts_selection(inner),
                Syn::Tuple(_) => false,
                _ => deep(|| self.sort_of(rest[0])) != Sort::CoTerm,
            }
    }

    /// Only a name that could be taken for an inferred type variable matters.
    fn reserve(&mut self, names: impl IntoIterator<Item = Name>) {
        let is_like_one =
            |name: &Name| matches!(name.trim_end_matches(|c: char| c.is_ascii_digit()).as_bytes(), [b'A'..=b'Z']);
        self.assumptions.reserved.extend(names.into_iter().filter(is_like_one));
    }

    fn warn_if_late(&mut self, variable: &Variable, sort: Sort) {
        let name = variable.name;
        if self.meaning(name, sort).is_some() {
            self.warn(
                variable.span.clone(),
                format!("`{name}` is declared again; this hides the earlier `{name}` from here on"),
            );
        } else if self.was_used_free(name, sort) {
            self.warn(
                variable.span.clone(),
                format!("`{name}` is used before this declaration, and is a free name there"),
            );
        }
    }

    fn assume(&mut self, variable: &Variable) -> Result<Sort, Diagnostic> {
        let Some(right) = variable.annotation else { return Ok(Sort::Term) };
        let sort = if self.is_domain(right) { Sort::Type } else { Sort::Term };
        let assumed: Expr = if sort == Sort::Type { self.domain(right)? } else { self.written_type(right)? };
        self.warn_if_late(variable, sort);
        self.push(variable.name, sort, Meaning::Assumed);
        self.reserve(assumed.free_names().into_iter().chain([variable.name]));
        self.assumed.push((variable.name, sort, assumed.clone()));
        let assumptions = &mut self.assumptions;
        if sort == Sort::Type { &mut assumptions.domains } else { &mut assumptions.types }
            .insert(variable.name, assumed);
        Ok(sort)
    }

    fn declare(&mut self, variable: &Variable, value: Id, sort: Option<Sort>) -> Result<Sort, Diagnostic> {
        self.warn_if_late(variable, sort.unwrap_or(Sort::Term));
        self.reserve([variable.name]);
        self.definition(variable, value, sort)
    }

    /// Reads an abbreviation and puts it in scope.
    pub fn definition(&mut self, variable: &Variable, value: Id, sort: Option<Sort>) -> Result<Sort, Diagnostic> {
        let sort = sort.unwrap_or_else(|| if self.is_type(value) { Sort::Type } else { self.sort_of(value) });
        *self.scope.defining.entry(variable.name).or_default() += 1;
        let expr = self.expr(value, sort);
        *self.scope.defining.entry(variable.name).or_default() -= 1;
        let mut expr = expr?;
        self.is_fallback |= sort == Sort::CoTerm && matches!(self.surface[self.surface.bare(value)], Syn::Row(_));
        match variable.annotation {
            Some(domain) if sort == Sort::Type => {
                return Err(self.error(domain, "the domain of an abbreviation is inferred; to state it, annotate its binders, as in `\\X : Prop. A`".to_owned()));
            }
            Some(ty) => expr = self.ascribe(expr, sort, ty)?,
            None => {}
        }
        self.define(variable.name, sort, expr);
        Ok(sort)
    }
}
