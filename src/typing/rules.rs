//! The typing rules, each read from its conclusion to its premises.

use super::derivation::{Derivation, InferenceId};
use super::outcome::{Cause, Clash, Position, Stop};
use super::quantifiers::Waiting;
use super::unify::{Conflict, Unifier};
use crate::calculus::Calculus;
use crate::limit::deep;
use crate::syntax::build::arrow;
use crate::syntax::{Depth, Expr, Form, Name, NameMap, NameSet, Problem, Sort, WithoutDomain};

/// The formulas that a sequent singles out. Only a co-term has one on the left, and in λ̄μμ̃ only a term has one on the right.
#[derive(Clone, Default)]
pub struct Sequent {
    pub left: Option<Expr>,
    pub right: Option<Expr>,
}

impl Sequent {
    pub fn of_term(ty: &Expr) -> Sequent {
        Sequent { left: None, right: Some(ty.clone()) }
    }

    pub fn with_left(&self, left: &Expr) -> Sequent {
        Sequent { left: Some(left.clone()), right: self.right.clone() }
    }
}

/// A node of the expression, with its place.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub expr: &'a Expr,
    pub position: Position,
}

impl<'a> Site<'a> {
    pub fn child(self, child: usize) -> Site<'a> {
        let (before, rest) = self.expr.children().split_at(child);
        Site { expr: &rest[0], position: self.position + 1 + before.iter().map(Expr::size).sum::<usize>() }
    }
}

pub struct Checker<'a> {
    pub calculus: &'static Calculus,
    pub problem: &'a Problem,
    pub unifier: Unifier,
    /// For each enclosing binder, its variable's type or domain.
    pub bound: Vec<Expr>,
    /// One more than the depth of the nearest enclosing `Λ`.
    pub scope: Depth,
    /// The position just inside the last `Λ`, and the scope outside the run of `Λ`s that it is in.
    pub run_of_binders: Option<(Position, Depth)>,
    pub free: Vec<(Name, Expr)>,
    pub covariables: NameSet,
    free_types: NameMap<Expr>,
    pub free_domains: NameMap<Expr>,
    pub waiting: Vec<Waiting>,
    /// The first place where the checker chose a type that nothing forced.
    pub guess: Option<Position>,
    pub derivation: Derivation,
    pub root: Sequent,
}

impl<'a> Checker<'a> {
    pub fn new(calculus: &'static Calculus, problem: &'a Problem, recording: bool) -> Checker<'a> {
        Checker {
            calculus,
            problem,
            unifier: Unifier::new(),
            bound: Vec::new(),
            scope: 0,
            run_of_binders: None,
            free: Vec::new(),
            covariables: NameSet::default(),
            free_types: NameMap::default(),
            free_domains: NameMap::default(),
            waiting: Vec::new(),
            guess: None,
            derivation: Derivation::new(recording),
            root: Sequent::default(),
        }
    }

    pub fn run(&mut self) -> Result<(), Stop> {
        let expr = &self.problem.expr;
        let sort = self.calculus.sort_of(expr);
        self.root.left = (sort == Sort::CoTerm).then(|| self.fresh());
        self.root.right = (sort == Sort::Term || !self.calculus.has_covariables()).then(|| self.fresh());
        self.check(Site { expr, position: 0 }, self.root.clone())?;
        self.settle()?;
        // Each axiom asks that all of `Γ` be propositions, whether the term uses them or not.
        match &self.problem.assumptions.without_domain {
            Some(WithoutDomain { name, has, needed }) => Err(Clash::stop(0, Cause::Assumption(*name), has, needed)),
            None => Ok(()),
        }
    }

    pub fn fresh(&mut self) -> Expr {
        self.unifier.fresh(self.scope, false)
    }

    /// Asks that what stands at `position`, of type `has`, be of type `needed`.
    pub fn fit(&mut self, position: Position, has: &Expr, needed: &Expr) -> Result<(), Stop> {
        self.unifier.unify(has, needed).map_err(|conflict| {
            let cause = match conflict {
                Conflict::Limit(limit) => return Stop::Limit(limit),
                Conflict::Mismatch => Cause::Mismatch,
                Conflict::Infinite => Cause::Infinite,
                Conflict::Escape => Cause::Escape,
            };
            Clash::stop(position, cause, has, needed)
        })
    }

    /// `A` and `B`, where the form at `position` asks that `ty` be `A → B`.
    fn split(&mut self, position: Position, ty: &Expr) -> Result<(Expr, Expr), Stop> {
        if let Some((a, b)) = self.unifier.head(ty).as_pair(Form::Arrow) {
            return Ok((a.clone(), b.clone()));
        }
        let (a, b) = (self.fresh(), self.fresh());
        self.fit(position, &arrow(a.clone(), b.clone()), ty)?;
        Ok((a, b))
    }

    fn type_of_free(&mut self, name: Name, position: Position) -> Result<Expr, Stop> {
        if let Some(ty) = self.free_types.get(&name) {
            return Ok(ty.clone());
        }
        let ty = match self.problem.assumptions.types.get(&name) {
            Some(assumed) => self.proposition(assumed, position)?,
            None => self.unifier.fresh(0, false),
        };
        self.free_types.insert(name, ty.clone());
        self.free.push((name, ty.clone()));
        Ok(ty)
    }

    /// Checks a binder's body with its variable at type `a`.
    fn under(&mut self, binder: Site, id: InferenceId, a: &Expr, body: Sequent) -> Result<(), Stop> {
        if let Some(annotation) = binder.expr.annotation() {
            let written = self.proposition(annotation, binder.position)?;
            self.fit(binder.position, &written, a).map_err(|stop| stop.because(Cause::Annotation))?;
        }
        self.derivation.binds(id, a);
        self.bound.push(a.clone());
        self.check(binder.child(0), body)?;
        self.bound.pop();
        Ok(())
    }

    pub fn check(&mut self, site: Site, sequent: Sequent) -> Result<(), Stop> {
        deep(|| {
            let conversion = self.calculus.has_operators().then(|| self.derivation.open_conversion(site, &sequent));
            let rule = match site.expr.form() {
                Form::Bound(_) | Form::Free(_) if sequent.left.is_some() => Form::Nil,
                form => form,
            };
            let id = self.derivation.open((self.calculus.typing)(rule), site, &sequent);
            for ascribed in site.expr.ascriptions() {
                let written = self.proposition(ascribed, site.position)?;
                let active = sequent.left.as_ref().or(sequent.right.as_ref());
                active.map_or(Ok(()), |ty| self.fit(site.position, &written, ty))?;
            }
            self.premises(site, id, &sequent)?;
            self.derivation.close(conversion.unwrap_or(id));
            Ok(())
        })
    }

    fn premises(&mut self, site: Site, id: InferenceId, sequent: &Sequent) -> Result<(), Stop> {
        let (at, onward) = (site.position, Sequent { left: None, right: sequent.right.clone() });
        let Some(active) = sequent.left.as_ref().or(sequent.right.as_ref()) else { return self.cut(site, sequent) };
        match site.expr.form() {
            // Γ, x:A ⊢ x : A
            Form::Bound(i) => self.fit(at, &self.bound[self.bound.len() - 1 - i as usize].clone(), active),
            Form::Free(name) => {
                self.covariables.extend(sequent.left.as_ref().map(|_| name));
                let ty = self.type_of_free(name, at)?;
                self.fit(at, &ty, active)
            }
            // Γ | [] : A ⊢ A
            Form::Nil => self.fit(at, active, sequent.right.as_ref().unwrap_or(active)),
            // Γ, x:A ⊢ t : B  ⟹  Γ ⊢ λx.t : A → B
            Form::Lam(_) => {
                let (a, b) = self.split(at, active)?;
                self.under(site, id, &a, Sequent::of_term(&b))
            }
            // Γ ⊢ u : A   Γ | l : B ⊢ C  ⟹  Γ | u :: l : A → B ⊢ C
            Form::Cons => {
                let (a, b) = self.split(at, active)?;
                self.check(site.child(0), Sequent::of_term(&a))?;
                self.check(site.child(1), sequent.with_left(&b))
            }
            // Γ, x:A ─c⟶ B  ⟹  Γ | (x)c : A ⊢ B
            Form::Sel(_) => self.under(site, id, active, onward),
            // Γ ─c⟶ A  ⟹  Γ ⊢ {c} : A
            Form::Braces => self.check(site.child(0), onward),
            // c : (Γ ⊢ a:A, Δ)  ⟹  Γ ⊢ μa.c : A | Δ
            Form::Mu(_) => self.under(site, id, active, Sequent::default()),
            // Γ ⊢ t : A → B   Γ ⊢ u : A  ⟹  Γ ⊢ t u : B
            Form::App => self.apply(site, active),
            // Γ ⊢ t : A → B   Γ ⊢ u : A   Γ | l : B ⊢ C  ⟹  Γ ⊢ t(u, l) : C
            Form::GApp => {
                let b = self.fresh();
                self.apply(site, &b)?;
                self.check(site.child(2), sequent.with_left(&b))
            }
            Form::TypeLam(_) => self.generalise(site, id, active),
            Form::TypeApp => self.eliminate(site, id, active),
            Form::TypeCons => self.instantiate(site, id, active, sequent),
            _ => self.cut(site, sequent),
        }
    }

    fn apply(&mut self, site: Site, b: &Expr) -> Result<(), Stop> {
        let a = self.fresh();
        self.check(site.child(0), Sequent::of_term(&arrow(a.clone(), b.clone())))?;
        self.check(site.child(1), Sequent::of_term(&a))
    }

    /// Γ ⊢ t : A   Γ | l : A ⊢ B  ⟹  Γ ─t l⟶ B
    fn cut(&mut self, site: Site, sequent: &Sequent) -> Result<(), Stop> {
        let a = self.fresh();
        self.check(site.child(0), Sequent::of_term(&a))?;
        self.check(site.child(1), sequent.with_left(&a))
    }
}
