//! This file matches expressions against patterns, classes and contexts, which `pattern.rs` defines.
//!
//! A *class* is a set of expressions, such as the values. A *context* is a set of expressions with one hole, and is
//! kept as an automaton that walks from the root down to the hole. `Pattern::Filled` is a context around a pattern.

use super::pattern::{Class, Context, ContextStateId, DefinedClass, Holes, Pattern, is_variable};
use crate::logic::syntax::{ChildIndex, Depth, Expr, Form, Path};
use crate::support::limit::with_stack_guard;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::ops::ControlFlow;

/// Remembers, during one match, whether a node belongs to a class. The key is the address of the class and that of the
/// node. Without this memo, a class with several recursive patterns would take exponential time.
pub(super) type ClassMemo = Option<Box<FxHashMap<[usize; 2], bool>>>;

impl Pattern {
    /// Whether an expression matches. Most expressions differ from the pattern at their root, so that test is inlined.
    #[inline(always)]
    pub fn matches(&self, expr: &Expr) -> bool {
        match self {
            Pattern::Node(form, parts) => form.is_like(expr.form()) && children_match(parts, expr, &mut None),
            _ => self.matches_remembering(expr, &mut None),
        }
    }

    /// Works as `matches` does, and caches the results of the class membership tests in `memo`.
    #[inline(always)]
    fn matches_remembering(&self, expr: &Expr, memo: &mut ClassMemo) -> bool {
        match self {
            Pattern::Node(form, parts) => form.is_like(expr.form()) && children_match_out_of_line(parts, expr, memo),
            Pattern::Metavariable(class) => class.has_remembering(expr, memo),
            Pattern::Bound(index) => matches!(expr.form(), Form::Bound(found) if found == *index),
            Pattern::Filled(context, inside) => has_hole_with(context, inside, expr, memo),
        }
    }

    /// Lists the ways in which the pattern matches an expression. Each way is a choice of a hole for every context.
    pub(super) fn ways(&self, expr: &Expr, memo: &mut ClassMemo) -> Vec<Holes> {
        match self {
            Pattern::Node(form, parts) if form.is_like(expr.form()) => {
                // The node matches in one way for each combination of the ways of its children.
                let mut combinations = vec![Holes::new()];
                for (part, child) in parts.iter().zip(expr.children()) {
                    crate::support::work::unwind_if_stopped();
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

    /// Whether an expression has the pattern's forms (constructors), whatever stands where the pattern has
    /// metavariables.
    pub fn has_forms(&self, expr: &Expr) -> bool {
        match self {
            Pattern::Metavariable(_) => true,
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

/// Whether each child matches its pattern. Most matches that pass at the root fail here, so this test is inlined too.
#[inline(always)]
fn children_match(parts: &[Pattern], expr: &Expr, memo: &mut ClassMemo) -> bool {
    for (part, child) in parts.iter().zip(expr.children()) {
        // A pattern that matches everything is skipped, because reading the child would often miss the processor's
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
}

impl DefinedClass {
    #[inline]
    fn has(&self, expr: &Expr, memo: &mut ClassMemo) -> bool {
        let members = self.members();
        let form = expr.form();
        let is_member_by_form = members.accepts_form.get(form.number()) == Some(&true);
        if is_member_by_form || (members.has_variables && is_variable(form)) {
            return true;
        }
        // A nested pattern constrains the node's children too, so the form alone cannot decide it.
        !members.nested.is_empty() && self.matches_nested_pattern(expr, memo)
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
        let is_member =
            with_stack_guard(|| self.members().nested.iter().any(|pattern| pattern.matches_remembering(expr, memo)));
        memo.get_or_insert_default().insert(key, is_member);
        is_member
    }
}

/// A place that can be the hole of a context.
struct HoleSite<'a, 'p> {
    /// The path from the root of the context to the hole.
    path: &'p [ChildIndex],
    /// The content of the hole.
    part: &'a Expr,
    /// How many variables the context binds around the hole.
    binders: Depth,
}

impl Context {
    /// Visits each place of an expression that can be the context's hole, outermost first and then left to right.
    fn for_each_hole<'a>(
        &self,
        root: &'a Expr,
        memo: &mut ClassMemo,
        mut visit: impl FnMut(HoleSite<'a, '_>, &mut ClassMemo) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        /// A node to visit, the automaton's states there, the number of binders above it, the length of its parent's
        /// path, and its index in that parent.
        type Pending<'a> = (&'a Expr, SmallVec<[ContextStateId; 2]>, Depth, usize, Option<ChildIndex>);
        let states = self.states();
        let mut path: Vec<ChildIndex> = Vec::new();
        // The automaton starts at the root in state 0.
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
                if !next.is_empty() {
                    pending.push((inner, next, binders + new_binders, path.len(), Some(i as ChildIndex)));
                }
            }
        }
        ControlFlow::Continue(())
    }
}
