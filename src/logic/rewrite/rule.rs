//! This file defines reduction rules, such as `rule mu: (x) x l => l if x not in l`, and their redexes.
//!
//! A left side may have a *context*, which is an expression with a hole, such as `D` in `D[t]`. The rule can then match
//! one node in several *ways*, one for each position of the hole.

use super::pattern::is_variable;
use super::{EqualityCondition, FreshnessCondition, Holes, LeftSide, MetavariableAddress, NoResult, Pattern, Template};
use crate::logic::print::PrintedSchema;
use crate::logic::syntax::{BinderIndex, Expr, Name, Path};
use smallvec::SmallVec;

/// A piece of the sentence that explains a step to the user, such as "puts `u` for `x`".
#[derive(Clone, Debug)]
pub enum SentencePiece {
    Words(String),
    /// The part that a metavariable has matched.
    Part(MetavariableAddress),
    /// The name of a variable that the left side binds.
    Variable(MetavariableAddress, BinderIndex),
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// The rule's name in JSON and on the command line.
    pub id: &'static str,
    /// The rule's name on the screen, such as `β`.
    pub symbol: &'static str,
    /// The text that follows `rule NAME:` in the theory file.
    pub text: &'static str,
    /// The two sides as they are shown to people. The right side includes the conditions.
    pub sides: [PrintedSchema; 2],
    /// Each metavariable of the left side, with its address in a redex.
    pub metavariables: Vec<(Name, MetavariableAddress)>,
    pub left: LeftSide,
    /// The right side, which builds the contractum.
    pub template: Template,
    /// The sentence with which the stepper explains a step by this rule. It is empty if the theory gives none.
    pub sentence: Vec<SentencePiece>,
}

impl Rule {
    /// The whole rule as it is shown to people, such as `{t []} → t`.
    pub fn schema(&self) -> PrintedSchema {
        PrintedSchema::joined(self.sides.clone(), " → ")
    }

    /// The pattern that a redex matches. The left side of a rule has only one.
    #[inline(always)]
    pub fn pattern(&self) -> &Pattern {
        &self.left.patterns[0]
    }

    /// The number of ways in which the rule matches at the root. Only a rule with a context can have more than one.
    #[inline(always)]
    pub(super) fn count(&self, expr: &Expr) -> usize {
        match self.pattern().matches(expr) {
            false => 0,
            true if self.left.is_decided_by_patterns() => 1,
            true => self.ways_where_conditions_hold(expr).len(),
        }
    }

    #[inline(always)]
    pub fn matches(&self, expr: &Expr) -> bool {
        self.count(expr) > 0
    }

    #[inline]
    pub(super) fn ways(&self, expr: &Expr) -> SmallVec<[Holes; 1]> {
        if self.pattern().matches(expr) { self.ways_where_conditions_hold(expr) } else { SmallVec::new() }
    }

    /// Lists the ways of matching in which the conditions hold. The pattern must be known to match `expr`.
    fn ways_where_conditions_hold(&self, expr: &Expr) -> SmallVec<[Holes; 1]> {
        let holds = |holes: &Holes| self.left.with_match(expr, holes, |matched| self.left.conditions_hold(matched));
        match self.left.contexts.is_empty() {
            // With no context there is at most one way, and it has no holes.
            true => Some(Holes::new()).into_iter().filter(holds).collect(),
            // A variable is never a redex, even if it matches a pattern such as `D[x]` with an empty context.
            false if is_variable(expr.form()) => SmallVec::new(),
            false => self.pattern().ways(expr, &mut None).into_iter().filter(holds).collect(),
        }
    }

    /// Returns the holes of the first way in which an expression has the shape of the left side. The rule's conditions
    /// are not checked.
    pub fn holes_in(&self, expr: &Expr) -> Option<Holes> {
        match self.left.contexts.is_empty() {
            true => self.pattern().has_forms(expr).then(Holes::new),
            false => self.pattern().ways(expr, &mut None).into_iter().next(),
        }
    }

    /// Finds the first condition `x not in T` that does not hold.
    pub fn violated_freshness_condition(&self, expr: &Expr, holes: &[Path]) -> Option<&FreshnessCondition> {
        self.left.with_match(expr, holes, |matched| {
            self.left.freshness_conditions.iter().find(|condition| !condition.holds(matched))
        })
    }

    /// Finds the first metavariable that occurs twice and has matched two different parts.
    pub fn violated_equality_condition(&self, expr: &Expr, holes: &[Path]) -> Option<&EqualityCondition> {
        self.left.with_match(expr, holes, |matched| {
            self.left.equality_conditions.iter().find(|condition| !condition.holds(matched))
        })
    }

    /// Builds the contractum of a node that has the shape of the left side. If the right side calls a function that
    /// fails, the result is an expression past the size limit, which every caller refuses.
    #[inline]
    pub fn contract(&self, redex: &Expr, holes: &[Path]) -> Expr {
        self.try_to_contract(redex, holes).unwrap_or_else(NoResult::oversized_stand_in)
    }

    /// Works as `contract` does, but reports a function that fails as an error.
    #[inline]
    pub fn try_to_contract(&self, redex: &Expr, holes: &[Path]) -> Result<Expr, NoResult> {
        self.left.with_match(redex, holes, |matched| self.template.try_to_build(matched))
    }

    /// How many levels below a node the rule looks. A deeper change cannot make the node a redex, except by removing
    /// the last use of the `x` of a condition `x not in T`. Returns `None` if the depth is unbounded.
    pub(super) fn pattern_depth(&self) -> Option<usize> {
        // The zipper (`zipper.rs`) uses this depth to update its count of redexes after a step. It can notice that the
        // last `x` has gone only if the binder of `x` binds no other variable.
        let has_simple_binder = |condition: &FreshnessCondition| {
            let (binder, _) = &condition.binder;
            matches!(self.pattern().at(&binder.path), Some(Pattern::Node(form, _)) if form.binder_names().len() == 1)
        };
        self.pattern().inspected_depth().filter(|_| {
            self.left.equality_conditions.is_empty() && self.left.freshness_conditions.iter().all(has_simple_binder)
        })
    }

    /// Whether the rule still finds its redexes after `freezer.rs` has replaced bound variables by constants. The
    /// freezer replaces the variables of abstractions, and other variables that do not occur near their binder. So the
    /// rule must look only to a bounded depth, and must not match an abstraction at its root. A pattern that matches a
    /// bound variable must have just one binder, which is not an abstraction. A rule with any other pattern must have
    /// no condition `x not in T`.
    pub(super) fn allows_freezing(&self) -> bool {
        let is_abstraction = |pattern: &Pattern| matches!(pattern, Pattern::Node(form, _) if form.is_abstraction());
        let has_variable = |pattern: &Pattern| pattern.all().iter().any(|part| matches!(part, Pattern::Bound(_)));
        let is_binder =
            |pattern: &Pattern| matches!(pattern, Pattern::Node(form, _) if !form.binder_names().is_empty());
        let all = self.pattern().all();
        let looks_at_variables = has_variable(self.pattern());
        let has_one_binder =
            all.iter().filter(|part| is_binder(part)).count() == 1 && !all.iter().any(|part| is_abstraction(part));
        if self.pattern_depth().is_none() || is_abstraction(self.pattern()) {
            return false;
        }
        if looks_at_variables { has_one_binder } else { self.left.freshness_conditions.is_empty() }
    }
}

/// A redex is one match of a rule, at a path of some expression.
#[derive(Clone, Debug)]
pub struct Redex {
    pub rule: &'static Rule,
    pub path: Path,
    /// The path to the hole of each context in the rule's left side.
    pub hole_paths: Holes,
}

impl PartialEq for Redex {
    fn eq(&self, other: &Redex) -> bool {
        self.rule.id == other.rule.id && self.path == other.path && self.hole_paths == other.hole_paths
    }
}

impl Redex {
    /// Builds the contractum of `part`, which must be the part at the redex's path.
    #[inline]
    pub fn contractum(&self, part: &Expr) -> Expr {
        self.rule.contract(part, &self.hole_paths)
    }

    /// Whether `expr` has this redex: the rule matches at the path, with these holes.
    pub fn is_in(&self, expr: &Expr) -> bool {
        expr.at(&self.path).is_some_and(|part| self.rule.ways(part).contains(&self.hole_paths))
    }

    /// Returns the whole of `expr` after this step. If `expr` does not have this redex, it is returned unchanged.
    pub fn contract(&self, expr: &Expr) -> Expr {
        match expr.at(&self.path).filter(|part| self.rule.ways(part).contains(&self.hole_paths)) {
            Some(part) => expr.replace(&self.path, self.contractum(part)),
            None => expr.clone(),
        }
    }

    /// Turns the address of one of the rule's metavariables into a path that starts at the root of the redex.
    pub fn path_of(&self, address: &MetavariableAddress) -> Path {
        self.rule.left.path_of(address, &self.hole_paths)
    }
}
