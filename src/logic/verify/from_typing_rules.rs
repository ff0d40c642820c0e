//! This file generates random typed terms of any calculus, by a random proof search with the calculus's typing rules.
//! It serves the calculi that the module `typed` does not know, and the claims that need a closed typed term.
//!
//! A *pattern* is a type in a typing rule, such as `A → B`, whose metavariables are stored as de Bruijn indexes. The
//! *goal* is the pair of types, on the left and the right of `⊢`, that the expression being built must have.

use super::from_grammar::{SPARE_DEPTH, random_child_sizes, shuffled_productions};
use super::names::{assume, numbered_free_name, one_in, random_binder_name};
use crate::logic::calculus::Calculus;
use crate::logic::signature::Production;
use crate::logic::syntax::build::{bound, free};
use crate::logic::syntax::{Assumptions, DeBruijnIndex, Expr, Form, Name, Sort, TypingProblem};
use crate::logic::theory::{Premise, SequentTypes, TypingRule};
use fastrand::Rng;

/// The search may try this many rules for each node of the wanted size.
const TRIES_PER_NODE: usize = 200;

/// The type that each metavariable of a typing rule stands for, if it has been chosen.
type Bindings = Vec<Option<Expr>>;

/// Matches a type against a pattern, and records in `bindings` what the pattern's metavariables stand for.
fn match_pattern(pattern: &Expr, ty: &Expr, bindings: &mut Bindings) -> bool {
    match pattern.form() {
        Form::Bound(metavariable) => bindings[metavariable as usize].get_or_insert_with(|| ty.clone()) == ty,
        form => {
            let mut child_pairs = pattern.children().iter().zip(ty.children());
            form.eq_ignoring_names(ty.form()) && child_pairs.all(|(pattern, ty)| match_pattern(pattern, ty, bindings))
        }
    }
}

/// This generator applies the typing rules from conclusion to premises, so it never needs the type checker.
struct ProofSearch<'a> {
    rng: &'a mut Rng,
    calculus: &'a Calculus,
    /// Each bound variable with its type, outermost first.
    scope: Vec<(Sort, Expr)>,
    /// The free variables that have been invented so far, each with its sort and its type.
    assumed: Vec<(Name, Sort, Expr)>,
    /// How many more times the search may try to apply a rule.
    remaining_tries: usize,
    /// Whether a free variable may be invented where no variable in scope has the type that is needed. This is false
    /// when a closed term is wanted.
    may_assume: bool,
}

impl<'a> ProofSearch<'a> {
    /// Generates a type at most `size` levels deep, without quantifiers or type operators.
    fn random_type(&mut self, size: usize) -> Expr {
        let size = self.rng.usize(..=size);
        let productions = shuffled_productions(self.rng, self.calculus.signature(), Sort::Type, size);
        let is_usable = |production: &&Production| {
            let binds_nothing = production.form.binder_names().is_empty();
            binds_nothing && production.form != Form::TypeOperatorApp && (size > 1 || production.form.arity() == 0)
        };
        // A leaf is a type constant or a type variable. A closed term gets a constant wherever there is one, because
        // a type variable has no closed inhabitant.
        let usable = productions.into_iter().find(is_usable);
        let is_leaf_for_open_term = size <= 1 && self.may_assume;
        let prefers_variable = usable.is_some() && is_leaf_for_open_term && !self.rng.bool();
        match usable.filter(|_| !prefers_variable) {
            Some(production) => Expr::from_child_fn(production.form, |_| self.random_type(size - 1)),
            None => free(numbered_free_name(Sort::Type, self.rng.usize(..2))),
        }
    }

    /// Turns a pattern into a type. A metavariable that has no value yet usually gets the goal's type or the type of a
    /// variable in scope, so that those variables can be used in the term.
    fn instance(&mut self, pattern: &Expr, bindings: &mut Bindings, goal: &Expr, size: usize) -> Expr {
        let Form::Bound(metavariable) = pattern.form() else {
            return pattern.map_children(|_, part| self.instance(part, bindings, goal, size));
        };
        let choose_type = || match self.rng.u8(..3) {
            _ if size <= 1 => goal.clone(),
            0 if let Some((_, ty)) = self.rng.choice(&self.scope) => ty.clone(),
            1 => goal.clone(),
            _ => self.random_type(3),
        };
        bindings[metavariable as usize].get_or_insert_with(choose_type).clone()
    }

    /// Picks a bound variable of this sort and type. If there is none and `may_assume` is set, it returns a free
    /// variable.
    fn variable(&mut self, sort: Sort, ty: &Expr) -> Option<Expr> {
        let fitting = (0..).zip(self.scope.iter().rev()).filter(|(_, binding)| binding.0 == sort && binding.1 == *ty);
        let fitting: Vec<DeBruijnIndex> = fitting.map(|(index, _)| index).collect();
        self.rng.choice(fitting).map(bound).or_else(|| self.may_assume.then(|| assume(&mut self.assumed, sort, ty)))
    }

    /// Chooses the rule's remaining metavariables so that the type in its first premise is a part of some constant's
    /// type. With random types, a constant such as `head` would hardly ever fit that premise, and so never be applied.
    fn bind_to_fit_a_constant(&mut self, rule: &TypingRule, bindings: &mut Bindings) {
        let Some(Premise::Sequent(SequentTypes { right: Some(pattern), .. })) = rule.premises.first() else { return };
        // A rule with no premises and no metavariables gives a constant its one fixed type.
        let constants = self
            .calculus
            .typing()
            .all()
            .filter(|constant| constant.premises.is_empty() && constant.metavariable_count == 0);
        let mut fitting: Vec<Bindings> = Vec::new();
        for ty in constants.filter_map(|constant| constant.conclusion.right.as_ref()) {
            ty.visit_all(|part| {
                let mut extended = bindings.clone();
                fitting.extend(match_pattern(pattern, part, &mut extended).then_some(extended));
            });
        }
        if let Some(chosen) = self.rng.choice(fitting) {
            *bindings = chosen;
        }
    }

    /// Builds a node of `production` that has the goal's types, by applying the production's typing rule and proving
    /// each premise. Returns `None` if the rule does not fit the goal, a premise fails, or the tries are used up.
    fn by_rule(
        &mut self,
        production: &Production,
        rule: &TypingRule,
        goal: &SequentTypes,
        size: usize,
        spare_depth: usize,
    ) -> Option<Expr> {
        let bindings = &mut vec![None; rule.metavariable_count];
        let mut sides = [(&rule.conclusion.left, &goal.left), (&rule.conclusion.right, &goal.right)].into_iter();
        let conclusion_fits_goal = sides.all(|(pattern, ty)| {
            pattern.as_ref().zip(ty.as_ref()).is_none_or(|(pattern, ty)| match_pattern(pattern, ty, bindings))
        });
        if !conclusion_fits_goal {
            return None;
        }
        self.remaining_tries = self.remaining_tries.checked_sub(1)?;
        if !self.may_assume && !one_in(self.rng, 4) {
            self.bind_to_fit_a_constant(rule, bindings);
        }
        let goal_type = &goal.right.clone().or(goal.left.clone()).unwrap_or_else(|| self.random_type(2));
        let binder_types: Vec<Expr> =
            rule.binders.iter().map(|pattern| self.instance(pattern, bindings, goal_type, size)).collect();
        let form = production.form.map_binder_names(|_, sort| random_binder_name(self.rng, sort));
        let mut children: Vec<Expr> = Vec::new();
        for (child_index, child_size) in random_child_sizes(self.rng, production, size).into_iter().enumerate() {
            let sort = production.sort_of_part(child_index);
            let outer_scope_length = self.scope.len();
            self.scope.extend(
                form.binders_over(child_index)
                    .iter()
                    .map(|binder| (form.sort_of_binder(*binder), binder_types[*binder].clone())),
            );
            let child = match &rule.premises[child_index] {
                Premise::Sequent(SequentTypes { left, right }) => {
                    let mut instance = |pattern: &Expr| self.instance(pattern, bindings, goal_type, size);
                    let [left, right] = [left, right].map(|pattern| pattern.as_ref().map(&mut instance));
                    let size = if production.structure.parts[child_index].must_be_variable { 0 } else { child_size };
                    self.proof(sort, &SequentTypes { left, right }, size, spare_depth)
                }
                // The child is a variable, which must have this type.
                Premise::Lookup(pattern) => {
                    let ty = self.instance(pattern, bindings, goal_type, size);
                    self.variable(sort, &ty)
                }
                // The child is itself a type, for which this metavariable stands.
                Premise::Type(metavariable) => Some(self.instance(&bound(*metavariable), bindings, goal_type, size)),
            };
            self.scope.truncate(outer_scope_length);
            children.push(child?);
        }
        Some(Expr::from_child_fn(form, |child_index| children[child_index].clone()))
    }

    /// Generates an expression of this sort that has the goal's types. Once `size` is used up, the expression may grow
    /// by only `spare_depth` more levels.
    fn proof(&mut self, sort: Sort, goal: &SequentTypes, size: usize, spare_depth: usize) -> Option<Expr> {
        // This is the type that a variable would need in order to meet the goal, if the sort has variables.
        let variable_type = goal.left.as_ref().or(goal.right.as_ref());
        let variable_type = variable_type.filter(|_| self.calculus.signature().has_variables(sort));
        let is_leaf = self.may_assume && variable_type.is_some() && (size == 0 || size == 1 && self.rng.bool());
        // In a closed term there may be no variable of the right type. If none is found, the rules are tried.
        if let Some(ty) = variable_type
            && !self.may_assume
            && size <= 1
            && self.rng.bool()
            && let Some(variable) = self.variable(sort, ty)
        {
            return Some(variable);
        }
        // If `spare_depth` becomes `None`, no rule is applied.
        let spare_depth = if is_leaf {
            None
        } else if size <= 1 {
            spare_depth.checked_sub(1)
        } else {
            Some(spare_depth)
        };
        let mut rules = self.rules_in_order_of_trying(sort, size);
        // When the size is used up, only constants are allowed. A closed term also allows constructors with one child,
        // because an abstraction may be the only closed term of a function type.
        let is_allowed_at_leaf =
            |production: &Production| production.form.arity() == 0 || !self.may_assume && production.form.arity() == 1;
        rules.retain(|(production, _)| size > 1 || variable_type.is_none() || is_allowed_at_leaf(production));
        let node = spare_depth.and_then(|spare_depth| {
            rules.into_iter().find_map(|(production, rule)| self.by_rule(production, rule, goal, size, spare_depth))
        });
        node.or_else(|| self.variable(sort, variable_type?))
    }

    /// Lists the productions of a sort with their typing rules, in a random order that favours interesting terms.
    fn rules_in_order_of_trying(&mut self, sort: Sort, size: usize) -> Vec<(&'static Production, &'a TypingRule)> {
        let signature = self.calculus.signature();
        let rule_of = |production: &'static Production| {
            let rule = self.calculus.typing().of_form(production.form)?;
            (rule.premises.len() == production.form.arity()).then_some((production, rule))
        };
        let mut rules: Vec<(&Production, &TypingRule)> =
            shuffled_productions(self.rng, signature, sort, size).into_iter().filter_map(rule_of).collect();
        // The rules that introduce the goal's connective are usually tried first. If the goal comes from an
        // elimination, that gives a redex, as when the function in an application is built as an abstraction.
        if size > 1 && self.may_assume && !one_in(self.rng, 3) {
            // The conclusion of an introduction has a connective, as in `A → B`. Its key is `false`, which sorts first.
            let main_pattern = |types: &SequentTypes| types.left.clone().or(types.right.clone());
            rules.sort_by_key(|(_, rule)| main_pattern(&rule.conclusion).is_none_or(|pattern| pattern.is_variable()));
        }
        // A constant that has every type, such as an error, fits every goal. It is usually tried last, because
        // otherwise most closed terms would be little more than that constant.
        let has_any_type = |rule: &TypingRule| {
            rule.premises.is_empty() && rule.conclusion.right.as_ref().is_some_and(Expr::is_variable)
        };
        if !self.may_assume && !one_in(self.rng, 8) {
            rules.sort_by_key(|(_, rule)| has_any_type(rule));
        }
        rules
    }
}

/// Generates a term of roughly `size` nodes, with its type ascribed and the types of its free variables declared. With
/// `is_closed`, the term is closed unless the search fails, in which case it is a single free variable.
pub fn random_from_typing_rules(rng: &mut Rng, calculus: &Calculus, size: usize, is_closed: bool) -> TypingProblem {
    let remaining_tries = if is_closed { TRIES_PER_NODE / 10 } else { TRIES_PER_NODE } * size;
    let mut search =
        ProofSearch { rng, calculus, scope: Vec::new(), assumed: Vec::new(), remaining_tries, may_assume: !is_closed };
    let ty = search.random_type(4);
    let expr = search.proof(Sort::Term, &SequentTypes::of_term(&ty), size, SPARE_DEPTH);
    let expr = expr.unwrap_or_else(|| assume(&mut search.assumed, Sort::Term, &ty));
    let used_names = expr.free_names();
    let types =
        search.assumed.into_iter().filter(|(name, ..)| used_names.contains(name)).map(|(name, _, ty)| (name, ty));
    TypingProblem {
        expr: expr.ascribed(ty),
        assumptions: Assumptions { types: types.collect(), ..Assumptions::default() }.into(),
    }
}
