//! This file generates random well-formed types for the generator of typed terms.
//!
//! With type operators (§5.2 of the paper), each type-level expression has a *domain*, which is what other systems call
//! its kind: for example `Prop` or `Prop → Prop`. `⋋X.A` is an abstraction at the level of types, and β0 is its β-rule.

use super::names::{INDIVIDUALS, one_in, pick, random_binder_name};
use super::random::split;
use crate::logic::calculus::{Calculus, TypeLevel};
use crate::logic::rewrite::{MAX_STEPS, Reduction, Strategy};
use crate::logic::syntax::build::{arrow, bot, bound, free, prop};
use crate::logic::syntax::{DeBruijnIndex, Expr, Form, Name, Sort};
use fastrand::Rng;

/// The generator of types and of typed terms. Its methods for terms are in the module `typed`.
pub struct TypedGenerator<'a> {
    pub rng: &'a mut Rng,
    pub calculus: &'a Calculus,
    /// The sort of each bound variable with its type or domain, outermost first.
    pub scope: Vec<(Sort, Expr)>,
    /// The free type-level names, each with its domain. Every domain that a generated quantifier ranges over has such a
    /// name.
    pub constants: Vec<(Name, Expr)>,
    /// The free term variables that have been invented so far, with their types.
    pub assumed: Vec<(Name, Sort, Expr)>,
}

impl<'a> TypedGenerator<'a> {
    pub fn new(rng: &'a mut Rng, calculus: &'a Calculus) -> TypedGenerator<'a> {
        let individuals = || free(INDIVIDUALS);
        // Each constant comes with the lowest level of calculus that has it: simple types, type operators (`Omega`), or
        // higher-order logic, which adds a domain of individuals.
        let constants = [
            (TypeLevel::Simple, "A", prop()),
            (TypeLevel::Simple, "X", prop()),
            (TypeLevel::Omega, "F", arrow(prop(), prop())),
            (TypeLevel::Omega, "H", arrow(arrow(prop(), prop()), prop())),
            (TypeLevel::Higher, "z", individuals()),
            (TypeLevel::Higher, "succ", arrow(individuals(), individuals())),
            (TypeLevel::Higher, "P", arrow(individuals(), prop())),
        ];
        let constants = constants.into_iter().filter(|(level, ..)| *level <= calculus.level());
        let constants = constants.map(|(_, name, domain)| (name.into(), domain)).collect();
        TypedGenerator { rng, calculus, scope: Vec::new(), constants, assumed: Vec::new() }
    }

    /// Lists the bound variables of a sort, nearest first. Each comes with its type or domain, shifted to the current
    /// scope.
    pub fn variables(&self, sort: Sort) -> Vec<(Expr, Expr)> {
        let all = (0..).zip(self.scope.iter().rev()).filter(|(_, (variable_sort, _))| *variable_sort == sort);
        // A variable's type lies outside its own binder and the `index` binders that are nearer.
        all.map(|(index, (_, ty)): (DeBruijnIndex, _)| (bound(index), ty.shift(index + 1))).collect()
    }

    /// Picks a random domain among those of the constants.
    fn domain(&mut self) -> Expr {
        pick(self.rng, &self.constants).1
    }

    /// Builds a node that binds a variable of this sort, whose type or domain is `ty`.
    /// `body` is generated with that variable in scope.
    pub fn binder(
        &mut self,
        form: fn(Name) -> Form,
        sort: Sort,
        ty: &Expr,
        body: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        self.scope.push((sort, ty.clone()));
        let body = body(self);
        self.scope.pop();
        Expr::new(form(random_binder_name(self.rng, sort)), [body]).annotated(Some(ty.clone()))
    }

    /// Generates a type-level expression of this domain. It may contain β0-redexes.
    pub fn inhabitant(&mut self, domain: &Expr, size: usize) -> Expr {
        if size == 0 {
            return self.atom(domain);
        }
        let (first_size, second_size) = split(self.rng, size - 1);
        if self.calculus.level() >= TypeLevel::Omega && one_in(self.rng, 3) {
            let argument_domain = self.domain();
            let operator = self.inhabitant(&arrow(argument_domain.clone(), domain.clone()), first_size);
            return Expr::new(Form::TypeOperatorApp, [operator, self.inhabitant(&argument_domain, second_size)]);
        }
        // A domain with two children is an arrow, which an abstraction `⋋` inhabits.
        match domain.children() {
            [argument_domain, result_domain] => {
                self.binder(Form::TypeOperatorLam, Sort::Type, argument_domain, |this| {
                    this.inhabitant(result_domain, size - 1)
                })
            }
            _ if domain.form() != Form::Prop => self.atom(domain),
            _ if self.calculus.has_quantifiers() && one_in(self.rng, 3) => {
                let variable_domain = self.domain();
                self.binder(Form::Forall, Sort::Type, &variable_domain, |this| this.inhabitant(domain, size - 1))
            }
            _ => arrow(self.inhabitant(domain, first_size), self.inhabitant(domain, second_size)),
        }
    }

    /// Generates a smallest expression of this domain, usually a name or one name applied to another. Bound variables
    /// are preferred to constants.
    fn atom(&mut self, domain: &Expr) -> Expr {
        // A name fits if it has this domain, or if it gives this domain when it is applied to one argument.
        let fits = |(_, domain_of_name): &(Expr, Expr)| {
            domain_of_name == domain || domain_of_name.children().last() == Some(domain)
        };
        let mut names: Vec<(Expr, Expr)> = self.variables(Sort::Type).into_iter().filter(fits).collect();
        if names.is_empty() || one_in(self.rng, 4) {
            names.extend(
                self.constants.iter().map(|(name, domain_of_name)| (free(*name), domain_of_name.clone())).filter(fits),
            );
        }
        match (self.rng.choice(names), domain.children()) {
            _ if domain.form() == Form::Prop && one_in(self.rng, 12) => bot(),
            (Some((name, domain_of_name)), _) if domain_of_name == *domain => name,
            (Some((name, domain_of_name)), _) => {
                // The name's domain is an arrow, whose first child is the domain of the argument.
                let argument_domain = &domain_of_name.children()[0];
                Expr::new(Form::TypeOperatorApp, [name, self.name_in(argument_domain)])
            }
            (None, [argument_domain, result_domain]) => {
                self.binder(Form::TypeOperatorLam, Sort::Type, argument_domain, |this| this.atom(result_domain))
            }
            (None, _) => self.name_in(domain),
        }
    }

    /// Picks a variable or a constant of this domain, which must be the domain of some constant.
    fn name_in(&mut self, domain: &Expr) -> Expr {
        let constants = self.constants.iter().map(|(name, domain_of_name)| (free(*name), domain_of_name.clone()));
        let names = self.variables(Sort::Type).into_iter().chain(constants);
        let names: Vec<Expr> =
            names.filter(|(_, domain_of_name)| domain_of_name == domain).map(|(name, _)| name).collect();
        pick(self.rng, &names)
    }

    /// Generates a β0-normal type of the domain `Prop`.
    pub fn proposition(&mut self, size: usize) -> Expr {
        let size = self.rng.usize(..=size);
        let ty = self.inhabitant(&prop(), size);
        normal_type(self.calculus, ty)
    }

    /// Generates the type of a function with `arity` arguments, which are terms or types. Its result type is usually
    /// `result`, and sometimes a random proposition.
    pub fn function(&mut self, result: &Expr, arity: usize) -> Expr {
        if arity == 0 {
            return if one_in(self.rng, 4) { self.proposition(2) } else { result.clone() };
        }
        if self.calculus.has_quantifiers() && self.rng.bool() {
            let variable_domain = self.domain();
            return self
                .binder(Form::Forall, Sort::Type, &variable_domain, |this| this.function(&result.shift(1), arity - 1));
        }
        arrow(if self.rng.bool() { result.clone() } else { self.proposition(2) }, self.function(result, arity - 1))
    }
}

/// Returns the β0-normal form of a well-formed type.
pub fn normal_type(calculus: &Calculus, ty: Expr) -> Expr {
    let mut reduction = Reduction::new(calculus.rules(), ty, Strategy::Outermost, MAX_STEPS);
    reduction.finish();
    reduction.term()
}
