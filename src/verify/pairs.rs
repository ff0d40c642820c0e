//! Critical pairs: the ways in which two left sides overlap, and whether the two steps can be brought together again.
//!
//! An overlap is found from the patterns, so none is missed. Whether it joins depends on facts about `@` and
//! substitution, such as that `@` is associative, so that is tried on instances and not proved.

use crate::rewrite::search::{Found, meeting};
use crate::rewrite::{Class, Pattern, Redex, Rule, Rules};
use crate::signature::Signature;
use crate::syntax::build::{bound, free};
use crate::syntax::{Child, Expr, Form, Index, Name, Path, Sort};
use std::mem::discriminant;

const MOST_INSTANCES: usize = 500;
/// A letter stands for each of this many expressions, the smallest that it matches.
const EXPRESSIONS: usize = 6;
const LARGEST_EXPRESSION: usize = 6;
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

/// A letter in an overlap.
struct Hole {
    name: Name,
    sort: Sort,
    class: Class,
    /// The sorts of the variables that are bound around it, outermost first.
    scope: Vec<Sort>,
}

/// The most general pattern that is an instance of both.
fn unified(one: &Pattern, other: &Pattern) -> Option<Pattern> {
    match (one, other) {
        (Pattern::Letter(Class::Any), pattern) | (pattern, Pattern::Letter(Class::Any)) => Some(pattern.clone()),
        (Pattern::Letter(one), Pattern::Letter(other)) => {
            Some(Pattern::Letter(if one == other { *one } else { Class::Variable }))
        }
        (Pattern::Letter(_), pattern @ Pattern::Bound(_)) | (pattern @ Pattern::Bound(_), Pattern::Letter(_)) => {
            Some(pattern.clone())
        }
        (Pattern::Letter(class), pattern @ Pattern::Node(form, _))
        | (pattern @ Pattern::Node(form, _), Pattern::Letter(class)) => class.has(*form).then(|| pattern.clone()),
        (Pattern::Node(form, parts), Pattern::Node(theirs, others)) if discriminant(form) == discriminant(theirs) => {
            let parts = parts.iter().zip(others).map(|(part, other)| unified(part, other));
            Some(Pattern::Node(*form, parts.collect::<Option<_>>()?))
        }
        _ => (one == other).then(|| one.clone()),
    }
}

fn sort_of(signature: Signature, pattern: &Pattern) -> Option<Sort> {
    let Pattern::Node(form, _) = pattern else { return None };
    signature.sort_of(*form)
}

/// Each place of `outer` at which `inner` can match, with the pattern that has both. A step inside a plain letter is
/// no overlap, but one at a `V` or an `E` is, since it can take the part out of its class.
fn overlaps(signature: Signature, outer: &Pattern, sort: Sort, inner: &Pattern) -> Vec<(Path, Pattern)> {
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

struct Overlap {
    signature: Signature,
    pattern: Pattern,
    sort: Sort,
}

impl Overlap {
    /// The pattern with something in the place of each letter, from left to right.
    fn filled(&self, mut part: impl FnMut(Hole) -> Expr) -> Expr {
        self.fill(&self.pattern, self.sort, &[], &mut Vec::new(), &mut part)
    }

    fn fill(
        &self,
        pattern: &Pattern,
        sort: Sort,
        scope: &[Sort],
        used: &mut Vec<&'static str>,
        part: &mut dyn FnMut(Hole) -> Expr,
    ) -> Expr {
        match pattern {
            Pattern::Bound(index) => bound(*index),
            Pattern::Letter(class) => {
                let letter = self.letter(sort, *class);
                let primes = "'".repeat(used.iter().filter(|earlier| **earlier == letter).count());
                used.push(letter);
                part(Hole {
                    name: Name::from(&format!("{letter}{primes}")),
                    sort,
                    class: *class,
                    scope: scope.to_vec(),
                })
            }
            Pattern::Node(form, parts) => {
                let primes = "'".repeat(scope.iter().filter(|outer| **outer == form.variable_sort()).count());
                let form = &form.binds().map_or(*form, |name| form.renamed(Name::from(&format!("{name}{primes}"))));
                let scope = [scope, form.binds().map(|_| form.variable_sort()).as_slice()].concat();
                let sort_of = |child: usize| self.signature.sort_of_child(*form, child);
                Expr::built(*form, |child| self.fill(&parts[child], sort_of(child), &scope, used, part))
            }
        }
    }

    fn letter(&self, sort: Sort, class: Class) -> &'static str {
        match (sort, class) {
            (Sort::Term, Class::Variable) => "z",
            (Sort::Term, Class::Value) => "V",
            (Sort::Term, _) => "t",
            (Sort::CoTerm, Class::Variable) => "b",
            (Sort::CoTerm, Class::Context) => "E",
            (Sort::CoTerm, _) if self.signature.has_variables(sort) => "e",
            (Sort::CoTerm, _) => "l",
            (Sort::Command, _) => "c",
            (Sort::Type, _) => "B",
        }
    }

    /// What the `number`th letter stands for: small expressions, whose variables are free or bound by the pattern.
    fn candidates(&self, hole: &Hole, number: usize) -> Vec<Expr> {
        let all = (1..=LARGEST_EXPRESSION).flat_map(|size| self.signature.expressions(hole.sort, size));
        let sort_of = |name: Name| match name.as_str() {
            "a" => Sort::CoTerm,
            "X" => Sort::Type,
            _ => Sort::Term,
        };
        let mut candidates = Vec::new();
        for expr in all.filter(|expr| hole.class.has(expr.form())).take(EXPRESSIONS) {
            for chosen in [None].into_iter().chain(hole.scope.iter().rev().enumerate().map(Some)) {
                candidates.push(expr.rewrite(|part, depth| match (part.form(), chosen) {
                    (Form::Free(name), Some((index, sort))) if sort_of(name) == *sort => {
                        Some(bound(index as Index + depth))
                    }
                    (Form::Free(name), _) => Some(free(format!("{name}{number}").as_str())),
                    _ => None,
                }));
            }
        }
        candidates.dedup();
        candidates
    }

    /// Every instance if there are few, and else a seeded choice. The first is the smallest.
    fn instances(&self) -> Vec<Expr> {
        let mut choices: Vec<Vec<Expr>> = Vec::new();
        self.filled(|hole| {
            choices.push(self.candidates(&hole, choices.len() + 1));
            free(hole.name)
        });
        let count = choices.iter().map(Vec::len).fold(1, usize::saturating_mul);
        let mut random = fastrand::Rng::with_seed(0);
        let instance = |mut number: usize| {
            let is_drawn = count > MOST_INSTANCES && number > 0;
            let mut choices = choices.iter();
            self.filled(|hole| {
                let Some(own) = choices.next() else { return free(hole.name) };
                let place = if is_drawn { random.u32(..own.len() as u32) as usize } else { number % own.len() };
                number /= own.len();
                own[place].clone()
            })
        };
        (0..count.min(MOST_INSTANCES)).map(instance).collect()
    }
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
    overlap: Overlap,
    instances: Vec<Expr>,
}

fn forks_of(signature: Signature, [outer, inner]: [&'static Rule; 2], is_earlier: bool) -> Vec<Fork> {
    let Some(sort) = sort_of(signature, &outer.pattern) else { return Vec::new() };
    let fork = |(path, pattern): (Path, Pattern)| {
        let overlap = Overlap { signature, pattern, sort };
        let is_fork = |expr: &Expr| outer.matches(expr) && expr.at(&path).is_some_and(|part| inner.matches(part));
        let mut instances: Vec<Expr> = overlap.instances().into_iter().filter(is_fork).collect();
        instances.sort_by_key(Expr::size);
        let (outer, inner) = (Redex { rule: outer, path: Path::default() }, Redex { rule: inner, path });
        // With no instance, the conditions of the rules exclude one another.
        (!instances.is_empty()).then_some(Fork { outer, inner, overlap, instances })
    };
    // Two rules at one place are one pair, and a rule at its own root is none.
    let overlaps = overlaps(signature, &outer.pattern, sort, &inner.pattern).into_iter();
    overlaps.filter(|(path, _)| is_earlier || !path.is_empty()).filter_map(fork).collect()
}

fn forks(signature: Signature, rules: Rules) -> impl Iterator<Item = Fork> {
    rules.iter().enumerate().flat_map(move |(i, outer)| {
        rules.iter().enumerate().flat_map(move |(j, inner)| forks_of(signature, [outer, inner], i < j))
    })
}

/// The outer and the inner rule of each critical pair, with its instances.
pub fn overlapping_rules(signature: Signature, rules: Rules) -> Vec<([&'static Rule; 2], Vec<Expr>)> {
    forks(signature, rules).map(|fork| ([fork.outer.rule, fork.inner.rule], fork.instances)).collect()
}

/// Small redexes of a rule.
pub fn instances_of(signature: Signature, rule: &Rule) -> Vec<Expr> {
    let overlap =
        sort_of(signature, &rule.pattern).map(|sort| Overlap { signature, pattern: rule.pattern.clone(), sort });
    overlap.iter().flat_map(Overlap::instances).filter(|instance| rule.matches(instance)).collect()
}

/// In the order of the outer rule, and then of the inner.
pub fn critical_pairs(signature: Signature, rules: Rules) -> impl Iterator<Item = CriticalPair> {
    forks(signature, rules).map(move |Fork { outer, inner, overlap, instances }| CriticalPair {
        joining: joining(rules, [&outer, &inner], &instances),
        outer,
        inner,
        fork: overlap.filled(|hole| free(hole.name)),
        sort: overlap.sort,
        instances: instances.len(),
    })
}
