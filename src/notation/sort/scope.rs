//! What each name stands for, and the warnings about names.

use super::{Sorted, Sorter};
use crate::limit::Limit;
use crate::notation::parse::letters_of;
use crate::notation::surface::Variable;
use crate::source::{Diagnostic, Span};
use crate::syntax::build::{bound, free};
use crate::syntax::{Depth, Expr, Form, Name, Sort};
use rustc_hash::FxHashMap;
use ustr::{UstrMap, UstrSet};

#[derive(Clone)]
pub enum Meaning {
    Bound {
        depth: Depth,
        is_used: bool,
    },
    /// An abbreviation, made under this many binders.
    Defined {
        value: Expr,
        depth: Depth,
        /// As it was last used, so that uses under the same binders share it.
        moved: (Depth, Expr),
    },
    Assumed,
}

/// A name, and whether it is among the types of a calculus that keeps those apart from its terms.
type Key = (Name, bool);

#[derive(Default)]
pub struct Scope {
    depth: Depth,
    meanings: FxHashMap<Key, Vec<(Sort, Meaning)>>,
    /// For each free name: its sort, and when it was last used.
    free: FxHashMap<Key, (Sort, usize)>,
    clock: usize,
    /// How many definitions of each name are being read.
    pub defining: UstrMap<usize>,
    pub domains: UstrSet,
}

pub fn sort_by_case(name: Name) -> Sort {
    if name.starts_with(char::is_uppercase) { Sort::Type } else { Sort::Term }
}

impl Sorter<'_> {
    fn key(&self, name: Name, sort: Sort) -> Key {
        (name, sort == Sort::Type && !self.calculus.has_quantifiers())
    }

    pub fn meaning(&self, name: Name, sort: Sort) -> Option<&(Sort, Meaning)> {
        self.scope.meanings.get(&self.key(name, sort))?.last()
    }

    pub fn was_used_free(&self, name: Name, sort: Sort) -> bool {
        self.scope.free.contains_key(&self.key(name, sort))
    }

    pub fn push(&mut self, name: Name, sort: Sort, meaning: Meaning) {
        self.scope.meanings.entry(self.key(name, sort)).or_default().push((sort, meaning));
    }

    pub fn pop(&mut self, name: Name, sort: Sort) -> Option<(Sort, Meaning)> {
        self.scope.meanings.get_mut(&self.key(name, sort))?.pop()
    }

    pub fn define(&mut self, name: Name, sort: Sort, value: Expr) {
        self.push(
            name,
            sort,
            Meaning::Defined { moved: (self.scope.depth, value.clone()), value, depth: self.scope.depth },
        );
    }

    /// A binder of this form, whose variable has this sort.
    pub fn bind(
        &mut self,
        form: fn(Name) -> Form,
        variable: &Variable,
        sort: Sort,
        body: impl FnOnce(&mut Self) -> Sorted,
    ) -> Sorted {
        self.check_star(variable.name, &variable.span, sort)?;
        let annotation =
            variable.annotation.map(|id| if sort == Sort::Type { self.domain(id) } else { self.written_type(id) });
        let (annotation, entered) = (annotation.transpose()?, self.scope.clock);
        self.push(variable.name, sort, Meaning::Bound { depth: self.scope.depth, is_used: false });
        self.scope.depth += 1;
        let body = body(self);
        self.scope.depth -= 1;
        if let Some((_, Meaning::Bound { is_used: false, .. })) = self.pop(variable.name, sort) {
            let is_free_inside =
                |letter: &str| self.scope.free.get(&(letter.into(), false)).is_some_and(|(_, used)| *used > entered);
            if self.scope.clock > entered
                && let Some(letters) =
                    apart(variable.name, |letters| letters.iter().any(|letter| is_free_inside(letter)))
            {
                let message = format!(
                    "this binds the one name `{}`; for several, write `λ{letters}.` or use --letters",
                    variable.name
                );
                self.warn(variable.span.clone(), message);
            }
        }
        Ok(Expr::new(form(variable.name), [body?]).annotated(annotation))
    }

    fn check_star(&self, name: Name, span: &Span, sort: Sort) -> Result<(), Diagnostic> {
        if name != "*" || sort == Sort::CoTerm {
            return Ok(());
        }
        Err(Diagnostic::at(
            span.clone(),
            format!("`*` is a co-variable or the domain `Prop`, and cannot be a {}", sort.noun()),
        ))
    }

    /// A name where something of this sort must come.
    pub fn name(&mut self, name: Name, span: Span, sort: Sort) -> Sorted {
        self.check_star(name, &span, sort)?;
        let (key, depth) = (self.key(name, sort), self.scope.depth);
        let found = match self.scope.meanings.get_mut(&key).and_then(|meanings| meanings.last_mut()) {
            Some((found, Meaning::Bound { depth: bound_at, is_used })) if *found == sort => {
                *is_used = true;
                return Ok(bound(depth - 1 - *bound_at));
            }
            Some((found, Meaning::Defined { value, depth: defined_at, moved })) if *found == sort => {
                if value.loose() > 0 && moved.0 != depth {
                    Limit::Expression
                        .admit(value.size())
                        .map_err(|limit| Diagnostic::at(span, limit.to_string()).past_limit())?;
                    *moved = (depth, value.shift(depth - *defined_at));
                }
                return Ok(moved.1.clone());
            }
            // `assume` does not say whether a name is a variable or a co-variable.
            Some((_, Meaning::Assumed)) if self.calculus.has_covariables() => self.use_free(key, sort),
            Some((found, _)) => *found,
            None => self.unknown(key, &span, sort)?,
        };
        if found == sort {
            return Ok(free(name));
        }
        let hint = match (found, sort) {
            (Sort::Command, Sort::Term) if !self.calculus.has_covariables() => format!("; write `{{{name}}}`"),
            (Sort::Term, Sort::CoTerm) | (Sort::CoTerm, Sort::Term) => {
                "; a name is a variable or a co-variable, never both".to_owned()
            }
            (Sort::Term | Sort::Type, Sort::Term | Sort::Type) if self.meaning(name, sort).is_none() => {
                "; a name with no binder or `assume` is a type when it starts with a capital".to_owned()
            }
            _ => String::new(),
        };
        Err(Diagnostic::at(span, format!("`{name}` is a {}, but a {} must come here{hint}", found.noun(), sort.noun())))
    }

    /// The sort of a name with no binder and no declaration.
    fn unknown(&mut self, key: Key, span: &Span, sort: Sort) -> Result<Sort, Diagnostic> {
        let name = key.0;
        if self.scope.defining.get(&name).is_some_and(|open| *open > 0) {
            let message = format!(
                "`{name}` is used in its own definition, but definitions are abbreviations and cannot be recursive"
            );
            return Err(Diagnostic::at(span.clone(), message));
        }
        let is_bound = |letter: &&str| matches!(self.meaning((*letter).into(), sort), Some((_, Meaning::Bound { .. })));
        if !self.was_used_free(name, sort)
            && let Some(letters) = apart(name, |letters| letters.iter().all(is_bound))
        {
            self.warn(
                span.clone(),
                format!("`{name}` is one free name; for an application, write `{letters}` or use --letters"),
            );
        }
        Ok(self.use_free(key, if self.calculus.has_quantifiers() { sort_by_case(name) } else { sort }))
    }

    fn use_free(&mut self, key: Key, sort: Sort) -> Sort {
        self.scope.clock += 1;
        let (first_sort, used) = self.scope.free.entry(key).or_insert((sort, 0));
        *used = self.scope.clock;
        *first_sort
    }
}

/// The letters of a name with spaces between, if it has several and they pass the test.
fn apart(name: Name, test: impl FnOnce(&[&str]) -> bool) -> Option<String> {
    let letters: Vec<&str> = letters_of(&name).map(|(_, letter)| letter).collect();
    (letters.len() > 1 && test(&letters)).then(|| letters.join(" "))
}
