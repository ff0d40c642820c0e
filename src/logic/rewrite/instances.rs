//! This file generates the *instances* of a pattern: small expressions that match it, on which a rule can be tested.
//!
//! `(\x. x) y` is an instance of `(\x. t) u`. A *form* is a constructor of the syntax.

use super::{Class, EqualityCondition, Holes, Pattern, Redex, Rule};
use crate::logic::signature::Signature;
use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{DeBruijnIndex, Expr, Form, Name, Path, Sort};

/// The maximum number of instances that are generated for one pattern.
const MOST_INSTANCES: usize = 500;
/// A metavariable is replaced by this many of the smallest expressions that it matches. It also gets one expression for
/// each form that a theory file has added to the built-in forms.
const EXPRESSIONS_PER_METAVARIABLE: usize = 6;
/// The maximum size, in nodes, of the expression that replaces a metavariable.
const LARGEST_EXPRESSION: usize = 6;

struct PatternMetavariable {
    name: Name,
    sort: Sort,
    /// The expressions of its sort that the metavariable matches, such as only the variables.
    class: Class,
    /// The sorts of the variables that are bound around the metavariable, outermost first.
    scope: Vec<Sort>,
}

/// Generates the instances of a pattern that has no context, such as the `D` of `D[t]`, in it.
pub struct Instances {
    pub signature: &'static Signature,
    pub pattern: Pattern,
    pub sort: Sort,
}

impl Instances {
    /// Returns `None` if the pattern is a lone metavariable, which has no form to give its sort.
    pub fn of(signature: &'static Signature, pattern: Pattern) -> Option<Instances> {
        let Pattern::Node(form, _) = pattern else { return None };
        Some(Instances { signature, sort: signature.sort_of(form)?, pattern })
    }

    /// Builds the pattern as an expression, with a free variable such as `t` or `t'` for each metavariable.
    pub fn schematic(&self) -> Expr {
        self.filled(|metavariable| free(metavariable.name))
    }

    /// Builds the pattern with `value_of(metavariable)` in the place of each metavariable, from left to right.
    fn filled(&self, mut value_of: impl FnMut(PatternMetavariable) -> Expr) -> Expr {
        self.fill(&self.pattern, self.sort, &[], &mut Vec::new(), &mut value_of)
    }

    /// Does the work of `filled` for one part of the pattern. `scope` has the sorts of the variables that are bound
    /// around that part, and `used` has the names that earlier metavariables have taken.
    fn fill(
        &self,
        pattern: &Pattern,
        sort: Sort,
        scope: &[Sort],
        used: &mut Vec<&'static str>,
        value_of: &mut dyn FnMut(PatternMetavariable) -> Expr,
    ) -> Expr {
        match pattern {
            Pattern::Bound(index) => bound(*index),
            Pattern::Filled(_, inside) => self.fill(inside, sort, scope, used, value_of),
            &Pattern::Metavariable(class) => {
                let stem = self.customary_name(sort, class);
                let primes = "'".repeat(used.iter().filter(|earlier| **earlier == stem).count());
                used.push(stem);
                value_of(PatternMetavariable {
                    name: Name::from(&format!("{stem}{primes}")),
                    sort,
                    class,
                    scope: scope.to_vec(),
                })
            }
            Pattern::Node(form, parts) => {
                // A bound variable gets one prime for each enclosing variable of its sort, so that it shadows none.
                let form = form.map_binder_names(|name, bound_sort| {
                    format!("{name}{}", "'".repeat(scope.iter().filter(|outer| **outer == bound_sort).count())).into()
                });
                Expr::from_child_fn(form, |child| {
                    let scope: Vec<Sort> = scope.iter().copied().chain(form.sorts_over(child)).collect();
                    self.fill(&parts[child], self.signature.sort_of_child(form, child), &scope, used, value_of)
                })
            }
        }
    }

    /// The customary name for a metavariable of this sort and class.
    fn customary_name(&self, sort: Sort, class: Class) -> &'static str {
        match (sort, class) {
            (_, Class::Defined(class)) => class.name.as_str(),
            (Sort::Term, Class::Variable) => "z",
            (Sort::Term, _) => "t",
            (Sort::CoTerm, Class::Variable) => "b",
            (Sort::CoTerm, _) if self.signature.has_variables(sort) => "e",
            (Sort::CoTerm, _) => "l",
            (Sort::Command, _) => "c",
            (Sort::Type, _) => "B",
        }
    }

    /// Lists the small expressions that a metavariable may stand for. Each variable in them is either bound by the
    /// pattern, or free. The name of a free variable ends in `suffix`, so that no two metavariables share a free
    /// variable.
    fn candidates(&self, metavariable: &PatternMetavariable, suffix: usize) -> Vec<Expr> {
        let signature = self.signature;
        let all = (1..=LARGEST_EXPRESSION).flat_map(|size| signature.expressions(metavariable.sort, size));
        let members = all.filter(|expr| metavariable.class.has(expr));
        let declared = signature.forms(metavariable.sort).into_iter().filter(|form| !form.is_built_in_form());
        let of_each_form = declared.filter_map(|form| members.clone().find(|expr| expr.form().is_like(form)));
        let mut candidates = Vec::new();
        for expr in members.clone().take(EXPRESSIONS_PER_METAVARIABLE).chain(of_each_form) {
            // The expression is used once with all its variables free. Then, for each variable `x` that the pattern
            // binds around the metavariable, the expression is used with `x` in the place of its free variables of that
            // sort.
            for chosen in [None].into_iter().chain(metavariable.scope.iter().rev().enumerate().map(Some)) {
                let candidate = expr.rewrite(|part, depth| match (part.form(), chosen) {
                    (Form::Free(name), Some((index, sort))) if name == signature.variable_name(*sort) => {
                        Some(bound(index as DeBruijnIndex + depth))
                    }
                    (Form::Free(name), _) => Some(free(format!("{name}{suffix}").as_str())),
                    _ => None,
                });
                if !candidates.contains(&candidate) {
                    candidates.push(candidate);
                }
            }
        }
        candidates
    }

    /// Returns all the instances if there are few, or else a random sample with a fixed seed. The first instance is the
    /// smallest.
    pub fn all(&self) -> Vec<Expr> {
        let mut choices: Vec<Vec<Expr>> = Vec::new();
        // This pass only collects the candidates for each metavariable. The expression that it builds is dropped.
        self.filled(|metavariable| {
            choices.push(self.candidates(&metavariable, choices.len() + 1));
            free(metavariable.name)
        });
        let instance_count = choices.iter().map(Vec::len).fold(1, usize::saturating_mul);
        let mut random = fastrand::Rng::with_seed(0);
        // `number` is read as a mixed-radix numeral, with one digit for each metavariable. The digit chooses a
        // candidate.
        let instance = |mut number: usize| {
            let is_random = instance_count > MOST_INSTANCES && number > 0;
            let mut choices = choices.iter();
            self.filled(|metavariable| {
                let Some(candidates) = choices.next() else { return free(metavariable.name) };
                let index =
                    if is_random { random.u32(..candidates.len() as u32) as usize } else { number % candidates.len() };
                number /= candidates.len();
                candidates[index].clone()
            })
        };
        (0..instance_count.min(MOST_INSTANCES)).map(instance).collect()
    }
}

impl Redex {
    /// Makes the two parts of each repeated metavariable equal, by copying the larger part over the smaller. Nothing is
    /// copied if the larger part uses a variable that is bound outside it. `expr` must match the rule's pattern at the
    /// redex's path.
    pub fn with_repeated_parts_equal(&self, expr: Expr) -> Expr {
        self.rule.left.equality_conditions.iter().fold(expr, |expr, EqualityCondition(both)| {
            let mut paths = both.each_ref().map(|(address, _)| self.path.join(&self.path_of(address)));
            paths.sort_by_key(|path| expr.at(path).map(Expr::size));
            let larger = expr.at(&paths[1]).filter(|part| part.needed_binder_count() == 0).cloned();
            larger.map_or(expr.clone(), |part| expr.replace(&paths[0], part))
        })
    }
}

/// Generates small redexes of a rule. If the rule has a context such as `D` in `D[t]`, each redex comes with the path
/// of that context's hole.
pub fn instances_of(signature: &'static Signature, rule: &'static Rule) -> Vec<(Expr, Holes)> {
    // Unfolding replaces each context by its shallowest members, which gives several patterns without contexts.
    let unfolded = rule.pattern().unfolded();
    let most_per_pattern = MOST_INSTANCES.div_ceil(unfolded.len().max(1));
    let instances_of_unfolded = |(pattern, holes): (Pattern, Holes)| {
        let redex = Redex { rule, path: Path::default(), hole_paths: holes };
        let all = Instances::of(signature, pattern).iter().flat_map(Instances::all).collect::<Vec<Expr>>();
        let all = all.into_iter().map(|expr| redex.with_repeated_parts_equal(expr)).filter(|expr| redex.is_in(expr));
        all.take(most_per_pattern).map(|expr| (expr, redex.hole_paths.clone())).collect::<Vec<_>>()
    };
    unfolded.into_iter().flat_map(instances_of_unfolded).collect()
}
