//! A set of rules, closed under every position. Several may match at one place, and are then in their own order.

use super::class::is_variable;
use super::{Pattern, Place, Redex, Rule};
use crate::logic::syntax::{Child, Expr, Path};
use crate::support::limit::shallow_or_deep;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

/// A set of rules. Each node remembers how many redexes it holds for the set that last asked.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    set: &'static Set,
    tag: u64,
}

#[derive(Debug)]
struct Set {
    all: Vec<&'static Rule>,
    /// By the number of a form, the rules that may match a node of that form.
    by_root: Vec<Vec<&'static Rule>>,
    /// The rules that may match a node of any form, since their left side starts with a letter or a context.
    of_any_root: Vec<&'static Rule>,
}

impl Set {
    fn new(all: Vec<&'static Rule>) -> Set {
        let root = |rule: &Rule| if let Pattern::Node(form, _) = rule.pattern() { Some(form.number()) } else { None };
        let at = |number: Option<usize>| {
            all.iter().copied().filter(|rule| root(rule).is_none() || root(rule) == number).collect::<Vec<_>>()
        };
        let numbers = all.iter().filter_map(|rule| root(rule)).max().map_or(0, |last| last + 1);
        Set { by_root: (0..numbers).map(|number| at(Some(number))).collect(), of_any_root: at(None), all }
    }
}

impl Rules {
    pub fn new(rules: impl IntoIterator<Item = &'static Rule>) -> Rules {
        static KNOWN: Mutex<Vec<Rules>> = Mutex::new(Vec::new());
        let rules: Vec<&'static Rule> = rules.into_iter().collect();
        let same = |set: &&Rules| set.iter().map(std::ptr::from_ref).eq(rules.iter().copied().map(std::ptr::from_ref));
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        known.iter().find(same).copied().unwrap_or_else(|| {
            let set = Rules { set: Box::leak(Box::new(Set::new(rules))), tag: known.len() as u64 + 1 };
            known.push(set);
            set
        })
    }

    pub fn iter(self) -> impl Iterator<Item = &'static Rule> {
        self.set.all.iter().copied()
    }

    /// Those that may match at the root of an expression.
    #[inline]
    fn for_root(self, expr: &Expr) -> impl Iterator<Item = &'static Rule> + use<> {
        self.set.by_root.get(expr.form().number()).unwrap_or(&self.set.of_any_root).iter().copied()
    }

    pub fn only(self, keep: impl Fn(&Rule) -> bool) -> Rules {
        Rules::new(self.iter().filter(|rule| keep(rule)))
    }

    /// Whether it is that very set.
    pub fn is(self, other: Rules) -> bool {
        self.tag == other.tag
    }

    /// The redexes that the root is.
    #[inline]
    pub fn matching(self, expr: &Expr) -> impl Iterator<Item = Redex> {
        self.for_root(expr).flat_map(move |rule| {
            rule.ways(expr).into_iter().map(move |holes| Redex { rule, path: Path::default(), holes })
        })
    }

    /// The one among them that has `n` others before it.
    #[inline]
    pub(super) fn nth_at_root(self, expr: &Expr, mut n: usize) -> Option<Redex> {
        self.for_root(expr).find_map(|rule| {
            let count = rule.count(expr);
            if n >= count {
                n -= count;
                return None;
            }
            let holes = if rule.left.contexts.is_empty() { Vec::new() } else { rule.ways(expr).swap_remove(n) };
            Some(Redex { rule, path: Path::default(), holes })
        })
    }

    /// Whether a reduction of which only the end is wanted may freeze variables.
    pub fn allow_freezing(self) -> bool {
        self.iter().all(Rule::allows_freezing)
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
        if is_variable(expr.form()) { 0 } else { self.recount(expr, work) }
    }

    fn recount(self, expr: &Expr, work: &mut u64) -> usize {
        *work += 1;
        let inside: usize =
            shallow_or_deep(expr.size(), || expr.children().iter().map(|child| self.count_new(child, work)).sum());
        let count = (inside + self.for_root(expr).map(|rule| rule.count(expr)).sum::<usize>()).min(u32::MAX as usize);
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
        let mut path = Path::default();
        let mut node = expr;
        while let Some((child, rest)) = self.towards(node, n) {
            path.0.push(child as Child);
            (node, n) = (&node.children()[child], rest);
        }
        Some(Redex { path, ..self.nth_at_root(node, n)? })
    }

    /// How many redexes come before this one.
    pub fn before(self, expr: &Expr, Redex { rule, path, holes }: &Redex) -> usize {
        let later =
            |parent: &Expr, child: usize| parent.children()[child..].iter().map(|c| self.count(c)).sum::<usize>();
        let there = expr
            .at(path)
            .and_then(|node| self.matching(node).position(|other| other.rule.id == rule.id && other.holes == *holes));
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
            for redex in self.matching(part).take(self.at_root(part)) {
                let reduct = above
                    .iter()
                    .rev()
                    .fold(redex.contractum(part), |part, (parent, child)| parent.with_child(*child, &part));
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
        Some(Redex { path: Path(path.to_vec()), ..self.nth_at_root(expr.at(path)?, 0)? })
    }

    pub fn find(self, expr: &Expr, Place { path, rule, way }: &Place) -> Option<Redex> {
        let is_meant = |found: &Redex| {
            rule.as_ref().is_none_or(|rule| found.rule.id.eq_ignore_ascii_case(rule) || found.rule.symbol == rule)
        };
        Some(Redex { path: path.clone(), ..self.matching(expr.at(path)?).filter(is_meant).nth(*way)? })
    }

    /// A redex by its path, and by its rule too if it is not the first there.
    pub fn place_of(self, expr: &Expr, redex: &Redex) -> Place {
        let is_first = self.at(expr, &redex.path).as_ref() == Some(redex);
        let ways = expr.at(&redex.path).map(|part| redex.rule.ways(part)).unwrap_or_default();
        let way = ways.iter().position(|holes| *holes == redex.holes).unwrap_or(0);
        Place { path: redex.path.clone(), rule: (!is_first).then(|| redex.rule.id.to_owned()), way }
    }
}
