//! This file counts and finds the redexes that an expression has under a set of rules.
//!
//! Redexes are numbered from 0, outermost first and then from left to right. Where several rules match one node, their
//! redexes come in the order of the set. Each node caches the number of redexes in its subtree, so the `n`th redex is
//! found by walking down a single path.

use super::pattern::is_variable;
use super::{Pattern, Redex, RedexName, Rule};
use crate::logic::syntax::{ChildIndex, Expr, Path};
use crate::support::limit::with_stack_guard_if_large;
use crate::support::work::locked;
use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;

#[derive(Clone, Copy, Debug)]
pub struct Rules {
    set: &'static RuleIndex,
    /// A number that identifies the set. A node caches its count of redexes together with this number, so that a count
    /// for another set is never used.
    tag: u64,
}

/// The rules of a set, grouped by the form (the constructor of the syntax) at the root of their left sides.
#[derive(Debug)]
struct RuleIndex {
    all: Vec<&'static Rule>,
    /// Entry `form.number()` lists the rules that may match a node of that form.
    by_root: Vec<Vec<&'static Rule>>,
    /// The rules that may match a node of any form, since their left side has a metavariable at its root, as `D[t]`
    /// has.
    of_any_root: Vec<&'static Rule>,
}

impl RuleIndex {
    fn new(all: Vec<&'static Rule>) -> RuleIndex {
        let root_number =
            |rule: &Rule| if let Pattern::Node(form, _) = rule.pattern() { Some(form.number()) } else { None };
        let rules_for = |form_number: Option<usize>| {
            let may_match = |rule: &&Rule| root_number(rule).is_none() || root_number(rule) == form_number;
            all.iter().copied().filter(may_match).collect::<Vec<_>>()
        };
        let form_count = all.iter().filter_map(|rule| root_number(rule)).max().map_or(0, |last| last + 1);
        let by_root = (0..form_count).map(|form_number| rules_for(Some(form_number))).collect();
        RuleIndex { by_root, of_any_root: rules_for(None), all }
    }
}

impl Rules {
    /// Makes a set. Sets are interned, so the same rules in the same order always get the same tag.
    pub fn new(rules: impl IntoIterator<Item = &'static Rule>) -> Rules {
        static KNOWN: Mutex<Vec<Rules>> = Mutex::new(Vec::new());
        let rules: Vec<&'static Rule> = rules.into_iter().collect();
        let same = |set: &&Rules| set.iter().map(std::ptr::from_ref).eq(rules.iter().copied().map(std::ptr::from_ref));
        let mut known = locked(&KNOWN);
        known.iter().find(same).copied().unwrap_or_else(|| {
            // Tags start at 1, so that a node's empty cache, which holds 0, belongs to no set.
            let set = Rules { set: Box::leak(Box::new(RuleIndex::new(rules))), tag: known.len() as u64 + 1 };
            known.push(set);
            set
        })
    }

    pub fn iter(self) -> impl Iterator<Item = &'static Rule> {
        self.set.all.iter().copied()
    }

    /// The rules that may match at the root of an expression.
    #[inline]
    fn candidates_at_root(self, expr: &Expr) -> impl Iterator<Item = &'static Rule> + use<> {
        self.set.by_root.get(expr.form().number()).unwrap_or(&self.set.of_any_root).iter().copied()
    }

    /// Returns the subset of the rules that `keep` accepts.
    pub fn only(self, keep: impl Fn(&Rule) -> bool) -> Rules {
        Rules::new(self.iter().filter(|rule| keep(rule)))
    }

    /// Whether the two are the same set, with the very same rules in the same order.
    pub fn is(self, other: Rules) -> bool {
        self.tag == other.tag
    }

    /// The redexes at the root of an expression.
    #[inline]
    pub fn redexes_at_root(self, expr: &Expr) -> impl Iterator<Item = Redex> {
        self.candidates_at_root(expr).flat_map(move |rule| {
            // A left side with a context, such as `D[t]`, may match in several ways, which differ in where the hole is.
            rule.ways(expr).into_iter().map(move |hole_paths| Redex { rule, path: Path::default(), hole_paths })
        })
    }

    /// The `n`th redex at the root of an expression, counted from 0.
    #[inline]
    pub(super) fn nth_at_root(self, expr: &Expr, mut n: usize) -> Option<Redex> {
        self.candidates_at_root(expr).find_map(|rule| {
            let count = rule.count(expr);
            if n >= count {
                n -= count;
                return None;
            }
            let hole_paths = if rule.left.contexts.is_empty() { Vec::new() } else { rule.ways(expr).swap_remove(n) };
            Some(Redex { rule, path: Path::default(), hole_paths })
        })
    }

    /// Whether the rules still find their redexes after `freezer.rs` has replaced bound variables by constants.
    pub fn allow_freezing(self) -> bool {
        self.iter().all(Rule::allows_freezing)
    }

    /// The number of redexes in an expression.
    pub fn redex_count(self, expr: &Expr) -> usize {
        self.count_charging_work(expr, &mut 0)
    }

    /// Counts the redexes. Adds to `work` the number of nodes that had no cached count.
    #[inline]
    pub(super) fn count_charging_work(self, expr: &Expr, work: &mut u64) -> usize {
        // The node's cache holds the tag of a set in its high 32 bits, and the count for that set in its low 32 bits.
        let cached = expr.redex_count_cache().load(Relaxed);
        if cached >> 32 == self.tag {
            return cached as u32 as usize;
        }
        if is_variable(expr.form()) { 0 } else { self.recount(expr, work) }
    }

    /// Counts the redexes of a node that has no cached count for this set, and caches the result.
    fn recount(self, expr: &Expr, work: &mut u64) -> usize {
        *work += 1;
        let inside: usize = with_stack_guard_if_large(expr.size(), || {
            expr.children().iter().map(|child| self.count_charging_work(child, work)).sum()
        });
        let at_root: usize = self.candidates_at_root(expr).map(|rule| rule.count(expr)).sum();
        let count = (inside + at_root).min(u32::MAX as usize);
        expr.redex_count_cache().store(self.tag << 32 | count as u64, Relaxed);
        count
    }

    /// Finds the child that holds the `n`th redex. Returns the child's index and the number of that redex within the
    /// child. Returns `None` if the redex is at the root, or if there are not that many redexes.
    pub(super) fn child_with_redex(self, expr: &Expr, n: usize) -> Option<(usize, usize)> {
        let mut n = n.checked_sub(self.count_at_root(expr))?;
        expr.children().iter().enumerate().find_map(|(i, child)| {
            let count = self.redex_count(child);
            let found = (n < count).then_some((i, n));
            n = n.saturating_sub(count);
            found
        })
    }

    /// The number of redexes at the root of an expression.
    pub(super) fn count_at_root(self, expr: &Expr) -> usize {
        self.redex_count(expr).saturating_sub(expr.children().iter().map(|child| self.redex_count(child)).sum())
    }

    /// The `n`th redex, counted from 0, outermost first and then left to right.
    pub fn nth_redex(self, expr: &Expr, mut n: usize) -> Option<Redex> {
        if n >= self.redex_count(expr) {
            return None;
        }
        let mut path = Path::default();
        let mut node = expr;
        while let Some((child, rest)) = self.child_with_redex(node, n) {
            path.0.push(child as ChildIndex);
            node = &node.children()[child];
            n = rest;
        }
        Some(Redex { path, ..self.nth_at_root(node, n)? })
    }

    /// How many redexes come before this one.
    pub fn redex_count_before(self, expr: &Expr, Redex { rule, path, hole_paths }: &Redex) -> usize {
        // Each ancestor adds the redexes at its own root, and those in its children to the left of the path. These are
        // all of its redexes, less those in the child on the path and in the later children.
        let count_from_child =
            |parent: &Expr, child: usize| parent.children()[child..].iter().map(|c| self.redex_count(c)).sum::<usize>();
        let earlier_at_same_node = expr.at(path).and_then(|node| {
            self.redexes_at_root(node).position(|other| other.rule.id == rule.id && other.hole_paths == *hole_paths)
        });
        expr.ancestors(path)
            .map(|(parent, child)| self.redex_count(parent) - count_from_child(parent, child))
            .sum::<usize>()
            + earlier_at_same_node.unwrap_or(0)
    }

    pub fn redexes(self, expr: &Expr) -> impl Iterator<Item = Redex> {
        (0..).map_while(move |n| self.nth_redex(expr, n))
    }

    /// Takes each possible step of `expr` in order, and calls `each` on the resulting whole expression. Stops and
    /// returns false as soon as `each` returns false.
    pub fn for_each_reduct(self, expr: &Expr, mut each: impl FnMut(Expr) -> bool) -> bool {
        let mut ancestors: Vec<(&Expr, usize)> = Vec::new();
        // Each entry has a part to visit, the number of ancestors of its parent, and that parent with the part's index.
        let mut pending = vec![(expr, 0, None)];
        while let Some((part, depth, parent)) = pending.pop() {
            ancestors.truncate(depth);
            ancestors.extend(parent);
            for redex in self.redexes_at_root(part).take(self.count_at_root(part)) {
                let reduct = ancestors
                    .iter()
                    .rev()
                    .fold(redex.contractum(part), |part, (parent, child)| parent.with_child(*child, &part));
                if !each(reduct) {
                    return false;
                }
            }
            let children = part.children().iter().enumerate().rev().filter(|(_, child)| self.redex_count(child) > 0);
            pending.extend(children.map(|(i, child)| (child, ancestors.len(), Some((part, i)))));
        }
        true
    }

    /// The first redex at a path.
    pub fn at(self, expr: &Expr, path: &[ChildIndex]) -> Option<Redex> {
        Some(Redex { path: Path(path.to_vec()), ..self.nth_at_root(expr.at(path)?, 0)? })
    }

    /// Finds the redex that a user has named. The rule may be given by its id or by its symbol.
    pub fn find(self, expr: &Expr, RedexName { path, rule, way }: &RedexName) -> Option<Redex> {
        let is_meant = |found: &Redex| {
            rule.as_ref().is_none_or(|rule| found.rule.id.eq_ignore_ascii_case(rule) || found.rule.symbol == rule)
        };
        Some(Redex { path: path.clone(), ..self.redexes_at_root(expr.at(path)?).filter(is_meant).nth(*way)? })
    }

    /// Names a redex by its path, and also by its rule if it is not the first redex at that path.
    pub fn name_of_redex(self, expr: &Expr, redex: &Redex) -> RedexName {
        let is_first = self.at(expr, &redex.path).as_ref() == Some(redex);
        let ways = expr.at(&redex.path).map(|part| redex.rule.ways(part)).unwrap_or_default();
        let way = ways.iter().position(|holes| *holes == redex.hole_paths).unwrap_or(0);
        RedexName { path: redex.path.clone(), rule: (!is_first).then(|| redex.rule.id.to_owned()), way }
    }
}
