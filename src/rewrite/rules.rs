//! A set of rules, closed under every position. Several may match at one place, and are then in their own order.

use super::{Place, Redex, Rule};
use crate::limit::shallow_or_deep;
use crate::syntax::{Child, Expr, Path};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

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

    /// Whether it is that very set.
    pub fn is(self, other: Rules) -> bool {
        self.tag == other.tag
    }

    /// The rules that apply at the root.
    pub fn matching(self, expr: &Expr) -> impl Iterator<Item = &'static Rule> {
        self.iter().filter(move |rule| rule.matches(expr))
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
        let count = (inside + self.matching(expr).count()).min(u32::MAX as usize);
        expr.memo().store(self.tag << 32 | count as u64, Relaxed);
        count
    }

    /// The child that holds the redex with `n` others before it, and how many of those the child
    /// holds. `None` if it is the root, or if there are not that many.
    pub(super) fn towards(self, expr: &Expr, n: usize) -> Option<(usize, usize)> {
        let mut n = n.checked_sub(self.at_root(expr))?;
        expr.children().iter().enumerate().find_map(|(i, child)| {
            let count = self.count(child);
            let found = (n < count).then_some((i, n));
            n = n.saturating_sub(count);
            found
        })
    }

    /// How many redexes the root itself is.
    pub(super) fn at_root(self, expr: &Expr) -> usize {
        self.count(expr).saturating_sub(expr.children().iter().map(|child| self.count(child)).sum())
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
        Some(Redex { rule: self.matching(node).nth(n)?, path })
    }

    /// How many redexes come before this one.
    pub fn before(self, expr: &Expr, Redex { rule, path }: &Redex) -> usize {
        let later =
            |parent: &Expr, child: usize| parent.children()[child..].iter().map(|c| self.count(c)).sum::<usize>();
        let there = expr.at(path).and_then(|node| self.matching(node).position(|other| other.id == rule.id));
        expr.ancestors(path).map(|(parent, child)| self.count(parent) - later(parent, child)).sum::<usize>()
            + there.unwrap_or(0)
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
            for rule in self.matching(part).take(self.at_root(part)) {
                let reduct = above
                    .iter()
                    .rev()
                    .fold(rule.contract(part), |part, (parent, child)| parent.with_child(*child, &part));
                if !each(reduct) {
                    return false;
                }
            }
            let children = part.children().iter().enumerate().rev().filter(|(_, child)| self.count(child) > 0);
            pending.extend(children.map(|(i, child)| (child, above.len(), Some((part, i)))));
        }
        true
    }

    /// The first redex at a path.
    pub fn at(self, expr: &Expr, path: &[Child]) -> Option<Redex> {
        Some(Redex { rule: self.matching(expr.at(path)?).next()?, path: Path(path.to_vec()) })
    }

    pub fn find(self, expr: &Expr, Place { path, rule }: &Place) -> Option<Redex> {
        let is_meant = |found: &&Rule| {
            rule.as_ref().is_none_or(|rule| found.id.eq_ignore_ascii_case(rule) || found.symbol == rule)
        };
        Some(Redex { rule: self.matching(expr.at(path)?).find(is_meant)?, path: path.clone() })
    }

    /// A redex by its path, and by its rule too if it is not the first there.
    pub fn place_of(self, expr: &Expr, redex: &Redex) -> Place {
        let is_first = self.at(expr, &redex.path).as_ref() == Some(redex);
        Place { path: redex.path.clone(), rule: (!is_first).then(|| redex.rule.id.to_owned()) }
    }
}
