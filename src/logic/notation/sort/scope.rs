//! What each name stands for.

use super::definitions::Defining;
use super::{Sorted, Sorter};
use crate::logic::notation::document::{Definition, Fit};
use crate::logic::notation::prelude::NEWER_NAME;
use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{Depth, Expr, Form, Mark, Name, NameMap, NameSet, Role, Sort};
use crate::support::limit::Limit;
use crate::support::source::{Diagnostic, Span};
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
    pub depth: Depth,
    /// The key of each meaning that is in scope, in the order in which they came.
    order: Vec<Key>,
    meanings: FxHashMap<Key, Vec<(Sort, Meaning)>>,
    /// For each free name: its sort, and when it was last used.
    free: FxHashMap<Key, (Sort, usize)>,
    pub clock: usize,
    /// One node for all the uses of a free name.
    leaves: NameMap<Expr>,
    /// The definitions of each name that are being read, the innermost last.
    pub defining: NameMap<Vec<Defining>>,
    pub domains: NameSet,
    /// The binders in scope whose names have several letters.
    pub long_binders: Vec<(Name, Span, Sort)>,
    pub prelude: Option<&'static [Definition]>,
    /// The name that is being read is the prelude's newer one, and is not applied.
    pub is_operand: bool,
    pub used_of_prelude: NameSet,
    /// The definitions that the present item has named.
    pub used: NameSet,
    /// It has been said that the prelude would define a free name.
    pub has_hinted: bool,
    pub has_warned_of_continuation: bool,
}

#[derive(Clone, Copy)]
pub struct ScopeMark {
    meanings: usize,
    depth: Depth,
    long_binders: usize,
}

impl Scope {
    pub fn new(prelude: Option<&'static [Definition]>) -> Scope {
        Scope { prelude, ..Scope::default() }
    }

    pub fn mark(&self) -> ScopeMark {
        ScopeMark { meanings: self.order.len(), depth: self.depth, long_binders: self.long_binders.len() }
    }

    /// Forgets what has come into scope since a mark. An error leaves binders open, and the next item must not see them.
    pub fn unwind(&mut self, mark: ScopeMark) {
        for key in self.order.drain(mark.meanings.min(self.order.len())..) {
            self.meanings.entry(key).or_default().pop();
        }
        self.depth = mark.depth;
        self.long_binders.truncate(mark.long_binders);
    }

    /// Whether a name has been used as a free type since the clock showed this.
    pub fn is_free_type_since(&self, name: Name, clock: usize) -> bool {
        self.clock > clock && self.free.get(&(name, true)).is_some_and(|(_, used)| *used > clock)
    }

    pub fn end_definition(&mut self, name: Name) -> Option<Defining> {
        let open = self.defining.get_mut(&name)?;
        let ended = open.pop();
        if open.is_empty() {
            self.defining.remove(&name);
        }
        ended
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
        let given = || {
            Some(self.in_sheet(name, Sort::Type).or_else(|| self.in_prelude(name).filter(|_| name != NEWER_NAME))?.sort)
        };
        let declared = self.meaning(name, Sort::Type).map(|(sort, _)| *sort).or_else(given);
        declared.or_else(|| Some(self.scope.free.get(&(name, false))?.0)).unwrap_or_else(|| sort_by_case(name))
    }

    pub fn was_used_free(&self, name: Name, sort: Sort) -> bool {
        self.scope.free.contains_key(&self.key(name, sort))
    }

    pub fn push(&mut self, name: Name, sort: Sort, meaning: Meaning) {
        let key = self.key(name, sort);
        self.scope.order.push(key);
        self.scope.meanings.entry(key).or_default().push((sort, meaning));
    }

    pub fn pop(&mut self, name: Name, sort: Sort) -> Option<(Sort, Meaning)> {
        self.scope.order.pop();
        self.scope.meanings.get_mut(&self.key(name, sort))?.pop()
    }

    pub fn count_meanings(&self, name: Name, sort: Sort) -> usize {
        self.scope.meanings.get(&self.key(name, sort)).map_or(0, Vec::len)
    }

    pub fn define(&mut self, name: Name, sort: Sort, value: Expr) {
        self.push(
            name,
            sort,
            Meaning::Defined { moved: (self.scope.depth, value.clone()), value, depth: self.scope.depth },
        );
    }

    /// In `let f = … f …`, where `f` has a meaning already: the `let` itself in a `.lam` file, as Tromp has it. Elsewhere
    /// it is that earlier meaning, which a stored file must keep.
    fn own_name_in_let(&mut self, name: Name, span: &Span, sort: Sort) -> Option<Expr> {
        let meanings = self.count_meanings(name, sort);
        let defining = self
            .scope
            .defining
            .get_mut(&name)?
            .last_mut()
            .filter(|own| own.outer_meanings == meanings && meanings > 0)?;
        let itself = defining.itself.filter(|_| sort == Sort::Term)?;
        if self.is_lam_file && !self.is_uncorrected {
            defining.is_recursive = true;
            return Some(free(itself));
        }
        self.warn(
            span.clone(),
            format!("this `{name}` is the earlier `{name}`, so this `let` does not recurse; rename one of the two"),
        );
        None
    }

    pub fn check_star(&self, name: Name, span: &Span, sort: Sort) -> Result<(), Diagnostic> {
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
        if !self.scope.defining.is_empty()
            && let Some(itself) = self.own_name_in_let(name, &span, sort)
        {
            return Ok(itself);
        }
        let key = self.key(name, sort);
        let depth = self.scope.depth;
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
            (Sort::Command, Sort::Term) if self.calculus.signature().has(Form::Braces) => {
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
            if self.scope.is_operand {
                self.warn(span.clone(), format!("`{name}` is a free name here; it is the prelude's combinator only where it is applied, as in `{name} f`"));
                return Ok(None);
            }
            self.scope.used_of_prelude.insert(name);
            return Ok(definition.value.clone());
        }
        let is_numeral = self.scope.prelude.is_some_and(|prelude| !prelude.is_empty())
            && sort == Sort::Term
            && name.bytes().all(|byte| byte.is_ascii_digit());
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
