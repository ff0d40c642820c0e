//! This file defines patterns, such as the left side `(\x. t) V` of a rule, and the classes and contexts in them.
//!
//! A *class* restricts what a metavariable matches: `class V ::= x | \x. t` makes `V` match only values. A *context* is
//! a set of expressions with one hole `_`, as in `context D ::= _ | D t`. The pattern `D[u]` matches such an expression
//! with `u` in its hole.

use crate::logic::syntax::{ChildIndex, DeBruijnIndex, Depth, Form, Name, Path, Sort};
use std::borrow::Cow;
use std::sync::OnceLock;

/// One path for each context in a left side, taken from left to right. Each path leads from the root of that context to
/// its hole.
pub type Holes = Vec<Path>;

/// A pattern is an expression with metavariables in it, and stands for the set of expressions that match it.
#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    /// A metavariable, which matches any member of the class.
    Metavariable(Class),
    /// A variable that the pattern itself binds, such as the second `x` in `(x) x l`. Its de Bruijn index does not
    /// count the binders inside a context, since their number depends on the match.
    Bound(DeBruijnIndex),
    /// A node of this form (a constructor of the syntax), with a pattern for each child.
    Node(Form, Vec<Pattern>),
    /// A context with a pattern in its hole, as in `D[t]`.
    Filled(&'static Context, Box<Pattern>),
}

impl Pattern {
    /// Whether the pattern is a metavariable that matches every expression.
    pub fn is_any(&self) -> bool {
        matches!(self, Pattern::Metavariable(Class::Any))
    }

    /// Shifts the pattern's de Bruijn indices, so that the pattern can be matched in a hole that lies under `binders`
    /// more binders.
    pub(super) fn under(&self, binders: Depth) -> Cow<'_, Pattern> {
        if binders == 0 { Cow::Borrowed(self) } else { Cow::Owned(self.shifted(binders, 0)) }
    }

    /// Adds `by` to each de Bruijn index that is at least `depth`. A smaller index refers to a binder inside the
    /// pattern that is being shifted.
    fn shifted(&self, by: Depth, depth: Depth) -> Pattern {
        match self {
            Pattern::Bound(index) if *index >= depth => Pattern::Bound(index + by),
            Pattern::Bound(_) | Pattern::Metavariable(_) => self.clone(),
            Pattern::Node(form, parts) => Pattern::Node(
                *form,
                parts.iter().enumerate().map(|(i, part)| part.shifted(by, depth + form.binder_count_over(i))).collect(),
            ),
            Pattern::Filled(context, inside) => Pattern::Filled(context, Box::new(inside.shifted(by, depth))),
        }
    }

    /// The pattern and all its parts, in pre-order.
    pub fn all(&self) -> Vec<&Pattern> {
        let parts: &[Pattern] = match self {
            Pattern::Node(_, parts) => parts,
            Pattern::Filled(_, inside) => std::slice::from_ref(inside),
            Pattern::Metavariable(_) | Pattern::Bound(_) => &[],
        };
        std::iter::once(self).chain(parts.iter().flat_map(Pattern::all)).collect()
    }

    /// How many levels below its root the pattern looks. Returns `None` if the depth depends on the expression.
    pub fn inspected_depth(&self) -> Option<usize> {
        match self {
            Pattern::Node(_, parts) => parts
                .iter()
                .filter(|part| !part.is_any())
                .try_fold(0, |most, part| Some(most.max(1 + part.inspected_depth()?))),
            Pattern::Metavariable(class) => class.is_flat().then_some(0),
            Pattern::Bound(_) => Some(0),
            Pattern::Filled(..) => None,
        }
    }

    /// Returns the part of the pattern at a path, or `None` if the path goes into a metavariable or a context.
    pub fn at(&self, path: &[ChildIndex]) -> Option<&Pattern> {
        path.iter().try_fold(self, |pattern, child| match pattern {
            Pattern::Node(_, parts) => parts.get(usize::from(*child)),
            Pattern::Metavariable(_) | Pattern::Bound(_) | Pattern::Filled(..) => None,
        })
    }
}

/// A class is the set of expressions that a metavariable may match, such as the values for the metavariable `V`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    Any,
    Variable,
    /// A class from a `class` line of a theory file.
    Defined(&'static DefinedClass),
}

/// A class that a `class` line of a theory file defines. A class may occur in its own patterns, so it is created empty
/// and defined afterwards.
pub struct DefinedClass {
    pub name: Name,
    pub sort: Sort,
    members: OnceLock<Members>,
}

/// The patterns of a class, with tables that decide most memberships from the form at the root alone.
#[derive(Default)]
pub(super) struct Members {
    patterns: Vec<Pattern>,
    /// The patterns as they are shown to people.
    texts: Vec<String>,
    /// Whether every variable is a member.
    pub has_variables: bool,
    /// Entry `form.number()` is true if every node of that form is a member.
    pub accepts_form: Vec<bool>,
    /// The patterns that also constrain a node's children, so that the node's form alone cannot decide them.
    pub nested: Vec<Pattern>,
}

/// Whether the form is a variable. An `Eigenvariable` is a constant that stands in for a bound variable.
pub(super) fn is_variable(form: Form) -> bool {
    matches!(form, Form::Bound(_) | Form::Free(_) | Form::Eigenvariable(_))
}

impl Class {
    /// Whether the form at the root of an expression is enough to decide its membership.
    pub fn is_flat(self) -> bool {
        let Class::Defined(class) = self else { return true };
        class.members().nested.is_empty()
    }
}

impl DefinedClass {
    pub fn new(name: Name, sort: Sort) -> &'static DefinedClass {
        Box::leak(Box::new(DefinedClass { name, sort, members: OnceLock::new() }))
    }

    /// Gives the class its patterns. The caller must already have replaced a pattern that is only the name of another
    /// class, such as `V`, by the patterns of that class.
    pub fn define(&self, patterns: Vec<Pattern>, texts: Vec<String>) {
        let mut members = Members { texts, ..Members::default() };
        for pattern in &patterns {
            match pattern {
                Pattern::Metavariable(Class::Variable) => members.has_variables = true,
                Pattern::Node(form, parts) if parts.iter().all(Pattern::is_any) => {
                    members.accepts_form.resize(members.accepts_form.len().max(form.number() + 1), false);
                    members.accepts_form[form.number()] = true;
                }
                _ => members.nested.push(pattern.clone()),
            }
        }
        self.members.get_or_init(|| Members { patterns, ..members });
    }

    #[inline]
    pub(super) fn members(&self) -> &Members {
        self.members.get_or_init(Members::default)
    }

    pub fn patterns(&self) -> &[Pattern] {
        &self.members().patterns
    }

    pub fn texts(&self) -> &[String] {
        &self.members().texts
    }
}

impl PartialEq for DefinedClass {
    fn eq(&self, other: &DefinedClass) -> bool {
        std::ptr::eq(self, other)
    }
}

impl std::fmt::Debug for DefinedClass {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}

/// The index of a state in a context's automaton.
pub(super) type ContextStateId = usize;

#[derive(Default)]
pub(super) struct AutomatonState {
    /// Whether the state accepts, so that a node which is reached in this state can be the hole.
    pub is_hole: bool,
    /// An edge `(pattern, child, next)` applies at a node that matches `pattern`. It goes down to the child with the
    /// index `child`, in the state `next`.
    pub edges: Vec<(Pattern, usize, ContextStateId)>,
}

/// A context is a class of expressions with one hole. The paths from its root to its hole form a regular language, so a
/// context is stored as a finite automaton.
pub struct Context {
    pub name: Name,
    pub sort: Sort,
    pub sort_of_hole: Sort,
    /// The states of the automaton. The first state is that of the root.
    pub(super) states: OnceLock<Vec<AutomatonState>>,
}

impl Context {
    pub fn new(name: Name, sort: Sort, sort_of_hole: Sort) -> &'static Context {
        Box::leak(Box::new(Context { name, sort, sort_of_hole, states: OnceLock::new() }))
    }

    pub(super) fn states(&self) -> &[AutomatonState] {
        self.states.get().map_or(&[], Vec::as_slice)
    }

    /// Whether the context may be just its hole, `_`.
    pub fn may_be_empty(&self) -> bool {
        self.states().first().is_some_and(|state| state.is_hole)
    }

    /// Whether the hole of the context may lie under a binder.
    pub fn may_bind(&self) -> bool {
        let enters_binder = |(pattern, child, _): &(Pattern, usize, ContextStateId)| match pattern {
            Pattern::Node(form, _) => form.binder_count_over(*child) > 0,
            _ => false,
        };
        self.states().iter().flat_map(|state| &state.edges).any(enters_binder)
    }
}

impl PartialEq for Context {
    fn eq(&self, other: &Context) -> bool {
        std::ptr::eq(self, other)
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}
