//! This file matches expressions against patterns, such as the left side `(\x. t) V` of a rule.
//!
//! A *form* is a constructor of the syntax, such as application. A *letter* is a metavariable, such as `t` or `V`. A
//! *class* restricts what a letter matches: `class V ::= x | \x. t` makes `V` match only values. A *context* is a set
//! of expressions with one hole `_`, as in `context D ::= _ | D t`, and the pattern `D[u]` matches one of them with `u`
//! in its hole. Classes and contexts are lists of patterns, and patterns mention them, so all three are defined here.

use crate::logic::syntax::{Child, Depth, Expr, Form, Index, Name, Path, Sort};
use crate::support::limit::deep;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::borrow::Cow;
use std::ops::ControlFlow;
use std::sync::OnceLock;

/// One path for each context in a left side, taken from left to right. Each path leads from the root of that context to
/// its hole.
pub type Holes = Vec<Path>;

/// A pattern is an expression with letters in it, and stands for the set of expressions that match it.
#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    /// A metavariable, which matches any member of the class.
    Letter(Class),
    /// A variable that the pattern itself binds, such as the second `x` in `(x) x l`. Its de Bruijn index does not
    /// count the binders inside a context, since their number depends on the match.
    Bound(Index),
    /// A node of this form, with a pattern for each child.
    Node(Form, Vec<Pattern>),
    /// A context with a pattern in its hole, as in `D[t]`.
    Filled(&'static Context, Box<Pattern>),
}

impl Pattern {
    /// Whether the pattern is a letter that matches every expression.
    pub fn is_any(&self) -> bool {
        matches!(self, Pattern::Letter(Class::Any))
    }

    /// Whether an expression matches. Most expressions differ from the pattern at their root, so that test is inlined.
    #[inline(always)]
    pub fn matches(&self, expr: &Expr) -> bool {
        match self {
            Pattern::Node(form, parts) => form.is_like(expr.form()) && children_match(parts, expr, &mut None),
            _ => self.matches_remembering(expr, &mut None),
        }
    }

    /// Works as `matches` does, and keeps the results of its tests for classes in `memo`.
    #[inline(always)]
    fn matches_remembering(&self, expr: &Expr, memo: &mut ClassMemo) -> bool {
        match self {
            Pattern::Node(form, parts) => form.is_like(expr.form()) && children_match_out_of_line(parts, expr, memo),
            Pattern::Letter(class) => class.has_remembering(expr, memo),
            Pattern::Bound(index) => matches!(expr.form(), Form::Bound(found) if found == *index),
            Pattern::Filled(context, inside) => has_hole_with(context, inside, expr, memo),
        }
    }

    /// Shifts the pattern's de Bruijn indices, so that it can be matched in a hole that lies under `binders` more
    /// binders.
    pub(super) fn under(&self, binders: Depth) -> Cow<'_, Pattern> {
        if binders == 0 { Cow::Borrowed(self) } else { Cow::Owned(self.shifted(binders, 0)) }
    }

    /// Adds `by` to each de Bruijn index that is at least `depth`. The smaller indices are bound inside the pattern.
    fn shifted(&self, by: Depth, depth: Depth) -> Pattern {
        match self {
            Pattern::Bound(index) if *index >= depth => Pattern::Bound(index + by),
            Pattern::Bound(_) | Pattern::Letter(_) => self.clone(),
            Pattern::Node(form, parts) => Pattern::Node(
                *form,
                parts.iter().enumerate().map(|(i, part)| part.shifted(by, depth + form.binder_count_over(i))).collect(),
            ),
            Pattern::Filled(context, inside) => Pattern::Filled(context, Box::new(inside.shifted(by, depth))),
        }
    }

    /// Lists the ways in which the pattern matches an expression. Each way is a choice of a hole for every context.
    pub(super) fn ways(&self, expr: &Expr, memo: &mut ClassMemo) -> Vec<Holes> {
        match self {
            Pattern::Node(form, parts) if form.is_like(expr.form()) => {
                // The node matches in one way for each combination of the ways of its children.
                let mut combinations = vec![Holes::new()];
                for (part, child) in parts.iter().zip(expr.children()) {
                    crate::support::work::check();
                    let ways_of_child = if combinations.is_empty() { Vec::new() } else { part.ways(child, memo) };
                    combinations = combinations
                        .iter()
                        .flat_map(|earlier| ways_of_child.iter().map(move |way| [&earlier[..], way].concat()))
                        .collect();
                }
                combinations
            }
            Pattern::Filled(context, inside) => {
                let mut all: Vec<Holes> = Vec::new();
                let _ = context.for_each_hole(expr, memo, |hole, memo| {
                    let inner = inside.under(hole.binders).ways(hole.part, memo);
                    all.extend(
                        inner.into_iter().map(|inner| [Path(hole.path.to_vec())].into_iter().chain(inner).collect()),
                    );
                    ControlFlow::Continue(())
                });
                all
            }
            _ => Vec::from_iter(self.matches_remembering(expr, memo).then(Holes::new)),
        }
    }

    /// The pattern and all its parts, in pre-order.
    pub fn all(&self) -> Vec<&Pattern> {
        let parts: &[Pattern] = match self {
            Pattern::Node(_, parts) => parts,
            Pattern::Filled(_, inside) => std::slice::from_ref(inside),
            Pattern::Letter(_) | Pattern::Bound(_) => &[],
        };
        std::iter::once(self).chain(parts.iter().flat_map(Pattern::all)).collect()
    }

    /// How many levels below its root the pattern looks. Returns `None` if that depends on the expression.
    pub fn reach(&self) -> Option<usize> {
        match self {
            Pattern::Node(_, parts) => {
                parts.iter().filter(|part| !part.is_any()).try_fold(0, |most, part| Some(most.max(1 + part.reach()?)))
            }
            Pattern::Letter(class) => class.is_flat().then_some(0),
            Pattern::Bound(_) => Some(0),
            Pattern::Filled(..) => None,
        }
    }

    /// Returns the part of the pattern at a path, or `None` if the path goes into a letter or a context.
    pub fn at(&self, path: &[Child]) -> Option<&Pattern> {
        path.iter().try_fold(self, |pattern, child| match pattern {
            Pattern::Node(_, parts) => parts.get(usize::from(*child)),
            Pattern::Letter(_) | Pattern::Bound(_) | Pattern::Filled(..) => None,
        })
    }

    /// Whether an expression has the forms of the pattern, whatever stands in the places of its letters.
    pub fn has_forms(&self, expr: &Expr) -> bool {
        match self {
            Pattern::Letter(_) => true,
            Pattern::Bound(_) | Pattern::Filled(..) => self.matches(expr),
            Pattern::Node(form, parts) => {
                form.is_like(expr.form())
                    && parts.iter().zip(expr.children()).all(|(part, child)| part.has_forms(child))
            }
        }
    }
}

/// Does what `children_match` does, but is never inlined. This ends the chain of inlined calls, which is recursive.
#[inline(never)]
fn children_match_out_of_line(parts: &[Pattern], expr: &Expr, memo: &mut ClassMemo) -> bool {
    children_match(parts, expr, memo)
}

/// Most nodes that have the root form of a rule fail at a child, so the test of the children is inlined too.
#[inline(always)]
fn children_match(parts: &[Pattern], expr: &Expr, memo: &mut ClassMemo) -> bool {
    for (part, child) in parts.iter().zip(expr.children()) {
        // A letter that matches everything is skipped, because reading the child would often miss the processor's
        // cache.
        if !part.is_any() && !part.matches_remembering(child, memo) {
            return false;
        }
    }
    true
}

/// Whether `expr` splits into a member of `context` and a part in its hole that matches `inside`.
#[inline(never)]
fn has_hole_with(context: &Context, inside: &Pattern, expr: &Expr, memo: &mut ClassMemo) -> bool {
    let found = context.for_each_hole(expr, memo, |hole, memo| {
        match inside.under(hole.binders).matches_remembering(hole.part, memo) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    });
    found.is_break()
}

/// A class is the set of expressions that a letter may match, such as the values for the letter `V`.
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
    pub letter: Name,
    pub sort: Sort,
    members: OnceLock<Members>,
}

/// The patterns of a class, with tables that decide most memberships from the form at the root alone.
#[derive(Default)]
struct Members {
    patterns: Vec<Pattern>,
    /// The patterns as they are shown to people.
    texts: Vec<String>,
    /// Whether every variable is a member.
    has_variables: bool,
    /// Entry `form.number()` is true if every node of that form is a member.
    accepts_form: Vec<bool>,
    /// The patterns that also constrain a node's children, so that the node's form alone cannot decide them.
    nested: Vec<Pattern>,
}

/// Remembers, during one match, whether a node belongs to a class. The key is the address of the class and that of the
/// node. Without this memo, a class with several recursive patterns would take exponential time.
pub(super) type ClassMemo = Option<Box<FxHashMap<[usize; 2], bool>>>;

/// Whether the form is a variable. An `Eigen` is a constant that stands in for a bound variable.
pub(super) fn is_variable(form: Form) -> bool {
    matches!(form, Form::Bound(_) | Form::Free(_) | Form::Eigen(_))
}

impl Class {
    pub fn has(self, expr: &Expr) -> bool {
        self.has_remembering(expr, &mut None)
    }

    #[inline(always)]
    fn has_remembering(self, expr: &Expr, memo: &mut ClassMemo) -> bool {
        match self {
            Class::Any => true,
            Class::Variable => is_variable(expr.form()),
            Class::Defined(class) => class.has(expr, memo),
        }
    }

    /// Whether the form at the root of an expression is enough to decide its membership.
    pub fn is_flat(self) -> bool {
        let Class::Defined(class) = self else { return true };
        class.members().nested.is_empty()
    }
}

impl DefinedClass {
    pub fn new(letter: Name, sort: Sort) -> &'static DefinedClass {
        Box::leak(Box::new(DefinedClass { letter, sort, members: OnceLock::new() }))
    }

    /// Gives the class its patterns. The caller must already have replaced a pattern that is only the letter of another
    /// class, such as `V`, by the patterns of that class.
    pub fn define(&self, patterns: Vec<Pattern>, texts: Vec<String>) {
        let mut members = Members { texts, ..Members::default() };
        for pattern in &patterns {
            match pattern {
                Pattern::Letter(Class::Variable) => members.has_variables = true,
                Pattern::Node(form, parts) if parts.iter().all(Pattern::is_any) => {
                    members.accepts_form.resize(members.accepts_form.len().max(form.number() + 1), false);
                    members.accepts_form[form.number()] = true;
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
    fn has(&self, expr: &Expr, memo: &mut ClassMemo) -> bool {
        let members = self.members();
        let form = expr.form();
        members.accepts_form.get(form.number()) == Some(&true)
            || members.has_variables && is_variable(form)
            || !members.nested.is_empty() && self.matches_nested_pattern(expr, memo)
    }

    #[inline(never)]
    fn matches_nested_pattern(&self, expr: &Expr, memo: &mut ClassMemo) -> bool {
        let key = [std::ptr::from_ref(self).addr(), expr.address()];
        // If `N` has the pattern `D[N]` and `D` may be empty, then deciding whether this node is in `N` asks the same
        // question again. The memo answers false to that inner question, which ends the recursion.
        if let Some(known) = memo.get_or_insert_default().insert(key, false) {
            memo.get_or_insert_default().insert(key, known);
            return known;
        }
        let is_member = deep(|| self.members().nested.iter().any(|pattern| pattern.matches_remembering(expr, memo)));
        memo.get_or_insert_default().insert(key, is_member);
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
    pub letter: Name,
    pub sort: Sort,
    pub sort_of_hole: Sort,
    /// The states of the automaton. The first state is that of the root.
    pub(super) states: OnceLock<Vec<AutomatonState>>,
}

/// A place that can be the hole of a context.
struct HoleSite<'a, 'p> {
    /// The path from the root of the context to the hole.
    path: &'p [Child],
    /// The content of the hole.
    part: &'a Expr,
    /// How many variables the context binds around the hole.
    binders: Depth,
}

impl Context {
    pub fn new(letter: Name, sort: Sort, sort_of_hole: Sort) -> &'static Context {
        Box::leak(Box::new(Context { letter, sort, sort_of_hole, states: OnceLock::new() }))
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

    /// Visits each place of an expression that can be the context's hole, outermost first and then left to right.
    fn for_each_hole<'a>(
        &self,
        root: &'a Expr,
        memo: &mut ClassMemo,
        mut visit: impl FnMut(HoleSite<'a, '_>, &mut ClassMemo) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        /// A node to visit, the automaton's states there, the number of binders above it, the length of its parent's
        /// path, and its index in that parent.
        type Pending<'a> = (&'a Expr, SmallVec<[ContextStateId; 2]>, Depth, usize, Option<Child>);
        let states = self.states();
        let mut path: Vec<Child> = Vec::new();
        let mut pending: Vec<Pending> = vec![(root, smallvec![0], 0, 0, None)];
        while let Some((part, active, binders, parent_depth, child)) = pending.pop() {
            path.truncate(parent_depth);
            path.extend(child);
            if active.iter().any(|state| states[*state].is_hole) {
                visit(HoleSite { path: &path, part, binders }, memo)?;
            }
            for (i, (inner, new_binders)) in part.scoped_children().enumerate().rev() {
                let edges = active.iter().flat_map(|state| &states[*state].edges);
                let taken = edges.filter(|(pattern, child, _)| *child == i && pattern.matches_remembering(part, memo));
                // The automaton is nondeterministic, so a child may be entered in several states at once.
                let mut next: SmallVec<[ContextStateId; 2]> = taken.map(|(.., state)| *state).collect();
                next.sort_unstable();
                next.dedup();
                pending.extend((!next.is_empty()).then_some((
                    inner,
                    next,
                    binders + new_binders,
                    path.len(),
                    Some(i as Child),
                )));
            }
        }
        ControlFlow::Continue(())
    }
}

impl PartialEq for Context {
    fn eq(&self, other: &Context) -> bool {
        std::ptr::eq(self, other)
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.letter)
    }
}
