//! Finds the goals of an unfinished proof, and fills them.
//!
//! A *goal* is a `?` in a term. Its place determines the sequent that it must prove: in `λx. ? : A → B`, that is
//! `x : A ⊢ B`. A *filling* is an expression that is to replace a goal. A filling is built apart from the term, so it
//! refers to a bound variable such as `x` by a *stand-in*, which is a free name like `#0`. The stand-in becomes a de
//! Bruijn index when the filling is put in.

use crate::logic::calculus::Calculus;
use crate::logic::notation::for_derivation;
use crate::logic::syntax::build::{free, leaf};
use crate::logic::syntax::{Assumptions, DeBruijnIndex, Depth, Expr, Form, Name, Path, Sort, TypingProblem};
use crate::logic::theory::SequentTypes;
use crate::logic::typing::{self, Binding, InferenceId, Typing};
use std::sync::Arc;

/// Makes a new goal, `?`. It has the number 0 until `numbered_goals` numbers it.
pub fn new_goal() -> Expr {
    leaf(Form::Goal(0))
}

fn is_goal(part: &Expr) -> bool {
    matches!(part.form(), Form::Goal(_))
}

/// Numbers the goals of a term from 1, as the screen shows them.
pub fn numbered_goals(expr: &Expr) -> Expr {
    // `Some(true)` accepts a part, and `Some(false)` searches inside it.
    let paths = expr.find_outermost(|part, _| Some(is_goal(part)));
    paths.iter().zip(1..).fold(expr.clone(), |expr, (path, number)| expr.replace(path, leaf(Form::Goal(number))))
}

/// A variable or a co-variable that a goal may use.
#[derive(Clone, Debug)]
pub struct Hypothesis {
    pub name: Name,
    pub sort: Sort,
    pub ty: Expr,
    /// The free name by which a filling refers to the hypothesis. For a bound variable this name starts with `#`, and
    /// so differs from every name that a user can write.
    pub stand_in: Name,
}

/// A `?` of a term, with the sequent that it must prove.
#[derive(Clone, Debug)]
pub struct Goal {
    pub path: Path,
    /// The node of the typing derivation that belongs to the `?`.
    pub inference: InferenceId,
    pub sort: Sort,
    /// The formula to prove and, for a co-term, the formula on the left.
    pub types: SequentTypes,
    /// The assumed variables, and then the bound variables, outermost first. For a type variable, `ty` is what the
    /// variable ranges over, such as `Prop`.
    pub hypotheses: Vec<Hypothesis>,
}

/// Returns the stand-in for a bound variable whose binder lies under `depth` other binders.
pub(super) fn stand_in_at(depth: usize) -> Name {
    format!("#{depth}").into()
}

/// Prepares an expression to stand under `depth` binders, by replacing each stand-in with its bound variable.
pub(super) fn bind_stand_ins(expr: &Expr, depth: usize) -> Expr {
    expr.rewrite(|part, inner_depth: Depth| {
        let Form::Free(name) = part.form() else { return None };
        // A stand-in counts binders from the outside, and a de Bruijn index counts them from the inside. So under three
        // binders, `#0` has the index 2.
        let binder_depth: usize = name.strip_prefix('#')?.parse().ok()?;
        let index_at_root = depth.checked_sub(binder_depth + 1)?;
        let form = Form::Bound(inner_depth + index_at_root as DeBruijnIndex);
        Some(part.rebuilt(form, part.annotations().cloned(), part.provenance(), |_, child| child.clone()))
    })
}

impl Goal {
    /// Lists the hypotheses of one sort, the innermost first.
    pub fn variables(&self, sort: Sort) -> impl Iterator<Item = &Hypothesis> {
        self.hypotheses.iter().rev().filter(move |hypothesis| hypothesis.sort == sort)
    }

    /// Finds the innermost hypothesis with this name.
    pub fn hypothesis(&self, name: &str) -> Option<&Hypothesis> {
        self.hypotheses.iter().rfind(|hypothesis| hypothesis.name == name)
    }

    /// Gives each stand-in the type of its hypothesis, so that a filling can be type-checked by itself.
    pub(super) fn assumptions(&self) -> Arc<Assumptions> {
        let terms = self.hypotheses.iter().filter(|hypothesis| hypothesis.sort != Sort::Type);
        let types = terms.map(|hypothesis| (hypothesis.stand_in, hypothesis.ty.clone())).collect();
        Arc::new(Assumptions { types, ..Assumptions::default() })
    }

    /// Lists the free names in all the formulas of the goal's sequent.
    pub(super) fn free_names(&self) -> impl Iterator<Item = Name> {
        let hypotheses = self.hypotheses.iter().map(|hypothesis| &hypothesis.ty);
        hypotheses.chain(&self.types.left).chain(&self.types.right).flat_map(Expr::free_names)
    }

    /// Whether the goal's sequent contains a unification variable. The names of those variables start with `?`.
    pub fn has_unification_variable(&self) -> bool {
        self.free_names().any(|name| name.starts_with('?'))
    }
}

impl Hypothesis {
    /// The expression by which a filling uses this hypothesis.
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
    /// Type-checks a term, and returns `None` if it has no type. Binders are renamed so that no binder shadows another,
    /// which lets the user refer to each hypothesis by name.
    pub fn new(calculus: &'static Calculus, problem: &TypingProblem) -> Option<PartialProof> {
        PartialProof::checked_without_renaming(calculus, &for_derivation(calculus, problem))
    }

    /// Type-checks a term, and leaves its binders as they are. Returns `None` if it has no type.
    pub(super) fn checked_without_renaming(
        calculus: &'static Calculus,
        problem: &TypingProblem,
    ) -> Option<PartialProof> {
        let typing = typing::derive(calculus, problem).ok().filter(|typing| typing.failure.is_none())?;
        Some(PartialProof { calculus, typing })
    }

    /// Starts a proof of a formula from these assumptions. Its term is a single goal.
    pub fn of_formula(
        calculus: &'static Calculus,
        formula: &Expr,
        assumptions: Arc<Assumptions>,
    ) -> Option<PartialProof> {
        PartialProof::new(calculus, &TypingProblem { expr: new_goal().ascribed(formula.clone()), assumptions })
    }

    pub fn problem(&self) -> &TypingProblem {
        &self.typing.problem
    }

    /// Lists the nodes of the derivation that belong to goals, from left to right.
    pub fn goal_inferences(&self) -> impl Iterator<Item = InferenceId> {
        self.typing.derivation.iter().filter(|(_, inference)| is_goal(&inference.expr)).map(|(id, _)| id)
    }

    pub fn goals(&self) -> impl Iterator<Item = Goal> {
        self.goal_inferences().map(|id| self.goal(id))
    }

    /// Lists the goals inside the subexpression at `path`.
    pub fn goals_at(&self, path: &Path) -> impl Iterator<Item = Goal> {
        let positions = self.problem().expr.positions_at(path);
        let is_inside = move |id: &InferenceId| positions.contains(&self.typing.derivation[*id].position);
        self.goal_inferences().filter(is_inside).map(|id| self.goal(id))
    }

    /// Makes the goal for the `?` at this node of the derivation.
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
            ty: derivation.with_eigenvariables_named(id, binding.ty()),
            stand_in: stand_in_at(depth),
        });
        // The derivation has eigenvariables for the bound type variables. `named` replaces them by the visible names.
        let named = |ty: &Option<Expr>| ty.as_ref().map(|ty| derivation.with_eigenvariables_named(id, ty));
        let path = self.problem().expr.path_to(inference.position).unwrap_or_default();
        Goal {
            sort: self.calculus.sort_at(&self.problem().expr, &path),
            path,
            inference: id,
            types: SequentTypes { left: named(&inference.left_type), right: named(&inference.right_type) },
            hypotheses: assumed.chain(bound).collect(),
        }
    }

    /// Counts the binders above a goal.
    pub(super) fn depth_of(&self, goal: &Goal) -> usize {
        self.typing.derivation.bindings(goal.inference).count()
    }

    /// Replaces the subexpression at `path`, and returns the whole term without type-checking it. A type that was
    /// ascribed to the old part is ascribed to the new one.
    pub(super) fn with_part(&self, path: &Path, part: Expr) -> TypingProblem {
        let whole = &self.problem().expr;
        let part = if let Some(old) = whole.at(path) { part.ascribed_like(old, Expr::clone) } else { part };
        TypingProblem { expr: whole.replace(path, part), ..self.problem().clone() }
    }

    /// Replaces a goal by `filling`, and returns the whole term without type-checking it.
    pub fn filled_unchecked(&self, goal: &Goal, filling: &Expr) -> TypingProblem {
        self.with_part(&goal.path, bind_stand_ins(filling, self.depth_of(goal)))
    }

    /// Replaces a goal by `filling`, and returns `None` if the result has no type.
    pub fn filled(&self, goal: &Goal, filling: &Expr) -> Option<PartialProof> {
        PartialProof::checked_without_renaming(self.calculus, &self.filled_unchecked(goal, filling))
    }
}
