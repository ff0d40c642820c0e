//! This file finds the critical pairs of a set of rules, and tests whether each pair has a common reduct.
//!
//! A *fork* is an expression with two redexes, and it *joins* if its two reducts have a common reduct. A plain
//! metavariable of a rule matches anything, and any other matches only a *class*, such as the values `V`. A rule may
//! also contain a context with a hole, which is *unfolded* into its shallowest concrete shapes.
//!
//! Overlaps are found by unifying left sides, so none is missed, except deep inside a context or a class. Whether an
//! overlap joins may depend on lemmas, such as the associativity of the append function `@`. So joining is only tested
//! on instances, and is not proved.

use crate::logic::rewrite::search::{SearchOutcome, common_reduct};
use crate::logic::rewrite::{Class, Holes, Instances, Pattern, Redex, Rule, Rules, Template, Trace};
use crate::logic::signature::Signature;
use crate::logic::syntax::build::free;
use crate::logic::syntax::{ChildIndex, Expr, Form, Name, Path, Sort};
use std::cmp::Ordering;

/// Two rules with contexts can overlap in very many ways, and only the shallowest are taken.
const MAX_FORKS_PER_RULE_PAIR: usize = 40;
/// How many nodes of reducts the search may make on each side of a fork.
const FUEL: usize = 100_000;

/// Two overlapping redexes of `fork`. The outer redex is at its root.
pub struct CriticalPair {
    pub outer: Redex,
    pub inner: Redex,
    /// The expression that has both redexes, with the metavariables of the rules as its free variables.
    pub fork: Expr,
    /// The sort of `fork`: term, co-term, command or type.
    pub sort: Sort,
    /// How many instances of `fork` were made to test it.
    pub instances: usize,
    pub joining: Joining,
    /// The instance that does not join, or the smallest instance if no such instance was found.
    pub example: Expr,
    /// Whether the outer step destroys the inner redex by substituting into it. The two left sides then do not overlap.
    pub is_by_substitution: bool,
}

/// Whether the two reducts of a fork have a common reduct, on the instances that were tried.
#[derive(Clone, Debug, PartialEq)]
pub enum Joining {
    /// Both steps give the same expression.
    Trivial,
    /// On every instance the two reducts have a common reduct, and on some instance the two reducts differ.
    Joins,
    /// On some instance, the fuel ran out before a common reduct was found.
    Undecided,
    /// An instance, and its two reducts, which have no reduct in common.
    Apart([Expr; 3]),
}

impl CriticalPair {
    /// Searches for the steps from each of the example's two reducts to a common reduct.
    pub fn closing_steps(&self, rules: Rules) -> Option<[Trace; 2]> {
        let [left, right] = [&self.outer, &self.inner].map(|step| step.contract(&self.example));
        let SearchOutcome::Yes([one, other]) = common_reduct(rules, &left, &right, FUEL) else { return None };
        Some([Trace::along(rules, &left, &one), Trace::along(rules, &right, &other)])
    }
}

/// Returns the most general pattern that is an instance of both patterns.
fn unified(one: &Pattern, other: &Pattern) -> Option<Pattern> {
    match (one, other) {
        (Pattern::Metavariable(Class::Any), pattern) | (pattern, Pattern::Metavariable(Class::Any)) => {
            Some(pattern.clone())
        }
        // A metavariable with a class is taken to admit any variable and any other metavariable. The instances that do
        // not fit both rules are discarded later.
        (Pattern::Metavariable(_), pattern @ (Pattern::Bound(_) | Pattern::Metavariable(Class::Variable)))
        | (pattern @ (Pattern::Bound(_) | Pattern::Metavariable(_)), Pattern::Metavariable(_)) => Some(pattern.clone()),
        // A class such as the values meets a node such as `λx.t`. The first of the class's shapes that fits is used.
        (Pattern::Metavariable(Class::Defined(class)), pattern @ Pattern::Node(..))
        | (pattern @ Pattern::Node(..), Pattern::Metavariable(Class::Defined(class))) => {
            let members = class.patterns().iter().flat_map(Pattern::unfolded);
            members
                .filter(|(member, _)| !matches!(member, Pattern::Metavariable(Class::Defined(_))))
                .find_map(|(member, _)| unified(pattern, &member))
        }
        (Pattern::Node(form, parts), Pattern::Node(other_form, others)) if form.is_like(*other_form) => {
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

/// Lists each path in `outer` at which `inner` can match, with `outer` specialised so that it does match there. A match
/// at a plain metavariable is no overlap. A match at a metavariable with a class is an overlap, because the inner step
/// may take that part out of the class, and so destroy the outer redex.
fn overlaps(signature: &'static Signature, outer: &Pattern, sort: Sort, inner: &Pattern) -> Vec<(Path, Pattern)> {
    let is_candidate = *outer != Pattern::Metavariable(Class::Any) && sort_of(signature, inner) == Some(sort);
    let mut found = Vec::new();
    if let Some(unified_pattern) = unified(outer, inner)
        && is_candidate
    {
        found.push((Path::default(), unified_pattern));
    }
    let Pattern::Node(form, parts) = outer else { return found };
    for (child_index, part) in parts.iter().enumerate() {
        for (path, unified_pattern) in overlaps(signature, part, signature.sort_of_child(*form, child_index), inner) {
            let mut parts = parts.clone();
            parts[child_index] = unified_pattern;
            found.push((Path(vec![child_index as ChildIndex]).join(&path), Pattern::Node(*form, parts)));
        }
    }
    found
}

/// Takes both steps in each instance, and searches for a common reduct. It stops at the first instance without one.
fn joining(rules: Rules, steps: [&Redex; 2], instances: &[Expr]) -> Joining {
    let mut joining = Joining::Trivial;
    for instance in instances {
        let [left, right] = steps.map(|step| step.contract(instance));
        match common_reduct(rules, &left, &right, FUEL) {
            SearchOutcome::Yes(_) if left == right => {}
            SearchOutcome::Yes(_) => joining = Joining::Joins,
            SearchOutcome::No => return Joining::Apart([instance.clone(), left, right]),
            SearchOutcome::Unknown => return Joining::Undecided,
        }
    }
    joining
}

/// Two steps from one expression, with its instances, smallest first.
struct Fork {
    outer: Redex,
    inner: Redex,
    /// The pattern that both left sides match, from which the instances are made.
    overlap: Instances,
    instances: Vec<Expr>,
}

/// One concrete shape of a rule's left side, in which each context has been unfolded.
struct Unfolded {
    rule: &'static Rule,
    pattern: Pattern,
    /// The path to the hole of each context.
    hole_paths: Holes,
}

/// Lists the forks in which `outer` matches at the root, and `inner` overlaps it. A fork in which `inner` matches at
/// the root too is listed only with `counts_root_overlap`.
fn forks_of_patterns(
    signature: &'static Signature,
    outer: &Unfolded,
    inner: &Unfolded,
    counts_root_overlap: bool,
) -> Vec<Fork> {
    let Some(sort) = sort_of(signature, &outer.pattern) else { return Vec::new() };
    let redex = |side: &Unfolded, path: Path| Redex { rule: side.rule, path, hole_paths: side.hole_paths.clone() };
    let fork = |(path, pattern): (Path, Pattern)| {
        let overlap = Instances { signature, pattern, sort };
        let outer = redex(outer, Path::default());
        let inner = redex(inner, path);
        // Where a rule uses one metavariable twice, the two parts are made equal, or the rule would not match.
        let all = overlap
            .all()
            .into_iter()
            .map(|expr| outer.with_repeated_parts_equal(inner.with_repeated_parts_equal(expr)));
        let mut instances: Vec<Expr> = all.filter(|expr| outer.is_in(expr) && inner.is_in(expr)).collect();
        instances.sort_by_key(Expr::size);
        // With no instance, the conditions of the rules exclude one another.
        (!instances.is_empty()).then_some(Fork { outer, inner, overlap, instances })
    };
    // Two rules that overlap at the root would be found in both orders, and every rule overlaps itself there. So an
    // overlap at the root counts only if the outer rule comes before the inner one.
    let overlaps = overlaps(signature, &outer.pattern, sort, &inner.pattern).into_iter();
    overlaps.filter(|(path, _)| counts_root_overlap || !path.is_empty()).filter_map(fork).collect()
}

/// Lists the forks of an outer and an inner rule. `order` compares the places of the two in the list of rules.
fn forks_of(signature: &'static Signature, rules: [&'static Rule; 2], order: Ordering) -> Vec<Fork> {
    let unfolded = |rule: &'static Rule| {
        let shapes = rule.pattern().unfolded().into_iter();
        Vec::from_iter(shapes.map(|(pattern, hole_paths)| Unfolded { rule, pattern, hole_paths }))
    };
    let [outer, inner] = rules.map(unfolded);
    let pairs = outer.iter().flat_map(|outer| inner.iter().map(move |inner| (outer, inner)));
    let forks = pairs.flat_map(|(outer, inner)| {
        // Two shapes of the same rule are ordered by the paths of their holes.
        let is_outer_first = order.then(outer.hole_paths.cmp(&inner.hole_paths)).is_lt();
        forks_of_patterns(signature, outer, inner, is_outer_first)
    });
    forks.take(MAX_FORKS_PER_RULE_PAIR).collect()
}

fn forks(signature: &'static Signature, rules: Rules) -> impl Iterator<Item = Fork> {
    rules.iter().enumerate().flat_map(move |(i, outer)| {
        rules.iter().enumerate().flat_map(move |(j, inner)| forks_of(signature, [outer, inner], i.cmp(&j)))
    })
}

/// Lists the outer and the inner rule of each critical pair, with the instances of their overlap.
pub fn overlapping_rules(signature: &'static Signature, rules: Rules) -> Vec<([&'static Rule; 2], Vec<Expr>)> {
    forks(signature, rules).map(|fork| ([fork.outer.rule, fork.inner.rule], fork.instances)).collect()
}

/// Renames the free variables of a fork to the metavariables that the two rules use for those parts. A name that is
/// already taken gets a prime, or failing that a number.
fn named_after_metavariables(fork: &Expr, steps: [&Redex; 2]) -> Expr {
    let mut wanted_names: Vec<(Name, String)> = Vec::new();
    for step in steps {
        for (metavariable, address) in &step.rule.metavariables {
            if let Some(Form::Free(old_name)) = fork.at(&step.path.join(&step.path_of(address))).map(Expr::form) {
                wanted_names.push((old_name, metavariable.replace('′', "'")));
            }
        }
    }
    // A variable that no metavariable names keeps its own name, without primes, unless that name is taken.
    wanted_names
        .extend(fork.free_names().into_iter().map(|old_name| (old_name, old_name.trim_end_matches('\'').to_owned())));
    let mut renamings: Vec<(Name, Name)> = Vec::new();
    for (old_name, wanted_name) in wanted_names {
        let stem = wanted_name.trim_end_matches(|c: char| c == '\'' || c.is_ascii_digit());
        let spellings =
            [wanted_name.clone(), format!("{stem}'")].into_iter().chain((1..).map(|number| format!("{stem}{number}")));
        let mut unused = spellings.map(Name::from).filter(|name| renamings.iter().all(|(_, taken)| taken != name));
        let is_renamed = renamings.iter().any(|(renamed, _)| *renamed == old_name);
        if !is_renamed && let Some(name) = unused.next() {
            renamings.push((old_name, name));
        }
    }
    fork.rewrite(|part, _| {
        renamings.iter().find(|(old_name, _)| part.form() == Form::Free(*old_name)).map(|(_, name)| free(*name))
    })
}

/// Looks for a substitution `[value/x]body` on a rule's right side. Returns the paths of `body` and of `value` in the
/// rule's redex.
fn substituted_places(template: &Template) -> Option<[&Path; 2]> {
    match template {
        Template::Substitution { value, body } => match (&**body, &**value) {
            // The root 0 means that a path starts at the redex, and not inside the hole of a context.
            (Template::Part(body, _), Template::Part(value, _)) if body.root == 0 && value.root == 0 => {
                Some([&body.path, &value.path])
            }
            _ => substituted_places(body),
        },
        Template::Node(_, parts) | Template::Rebound { parts, .. } => parts.iter().find_map(substituted_places),
        _ => None,
    }
}

/// Looks for a fork that does not join because the outer step substitutes into the inner redex and destroys it. For
/// example, the inner redex may need a variable as its value, and the outer step may replace that variable by an
/// application. `overlaps` misses such a fork, since the inner redex lies within a plain metavariable.
fn pair_by_substitution(
    signature: &'static Signature,
    rules: Rules,
    [outer, inner]: [&'static Rule; 2],
) -> Option<CriticalPair> {
    let [body_path, value_path] = substituted_places(&outer.template)?;
    let outer_redexes = Instances::of(signature, outer.pattern().clone())?;
    let inner_redexes = Instances::of(signature, inner.pattern().clone())?;
    // The inner redex will be the body of the substitution, so the body must have its sort and lie under a binder.
    let (body_index, parent_path) = body_path.split_last()?;
    let body_index = *body_index as usize;
    // `schematic` is the outer left side as an expression, with a free variable for each metavariable.
    let parent_form = outer_redexes.schematic().at(parent_path)?.form();
    if signature.sort_of_child(parent_form, body_index) != inner_redexes.sort
        || parent_form.binder_count_over(body_index) == 0
    {
        return None;
    }
    let variable_sort = parent_form.sorts_over(body_index).last()?;
    let outer_instances = outer_redexes.all();
    // These are the expressions that the outer rule can substitute, with one for each root constructor. An expression
    // that uses a variable bound outside it is left out.
    let mut values: Vec<&Expr> = outer_instances
        .iter()
        .filter_map(|instance| instance.at(value_path))
        .filter(|part| part.needed_binder_count() == 0)
        .collect();
    values.sort_by_key(|part| part.form().id());
    values.dedup_by_key(|part| part.form().id());
    for redex in inner_redexes.all().into_iter().filter(|redex| inner.matches(redex)).take(MAX_FORKS_PER_RULE_PAIR) {
        // The variables of an instance are named after their sort, so a name's start tells its sort.
        let is_of_sort = |name: &Name| name.starts_with(signature.variable_name(variable_sort).to_string().as_str());
        let names = redex.free_names().into_iter().filter(is_of_sort);
        for (name, replacement) in names.flat_map(|name| values.iter().map(move |replacement| (name, replacement))) {
            // The free variable `name` becomes the variable that the outer step replaces.
            let body = redex.abstracted(&[name]);
            let is_still_redex = inner.matches(&body.instantiate(replacement));
            if is_still_redex {
                continue;
            }
            let fork = outer_instances.first()?.replace(value_path, Expr::clone(replacement)).replace(body_path, body);
            let step = |rule: &'static Rule, path: &Path| {
                Some(Redex { rule, path: path.clone(), hole_paths: rule.holes_in(fork.at(path)?)? })
            };
            let (Some(outer), Some(inner)) = (step(outer, &Path::default()), step(inner, body_path)) else { continue };
            if let apart @ Joining::Apart(_) = joining(rules, [&outer, &inner], std::slice::from_ref(&fork)) {
                let sort = outer_redexes.sort;
                return Some(CriticalPair {
                    example: fork.clone(),
                    outer,
                    inner,
                    fork,
                    sort,
                    instances: 1,
                    joining: apart,
                    is_by_substitution: true,
                });
            }
        }
    }
    None
}

/// Lists the critical pairs, ordered by the outer rule and then by the inner rule. The forks in which a substitution
/// destroys a redex come last.
pub fn critical_pairs(signature: &'static Signature, rules: Rules) -> impl Iterator<Item = CriticalPair> {
    let overlapping = forks(signature, rules).map(move |Fork { outer, inner, overlap, instances }| {
        let joining = joining(rules, [&outer, &inner], &instances);
        let example = match &joining {
            Joining::Apart([instance, ..]) => instance.clone(),
            _ => instances[0].clone(),
        };
        CriticalPair {
            example,
            joining,
            fork: named_after_metavariables(&overlap.schematic(), [&outer, &inner]),
            outer,
            inner,
            sort: overlap.sort,
            instances: instances.len(),
            is_by_substitution: false,
        }
    });
    let pairs = rules.iter().flat_map(move |outer| rules.iter().map(move |inner| [outer, inner]));
    overlapping.chain(pairs.filter_map(move |pair| pair_by_substitution(signature, rules, pair)))
}
