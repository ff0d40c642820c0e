//! Rules, and their closure under every position.

use crate::limit::shallow_or_deep;
use crate::syntax::{Child, Expr, Path};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

/// The right-hand side of a rule that has matched, not yet built: listing redexes needs none.
pub type Contractum<'a> = Box<dyn FnOnce() -> Expr + 'a>;

pub fn later<'a>(build: impl FnOnce() -> Expr + 'a) -> Option<Contractum<'a>> {
    Some(Box::new(build))
}

/// A reduction rule on the root of an expression.
///
/// The engine relies on three things. At most one rule of a calculus matches a node. A pattern looks
/// at most two levels down. The only other condition is that a binder's variable, which is a
/// child of its body, occurs nowhere else.
#[derive(Debug)]
pub struct Rule {
    /// Its name in JSON and on the command line.
    pub id: &'static str,
    pub symbol: &'static str,
    /// The rule as the paper writes it.
    pub schema: &'static str,
    /// Where each letter of the schema lies in a redex.
    pub letters: &'static [(&'static str, &'static [Child])],
    pub apply: fn(&Expr) -> Option<Contractum<'_>>,
}

#[derive(Clone, Debug)]
pub struct Redex {
    pub rule: &'static Rule,
    pub path: Path,
}

impl Redex {
    /// The whole of `expr` after this step; `expr` itself if the redex is not one of its own.
    pub fn contract(&self, expr: &Expr) -> Expr {
        match expr.at(&self.path).and_then(self.rule.apply) {
            Some(contractum) => expr.replace(&self.path, contractum()),
            None => expr.clone(),
        }
    }
}

/// A set of rules. Each node remembers how many redexes it holds for the set that last asked.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    rules: &'static [&'static Rule],
    tag: u64,
}

impl Rules {
    pub fn new(rules: impl IntoIterator<Item = &'static Rule>) -> Rules {
        static KNOWN: Mutex<Vec<Rules>> = Mutex::new(Vec::new());
        let rules: Vec<&'static Rule> = rules.into_iter().collect();
        let same = |set: &&Rules| set.iter().map(std::ptr::from_ref).eq(rules.iter().copied().map(std::ptr::from_ref));
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        known.iter().find(same).copied().unwrap_or_else(|| {
            let set = Rules { rules: rules.leak(), tag: known.len() as u64 + 1 };
            known.push(set);
            set
        })
    }

    pub fn iter(self) -> impl Iterator<Item = &'static Rule> {
        self.rules.iter().copied()
    }

    pub fn only(self, keep: impl Fn(&Rule) -> bool) -> Rules {
        Rules::new(self.iter().filter(|rule| keep(rule)))
    }

    /// The rule that applies at the root, with its right-hand side.
    pub fn matching(self, expr: &Expr) -> Option<(&'static Rule, Contractum<'_>)> {
        self.iter().find_map(|rule| Some((rule, (rule.apply)(expr)?)))
    }

    /// The number of redexes.
    pub fn count(self, expr: &Expr) -> usize {
        self.count_new(expr, &mut 0)
    }

    /// The number of redexes. `work` goes up by the nodes that had not been counted before.
    #[inline]
    pub(super) fn count_new(self, expr: &Expr, work: &mut u64) -> usize {
        let memo = expr.memo().load(Relaxed);
        if memo >> 32 == self.tag {
            return memo as u32 as usize;
        }
        if expr.children().is_empty() { 0 } else { self.recount(expr, work) }
    }

    fn recount(self, expr: &Expr, work: &mut u64) -> usize {
        *work += 1;
        let inside: usize =
            shallow_or_deep(expr.size(), || expr.children().iter().map(|child| self.count_new(child, work)).sum());
        let count = (inside + usize::from(self.matching(expr).is_some())).min(u32::MAX as usize);
        expr.memo().store(self.tag << 32 | count as u64, Relaxed);
        count
    }

    /// The child that holds the redex with `n` others before it, and how many of those the child
    /// holds. `None` if it is the root, or if there are not that many.
    pub(super) fn towards(self, expr: &Expr, n: usize) -> Option<(usize, usize)> {
        let mut n = n.checked_sub(usize::from(self.is_redex(expr)))?;
        expr.children().iter().enumerate().find_map(|(i, child)| {
            let count = self.count(child);
            let found = (n < count).then_some((i, n));
            n = n.saturating_sub(count);
            found
        })
    }

    pub(super) fn is_redex(self, expr: &Expr) -> bool {
        self.count(expr) > expr.children().iter().map(|child| self.count(child)).sum()
    }

    /// The redex with `n` others before it, outermost first and then left to right.
    pub fn nth(self, expr: &Expr, mut n: usize) -> Option<Redex> {
        if n >= self.count(expr) {
            return None;
        }
        let (mut path, mut node) = (Path::default(), expr);
        while let Some((child, rest)) = self.towards(node, n) {
            path.0.push(child as Child);
            (node, n) = (&node.children()[child], rest);
        }
        Some(Redex { rule: self.matching(node)?.0, path })
    }

    /// How many redexes come before the node at `path`.
    pub fn before(self, expr: &Expr, path: &[Child]) -> usize {
        let later =
            |parent: &Expr, child: usize| parent.children()[child..].iter().map(|c| self.count(c)).sum::<usize>();
        expr.ancestors(path).map(|(parent, child)| self.count(parent) - later(parent, child)).sum()
    }

    pub fn redexes(self, expr: &Expr) -> impl Iterator<Item = Redex> {
        (0..).map_while(move |n| self.nth(expr, n))
    }

    /// Gives `each` the whole reduct of every step in order, while it answers true. False if it stopped.
    pub fn each_step(self, expr: &Expr, mut each: impl FnMut(Expr) -> bool) -> bool {
        let mut above: Vec<(&Expr, usize)> = Vec::new();
        let mut pending = vec![(expr, 0, None)];
        while let Some((part, depth, parent)) = pending.pop() {
            above.truncate(depth);
            above.extend(parent);
            if let Some((_, contractum)) = self.is_redex(part).then(|| self.matching(part)).flatten() {
                let reduct =
                    above.iter().rev().fold(contractum(), |part, (parent, child)| parent.with_child(*child, &part));
                if !each(reduct) {
                    return false;
                }
            }
            let children = part.children().iter().enumerate().rev().filter(|(_, child)| self.count(child) > 0);
            pending.extend(children.map(|(i, child)| (child, above.len(), Some((part, i)))));
        }
        true
    }

    pub fn at(self, expr: &Expr, path: &[Child]) -> Option<Redex> {
        Some(Redex { rule: self.matching(expr.at(path)?)?.0, path: Path(path.to_vec()) })
    }
}
