//! The way from a hypothesis to a goal by eliminations or left rules: the move `use`.
//!
//! A spine is the hypothesis with what has been done to it so far. In natural deduction each rule wraps it. In a sequent
//! calculus one cut does, and the left rules then grow at the open end of that cut's co-term.

use super::goal::{Goal, PartialProof, bound_under, hole, stand_in_at};
use super::inference::{InferenceRule, goal_of, inferences};
use super::misfit::Misfit;
use crate::logic::calculus::Calculus;
use crate::logic::syntax::build::{bound, free, sel};
use crate::logic::syntax::{Child, Expr, Form, Name, Path, Problem, Sort};
use crate::logic::typing;
use std::collections::VecDeque;

/// A term whose type is a variable can be eliminated for ever, so the search gives up after this many spines.
const MOST_SPINES: usize = 150;

#[derive(Clone)]
struct Spine {
    expr: Expr,
    sort: Sort,
    /// The path of the goal at which the spine's co-term can be extended.
    open_end: Option<Path>,
}

/// The rules that only make an expression of one sort from one of another, as RSel does, each with that other sort.
pub(super) fn bridges(calculus: &Calculus) -> impl Iterator<Item = (InferenceRule, Sort)> {
    inferences(calculus).filter(|inference| !inference.is_logical()).filter_map(|inference| {
        let mut parts = inference.production?.structure.parts.iter().filter(|part| !part.is_variable);
        let from = parts.next()?.sort;
        (parts.next().is_none() && from != inference.sort).then_some((inference, from))
    })
}

/// The child that has a rule's principal premise, if that is a term.
fn head_of(inference: InferenceRule) -> Option<usize> {
    let parts = inference.production?.structure.parts.iter().enumerate();
    let mut premises = parts.filter(|(_, part)| !part.is_variable && part.sort != Sort::Type);
    let (child, part) = premises.nth(inference.rule.principal_premise()?)?;
    (part.sort == Sort::Term && part.under.is_empty()).then_some(child)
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

    /// The stand-in for the variable of a binder that is put around a spine.
    fn new_variable(&self) -> Name {
        stand_in_at(self.proof.depth_of(self.goal))
    }

    /// The form of a rule with a goal for each part, and the child that is its open end. A form with one co-term has
    /// that as its open end. In a form with several, each co-term is a selection.
    fn opened(&self, inference: InferenceRule) -> Option<(Expr, Option<Child>)> {
        let production = inference.production?;
        let parts = &production.structure.parts;
        let coterms = Vec::from_iter((0..parts.len()).filter(|child| parts[*child].sort == Sort::CoTerm));
        let is_selection =
            |sort: Sort| sort == Sort::CoTerm && coterms.len() > 1 && self.calculus().signature().has_binder(Form::Sel);
        let part = |sort: Sort| if is_selection(sort) { sel("x", hole()) } else { goal_of(self.calculus(), sort) };
        let is_plain = parts.iter().all(|part| !part.is_variable && part.sort != Sort::Type);
        let open_end = coterms.first().filter(|_| coterms.len() == 1).map(|child| *child as Child);
        is_plain.then(|| (Expr::built(production.form, |child| part(parts[child].sort)), open_end))
    }

    /// The co-terms that only hand their term on, and so close an open end.
    fn axioms(&self) -> Vec<Expr> {
        let signature = self.calculus().signature();
        let constants = signature.forms(Sort::CoTerm).into_iter().filter(|form| form.arity() == 0);
        let new_covariable = signature.has_covariables().then(|| free(self.new_variable()));
        let covariables = self.goal.variables(Sort::CoTerm).map(|hypothesis| hypothesis.variable());
        let selection = signature
            .production(Form::Sel(Name::default()))
            .filter(|production| production.sort_of_part(0) == Sort::Term);
        let constants = constants.map(|form| Expr::new(form, []));
        constants.chain(covariables).chain(new_covariable).chain(selection.map(|_| sel("x", bound(0)))).collect()
    }

    /// Each way to make something of another sort from an expression by one rule.
    fn bridged(&self, expr: &Expr, sort: Sort) -> Vec<(Expr, Sort)> {
        let mut all = Vec::new();
        for (bridge, _) in bridges(self.calculus()).filter(|(_, from)| *from == sort) {
            for instance in bridge.instances(self.calculus(), self.goal, &[]) {
                let Some(child) = instance.children().iter().position(|part| *part == hole()) else { continue };
                // Each stand-in under the new binder becomes a variable here, where its depth is known.
                let inner = match instance.form().scope(child) {
                    0 => expr.clone(),
                    binders => bound_under(expr, self.proof.depth_of(self.goal) + binders as usize),
                };
                all.push((instance.with_child(child, &inner), bridge.sort));
            }
        }
        all
    }

    /// The term with a spine in the goal's place, if some axiom and some bridges make that fit.
    fn closed(&self, spine: &Spine) -> Option<PartialProof> {
        let ends = match &spine.open_end {
            Some(end) => self.axioms().into_iter().map(|axiom| spine.expr.replace(end, axiom)).collect(),
            None => vec![spine.expr.clone()],
        };
        let direct: Vec<(Expr, Sort)> = ends.into_iter().map(|expr| (expr, spine.sort)).collect();
        let bridged =
            |all: &[(Expr, Sort)]| Vec::from_iter(all.iter().flat_map(|(expr, sort)| self.bridged(expr, *sort)));
        let once = bridged(&direct);
        let twice = bridged(&once);
        let is_closed = |expr: &Expr| !expr.free_names().contains(&self.new_variable());
        let mut fitting =
            direct.iter().chain(&once).chain(&twice).filter(|(expr, sort)| *sort == self.goal.sort && is_closed(expr));
        fitting.find_map(|(expr, _)| self.proof.filled(self.goal, expr))
    }

    /// The spines that have one more rule, and are typed at some type.
    fn grown(&self, spine: &Spine) -> Vec<Spine> {
        let longer = |inference: InferenceRule| {
            let (form, end) = self.opened(inference)?;
            let below = |path: &Path| end.map(|child| path.join(&[child]));
            match &spine.open_end {
                Some(path) if inference.sort == Sort::CoTerm && inference.is_logical() => {
                    Some(Spine { expr: spine.expr.replace(path, form), sort: spine.sort, open_end: below(path) })
                }
                None if spine.sort == Sort::Term => {
                    let expr = form.with_child(head_of(inference)?, &spine.expr);
                    Some(Spine { expr, sort: inference.sort, open_end: below(&Path::default()) })
                }
                _ => None,
            }
        };
        let is_typed = |spine: &Spine| {
            let problem = Problem { expr: spine.expr.clone(), assumptions: self.goal.assumptions() };
            typing::check(self.calculus(), &problem).is_ok_and(|typing| typing.failure.is_none())
        };
        let mut spines: Vec<Spine> = inferences(self.calculus()).filter_map(longer).collect();
        // λJ has no left rule, so there the spine is closed and eliminated again.
        if let Some(end) = spine.open_end.as_ref().filter(|_| spines.is_empty() && spine.sort == Sort::Term) {
            let closed = |axiom: Expr| Spine { expr: spine.expr.replace(end, axiom), sort: Sort::Term, open_end: None };
            spines = self.axioms().into_iter().flat_map(|axiom| self.grown(&closed(axiom))).collect();
        }
        spines.retain(is_typed);
        spines
    }

    /// The proof with the goal filled by a term. Only a cut on an axiom, or a bridge, may be put around the term.
    pub fn holding(&self, term: &Expr) -> Option<PartialProof> {
        let alone = Spine { expr: term.clone(), sort: Sort::Term, open_end: None };
        let in_cut = |inference: InferenceRule| {
            let (cut, end) = self.opened(inference).filter(|(form, _)| form.form() == Form::Cut)?;
            self.closed(&Spine {
                expr: cut.with_child(0, term),
                sort: inference.sort,
                open_end: Some(Path(vec![end?])),
            })
        };
        self.closed(&alone).or_else(|| inferences(self.calculus()).find_map(in_cut))
    }

    /// The shortest spine from a term that fills the goal.
    fn shortest_from(&self, head: &Expr) -> Option<PartialProof> {
        let mut spines = VecDeque::from([Spine { expr: head.clone(), sort: Sort::Term, open_end: None }]);
        for _ in 0..MOST_SPINES {
            crate::support::work::check();
            let spine = spines.pop_front()?;
            match self.closed(&spine) {
                Some(filled) => return Some(filled),
                None => spines.extend(self.grown(&spine)),
            }
        }
        None
    }
}

impl PartialProof {
    /// The move `use`. `value` is the value of the definition that has this name, and is used only if no hypothesis has
    /// it.
    pub fn use_name(&self, goal: &Goal, name: &str, value: Option<&Expr>) -> Result<PartialProof, Misfit> {
        let hypothesis = goal.hypothesis(name).filter(|hypothesis| hypothesis.sort != Sort::Type);
        let head = hypothesis
            .map(|hypothesis| hypothesis.variable())
            .or(value.cloned())
            .ok_or_else(|| Misfit::NoSuchName(name.to_owned()))?;
        let filled = match (hypothesis.map_or(Sort::Term, |hypothesis| hypothesis.sort), goal.sort) {
            (Sort::CoTerm, Sort::CoTerm) => self.filled(goal, &head),
            (Sort::CoTerm, _) | (_, Sort::CoTerm) => None,
            _ => SpineBuilder { proof: self, goal }.shortest_from(&head),
        };
        filled.map(|filled| filled.with_plain_names(&goal.path, Some(&head))).ok_or_else(|| {
            let typing = typing::check(self.calculus, &Problem { expr: head, assumptions: goal.assumptions() });
            let ty = typing.ok().filter(|typing| typing.failure.is_none()).and_then(|typing| typing.ty);
            let ty = ty.map_or_else(|| "untypable".to_owned(), |ty| self.quoted(&ty));
            Misfit::LeadsElsewhere { name: name.to_owned(), ty, goal: self.quoted_goal(goal) }
        })
    }
}
