//! Critical pairs: the ways in which two left sides overlap, and whether the two steps can be brought together again.
//!
//! An overlap is found from the patterns, so none is missed, except deep inside a context or a class. Whether it joins depends on facts about `@` and
//! substitution, such as that `@` is associative, so that is tried on instances and not proved.

use crate::rewrite::search::{Found, meeting};
use crate::rewrite::{Class, Holes, Instances, Pattern, Redex, Rule, Rules};
use crate::signature::Signature;
use crate::syntax::{Child, Expr, Path, Sort};
use std::cmp::Ordering;

/// Two rules with contexts can overlap in very many ways, and only the shallowest are taken.
const MOST_FORKS_OF_TWO_RULES: usize = 40;
/// The nodes of the reducts that are made on each side of a fork.
const FUEL: usize = 100_000;

/// The outer step is at the root of `fork`.
pub struct CriticalPair {
    pub outer: Redex,
    pub inner: Redex,
    /// With the letters of the rules as its free variables.
    pub fork: Expr,
    pub sort: Sort,
    pub instances: usize,
    pub joining: Joining,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Joining {
    /// Both steps give the same expression.
    Trivial,
    Joins,
    /// On some instance, no common reduct was among the first few.
    Undecided,
    /// An instance, and its two reducts, which have no reduct in common.
    Apart([Expr; 3]),
}

/// The most general pattern that is an instance of both.
fn unified(one: &Pattern, other: &Pattern) -> Option<Pattern> {
    match (one, other) {
        (Pattern::Letter(Class::Any), pattern) | (pattern, Pattern::Letter(Class::Any)) => Some(pattern.clone()),
        (Pattern::Letter(_), pattern @ (Pattern::Bound(_) | Pattern::Letter(Class::Variable)))
        | (pattern @ (Pattern::Bound(_) | Pattern::Letter(_)), Pattern::Letter(_)) => Some(pattern.clone()),
        (Pattern::Letter(Class::Defined(class)), pattern @ Pattern::Node(..))
        | (pattern @ Pattern::Node(..), Pattern::Letter(Class::Defined(class))) => {
            let members = class.patterns().iter().flat_map(Pattern::unfolded);
            members
                .filter(|(member, _)| !matches!(member, Pattern::Letter(Class::Defined(_))))
                .find_map(|(member, _)| unified(pattern, &member))
        }
        (Pattern::Node(form, parts), Pattern::Node(theirs, others)) if form.is_like(*theirs) => {
            let parts = parts.iter().zip(others).map(|(part, other)| unified(part, other));
            Some(Pattern::Node(*form, parts.collect::<Option<_>>()?))
        }
        _ => (one == other).then(|| one.clone()),
    }
}

fn sort_of(signature: &'static Signature, pattern: &Pattern) -> Option<Sort> {
    let Pattern::Node(form, _) = pattern else { return None };
    signature.sort_of(*form)
}

/// Each place of `outer` at which `inner` can match, with the pattern that has both. A step inside a plain letter is
/// no overlap, but one at a `V` or an `E` is, since it can take the part out of its class.
fn overlaps(signature: &'static Signature, outer: &Pattern, sort: Sort, inner: &Pattern) -> Vec<(Path, Pattern)> {
    let is_candidate = *outer != Pattern::Letter(Class::Any) && sort_of(signature, inner) == Some(sort);
    let mut found = Vec::from_iter(unified(outer, inner).filter(|_| is_candidate).map(|both| (Path::default(), both)));
    let Pattern::Node(form, parts) = outer else { return found };
    for (child, part) in parts.iter().enumerate() {
        for (path, both) in overlaps(signature, part, signature.sort_of_child(*form, child), inner) {
            let mut parts = parts.clone();
            parts[child] = both;
            found.push((Path(vec![child as Child]).join(&path), Pattern::Node(*form, parts)));
        }
    }
    found
}

fn joining(rules: Rules, steps: [&Redex; 2], instances: &[Expr]) -> Joining {
    let mut joining = Joining::Trivial;
    for instance in instances {
        let [left, right] = steps.map(|step| step.contract(instance));
        match meeting(rules, &left, &right, FUEL) {
            Found::Yes(_) if left == right => {}
            Found::Yes(_) => joining = Joining::Joins,
            Found::No => return Joining::Apart([instance.clone(), left, right]),
            Found::Unknown => return Joining::Undecided,
        }
    }
    joining
}

/// Two steps from one expression, with its instances, smallest first.
struct Fork {
    outer: Redex,
    inner: Redex,
    overlap: Instances,
    instances: Vec<Expr>,
}

/// A rule with one way to unfold its contexts.
type Unfolded = (&'static Rule, Pattern, Holes);

fn forks_of_patterns(signature: &'static Signature, outer: &Unfolded, inner: &Unfolded, is_earlier: bool) -> Vec<Fork> {
    let Some(sort) = sort_of(signature, &outer.1) else { return Vec::new() };
    let redex = |(rule, _, holes): &Unfolded, path: Path| Redex { rule, path, holes: holes.clone() };
    let fork = |(path, pattern): (Path, Pattern)| {
        let (overlap, outer, inner) =
            (Instances { signature, pattern, sort }, redex(outer, Path::default()), redex(inner, path));
        let all = overlap.all().into_iter().map(|expr| outer.with_equal_repeats(inner.with_equal_repeats(expr)));
        let mut instances: Vec<Expr> = all.filter(|expr| outer.is_in(expr) && inner.is_in(expr)).collect();
        instances.sort_by_key(Expr::size);
        // With no instance, the conditions of the rules exclude one another.
        (!instances.is_empty()).then_some(Fork { outer, inner, overlap, instances })
    };
    // Two steps at one place are one pair, and a step at its own root is none.
    let overlaps = overlaps(signature, &outer.1, sort, &inner.1).into_iter();
    overlaps.filter(|(path, _)| is_earlier || !path.is_empty()).filter_map(fork).collect()
}

fn forks_of(signature: &'static Signature, rules: [&'static Rule; 2], order: Ordering) -> Vec<Fork> {
    let unfolded = |rule: &'static Rule| {
        Vec::from_iter(rule.pattern().unfolded().into_iter().map(|(pattern, holes)| (rule, pattern, holes)))
    };
    let [outer, inner] = rules.map(unfolded);
    let pairs = outer.iter().flat_map(|outer| inner.iter().map(move |inner| (outer, inner)));
    let forks = pairs.flat_map(|(outer, inner)| {
        forks_of_patterns(signature, outer, inner, order.then(outer.2.cmp(&inner.2)).is_lt())
    });
    forks.take(MOST_FORKS_OF_TWO_RULES).collect()
}

fn forks(signature: &'static Signature, rules: Rules) -> impl Iterator<Item = Fork> {
    rules.iter().enumerate().flat_map(move |(i, outer)| {
        rules.iter().enumerate().flat_map(move |(j, inner)| forks_of(signature, [outer, inner], i.cmp(&j)))
    })
}

/// The outer and the inner rule of each critical pair, with its instances.
pub fn overlapping_rules(signature: &'static Signature, rules: Rules) -> Vec<([&'static Rule; 2], Vec<Expr>)> {
    forks(signature, rules).map(|fork| ([fork.outer.rule, fork.inner.rule], fork.instances)).collect()
}

/// In the order of the outer rule, and then of the inner.
pub fn critical_pairs(signature: &'static Signature, rules: Rules) -> impl Iterator<Item = CriticalPair> {
    forks(signature, rules).map(move |Fork { outer, inner, overlap, instances }| CriticalPair {
        joining: joining(rules, [&outer, &inner], &instances),
        outer,
        inner,
        fork: overlap.schematic(),
        sort: overlap.sort,
        instances: instances.len(),
    })
}
