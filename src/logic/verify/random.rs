//! This file generates random expressions of the paper's calculi: λ, λJ, λJm, λJms, λJmse and λ̄μμ̃, and their
//! extensions with quantifiers. The expressions need not be typable, and their type annotations may be wrong. For a
//! calculus with any other syntax, `arbitrary` calls `random_from_grammar`.

use super::from_grammar::random_from_grammar;
use super::names::{INDIVIDUALS, free_name, indexes_of_sort, one_in, random_binder_name};
use crate::logic::calculus::{Calculus, J, JMS, JMSE, LAMBDA, LMMT, TypeLevel};
use crate::logic::syntax::build::{app, arrow, bot, bound, braces, cons, cut, free, generalised_app, nil, prop};
use crate::logic::syntax::{DeBruijnIndex, Expr, Form, Name, Sort};
use crate::support::limit::with_stack_guard;
use fastrand::Rng;
use std::ops::RangeInclusive;

/// The range of sizes, in nodes, from which a random test term gets its size.
pub const RANDOM_SIZES: RangeInclusive<u32> = 6..=30;

/// The kind of random expression to generate.
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    /// Roughly the number of nodes.
    pub size: usize,
    /// Whether the expression is to be a command and not a term. A calculus without commands ignores this.
    pub is_command: bool,
    /// Whether the expression is to have no free names, except the co-variable that a command of λ̄μμ̃ must end in.
    pub is_closed: bool,
    /// Whether some nodes are to have annotations, which need not be right.
    pub is_annotated: bool,
}

/// Generates a random expression of any calculus.
pub fn arbitrary(rng: &mut Rng, calculus: &Calculus, wanted: Wanted) -> Expr {
    let sort = if wanted.is_command && calculus.has_commands() { Sort::Command } else { Sort::Term };
    match calculus.paper_calculus_with_same_forms() {
        Some(_) => UntypedGenerator { rng, calculus, wanted, scope: Vec::new() }.expr(sort, wanted.size),
        None => random_from_grammar(rng, calculus, sort, wanted.size, wanted.is_closed).unwrap_or(free("x")),
    }
}

/// Removes every type annotation except those on a `∀`.
pub fn without_annotations(expr: &Expr) -> Expr {
    expr.without_annotations()
}

/// Picks two random sizes that add up to `size`.
pub fn split(rng: &mut Rng, size: usize) -> (usize, usize) {
    let first = rng.usize(..=size);
    (first, size - first)
}

struct UntypedGenerator<'a> {
    rng: &'a mut Rng,
    calculus: &'a Calculus,
    wanted: Wanted,
    /// The sort of each bound variable, outermost first.
    scope: Vec<Sort>,
}

impl UntypedGenerator<'_> {
    fn expr(&mut self, sort: Sort, size: usize) -> Expr {
        let size_of_children = size.saturating_sub(1);
        let expr = with_stack_guard(|| match sort {
            Sort::Term => self.term(size_of_children),
            Sort::CoTerm => self.coterm(size_of_children),
            Sort::Command => self.pair(cut, [Sort::Term, Sort::CoTerm], size_of_children),
            Sort::Type => self.ty(size_of_children),
        });
        // A command of λ̄μμ̃ has no type that could be ascribed to it.
        let has_type = sort == Sort::Term || (sort == Sort::Command && !self.calculus.has_covariables());
        if has_type && self.annotates(8) { expr.ascribed(self.expr(Sort::Type, 4)) } else { expr }
    }

    /// Decides whether to annotate a node. If annotations are wanted, one node in `rarity` gets one.
    fn annotates(&mut self, rarity: u8) -> bool {
        self.wanted.is_annotated && one_in(self.rng, rarity)
    }

    /// Builds a node with two random children of the given sorts, which share `size` between them.
    fn pair(&mut self, build: impl FnOnce(Expr, Expr) -> Expr, [left, right]: [Sort; 2], size: usize) -> Expr {
        let (first, second) = split(self.rng, size);
        build(self.expr(left, first), self.expr(right, second))
    }

    /// Picks a variable of a sort. Returns `None` if none is in scope and the expression must be closed.
    fn variable(&mut self, sort: Sort) -> Option<Expr> {
        let in_scope: Vec<DeBruijnIndex> = indexes_of_sort(&self.scope, sort).collect();
        if !self.wanted.is_closed && (in_scope.is_empty() || one_in(self.rng, 4)) {
            return Some(free(free_name(self.rng, self.calculus, sort)));
        }
        // The nearest variable is favoured, because some redexes need it. For example, `(x) x l` is a μ-redex only if
        // its head is the variable that was just bound.
        let index = if self.rng.bool() { in_scope.first().copied() } else { self.rng.choice(in_scope) };
        index.map(bound)
    }

    /// Builds a node that binds one variable over a random body.
    fn binder(&mut self, form: fn(Name) -> Form, [variable_sort, body_sort]: [Sort; 2], size: usize) -> Expr {
        let form = form(random_binder_name(self.rng, variable_sort));
        let annotation = (matches!(form, Form::Forall(_)) || self.annotates(3))
            .then(|| if variable_sort == Sort::Type { self.domain(2) } else { self.expr(Sort::Type, 4) });
        self.scope.push(variable_sort);
        let body = self.expr(body_sort, size);
        self.scope.pop();
        Expr::new(form, [body]).annotated(annotation)
    }

    /// Generates a term whose children have about `size` nodes in all.
    fn term(&mut self, size: usize) -> Expr {
        if size == 0
            && let Some(variable) = self.variable(Sort::Term)
        {
            return variable;
        }
        let is_quantified = size > 0 && self.calculus.has_quantifiers() && one_in(self.rng, 3);
        if size == 0 || self.rng.u8(..5) < 2 {
            let (form, variable): (fn(Name) -> Form, _) =
                if is_quantified { (Form::TypeLam, Sort::Type) } else { (Form::Lam, Sort::Term) };
            return self.binder(form, [variable, Sort::Term], size);
        }
        let is = |other: &Calculus| self.calculus.is_based_on(other);
        match () {
            () if is(&LAMBDA) && is_quantified => {
                self.pair(|t, a| Expr::new(Form::TypeApp, [t, a]), [Sort::Term, Sort::Type], size)
            }
            () if is(&LAMBDA) => self.pair(app, [Sort::Term; 2], size),
            () if is(&JMS) => self.pair(cut, [Sort::Term, Sort::CoTerm], size),
            () if is(&JMSE) => braces(self.expr(Sort::Command, size)),
            () if is(&LMMT) => self.binder(Form::Mu, [Sort::CoTerm, Sort::Command], size),
            () => {
                // The remaining calculi are λJ and λJm, which have the generalised application `t(u, l)`.
                let (head_size, remaining_size) = split(self.rng, size);
                let t = self.expr(Sort::Term, head_size);
                self.pair(|u, l| generalised_app(t, u, l), [Sort::Term, Sort::CoTerm], remaining_size)
            }
        }
    }

    fn coterm(&mut self, size: usize) -> Expr {
        // The body of a selection `(x) c` is a command in some calculi, and a term in the others.
        let body_sort = self.calculus.sort_of_child(Form::Selection("x".into()), 0);
        match size {
            0 if self.calculus.is_based_on(&JMSE) => nil(),
            // `*` is the name of a free co-variable.
            0 if self.calculus.is_based_on(&LMMT) => self.variable(Sort::CoTerm).unwrap_or_else(|| free("*")),
            _ if self.calculus.is_based_on(&J) || size == 0 || self.rng.u8(..5) < 2 => {
                self.binder(Form::Selection, [Sort::Term, body_sort], size)
            }
            _ if self.calculus.has_quantifiers() && one_in(self.rng, 3) => {
                let (first_size, second_size) = split(self.rng, size);
                Expr::new(Form::TypeCons, [self.expr(Sort::Type, first_size + 2), self.expr(Sort::CoTerm, second_size)])
            }
            _ => self.pair(cons, [Sort::Term, Sort::CoTerm], size),
        }
    }

    fn ty(&mut self, size: usize) -> Expr {
        if size == 0 {
            return self.variable(Sort::Type).filter(|_| !one_in(self.rng, 4)).unwrap_or_else(bot);
        }
        // Simple types have only arrows, the second order adds `∀`, and the higher levels add type operators.
        let choice_count = match self.calculus.level() {
            TypeLevel::Simple => 1,
            TypeLevel::Second => 2,
            TypeLevel::Omega | TypeLevel::Higher => 5,
        };
        match self.rng.u8(..choice_count) {
            0 => self.pair(arrow, [Sort::Type; 2], size),
            1 => self.binder(Form::Forall, [Sort::Type; 2], size),
            2 => self.binder(Form::TypeOperatorLam, [Sort::Type; 2], size),
            // This choice builds a redex of a type operator.
            3 => {
                let (first_size, second_size) = split(self.rng, size);
                Expr::new(
                    Form::TypeOperatorApp,
                    [
                        self.binder(Form::TypeOperatorLam, [Sort::Type; 2], first_size),
                        self.expr(Sort::Type, second_size),
                    ],
                )
            }
            _ => self.pair(|a, b| Expr::new(Form::TypeOperatorApp, [a, b]), [Sort::Type; 2], size),
        }
    }

    /// Generates what a type variable ranges over, such as `Prop` or `Prop → Prop`, with arrows at most `depth` deep.
    fn domain(&mut self, depth: u8) -> Expr {
        match self.rng.u8(..4) {
            0 if self.calculus.level() >= TypeLevel::Omega && depth > 0 => {
                arrow(self.domain(depth - 1), self.domain(depth - 1))
            }
            // Higher-order logic also has a domain of individuals.
            1 if self.calculus.level() == TypeLevel::Higher => free(INDIVIDUALS),
            _ => prop(),
        }
    }
}
