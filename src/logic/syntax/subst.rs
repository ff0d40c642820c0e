//! Walks over the tree, and substitution without capture.
//!
//! A de Bruijn index is *loose* if its binder lies outside the expression. An *eigenvariable* is a constant that stands
//! for a bound variable, and is identified by the depth of that variable's binder.

use super::build::{bound, leaf};
use super::{Annotations, DeBruijnIndex, Depth, Expr, Form, Name, NameSet};
use crate::support::limit::with_stack_guard;
use rustc_hash::{FxHashMap, FxHashSet};

/// The state of one call of [`Expr::rewrite`].
struct Rewriter<F> {
    /// Returns the replacement of a part, or `None` if the walk is to go inside the part.
    replace: F,
    /// The results for large shared parts, by address and depth. A type such as `A → A` may hold one node twice. If
    /// such sharing is nested forty deep, this cache turns 2⁴⁰ visits into forty.
    cache: FxHashMap<(usize, Depth), Expr>,
}

/// A part with fewer nodes than this is walked by plain recursion. A larger part may be deep, so it is walked with an
/// explicit stack.
const SHALLOW_SIZE: usize = 128;

impl<F: FnMut(&Expr, Depth) -> Option<Expr>> Rewriter<F> {
    fn visit(&mut self, expr: &Expr, depth: Depth) -> Expr {
        self.visit_shallow(expr, depth).unwrap_or_else(|| self.visit_large(expr, depth))
    }

    /// Rewrites a part without the explicit stack. Returns `None` for a large part that has yet to be walked.
    #[inline]
    fn visit_shallow(&mut self, expr: &Expr, depth: Depth) -> Option<Expr> {
        match (self.replace)(expr, depth) {
            Some(replacement) => Some(replacement),
            None if expr.children().is_empty() && expr.annotations().is_none() => Some(expr.clone()),
            None if expr.size() < SHALLOW_SIZE => {
                let form = expr.form();
                let annotations = self.rewritten_annotations(expr, depth);
                Some(expr.rebuilt(form, annotations, expr.provenance(), |i, child| {
                    self.visit(child, depth + form.binder_count_over(i))
                }))
            }
            // Only parts that are both large and shared are cached.
            None if expr.is_worth_remembering() => self.cache.get(&(expr.address(), depth)).cloned(),
            None => None,
        }
    }

    fn rewritten_annotations(&mut self, expr: &Expr, depth: Depth) -> Option<Annotations> {
        expr.annotations().map(|annotations| with_stack_guard(|| annotations.map(|ty| self.visit(ty, depth))))
    }

    /// Rebuilds a large part with an explicit stack. `replace` has already declined to replace `root` itself.
    fn visit_large(&mut self, root: &Expr, depth: Depth) -> Expr {
        // `open` holds the nodes that are being rebuilt. Each comes with its depth, and with the number of its children
        // that have been started. `results` holds the finished children of those nodes.
        let mut open: Vec<(&Expr, Depth, u8)> = vec![(root, depth, 0)];
        let mut results: Vec<Expr> = Vec::new();
        while let Some((expr, depth, started_count)) = open.pop() {
            if let Some(child) = expr.children().get(usize::from(started_count)) {
                let child_depth = depth + expr.form().binder_count_over(started_count.into());
                open.push((expr, depth, started_count + 1));
                match self.visit_shallow(child, child_depth) {
                    Some(result) => results.push(result),
                    None => open.push((child, child_depth, 0)),
                }
                continue;
            }
            let is_shared = expr.is_worth_remembering();
            let annotations = self.rewritten_annotations(expr, depth);
            let mut children = results.drain(results.len() - usize::from(started_count)..);
            let next_child = |_, old: &Expr| children.next().unwrap_or_else(|| old.clone());
            let result = expr.rebuilt(expr.form(), annotations, expr.provenance(), next_child);
            drop(children);
            if is_shared {
                self.cache.insert((expr.address(), depth), result.clone());
            }
            results.push(result);
        }
        results.pop().unwrap_or_else(|| root.clone())
    }
}

impl Expr {
    /// Rebuilds the expression and its annotations from the top. `replace` gets each part with the number of binders
    /// above it. It returns the replacement of the part, or `None` to let the walk go inside the part.
    pub fn rewrite(&self, replace: impl FnMut(&Expr, Depth) -> Option<Expr>) -> Expr {
        Rewriter { replace, cache: FxHashMap::default() }.visit(self, 0)
    }

    /// Replaces each loose variable. `f` gets the index that the variable would have at the root, and the number of
    /// binders above the occurrence.
    pub fn map_loose(&self, f: &mut impl FnMut(DeBruijnIndex, Depth) -> Expr) -> Expr {
        fn walk(expr: &Expr, base: Depth, f: &mut impl FnMut(DeBruijnIndex, Depth) -> Expr) -> Expr {
            expr.rewrite(|part, depth| {
                let depth = base + depth;
                match part.form() {
                    // This part has no variable that is bound outside the whole expression.
                    _ if part.needed_binder_count() <= depth => Some(part.clone()),
                    Form::Bound(i) if i >= depth => {
                        let value = f(i - depth, depth);
                        // In `(x : A)`, the replacement of `x` keeps the ascription.
                        Some(value.ascribed_like(part, |ty| walk(ty, depth, f)))
                    }
                    _ => None,
                }
            })
        }
        walk(self, 0, f)
    }

    /// Replaces each loose variable by an eigenvariable, given that the expression stands under `depth` binders. The
    /// result has no loose variables, so a later substitution or shift can skip it.
    pub fn with_eigenvariables(&self, depth: Depth) -> Expr {
        self.map_loose(&mut |index, _| leaf(Form::Eigenvariable(depth - 1 - index)))
    }

    /// Turns each eigenvariable back into a de Bruijn index, given that the expression stands under `depth` binders.
    pub fn without_eigenvariables(&self, depth: Depth) -> Expr {
        self.map_eigenvariables(&|bound_at, binders_above| bound(depth - 1 - bound_at + binders_above))
    }

    /// Replaces each eigenvariable. `f` gets the depth at which the eigenvariable is bound, and the number of binders
    /// above the occurrence in this expression.
    pub fn map_eigenvariables(&self, f: &impl Fn(Depth, Depth) -> Expr) -> Expr {
        fn walk(expr: &Expr, base: Depth, f: &impl Fn(Depth, Depth) -> Expr) -> Expr {
            expr.rewrite(|part, binders_above| match part.form() {
                Form::Eigenvariable(depth) => {
                    let under = base + binders_above;
                    // In `(x : A)`, the replacement of `x` keeps the ascription.
                    Some(f(depth, under).ascribed_like(part, |ty| walk(ty, under, f)))
                }
                // A ground part has no eigenvariables and no unification variables, so the walk skips it.
                _ => part.is_ground().then(|| part.clone()),
            })
        }
        walk(self, 0, f)
    }

    /// This expression, moved under `by` more binders.
    pub fn shift(&self, by: Depth) -> Expr {
        if by == 0 || self.needed_binder_count() == 0 {
            return self.clone();
        }
        self.map_loose(&mut |i, depth| bound(i + by + depth))
    }

    /// This expression, moved outside the nearest binder, whose variable must not occur.
    pub fn unshift(&self) -> Expr {
        self.map_loose(&mut |i, depth| bound(i.saturating_sub(1) + depth))
    }

    /// `[value/x]self`, where `self` is the body of the binder of `x`.
    pub fn instantiate(&self, value: &Expr) -> Expr {
        // A large value with loose variables is shifted once for each depth, and its occurrences share the result.
        let mut shifted: FxHashMap<Depth, Expr> = FxHashMap::default();
        self.map_loose(&mut |i, depth| match i {
            0 if depth == 0 || value.needed_binder_count() == 0 || value.size() < 8 => value.shift(depth),
            0 => shifted.entry(depth).or_insert_with(|| value.shift(depth)).clone(),
            _ => bound(i - 1 + depth),
        })
    }

    /// Replaces these free names by de Bruijn indexes, so that the caller can put one binder for each name around the
    /// result. The first name belongs to the outermost binder.
    pub fn abstracted(&self, names: &[Name]) -> Expr {
        self.rewrite(|part, depth| {
            let Form::Free(name) = part.form() else { return None };
            let index_at_root = names.iter().rev().position(|other| *other == name)? as DeBruijnIndex;
            Some(bound(depth + index_at_root))
        })
    }

    /// Ascribes to this expression each type that is ascribed to `old`, after passing the type through `map`.
    #[inline]
    pub fn ascribed_like(self, old: &Expr, map: impl FnMut(&Expr) -> Expr) -> Expr {
        old.ascriptions().iter().map(map).fold(self, |expr, ty| expr.ascribed(ty))
    }

    /// Whether the loose variable `index` occurs, outside annotations.
    pub fn has_loose_index(&self, index: DeBruijnIndex) -> bool {
        let is_in_child =
            || self.scoped_children().any(|(child, binder_count)| child.has_loose_index(index + binder_count));
        self.may_have_loose_index(index) && (self.form() == Form::Bound(index) || with_stack_guard(is_in_child))
    }

    /// Visits the nodes and their annotations in pre-order. A large shared part is visited only once.
    pub fn visit_all(&self, f: impl FnMut(&Expr)) {
        self.visit(true, f);
    }

    fn visit(&self, with_annotations: bool, mut f: impl FnMut(&Expr)) {
        let mut pending = vec![self];
        let mut seen = FxHashSet::default();
        while let Some(expr) = pending.pop() {
            if !expr.is_worth_remembering() || seen.insert(expr.address()) {
                f(expr);
                let annotation_types = expr.annotation_types().filter(|_| with_annotations);
                pending.extend(expr.children().iter().rev().chain(annotation_types));
            }
        }
    }

    /// Removes all the type annotations. The annotation on a `∀` stays, because it says what the variable ranges over,
    /// and so is part of the type.
    pub fn without_annotations(&self) -> Expr {
        self.without_some_annotations(&mut || true)
    }

    /// Works as [`Expr::without_annotations`] does, but asks `erases_next` for each node in turn whether to erase it.
    pub fn without_some_annotations(&self, erases_next: &mut impl FnMut() -> bool) -> Expr {
        let is_kept = matches!(self.form(), Form::Forall(_)) || !erases_next();
        let annotations = self.annotations().filter(|_| is_kept).cloned();
        with_stack_guard(|| {
            self.rebuilt(self.form(), annotations, self.provenance(), |_, child| {
                child.without_some_annotations(erases_next)
            })
        })
    }

    /// Whether the expression has a `?`, which stands for a part that is yet to be found.
    pub fn has_goals(&self) -> bool {
        let mut has_goals = false;
        self.visit_all(|part| has_goals |= matches!(part.form(), Form::Goal(_)));
        has_goals
    }

    /// The number of nodes when the annotations are written out too.
    pub fn annotated_size(&self) -> usize {
        let mut pending = vec![self];
        let mut size = self.size();
        while let Some(part) = pending.pop() {
            size += part.annotation_types().map(Expr::size).sum::<usize>();
            pending.extend(part.children());
        }
        size
    }

    /// The free names, annotations included, in the order of their first use.
    pub fn free_names(&self) -> Vec<Name> {
        self.collect_free_names(true)
    }

    /// The free names outside annotations, in the order of their first use.
    pub fn free_variables(&self) -> Vec<Name> {
        self.collect_free_names(false)
    }

    fn collect_free_names(&self, with_annotations: bool) -> Vec<Name> {
        let mut names = Vec::new();
        let mut seen = NameSet::default();
        self.visit(with_annotations, |part| {
            if let Form::Free(name) = part.form()
                && seen.insert(name)
            {
                names.push(name);
            }
        });
        names
    }
}
