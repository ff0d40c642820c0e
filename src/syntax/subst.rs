//! Walks over the tree, and substitution without capture.

use super::build::bound;
use super::{Depth, Expr, Form, Index, Name};
use crate::limit::deep;
use rustc_hash::{FxHashMap, FxHashSet};

struct Rewriter<F> {
    replace: F,
    /// Keeps a large shared part shared, so that a type that doubles forty times costs forty visits.
    done: FxHashMap<(usize, Depth), Expr>,
}

impl<F: FnMut(&Expr, Depth) -> Option<Expr>> Rewriter<F> {
    fn visit(&mut self, expr: &Expr, depth: Depth) -> Expr {
        if let Some(replacement) = (self.replace)(expr, depth) {
            return replacement;
        }
        if expr.size() < 32 {
            return self.descend(expr, depth);
        }
        if !expr.is_worth_remembering() {
            return deep(|| self.descend(expr, depth));
        }
        let key = (expr.address(), depth);
        if let Some(known) = self.done.get(&key) {
            return known.clone();
        }
        let result = deep(|| self.descend(expr, depth));
        self.done.insert(key, result.clone());
        result
    }

    fn descend(&mut self, expr: &Expr, depth: Depth) -> Expr {
        if expr.children().is_empty() && expr.note().is_none() {
            return expr.clone();
        }
        let note = expr.note().map(|note| note.map(|ty| self.visit(ty, depth)));
        let inner = depth + expr.form().scope();
        expr.remake(expr.form(), note, expr.mark(), |_, child| self.visit(child, inner))
    }
}

impl Expr {
    /// Rebuilds the expression and its annotations from the top. `replace` sees each part with the
    /// number of binders above it, and either gives its replacement or lets the walk go inside.
    pub fn rewrite(&self, replace: impl FnMut(&Expr, Depth) -> Option<Expr>) -> Expr {
        Rewriter { replace, done: FxHashMap::default() }.visit(self, 0)
    }

    /// Replaces each loose variable. `f` gets its index as seen from the root, and the depth where it stands.
    pub fn map_loose(&self, f: &mut impl FnMut(Index, Depth) -> Expr) -> Expr {
        fn walk(expr: &Expr, base: Depth, f: &mut impl FnMut(Index, Depth) -> Expr) -> Expr {
            expr.rewrite(|part, depth| {
                let depth = base + depth;
                match part.form() {
                    _ if part.loose() <= depth => Some(part.clone()),
                    Form::Bound(i) if i >= depth => {
                        let value = f(i - depth, depth);
                        Some(part.ascriptions().iter().fold(value, |value, ty| value.ascribed(walk(ty, depth, f))))
                    }
                    _ => None,
                }
            })
        }
        walk(self, 0, f)
    }

    /// The same expression under `by` more binders.
    pub fn shift(&self, by: Depth) -> Expr {
        if by == 0 || self.loose() == 0 {
            return self.clone();
        }
        self.map_loose(&mut |i, depth| bound(i + by + depth))
    }

    /// The same expression outside the nearest binder, whose variable must not occur.
    pub fn unshift(&self) -> Expr {
        self.map_loose(&mut |i, depth| bound(i.saturating_sub(1) + depth))
    }

    /// `[value/x]self`, where `self` is the body of the binder of `x`.
    pub fn instantiate(&self, value: &Expr) -> Expr {
        let mut shifted: FxHashMap<Depth, Expr> = FxHashMap::default();
        self.map_loose(&mut |i, depth| match i {
            0 if depth == 0 || value.loose() == 0 || value.size() < 8 => value.shift(depth),
            0 => shifted.entry(depth).or_insert_with(|| value.shift(depth)).clone(),
            _ => bound(i - 1 + depth),
        })
    }

    /// Whether the loose variable `index` occurs, outside annotations.
    pub fn mentions(&self, index: Index) -> bool {
        let inner = index + self.form().scope();
        self.may_mention(index)
            && (self.form() == Form::Bound(index) || deep(|| self.children().iter().any(|child| child.mentions(inner))))
    }

    /// Visits the nodes and their annotations in pre-order, a large shared part only once.
    pub fn visit_all(&self, mut f: impl FnMut(&Expr)) {
        let (mut pending, mut seen) = (vec![self], FxHashSet::default());
        while let Some(expr) = pending.pop() {
            if !expr.is_worth_remembering() || seen.insert(expr.address()) {
                f(expr);
                pending.extend(expr.children().iter().rev().chain(expr.noted()));
            }
        }
    }

    /// The number of nodes when the annotations are written out too.
    pub fn annotated_size(&self) -> usize {
        let (mut pending, mut size) = (vec![self], self.size());
        while let Some(part) = pending.pop() {
            size += part.noted().map(Expr::size).sum::<usize>();
            pending.extend(part.children());
        }
        size
    }

    /// The free names, annotations included, in the order of their first use.
    pub fn free_names(&self) -> Vec<Name> {
        let (mut names, mut seen) = (Vec::new(), ustr::UstrSet::default());
        self.visit_all(|part| {
            if let Form::Free(name) = part.form()
                && seen.insert(name)
            {
                names.push(name);
            }
        });
        names
    }
}
