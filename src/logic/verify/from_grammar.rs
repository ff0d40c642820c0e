//! This file generates random untyped terms of any calculus, from its grammar and the left sides of its rules.
//!
//! It serves the calculi whose syntax is not that of λJmse and its relatives, and the claims in a user's theory file.
//! The module `random` serves λJmse and its relatives, because it knows their quantifiers and makes their rarer redexes
//! more likely. A *form* is one constructor of the syntax, and a *production* is its rule in the grammar.

use super::names::{indexes_of_sort, numbered_free_name, one_in, random_binder_name};
use crate::logic::calculus::Calculus;
use crate::logic::rewrite::{Class, Pattern};
use crate::logic::signature::{Production, Signature};
use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{DeBruijnIndex, Expr, Form, Sort};
use fastrand::Rng;

/// A sort without variables, such as commands, cannot end in a leaf when the size is used up. The expression may then
/// grow by this many more levels.
pub const SPARE_DEPTH: usize = 4;

/// Chooses a random size for each child of a form. The sizes add up to about `size`.
pub fn random_child_sizes(rng: &mut Rng, production: &Production, size: usize) -> Vec<usize> {
    let parts = &production.structure.parts;
    let mut sizes = vec![0; parts.len()];
    // A child that must be a variable keeps the size 0.
    let growing_children: Vec<usize> = (0..parts.len()).filter(|index| !parts[*index].must_be_variable).collect();
    let mut remaining_size = size.saturating_sub(1);
    for (sized_count, child_index) in growing_children.iter().enumerate() {
        let unsized_count = growing_children.len() - sized_count;
        // Each child gets up to twice an equal share, and the last child gets all that remains.
        sizes[*child_index] = if unsized_count == 1 {
            remaining_size
        } else {
            rng.usize(..=remaining_size.min(2 * remaining_size / unsized_count))
        };
        remaining_size -= sizes[*child_index];
    }
    sizes
}

/// Lists the productions of a sort in a random order. While `size` is above 1, those with children come first.
/// Otherwise those with the fewest children come first.
pub fn shuffled_productions(rng: &mut Rng, signature: &Signature, sort: Sort, size: usize) -> Vec<&'static Production> {
    let mut all: Vec<&'static Production> =
        signature.productions().filter(|production| production.sort() == sort).collect();
    rng.shuffle(&mut all);
    all.sort_by_key(|production| {
        if size <= 1 { production.structure.parts.len() } else { usize::from(production.structure.parts.is_empty()) }
    });
    all
}

struct GrammarGenerator<'a> {
    rng: &'a mut Rng,
    signature: &'static Signature,
    /// The left sides of the rules. Each context in them has been replaced by one of its concrete shapes.
    left_sides: Vec<Pattern>,
    /// The sort of each bound variable, outermost first.
    scope: Vec<Sort>,
    /// Whether free variables are to be avoided.
    is_closed: bool,
}

impl GrammarGenerator<'_> {
    /// Picks a variable of a sort. With `may_be_free`, the variable is free if no variable of that sort is in scope.
    /// Unless the expression is to be closed, it is also free at random in one case out of four.
    fn variable(&mut self, sort: Sort, may_be_free: bool) -> Option<Expr> {
        let in_scope: Vec<DeBruijnIndex> = indexes_of_sort(&self.scope, sort).collect();
        let is_free = may_be_free
            && self.signature.has_variables(sort)
            && (in_scope.is_empty() || !self.is_closed && one_in(self.rng, 4));
        if is_free {
            Some(free(numbered_free_name(sort, self.rng.usize(..3))))
        } else {
            self.rng.choice(in_scope).map(bound)
        }
    }

    /// Generates each child of a form in turn, with the variables that the form binds over that child in scope.
    fn children(&mut self, form: Form, mut child: impl FnMut(&mut Self, usize) -> Option<Expr>) -> Option<Vec<Expr>> {
        let outer_scope_length = self.scope.len();
        let child_in_scope = |child_index: usize| {
            self.scope.extend(form.sorts_over(child_index));
            let generated = child(self, child_index);
            self.scope.truncate(outer_scope_length);
            generated
        };
        (0..form.arity()).map(child_in_scope).collect()
    }

    /// Generates a node of this production, with random children.
    fn node(&mut self, production: &Production, size: usize, spare_depth: usize) -> Option<Expr> {
        let form = production.form.map_binder_names(|_, sort| random_binder_name(self.rng, sort));
        let sizes = random_child_sizes(self.rng, production, size);
        let children = self.children(form, |this, index| match &production.structure.parts[index] {
            part if part.must_be_variable => this.variable(part.sort, true),
            part => this.expr(part.sort, sizes[index], spare_depth),
        })?;
        Some(Expr::from_child_fn(form, |child_index| children[child_index].clone()))
    }

    /// Generates an expression that matches a pattern. Each unrestricted metavariable gets about `size` nodes.
    fn instance(&mut self, pattern: &Pattern, sort: Sort, size: usize, spare_depth: usize) -> Option<Expr> {
        match pattern {
            Pattern::Metavariable(Class::Any) => self.expr(sort, size, spare_depth),
            Pattern::Metavariable(Class::Variable) => self.variable(sort, true),
            // This metavariable matches only a class of expressions, such as the values, which patterns define.
            Pattern::Metavariable(Class::Defined(class)) => {
                let member = self.rng.choice(class.patterns())?;
                self.instance(member, sort, size / 2, spare_depth.checked_sub(1)?)
            }
            Pattern::Bound(index) => Some(bound(*index)),
            Pattern::Node(form, parts) => {
                let production = self.signature.production(*form)?;
                let children = self.children(*form, |this, index| {
                    this.instance(&parts[index], production.sort_of_part(index), size, spare_depth)
                })?;
                let form = form.map_binder_names(|_, sort| random_binder_name(self.rng, sort));
                Some(Expr::from_child_fn(form, |child_index| children[child_index].clone()))
            }
            // This is a context with a hole, which has no one shape to generate.
            Pattern::Filled(..) => None,
        }
    }

    /// Generates an instance of some rule's left side. Choosing each node at random would seldom produce a large left
    /// side.
    fn redex(&mut self, sort: Sort, size: usize, spare_depth: usize) -> Option<Expr> {
        let pattern = self.rng.choice(&self.left_sides)?.clone();
        let Pattern::Node(form, _) = pattern else { return None };
        let pattern_parts = pattern.all();
        let is_of_sort = self.signature.sort_of(form) == Some(sort);
        let metavariable_count = pattern_parts.iter().filter(|part| matches!(part, Pattern::Metavariable(_))).count();
        // The pattern's fixed nodes use up some of the size, and its metavariables share the rest.
        let remaining_size = size.checked_sub(pattern_parts.len() - metavariable_count)?;
        if !is_of_sort || size <= 1 || remaining_size < metavariable_count {
            return None;
        }
        self.instance(&pattern, sort, remaining_size / metavariable_count.max(1), spare_depth)
    }

    /// Generates an expression of a sort. Returns `None` if it cannot finish within `spare_depth` more levels once the
    /// size is used up.
    fn expr(&mut self, sort: Sort, size: usize, spare_depth: usize) -> Option<Expr> {
        let is_leaf = size <= 1 && !one_in(self.rng, 5);
        if let Some(variable) = is_leaf.then(|| self.variable(sort, !self.is_closed)).flatten() {
            return Some(variable);
        }
        if let Some(redex) = one_in(self.rng, 3).then(|| self.redex(sort, size, spare_depth)).flatten() {
            return Some(redex);
        }
        let spare_depth = if size <= 1 { spare_depth.checked_sub(1) } else { Some(spare_depth) };
        let node = spare_depth.and_then(|spare_depth| {
            shuffled_productions(self.rng, self.signature, sort, size)
                .into_iter()
                .take(3)
                .find_map(|production| self.node(production, size, spare_depth))
        });
        node.or_else(|| self.variable(sort, true))
    }
}

/// Generates an expression of roughly `size` nodes. With `is_closed` it has no free variables, if the grammar allows
/// that.
pub fn random_from_grammar(
    rng: &mut Rng,
    calculus: &Calculus,
    sort: Sort,
    size: usize,
    is_closed: bool,
) -> Option<Expr> {
    // A rule with a context has many concrete left sides. Only one is taken, so that all rules are equally likely.
    let left_sides =
        calculus.rules().iter().filter_map(|rule| Some(rng.choice(rule.pattern().unfolded())?.0)).collect();
    let mut generator =
        GrammarGenerator { rng, signature: calculus.signature(), left_sides, scope: Vec::new(), is_closed };
    generator.expr(sort, size, SPARE_DEPTH)
}
