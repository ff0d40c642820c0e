//! The items of a file, in order.

use super::Sorter;
use super::scope::{Meaning, Scope};
use crate::calculus::{Calculus, Level, Shape};
use crate::limit::Limit;
use crate::notation::layout::KEYWORDS;
use crate::notation::read::{Definition, Document, Item};
use crate::notation::surface::{Entry, Id, Sign, Surface, Syn, Variable};
use crate::source::Diagnostic;
use crate::source::text::near_miss;
use crate::syntax::{Assumptions, Expr, Name, Problem, Sort};
use std::sync::Arc;

/// The whole input as one of this calculus.
pub fn sort(calculus: &'static Calculus, surface: &Surface, source: &str) -> Result<Document, Diagnostic> {
    let mut sorter = Sorter {
        calculus,
        surface,
        source,
        scope: Scope::default(),
        assumptions: Assumptions::default(),
        warnings: Vec::new(),
        numeral_nodes: 0,
    };
    let (mut items, mut definitions) = (Vec::new(), Vec::new());
    for entry in &surface.entries {
        match entry {
            Entry::Calculus(_) => {}
            Entry::Domain(variable) => {
                sorter
                    .require(variable.span.clone(), "domain variables", |calculus| calculus.level == Level::Higher)?;
                if matches!(variable.name.as_str(), "Prop" | "PROP" | "*") {
                    return Err(Diagnostic::at(
                        variable.span.clone(),
                        "this is the domain of propositions, and needs no declaration",
                    ));
                }
                sorter.scope.domains.insert(variable.name);
                sorter.reserve([variable.name]);
            }
            Entry::Assume(variable) => {
                let sort = sorter.assume(variable)?;
                definitions.push(Definition { name: variable.name, sort, value: None });
            }
            Entry::Def(variable, value) | Entry::Type(variable, value) => {
                let sort = sorter.declare(variable, *value, matches!(entry, Entry::Type(..)).then_some(Sort::Type))?;
                if let Some((_, Meaning::Defined { value, .. })) = sorter.meaning(variable.name, sort) {
                    definitions.push(Definition { name: variable.name, sort, value: Some(value.clone()) });
                }
            }
            &Entry::Work(id) => {
                items.push(Item { problem: sorter.work(id)?, span: surface.span(id), declared: definitions.len() })
            }
        }
    }
    if items.is_empty() {
        return Err(Diagnostic::nowhere(
            "the input has no term or command to work on; write one after the declarations",
        ));
    }
    let has_numerals = sorter.numeral_nodes > 0;
    Ok(Document { calculus, items, definitions, lists: surface.lists(), has_numerals, warnings: sorter.warnings })
}

impl Sorter<'_> {
    fn work(&mut self, id: Id) -> Result<Problem, Diagnostic> {
        let misspelt = self.misspelt_keyword(id);
        let sort = if self.sort_of(id) == Sort::Command { Sort::Command } else { Sort::Term };
        let expr = self.expr(id, sort).map_err(|error| misspelt.clone().unwrap_or(error))?;
        if let Some(Diagnostic { span: Some(span), message, .. }) = misspelt {
            self.warn(span, message);
        }
        Limit::Expression.admit(expr.size()).map_err(|limit| self.error(id, limit.to_string()).past_limit())?;
        Ok(Problem { assumptions: Arc::new(self.assumptions.about(&expr)), expr })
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
                Syn::Row(_) | Syn::Command(..) if self.calculus.has_commands() => return Sort::Command,
                _ => return Sort::Term,
            };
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
        let mut expr = self.expr(value, sort)?;
        *self.scope.defining.entry(variable.name).or_default() -= 1;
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
