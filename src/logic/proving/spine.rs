//! The command `use NAME`, which applies eliminations or left rules to a hypothesis until it proves a goal.
//!
//! A *goal* is a `?` in an unfinished proof term. A *spine* is the hypothesis with the rules that have been applied to
//! it so far. For `f : A → B → C`, the spines in natural deduction are `f`, `f ?` and `f ? ?`. In a sequent calculus
//! they are the cuts `f ?`, `f (? :: ?)` and `f (? :: ? :: ?)`. There the last `?` is the spine's *open end*: the next
//! left rule goes in its place, or an axiom such as `[]` ends the spine.
//!
//! A *bridge* is a rule that only changes the sort of an expression, as `{c}` makes a term from the command `c`.

use super::goal::{Goal, PartialProof, bind_stand_ins, new_goal, stand_in_at};
use super::inference::{InferenceRule, inference_rules, new_goal_of_sort};
use super::tactic_error::TacticError;
use crate::logic::calculus::Calculus;
use crate::logic::syntax::build::{bound, free, selection};
use crate::logic::syntax::{ChildIndex, Expr, Form, Name, Path, Sort, TypingProblem};
use crate::logic::typing::{self, Typing};
use std::collections::VecDeque;

/// The search gives up after this many spines. It might not end otherwise, because a term whose type is a unification
/// variable can be applied to any number of arguments.
const MOST_SPINES: usize = 150;

#[derive(Clone)]
struct Spine {
    expr: Expr,
    sort: Sort,
    /// The path of the open end in `expr`, if the spine has one.
    open_end: Option<Path>,
}

/// Lists the bridges of a calculus, each with the sort of its premise.
pub(super) fn bridges(calculus: &Calculus) -> impl Iterator<Item = (InferenceRule, Sort)> {
    // A logical rule introduces a connective or a quantifier. Of the other rules, a bridge has exactly one child, not
    // counting a variable such as the `a` of `[a] t`, and that child's sort differs from the sort of the conclusion.
    inference_rules(calculus).filter(|inference| !inference.is_logical()).filter_map(|inference| {
        let mut parts = inference.production?.structure.parts.iter().filter(|part| !part.must_be_variable);
        let premise_sort = parts.next()?.sort;
        (parts.next().is_none() && premise_sort != inference.sort).then_some((inference, premise_sort))
    })
}

/// Returns the index of the child whose formula the rule eliminates or cuts on, such as `t` in `t u`. Returns `None` if
/// that child is not a term, or lies under a binder.
fn head_index_of(inference: InferenceRule) -> Option<usize> {
    let parts = inference.production?.structure.parts.iter().enumerate();
    let mut premises = parts.filter(|(_, part)| !part.must_be_variable && part.sort != Sort::Type);
    let (child_index, part) = premises.nth(inference.rule.principal_premise()?)?;
    let is_under_binder = !part.under.is_empty();
    (part.sort == Sort::Term && !is_under_binder).then_some(child_index)
}

/// Type-checks an expression by itself, with the hypotheses of a goal. Returns `None` if it has no type.
fn typing_at(calculus: &'static Calculus, goal: &Goal, expr: &Expr) -> Option<Typing> {
    let problem = TypingProblem { expr: expr.clone(), assumptions: goal.assumptions() };
    typing::check(calculus, &problem).ok().filter(|typing| typing.failure.is_none())
}

/// The builder of the spines that might fill one goal of a proof.
pub(super) struct SpineBuilder<'a> {
    pub proof: &'a PartialProof,
    pub goal: &'a Goal,
}

impl SpineBuilder<'_> {
    fn calculus(&self) -> &'static Calculus {
        self.proof.calculus
    }

    /// Returns the name by which a spine refers to the variable of a bridge around it, such as the `a` of `μa. c`.
    /// The name is a *stand-in* such as `#2`: a free name that takes the place of a de Bruijn index for a while.
    fn bridge_variable(&self) -> Name {
        stand_in_at(self.proof.depth_of(self.goal))
    }

    /// Builds the expression that a rule types, with a goal for each child. If exactly one child is a co-term, that
    /// child is the open end, and its index is returned too. If several children are co-terms, as in the left rule for
    /// `∨`, each becomes the *selection* `(x) ?`, a co-term that names its input `x`. Returns `None` for a rule that
    /// needs a variable or a type, since a goal can stand for neither.
    fn skeleton_of(&self, inference: InferenceRule) -> Option<(Expr, Option<ChildIndex>)> {
        let production = inference.production?;
        let parts = &production.structure.parts;
        let coterm_indexes = Vec::from_iter((0..parts.len()).filter(|index| parts[*index].sort == Sort::CoTerm));
        let is_selection = |sort: Sort| {
            sort == Sort::CoTerm && coterm_indexes.len() > 1 && self.calculus().signature().has_binder(Form::Selection)
        };
        let new_child = |sort: Sort| {
            if is_selection(sort) { selection("x", new_goal()) } else { new_goal_of_sort(self.calculus(), sort) }
        };
        let takes_only_goals = parts.iter().all(|part| !part.must_be_variable && part.sort != Sort::Type);
        let open_end = if let [only_index] = coterm_indexes[..] { Some(only_index as ChildIndex) } else { None };
        takes_only_goals.then(|| (Expr::from_child_fn(production.form, |index| new_child(parts[index].sort)), open_end))
    }

    /// Lists the co-terms that can end a spine: a constant such as `[]`, a co-variable, or `(x) x`.
    fn axioms(&self) -> Vec<Expr> {
        let signature = self.calculus().signature();
        let constants = signature.forms(Sort::CoTerm).into_iter().filter(|form| form.arity() == 0);
        let new_covariable = signature.has_covariables().then(|| free(self.bridge_variable()));
        let covariables = self.goal.variables(Sort::CoTerm).map(|hypothesis| hypothesis.variable());
        // `(x) x` exists only in a calculus whose selections have a term as their body.
        let term_selection = signature
            .production(Form::Selection(Name::default()))
            .filter(|production| production.sort_of_part(0) == Sort::Term);
        let constants = constants.map(|form| Expr::new(form, []));
        constants
            .chain(covariables)
            .chain(new_covariable)
            .chain(term_selection.map(|_| selection("x", bound(0))))
            .collect()
    }

    /// Wraps an expression in each bridge that accepts its sort. Each result comes with its new sort.
    fn bridged(&self, expr: &Expr, sort: Sort) -> Vec<(Expr, Sort)> {
        let mut all = Vec::new();
        for (bridge, _) in bridges(self.calculus()).filter(|(_, from)| *from == sort) {
            // The empty list is the candidate types for a quantifier, which a bridge does not need.
            for instance in bridge.instances(self.calculus(), self.goal, &[]) {
                let Some(goal_index) = instance.children().iter().position(|part| *part == new_goal()) else {
                    continue;
                };
                // If the bridge has a binder, `expr` may name its variable by `bridge_variable`. That name is turned
                // into a de Bruijn index now, and so are the names of the variables that are bound around the goal.
                let inner = match instance.form().binder_count_over(goal_index) {
                    0 => expr.clone(),
                    binder_count => bind_stand_ins(expr, self.proof.depth_of(self.goal) + binder_count as usize),
                };
                all.push((instance.with_child(goal_index, &inner), bridge.sort));
            }
        }
        all
    }

    /// Tries to fill the goal with a spine. It ends the spine with each axiom, wraps it in up to two bridges, and
    /// returns the first proof that type-checks.
    fn fill_with_spine(&self, spine: &Spine) -> Option<PartialProof> {
        let ended_spines = match &spine.open_end {
            Some(end) => self.axioms().into_iter().map(|axiom| spine.expr.replace(end, axiom)).collect(),
            None => vec![spine.expr.clone()],
        };
        let direct: Vec<(Expr, Sort)> = ended_spines.into_iter().map(|expr| (expr, spine.sort)).collect();
        let bridged =
            |all: &[(Expr, Sort)]| Vec::from_iter(all.iter().flat_map(|(expr, sort)| self.bridged(expr, *sort)));
        let once = bridged(&direct);
        let twice = bridged(&once);
        // A spine that ends in the `a` of `μa. c` is valid only once that bridge is around it.
        let has_no_loose_bridge_variable = |expr: &Expr| !expr.free_names().contains(&self.bridge_variable());
        let mut fitting = direct
            .iter()
            .chain(&once)
            .chain(&twice)
            .filter(|(expr, sort)| *sort == self.goal.sort && has_no_loose_bridge_variable(expr));
        fitting.find_map(|(expr, _)| self.proof.filled(self.goal, expr))
    }

    /// Extends a spine by one rule in each possible way, and keeps the results that have a type. That type need not be
    /// the goal's type.
    fn longer_spines(&self, spine: &Spine) -> Vec<Spine> {
        let longer = |inference: InferenceRule| {
            let (skeleton, end_index) = self.skeleton_of(inference)?;
            let open_end_below = |path: &Path| end_index.map(|index| path.join(&[index]));
            match &spine.open_end {
                // A left rule goes at the open end: `f ?` becomes `f (? :: ?)`.
                Some(path) if inference.sort == Sort::CoTerm && inference.is_logical() => Some(Spine {
                    expr: spine.expr.replace(path, skeleton),
                    sort: spine.sort,
                    open_end: open_end_below(path),
                }),
                // An elimination or a cut goes around the spine: `f` becomes `f ?`.
                None if spine.sort == Sort::Term => {
                    let expr = skeleton.with_child(head_index_of(inference)?, &spine.expr);
                    Some(Spine { expr, sort: inference.sort, open_end: open_end_below(&Path::default()) })
                }
                _ => None,
            }
        };
        let mut spines: Vec<Spine> = inference_rules(self.calculus()).filter_map(longer).collect();
        // The calculus λJ has no left rule to put at the open end. So the spine is ended with an axiom, and the
        // resulting term is eliminated again.
        if spines.is_empty()
            && spine.sort == Sort::Term
            && let Some(end) = &spine.open_end
        {
            let ended = |axiom: Expr| Spine { expr: spine.expr.replace(end, axiom), sort: Sort::Term, open_end: None };
            spines = self.axioms().into_iter().flat_map(|axiom| self.longer_spines(&ended(axiom))).collect();
        }
        spines.retain(|spine| typing_at(self.calculus(), self.goal, &spine.expr).is_some());
        spines
    }

    /// Fills the goal with a term, and eliminates nothing. To get the goal's sort, the term may be cut with an axiom or
    /// wrapped in bridges.
    pub fn fill_with_term(&self, term: &Expr) -> Option<PartialProof> {
        let alone = Spine { expr: term.clone(), sort: Sort::Term, open_end: None };
        let in_cut = |inference: InferenceRule| {
            let (cut, end_index) = self.skeleton_of(inference).filter(|(skeleton, _)| skeleton.form() == Form::Cut)?;
            self.fill_with_spine(&Spine {
                expr: cut.with_child(0, term),
                sort: inference.sort,
                open_end: Some(Path(vec![end_index?])),
            })
        };
        self.fill_with_spine(&alone).or_else(|| inference_rules(self.calculus()).find_map(in_cut))
    }

    /// Fills the goal with the shortest spine that starts from `head` and type-checks there.
    fn fill_with_shortest_spine(&self, head: &Expr) -> Option<PartialProof> {
        let mut spines = VecDeque::from([Spine { expr: head.clone(), sort: Sort::Term, open_end: None }]);
        for _ in 0..MOST_SPINES {
            crate::support::work::unwind_if_stopped();
            let spine = spines.pop_front()?;
            match self.fill_with_spine(&spine) {
                Some(filled) => return Some(filled),
                None => spines.extend(self.longer_spines(&spine)),
            }
        }
        None
    }
}

impl PartialProof {
    /// Carries out `use NAME`. If no hypothesis has the name, the spine starts from `value`, which is the lemma or the
    /// definition of that name.
    pub fn use_name(&self, goal: &Goal, name: &str, value: Option<&Expr>) -> Result<PartialProof, TacticError> {
        let hypothesis = goal.hypothesis(name).filter(|hypothesis| hypothesis.sort != Sort::Type);
        let head = hypothesis
            .map(|hypothesis| hypothesis.variable())
            .or(value.cloned())
            .ok_or_else(|| TacticError::NoSuchName(name.to_owned()))?;
        let filled = match (hypothesis.map_or(Sort::Term, |hypothesis| hypothesis.sort), goal.sort) {
            // A co-variable starts no spine, and can only fill a goal for a co-term directly.
            (Sort::CoTerm, Sort::CoTerm) => self.filled(goal, &head),
            (Sort::CoTerm, _) | (_, Sort::CoTerm) => None,
            _ => SpineBuilder { proof: self, goal }.fill_with_shortest_spine(&head),
        };
        filled.map(|filled| filled.with_binders_renamed_at(&goal.path, Some(&head))).ok_or_else(|| {
            let ty = typing_at(self.calculus, goal, &head).and_then(|typing| typing.ty);
            let ty = ty.map_or_else(|| "untypable".to_owned(), |ty| self.quoted(&ty));
            TacticError::LeadsElsewhere { name: name.to_owned(), ty, goal: self.quoted_goal(goal) }
        })
    }
}
