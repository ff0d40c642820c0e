//! What a letter of a pattern matches.

use super::Pattern;
use crate::logic::syntax::{Expr, Form, Name, Sort};
use crate::support::limit::deep;
use rustc_hash::FxHashMap;
use std::sync::OnceLock;

/// What a letter matches, among the things of its sort.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    Any,
    Variable,
    Defined(&'static DefinedClass),
}

/// The class of a `class` line. Its patterns may name it, so it is made first and gets them afterwards.
pub struct DefinedClass {
    pub letter: Name,
    pub sort: Sort,
    members: OnceLock<Members>,
}

#[derive(Default)]
struct Members {
    patterns: Vec<Pattern>,
    /// The patterns as they are shown to people.
    texts: Vec<String>,
    has_variables: bool,
    /// By the number of a form, whether each node of that form is a member.
    has_form: Vec<bool>,
    /// The patterns that look below their root.
    nested: Vec<Pattern>,
}

/// What one match has found out about classes, by the addresses of the class and the node. Without it, a class with
/// several recursive patterns would take exponential time.
pub(super) type Memory = Option<Box<FxHashMap<[usize; 2], bool>>>;

pub(super) fn is_variable(form: Form) -> bool {
    matches!(form, Form::Bound(_) | Form::Free(_) | Form::Eigen(_))
}

impl Class {
    pub fn has(self, expr: &Expr) -> bool {
        self.has_remembering(expr, &mut None)
    }

    #[inline(always)]
    pub(super) fn has_remembering(self, expr: &Expr, memory: &mut Memory) -> bool {
        match self {
            Class::Any => true,
            Class::Variable => is_variable(expr.form()),
            Class::Defined(class) => class.has(expr, memory),
        }
    }

    /// Whether the form at the root of an expression decides if it is a member.
    pub fn is_flat(self) -> bool {
        let Class::Defined(class) = self else { return true };
        class.members().nested.is_empty()
    }
}

impl DefinedClass {
    pub fn new(letter: Name, sort: Sort) -> &'static DefinedClass {
        Box::leak(Box::new(DefinedClass { letter, sort, members: OnceLock::new() }))
    }

    /// No pattern may be a lone letter of a defined class.
    pub fn define(&self, patterns: Vec<Pattern>, texts: Vec<String>) {
        let mut members = Members { texts, ..Members::default() };
        for pattern in &patterns {
            match pattern {
                Pattern::Letter(Class::Variable) => members.has_variables = true,
                Pattern::Node(form, parts) if parts.iter().all(Pattern::is_any) => {
                    members.has_form.resize(members.has_form.len().max(form.number() + 1), false);
                    members.has_form[form.number()] = true;
                }
                _ => members.nested.push(pattern.clone()),
            }
        }
        self.members.get_or_init(|| Members { patterns, ..members });
    }

    fn members(&self) -> &Members {
        self.members.get_or_init(Members::default)
    }

    pub fn patterns(&self) -> &[Pattern] {
        &self.members().patterns
    }

    pub fn texts(&self) -> &[String] {
        &self.members().texts
    }

    #[inline]
    fn has(&self, expr: &Expr, memory: &mut Memory) -> bool {
        let members = self.members();
        let form = expr.form();
        members.has_form.get(form.number()) == Some(&true)
            || members.has_variables && is_variable(form)
            || !members.nested.is_empty() && self.has_nested(expr, memory)
    }

    #[inline(never)]
    fn has_nested(&self, expr: &Expr, memory: &mut Memory) -> bool {
        let key = [std::ptr::from_ref(self).addr(), expr.address()];
        // A pattern such as `D[N]` may come back to this very node, and that gives no new way to be a member.
        if let Some(known) = memory.get_or_insert_default().insert(key, false) {
            memory.get_or_insert_default().insert(key, known);
            return known;
        }
        let is_member = deep(|| self.members().nested.iter().any(|pattern| pattern.matches_remembering(expr, memory)));
        memory.get_or_insert_default().insert(key, is_member);
        is_member
    }
}

impl PartialEq for DefinedClass {
    fn eq(&self, other: &DefinedClass) -> bool {
        std::ptr::eq(self, other)
    }
}

impl std::fmt::Debug for DefinedClass {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.letter)
    }
}
