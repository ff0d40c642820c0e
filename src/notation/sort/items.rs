//! The items of a file, in order.

use super::scope::Meaning;
use super::{Input, Sorted, Sorter};
use crate::calculus::{Calculus, Shape};
use crate::limit::{Limit, deep};
use crate::notation::document::{Chain, Definition, Document, Exercise, Fit, Item, Line, Link, Task};
use crate::notation::options::Options;
use crate::notation::surface::{Entry, Id, Sign, Syn, Variable};
use crate::source::{Diagnostic, Span};
use crate::syntax::{Expr, Problem, Sort};
use std::sync::Arc;

/// The whole input as one of this calculus.
pub fn sort(calculus: &'static Calculus, input: Input) -> Result<Document, Diagnostic> {
    let mut sorter = Sorter::new(calculus, input);
    sorter.scope.domains.extend(input.marking.sheet.iter().flat_map(|sheet| &sheet.domains));
    for file in &input.imports.files {
        (sorter.surface, sorter.source) = (&file.surface, &file.source.text);
        let is_declaration =
            |entry: &&Entry| !matches!(entry, Entry::Work(_) | Entry::Chain { .. } | Entry::Proof { .. });
        let mut declarations = file.surface.entries.iter().filter(is_declaration);
        declarations.try_for_each(|entry| sorter.entry(entry)).map_err(|error| file.blame(error))?;
    }
    (sorter.surface, sorter.source) = (input.surface, input.source);
    sorter.document.warnings = input.surface.warnings.clone();
    sorter.document.has_new_spelling |=
        input.surface.has_new_spelling || input.imports.has_prelude || !input.imports.files.is_empty();
    for entry in &input.surface.entries {
        sorter.take_given(entry);
        sorter.scope.used.clear();
        match sorter.entry(entry) {
            Err(error) if input.keeps_going => sorter.document.faults.push(error),
            result => result?,
        }
    }
    sorter.note_assumption_without_domain();
    sorter.put_prelude_first();
    Ok(Document {
        lists: input.surface.lists(),
        has_numerals: sorter.numeral_nodes > 0,
        domains: sorter.scope.domains,
        has_prelude: input.imports.has_prelude,
        ..sorter.document
    })
}

impl Sorter<'_> {
    fn entry(&mut self, entry: &Entry) -> Result<(), Diagnostic> {
        match entry {
            Entry::Calculus(_) => {}
            Entry::Domain(variable) => self.declare_domain(variable)?,
            Entry::Assume(variable) => {
                let sort = self.assume(variable)?;
                let assumed = self.assumed.last().map(|(.., assumed)| assumed.clone());
                self.document.definitions.push(Definition { name: variable.name, sort, value: None, assumed });
            }
            Entry::Def(variable, value) | Entry::Type(variable, value) => {
                let sort = self.declare(variable, *value, matches!(entry, Entry::Type(..)).then_some(Sort::Type))?;
                if let Some((_, Meaning::Defined { value, .. })) = self.meaning(variable.name, sort) {
                    self.document.definitions.push(Definition {
                        name: variable.name,
                        sort,
                        value: Some(value.clone()),
                        assumed: None,
                    });
                }
            }
            &Entry::Work(id) => drop(self.work(id).map(|expr| self.add_item(expr, id))?),
            Entry::Chain { keyword, name, options, first, links } => {
                let strategy = options.strategy.map(|strategy| self.calculus.admit(strategy));
                strategy.transpose().map_err(|message| Diagnostic::at(name.span.clone(), message))?;
                let (line, links) =
                    (self.line(*first)?, links.iter().map(|link| self.link(link)).collect::<Result<_, _>>()?);
                let item = Some(self.add_item(line.term.clone(), *first));
                let must_end_normal = self.quote(keyword.clone()).eq_ignore_ascii_case("eval");
                let chain = Chain { must_end_normal, first: line, links };
                self.add_exercise(keyword, name, *options, Task::Chain(chain), item);
            }
            Entry::Proof { keyword, name, options, goal, proof } => {
                let goal = self.written_type(*goal)?;
                let item = proof.map(|id| {
                    self.expr(id, Sort::Term)
                        .and_then(|t| self.admitted(t, id))
                        .map(|t| self.add_item(t.ascribed(goal.clone()), id))
                });
                self.add_exercise(keyword, name, *options, Task::Proof { goal }, item.transpose()?);
            }
        }
        Ok(())
    }

    fn add_exercise(&mut self, keyword: &Span, name: &Variable, options: Options, task: Task, item: Option<usize>) {
        self.document.exercises.push(Exercise {
            name: name.name,
            span: keyword.start..name.span.end,
            options,
            uses: std::mem::take(&mut self.scope.used),
            task,
            item,
            declared: self.document.definitions.len(),
        });
    }

    /// Gives its place among the items.
    fn add_item(&mut self, expr: Expr, id: Id) -> usize {
        let problem = Problem { assumptions: Arc::new(self.assumptions.about(&expr)), expr };
        let document = &mut self.document;
        document.items.push(Item { problem, span: self.surface.span(id), declared: document.definitions.len() });
        document.items.len() - 1
    }

    fn line(&mut self, id: Id) -> Result<Line, Diagnostic> {
        Ok(Line { term: self.work(id)?, span: self.surface.span(id), folded: None })
    }

    fn link(&mut self, (operator, id): &(Span, Option<Id>)) -> Result<Link, Diagnostic> {
        Ok(Link { operator: operator.clone(), line: id.map(|id| self.line(id)).transpose()? })
    }

    fn admitted(&self, expr: Expr, id: Id) -> Sorted {
        Limit::Expression
            .admit(expr.size())
            .map(|()| expr)
            .map_err(|limit| self.error(id, limit.to_string()).past_limit())
    }

    fn work(&mut self, id: Id) -> Sorted {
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
        self.admitted(expr, id)
    }

    /// In `l : A`, as in the paper's `Γ | l : A ⊢ B`, the type is the one that it takes.
    fn lone_coterm(&mut self, id: Id) -> Sorted {
        self.note_new(Fit::Fallback);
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

    /// The sort that an expression's outer form suggests, where several may come.
    pub fn sort_of(&self, mut id: Id) -> Sort {
        loop {
            id = match &self.surface[id] {
                Syn::Parens(inner) | Syn::Ascribed(inner, _) | Syn::Let(_, _, inner) => *inner,
                &Syn::Name(name) => {
                    let declared = self.meaning(name, Sort::Term).map(|(sort, _)| *sort);
                    return declared.or_else(|| Some(self.in_sheet(name, Sort::Term)?.sort)).unwrap_or(Sort::Term);
                }
                Syn::Cons(..) | Syn::List(_) | Syn::Binder(Sign::MuTilde, ..)
                    if self.calculus.shape >= Shape::Multiary =>
                {
                    return Sort::CoTerm;
                }
                Syn::Row(row) if self.is_selection(row) => return Sort::CoTerm,
                Syn::Row(row) if self.is_application(row) => return Sort::Term,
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
}
