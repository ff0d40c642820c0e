//! What each name stands for.

use super::definitions::Defining;
use super::{Sorted, Sorter};
use crate::limit::Limit;
use crate::notation::document::{Definition, Fit};
use crate::notation::parse::letters_of;
use crate::notation::surface::Variable;
use crate::source::{Diagnostic, Span};
use crate::syntax::build::{bound, free};
use crate::syntax::{Depth, Expr, Form, Mark, Name, NameMap, NameSet, Role, Sort};
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub enum Meaning {
    Bound {
        depth: Depth,
        is_used: bool,
        /// It is bound by a `λ` with no annotation, which is a `Λ` if the name is first used as a type.
        may_be_type: bool,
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
    /// One node for all the uses of a free name.
    leaves: NameMap<Expr>,
    /// The definitions of each name that are being read, the innermost last.
    pub defining: NameMap<Vec<Defining>>,
    pub domains: NameSet,
    /// The binders in scope whose names have several letters.
    pub long_binders: Vec<(Variable, Sort)>,
    pub prelude: Option<&'static [Definition]>,
    pub used_of_prelude: NameSet,
    /// The definitions that the present item has named.
    pub used: NameSet,
    /// It has been said that the prelude would define a free name.
    pub has_hinted: bool,
}

impl Scope {
    pub fn new(prelude: Option<&'static [Definition]>) -> Scope {
        Scope { prelude, ..Scope::default() }
    }
}

pub fn sort_by_case(name: Name) -> Sort {
    if name.starts_with(char::is_uppercase) { Sort::Type } else { Sort::Term }
}

impl Sorter<'_> {
    pub fn key(&self, name: Name, sort: Sort) -> Key {
        (name, sort == Sort::Type && !self.calculus.has_quantifiers())
    }

    pub fn meaning(&self, name: Name, sort: Sort) -> Option<&(Sort, Meaning)> {
        self.scope.meanings.get(&self.key(name, sort))?.last()
    }

    /// Whether a name with no binder of its own is a term or a type, where either could come.
    pub fn sort_of_name(&self, name: Name) -> Sort {
        let given = || Some(self.in_sheet(name, Sort::Type).or_else(|| self.in_prelude(name))?.sort);
        let declared = self.meaning(name, Sort::Type).map(|(sort, _)| *sort).or_else(given);
        declared.or_else(|| Some(self.scope.free.get(&(name, false))?.0)).unwrap_or_else(|| sort_by_case(name))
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
        let (name, is_lambda) = (variable.name, matches!(form(variable.name), Form::Lam(_)));
        let may_be_type = is_lambda && annotation.is_none() && self.calculus.has_quantifiers();
        self.push(name, sort, Meaning::Bound { depth: self.scope.depth, is_used: false, may_be_type });
        let is_long = !name.bytes().skip(1).all(|byte| byte.is_ascii_digit()) && letters_of(&name).nth(1).is_some();
        self.scope.long_binders.extend(is_long.then(|| (variable.clone(), sort)));
        self.scope.depth += 1;
        let body = body(self);
        self.scope.depth -= 1;
        self.scope.long_binders.pop_if(|_| is_long);
        let form = match self.pop(name, sort) {
            Some((Sort::Type, _)) if is_lambda => {
                self.note_new(Fit::Good);
                Form::TypeLam(name)
            }
            Some((_, Meaning::Bound { is_used: false, .. }))
                if is_lambda
                    && self.scope.clock > entered
                    && self.scope.free.get(&(name, true)).is_some_and(|(_, used)| *used > entered) =>
            {
                self.document.fit = self.document.fit.max(Fit::Fallback);
                let message = format!(
                    "`{name}` is used only in types, but {} has no `Λ`, so this binds a term and the type is free",
                    self.calculus.id
                );
                self.warn(variable.span.clone(), message);
                form(name)
            }
            _ => form(name),
        };
        Ok(Expr::new(form, [body?]).annotated(annotation))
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
            Some((found, Meaning::Bound { depth: bound_at, is_used, may_be_type }))
                if *found == sort || *may_be_type && !*is_used && sort == Sort::Type =>
            {
                (*found, *is_used) = (sort, true);
                return Ok(bound(depth - 1 - *bound_at));
            }
            Some((found, Meaning::Defined { value, depth: defined_at, moved })) if *found == sort => {
                self.scope.used.insert(name);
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
            None => match self.implied(name, &span, sort)? {
                Some(value) => return Ok(value),
                None => self.unknown(key, &span, sort),
            },
        };
        if found == sort {
            let is_small_type = sort == Sort::Type && sort_by_case(name) != sort && self.meaning(name, sort).is_none();
            let leaf = self.scope.leaves.entry(name).or_insert_with(|| free(name));
            return Ok(if is_small_type { leaf.with_mark(Mark::new(Role::SmallType, 0)) } else { leaf.clone() });
        }
        let error = Diagnostic::at(
            span.clone(),
            format!("`{name}` is a {}, but a {} must come here", found.noun(), sort.noun()),
        );
        let advice = match (found, sort) {
            (Sort::Command, Sort::Term) if !self.calculus.has_covariables() => {
                return Err(error.fixed(span, Some(format!("{{{name}}}")), ""));
            }
            (Sort::Term, Sort::CoTerm) | (Sort::CoTerm, Sort::Term) => {
                "a name is a variable or a co-variable, never both"
            }
            (Sort::Type, Sort::Term) if self.meaning(name, sort).is_none() => {
                "a name with no binder or `assume` is a type if it starts with a capital, or is first used as one"
            }
            _ => return Err(error),
        };
        Err(error.fixed(span, None, advice))
    }

    /// What a name with no binder and no declaration stands for, unless it is free: itself in a `let`, a declaration of
    /// the sheet or the prelude, or a numeral.
    fn implied(&mut self, name: Name, span: &Span, sort: Sort) -> Result<Option<Expr>, Diagnostic> {
        if let Some(defining) = self.scope.defining.get_mut(&name).and_then(|open| open.last_mut()) {
            defining.is_recursive = true;
            let message = || {
                format!(
                    "`{name}` is used in its own definition, but that is an abbreviation; for recursion, write `let {name} = … in`"
                )
            };
            let itself = defining.itself.filter(|_| sort == Sort::Term);
            return itself.map(|itself| Some(free(itself))).ok_or_else(|| Diagnostic::at(span.clone(), message()));
        }
        match self.in_sheet(name, sort) {
            Some(Definition { value: Some(value), sort: own, .. }) if *own == sort => return Ok(Some(value.clone())),
            Some(Definition { value: None, sort: own, .. }) if *own == sort => return Ok(Some(free(name))),
            _ => {}
        }
        if let Some(definition) = self.in_prelude(name).filter(|definition| definition.sort == sort) {
            self.scope.used_of_prelude.insert(name);
            return Ok(definition.value.clone());
        }
        let is_numeral =
            self.scope.prelude.is_some() && sort == Sort::Term && name.bytes().all(|byte| byte.is_ascii_digit());
        // Too many digits are past the size limit anyway.
        is_numeral.then(|| self.numeral(name.parse().unwrap_or(u32::MAX), span.clone())).transpose()
    }

    /// The sort of a free name.
    fn unknown(&mut self, key: Key, span: &Span, sort: Sort) -> Sort {
        let name = key.0;
        self.warn_of_free_name(name, span, sort, !self.was_used_free(name, sort));
        if !self.calculus.has_quantifiers() {
            return self.use_free(key, sort);
        }
        if sort == Sort::Type && sort_by_case(name) != Sort::Type {
            self.note_new(Fit::Good);
        }
        self.use_free(key, if sort == Sort::Type { sort } else { sort_by_case(name) })
    }

    fn use_free(&mut self, key: Key, sort: Sort) -> Sort {
        self.scope.clock += 1;
        let (first_sort, used) = self.scope.free.entry(key).or_insert((sort, 0));
        *used = self.scope.clock;
        *first_sort
    }
}
