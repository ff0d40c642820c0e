//! The forms that a calculus has, and the sorts of their parts.

use crate::syntax::build::free;
use crate::syntax::{Expr, Form, Name, Sort};

/// How a calculus applies a function, in the order of the spectrum of §3.2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// `t u`
    Plain,
    /// `t(u, x.v)`
    General,
    /// `t(u, l)`
    Multiary,
    /// The term `t l`
    Explicit,
    /// The command `t l`, with `{c}` and `[]`
    Sequent,
    /// The command `⟨t | e⟩`, with co-variables
    Classical,
}

/// What a calculus can quantify over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Simple,
    /// Propositions
    Second,
    /// Operators too
    Omega,
    /// Individuals of declared domains too
    Higher,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature {
    pub shape: Shape,
    pub level: Level,
}

impl Signature {
    /// Whether `t l` is a command, and not a term.
    pub fn has_commands(self) -> bool {
        self.shape >= Shape::Sequent
    }

    /// Whether it applies a term as `t(u, l)`.
    pub fn has_generalised_arguments(self) -> bool {
        matches!(self.shape, Shape::General | Shape::Multiary)
    }

    /// Whether a name can stand for something of this sort.
    pub fn has_variables(self, sort: Sort) -> bool {
        matches!(sort, Sort::Term | Sort::Type) || sort == Sort::CoTerm && self.shape == Shape::Classical
    }

    /// The forms of a sort, other than variables. The `x.v` of `t(u, x.v)` counts as a co-term.
    pub fn forms(self, sort: Sort) -> Vec<Form> {
        let [x, a, big_x] = ["x", "a", "X"].map(Name::from);
        let plain = match (sort, self.shape) {
            (Sort::Term, Shape::Plain) => vec![Form::Lam(x), Form::App],
            (Sort::Term, Shape::General | Shape::Multiary) => vec![Form::Lam(x), Form::GApp],
            (Sort::Term, Shape::Explicit) => vec![Form::Lam(x), Form::Cut],
            (Sort::Term, Shape::Sequent) => vec![Form::Lam(x), Form::Braces],
            (Sort::Term, Shape::Classical) => vec![Form::Lam(x), Form::Mu(a)],
            (Sort::CoTerm, Shape::Plain) => vec![],
            (Sort::CoTerm, Shape::General) => vec![Form::Sel(x)],
            (Sort::CoTerm, Shape::Sequent) => vec![Form::Nil, Form::Cons, Form::Sel(x)],
            (Sort::CoTerm, _) => vec![Form::Cons, Form::Sel(x)],
            (Sort::Command, _) => Vec::from_iter(self.has_commands().then_some(Form::Cut)),
            (Sort::Type, _) => vec![Form::Arrow, Form::Bot],
        };
        let quantified = match (sort, self.shape) {
            _ if self.level == Level::Simple => vec![],
            (Sort::Term, Shape::Plain) => vec![Form::TypeLam(big_x), Form::TypeApp],
            (Sort::Term, _) => vec![Form::TypeLam(big_x)],
            (Sort::CoTerm, Shape::Sequent) => vec![Form::TypeCons],
            (Sort::Type, _) if self.level == Level::Second => vec![Form::Forall(big_x)],
            (Sort::Type, _) => vec![Form::Forall(big_x), Form::OpLam(big_x), Form::OpApp],
            (Sort::CoTerm | Sort::Command, _) => vec![],
        };
        [plain, quantified].concat()
    }

    /// `None` if the calculus lacks the form.
    pub fn sort_of(self, form: Form) -> Option<Sort> {
        let has = |sort: &Sort| self.forms(*sort).into_iter().any(|own| own.matches(form));
        [Sort::Term, Sort::CoTerm, Sort::Command, Sort::Type].into_iter().find(has)
    }

    /// Every expression of a sort and a size, up to the names of its variables, which are all free.
    pub fn expressions(self, sort: Sort, size: usize) -> Vec<Expr> {
        let name = match sort {
            Sort::CoTerm => "a",
            Sort::Type => "X",
            Sort::Term | Sort::Command => "y",
        };
        let mut all = Vec::from_iter((size == 1 && self.has_variables(sort)).then(|| free(name)));
        for form in self.forms(sort) {
            let each = self.children(form, 0, size - 1).into_iter();
            all.extend(each.map(|children| Expr::built(form, |child| children[child].clone())));
        }
        all
    }

    /// Every way to give a form its children from `first` on, with so many nodes in all.
    fn children(self, form: Form, first: usize, size: usize) -> Vec<Vec<Expr>> {
        if first == form.arity() {
            return Vec::from_iter((size == 0).then(Vec::new));
        }
        let mut all = Vec::new();
        for own in 1..=size {
            let rests = self.children(form, first + 1, size - own);
            let children =
                if rests.is_empty() { Vec::new() } else { self.expressions(self.sort_of_child(form, first), own) };
            all.extend(
                children
                    .iter()
                    .flat_map(|child| rests.iter().map(move |rest| [std::slice::from_ref(child), rest].concat())),
            );
        }
        all
    }

    /// The sort of a child, which a variable does not show by itself.
    pub fn sort_of_child(self, parent: Form, child: usize) -> Sort {
        match (parent, child) {
            (Form::Cut | Form::Cons | Form::TypeCons, 1) | (Form::GApp, 2) => Sort::CoTerm,
            (Form::Braces | Form::Mu(_) | Form::Sel(_), _) if self.has_commands() => Sort::Command,
            (Form::TypeApp, 1) | (Form::TypeCons | Form::Arrow | Form::Forall(_) | Form::OpLam(_) | Form::OpApp, _) => {
                Sort::Type
            }
            _ => Sort::Term,
        }
    }
}
