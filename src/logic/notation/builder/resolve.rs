//! Finding what a name in an expression means.
//!
//! A name is looked up first among the binders and declarations of the text, then in the sheet (the teacher's file of
//! exercises that the text may answer), and then in the prelude of built-in definitions. Any other name is a free
//! variable.

use super::scope::{Meaning, NameKey, sort_by_case};
use super::{ExprResult, TreeBuilder};
use crate::logic::notation::parsed_file::{Definition, Plausibility};
use crate::logic::notation::prelude_names::Z_COMBINATOR;
use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{Expr, Form, Name, NodeRole, Provenance, Sort};
use crate::support::limit::Limit;
use crate::support::source::{Diagnostic, Span};

impl TreeBuilder<'_> {
    /// The key under which a name of this sort is looked up. Types have a namespace of their own only in a calculus
    /// without quantifiers.
    pub fn name_key(&self, name: Name, sort: Sort) -> NameKey {
        (name, sort == Sort::Type && !self.calculus.has_quantifiers())
    }

    /// The innermost binder or declaration of a name, with the sort that it gives the name. `sort` only chooses the
    /// namespace.
    pub fn meaning(&self, name: Name, sort: Sort) -> Option<&(Sort, Meaning)> {
        self.scope.meanings.get(&self.name_key(name, sort))?.last()
    }

    /// Decides whether a name is a term or a type, in a place where either could come. The name's declaration decides,
    /// or else its first use, or else whether it starts with a capital.
    pub fn sort_of_name(&self, name: Name) -> Sort {
        // The prelude's `Z` does not count, because a text may also use `Z` as a free name.
        let in_prelude = || self.in_prelude(name).filter(|_| name != Z_COMBINATOR);
        let by_sheet_or_prelude = || Some(self.in_sheet(name, Sort::Type).or_else(in_prelude)?.sort);
        // The `false` in the key selects the namespace that terms are in.
        let by_first_use = || Some(self.scope.free.get(&(name, false))?.0);
        let by_declaration = self.meaning(name, Sort::Type).map(|(sort, _)| *sort);
        by_declaration.or_else(by_sheet_or_prelude).or_else(by_first_use).unwrap_or_else(|| sort_by_case(name))
    }

    pub fn was_used_free(&self, name: Name, sort: Sort) -> bool {
        self.scope.free.contains_key(&self.name_key(name, sort))
    }

    pub fn push_meaning(&mut self, name: Name, sort: Sort, meaning: Meaning) {
        let key = self.name_key(name, sort);
        self.scope.order.push(key);
        self.scope.meanings.entry(key).or_default().push((sort, meaning));
    }

    pub fn pop_meaning(&mut self, name: Name, sort: Sort) -> Option<(Sort, Meaning)> {
        self.scope.order.pop();
        self.scope.meanings.get_mut(&self.name_key(name, sort))?.pop()
    }

    pub fn count_meanings(&self, name: Name, sort: Sort) -> usize {
        self.scope.meanings.get(&self.name_key(name, sort)).map_or(0, Vec::len)
    }

    /// Brings a name into scope as an abbreviation of `value`.
    pub fn define(&mut self, name: Name, sort: Sort, value: Expr) {
        self.push_meaning(
            name,
            sort,
            Meaning::Defined { last_shifted: (self.scope.depth, value.clone()), value, depth: self.scope.depth },
        );
    }

    /// Resolves the inner `f` of `let f = … f …`, where `f` has a meaning already.
    ///
    /// In a `.lam` file the definition is recursive, as in John Tromp's tools for such files. In any other file, `f`
    /// keeps its earlier meaning, as it did in earlier releases of cutstep, and the result is `None`.
    fn name_inside_its_let(&mut self, name: Name, span: &Span, sort: Sort) -> Option<Expr> {
        let meaning_count = self.count_meanings(name, sort);
        let defining = self.scope.defining.get_mut(&name)?.last_mut()?;
        let is_rebound_inside_value = defining.outer_meaning_count != meaning_count;
        // A name with no earlier meaning is left to `implied_value`.
        if is_rebound_inside_value || meaning_count == 0 {
            return None;
        }
        let self_reference = defining.self_reference.filter(|_| sort == Sort::Term)?;
        if self.is_lam_file && !self.is_from_old_session {
            defining.is_recursive = true;
            return Some(free(self_reference));
        }
        self.warn(
            span.clone(),
            format!("this `{name}` is the earlier `{name}`, so this `let` does not recurse; rename one of the two"),
        );
        None
    }

    /// Fails if the name `*` is used for anything but a co-variable.
    pub fn reject_misplaced_star(&self, name: Name, span: &Span, sort: Sort) -> Result<(), Diagnostic> {
        if name != "*" || sort == Sort::CoTerm {
            return Ok(());
        }
        Err(Diagnostic::at(
            span.clone(),
            format!("`*` is a co-variable or the domain `Prop`, and cannot be a {}", sort.noun()),
        ))
    }

    /// Resolves a name that must be of this sort.
    pub fn resolve(&mut self, name: Name, span: Span, sort: Sort) -> ExprResult {
        self.reject_misplaced_star(name, &span, sort)?;
        if !self.scope.defining.is_empty()
            && let Some(self_reference) = self.name_inside_its_let(name, &span, sort)
        {
            return Ok(self_reference);
        }
        let key = self.name_key(name, sort);
        let depth = self.scope.depth;
        let actual_sort = match self.scope.meanings.get_mut(&key).and_then(|meanings| meanings.last_mut()) {
            // The variable of an unannotated λ becomes a type variable if its first use is as a type.
            Some((actual_sort, Meaning::Bound { depth: bound_at, is_used, may_be_type }))
                if *actual_sort == sort || (*may_be_type && !*is_used && sort == Sort::Type) =>
            {
                *actual_sort = sort;
                *is_used = true;
                return Ok(bound(depth - 1 - *bound_at));
            }
            Some((actual_sort, Meaning::Defined { value, depth: defined_at, last_shifted }))
                if *actual_sort == sort =>
            {
                self.scope.used_definitions.insert(name);
                // The value of a `let` may mention bound variables, so it is shifted to the depth of this use.
                if value.needed_binder_count() > 0 && last_shifted.0 != depth {
                    Limit::Expression
                        .check_node_count(value.size())
                        .map_err(|limit| Diagnostic::at(span, limit.to_string()).marked_as_too_large())?;
                    *last_shifted = (depth, value.shift(depth - *defined_at));
                }
                return Ok(last_shifted.1.clone());
            }
            // `assume` does not say whether a name is a variable or a co-variable, so its first use decides.
            Some((_, Meaning::Assumed)) if self.calculus.has_covariables() => self.use_free(key, sort),
            Some((actual_sort, _)) => *actual_sort,
            None => match self.implied_value(name, &span, sort)? {
                Some(value) => return Ok(value),
                None => self.use_undeclared(key, &span, sort),
            },
        };
        if actual_sort == sort {
            // An undeclared type such as `a` gets a mark, its provenance. The mark makes the printer bracket the type
            // when it is an argument.
            let is_lowercase_type =
                sort == Sort::Type && sort_by_case(name) != sort && self.meaning(name, sort).is_none();
            let leaf = self.scope.leaves.entry(name).or_insert_with(|| free(name));
            return Ok(if is_lowercase_type {
                leaf.with_provenance(Provenance::new(NodeRole::LowercaseTypeVariable, 0))
            } else {
                leaf.clone()
            });
        }
        Err(self.name_of_wrong_sort_error(name, span, actual_sort, sort))
    }

    /// The error for a name that has `actual_sort`, in a place that needs `sort`.
    fn name_of_wrong_sort_error(&self, name: Name, span: Span, actual_sort: Sort, sort: Sort) -> Diagnostic {
        let error = Diagnostic::at(
            span.clone(),
            format!("`{name}` is a {}, but a {} must come here", actual_sort.noun(), sort.noun()),
        );
        let advice = match (actual_sort, sort) {
            (Sort::Command, Sort::Term) if self.calculus.signature().has(Form::Braces) => {
                return error.with_suggestion(span, Some(format!("{{{name}}}")), "");
            }
            (Sort::Term, Sort::CoTerm) | (Sort::CoTerm, Sort::Term) => {
                "a name is a variable or a co-variable, never both"
            }
            (Sort::Type, Sort::Term) if self.meaning(name, sort).is_none() => {
                "a name with no binder or `assume` is a type if it starts with a capital, or is first used as one"
            }
            _ => return error,
        };
        error.with_suggestion(span, None, advice)
    }

    /// Finds the value of a name that the text has neither bound nor declared. The name may be that of the `let` which
    /// is being defined, a declaration of the sheet or the prelude, or a numeral. Returns `None` if the name is free.
    fn implied_value(&mut self, name: Name, span: &Span, sort: Sort) -> Result<Option<Expr>, Diagnostic> {
        if let Some(defining) = self.scope.defining.get_mut(&name).and_then(|definitions| definitions.last_mut()) {
            defining.is_recursive = true;
            let message = || {
                format!(
                    "`{name}` is used in its own definition, but that is an abbreviation; for recursion, write `let {name} = … in`"
                )
            };
            let self_reference = defining.self_reference.filter(|_| sort == Sort::Term);
            return self_reference
                .map(|self_reference| Some(free(self_reference)))
                .ok_or_else(|| Diagnostic::at(span.clone(), message()));
        }
        match self.in_sheet(name, sort) {
            Some(Definition { value: Some(value), sort: given_sort, .. }) if *given_sort == sort => {
                return Ok(Some(value.clone()));
            }
            // The sheet has an `assume` for the name.
            Some(Definition { value: None, sort: given_sort, .. }) if *given_sort == sort => {
                return Ok(Some(free(name)));
            }
            _ => {}
        }
        if let Some(definition) = self.in_prelude(name).filter(|definition| definition.sort == sort) {
            if self.scope.is_at_unapplied_z {
                self.warn(span.clone(), format!("`{name}` is a free name here; it is the prelude's combinator only where it is applied, as in `{name} f`"));
                return Ok(None);
            }
            self.scope.used_of_prelude.insert(name);
            return Ok(definition.value.clone());
        }
        let is_numeral = self.scope.prelude.is_some_and(|prelude| !prelude.is_empty())
            && sort == Sort::Term
            && name.bytes().all(|byte| byte.is_ascii_digit());
        // A number that does not fit in `u32` becomes `u32::MAX`, which the size limit then refuses.
        is_numeral.then(|| self.numeral(name.parse().unwrap_or(u32::MAX), span.clone())).transpose()
    }

    /// Records a use of an undeclared free name, and returns the sort of the name.
    fn use_undeclared(&mut self, key: NameKey, span: &Span, sort: Sort) -> Sort {
        let name = key.0;
        self.warn_of_free_name(name, span, sort, !self.was_used_free(name, sort));
        if !self.calculus.has_quantifiers() {
            return self.use_free(key, sort);
        }
        if sort == Sort::Type && sort_by_case(name) != Sort::Type {
            // Earlier releases did not accept an undeclared type in lower case.
            self.note_new_syntax(Plausibility::Good);
        }
        // Here terms and types share a namespace. A name with a capital is a type even where a term is expected.
        let sort_if_new = if sort == Sort::Type { sort } else { sort_by_case(name) };
        self.use_free(key, sort_if_new)
    }

    /// Records a use of a free name, and returns the sort with which the name was first used.
    fn use_free(&mut self, key: NameKey, sort: Sort) -> Sort {
        self.scope.free_use_count += 1;
        let (first_sort, last_use) = self.scope.free.entry(key).or_insert((sort, 0));
        *last_use = self.scope.free_use_count;
        *first_sort
    }
}
