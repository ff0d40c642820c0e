//! Random untyped terms of any calculus, grown from its `form` lines and the left sides of its rules.
//!
//! This generator serves the calculi whose forms are not the paper's, and the letters of a theory's claims. `random`
//! serves the paper's calculi, since it knows their quantifiers and aims at their rarer redexes.

use super::names::{VARIABLES, hint, one_in};
use crate::logic::calculus::Calculus;
use crate::logic::rewrite::{Class, Pattern};
use crate::logic::signature::{Production, Signature};
use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{Expr, Index, Name, Sort};
use fastrand::Rng;

/// Once the size is used up, a sort with no variables may take this many more levels of forms to come to an end.
pub const SPARE_DEPTH: usize = 4;

/// Sizes for the parts of a form, which add up to about `size`.
pub fn shares(rng: &mut Rng, production: &Production, size: usize) -> Vec<usize> {
    let parts = &production.structure.parts;
    let mut shares = vec![0; parts.len()];
    let growing: Vec<usize> = (0..parts.len()).filter(|child| !parts[*child].is_variable).collect();
    let mut left = size.saturating_sub(1);
    for (place, child) in growing.iter().enumerate() {
        shares[*child] =
            if place + 1 == growing.len() { left } else { rng.usize(..=left.min(2 * left / (growing.len() - place))) };
        left -= shares[*child];
    }
    shares
}

/// The productions of a sort in a random order. Those with parts come first while some size is left, and after that
/// those with the fewest parts do.
pub fn candidates(rng: &mut Rng, signature: &Signature, sort: Sort, size: usize) -> Vec<&'static Production> {
    let mut all: Vec<&'static Production> =
        signature.productions().filter(|production| production.sort() == sort).collect();
    rng.shuffle(&mut all);
    all.sort_by_key(|production| {
        if size <= 1 { production.structure.parts.len() } else { usize::from(production.structure.parts.is_empty()) }
    });
    all
}

pub fn numbered_free_name(sort: Sort, number: usize) -> Name {
    match (sort, VARIABLES.get(number)) {
        (Sort::Type, _) => ["A", "B"][number % 2].into(),
        (Sort::CoTerm, _) => format!("k{number}").into(),
        (_, name) => name.map_or_else(|| format!("f{number}").into(), |name| Name::from(*name)),
    }
}

struct Grower<'a> {
    rng: &'a mut Rng,
    signature: &'static Signature,
    /// The left sides of the rules, with their contexts unfolded.
    left_sides: Vec<Pattern>,
    /// The sort of each bound variable, outermost first.
    scope: Vec<Sort>,
    is_closed: bool,
}

impl Grower<'_> {
    fn variable(&mut self, sort: Sort, may_be_free: bool) -> Option<Expr> {
        let in_scope: Vec<Index> = (0..)
            .zip(self.scope.iter().rev())
            .filter(|(_, bound_sort)| **bound_sort == sort)
            .map(|(index, _)| index)
            .collect();
        let is_free = may_be_free
            && self.signature.has_variables(sort)
            && (in_scope.is_empty() || !self.is_closed && one_in(self.rng, 4));
        if is_free {
            Some(free(numbered_free_name(sort, self.rng.usize(..3))))
        } else {
            self.rng.choice(in_scope).map(bound)
        }
    }

    fn node(&mut self, production: &Production, size: usize, spare: usize) -> Option<Expr> {
        let form = production.form.renamed_by(|_, sort| hint(self.rng, sort));
        let mut children: Vec<Expr> = Vec::new();
        for (child, share) in shares(self.rng, production, size).into_iter().enumerate() {
            let part = &production.structure.parts[child];
            let outer = self.scope.len();
            self.scope.extend(form.sorts_over(child));
            let made =
                if part.is_variable { self.variable(part.sort, true) } else { self.expr(part.sort, share, spare) };
            self.scope.truncate(outer);
            children.push(made?);
        }
        Some(Expr::built(form, |child| children[child].clone()))
    }

    /// An expression that has the forms of a pattern. Each plain letter gets about `size` nodes.
    fn instance(&mut self, pattern: &Pattern, sort: Sort, size: usize, spare: usize) -> Option<Expr> {
        match pattern {
            Pattern::Letter(Class::Any) => self.expr(sort, size, spare),
            Pattern::Letter(Class::Variable) => self.variable(sort, true),
            Pattern::Letter(Class::Defined(class)) => {
                let member = self.rng.choice(class.patterns())?;
                self.instance(member, sort, size / 2, spare.checked_sub(1)?)
            }
            Pattern::Bound(index) => Some(bound(*index)),
            Pattern::Node(form, parts) => {
                let production = self.signature.production(*form)?;
                let mut children: Vec<Expr> = Vec::new();
                for (child, part) in parts.iter().enumerate() {
                    let outer = self.scope.len();
                    self.scope.extend(form.sorts_over(child));
                    let made = self.instance(part, production.sort_of_part(child), size, spare);
                    self.scope.truncate(outer);
                    children.push(made?);
                }
                Some(Expr::built(form.renamed_by(|_, sort| hint(self.rng, sort)), |child| children[child].clone()))
            }
            Pattern::Filled(..) => None,
        }
    }

    /// An instance of a rule's left side. Forms that are drawn one by one would seldom make up a large left side.
    fn redex(&mut self, sort: Sort, size: usize, spare: usize) -> Option<Expr> {
        let pattern = self.rng.choice(&self.left_sides)?.clone();
        let Pattern::Node(form, _) = pattern else { return None };
        let all = pattern.all();
        let is_of_sort = self.signature.sort_of(form) == Some(sort);
        let letters = all.iter().filter(|part| matches!(part, Pattern::Letter(_))).count();
        let left = size.checked_sub(all.len() - letters).filter(|left| is_of_sort && size > 1 && *left >= letters)?;
        self.instance(&pattern, sort, left / letters.max(1), spare)
    }

    /// An expression of a sort, or `None` if none ends within `spare` more levels once the size is used up.
    fn expr(&mut self, sort: Sort, size: usize, spare: usize) -> Option<Expr> {
        let is_leaf = size <= 1 && !one_in(self.rng, 5);
        if let Some(variable) = is_leaf.then(|| self.variable(sort, !self.is_closed)).flatten() {
            return Some(variable);
        }
        if let Some(redex) = one_in(self.rng, 3).then(|| self.redex(sort, size, spare)).flatten() {
            return Some(redex);
        }
        let spare = if size <= 1 { spare.checked_sub(1) } else { Some(spare) };
        let node = spare.and_then(|spare| {
            candidates(self.rng, self.signature, sort, size)
                .into_iter()
                .take(3)
                .find_map(|production| self.node(production, size, spare))
        });
        node.or_else(|| self.variable(sort, true))
    }
}

/// An expression of roughly `size` nodes. It is closed if that is wanted and the forms allow it.
pub fn grown(rng: &mut Rng, calculus: &Calculus, sort: Sort, size: usize, is_closed: bool) -> Option<Expr> {
    // One unfolding of each rule keeps the rules equally likely.
    let left_sides =
        calculus.rules().iter().filter_map(|rule| Some(rng.choice(rule.pattern().unfolded())?.0)).collect();
    Grower { rng, signature: calculus.signature(), left_sides, scope: Vec::new(), is_closed }.expr(
        sort,
        size,
        SPARE_DEPTH,
    )
}
