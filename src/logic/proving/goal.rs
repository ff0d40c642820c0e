//! The goals of a term, each with the sequent that its place asks for.

use crate::logic::calculus::Calculus;
use crate::logic::notation::for_derivation;
use crate::logic::syntax::build::{bound, free, leaf};
use crate::logic::syntax::{Assumptions, Depth, Expr, Form, Index, Name, Path, Problem, Sort};
use crate::logic::theory::SequentTypes;
use crate::logic::typing::{self, Binding, InferenceId, Typing};
use std::sync::Arc;

pub fn hole() -> Expr {
    leaf(Form::Goal(0))
}

pub fn is_goal(part: &Expr) -> bool {
    matches!(part.form(), Form::Goal(_))
}

/// The same term with its goals numbered from 1, as the screen shows them.
pub fn numbered_goals(expr: &Expr) -> Expr {
    let paths = expr.find(|part, _| Some(is_goal(part)));
    paths.iter().zip(1..).fold(expr.clone(), |expr, (path, number)| expr.replace(path, leaf(Form::Goal(number))))
}

/// A variable or a co-variable that a goal may use.
#[derive(Clone, Debug)]
pub struct Hypothesis {
    pub name: Name,
    pub sort: Sort,
    pub ty: Expr,
    /// The free name that stands for the hypothesis in an expression that is to fill the goal. The stand-in of a bound
    /// variable is a name that no text can spell.
    pub stand_in: Name,
}

#[derive(Clone, Debug)]
pub struct Goal {
    pub path: Path,
    pub inference: InferenceId,
    pub sort: Sort,
    pub types: SequentTypes,
    /// The assumed variables, and then the bound ones, outermost first. The `ty` of a type variable is its domain.
    pub hypotheses: Vec<Hypothesis>,
}

/// The stand-in for the variable that is bound at this depth.
pub(super) fn stand_in_at(depth: usize) -> Name {
    format!("#{depth}").into()
}

/// Prepares an expression to stand under `depth` binders, by replacing each stand-in with its bound variable.
pub(super) fn bound_under(expr: &Expr, depth: usize) -> Expr {
    expr.rewrite(|part, inner: Depth| {
        let Form::Free(name) = part.form() else { return None };
        let outside = depth.checked_sub(name.strip_prefix('#')?.parse::<usize>().ok()? + 1)?;
        Some(part.remake(bound(inner + outside as Index).form(), part.note().cloned(), part.mark(), |_, child| {
            child.clone()
        }))
    })
}

impl Goal {
    /// The variables or the co-variables, the newest first.
    pub fn variables(&self, sort: Sort) -> impl Iterator<Item = &Hypothesis> {
        self.hypotheses.iter().rev().filter(move |hypothesis| hypothesis.sort == sort)
    }

    pub fn hypothesis(&self, name: &str) -> Option<&Hypothesis> {
        self.hypotheses.iter().rfind(|hypothesis| hypothesis.name == name)
    }

    /// The hypotheses, as assumptions about their stand-ins.
    pub(super) fn assumptions(&self) -> Arc<Assumptions> {
        let terms = self.hypotheses.iter().filter(|hypothesis| hypothesis.sort != Sort::Type);
        let types = terms.map(|hypothesis| (hypothesis.stand_in, hypothesis.ty.clone())).collect();
        Arc::new(Assumptions { types, ..Assumptions::default() })
    }

    /// Whether the goal's sequent has a formula that unification has yet to find.
    pub fn has_open_formula(&self) -> bool {
        let types =
            self.hypotheses.iter().map(|hypothesis| &hypothesis.ty).chain(&self.types.left).chain(&self.types.right);
        types.flat_map(Expr::free_names).any(|name| name.starts_with('?'))
    }
}

impl Hypothesis {
    pub fn variable(&self) -> Expr {
        free(self.stand_in)
    }
}

/// A typed term that may have goals.
#[derive(Clone)]
pub struct PartialProof {
    pub calculus: &'static Calculus,
    pub typing: Typing,
}

impl PartialProof {
    /// The result is `None` unless the term is typed. Binders are renamed so that no name hides another, and so the
    /// user can name each hypothesis.
    pub fn new(calculus: &'static Calculus, problem: &Problem) -> Option<PartialProof> {
        PartialProof::with_names_as_they_are(calculus, &for_derivation(calculus, problem))
    }

    pub(super) fn with_names_as_they_are(calculus: &'static Calculus, problem: &Problem) -> Option<PartialProof> {
        let typing = typing::derive(calculus, problem).ok().filter(|typing| typing.failure.is_none())?;
        Some(PartialProof { calculus, typing })
    }

    /// A term that is a single goal, which is to prove a formula from these assumptions.
    pub fn of_formula(
        calculus: &'static Calculus,
        formula: &Expr,
        assumptions: Arc<Assumptions>,
    ) -> Option<PartialProof> {
        PartialProof::new(calculus, &Problem { expr: hole().ascribed(formula.clone()), assumptions })
    }

    pub fn problem(&self) -> &Problem {
        &self.typing.problem
    }

    /// The inferences of the goals, from left to right.
    pub fn open_inferences(&self) -> impl Iterator<Item = InferenceId> {
        self.typing.derivation.iter().filter(|(_, inference)| is_goal(&inference.expr)).map(|(id, _)| id)
    }

    pub fn goals(&self) -> impl Iterator<Item = Goal> {
        self.open_inferences().map(|id| self.goal(id))
    }

    /// The goals in the part at a path.
    pub fn goals_at(&self, path: &Path) -> impl Iterator<Item = Goal> {
        let extent = self.problem().expr.extent(path);
        let is_inside = move |id: &InferenceId| extent.contains(&self.typing.derivation[*id].position);
        self.open_inferences().filter(is_inside).map(|id| self.goal(id))
    }

    pub fn goal(&self, id: InferenceId) -> Goal {
        let derivation = &self.typing.derivation;
        let inference = &derivation[id];
        let mut bindings: Vec<Binding> = derivation.bindings(id).collect();
        bindings.reverse();
        let assumed = self.typing.context.iter().map(|(name, ty)| {
            let sort = if self.typing.covariables.contains(name) { Sort::CoTerm } else { Sort::Term };
            Hypothesis { name: *name, sort, ty: ty.clone(), stand_in: *name }
        });
        let bound = bindings.into_iter().enumerate().map(|(depth, binding)| Hypothesis {
            name: binding.name(),
            sort: binding.sort(),
            ty: derivation.named(id, binding.ty()),
            stand_in: stand_in_at(depth),
        });
        let named = |ty: &Option<Expr>| ty.as_ref().map(|ty| derivation.named(id, ty));
        let path = self.problem().expr.path_to(inference.position).unwrap_or_default();
        Goal {
            sort: self.calculus.sort_at(&self.problem().expr, &path),
            path,
            inference: id,
            types: SequentTypes { left: named(&inference.input), right: named(&inference.output) },
            hypotheses: assumed.chain(bound).collect(),
        }
    }

    /// How many binders lie above a goal.
    pub(super) fn depth_of(&self, goal: &Goal) -> usize {
        self.typing.derivation.bindings(goal.inference).count()
    }

    /// The whole term with `filling` in the place of a goal, whether the result is typed or not.
    pub fn plugged(&self, goal: &Goal, filling: &Expr) -> Problem {
        let whole = &self.problem().expr;
        let given = whole.at(&goal.path).map_or(&[][..], Expr::ascriptions);
        let filling = bound_under(filling, self.depth_of(goal));
        let filling = given.iter().fold(filling, |filling, ty| filling.ascribed(ty.clone()));
        Problem { expr: whole.replace(&goal.path, filling), ..self.problem().clone() }
    }

    /// The proof with `filling` in the place of a goal, or `None` if the result is not typed.
    pub fn filled(&self, goal: &Goal, filling: &Expr) -> Option<PartialProof> {
        PartialProof::with_names_as_they_are(self.calculus, &self.plugged(goal, filling))
    }
}
